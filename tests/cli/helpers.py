"""Running the binary and finding test data. Every test starts in an empty scratch folder."""
import functools
import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DTDGEN_BUILD", ROOT / "build")).resolve()
BINARY = BUILD / "dtdgen"
EXAMPLE = ROOT / "panels/example-480x640.yaml"
RANGES = ROOT / "panels/example-480x800-ranges.yaml"
DATA = Path(os.environ.get("DTDGEN_TEST_DATA", ROOT.parent / "shared/data")).resolve()
FIRMWARE = os.environ.get("DTDGEN_TEST_FIRMWARE") and Path(os.environ["DTDGEN_TEST_FIRMWARE"]).resolve()


@dataclass
class Result:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()

    @property
    def json(self):
        return json.loads(self.raw)

    @property
    def codes(self):
        """The codes of the findings on standard error."""
        return re.findall(r" \[([a-z0-9-]+)\]$", self.err, re.M)


@functools.cache
def documented_codes():
    return re.findall(r"^\| `([a-z0-9-]+)` \|", (ROOT / "docs/findings.md").read_text(), re.M)


def dtdgen(*arguments, status=0, stdin=b"", **options):
    """Runs the binary and checks its exit status, unless `status` is None."""
    done = subprocess.run([BINARY, *map(str, arguments)], input=stdin, capture_output=True, timeout=120, **options)
    result = Result(done.returncode, done.stdout, done.stderr.decode(errors="replace"))
    assert result.status in (0, 1, 2) and "internal-error" not in result.err, result.err
    assert "Sanitizer" not in result.err and "runtime error" not in result.err, result.err
    assert set(result.codes) <= set(documented_codes())
    assert status is None or result.status == status, result.err + done.stdout.decode(errors="replace")
    return result


def panel(clock="23.76 MHz", h=(480, 101, 8, 11), v=(640, 18, 2, 0), more="", path="panel.yaml", name="Test"):
    """Writes a panel file. An axis is (active, front porch, sync, back porch[, polarity]), or YAML text."""
    def axis(figures):
        if isinstance(figures, str):
            return figures
        keys = ("active", "front_porch", "sync", "back_porch", "polarity")
        return "{" + ", ".join(f"{key}: {value}" for key, value in zip(keys, figures)) + "}"

    clock_line = f"pixel_clock: {clock}\n" if clock else ""
    Path(path).write_text(f"name: {name}\n{clock_line}horizontal: {axis(h)}\nvertical: {axis(v)}\n{more}\n")
    return path


def computed(path, *arguments):
    return dtdgen("compute", path, "--format", "json", *arguments).json


def patch(image, *arguments, status=0):
    """Patches with ./panel.yaml, by default the note's panel. Returns the run and the output's bytes."""
    if not Path("panel.yaml").exists():
        panel()
    Path("in.rom").write_bytes(image)
    Path("in.patched.rom").unlink(missing_ok=True)
    result = dtdgen("patch", "in.rom", *arguments, status=status)
    assert Path("in.rom").read_bytes() == image and Path("in.patched.rom").exists() == (status == 0)
    return result, Path("in.patched.rom").read_bytes() if status == 0 else None


def tool(name):
    """The path of a reference tool; skips the test without it."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def terminal():
    """The two ends of a pseudo-terminal; skips the test where there is none, as in a bare chroot."""
    try:
        return os.openpty()
    except OSError as error:
        pytest.skip(f"there is no terminal: {error}")


def data(name):
    """A file or folder of the real VBTs and EDIDs; skips the test without it."""
    return DATA / name if (DATA / name).exists() else pytest.skip(f"DTDGEN_TEST_DATA has no {name}")


def firmware(name):
    """A vendor's image; skips the test without it."""
    return FIRMWARE / name if FIRMWARE and (FIRMWARE / name).exists() else pytest.skip(f"DTDGEN_TEST_FIRMWARE has no {name}")
