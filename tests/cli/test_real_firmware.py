"""Real VBTs and vendors' ROMs, with intel_vbt_decode as the judge."""
import re
import struct
import subprocess
from pathlib import Path

import pytest

from helpers import DATA, EXAMPLE, data, dtdgen, firmware, panel, patch, tool
from images import changed, vbt_sum


def decoded(path, *arguments):
    return subprocess.run([tool("intel_vbt_decode"), "--file", path, *arguments], capture_output=True).stdout.decode(errors="replace")


def reads_back(*arguments):
    text = decoded("in.patched.rom", "--block", "42", *arguments)
    return "480x640 clock 23760000" in text and "timings: 480 581 589 600 640 658 660 660 23760.00" in text


@pytest.mark.parametrize("name", sorted(path.name for path in DATA.glob("vbt/*")) or ["*"])
def test_a_real_vbt_is_patched_or_has_no_slots(name):
    path = data(f"vbt/{name}")
    image, before = path.read_bytes(), decoded(path)
    if "BDB block 42 " not in before:
        assert patch(image, status=1)[0].codes == ["no-panel-table"]
        return
    by_edid = "Panel type: 255" in before
    _, out = patch(image, *(["--slot", "3"] if by_edid else []))
    assert reads_back(*(["--panel-type", "3"] if by_edid else [])) and vbt_sum(out) == 0
    assert len(changed(image, out)) <= 4 + 18 + 25 + 1


def test_block_58_of_a_real_vbt_is_read_by_igt_once_the_bdb_size_is_whole():
    path = next(p for p in sorted(data("vbt").iterdir()) if b"$VBT ALDERLAKE" in p.read_bytes()[:20] and "block 58" not in decoded(p))
    panel("246.394 MHz", (1200, 40, 12, 16), (1920, 205, 2, 32))
    patch(path.read_bytes(), "--fix-bdb-size")
    text = decoded("in.patched.rom", "--block", "58", "--hexdump")
    listed = bytes.fromhex(" ".join(re.findall(r"^\s+[0-9a-f]{4}:((?: +[0-9a-f]{2})+)", text, re.M)))
    assert struct.pack("<I8H", 246394, 1200, 68, 40, 12, 1920, 239, 205, 2) in listed


@pytest.mark.parametrize("name, code", [
    ("945gm-t60.rom", None), ("gm965-x61.rom", None), ("gm965-x61-bad-sum.rom", "rom-checksum"), ("haswell.rom", None),
    ("snb-desktop-shadow.rom", "rom-length"), ("skylake-x210.rom", None), ("snb-emeraldlake.rom", None), ("snb-link.rom", None),
    ("snb-stout.rom", None), ("ivb-x230.rom", None), ("baytrail.rom", None)])
def test_a_vendor_rom_is_patched(name, code):
    result, out = patch(firmware(name).read_bytes())
    assert reads_back() and vbt_sum(out) == sum(out[:out[2] * 512]) % 256 == 0
    assert [c for c in result.codes if c.startswith("rom-")] == ([code] if code else [])
    assert patch(out)[1] == out


@pytest.mark.parametrize("name, code", [("iegd-e6xx.efi", "no-panel-table"), ("gm45-truncated.rom", "rom-truncated")])
def test_a_vendor_image_is_refused(name, code):
    assert patch(firmware(name).read_bytes(), "--panel", EXAMPLE, status=1)[0].codes == [code]


def test_the_iegd_driver_has_78_standard_modes():
    table = dtdgen("inspect", firmware("iegd-e6xx.efi"), "--format", "json").json["tables"][0]
    assert (table["offset"], table["layout"], len(table["records"])) == (0xE7E0, "padded52", 78)


@pytest.mark.parametrize("path, images", [
    ("/usr/share/seabios/vgabios-stdvga.bin", 1), ("/usr/share/vgabios/vgabios.bin", 1), ("/usr/lib/ipxe/qemu/efi-e1000.rom", 2)])
def test_free_option_roms_have_no_panel_table(path, images):
    if not Path(path).exists():
        pytest.skip(f"{path} is not installed")
    assert patch(Path(path).read_bytes(), status=1)[0].codes == ["no-panel-table"]
    assert len(dtdgen("inspect", path, "--format", "json").json["roms"]) == images
