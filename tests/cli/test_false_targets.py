"""Bytes that only look like a panel table are not written, and settings that coreboot replaces are warned of."""
import pytest

import flash_images as make
from flash_tools import cbfs
from helpers import firmware, panel, patch
from images import LVDS, XGA, board, rom, table, vbt


def iegd(timing):
    return table("padded52", timing)


@pytest.mark.parametrize("timing", [
    pytest.param((20, 21, 1_638_400, (32794, 19, 30, 22, 24), (40, 20, 30, 22, 24)), id="a table of registers"),
    pytest.param((63, 64, 600, (99, 62, 99, 70, 80), (99, 63, 99, 70, 80)), id="too small"),
    pytest.param((1024, 768, 650_000, *XGA[3:]), id="600 Hz"),
    pytest.param((1024, 768, 6_500, *XGA[3:]), id="6 Hz"),
    pytest.param((1024, 768, 250_000, (5120, 1023, 5120, 1047, 1183), XGA[4]), id="nearly all blanking")])
def test_a_record_counts_only_if_a_panel_could_have_its_timing(timing):
    assert "no-panel-table" in patch(rom(iegd(timing), device=0x8108), status=1)[0].codes


def test_the_smallest_panel_counts():
    patch(rom(iegd((64, 64, 600, (99, 63, 99, 70, 80), (99, 63, 99, 70, 80))), device=0x8108), "--native-only")


def test_a_timing_that_would_not_count_is_not_written():
    panel("4 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))
    result = patch(rom(iegd(XGA), device=0x8108), status=1)[0]
    assert "the refresh is 3.7 Hz; an IEGD record is recognised from 10 to 500 Hz [record-field-range]" in result.err


@pytest.mark.parametrize("flags", [[], ["--repack"]])
def test_in_a_flash_image_only_parts_are_written(flags):
    image = make.volume(make.uefi_file(make.raw(iegd(XGA))))
    assert "no-panel-table" in patch(image, *flags, status=1)[0].codes


def test_at_names_a_place_outside_the_parts():
    image = make.volume(make.uefi_file(make.raw(iegd(XGA))))
    at = hex(image.index(iegd(XGA)))
    assert f"--at {at}" in patch(image, status=1)[0].err
    assert patch(image, "--at", at, "--native-only")[1] != image


def test_a_record_in_another_module_does_not_hide_the_vbt():
    image = make.volume(make.uefi_file(make.raw(iegd(XGA))), make.uefi_file(make.raw(vbt())))
    assert iegd(XGA) in patch(image)[1]


@pytest.mark.parametrize("name", ["clevo-p7xxdm.rom", "clevo-p870km.rom"])
def test_a_real_image_without_a_video_rom_is_refused(name):
    result = patch(firmware(name).read_bytes(), status=1)[0]
    assert "holds no video ROM or VBT [no-panel-table]" in result.err


def warnings_in_coreboot(name, version, settings):
    panel(more=settings)
    return patch(cbfs(("vbt.bin", board(LVDS, name, version))), "--repack")[0]


def test_coreboot_overwrites_the_pwm_after_the_rom():
    result = warnings_in_coreboot("SNB/IVB-MOBILE", 168, "backlight: {pwm_frequency: 1000 Hz}\npower_sequence: {power_to_data: 50 ms}")
    assert "backlight.pwm_frequency may not reach the panel" in result.err and "after the video BIOS has run" in result.err


def test_from_haswell_on_coreboot_sets_the_delays_first():
    result = warnings_in_coreboot("HASWELL", 179, "power_sequence: {power_to_data: 50 ms}")
    assert "power_sequence.power_to_data may not reach the panel" in result.err and "before the video BIOS" in result.err


@pytest.mark.parametrize("name, version, settings", [
    ("SNB/IVB-MOBILE", 168, "colour_depth: 18"), ("CALISTOGA", 129, "backlight: {pwm_frequency: 1000 Hz}")])
def test_what_coreboot_leaves_alone_gives_no_warning(name, version, settings):
    assert "coreboot-overrides" not in warnings_in_coreboot(name, version, settings).codes


def test_a_standalone_vbt_gives_no_warning_of_coreboot():
    panel(more="backlight: {pwm_frequency: 1000 Hz}")
    assert "coreboot-overrides" not in patch(board(LVDS, "SNB/IVB-MOBILE", 168))[0].codes
