"""The catalogue's panels by name."""
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import BINARY, BUILD, ROOT, computed, dtdgen, panel

NAME = "lg-ld070wx3-sl01"
FILE = ROOT / f"panels/{NAME}.yaml"


@pytest.mark.parametrize("command", [("compute",), ("export", "--to", "modeline"), ("diagram", "-o", "-"), ("validate",),
                                     ("inspect", BUILD / "reference.rom", "--panel")], ids=lambda command: command[0])
def test_a_name_gives_what_its_file_gives(command):
    by_name, by_file = dtdgen(*command, NAME.upper(), status=None), dtdgen(*command, FILE, status=None)
    assert by_name == by_file and by_name.out != ""


def test_a_file_of_that_name_comes_first():
    assert computed(panel(path=NAME))["native"]["horizontal"]["active"] == 480


@pytest.mark.parametrize("near", ["lg-ld070wx3-sl1", "LD070WX3", "lg-ld07wx3", "lg,ld070wx3-sl01", "ld07owx3-sl01", f"{NAME}.yaml"])
def test_a_near_miss_is_suggested_and_not_taken(near):
    result = dtdgen("compute", near, status=2)
    assert result.codes == ["file-unreadable"] and f"did you mean {NAME}?" in result.err
    assert f"did you mean {NAME}?" in dtdgen("validate", near, status=2).out


@pytest.mark.parametrize("path", ["panel.yaml", f"./{NAME}"])
def test_any_other_missing_file_is_only_missing(path):
    assert "catalogue" not in dtdgen("compute", path, status=2).err


def test_an_installation_finds_its_own_catalogue_under_any_prefix():
    for folder in ("opt/bin", "opt/share/dtdgen/panels"):
        Path(folder).mkdir(parents=True)
    shutil.copy(BINARY, "opt/bin")
    Path("link").symlink_to("opt/bin/dtdgen")
    panel(path="opt/share/dtdgen/panels/acme-1.yaml", name="Acme One")
    assert "Acme One" in subprocess.check_output(["./link", "compute", "acme-1"], text=True)
    assert subprocess.run(["./link", "compute", NAME], capture_output=True).returncode == 2
    script = 'source "$0"; COMP_WORDS=(./link compute ac); COMP_CWORD=2; _dtdgen; echo "${COMPREPLY[@]}"'
    assert subprocess.check_output(["bash", "-c", script, BUILD / "packaging/dtdgen.bash"], text=True) == "acme-1\n"
