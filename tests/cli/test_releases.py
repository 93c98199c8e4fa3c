"""What a release promised still holds. tests/releases/VERSION.json was recorded from that release's binary, by

    DTDGEN_BUILD=ITS_BUILD python3 tests/cli/test_releases.py ITS_SOURCE > VERSION.json
"""
import json
import os
import re
import sys
import tempfile
from pathlib import Path

import pytest

import flash_images
from helpers import BUILD, EXAMPLE, RANGES, ROOT, documented_codes, dtdgen
from images import rom, vbt

RELEASES = [pytest.param(json.loads(path.read_text()), id=path.stem) for path in sorted(ROOT.glob("tests/releases/*.json"))]
REFERENCE = BUILD / "reference.rom"
JSON_RUNS = {
    "compute": ["compute", EXAMPLE, "--platform", "us15w"],
    "compute --solve": ["compute", RANGES, "--platform", "e6xx", "--solve"],
    "validate": ["validate", EXAMPLE],
    "patch of a VBT": ["patch", "vbt.rom", "--panel", EXAMPLE, "--add-mode", "--dry-run"],
    "patch --verify": ["patch", REFERENCE, "--panel", EXAMPLE, "--verify", "-o", "patched.rom"],
    "inspect of a VBT": ["inspect", "vbt.rom", "--panel", EXAMPLE],
    "inspect of IEGD records": ["inspect", REFERENCE],
    "inspect of an EDID": ["inspect", "panel.edid"],
    "simulate": ["simulate", "patched.rom", "--panel", EXAMPLE, "--trace"],
    "splash": ["splash", ROOT / "docs/images/logo.png", "--panel", EXAMPLE, "-o", "splash.bmp", "--preview", "preview.png"],
    "patch --portrait-boot": ["patch", BUILD / "stock.rom", "--panel", EXAMPLE, "--portrait-boot", "-o", "portrait.rom"],
    "inspect of added code": ["inspect", "portrait.rom"],
    "simulate --screenshot": ["simulate", "portrait.rom", "--panel", EXAMPLE, "--screenshot", "panel.png"],
    "inspect of a flash image": ["inspect", "flash.bin"],
    "patch --repack": ["patch", "flash.bin", "--panel", EXAMPLE, "--repack", "--dry-run"],
    "extract": ["extract", "flash.bin", "-o", "parts"],
}


def flags():
    commands = re.findall(r"^  ([a-z]+) ", dtdgen("--help").out, re.M)
    return {command: re.findall(r"(?:^  |,)(--?[a-z-]+)", dtdgen(command, "--help").out, re.M) for command in commands}


def leaves(value, path=""):
    """Each plain value of a JSON document with its path, in which the members of a list are not told apart."""
    if isinstance(value, dict):
        return [leaf for key, member in value.items() for leaf in leaves(member, f"{path}.{key}")]
    if isinstance(value, list) and value:
        return [leaf for member in value for leaf in leaves(member, f"{path}[]")]
    return [(path, value)]


def json_keys():
    Path("vbt.rom").write_bytes(rom(vbt(version=229, block_58=True, forced=(800, 600), oem_used=1)))
    Path("flash.bin").write_bytes(flash_images.uefi(rom(vbt())))
    dtdgen("export", EXAMPLE, "--to", "edid", "-o", "panel.edid")
    return {name: sorted({path for path, _ in leaves(dtdgen(*run, "--format", "json", status=None).json)})
            for name, run in JSON_RUNS.items()}


def figures(text):
    report = dtdgen("compute", "-", "--format", "json", stdin=text.encode()).json
    return dict(leaves({key: report[key] for key in ("panel", "native", "centre_pan", "clock")}))


@pytest.mark.parametrize("release", RELEASES)
def test_its_commands_and_flags_exist(release):
    now = flags()
    for command, then in release["flags"].items():
        assert set(then) <= set(now[command])


@pytest.mark.parametrize("release", RELEASES)
def test_its_finding_codes_exist(release):
    # test_manual.py holds the documented codes against those that the source raises.
    assert set(release["codes"]) <= set(documented_codes())


@pytest.mark.parametrize("release", RELEASES)
def test_its_json_keys_exist(release):
    now = json_keys()
    for run, then in release["json_keys"].items():
        # What was null or empty may have members now.
        assert [key for key in then if not any(re.match(re.escape(key) + r"($|[.[])", path) for path in now[run])] == [], run


@pytest.mark.parametrize("release", RELEASES)
def test_its_catalogue_gives_the_same_figures(release):
    for name, panel in release["panels"].items():
        now = figures(panel["text"])
        assert {key: now.get(key) for key in panel["figures"]} == panel["figures"], name


def record(source):
    texts = {path.name: path.read_text() for path in sorted(source.glob("panels/*.yaml"))}
    parts = {"flags": flags(), "json_keys": json_keys(),
             "panels": {name: {"text": text, "figures": figures(text)} for name, text in texts.items()}}
    codes = re.findall(r"^\| `([a-z0-9-]+)` \|", (source / "docs/findings.md").read_text(), re.M)
    lines = {part: ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in members.items())
             for part, members in parts.items()}
    return f'{{"codes": {json.dumps(codes)}' + "".join(f',\n"{part}": {{\n{text}}}' for part, text in lines.items()) + "}"


if __name__ == "__main__":
    its_source = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        print(record(its_source))
