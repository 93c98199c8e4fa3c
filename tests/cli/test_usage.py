"""What all commands share: exit statuses, JSON on failure, colour."""
import os
import pty
import re
import subprocess

import pytest

from helpers import BINARY, EXAMPLE, dtdgen, panel


def test_version():
    assert re.fullmatch(r"dtdgen \d+\.\d+\.\d+\n", dtdgen("--version").out)


@pytest.mark.parametrize("arguments, words", [
    ([], "no command"), (["comptue"], "did you mean 'compute'?"), (["compute"], "no other panel file is named"),
    (["compute", EXAMPLE, "--colour"], "--colour"), (["compute", EXAMPLE, "--mode", "13h"], "not a VESA mode"),
    (["compute", EXAMPLE, "--platform", "z80"], "one of us15w"), (["compute", EXAMPLE, "-o", "x"], "needs --solve"),
    (["compute", EXAMPLE, "--mode", "auto", "--mode", "auto"], "--mode"), (["compute", "absent.yaml"], "No such file"),
    (["compute", "."], "Is a directory"), (["patch", EXAMPLE], "name one with --panel"),
    (["patch", EXAMPLE, "-o", "x", "--in-place"], "exclude each other"), (["patch", "-", "--panel", "-"], "only one input"),
    (["validate", ".", "-j", "0"], "from 1 to 256")])
def test_bad_usage_and_unreadable_files_exit_2(arguments, words):
    result = dtdgen(*arguments, status=2)
    assert words in result.err and result.out == ""


@pytest.mark.parametrize("command", ["compute", "validate", "inspect", "patch", "simulate"])
@pytest.mark.parametrize("arguments, status", [(["absent"], 2), (["--colour"], 2), (["garbage"], 1)])
def test_json_is_one_document_also_on_failure(command, arguments, status):
    panel()
    with open("garbage", "wb") as file:
        file.write(b"\xff\x00\x01")
    document = dtdgen(command, *arguments, "--format", "json", status=status).json
    assert document["schema"] == 1 and {"code", "severity", "file", "line", "column", "message"} <= set(document["findings"][-1])


def test_a_file_name_that_is_not_utf8():
    name = os.fsdecode(b"caf\xe9.yaml")
    assert dtdgen("compute", panel(path=name), "--format", "json").json["findings"][0]["file"] == "caf\ufffd.yaml"


@pytest.mark.parametrize("environment, coloured", [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_only_on_a_terminal(environment, coloured):
    ours, theirs = pty.openpty()
    subprocess.run([BINARY, "compute", EXAMPLE], stdout=subprocess.DEVNULL, stderr=theirs, env={"TERM": "xterm", **environment})
    assert (b"\x1b[" in os.read(ours, 4096)) == coloured and "\x1b" not in dtdgen("compute", EXAMPLE).err
