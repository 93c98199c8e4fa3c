"""Why a panel stays dark, the system BIOS's answers, and the panel's settings in the emulator."""
import struct
from pathlib import Path

import pytest

import flash_images
import images
from helpers import dtdgen, firmware, panel, patch
from test_simulate import HINT, NATIVE, reference, rom_running, save, simulated
from test_simulate_patched import patched

WIDE = ("72 MHz", (1280, 48, 32, 80), (800, 3, 6, 13))
PORTRAIT = ("30 MHz", (480, 60, 8, 52), (800, 18, 2, 10))
DELAYS = dict(power_to_data=33, data_to_backlight=122.2, backlight_off_to_data_off=111, data_off_to_power_off=22, power_off_time=700)
SEQUENCE = "power_sequence: {" + ", ".join(f"{key}: {ms} ms" for key, ms in DELAYS.items()) + "}\n"


def boot_vbt(config=1, post_mode=3, device=0x1022, version=129):
    """A VBT with blocks 254, 2 and 12 as Intel's snm_2170.bsf lays them out."""
    blocks = images.block(254, bytes(226) + bytes([0, 0xC0, post_mode, 8, 4, 1, 0, 0]))
    blocks += images.block(2, bytes([2, 4, 0, 0, 33]) + struct.pack("<HH", 8, device).ljust(33, b"\0"))
    return images.vbt(version=version, before=blocks + images.block(12, bytes(8) + bytes([0x04 | config << 3]) + bytes(6)))


def with_panel_device(name, kind):
    """A vendor's ROM for a board without a panel, with its first child device made one."""
    rom = bytearray(firmware(name).read_bytes())
    at = rom.index(b"BIOS_DATA_BLOCK ") + 22
    while rom[at] != 2:
        at += 3 + struct.unpack_from("<H", rom, at + 1)[0]
    struct.pack_into("<HH", rom, at + 8, 8, kind)
    return save(rom, "with-panel.rom")


def results(report):
    return {field["name"]: field["result"] for field in report["checks"][-1]["fields"]}


@pytest.mark.parametrize("settings, code, says, cured", [
    (dict(config=0), "panel-switched-off", "(LVDS_Config) to none", dict(config=1)),
    (dict(config=2), "panel-switched-off", "SDVO", dict(config=1)),
    (dict(post_mode=0x54), "post-mode-too-large", "54h (1024x768), which does not fit the panel's 480x640", {}),
    (dict(post_mode=0x30), "post-mode-too-large", "30h (640x480)", {}),
])
def test_patch_warns_of_what_keeps_the_panel_dark_and_cures_it_on_request(settings, code, says, cured):
    rom = images.rom(boot_vbt(**settings))
    result, _ = patch(rom)
    assert code in result.codes and says in result.err
    assert code in dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml").codes
    result, out = patch(rom, "--panel-on")
    assert code not in result.codes
    assert out == patch(images.rom(boot_vbt(**cured)))[1]


def test_linux_obeys_a_lone_vbt_that_switches_lvds_off():
    off, on = boot_vbt(config=0, version=134), boot_vbt(version=134)
    assert "Linux's i915 leaves the LVDS port dark" in patch(off)[0].err
    assert patch(off, "--panel-on")[1] == patch(on)[1]
    assert "panel-switched-off" not in patch(boot_vbt(config=0, device=images.EDP, version=134))[0].codes


def test_what_does_not_stop_a_rom_is_left_alone():
    panel(*WIDE)
    for image in images.rom(boot_vbt(post_mode=0x54)), boot_vbt(config=0, post_mode=0x5C):
        result, out = patch(image)
        assert not {"panel-switched-off", "post-mode-too-large"} & set(result.codes)
        assert patch(image, "--panel-on")[1] == out


def test_a_setting_is_blamed_only_if_the_rom_lights_the_panel_without_it():
    report = simulated(save(bytearray(images.rom(boot_vbt(config=0)))), status=1)
    assert report["errors"] == {"sim-panel-dark": "the ROM ran, but never lit the panel: no LVDS or eDP port is on"}
    report = simulated(save(bytearray(images.rom(boot_vbt(device=0)))), status=1)
    assert "block 2 lists no built-in panel" in report["errors"]["sim-panel-dark"]


@pytest.mark.parametrize("hook, arguments, answer", [
    (0x5F40, ["--bios-slot", "3"], 4), (0x5F51, ["--bios-panel", "edp"], 3), (0x5F35, [], 8), (0x5F34, [], None),
    (0x5F35, ["--bios-answer", "5f35=1"], 1), (0x5F49, ["--bios-answer", "0x5F49=80FFh"], 0x80FF)])
def test_the_system_bios_answers_as_it_is_told(hook, arguments, answer):
    # Calls the hook, and returns its CX in AX.
    report = simulated(rom_running(f"b8{struct.pack('<H', hook).hex()} cd15 89c8 cb"), *arguments, status=1)
    assert report["step"]["post"]["bios_calls"] == [{"ax": hook, "answer": answer}]
    assert report["step"]["post"]["ax"] == (answer or 0) and "sim-answer-unused" not in report["codes"]


def test_an_answer_without_a_run_is_reported():
    assert "without --verify they change nothing" in patch(images.vbt(), "--bios-slot", 5)[0].err


def test_an_answer_that_nobody_asks_for_is_reported():
    assert "sim-answer-unused" in simulated(reference(), "--bios-slot", "3")["codes"]


@pytest.mark.parametrize("arguments", [
    ["--bios-answer", text] for text in ("5F35", "5F35=", "=1", "4F00=1", "5F35=10000", "5F40=1", "5F35=x")
] + [["--bios-panel", "lvds", "--bios-answer", "5F51=3"], ["--bios-panel", "dsi"]])
def test_a_bad_answer_is_bad_usage(arguments):
    assert dtdgen("simulate", reference(), *arguments, status=2).codes == ["usage"]


def test_a_setting_is_right_wrong_or_said_to_be_unchecked():
    rom = reference(NATIVE, HINT)
    report = simulated(rom, "--panel", panel(more="colour_depth: 18\nrotation: 90"))
    assert results(report) == {"colour_depth": "ok", "rotation": "unchecked"} and "sim-setting-unchecked" in report["codes"]
    report = simulated(rom, "--panel", panel(more="colour_depth: 24"), status=1)
    assert report["errors"]["sim-setting-mismatch"].endswith("colour_depth is 18, not 24")


@pytest.mark.parametrize("name, cause", [
    ("ivb-fsp.rom", "LVDS_Config"), ("broadwell-headless.rom", "LVDS_Config"), ("snb-link.rom", "POST mode to 54h")])
def test_a_vendor_roms_dark_panel_is_explained_and_lit(name, cause):
    report = simulated(patched(firmware(name), panel(*PORTRAIT)), "--panel", "panel.yaml", status=1)
    assert report["verdict"] == "dark" and cause in report["errors"]["sim-panel-dark"]
    dtdgen("patch", firmware(name), "--panel-on", "--verify", "--dry-run")


@pytest.mark.parametrize("name", ["baytrail-box.rom", "cherryview.rom", "coffeelake-shadow.rom", "snb-desktop-shadow.rom"])
def test_a_vendor_rom_without_a_panel_says_so(name):
    report = simulated(firmware(name), status=1)
    assert report["stop"] is None and "block 2 lists no built-in panel" in report["errors"]["sim-panel-dark"]


def test_the_system_bios_chooses_the_panel_its_slot_and_the_boot_display():
    rom = firmware("ivb-fsp.rom")
    assert simulated(rom, "--bios-panel", "lvds")["step"]["text-mode"]["output"]["width"] == 1024
    assert simulated(rom, "--bios-panel", "lvds", "--bios-slot", "3")["step"]["text-mode"]["output"]["width"] == 1280
    report = simulated(rom, "--bios-panel", "lvds", "--bios-answer", "5F35=1", status=1)
    assert report["errors"]["sim-panel-dark"].endswith("answers INT 15h 5F35h with 0001h")


def test_the_915gm_rom_finds_no_tv_and_takes_its_slots_reference_clock():
    Path("eee.rom").write_bytes(firmware("ami8-eee701-1006-4.rom").read_bytes()[0x10000:0x20000])
    assert simulated(patched("eee.rom", panel(*WIDE)), "--panel", "panel.yaml")["verdict"] == "pass"


@pytest.mark.parametrize("name, status", [("945gm-t60.rom", 0), ("ivb-fsp.rom", 1)])
def test_a_rom_runs_alike_wherever_it_lies(name, status):
    """One takes its reference clock from its VBT, and the other is dark for a setting there."""
    rom = firmware(name).read_bytes()
    loose = simulated(firmware(name), status=status)
    for image, offset in ((flash_images.award(plain=rom, size=0x40000), None), (flash_images.award(rom), 0)):
        Path("flash.bin").write_bytes(image)
        inside = simulated("flash.bin", status=status)
        assert (inside["steps"], inside["errors"]) == (loose["steps"], loose["errors"])
        assert inside["rom"]["offset"] == (image.index(rom) if offset is None else offset)


@pytest.mark.parametrize("name", ["945gm-t60.rom", "gm965-x61.rom", "ivb-x230.rom"])
@pytest.mark.parametrize("mapping, spread", [("vesa", True), ("jeida", False)])
def test_an_lvds_rom_programs_what_was_asked(name, mapping, spread):
    panel(*WIDE, SEQUENCE + f"colour_depth: 24\nlvds: {{mapping: {mapping}, spread_spectrum: {spread}}}\nbacklight: {{pwm_frequency: 1000 Hz}}")
    sent = simulated(patched(firmware(name), "panel.yaml"), "--panel", "panel.yaml")["step"]["text-mode"]["settings"]
    assert (sent["colour_depth"], sent["lvds"]) == (24, {"mapping": mapping, "spread_spectrum": spread})
    assert sent["power_sequence"] == {key + "_ms": ms for key, ms in DELAYS.items()}
    assert sent["backlight"].get("pwm_frequency_hz") == (None if name == "gm965-x61.rom" else pytest.approx(1000, abs=1))


@pytest.mark.parametrize("name, obeys", [("945gm-t60.rom", False), ("gm965-x61.rom", False), ("ivb-x230.rom", True)])
def test_an_inverted_backlight_passes_only_where_the_rom_obeys(name, obeys):
    panel(*WIDE, "backlight: {polarity: negative}")
    report = simulated(patched(firmware(name), "panel.yaml"), "--panel", "panel.yaml", status=0 if obeys else 1)
    assert results(report) == {"backlight.polarity": "ok" if obeys else "wrong"}


@pytest.mark.parametrize("name", ["snb-link.rom", "haswell.rom", "broadwell.rom", "baytrail.rom", "skylake-x210.rom", "cherryview.rom"])
def test_an_edp_rom_drives_the_panels_own_link(name):
    panel(*WIDE, SEQUENCE + "colour_depth: 24\nedp: {lanes: 2, link_rate: 1.62 Gbps}")
    rom = with_panel_device(name, 0x1806) if name == "cherryview.rom" else firmware(name)
    sent = simulated(patched(rom, "panel.yaml", "--ignore-edid"), "--panel", "panel.yaml")["step"]["text-mode"]["settings"]
    assert (sent["colour_depth"], sent["edp"]) == (24, {"lanes": 2, "link_rate_gbps": 1.62})


def test_the_braswell_rom_needs_an_edid_unless_it_is_told_to_ignore_it():
    report = simulated(with_panel_device("cherryview.rom", 0x1806), status=1)
    assert "block 40 prefers the panel's EDID" in report["errors"]["sim-panel-dark"]


def test_the_coffee_lake_rom_lights_a_panel_once_it_has_one():
    report = simulated(with_panel_device("coffeelake-shadow.rom", 0x78C6), status=1)
    assert list(report["errors"]) == ["sim-move-failed"]  # it is a copy from memory, and has moved already
    assert report["step"]["text-mode"]["output"]["pixel_clock_khz"] == 65000


FAST = ("154 MHz", (1920, 48, 32, 80), (1200, 3, 6, 26))


def test_one_lvds_channel_does_not_carry_154_mhz():
    panel(*FAST)
    result = patch(firmware("945gm-t60.rom").read_bytes(), "--verify", status=1)[0]
    assert {"slot-channels", "sim-clock-too-high"} <= set(result.codes) and "on one LVDS channel" in result.err
    panel(*FAST, "interface: lvds-dual")
    patch(firmware("945gm-t60.rom").read_bytes(), "--verify", "--set-channels")


def test_a_clock_that_needs_two_channels_is_held_against_the_slot():
    panel(*FAST)
    assert "the panel's clock needs 2 LVDS channels" in patch(images.vbt())[0].err


def test_4k_is_too_much_for_bay_trail_and_not_for_skylake():
    panel("533.25 MHz", (3840, 48, 32, 80), (2160, 3, 5, 54))
    errors = simulated(patched(firmware("baytrail.rom"), "panel.yaml"), "--panel", "panel.yaml", status=1)["errors"]
    assert "111.1 %" in errors["sim-link-bandwidth"] and "at most 360 MHz" in errors["sim-clock-too-high"]
    report = simulated(patched(firmware("skylake-x210.rom"), "panel.yaml"), "--panel", "panel.yaml")
    assert report["step"]["text-mode"]["output"]["link"]["clock_khz"] == 540000
