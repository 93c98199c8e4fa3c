"""What the zip holds, and what dtdgen.exe needs and does not hold."""
import re
import shutil
import subprocess
from pathlib import Path

from helpers import BUILD, ROOT, dtdgen, panel

ZIP = BUILD / "zip"


def objdump(*arguments):
    return subprocess.check_output(["x86_64-w64-mingw32-objdump", *arguments], text=True)


def names_below(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*"))


def test_the_zip_is_named_after_the_version_and_is_complete():
    version = dtdgen("--version").out.split()[1]
    assert (ROOT / f"build/dtdgen-{version}-windows-x64.zip").exists()
    assert sorted(path.name for path in ZIP.iterdir()) == [
        "CONTRIBUTING.md", "LICENSE", "README.md", "docs", "dtdgen.exe", "licences", "panels", "schema"]
    for folder in ("docs", "panels", "schema"):
        assert names_below(ZIP / folder) == names_below(ROOT / folder)


def test_every_library_has_its_licence():
    on_linux = ["CLI11", "fmt", "liblz4", "liblzma", "nlohmann-json", "pugixml", "stb", "yaml-cpp"]
    for library in on_linux + ["gcc-runtime", "libx86emu", "mingw-w64-runtime"]:
        assert re.search("copyright|licen[sc]e", (ZIP / f"licences/{library}.txt").read_text(), re.I), library


def test_it_needs_only_dlls_of_windows():
    needed = set(re.findall(r"DLL Name: (\S+)", objdump("--private-headers", ZIP / "dtdgen.exe")))
    assert needed and {name.lower() for name in needed} <= {"advapi32.dll", "kernel32.dll", "msvcrt.dll", "shell32.dll"}


def test_the_emulator_library_has_no_port_instruction():
    code = objdump("--disassemble", "--no-show-raw-insn", ROOT / "build-windows/prefix/lib/libx86emu.a")
    instructions = set(re.findall(r"^ +[0-9a-f]+:\t(?:rep )?(\w+)", code, re.M))
    assert "mov" in instructions and not [name for name in instructions if re.fullmatch("(in|out)s?[bwl]?", name)]


def test_the_catalogue_is_the_folder_beside_the_executable():
    assert "LD070WX3" in dtdgen("compute", "lg-ld070wx3-sl01").out
    Path("Программы/panels").mkdir(parents=True)
    shutil.copy(ZIP / "dtdgen.exe", "Программы")
    panel(path="Программы/panels/acme-1.yaml", name="Acme One")
    moved = ["wine", "Программы/dtdgen.exe", "compute"]
    assert b"Acme One" in subprocess.run([*moved, "acme-1"], capture_output=True).stdout
    assert subprocess.run([*moved, "lg-ld070wx3-sl01"], capture_output=True).returncode == 2
