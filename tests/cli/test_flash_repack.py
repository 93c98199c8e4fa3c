"""patch --repack. What a module should hold is the same ROM or VBT patched by itself; other tools read the result."""
import os
import random
import re
import struct
import subprocess
import zlib
from pathlib import Path

import pytest

import flash_images as make
from flash_tools import award_modules, cbfs, cbfs_files, check_ami_module, uefi_report
from helpers import BINARY, BUILD, EXAMPLE, dtdgen, panel, patch, terminal
from images import changed, rom, vbt

ROM = rom(vbt())


def repacked(image, *arguments):
    """The report and the new image, in which exactly the reported ranges differ."""
    result, out = patch(image, "--repack", "--format", "json", *arguments)
    ranges = [range(each["offset"], each["offset"] + each["size"]) for each in result.json["repack"]["ranges"]]
    differences = changed(image, out)
    assert differences <= {at for each in ranges for at in each} and all({each[0], each[-1]} <= differences for each in ranges)
    assert "container-not-updated" not in result.codes
    return result.json, out


def refusal(image, *arguments):
    result = patch(image, "--repack", *arguments, status=1)[0]
    assert result.out == ""
    return result.err


def flipped(image, at):
    return image[:at] + bytes([image[at] ^ 1]) + image[at + 1:]


@pytest.mark.parametrize("packing", ["none", "lzma", "lz4"])
def test_cbfs(packing):
    image = cbfs(("vbt.bin", vbt(), "-c", packing), ("pci8086,27a2.rom", ROM, "-c", packing))
    wanted = {"vbt.bin": patch(vbt())[1], "pci8086,27a2.rom": patch(ROM)[1], "other0": make.OTHER, "other1": make.OTHER}
    after = cbfs_files(repacked(image)[1])
    assert {name: content for name, (_, content) in after.items()} == wanted
    assert after["other1"] == cbfs_files(image)["other1"]


def test_a_cbfs_file_grows_into_its_padding_or_moves():
    outcomes = set()
    for extra in range(0, 64, 16):
        table = vbt() + random.Random(1).randbytes(extra)
        image = cbfs(("vbt.bin", table, "-c", "lz4"))
        report, out = repacked(image)
        before, after = cbfs_files(image), cbfs_files(out)
        assert after["vbt.bin"][1] == patch(table)[1] and after["other0"] == before["other0"]
        assert report["repack"]["modules"][0]["moved"] == (after["vbt.bin"][0] != before["vbt.bin"][0])
        outcomes.add(report["repack"]["modules"][0]["moved"])
        if after["vbt.bin"][0] != before["vbt.bin"][0]:
            assert "no free space in the CBFS" in refusal(image.replace(b"LARCHIVE\0\x03", b"........\0\x03"))
    assert outcomes == {False, True}


def test_award():
    image = make.award(ROM, bytes(32) + vbt(), plain=ROM)
    out = repacked(image)[1]
    assert award_modules(out) == [make.OTHER, patch(ROM)[1], bytes(32) + patch(vbt())[1]]
    assert patch(ROM)[1] in out and out[-0x2000:] == image[-0x2000:]


@pytest.mark.parametrize("options", [{"version": "0700", "by_bytes": True}, {"version": "0700"}, {}], ids=str)
def test_ami(options):
    image = make.ami(ROM, plain=ROM, **options)
    out = repacked(image)[1]
    check_ami_module(out, image.index(make.lh5(ROM)) - 28, patch(ROM)[1])
    assert out.startswith(patch(ROM)[1])
    assert "by_bytes" in options or make.dword_sum(out[0x8000:0x1F000]) == 0


@pytest.mark.parametrize("how", ["none", "LZMA", "LZMA by GUID", "LZMA-x86", "EFI", "Tiano", "Tiano by GUID"])
def test_uefi(how):
    image = make.uefi(ROM, how, apple=True)
    out = repacked(image)[1]
    (_, before), (messages, after) = uefi_report(image), uefi_report(out)
    assert messages == "" and [row for row, _ in after] == [row for row, _ in before]
    assert f"{zlib.crc32(make.raw(patch(ROM)[1])):08X}" in [crc for _, crc in after]
    assert struct.unpack_from("<I", out, 8)[0] == zlib.crc32(out[72:])


def test_a_files_tail_and_what_wraps_the_image():
    def image(video):
        return make.in_capsule(make.behind_descriptor(make.volume(make.uefi_file(make.raw(video), tail=True), revision=1)))

    assert repacked(image(ROM))[1] == image(patch(ROM)[1])


GUARDED, DAMAGED, UNSUPPORTED = "repack-guarded", "repack-damaged", "repack-unsupported"
FIT = b"_FIT_   " + struct.pack("<I4x14xBx", 2, 0x0B)
CERTIFICATE = struct.pack("<IHH", 24, 0x200, 0xEF1) + make.guid("A7717414-C616-4977-9420-844712A735BF")


def in_section(sections):
    return make.volume(make.uefi_file(sections))


def unknown_volume(volume):
    """Two words of its GUID change places, so that the header's sum holds."""
    return volume[:16] + volume[18:20] + volume[16:18] + volume[20:]


REFUSALS = {
    "has a hash": (GUARDED, lambda: cbfs(("vbt.bin", vbt(), "-c", "lzma", "-A", "sha256"))),
    "'video.rom' has a hash": (GUARDED, lambda: cbfs(("video.rom", ROM, "-A", "sha256"))),
    "vboot": (GUARDED, lambda: cbfs(("vbt.bin", vbt()), areas="GBB 0x400")),
    "hash of all CBFS file headers": (GUARDED, lambda: cbfs(("vbt.bin", vbt()), ("bootblock.bin", b"\xadMdtHsh\x15"))),
    "marked for Boot Guard": (GUARDED, lambda: cbfs(("vbt.bin", vbt()), ("stage", b"code", "--ibb"))),
    "Boot Guard manifests": (GUARDED, lambda: make.uefi(ROM) + FIT.ljust(4096, b"\xff")),
    "vendor's hashes": (GUARDED, lambda: make.uefi(ROM, more=[make.uefi_file(bytes(40), 1, "CBC91F44-A4BC-4A5B-8696-703451D0B053")])),
    "TCPABIOS": (GUARDED, lambda: make.phoenix(ROM, signed=True)),
    "signed section (A77": (GUARDED, lambda: in_section(make.guid_section("A7717414-C616-4977-9420-844712A735BF", make.raw(ROM), bytes(528)))),
    "signed section (0F9": (GUARDED, lambda: in_section(make.guid_section("0F9D89E8-9259-4F76-A5AF-0C89E34023DF", CERTIFICATE + make.raw(ROM)))),
    "signed capsule": (GUARDED, lambda: make.in_capsule(make.uefi(ROM), "4A3CA68B-7723-48FB-803D-578CC1FEC44D")),
    "signature stands before": (GUARDED, lambda: make.in_capsule(make.uefi(ROM), more=CERTIFICATE)),
    "signature around": (GUARDED, lambda: make.uefi(ROM) + CERTIFICATE),
    "unknown kind 11111111": (UNSUPPORTED, lambda: in_section(make.guid_section(make.FILE_GUID, make.raw(ROM)))),
    "unknown kind 77h": (UNSUPPORTED, lambda: in_section(make.section(0x77, ROM))),
    "built into a program": (UNSUPPORTED, lambda: in_section(make.section(0x10, b"MZ" + vbt()))),
    "in no module": (UNSUPPORTED, lambda: make.behind_descriptor(make.award(), ROM)),
    "not write Phoenix": (UNSUPPORTED, lambda: make.phoenix(ROM)),
    "not write AMI 6": (UNSUPPORTED, lambda: make.ami(ROM, version="0626")),
    "no family": (UNSUPPORTED, lambda: bytes(4096) + ROM),
    "no *BBSS*": (UNSUPPORTED, lambda: make.award(ROM).replace(b"*BBSS*", b"......")),
    "64 KiB banks": (DAMAGED, lambda: make.award(ROM)[:-0x1000]),
    "checksum of the Award modules": (DAMAGED, lambda: flipped(make.award(ROM), 0x10000)),
    "'original.tmp' at 0x0: its CRC": (DAMAGED, lambda: make.award(ROM).replace(struct.pack("<H", make.crc16(make.OTHER)), struct.pack(">H", make.crc16(make.OTHER)), 1)),
    "checksum is wrong as it came, and": (DAMAGED, lambda: make.award(plain=flipped(ROM, 8000))),
    "AMI module 08h at 0x8004: its checksum": (DAMAGED, lambda: flipped(make.ami(ROM, by_bytes=True, version="0700"), 0x8008)),
    "checksum of the AMI modules": (DAMAGED, lambda: flipped(make.ami(ROM), 0x18000)),
    "volume at 0x0: the checksum of its header": (DAMAGED, lambda: flipped(make.uefi(ROM), 50)),
    "555555555555 at 0x48: the checksum of its header": (DAMAGED, lambda: flipped(make.uefi(ROM), 72 + 16)),
    "checksum of its data": (DAMAGED, lambda: flipped(make.uefi(ROM), 72 + 17)),
    "section's CRC-32": (DAMAGED, lambda: in_section(flipped(make.crc_section(make.raw(ROM)), 24))),
    "CRC-32 in the header": (DAMAGED, lambda: flipped(make.uefi(ROM, apple=True), 4095)),
    "where 4000 are left": (DAMAGED, lambda: make.uefi(ROM)[:4000]),
    "Eltan": (GUARDED, lambda: cbfs(("vbt.bin", vbt()), ("oemmanifest.bin", bytes(64)))),
    "a program, which": (UNSUPPORTED, lambda: in_section(make.raw(b"MZ" + vbt()))),
    "but in no module": (UNSUPPORTED, lambda: bytes(4096) + ROM + make.volume()),
    "volume of the unknown kind": (UNSUPPORTED, lambda: in_section(make.raw(unknown_volume(in_section(make.crc_section(make.raw(ROM))))))),
    "longer than what holds it": (DAMAGED, lambda: in_section(make.raw(in_section(make.crc_section(make.raw(ROM)))[:-8]))),
    "stored shorter": (DAMAGED, lambda: in_section(make.raw(ROM[:-512] + b"other data" * 100))),
    "its volume has only 0 bytes free": ("repack-no-room", lambda: make.uefi(ROM, room=0, free=0)),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_what_is_refused(cause):
    code, build = REFUSALS[cause]
    image = build()
    error = refusal(image)
    assert re.search(rf"error: .*{re.escape(cause)}.* \[{code}\]\n  help: .*'dtdgen extract'.*vendor's tool", error), error
    assert dtdgen("extract", "-", "-o", "out", stdin=image).out.count("Wrote") == 1


@pytest.mark.parametrize("other, cause", [(vbt("CANTIGA"), "different chips"), (vbt(slot=5), "different boards")], ids=["chip", "board"])
def test_tables_of_different_machines_are_listed(other, cause):
    image = make.award(vbt(), other)
    error = refusal(image)
    assert cause in error and "--part 0: VBT CALISTOGA" in error and "--part 1: VBT CA" in error
    report, out = repacked(image, "--part", 1)
    assert award_modules(out)[1:] == [vbt(), patch(other)[1]] and "copies-left" in [each["code"] for each in report["findings"]]
    assert award_modules(repacked(image, "--part", "0,1")[1])[1:] == [patch(vbt())[1], patch(other)[1]]


def test_the_report_has_the_edits_and_the_ranges_but_no_packed_bytes():
    result = patch(make.ami(ROM, vbt(), plain=ROM), "--repack", "-v")[0]
    assert result.out.index("slot 2 DTD") < result.out.index("Ranges of the image that changed") and len(result.out) < 4000
    assert result.out.count("horizontal total") == 1 and "as in parts 0 and 1" in result.out
    assert result.codes.count("zero-porch") == 1


def test_a_second_repack_changes_nothing_and_a_loose_rom_needs_none():
    out = repacked(make.uefi(ROM))[1]
    assert repacked(out)[1] == out and patch(ROM, "--repack")[1] == patch(ROM)[1]


def test_verify_runs_the_rom_and_passes_over_a_lone_vbt():
    reference = (BUILD / "reference.rom").read_bytes()
    report, out = repacked(make.uefi(reference), "--panel", EXAMPLE, "--verify")
    assert report["verify"]["verdict"] == "pass" and report["parts"][0]["verify"] == report["verify"]
    dtdgen("simulate", "-", "--panel", EXAMPLE, "--require-lock", stdin=out)
    assert "[sim-" in patch(make.award(vbt(), ROM), "--repack", "--verify", status=1)[0].err
    assert "option-not-applicable" in refusal(make.award(vbt()), "--verify")


@pytest.mark.linux_only
def test_progress_is_shown_only_on_a_terminal():
    image = make.uefi(ROM + bytes(600_000))
    assert "Compressing" not in patch(image, "--repack")[0].err
    ours, theirs = terminal()
    subprocess.run([BINARY, "patch", "in.rom", "--repack", "--dry-run"], stdout=subprocess.DEVNULL, stderr=theirs, check=True)
    assert re.search(rb"\rCompressing \d+ KiB with LZMA: +\d+%", os.read(ours, 4096))


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_image_is_refused_or_comes_out_right(seed):
    chance = random.Random(seed)
    panel()
    image = [make.award(ROM), make.ami(ROM), make.uefi(ROM, "Tiano"), make.uefi(ROM)][seed]
    used = [at for at, byte in enumerate(image) if byte not in (0, 255)]
    for _ in range(15):
        Path("in.rom").write_bytes(flipped(image, chance.choice(used)))
        if dtdgen("patch", "in.rom", "--repack", "-o", "out.rom", status=None).status == 0:
            dtdgen("inspect", "out.rom", "--panel", "panel.yaml")
        else:
            assert not Path("out.rom").exists()
        Path("out.rom").unlink(missing_ok=True)
