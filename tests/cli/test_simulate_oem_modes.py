"""simulate --mode with a ROM's own modes, and patch --add-mode --verify."""
import struct

import pytest

from helpers import BUILD, dtdgen, firmware, panel, patch
from images import vbt
from test_simulate import save, simulated
from test_simulate_patched import EDP, LVDS


def reference_with_oem_mode():
    """The reference ROM for its XGA panel, with mode 0x105 renumbered 0x160 and a VBT that lists 0x160 to 0x162."""
    rom = bytearray((BUILD / "reference.rom").read_bytes())
    rom = rom.replace(struct.pack("<3H", 0x103, 0x105, 0x107), struct.pack("<3H", 0x103, 0x160, 0x107))
    table = vbt(oem_used=1, slots=False)
    rom[0xE00:0xE00 + len(table)] = table
    return save(rom)


@pytest.mark.parametrize("number", ["0x160", "160h", "352"])
def test_an_oem_mode_is_set_in_place_of_the_centre_pan(number):
    xga = panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29), "centre_pan: {mode: 0x101}")
    report = simulated(reference_with_oem_mode(), "--panel", xga, "--mode", number)
    assert (report["verdict"], report["mode"]) == ("pass", 0x160)
    assert report["step"]["set-mode"]["output"]["source"] == {"width": 1024, "height": 768}


def test_an_oem_mode_that_the_code_refuses_fails():
    errors = simulated(reference_with_oem_mode(), "--mode", "0x161", status=1)["errors"]
    assert errors == {"sim-mode-refused": "the ROM refused mode 0x161 (1024x768) with AX=014Fh"}


def test_a_free_entry_is_no_mode():
    result = dtdgen("simulate", reference_with_oem_mode(), "--mode", "0x163", status=1)
    assert result.codes == ["sim-no-mode"] and "it has 0x160 (1024x768), 0x161" in result.err
    assert "--add-mode" in dtdgen("simulate", BUILD / "stock.rom", "--mode", "0x1ff", status=1).err
    assert "--add-mode" not in dtdgen("simulate", BUILD / "reference.rom", "--mode", "0x1ff", status=1).err  # which has no VBT
    for number in ("0x15f", "0x200"):
        assert dtdgen("simulate", BUILD / "reference.rom", "--mode", number, status=2).codes == ["usage"]


@pytest.mark.parametrize("name", LVDS + EDP)
def test_verify_sets_the_mode_that_was_added(name):
    width, height = (1366, 768) if name == "snb-link.rom" else (480, 800)
    panel("76.3 MHz" if width > height else "30 MHz", (width, 48, 32, 146), (height, 3, 5, 22))
    report = patch(firmware(name).read_bytes(), "--add-mode", "--verify", "--format", "json")[0].json["verify"]
    step = next(step for step in report["steps"] if step["name"] == "set-mode")
    assert report["mode"] >= 0x160 and (report["verdict"], step["ax"]) == ("pass", 0x4F)
    assert (step["output"]["source"], step["output"]["scaler"]) == ({"width": width, "height": height}, False)
    assert simulated("in.patched.rom", "--panel", "panel.yaml", "--mode", report["mode"] + 2)["verdict"] == "pass"


def test_a_centre_pan_costs_the_added_mode():
    result, _ = patch(firmware("gm965-x61.rom").read_bytes(), "--add-mode", "--mode", "auto", "--verify", "-v")
    assert "Simulated with splash mode 0x101 (640x480)" in result.out
    assert list(simulated("in.patched.rom", "--mode", "0x163", status=1)["errors"]) == ["sim-mode-refused"]
