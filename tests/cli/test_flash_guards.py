"""What guards an image and what only looks like a guard; copies in payloads; dumps that are cut short.

The layouts are those of UEFITool's ffsparser, fitparser and insyde_fdm.ksy, and of coreboot's cbfs_serialized.h.
"""
import hashlib
import struct
from pathlib import Path

import pytest

import flash_images as make
from flash_tools import cbfs, run, uefi_report
from helpers import dtdgen, firmware, panel, patch
from images import rom, vbt

ROM = rom(vbt())
AMI_HASH_FILE, PHOENIX_HASH_FILE = "CBC91F44-A4BC-4A5B-8696-703451D0B053", "389CC6F2-1EA8-467B-AB8A-78E769AE2A15"
SHA = hashlib.sha256(b"a volume").digest()


def plain(video, *more):
    return make.volume(make.uefi_file(make.raw(video)), *more)


def assert_written(build):
    assert patch(build(ROM), "--repack")[1] == build(patch(ROM)[1])


def assert_guarded(image, cause):
    result = patch(image, "--repack", status=1)[0]
    assert result.codes == ["repack-guarded"] and cause in result.err
    assert "container-guarded" in patch(image)[0].codes


def device_map(attributes, entry_size=84):
    entry = (make.guid(make.FILE_GUID) + bytes(16) + struct.pack("<QQI", 0, 0x3000, attributes) + SHA).ljust(entry_size, b"\0")
    return (b"HFDM" + struct.pack("<IIIBBBBQ", 28 + len(entry), 28, entry_size, 0, 2, 0, 0, 0xFFFFC000) + entry).ljust(4096, b"\xff")


def test_insydes_device_map_guards_what_is_not_modifiable():
    assert_guarded(plain(ROM) + device_map(0), "flash device map (HFDM)")
    assert_guarded(plain(ROM) + device_map(1, entry_size=100), "flash device map (HFDM)")
    assert_guarded(plain(ROM) + device_map(1) + device_map(0), "flash device map (HFDM)")
    assert_written(lambda video: plain(video) + device_map(1))
    assert_written(lambda video: plain(video) + b"\x81\x38HFDM\x75\x10 is code that looks for the map".ljust(4096, b"\x90"))


def boot_block(key_manifest=b"", boot_policy=b"", more=b""):
    """The last page of a chip: two manifests, the FIT, and the pointer to it."""
    entries = [struct.pack("<QIHBB", 0xFFFFF000 + at, 0x100, 0x100, kind, 0) for at, kind in ((0, 0x0B), (0x100, 0x0C))]
    fit = b"_FIT_   " + struct.pack("<IHBB", 3, 0x100, 0, 0) + b"".join(entries)
    page = key_manifest.ljust(0x100, b"\0") + boot_policy.ljust(0x100, b"\0") + fit + more
    return page.ljust(0xFC0, b"\xff") + struct.pack("<Q", 0xFFFFF200).ljust(0x40, b"\xff")


def test_boot_guard_entries_count_only_with_a_manifest():
    assert_written(lambda video: plain(video) + boot_block())
    assert_written(lambda video: plain(video) + boot_block(more=b"code that looks for __KEYM__ and __ACBP__"))
    assert_guarded(plain(ROM) + boot_block(key_manifest=b"__KEYM__"), "Boot Guard manifests")
    assert_guarded(plain(ROM) + boot_block(boot_policy=b"__ACBP__"), "Boot Guard manifests")


def test_a_trailer_does_not_hide_a_manifest():
    assert_guarded(plain(ROM) + boot_block(b"__KEYM__", b"__ACBP__") + bytes(0x800), "Boot Guard manifests")
    assert_written(lambda video: plain(video) + boot_block() + bytes(0x800))


def hashed_range(size):
    return SHA + struct.pack("<II", 0xFFA70000, size)


HASH_FILES = {
    "AMI 1": lambda size: make.uefi_file(make.raw(SHA + struct.pack("<I", size)), name=AMI_HASH_FILE),
    "AMI 2": lambda size: make.uefi_file(make.raw(b"\xff" * 40 + hashed_range(size)), name=AMI_HASH_FILE),
    "AMI 3": lambda size: make.uefi_file(make.raw(SHA + struct.pack("<8I48x", 1, 2, 3, 0, 0, 0, 4, size)), name=AMI_HASH_FILE),
    "Phoenix": lambda size: make.uefi_file(b"$HASHTBL" + struct.pack("<I", 1) + hashed_range(size), 1, PHOENIX_HASH_FILE),
}


@pytest.mark.parametrize("form", HASH_FILES)
def test_a_file_of_hashes_counts_only_with_a_range(form):
    assert_guarded(plain(ROM, HASH_FILES[form](0x1000)), "Boot Guard")
    for size in (0, 0xFFFFFFFF):
        assert_written(lambda video: plain(video, HASH_FILES[form](size)))


@pytest.mark.parametrize("length", [80, 96])
def test_an_erased_file_of_hashes(length):
    assert_written(lambda video: plain(video, make.uefi_file(make.raw(b"\xff" * length), name=AMI_HASH_FILE)))


@pytest.mark.parametrize("name, free_space, is_guarded", [("clevo-p870km.rom", 0x528C28, False), ("clevo-p7xxdm.rom", 0x521A30, True)])
def test_real_placeholders(name, free_space, is_guarded):
    """Neither image has a VBT, so one is put into the free space. Only one has its file of hashes filled in."""
    def with_vbt(table):
        image, file = firmware(name).read_bytes(), make.uefi_file(make.raw(table))
        return image[:free_space] + file + image[free_space + len(file):]

    result, out = patch(with_vbt(vbt()), "--repack", status=int(is_guarded))
    assert "the vendor's hashes" in result.err if is_guarded else out == with_vbt(patch(vbt())[1])


def test_gigabytes_bios_region_starts_after_the_management_engine():
    def image(video):
        return make.behind_descriptor(plain(video), first_bios_page=0)

    assert any("BIOS" in row and "| 00004000 |" in row for row, _ in uefi_report(image(ROM))[1])
    assert_written(image)


@pytest.mark.parametrize("size", [0x1000, 0x4000, 0x4800])
@pytest.mark.parametrize("command", [["inspect"], ["extract", "-o", "out"], ["import"], ["simulate"], ["patch", "-o", "out"],
                                     ["patch", "--repack", "-o", "out"]], ids=" ".join)
def test_a_short_dump_is_told_so(command, size):
    panel()
    image = make.behind_descriptor(make.volume(make.pad_file(b"\xff" * 4000), make.uefi_file(make.raw(ROM))))
    Path("short.bin").write_bytes(image[:size])
    result = dtdgen(command[0], "short.bin", *command[1:], status=None)
    assert result.codes.count("dump-too-short") == 1 and not Path("out").exists()
    assert f"has {size} bytes, but its flash descriptor describes {len(image)}; the BIOS region" in result.err


def test_a_whole_dump_is_not_short_and_a_short_one_is_not_written():
    image = make.behind_descriptor(plain(ROM) + b"\xff" * 4096)
    assert "dump-too-short" not in dtdgen("inspect", "-", stdin=image).codes
    assert patch(image[:-4096], "--repack", status=1)[0].codes == ["dump-too-short", "repack-damaged"]


@pytest.mark.parametrize("byte, code", [(0xFF, "repack-unsupported"), (0xFE, "repack-damaged")])
def test_an_award_image_without_an_outer_checksum_is_not_called_damaged(byte, code):
    image = bytearray(make.award(ROM))
    assert image[-0x1002] != byte
    image[-0x1002] = byte
    assert patch(bytes(image), "--repack", status=1)[0].codes == [code]


def with_payload(program, compression):
    Path("made.rom").write_bytes(cbfs(("vbt.bin", vbt())))
    Path("program").write_bytes(program)
    run("cbfstool", "made.rom", "add-flat-binary", "-f", "program", "-n", "fallback/payload", "-l", 0x800000, "-e", 0x800000,
        "-c", compression)
    return Path("made.rom").read_bytes()


@pytest.mark.parametrize("compression", ["none", "lzma", "lz4"])
def test_a_vbt_in_a_payload_is_found(compression):
    image = with_payload(plain(vbt()), compression)
    parts = dtdgen("inspect", "-", "--format", "json", stdin=image).json["parts"]
    assert [part["packing"].lower() for part in parts] == ["none", compression]
    assert "copies-left" in patch(image, "--part", 0)[0].codes


def test_a_vbt_in_a_payload_is_written():
    def program(table):  # like EDK2: a volume with a compressed volume in it
        return make.uefi(table)

    Path("out.rom").write_bytes(patch(with_payload(program(vbt()), "lzma"), "--repack")[1])
    run("cbfstool", "out.rom", "extract", "-m", "x86", "-n", "fallback/payload", "-f", "payload.elf")
    dtdgen("extract", "payload.elf", "-o", "parts")
    assert Path("parts/part0.vbt").read_bytes() == patch(vbt())[1]


def test_a_payload_that_cannot_be_read_is_named_and_stops_nothing():
    image = with_payload(plain(vbt()), "lzma")
    stream = image.index(b"ENTR") + 28
    for harmed, cause in ((image.replace(b"CODE\0\0\0\1", b"CODE\0\0\0\3"), "zstd"),
                          (image[:stream + 20] + bytes(100) + image[stream + 120:], "LZMA stream is damaged")):
        result = patch(harmed, "--repack")[0]
        assert "flash-unread" in result.codes and "'fallback/payload'" in result.err and cause in result.err


def test_a_vbt_in_a_stage_of_an_old_coreboot_is_found():
    stream = make.lzma_stream(make.OTHER + vbt())
    image = cbfs(("fallback/ramstage", struct.pack("<IQQII", 1, 0, 0, len(stream), 0x10000) + stream))
    at = image.index(b"fallback/ramstage") - 12
    dtdgen("extract", "-", "-o", "parts", stdin=image[:at] + struct.pack(">I", 0x10) + image[at + 4:])
    assert Path("parts/part0.vbt").read_bytes() == vbt()
