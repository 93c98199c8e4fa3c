"""dtdgen.exe prints and writes exactly what the Linux binary does."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from flash_images import ami, award, uefi
from helpers import BUILD, ROOT
from test_manual import COMMANDS, blocks, lay_out_readers_files

LINUX_BUILD = ROOT / "build"
IMAGES = {
    "UEFI, LZMA": lambda video: uefi(video, room=1500),
    "UEFI, Tiano": lambda video: uefi(video, "Tiano"),
    "Award": award,
    "AMI": ami,
}


def outcome(build, folder, script):
    """What `script` prints with the dtdgen of `build`, and every file that it leaves, in a copy of ./start."""
    shutil.copytree("start", folder, symlinks=True)
    done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, input=b"", capture_output=True,
                          env={**os.environ, "PATH": f"{build}:{os.environ['PATH']}"})
    assert done.returncode == 0, script + done.stderr.decode()
    files = {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
    return {"standard output": done.stdout, "standard error": done.stderr, **files}


def assert_same(script, replaced_files=None):
    os.mkdir("start")
    os.chdir("start")
    lay_out_readers_files([script])
    for name, content in (replaced_files or {}).items():
        Path(name).write_bytes(content)
    os.chdir("..")
    linux, windows = outcome(LINUX_BUILD, "linux", script), outcome(BUILD, "windows", script)
    assert sorted(windows) == sorted(linux)
    for name in linux:
        assert windows[name] == linux[name], name
    return windows


def test_the_commands_of_the_readme():
    readme = ROOT / "README.md"
    files = assert_same("".join(blocks(readme, "sh")), {"panel.yaml": blocks(readme, "yaml")[0].encode()})
    assert "flash.patched.bin" in files


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_of_help(command):
    text = subprocess.check_output([LINUX_BUILD / "dtdgen", command, "--help"], text=True)
    assert_same(f"dtdgen {command} --help\n" + text.split("Examples:\n")[1])


@pytest.mark.parametrize("family", IMAGES)
def test_a_repack(family):
    image = IMAGES[family]((BUILD / "reference.rom").read_bytes())
    files = assert_same("dtdgen patch flash.bin --repack --verify --format json; dtdgen extract flash.patched.bin -o parts",
                        {"flash.bin": image})
    assert files["flash.patched.bin"] != image and any(name.startswith("parts/") for name in files)


def test_the_catalogue_in_every_report():
    assert_same("for form in text json github junit sarif; do dtdgen validate panels --format $form; done")
