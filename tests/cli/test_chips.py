"""The Chips 69000: a made-up ROM with its tables, and the vendors' ROMs."""
import struct
from pathlib import Path

import pytest
import yaml

from chips_images import BLOCK, CLOCKS, POINTERS, chips_rom
from helpers import EXAMPLE, RANGES, dtdgen, firmware, panel, patch
from images import vbt
from test_simulate import simulated

# Timings, with the registers FR20-FR27 and FR30-FR37, FR08's polarities and the kHz that were measured for them.
MEASURED = [
    ("25175 kHz", (640, 16, 96, 48), (480, 10, 2, 33), "4F511D5F5000000B", "DFE90B0B00110288", 0x0C, 25256),
    ("40 MHz", (800, 40, 128, 88, "positive"), (600, 1, 4, 23, "positive"), "6368187F6700000F", "57580C7200220298", 0x00, 40026),
    ("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29), "7F8213A381000010", "FF020824003203A8", 0x0C, 64983),
    ("23760 kHz", (480, 104, 8, 8), (640, 18, 2, 0), "3B48094647000000", "7F91039200220288", 0x0C, 23755),
]
VENDORS = [("chips-69000.rom", []), ("ami7-chips.rom", ["--repack"]), ("award-chips.bin", ["--repack"])]


def entry(rom, slot):
    at = struct.unpack_from("<H", rom, POINTERS + 2 * slot)[0]
    lists = [rom[start:start + 2 * count] for start, count in struct.iter_unpack("<HB", rom[at + 19:at + 28])]
    return rom[at:at + 15], [dict(zip(pairs[::2], pairs[1::2])) for pairs in lists]


def sums(rom):
    return sum(rom[BLOCK:BLOCK + struct.unpack_from("<H", rom, BLOCK + 0x21)[0]]) % 256, sum(rom) % 256


@pytest.mark.parametrize("clock, h, v, line, frame, polarity, khz", MEASURED[:3])
def test_both_lists_get_the_measured_registers(clock, h, v, line, frame, polarity, khz):
    panel(clock, h, v)
    result, out = patch(chips_rom(), "--format", "json")
    head, (common, *lists) = entry(out, 5)
    for values in lists:
        assert bytes(values[index] for index in [*range(0x20, 0x28), *range(0x30, 0x38)]) == bytes.fromhex(line + frame)
    assert common[0x08] == 0xC0 | polarity and {head[at] for at in (1, 2, 3, 11)} == {round(khz / 1000)}
    assert result.json["clock"]["actual_khz"] == khz and result.json["target"]["kind"] == "chips" and sums(out) == (0, 0)
    assert entry(out, 6) == entry(chips_rom(), 6) and out[CLOCKS:-1] == chips_rom()[CLOCKS:-1]
    dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml")
    assert yaml.safe_load(dtdgen("import", "in.patched.rom").out)["horizontal"]["front_porch"] == h[1]


@pytest.mark.parametrize("clock", ["23.5 MHz", "12.45 MHz", "83.5 MHz", "112 MHz", "[25.1 MHz, 25.175 MHz, 25.2 MHz]"])
def test_a_clock_between_the_tables_gets_a_pair_that_nothing_else_uses(clock):
    panel(clock, *MEASURED[0][1:3])
    result, out = patch(chips_rom(), "--format", "json")
    mhz = entry(out, 5)[0][1]
    m, n = out[CLOCKS + mhz - 12], out[CLOCKS + 159 + mhz - 12]
    divisor = 16 if mhz < 14 else 8 if mhz < 28 else 4 if mhz < 56 else 2 if mhz < 111 else 1
    assert 14318.18 * m / n / divisor == pytest.approx(result.json["native"]["pixel_clock_khz"], rel=0.0046)
    assert mhz not in (25, 65, 83, 112) and sums(out) == (0, 0) and patch(out)[1] == out


@pytest.mark.parametrize("arguments, code, words", [
    (dict(), "record-field-range", "compute --solve --platform ct69000"),
    (dict(h=(480, 8, 256, 8)), "record-field-range", "at most 248"),
    (dict(h=(480, 8, 8, 8), v=(640, 2, 16, 2)), "record-field-range", "at most 15"),
    (dict(clock="9 MHz", h=(480, 8, 8, 8), more="centre_pan: {mode: auto}"), "hint-not-supported", "--native-only"),
    (dict(clock="5 MHz", h=(480, 8, 8, 8)), "clock-unreachable", "5 MHz"),
])
def test_what_the_chip_cannot_hold_is_refused(arguments, code, words):
    panel(**arguments)
    result, _ = patch(chips_rom(), status=1)
    assert code in result.codes and words in result.err


def test_the_solver_finds_what_the_chip_holds():
    dtdgen("compute", RANGES, "--solve", "--platform", "ct69000", "-o", "panel.yaml")
    patch(chips_rom(), "--native-only")


def test_the_patch_has_to_take_effect():
    panel(*MEASURED[0][:3])
    for image in (chips_rom(slot=0x80), chips_rom(slot_hook=1)):
        assert patch(image, status=1)[0].codes == ["slot-unknown"]
        assert patch(image, "--slot", "3")[0].codes == ["slot-not-active"]
        result, out = patch(image, "--slot", "3", "--activate-slot")
        assert result.codes == [] and (out[BLOCK + 0x197], out[BLOCK + 0x1C5]) == (3, 0)
    assert patch(chips_rom(slot=0, display=0))[0].codes == ["panel-switched-off", "slot-is-stn"]
    assert dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml").codes == ["panel-switched-off", "slot-is-stn"]
    assert patch(chips_rom(display=0x03), "--panel-on")[1][BLOCK + 0x183] == 0x23
    assert patch(chips_rom(), "--add-mode", status=1)[0].codes == patch(vbt(), "--activate-slot", status=1)[0].codes == ["option-not-applicable"]


def test_another_chips_rom_is_refused_by_name():
    assert "65550" in patch(chips_rom(device=0x00E0), "--panel", EXAMPLE, status=1)[0].err


def test_a_cut_or_garbled_block_is_refused():
    panel(*MEASURED[0][:3])
    for at in (BLOCK + 0x22, POINTERS, POINTERS + 32 + 20, POINTERS + 32 + 24):
        image = bytearray(chips_rom())
        image[at] = 0xFF
        assert patch(bytes(image), status=1)[0].codes == ["no-panel-table"]


def test_the_stock_slots_decode_to_vesas_timings():
    table = dtdgen("inspect", firmware("chips-69000.rom"), "--format", "json").json["chips_tables"][0]
    assert [slot["type"] for slot in table["slots"]].count("TFT") == 9 and (table["active_slot"], table["boots_on_panel"]) == (5, False)
    for slot, row in ((7, MEASURED[1]), (6, MEASURED[2])):
        dtdgen("inspect", firmware("chips-69000.rom"), "--slot", slot, "--panel", panel(*row[:3]))


@pytest.mark.parametrize("name, flags", VENDORS)
@pytest.mark.parametrize("clock, h, v, line, frame, polarity, khz", MEASURED)
def test_a_vendors_rom_programs_the_measured_registers(name, flags, clock, h, v, line, frame, polarity, khz):
    panel(clock, h, v)
    patch(firmware(name).read_bytes(), "--slot", "4", "--activate-slot", "--panel-on", "--verify", *flags)
    report = simulated("in.patched.rom", "--panel", "panel.yaml", "--trace")
    written = {write["name"]: write["value"] for write in report["step"]["post"]["writes"]}
    assert bytes(written[f"FR{row}{column}"] for row in (2, 3) for column in range(8)) == bytes.fromhex(line + frame)
    assert (report["verdict"], report["lock"], report["step"]["set-mode"]["output"]["pixel_clock_khz"]) == ("pass", "absent", khz)


def test_a_rom_that_boots_on_the_crt_is_dark_and_says_why():
    assert "CRT" in simulated(firmware("chips-69000.rom"), status=1)["errors"]["sim-panel-dark"]


def test_the_system_bios_may_choose_the_slot():
    panel(*MEASURED[3][:3])
    image = firmware("award-chips.bin").read_bytes()
    assert "sim-native-mismatch" in patch(image, "--repack", "--slot", "4", "--verify", status=1)[0].codes
    patch(image, "--repack", "--slot", "4", "--verify", "--bios-slot", "4")


def test_a_slot_of_two_pixels_a_clock_is_named():
    panel(*MEASURED[0][:3])
    assert patch(chips_rom().replace(b"\x10\x0c\x20", b"\x10\x1c\x20"))[0].codes.count("slot-channels") == 1
