"""make_seeds.py BUILD FOLDER: writes each fuzzer's first inputs, all from the project's own fixtures."""
import base64
import struct
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/cli"))
import dsi_images as dsi  # noqa: E402
import flash_images as flash  # noqa: E402
import images  # noqa: E402
from chips_images import chips_rom  # noqa: E402

build, folder = map(Path, sys.argv[1:])


def seed(target, *inputs):
    (folder / target).mkdir(parents=True, exist_ok=True)
    for content in inputs:
        (folder / target / str(len(list((folder / target).iterdir())))).write_bytes(content)


def exported(panel, form):
    return subprocess.run([build / "dtdgen", "export", "-", "--to", form], input=panel, capture_output=True).stdout


EXAMPLES = [path.read_bytes() for path in sorted(ROOT.glob("panels/example-*.yaml"))]
LOOSE = """name: Größe
x-a: &a {sync: [2, -, 40], back_porch_includes_sync: yes, polarity: +}
pixel_clock: {min: 30 ns, max: 50 ns}
refresh: [55, 60, 65]
horizontal: {<<: *a, active: 480, hbp: {min: 20, max: 90}, total: [520, 600, 700]}
vertical: {active: 640, blanking: {min: 8, max: 300}}
centre_pan: 640x480
color_depth: 8 bpc
edp: {lanes: 2, rate: HBR}
dsi: {mode: burst, burst_rate: 1 Gbps, init: [{generic: [0xb0, 4], long: true}, {delay: 5 ms}], display_on: []}
backlight: {pwm_frequency: 5 ms, minimum: 5%}
power_sequence: {power_to_data: [500 us, -, 0.05 s]}
size_mm: {width: "53,2", height: 71}
edid: {manufacturer_id: ABC, product_code: 0x12, week: 1, year: 2020}
waive: [{code: zero-porch, reason: none}]
"""
TALL = EXAMPLES[0].replace(b"front_porch: 18", b"front_porch: 205").replace(b"refresh: 60 Hz", b"")
seed("panel", LOOSE.encode(), LOOSE.encode("utf-16"), *(path.read_bytes() for path in sorted(ROOT.glob("panels/*.yaml"))))

tables = [images.vbt(), images.vbt(stride=66, oem_used=1, oem_size=28, forced=(800, 600)),
          images.vbt("TIGERLAKE", 240, 66, pointers=False, block_58=True, short=True),
          *(images.table(layout, images.NOTE_NATIVE, images.NOTE_HINT) for layout in images.LAYOUTS)]
seed("firmware", images.board(images.LVDS), images.board(images.EDP, "TIGERLAKE", 250, images.DSI), *tables, *(images.rom(table, size=2560) for table in tables))

RESET = [dsi.gpio(0), dsi.delay(10), dsi.gpio(1)]
SEQUENCES = {dsi.INIT: [*RESET, dsi.packet(0x39, "b9 ff 83"), dsi.I2C, dsi.packet(0x05, "11")], dsi.DISPLAY_OFF: RESET}
for version in (2, 3):
    commands = dsi.block_53(version, {0: {}, 2: SEQUENCES})
    seed("dsi_sequences", *(table + bytes(more) for more in range(4) for table in (
        dsi.dsi_vbt(commands), dsi.dsi_vbt(commands, first=True), images.rom(dsi.dsi_vbt(commands), size=4608))))
seed("dsi_sequences", dsi.dsi_vbt())

for panel in [*EXAMPLES, TALL]:
    edid = exported(panel, "edid")
    seed("edid", edid)
    for base in (edid, edid[:126] + b"\1\0" + bytes.fromhex("02030c00 67030c0010000018").ljust(128, b"\0")):
        seed("edid_edit", *(edid[54:72] + bytes([factor, where]) + base for factor in (1, 31) for where in (0, 1, 0x80)))
    seed("text_import", b"<data>" + base64.b64encode(edid), "".join(f"{at} x {byte:02X} {byte:08b}\n" for at, byte in enumerate(edid)).encode())
    seed("text_import", edid.hex(" ").encode(), b"LVDS-1 connected\n\tEDID:\n\t\t" + edid.hex("\n", -16).encode())
    for form in ("dtd", "modeline", "fbmodes", "fbvar", "dts", "drm", "iegd", "emgd-xorg", "ced", "inf"):
        seed("text_import", exported(panel, form))

stock, resident = build / "stock.rom", folder / "resident.rom"
subprocess.run([build / "dtdgen", "patch", stock, "--panel", "-", "--portrait-boot", "-o", resident], input=EXAMPLES[0],
               capture_output=True, check=True)
seed("rom_code", (build / "reference.rom").read_bytes(), stock.read_bytes(), resident.read_bytes())
for command in (["patch", stock, "--splash"], ["splash", "--option-rom"]):
    with_logo = subprocess.run([build / "dtdgen", *command, ROOT / "docs/images/logo.png", "--panel", "-", "-o", "-"], input=EXAMPLES[0],
                               capture_output=True, check=True).stdout
    seed("boot_logo", with_logo)
    seed("firmware", with_logo)
seed("firmware", *(rom + bytes(more) for rom in (stock.read_bytes(), resident.read_bytes(), chips_rom()) for more in range(13)))

MARKED = b"Before. CHANGE ME. After, and after, and after."


def cbfs_file(kind, data, attributes=b""):
    header = struct.pack(">8s4I4s", b"LARCHIVE", len(data), kind, 28 if attributes else 0, 28 + len(attributes), b"%d" % len(data))
    return (header + attributes + data).ljust(128, b"\xff")


files = cbfs_file(0x50, flash.lzma_stream(MARKED, room=0), struct.pack(">4s3I", b"BCZL", 16, 1, len(MARKED)))
files += cbfs_file(0x50, MARKED) + cbfs_file(0x50, b"GROW ME") + cbfs_file(0x50, b"SHRINK ME") + cbfs_file(0xFFFFFFFF, b"\xff" * 228)
areas = struct.pack("<II32sHII32sH", 0, 192, b"FMAP", 0, 192, len(files), b"COREBOOT", 0)
seed("flash_image", (struct.pack("<8s2BQI32sH", b"__FMAP__", 1, 1, 0, 192 + len(files), b"", 2) + areas).ljust(192, b"\xff") + files,
     files + struct.pack(">4s5I", b"ORBC", 1, len(files) + 28, 28, 64, 0) + struct.pack("<i", -28),
     flash.award(MARKED, plain=MARKED, size=0x3000), flash.phoenix(MARKED + flash.OTHER + bytes(range(99)), size=0x800),
     *(flash.ami(MARKED, version=version, by_bytes=version == "0700", size=0x2000) for version in ("0626", "0700", "0800")),
     *(flash.uefi(MARKED, how, apple=True) for how in ("none", "LZMA", "LZMA-x86", "EFI", "Tiano by GUID")),
     *(flash.uefi(b"GROW ME", how, room=0, states_used_size=True) for how in ("none", "LZMA", "Tiano")),
     flash.volume(flash.uefi_file(flash.raw(b"GROW ME\0") * 2, attributes=0x10), flash.uefi_file(b"SHRINK ME", 1, flash.LZMA_GUID)),
     flash.in_capsule(flash.volume(flash.uefi_file(flash.raw(MARKED), tail=True), revision=1)),
     struct.pack("<16xII40xII", 0x0FF0A55A, 0x40003, 0, 0x10001).ljust(4096, b"\xff") + flash.uefi(MARKED))

for content in (MARKED, images.vbt()):
    stored_lz4 = bytes.fromhex("04224d18607073") + struct.pack("<I", len(content) | 1 << 31) + content + bytes(4)
    streams = [flash.lh5(content), flash.lh5(content), flash.lh5(content, True), flash.lzma_stream(content, room=0),
               flash.lzma_stream(content, True, 0), stored_lz4]
    seed("flash_codec", *(struct.pack("<BBH", codec, 99, len(content)) + stream for codec, stream in enumerate(streams)))
