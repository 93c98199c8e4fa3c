import subprocess
from pathlib import Path

import pytest
from edid_decode import decoded_timings, edid_decode, written_timing
from helpers import computed, dtdgen, tool

MODES = [(320, 240, 60), (480, 640, 60), (480, 800, 60), (854, 480, 60), (1024, 600, 59.94), (1024, 768, 75),
         (1280, 768, 60), (1280, 1024, 60), (1366, 768, 60), (1920, 1080, 60), (1920, 1200, 50), (3840, 2160, 120)]


def new(width, height, hz, formula):
    return written_timing(dtdgen("new", f"{width}x{height}@{hz}", "--formula", formula).out)


@pytest.mark.parametrize("version, formula", enumerate(["cvt", "cvt-rb", "cvt-rb2"]))
def test_cvt_agrees_with_edid_decode(version, formula):
    for width, height, hz in MODES:
        [(khz, h, v)] = decoded_timings(edid_decode("--cvt", f"w={width},h={height},fps={hz},rb={version}"))
        # edid-decode rounds down in floating point, and so loses 1 kHz of some clocks that are whole already.
        if formula == "cvt-rb2" and hz * sum(h[:4]) * sum(v[:4]) == (khz + 1) * 1000:
            khz += 1
        assert new(width, height, hz, formula) == (khz, h, v)


def test_gtf_agrees_with_edid_decode_but_keeps_the_width():
    for width, height, hz in MODES[1:]:
        [(khz, h, v)] = decoded_timings(edid_decode("--gtf", f"w={width},h={height},fps={hz}"))
        assert new(width, height, hz, "gtf") == (khz, (width, h[1] + h[0] - width, *h[2:]), v)


@pytest.mark.parametrize("formula, options", [("cvt", []), ("cvt-rb", ["-r"])])
def test_cvt_agrees_with_the_x_tool(formula, options):
    for width, height in [(480, 640), (480, 800), (1024, 768), (1280, 800), (1280, 1024), (1920, 1080)]:
        line = subprocess.check_output([tool("cvt"), *options, str(width), str(height)], text=True).splitlines()[-1].split()
        khz, h, v = new(width, height, 60, formula)
        positions = [sum(axis[:count]) for axis in (h, v) for count in (1, 2, 3, 4)]
        theirs = [round(float(line[2]) * 1000), *map(int, line[3:11])]
        # Releases of libxcvt differ in three roundings, so where one of them applies, either result is taken.
        # Where 8 % of the total is whole cells and a fraction of a pixel, the sync may be one cell shorter.
        allowed = [{khz}, *({position} for position in positions)]
        if formula == "cvt" and sum(h[:4]) * 8 // 100 % 8 == 0:
            allowed[2].add(positions[1] + 8)
        # The least vertical back porch may be 6 lines, where edid-decode has 7.
        if (formula, height, v[3]) == ("cvt-rb", 640, 7):
            allowed[8].add(positions[7] - 1)
        # The clock may come from the estimated line period, not from the totals, which can cost a step.
        if (formula, height) == ("cvt-rb", 1024):
            allowed[0].add(khz - 250)
        assert all(figure in ours for figure, ours in zip(theirs, allowed)), (theirs, allowed)
        assert [h[4], v[4]] == ["positive" if flag[0] == "+" else "negative" for flag in line[11:]]


def test_the_file_is_commented_marked_as_a_formula_and_valid():
    result = dtdgen("new", "1366x768", "-o", "start.yaml")
    assert result.out == "Wrote start.yaml: 1366x768, 59.598 Hz, 84.75 MHz, by formula (VESA CVT)\n"
    text = Path("start.yaml").read_text()
    assert "source: A formula, not a datasheet (VESA CVT, for 1366x768 at 60 Hz)" in text and "# platform:" in text
    report = computed("start.yaml")
    assert (report["native"]["width"], report["findings"]) == (1366, [])


def test_other_spellings():
    assert dtdgen("new", "800 × 480 @ 60Hz").out == dtdgen("new", "800X480").out


def test_a_mode_that_the_formula_cannot_make_is_refused():
    result = dtdgen("new", "320x240", "--formula", "gtf", "-o", "out.yaml", status=1)
    assert "VESA GTF has no timing for 320x240 at 60 Hz: its horizontal front porch comes to -16" in result.err
    assert not Path("out.yaml").exists()


@pytest.mark.parametrize("size", ["800", "800x", "1x2x3", "800x0", "16385x480", "800x480@0.9", "800x480@1001",
                                  "800x480@60i", "800x480@59.9401", "800x480@", "99999999999999999999x1"])
def test_bad_sizes(size):
    assert dtdgen("new", size, status=2).codes == ["usage"]
