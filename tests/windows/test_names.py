"""Names in any script, backslashes, drive letters and wildcards."""
import os
from pathlib import Path

import pytest

from helpers import dtdgen, panel, patch
from images import rom, vbt

IMAGE = rom(vbt())


def validated(*arguments, status=0):
    """The files that `validate` reports on. Each needs a finding, which the default panel has."""
    return [finding["file"] for finding in dtdgen("validate", *arguments, "--format", "json", status=status).json["findings"]]


def panels(*paths):
    for path in paths:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        panel(path=path, name=f"Panel {path}")


@pytest.mark.parametrize("name", ["Größe", "панель", "液晶 パネル", "لوحة", "🖥 & 100%"])
def test_a_name_in_any_script(name):
    expected = patch(IMAGE)[1]
    os.mkdir(name)
    Path(name, f"{name}.rom").write_bytes(IMAGE)
    report = dtdgen("patch", f"{name}\\{name}.rom", "--panel", panel(path=f"{name}.yaml"), "--format", "json").json
    assert report["output"] == f"{name}\\{name}.patched.rom" and Path(name, f"{name}.patched.rom").read_bytes() == expected
    assert dtdgen("compute", f"no {name}", status=2).err.startswith(f"no {name}: error: cannot read: No such file")


@pytest.mark.parametrize("form", ["{}\\v1.0\\vbios", "{}/v1.0/vbios", "{}v1.0\\vbios", "\\\\?\\{}\\v1.0\\vbios", "v1.0\\..\\V1.0\\vbios"])
def test_the_default_output_lies_beside_the_input(drive, form):
    panel()
    os.mkdir("v1.0")
    Path("v1.0/vbios").write_bytes(IMAGE)
    dtdgen("patch", form.format(drive))
    assert sorted(os.listdir("v1.0")) == ["vbios", "vbios.patched"]


def test_extract_makes_folders_on_a_drive(drive):
    Path("vbios.rom").write_bytes(IMAGE)
    output = dtdgen("extract", "vbios.rom", "-o", f"{drive}\\new\\parts\\", "--format", "json").json["parts"][0]["output"]
    written = next(Path("new/parts").glob("*.rom"))
    assert output == f"{drive}\\new\\parts\\{written.name}" and written.read_bytes() == IMAGE


def test_a_path_longer_than_260_characters():
    folder = "/".join(["a-long-name-" * 8] * 4)
    os.makedirs(folder)
    Path(folder, "vbios.rom").write_bytes(IMAGE)
    dtdgen("patch", folder.replace("/", "\\") + "\\vbios.rom", "--panel", panel(), "--in-place")
    assert Path(folder, "vbios.rom.bak").read_bytes() == IMAGE


def test_an_import_names_its_source_without_the_folder(drive):
    os.mkdir("logs")
    Path("logs/mode.txt").write_text('Modeline "a" 40.00 800 840 968 1056 600 601 605 628 +hsync +vsync\n')
    assert "Imported from mode.txt (" in dtdgen("import", f"{drive}\\logs\\mode.txt", "-o", "-").out


@pytest.mark.parametrize("pattern, found", [
    ("*.yaml", ["a.yaml", "b.YAML", "Я.yaml"]),
    ("?.yml", ["c.yml"]),
    ("я*", ["Я.yaml"]),
    ("sub\\*.yaml", ["sub\\d.yaml"]),
    ("s*\\*.yaml", ["sub\\d.yaml", "sun\\e.yaml"]),
    ("su?", ["sub/d.yaml", "sun/e.yaml"])])
def test_validate_expands_wildcards(pattern, found):
    panels("a.yaml", "b.YAML", "Я.yaml", "c.yml", "cc.yml", ".hidden.yaml", "sub/d.yaml", "sun/e.yaml")
    assert validated(pattern) == found


def test_a_wildcard_that_matches_nothing_is_no_pass():
    panels("a.yaml")
    result = dtdgen("validate", "a.yaml", "b*.yaml", status=2)
    assert "b*.yaml: error: cannot read: no file matches this pattern" in result.out


def test_a_file_is_checked_once_under_any_spelling(drive):
    panels("sub/a.yaml")
    assert validated(f"{drive}\\s*", "SUB\\A.YAML", "sub") == [f"{drive}\\sub\\a.yaml"]


def test_threads_report_in_the_order_of_the_names():
    names = [f"p{number:02}.yaml" for number in range(40)]
    panels(*names)
    assert validated("p*", "-j", "9") == names


def test_reports_for_ci_have_slashes(drive):
    panels("sub/a b.yaml")
    assert "file=sub/a b.yaml,line=4" in dtdgen("validate", ".\\sub", "--format", "github").out
    for path, uri in ((".\\sub", "sub/a%20b.yaml"), (f"{drive}\\sub", f"file:///{drive}/sub/a%20b.yaml")):
        result = dtdgen("validate", path, "--format", "sarif").json["runs"][0]["results"][0]
        assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == uri
