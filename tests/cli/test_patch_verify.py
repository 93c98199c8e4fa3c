import pytest

from helpers import BUILD, EXAMPLE, firmware, panel, patch
from images import rom, vbt


def test_a_result_that_passes_is_written():
    result, out = patch((BUILD / "reference.rom").read_bytes(), "--verify")
    assert "Lock: held\nVerdict: pass, in the emulator" in result.out and out == patch((BUILD / "reference.rom").read_bytes())[1]


def test_a_result_that_fails_is_not():
    result, _ = patch((BUILD / "reference-fault-shift.rom").read_bytes(), "--verify", status=1)
    assert "sim-centre-pan-mismatch" in result.codes and result.out.endswith("Nothing was written\n")
    assert patch((BUILD / "reference-fault-unlock.rom").read_bytes(), "--verify", "--format", "json", status=1)[0].json["output"] is None
    assert "sim-panel-dark" in patch(rom(vbt()), "--verify", status=1)[0].codes


def test_a_bare_vbt_has_no_code_to_run():
    assert "option-not-applicable" in patch(vbt(), "--verify", status=1)[0].codes


def test_native_only_expects_no_centre_pan():
    assert "Verdict: pass" in patch((BUILD / "reference.rom").read_bytes(), "--verify", "--panel", EXAMPLE, "--native-only")[0].out


def test_a_slot_that_the_rom_does_not_use_fails():
    image = firmware("gm965-x61.rom").read_bytes()
    assert "Verdict: pass" in patch(image, "--verify", "--panel", EXAMPLE)[0].out
    assert "sim-native-mismatch" in patch(image, "--verify", "--slot", "3", status=1)[0].codes


def test_bay_trail_obeys_its_child_device():
    image = firmware("baytrail.rom").read_bytes()
    assert "sim-edid-preferred" not in patch(image, "--verify", "--ignore-edid")[0].codes
    child = bytes.fromhex("08 00 04 10 00 20 00 00 00 00 00 40 00")
    other_slot = image.replace(child + b"\x02", child + b"\x0e")
    assert {"slot-not-active", "sim-native-mismatch"} <= set(patch(other_slot, "--verify", status=1)[0].codes)
    patch(other_slot, "--verify", "--slot", "14")


def test_the_clock_that_is_sent_must_be_within_the_panels_range():
    panel("[23.76 MHz, 23.76 MHz, 30 MHz]")
    result, _ = patch((BUILD / "reference.rom").read_bytes(), "--verify", status=1)
    assert "error: the clock that the ROM sends is 23.755 MHz; the panel's minimum pixel_clock is 23.76 MHz" in result.err


def test_the_wrong_number_of_channels_fails():
    panel(more="interface: lvds-dual")
    assert "error: the ROM drives the panel as lvds" in patch((BUILD / "reference.rom").read_bytes(), "--verify", status=1)[0].err


@pytest.mark.parametrize("name, interface, width", [
    ("945gm-t60.rom", "lvds-dual", 1440), ("gm965-x61.rom", "lvds-dual", 1440), ("gm965-x61-bad-sum.rom", "lvds", 1366),
    ("ivb-x230.rom", "lvds", 1440), ("snb-emeraldlake.rom", "lvds-dual", 1024)])
def test_set_channels_is_what_a_real_rom_obeys(name, interface, width):
    panel("86 MHz", (width, 48, 32, 80), (900, 3, 6, 17), f"interface: {interface}")
    assert {"slot-channels", "sim-interface"} <= set(patch(firmware(name).read_bytes(), "--verify", status=1)[0].codes)
    patch(firmware(name).read_bytes(), "--verify", "--set-channels")
