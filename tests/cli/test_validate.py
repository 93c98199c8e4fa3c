import os
import pty
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from helpers import BINARY, ROOT, dtdgen, panel

GOOD = {"v": (640, 16, 2, 2)}


def codes(*arguments, status=0):
    return [finding["code"] for finding in dtdgen("validate", "--format", "json", *arguments, status=status).json["findings"]]


def test_the_catalogue_is_valid_and_wide_enough():
    assert dtdgen("validate", ROOT / "panels", "--format", "json").json["summary"]["errors"] == 0
    real = [yaml.safe_load(path.read_text()) for path in ROOT.glob("panels/*.yaml") if not path.name.startswith("example")]
    sizes = [(sheet["horizontal"]["active"], sheet["vertical"]["active"]) for sheet in real]
    assert len(real) >= 40 and sum(width < height for width, height in sizes) >= 20 and all(sheet["source"] for sheet in real)
    assert {(480, 640), (480, 800), (800, 1280), (480, 1920), (800, 600), (1024, 768)} <= set(sizes)


def test_text_shows_the_line_and_a_caret():
    assert dtdgen("validate", panel(name="Größe")).out == (
        "panel.yaml:4:63: warning: vertical back porch is 0; some panels and drivers need at least 1 [zero-porch]\n"
        "    4 | vertical: {active: 640, front_porch: 18, sync: 2, back_porch: 0}\n"
        "      | " + " " * 62 + "^\n"
        "1 panel checked: 0 errors, 1 warning, 0 notes\n")


def test_without_an_argument_it_checks_panel_yaml():
    assert dtdgen("validate", status=2).codes == ["usage"]
    panel(path="other.yaml", more="colour: red")
    panel()
    assert codes() == ["zero-porch"]


def test_strict_and_waivers():
    dtdgen("validate", "--strict", panel(), status=1)
    for waiver in ("{zero-porch: As printed}", "[{code: zero-porch, reason: As printed}]"):
        result = dtdgen("validate", "--strict", panel(more=f"waive: {waiver}"), "--format", "json").json
        assert result["findings"][0]["waived"] == "As printed" and result["summary"]["waived"] == 1
    assert "bad-value" in codes(panel(more="waive: {zero-porch: }"), status=1)
    assert codes(panel(more="waive: {zero-poch: typo}", **GOOD)) == ["idle-waiver"]
    assert codes(panel(more="refresh: 75\nwaive: {rate-mismatch: please}", **GOOD), status=1) == ["rate-mismatch", "idle-waiver"]


@pytest.mark.parametrize("size, code", [("120, height: 192", []), ("192, height: 120", ["size-orientation"]), ("108, height: 272", ["size-aspect"])])
def test_millimetres_against_pixels(size, code):
    assert codes(panel("159 MHz", (1200, 80, 4, 60), (1920, 35, 2, 25), f"size_mm: {{width: {size}}}")) == code


def test_an_implausible_refresh():
    assert codes(panel("2.38 MHz", **GOOD)) == ["implausible-refresh"]


def test_duplicate_names_but_not_one_file_by_two_names():
    panel(path="a.yaml", **GOOD)
    os.symlink("a.yaml", "link.yaml")
    assert codes(".", "a.yaml") == []
    panel(path="b.YML", name="TEST", **GOOD)
    assert "./b.YML:1:7: error: the name 'TEST' is already that of ./a.yaml" in dtdgen("validate", ".", status=1).out


def test_no_panel_files_is_no_pass():
    Path("notes.txt").touch()
    assert codes(".", status=1) == ["no-panel-files"] and codes("absent", status=2) == ["file-unreadable"]


@pytest.mark.linux_only
def test_a_loop_or_an_unreadable_file_does_not_stop_the_rest():
    os.makedirs("deep/.hidden")
    os.symlink("..", "deep/up")
    panel(path="deep/z.YAML")
    Path("deep/.hidden/other.yaml").write_text("not: a panel")
    assert codes(".") == ["zero-porch"]
    os.symlink("loop.yaml", "loop.yaml")
    os.mkfifo("pipe.yaml")
    assert codes(".", status=2) == ["file-unreadable", "zero-porch", "file-unreadable"]


def many_panels(count):
    for i in range(count):
        panel(path=f"p{i}.yaml", name=f"Panel {i % (count - 3)}", more="colour: red" * (i % 7 == 0))


@pytest.mark.linux_only
@pytest.mark.parametrize("form", ["text", "json", "github", "junit", "sarif"])
def test_the_report_does_not_depend_on_the_threads(form):
    many_panels(520)
    assert len({dtdgen("validate", ".", "--format", form, "-j", jobs, status=1).out for jobs in (1, 2, 9)}) == 1


@pytest.mark.linux_only
def test_progress_shows_only_on_a_terminal():
    many_panels(520)
    assert dtdgen("validate", ".", status=1).err == ""
    ours, theirs = pty.openpty()
    subprocess.run([BINARY, "validate", "."], stdout=subprocess.DEVNULL, stderr=theirs)
    assert b"500 of 520 panels checked" in os.read(ours, 4096)


AWKWARD = "a,b: <&%>.yaml"


def awkward_file():
    shutil.move(panel(more='"]]> {x}\\n::error::%0A": 1'), AWKWARD)
    panel(name="Fine", **GOOD)


@pytest.mark.linux_only
def test_github_annotations_keep_text_as_text():
    awkward_file()
    lines = dtdgen("validate", ".", "--format", "github", status=1).out.splitlines()
    assert len(lines) == 3 and lines[0].startswith("::warning file=a%2Cb%3A <&%25>.yaml,line=4,col=63,title=zero-porch::vertical")
    assert "::unknown key ']]> {x}\\x0a::error::%250A'" in lines[1]


@pytest.mark.linux_only
def test_junit():
    awkward_file()
    suite = ElementTree.fromstring(dtdgen("validate", ".", "--format", "junit", status=1).raw).find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    bad, fine = suite
    assert bad.get("name") == "./" + AWKWARD and bad.find("failure").get("type") == "unknown-key" and "]]>" in bad.find("failure").text
    assert "zero-porch" in bad.find("system-out").text and len(fine) == 0


@pytest.mark.linux_only
def test_sarif():
    awkward_file()
    log = dtdgen("validate", ".", "--format", "sarif", status=1).json
    first, second = log["runs"][0]["results"]
    assert (log["version"], log["runs"][0]["tool"]["driver"]["name"], first["ruleId"], first["level"]) == ("2.1.0", "dtdgen", "zero-porch", "warning")
    assert first["locations"] == [{"physicalLocation": {"artifactLocation": {"uri": "a%2Cb%3A%20%3C%26%25%3E.yaml"},
                                                        "region": {"startLine": 4, "startColumn": 63}}}]
    assert "]]> {{x}}" in second["message"]["text"]
