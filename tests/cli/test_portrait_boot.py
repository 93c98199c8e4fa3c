"""patch --portrait-boot and simulate's pictures: on the stock-like test ROM, and on the vendors' ROMs."""
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from helpers import BUILD, EXAMPLE, ROOT, dtdgen, firmware, patch
from images import changed, rom, vbt
from resident import LINKS, POST, aim, built, is_same, on_panel, portrait, target, with_checksum, with_other_code
from test_simulate import simulated
from test_simulate_board import with_panel_device

STOCK = BUILD / "stock.rom"
# The panel, its default mode's size, and where half the difference puts that mode's corner.
PANELS = [(480, 640, 640, -80, 80), (480, 800, 640, -80, 160), (600, 800, 640, -20, 160), (720, 1280, 640, 40, 400),
          (800, 1280, 800, 0, 340)]
VENDORS = ["945gm-t60.rom", "gm965-x61.rom", "gm965-x61-bad-sum.rom", "snb-emeraldlake.rom", "snb-stout.rom", "ivb-x230.rom",
           "haswell.rom", "broadwell.rom", "baytrail.rom", "snb-link.rom", "ivb-fsp.rom"]


def boot(image=None, *arguments, status=0):
    return patch(image or STOCK.read_bytes(), "--portrait-boot", *arguments, status=status)


def noise(size):
    """An image of 192 colours in which no two neighbours are alike, saved as splash.png. Its channels have 6 bits."""
    colours = [bytes(level << 2 | level >> 4 for level in (i % 63 + 1, i * 7 % 64, i // 4)) for i in range(192)]
    pixels = b"".join(colours[(x * 7 + y * 31 + x * y) % 192] for y in range(size[1]) for x in range(size[0]))
    image = Image.frombytes("RGB", size, pixels)
    image.save("splash.png")
    return image


def shows(image, size, corner):
    return is_same(Image.open("shot.png"), on_panel(image, size, corner))


@pytest.mark.parametrize("width, height, mode_width, x, y", [*PANELS, (481, 855, 640, -79, 187), (1024, 600, 800, 112, 0)])
def test_the_splash_lands_in_the_middle_and_stays(width, height, mode_width, x, y):
    portrait(width, height)
    result, _ = boot()
    assert "Lock: held\nVerdict: pass" in result.out
    image = noise((mode_width, mode_width * 3 // 4))
    report = simulated("in.patched.rom", "--panel", "panel.yaml", "--require-lock", "--splash", "splash.png", "--screenshot", "shot.png")
    assert shows(image, (width, height), (x, y))
    assert report["picture"] == {"result": "ok", "x": x, "y": y, "same_after_lock": True, "not_rendered_after_lock": None, "assumptions": []}
    assert report["step"]["xp-clear"]["output"]["registers"] == report["step"]["text-mode"]["output"]["registers"]


@pytest.mark.parametrize("name", VENDORS)
@pytest.mark.parametrize("width, height, _, x, y", PANELS)
def test_a_vendors_rom(name, width, height, _, x, y):
    portrait(width, height)
    report = boot(firmware(name).read_bytes(), "--format", "json")[0].json
    verify = report["verify"]
    assert (verify["verdict"], verify["lock"], verify["picture"]["x"], verify["picture"]["y"]) == ("pass", "held", x, y)
    assert report["portrait_boot"]["small"] == (name == "broadwell.rom")
    # That ROM refuses a linear framebuffer for its own OEM mode at 32 bits.
    assert ("mode 0x112 has no linear" in str(report["findings"]).replace("0x115", "0x112")) == (name == "945gm-t60.rom")


@pytest.mark.parametrize("mode", ["0x111", "0x112"])
def test_a_deeper_mode_can_be_the_splash_mode(mode):
    portrait(480, 800)
    assert f"Simulated with splash mode {mode}" in boot(None, "--mode", mode, "-v")[0].out


@pytest.mark.parametrize("old, new, code, says", [
    ("        add dx, di\n", "        add dx, di\n        inc dx\n", "sim-picture-mismatch", "not columns 0-479, lines 160-639"),
    ("mov byte [ROM_BLOCKS], 0", "cmp byte [ROM_BLOCKS], 0", "sim-code-gone", "POST left its length at"),
    ("[LOCK_STATE]", "[cs:si + 0]", "sim-lock-broken", "xp-text-mode reprogrammed"),
    ("[MODE_STATE]", "[cs:si]", "sim-picture-mismatch", "is not centred"),
    ("        mov [di], ah\n", "", "sim-portrait-boot", "checksum is wrong after POST"),
    ("        cs rep movsb", "        add di, cx\n        add si, cx", "sim-move-failed", "told to move"),
    ("        add [di + 2ah], ax", "", "sim-portrait-boot", "with BX=4112h"),
    ("        mov [di + 0ch], ax", "        mov word [di + 0ch], 8000h", "sim-portrait-boot", "did not return"),
    ("        mov [bp + caller.bx], di\n", "", "sim-portrait-boot", "4F03h does not name it"),
    ("        jb list_modes\n", "", "sim-portrait-boot", "4F00h does not list mode 0x101"),
    ("        jns .rest\n", "        jmp .rest\n", "sim-portrait-boot", "its memory is not kept"),
    ("        mov ax, LOCK_DONE\n", "        mov ax, LOCK_DONE\n        mov [bp + caller.dx], dx\n", "sim-portrait-boot", "5F70h changes its caller's registers"),
    ("mov byte [DATA_AREA * 16 + LOCK_STATE], 0", "cmp byte [DATA_AREA * 16 + LOCK_STATE], 0", "sim-lock-broken", "in trial resume, mode 0x160 is refused"),
    (" | 1 << 10h", "", "sim-lock-broken", "in trial palette-calls, the picture changes"),
    ("cmp ax, 4f09h", "cmp ax, 4f08h", "sim-lock-broken", "in trial palette-calls, the picture changes"),
    ("cmp ax, 4f09h", "cmp ax, 4f04h", "sim-lock-broken", "in trial memory-enable, the picture changes"),
    ("1 << 2 | ", "", "sim-lock-broken", "in trial cursor, the display is reprogrammed"),
    ("        call park_bank\n%%other", "%%other", "sim-lock-broken", "in trial memory-enable, the picture changes"),
    ("        jnz refuse\n", "", "sim-lock-broken", "in trial page-flip, the call is not refused"),
], ids=["bank", "length", "lock-in-rom", "mode-in-rom", "sum", "move", "linear", "window", "4f03", "list", "keep", "registers",
        "resume", "palette", "vbe-palette", "vbe-bank", "cursor", "parked-bank", "page-flip"])
def test_a_faulty_build_fails(old, new, code, says):
    portrait(480, 800)
    Path("faulty.rom").write_bytes(with_other_code(boot()[1], STOCK.read_bytes(), built("FULL", old, new)))
    assert says in simulated("faulty.rom", "--panel", "panel.yaml", "--require-lock", status=1)["errors"][code]


def test_patching_again_replaces_the_code():
    portrait(720, 1280)
    fresh = boot()[1]
    image = fresh
    for size in ((480, 800), (600, 800), (720, 1280)):  # more panels than the ROM has OEM modes
        portrait(*size)
        image = boot(image)[1]
    assert image == fresh and "holds this panel already" in boot(fresh)[0].out


def test_a_plain_patch_keeps_the_code_only_for_a_panel_of_its_size():
    portrait(480, 800)
    result, image = boot()
    assert patch(image)[1] == image
    portrait(600, 800)
    result, plain = patch(image, "--verify")
    assert "portrait-boot-removed" in result.codes and "Lock: held" not in result.out
    assert all(at < 2048 or at == len(plain) - 1 for at in changed(plain, STOCK.read_bytes())) and plain[:6] == STOCK.read_bytes()[:6]


@pytest.mark.parametrize("build", ["full", "small"])
def test_the_code_of_0_2_0_is_known_and_replaced(build):
    """Only the code is kept of what that release wrote: for the example panel, with its jumps aimed at this stock ROM."""
    stock = STOCK.read_bytes() if build == "full" else with_free_bytes(500)
    fresh = boot(stock, "--panel", EXAMPLE)[1]
    code = bytes.fromhex((ROOT / f"tests/releases/portrait-boot-0.2.0-{build}.hex").read_text())
    start = len(fresh) - 1 - len(code)
    old = bytearray(fresh[:target(fresh, 3) - POST].ljust(start, b"\0")[:start] + code + b"\0")
    aim(old, 3, start + 42)
    aim(old, start + 43, target(stock, 3))
    aim(old, start + int.from_bytes(code[17:19], "little") - 1, target(stock, 0x14))
    Path("old.rom").write_bytes(with_checksum(old))

    result = dtdgen("inspect", "old.rom")
    assert "portrait-boot-outdated" in result.codes and "resumes from S3" in result.err
    assert dtdgen("inspect", "old.rom", "--format", "json").json["roms"][0]["portrait_boot"]["small"] == (build == "small")
    report = dtdgen("simulate", "old.rom", "--panel", EXAMPLE, "--format", "json").json
    assert report["verdict"] == "pass" and "portrait-boot-outdated" in [finding["code"] for finding in report["findings"]]
    assert {"resume", "palette-calls", "display-start", "cursor", "page-flip"} <= {trial["name"] for trial in report["trials"] if trial["fault"]}
    assert "portrait-boot-outdated" in patch(with_checksum(old), "--panel", EXAMPLE, "--native-only")[0].codes
    result, replaced = boot(with_checksum(old), "--panel", EXAMPLE)
    assert replaced == fresh and "portrait-boot-outdated" not in result.codes


def test_inspect_reports_it():
    boot(None, "--panel", EXAMPLE)
    result = dtdgen("inspect", "in.patched.rom", "--panel", EXAMPLE)
    assert "centres mode 0x101 (640x480) in OEM mode 0x160" in result.out and "hint-absent" not in result.codes
    assert dtdgen("inspect", "in.patched.rom", "--format", "json").json["roms"][0]["portrait_boot"]["modes"] == [0x101, 0x111, 0x112]
    assert dtdgen("inspect", STOCK, "--format", "json").json["roms"][0]["portrait_boot"] is None


def with_free_bytes(count):
    image = bytearray(STOCK.read_bytes())
    image[-2 - count] = 1
    return with_checksum(image)


def test_room_decides_the_build():
    portrait(720, 1280)
    full, small = (len(built(build)) - LINKS.size + 4 for build in ("FULL", "SMALL"))
    assert full <= 702 and small <= 492  # what 0.2.0 needed
    assert "portrait-boot-small" not in boot(with_free_bytes(full))[0].codes
    assert "portrait-boot-small" in boot(with_free_bytes(full - 1))[0].codes
    assert "portrait-boot-small" in boot(with_free_bytes(small))[0].codes
    assert f"ends in {small - 1} free bytes; the portrait-boot code needs {small} [no-room]" in boot(with_free_bytes(small - 1), status=1)[0].err


def test_what_cannot_take_the_code_is_refused():
    assert boot(vbt(), status=1)[0].codes[-1] == "option-not-applicable"
    assert "--portrait-boot is for a VBT" in boot((BUILD / "reference.rom").read_bytes(), status=1)[0].err
    assert boot(rom(vbt()), status=1)[0].codes[-1] == "portrait-boot-entry"
    assert boot(STOCK.read_bytes().replace(b"PCIR\x86\x80\x08\x81", b"PCIR\x34\x12\x11\x11"), status=1)[0].codes[-1] == "sim-no-model"
    assert boot(None, "--native-only", status=2)[0].codes == ["usage"]


def test_the_refusals_name_the_flag():
    assert "--portrait-boot" in patch(STOCK.read_bytes(), "--panel", EXAMPLE, status=1)[0].err
    assert "--portrait-boot" in dtdgen("simulate", STOCK, "--require-lock", status=1).err


def test_the_notes_form_keeps_the_left_columns_and_rests_on_the_syncs():
    patch((BUILD / "reference.rom").read_bytes(), "--panel", EXAMPLE)
    image = noise((640, 480))
    result = dtdgen("simulate", "in.patched.rom", "--panel", EXAMPLE, "--splash", "splash.png", "--screenshot", "shot.png")
    assert shows(image, (480, 640), (0, 80))
    assert "assumes that the panel places the picture by its syncs" in result.out and "assumes that the pipe clips" in result.out


@pytest.mark.parametrize("name", ["945gm-t60.rom", "gm965-x61.rom"])
def test_the_stock_centre_pan_is_shown_until_a_vga_mode_replaces_it(name):
    patch(firmware(name).read_bytes(), "--panel", EXAMPLE)
    image = noise((640, 480))
    run = ["simulate", "in.patched.rom", "--panel", EXAMPLE, "--splash", "splash.png", "--screenshot", "shot.png"]
    assert "sim-not-rendered" in dtdgen(*run, "--screenshot-after", "locked").codes
    assert not shows(image, (480, 640), (0, 80))
    assert "sim-not-rendered" not in dtdgen(*run).codes and shows(image, (480, 640), (0, 80))


def test_a_vga_mode_is_said_to_be_not_rendered():
    result = dtdgen("simulate", STOCK, "--screenshot", "shot.png")
    assert "the panel shows a VGA mode, which is not rendered" in result.err
    assert {colour for _, colour in Image.open("shot.png").getcolors()} == {(96, 96, 96), (144, 144, 144)}


def test_the_screenshot_is_the_preview_of_splash():
    portrait(480, 800)
    boot()
    dtdgen("splash", ROOT / "docs/images/logo.png", "--panel", "panel.yaml", "--portrait-boot", "-o", "splash.bmp", "--preview", "preview.png")
    dtdgen("simulate", "in.patched.rom", "--splash", "splash.bmp", "--screenshot", "shot.png")
    difference = ImageChops.difference(Image.open("shot.png"), Image.open("preview.png"))
    assert max(most for _, most in difference.getextrema()) <= 3  # this ROM's palette has 6 bits
    assert dtdgen("simulate", "in.patched.rom", "--screenshot", "in.patched.rom", status=2).codes == ["output-is-input"]


def test_braswell():
    portrait(720, 1280)
    assert "Lock: held\nVerdict: pass" in boot(Path(with_panel_device("cherryview.rom", 0x1806)).read_bytes(), "--ignore-edid")[0].out
