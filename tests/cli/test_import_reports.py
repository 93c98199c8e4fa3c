"""What people paste from logs, reports and drivers. The sample files are also seeds of the fuzzer."""
import re
import subprocess
from pathlib import Path

import pytest
from edid_decode import edid_decode, written_timing
from helpers import ROOT, computed, data, dtdgen, panel, tool
from test_import import DTD, MODE, NODE, XGA, XRANDR_MODE, edid, rows, run_import, timing

SAMPLES = ROOT / "tests/fuzz/cases/text_import"
N, P = "negative", "positive"
KERNEL = f'"1024x768": 60 65000 {MODE} 0x48 0x9'
MONITOR = '"1280x1024": 60 108000 1280 1328 1440 1688 1024 1025 1028 1066 0x48 0x5'
MODETEST = f"#0 1024x768 60.00 {MODE} 65000 flags: phsync, nvsync; type: preferred, driver"
HWINFO = """  Detailed Timings #0:\n     Resolution: 1024x768\n     Horizontal: 1024 1048 1184 1344 (+24 +160 +320) -hsync
       Vertical:  768  771  777  806 (+3 +9 +38) +vsync\n    Frequencies: 65.00 MHz, 48.36 kHz, 60.00 Hz\n"""
PI = "1024 1 24 136 160 768 0 3 6 29 0 0 0 60 0 65000000 1"
ENTRIES = dict(pixelclock=65000000, hactive=1024, hfront_porch=24, hsync_len=136, hback_porch=160, vactive=768,
               vfront_porch=3, vsync_len=6, vback_porch=29)
BLOCK_58 = """\tEntry #3 (LFP #3): (LFP1)\n\t\thdisplay: 1024\n\t\thsync [1048, 1184] +sync\n\t\thtotal: 1344
\t\tvdisplay: 768\n\t\tvsync [771, 777] -sync\n\t\tvtotal: 806\n\t\tclock: 650000\n"""


def display_timing(member=".{0} = {{ {1}, {1}, {1} }}", flags="DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW"):
    members = "".join(f"\t{member.format(*entry)},\n" for entry in ENTRIES.items())
    return f"static const struct display_timing glass_timing = {{\n{members}\t.flags = {flags},\n}};\n"


def typical(text):
    return written_timing(re.sub(r"\{min: [^,]*, typ: ([^,]*), max: [^}]*\}", r"\1", text))


@pytest.mark.parametrize("name, khz, h, v, codes", [
    ("xlog-monitor-taken.log", 33500, (800, 44, 20, 192, N), (480, 14, 3, 31, N), "timing-chosen"),
    ("edid-depth-lost.hex", 141400, (1920, 56, 28, 116, P), (1080, 4, 6, 22, N), "edid-left-behind"),
    ("kernel-mode-old.log", 96800, (1440, 52, 36, 232, N), (900, 4, 5, 17, N), ""),
    ("kernel-mode-new.txt", 157400, (1200, 64, 8, 48, N), (1920, 36, 4, 28, N), ""),
    ("pi-timings.txt", 36600, (400, 60, 20, 40, N), (1280, 14, 6, 10, N), "polarity-assumed"),
    ("edid-labelled-rows.txt", 72300, (1280, 42, 26, 112, N), (800, 4, 7, 14, N), "edid-left-behind"),
    ("edid-masked-serial.txt", 107500, (1280, 52, 108, 244, P), (1024, 2, 3, 37, P), "edid-masked edid-left-behind"),
    ("display-timing.c", 51400, (1024, 140, 24, 156, N), (600, 14, 4, 22, N), ""),
    ("drm-foreign-flag.c", 9400, (480, 8, 36, 10, N), (272, 4, 8, 6, N), "unknown-flag polarity-assumed"),
    ("gma-dtd.inf", 88900, (1440, 46, 34, 82, P), (900, 3, 6, 17, N), ""),
    ("edid-override.inf", 138900, (1920, 44, 36, 84, P), (1080, 4, 5, 23, N), "edid-left-behind"),
    ("modetest.txt", 73100, (1366, 20, 50, 80, P), (768, 2, 4, 28, P), ""),
    ("vbt-decode.txt", 151000, (1200, 52, 4, 36, N), (1920, 24, 2, 16, N), "polarity-assumed"),
    ("moninfo-no-raw.txt", 71300, (1280, 44, 36, 82, N), (800, 4, 5, 15, N), ""),
    ("hwinfo.txt", 153800, (1920, 50, 30, 78, N), (1200, 3, 6, 26, N), ""),
    ("modeline-wrapped.log", 69100, (1280, 18, 46, 66, N), (800, 2, 3, 12, N), ""),
    ("datasheet-table.txt", 33200, (800, 38, 120, 98, N), (480, 11, 3, 31, N), "table-read polarity-assumed"),
], ids=lambda value: value if "." in str(value) else "")
def test_samples(name, khz, h, v, codes):
    result = dtdgen("import", SAMPLES / name)
    assert typical(result.out) == (khz, h, v) and result.codes == codes.split()


FORMS = {
    "dmesg": f"[ 4.1] i915 0000:00:02.0: [drm:intel_bios_init_panel [i915]] Found panel mode in BIOS VBT legacy lfp table: {KERNEL}",
    "dmesg in colour": f"\x1b[32m[ 4.1] \x1b[0m\x1b[33mi915\x1b[0m: {KERNEL}\x1b[0m",
    "dmesg without its prefix": f"Modeline {KERNEL}",
    "old dmesg without its prefix": "Modeline 31:" + KERNEL.replace(":", ""),
    "dmesg of two outputs": f"[drm] [CONNECTOR:70:HDMI-A-1] probed modes :\n[drm:drm_mode_debug_printmodeline] Modeline {MONITOR}\n"
                            f"[drm] [CONNECTOR:61:LVDS-1] probed modes:\n[drm] Probed mode: {KERNEL}\n"
                            f"[drm:intel_dump_pipe_config] requested mode: {MONITOR}\n",
    "debugfs": f'[CRTC:51:pipe A]:\n\tuapi: enable=yes, active=yes, mode={MONITOR}\n[CRTC:72:pipe B]:\n'
               f'\tuapi: enable=no, active=no, mode="": 0 0 0 0 0 0 0 0 0 0 0x0 0x0\n[CONNECTOR:95:eDP-1]: status: connected\n'
               f"\tfixed modes:\n\t\t{KERNEL}\n[CONNECTOR:99:DP-1]: status: connected\n\tmodes:\n\t\t{MONITOR}\n",
    "old debugfs": 'connector 48: type LVDS-1, status: connected\n\tfixed mode:\n\t\tid 50:"1024x768" freq 60 clock 65000 '
                   "hdisp 1024 hss 1048 hse 1184 htot 1344 vdisp 768 vss 771 vse 777 vtot 806 type 0x48 flags 0x9\n",
    "modetest of two outputs": "35\t34\tconnected\tHDMI-A-1\t340x270\t\t17\t34\n  modes:\n  " + MODETEST.replace("65000", "54000") +
                               f"\n37\t36\tconnected\tDSI-1\t68x120\t\t1\t36\n  modes:\n  {MODETEST}\n  props:\nCRTCs:\n  "
                               + MODETEST.replace("65000", "54000"),
    "modetest in a mail": ">>  " + MODETEST.replace("flags: phsync,", "\n>> flags: phsync,\n>>"),
    "an X log that repeats the monitor's modes":
        "(II) intel(0): Printing probed modes for output LVDS1\n"
        f'(II) intel(0): Modeline "1024x768"x60.0 65.00 {MODE} +hsync -vsync (48.4 kHz)\n(II) intel(0): EDID for output eDP1\n'
        f'(II) intel(0): Printing DDC gathered Modelines:\n(II) intel(0): Modeline "a"x0.0 54.00 {MODE} +hsync -vsync (40.2 kHz eP)\n',
    "wrapped before the flags": f'> (II) intel(0): Modeline "1024x768"x60.0 65.00 {MODE}\n> +hsync\n> -vsync (48.4\n> kHz eP)\n> Thanks',
    "wrapped after the keyword": f'(II) intel(0): Modeline\n"1024x768"x60.0 65.00\n{MODE} +hsync -vsync',
    "a backslash": f'xrandr --newmode "XGA" 65 \\\n  {MODE} \\\n  +hsync -vsync\nxrandr --addmode LVDS1 XGA',
    "hwinfo, which swaps the polarities": HWINFO + HWINFO.replace("#0", "#1").replace("65.00", "54.00"),
    "block 58, whose clock is printed tenfold": "\tPanel 2 (LFP1)\n\t\ttimings: 640 648 744 784 480 482 484 509 25180.00 (good)\n" + BLOCK_58,
    "old edid-decode": "Detailed mode: Clock 65.000 MHz, 304 mm x 228 mm\n 1024 1048 1184 1344 hborder 0\n 768 771 777 806 vborder 0\n"
                       " +hsync -vsync\nDetailed mode: Clock 54.000 MHz, 304 mm x 228 mm\n 1024 1048 1184 1344 hborder 0\n"
                       " 768 771 777 806 vborder 0\n +hsync -vsync\n",
    "edid-decode with porches": "Detailed mode: Clock 65.000 MHz, 304 mm x 228 mm\n 1024 1048 1184 1344 ( 24 136 160)\n"
                                " 768 771 777 806 ( 3 6 29)\n +hsync -vsync\n VertFreq: 60.004 Hz",
    "an EDID that the kernel rejects": "[ 4.1] EDID block 0 is invalid\n" + rows(edid(), "[    4.100212] \t[00] BAD  {}\n", " "),
    "a serial number of x": edid().hex(" ")[:36] + "XX XX xx ?? " + edid().hex(" ")[48:],
    "an EDID above a rule": rows(edid(), "{}\n") + "*" * 32,
    "a cut EDID above its mode": "LVDS1 connected\n\tEDID:\n" + rows(edid()[:112], "\t\t{}\n") + "\t\t[removed]\n" + XRANDR_MODE,
    "Intel's .inf": "HKR,, TotalDTDCount, %REG_DWORD%, 1 ; of five\n; HKR,, DTD_1,%REG_BINARY%, 18,15\n"
                    f"HKR,, DTD_1,%REG_BINARY%, {DTD.hex(',')},37,01 ;1024x768\nHKR,, DTD_2,%REG_BINARY%, 18,15,{DTD[2:].hex(',')},37,01\n"
                    f"HKR,, DTD_3,%REG_BINARY%, {bytes(20).hex(',')}\n",
    "Intel's DTD in a .reg": f'"TotalDTDCount"=dword:00000001\r\n"DTD_1"=hex:{DTD[:9].hex(",")},\\\r\n  {DTD[9:].hex(",")},37,01\r\n'.encode("utf-16"),
    "MonInfo": f'  Native/preferred timing.. 1024x768p at 60Hz (4:3)\n    Modeline............... "1024x768" 65,000 {MODE} +hsync -vsync\n'
               f'  Detailed timing #1....... 1024x768p at 50Hz (4:3)\n    Modeline............... "1024x768" 54,000 {MODE} +hsync -vsync\n',
    "dpi_timings": f"#dpi_timings={PI.replace('65000000', '1')}\ndpi_group=2\ndpi_timings={PI} # the panel\n",
    "the second HDMI port": f"hdmi_timings:1={PI}\nhdmi_group:1=2\n",
    "display_timing": display_timing(),
    "display_timing with a falling range": display_timing().replace("160, 160, 160", "200, 160, 100"),
    "a stray control character": "\t\t  Mfg name: \x03@@\n" + BLOCK_58,
    "U-Boot's display_timing": display_timing(".{0}.typ = {1}"),
    "display_timing with designators": display_timing(".{0} = {{ .typ = {1} }}"),
    "display-timings without native-mode": f"display-timings {{ a {{ {NODE} }}; b {{ {NODE.replace('65000000', '54000000')} }}; }};",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    assert typical(run_import(FORMS[form]).out) == XGA


@pytest.mark.parametrize("content, code, words", [
    (KERNEL.replace("0x9", "0x19"), "cannot-express", "the kernel's mode '1024x768' has interlace"),
    (MODETEST.replace("nvsync", "nvsync, dblscan"), "cannot-express", "has double scan"),
    (f"hdmi_timings={PI.replace('60 0', '60 1')}", "cannot-express", "hdmi_timings has interlace"),
    (f"hdmi_timings={PI[:-2]}", "missing-figure", "needs 17 numbers, and has 16"),
    (display_timing(flags="DISPLAY_FLAGS_INTERLACED"), "cannot-express", "has interlace"),
    (display_timing(flags="VENDOR_INTERLACE"), "cannot-express", "has interlace"),
    (display_timing(".{0} = {{ {1} }}"), "missing-figure", "has no typical pixelclock"),
    (edid().hex().replace("6419", "64**"), "edid-masked", "byte 55 of the EDID is masked"),
    ("HKR,, DTD_1,%REG_BINARY%, 64,19,00", "bad-value", "DTD_1 must be 20 bytes"),
    ('Modeline "XGA" 65 1024 1048 1184 13\n44 768 771 777 806', "bad-value", "'806', which is no flag"),
    (f"VGA1 connected\n{XRANDR_MODE}DP1 connected\n" + XRANDR_MODE.replace("65.000", "54.000"), "several-timings",
     "--slot 1 is xrandr's mode '1024x768' of 'DP1'"),
    ("lcd_x = 800\nlcd_hbp = 46\nlcd_ht = 1055\nlcd_hspw = 30\nlcd_vbp = 23\nlcd_vt = 1050", "unknown-format", "hdmi_timings"),
], ids=lambda value: value if len(value) < 20 else "")
def test_refusals(content, code, words):
    result = run_import(content, status=1)
    assert result.codes[-1] == code and words in result.err


def test_a_monitors_timing_is_doubted_where_the_panel_shows_none():
    result = run_import(f"LVDS1 connected\nVGA1 connected\n{XRANDR_MODE}")
    assert result.codes == ["timing-doubtful"] and "is of 'VGA1'; the text has none of the built-in output 'LVDS1'" in result.err


@pytest.mark.parametrize("size, is_doubted", [("1366x768", True), ("1024x768", False)])
def test_an_unnamed_mode_is_held_against_the_size_that_the_panel_starts_in(size, is_doubted):
    result = run_import(f"""(--) intel(0): Output eDP1 using initial mode {size} on pipe 0
        (II) intel(0): Printing DDC gathered Modelines:
        (II) intel(0): Modeline "1024x768"x0.0 65.00 {MODE} +hsync -vsync (48.4 kHz eP)""")
    assert ("timing-doubtful" in result.codes) == is_doubted


def test_the_kernels_lvds_mode_comes_before_a_pipes():
    assert timing(f"""[drm:intel_lvds_init], using mode from VBT:
        [drm:drm_mode_debug_printmodeline], Modeline {KERNEL.replace("0x48", "0x0")}
        [drm:intel_dump_pipe_config], requested mode:
        [drm:drm_mode_debug_printmodeline], Modeline {MONITOR}""") == XGA


def test_a_mode_after_a_disconnected_output_is_not_that_outputs():
    orphan = XRANDR_MODE.replace("65.000", "54.000").replace(" *current +preferred", "")
    result = run_import(f"VGA1 connected\n{XRANDR_MODE}LVDS1 disconnected\n{orphan}")
    assert written_timing(result.out) == XGA
    assert "timing-doubtful" in run_import(f"eDP1 connected\nVIRTUAL1 disconnected\n{orphan}").codes


def test_an_override_of_two_blocks():
    content = edid(bytes(18), b"\x02\x03\x04\x00" + DTD)
    text = "".join(f';Block {n}\nHKR,EDID_OVERRIDE,"{n}",1,{content[128 * n:128 * n + 128].hex(",")}\n' for n in (0, 1))
    assert timing(text) == XGA


def test_intel_vbt_decodes_text_gives_the_timing_of_the_vbt():
    def text_of(name):
        return subprocess.run([tool("intel_vbt_decode"), f"--file={data(name)}", "--all-panels"], capture_output=True).stdout

    result = run_import(text_of("vbt/lenovo-x220-x220.vbt"))
    assert written_timing(result.out) == (101600, (1440, 48, 32, 304, N), (900, 3, 6, 17, N))
    assert "the slot says '1024x768', but its timing is 1440x900" in result.err
    result = run_import(text_of("vbt/google-dedede-bugzzy.vbt"))
    assert written_timing(result.out)[0] == 338600 or "has a block 58" in result.err


def test_a_panel_desc_gives_the_size_and_the_settings():
    text = run_import(display_timing() + """static const struct panel_desc glass = {
        .timings = &glass_timing, .num_timings = 1, .bpc = 6, .size = { .width = 304, .height = 228 },
        .delay = { .prepare = 10, .enable = 200, .disable = 110, .unprepare = 500, },
        .bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, .connector_type = DRM_MODE_CONNECTOR_LVDS,\n};""").out
    for line in ("size_mm: {width: 304, height: 228}", "colour_depth: 24", "mapping: jeida", "power_to_data: 10 ms",
                 "data_to_backlight: 200 ms", "backlight_off_to_data_off: 110 ms", "power_off_time: 500 ms"):
        assert line in text


def test_depth_and_interface_survive_an_edid():
    dtdgen("import", SAMPLES / "edid-depth-lost.hex", "-o", "p.yaml")
    assert dtdgen("export", "p.yaml", "--to", "edid").raw[20] == 0xa5


@pytest.mark.parametrize("depth, interface, words", [(18, "edp", "DisplayPort"), (30, "hdmi", "HDMI-a")])
@pytest.mark.parametrize("front_porch", [3, 70])
def test_edid_decode_sees_the_depth(depth, interface, words, front_porch):
    panel("65 MHz", XGA[1], (768, front_porch, 6, 29), f"interface: {interface}\ncolour_depth: {depth}")
    content = dtdgen("export", "panel.yaml", "--to", "edid").raw
    text = edid_decode("--check", stdin=content)
    assert f"Bits per primary color channel: {depth // 3}\n" in text and f"{words} interface" in text and "conformity: PASS" in text
    assert front_porch == 3 or f"Dynamic bpc native: {depth // 3}" in text
    back = run_import(content).out
    assert f"interface: {interface}\n" in back and f"colour_depth: {depth}\n" in back


def test_import_names_what_it_leaves_of_an_edid():
    content = bytearray(edid(extension=b"\x02\x03\x04\x00" + DTD))
    content[20], content[23], content[25], content[35] = 0xc1, 100, 1, 0x20
    assert ("lacks this EDID's 1 other detailed timing, depth of 12 bits a colour, DVI input, standard modes, gamma, "
            "colour primaries, CTA-861 block") in run_import(bytes(content)).err


def round_trip(form, settings):
    exported = dtdgen("export", panel("65 MHz", *XGA[1:], more=settings), "--to", form)
    Path("back.yaml").write_text(run_import(exported.out).out)
    return exported, computed("back.yaml")["settings"]


def test_a_devicetree_carries_mapping_and_rotation():
    exported, back = round_trip("dts", "colour_depth: 24\nrotation: 270\nlvds: {mapping: jeida}")
    assert back == computed("panel.yaml")["settings"]
    tree = subprocess.run([tool("dtc"), "-O", "dts"], input=f"/dts-v1/; / {{ panel {{ {exported.out} }}; }};", text=True,
                          capture_output=True, check=True).stdout
    assert 'data-mapping = "jeida-24";' in tree and "rotation = <0x10e>;" in tree
    assert round_trip("dts", "lvds: {mapping: vesa}")[0].codes == ["setting-not-exported"]


def test_emgds_xorg_conf_carries_depth_mapping_backlight_and_delays():
    exported, back = round_trip("emgd-xorg", "interface: lvds\ncolour_depth: 24\nlvds: {mapping: jeida}\n"
                                "backlight: {pwm_frequency: 300 Hz}\npower_sequence: {power_to_data: 60 ms, power_off_time: 1 s}")
    assert back == computed("panel.yaml")["settings"]
    assert dict(re.findall(r'Port/4/((?:Attr|FpInfo)/\w+)" +"(\d+)"', exported.out)) == {
        "Attr/26": "24", "Attr/27": "0", "Attr/49": "1", "Attr/71": "300", "FpInfo/BkltMethod": "1", "FpInfo/BkltT1": "60",
        "FpInfo/BkltT5": "1000"}
    exported, _ = round_trip("emgd-xorg", "power_sequence: {power_to_data: 818.1 ms, data_to_backlight: 819.1 ms}")
    assert '"819"' in exported.out and "FpInfo/BkltT2 would be 820, and holds at most 819" in exported.err


def test_debugfs_names_a_pipes_connector_after_its_modes():
    pipes = [("A", MONITOR, "HDMI-A-1"), ("B", KERNEL, "eDP-1")]
    result = run_import("".join(f"[CRTC:51:pipe {pipe}]:\n\t\tadjusted_mode={mode}\n\t[ENCODER:94:DDI A]: connectors:\n\t\t[CONNECTOR:95:{name}]\n"
                                for pipe, mode, name in pipes), "-o", "out.yaml")
    assert "eDP-1" in result.out and computed("out.yaml")["native"]["width"] == 1024
