"""The reports fit a screen, and -v gives the rest."""
import re

import pytest

import flash_images as make
from helpers import BUILD, EXAMPLE, dtdgen, firmware, panel, patch
from images import EDP, LVDS, board, rom, vbt

REAL_ROMS = ["945gm-t60.rom", "gm965-x61.rom", "ivb-x230.rom", "haswell.rom", "baytrail.rom", "skylake-x210.rom"]


def stock():
    return (BUILD / "stock.rom").read_bytes()


def xga():
    return panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))


def lines(result):
    return len(result.out.splitlines())


@pytest.mark.parametrize("name", [None, *REAL_ROMS])
def test_the_report_of_one_rom_fits_a_screen(name):
    panel("71 MHz", (1280, 48, 32, 80), (800, 3, 6, 14), "colour_depth: 18\nbacklight: {pwm_frequency: 1000 Hz}")
    result = patch(firmware(name).read_bytes() if name else stock(), "--add-mode", "--panel-on")[0]
    assert lines(result) <= 25 and "1280x800, 59.9" in result.out and "Edits" not in result.out
    assert lines(dtdgen("simulate", "in.patched.rom", "--panel", "panel.yaml", status=None)) <= 25
    assert lines(dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml")) <= 30


def test_a_repack_with_the_portrait_boot_fits_a_screen():
    panel()
    result = patch(make.uefi(stock(), room=4000), "--repack", "--portrait-boot")[0]
    assert lines(result) <= 25 and "Lock: held\nVerdict: pass, in the emulator\n" in result.out
    assert re.match("Next: .*flash in.patched.rom", result.out.splitlines()[-1])
    assert lines(dtdgen("inspect", "in.patched.rom")) <= 30


@pytest.mark.parametrize("flag", ["-v", "--verbose", "--dry-run"])
def test_the_edits_are_shown_on_request(flag):
    panel()
    out = dtdgen("patch", "-", "-o", "out", flag, stdin=rom(vbt())).out
    assert "slot 2 DTD\n    - 64 19 00 40" in out and ("horizontal total" in out) == (flag != "--dry-run")


def test_a_failure_shows_its_wrong_rows_alone():
    xga()
    patch(stock())
    out = dtdgen("simulate", "in.patched.rom", "--panel", panel("65 MHz", (1024, 32, 128, 160), (768, 3, 6, 29)), status=1).out
    assert re.search(r"hsync_start +1055 +1047  wrong", out) and "vtotal" not in out
    out = dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml", status=1).out
    assert re.search(r"horizontal sync +136 +128  differs", out) and "vertical total" not in out


def test_what_only_looks_like_a_failure_is_left_out():
    xga()
    assert "wrong" not in dtdgen("inspect", "-", stdin=rom(vbt())).out
    assert "wrong" in dtdgen("inspect", "-", "-v", stdin=rom(vbt())).out
    assert "Lock" not in patch(stock(), "--verify")[0].out
    assert "lock" in dtdgen("simulate", "in.patched.rom", "--require-lock", status=1).err


def test_verify_gives_the_clock_that_the_rom_set():
    panel()
    out = patch(firmware("945gm-t60.rom").read_bytes(), "--verify", "--platform", "us15w")[0].out
    # 100 MHz x (5 x (15 + 2) + 6 + 2) / (2 + 2) / (7 x 14), from the DPLL's registers
    assert "the ROM sets 23.724 MHz" in out and "nearest" not in out


def test_the_next_step_is_to_verify_only_where_that_can_be_done():
    xga()
    assert "run this again with --verify" in patch(stock())[0].out.splitlines()[-1]
    assert "--verify" not in patch(vbt())[0].out


@pytest.mark.parametrize("options", [["--at", "1"], ["--slot", "5", "--verify"]], ids=["refused", "failed"])
def test_an_earlier_output_is_not_taken_for_that_of_a_failure(options):
    xga()
    patch(stock())
    panel()
    result = dtdgen("patch", "in.rom", *options, status=None)
    assert "in.patched.rom is not from this run" in result.out and "the ROM sets" not in result.out


def test_the_next_step_does_not_pass_over_a_warning():
    panel(v=(640, 18, 2, 0))
    warned = patch(stock())[0]
    assert "zero-porch" in warned.codes and "Next: read each warning above, then run" in warned.out
    xga()
    clean = patch(stock())[0]
    assert "warning" not in clean.err and "Next: run" in clean.out


def test_a_list_of_parts_shows_each_port_and_size():
    image = make.ami(board(LVDS), bytes(32) + board(EDP))
    out = dtdgen("inspect", "-", stdin=image).out
    assert re.search(r"0  VBT CALISTOGA +LVDS 1024x768 +LH5 +yes\n +1  VBT CALISTOGA +eDP 1024x768", out)


@pytest.mark.parametrize("command", [["compute"], ["diagram", "-o", "-"]])
def test_the_panel_file_is_found_in_the_folder(command):
    panel(name="Found here")
    assert "Found here" in dtdgen(*command).out


def test_patch_of_an_edid_points_to_export():
    dtdgen("export", EXAMPLE, "--to", "edid", "-o", "panel.edid")
    assert "--to edid --base panel.edid" in dtdgen("patch", "panel.edid", status=1).err


def test_the_help_of_patch_has_groups():
    out = dtdgen("patch", "--help").out
    assert out.index("Files:") < out.index("--repack") < out.index("Checks:") < out.index("--bios-slot")
