"""The real-mode code as the tests handle it: assembled from its source, changed, and put into a ROM."""
import struct
import subprocess
from pathlib import Path

from PIL import Image, ImageChops

from helpers import ROOT, panel, tool

SOURCES = ROOT / "src/rompatch/resident"
LOGO = ROOT / "docs/images/logo.png"
# Places in portrait_boot.asm, and the table of links at its end.
PARAMETERS, POST, STOCK_POST_CALL = slice(4, 24), 24, 35
LINKS = struct.Struct("<7H")


def portrait(width, height, more="", path="panel.yaml"):
    return panel(f"{(width + 120) * (height + 27) * 6 // 1000 * 10} kHz", (width, 40, 20, 60), (height, 12, 4, 11), more, path)


def assembled(source, *options):
    """Takes the files that `source` includes from the working folder first."""
    Path("code.asm").write_text(source)
    subprocess.run([tool("nasm"), "-f", "bin", f"-I{SOURCES}/", *options, "-o", "code.bin", "code.asm"], check=True)
    return bytearray(Path("code.bin").read_bytes())


def built(build, old="", new="", name="portrait_boot.asm"):
    """One build of the code, with `old` replaced by `new` wherever its sources have it."""
    texts = {file: (SOURCES / file).read_text() for file in (name, "lock.inc", "splash.inc")}
    assert any(old in text for text in texts.values())
    for file, text in texts.items():
        Path(file).write_text(text.replace(old, new) if old else text)
    return assembled(Path(name).read_text(), f"-D{build}")


def target(rom, at):
    """Where the near jump or call at `at` leads."""
    return (at + 3 + struct.unpack_from("<H", rom, at + 1)[0]) % 65536


def aim(rom, at, to):
    struct.pack_into("<H", rom, at + 1, (to - at - 3) % 65536)


def with_checksum(rom):
    return bytes(rom[:-1]) + bytes([-sum(rom[:-1]) % 256])


def parameters_of(rom):
    return bytearray(rom[target(rom, 3) - POST:][PARAMETERS])


def logo_of(rom):
    """The packed logo and its header, whose last word is where the packed logo starts."""
    return bytearray(rom[struct.unpack_from("<H", rom, len(rom) - 3)[0]:-1])


def with_code(rom, code, parameters, stock_post, stock_int10, logo=b""):
    """Links `code` as dtdgen does, at the end of the ROM."""
    int10, pass_on, int10_start, post_start, length, entry, blocks = LINKS.unpack(code[-LINKS.size:])
    code = code[:-LINKS.size] + logo
    code[PARAMETERS] = parameters
    rom = bytearray(rom)
    start = len(rom) - 1 - len(code)
    for at, value in ((int10_start, start), (post_start, start), (length, len(code)), (entry, start + int10 - 0x17)):
        struct.pack_into("<H", code, at, value)
    code[blocks] = len(rom) // 512
    rom[start:-1] = code
    if logo:
        struct.pack_into("<H", rom, len(rom) - 3, len(rom) - 1 - len(logo))
    aim(rom, 3, start + POST)
    aim(rom, start + STOCK_POST_CALL, stock_post)
    aim(rom, start + pass_on, stock_int10)
    return with_checksum(rom)


def with_other_code(patched, stock, code, has_logo=False):
    """A patched ROM with `code` in the place of dtdgen's."""
    start = target(patched, 3) - POST
    bare = patched[:start].ljust(len(patched), b"\0")
    return with_code(bare, code, parameters_of(patched), target(stock, 3), target(stock, 0x14), logo_of(patched) if has_logo else b"")


def dac_colour(*levels):
    """A colour that the VGA's palette holds exactly, from its three levels of 6 bits."""
    return tuple(level << 2 | level >> 4 for level in levels)


def flat_logo(size=(200, 90), path="logo.png"):
    """Areas of five colours, with a frame, so that a move by one pixel shows."""
    image = Image.new("RGB", size, dac_colour(63, 63, 63))
    image.paste(dac_colour(0, 0, 0), (1, 1, size[0] - 1, size[1] - 1))
    for i, colour in enumerate(((63, 20, 0), (0, 40, 63), (10, 63, 10))):
        for y in range(size[1] // 2):
            image.paste(dac_colour(*colour), (5 + i * size[0] // 4 + y // 3, 5 + y, 5 + i * size[0] // 4 + size[0] // 5, 6 + y))
    image.save(path)
    return image


def on_panel(image, size, corner=None):
    """`image` on black, by default in the middle."""
    view = Image.new("RGB", size)
    view.paste(image, corner or ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return view


def is_same(one, other):
    return one.size == other.size and ImageChops.difference(one.convert("RGB"), other.convert("RGB")).getbbox() is None
