import re
import subprocess

import pytest

from helpers import EXAMPLE, computed, dtdgen, panel, tool

NOTE_H = {"active": 480, "front_porch": 101, "sync": 8, "back_porch": 11, "total": 600, "polarity": "negative"}


def registers(*values):
    names = [axis + name for axis in "hv" for name in ("total", "blank_start", "blank_end", "sync_start", "sync_end")]
    return dict(zip(names, values))


def test_both_rows_of_the_application_note():
    result = computed(EXAMPLE)
    assert result["native"]["registers"] == registers(599, 479, 599, 580, 588, 659, 639, 659, 657, 659)
    assert (result["native"]["pixel_clock_khz"], result["native"]["refresh_hz"]) == (23760, 60.0)
    hint = result["centre_pan"]
    assert hint["registers"] == registers(599, 479, 599, 580, 588, 659, 639, 659, 577, 579)
    assert [hint[key] for key in ("mode", "width", "height", "pixel_clock_khz", "vsync_shift")] == [0x101, 640, 480, 52000, 80]
    warnings = {finding["code"]: finding["message"] for finding in result["findings"]}
    assert set(warnings) == {"zero-porch", "hint-clock", "driver-dtd-bits"} and "131.3 Hz" in warnings["hint-clock"]


def test_the_hint_keeps_the_native_clock_unless_asked():
    result = computed(panel())
    assert result["centre_pan"]["pixel_clock_khz"] == 23760 and result["clock"] is None


def test_a_landscape_panel_has_a_hint_only_on_request():
    path = panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))
    assert computed(path)["centre_pan"] is None
    hint = computed(path, "--mode", "800x600")["centre_pan"]
    assert (hint["hsync_shift"], hint["vsync_shift"], hint["clipped_columns"]) == (112, 84, 0)


def test_no_mode_fits_is_a_note_unless_one_was_asked_for():
    path = panel("6 MHz", (240, 20, 10, 30), (320, 4, 2, 8))
    assert "note: no VESA mode fits" in dtdgen("compute", path).err
    assert dtdgen("compute", path, "--mode", "auto", status=1).codes == ["no-vesa-mode"]
    assert "0x105 (1024x768) is taller than the panel's 640 lines" in dtdgen("compute", panel(), "--mode", "0x105", status=1).err


@pytest.mark.parametrize("figures", [
    "sync: 8, back_porch: 11, total: 600", "front_porch: 101, back_porch: 11, blanking: 120", "front_porch: 101, sync: 8, total: 600",
    "front_porch: 101, sync: 8, back_porch: 11, total: 600, blanking: 120",
    "front_porch: 101, sync: 8, back_porch: 19, back_porch_includes_sync: true",
    "sync: 8, back_porch: 19, back_porch_includes_sync: true, total: 600",
    "front_porch: 101, sync: 8, back_porch_includes_sync: true, total: 600",
    "front_porch: {min: 2, max: 200}, sync: 8, back_porch: 11, total: 600", "sync: 8, back_porch: 11"])
def test_any_sufficient_subset_is_completed(figures):
    assert computed(panel(h=f"{{active: 480, {figures}}}", more="refresh: 60 Hz"))["native"]["horizontal"] == NOTE_H


@pytest.mark.parametrize("rate", ["refresh: 60 Hz", "line_rate: 39.6 kHz", "pixel_clock: 42.0875 ns"])
def test_any_rate_gives_the_clock(rate):
    assert computed(panel(None, more=rate))["native"]["pixel_clock_khz"] == 23760


def test_a_de_only_panel_is_split_by_the_documented_rule():
    result = computed(panel("30 MHz", "{active: 480, total: 601}", "{active: 640, blanking: 300}"))
    parts = [[result["native"][axis][key] for key in ("front_porch", "sync", "back_porch")] for axis in ("horizontal", "vertical")]
    assert parts == [[30, 30, 61], [63, 63, 174]]
    assert [finding["code"] for finding in result["findings"]] == ["de-only-split"] * 2


@pytest.mark.parametrize("figures, message", [
    ("front_porch: 101, sync: 8, back_porch: 12, total: 600",
     "horizontal total is 600, but active 480 + front porch 101 + sync 8 + back porch 12 make 601 [total-mismatch]"),
    ("front_porch: 101, sync: 8, back_porch: 19, total: 600", "add back_porch_includes_sync: true"),
    ("blanking: 121, total: 600", "horizontal total is 600, but active 480 + blanking 121 make 601"),
    ("front_porch: 121, sync: 8, total: 600", "make at least 609"),
    ("front_porch: 101, sync: 8, back_porch: 11, total: {min: 500, max: 599}", "total is 500 to 599"),
    ("front_porch: 101, sync: 8, back_porch: 7, back_porch_includes_sync: true", "the sync alone is 8"),
    ("front_porch: [2, 201, 200], sync: 8, back_porch: 11", "front porch is 201, above its max of 200 [out-of-range]"),
    ("front_porch: [200, 101, 2], sync: 8, back_porch: 11", "min of 200 above its max of 2 [min-above-max]"),
    ("sync: 8, total: 600", "horizontal lacks front_porch and back_porch"),
    ("sync: 8, back_porch: 11", "horizontal lacks front_porch,"),
    ("front_porch: 101, sync: 0, back_porch: 11", "horizontal sync is 0; it must be at least 1")])
def test_figures_that_contradict_or_fall_short(figures, message):
    result = dtdgen("compute", panel(h=f"{{active: 480, {figures}}}"), status=1)
    assert message in result.err and result.out == ""


@pytest.mark.parametrize("refresh, severity", [("59.94", None), ("62", "warning"), ("75", "error")])
def test_the_clock_is_checked_against_the_refresh(refresh, severity):
    findings = dtdgen("compute", panel(more=f"refresh: {refresh} Hz"), "--format", "json", status=int(severity == "error")).json["findings"]
    assert [f["severity"] for f in findings if f["code"] == "rate-mismatch"] == ([severity] if severity else [])


@pytest.mark.parametrize("clock, h, v", [
    (154.0, (1920, 48, 260, 80), (1200, 15, 6, 26)), (72.3, (1366, 48, 32, 80), (768, 16, 5, 14)),
    (655.35, (4095, 1023, 1023, 2049), (4095, 63, 63, 3969))])
def test_edid_decode_reads_the_dtd_as_the_panel(clock, h, v):
    dtd = bytes.fromhex(computed(panel(f"{clock} MHz", h, v))["native"]["dtd"])
    edid = (b"\0" + b"\xff" * 6 + b"\0").ljust(18, b"\x21") + b"\x01\x04\x80".ljust(36, b"\0") + dtd.ljust(74, b"\0")
    text = subprocess.run([tool("edid-decode")], input=edid, capture_output=True).stdout.decode()
    found = re.search(r"DTD 1: +(\d+)x(\d+) .* ([\d.]+) MHz.*\n +Hfront +(\d+) Hsync +(\d+) Hback +(\d+).*\n +Vfront +(\d+) Vsync +(\d+) Vback +(\d+)", text)
    assert [float(x) for x in found.groups()] == [h[0], v[0], clock, *h[1:], *v[1:]]


@pytest.mark.parametrize("clock, front_porch", [("712.75 MHz", 3), ("533.25 MHz", 64)])
def test_a_timing_that_no_dtd_holds_is_still_valid(clock, front_porch):
    result = computed(panel(clock, (3840, 48, 32, 80), (2160, front_porch, 5, 54)))
    assert result["native"]["dtd"] is None and [f["code"] for f in result["findings"]] == ["dtd-field-range"]


def test_rounding_is_reported():
    assert {"clock-rounded", "dtd-clock-rounded", "size-rounded"} <= set(
        dtdgen("compute", panel("23.7644 MHz", more="size_mm: {width: 53.28, height: 71.04}")).codes)


@pytest.mark.parametrize("h, more, status", [
    ("{active: 1920, total: 1040}", "", 1), ("{active: 1920, blanking: 80}", "refresh: 60", 1), ("{active: 960, blanking: 80}", "", 0)])
def test_figures_of_one_lvds_channel_of_two_get_a_hint(h, more, status):
    path = panel("69.25 MHz", h, "{active: 1080, total: 1111}", f"interface: lvds-dual\n{more}")
    assert "double its clock" in dtdgen("compute", path, status=status).err
