"""What tests/cli/test_writes.py can only test on Linux, in the way of Windows."""
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest

from helpers import BINARY, BUILD, ROOT, dtdgen
from test_writes import IMAGE, assert_untouched, files  # `files` is the fixture of every test here


def test_a_file_is_replaced_and_never_written_into():
    with open("vbios.rom", "rb") as before:
        dtdgen("patch", "vbios.rom", "--in-place")
        assert before.read() == IMAGE != Path("vbios.rom").read_bytes()
    assert sorted(os.listdir()) == ["panel.yaml", "vbios.rom", "vbios.rom.bak"]


def test_a_backup_is_kept_whatever_the_case_of_its_name():
    Path("VBIOS.ROM.BAK").write_text("first")
    os.mkdir("vbios.rom.bak.1")
    assert dtdgen("patch", "vbios.rom", "--in-place", "--format", "json").json["backup"] == "vbios.rom.bak.2"
    assert Path("VBIOS.ROM.BAK").read_text() == "first" and Path("vbios.rom.bak.2").read_bytes() == IMAGE


def test_a_private_file_stays_private():
    os.chmod("vbios.rom", 0o600)
    dtdgen("patch", "vbios.rom", "--in-place")
    # Wine shows the right of Windows's own account as that of the group.
    assert [os.stat(name).st_mode & 0o007 for name in ("vbios.rom", "vbios.rom.bak")] == [0, 0]


@pytest.mark.parametrize("output", ["VBIOS.ROM", "vbios.rom.", "{}\\vbios.rom", "\\\\?\\{}\\vbios.rom"])
def test_an_output_that_is_the_input_by_another_spelling(drive, output):
    assert dtdgen("patch", "vbios.rom", "-o", output.format(drive), status=2).codes == ["output-is-input"]
    assert_untouched()


def test_two_outputs_that_differ_only_in_case():
    dtdgen("splash", ROOT / "docs/images/logo.png", "--panel", "panel.yaml", "-o", "é.png", "--preview", ".\\É.PNG", status=2)
    assert_untouched()


def test_an_input_past_its_limit():
    with open("huge", "wb") as sparse:
        sparse.truncate(4 * 2**30 + 1)  # its size does not fit 32 bits
    assert dtdgen("inspect", "huge", status=1).codes == ["file-too-large"]
    assert dtdgen("compute", "-", stdin=bytes(2**20 + 1), status=1).codes == ["file-too-large"]


def test_a_read_only_file():
    os.chmod("vbios.rom", 0o444)
    assert "cannot write: Permission denied" in dtdgen("patch", "vbios.rom", "--in-place", status=2).err
    assert_untouched()


def test_a_file_that_another_program_has_open():
    command = ["wine", "cmd", "/c", str(BUILD / "zip/dtdgen.exe").replace("/", "\\") + " patch vbios.rom -o out.rom 2>out.rom"]
    assert subprocess.run(command, input=b"", capture_output=True).returncode == 2
    assert b"cannot write:" in Path("out.rom").read_bytes()
    assert_untouched("out.rom")


def test_a_name_that_windows_does_not_allow():
    assert "Windows does not allow this name" in dtdgen("patch", "vbios.rom", "-o", "what?.rom", status=2).err
    assert_untouched()


def test_a_whole_drive_is_never_written(drive):
    assert "a disk or another device" in dtdgen("patch", "vbios.rom", "-o", f"\\\\.\\{drive}", status=2).err
    assert_untouched()


@pytest.mark.parametrize("arguments", [[], ["--in-place"]])
def test_a_write_that_stops_halfway(arguments):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    assert dtdgen("patch", "vbios.rom", *arguments, status=2, preexec_fn=limit_file_size).codes[-1] == "file-unwritable"
    assert_untouched()


def test_ctrl_c_during_a_write_leaves_no_half_file():
    original = IMAGE + bytes(32 * 2**20)  # so that writing takes a while
    Path("vbios.rom").write_bytes(original)
    patched = dtdgen("patch", "-", stdin=original).raw
    process = subprocess.Popen([BINARY, "patch", "vbios.rom", "--in-place"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while process.poll() is None and len(os.listdir()) == 2:
        pass
    process.send_signal(signal.SIGINT)
    process.wait(60)
    assert sorted(os.listdir()) == ["panel.yaml", "vbios.rom", "vbios.rom.bak"]
    assert Path("vbios.rom.bak").read_bytes() == original and Path("vbios.rom").read_bytes() in (original, patched)
