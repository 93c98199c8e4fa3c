"""Real flash images: vendors' from DTDGEN_TEST_FIRMWARE, and OVMF under QEMU where both are installed."""
import hashlib
import lzma
import struct
import uuid
import zlib
from pathlib import Path

import pytest

import flash_images as make
from flash_tools import award_modules, boots, cbfs_files, check_ami_module, uefi_report
from helpers import dtdgen, firmware, panel, patch
from images import rom, vbt
from test_writes import SANITIZED

# The family, the code with which a repack is refused, and how the SHA-256 of each Intel or Chips module starts.
IMAGES = {
    "aptio-ic847.bin": ("UEFI", None, "321d47c0bd8f8f48 1be4ae65fc3f2091 82017d8f78c82e81"),
    "uefi-x220.bin": ("UEFI", "repack-guarded", "173d83d4c1f32263"),
    "insyde-r510-origin.fd": ("UEFI", None, "9c1d885e9fdc6ade"),
    "apple-mb21.fd": ("UEFI", None, "ad24fbac332cff61 5ddf9af2a992a029"),
    "apple-mb31.fd": ("UEFI", None, "50a0dbbccfe21ffd"),
    "coreboot-t60.rom": ("coreboot", None, "3b38ff65d756137e"),
    "coreboot-d510mo.rom": ("coreboot", None, "101b673a7f7a87e9"),
    "phoenix-bearlake.bin": ("Phoenix", "no-panel-table", "7f86a655ddd93ea9"),
    "ami8-eee701-1006-4.rom": ("AMIBIOS8", None, "9e564e06314caae5 9e564e06314caae5 f94531511b8bcee0"),
    "ami7-chips.rom": ("AMI 7", None, "a3ca18c116f54735"),
    "award-chips.bin": ("Award", None, "5eefb9f3f28f53b4"),
    "award-865g.bin": ("Award", "no-panel-table", "7a9ca96559536024"),
    "phoenix-t60.bin": ("Phoenix", "repack-guarded", "82b4f9ba4c01c1b3"),
    "galago-pro3.fd": ("UEFI", None, "0d6c64f38ab8d58c"),
    "cedarview-x101ch.rom": ("UEFI", None, "0e33270220e51be9"),
}
LANDSCAPE = ("33.26 MHz", (800, 40, 128, 88), (480, 10, 2, 33))


def extracted(path):
    parts = dtdgen("extract", path, "-o", Path(path).name + ".parts", "--format", "json").json["parts"]
    return [(part, Path(part["output"]).read_bytes()) for part in parts]


@pytest.mark.parametrize("name", IMAGES)
def test_the_modules_are_extracted(name):
    family, _, hashes = IMAGES[name]
    result = dtdgen("inspect", firmware(name), "--format", "json")
    assert result.json["family"] == family and "flash-unread" not in result.codes
    assert set(hashes.split()) <= {hashlib.sha256(content).hexdigest()[:16] for _, content in extracted(firmware(name))}


@pytest.mark.parametrize("name", IMAGES)
def test_the_image_is_repacked_or_refused(name):
    family, refusal, _ = IMAGES[name]
    image = firmware(name).read_bytes()
    panel(*LANDSCAPE)
    slot = ["--slot", 5] if "chips" in name else []
    result, out = patch(image, "--repack", *slot, "--format", "json", status=1 if refusal else 0)
    if refusal:
        assert refusal in result.codes
        return
    Path("out.rom").write_bytes(out)
    pairs = [(old, patch(old, *slot)[1] if part["panel_table"] else old) for part, old in extracted(firmware(name))]
    assert sorted(new for _, new in extracted("out.rom")) == sorted(new for _, new in pairs)

    def planned(content):
        for old, new in sorted(pairs, key=lambda pair: -len(pair[0])):
            content = content.replace(old, new)
        return content

    if family == "UEFI":
        (old_messages, old_rows), (messages, rows) = uefi_report(image), uefi_report(out)
        assert messages == old_messages and [row for row, _ in rows] == [row for row, _ in old_rows]
    elif family == "coreboot":
        before, after = cbfs_files(image), cbfs_files(out)
        assert {file: after[file][1] for file in after} == {file: planned(before[file][1]) for file in before}
    elif family == "Award":
        assert award_modules(out) == [planned(module) for module in award_modules(image)]
    else:
        at = int(result.json["repack"]["modules"][0]["name"].split()[-1], 16)
        check_ami_module(out, at, pairs[0][1])


@pytest.mark.parametrize("name", ["apple-mb21.fd", "apple-mb31.fd", "insyde-r510-origin.fd"])
def test_the_portrait_boot_through_a_repack(name):
    out = patch(firmware(name).read_bytes(), "--repack", "--portrait-boot", "--set-channels", "--panel", panel(more="interface: lvds"))[1]
    dtdgen("simulate", "-", "--panel", "panel.yaml", "--require-lock", stdin=out)


def ovmf_with(video):
    """OVMF with one more file in the free space of its packed DXE volume."""
    image = bytearray(Path("/usr/share/ovmf/OVMF.fd").read_bytes())
    start = image.index(make.guid(make.LZMA_GUID)) - 28
    end = start + int.from_bytes(image[start + 20:start + 23], "little")
    content = bytearray(lzma.LZMADecompressor(lzma.FORMAT_ALONE).decompress(image[start + 48:end]))
    at = (len(content.rstrip(b"\xff")) + 7) // 8 * 8
    file = make.uefi_file(make.raw(video))
    content[at:at + len(file)] = file
    stream = struct.pack("<BIQ", 0x5D, 1 << 24, len(content)) + lzma.compress(content, lzma.FORMAT_ALONE, preset=4)[13:]
    file = make.uefi_file(make.guid_section(make.LZMA_GUID, stream), 0x0B, str(uuid.UUID(bytes_le=bytes(image[start:start + 16]))))
    assert not image[end:start + len(file)].strip(b"\xff")
    image[start:start + len(file)] = file
    return bytes(image)


@pytest.mark.skipif(SANITIZED or not Path("/usr/share/ovmf/OVMF.fd").exists(), reason="needs ovmf, and a build without sanitizers")
def test_a_repacked_ovmf_boots():
    image = ovmf_with(rom(vbt()))
    out = patch(image, "--repack")[1]
    messages, rows = uefi_report(out)
    assert messages == "" and f"{zlib.crc32(make.raw(patch(rom(vbt()))[1])):08X}" in [crc for _, crc in rows]
    assert boots(out)
