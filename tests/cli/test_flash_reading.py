"""inspect, extract, import and simulate on flash images, and patch without --repack."""
import resource
import struct
from pathlib import Path

import pytest

import flash_images as make
from flash_tools import award_modules, cbfs, run, uefi_report
from helpers import BUILD, EXAMPLE, dtdgen, panel, patch
from images import rom, vbt
from test_writes import SANITIZED, limit

ROM = rom(vbt())
NETWORK_ROM = rom(b"network", device=0x1229).replace(b"\0\0\x03", b"\0\0\x02", 1)
AMD_ROM = rom(b"radeon", device=0x7145).replace(b"PCIR\x86\x80", b"PCIR\x02\x10")


def inspected(image, *arguments, **options):
    return dtdgen("inspect", "-", *arguments, stdin=image, **options)


def parts(image):
    return inspected(image, "--format", "json").json["parts"]


def extracted(image):
    return [Path(part["output"]).read_bytes() for part in dtdgen("extract", "-", "-o", "out", "--format", "json", stdin=image).json["parts"]]


FAMILIES = {
    "CBFS, plain": ("coreboot", "none", lambda: cbfs(("pci8086,27a2.rom", ROM))),
    "CBFS, LZMA": ("coreboot", "LZMA", lambda: cbfs(("pci8086,27a2.rom", ROM, "-c", "lzma"))),
    "CBFS, LZ4": ("coreboot", "LZ4", lambda: cbfs(("pci8086,27a2.rom", ROM, "-c", "lz4"))),
    "CBFS, SeaBIOS": ("coreboot", "LZMA", lambda: cbfs(("pci8086,27a2.rom.lzma", make.lzma_stream(ROM)))),
    **{f"UEFI, {how}": ("UEFI", how.split()[0], lambda how=how: make.uefi(ROM, how))
       for how in ("none", "LZMA", "LZMA by GUID", "LZMA-x86", "EFI", "Tiano", "Tiano by GUID")},
    "Insyde": ("UEFI", "none", lambda: make.volume(make.uefi_file(make.raw(b"123456789A\r\n" + make.volume(make.uefi_file(ROM, 1)))))),
    "Award": ("Award", "LH5", lambda: make.award(NETWORK_ROM, ROM)),
    "AMI 6": ("AMI 6", "LH5", lambda: make.ami(ROM, version="0626")),
    "AMI 7": ("AMI 7", "LH5", lambda: make.ami(ROM, version="0700")),
    "AMIBIOS8": ("AMIBIOS8", "LH5", lambda: make.ami(ROM)),
    "AMIBIOS8 of 2 MiB": ("AMIBIOS8", "LH5", lambda: make.ami(ROM, size=2 << 20)),
    "Phoenix": ("Phoenix", "LH5", lambda: make.phoenix(ROM)),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family_is_read_bare_and_wrapped(name):
    family, packing, build = FAMILIES[name]
    image = build()
    for wrappers, wrapped in (([], image), (["flash descriptor"], make.behind_descriptor(image)),
                              (["capsule", "flash descriptor"], make.in_capsule(make.behind_descriptor(image)))):
        result = inspected(wrapped, "--format", "json").json
        assert (result["kind"], result["family"], result["wrappers"]) == ("container", family, wrappers)
        assert [(part["number"], part["packing"], part["writable"]) for part in result["parts"]] == [(0, packing, family not in ("AMI 6", "Phoenix"))]
        assert extracted(wrapped) == [ROM]


def test_the_reference_tools_read_the_fixtures():
    assert award_modules(make.award(ROM)) == [make.OTHER, ROM]
    for how in ("LZMA", "LZMA by GUID", "LZMA-x86", "EFI", "Tiano", "Tiano by GUID"):
        messages, rows = uefi_report(make.uefi(ROM, how))
        assert messages == "" and sum("Raw section" in row for row, _ in rows) == 3


def test_a_cbfs_without_a_map():
    Path("boot").write_bytes(bytes(256))
    Path("video").write_bytes(ROM)
    run("cbfstool", "old.rom", "create", "-m", "x86", "-s", "0x20000", "-B", "boot")
    run("cbfstool", "old.rom", "add", "-f", "video", "-n", "video", "-t", "optionrom", "-c", "lzma")
    assert extracted(Path("old.rom").read_bytes()) == [ROM]


def test_a_flashers_trailer_is_no_part_of_a_phoenix_image():
    assert extracted(make.phoenix(ROM, trailer=b"\xbc\xd6\xf1" + bytes(999))) == [ROM]


def test_the_list_of_parts():
    image = make.ami(NETWORK_ROM, AMD_ROM, bytes(32) + vbt(), plain=ROM)
    text = inspected(image, "-v").out
    assert text.startswith("<stdin>: AMIBIOS8 flash image, 131072 bytes\n\nPart 0   ROM Intel 8086:27a2 CALISTOGA, 8192 bytes;")
    assert "ROM AMD 1002:7145, 8192 bytes; no panel table" in text and "1229" not in text
    assert "AMI module 20h, at +0x20 of the LH5 stream at 0x" in text and text.count("Panel slots") == 2
    assert inspected(image, "--part", 2, "-v").out.count("Panel slots") == 1
    assert inspected(image, "--part", 3, status=1).codes == ["part-not-found"]
    assert extracted(image) == [ROM, AMD_ROM, vbt()]


def test_a_deleted_file_is_no_part():
    assert len(parts(make.volume(make.uefi_file(make.raw(ROM), state=0xE8), make.uefi_file(make.raw(ROM))))) == 1


def test_extract_makes_its_own_names_and_loses_nothing():
    image = make.award(ROM, vbt(), name=b"../\x1b[2Jevil")
    result = dtdgen("extract", "-", "-o", "a/b/", stdin=image)
    assert "\x1b" not in result.out + inspected(image).out
    assert sorted(str(path) for path in Path().rglob("*") if path.is_file()) == ["a/b/part0-8086-27a2.rom", "a/b/part1.vbt"]
    Path("a/b/part1.vbt").write_text("edited")
    assert dtdgen("extract", "-", "-o", "a/b", stdin=image).codes == ["backup-kept"]
    assert Path("a/b/part1.vbt.bak").read_text() == "edited"
    assert dtdgen("extract", "-", "-o", "a/b/part1.vbt", stdin=image, status=2).codes == ["file-unwritable"]
    for empty in (make.award(NETWORK_ROM), b"nothing"):
        dtdgen("extract", "-", "-o", "none", stdin=empty, status=1)
    assert not Path("none").exists()


def test_import_and_simulate_reach_a_packed_rom():
    patched = patch((BUILD / "reference.rom").read_bytes(), "--panel", EXAMPLE)[1]
    image = make.award(AMD_ROM, patched)
    assert "23.76 MHz" in dtdgen("import", "-", stdin=image).out
    result = dtdgen("simulate", "-", "--panel", EXAMPLE, "--format", "json", stdin=image).json
    assert (result["part"], result["verdict"]) == (1, "pass")
    beside = make.award((BUILD / "reference.rom").read_bytes(), vbt(), size=0x40000)
    assert "the verdict says nothing of part 1" in dtdgen("simulate", "-", stdin=beside).err
    assert dtdgen("simulate", "-", stdin=make.award(AMD_ROM, vbt()), status=1).codes == ["sim-no-rom"]


def test_one_of_several_copies_is_named_and_different_boards_are_asked_about():
    assert "note: part 0 is taken; the image also has part 1, with the same bytes" in dtdgen("import", "-", stdin=make.award(ROM, ROM)).err
    assert "warning: part 1 is taken" in dtdgen("import", "-", stdin=make.award(vbt(), ROM)).err
    image = make.award(vbt(), patch(vbt())[1])
    assert dtdgen("import", "-", stdin=image, status=1).codes == ["part-ambiguous"]
    assert "23.76 MHz" in dtdgen("import", "-", "--part", 1, stdin=image).out


def test_every_copy_has_to_match_the_panel():
    image = make.award(patch(ROM)[1], vbt())
    assert "(part 1)" in inspected(image, "--panel", "panel.yaml", status=1).err
    assert "Matches" in inspected(image, "--panel", "panel.yaml", "--part", 0).out


def test_without_repack_the_plain_copy_is_patched_and_the_others_are_named():
    image = make.ami(ROM, vbt(), plain=ROM)
    result, out = patch(image)
    assert out == patch(ROM)[1] + image[len(ROM):] == patch(image, "--part", 0)[1]
    assert "parts 1 and 2 are not patched" in result.err
    assert patch(image, "--part", 1, status=1)[0].codes == ["repack-needed"]
    assert "TCPABIOS" in patch(make.phoenix(ROM, signed=True), status=1)[0].err


def test_a_vbt_that_shows_through_lz4_is_not_patched_there():
    assert patch(cbfs(("vbt.bin", vbt(), "-c", "lz4")), status=1)[0].codes == ["repack-needed"]


def test_a_hashed_file_that_is_not_packed_is_named():
    image = cbfs(("video.rom", ROM, "-A", "sha256"))
    assert parts(image)[0]["obstacle"] == "the CBFS file 'video.rom' has a hash"
    assert "container-guarded" in patch(image)[0].codes


def test_a_module_that_cannot_be_unpacked_is_named():
    image = cbfs(("vbt.bin", vbt(), "-c", "lzma"), ("video.rom", ROM))
    zstd = image.replace(b"BCZL\0\0\0\x10\0\0\0\x01", b"BCZL\0\0\0\x10\0\0\0\x03")
    assert "'vbt.bin' at 0x400 cannot be read: it is compressed with zstd" in inspected(zstd).err


def bomb(count, size):
    """Truly that many zeros: blocks of 65535 copies that take no bits."""
    block = format(65535, "016b") + "0" * 10 + "0" * 9 + format(509, "09b") + "0" * 10
    first = format(1, "016b") + "0" * 38
    bits = first + block * (size // (65535 * 256) + 1)
    stream = int("1" + bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8 + 1, "big")[1:]
    return make.volume(*[make.uefi_file(make.section(1, struct.pack("<IBII", size, 1, len(stream), size) + stream))] * count)


@pytest.mark.parametrize("command", [["inspect"], ["extract", "-o", "out"], ["import"], ["simulate"], ["patch", "--repack", "-o", "out"]])
def test_an_image_that_unpacks_to_gigabytes(command):
    panel()
    cap = {} if SANITIZED else limit(resource.RLIMIT_AS, 128 << 20)
    flat = bomb(100, 60 << 20)
    nested = make.volume(*[make.uefi_file(make.packed_section(make.section(0x17, bomb(1, 60 << 20)), "LZMA"))] * 100)
    for image in (bomb(1, 2**32 - 1), flat, nested):
        Path("bomb").write_bytes(image)
        result = dtdgen(command[0], "bomb", *command[1:], status=1, **cap)
        assert result.codes == ["image-too-complex"] and "more than 256 MiB" in result.err


def test_a_plain_table_beside_a_bomb_is_patched_as_ever():
    assert "flash-unread" in patch(bomb(1, 2**31) + ROM)[0].codes


def test_the_limit_of_nesting():
    def nested(depth):  # below the file, its volume and its UEFI file
        sections = make.raw(ROM)
        for _ in range(depth - 3):
            sections = make.crc_section(sections)
        return make.volume(make.uefi_file(sections))

    assert len(parts(nested(32))) == 1
    assert "nested more than 32 deep" in inspected(nested(33), status=1).err
