from helpers import BUILD, EXAMPLE, firmware, patch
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
