"""The manual, --help, the man page and the completions, against the binary."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

from helpers import BUILD, EXAMPLE, ROOT, documented_codes, dtdgen, terminal, tool
from flash_images import uefi
from images import vbt

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "panels/README.md", *sorted(ROOT.glob("docs/*.md"))]
COMMANDS = ["compute", "validate", "patch", "inspect", "extract", "simulate", "export", "import", "new", "splash", "diagram"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def lay_out_readers_files(commands):
    """Makes the files that the manual takes the reader of these commands to have."""
    shutil.copytree(ROOT / "panels", "panels")
    os.symlink(BUILD, "build")
    # The reader has an IEGD ROM, unless the commands add the portrait boot to a stock one.
    is_stock = any(re.search("patch .*--portrait-boot|patch vbios.rom .*--splash", script) for script in commands)
    rom = BUILD / ("stock.rom" if is_stock else "reference.rom")
    for source, name in ((EXAMPLE, "panel.yaml"), (rom, "vbios.rom"), (ROOT / "docs/images/logo.png", "logo.png")):
        shutil.copy(source, name)
    Path("vbt.bin").write_bytes(vbt("SKYLAKE", 209, 66))
    has_logo = any(re.search("patch flash.bin .*--splash", script) for script in commands)
    Path("flash.bin").write_bytes(uefi((BUILD / "stock.rom" if has_logo else rom).read_bytes(), room=6000 if has_logo else 1500))
    dtdgen("patch", "vbios.rom", *["--portrait-boot"] * is_stock)


def run_as_a_reader(commands):
    assert commands
    lay_out_readers_files(commands)
    for script in commands:
        done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], capture_output=True,
                              env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})
        assert done.returncode == 0, script + done.stderr.decode()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_the_documented_commands_run(page):
    run_as_a_reader(blocks(page, "sh"))


def test_the_documented_panel_is_the_application_notes():
    assert "vsync 577-579" in dtdgen("compute", "-", stdin=blocks(ROOT / "docs/panel-file.md", "yaml")[0].encode()).out


def test_the_panel_of_the_readme_raises_no_warning():
    done = dtdgen("compute", "-", stdin=blocks(ROOT / "README.md", "yaml")[0].encode())
    assert "480x800" in done.out and done.err == ""


def test_the_ci_examples_run():
    workflow = yaml.safe_load((ROOT / "docs/examples/github-actions.yml").read_text())
    hook = yaml.safe_load((ROOT / "docs/examples/pre-commit-config.yaml").read_text())["repos"][0]["hooks"][0]
    builds = [step for step in workflow["jobs"]["validate"]["steps"] if "scripts/package" in step.get("run", "")]
    assert [step["if"] for step in builds] == ["steps.cache.outputs.cache-hit != 'true'"]
    assert re.search(hook["files"], "panels/sub/A.YML")
    run_as_a_reader([workflow["jobs"]["validate"]["steps"][-1]["run"], hook["entry"]])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_code_is_documented_once():
    source = "".join(path.read_text() for path in ROOT.glob("src/**/*.cpp"))
    raised = re.findall(r'(?:\.error|\.warning|\.note|findings\.add|\brefuse|\bcannot_run|report_misfits|Finding)[({]\s*"([a-z0-9-]+)"', source)
    assert sorted(documented_codes()) == sorted(set(raised))


def options_of(command):
    return re.findall(r"^  (?:-\w,)?(--[a-z-]+)", dtdgen(command, "--help").out, re.M)


def test_help_lists_the_commands():
    assert re.findall(r"^  ([a-z]+) ", dtdgen("--help").out, re.M) == COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_of_help_run(command):
    run_as_a_reader(dtdgen(command, "--help").out.split("Examples:\n")[1].strip().splitlines())


def test_the_man_page_renders_and_has_every_option():
    done = subprocess.run([tool("groff"), "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n", BUILD / "packaging/dtdgen.1"], capture_output=True, text=True)
    assert done.stderr == ""
    sections = dict(re.findall(r"^   dtdgen (\w+)(.*?)For example", done.stdout, re.M | re.S))
    for command in COMMANDS:
        assert all(option in sections[command] for option in options_of(command) if option != "--help")
    assert sections["compute"].startswith(" [PANEL]\n") and sections["validate"].startswith(" [PATH...]\n")
    headings = re.findall(r"^(\w.*:)\n  -", dtdgen("patch", "--help").out, re.M)
    assert len(headings) > 2 and re.findall(r"^ +(\w[\w ]*:)$", sections["patch"], re.M) == [h for h in headings if h != "Options:"]


def bash_offers(*words):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _dtdgen; echo "${COMPREPLY[@]}"'
    return subprocess.run(["bash", "-c", script, BUILD / "packaging/dtdgen.bash", "dtdgen", *words], capture_output=True, text=True).stdout.split()


def test_bash_completion():
    assert bash_offers("") == COMMANDS + ["--help", "--version"]
    assert bash_offers("validate", "--format", "j") == ["json", "junit"] and bash_offers("patch", "") == []
    for command in COMMANDS:
        assert set(bash_offers(command, "--")) == set(options_of(command))


@pytest.mark.parametrize("typed, completed", [
    ("dtdgen sim", "dtdgen simulate"), ("dtdgen patch x --nat", "--native-only"), ("dtdgen export x --to modeli", "modeline"),
    ("dtdgen export --to modeli", "modeline")])
def test_zsh_completion(typed, completed):
    for end in terminal():
        os.close(end)
    # A real interactive zsh on a pseudo-terminal; Ctrl-T saves its line after the Tab.
    Path(".zshrc").write_text(f"""fpath=({BUILD}/packaging $fpath); autoload -U compinit; compinit -u -D
save() {{ print -r -- $BUFFER > line; exit }}; zle -N save; bindkey '^T' save; PS1='ready>'""")
    script = "zmodload zsh/zpty; zpty z zsh -d -i; zpty -r z seen '*ready>*'; zpty -wn z $1; zpty -r z >/dev/null"
    subprocess.run([tool("zsh"), "-f", "-c", script, "zsh", typed + "\t\x14"], timeout=60,
                   env={**os.environ, "ZDOTDIR": os.getcwd(), "TERM": "xterm"})
    assert Path("line").read_text().strip().endswith(completed)
