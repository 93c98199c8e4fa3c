"""A PC in QEMU, with SeaBIOS, and disks with real boot loaders. SeaVGABIOS's 1024x768 modes stand in for a panel's."""
import contextlib
import json
import struct
import subprocess
import tarfile
import time
from pathlib import Path

import pytest
from PIL import Image

from helpers import ROOT, tool
from resident import assembled, built, logo_of, parameters_of, target, with_code

PANEL = (1024, 768)
# SeaVGABIOS has 640x480 at 24 and 32 bits. A boot loader would take those, unless the added code has their numbers, less 100h.
OWN_MODES = [0x12, 0x42]
SHIM = 0xC000
NEXT_STAGE_SECTOR = 1500


def installed(path):
    return Path(path) if Path(path).exists() else pytest.skip(f"{path} is not installed")


def boot_sector(name, *options):
    return bytes(assembled((ROOT / "tests/qemu" / name).read_text(), *options))


def in_front_of_seavgabios(patched, build, deep_modes=None):
    """Writes vga.rom: SeaVGABIOS, with the parameters and the logo that dtdgen put into `patched`."""
    rom = bytearray(installed("/usr/share/seabios/vgabios-stdvga.bin").read_bytes().ljust(65536, b"\0"))
    shim = boot_sector("shim.asm", f"-DORIGIN={SHIM}", f"-DSTOCK_POST={target(rom, 3)}")
    rom[SHIM:SHIM + len(shim)] = shim
    rom[2] = rom[struct.unpack_from("<H", rom, 0x18)[0] + 0x10] = 128
    parameters = parameters_of(patched)
    parameters[1:3] = deep_modes or parameters[1:3]
    parameters[3:6] = [0x05, 0x17, 0x44]  # its 1024x768 at 8, 16 and 32 bits
    logo = logo_of(patched) if build == "SPLASH" else bytearray()
    if logo:
        struct.pack_into("<H", logo, len(logo) - 8, 0x105)  # the header's mode
    Path("vga.rom").write_bytes(with_code(rom, built(build), parameters, SHIM, SHIM + 3, logo))


def write_disk(content):
    Path("disk").write_bytes(content.ljust(2**20, b"\0"))


def write_grub_disk(commands):
    """GRUB runs `commands` in its graphical terminal at 640x480, if it can start that. The next stage lies behind it."""
    modules = installed("/usr/lib/grub/i386-pc")
    Path("grub.cfg").write_text("loadfont (memdisk)/font.pf2\nset gfxmode=640x480\nterminal_output gfxterm\n" + commands)
    with tarfile.open("memdisk.tar", "w", format=tarfile.USTAR_FORMAT) as memdisk:
        memdisk.add("grub.cfg")
        memdisk.add(installed("/usr/share/grub/ascii.pf2"), "font.pf2")
    subprocess.run([tool("grub-mkimage"), "-O", "i386-pc", "-m", "memdisk.tar", "-p", "(memdisk)", "-o", "core.img", "biosdisk", "memdisk", "tar",
                    "normal", "echo", "vbe", "gfxterm", "gfxterm_background", "chain", "boot", "iorw", "sleep"], check=True)
    grub = (modules / "boot.img").read_bytes() + Path("core.img").read_bytes()
    write_disk(grub.ljust(NEXT_STAGE_SECTOR * 512, b"\0") + boot_sector("next_stage.asm"))


def write_syslinux_disk(background):
    """syslinux shows its graphical menu over that PNG."""
    modules = installed("/usr/lib/syslinux/modules/bios")
    Path("syslinux.cfg").write_text(f"UI vesamenu.c32\nMENU BACKGROUND {background}\nLABEL system\nKERNEL none\n")
    subprocess.run([tool("mformat"), "-C", "-i", "disk", "-t", "8", "-h", "16", "-s", "63", "::"], check=True)
    subprocess.run([tool("syslinux"), "--install", "disk"], check=True)
    files = ["syslinux.cfg", background, *(modules / name for name in ("vesamenu.c32", "libcom32.c32", "libutil.c32"))]
    subprocess.run([tool("mcopy"), "-i", "disk", *files, "::"], check=True)


class Machine:
    def __init__(self, process):
        self.process = process
        self.command("qmp_capabilities")

    def command(self, name, **arguments):
        self.process.stdin.write(json.dumps({"execute": name, "arguments": arguments}) + "\n")
        self.process.stdin.flush()
        while not {"return", "error"} & (answer := json.loads(self.process.stdout.readline())).keys():
            pass
        assert "error" not in answer, answer

    def screen(self):
        self.command("screendump", filename="screen.ppm")
        return Image.open("screen.ppm").convert("RGB")

    def hold(self, key):
        """One repeat of a key that is held down."""
        self.command("input-send-event", events=[{"type": "key", "data": {"down": True, "key": {"type": "qcode", "data": key}}}])

    def wait_until(self, has_happened):
        deadline = time.monotonic() + 60
        while not has_happened():
            assert time.monotonic() < deadline, Path("bios.log").read_text(errors="replace")[-500:]
            time.sleep(0.05)


def said():
    """What the guest has written to the debug port."""
    return Path("said").read_text()


@contextlib.contextmanager
def running(*options):
    """With vga.rom and disk, where those files are there."""
    video = "VGA,romfile=vga.rom" if Path("vga.rom").exists() else "VGA"
    disk = ["-drive", "file=disk,format=raw"] if Path("disk").exists() else []
    process = subprocess.Popen([tool("qemu-system-i386"), "-nodefaults", "-display", "none", "-qmp", "stdio", "-device", video, *disk,
                                "-debugcon", "file:said", "-chardev", "file,id=log,path=bios.log",
                                "-device", "isa-debugcon,iobase=0x402,chardev=log", *options],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    try:
        yield Machine(process)
    finally:
        process.kill()
        process.communicate()
