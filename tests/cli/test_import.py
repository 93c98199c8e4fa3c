"""Files as other tools and people write them. The round trip of every format is in tests/unit/formats."""
import subprocess
from pathlib import Path

import pytest
from edid_decode import edid_decode, written_timing
from helpers import BUILD, EXAMPLE, RANGES, computed, data, dtdgen, firmware, panel, tool

# VESA DMT 0x10, but for one polarity.
XGA = (65000, (1024, 24, 136, 160, "positive"), (768, 3, 6, 29, "negative"))
NOTE = (23760, (480, 101, 8, 11, "negative"), (640, 18, 2, 0, "negative"))
DTD = bytes.fromhex("64190040410026301888360030e41000001a")
MODE = "1024 1048 1184 1344 768 771 777 806"
NODE = """clock-frequency = <65000000>; hactive = <1024>; vactive = <0x300>;
    hfront-porch = <24>; hsync-len = <136>; hback-porch = <(100 + 60)>; // hback-porch = <1>;
    vfront-porch = <3>; vsync-len = <6>; vback-porch = <29>; hsync-active = <1>; vsync-active = <0>;"""
FB_MODE = 'mode "XGA"\n geometry 1024 768 1024 1536 16\n timings 15385 160 24 29 3 136 6\n hsync high\n{}endmode\n'
RECORD = "{1024, 768, 60, 65000, 1343, 1023, 1343, 1047, 1183, 805, 767, 805, 770, 776, 0, %s, 0, 0, NULL, 0, 0}"
XORG = "".join(f'Option "ALL/1/Port/4/Dtd/1/{key}" "{value}"\n' for key, value in dict(
    PixelClock=65000, HorzActive=1024, HorzSync=24, HorzSyncPulse=136, HorzBlank=320, VertActive=768, VertSync=3,
    VertSyncPulse=6, VertBlank=38, Flags="0x4020000").items())
XRANDR_MODE = """  1024x768 (0x45) 65.000MHz +HSync -VSync *current +preferred
        h: width  1024 start 1048 end 1184 total 1344 skew    0 clock  48.36KHz
        v: height  768 start  771 end  777 total  806           clock  60.00Hz
"""


def summed(block):
    return block.ljust(127, b"\0") + bytes([-sum(block) % 256])


def edid(dtd=DTD, extension=b""):
    head = bytes.fromhex("00ffffffffffff00 06af 3412 00000000 0c15 0104 80 1e17 78 02").ljust(54, b"\0")
    base = (head + dtd + b"\0\0\0\xfc\0B150XG02\n    ").ljust(126, b"\0") + bytes([bool(extension)])
    return summed(base) + (summed(extension) if extension else b"")


def rows(content, pattern, separator=""):
    return "".join(pattern.format(content[at:at + 16].hex(*separator), at=at) for at in range(0, len(content), 16))


def run_import(content, *arguments, status=0):
    return dtdgen("import", "-", *arguments, stdin=content if isinstance(content, bytes) else content.encode(), status=status)


def timing(content, *arguments):
    return written_timing(run_import(content, *arguments).out)


def test_edid_gives_a_tidy_file_that_names_its_origin():
    Path("lvds.bin").write_bytes(edid())
    result = dtdgen("import", "lvds.bin", "-o", "panel.yaml")
    assert result.err == ""
    text = Path("panel.yaml").read_text()
    assert text.startswith("schema: 1\nname: B150XG02\nsource: Imported from lvds.bin (DTD 1 of the EDID)\n"
                           "size_mm: {width: 304, height: 228}\n")
    assert text.endswith("edid:\n  manufacturer_id: AUO\n  product_code: 0x1234\n  week: 12\n  year: 2011\n")
    assert computed("panel.yaml")["native"]["dtd"] == DTD.hex()


@pytest.mark.parametrize("text", [
    edid().hex(),
    edid().hex(" ").upper(),
    rows(edid(), "{}\r\n", ":"),
    "static const u8 edid[128] = {\n" + rows(edid(), "\t0x{}, /* {at} */\n", ",").replace(",", ", 0x").replace("0x /*", "/*") + "};\n",
    "Screen 0: minimum 8 x 8\nLVDS1 connected primary\n\tEDID: \n" + rows(edid(), "\t\t{}\n") + "\tBACKLIGHT: 10\n" + XRANDR_MODE,
    "[ 9.1] (II) intel(0): EDID (in hex):\n" + rows(edid(), "[ 9.1] (II) intel(0): \t{}\n"),
    "     0  1  2  3    0123456789abcdef\n" + rows(edid() + b"\xff" * 128, "{at:02x}: {}    ab ..?\n", " "),
    rows(edid(), "{at:08x}: {}  ab cd..\n", (" ", 2)),
    '[HKEY_LOCAL_MACHINE\\Device Parameters]\n"EDID"=hex:' + rows(edid(), "{},\\\n  ", ","),
], ids=["plain", "spaced", "colons", "c", "xrandr", "xorg-log", "i2cdump", "xxd", "registry"])
def test_edid_as_text(text):
    result = run_import(text)
    assert (written_timing(result.out), result.err) == (XGA, "")


@pytest.mark.parametrize("command", ["od -An -v -tx1", "od -Ax -tx1z", "od -tx1", "od -x", "hexdump", "hexdump -C", "xxd",
                                     "xxd -i", "edid-decode", "edid-decode -s", "edid-decode -X"])
def test_edid_as_tools_dump_it(command):
    name, *options = command.split()
    dump = subprocess.run([tool(name), *options], input=edid(), capture_output=True).stdout
    assert timing(dump) == XGA


def test_displayid_2_is_taken_where_the_base_block_has_no_timing():
    words = [1023, 319, 23 | 0x8000, 135, 767, 37, 2, 5]
    type7 = b"\x22\x00\x14" + (65003 - 1).to_bytes(3, "little") + b"\x82" + b"".join(w.to_bytes(2, "little") for w in words)
    section = bytes([0x20, len(type7), 2, 0]) + type7
    content = edid(b"\0\0\0\x10".ljust(18, b"\0"), b"\x70" + section + bytes([-sum(section) % 256]))
    assert "65.003" in edid_decode(stdin=content)
    assert timing(content) == (65003, *XGA[1:])


@pytest.mark.parametrize("content", [
    DTD, DTD.hex(), "{ " + ", ".join(map(hex, DTD)) + " }",
    f'Section "Monitor"\n  # Modeline "old" 1 2 3 4 5 6 7 8 9\n  ModeLine "1024x768" 65.00 {MODE} +HSync -VSync\nEndSection\n',
    f'xrandr --newmode "1024x768_60.00" 65 {MODE} +hsync -vsync',
    f"Modeline\u00a0“XGA” 65 {MODE} +hsync –vsync",
    f"65 {MODE} +hsync -vsync",
    f'[ 9.1] (II) intel(0): Modeline "1024x768"x60.0   65.00  {MODE} +hsync -vsync (48.4 kHz eP)\n'
    '[ 9.1] (II) intel(0): Modeline "800x600"x60.3   40.00  800 840 968 1056  600 601 605 628 +hsync +vsync (37.9 kHz d)\n',
    "LVDS1 connected\n" + XRANDR_MODE + XRANDR_MODE.replace("65.000", "54.000").replace(" *current +preferred", ""),
    NODE, f'#include "soc.dtsi"\n&lcd {{ #size-cells = <0>; panel-timing {{ {NODE} }}; }};',
    XORG, XORG.lower() + '#Option "ALL/1/Port/4/Dtd/1/HorzActive" "1366"\n',
    RECORD % "0x4020000",
    "static igd_display_info_t list[] = {\n" + RECORD % "IGD_HSYNC_HIGH | IGD_MODE_DTD_FP_NATIVE" + ",\n{0xffff}};",
    "struct fb_videomode m = { .xres = 1024, .yres = 768, .pixclock = KHZ2PICOS(65000), .left_margin = 160,\n"
    " .right_margin = 24, .upper_margin = 29, .lower_margin = 3, .hsync_len = 136, .vsync_len = 6, .sync = 1 };",
    f'Modeline "XGA" 65 {MODE} +hsync -vsync\r\n'.encode("utf-16"),
], ids=lambda content: None if len(content) < 20 else str(len(content)))
def test_other_forms(content):
    assert timing(content) == XGA


def test_fb_modes_states_the_clock_that_its_period_gives():
    result = run_import(FB_MODE.format(""))
    assert written_timing(result.out) == (64998, *XGA[1:]) and result.codes == ["clock-rounded"]


def test_the_system_fb_modes_needs_a_slot():
    path = Path("/etc/fb.modes") if tool("fbset") else None
    result = dtdgen("import", path, status=1)
    assert result.codes[-1] == "several-timings" and "--slot 0 is fb.modes mode '640x480-60': 640x480, 59.940 Hz" in result.err
    # VESA DMT 0x04.
    assert timing(path.read_text(), "--slot", 0) == (25175, (640, 16, 96, 48, "negative"), (480, 10, 2, 33, "negative"))
    assert dtdgen("import", path, "--slot", 999, status=1).codes[-1] == "no-such-timing"


SLOW = NODE.replace("65000000", "54000000")


@pytest.mark.parametrize("base, later", [
    (f"t: panel-timing {{ {SLOW} }};", "&t { clock-frequency = <65000000>; };"),
    (f"panel-timing {{ {SLOW} interlaced; }};", "&p { panel-timing { clock-frequency = <65000000>; /delete-property/ interlaced; }; };"),
    (f"panel-timing {{ {SLOW} }};", "/ { panel { panel-timing { clock-frequency = <65000000>; }; }; };"),
    (f"d: display-timings {{ native-mode = <&a>; a: t0 {{ {SLOW} }}; b: t1 {{ {NODE} }}; }};", "&d { native-mode = <&b>; };"),
    (f"display-timings {{ a: t0 {{ {SLOW} }}; t1 {{ {NODE} }}; }};", "/delete-node/ &a;"),
    (f"panel-timing {{ {SLOW} interlaced; }};", f"&p {{ /delete-node/ panel-timing; }}; / {{ other {{ panel-timing {{ {NODE} }}; }}; }};"),
    (f"display-timings {{ t0 {{ {SLOW} }}; }};", f'&p {{ status = "disabled"; }}; / {{ other {{ panel-timing {{ {NODE} }}; }}; }};'),
    (f"panel-timing {{ {SLOW} }};", "&{/panel/panel-timing} { clock-frequency = <65000000>; };"),
    (f"display-timings {{ t0 {{ {SLOW} }}; t1 {{ {NODE} }}; }};", "/delete-node/ &{/panel/display-timings/t0};"),
], ids=["label", "child", "root", "native-mode", "deleted label", "deleted child", "disabled", "path", "deleted path"])
def test_later_blocks_change_a_devicetree_as_for_dtc(base, later):
    source = f"/dts-v1/; / {{ p: panel {{ {base} }}; }}; {later}"
    merged = subprocess.check_output([tool("dtc"), "-q", "-O", "dts"], input=source.encode())
    assert timing(source) == timing(merged) == XGA


@pytest.mark.parametrize("source, code", [
    (f"panel-timing {{ {NODE}\n#if 0\nclock-frequency = <54000000>;\n#endif\n}};", "ambiguous-value"),
    (f"/ {{ t: panel-timing {{ {NODE} }}; }};\n#ifdef SLOW\n&t {{ clock-frequency = <54000000>; }};\n#endif", "ambiguous-value"),
    (f"display-timings {{\n#if 0\nt0 {{ {SLOW} }};\n#else\nt0 {{ {NODE} }};\n#endif\n}};", "several-timings"),
    (f"/ {{ a {{ display-timings {{ t0 {{ {SLOW} }}; }}; }}; b {{ panel-timing {{ {NODE} }}; }}; }};", "several-timings"),
    (f"/ {{ display-timings {{ a: t0 {{ {SLOW} }}; t1 {{ {NODE} }}; }}; }};\n#if 0\n/delete-node/ &a;\n#endif", "ambiguous-value"),
    (f"#if A\n/ {{ panel-timing {{ {SLOW} }}; }};\n#else\n/ {{ panel-timing {{ {NODE} }}; }};\n#endif", "several-timings"),
    (f"/dts-v1/; / {{ panel-timing {{ {SLOW} }}; }}; /dts-v1/; / {{ panel-timing {{ {NODE} }}; }};", "several-timings"),
    (f"&lcd {{ panel-timing {{ {SLOW} }}; }}; &lcd {{ panel-timing {{ {NODE} }}; }};", "several-timings"),
], ids=["property", "override", "node", "two panels", "deletion", "two roots", "two files", "two examples"])
def test_a_devicetree_that_leaves_the_timing_open(source, code):
    assert run_import(source, status=1).codes[-1] == code


@pytest.mark.parametrize("source", [
    f"#ifndef GUARD\n/ {{ display-timings {{ t0 {{ {NODE} }}; t1 {{ {SLOW} }}; }}; }};\n#endif\n",
    f"/ {{ t: panel-timing {{ {SLOW} }}; }};\n#ifdef WIFI\n&mmc {{ }};\n#endif\n&t {{ clock-frequency = <65000000>; }};",
    f"display-timings {{ native-mode = <&b>;\n#if 0\nt0 {{ {SLOW} }};\n#endif\nb: t1 {{ {NODE} }}; }};",
    f"panel-timing {{ /*\n#if 0\n*/ {NODE} }};",
    f"#include <soc.dtsi>\n&lcd {{ panel-timing {{ {SLOW} }}; }}; &lcd {{ panel-timing {{ clock-frequency = <65000000>; }}; }};",
], ids=["guard", "elsewhere", "sibling", "comment", "label of an include"])
def test_a_devicetree_that_does_not(source):
    assert timing(source) == XGA


def test_display_timings_gives_its_native_mode():
    source = f"""/dts-v1/; / {{ panel {{ compatible = "auo,b150xg02"; width-mm = <304>; height-mm = <228>; display-timings {{
        native-mode = <&fast>; slow: timing0 {{ {NODE.replace("65000000", "54000000")} }}; fast: timing1 {{ {NODE} }}; }}; }}; }};"""
    tree = subprocess.check_output([tool("dtc"), "-O", "dtb"], input=source.encode())
    for text in (source, subprocess.check_output(["dtc", "-I", "dtb", "-O", "dts"], input=tree)):
        result = run_import(text)
        assert written_timing(result.out) == XGA and "slot 1 was taken: devicetree node 'timing1', the native one" in result.err
        assert "name: auo,b150xg02" in result.out and "size_mm: {width: 304, height: 228}" in result.out
    assert "dtc -I dtb -O dts" in run_import(tree, status=1).err
    assert timing(source, "--slot", 0)[0] == 54000
    assert run_import(source.replace("<&fast>", "<&other>"), status=1).codes[-1] == "several-timings"


def test_xrandr_with_two_displays_gives_the_built_in_one():
    text = "".join(f"{name} connected\n\tEDID:\n" + rows(edid(dtd), "\t\t{}\n")
                   for name, dtd in (("HDMI-1", b"\x18\x15" + DTD[2:]), ("LVDS-1", DTD)))
    result = run_import(text)
    assert "slot 1 was taken: DTD 1 of LVDS-1's EDID, the built-in output's preferred one" in result.err
    assert written_timing(result.out) == XGA and timing(text, "--slot", 0)[0] == 54000


def test_ranges_come_back_from_dts():
    text = run_import(dtdgen("export", RANGES, "--to", "dts").out).out
    assert "pixel_clock: {min: 24 MHz, typ: 27 MHz, max: 31 MHz}" in text and "sync: {min: 1, typ: 4, max: 10}" in text


def test_a_native_and_a_hint_record_give_centre_pan():
    source = """igd_display_info_t native = {480, 640, 0, 23760, 599, 479, 599, 580, 588, 659, 639, 659, 657, 659, 0, 0x20000};
                igd_display_info_t hint = {640, 480, 0, 52000, 599, 479, 599, 580, 588, 659, 639, 659, 577, 579, 0, 0x20000};"""
    native, hint = source.splitlines()
    for text in (source, hint + native):
        result = run_import(text)
        assert written_timing(result.out) == NOTE and result.out.endswith("centre_pan:\n  mode: 0x101\n  pixel_clock: 52 MHz\n")
    assert "vsync_start is 578, but centring mode 0x101 (640x480) gives 577" in run_import(source.replace("577", "578")).err
    assert "a centre-pan hint is read only beside its native record" in run_import(hint, status=1).err


@pytest.mark.parametrize("content, code, words", [
    (edid(DTD[:17] + b"\x9a"), "cannot-express", "DTD 1 of the EDID has interlace, which a panel file cannot express"),
    (DTD[:15] + b"\x08\x01\x1a", "cannot-express", "has borders of 8 pixels and 1 line"),
    (f"Modeline x 65 {MODE} Interlace", "cannot-express", "<stdin>:1:51: error: modeline 'x' has interlace"),
    (f"Modeline x 65 {MODE} doublescan", "cannot-express", "has double scan"),
    (f"Modeline x 65 {MODE} hskew 4", "cannot-express", "has hskew 4"),
    (FB_MODE.format(" laced true\n"), "cannot-express", "has interlace"),
    ("{\n#if 1\n.clock = 75000,\n#else\n.clock = 65000,\n#endif\n.hdisplay = 1024}", "ambiguous-value", ":2:1: error: the values depend on this #if"),
    (NODE + "interlaced;", "cannot-express", "has interlace"),
    (XORG.replace("0x4020000", "0x80020000"), "cannot-express", "has interlace"),
    (RECORD.replace("1023", "1031") % 0, "cannot-express", "has borders"),
    (f"Modeline x 65 {MODE.replace('1184', '1048')}", "cannot-hold", "has 0 as its horizontal sync; a panel file holds 1 to 65535"),
    (f"Modeline x 65 {MODE.replace('806', '770')}", "cannot-hold", "has -7 as its vertical back porch"),
    (f"Modeline x 0 {MODE}", "cannot-hold", "has 0 MHz as its pixel clock"),
    (NODE.replace("<24>", "<30 24 40>"), "out-of-range", "horizontal front porch is 24, below its min of 30"),
    (NODE.replace("<24>", "<8 24>"), "bad-value", "hfront-porch has 2 numbers"),
    (NODE.replace("<24>", "<HFP>"), "bad-value", "hfront-porch holds 'HFP', which is not a number"),
    (NODE.replace("vsync-len = <6>;", ""), "missing-figure", "has no vsync-len"),
    (f"Modeline x 65,5 {MODE}", "bad-value", "the clock is '65,5'"),
    (f"Modeline x 65 {MODE} +hsnyc", "bad-value", "'+hsnyc', which is no flag"),
    ("Modeline x 65 1024 1048", "missing-figure", "has 3 numbers; it needs 9"),
    (XORG + XORG.replace("1024", "1366"), "duplicate-key", "HorzActive is 1366 here, but 1024 on line 2"),
    ("<cedSnapshot>\n<Selections>", "bad-xml", "<stdin>:2:"),
    (edid()[:100], "edid-truncated", "ends after 100 bytes"),
    (rows(edid(), "{}\n").replace("6419", "64l9"), "edid-truncated", "ends here after 48 bytes"),
    (edid(bytes(18)), "edid-no-timing", "no detailed timing"),
    (DTD[:17].hex(), "unknown-format", "shows 17 bytes in hex; a DTD has 18"),
    (EXAMPLE.read_text(), "unknown-format", "a panel file already"),
    (b"\x89PNG\r\n\x1a\n\0\0", "unknown-format", "is no EDID, DTD, ROM or VBT"),
    ("", "unknown-format", "empty"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "")
def test_refusals(content, code, words):
    result = run_import(content, "-o", "out.yaml", status=1)
    assert result.codes[-1] == code and words in result.err and not Path("out.yaml").exists()


@pytest.mark.parametrize("content, code", [
    (edid()[:127] + b"\0", "edid-checksum"),
    (edid(extension=b"\x02\x03")[:128], "edid-incomplete"),
    (DTD[:17] + b"\x12", "setting-dropped"),
    (DTD[:12] + bytes([90, 160, 0]) + DTD[15:], "size-orientation"),
    (NODE + "de-active = <1>;", "setting-dropped"),
    (f"Modeline x 65 {MODE} +hsync", "polarity-assumed"),
    (f"Modeline x 6.5 {MODE} +hsync -vsync", "implausible-refresh"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "")
def test_odd_figures_are_copied_and_reported(content, code):
    result = run_import(content)
    assert written_timing(result.out)[1:] == XGA[1:] and result.codes == [code]


def test_iegd_records_of_a_rom():
    dtdgen("patch", BUILD / "reference.rom", "--panel", EXAMPLE, "-o", "patched.rom")
    text = dtdgen("import", "patched.rom").out
    assert written_timing(text) == NOTE and text.endswith("centre_pan:\n  mode: 0x101\n  pixel_clock: 52 MHz\n")
    assert dtdgen("import", "patched.rom", "--slot", 1, status=2).codes == ["usage"]
    assert dtdgen("import", "patched.rom", "--at", 1, status=1).codes == ["target-not-found"]


def test_a_slot_of_a_vbt():
    dtdgen("patch", data("vbt/lenovo-x220-x220.vbt"), "--panel", panel("65 MHz", *XGA[1:]), "--slot", 5, "-o", "vbt.bin")
    result = dtdgen("import", "vbt.bin", "--slot", 5)
    assert written_timing(result.out) == XGA and "vbt.bin (slot 5 of the VBT" in result.out
    assert "the active slot 2 (Intel's panel 3) was taken" in dtdgen("import", "vbt.bin").err


def test_block_58_is_taken_where_block_42_holds_another_timing():
    result = dtdgen("import", data("vbt/google-dedede-bugzzy.vbt"))
    assert written_timing(result.out)[0] == 338600 and "blocks-differ" in result.codes


def test_a_stock_roms_centre_pan_comes_back():
    dtdgen("patch", firmware("945gm-t60.rom"), "--panel", panel(more="centre_pan: {mode: 0x101}"), "-o", "patched.rom")
    text = dtdgen("import", "patched.rom").out
    assert written_timing(text) == NOTE and text.endswith("centre_pan:\n  mode: 0x101\n")
