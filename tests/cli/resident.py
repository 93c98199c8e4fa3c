"""The code of --portrait-boot as the tests handle it: assembled from its source, changed, and put into a ROM."""
import struct
import subprocess
from pathlib import Path

from helpers import ROOT, panel, tool

SOURCE = (ROOT / "src/rompatch/resident/portrait_boot.asm").read_text()
PARAMETERS = slice(19, 39)  # from the modes to the last word
POST = 42


def portrait(width, height, more="", path="panel.yaml"):
    return panel(f"{(width + 120) * (height + 27) * 6 // 1000 * 10} kHz", (width, 40, 20, 60), (height, 12, 4, 11), more, path)


def assembled(source, *options):
    Path("code.asm").write_text(source)
    subprocess.run([tool("nasm"), "-f", "bin", *options, "-o", "code.bin", "code.asm"], check=True)
    return bytearray(Path("code.bin").read_bytes())


def target(rom, at):
    """Where the near jump or call at `at` leads."""
    return (at + 3 + struct.unpack_from("<H", rom, at + 1)[0]) % 65536


def aim(rom, at, to):
    struct.pack_into("<H", rom, at + 1, (to - at - 3) % 65536)


def code_of(rom):
    """The code in a patched ROM, and the stock POST that it calls."""
    start = target(rom, 3) - POST
    return bytearray(rom[start:-1]), target(rom, start + POST + 1)


def with_code(rom, code, stock_post, stock_int10):
    rom = bytearray(rom)
    start = len(rom) - 1 - len(code)
    rom[start:-1] = code
    aim(rom, 3, start + POST)
    aim(rom, start + POST + 1, stock_post)
    aim(rom, start + struct.unpack_from("<H", code, 17)[0] - 1, stock_int10)
    rom[-1] = -sum(rom[:-1]) % 256
    return bytes(rom)
