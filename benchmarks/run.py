"""Times dtdgen beside its yardsticks, with hyperfine, and prints the table of docs/performance.md.

scripts/benchmark builds what this needs and runs it. It exits 1 if a target is missed.
"""
import json
import lzma
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DTDGEN = ROOT / "build/dtdgen"
EXAMPLE = ROOT / "panels/example-480x640.yaml"
LOGO = ROOT / "docs/images/logo.png"
FIRMWARE = Path(os.environ.get("DTDGEN_TEST_FIRMWARE", "/nonexistent"))
APTIO_STREAM_AT = 0x50069  # the compressed volume of aptio-ic847.bin
Command = list[str | Path]
missed: list[str] = []


def medians_ms(rounds: int, runs: int, *commands: Command) -> list[float]:
    """The commands run in turn, round after round, so that a busy moment does not fall on one alone."""
    lines = [shlex.join(map(str, command)) for command in commands]
    subprocess.run(["hyperfine", "-N", "--ignore-failure", "--warmup", "1", "--runs", str(runs), "--export-json", "times.json",
                    *lines * rounds], check=True, capture_output=True)
    results = json.loads(Path("times.json").read_text())["results"]
    if any(status not in (0, 1) for result in results for status in result["exit_codes"]):
        sys.exit(f"a command failed: {lines}")
    times = [sorted(t for result in results[i::len(lines)] for t in result["times"]) for i in range(len(lines))]
    return [1000 * each[len(each) // 2] for each in times]


def row(job: str, ours: str, yardstick: str, value: float, most: float, unit: str = "") -> None:
    print(f"| {job} | {ours} | {yardstick} | {value:.{0 if unit else 2}f}{unit} | {most:g}{unit} |", flush=True)
    if value > most:
        missed.append(job)


def side_by_side(job: str, runs: int, ours: Command, name: str, theirs: Command, most: float) -> None:
    mine, other = medians_ms(10, runs, ours, theirs)
    row(job, f"{mine:.1f} ms", f"{name}, {other:.1f} ms", mine / other, most)


def catalogue(count: int) -> Path:
    """Copies of the catalogue's panels under different names."""
    folder = Path(f"catalogue-{count}")
    folder.mkdir()
    texts = [path.read_text() for path in sorted(ROOT.glob("panels/*.yaml"))]
    for i in range(count):
        (folder / f"{i}.yaml").write_text(re.sub(r"(?m)^name: .*", f"name: Panel {i}", texts[i % len(texts)]))
    return folder


def validate(folder: Path) -> Command:
    return [DTDGEN, "validate", folder, "--platform", "gm45", "-j", "2"]


def peak_mb(command: Command) -> float:
    subprocess.run(["time", "--quiet", "-f", "%M", "-o", "peak", *command], stdout=subprocess.DEVNULL)
    return int(Path("peak").read_text()) * 1024 / 1e6


def rom_of_64_kib() -> tuple[str, Path]:
    if (FIRMWARE / "ivb-x230.rom").exists():
        return "ivb-x230.rom", FIRMWARE / "ivb-x230.rom"
    make = "import images, sys; sys.stdout.buffer.write(images.rom(images.vbt(), size=65536))"
    Path("made.rom").write_bytes(subprocess.check_output([sys.executable, "-c", make], cwd=ROOT / "tests/cli"))
    return "a made-up ROM of 64 KiB", Path("made.rom")


def flash_rows() -> None:
    if not (FIRMWARE / "aptio-ic847.bin").exists():
        print("| `inspect` and `patch --repack` of aptio-ic847.bin | skipped: not in DTDGEN_TEST_FIRMWARE | | | |")
        return
    one, ten = Path(shutil.copy(FIRMWARE / "aptio-ic847.bin", ".")), Path("ten.bin")
    ten.write_bytes((one.read_bytes() * 10).rjust(32 << 20, b"\xff"))
    extractor = shutil.which("UEFIExtract") or "uefiextract"
    side_by_side(f"`inspect` of {one}", 2, [DTDGEN, "inspect", one], "`UEFIExtract report`", [extractor, one, "report"], 0.5)
    few, many = medians_ms(3, 2, [DTDGEN, "inspect", one], [DTDGEN, "inspect", ten])
    row("`inspect`, ten of those in 32 MiB", f"{many:.0f} ms", f"one, {few:.0f} ms", many / few, 12)
    repack: Command = [DTDGEN, "patch", one, "--repack", "--panel", EXAMPLE, "--native-only", "-o", "repacked.bin"]
    subprocess.run(repack, check=True, capture_output=True)
    Path("volume.bin").write_bytes(lzma.LZMADecompressor(lzma.FORMAT_ALONE).decompress(one.read_bytes()[APTIO_STREAM_AT:]))
    ours, xz = medians_ms(3, 1, repack, ["xz", "--format=lzma", "-9", "--stdout", "volume.bin"])
    row(f"`patch --repack` of {one}", f"{ours:.0f} ms", f"`xz --format=lzma -9` of its volume, {xz:.0f} ms", ours / xz, 0.5)


def standalone_rom(path: Path) -> Path:
    """The file itself, or the video ROM out of a flash image."""
    if path.stat().st_size <= 65536:
        return path
    subprocess.run([DTDGEN, "extract", path, "-o", path.stem], check=True, capture_output=True)
    return min(Path(path.stem).glob("*.rom")).rename(path.name)


def emulator_rows() -> None:
    """Each row is its slowest case."""
    names = ["945gm-t60.rom", "gm965-x61.rom", "cedarview-x101ch.rom", "snb-emeraldlake.rom", "snb-stout.rom", "snb-link.rom",
             "ivb-x230.rom", "haswell.rom", "broadwell.rom", "baytrail.rom"]
    roms = [ROOT / "build/stock.rom", *(FIRMWARE / name for name in names if (FIRMWARE / name).exists())]
    if len(roms) <= len(names):
        print(f"| `simulate` of {len(names) + 1 - len(roms)} vendors' ROMs | skipped: not in DTDGEN_TEST_FIRMWARE | | | |")
    times: dict[tuple[str, int], list[tuple[float, str]]] = {}

    def take(job: str, most_ms: int, case: str, *arguments: str | Path) -> None:
        command: Command = [DTDGEN, *arguments]
        subprocess.run(command, check=True, capture_output=True)
        times.setdefault((job, most_ms), []).append((medians_ms(1, 5, command)[0], case))

    for rom in map(standalone_rom, roms):
        take("`simulate` of a ROM as it came", 300, rom.name, "simulate", rom)
        for width, height in [(480, 640), (480, 800), (600, 800), (720, 1280), (800, 1280)]:
            Path("panel.yaml").write_text(
                f"name: Portrait\nrefresh: 60 Hz\nhorizontal: {{active: {width}, front_porch: 40, sync: 20, back_porch: 60}}\n"
                f"vertical: {{active: {height}, front_porch: 12, sync: 4, back_porch: 11}}\n")
            case = f"{rom.name}, {width}x{height}"
            check = ["simulate", "boot.rom", "--panel", "panel.yaml", "--require-lock"]
            take("`patch --portrait-boot`", 300, case, "patch", rom, "--portrait-boot", "-o", "boot.rom")
            take("`simulate` of the result", 300, case, *check)
            if rom.name == "broadwell.rom":  # which has no room for a logo
                take("`splash --option-rom`", 500, case, "splash", LOGO, "--option-rom", "-o", "splash.rom")
                take("`simulate --option-rom`", 500, case, *check, "--option-rom", "splash.rom")
                continue
            take("`patch --splash`", 500, case, "patch", rom, "--splash", LOGO, "--screenshot", "panel.png", "-o", "boot.rom")
            take("`simulate` of a ROM with a logo", 500, case, *check)
    for (job, most_ms), cases in times.items():
        ms, case = max(cases)
        row(job, f"slowest: {case}", "", ms, most_ms, " ms")


def main() -> None:
    print("| Job | dtdgen | Yardstick | Result | Target, at most |\n|---|---|---|---|---|")
    subprocess.run([DTDGEN, "export", EXAMPLE, "--to", "edid", "-o", "panel.edid"], check=True, capture_output=True)
    side_by_side("`compute`", 100, [DTDGEN, "compute", EXAMPLE], "`edid-decode`", ["edid-decode", "panel.edid"], 1.15)
    name, rom = rom_of_64_kib()
    side_by_side(f"`inspect` of {name}", 30, [DTDGEN, "inspect", rom], "`intel_vbt_decode`", ["intel_vbt_decode", "--file", rom], 0.45)

    flash_rows()

    small, large = catalogue(10_000), catalogue(100_000)
    side_by_side("`validate`, 10,000 panels", 1, validate(small), "yaml-cpp loading them", [ROOT / "build/yaml_load", small], 0.8)
    few, many = medians_ms(3, 1, validate(small), validate(large))
    row("`validate`, 100,000 panels", f"{many:.0f} ms", f"10 times 10,000, {10 * few:.0f} ms", many / few / 10, 1.2)
    peak = max(peak_mb([*validate(large), "--format", form]) for form in ("text", "json", "github", "junit", "sarif"))
    row("the same, peak memory of any format", "", "", peak, 150, " MB")

    emulator_rows()


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    main()
sys.exit(f"missed: {', '.join(missed)}" if missed else 0)
