"""What Linux's drivers refuse, by platform, and what two LVDS channels and DE-only panels cannot take."""
import pytest

from helpers import BUILD, computed, dtdgen, firmware, panel, patch
from images import EDP, board, rom, vbt

LATER = ["ironlake-edp", "haswell", "broadwell", "baytrail", "braswell", "skylake", "icelake"]
TIGHT = ("64.4 MHz", (1366, 8, 8, 8), (768, 1, 1, 2))
H, V = (1280, 48, 32, 80), (800, 3, 6, 14)


def codes(clock, h, v, more="", *arguments, status=0):
    return dtdgen("compute", panel(clock, h, v, more), *arguments, status=status).codes


@pytest.mark.parametrize("platform", LATER)
def test_i915_wants_32_pixels_and_5_lines_of_blanking(platform):
    assert codes(*TIGHT, f"interface: edp\nplatform: {platform}") == ["driver-blanking"] * 2
    assert codes(TIGHT[0], (1366, 8, 8, 16), (768, 1, 1, 3), f"interface: edp\nplatform: {platform}") == []


@pytest.mark.parametrize("name, version", [("SNB/IVB-MOBILE", 168), ("HASWELL", 177), ("VALLEYVIEW", 185), ("METEORLAKE", 253)])
def test_patch_takes_those_rules_from_an_edp_image(name, version):
    panel(*TIGHT)
    assert [code for code in patch(board(EDP, name, version))[0].codes if "driver" in code or "clock" in code] == ["driver-blanking"] * 2
    assert dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml").codes.count("driver-blanking") == 2


def test_simulate_takes_those_rules_from_the_rom():
    panel(*TIGHT)
    assert patch(firmware("haswell.rom").read_bytes(), "--verify")[0].codes.count("driver-blanking") == 2
    assert dtdgen("simulate", "in.patched.rom", "--panel", "panel.yaml").codes.count("driver-blanking") == 2


def test_dsi_has_those_rules_except_on_apollo_lake():
    assert "driver-blanking" in codes(*TIGHT, "interface: dsi\nplatform: baytrail")
    assert codes(*TIGHT, "interface: dsi\nplatform: skylake") == []


@pytest.mark.parametrize("platform, interface, clock, good, bad, words", [
    ("gm45", "lvds", "72 MHz", (1280, 1, 32, 80), (1280, 0, 32, 80), "front porch is 0 pixels"),
    ("haswell", "edp", "20 MHz", (64, 48, 32, 80), (63, 48, 32, 80), "active is 63 pixels"),
    ("pineview", "lvds", "22.5 MHz", (1280, 48, 32, 80), (1280, 48, 32, 81), "a line takes 64.04 us"),
    ("braswell", "edp", "250 MHz", (4094, 48, 32, 80), (4096, 48, 32, 80), "of just that width"),
    ("icelake", "dsi", "71 MHz", (1280, 48, 32, 16), (1280, 48, 32, 15), "back porch is 15 pixels"),
])
def test_each_mode_rule_at_its_limit(platform, interface, clock, good, bad, words):
    more = f"platform: {platform}\ninterface: {interface}"
    assert "driver-mode" not in codes(clock, good, V, more)
    result = dtdgen("compute", panel(clock, bad, V, more))
    assert "driver-mode" in result.codes and words in result.err


def test_a_zero_front_porch_is_allowed_before_gm45():
    assert codes("72 MHz", (1280, 0, 32, 80), V, "platform: i965") == ["zero-porch"]


@pytest.mark.parametrize("platform, mhz", [("haswell", 540), ("broadwell", 675), ("baytrail", 360), ("braswell", 304)])
def test_the_chips_highest_clock(platform, mhz):
    uhd = (3840, 48, 32, 80), (2160, 3, 5, 54)
    assert computed(panel(f"{mhz} MHz", *uhd), "--platform", platform)["clock"]["actual_khz"] == mhz * 1000
    assert "platform-clock-range" in codes(f"{mhz}.01 MHz", *uhd, f"platform: {platform}", status=1)


def test_the_solver_keeps_to_a_later_chips_rules():
    ranges = "{active: 1366, blanking: [20, 24, 200]}", "{active: 768, blanking: [3, 4, 20]}"
    native = computed(panel("[60 MHz, 64.4 MHz, 70 MHz]", *ranges, "interface: edp"), "--platform", "haswell", "--solve")["native"]
    assert (native["horizontal"]["total"], native["vertical"]["total"]) == (1398, 773)


@pytest.mark.parametrize("wanted", [23760, 45000, 71000])
def test_pineview_has_its_own_pll(wanted):
    clocks = [96000 * m / n / (14 * p1) for m in range(2, 257) for n in range(3, 7) for p1 in range(1, 9) if 1700 <= 96 * m / n <= 3500]
    clock = computed(panel(f"{wanted} kHz", H, V), "--platform", "pineview")["clock"]
    assert clock["actual_khz"] == round(min(clocks, key=lambda khz: abs(khz - wanted)))


def test_gma500_reads_only_the_low_bits():
    assert "18 lines" in (err := dtdgen("compute", panel(), "--platform", "us15w").err) and "reads it as 2 " in err
    assert codes("33 MHz", (480, 10, 255, 10), (640, 15, 15, 5), "platform: us15w").count("driver-dtd-bits") == 0
    assert codes("33 MHz", (480, 10, 256, 10), (640, 16, 16, 5), "platform: us15w").count("driver-dtd-bits") == 3


HALF = ("54 MHz", (640, 30, 20, 154), (1024, 6, 4, 32))


def test_the_size_shows_one_channels_figures():
    assert codes(*HALF, "interface: lvds-dual\nsize_mm: {width: 338, height: 270}") == ["half-width"]
    assert codes(*HALF, "interface: lvds-dual\nsize_mm: {width: 169, height: 270}") == []
    assert codes("45 MHz", (960, 20, 20, 20), (720, 6, 4, 12), "interface: lvds-dual\nsize_mm: {width: 292, height: 110}") == ["half-width"]


def test_odd_figures_on_two_channels():
    odd = "142 MHz", (1920, 61, 30, 110), (1080, 5, 4, 27)
    assert codes(*odd, "interface: lvds-dual") == codes(*odd, "platform: ironlake") == ["odd-dual-channel"]
    assert codes(*odd, "interface: edp") == []


@pytest.mark.parametrize("more", ["interface: lvds-dual", "platform: ironlake"])
@pytest.mark.parametrize("h, arguments", [
    ("{active: 1920, total: 2140}", []),
    ("{active: 1920, total: {min: 2031, max: 2240}}", []),
    ("{active: 1920, front_porch: [9, -, 45], sync: [3, -, 31], back_porch: [21, -, 201]}", []),
    ("{active: 1920, front_porch: 40, sync: [3, -, 31], back_porch: 150, back_porch_includes_sync: true}", []),
    ("{active: 1920, front_porch: [9, 41, 45], sync: [3, 31, 33], back_porch: [21, 148, 201]}", ["--solve"]),
    ("{active: 1920, total: [2000, 2141, 2300]}", ["--solve"]),
    ("{active: 1920}", []),
])
def test_what_dtdgen_chooses_for_two_channels_is_even(more, h, arguments):
    line = computed(panel("144 MHz", h, (1080, 10, 10, 21), more + "\nrefresh: 60 Hz"), *arguments)["native"]["horizontal"]
    assert [line[part] % 2 for part in ("front_porch", "sync", "back_porch")] == [0, 0, 0]


def test_a_hint_that_moves_only_the_sync_is_lost_on_a_de_only_panel():
    de_only = "27 MHz", "{active: 480, total: 544}", "{active: 800, total: 827}"
    assert "hint-de-only" in codes(*de_only, "centre_pan: auto")
    assert "hint-de-only" not in patch(rom(vbt()))[0].codes  # a stock ROM moves the blanking too
    assert "hint-de-only" not in codes(*de_only)
    assert "hint-de-only" in patch((BUILD / "reference.rom").read_bytes())[0].codes
