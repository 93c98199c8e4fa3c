"""A panel's settings in the panel file: spellings, units and the checks on them."""
import re
from pathlib import Path

import pytest

from helpers import computed, dtdgen, panel

FULL_HD = ("148.5 MHz", (1920, 88, 44, 148), (1080, 4, 5, 36))
ALL = """colour_depth: 24
rotation: 90
lvds: {mapping: vesa, spread_spectrum: false}
edp: {lanes: 2, link_rate: 2.7 Gbps}
dsi: {lanes: 4}
backlight: {pwm_frequency: 1000 Hz, polarity: positive, minimum: 5 %}
power_sequence:
  power_to_data: {min: 0.5 ms, max: 50 ms}
  data_to_backlight: 200 ms
  backlight_off_to_data_off: 210 ms
  data_off_to_power_off: 20 ms
  power_off_time: {min: 500 ms, typ: 600 ms}
"""


def test_every_setting_is_shown_and_written_back():
    path = panel(*FULL_HD, ALL)
    assert computed(path)["settings"] == {
        "colour_depth": 24, "rotation": 90, "lvds": {"mapping": "vesa", "spread_spectrum": False},
        "edp": {"lanes": 2, "link_rate_gbps": 2.7}, "dsi": {"lanes": 4},
        "backlight": {"pwm_frequency_hz": 1000, "polarity": "positive", "minimum_percent": 5},
        "power_sequence": {"power_to_data_ms": 0.5, "data_to_backlight_ms": 200, "backlight_off_to_data_off_ms": 210,
                           "data_off_to_power_off_ms": 20, "power_off_time_ms": 600}}
    result = dtdgen("compute", path, "--solve", "-o", "solved.yaml")
    assert re.search(r"eDP link rate +2.7 Gbps\n", result.out) and result.codes == []
    assert Path("solved.yaml").read_text().endswith(ALL)


def test_the_schema_takes_the_tidy_form():
    jsonschema, yaml = pytest.importorskip("jsonschema"), pytest.importorskip("yaml")
    schema = yaml.safe_load((Path(__file__).parents[2] / "schema/panel.schema.json").read_text())
    text = Path(panel(*FULL_HD, ALL)).read_text()
    jsonschema.validate(yaml.safe_load(text), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(text.replace("200 ms", "200")), schema)


@pytest.mark.parametrize("tidy, loose", [
    ("colour_depth: 24", ["color_depth: 24", "Color Depth: 24 bpp", "colour-depth: 8 bpc", "colour_depth: 24-bit"]),
    ("rotation: 270", ["rotation: 270°", "rotation: '270 degrees'"]),
    ("lvds: {mapping: jeida}", ["LVDS: {data-mapping: jeida-24}", "lvds: {mapping: OpenLDI}"]),
    ("lvds: {spread_spectrum: true}", ["lvds: {ssc: on}"]),
    ("edp: {link_rate: 5.4 Gbps}", ["eDP: {link rate: HBR2}", "edp: {link_rate: 5400 Mbps}", "edp:\n  link_rate: 5,4 Gbit/s"]),
    ("backlight: {pwm_frequency: 200 Hz}", ["backlight: {pwm_frequency: 0.2kHz}", "backlight: {frequency: 5 ms}"]),
    ("backlight: {polarity: negative}", ["backlight: {polarity: active low}", "backlight: {polarity: inverted}"]),
    ("backlight: {minimum: 2.5 %}", ["backlight:\n  minimum: 2,5%"]),
    ("power_sequence: {power_to_data: 0.5 ms}", [
        "power_sequence: {power_to_data: 500 µs}", "power_sequence: {power_to_data: 0.0005 s}",
        "power_sequence: {power_to_data: 499.01 us}", "power_sequence: {power_to_data: [0.5 ms, -, 10 ms]}",
        "power_sequence: {power_to_data: {min: 0, typ: 0.5, max: 10, unit: ms}}"]),
])
def test_spellings_and_units(tidy, loose):
    expected = computed(panel(more=tidy))["settings"]
    assert expected and [computed(panel(more=text))["settings"] for text in loose] == [expected] * len(loose)


@pytest.mark.parametrize("text, code, words", [
    ("colour_depth: 8", "bad-value", "write 24 or 8 bpc"),
    ("colour_depth: [18, 24, 30]", "bad-value", "cannot be a range"),
    ("colour_depth: 24\ncolor_depth: 24", "duplicate-key", "already gives"),
    ("rotation: 45", "bad-value", "it must be 0, 90, 180 or 270"),
    ("edp: {lanes: 3}", "bad-value", "edp.lanes is 3; it must be 1, 2 or 4"),
    ("edp: {link_rate: 2.07 Gbps}", "bad-value", "2.43, 2.7, 3.24"),
    ("edp: {lane: 2}", "unknown-key", "did you mean 'lanes'"),
    ("lvds: vesa", "bad-value", "must be a map"),
    ("lvds: {mapping: }", "bad-value", "has no value"),
    ("backlight: {minimum: 101 %}", "bad-value", "from 0 % to 100 %"),
    ("backlight: {minimum: 5}", "ambiguous-value", "has no unit"),
    ("power_sequence: {power_to_data: 50}", "ambiguous-value", "add ms, us or s"),
    ("power_sequence: {power_off_time: 1.000 ms}", "ambiguous-value", "thousands"),
    ("power_sequence: {power_to_data: 1e17 s}", "bad-value", "too large"),
    ("power_sequence: {power_to_data: [1 ms, 60 ms, 50 ms]}", "out-of-range", "60 ms, above its max of 50 ms"),
])
def test_a_faulty_setting_is_named(text, code, words):
    result = dtdgen("compute", panel(*FULL_HD, text), status=1)
    assert result.codes == [code] and words in result.err


@pytest.mark.parametrize("clock, more, status, codes", [
    # Two lanes of 2.7 Gbit/s carry 4.32 Gbit/s of pixels, which is 180 MHz at 24 bits and 240 MHz at 18.
    ("180 MHz", "colour_depth: 24\nedp: {lanes: 2, link_rate: HBR}", 0, []),
    ("180.01 MHz", "colour_depth: 24\nedp: {lanes: 2, link_rate: HBR}", 1, ["link-bandwidth"]),
    ("240 MHz", "edp: {lanes: 2, link_rate: HBR}", 0, []),
    ("240.01 MHz", "edp: {lanes: 2, link_rate: HBR}", 1, ["link-bandwidth"]),
    ("180.01 MHz", "colour_depth: 24\nedp: {lanes: 2, link_rate: HBR2}\nplatform: baytrail", 1, ["link-bandwidth"]),
    ("125 MHz", "colour_depth: 24\ndsi: {lanes: 2}", 0, []),
    ("125.01 MHz", "colour_depth: 24\ndsi: {lanes: 2}", 0, ["link-bandwidth"]),
    ("125 MHz", "colour_depth: 24\ndsi: {lanes: 1}", 1, ["link-bandwidth"]),
    ("125 MHz", "colour_depth: 24\ndsi: {lanes: 2}\ninterface: dsi\nplatform: baytrail", 1, ["link-bandwidth"]),
    ("148.5 MHz", "interface: edp\nlvds: {mapping: vesa, spread_spectrum: true}", 0, ["setting-interface"]),
    ("148.5 MHz", "interface: lvds-dual\ncolour_depth: 30", 0, ["setting-interface"]),
    ("148.5 MHz", "power_sequence: {power_to_data: {max: 50 ms}}", 0, ["setting-open"]),
])
def test_settings_are_held_against_the_timing_and_the_interface(clock, more, status, codes):
    assert dtdgen("compute", panel(clock, *FULL_HD[1:], more), status=status).codes == codes
    report = dtdgen("validate", "panel.yaml", status=status)
    assert all(code in report.out + report.err for code in codes)
