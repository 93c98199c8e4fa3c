"""Whatever goes wrong while reading or writing, the original survives and no half-written file is left."""
import os
import random
import resource
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from helpers import BINARY, ROOT, dtdgen, panel, patch, tool
from images import rom, vbt

IMAGE = rom(vbt())
SANITIZED = b"__asan_init" in BINARY.read_bytes()


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    Path("vbios.rom").write_bytes(IMAGE)
    panel()


def assert_untouched(*others):
    assert sorted(os.listdir()) == sorted(["panel.yaml", "vbios.rom", *others]) and Path("vbios.rom").read_bytes() == IMAGE


def limit(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


def test_a_dry_run_writes_nothing():
    assert "Dry run" in dtdgen("patch", "vbios.rom", "--dry-run", "--in-place").out
    assert_untouched()


def test_in_place_keeps_every_backup():
    dtdgen("patch", "vbios.rom", "--in-place")
    first = Path("vbios.rom").read_bytes()
    assert dtdgen("patch", "vbios.rom", "--in-place", "--format", "json").json["backup"] is None
    assert dtdgen("patch", "vbios.rom", "--in-place", "--slot", "0", "--format", "json").json["backup"] == "vbios.rom.bak.1"
    assert (Path("vbios.rom.bak").read_bytes(), Path("vbios.rom.bak.1").read_bytes()) == (IMAGE, first)
    assert IMAGE != first != Path("vbios.rom").read_bytes()


@pytest.mark.linux_only
def test_in_place_keeps_the_permissions():
    os.chmod("vbios.rom", 0o640)
    dtdgen("patch", "vbios.rom", "--in-place")
    assert [os.stat(name).st_mode & 0o777 for name in ("vbios.rom", "vbios.rom.bak")] == [0o640, 0o640]


@pytest.mark.linux_only
def test_in_place_writes_through_a_link():
    os.symlink("vbios.rom", "link.rom")
    dtdgen("patch", "link.rom", "--in-place")
    assert Path("link.rom").is_symlink() and Path("vbios.rom").read_bytes() != IMAGE


def test_standard_input_to_standard_output():
    result = dtdgen("patch", "-", stdin=IMAGE)
    assert result.raw == patch(IMAGE)[1] and "Wrote standard output" in result.err


@pytest.mark.parametrize("output", ["vbios.rom", "./vbios.rom", "soft", "hard", "panel.yaml"])
def test_an_output_that_is_an_input_by_any_name(output):
    os.symlink("vbios.rom", "soft")
    os.link("vbios.rom", "hard")
    assert dtdgen("patch", "vbios.rom", "-o", output, status=2).codes == ["output-is-input"]
    assert_untouched("soft", "hard")


@pytest.mark.linux_only
@pytest.mark.parametrize("arguments", [[], ["--in-place"]])
def test_a_write_that_stops_halfway(arguments):
    assert "File too large" in dtdgen("patch", "vbios.rom", *arguments, status=2, **limit(resource.RLIMIT_FSIZE, 4096)).err
    assert_untouched()


def injected(fault, *arguments):
    """Runs `patch` under strace, which makes one system call fail or kills the process at it."""
    if subprocess.run([tool("strace"), "-o", os.devnull, "true"], capture_output=True).returncode != 0:
        pytest.skip("strace may not trace here")
    # A shell starts a background job with SIGINT ignored, and its children inherit that.
    return subprocess.run(["strace", "-o", os.devnull, "-e", f"inject={fault}", BINARY, "patch", "vbios.rom", *arguments],
                          capture_output=True, env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"},
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


@pytest.mark.linux_only
@pytest.mark.parametrize("fault", ["fsync:when=1", "fsync:when=3", "renameat2:when=1"])
def test_a_full_disk_during_in_place(fault):
    done = injected(fault + ":error=ENOSPC", "--in-place")
    assert done.returncode == 2 and b"No space left on device" in done.stderr
    assert_untouched()


@pytest.mark.linux_only
def test_a_full_device():
    assert "No space left on device" in dtdgen("patch", "vbios.rom", "-o", "/dev/full", status=2).err
    with open("/dev/full", "wb") as full:
        assert subprocess.run([BINARY, "compute", "panel.yaml"], stdout=full, stderr=subprocess.DEVNULL).returncode == 2


@pytest.mark.linux_only
@pytest.mark.parametrize("step", ["fchmod:when=1", "fsync:when=1", "fsync:when=2", "fchmod:when=2", "fsync:when=3", "fsync:when=4"])
@pytest.mark.parametrize("kill", [signal.SIGKILL, signal.SIGINT])
def test_a_kill_at_each_step_of_in_place(step, kill):
    patched = dtdgen("patch", "-", stdin=IMAGE).raw
    assert injected(f"{step}:signal={kill.name}", "--in-place").returncode == -kill
    now = Path("vbios.rom").read_bytes()
    assert now == IMAGE or (now == patched and Path("vbios.rom.bak").read_bytes() == IMAGE)
    assert not Path("vbios.rom.bak").exists() or Path("vbios.rom.bak").read_bytes() == IMAGE
    assert kill == signal.SIGKILL or not list(Path().glob(".*"))


@pytest.mark.linux_only
@pytest.mark.parametrize("folder_mode, file_mode, arguments", [(0o555, 0o666, []), (0o555, 0o666, ["--in-place"]), (0o777, 0o444, ["--in-place"])])
def test_a_read_only_folder_or_file(folder_mode, file_mode, arguments):
    # Root may write anywhere, so root runs a copy of the binary as nobody.
    with tempfile.TemporaryDirectory() as folder:
        for path in (BINARY, "vbios.rom", "panel.yaml"):
            shutil.copy(path, folder)
        os.chmod(f"{folder}/vbios.rom", file_mode)
        os.chmod(folder, folder_mode)
        done = subprocess.run(["./dtdgen", "patch", "vbios.rom", *arguments], cwd=folder, capture_output=True,
                              user=65534 if os.geteuid() == 0 else None)
        os.chmod(folder, 0o700)
        assert done.returncode == 2 and b"cannot write: Permission denied" in done.stderr
        assert sorted(os.listdir(folder)) == ["dtdgen", "panel.yaml", "vbios.rom"] and Path(folder, "vbios.rom").read_bytes() == IMAGE


@pytest.mark.parametrize("arguments", [["patch", "vbios.rom", "-o", "-"], ["inspect", "vbios.rom"], ["validate", "."]])
def test_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([BINARY, *arguments], stdout=writing, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"Broken pipe" in done.stderr
    assert_untouched()


def memory_cap():
    # AddressSanitizer reserves terabytes of addresses, so its build runs without the cap.
    return {} if SANITIZED else limit(resource.RLIMIT_AS, 256 * 2**20)


@pytest.mark.linux_only
@pytest.mark.parametrize("command", ["patch", "inspect", "simulate", "import", "compute", "validate"])
@pytest.mark.parametrize("path", ["huge", "/dev/zero"])
def test_an_input_past_its_limit(command, path):
    with open("huge", "wb") as sparse:
        sparse.truncate(4 * 2**30)
    result = dtdgen(command, path, status=1, **memory_cap())
    assert "[file-too-large]" in result.err + result.out


@pytest.mark.linux_only
def test_a_flash_image_of_64_mib():
    filler = random.Random(1).randbytes(2**20) + b"\xff" * 2**20
    Path("flash.bin").write_bytes(filler * 31 + IMAGE + filler[len(IMAGE):])
    dtdgen("patch", "flash.bin", **memory_cap())
    assert Path("flash.patched.bin").read_bytes() == filler * 31 + patch(IMAGE)[1] + filler[len(IMAGE):]


@pytest.mark.parametrize("command", [["new", "480x800"], ["import", "vbios.rom"]])
def test_a_panel_file_that_is_replaced_is_kept(command):
    typed = Path("panel.yaml").read_text()
    assert "backup-kept" in dtdgen(*command, "-o", "panel.yaml").codes
    assert "backup-kept" not in dtdgen(*command, "-o", "panel.yaml").codes
    assert Path("panel.yaml.bak").read_text() == typed != Path("panel.yaml").read_text()


@pytest.mark.linux_only
@pytest.mark.parametrize("outputs", [["-o", "a.bmp", "--preview", "/dev/full"], ["-o", "/dev/full", "--preview", "a.png"]])
def test_splash_leaves_no_file_when_its_other_output_fails(outputs):
    dtdgen("splash", ROOT / "docs/images/logo.png", "--panel", "panel.yaml", *outputs, status=2)
    assert_untouched()


@pytest.mark.linux_only
def test_dev_stdout_is_standard_output_and_a_dangling_link_is_refused():
    Path("log").write_text("keep\n")
    with open("log", "a") as log:
        subprocess.run([BINARY, "export", "panel.yaml", "--to", "dtd", "-o", "/dev/stdout"], stdout=log, stderr=subprocess.DEVNULL)
    assert Path("log").read_text().startswith("keep\n48")
    os.symlink("nowhere", "link")
    assert "a link to nothing" in dtdgen("patch", "vbios.rom", "-o", "link", status=2).err
