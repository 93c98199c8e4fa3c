"""patch, then simulate: on the reference ROM, and on the vendors' ROMs of DTDGEN_TEST_FIRMWARE."""
import struct
from pathlib import Path

import pytest

from helpers import BUILD, EXAMPLE, dtdgen, firmware, panel
from test_simulate import HINT, NATIVE, registers, save, simulated

GEN3_GEN4 = ["945gm-t60.rom", "gm965-x61.rom"]
LVDS = GEN3_GEN4 + ["gm965-x61-bad-sum.rom", "snb-emeraldlake.rom", "snb-stout.rom", "ivb-x230.rom"]
EDP = ["snb-link.rom", "haswell.rom", "baytrail.rom"]


def patched(rom, panel_file, *arguments):
    dtdgen("patch", rom, "--panel", panel_file, "-o", "patched.rom", *arguments)
    return "patched.rom"


@pytest.mark.parametrize("build", ["reference", "reference-46", "reference-52"])
def test_the_whole_chain_gives_the_application_notes_rows(build):
    report = simulated(patched(BUILD / f"{build}.rom", EXAMPLE), "--panel", EXAMPLE, "--require-lock")
    assert (registers(report["step"]["post"]), registers(report["step"]["xp-clear"])) == (NATIVE[3], HINT[3])


@pytest.mark.parametrize("width, height, mode, hsync, vsync", [
    (600, 800, 0x101, 639, 669),    # clipped: only VSYNC moves, by 160
    (720, 1280, 0x101, 719, 909),   # narrower: HSYNC moves by 40, VSYNC by 400
    (800, 1280, 0x103, 839, 969),
    (1080, 1921, 0x105, 1091, 1374),  # an odd difference rounds down
    (1200, 1920, 0x107, 1239, 1501),
])
def test_the_reference_rom_centre_pans_each_default_mode(width, height, mode, hsync, vsync):
    portrait = panel("80 MHz", (width, 40, 20, 60), (height, 30, 6, 49), "centre_pan: {mode: auto}")
    report = simulated(patched(BUILD / "reference.rom", portrait), "--panel", portrait, "--require-lock")
    sent = report["step"]["set-mode"]["output"]["registers"]
    assert (report["mode"], sent["hsync_start"], sent["vsync_start"]) == (mode, hsync, vsync)


@pytest.mark.parametrize("name", LVDS)
def test_a_stock_rom_sends_the_native_timing_and_refuses_the_wider_mode(name):
    rom = patched(firmware(name), panel())
    report = simulated(rom, "--panel", "panel.yaml")
    assert (report["verdict"], report["lock"], report["step"]["set-mode"]["ax"]) == ("pass", "absent", 0x014F)
    assert registers(report["step"]["text-mode"]) == NATIVE[3]
    assert (report["step"]["post"]["output"] is None) == (name == "snb-stout.rom")
    assert "sim-lock-absent" in simulated(rom, "--require-lock", status=1)["errors"]
    assert "sim-mode-refused" in simulated(rom, "--panel", "panel.yaml", "--mode", "0x101", status=1)["errors"]


@pytest.mark.parametrize("name", LVDS + EDP)
def test_an_unpatched_rom_lights_its_own_panel_and_fails_for_another(name):
    assert simulated(firmware(name))["verdict"] == "lit"
    assert list(simulated(firmware(name), "--panel", panel(), status=1)["errors"]) == ["sim-native-mismatch"]


@pytest.mark.parametrize("name", GEN3_GEN4)
@pytest.mark.parametrize("clock, h, v, width, vertical", [
    ("23760 kHz", (480, 101, 8, 11), (640, 18, 2, 0), 480, (659, 559, 579, 577, 579)),
    ("27000 kHz", (480, 24, 10, 30), (800, 12, 4, 11), 480, (826, 639, 666, 651, 655)),
    ("38250 kHz", (600, 40, 20, 60), (800, 30, 6, 49), 600, (884, 639, 724, 669, 675)),
])
def test_gen3_and_gen4_centre_pan(name, clock, h, v, width, vertical):
    portrait = panel(clock, h, v, "centre_pan: {mode: 0x101}")
    step = simulated(patched(firmware(name), portrait), "--panel", portrait)["step"]["set-mode"]
    assert registers(step)[5:] == vertical
    assert (step["output"]["width"], step["output"]["height"]) == (width, 480)
    assert step["output"]["source"] == {"width": 640, "height": 480}


def test_a_stock_roms_odd_line_is_tolerated():
    portrait = panel("30 MHz", (480, 24, 10, 30), (855, 12, 4, 11), "centre_pan: {mode: 0x101}")
    report = simulated(patched(firmware("945gm-t60.rom"), portrait), "--panel", portrait)
    fields = report["checks"][1]["fields"]
    assert {"name": "vblank_start", "expected": "667", "actual": "666", "result": "tolerated"} in fields


@pytest.mark.parametrize("name, device", [(name, None) for name in EDP + ["ivb-x230.rom"]]
                         + [("ivb-x230.rom", 0x0166), ("snb-link.rom", 0x0166)])
@pytest.mark.parametrize("h, v", [("positive", "negative"), ("negative", "positive")])
def test_later_chips_send_a_wide_panel_with_its_polarities(name, device, h, v):
    wide = panel("76.3 MHz", (1366, 48, 32, 146, h), (768, 3, 5, 22, v))
    rom = bytearray(Path(patched(firmware(name), wide)).read_bytes())
    if device:
        struct.pack_into("<H", rom, struct.unpack_from("<H", rom, 0x18)[0] + 6, device)
    report = simulated(save(rom), "--panel", wide)
    output = report["step"]["set-mode"]["output"]
    assert (report["rom"]["chip"] == "Ivy Bridge") == bool(device)
    assert registers(report["step"]["set-mode"]) == (1591, 1365, 1591, 1413, 1445, 797, 767, 797, 770, 775)
    assert output["interface"] == ("edp" if name in EDP else "lvds")
    sent = ("negative", "negative") if name == "baytrail.rom" else (h, v)  # that ROM ignores its table's
    assert (output["hsync_polarity"], output["vsync_polarity"]) == sent


def test_a_preference_for_the_edid_is_noted_until_it_is_cleared():
    for arguments, expected in (((), True), (("--ignore-edid",), False)):
        report = simulated(patched(firmware("ivb-x230.rom"), panel(), *arguments), "--panel", "panel.yaml")
        assert ("sim-edid-preferred" in report["codes"]) == expected


@pytest.mark.parametrize("name, code", [
    ("gm45-truncated.rom", "rom-truncated"),
    ("chips-69000.rom", "sim-panel-dark"),
    ("iegd-e6xx.efi", "sim-no-rom"),
    ("snb-desktop-shadow.rom", "sim-panel-dark"),
])
def test_what_cannot_light_a_panel_never_passes(name, code):
    assert list(simulated(firmware(name), status=1)["errors"]) == [code]


@pytest.mark.parametrize("name", ["vgabios-stdvga.bin", "vgabios-isavga.bin"])
def test_seavgabios_is_refused(name):
    path = Path("/usr/share/seabios") / name
    if not path.exists():
        pytest.skip("seabios is not installed")
    assert list(simulated(path, status=1)["errors"]) == ["sim-no-model"]
