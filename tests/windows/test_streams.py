"""Standard input and output: bytes for a pipe or a file, text for a console."""
import os
import re
import select
import subprocess
import termios
import tty
from pathlib import Path

import pytest

from helpers import BINARY, dtdgen, panel, patch, terminal
from images import rom, vbt

# The C library's text mode would change line ends, and take Ctrl-Z for the end of the input.
TAIL = b"\r\n \n \x1a" + bytes(range(256))
IMAGE = rom(vbt()) + TAIL


def on_a_console(*arguments, typed=b"", **environment):
    """The exit status, and all that Wine's console sent to its terminal."""
    ours, theirs = terminal()
    termios.tcsetwinsize(theirs, (24, 200))
    tty.setraw(theirs)
    os.write(ours, typed)
    process = subprocess.Popen([BINARY, *arguments], stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True,
                               env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
    shown = b""
    try:
        process.wait(60)
        while select.select([ours], [], [], 0.3)[0]:
            shown += os.read(ours, 65536)
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
    return process.returncode, shown.decode()


def test_pipes_and_redirected_files_are_binary():
    expected = patch(IMAGE)[1]
    assert expected.endswith(TAIL) and dtdgen("patch", "-", stdin=IMAGE).raw == expected
    with open("in.rom", "rb") as source, open("out.rom", "wb") as target:
        subprocess.run([BINARY, "patch", "-"], stdin=source, stdout=target, stderr=subprocess.DEVNULL, check=True)
    assert Path("out.rom").read_bytes() == expected


def test_a_pipe_gets_utf8_without_colour():
    result = dtdgen("compute", panel(name="Größe 液晶"), env={**os.environ, "TERM": "xterm"})
    assert "Größe 液晶" in result.out and "warning" in result.err and not re.search("[\x1b\r]", result.out + result.err)


def test_nul_is_no_console():
    Path("in.rom").write_bytes(IMAGE)
    dtdgen("patch", "in.rom", "--panel", panel(), "-o", "NUL")
    assert subprocess.run([BINARY, "patch", "in.rom", "-o", "-"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode == 0
    assert sorted(os.listdir()) == ["in.rom", "panel.yaml"]


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_console_shows_any_script_and_colour(no_color):
    status, shown = on_a_console("validate", panel(path="Größe-панель.yaml"), NO_COLOR=no_color)
    assert status == 0 and "Größe-панель.yaml:4:63:" in shown and ("\x1b[1;35mwarning" in shown) == (no_color == "")


def test_typed_input_in_any_script_ends_with_ctrl_z():
    typed = Path(panel(name="Größe")).read_bytes().replace(b"\n", b"\r") + b"\x1a"
    assert on_a_console("export", "-", "--to", "dts", "-o", "typed.dts", typed=typed)[0] == 0
    assert Path("typed.dts").read_bytes() == dtdgen("export", "panel.yaml", "--to", "dts").raw


def test_a_console_gets_no_binary_output():
    Path("in.rom").write_bytes(IMAGE)
    status, shown = on_a_console("patch", "in.rom", "--panel", panel(), "-o", "-")
    assert status == 2 and "[usage]" in shown
