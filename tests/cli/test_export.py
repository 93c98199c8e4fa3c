"""Each export, read by the program that it is meant for."""
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from edid_decode import decoded_timings, edid_decode, written_timing
from helpers import BINARY, EXAMPLE, RANGES, ROOT, dtdgen, panel, terminal, tool

# No two figures are alike, so that none can stand in for another.
H, V = (1024, 24, 136, 160, "positive"), (768, 3, 6, 29, "negative")
HOSTILE = r'"7\" */ <b>&; ??/ Größe\n#error x\\"'


def xga(name=HOSTILE):
    return panel("65 MHz", H, V, "size_mm: {width: 304, height: 228}", name=name)


def export(path, to, **options):
    return dtdgen("export", path, "--to", to, **options)


def run_c(prelude, source, expressions):
    """Compiles an export and returns the values of `expressions`."""
    prints = "".join(f'printf("%ld ", (long)({expression}));' for expression in expressions)
    Path("main.c").write_text(f"#include <stdio.h>\n{prelude}\n{source}\nint main(void) {{ {prints} return 0; }}\n")
    subprocess.run([tool("cc"), "-std=c11", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "main"], check=True)
    return [int(word) for word in subprocess.check_output(["./main"]).split()]


def checked(edid):
    text = edid_decode("--check", stdin=edid)
    assert "EDID conformity: PASS" in text, text
    return text


@pytest.mark.parametrize("khz, h, v, more", [
    (65000, H, V, "size_mm: {width: 304, height: 228}\ninterface: edp"),
    (27000, (480, 24, 10, 30, "negative"), (800, 12, 4, 11, "positive"), "size_mm: {width: 55, height: 94}"),
    (10000, (480, 2, 41, 2, "negative"), (272, 2, 10, 2, "negative"), "interface: vga"),
    (655350, (1920, 8, 32, 40, "positive"), (1080, 63, 8, 6, "positive"), "interface: hdmi"),
])
def test_edid_conforms(khz, h, v, more):
    result = export(panel(f"{khz} kHz", h, v, more), "edid")
    assert len(result.raw) == 128 and "edid-nonconforming" not in result.codes
    text = checked(result.raw)
    assert decoded_timings(text) == [(khz, h, v)]
    assert "Standard Timings: none" in text and "Monitor ranges" in text and "out of range" not in text


def test_every_panel_of_the_catalogue_conforms_or_says_why_not():
    for path in (ROOT / "panels").rglob("*.yaml"):
        result = export(path, "edid")
        passes = "EDID conformity: PASS" in edid_decode("--check", stdin=result.raw)
        assert passes != ("edid-nonconforming" in result.codes), path


@pytest.mark.parametrize("name, held", [("Twelve chars", "Twelve chars"), ("Thirteen char", "Thirteen char"),
                                        ("Twelve chars and more", "Twelve chars"), ("Größe 7", "Gr??e 7")])
def test_edid_name(name, held):
    result = export(xga(name), "edid")
    assert f"Display Product Name: '{held}'" in checked(result.raw)
    assert ("edid-name-changed" in result.codes) == (name != held)


def test_edid_identity():
    identity = "edid: {manufacturer_id: AUO, product_code: 0x1234, serial_number: 4000000000, week: 12, year: 2011}"
    text = checked(export(panel("65 MHz", H, V, identity), "edid").raw)
    for line in ("Manufacturer: AUO", "Model: 4660", "Serial Number: 4000000000", "week 12 of 2011"):
        assert line in text


@pytest.mark.parametrize("khz, h, v, more", [
    (70000, (800, 16, 4, 48, "negative"), (1280, 205, 70, 11, "positive"), "size_mm: {width: 94, height: 151}"),
    (655360, (3840, 8, 32, 40, "positive"), (2160, 48, 8, 6, "negative"), "interface: edp"),
    (469000, (5120, 48, 32, 80, "positive"), (1440, 3, 10, 28, "negative"), "interface: hdmi"),
])
def test_edid_carries_what_no_dtd_holds_in_displayid(khz, h, v, more):
    result = export(panel(f"{khz} kHz", h, v, more), "edid")
    assert len(result.raw) == 256 and result.codes == ["edid-displayid"]
    text = checked(result.raw)
    stand_in, real = decoded_timings(text)
    assert real == (khz, h, v) and stand_in[0] < khz
    assert "does not include the native pixel format" in text
    assert written_timing(dtdgen("import", "-", stdin=result.raw).out) == real


def test_edid_that_cannot_conform_is_written_with_a_warning():
    result = export(EXAMPLE, "edid")
    assert decoded_timings(edid_decode(stdin=result.raw)) == [(23760, (480, 101, 8, 11, "negative"), (640, 18, 2, 0, "negative"))]
    assert "vertical back porch is 0, so the EDID is true to the panel but fails" in result.err
    result = export(panel("9 MHz", (480, 2, 41, 2), (272, 2, 10, 2)), "edid")
    assert result.raw[54:56] == (900).to_bytes(2, "little") and result.codes == ["edid-nonconforming"]


def test_edid_reports_what_it_rounds_or_leaves_out():
    result = export(panel("65.004 MHz", H, V, "size_mm: {width: 4000, height: 3000}"), "edid")
    assert decoded_timings(checked(result.raw)) == [(65000, H, V)]
    assert sorted(result.codes) == ["dtd-clock-rounded", "edid-size-omitted"]


@pytest.mark.parametrize("to, h, code", [("dtd", H, "dtd-field-range"), ("edid", (1024, 0, 136, 160), "displayid-field-range")])
def test_a_refusal_leaves_no_file(to, h, code):
    result = dtdgen("export", panel("65 MHz", h, (768, 64, 6, 29)), "--to", to, "-o", "out", status=1)
    assert code in result.codes and not Path("out").exists()


def test_binary_is_not_sent_to_a_terminal():
    master, screen = terminal()
    for to, status in (("edid", 2), ("dtd", 0)):
        done = subprocess.run([BINARY, "export", xga("XGA"), "--to", to], stdout=screen, stderr=subprocess.PIPE)
        assert done.returncode == status
    assert os.read(master, 1000).strip() == b"64 19 00 40 41 00 26 30 18 88 36 00 30 e4 10 00 00 1a"
    os.close(master)
    os.close(screen)


def test_modeline_is_the_one_that_edid_decode_makes():
    theirs = next(line for line in edid_decode("-X", stdin=export(xga(), "edid").raw).splitlines() if "Modeline" in line)
    comment, ours = export(xga(), "modeline").out.splitlines()
    assert comment.startswith("# ")
    assert ours.lower().split() == theirs.lower().replace("65.000", "65").split()


FRAMEBUFFER = r"""
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>
int ioctl(int descriptor, unsigned long request, struct fb_var_screeninfo *v) {
  if (request == FBIOGET_VSCREENINFO) memset(v, 0, sizeof *v);
  if (request == FBIOPUT_VSCREENINFO)
    printf("%u %u %u %u %u %u %u %u %u %u\n", v->pixclock, v->xres, v->right_margin, v->hsync_len, v->left_margin,
           v->yres, v->lower_margin, v->vsync_len, v->upper_margin, v->sync);
  return 0;
}
"""
FB_MEMBERS = "pixclock xres right_margin hsync_len left_margin yres lower_margin vsync_len upper_margin sync".split()
FB_VALUES = [15385, *H[:4], *V[:4], 1]


def test_fbset_sets_the_mode():
    """On an ordinary file, which a preloaded ioctl() makes a framebuffer."""
    Path("device.c").write_text(FRAMEBUFFER)
    Path("device").touch()
    subprocess.run([tool("cc"), "-shared", "-fPIC", "device.c", "-o", "device.so"], check=True)
    dtdgen("export", xga(), "--to", "fbmodes", "-o", "fb.modes")
    shown = subprocess.check_output([tool("fbset"), "-fb", "device", "-db", "fb.modes", "1024x768-60"],
                                    env={"LD_PRELOAD": str(Path("device.so").resolve())})
    assert [int(word) for word in shown.split()] == FB_VALUES


def test_fbvar_compiles_against_the_kernel_header():
    members = [f"panel_7_b_gr_e_error_x_var.{name}" for name in FB_MEMBERS + ["width", "height"]]
    result = export(xga(), "fbvar")
    assert run_c("", result.out, members) == FB_VALUES + [304, 228]
    assert "holds 65 MHz as 15385 ps, which is 64.998 MHz" in result.err


def test_drm_compiles():
    names = "clock hdisplay hsync_start hsync_end htotal vdisplay vsync_start vsync_end vtotal flags width_mm height_mm".split()
    prelude = ("enum { DRM_MODE_FLAG_PHSYNC = 1, DRM_MODE_FLAG_NHSYNC = 2, DRM_MODE_FLAG_PVSYNC = 4, DRM_MODE_FLAG_NVSYNC = 8 };"
               f"struct drm_display_mode {{ int {', '.join(names)}; }};")
    assert run_c(prelude, export(xga(), "drm").out, [f"panel_7_b_gr_e_error_x_mode.{name}" for name in names]) == [
        65000, 1024, 1048, 1184, 1344, 768, 771, 777, 806, 9, 304, 228]


def test_iegd_compiles_to_the_application_notes_records():
    positions = [axis + name for axis in "hv" for name in ("total", "blank_start", "blank_end", "sync_start", "sync_end")]
    prelude = f"""typedef struct {{ unsigned short width, height, refresh; unsigned long dclk;
        unsigned short {", ".join(positions)}; short mode_number; unsigned long flags; unsigned short x_offset, y_offset;
        void *private_ptr; unsigned short reserved_dd, reserved_dd_ext; }} igd_display_info_t;"""
    names = ["width", "height", "refresh", "dclk", *positions, "flags"]
    assert run_c(prelude, export(EXAMPLE, "iegd").out, [f"example_480x640_dtdlist[{i}].{name}" for i in (0, 1) for name in names]) == [
        480, 640, 0, 23760, 599, 479, 599, 580, 588, 659, 639, 659, 657, 659, 0x20000,
        640, 480, 0, 52000, 599, 479, 599, 580, 588, 659, 639, 659, 577, 579, 0x20000]
    records = "panel_7_b_gr_e_error_x_dtdlist"
    assert run_c(prelude, export(xga(), "iegd").out,
                 [f"sizeof {records} / sizeof *{records}", f"{records}->refresh", f"{records}->flags"]) == [1, 60, 0x4020000]


def compiled_node(path):
    """The node's properties, as dtc reads them."""
    source = f"/dts-v1/;\n/ {{ panel {{\n{export(path, 'dts').out}}}; }};\n"
    done = subprocess.run([tool("dtc"), "-O", "dtb", "-o", "tree.dtb"], input=source, text=True, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")
    return lambda name: subprocess.check_output([tool("fdtget"), "-tu", "tree.dtb", "/panel/panel-timing", name], text=True).strip()


def test_dtc_compiles_the_node():
    read = compiled_node(xga())
    assert [read(axis + name) for axis in "hv" for name in ("active", "front-porch", "sync-len", "back-porch", "sync-active")] == [
        "1024", "24", "136", "160", "1", "768", "3", "6", "29", "0"]


def test_dts_keeps_ranges():
    read = compiled_node(RANGES)
    assert (read("clock-frequency"), read("hfront-porch"), read("vsync-len")) == ("24000000 27000000 31000000", "8 24 80", "1 4 10")
    read = compiled_node(panel(h="{active: 480, front_porch: {typ: 20, max: 40}, sync: 8, back_porch: [10, 30, 50], "
                                 "back_porch_includes_sync: true}"))
    assert (read("hfront-porch"), read("hback-porch")) == ("20 20 40", "2 22 42")


def test_emgd_xorg():
    lines = [line.split() for line in export(xga(), "emgd-xorg").out.splitlines() if not line.startswith("#")]
    expected = dict(PixelClock=65000, HorzActive=1024, HorzSync=24, HorzSyncPulse=136, HorzBlank=320, VertActive=768,
                    VertSync=3, VertSyncPulse=6, VertBlank=38, Flags="0x4020000")
    assert lines == [["Option", f'"ALL/1/Port/4/Dtd/1/{key}"', f'"{value}"'] for key, value in expected.items()]
    assert "hint-dropped" in export(EXAMPLE, "emgd-xorg").codes


def test_ced():
    root = ElementTree.fromstring(export(xga('"7\\" <b> & Größe"'), "ced").raw)
    values = {node.get("item_type_key"): node[0].get("entry_value") for node in root.iter("selection")}
    assert values == dict(
        dtd_name='7" <b> & Größe', dtd_type="1", pixel_clock="65000", hztl_active="1024", hztl_sync_offset="24",
        hztl_sync_pulse_offset="136", hztl_blanking="320", vertical_active="768", vertical_sync_offset="3",
        vertical_sync_pulse_offset="6", vertical_blanking="38", vsync_polarity="0", hsync_polarity="67108864",
        interlaced_display="0", bsync_polarity="0")


def test_bad_usage():
    assert "it must be one of edid, dtd, modeline" in export(EXAMPLE, "xrandr", status=2).err
    assert dtdgen("export", xga(), "--to", "dts", "-o", "panel.yaml", status=2).codes == ["output-is-input"]
