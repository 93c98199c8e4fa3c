import random
import struct

import pytest

from helpers import BUILD, EXAMPLE, dtdgen, panel, patch
from images import NOTE_DTD, PAYLOAD, XGA_DTD, block, changed, rom, slot_at, vbt, vbt_sum

TALL = {"clock": "246.394 MHz", "h": (1200, 40, 12, 16), "v": (1920, 205, 2, 32)}
MODERN = {"name": "ALDERLAKE-P", "version": 249, "stride": 66, "pointers": False, "block_58": True}


def block_58_entry(image, slot):
    return struct.unpack_from("<I10HB3s", image, image.index(struct.pack("<BHH", 58, 450, 28)) + 5 + 28 * slot)


@pytest.mark.parametrize("stride, pointers", [(74, True), (66, True), (66, False)])
def test_the_active_slot_and_both_checksums_are_written(stride, pointers):
    image = rom(vbt(stride=stride, pointers=pointers, slot=5))
    result, out = patch(image)
    at = slot_at(image, 5, stride)
    expected = bytearray(image)
    expected[at:at + 4] = struct.pack("<HH", 480, 640)
    expected[at + stride - 28:at + stride - 10] = NOTE_DTD
    expected[at + 10] = 0x30  # bits 20 and 21 of the LVDS register: both syncs negative
    assert changed(expected, out) == {PAYLOAD + 26, len(image) - 1}
    assert vbt_sum(out) == sum(out) % 256 == 0
    assert "slot 5 (Intel's panel 6), active" in result.out and "no-centre-pan" in result.codes


@pytest.mark.parametrize("short", [False, True])
def test_block_58_is_written_too_with_the_exact_clock(short):
    panel("23.764 MHz", h=(480, 101, 8, 11, "+"), more="size_mm: {width: 53, height: 71}")
    _, out = patch(vbt(short=short, slot=15, **MODERN))
    assert block_58_entry(out, 15) == (23764, 480, 120, 101, 8, 640, 20, 18, 2, 53, 71, 0x85, b"RSV")
    assert NOTE_DTD[:12] + bytes([53, 71, 0, 0, 0, 0x1A]) in out


@pytest.mark.parametrize("short, options, words", [
    (False, [], "Linux reads block 58"), (True, [], "it drops block 58"), (True, ["--fix-bdb-size"], "Linux reads block 58")])
def test_a_timing_that_only_block_58_holds(short, options, words):
    panel(**TALL)
    result, out = patch(vbt(short=short, **MODERN), *options)
    assert block_58_entry(out, 2)[:9] == (246394, 1200, 68, 40, 12, 1920, 239, 205, 2) and out.count(XGA_DTD) == 16
    assert "without --add-mode" in dtdgen("patch", "in.rom", "--add-mode", status=1).err
    assert "block-58-only" in result.codes and words in result.err
    assert struct.unpack_from("<H", out, 48 + 20)[0] == len(out) - 48 - (short and not options)
    dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml")


def test_without_block_58_it_is_refused():
    panel(**TALL)
    assert "4:39: error: vertical front porch is 205 lines; an 18-byte DTD holds at most 63" in patch(vbt("SKYLAKE"), status=1)[0].err


def test_slot_type_255_needs_a_slot():
    image = vbt(slot=255)
    assert "slot-unknown" in patch(image, status=1)[0].codes
    result, out = patch(image, "--slot", "0")
    assert "slot-not-active" in result.codes and out.index(NOTE_DTD) == slot_at(image, 0) + 46
    patch(image, "--slot", "16", status=2)


@pytest.mark.parametrize("settings, code", [
    ({"edid": True}, "edid-preferred"), ({"forced": (1024, 768)}, "forced-mode"), ({"channels": 2 << 4, "version": 155}, "slot-channels")])
def test_settings_that_would_defeat_the_patch_are_warned_of(settings, code):
    panel(more="interface: lvds")
    assert code not in patch(vbt())[0].codes and code in patch(vbt(**settings))[0].codes


@pytest.mark.parametrize("version, channels", [(129, 0), (155, 2 << 4)])
def test_set_channels_writes_the_places_that_the_version_has(version, channels):
    panel("138.5 MHz", (1920, 48, 32, 80), (1080, 3, 5, 23), "interface: lvds-dual")
    assert "slot-channels" in patch(vbt(version=version))[0].codes
    result, out = patch(vbt(version=version), "--set-channels")
    expected = patch(vbt(version=version, channels=channels))[1]
    at = slot_at(out, 0) + 2 * 74 + 8
    assert changed(expected, out) == {at, 26} and out[at] == 0x3C and "slot-channels" not in result.codes
    assert "slot-channels" not in dtdgen("inspect", "-", "--panel", "panel.yaml", stdin=out).codes


def test_a_clock_in_the_wrong_unit_is_refused():
    panel("65 kHz")
    assert "implausible-refresh" in patch(vbt(), status=1)[0].codes


def test_ignore_edid_clears_that_one_bit():
    result, out = patch(vbt(edid=True), "--ignore-edid")
    assert out == patch(vbt(edid=False))[1] and "edid-preferred" not in result.codes


def test_bay_trail_has_second_copies_in_its_child_device():
    def table(options, slot):
        child = b"\x08\0".ljust(11, b"\0") + bytes([options, 0, slot])
        return vbt("VALLEYVIEW", before=block(2, b"\0\0\0\0\x21" + child.ljust(33, b"\0")))

    assert "edid-preferred" in patch(table(0x41, 2))[0].codes and "slot-not-active" not in patch(table(0x41, 2))[0].codes
    assert patch(table(0x41, 2), "--ignore-edid")[1] == patch(table(0x01, 2))[1]
    assert "names slot 14" in patch(table(0, 14))[0].err


@pytest.mark.parametrize("size, version, flags, tail", [(26, 129, 3, b""), (28, 221, 7, b"\x08\0")])
def test_add_mode_takes_a_free_entry_once(size, version, flags, tail):
    image = vbt(oem_used=1, oem_size=size, version=version)
    _, out = patch(image, "--add-mode")
    first = 48 + 22 + 5
    assert out[first:first + size] == image[first:first + size]
    assert out[first + size:first + 2 * size] == struct.pack("<BBHHBB", flags, 8, 480, 640, 7, 60) + NOTE_DTD + tail
    assert patch(out, "--add-mode")[1] == out
    assert "all 3 OEM modes of block 20 are in use" in patch(vbt(oem_used=3), "--add-mode", status=1)[0].err


@pytest.mark.parametrize("name", ["CALISTOGA", "CRESTLINE", "CANTIGA"])
def test_centre_pan_on_a_stock_rom_is_the_slot_resolution(name):
    image = rom(vbt(name))
    result, out = patch(image, "--panel", EXAMPLE)
    assert struct.unpack_from("<HH", out, slot_at(image, 2)) == (640, 480) and NOTE_DTD in out
    assert "has no lock" in result.out and "larger modes" in result.out and "hint-clock-ignored" in result.codes
    assert patch(image, "--mode", "0x101")[1] == out
    assert patch(image, "--panel", EXAMPLE, "--native-only")[1] == patch(image)[1] != out


def test_a_hint_that_the_image_cannot_carry_is_refused():
    result, _ = patch(rom(vbt("SNB/IVB-MOBILE")), "--mode", "auto", status=1)
    assert "hint-not-supported" in result.codes and "--native-only" in result.err


def test_a_limit_of_an_inferred_platform_is_only_a_warning():
    image = rom(vbt("SNB/IVB-MOBILE"))
    assert "warning: the clock is 23.76 MHz; ironlake (inferred from the image)" in patch(image)[0].err
    assert "platform-clock-range" in patch(image, "--platform", "ironlake", status=1)[0].codes
    assert "platform-mismatch" in patch(image, "--platform", "us15w")[0].codes


@pytest.mark.parametrize("is_on, at_100_mhz, asked, platform", [
    (1, 1, "", "i945-ssc"), (0, 1, "", "i945"), (1, 1, "lvds: {ssc: off}", "i945"), (0, 1, "lvds: {ssc: on}", "i945-ssc"),
    (0, 0, "lvds: {ssc: on}", "i945")])
@pytest.mark.parametrize("in_block_40", [False, True])
def test_the_clock_is_checked_for_the_reference_that_the_patch_leaves(in_block_40, is_on, at_100_mhz, asked, platform):
    table = vbt(options=struct.pack("<HH", is_on << 2, at_100_mhz << 2)) if in_block_40 else vbt(
        before=block(1, bytes([0, is_on << 1 | at_100_mhz << 2, 0, 0, 0])))
    panel(more=asked)
    assert patch(rom(table), "--format", "json")[0].json["clock"]["platform"] == platform


def test_a_wrong_checksum_is_reported_and_mended():
    image = bytearray(rom(vbt()))
    image[0x80] = 1
    result, out = patch(bytes(image))
    assert "rom-checksum" in result.codes and sum(out) % 256 == 0


def test_a_rom_is_patched_where_it_lies():
    alone = patch(rom(vbt(), last=False))[1]
    efi = rom(b"EFI driver", code_type=3)
    result, out = patch(rom(vbt(), last=False) + efi)
    assert out == alone + efi and "container-not-updated" not in result.codes
    before, after = b"\xff" * 1001, b"$VBT is only a string here\x55\xaa" + b"\xff" * 99
    result, out = patch(before + rom(vbt(), last=False) + after)
    assert out == before + alone + after and "container-not-updated" in result.codes


def test_an_efi_image_has_no_checksum_to_mend():
    image = rom(vbt(), code_type=3)
    assert patch(image)[1][-1] == image[-1]


def test_several_candidates_need_at():
    first, second = rom(vbt()), vbt("SKYLAKE")
    result, _ = patch(first + second, status=1)
    assert "--at 0x100: VBT CALISTOGA" in result.err and "--at 0x2000: VBT SKYLAKE" in result.err
    assert patch(first + second, "--at", "0x2000")[1] == first + patch(second)[1]
    assert patch(first + second, "--at", "0")[1] == patch(first + second, "--at", "256")[1] == patch(first)[1] + second
    assert "target-not-found" in patch(first + second, "--at", "7", status=1)[0].codes


def test_block_53_has_a_longer_size_field():
    sequences = b"\x35\x00\x00\x03" + struct.pack("<I", 9) + b"\x2a\xff\xff\x2a"
    assert NOTE_DTD in patch(vbt(before=sequences))[1]


def damaged(image, offset, value):
    return image[:offset] + value + image[offset + len(value):]


@pytest.mark.parametrize("image, code, words", [
    (rom(vbt())[:4096], "rom-truncated", "says 8192 bytes, but the file holds only 4096"),
    (vbt()[:-1], "vbt-corrupt", "truncated"), (vbt()[:20], "vbt-corrupt", "truncated"),
    (vbt(slots=False), "no-panel-table", "no panel slots"), (rom(b"code"), "no-panel-table", "no Intel VBT"),
    (damaged(vbt(), 48, b"X"), "vbt-corrupt", "no BIOS_DATA_BLOCK"),
    (damaged(vbt(), slot_at(vbt(), 9) + 44, b"\0"), "vbt-corrupt", "register list of slot 9"),
    (damaged(vbt(), slot_at(vbt(), 0) - 12, b"\0"), "vbt-corrupt", "pointers for slot 15"),
    (vbt(stride=74, pointers=False), "vbt-corrupt", "register list of slot 0"),
    (vbt(before=block(1, b"")[:1] + b"\xff\xff"), "vbt-corrupt", "block 1 at 0x46 claims 65535 bytes"),
    (b"", "unknown-image", "empty"), (b"text\n" * 99, "unknown-image", "no option ROM"), (vbt() * 257, "image-too-complex", "256")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_what_cannot_be_patched_is_refused_with_the_cause(image, code, words):
    result, _ = patch(image, status=1)
    assert result.codes == [code] and words in result.err


def test_a_panel_with_errors_is_refused():
    panel(more="refresh: 75 Hz")
    assert "rate-mismatch" in patch(vbt(), status=1)[0].codes


@pytest.mark.parametrize("seed", range(25))
def test_only_the_planned_bytes_change(seed):
    dice = random.Random(seed)
    def axis(most):
        return dice.randint(480, 4095), dice.randint(0, most), dice.randint(1, most), dice.randint(0, 999), dice.choice("+-")

    panel(f"{dice.randint(20000, 50000)} kHz", axis(1023), axis(63))
    table = vbt(**dice.choice([{}, {"stride": 66}, MODERN, {"short": True, **MODERN}]), slot=dice.randrange(16), edid=dice.random() < 0.5)
    inner = rom(table + dice.randbytes(3000)) if dice.random() < 0.5 else table
    lead = dice.randbytes(dice.choice([0, 777]))
    image = lead + inner + dice.randbytes(500)
    options = dice.sample(["--add-mode", "--ignore-edid", "--fix-bdb-size"], dice.randint(0, 3))

    result, out = patch(image, "--format", "json", *options)
    assert dtdgen("patch", "in.rom", "--dry-run", "--format", "json", *options).json["edits"] == result.json["edits"]
    expected = bytearray(image)
    for edit in result.json["edits"]:
        at, old = edit["offset"], bytes.fromhex(edit["old"])
        assert image[at:at + len(old)] == old and len(lead) <= at < len(lead + inner) and len(old) <= 28
        expected[at:at + len(old)] = bytes.fromhex(edit["new"])
    assert out == expected and vbt_sum(out) == 0 and sum(out[len(lead):len(lead + inner)]) % 256 == 0
    dtdgen("inspect", "in.patched.rom", "--panel", "panel.yaml")
    assert patch(out, *options)[1] == out


def test_routine_and_repeated_notes_are_only_in_json():
    image = bytearray((BUILD / "stock.rom").read_bytes())
    image[image.index(b"\x28\x08\x00" + bytes(8)) + 5] = 0x40  # block 40: prefer the EDID
    result, _ = patch(bytes(image), "--verify", "--format", "json")
    quiet = {"vbt-checksum", "sim-edid-preferred"}
    assert quiet <= {finding["code"] for finding in result.json["findings"]}
    assert "edid-preferred" in result.codes and not quiet & set(result.codes)
