import pytest

from helpers import EXAMPLE, dtdgen, panel, patch
from images import LAYOUTS, NATIVE, NOTE_HINT, NOTE_NATIVE, PAYLOAD, SVGA, XGA, record, rom, table

each_layout = pytest.mark.parametrize("layout", LAYOUTS)


def iegd_rom(payload):
    return rom(payload, device=0x8108)


@each_layout
def test_both_rows_of_the_note_are_written_and_nothing_else(layout):
    result, out = patch(iegd_rom(table(layout, XGA, XGA)), "--panel", EXAMPLE)
    assert out == iegd_rom(table(layout, NOTE_NATIVE, NOTE_HINT))
    assert ("layout-inferred" in result.codes) == (layout != "padded52")
    assert patch(out, "--panel", EXAMPLE)[1] == out
    assert "hint record" in dtdgen("inspect", "in.patched.rom", "--panel", EXAMPLE, "-v").out


@each_layout
def test_a_blank_record_inside_the_table_is_room(layout):
    native = record(layout, XGA)
    _, out = patch(iegd_rom(native + bytes(len(native)) + b"\xff\xff"), "--panel", EXAMPLE)
    records = dtdgen("inspect", "-", "--format", "json", stdin=out).json["tables"][0]["records"]
    assert [(r["width"], r["hint"]) for r in records] == [(480, False), (640, True)]


@each_layout
def test_no_room_for_the_hint_is_refused(layout):
    result, _ = patch(iegd_rom(table(layout, XGA)), status=1)
    assert "no-room" in result.codes and "--native-only" in result.err
    assert patch(iegd_rom(table(layout, XGA)), "--native-only")[1] == iegd_rom(table(layout, NOTE_NATIVE))


def test_an_old_hint_does_not_outlive_its_panel():
    panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))
    assert patch(iegd_rom(table("packed48", NOTE_NATIVE, NOTE_HINT)))[1] == iegd_rom(table("packed48", XGA, XGA))


def test_polarities_go_into_the_flags():
    panel(h=(480, 101, 8, 11, "+"), v=(640, 18, 2, 0, "+"))
    assert record("packed46", NOTE_NATIVE, NATIVE | 0x4000000 | 0x8000000) in patch(iegd_rom(table("packed46", XGA, XGA)))[1]


def test_a_mode_that_gives_way_to_the_hint_is_named():
    result, _ = patch(iegd_rom(record("padded52", XGA) + record("padded52", SVGA, flags=0) + b"\xff\xff"))
    assert "the mode 800x600, which is lost" in result.err


def test_another_panels_record_stays_unless_the_hint_needs_its_place():
    image = iegd_rom(table("packed48", XGA, SVGA))
    assert patch(image, "--native-only")[1] == iegd_rom(table("packed48", NOTE_NATIVE, SVGA))
    assert "another panel's timing, 800x600, which is lost" in patch(image)[0].err


def test_an_ambiguous_layout_needs_the_layout_flag():
    image = iegd_rom(record("packed46", XGA))
    result, _ = patch(image, status=1)
    assert "--at 0x100 --layout packed48" in result.err and "--at 0x100 --layout packed46" in result.err
    _, out = patch(image, "--panel", EXAMPLE, "--at", "0x100", "--layout", "packed46")
    assert out[PAYLOAD + 46:][:40] == record("packed46", NOTE_HINT)[:40]


def test_two_tables_need_at():
    first = table("packed48", XGA, XGA).ljust(0x100, b"\0")
    image = iegd_rom(first + table("padded52", SVGA, SVGA))
    assert "target-ambiguous" in patch(image, status=1)[0].codes
    assert patch(image, "--panel", EXAMPLE, "--at", "0x200")[1] == iegd_rom(first + table("padded52", NOTE_NATIVE, NOTE_HINT))


def test_standard_modes_are_taken_only_when_asked_for():
    image = iegd_rom(record("padded52", SVGA, flags=0) * 10 + b"\xff\xff")
    assert "driver's list of standard modes" in patch(image, status=1)[0].err
    assert patch(image, "--at", PAYLOAD + 52)[1].index(record("padded52", NOTE_NATIVE)) == PAYLOAD + 52


def test_options_for_a_vbt_are_refused():
    assert "option-not-applicable" in patch(iegd_rom(table("packed48", XGA, XGA)), "--slot", "1", status=1)[0].codes


def test_a_figure_past_a_record_is_refused():
    panel(h=(480, 30000, 30000, 6000))
    assert "record-field-range" in patch(rom(table("packed48", XGA, XGA), device=1), status=1)[0].codes


def test_inspect_shows_a_wrong_shift():
    wrong = (*NOTE_HINT[:4], (659, 639, 659, 578, 580))
    result = dtdgen("inspect", "-", "--panel", EXAMPLE, stdin=iegd_rom(table("packed48", NOTE_NATIVE, wrong)), status=1)
    assert "vsync_start is 578, but the datasheet has 577" in result.err
