"""A made-up Chips 69000 ROM with its tables."""
import struct
from fractions import Fraction

BLOCK, POINTERS, CLOCKS = 0x47, 0x3BE, 0x176E
XGA = "7F8213A381000010FF020824003203A8"  # FR20-FR27 and FR30-FR37


def divisors(mhz):
    divisor = 16 if mhz < 14 else 8 if mhz < 28 else 4 if mhz < 56 else 2 if mhz < 111 else 1
    ratio = Fraction(mhz * divisor * 100000, 1431818).limit_denominator(16)
    return {25: (127, 9), 40: (123, 11), 65: (118, 13)}.get(mhz, (ratio.numerator, ratio.denominator))


def chips_rom(slot=5, display=0x20, slot_hook=0, device=0x00C0):
    """Every slot holds XGA; slot 0 is for an STN panel."""
    rom = bytearray(8192)
    rom[:4] = b"\x55\xaa\x10\xcb"
    rom[0x18] = 0x20
    struct.pack_into("<4s4H4B2H2B", rom, 0x20, b"PCIR", 0x102C, device, 0, 0x18, 0, 0, 0, 3, 16, 0, 0, 0x80)
    rom[BLOCK:BLOCK + 28] = bytes(2 * letter for letter in b"Chips and Technologies, Inc.")
    rom[BLOCK + 0x183], rom[BLOCK + 0x197], rom[BLOCK + 0x1C5] = display, slot, slot_hook
    indices = [*range(0x20, 0x28), *range(0x30, 0x38)]
    at = POINTERS + 32
    for index in range(16):
        timing = bytes([0x10, 0x03 if index == 0 else 0x0C]) + bytes(
            byte for pair in zip(indices, bytes.fromhex(XGA)) for byte in pair)
        struct.pack_into("<H", rom, POINTERS + 2 * index, at)
        entry = bytes([index, 65, 65, 65, 83, 83, 83, 0, 0, 0, 0, 65, 83, 83, 83]) + struct.pack(
            "<2H" + "HB" * 3, 0, 0, at + 28, 1, at + 30, 17, at + 64, 17) + b"\x08\xcc" + timing * 2
        rom[at:at + len(entry)] = entry
        at += len(entry)
    struct.pack_into("<H", rom, BLOCK + 0x21, at - BLOCK)
    rom[BLOCK + 0x23] = -sum(rom[BLOCK:at]) % 256
    rom[CLOCKS:CLOCKS + 318] = bytes(divisors(mhz)[half] for half in (0, 1) for mhz in range(12, 171))
    rom[-1] = -sum(rom) % 256
    return bytes(rom)
