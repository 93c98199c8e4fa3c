"""The forms in which people paste an EDID, a modeline or a register dump."""
import base64
import textwrap
from pathlib import Path

import pytest
from edid_decode import written_timing
from helpers import dtdgen
from test_edid_edit import CTA, DTD, SLOW, TEXT, H, V, edid
from test_import import rows, run_import, timing

ONE = edid(DTD, TEXT)
TWO = edid(DTD, TEXT, extensions=[CTA + SLOW])
THREE = edid(DTD, TEXT, extensions=[CTA, CTA + SLOW])  # its base64 has no padding


def with_characters(content, pattern, separator):
    def characters(row):
        return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)

    return "".join(pattern.format(content[at:at + 16].hex(*separator), characters(content[at:at + 16]), at=at)
                   for at in range(0, len(content), 16))


def byte_table(content, pattern):
    names = ["Header", "H active = 1600 (low 8 bits)", "ID 0A", "Flag"]
    lines = [pattern.format(at=at, name=names[at % 4], value=value) for at, value in enumerate(content)]
    return "\n".join(["Address Field Value", *lines[:50], "", "Page 27 of 30", "Address Field Value", *lines[50:]])


def wrapped_base64(content):
    return "\n\t".join(textwrap.wrap(base64.b64encode(content).decode(), 52))


FORMS = {
    "ioreg": (ONE, f'  | |   "IODisplayEDID" = <{ONE.hex()}>\n  | |   "DisplayVendorID" = 21108\n'),
    "ioreg dictionary": (TWO, f'"Metadata" = {{"Port"=1,"EDID"=<{TWO.hex().upper()}>,"Name"="A"}}'),
    "old plist": (ONE, f"IODisplayEDID = <{ONE.hex(' ', -4)}>;"),
    "json": (ONE, f'{{"edid": "{ONE.hex()}", "id": 1}}'),
    "plist": (ONE, f"<key>IODisplayEDID</key>\n<data>{base64.b64encode(ONE).decode()}</data>"),
    "wrapped plist": (TWO, f"<data>\n\t{wrapped_base64(TWO)}\n</data>"),
    "base64 before words": (THREE, wrapped_base64(THREE) + "\nThanks for any help"),
    "powershell": (ONE, "\r\n".join(map(str, ONE))),
    "decimal array": (TWO, f"edid = {list(TWO)}"),
    "xxd with one space": (TWO, with_characters(TWO, "{at:08x}: {} {}\n", (" ", 2))),
    "hexdump with one space": (ONE, with_characters(ONE, "{at:08x} {} |{}|\n", " ")),
    "hex editor": (ONE, with_characters(ONE, "{at:08X} {} {}\n", " ")),
    "characters without offsets": (ONE, with_characters(ONE, "{}  {}\n", " ")),
    "grid with bars": (ONE, "       00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n" + rows(ONE, "0x{at:02X} | {}\n", " ")),
    "grid with tabs": (TWO, rows(TWO, "{at:02X}\t{}\n", "\t")),
    "grid with row numbers": (ONE, "".join(f"{row} {ONE[16 * row:16 * row + 16].hex(' ')}\n" for row in range(8))),
    "decimal offsets": (ONE, rows(ONE, "{at:03} {}\n", " ")),
    "assembler": (ONE, rows(ONE, "{}h\n", ",").replace(",", "h, ")),
    "quoted mail": (ONE, rows(ONE, "> > {}\n", " ")),
    "table with bits": (ONE, byte_table(ONE, "{at} {at:02X} {name} {value:02X} {value:08b}")),
    "table with bits and decimals": (TWO, byte_table(TWO, "{at:02X} {name} {value:02X} {value:08b} {value}")),
    "table of hex alone": (ONE, byte_table(ONE, "{at:02X}h {name} {value:02X}h")),
    "table with the value first": (ONE, byte_table(ONE, "| {at} | 0x{value:02X} | {name} |")),
    "spreadsheet": (ONE, byte_table(ONE, "{at},{name},{value:X},{value}")),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_byte_is_read(form):
    content, text = FORMS[form]
    Path("pasted").write_text(text)
    imported = dtdgen("import", "pasted")
    assert written_timing(imported.out) == (110000, H, V) and "warning" not in imported.err
    assert dtdgen("export", "-", "--to", "edid", "--base", "pasted", stdin=imported.raw).raw == content


DAMAGED = b"\x30" + ONE[1:]


@pytest.mark.parametrize("content", [DAMAGED, rows(DAMAGED, "{}\n", " "), f"<{DAMAGED.hex()}>", wrapped_base64(DAMAGED)],
                         ids=["binary", "hex", "ioreg", "base64"])
def test_a_damaged_header_is_a_warning(content):
    result = run_import(content)
    assert written_timing(result.out) == (110000, H, V)
    assert "edid-header" in result.codes and "edid-checksum" not in result.codes


@pytest.mark.parametrize("content, code", [
    (b"\1\2\3" + ONE[3:], "unknown-format"),
    (f'"IODisplayEDID" = <{ONE.hex()[:150]}$', "edid-truncated"),
    (wrapped_base64(ONE)[:-30], "edid-truncated"),
    (FORMS["table with bits"][1].replace("\n60 3C", "\n"), "edid-truncated"),
], ids=["three header bytes", "cut ioreg", "cut base64", "lost row"])
def test_what_cannot_be_trusted_is_refused(content, code):
    assert run_import(content, status=1).codes == [code]


@pytest.mark.parametrize("size, taken", [("90e110", (310, 170)), ("100900", (310, 170)), ("36ae10", (310, 174)),
                                         ("e8ae00", (232, 174))], ids=["larger", "aspect ratio", "the same", "4:3 picture"])
def test_a_dtds_size_must_fit_the_displays(size, taken):
    original = edid(DTD[:12] + bytes.fromhex(size) + DTD[15:], TEXT)
    Path("base").write_bytes(original)
    result = dtdgen("import", "base")
    assert "size_mm: {width: %d, height: %d}" % taken in result.out
    assert ("edid-two-sizes" in result.codes) == (taken == (310, 170))
    assert dtdgen("export", "-", "--to", "edid", "--base", "base", stdin=result.raw).raw == original


MODELINE = 'Modeline "720x1280" 62.000 720 744 760 792 1280 1288 1292 1304 -HSync -VSync '


def test_a_modelines_remark_is_left_out_unless_it_may_change_the_timing():
    result = run_import(MODELINE + "ratio=16:9")
    assert written_timing(result.out) == (62000, (720, 24, 16, 32, "negative"), (1280, 8, 4, 12, "negative"))
    assert result.codes == ["setting-dropped"]
    assert run_import(MODELINE + "interlace=1", status=1).codes == ["bad-value"]


DUMP = """\
           PIPEACONF: 0x00000000 (disabled, single-wide)
            HTOTAL_A: 0x031f027f (640 active, 800 total)
             HSYNC_A: 0x02ef028f (656 start, 752 end)
            VTOTAL_A: 0x020c01df (480 active, 525 total)
             VSYNC_A: 0x01eb01e9 (490 start, 492 end)
                LVDS: 0xc0300300 (enabled, pipe B, 18 bit, 1 channel)
           PIPEBCONF: 0x80000000 (enabled, single-wide)
            HTOTAL_B: 0x051f03ff (1024 active, 1312 total)
            HBLANK_B: 0x051f03ff (1024 start, 1312 end)
             HSYNC_B: 0x048f0427 (1064 start, 1168 end)
            VTOTAL_B: 0x02730257 (600 active, 628 total)
            VBLANK_B: 0x02730257 (600 start, 628 end)
             VSYNC_B: 0x0260025a (603 start, 609 end)
pipe A dot 25200 n 3 m1 10 m2 8 p1 6 p2 10
pipe B dot 48000 n 5 m1 0 m2 105 p1 3 p2 14
"""


@pytest.mark.parametrize("text", [DUMP, DUMP * 2, textwrap.indent(DUMP, "[ 9.1] (II) intel(0): "),
                                  DUMP.replace(": 0x", " (0x00061000): 0x")], ids=["plain", "twice", "X log", "intel_reg"])
def test_a_register_dump_gives_the_lvds_pipe(text):
    assert timing(text) == (48000, (1024, 40, 104, 144, "negative"), (600, 3, 6, 19, "negative"))


def test_a_register_dump_gives_the_channels_and_the_polarities():
    text = run_import(DUMP.replace("0xc0300300", "0xc020033c")).out
    assert "interface: lvds-dual" in text and [axis[4] for axis in written_timing(text)[1:]] == ["positive", "negative"]


@pytest.mark.parametrize("old, new, words", [
    ("pipe B dot", "", 'Modeline "panel" CLOCK 1024 1064 1168 1312 600 603 609 628'),
    ("VSYNC_B", "OTHER", "has no VSYNC_B"),
    ("HTOTAL_B: 0x051f03ff", "HTOTAL_B: 0x051f031f", "has borders"),
    ("PIPEBCONF: 0x80000000", "PIPEBCONF: 0x80c00000", "has interlace"),
])
def test_a_register_dump_is_refused_by_name(old, new, words):
    assert words in run_import(DUMP.replace(old, new), status=1).err
