from helpers import dtdgen, panel, patch
from images import rom, vbt


def inspected(image, *arguments, **options):
    return dtdgen("inspect", "-", *arguments, stdin=image, **options)


def test_what_an_image_is():
    image = rom(vbt(slot=7, oem_used=1, edid=True, forced=(800, 600)))
    text = inspected(image, "-v").out
    for words in ("Intel 8086:27a2", "CALISTOGA (945GM)", "BDB version 129", "*  7     8    1024x768", "2 of 3 free", "800x600 (block 51)"):
        assert words in text
    result = inspected(image, "--format", "json").json
    assert result["roms"][0]["checksum_ok"] and not result["vbts"][0]["checksum_ok"]
    assert [slot["slot"] for slot in result["vbts"][0]["slots"] if slot["active"]] == [7]
    assert result["vbts"][0]["slots"][0]["timing"]["horizontal"]["total"] == 1344


def test_a_wrong_total_shows_though_the_refresh_looks_right():
    panel("26.76 MHz", (480, 24, 10, 30), (800, 8, 4, 8))
    image = patch(vbt())[1]
    assert "Matches Test" in inspected(image, "--panel", "panel.yaml").out
    result = inspected(image, "--panel", panel("26.76 MHz", (480, 24, 10, 30), (800, 8, 4, 4)), "--format", "json", status=1)
    rows = [(row["field"], row["image"], row["datasheet"]) for row in result.json["comparison"]["fields"] if row["differs"]]
    assert rows == [("vertical back porch", "8", "4"), ("vertical total", "820", "816")]


def test_a_hint_is_no_difference_and_a_missing_one_is_a_warning():
    assert "hint-absent" not in inspected(patch(rom(vbt()), "--mode", "auto")[1], "--panel", "panel.yaml", "--mode", "auto").codes
    assert "hint-absent" in inspected(patch(rom(vbt()))[1], "--panel", "panel.yaml", "--mode", "auto").codes


def test_a_truncated_rom_is_shown_as_such():
    result = inspected(rom(vbt())[:4096])
    assert "truncated to 4096" in result.out and "rom-truncated" in result.codes


def test_a_platform_name_cannot_steer_the_terminal():
    assert "\x1b" not in inspected(vbt("\x1b[2J")).out


def test_an_edid_is_compared_by_its_preferred_timing():
    edid = dtdgen("export", panel("23.764 MHz"), "--to", "edid").raw
    assert inspected(edid, "--panel", "panel.yaml", "--format", "json").json["kind"] == "EDID"
    assert "vertical sync is 2, but the datasheet has 3" in inspected(edid, "--panel", panel(v=(640, 17, 3, 0)), status=1).err


def test_an_edids_depth_is_compared_where_both_state_one():
    edid = dtdgen("export", panel(more="colour_depth: 24"), "--to", "edid").raw
    inspected(edid, "--panel", "panel.yaml")
    inspected(edid, "--panel", panel())
    assert "colour depth is 24" in inspected(edid, "--panel", panel(more="colour_depth: 18"), status=1).err
