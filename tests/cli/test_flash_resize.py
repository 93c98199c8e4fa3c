"""A VBT that gets another length in its image. UEFIExtract, cbfstool and OVMF read the result."""
import functools
import lzma
import random
import struct
import uuid
import zlib
from pathlib import Path

import pytest

import flash_images as make
from dsi_images import INIT, block_53, dsi_vbt, packet
from flash_tools import award_modules, boots, cbfs, cbfs_files, uefi_report
from helpers import firmware, panel, patch
from test_writes import SANITIZED

LONGER, AS_IT_WAS, SHORTER = 6, 3, 1  # numbers of DSI commands


def commands(count):
    return [random.Random(number).randbytes(99) for number in range(count)]


TABLE = dsi_vbt(block_53(3, {2: {INIT: [packet(0x29, command.hex()) for command in commands(AS_IT_WAS)]}}))
NAME = make.section(0x15, "Vbt\0".encode("utf-16le"))
OTHER_FILE = make.uefi_file(make.raw(make.OTHER), name="99999999-2222-3333-4444-555555555555")


def patched(image, count, *arguments, status=0):
    init = ", ".join(f"generic: {list(command)}" for command in commands(count))
    panel("68 MHz", (800, 20, 20, 20), (1280, 16, 4, 12), f"dsi: {{init: [{init}]}}")
    return patch(image, *arguments, status=status)


@functools.cache
def table_after(count):
    """What a part has to become: the same VBT, patched as a file of its own."""
    table = patched(TABLE, count)[1]
    assert len(table) - len(TABLE) == 105 * (count - AS_IT_WAS)
    return table


def resized(image, count=LONGER):
    """Whether each file that got another length has moved, and the new image."""
    result, out = patched(image, count, "--repack", "--format", "json")
    return [file["moved"] for file in result.json["repack"]["resized"]], out


def refusal(image):
    result = patched(image, LONGER, "--repack", status=1)[0]
    assert result.codes[-1] == "repack-no-room" and "put it back with the vendor's tool" in result.err
    return result.err


def sections(*each):
    return b"".join(section + bytes(-len(section) % 4) for section in each[:-1]) + each[-1]


def freeform(table):
    return make.section(0x18, make.guid(make.FILE_GUID) + table)


def vbt_file(table, **options):
    return make.uefi_file(sections(make.raw(table), NAME), **options)


def padding_for(file):
    return make.pad_file(b"\xff" * (len(file) - 24))


def crcs(image):
    """Of all that UEFIExtract finds, which has nothing to complain of."""
    messages, rows = uefi_report(image)
    assert messages == ""
    return [int(crc, 16) for _, crc in rows]


@pytest.mark.parametrize("fill", [b"\0", b"\xff"])
@pytest.mark.parametrize("count", [LONGER, SHORTER])
def test_padding_behind_the_vbt_is_used_first(fill, count):
    def image(table):
        return make.volume(vbt_file(table.ljust(len(table_after(LONGER)), fill)), OTHER_FILE)

    assert resized(image(TABLE), count) == ([], image(table_after(count)))


def test_a_shorter_vbt_leaves_padding_in_its_section():
    out = resized(make.volume(vbt_file(TABLE), OTHER_FILE), SHORTER)[1]
    assert out == make.volume(vbt_file(table_after(SHORTER).ljust(len(TABLE), b"\0")), OTHER_FILE)


@pytest.mark.parametrize("options", [{}, {"apple": True}, {"states_used_size": True}], ids=str)
def test_a_file_moves_to_the_free_space_and_leaves_a_pad_file(options):
    moves, out = resized(make.volume(vbt_file(TABLE), OTHER_FILE, size=0x8000, **options))
    moved = vbt_file(table_after(LONGER))
    assert moves == [True] and out == make.volume(padding_for(vbt_file(TABLE)), OTHER_FILE, moved, size=0x8000, **options)
    assert zlib.crc32(moved) in crcs(out)


@pytest.mark.parametrize("attributes", [0, 0x04], ids=["movable", "fixed"])
def test_the_last_file_grows_where_it_is(attributes):
    def image(table):
        return make.volume(OTHER_FILE, vbt_file(table, attributes=attributes), size=0x8000, states_used_size=True)

    assert resized(image(TABLE)) == ([False], image(table_after(LONGER)))


WRAPPINGS = {
    "raw file": lambda table: make.uefi_file(table, kind=1),
    "freeform section": lambda table: make.uefi_file(freeform(table)),
    "CRC-32": lambda table: make.uefi_file(sections(make.crc_section(sections(make.raw(table), NAME)), NAME)),
    "uncompressed": lambda table: make.uefi_file(make.packed_section(make.raw(table), "none")),
    "two copies": lambda table: make.uefi_file(sections(make.raw(table), NAME, make.raw(table), NAME)),
}


@pytest.mark.parametrize("name", WRAPPINGS)
def test_every_length_and_checksum_on_the_way_follows(name):
    old, new = WRAPPINGS[name](TABLE), WRAPPINGS[name](table_after(LONGER))
    out = resized(make.volume(old, OTHER_FILE, size=0x8000))[1]
    assert out == make.volume(padding_for(old), OTHER_FILE, new, size=0x8000) and zlib.crc32(new) in crcs(out)


def test_a_file_with_a_tail():
    moved = make.uefi_file(make.raw(table_after(LONGER)), tail=True)
    out = resized(make.volume(make.uefi_file(make.raw(TABLE), tail=True), OTHER_FILE, size=0x8000, revision=1))[1]
    assert zlib.crc32(moved) in crcs(out)


@pytest.mark.parametrize("how", ["LZMA", "LZMA by GUID", "LZMA-x86", "EFI", "Tiano", "Tiano by GUID"])
def test_a_compressed_section_grows(how):
    file = make.uefi_file(sections(make.packed_section(sections(make.raw(TABLE), NAME), how, room=0), NAME))
    found = crcs(resized(make.volume(file, OTHER_FILE, size=0x8000))[1])
    assert zlib.crc32(make.raw(table_after(LONGER))) in found and found.count(zlib.crc32(NAME)) == 2


@pytest.mark.parametrize("room, moves", [(1000, [True]), (0, [True, True])])
def test_a_file_moves_inside_a_compressed_volume(room, moves):
    inner = make.volume(vbt_file(TABLE), OTHER_FILE, size=0x4000)
    file = make.uefi_file(make.packed_section(make.section(0x17, inner), "LZMA", room), 0x0B)
    reported, out = resized(make.volume(file, OTHER_FILE, size=0x4000))
    planned = make.volume(padding_for(vbt_file(TABLE)), OTHER_FILE, vbt_file(table_after(LONGER)), size=0x4000)
    assert reported == moves and zlib.crc32(planned) in crcs(out)


def test_two_files_move_one_after_the_other():
    names = [make.FILE_GUID, "22222222-2222-3333-4444-555555555555"]
    olds, news = ([vbt_file(table, name=name) for name in names] for table in (TABLE, table_after(LONGER)))
    assert resized(make.volume(*olds, size=0x8000))[1] == make.volume(*map(padding_for, olds), *news, size=0x8000)


@pytest.mark.parametrize("attributes, alignment", [(0x08, 16), (0x10, 128), (0x28, 4096)])
def test_a_moved_file_keeps_its_alignment(attributes, alignment):
    before = make.pad_file(b"\xff" * (4096 - 72 - 48))
    out = resized(make.volume(before, vbt_file(TABLE, attributes=attributes), OTHER_FILE, size=0x8000))[1]
    moved = vbt_file(table_after(LONGER), attributes=attributes)
    assert (out.index(moved) + 24) % alignment == 0 and zlib.crc32(moved) in crcs(out)


def before_another(file, **options):
    return make.volume(file, OTHER_FILE, **(options or {"size": 0x8000}))


def test_the_free_space_is_used_to_its_last_byte():
    size = (len(vbt_file(table_after(LONGER))) + 7) // 8 * 8
    assert crcs(resized(before_another(vbt_file(TABLE), free=size))[1])
    assert f"its volume has only {size - 8} bytes free" in refusal(before_another(vbt_file(TABLE), free=size - 8))


NO_ROOM = {
    "it has a fixed address": lambda: before_another(vbt_file(TABLE, attributes=0x04)),
    "since it has a fixed address": lambda: before_another(vbt_file(TABLE, name="05CA01FC-0FC1-11DC-9011-00173153EBA8")),
    "code that executes in place": lambda: make.volume(vbt_file(TABLE, kind=6), size=0x8000),
    "may hold code": lambda: before_another(make.uefi_file(sections(make.raw(TABLE), make.section(0x17, make.volume())))),
    "it is a driver": lambda: before_another(vbt_file(TABLE, kind=7)),
    "the same GUID": lambda: make.volume(vbt_file(TABLE), make.uefi_file(make.raw(make.OTHER)), size=0x8000),
    "holds other data": lambda: before_another(vbt_file(TABLE))[:-4] + b"data",
    "other data lies beside it": lambda: before_another(vbt_file(TABLE + b"more")),
    "and other data lies beside": lambda: before_another(vbt_file(b"$MBI" + TABLE + bytes(999))),
    "only CBFS and UEFI files": lambda: make.award(TABLE),
    "fixed position or alignment": lambda: cbfs(("vbt.bin", TABLE, "-b", 0x2000, "-g")),
    "the same name": lambda: cbfs(("vbt.bin", TABLE)).replace(b"other0\0", b"vbt.bin"),
    "no free space in the CBFS": lambda: cbfs(("vbt.bin", TABLE)).replace(b"LARCHIVE\0\x03", b"........\0\x03"),
}


@pytest.mark.parametrize("cause", NO_ROOM)
def test_where_there_is_no_room(cause):
    assert cause in refusal(NO_ROOM[cause]())


def test_an_award_module_takes_a_shorter_vbt():
    assert award_modules(resized(make.award(TABLE), SHORTER)[1])[1] == table_after(SHORTER).ljust(len(TABLE), b"\0")


@pytest.mark.parametrize("count", [LONGER, SHORTER])
@pytest.mark.parametrize("compression", ["none", "lzma", "lz4"])
def test_a_cbfs_file_gets_the_length_of_its_vbt(compression, count):
    image = cbfs(("vbt.bin", TABLE, "-c", compression))
    before, after = cbfs_files(image), cbfs_files(resized(image, count)[1])
    assert after["vbt.bin"][1] == table_after(count) and after["other0"] == before["other0"]
    assert (after["vbt.bin"][0] != before["vbt.bin"][0]) == (count == LONGER)


def test_without_repack_no_length_changes():
    image = make.volume(vbt_file(TABLE), OTHER_FILE, size=0x8000)
    assert "--repack" in patched(image, LONGER, status=1)[0].err


def test_the_report_names_the_move():
    image = make.volume(vbt_file(TABLE), OTHER_FILE, size=0x8000)
    assert "1 file moved into free space" in patched(image, LONGER, "--repack")[0].out
    result, out = patched(image, LONGER, "--repack", "-v")
    old, new = vbt_file(TABLE), vbt_file(table_after(LONGER))
    assert f"at 0x48: from {len(old)} to {len(new)} bytes; moved to {out.index(new):#x}\n" in result.out


def test_a_part_that_moves_past_another_is_given_its_new_number():
    second = vbt_file(dsi_vbt(), name="88888888-2222-3333-4444-555555555555")
    image = make.volume(vbt_file(TABLE), second, OTHER_FILE, size=0x8000)
    result, out = patched(image, LONGER, "--repack", "--part", 0)
    assert "part 0 is part 1 in the new image [part-renumbered]" in result.err
    assert out.index(second) < out.index(table_after(LONGER))
    assert "part-renumbered" not in patched(image, LONGER, "--repack", "--part", 1)[0].codes


def test_a_real_file_moves_and_no_other_changes():
    def files(image):
        messages, rows = uefi_report(image)
        return messages, {(row, crc) for row, crc in rows if row.startswith(" File")}

    image = firmware("lattepanda-7in.bin").read_bytes()
    (old_messages, before), (messages, after) = files(image), files(patched(image, 9, "--repack", "--part", 9)[1])
    (gone,), new = [row.split("|") for row, _ in before - after], sorted(row.split("|") for row, _ in after - before)
    assert messages == old_messages and [row[1].strip() for row in new] == ["Freeform", "Pad"]
    assert new[1][2:4] == gone[2:4] and int(new[0][2], 16) == 0x69E518 and new[0][4:] == gone[4:]


def with_sections(file, *new):
    """A file of the same type and GUID."""
    return make.uefi_file(sections(*new), file[18], str(uuid.UUID(bytes_le=file[:16])))


def replace_file(volume, start, new):
    """The files after it make way, at the cost of the free space."""
    end = start + (int.from_bytes(volume[start + 20:start + 23], "little") + 7) // 8 * 8
    free = volume.index(b"\xff" * 0x20000, end)
    new += b"\xff" * (-len(new) % 8)
    growth = len(new) - (end - start)
    assert not volume[free:free + max(growth, 0)].strip(b"\xff")
    return volume[:start] + new + volume[end:free] + b"\xff" * max(-growth, 0) + volume[free + max(growth, 0):]


def file_at(image, start):
    return image[start:start + int.from_bytes(image[start + 20:start + 23], "little")]


def ovmf_with(table, where):
    """A file that OVMF needs gets a VBT: its compressed volume, or in that the list of the drivers that start first."""
    code = Path("/usr/share/OVMF/OVMF_CODE_4M.fd").read_bytes()
    outer_at = code.index(make.guid(make.LZMA_GUID)) - 28
    outer = file_at(code, outer_at)
    if where == "outside":
        outer = with_sections(outer, outer[24:], freeform(table))
    else:
        content = lzma.LZMADecompressor(lzma.FORMAT_ALONE).decompress(outer[48:])
        list_at = content.index(make.guid("FC510EE7-FFDC-11D4-BD41-0080C73C8881"))
        file = file_at(content, list_at)
        content = replace_file(content, list_at, with_sections(file, file[24:], freeform(table)))
        stream = struct.pack("<BIQ", 0x5D, 1 << 24, len(content)) + lzma.compress(content, lzma.FORMAT_ALONE, preset=0)[13:]
        outer = with_sections(outer, make.guid_section(make.LZMA_GUID, stream))
    files = outer + b"\xff" * (-len(outer) % 8) + OTHER_FILE
    return Path("/usr/share/OVMF/OVMF_VARS_4M.fd").read_bytes() + replace_file(code, outer_at, files)


@pytest.mark.skipif(SANITIZED or not Path("/usr/share/OVMF/OVMF_CODE_4M.fd").exists(), reason="needs ovmf, and a build without sanitizers")
@pytest.mark.parametrize("where", ["outside", "inside"])
def test_ovmf_boots_after_one_of_its_files_has_moved(where):
    moves, out = resized(ovmf_with(TABLE, where))
    assert moves == [True] and zlib.crc32(freeform(table_after(LONGER))) in crcs(out)
    assert boots(out)
