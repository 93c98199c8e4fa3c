"""The code of --portrait-boot in a second emulator: in front of SeaVGABIOS, judged by QEMU's own screen dump.

Its 1024x768 modes stand in for a panel's. QEMU does not cut the CPU off from A000h, so that part is not tried here.
"""
import struct
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from helpers import BUILD, ROOT, patch, tool
from resident import assembled, code_of, portrait, target, with_code

SEAVGABIOS = Path("/usr/share/seabios/vgabios-stdvga.bin")
SHIM = 0xF000


def in_front_of_seavgabios(code):
    if not SEAVGABIOS.exists():
        pytest.skip("seabios is not installed")
    rom = bytearray(SEAVGABIOS.read_bytes().ljust(65536, b"\0"))
    shim = assembled((ROOT / "tests/qemu/shim.asm").read_text(), f"-DORIGIN={SHIM}", f"-DSTOCK_POST={target(rom, 3)}")
    rom[SHIM:SHIM + len(shim)] = shim
    rom[2] = rom[struct.unpack_from("<H", rom, 0x18)[0] + 0x10] = 128
    code[22:25] = [0x05, 0x17, 0x44]  # its 1024x768 at 8, 16 and 32 bits
    return with_code(rom, code, SHIM, SHIM + 3)


def screen_after_boot():
    qemu = subprocess.Popen([tool("qemu-system-i386"), "-nodefaults", "-display", "none", "-monitor", "stdio", "-debugcon", "file:said",
                             "-device", "VGA,romfile=vga.rom", "-drive", "file=disk,format=raw"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    try:
        for _ in range(2400):
            if qemu.poll() is not None or (Path("said").exists() and len(Path("said").read_bytes()) >= 4):
                break
            time.sleep(0.05)
        qemu.communicate(b"screendump screen.ppm\nquit\n", timeout=60)
    finally:
        qemu.kill()
    assert Path("said").read_text() == "done"
    return Image.open("screen.ppm")


@pytest.mark.parametrize("mode, depth, access, size", [
    (0x101, 8, "BANKS", (640, 480)), (0x103, 8, "WINDOW", (800, 600)), (0x112, 32, "LINEAR", (640, 480))])
def test_qemu_shows_the_picture_centred_and_locked(mode, depth, access, size):
    portrait(1024, 768)
    code, _ = code_of(patch((BUILD / "stock.rom").read_bytes(), "--portrait-boot", "--mode", hex(mode))[1])
    Path("vga.rom").write_bytes(in_front_of_seavgabios(code))
    boot = assembled((ROOT / "tests/qemu/boot.asm").read_text(), f"-DMODE={mode}", f"-DDEPTH={depth}", f"-DACCESS={access}")
    Path("disk").write_bytes(boot.ljust(2**20, b"\0"))

    entries = [bytes(255 * (entry >> bit & 1) for bit in (2, 1, 0)) for entry in range(1, 8)]
    pixels = (entries[(x + 3 * y) % 7] if depth == 8 else bytes((x % 256, y % 256, 0x80)) for y in range(size[1]) for x in range(size[0]))
    expected = Image.new("RGB", (1024, 768))
    expected.paste(Image.frombytes("RGB", size, b"".join(pixels)), ((1024 - size[0]) // 2, (768 - size[1]) // 2))
    screen = screen_after_boot()
    assert screen.size == expected.size and ImageChops.difference(screen, expected).getbbox() is None
