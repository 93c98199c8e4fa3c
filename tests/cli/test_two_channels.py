"""Timings that count one LVDS channel of two, and the doubts that `import` keeps in its file."""
from pathlib import Path

import pytest
import yaml
from helpers import BUILD, computed, dtdgen
from test_import import run_import

TWO_CHANNELS = "The module takes its data over 2 LVDS channels.\n"


def table(clock, width, total, lines=1080):
    return f"Clock {clock}\nthd {width}\nth {total}\ntvd {lines}\ntv {lines + 40}\n"


def imported(text):
    run_import(text, "-o", "panel.yaml")
    return yaml.safe_load(Path("panel.yaml").read_text())


def reports_of_each_command():
    results = [dtdgen("compute", "panel.yaml"), dtdgen("validate", "panel.yaml"),
               dtdgen("patch", BUILD / "stock.rom", "--panel", "panel.yaml", "-o", "out.rom")]
    return [result.err + result.out for result in results]


@pytest.mark.parametrize("text", [
    table("73.25 MHz", 1920, 2180) + TWO_CHANNELS,
    table("73.25 MHz 2 pixels/clock", 1920, 2180),
    table("73.25 MHz", 1920, 2180) + "Frame rate 60 Hz\nInterface: dual channel LVDS\n",
    "Resolution is 1920 x RGB x 1080\n" + TWO_CHANNELS + table("73.25 MHz", 960, 1090),
    table("146.5 MHz", 1920, 2180) + TWO_CHANNELS,
], ids=["the clock alone", "said in a row", "with a refresh", "the clock and the line", "nothing"])
def test_what_the_text_shows_to_be_halved_is_doubled(text):
    assert imported(text)["interface"] == "lvds-dual"
    native = computed("panel.yaml")["native"]
    assert (native["pixel_clock_khz"], native["horizontal"]["active"], native["horizontal"]["total"]) == (146500, 1920, 2180)


@pytest.mark.parametrize("text, code", [
    (table("74 MHz", 1920, 2200), "half-clock"),
    (table("72 MHz", 960, 1088), "half-width"),
    (table("72 MHz", 960, 1088) + TWO_CHANNELS, "half-width"),
    (table("49 MHz 2 pixels/clock", 960, 1088, 720), "half-width"),
    (table("65 MHz 2 pixels/clock", 1024, 1344, 768), "timing-doubtful"),
], ids=["30 Hz", "half the width", "no whole size named", "a wide panel", "words alone"])
def test_what_is_only_suspect_is_questioned_by_every_command(text, code):
    assert code in run_import(text, "-o", "panel.yaml").codes
    assert all(f"[{code}]" in report for report in reports_of_each_command())


@pytest.mark.parametrize("text", [table("49 MHz", 960, 1088, 720), table("74 MHz", 1920, 2200) + "Frame rate 30 Hz\n"],
                         ids=["a narrow panel", "30 Hz as stated"])
def test_other_timings_are_not_questioned(text):
    assert "doubt" not in imported(text)
    assert not {"half-clock", "half-width"} & set(dtdgen("compute", "panel.yaml").codes)


def test_what_was_assumed_is_kept_in_the_file():
    notes = imported(table("73.25 MHz", 1920, 2180) + TWO_CHANNELS)["notes"]
    assert "the clock was doubled" in notes and "polarity" in notes
