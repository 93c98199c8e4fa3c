"""A panel's settings in a VBT. The offsets are those of Linux's intel_vbt_defs.h, and intel_vbt_decode judges the real ones."""
import re
import struct
from pathlib import Path

import pytest

from helpers import BUILD, DATA, computed, data, dtdgen, firmware, panel, patch
from images import DSI, EDP, LVDS, block_data, board, changed, rom, vbt_sum
from test_real_firmware import decoded

WXGA = ("71 MHz", (1280, 48, 32, 80), (800, 3, 6, 14))
BACKLIGHT = "backlight: {pwm_frequency: 1234 Hz, polarity: negative, minimum: 20 %}\n"
DELAYS = ("power_sequence: {power_to_data: 51 ms, data_to_backlight: 202 ms, backlight_off_to_data_off: 203 ms,\n"
          "  data_off_to_power_off: 24 ms, power_off_time: 700 ms}\n")
OWN = {"lvds": "lvds: {mapping: vesa, spread_spectrum: true}\n", "edp": "edp: {lanes: 4, link_rate: 5.4 Gbps}\nrotation: 180\n",
       "dsi": "dsi: {lanes: 2}\nrotation: 270\n"}


def patched(image, more, *arguments, status=0):
    panel(*WXGA, more)
    return patch(image, *arguments, status=status)


def imported(*arguments):
    dtdgen("import", "in.patched.rom", "-o", "back.yaml", *arguments)
    return computed("back.yaml")["settings"]


def registers(image):
    """Slot 2's values for the LVDS port, PP_ON, PP_OFF, PP_DIVISOR and the panel fitter."""
    return struct.unpack_from("<4x" + "4xI" * 5, block_data(image, 42), 2 * 74)


def test_lvds_settings_land_in_their_bits_and_nothing_else_changes():
    image = board(LVDS, "SNB/IVB-MOBILE", 168)
    plain = patched(image, "")[1]
    result, out = patched(image, "colour_depth: 24\n" + OWN["lvds"] + BACKLIGHT + DELAYS)
    assert registers(out) == (0x010003C0, 0x40000000 | 510 << 16 | 2020, 240 << 16 | 2030, 0x00270F08, 0x668)
    assert block_data(out, 40)[8:16] == bytes([4, 0, 0, 0, 0, 0, 4, 0]) and block_data(out, 1)[1] == 2
    assert block_data(out, 43)[13:17] == struct.pack("<BHB", 2 | 4, 1234, 51)
    assert len(changed(plain, out)) == 2 + 4 + 3 + 1 + 2 + 1 + 4 + 1 and vbt_sum(out) == 0
    assert re.search(r"power off time +400 ms +700 ms +\*", patch(image, "-v")[0].out)
    assert dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml").out.endswith("Matches Test\n")
    assert "power off time is 400 ms, but the datasheet has 700 ms" in dtdgen("inspect", "in.rom", "--panel", "panel.yaml", status=1).err
    assert patch(out)[1] == out


@pytest.mark.parametrize("name, version, more, port, fitter, depth_bit, warns", [
    ("SNB/IVB-MOBILE", 168, "colour_depth: 24\nlvds: {mapping: jeida}", 0x000003C0, 0x668, 0, False),
    ("SNB/IVB-MOBILE", 168, "colour_depth: 24", 0x000003C0, 0x668, 4, True),
    ("SNB/IVB-MOBILE", 168, "lvds: {mapping: vesa}", 0x01000300, 0x668, 0, True),
    ("SNB/IVB-MOBILE", 168, "colour_depth: 18\nlvds: {mapping: vesa}", 0x00000300, 0x668, 0, False),
    ("CALISTOGA", 142, "colour_depth: 24\nlvds: {mapping: vesa}", 0x010003C0, 0x660, 4, False),
])
def test_depth_and_mapping_share_their_places(name, version, more, port, fitter, depth_bit, warns):
    result, out = patched(board(LVDS, name, version), more)
    assert (registers(out)[0], registers(out)[4], block_data(out, 40)[14]) == (port, fitter, depth_bit)
    assert ("lvds-format" in result.codes) == warns


def test_a_24_bit_slot_keeps_what_is_not_stated():
    vesa = patched(board(LVDS, "CANTIGA", 155), "colour_depth: 24")[1]
    patched(vesa, "lvds: {mapping: jeida}")
    assert (imported()["colour_depth"], imported()["lvds"]["mapping"]) == (24, "jeida")
    out = patched(patched(vesa, "lvds: {mapping: vesa}")[1], "colour_depth: 18")[1]
    assert (registers(out)[0], block_data(out, 40)[14]) == (0x02000300, 0)  # with Gen4's dither


def test_depth_and_channels_share_a_byte():
    out = patched(board(LVDS, "CANTIGA", 155), "interface: lvds-dual\ncolour_depth: 24", "--set-channels")[1]
    assert registers(out)[0] & 0xFF == 0xFC


@pytest.mark.parametrize("version, rate, wide_rate, wide_minimum, turn", [(195, 2, 0, 0, 0), (250, 2, 27000, 51, 0x20)])
def test_edp_settings_follow_the_version(version, rate, wide_rate, wide_minimum, turn):
    result, out = patched(board(EDP, "TIGERLAKE", version), "colour_depth: 30\n" + OWN["edp"] + BACKLIGHT + DELAYS)
    edp = block_data(out, 27)
    assert struct.unpack_from("<5H", edp, 20) == (510, 2020, 2030, 240, 7000)
    assert (edp[160], edp[168], struct.unpack_from("<H", edp, 752)[0]) == (0x20, 0x30 | rate, wide_rate)
    assert (block_data(out, 1)[2], block_data(out, 40)[26], block_data(out, 43)[201]) == (4, turn, wide_minimum)
    assert "edp.lanes, edp.link_rate are written, but only for link training" in result.err
    assert imported() == computed("panel.yaml")["settings"]


def test_a_minimum_at_16_bits_of_precision():
    image = bytearray(board(EDP, "TIGERLAKE", 250))
    image[image.index(block_data(image, 43)) + 257 + 2] = 16
    assert struct.unpack_from("<H", block_data(patched(bytes(image), BACKLIGHT)[1], 43), 201)[0] == 13107


def test_dsi_settings_leave_the_phy_alone():
    image = board(DSI, "JASPERLAKE", 236)
    result, out = patched(image, "colour_depth: 18\n" + OWN["dsi"] + DELAYS.replace("51 ms", "50.1 ms"))
    dsi = block_data(out, 52)
    assert struct.unpack_from("<IH", dsi, 2 * 122 + 2) == (2 << 10 | 3 << 14, 1 << 2)
    assert struct.unpack_from("<5H", dsi, 752) == (510, 2020, 2030, 240, 7000)  # Linux keeps whole milliseconds
    assert changed(block_data(image, 52), dsi) <= {247, 250, *range(752, 762)}
    assert {"dsi-lanes", "dsi-commands", "setting-rounded"} <= set(result.codes)
    result, out = patched(image, OWN["dsi"], "--slot", 6)
    assert block_data(out, 52) == block_data(image, 52) and "slot 6 cannot drive" in result.err


@pytest.mark.parametrize("text, field, number", [
    ("power_to_data: 12.301 ms", lambda values: values[1] >> 16 & 0x1FFF, 124),
    ("data_to_backlight: 819.1 ms", lambda values: values[1] & 0x1FFF, 8191),
    ("power_off_time: 401 ms", lambda values: values[3] & 31, 6),
    ("power_off_time: 3 s", lambda values: values[3] & 31, 31),
])
def test_a_delay_is_rounded_up(text, field, number):
    assert field(registers(patched(board(LVDS), f"power_sequence: {{{text}}}")[1])) == number


@pytest.mark.parametrize("kind, text, words", [
    (LVDS, "power_sequence: {data_to_backlight: 819.11 ms}", "at most 819.1 ms"),
    (LVDS, "power_sequence: {power_off_time: 3001 ms}", "at most 3000 ms"),
    (LVDS, "power_sequence: {power_off_time: [410 ms, -, 480 ms]}", "500 ms, above its max of 480 ms"),
    (LVDS, "colour_depth: 30", "only 18 or 24"),
    (LVDS, "backlight: {pwm_frequency: 65536 Hz}", "at most 65535 Hz"),
    (EDP, "power_sequence: {power_off_time: 6.6 s}", "at most 6553.5 ms"),
    (EDP, "edp: {link_rate: 3.24 Gbps}", "only 1.62 Gbps, 2.7 Gbps or 5.4 Gbps"),
    (DSI, "colour_depth: 30", "only 18 or 24"),
])
def test_a_value_past_its_field_is_refused(kind, text, words):
    result = patched(board(kind, version=195), text, status=1)[0]
    assert "setting-field-range" in result.codes and words in result.err


@pytest.mark.parametrize("image, text, code, is_written", [
    (board(LVDS), "rotation: 180", "setting-no-place", False),
    (board(LVDS), "edp: {lanes: 2}", "setting-no-place", False),
    (board(EDP, "CHERRYVIEW", 195), "rotation: 90", "setting-no-place", False),
    (board(EDP, "TIGERLAKE", 250), "rotation: 90", "setting-unread", True),
    (board(EDP, "TIGERLAKE", 250), "edp: {lanes: 2}", "setting-limited", True),
    (board(EDP, "HASWELL", 177), "power_sequence: {power_to_data: 900 ms}", "setting-limited", True),
    (board(EDP, "HASWELL", 177), "backlight: {minimum: 30 %}", "setting-limited", True),
    (board(LVDS), "backlight: {polarity: negative}", "setting-unread", True),
], ids=range(8))
def test_a_setting_that_will_not_take_effect_is_warned_of(image, text, code, is_written):
    result, out = patched(image, text)
    assert code in result.codes and (out != patched(image, "")[1]) == is_written


@pytest.mark.parametrize("image, text, byte, words", [
    (board(LVDS, "SNB/IVB-MOBILE", 168), "lvds: {spread_spectrum: true}", 1, "true in block 40, which was taken, but false in block 1"),
    (board(EDP, "TIGERLAKE", 250), "rotation: 180", 2, "180 in block 40, which was taken, but 0 in block 1"),
], ids=["spread", "turn"])
def test_block_1_is_linuxs_and_serves_all_slots(image, text, byte, words):
    assert "setting-shared" in patched(image, text, "--slot", 5)[0].codes
    result, out = patched(image, text)
    assert "setting-shared" not in result.codes + patched(out, text, "--slot", 5)[0].codes
    Path("both.rom").write_bytes(out)
    split = bytearray(out)
    split[out.index(b"\x01\x05\x00") + 3 + byte] = 0
    Path("split.rom").write_bytes(split)
    for command in (["import"], ["inspect", "--panel", "panel.yaml"]):
        assert "setting-split" not in dtdgen(*command, "both.rom").codes
        assert words in dtdgen(*command, "split.rom").err
    assert patch(bytes(split))[1] == out


def test_a_turn_of_the_first_panel_reaches_the_second():
    result = patched(board(EDP, "TIGERLAKE", 250, second=EDP), "rotation: 180")[0]
    assert "becomes 180 for the panel of slot 3" in result.err


def test_a_value_that_crashes_a_rom_is_refused_only_in_one():
    slow = "power_sequence: {data_to_backlight: 200 ms}"
    assert "setting-crashes-rom" in patched(rom(board(EDP, "HASWELL", 177)), slow, status=1)[0].codes
    assert "setting-crashes-rom" not in patched(board(EDP, "HASWELL", 177), slow)[0].codes


@pytest.mark.parametrize("name, text, safe, fatal, block, at, number", [
    ("haswell.rom", "power_sequence: {data_to_backlight: %s ms}", 127.9, 128, 27, 22, 1280),
    ("baytrail.rom", "power_sequence: {power_to_data: %s ms}", 255.9, 256, 27, 20, 2560),
    ("945gm-t60.rom", "backlight: {pwm_frequency: %s Hz}", 96, 95, 43, 14, 95),
    ("haswell.rom", "backlight: {pwm_frequency: %s Hz}", 17, 16, 43, 14, 16),
])
def test_the_limits_are_the_real_roms(name, text, safe, fatal, block, at, number):
    image = firmware(name).read_bytes()
    assert "setting-crashes-rom" in patched(image, text % fatal, status=1)[0].codes
    out = bytearray(patched(image, text % safe)[1])
    dtdgen("simulate", "in.patched.rom")
    struct.pack_into("<H", out, out.index(block_data(out, block)) + at, number)
    Path("past.rom").write_bytes(out)
    assert "divide error" in dtdgen("simulate", "past.rom", status=1).err


@pytest.mark.parametrize("name, port, power", [
    ("945gm-t60.rom", 0x61180, 0x61208), ("gm965-x61.rom", 0x61180, 0x61208), ("ivb-x230.rom", 0xE1180, 0xC7208)])
@pytest.mark.parametrize("mapping, bit_24", [("vesa", 1), ("jeida", 0)])
def test_a_real_rom_programs_what_was_asked(name, port, power, mapping, bit_24):
    patched(firmware(name).read_bytes(), f"colour_depth: 24\nlvds: {{mapping: {mapping}}}\n" + DELAYS)
    trace = dtdgen("simulate", "in.patched.rom", "--trace").out
    last = {int(at, 16): int(value, 16) for at, value in re.findall(r"^ +(0x\w+) = (0x\w+)", trace, re.M)}
    assert (last[port] >> 6 & 3, last[port] >> 24 & 1) == (3, bit_24)
    assert (last[power] & 0x1FFFFFFF, last[power + 4], last[power + 8] & 31) == (510 << 16 | 2020, 240 << 16 | 2030, 8)


def test_an_iegd_table_has_no_place_for_settings():
    image = (BUILD / "reference.rom").read_bytes()
    result, out = patched(image, "colour_depth: 24\n" + BACKLIGHT)
    assert result.codes.count("setting-no-place") == 1 and out == patched(image, "")[1]


def test_import_then_patch_moves_a_panel_across_versions():
    patched(board(EDP, "HASWELL", 189), "colour_depth: 24\n" + OWN["edp"] + BACKLIGHT.replace("20 %", "5 %") + DELAYS)
    first = imported()
    Path("back.yaml").replace("panel.yaml")
    patch(board(EDP, "TIGERLAKE", 250))
    assert imported() == first and first["backlight"]["minimum_percent"] == 5.09  # 13 of 255


def test_stale_lanes_are_not_imported():
    panel("148.5 MHz", (1920, 88, 44, 148), (1080, 4, 5, 36))
    patch(board(EDP, "HASWELL", 189))
    assert "link-dropped" in dtdgen("import", "in.patched.rom").codes and "edp" not in imported()


IGT_LINES = {
    "lvds": [r"PP_ON_DELAYS: 0x[048c]1fe07e4", r"PP_OFF_DELAYS: 0x00f007ee", r"PP_DIVISOR: 0x.{6}08", r"LVDS: 0x.[13].{4}[c-f].",
             r"LVDS SSC Enable: yes"],
    "edp": [r"T3 510 T7 2020 T9 2030 T10 240 T12 7000", r"Panel color depth: 24 bpp", r"rate: 5.4Gbps", r"lanes: X4"],
    "dsi": [r"Panel Rotation: 270 degrees", r"Color Format: RGB888", r"Lane Count: 2", r"Panel power ON delay: 510",
            r"Backlight enable delay: 2020", r"Panel power OFF delay: 2030", r"\tPanel power OFF delay: 240", r"cycle delay: 7000"]}


@pytest.mark.parametrize("name", sorted(path.name for path in DATA.glob("vbt/*")) or ["*"])
def test_settings_go_through_a_real_vbt(name):
    path = data(f"vbt/{name}")
    table = dtdgen("inspect", path, "--format", "json").json["vbts"][0]
    if not table["slots"]:
        assert "BDB block 42 " not in decoded(path)
        return
    link = next(link for link in OWN if link in table["settings"])
    slot = str(table["active_slot"] or 0)
    version = table["bdb_version"]
    more = "colour_depth: 24\n" + (OWN[link] if version >= 181 else OWN[link].replace("rotation: 180\n", "")) + BACKLIGHT + DELAYS
    result, _ = patched(path.read_bytes(), more, "--slot", slot)
    assert "setting-no-place" not in result.codes
    expected = IGT_LINES[link] + ["Active low: 1", "PWM freq: 1234", "Minimum brightness: 51\n"]
    if link == "lvds" and version >= 134 and version != 144:  # where block 40 has these bits
        expected += [r"\tSSC: yes", r"Panel color depth: 24 \("]
    if link == "edp":
        expected += ["180 degree rotation: yes"] * (version >= 181) + ["training data rate: 5.4 Gbps"] * (version >= 224)
        expected += ["Panel rotation: 180 degrees"] * (version >= 228)
    text = decoded("in.patched.rom", "--panel-type", slot)
    assert [line for line in expected if not re.search(line, text)] == []
    settings = imported("--slot", slot)
    if link == "dsi":  # whose mode and commands stay
        settings["dsi"] = {"lanes": settings["dsi"]["lanes"]}
    assert settings == computed("panel.yaml")["settings"]


@pytest.mark.parametrize("delay", ["power_off_time: 3100 ms", "data_off_to_power_off: 819.2 ms"])
def test_a_rom_gets_no_delay_past_the_power_sequencer(delay):
    more = f"power_sequence: {{{delay}}}"
    assert "setting-limited" in patched(board(EDP), more)[0].codes
    assert "setting-field-range" in patched(rom(board(EDP)), more, status=1)[0].codes


def test_a_rom_gets_its_time_off_in_whole_steps():
    for image, stored in ((board(EDP), 6500), (rom(board(EDP)), 7000)):
        out = patched(image, "power_sequence: {power_off_time: 650 ms}")[1]
        assert struct.unpack_from("<H", block_data(out[out.index(b"$VBT"):], 27), 2 * 10 + 8)[0] == stored


def test_the_link_is_held_against_the_depth_that_the_slot_keeps():
    deep = patched(board(EDP), "colour_depth: 24")[1]
    panel("110 MHz", *WXGA[1:], "edp: {lanes: 1, link_rate: 2.7 Gbps}")
    patch(board(EDP))
    assert "link-bandwidth" in patch(deep, status=1)[0].codes


def test_the_vesa_mapping_on_18_bits_fails_in_the_emulator():
    assert "false colours [sim-setting-mismatch]" in patched(firmware("ivb-x230.rom").read_bytes(), "lvds: {mapping: vesa}", "--verify", status=1)[0].err


@pytest.mark.parametrize("interface", ["", "interface: lvds"])
def test_the_size_shows_half_a_line_whatever_the_channels(interface):
    half = panel("72 MHz", (960, 30, 20, 80), (1080, 4, 5, 11), f"size_mm: {{width: 476, height: 268}}\n{interface}")
    assert dtdgen("compute", half).codes == ["half-width"]


def with_bits(image, number, at, bits):
    """The image with those bits set in a byte of a block."""
    data = block_data(image, number)
    start = image.index(struct.pack("<BH", number, len(data)) + data) + 3
    return image[:start + at] + bytes([data[at] | bits]) + image[start + at + 1:]


def test_spread_spectrum_takes_the_slots_frequency_into_block_1():
    on, off = "lvds: {spread_spectrum: true}", "lvds: {spread_spectrum: false}"
    alternative = with_bits(board(LVDS, "CRESTLINE", 142), 40, 10, 1 << 2)
    assert block_data(patched(alternative, on)[1], 1)[1] == 2 | 4
    assert block_data(patched(alternative, off)[1], 1)[1] == 0
    split = with_bits(with_bits(board(LVDS, "CRESTLINE", 142), 40, 8, 1 << 2), 1, 1, 2 | 4)
    assert block_data(patched(split, on)[1], 1)[1] == 2
    assert "one frequency in block 40" in dtdgen("import", "in.rom").err
    assert "setting-shared" in patched(split, on, "--slot", 5)[0].codes


def test_the_x61_keeps_its_100_mhz_reference():
    dtdgen("import", data("vbt/lenovo-x61.vbt"), "-o", "panel.yaml")
    patch(data("vbt/lenovo-x61.vbt").read_bytes())
    assert re.search(r"LVDS SSC Enable: yes\s+LVDS SSC frequency: 100 MHz", decoded("in.patched.rom", "--devid", "0x2a02"))


@pytest.mark.parametrize("name, reader", [("CANTIGA", "which Linux reads"), ("IRONLAKE", "Linux reads neither"),
                                          ("SNB/IVB-MOBILE", "Linux reads neither")])
def test_who_reads_block_1s_spread_spectrum(name, reader):
    Path("in.vbt").write_bytes(with_bits(board(LVDS, name, 155), 40, 8, 1 << 2))
    assert reader in dtdgen("import", "in.vbt").err


@pytest.mark.parametrize("before", [b"", bytes(16)], ids=["first", "later"])
def test_only_a_video_bios_rounds_the_time_off(before):
    out = patched(before + board(EDP, "SKYLAKE", 209), "power_sequence: {power_off_time: 510 ms}")[1]
    assert struct.unpack_from("<H", block_data(out, 27), 2 * 10 + 8)[0] == 5100


@pytest.mark.parametrize("version, code, limit", [
    (215, 3, None), (216, 0, None), (216, 1, None), (216, 2, "2.7 Gbps"), (229, 3, "1.62 Gbps"),
    (230, 0, None), (230, 1, "1.62 Gbps"), (230, 2, "2.7 Gbps"), (230, 3, None), (230, 7, None)])
def test_block_2_limits_the_link_rate(version, code, limit):
    result = patched(with_bits(board(EDP, "TIGERLAKE", version), 2, 5 + 38, code), "edp: {link_rate: 5.4 Gbps}")[0]
    assert re.findall(r"block 2 limits this board's link to (.*) \[setting-limited\]", result.err) == [limit] * bool(limit)


def test_the_timing_is_held_against_the_boards_link():
    slow = with_bits(board(EDP, "TIGERLAKE", 230), 2, 5 + 38, 1)  # 4 lanes at 1.62 Gbps carry 288 MHz at 18 bits
    for clock, is_warned in ((288, False), (289, True)):
        panel(f"{clock} MHz", (2560, 48, 32, 80), (1600, 3, 6, 37))
        assert ("link-bandwidth" in patch(slow)[0].codes) == is_warned


@pytest.mark.parametrize("second, is_shared", [(EDP, True), (0, False)])
def test_a_turn_reaches_a_panel_whose_slot_goes_by_its_edid(second, is_shared):
    image = with_bits(with_bits(board(EDP, "TIGERLAKE", 250, second=second), 40, 0, 255), 40, 1, 255)
    assert ("setting-shared" in patched(image, "rotation: 180", "--slot", 2)[0].codes) == is_shared
