"""simulate, on the reference ROM and on ROMs made here. test_simulate_patched.py has the vendors' ROMs."""
import struct
from pathlib import Path

import pytest

from helpers import BUILD, EXAMPLE, dtdgen, panel

NAMES = ("htotal", "hblank_start", "hblank_end", "hsync_start", "hsync_end",
         "vtotal", "vblank_start", "vblank_end", "vsync_start", "vsync_end")
# The two rows of Intel's application note: size, kHz and registers.
NATIVE = (480, 640, 23760, (599, 479, 599, 580, 588, 659, 639, 659, 657, 659))
HINT = (640, 480, 52000, (599, 479, 599, 580, 588, 659, 639, 659, 577, 579))


def save(rom, path="test.rom"):
    rom[-1] = -sum(rom[:-1]) % 256
    Path(path).write_bytes(rom)
    return path


def reference(native=NATIVE, hint=HINT, build="reference", flags=0):
    """The reference ROM with these records, written without `dtdgen patch`."""
    rom = bytearray((BUILD / f"{build}.rom").read_bytes())
    table = rom.index(struct.pack("<3HI", 1024, 768, 60, 65000))
    for index, (width, height, khz, registers) in enumerate((native, hint)):
        struct.pack_into("<3HI11HI", rom, table + 48 * index, width, height, 0, khz, *registers, 0, 0x20000 | flags)
    return save(rom)


def rom_running(code, ids=(0x8086, 0x8108), code_type=0):
    """An option ROM whose POST is `code`, in hex."""
    rom = bytearray(512)
    rom[:5] = bytes.fromhex("55 aa 01 eb 3b")
    rom[0x18] = 0x20
    struct.pack_into("<4s4H4B2H2B", rom, 0x20, b"PCIR", *ids, 0, 0x18, 0, 0, 0, 3, 1, 0, code_type, 0x80)
    rom[0x40:0x40 + len(bytes.fromhex(code))] = bytes.fromhex(code)
    return save(rom)


def simulated(*arguments, status=0):
    report = dtdgen("simulate", *arguments, "--format", "json", status=status).json
    report["step"] = {step["name"]: step for step in report["steps"] or ()}
    report["errors"] = {found["code"]: found["message"] for found in report["findings"] if found["severity"] == "error"}
    report["codes"] = [found["code"] for found in report["findings"]]
    return report


def registers(step):
    return tuple(step["output"]["registers"][name] for name in NAMES)


@pytest.mark.parametrize("build", ["reference", "reference-46", "reference-52"])
def test_the_reference_rom_is_a_sound_option_rom_with_a_lock(build):
    rom = (BUILD / f"{build}.rom").read_bytes()
    assert sum(rom) % 256 == 0 and len(rom) == rom[2] * 512 and b"NOT FOR FLASHING" in rom
    report = simulated(BUILD / f"{build}.rom", "--require-lock")
    assert (report["verdict"], report["lock"], report["findings"]) == ("lit", "held", [])
    assert registers(report["step"]["post"]) == (1343, 1023, 1343, 1047, 1183, 805, 767, 805, 770, 776)


def test_the_application_notes_boot():
    report = simulated(reference(), "--panel", EXAMPLE, "--require-lock")
    step = report["step"]
    assert (report["verdict"], report["lock"]) == ("pass", "held")
    assert registers(step["post"]) == registers(step["last-mode"]) == NATIVE[3]
    for name in ("set-mode", "lock", "xp-text-mode", "xp-logo-mode", "xp-character", "xp-clear", "unlock"):
        assert registers(step[name]) == HINT[3]
        assert step[name]["framebuffer_bytes"] == 0
    assert step["draw"]["framebuffer_bytes"] == 640 * 480
    assert step["mode-info-again"]["vbe_size"] == step["set-mode"]["output"]["source"] == {"width": 640, "height": 480}
    assert step["set-mode"]["ax"] == 0x004F and not step["set-mode"]["output"]["scaler"]


@pytest.mark.parametrize("wanted, nearest", [(23760, 23755), (27000, 27048), (33260, 33257), (65000, 65143)])
def test_the_clock_is_the_nearest_that_the_dpll_makes(wanted, nearest):
    output = simulated(reference((480, 640, wanted, NATIVE[3])))["step"]["post"]["output"]
    dpll = output["dpll"]
    m = 5 * (dpll["m1"] + 2) + dpll["m2"] + 2
    assert output["pixel_clock_khz"] == round(96000 * m / (dpll["n"] + 2) / (dpll["p1"] * dpll["p2"])) == nearest
    assert output["refresh_hz"] == pytest.approx(nearest * 1000 / (600 * 660), abs=0.001)


def test_the_clocks_tolerance_is_one_percent():
    rom = reference(hint=NATIVE)  # runs at 23755 kHz
    for khz, status in ((23519, 1), (23520, 0), (23994, 0), (23995, 1)):
        assert list(simulated(rom, "--panel", panel(f"{khz} kHz"), status=status)["errors"]) == status * [
            "sim-native-mismatch"]


def test_the_mode_set_goes_in_the_hardwares_order():
    writes = simulated(reference(), "--trace")["step"]["set-mode"]["writes"]
    switches = [(write["name"], write["value"] >> 31) for write in writes
                if write["name"] in ("LVDS", "DSPBCNTR", "PIPEBCONF", "DPLL_B", "VSYNC_B")]
    assert switches == [("LVDS", 0), ("DSPBCNTR", 0), ("PIPEBCONF", 0), ("DPLL_B", 0),
                        ("DPLL_B", 1), ("VSYNC_B", 0), ("PIPEBCONF", 1), ("DSPBCNTR", 1), ("LVDS", 1)]
    assert "0x061014 = 0x02430241  VSYNC_B" in dtdgen("simulate", "test.rom", "--trace").out


def test_the_text_report():
    out = dtdgen("simulate", reference(), "--panel", EXAMPLE, "-v").out
    assert out.startswith("test.rom on an emulated US15W (8086:8108), with splash mode 0x101 (640x480)\n")
    assert "vtotal 659  vblank 639-659  vsync 577-579" in out and "0x0610" not in out
    assert out.endswith("\nLock: held\nVerdict: pass, in the emulator\n")


@pytest.mark.parametrize("fault, says", [
    ("mode-set", "step xp-text-mode reprogrammed the display"),
    ("framebuffer", "step xp-clear wrote 4096 bytes to video memory"),
    ("unlock", "no mode could be set after the unlock"),
])
def test_a_broken_lock_fails_unasked(fault, says):
    report = simulated(reference(build=f"reference-fault-{fault}"), "--panel", EXAMPLE, status=1)
    assert (report["verdict"], report["lock"], list(report["errors"])) == ("mismatch", "broken", ["sim-lock-broken"])
    assert says in report["errors"]["sim-lock-broken"]


def test_an_absent_lock_fails_only_when_required():
    rom = bytearray(Path(reference()).read_bytes())
    save(rom.replace(bytes.fromhex("ffff 705f"), bytes.fromhex("ffff 715f")))  # its row in the table of functions
    assert simulated("test.rom", "--panel", EXAMPLE)["lock"] == "absent"
    assert list(simulated("test.rom", "--require-lock", status=1)["errors"]) == ["sim-lock-absent"]


def test_a_wrong_shift_fails_where_the_centre_pan_is_asked_for():
    rom = reference(hint=(640, 480, 23760, HINT[3]), build="reference-fault-shift")
    assert simulated(rom, "--panel", panel(), "--mode", "0x101", status=1)["errors"] == {
        "sim-centre-pan-mismatch": "mode 0x101 (640x480) is not centre-panned on this panel: "
                                   "vsync_start is 578, not 577; vsync_end is 580, not 579"}
    assert "sim-centre-pan-mismatch" in simulated(rom, "--panel", panel())["codes"]


def test_the_stock_roms_form_of_the_centre_pan_is_right_too():
    stock = (640, 480, 23760, (599, 479, 599, 580, 588, 659, 559, 579, 577, 579))
    assert simulated(reference(hint=stock), "--panel", panel(), "--mode", "auto")["verdict"] == "pass"
    assert "sim-rom-limit" in simulated("test.rom", "--panel", EXAMPLE)["codes"]  # which asks for 52 MHz
    half_moved = (640, 480, 23760, (599, 479, 599, 580, 588, 659, 559, 659, 577, 579))
    simulated(reference(hint=half_moved), "--panel", panel(), "--mode", "auto", status=1)


def test_the_notes_form_must_have_the_clock_that_was_asked_for():
    report = simulated(reference(hint=(640, 480, 23760, HINT[3])), "--panel", EXAMPLE, status=1)
    assert report["errors"]["sim-centre-pan-mismatch"].endswith("pixel_clock is 23.755 MHz, not 52 MHz")


def test_a_refused_mode_fails_only_where_the_centre_pan_is_asked_for():
    report = simulated(reference(hint=NATIVE), "--panel", panel())
    assert (report["verdict"], report["step"]["set-mode"]["ax"]) == ("pass", 0x014F)
    assert list(simulated("test.rom", "--panel", EXAMPLE, status=1)["errors"]) == ["sim-mode-refused"]


def test_a_scaled_mode_is_no_centre_pan():
    xga = panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))
    assert simulated(BUILD / "reference.rom", "--panel", xga)["step"]["set-mode"]["output"]["scaler"]
    report = simulated(BUILD / "reference.rom", "--panel", xga, "--mode", "0x103", status=1)
    assert {"name": "scaler", "expected": "off", "actual": "on", "result": "wrong"} in report["checks"][1]["fields"]


def test_one_wrong_line_is_named():
    report = simulated(reference(hint=NATIVE), "--panel", panel(v=(640, 18, 2, 1)), status=1)
    assert report["errors"] == {"sim-native-mismatch": "after step text-mode the panel is not sent its native timing: "
                                                       "vtotal is 659, not 660; vblank_end is 659, not 660"}


def test_polarity_and_interface_are_compared():
    positive = panel(h=(480, 101, 8, 11, "positive"), more="interface: edp")
    assert "sim-native-mismatch" in simulated(reference(hint=NATIVE), "--panel", positive, status=1)["errors"]
    assert "sim-interface" in simulated(reference(hint=NATIVE, flags=0x4000000), "--panel", positive)["codes"]


def test_a_rom_that_lights_nothing_is_told_from_one_that_cannot_be_run():
    dark = simulated(rom_running("cb"), "--panel", EXAMPLE, status=1)
    assert (dark["verdict"], dark["lock"]) == ("dark", None)
    assert dark["errors"] == {"sim-panel-dark": "the ROM ran, but never lit the panel: no LVDS or eDP port is on"}
    broken = simulated(rom_running("d4 00"), status=1)
    assert broken["verdict"] == "not-run"
    assert broken["errors"] == {
        "sim-fault": "the emulator could not run this ROM: in step post, at C000:0040, it met a divide error"}


def test_a_stuck_rom_is_stopped_and_its_register_named():
    # Selects PP_STATUS through the I/O BAR, then reads it for ever, with a long REP in between.
    report = simulated(rom_running("ba0018 66b800120600 66ef b204 66ed b5ff f3ac ebf8"), status=1)
    assert report["verdict"] == "not-run"
    assert report["errors"]["sim-stuck"].endswith(
        "waiting on register 0x61200 (PP_STATUS) when its 40000000 instructions ran out")


def test_what_is_no_runnable_rom_is_refused():
    def refusal(path):
        report = simulated(path, status=1)
        assert report["verdict"] is None and len(report["errors"]) == 1
        return report["errors"].popitem()

    Path("empty").write_bytes(b"")
    Path("short.rom").write_bytes((BUILD / "reference.rom").read_bytes()[:2048])
    assert refusal("empty")[0] == refusal(EXAMPLE)[0] == "unknown-image"
    assert "4096" in refusal("short.rom")[1]
    assert "EFI" in refusal(rom_running("cb", code_type=3))[1]
    code, message = refusal(rom_running("cb", ids=(0x1234, 0x1111)))
    assert code == "sim-no-model" and "1234:1111" in message
    dtdgen("simulate", "missing.rom", status=2)


def test_a_rom_is_found_inside_a_flash_image():
    rom = Path(reference()).read_bytes()
    Path("one.bin").write_bytes(b"\xff" * 0x3000 + rom + b"\xff" * 100)
    assert simulated("one.bin", "--panel", EXAMPLE)["rom"]["offset"] == 0x3000
    Path("two.bin").write_bytes(b"\xff" * 0x3000 + (BUILD / "reference.rom").read_bytes() + b"\xff" * 0x1000 + rom)
    result = dtdgen("simulate", "two.bin", status=1)
    assert "0x3000" in result.err and "0x5000" in result.err and "--at" in result.err
    assert simulated("two.bin", "--at", "0x5000", "--panel", EXAMPLE)["verdict"] == "pass"
    assert "0x3000" in dtdgen("simulate", "two.bin", "--at", "0x10", status=1).err
