from pathlib import Path

import pytest

from helpers import RANGES, ROOT, computed, dtdgen, firmware, panel, patch

WVGA = {"h": (480, 24, 10, 30), "v": (800, 12, 4, 11)}
WUXGA = {"clock": "154 MHz", "h": (1920, 48, 32, 80), "v": (1200, 3, 6, 26)}


def test_the_real_clock_is_shown_with_its_divisors():
    clock = computed(panel("27 MHz", **WVGA), "--platform", "e6xx")["clock"]
    assert (clock["actual_khz"], clock["error_percent"], clock["refresh_hz"]) == (26786, -0.793, 59.539)
    assert 200000 * clock["divisors"]["m"] / (14 * clock["divisors"]["p1"]) == pytest.approx(26786, abs=0.5)


@pytest.mark.parametrize("clock, more", [
    ("[26.9 MHz, 27 MHz, 27.1 MHz]", ""), ("27 MHz", "refresh: [59.8, 60, 61]"), ("27 MHz", "line_rate: {min: 49.5 kHz}")])
def test_the_real_clock_is_what_is_judged(clock, more):
    path = panel(clock, more=more, **WVGA)
    assert dtdgen("compute", path, "--platform", "gm45").codes == []
    result = dtdgen("compute", path, "--platform", "e6xx", status=1)
    assert result.codes == ["rate-out-of-range"] and "26.786 MHz" in result.err


@pytest.mark.parametrize("interface, platform, status, code", [
    ("lvds", "gm45", 1, "platform-clock-range"), ("lvds-dual", "gm45", 0, None), ("lvds-dual", "us15w", 1, "platform-channels"),
    ("lvds", None, 0, "lvds-channel-limit"), ("dsi", "gm45", 0, "platform-interface")])
def test_lvds_channels(interface, platform, status, code):
    path = panel(more=f"interface: {interface}\nplatform: {platform or ''}", **WUXGA)
    codes = dtdgen("compute", path, status=status).codes
    assert code in codes if code else codes == []


def test_platform_floors_and_register_widths():
    assert "platform-clock-range" in dtdgen("compute", panel(), "--platform", "ironlake", status=1).codes
    assert "driver-clock-floor" in dtdgen("compute", panel(), "--platform", "i945").codes
    assert "pipe-register-range" not in dtdgen("compute", panel("100 MHz", v=(4096, 8, 2, 8)), "--platform", "gm45").codes
    assert "pipe-register-range" in dtdgen("compute", panel("100 MHz", v=(4097, 8, 2, 8)), "--platform", "gm45", status=1).codes
    assert "pipe-granularity" in dtdgen("compute", panel(h=(480, 100, 8, 11)), "--platform", "ct69000").codes


def test_each_part_of_a_69000s_line_is_a_multiple_of_8_not_only_the_total():
    assert dtdgen("compute", panel(h=(480, 24, 10, 30)), "--platform", "ct69000").err.count("[pipe-granularity]") == 2
    assert "pipe-granularity" not in dtdgen("compute", panel(h=(480, 24, 8, 32)), "--platform", "ct69000").codes


def test_the_solved_file_holds_the_solved_timing_and_is_clean():
    result = computed(RANGES, "--platform", "e6xx", "--solve", "-o", "solved.yaml")
    assert (result["native"]["width"], result["native"]["height"]) == (480, 800)
    assert result["native"]["pixel_clock_khz"] == result["clock"]["actual_khz"] == 26786
    assert result["native"]["refresh_hz"] == pytest.approx(60, abs=0.1)
    assert result["moves"][0] == {"figure": "pixel clock", "from": "27 MHz", "to": "26.786 MHz", "reason": "e6xx cannot make 27 MHz"}
    dtdgen("validate", "--strict", "solved.yaml")
    again = computed("solved.yaml", "--solve")
    assert again["native"] == result["native"] and again["moves"] == []


@pytest.mark.parametrize("clock, more, message", [
    ("27 MHz", "", "pixel_clock is in the way: e6xx makes no clock within 0.46 % of 27 MHz; its nearest is 26.786 MHz"),
    ("[26.9 MHz, 27 MHz, 28 MHz]", "", "e6xx makes no clock from 26.9 MHz to 28 MHz"),
    ("[26 MHz, 27 MHz, 28 MHz]", "refresh: [59.9, 60, 60.1]", "refresh is in the way"),
    ("[26 MHz, 27 MHz, 28 MHz]", "line_rate: {min: 49.5 kHz, max: 49.7 kHz}", "line_rate is in the way")])
def test_no_answer_names_the_constraint(clock, more, message):
    result = dtdgen("compute", panel(clock, more=more, **WVGA), "--platform", "e6xx", "--solve", "-o", "solved.yaml", status=1)
    assert message in result.err and not Path("solved.yaml").exists()


def test_a_figure_without_typ_is_chosen_to_meet_the_refresh():
    result = computed(panel(h="{active: 480, front_porch: {min: 2, max: 400}, sync: 8, back_porch: 11}", more="refresh: 60 Hz"))
    assert result["native"]["horizontal"]["front_porch"] == 101
    assert "figure-chosen" in [finding["code"] for finding in result["findings"]]
    chosen = computed(panel("{min: 20 MHz, max: 30 MHz}", more="refresh: 60 Hz"), "--platform", "e6xx")
    assert chosen["native"]["pixel_clock_khz"] == 23810


def test_a_chosen_front_porch_fits_a_dtd():
    assert computed(panel(v="{active: 640, front_porch: {min: 2, max: 255}, sync: 2, back_porch: 8}"))["native"]["dtd"]


@pytest.mark.parametrize("path", [p for p in sorted(ROOT.glob("panels/*.yaml")) if "pixel_clock: {" in p.read_text()], ids=lambda p: p.stem)
def test_what_is_solved_for_a_real_panel_passes_validate(path):
    result = dtdgen("compute", path, "--platform", "gm45", "--solve", "-o", "solved.yaml", status=None)
    if result.status == 0:
        dtdgen("validate", "--strict", "solved.yaml")
    else:
        assert result.codes == ["no-solution"]


@pytest.mark.parametrize("name, platform", [
    ("945gm-t60.rom", "i945-ssc"), ("gm965-x61.rom", "i965-ssc"), ("snb-emeraldlake.rom", "ironlake"), ("ivb-x230.rom", "ironlake")])
@pytest.mark.parametrize("khz", [27000, 33260, 40000, 65000, 71000])
def test_the_divisors_that_a_real_rom_chooses(name, platform, khz):
    def clock_for(wish):
        return computed(panel(f"{wish} kHz", **WVGA), "--platform", platform)["clock"]

    ours = clock_for(khz)
    report = patch(firmware(name).read_bytes(), "--verify", "--format", "json")[0].json
    assert (report["clock"]["platform"], report["clock"]["inferred"]) == (platform, True)
    sent = report["verify"]["steps"][1]["output"]
    dpll = sent["dpll"]
    assert (dpll["reference_khz"] * 1000, dpll["p2"]) == (ours["reference_hz"], ours["divisors"]["p2"])
    assert ours["actual_khz"] == pytest.approx(sent["pixel_clock_khz"], rel=0.007)
    # The Gen3 and Gen4 ROMs go beyond Linux's limits. Within them, the ROM's clock is one of ours, and no nearer.
    if platform == "ironlake" or (dpll["m1"] <= 18 and dpll["m2"] <= 7 and dpll["p1"] <= 7):
        assert clock_for(sent["pixel_clock_khz"])["actual_khz"] == sent["pixel_clock_khz"]
        assert abs(ours["actual_khz"] - khz) <= abs(sent["pixel_clock_khz"] - khz)


@pytest.mark.parametrize("khz, chosen", [(23760, "23.214"), (34694, "34.286"), (47619, "48.571"), (23810, None), (33333, None)])
def test_the_clock_that_emgd_takes_on_the_e6xx(khz, chosen):
    # By the loop of calculate_clock() in EMGD 1.18's clocks_tnc.c.
    text = dtdgen("compute", panel(f"{khz} kHz", **WVGA), "--platform", "e6xx").err
    assert f"and takes {chosen} MHz" in text if chosen else "driver-clock-choice" not in text


def test_the_solver_keeps_to_what_the_drivers_take():
    assert computed(panel("[34 MHz, 34.7 MHz, 35 MHz]", **WVGA), "--platform", "e6xx", "--solve")["native"]["pixel_clock_khz"] == 34286
    tight = panel("27 MHz", "{active: 480, front_porch: 8, sync: 4, back_porch: [8, 8, 60]}", (800, 1, 1, 2))
    assert dtdgen("compute", tight, "--platform", "ironlake").codes == ["driver-blanking"] * 2
    assert computed(tight, "--platform", "gm45", "--solve")["native"]["horizontal"]["total"] == 480 + 32
