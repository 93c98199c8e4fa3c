"""What follows from a chip's row: its names, Broadwell, and Cedarview."""
from pathlib import Path

import pytest

import images
from helpers import computed, dtdgen, firmware, panel, patch

NETBOOK = ("54 MHz", (1024, 48, 32, 240), (600, 3, 6, 61))


@pytest.mark.parametrize("name, platform", [
    ("sandybridge", "ironlake"), ("Ivy Bridge", "ironlake"), ("945gm", "i945"), ("GM965-ssc", "i965-ssc"), ("cedarview", "cedarview")])
def test_a_platform_by_its_chips_name(name, platform):
    assert computed(panel(*NETBOOK), "--platform", name)["clock"]["platform"] == platform
    assert computed(panel(*NETBOOK, f"platform: {name}"))["clock"]["platform"] == platform


@pytest.mark.parametrize("version, platform, warns", [(189, "broadwell", False), (189, "haswell", False), (177, "broadwell", True)])
def test_a_late_haswell_vbt_serves_broadwell_too(version, platform, warns):
    panel(*NETBOOK)
    assert ("platform-mismatch" in patch(images.vbt("HASWELL", version), "--platform", platform)[0].codes) == warns


def test_cedarviews_clock_follows_gma500s_formula():
    clock = computed(panel(*NETBOOK), "--platform", "cedarview")["clock"]
    divisors = clock["divisors"]
    assert clock["actual_khz"] == 96000 * divisors["m"] / divisors["n"] / divisors["p1"] / 14 == 54000


@pytest.mark.parametrize("more, arguments", [
    ("", []), ("", ["--port", "edp-c"]),
    ("colour_depth: 24\nlvds: {spread_spectrum: false}\nbacklight: {pwm_frequency: 1 kHz, polarity: negative}", [])], ids=range(3))
def test_the_cedarview_rom_passes(more, arguments):
    panel(*NETBOOK, more)
    report = dtdgen("patch", firmware("cedarview-x101ch.rom"), "--repack", "--verify", "--dry-run", "--format", "json", *arguments)
    assert '"verdict": "pass"' in report.out


def test_the_cedarview_rom_stops_below_24_hz():
    dtdgen("extract", firmware("cedarview-x101ch.rom"), "-o", "parts")
    image = Path("parts/part0-8086-0be0.rom").read_bytes()
    panel(*NETBOOK, "backlight: {pwm_frequency: 23 Hz}")
    assert "setting-crashes-rom" in patch(image, status=1)[0].codes
    panel(*NETBOOK, "backlight: {pwm_frequency: 24 Hz}")
    out = bytearray(patch(image, "--ignore-edid", "--verify")[1])
    out[out.index(images.block_data(out, 43)) + 14] = 23  # slot 2's frequency
    Path("past.rom").write_bytes(out)
    assert "divide error" in dtdgen("simulate", "past.rom", status=1).err


def test_the_cedarview_rom_takes_the_portrait_boot():
    panel()
    dtdgen("patch", firmware("cedarview-x101ch.rom"), "--portrait-boot", "--repack", "-o", "out.bin")
    report = dtdgen("simulate", "out.bin", "--panel", "panel.yaml", "--format", "json").json
    assert (report["verdict"], report["lock"], report["rom"]["chip"]) == ("pass", "held", "Cedarview")


@pytest.mark.parametrize("image", [images.vbt(), images.rom(images.vbt(oem_used=3)), images.vbt("HASWELL", 177)], ids=range(3))
@pytest.mark.parametrize("arguments", [[], ["--mode", "auto"]])
def test_no_advice_of_a_portrait_boot_that_would_be_refused(image, arguments):
    patch(image, "--portrait-boot", status=1)
    panel()
    result = dtdgen("patch", "in.rom", "--dry-run", *arguments, status=None)
    assert "--portrait-boot" not in result.out + result.err
