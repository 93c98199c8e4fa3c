"""patch --port. The codes are those of Linux's intel_vbt_defs.h."""
import re
import struct
import subprocess
from pathlib import Path

import pytest

import images
from helpers import data, dtdgen, firmware, panel, patch, tool
from images import block, block_data, vbt_sum

WXGA = ("72 MHz", (1280, 48, 32, 80), (800, 3, 6, 13))
LVDS, EDP, SHORT_EDP, DSI, DISPLAY_PORT, HDMI = 0x1022, 0x78C6, 0x1806, 0x1400, 0x60D6, 0x60D2
UNUSED = bytes(33)


def child(handle, kind, port, ddc=0, aux=0, flags=0, pointer=0):
    return struct.pack("<HH10xHB2xB3xBxBxB5x", handle, kind, pointer, port, ddc, flags, aux, 0x20)


LVDS_PANEL = child(8, LVDS, 4, ddc=3)
CONNECTOR_B = child(4, DISPLAY_PORT, 7, ddc=5, aux=0x10)
CONNECTOR_D = child(0x20, DISPLAY_PORT, 9, ddc=6, aux=0x30, flags=2, pointer=0x1234)


def table(*children, name="SNB/IVB-MOBILE", version=168, config=1, edp=True):
    blocks = block(2, bytes([2, 4, 0, 0, 33]) + b"".join(children)) + block(12, bytes(8) + bytes([6 | config << 3]) + bytes(6))
    return images.vbt(name, version, before=blocks + (block(27, bytes(204)) if edp else b""))


def ports(image):
    """The child devices, and block 12's lvds_config."""
    entries = block_data(image, 2)[5:]
    return [entries[at:at + 33] for at in range(0, len(entries), 33)], block_data(image, 12)[8] >> 3 & 3


def moved(image, port, *arguments, more="", status=0):
    panel(*WXGA, more)
    return patch(image, "--port", port, *arguments, status=status)


def test_the_panel_takes_the_connectors_port_and_wiring():
    result, out = moved(table(LVDS_PANEL, CONNECTOR_B, CONNECTOR_D), "edp-d", more="interface: edp")
    assert ports(out) == ([child(8, EDP, 9, ddc=6, aux=0x30, flags=2), CONNECTOR_B, UNUSED], 3)
    assert vbt_sum(out) == 0 and "LVDS -> eDP D" in result.out
    assert result.codes == ["port-wiring", "edid-linux"]
    assert "no longer lists the DisplayPort connector (handle 0020h)" in result.err and "yours to check" in result.err


def test_the_way_back_and_a_second_run():
    there = moved(table(LVDS_PANEL, CONNECTOR_D), "edp-d")[1]
    result, again = moved(there, "edp-d")
    assert again == there and "port-wiring" not in result.codes
    assert ports(moved(there, "lvds")[1]) == ([LVDS_PANEL, UNUSED], 1)


@pytest.mark.parametrize("rival, panel_entry", [
    (child(4, HDMI, 2, ddc=4), child(8, EDP, 8, ddc=4, aux=0x20)),
    (child(4, DISPLAY_PORT, 8, ddc=4, aux=0x10), child(8, EDP, 8, ddc=4, aux=0x10)),
    (child(4, DISPLAY_PORT, 11, aux=0x20), child(8, EDP, 8, ddc=3, aux=0x20))], ids=["hdmi", "other-aux", "only-the-aux"])
def test_whatever_has_the_port_or_its_aux_channel_goes(rival, panel_entry):
    assert ports(moved(table(LVDS_PANEL, rival), "edp-c")[1])[0] == [panel_entry, UNUSED]


def test_a_crt_without_a_port_is_not_on_port_a():
    crt = child(1, 0x0001, 0)
    assert ports(moved(table(LVDS_PANEL, crt), "edp-a")[1])[0] == [child(8, EDP, 10, ddc=3, aux=0x40), crt]


def test_it_is_the_way_out_of_no_built_in_panel():
    image = table(UNUSED, CONNECTOR_B, name="SKYLAKE", version=209, config=0)
    panel(*WXGA)
    result, out = patch(image)
    assert "no-built-in-panel" in result.codes and "--port edp-a, edp-b, edp-c or edp-d" in result.err
    assert ports(out) == ports(image)
    result, out = moved(image, "edp-a")
    assert ports(out) == ([child(8, SHORT_EDP, 10, aux=0x40), CONNECTOR_B], 3) and "no-built-in-panel" not in result.codes


def test_a_dsi_panel_can_become_an_edp_panel():
    result, out = moved(table(child(8, DSI, 21), name="VALLEYVIEW", version=185), "edp-c")
    assert ports(out)[0] == [child(8, SHORT_EDP, 8, aux=0x20)] and "dsi-commands" not in result.codes


def test_a_panel_that_is_edp_by_block_12_alone():
    result, out = moved(table(LVDS_PANEL, config=3), "lvds")
    assert ports(out) == ([LVDS_PANEL], 1) and "eDP, by block 12 -> LVDS" in result.out


def test_it_is_never_implied():
    image = table(LVDS_PANEL, CONNECTOR_D)
    panel(*WXGA, "interface: edp")
    result, out = patch(image, "--panel-on")
    assert ports(out) == ports(image) and "panel-interface" in result.codes and "--port edp-a, " in result.err


def test_settings_and_limits_are_those_of_the_new_port():
    panel("241.5 MHz", (2560, 48, 32, 80), (1440, 3, 5, 33), "colour_depth: 24")
    result, out = patch(table(LVDS_PANEL), "--port", "edp-a", "--format", "json")
    assert result.json["clock"]["platform"] == "ironlake-edp"
    assert block_data(out, 27)[160] >> 4 & 3 == 1  # slot 2's two bits of color_depth
    assert {"field": "panel's port", "before": "LVDS", "after": "eDP A"}.items() <= result.json["fields"][0].items()


@pytest.mark.parametrize("image, port, cause, advice", [
    (table(LVDS_PANEL, name="CALISTOGA", version=129, edp=False), "edp-a", "945GM has no such port", "it takes --port lvds\n"),
    (table(UNUSED, name="HASWELL"), "lvds", "Haswell has no such port", "--port edp-a, edp-b, edp-c or edp-d"),
    (table(UNUSED, name="VALLEYVIEW"), "edp-a", "Bay Trail has no such port", "--port edp-b or edp-c"),
    (table(UNUSED, name="UNKNOWN"), "edp-a", "does not know the ports", "leave --port out"),
    (table(LVDS_PANEL, edp=False), "edp-d", "no eDP settings", "it takes --port lvds\n"),
    (table(CONNECTOR_B), "edp-a", "are in use", "leave --port out"),
    (images.vbt(), "lvds", "no list of child devices", "leave --port out"),
    (table(child(8, SHORT_EDP, 10), child(0x80, SHORT_EDP, 7), name="TIGERLAKE", version=240), "edp-b", "second built-in panel",
     "it takes --port edp-a\n")], ids=range(8))
def test_a_port_that_is_not_to_be_had_is_refused(image, port, cause, advice):
    result, _ = moved(image, port, status=1)
    assert result.codes == ["port-not-available"] and cause in result.err and advice in result.err


@pytest.mark.parametrize("name, in_rom, port, expected", [
    ("SNB/IVB-DESKTOP", False, "lvds", {"port-mobile-only"}), ("SNB/IVB-DESKTOP", True, "edp-d", set()),
    ("SNB/IVB-MOBILE", True, "edp-d", {"port-lvds-strap"}), ("SNB/IVB-MOBILE", False, "edp-d", set()),
    ("HASWELL", True, "edp-b", {"port-not-in-rom"}), ("HASWELL", False, "edp-b", set())])
def test_a_port_that_the_board_or_the_rom_may_not_use(name, in_rom, port, expected):
    image = table(UNUSED, name=name)
    codes = moved(images.rom(image, device=0x0106) if in_rom else image, port)[0].codes
    assert {code for code in codes if code.startswith("port-")} == expected | {"port-wiring"}


def test_the_x230_gets_the_ports_of_coreboots_edp_variant():
    out = moved(data("vbt/lenovo-x230-x230.vbt").read_bytes(), "edp-d")[1]
    known = data("vbt/lenovo-x230-x230_edp.vbt").read_bytes()
    assert [block_data(out, number) for number in (2, 12)] == [block_data(known, number) for number in (2, 12)]


def test_intel_vbt_decode_sees_the_move():
    moved(data("vbt/asrock-h81m-hds.vbt").read_bytes(), "edp-a")
    text = subprocess.run([tool("intel_vbt_decode"), "--block=2", "in.patched.rom"], capture_output=True, text=True).stdout
    first = text.split("Child device info")[1]
    assert re.search(r"Device type: 0x78c6", first) and re.search(r"DVO Port: .*DP-?A", first)


@pytest.mark.parametrize("name, port", [
    ("ivb-x230.rom", "edp-a"), ("ivb-x230.rom", "edp-d"), ("snb-link.rom", "lvds"), ("haswell.rom", "edp-d"),
    ("skylake-x210.rom", "edp-d"), ("baytrail-box.rom", "edp-b"), ("baytrail-box.rom", "edp-c"), ("cherryview.rom", "edp-c")])
def test_a_vendor_rom_lights_the_new_port(name, port):
    report = moved(firmware(name).read_bytes(), port, "--ignore-edid", "--verify", "--format", "json")[0].json["verify"]
    assert report["verdict"] == "pass" and report["steps"][1]["output"]["interface"] == port.split("-")[0]


def test_verify_fails_where_the_rom_does_not_follow():
    assert "sim-panel-dark" in moved(firmware("haswell.rom").read_bytes(), "edp-b", "--verify", status=1)[0].codes
    result, _ = moved(firmware("ivb-fsp.rom").read_bytes(), "lvds", "--verify", "--bios-panel", "edp", status=1)
    assert "sim-wrong-port" in result.codes


def test_simulate_names_the_ports_that_the_rom_drives():
    Path("box.rom").write_bytes(images.rom(table(UNUSED, name="HASWELL"), device=0x0406))
    assert "--port edp-a or edp-d to add one" in dtdgen("simulate", "box.rom", status=1).err


def test_simulate_states_that_it_assumes_no_lvds_strap():
    result, _ = moved(firmware("ivb-x230.rom").read_bytes(), "edp-d", "--verify")
    assert result.codes.count("port-lvds-strap") == 1
    result = dtdgen("simulate", "in.patched.rom")
    assert "port-lvds-strap" in result.codes and "the emulator assumes" in result.err
    assert "port-lvds-strap" not in dtdgen("simulate", firmware("ivb-x230.rom")).codes
