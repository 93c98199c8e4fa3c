"""make_seeds.py BUILD FOLDER: writes each fuzzer's first inputs, all from the project's own fixtures."""
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/cli"))
import images  # noqa: E402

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

for panel in [*EXAMPLES, TALL]:
    edid = exported(panel, "edid")
    seed("edid", edid)
    seed("text_import", edid.hex(" ").encode(), b"LVDS-1 connected\n\tEDID:\n\t\t" + edid.hex("\n", -16).encode())
    for form in ("dtd", "modeline", "fbmodes", "fbvar", "dts", "drm", "iegd", "emgd-xorg", "ced"):
        seed("text_import", exported(panel, form))

seed("rom_code", (build / "reference.rom").read_bytes())
