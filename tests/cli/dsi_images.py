"""VBTs for DSI panels, built from Linux's intel_dsi_vbt_defs.h and sharing no code with dtdgen."""
import struct

from images import BDB, DSI, block, vbt

RESET, INIT, DISPLAY_ON, DISPLAY_OFF, BACKLIGHT_ON = 1, 2, 3, 4, 6
SYNC_EVENT, BURST = 2, 3
I2C = (4, bytes.fromhex("0000052c00010101"))


def packet(data_type, payload, flags=0):
    data = bytes.fromhex(payload)
    return 1, struct.pack("<BBH", flags, data_type, len(data)) + data


def delay(ms):
    return 2, struct.pack("<I", 1000 * ms)


def gpio(level):
    return 3, bytes([0x48, level])


def entry(version, slot, sequences):
    def element(kind, data):
        if version < 3:
            return bytes([kind]) + data
        data = b"\0" + data if kind == 3 else data  # from version 3 on, a GPIO also has an index
        return bytes([kind, len(data)]) + data

    body = b""
    for number, elements in sequences.items():
        data = b"".join(element(*each) for each in elements) + b"\0"
        body += bytes([number]) + (struct.pack("<I", len(data)) if version >= 3 else b"") + data
    return struct.pack("<BI" if version >= 3 else "<BH", slot, len(body) + 1) + body + b"\0"


def block_53(version, panels):
    """`panels` maps a slot to its sequences, and those map a number to its elements."""
    entries = b"".join(entry(version, slot, sequences) for slot, sequences in panels.items())
    if version < 3:
        return block(53, bytes([version]) + entries)
    return struct.pack("<BHBI", 53, 0, version, len(entries)) + entries


def dsi_vbt(commands=b"", name="CHERRYVIEW", version=195, first=False, short=False, mode=SYNC_EVENT, colours=4, lanes=4,
            burst=0, dual=0, turn=0, turn_in_40=0, compressed=False):
    """A VBT that drives a DSI panel from slot 2. `commands` is its block 53, which comes last or else `first`."""
    config = struct.pack("<HIH3xI", 1, mode << 6 | colours << 10 | turn << 14, dual | (lanes - 1) << 2, burst)
    child = struct.pack("<HH6xB", 8, DSI, compressed << 1).ljust(39, b"\0")
    backlight = (b"\x06" + struct.pack("<BHBH", 2, 200, 0, 0) * 16).ljust(113, b"\0") + b"\x03" * 16  # by DSI commands
    blocks = block(1, bytes(5)) + block(2, b"\0\0\0\0\x27" + child) + block(43, backlight)
    blocks += block(52, (config.ljust(122, b"\x5a") * 6).ljust(822, b"\0"))
    table = bytearray(vbt(name, version, before=blocks + commands * first, options=bytes(18) + struct.pack("<I4x", turn_in_40 << 4)))
    table += commands * (not first)
    struct.pack_into("<H", table, 24, len(table))
    struct.pack_into("<H", table, BDB + 20, len(table) - BDB - short)
    table[26] = -sum(table) % 256
    return bytes(table)
