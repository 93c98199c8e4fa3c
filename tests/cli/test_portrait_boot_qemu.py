"""The added code and the option ROM in a second emulator, under real callers, judged by QEMU's own screen dump.

QEMU does not cut the CPU off from A000h, so there it is the parked bank that protects the picture.
"""
from pathlib import Path

import pytest
from PIL import Image

import qemu
from helpers import BUILD, dtdgen, patch
from resident import flat_logo, is_same, on_panel, portrait

CENTRED = (192, 144, 832, 624)  # 640x480 on the panel
TEXT_MODE = (720, 400)
BOOT_NEXT_STAGE = f"clear\necho Booting\nchainloader (hd0){qemu.NEXT_STAGE_SECTOR}+1\nboot\n"


def patched(*arguments):
    portrait(*qemu.PANEL)
    return patch((BUILD / "stock.rom").read_bytes(), *arguments)[1]


@pytest.fixture(params=["video-rom", "option-rom"])
def splash_options(request):
    """Makes a ROM that draws logo.png, and gives QEMU's options for it."""
    flat_logo((700, 300))
    if request.param == "video-rom":
        qemu.in_front_of_seavgabios(patched("--splash", "logo.png"), "SPLASH")
        return []
    portrait(*qemu.PANEL)
    dtdgen("splash", "logo.png", "--option-rom", "-o", "splash.rom")
    return ["-option-rom", "splash.rom"]


def screen_when_done(*options):
    with qemu.running(*options) as machine:
        machine.wait_until(lambda: len(qemu.said()) >= 4)
        assert qemu.said() == "done"
        return machine.screen()


@pytest.mark.parametrize("mode, depth, access, size", [
    (0x101, 8, "BANKS", (640, 480)), (0x103, 8, "WINDOW", (800, 600)), (0x112, 32, "LINEAR", (640, 480))])
def test_a_system_bioss_picture_is_centred_and_locked(mode, depth, access, size):
    qemu.in_front_of_seavgabios(patched("--portrait-boot", "--mode", hex(mode)), "FULL")
    qemu.write_disk(qemu.boot_sector("boot.asm", f"-DMODE={mode}", f"-DDEPTH={depth}", f"-DACCESS={access}"))
    entries = [bytes(255 * (entry >> bit & 1) for bit in (2, 1, 0)) for entry in range(1, 8)]
    pixels = (entries[(x + 3 * y) % 7] if depth == 8 else bytes((x % 256, y % 256, 0x80)) for y in range(size[1]) for x in range(size[0]))
    assert is_same(screen_when_done(), on_panel(Image.frombytes("RGB", size, b"".join(pixels)), qemu.PANEL))


def in_six_bits(image):
    """QEMU widens the palette's levels in a way of its own."""
    return image.point(lambda value: value >> 2)


def test_the_logo_holds_through_grub_and_its_next_stage(splash_options):
    qemu.write_grub_disk(BOOT_NEXT_STAGE)
    assert is_same(in_six_bits(screen_when_done(*splash_options)), in_six_bits(on_panel(Image.open("logo.png"), qemu.PANEL)))


def test_a_held_key_skips_the_logo(splash_options):
    qemu.write_disk(qemu.boot_sector("next_stage.asm"))
    with qemu.running(*splash_options, "-boot", "menu=on,splash-time=2000") as machine:
        machine.wait_until(lambda: machine.hold("shift") or qemu.said() == "done")
        screen = machine.screen()
    assert screen.size == TEXT_MODE and screen.getbbox() is not None


def test_a_failed_boot_can_be_read(splash_options):
    with qemu.running(*splash_options) as machine:
        machine.wait_until(lambda: b"No bootable device" in Path("bios.log").read_bytes())
        screen = machine.screen()
    assert screen.size == TEXT_MODE and screen.getbbox() is not None


@pytest.mark.parametrize("build", ["FULL", "SMALL"])
def test_an_unlocked_grub_is_centred_without_a_ghost(build):
    qemu.in_front_of_seavgabios(patched("--portrait-boot", "--mode", "0x101"), build, qemu.OWN_MODES)
    say_done = "".join(f"outb 0xe9 {letter}\n" for letter in b"done")
    qemu.write_grub_disk(f"background_color 0,0,255\nclear\necho One\necho Two\necho Three\n{say_done}sleep 1000\n")
    screen = screen_when_done()
    assert screen.size == qemu.PANEL and screen.getbbox() == CENTRED
    text = screen.getchannel("R").getbbox()  # all else is blue
    assert 192 <= text[0] < 220 and 144 <= text[1] < text[3] < 220 and screen.crop(CENTRED).getchannel("B").getextrema()[0] > 0


def test_the_menu_of_syslinux_is_centred():
    qemu.in_front_of_seavgabios(patched("--portrait-boot", "--mode", "0x101"), "FULL", qemu.OWN_MODES)
    Image.new("RGB", (640, 480), (0, 0, 255)).save("back.png")
    qemu.write_syslinux_disk("back.png")

    def shows_the_menu(screen):
        return screen.size == qemu.PANEL and screen.getpixel((831, 623)) == (0, 0, 255) and len(screen.crop(CENTRED).getcolors(4096)) > 3

    with qemu.running() as machine:
        machine.wait_until(lambda: shows_the_menu(machine.screen()))
        assert machine.screen().getbbox() == CENTRED
