"""The DSI keys of the panel file, and their import from Rockchip's devicetrees."""
import subprocess
from pathlib import Path

import pytest

from helpers import ROOT, computed, dtdgen, panel, tool

ROCKCHIP = (ROOT / "tests/fuzz/cases/text_import/rockchip-dsi.dts").read_text()
ITS_DSI = {"lanes": 4, "mode": "burst", "burst_rate_mbps": 480,
           "init": [{"dcs": [0xFF, 0x98, 0x81, 3]}, {"generic": [0xB0, 4]}, {"delay_ms": 1}, {"dcs": [0x3A, 0x77]},
                    {"dcs": [0x11]}, {"delay_ms": 120}, {"dcs": [0x29, 0], "long": True}, {"delay_ms": 20}],
           "display_on": [], "display_off": [{"dcs": [0x28]}, {"dcs": [0x10]}, {"delay_ms": 120}]}


def dsi_panel(text, clock="70 MHz"):
    return panel(clock, (800, 20, 20, 20), (1280, 16, 4, 12), text)


def imported(text, status=0):
    Path("in.dts").write_text(text)
    result = dtdgen("import", "in.dts", "-o", "out.yaml", status=status)
    return result, computed("out.yaml")["settings"] if status == 0 else None


@pytest.mark.parametrize("text, words", [
    ("init:", "must be a list of commands, or [] for none"),
    ("init: [0x11]", "an item that is no command"),
    ("init: [dcs: []]", "without its command byte"),
    ("init: [dcs: [0x100]]", "'0x100' where a byte"),
    ("init: [dcs: [b0]]", "'b0' where a byte"),
    ("init: [dcs: [05, 11]]", "'05' where a byte"),
    ("init: [dcs: [0x11 0x00]]", "'0x11 0x00' where a byte"),
    ("init: [delay: 120]", "has no unit"),
    ("init: [{dcs: [0x11], delay: 120 ms}]", "exactly one of dcs, generic and delay"),
    ("init: [{delay: 1 ms, long: true}]", "for a packet, not for a delay"),
    ("init: [{dcs: [0x11], channel: 4}]", "channel"),
    ("init: [dsc: [0x11]]", "dsc"),
    ("mode: video", "sync-pulse"),
    ("burst_rate: 960", "has no unit"),
])
def test_a_faulty_key_is_named(text, words):
    result = dtdgen("compute", dsi_panel(f"dsi: {{{text}}}"), status=1)
    assert words in result.err and "panel.yaml:5:" in result.err and len(result.codes) == 1


@pytest.mark.parametrize("text, clock, codes, status", [
    ("colour_depth: 24\ndsi: {lanes: 4, mode: burst, burst_rate: 420 Mbps}", 70, [], 0),
    ("colour_depth: 24\ndsi: {lanes: 4, mode: burst, burst_rate: 418 Mbps}", 70, ["dsi-burst-rate"], 0),
    ("colour_depth: 24\ndsi: {lanes: 4, mode: burst, burst_rate: 300 Mbps}", 70, ["dsi-burst-rate"], 1),
    ("colour_depth: 24\ndsi: {lanes: 4, burst_rate: 300 Mbps, dual_link: interleaved}", 70, [], 0),
    ("platform: braswell\ncolour_depth: 24\ndsi: {lanes: 4, mode: sync-event}", 45, ["dsi-lane-rate"], 1),
    ("platform: braswell\ncolour_depth: 24\ndsi: {lanes: 4, mode: burst}", 45, [], 0),
    ("interface: edp\ndsi: {init: []}", 70, ["setting-interface"], 0),
], ids=range(7))
def test_the_link_of_a_panel_file(text, clock, codes, status):
    result = dtdgen("compute", dsi_panel(text, f"{clock} MHz"), status=status)
    assert [code for code in result.codes if code.startswith(("dsi", "link", "setting"))] == codes


def test_a_rockchip_devicetree():
    assert imported(ROCKCHIP)[1] == {"colour_depth": 24, "dsi": ITS_DSI}
    assert "interface: dsi" in Path("out.yaml").read_text()


def test_the_same_after_dtc_has_decompiled_it():
    numbers = {"MIPI_DSI_MODE_VIDEO_BURST": 2, "MIPI_DSI_MODE_VIDEO": 1, "MIPI_DSI_MODE_LPM": 2048, "MIPI_DSI_MODE_EOT_PACKET": 512,
               "MIPI_DSI_FMT_RGB888": 0}
    source = "/dts-v1/;\n/ { dsi0: dsi {}; };\n" + ROCKCHIP
    for name, number in numbers.items():
        source = source.replace(name, str(number))
    blob = subprocess.run([tool("dtc"), "-qO", "dtb"], input=source.encode(), capture_output=True, check=True).stdout
    text = subprocess.run([tool("dtc"), "-qI", "dtb", "-O", "dts"], input=blob, capture_output=True, check=True).stdout.decode()
    assert "panel-exit-sequence = <0x5000128" in text and imported(text)[1]["dsi"] == ITS_DSI


def test_a_list_of_names_as_dtc_decompiles_it():
    imported(ROCKCHIP.replace('"simple-panel-dsi"', r'"acme,p1\0simple-panel-dsi"'))
    assert "name: acme,p1\n" in Path("out.yaml").read_text()


def test_the_length_decides_where_a_short_type_has_more_bytes():
    assert {"dcs": [0xB5, 0x0A, 0x0A]} in imported(ROCKCHIP.replace("15 00 02 3a 77", "15 00 03 b5 0a 0a"))[1]["dsi"]["init"]


def test_commands_whose_node_an_included_file_joins_to_the_timing():
    result, settings = imported(ROCKCHIP.replace("display-timings {", "}; };\n&disp_timings0 {").rstrip()[:-6])
    assert "dsi-commands-taken" in result.codes and settings["dsi"] == ITS_DSI


@pytest.mark.parametrize("old, new, words", [
    ("05 78 01 10]", "05 78 02 10]", "in.dts:16:38: error: panel-exit-sequence ends within this command"),
    ("3a 77", "3a 7", "has '7' where a byte belongs"),
    ("15 00 02 3a 77", "...", "has '.' where a byte belongs"),
    ("\t\t\t15 00 02 3a 77", "#ifdef RGB\n15 00 02 3a 77\n#endif", "in.dts:12"),
])
def test_a_faulty_sequence_is_refused(old, new, words):
    assert words in imported(ROCKCHIP.replace(old, new), status=1)[0].err


@pytest.mark.parametrize("old, new", [("15 00 02 3a 77", "0a 00 02 11 00"), ("dsi,lanes", 'rockchip,cmd-type = "spi"; x')])
def test_commands_that_no_panel_file_holds_are_left_out_whole(old, new):
    result, settings = imported(ROCKCHIP.replace(old, new))
    assert "setting-dropped" in result.codes and "init" not in settings.get("dsi", {})
