"""What a VBT says about its board, and what patch, inspect and import make of it."""
import struct
from pathlib import Path

import pytest

from helpers import data, dtdgen, firmware, panel, patch
from images import DSI, EDP, LVDS, block_data, board, changed, slot_at, vbt

WXGA = ("71 MHz", (1280, 48, 32, 80), (800, 3, 6, 14))


def codes(image, more="", *arguments):
    panel(*WXGA, more)
    return patch(image, *arguments)[0].codes


def inspected(image, *arguments, status=0):
    Path("seen.vbt").write_bytes(image)
    return dtdgen("inspect", "seen.vbt", *arguments, status=status)


@pytest.mark.parametrize("kind, shown", [(LVDS, "LVDS"), (EDP, "eDP"), (0x78C6, "eDP"), (DSI, "DSI"), (0, "none"), (0x1009, "none")])
def test_inspect_shows_the_kind_of_panel(kind, shown):
    assert f"  panel       {shown}" in inspected(board(kind)).out
    device = inspected(board(kind), "--format", "json").json["vbts"][0]["panel"]
    assert device == (None if shown == "none" else {"interface": shown.lower(), "slot": 2})


@pytest.mark.parametrize("kind, interface, expected", [
    (LVDS, "lvds", []), (0, "lvds", ["no-built-in-panel"]), (LVDS, "dsi", ["panel-interface"]),
    (EDP, "edp", ["edid-linux"]), (EDP, "lvds-dual", ["panel-interface", "edid-linux"]),
    (DSI, "dsi", ["dsi-commands"]), (DSI, "lvds-dual", ["panel-interface", "dsi-commands"])])
def test_patch_holds_the_panel_against_the_device(kind, interface, expected):
    assert codes(board(kind, "UNKNOWN"), f"interface: {interface}") == expected


@pytest.mark.parametrize("name, version", [("ALDERLAKE-P", 247), ("TIGERLAKE", 240)])
def test_a_table_without_the_edid_switch_does_not_claim_one(name, version):
    image = board(EDP, name, version)
    assert "ignored" not in inspected(image).out and "no switch" in inspected(image).out
    assert codes(image) == codes(image, "", "--ignore-edid") == ["edid-preferred"]
    assert "Linux prefers it" in inspected(board(EDP, "JASPERLAKE", 236)).out


def test_the_second_panels_slot_is_active():
    image = board(EDP, "JASPERLAKE", 236, second=EDP)
    assert codes(image, "", "--slot", 3) == ["second-panel", "edid-linux"]
    assert "2nd panel   eDP, slot 3" in inspected(image).out
    by_edid = bytearray(image)
    by_edid[image.index(block_data(image, 40)) + 1] = 255
    assert codes(bytes(by_edid), "", "--slot", 0) == ["second-panel", "edid-linux"]
    assert "slot-not-active" in codes(board(EDP, "JASPERLAKE", 236), "", "--slot", 3)


@pytest.mark.parametrize("image, more, code", [
    (vbt(edid=True), "", "edid-preferred"), (board(LVDS, "SNB/IVB-MOBILE", 168), "lvds: {mapping: vesa}", "lvds-format"),
    (board(EDP, "HASWELL", 177), "backlight: {minimum: 30 %}", "setting-limited")], ids=range(3))
def test_inspect_warns_of_what_patch_does(image, more, code):
    assert code in codes(image, more)
    assert code in dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml").codes


def test_bay_trails_rom_has_limits_and_a_slot_of_its_own():
    rom = bytearray(firmware("baytrail.rom").read_bytes())
    rom[rom.index(block_data(rom, 2)) + 5 + 13] = 5
    panel(WXGA[0], (*WXGA[1], "positive"), WXGA[2], "backlight: {pwm_frequency: 20 kHz}")
    said = patch(bytes(rom))[0].err
    assert "6.4 times lower" in said and "ROM sends negative syncs" in said
    for command in (["import"], ["inspect", "--panel", "panel.yaml"]):
        assert "child device, which here names slot 5" in dtdgen(*command, "in.patched.rom").err


def test_slot_type_255_falls_back_on_slot_0():
    for result in (patch(vbt(slot=255), status=1)[0].err, patch(vbt(slot=255), "--slot", 1)[0].err, inspected(vbt(slot=255)).out):
        assert "Linux takes slot 0" in result


def test_clear_forced_mode():
    image = vbt(forced=(1024, 768))
    result, kept = patch(image)
    assert "--clear-forced-mode" in result.err and "forced-mode" in inspected(kept, "--panel", "panel.yaml").codes
    result, out = patch(image, "--clear-forced-mode")
    assert block_data(out, 51) == bytes(9) and len(changed(kept, out)) == 4 and "forced-mode" not in result.codes


@pytest.mark.parametrize("h, v, bits", [("positive", "positive", 0), ("negative", "positive", 0x10), ("positive", "negative", 0x20)])
def test_an_old_table_gets_its_polarities_in_the_register_value(h, v, bits):
    panel(WXGA[0], (*WXGA[1], h), (*WXGA[2], v))
    at = slot_at(vbt(), 2) + 10
    result, out = patch(vbt(version=134))
    assert out[at] == bits and patch(vbt(version=142))[1][at] == 0
    assert "warning: a positive sync cannot reach Linux" in result.err
    stale = out[:at] + b"\x30" + out[at + 1:]
    assert "LVDS register syncs is -h -v" in inspected(stale, "--panel", "panel.yaml", status=1).err
    assert "syncs-differ" in dtdgen("import", "seen.vbt").codes


@pytest.mark.parametrize("name", ["945gm-t60.rom", "gm965-x61.rom", "gm965-x61-bad-sum.rom"])
@pytest.mark.parametrize("h, v", [("negative", "negative"), ("positive", "negative"), ("negative", "positive")])
def test_gen3_and_gen4_roms_send_the_panels_polarities(name, h, v):
    panel(WXGA[0], (*WXGA[1], h), (*WXGA[2], v))
    patch(firmware(name).read_bytes())
    output = dtdgen("simulate", "in.patched.rom", "--format", "json").json["steps"][-1]["output"]
    assert (output["hsync_polarity"], output["vsync_polarity"]) == (h, v)


@pytest.mark.parametrize("image", [vbt("CANTIGA", 155), vbt("TIGERLAKE", 250, block_58=True)], ids=["gen4", "block-58"])
def test_a_landscape_slots_other_resolution_is_no_centre_pan(image):
    at = slot_at(image, 2)
    Path("in.vbt").write_bytes(image[:at] + struct.pack("<HH", 640, 480) + image[at + 4:])
    result = dtdgen("import", "in.vbt")
    assert "centre_pan" not in result.out and "resolution of 640x480, beside a timing of 1024x768" in result.err


def test_real_boards():
    assert "centre_pan" not in dtdgen("import", data("vbt/lenovo-x200-data_led.vbt")).out
    assert "no-built-in-panel" in codes(data("vbt/asrock-h81m-hds.vbt").read_bytes())
    assert "ignored" not in dtdgen("inspect", data("vbt/google-brya-banshee.vbt")).out


def test_a_rom_that_drives_edp_by_block_12():
    assert "  panel       eDP" in dtdgen("inspect", firmware("snb-link.rom")).out
