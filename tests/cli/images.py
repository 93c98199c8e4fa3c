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
        channels=0, forced=None, oem_used=0, oem_size=26, slots=True, before=b"", options=b"", registers=b"", second_slot=0):
    """A VBT with XGA in all 16 slots. `short` makes the BDB's size one byte too small, as many real ones are."""
    used = (b"\x03\xff" + struct.pack("<HHBB", 1024, 768, 7, 60) + XGA_DTD).ljust(oem_size, b"\0")
    body = before + block(20, bytes([3, oem_size]) + used * oem_used + bytes(oem_size) * (3 - oem_used))
    if slots:
        body += block(40, struct.pack("<BBBBI", slot, second_slot, 0x73 if edid else 0x33, 0, channels) + options)
        first = 22 + len(body) + (3 + 145 if pointers else 0) + 3
        size = stride - 28
        if pointers:
            body += block(41, b"\x03" + b"".join(
                struct.pack("<HBHBHB", at, size - 6, at + size, 18, at + size + 18, 10)
                for at in range(first, first + 16 * stride, stride)))
        table = (struct.pack("<HHII", 1024, 768, 0x61180, 0x300) + registers).ljust(size - 2, b"\x11") + b"\xff\xff"
        body += block(42, (table + XGA_DTD + b"PnP id ..." ) * 16)
    if forced:
        body += block(51, struct.pack("<BII", 1, *forced))
    if block_58:
        entry = struct.pack("<I10HB3s", 65000, 1024, 320, 24, 136, 768, 38, 3, 6, 0, 0, 0x05, b"RSV")
        body += block(58, struct.pack("<H", 28) + entry * 16)
    bdb = b"BIOS_DATA_BLOCK " + struct.pack("<3H", version, 22, 22 + len(body) - short) + body
    return (f"$VBT {name}".ljust(20).encode() + struct.pack("<3HBBI", 100, BDB, BDB + len(bdb), 0, 0, BDB)).ljust(BDB, b"\0") + bdb


LVDS, EDP, DSI = 0x1022, 0x1806, 0x1400  # types of a child device


def board(kind, name="CALISTOGA", version=129, second=0):
    """A vbt() with a panel device of that type in slot 2, a second in slot 3, and every block of settings at full size."""
    children = b"".join(struct.pack("<HH", *child).ljust(39, b"\0") for child in ((8, kind), (0x80, second)))
    backlight = (b"\x06" + struct.pack("<BHBH", 2, 200, 0, 0) * 16).ljust(257, b"\0") + b"\x08" * 16
    dsi = (struct.pack("<HIH", 1, 4 << 10, 3 << 2).ljust(122, b"\x5a") * 6).ljust(822, b"\0")
    blocks = block(1, bytes(5)) + block(2, b"\0\0\0\0\x27" + children) + block(27, bytes(812)) + block(43, backlight) + block(52, dsi)
    registers = struct.pack("<8I", 0x61208, 0x40000000, 0x6120C, 0, 0x61210, 0x270F05, 0x61230, 0x668)
    return vbt(name, version, before=blocks, options=bytes(26), registers=registers, second_slot=3)


def block_data(image, number):
    """The data of a block of the image's one vbt()."""
    at = image.index(b"BIOS_DATA_BLOCK ") + 22
    while image[at] != number:
        at += 3 + struct.unpack_from("<H", image, at + 1)[0]
    return image[at + 3:at + 3 + struct.unpack_from("<H", image, at + 1)[0]]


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
