"""The logo that a ROM draws by itself: patch --splash, splash --option-rom, and simulate of both."""
import random
import struct
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageStat

from flash_images import award, packed_section, raw, uefi, uefi_file, volume
from helpers import BUILD, dtdgen, firmware, patch
from images import vbt
from resident import LOGO, built, dac_colour, flat_logo, is_same, logo_of, on_panel, portrait, with_checksum, with_other_code
from test_portrait_boot import PANELS, STOCK, VENDORS, with_free_bytes
from test_simulate import simulated


def splash(image=None, *arguments, logo="logo.png", status=0):
    return patch(image or STOCK.read_bytes(), "--splash", logo, *arguments, status=status)


def stored(path="in.patched.rom"):
    return dtdgen("inspect", path, "--format", "json").json["roms"][0]["boot_logo"]


def shot():
    return Image.open("shot.png").convert("RGB")


def mean_error(one, other):
    return max(ImageStat.Stat(ImageChops.difference(one, other)).mean)


def photograph(size, spots):
    Image.frombytes("RGB", (spots, spots), random.Random(1).randbytes(3 * spots * spots)).resize(size, Image.BICUBIC).save("logo.png")


def circles(count, size=(480, 480)):
    """A logo of flat areas with soft edges, whose detail grows with `count`."""
    image, chance = Image.new("RGB", size), random.Random(2)
    for _ in range(count):
        x, y = chance.randrange(size[0] - 40), chance.randrange(size[1] - 40)
        ImageDraw.Draw(image).ellipse((x, y, x + 40, y + 40), chance.choice(["white", "orange", "blue"]))
    image.filter(ImageFilter.BoxBlur(1)).save("logo.png")


@pytest.mark.parametrize("panel, size", [((480, 800), (200, 90)), ((481, 855), (481, 300)), ((800, 1280), (800, 1280)), ((1024, 600), (33, 31))])
def test_the_panel_shows_the_logo_as_it_was_given(panel, size):
    portrait(*panel)
    image = flat_logo(size)
    result, _ = splash(None, "--screenshot", "shot.png")
    assert is_same(shot(), on_panel(image, panel)) and "splash-shrunk" not in result.codes
    assert f"{size[0]}x{size[1]}, 5 colours" in result.out and "of room left" in result.out
    assert len(result.out.splitlines()) <= 25
    Path("shot.png").unlink()
    report = simulated("in.patched.rom", "--screenshot", "shot.png")
    assert is_same(shot(), on_panel(image, panel)) and (report["boot_logo"]["result"], report["lock"]) == ("ok", "held")
    assert {"key-held", "failed-boot", "resume", "low-palette"} <= {trial["name"] for trial in report["trials"] if not trial["fault"]}


@pytest.mark.parametrize("name", [name for name in VENDORS if name != "broadwell.rom"])
@pytest.mark.parametrize("width, height", [panel[:2] for panel in PANELS])
def test_a_vendors_rom(name, width, height):
    portrait(width, height)
    report = splash(firmware(name).read_bytes(), "--screenshot", "shot.png", "--format", "json", logo=LOGO)[0].json
    logo = report["verify"]["boot_logo"]
    assert (report["verify"]["verdict"], logo["result"]) == ("pass", "ok")
    scaled = Image.open(LOGO).convert("RGBA").convert("RGB").resize((logo["width"], logo["height"]), Image.BOX)
    assert mean_error(shot(), on_panel(scaled, (width, height))) < 2


@pytest.mark.parametrize("image", ["cedarview-x101ch.rom", "ami8-eee701-1006-4.rom"])
def test_a_rom_with_room_in_an_image_without(image):
    portrait(480, 800)
    assert "at most a very plain logo has room" in splash(firmware(image).read_bytes(), "--repack", logo=LOGO, status=1)[0].err
    dtdgen("extract", firmware(image), "-o", "parts")
    rom = next(Path("parts").glob("part0-*.rom"))
    assert "Logo: right in every pixel" in splash(rom.read_bytes(), logo=LOGO)[0].out


def test_more_room_gives_more_colours_and_less_a_smaller_logo():
    portrait(480, 800)
    circles(12)
    logos = []
    for free in (4800, 3600, 2000):
        result, _ = splash(with_free_bytes(free))
        logos.append(stored())
        assert ("splash-shrunk" in result.codes) == (free == 2000)
    assert [logo["width"] for logo in logos[:2]] == [480, 480] and logos[0]["colours"] > logos[1]["colours"] >= 4
    assert 120 < logos[2]["width"] == logos[2]["height"] < 480 and logos[2]["room_left"] < 40 and "--option-rom" in result.err


def test_a_logo_is_scaled_down_to_the_panel_without_a_warning():
    portrait(480, 800)
    flat_logo((960, 200))
    assert "splash-shrunk" not in splash()[0].codes and (stored()["width"], stored()["height"]) == (480, 100)


def test_what_cannot_be_packed_is_refused_with_advice():
    portrait(480, 800)
    for spots, fits_option_rom in ((40, True), (480, False)):
        photograph((480, 480), spots)
        result, _ = splash(status=1)
        assert result.codes[-1] == "splash-photograph" and ("--option-rom" in result.err) == fits_option_rom
        dtdgen("splash", "logo.png", "--option-rom", "-o", "splash.rom", status=0 if fits_option_rom else 1)
    circles(400)
    assert splash(with_free_bytes(1600), status=1)[0].codes[-1] == "splash-no-room"


def test_a_rom_without_room_is_sent_to_the_option_rom():
    portrait(480, 800)
    flat_logo()
    for free, arguments in ((1000, ["--splash", "logo.png"]), (100, ["--portrait-boot"])):
        result, _ = patch(with_free_bytes(free), *arguments, status=1)
        assert result.codes[-1] == "no-room" and "'dtdgen splash --option-rom'" in result.err and "--add-mode" in result.err


def test_what_takes_no_logo_is_refused():
    portrait(480, 800)
    flat_logo()
    assert "--splash adds code to a video BIOS" in splash(vbt(), status=1)[0].err
    assert "--splash is for a VBT" in splash((BUILD / "reference.rom").read_bytes(), status=1)[0].err
    assert splash(None, "--native-only", status=2)[0].codes == ["usage"]
    assert splash(None, logo="panel.yaml", status=1)[0].codes[-1] == "image-format"
    for path in ("in.patched.rom", "in.rom", "logo.png", "no/shot.png"):
        splash(None, "--screenshot", path, status=2)


def test_a_dry_run_writes_no_screenshot():
    portrait(480, 800)
    flat_logo()
    dtdgen("patch", STOCK, "--splash", "logo.png", "--screenshot", "shot.png", "--dry-run", "-o", "out.rom")
    assert not Path("shot.png").exists() and not Path("out.rom").exists()


def test_patching_again_replaces_the_logo():
    portrait(480, 800)
    flat_logo()
    fresh = splash()[1]
    larger = splash(fresh, logo=LOGO)[1]
    assert stored()["width"] == 480 and splash(larger)[1] == fresh
    assert "boot logo   200x90, 5 colours" in dtdgen("inspect", "in.patched.rom").out
    assert patch(fresh)[1] == fresh
    result, without = patch(fresh, "--portrait-boot")
    assert "splash-removed" in result.codes and without == patch(STOCK.read_bytes(), "--portrait-boot")[1] and stored() is None


def test_a_flash_image_is_repacked_with_the_logo():
    portrait(480, 800)
    image = flat_logo()
    splash(uefi(STOCK.read_bytes(), "none"), "--repack", "--screenshot", "shot.png")
    assert is_same(shot(), on_panel(image, (480, 800)))
    assert simulated("in.patched.rom", "--panel", "panel.yaml")["boot_logo"]["result"] == "ok"


def test_the_logo_gives_way_where_the_flash_image_has_less_room():
    portrait(480, 800)
    circles(12)
    refusal = splash(award(STOCK.read_bytes()), "--repack", status=1)[0].err
    assert "at most a very plain logo has room" in refusal and "--option-rom" in refusal
    flat_logo((480, 300))
    image = award(splash()[1])  # whose module has room for a small logo
    circles(12)
    result, _ = splash(image, "--repack")
    assert {"splash-less-room", "splash-shrunk"} <= set(result.codes)
    assert simulated("in.patched.rom")["boot_logo"]["result"] == "ok"


def test_the_logo_gets_the_free_space_that_its_uefi_file_can_grow_into():
    portrait(480, 800)
    circles(12)
    image = volume(uefi_file(packed_section(raw(STOCK.read_bytes()), "LZMA", 0)), free=4400)
    report = splash(image, "--repack", "--format", "json")[0].json
    assert "splash-less-room" in [found["code"] for found in report["findings"]] and 1000 < report["boot_logo"]["size"] < 2800
    assert simulated("in.patched.rom")["boot_logo"]["result"] == "ok"


@pytest.mark.parametrize("old, new, code, says", [
    ("        adc dx, 0\n", "        adc dx, 0\n        inc ax\n", "sim-boot-logo", "not drawn as it is stored"),
    ("        rep stosw\n        test dx", "        xor cx, cx\n        test dx", "sim-boot-logo", "not drawn as it is stored"),
    ("BLACK           equ 64", "BLACK           equ 32", "sim-lock-broken", "in trial low-palette"),
    ("        test byte [es:SHIFT_KEYS], 0fh", "        xor ax, ax", "sim-boot-logo", "in trial shift-held, the logo is drawn"),
    ("[es:KEY_BUFFER_TAIL]", "ax", "sim-boot-logo", "in trial key-held, the logo is drawn"),
    ("        xor bx, bx\n        int 10h\n", "", "sim-boot-logo", "in trial failed-boot"),
    ("        mov bh, 1\n        int 10h\n", "", "sim-lock-broken", "in trial mode-sets"),
    ("does not look\n        call show_bank\n", "\n", "sim-lock-broken", "in trial memory-enable"),
    ("        popad\n        pop es\n        lss", "        popad\n        pop es\n        inc bx\n        lss", "sim-boot-logo", "registers are changed"),
    ("        mov [es:di + 1], eax\n        cmp [es:di + 1], eax\n", "", "sim-boot-logo", "the machine does not boot"),
    ("        call hook_boot\n", "", "sim-boot-logo", "no logo is drawn"),
], ids=["place", "clear", "entries", "shift", "key", "int18", "lock", "parked-bank", "registers", "chain", "hook"])
def test_a_faulty_build_fails(old, new, code, says):
    portrait(480, 800)
    flat_logo()
    Path("faulty.rom").write_bytes(with_other_code(splash()[1], STOCK.read_bytes(), built("SPLASH", old, new), has_logo=True))
    assert says in simulated("faulty.rom", status=1)["errors"][code]


@pytest.mark.parametrize("filling", [0x00, 0xFF, 0x5A])
def test_the_machine_boots_on_with_a_damaged_logo(filling):
    portrait(480, 800)
    flat_logo()
    rom = bytearray(splash()[1])
    stream = slice(-1 - len(logo_of(rom)) + 15, -21)
    rom[stream] = bytes([filling]) * len(rom[stream])
    Path("damaged.rom").write_bytes(with_checksum(rom))
    assert "splash-damaged" in dtdgen("inspect", "damaged.rom").codes
    report = simulated("damaged.rom", status=1)
    assert "the logo is damaged" in report["errors"]["sim-boot-logo"]
    assert not [trial for trial in report["trials"] if trial["subject"] == "boot" and trial["fault"]]


def option_rom(logo="logo.png", *arguments, status=0):
    return dtdgen("splash", logo, "--option-rom", "-o", "splash.rom", *arguments, status=status)


@pytest.mark.parametrize("flag", ["--add-mode", "--portrait-boot"])
def test_the_option_rom_draws_and_locks(flag):
    portrait(480, 800)
    image = flat_logo()
    option_rom("logo.png", "--preview", "preview.png")
    rom = Path("splash.rom").read_bytes()
    assert rom[:2] == b"\x55\xaa" and len(rom) == rom[2] * 512 and sum(rom) % 256 == 0 and struct.unpack_from("<HH", rom, 0x18) == (0, 0)
    assert (stored("splash.rom")["width"], stored("splash.rom")["colours"]) == (200, 5)
    patch(STOCK.read_bytes(), flag, *["--native-only"] * (flag == "--add-mode"))
    report = simulated("in.patched.rom", "--option-rom", "splash.rom", "--panel", "panel.yaml", "--require-lock", "--screenshot", "shot.png")
    assert (report["verdict"], report["boot_logo"]["drawn_by"]) == ("pass", "option-rom")
    assert is_same(shot(), on_panel(image, (480, 800))) and is_same(shot(), Image.open("preview.png"))


@pytest.mark.parametrize("name", ["broadwell.rom", "skylake-x210.rom", "945gm-t60.rom"])
def test_the_option_rom_beside_a_vendors_rom(name):
    portrait(720, 1280)
    option_rom(LOGO)
    patch(firmware(name).read_bytes(), "--add-mode", "--native-only")
    assert simulated("in.patched.rom", "--option-rom", "splash.rom", "--panel", "panel.yaml")["boot_logo"]["result"] == "ok"


def test_the_option_rom_holds_191_colours_beside_black():
    portrait(480, 800)
    colours = [dac_colour(i % 63 + 1, i * 7 % 64, i // 4) for i in range(191)]
    image = Image.new("RGB", (200, 200))
    image.putdata([colours[(x * 7 + y * 31 + x * y) % 191] for y in range(200) for x in range(200)])
    image.save("logo.png")
    option_rom()
    assert 48_000 < Path("splash.rom").stat().st_size <= 65536
    patch(STOCK.read_bytes(), "--add-mode", "--native-only")
    simulated("in.patched.rom", "--option-rom", "splash.rom", "--screenshot", "shot.png")
    assert is_same(shot(), on_panel(image, (480, 800)))


def test_an_option_rom_without_its_mode_draws_nothing_and_boots_on():
    portrait(480, 800)
    flat_logo()
    option_rom()
    patch(STOCK.read_bytes(), "--native-only")
    report = simulated("in.patched.rom", "--option-rom", "splash.rom", status=1)
    assert "no logo is drawn; it needs a VESA mode of 480x800" in report["errors"]["sim-boot-logo"]
    assert not [trial for trial in report["trials"] if trial["fault"]]


def test_bad_uses_of_the_option_rom_are_refused():
    portrait(480, 800)
    flat_logo()
    assert option_rom("logo.png", "--depth", "24", status=2).codes == ["usage"]
    option_rom()
    rom = Path("splash.rom").read_bytes()
    for content, code in ((STOCK.read_bytes(), "splash-rom-invalid"), (b"", "splash-rom-invalid"), (rom[:-1], "rom-truncated"),
                          (rom[:-1] + bytes([rom[-1] ^ 1]), "splash-rom-invalid")):
        Path("other.rom").write_bytes(content)
        assert dtdgen("simulate", STOCK, "--option-rom", "other.rom", status=1).codes[-1] == code
