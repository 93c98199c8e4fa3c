"""Small firmware images, built from the formats' descriptions and sharing no code with dtdgen."""
import struct

XGA_DTD = bytes.fromhex("64190040410026301888360030e410000018")
# The application note's native timing, packed by hand from EDID 1.4, table 3.21.
NOTE_DTD = bytes.fromhex("4809e0781080142065082204000000000018")
NOTE_NATIVE = (480, 640, 23760, (599, 479, 599, 580, 588), (659, 639, 659, 657, 659))
NOTE_HINT = (640, 480, 52000, (599, 479, 599, 580, 588), (659, 639, 659, 577, 579))
XGA = (1024, 768, 65000, (1343, 1023, 1343, 1047, 1183), (805, 767, 805, 770, 776))
SVGA = (800, 600, 40000, (1055, 799, 1055, 839, 967), (627, 599, 627, 600, 604))
LAYOUTS = {"padded52": "<3H2sI10HH2sI2H8s", "packed48": "<3H0sI10HH0sI2H8s", "packed46": "<3H0sI10HH0sI2H6s"}
NATIVE = 0x20000
BDB = 48


def block(number, data):
    return struct.pack("<BH", number, len(data)) + data


def vbt(name="CALISTOGA", version=129, stride=74, slot=2, pointers=True, block_58=False, short=False, edid=False,
        channels=0, forced=None, oem_used=0, oem_size=26, slots=True, before=b""):
    """A VBT with XGA in all 16 slots. `short` makes the BDB's size one byte too small, as many real ones are."""
    used = (b"\x03\xff" + struct.pack("<HHBB", 1024, 768, 7, 60) + XGA_DTD).ljust(oem_size, b"\0")
    body = before + block(20, bytes([3, oem_size]) + used * oem_used + bytes(oem_size) * (3 - oem_used))
    if slots:
        body += block(40, struct.pack("<BBBBI", slot, 0, 0x73 if edid else 0x33, 0, channels))
        first = 22 + len(body) + (3 + 145 if pointers else 0) + 3
        size = stride - 28
        if pointers:
            body += block(41, b"\x03" + b"".join(
                struct.pack("<HBHBHB", at, size - 6, at + size, 18, at + size + 18, 10)
                for at in range(first, first + 16 * stride, stride)))
        table = struct.pack("<HHII", 1024, 768, 0x61180, 0x300).ljust(size - 2, b"\x11") + b"\xff\xff"
        body += block(42, (table + XGA_DTD + b"PnP id ..." ) * 16)
    if forced:
        body += block(51, struct.pack("<BII", 1, *forced))
    if block_58:
        entry = struct.pack("<I10HB3s", 65000, 1024, 320, 24, 136, 768, 38, 3, 6, 0, 0, 0x05, b"RSV")
        body += block(58, struct.pack("<H", 28) + entry * 16)
    bdb = b"BIOS_DATA_BLOCK " + struct.pack("<3H", version, 22, 22 + len(body) - short) + body
    return (f"$VBT {name}".ljust(20).encode() + struct.pack("<3HBBI", 100, BDB, BDB + len(bdb), 0, 0, BDB)).ljust(BDB, b"\0") + bdb


def slot_at(image, slot, stride=74):
    """The offset of a slot in an image with one vbt()."""
    return image.index(struct.pack("<II", 0x61180, 0x300)) - 4 + slot * stride


def record(layout, timing, flags=NATIVE):
    """An IEGD record. Its padding, pointer and reserved words hold letters, which must stay."""
    width, height, khz, horizontal, vertical = timing
    return struct.pack(LAYOUTS[layout], width, height, 0, b"pd", khz, *horizontal, *vertical, 0, b"PD", flags, 0, 0, b"pointers")


def table(layout, *timings):
    return b"".join(record(layout, timing) for timing in timings) + b"\xff\xff"


PAYLOAD = 0x100


def rom(payload, device=0x27A2, size=8192, last=True, code_type=0):
    """An option ROM with `payload` at PAYLOAD, zero padding and a right checksum."""
    image = bytearray(size)
    image[:4] = bytes([0x55, 0xAA, size // 512, 0xCB])
    struct.pack_into("<HH", image, 0x18, 0x40, PAYLOAD if payload.startswith(b"$VBT") else 0)
    struct.pack_into("<4sHHHHB3sHHBB", image, 0x40, b"PCIR", 0x8086, device, 0, 24, 0, b"\0\0\x03", size // 512, 0, code_type,
                     0x80 if last else 0)
    image[PAYLOAD:PAYLOAD + len(payload)] = payload
    image[-1] = -sum(image) % 256
    return bytes(image)


def vbt_sum(image):
    start = image.index(b"$VBT")
    return sum(image[start:start + struct.unpack_from("<H", image, start + 24)[0]]) % 256


def changed(before, after):
    assert len(before) == len(after)
    return {i for i, (a, b) in enumerate(zip(before, after)) if a != b}
