"""DSI commands and links in a VBT. The expected tables are built by dsi_images.py; intel_vbt_decode judges the real ones."""
import re
import struct
from pathlib import Path

import pytest

from dsi_images import BACKLIGHT_ON, BURST, DISPLAY_OFF, DISPLAY_ON, I2C, INIT, RESET, block_53, delay, dsi_vbt, gpio, packet
from helpers import BUILD, computed, data, dtdgen, firmware, panel, patch
from images import EDP, block_data, board, changed, rom, slot_at
from test_real_firmware import decoded

PORTRAIT = ((800, 20, 20, 20), (1280, 16, 4, 12))
PULSE = [delay(1), gpio(0), delay(2), gpio(1), delay(60)]
BOARD = {RESET: PULSE, BACKLIGHT_ON: [delay(20), I2C, packet(0x15, "53 2c")]}
OLD = {**BOARD, INIT: [packet(0x39, "b9 ff 83"), delay(5)], DISPLAY_ON: [packet(0x05, "29")]}
NEW_TEXT = """dsi:
  init:
    - generic: []
    - generic: [0xb0]
    - generic: [0xb0, 0x04]
    - generic: [0xb1, 1, 2]
    - dcs: [0x11]
    - delay: 120 ms
    - dcs: [0x3a, 0x77]
    - dcs: [0x51, 0x0f, 0xff]
    - {dcs: [0x35, 0], long: true, high_speed: true, channel: 2, link: 2}
  display_on: []
  display_off: [dcs: [0x28]]
"""
NEW = {**BOARD, INIT: [packet(0x03, ""), packet(0x13, "b0"), packet(0x23, "b0 04"), packet(0x29, "b1 01 02"), packet(0x05, "11"),
                       delay(120), packet(0x15, "3a 77"), packet(0x39, "51 0f ff"), packet(0x39, "35 00", 1 | 2 << 1 | 1 << 3)],
       DISPLAY_ON: [], DISPLAY_OFF: [packet(0x05, "28")]}


def patched(image, more, *arguments, clock="68 MHz", status=0):
    panel(clock, *PORTRAIT, more)
    return patch(image, *arguments, status=status)


def with_timing(image):
    return patched(image, "")[1]


def table_of(sequences, version=3, **options):
    return dsi_vbt(block_53(version, {2: sequences}), **options)


def imported(image, *arguments):
    Path("from.vbt").write_bytes(image)
    Path("back.yaml").unlink(missing_ok=True)
    result = dtdgen("import", "from.vbt", "-o", "back.yaml", *arguments)
    return result, computed("back.yaml")["settings"]


@pytest.mark.parametrize("first", [False, True], ids=["last", "before-the-slots"])
@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_table_grows_and_shrinks_with_its_commands(version, first):
    def table(sequences):
        return dsi_vbt(block_53(version, {0: OLD, 2: sequences, 3: OLD}), first=first)

    result, out = patched(table(OLD), NEW_TEXT)
    assert "init 9 commands, display_on none, display_off 1 command\n" in result.out
    assert "dsi-commands" not in result.codes and "vbt-corrupt-block" not in result.codes
    assert imported(out)[1]["dsi"] == {**computed("panel.yaml")["settings"]["dsi"], "lanes": 4, "mode": "sync-event"}
    assert patch(out)[1] == out
    dtdgen("inspect", "in.rom", "--panel", "panel.yaml")
    assert out == with_timing(table(NEW))
    emptied = patched(out, "dsi: {init: [], display_off: []}")[1]
    assert emptied == with_timing(table({**BOARD, INIT: [], DISPLAY_ON: [], DISPLAY_OFF: []}))


def test_intel_vbt_decode_reads_what_was_written():
    patched(table_of(OLD), "dsi: {mode: burst, burst_rate: 960 Mbps, init: [generic: [0xb0, 0x04], delay: 120 ms]}")
    assert re.search(r"INIT_OTP\s+Send DCS: Port A, VC 0, LP, Type 23, Length 2, Data b0 04\s+Delay: 120000 us\s+Sequence 3",
                     decoded("in.patched.rom", "--block=53"))
    assert "Video transfer mode: burst" in decoded("in.patched.rom", "--block=52")


def test_padding_is_used_before_the_file_grows():
    small, large = with_timing(table_of(OLD)), with_timing(table_of(NEW))
    for fill in (b"\0", b"\xff"):
        assert patched(small.ljust(5120, fill), NEW_TEXT)[1] == large.ljust(5120, fill)
    assert patched(small + bytes(3), NEW_TEXT)[1] == large
    assert patched(small + b"left over", NEW_TEXT)[1] == large + b"left over"
    out = patched(large.ljust(5120, b"\0"), "dsi: {init: []}")[1]
    assert out == with_timing(table_of({**NEW, INIT: []})).ljust(5120, b"\0")


@pytest.mark.parametrize("bdb, version", [(191, 2), (195, 3)])
@pytest.mark.parametrize("short", [False, True])
def test_a_table_without_block_53_gets_one(bdb, version, short):
    out = patched(dsi_vbt(version=bdb, short=short), "dsi: {init: [], display_on: [dcs: [0x29]]}")[1]
    assert out == with_timing(dsi_vbt(block_53(version, {2: {DISPLAY_ON: [packet(0x05, "29")]}}), version=bdb))


def test_a_slot_without_an_entry_gets_one():
    out = patched(dsi_vbt(block_53(3, {0: OLD})), "dsi: {display_on: [dcs: [0x29]]}")[1]
    assert out == with_timing(dsi_vbt(block_53(3, {0: OLD, 2: {DISPLAY_ON: [packet(0x05, "29")]}})))


@pytest.mark.parametrize("around", [rom, lambda table: bytes(16) + table], ids=["rom", "container"])
def test_a_table_among_other_data_keeps_its_size(around):
    assert "no-room" in patched(around(table_of(OLD)), NEW_TEXT, status=1)[0].codes
    image = with_timing(around(table_of(NEW)))
    shorter = patched(image, "dsi: {init: [dcs: [0x11]]}")[1]
    assert len(shorter) == len(image) and imported(shorter)[1]["dsi"]["init"] == [{"dcs": [0x11]}]
    assert patched(shorter, NEW_TEXT)[1] == image


A, B, C = packet(0x05, "11"), packet(0x05, "29"), packet(0x05, "13")


@pytest.mark.parametrize("number, old, text, new, severity", [
    (INIT, [*PULSE, A, delay(9)], "init: [dcs: [0x29], dcs: [0x13]]", [*PULSE, B, C], "note"),
    (INIT, PULSE, "init: [dcs: [0x11]]", [*PULSE, A], "note"),
    (INIT, [*PULSE, A], "init: []", PULSE, "note"),
    (INIT, [gpio(1), A], "init: [delay: 5 ms, dcs: [0x11]]", [gpio(1), delay(0), delay(5), A], "note"),
    (INIT, [A, I2C, delay(3), B], "init: [dcs: [0x13], dcs: [0x29]]", [C, I2C, delay(3), B], "note"),
    (INIT, [A, I2C, delay(3), B], "init: [dcs: [0x13]]", [I2C, delay(3), C], "warning"),
    (INIT, [packet(0x06, "0a"), A], "init: [dcs: [0x13]]", [packet(0x06, "0a"), C], "note"),
    (DISPLAY_OFF, [A, delay(9), gpio(0)], "display_off: [dcs: [0x13], dcs: [0x29]]", [C, B, gpio(0)], "note"),
    (DISPLAY_OFF, [gpio(0)], "display_off: [dcs: [0x13], delay: 7 ms]", [C, delay(7), gpio(0)], "note"),
], ids=range(9))
def test_what_belongs_to_the_board_stays(number, old, text, new, severity):
    assert "dsi-board-elements" in imported(table_of({number: old}))[0].codes
    result, out = patched(table_of({number: old}), f"dsi: {{{text}}}", "--format", "json")
    assert next(each["severity"] for each in result.json["findings"] if each["code"] == "dsi-board-elements") == severity
    assert patch(out)[1] == out == with_timing(table_of({number: new}))


def test_a_list_that_does_the_same_keeps_its_bytes():
    image = with_timing(table_of({DISPLAY_ON: [packet(0x05, "11 00"), packet(0x39, "29 00")]}))
    assert imported(image)[1]["dsi"]["display_on"] == [{"dcs": [0x11]}, {"dcs": [0x29, 0], "long": True}]
    assert patched(image, "dsi: {init: [], display_on: [dcs: [0x11], dcs: [0x29, 0]]}")[1] == image


def test_old_commands_that_stay_are_named():
    assert "commands stay in dsi.display_on [dsi-commands]" in patched(table_of(OLD), "dsi: {init: []}")[0].err
    assert "dsi-commands" in patched(table_of(OLD), "")[0].codes
    assert "dsi-commands" not in patched(table_of(OLD), "dsi: {init: [], display_on: []}")[0].codes


def test_a_comparison_names_the_first_command_that_differs():
    patched(table_of(NEW), NEW_TEXT.replace("0x77", "0x55"))
    assert "DSI init, command 7 is dcs 3a 77, but the datasheet has dcs 3a 55" in dtdgen(
        "inspect", "in.rom", "--panel", "panel.yaml", status=1).err


@pytest.mark.parametrize("version, length, status", [(3, 251, 0), (3, 252, 1), (2, 252, 0)])
def test_a_packet_must_fit_its_element(version, length, status):
    result = patched(table_of(OLD, version), f"dsi: {{init: [dcs: {[1] * length}]}}", status=status)[0]
    assert ("setting-field-range" in result.codes) == bool(status)


def test_growth_past_the_opregion_is_warned_of():
    assert "vbt-outgrows-opregion" in patched(table_of(OLD), f"dsi: {{init: [{f'dcs: {[1] * 250},' * 16}]}}")[0].codes


def test_a_short_bdb_hides_an_old_block_from_linux():
    assert "Linux drops block 53" in patched(table_of(OLD, 2, short=True), NEW_TEXT)[0].err
    result, out = patch(table_of(OLD, 2, short=True), "--fix-bdb-size")
    assert "dsi-commands" not in result.codes and out == with_timing(table_of(NEW, 2))


@pytest.mark.parametrize("commands", [
    block_53(4, {2: OLD}), block_53(2, {2: {INIT: [(9, b"")]}}), block_53(3, {2: {12: []}}), block_53(3, {2: OLD})[:-1] + b"\x02"],
    ids=["version", "element", "sequence", "end"])
def test_a_block_that_does_not_parse_is_not_written(commands):
    result, settings = imported(dsi_vbt(commands))
    assert "dsi-unreadable" in result.codes and "init" not in settings["dsi"]
    assert "dsi-unreadable" in patched(dsi_vbt(commands), NEW_TEXT, status=1)[0].codes
    assert patched(dsi_vbt(commands), "")[1].endswith(commands)


def test_commands_without_a_place_are_warned_of():
    for image, more in ((board(EDP), []), (table_of(OLD), ["--slot", 6]), ((BUILD / "reference.rom").read_bytes(), [])):
        assert "no place for dsi.init, dsi.display_on, dsi.display_off" in patched(image, NEW_TEXT, *more)[0].err


def link_of(image):
    """Slot 2's command mode, video mode and burst rate."""
    config = block_data(image, 52)[2 * 122:]
    return config[2] >> 5 & 1, config[2] >> 6, struct.unpack_from("<I", config, 11)[0]


@pytest.mark.parametrize("mode, bits", [("sync-pulse", (0, 1)), ("sync-event", (0, 2)), ("burst", (0, 3)), ("command", (1, 2))])
def test_the_mode_lands_in_its_bits(mode, bits):
    out = patched(patched(dsi_vbt(), "dsi: {mode: command}")[1], f"dsi: {{mode: {mode}}}")[1]
    assert link_of(out)[:2] == bits and imported(out)[1]["dsi"]["mode"] == mode


@pytest.mark.parametrize("table, text, clock, rate", [
    (dict(burst=418_000), "", 160, 960_000),
    (dict(burst=0), "", 68, 408_000),
    (dict(burst=500_000), "", 68, 500_000),
    (dict(burst=388_000), "", 65, 388_000),  # a little too low, as it was for the slot's old 65 MHz
    (dict(burst=400_000), "", 68, 408_000),
    (dict(burst=418_000), "dsi: {lanes: 2}", 68, 816_000),
    (dict(burst=0, lanes=2), "colour_depth: 18", 68, 612_000),
    (dict(burst=0, lanes=2, colours=3), "colour_depth: 18", 68, 816_000),  # loosely packed
    (dict(burst=0, dual=2), "", 160, 480_000),
    (dict(burst=0), "", 40, 300_000),
    (dict(burst=0), "dsi: {burst_rate: 1 Gbps}", 68, 1_000_000),
], ids=range(11))
def test_the_burst_rate_is_raised_to_what_the_link_needs(table, text, clock, rate):
    result, out = patched(dsi_vbt(mode=BURST, **table), text, clock=f"{clock} MHz")
    assert link_of(out)[2] == rate
    assert ("dsi-burst-raised" in result.codes) == (rate != table["burst"] and "burst_rate" not in text)


@pytest.mark.parametrize("rate, status", [(418, 0), (381, 0), (380, 1)])
def test_a_stated_burst_rate_is_judged_with_the_slots_lanes_and_depth(rate, status):
    result = patched(dsi_vbt(mode=BURST), f"dsi: {{burst_rate: {rate} Mbps}}", clock="70 MHz", status=status)[0]
    assert result.codes.count("dsi-burst-rate") == 1


@pytest.mark.parametrize("table, clock, code", [
    (dict(), 49.99, "dsi-lane-rate"), (dict(), 50, None), (dict(name="BROXTON"), 52.8, "dsi-lane-rate"),
    (dict(name="BROXTON"), 52.81, None), (dict(), 191, None), (dict(), 192, "link-bandwidth"),
    (dict(name="BROXTON"), 180, None), (dict(name="GEMINILAKE"), 180, "link-bandwidth"),
    (dict(dual=1), 200, None), (dict(dual=1), 68, "dsi-lane-rate"), (dict(mode=BURST, burst=1_200_000), 68, "link-bandwidth"),
], ids=range(11))
def test_the_lane_rate_is_held_against_the_chip(table, clock, code):
    result = patched(dsi_vbt(**table), "", clock=f"{clock} MHz")[0]
    assert [each for each in result.codes if each in ("dsi-lane-rate", "link-bandwidth")] == [code] * bool(code)


def test_a_dual_link_goes_through_import_and_patch():
    result, image = patched(dsi_vbt(mode=BURST, burst=900_000, dual=1), "", clock="280 MHz")
    assert "dsi-dual-link" in result.codes
    assert imported(image)[1]["dsi"]["dual_link"] == "front-back"
    Path("back.yaml").replace("panel.yaml")
    result, out = patch(image)
    assert out == image and "dsi-dual-link" not in result.codes


@pytest.mark.parametrize("version, compressed, warns", [(236, True, True), (236, False, False), (195, True, False)])
def test_compression_is_neither_kept_nor_dropped_in_silence(version, compressed, warns):
    image = dsi_vbt(name="JASPERLAKE", version=version, compressed=compressed)
    assert ("DSC compression" in imported(image)[0].err) == warns
    assert ("dsi-compression" in patched(image, "")[0].codes) == warns


def test_coreboots_dsi_table_is_compressed():
    table = data("vbt/google-dedede-bugzzy.vbt")
    assert "Compression enable: yes" in decoded(table, "--block=2")
    assert "dsi-compression" in patched(table.read_bytes(), "")[0].codes
    result = dtdgen("import", table)
    assert "DSC compression" in result.err and "resolution" not in result.err


def test_a_rotation_that_only_block_40_has():
    image = dsi_vbt(name="JASPERLAKE", version=236, turn_in_40=1)
    assert "setting-split" in imported(image)[0].codes and "setting-split" in patched(image, "")[0].codes
    result, out = patched(image, "rotation: 90")
    assert "setting-split" not in result.codes and block_data(out, 52)[2 * 122 + 3] >> 6 == 1


@pytest.mark.parametrize("text", ["power_sequence: {data_to_backlight: 200 ms}", "power_sequence: {backlight_off_to_data_off: 9 ms}",
                                  "backlight: {minimum: 5 %}", "dsi: {burst_rate: 900 Mbps}",
                                  "dsi: {mode: sync-pulse, burst_rate: 900 Mbps}"])
def test_a_setting_that_nothing_reads(text):
    assert patched(dsi_vbt(), text)[0].codes.count("setting-unread") == 1


def assert_round_trip(path):
    assert "vbt-corrupt-block" not in dtdgen("inspect", path).codes
    dtdgen("import", path, "-o", "panel.yaml")
    assert "init" in computed("panel.yaml")["settings"]["dsi"]
    dtdgen("inspect", path, "--panel", "panel.yaml")
    image = Path(path).read_bytes()
    out = patch(image)[1]
    assert len(out) == len(image) and changed(image, out) <= {26}  # the checksum, which many vendors leave wrong


def test_a_slot_that_has_the_timing_keeps_its_stale_resolution():
    stale = bytearray(with_timing(table_of(OLD)))
    struct.pack_into("<HH", stale, slot_at(stale, 2), 640, 480)
    stale[26] = (stale[26] - sum(stale)) % 256
    Path("stale.vbt").write_bytes(stale)
    Path("panel.yaml").unlink()
    assert_round_trip("stale.vbt")
    assert struct.unpack_from("<HH", patched(bytes(stale), "", clock="69 MHz")[1], slot_at(stale, 2)) == (800, 1280)


def test_coreboots_dsi_table_goes_through_import_and_patch():
    assert_round_trip(data("vbt/google-dedede-bugzzy.vbt"))


@pytest.mark.parametrize("name, part", [("lattepanda-10in.bin", 9), *(("lattepanda-7in.bin", n) for n in (1, 2, 3, 4, 5, 6, 8, 9, 10))])
def test_a_vendors_dsi_table_goes_through_import_and_patch(name, part):
    dtdgen("extract", firmware(name), "-o", "parts")
    assert_round_trip(f"parts/part{part}.vbt")


def test_the_lattepandas_panel_is_swapped_as_its_vendor_did():
    dtdgen("import", firmware("lattepanda-10in.bin"), "--part", 9, "-o", "panel.yaml")
    dtdgen("patch", firmware("lattepanda-7in.bin"), "--part", 9, "--repack", "-o", "swapped.bin")
    dtdgen("extract", "swapped.bin", "-o", "ours")
    dtdgen("extract", firmware("lattepanda-10in.bin"), "-o", "vendors")
    # The vendor also changed the year of the slot's PnP id.
    ours, vendors = (re.sub(r"(checksum|Mfg year):.*", "", decoded(f"{name}/part9.vbt")) for name in ("ours", "vendors"))
    assert ours == vendors and "1200x1920 clock 160000000" in ours and "Type 39, Length 2, Data 11 00" in ours
