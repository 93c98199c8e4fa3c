"""export --base. tests/unit/edid/edit_test.cpp runs every real EDID; here edid-decode is the second opinion."""
import re
from pathlib import Path

import pytest
from edid_decode import decoded_timings, edid_decode, written_timing
from helpers import EXAMPLE, data, dtdgen, panel

# 1600x900 at 110 and 91.67 MHz, 310x174 mm.
DTD = bytes.fromhex("f82a4018618446303020350036ae10000018")
SLOW = bytes.fromhex("cf23") + DTD[2:]
H, V = (1600, 48, 32, 200, "negative"), (900, 3, 5, 62, "negative")
VENDOR = bytes.fromhex("0000000f00a90932a9092814010052740102")
TEXT = b"\0\0\0\xfe\0TEST PANEL\n  "
NAME = b"\0\0\0\xfc\0Old name\n    "
DUMMY = b"\0\0\0\x10".ljust(18, b"\0")
RANGE = b"\0\0\0\xfd\0" + bytes([50, 61, 48, 59, 11, 1]) + b"\n      "
CTA = bytes.fromhex("02030c00 67030c001000 0018")  # HDMI up to 120 MHz


def summed(block):
    return block.ljust(127, b"\0") + bytes([-sum(block) % 256])


def edid(*descriptors, extensions=(), revision=4):
    head = bytes.fromhex(f"00ffffffffffff00 5274 2101 00000000 001e 01{revision:02x} {0x95 if revision == 4 else 0x80:02x}"
                         "1f11 78 02 6e859358589228 1e5054 000000") + b"\1" * 16
    base = head + b"".join([*descriptors, *[DUMMY] * 4][:4]) + bytes([len(extensions)])
    return b"".join(map(summed, [base, *extensions]))


def displayid(version, blocks):
    section = bytes([version, len(blocks), 2, 0]) + blocks
    return b"\x70" + section + bytes([-sum(section) % 256])


FULL = edid(DTD, SLOW, VENDOR, TEXT)


def edited(original, *changes, options=(), to="edid", status=0):
    """Imports, replaces each (pattern, text) in the panel file, and exports over the original."""
    Path("base").write_bytes(original)
    slot = options[:2] if "--slot" in options else ()
    text = dtdgen("import", "base", *slot).out
    for pattern, new in changes:
        text, count = re.subn(pattern, new, text, count=1)
        assert count == 1, pattern
    Path("panel.yaml").write_text(text)
    return dtdgen("export", "panel.yaml", "--to", to, "--base", "base", *options, status=status)


def clock(mhz):
    return r"pixel_clock: .*", f"pixel_clock: {mhz} MHz"


def differences(a, b):
    assert len(a) == len(b) and all(sum(b[at:at + 128]) % 256 == 0 for at in range(0, len(b), 128))
    return [at for at in range(len(a)) if a[at] != b[at] and at % 128 != 127]


def faults(content):
    """What edid-decode --check finds, without the numbers. Two warnings are no faults: a standard mode with another
    clock is "similar" to that mode, and DisplayID 1 names the maker by letters where it prefers an OUI."""
    text = edid_decode("--check", "--skip-hex-dump", stdin=content).rsplit("\n----------------\n", 1)[-1]
    lines = [line for line in text.splitlines() if line.startswith("  ") and not re.search("is similar but|possible PNP", line)]
    return {re.sub(r"[\d.]+", "#", line) for line in lines}


def clocks(content):
    return [timing[0] for timing in decoded_timings(edid_decode(stdin=content))]


def test_an_unchanged_import_gives_the_original():
    result = edited(FULL)
    assert result.raw == FULL and result.err == "No change to the EDID of base\n"


def test_a_new_clock_changes_two_bytes_and_is_reported():
    result = edited(FULL, clock(120), options=("-o", "out"))
    assert differences(FULL, Path("out").read_bytes()) == [54, 55] and clocks(Path("out").read_bytes()) == [120000, 91670]
    assert result.out == ("Changes to the EDID of base:\n"
                          "  DTD 1, pixel clock  110 MHz (60.320 Hz) -> 120 MHz (65.804 Hz)\n"
                          "  block 0, checksum   0x9b -> 0xaf\n"
                          "Wrote out (edid, 128 bytes): 1600x900, 65.804 Hz, 120 MHz\n")


@pytest.mark.parametrize("change, offsets, shown", [
    (("TST", "LEN"), [8, 9], "Manufacturer: LEN"),
    (("0x0121", "0x4321"), [11], "Model: 17185"),
    (("year: 2020", "year: 2020\n  week: 7"), [16], "week 7 of 2020"),
    (("colour_depth: 18", "colour_depth: 24"), [20], "Bits per primary color channel: 8"),
    (("interface: edp", "interface: hdmi"), [20], "HDMI-a interface"),
    (("interface: edp", "interface: vga"), [20, 24], "Analog display"),
    (("polarity: negative", "polarity: positive"), [71], "Hpol P"),
    (("width: 310", "width: 309"), [66, 84], "(309 mm x 174 mm)"),
    (("width: 310, height: 174", "width: 344, height: 194"), [21, 22, 66, 67, 84, 85], "34 cm x 19 cm"),
    (("TEST PANEL", "TEST PANEL2"), [123, 124], "'TEST PANEL2'"),
])
def test_each_value_changes_only_its_own_bytes(change, offsets, shown):
    result = edited(FULL, change)
    assert differences(FULL, result.raw) == offsets and shown in edid_decode(stdin=result.raw)
    assert faults(result.raw) <= faults(FULL) and " -> " in result.err


def test_what_the_panel_file_does_not_state_stays():
    Path("base").write_bytes(original := edid(DTD, NAME))
    result = dtdgen("export", panel("100 MHz", H, V), "--to", "edid", "--base", "base")
    assert differences(original, result.raw) == [54, 55] and result.codes == ["edid-value-kept"]


def test_a_new_name():
    assert "Name: 'New'" in edid_decode(stdin=edited(edid(DTD, NAME, TEXT), ("Old name", "New")).raw)
    assert edited(edid(DTD, TEXT), ("TEST PANEL", "New")).raw == edid(DTD, TEXT, b"\0\0\0\xfc\0New\n" + b" " * 9)
    result = edited(original := edid(DTD, SLOW, TEXT, TEXT), ("TEST PANEL", "New"))
    assert result.raw == original and result.codes == ["edid-value-kept"]


def test_slot_replaces_that_timing():
    assert clocks(edited(FULL, clock(73), options=("--slot", 1)).raw) == [110000, 73000]
    assert clocks(edited(edid(DTD, extensions=[CTA + SLOW]), clock(73), options=("--slot", 1)).raw) == [110000, 73000]
    result = dtdgen("export", "panel.yaml", "--to", "edid", "--base", "base", "--slot", 2, status=1)
    assert result.codes == ["timing-listed", "timing-listed", "no-such-timing"]


@pytest.mark.parametrize("original, expected", [
    (edid(DTD, NAME, DUMMY, TEXT), edid(DTD, SLOW, NAME, TEXT)),
    (edid(DTD, bytes(18), NAME, TEXT), edid(DTD, SLOW, NAME, TEXT)),
    (edid(DTD, NAME, VENDOR, TEXT, extensions=[CTA + DTD]), edid(DTD, NAME, VENDOR, TEXT, extensions=[CTA + DTD + SLOW])),
    (edid(DTD, NAME, VENDOR, TEXT, extensions=[b"\2\3"]), edid(DTD, NAME, VENDOR, TEXT, extensions=[b"\2\3\4\0" + SLOW])),
    # Two DTDs are native, so the second must stay the second.
    (edid(DTD, NAME, extensions=[b"\2\3\4\2" + DTD]), edid(DTD, NAME, extensions=[b"\2\3\4\2" + DTD + SLOW])),
], ids=["dummy", "zeros", "cta", "empty cta", "native count"])
def test_add_takes_free_room(original, expected):
    assert edited(original, clock(91.67), options=["--add"]).raw == expected


@pytest.mark.parametrize("version, khz", [(0x12, 91670), (0x20, 91671)])
def test_add_takes_the_room_of_a_displayid_block(version, khz):
    original = edid(DTD, NAME, VENDOR, TEXT, extensions=[displayid(version, bytes(121))])
    result = edited(original, clock(91.671), options=["--add"])
    assert clocks(result.raw) == [110000, khz] and len(result.raw) == 256 and "should be" not in edid_decode(stdin=result.raw)


@pytest.mark.parametrize("original", [FULL, edid(DTD, SLOW, VENDOR, TEXT, extensions=[CTA + DTD * 6])], ids=["base", "cta"])
def test_add_is_refused_without_room(original):
    assert edited(original, clock(80), options=["--add", "-o", "out"], status=1).codes == ["edid-no-room"]
    assert not Path("out").exists()


TALL = ("front_porch: 3", "front_porch: 205")


@pytest.mark.parametrize("original, blocks", [
    (FULL, 2), (edid(DTD, NAME, RANGE, extensions=[CTA]), 3), (edid(DTD, NAME, RANGE, extensions=[CTA], revision=3), 4),
], ids=["alone", "after cta", "with block map"])
def test_a_timing_past_a_dtd_goes_into_displayid(original, blocks):
    result = edited(original, TALL)
    tall = (110000, H, (900, 205, 5, 62, "negative"))
    assert "edid-displayid" in result.codes and len(result.raw) == 128 * blocks and faults(result.raw) <= faults(original)
    assert decoded_timings(edid_decode(stdin=result.raw))[-1] == tall
    assert written_timing(dtdgen("import", "-", stdin=result.raw).out) == tall
    # The stand-in follows the next edit.
    assert clocks(again := edited(result.raw, clock(100)).raw)[0] == 99990 and clocks(again)[-1] == 100000


def test_added_displayid_timings_leave_the_preferred_one_and_fill_further_blocks():
    content = FULL
    for mhz in (700, 710, 720):
        content = edited(content, clock(mhz), options=["--add"]).raw
    assert clocks(content) == [110000, 91670, 110000, 700000, 710000, 720000] and len(content) == 384
    assert content[:126] == FULL[:126] and faults(content) <= faults(FULL)


@pytest.mark.parametrize("mhz, limits", [(100, "50-61 Hz V, 48-59 kHz H, max dotclock 110"),
                                         (73, "40-61 Hz V, 38-59 kHz H, max dotclock 110"),
                                         (550, "50-302 Hz V, 48-293 kHz H, max dotclock 550")])
def test_range_limits_are_widened_only_where_needed(mhz, limits):
    result = edited(edid(DTD, NAME, RANGE), clock(mhz))
    assert limits in edid_decode(stdin=result.raw) and ("edid-range-widened" in result.codes) == (mhz != 100)


def test_the_limits_of_extension_blocks_are_widened():
    ranges = bytes.fromhex("250009 9f8601 afad01 32 3d 00")  # 100 to 110 MHz, 50 to 61 Hz
    text = edid_decode(stdin=edited(edid(DTD, extensions=[CTA, displayid(0x20, ranges)]), clock(131)).raw)
    assert "Maximum TMDS clock: 135 MHz" in text and "Maximum Pixel Clock: 131000 kHz" in text
    assert "Maximum Vertical Refresh Rate: 72 Hz" in text


def test_a_limit_that_cannot_be_stated_is_a_warning():
    assert "edid-range-exceeded" in edited(edid(DTD, NAME, RANGE, revision=3), clock(550)).codes


@pytest.mark.parametrize("damaged, code", [(b"\x30" + FULL[1:], "edid-header"), (b"\xff\0" + FULL[2:], "edid-header"),
                                           (FULL[:127] + b"\0", "edid-checksum")], ids=["one byte", "two bytes", "checksum"])
def test_damage_is_mended_with_a_warning(damaged, code):
    result = edited(damaged)
    assert result.raw == FULL and result.codes == [code] and "it is mended" in result.err


def test_a_dump_that_repeats_the_edid_is_kept_with_a_warning():
    result = edited(FULL * 2)
    assert result.raw == FULL * 2 and result.codes == ["edid-extra-blocks"]


def test_of_several_edids_the_built_in_outputs_is_edited():
    other = edid(SLOW, NAME)
    text = "".join(f"{name} connected\n\tEDID:\n{content.hex(chr(10), -16)}\n" for name, content in (("DP-1", other), ("eDP-1", FULL)))
    assert edited(text.encode()).raw == FULL
    assert edited(text.encode(), options=("--slot", 0)).raw == other
    Path("base").write_text(text.replace("eDP-1", "DP-2"))
    assert dtdgen("export", "panel.yaml", "--to", "edid", "--base", "base", status=1).codes[-1] == "several-timings"


def inf_bytes(text):
    blocks = re.findall(r'^HKR,EDID_OVERRIDE,"(\d+)",0x01,(.*)$', text.replace("\\\r\n", ""), re.M)
    assert [int(number) for number, _ in blocks] == list(range(len(blocks)))
    return bytes(int(byte, 16) for _, row in blocks for byte in row.split(","))


@pytest.mark.parametrize("base", [(), ("--base", "base")], ids=["new", "edited"])
def test_hex_and_inf_hold_the_same_bytes_and_are_read_back(base):
    edited(edid(DTD, NAME, extensions=[CTA + SLOW]), clock(100), ("Old name", "'5\"; 9%'"))
    binary, digits, inf = (dtdgen("export", "--to", to, *base) for to in ("edid", "edid-hex", "inf"))
    assert bytes.fromhex(digits.out) == inf_bytes(inf.out) == binary.raw
    assert 'Display="5""; 9%% (EDID override)"\r\n' in inf.out
    for result in (digits, inf):
        assert written_timing(dtdgen("import", "-", stdin=result.raw).out) == (100000, H, V)
        assert dtdgen("export", "--to", "edid", "--base", "-", stdin=result.raw).raw == binary.raw


def test_the_inf_matches_the_display_by_its_own_id_and_not_by_the_new_one():
    assert re.findall(r"MONITOR\\(\w+)", edited(FULL, ("TST", "LEN"), to="inf").out) == ["TST0121"] * 2
    assert "inf-hardware-id" in dtdgen("export", EXAMPLE, "--to", "inf").codes


@pytest.mark.parametrize("options, status, words", [
    ("--to dts --base base", 2, "--to dts writes none"), ("--to edid --add", 2, "--add needs --base"),
    ("--to edid --slot 0", 2, "--slot needs --base"), ("--to edid --base base --slot 0 --add", 2, "only one of them"),
    ("--to edid --base base -o base", 2, "would be lost"), ("--to edid --base panel.yaml", 1, "no EDID was found"),
])
def test_wrong_requests(options, status, words):
    Path("base").write_bytes(FULL)
    assert words in dtdgen("export", panel(), *options.split(), status=status).err and Path("base").read_bytes() == FULL


def test_a_changed_clock_gives_real_edids_no_new_fault():
    rows = [line.split("\t") for line in data("edid.tsv").read_text().splitlines()[1:]]
    usable = [bytes.fromhex(digits) for kind, _, _, digits in rows if kind in ("landscape", "portrait")]
    compared = 0
    for number, original in enumerate(usable[::29]):
        Path("base").write_bytes(original)
        if (imported := dtdgen("import", "base", status=None)).status != 0:
            continue
        khz = round(written_timing(imported.out)[0] * (0.8, 1.25)[number % 2], -1)
        text = re.sub(*clock(khz / 1000), imported.out)
        result = dtdgen("export", "-", "--to", "edid", "--base", "base", stdin=text.encode())
        assert faults(result.raw) <= faults(original)
        assert f" {khz / 1000:.6f} MHz" in edid_decode(stdin=result.raw)
        compared += 1
    assert compared > 40
