"""Small flash images of each family, built from the formats' descriptions and sharing no code with dtdgen.

The tests have lhasa and UEFIExtract read them. CBFS images are made by cbfstool, in flash_tools.py.
"""
import functools
import lzma
import struct
import uuid
import zlib

OTHER = b"Another module, which has to stay as it is. " * 20


@functools.cache
def lh5(content, tiano=False):
    """A poor encoder: the last match of three bytes, and codes of nearly even lengths."""
    def canonical(symbol, width):  # two codes of width - 1 bits, then the rest
        return format(symbol, f"0{width - 1}b") if symbol < 2 else format(symbol + 2, f"0{width}b")

    tokens, seen, at = [], {}, 0
    while at < len(content):
        before, length = seen.get(content[at:at + 3], -9999), 0
        seen[content[at:at + 3]] = at
        while at - before < 8192 and length < min(256, len(content) - at) and content[before + length] == content[at + length]:
            length += 1
        if length < 3:
            tokens.append(canonical(content[at], 9))
        else:
            distance = at - before - 1
            tokens.append(canonical(length + 253, 9) + canonical(distance.bit_length(), 4) + bin(distance)[3:])
        at += length if length >= 3 else 1
    helper = "01100" + "000" * 3 + "11" + "000" * 4 + "001" * 2  # only its symbols 10 and 11, for lengths 8 and 9
    codes = helper + format(510, "09b") + "00" + "1" * 508 + format(14, "05b" if tiano else "04b") + "011" * 2 + "100" * 12
    bits = "".join(format(len(block), "016b") + codes + "".join(block)
                   for block in (tokens[i:i + 65535] for i in range(0, len(tokens), 65535)))
    return int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8, "big")


def lzma_stream(content, x86=False, room=200):
    filters = [{"id": lzma.FILTER_X86}] * x86 + [{"id": lzma.FILTER_LZMA1, "dict_size": 1 << 23, "nice_len": 273}]
    return struct.pack("<BIQ", 0x5D, 1 << 23, len(content)) + lzma.compress(content, lzma.FORMAT_RAW, filters=filters) + bytes(room)


def crc16(content):
    table = [functools.reduce(lambda crc, _: crc >> 1 ^ 0xA001 * (crc & 1), range(8), byte) for byte in range(256)]
    return functools.reduce(lambda crc, byte: crc >> 8 ^ table[(crc ^ byte) & 255], content, 0)


def dword_sum(data):
    return sum(struct.unpack(f"<{len(data) // 4}I", data)) % 2**32


def lha_member(content, name=b"video.rom", kind=0x4080, stream=None):
    stream = stream or lh5(content)
    header = b"-lh5-" + struct.pack("<IIHHBBB", len(stream), len(content), 0, kind, 0x20, 1, len(name)) + name
    header += struct.pack("<HBH", crc16(content), 0x20, 0)
    return bytes([len(header), sum(header) % 256]) + header + stream


def award(*videos, plain=b"", size=0x20000, name=b"video.rom"):
    """`plain` lies between the modules and the sums, which cover it."""
    chain = lha_member(OTHER, b"original.tmp", 0x5000) + b"\0\0" + b"".join(lha_member(video, name) + b"\0" for video in videos)
    page = size - 0x2000
    image = bytearray((chain + b"\xff" * 16 + plain).ljust(page, b"\xff") + b"= Award Decompression Bios =*BBSS*".ljust(0x2000, b"\xff"))
    image[page + 0xFFE] = sum(image[:page + 0xFFE]) % 256
    image[page + 0xFFF] = sum(image[page:page + 0xFFF]) % 256
    return bytes(image)


def ami(*videos, version="0800", by_bytes=False, plain=b"", size=0x20000):
    """`plain` lies at the start, below the modules."""
    def link(offset):
        address = 0x100000 - size + offset
        return struct.pack("<I", offset) if size > 0x100000 else struct.pack("<HH", address % 16, address // 16)

    prefix = 0 if version < "0700" else 8
    image = bytearray(plain.ljust(size // 4, b"\xff"))
    start, first = len(image), len(image) + 4 + prefix
    image += b"\xff" * 4
    modules = [(0x08, OTHER)] + [(0x20, video) for video in videos]
    for number, (kind, content) in enumerate(modules, 1):
        body = struct.pack("<II", len(lh5(content)) + 9, len(content)) + lh5(content) + b"\0"
        body += b"\xff" * (-len(body) % 4)
        onward = link(len(image) + 2 * prefix + 12 + len(body)) if number < len(modules) else b"\xff" * 4
        module = onward + struct.pack("<HBBHH", min(len(body), 0xFFFF), kind, 0, 0, 0) + body
        if prefix:
            length = struct.pack("<I", len(body))
            module = length + struct.pack("<I", -sum(length + module) % 256 if by_bytes else -dword_sum(length + module) % 2**32) + module
        image += module
    end = size - 0x1000
    image = image.ljust(end - 22, b"\xff") + b"AMIBIOSC" + version.encode() + bytes(6) + link(first)
    struct.pack_into("<I", image, end - 8, -dword_sum(image[start:]) % 2**32)
    return bytes(image.ljust(size, b"\xff"))


def phoenix(video, signed=False, trailer=b"", size=0x20000):
    """The video module is in two fragments."""
    def address(offset):
        return 2**32 - size + offset

    def module(onward, letter, method, unpacked, stored, fragment):
        return struct.pack("<I3sBcBBIIII", onward, b"\x0011", 0, letter, 27, method, 0, unpacked, len(stored), fragment) + stored

    data, table = struct.pack("<I", len(video)) + lh5(video), b"TCPABIOS" if signed else b"no table"
    image = module(0, b"?", 0, 8, table, 8).ljust(0x100, b"\xff") + module(address(0), b"R", 5, len(video), data[:100], address(0x200))
    image = (image.ljust(0x200, b"\xff") + struct.pack("<IBI", 0, 0, len(data) - 100) + data[100:]).ljust(size - 0x100, b"\xff")
    return (image + b"BCPSYS".ljust(0x77, b"\0") + struct.pack("<I", address(0x100))).ljust(size, b"\xff") + trailer


def guid(text):
    return uuid.UUID(text).bytes_le


LZMA_GUID = "EE4E5898-3914-4259-9D6E-DC7BD79403CF"
FILE_GUID = "11111111-2222-3333-4444-555555555555"


def section(kind, body):
    return struct.pack("<I", 4 + len(body) | kind << 24) + body


def raw(content):
    return section(0x19, content)


def guid_section(name, data, more=b"", attributes=1):
    return section(2, guid(name) + struct.pack("<HH", 24 + len(more), attributes) + more + data)


def crc_section(sections):
    return guid_section("FC1BCDB0-7D31-49AA-936A-A4600D9DD083", sections, struct.pack("<I", zlib.crc32(sections)), 2)


def packed_section(sections, how, room=200):
    def sized(stream):
        return struct.pack("<II", len(stream), len(sections)) + stream

    if how in ("LZMA by GUID", "LZMA-x86"):
        x86 = how == "LZMA-x86"
        return guid_section("D42AE6BD-1352-4BFB-909A-CA72A6EAE889" if x86 else LZMA_GUID, lzma_stream(sections, x86, room))
    if how == "Tiano by GUID":
        return guid_section("A31280AD-481E-41B6-95E8-127F4C984779", sized(lh5(sections, True)))
    data = sections if how == "none" else lzma_stream(sections, room=room) if how == "LZMA" else sized(lh5(sections, how == "Tiano"))
    return section(1, struct.pack("<IB", len(sections), {"none": 0, "LZMA": 2}.get(how, 1)) + data)


def uefi_file(body, kind=2, name=FILE_GUID, state=0xF8, tail=False, attributes=0):
    header = bytearray(guid(name) + struct.pack("<BBBBI", 0, 0, kind, 0x40 | tail | attributes, 24 + len(body) + 2 * tail))
    header[16], header[17], header[23] = -sum(header) % 256, -sum(body) % 256, state
    return bytes(header) + body + bytes(byte ^ 255 for byte in header[16:18]) * tail


def pad_file(body):
    header = bytearray(b"\xff" * 16 + struct.pack("<BBBBI", 0, 0, 0xF0, 0, 24 + len(body)))
    header[16], header[17], header[23] = -sum(header) % 256, 0xAA, 0xF8
    return bytes(header) + body


def volume(*files, apple=False, revision=2, size=None, free=None, states_used_size=False):
    """As large as `size` or as needed. With `free`, exactly that many bytes are free, and a file of zeros before them fills up the last block."""
    def aligned(file):
        return file + b"\xff" * (-len(file) % 8)

    def extended_header(used):
        return aligned(pad_file(guid(FILE_GUID) + struct.pack("<IHHI", 28, 8, 3, used))) if states_used_size else b""

    body = b"".join(map(aligned, files))
    used = 72 + len(extended_header(0)) + len(body)
    if free is not None:
        filling = uefi_file(bytes(-(used + 24 + free) % 4096), 1, "FFFF0000-2222-3333-4444-555555555555")
        body, used = body + filling, used + len(filling)
    size = size or used + (-used % 4096 if free is None else free)
    body = extended_header(used) + body + b"\xff" * (size - used)
    system = "8C8CE578-8A3D-4F1C-9935-896185C32DD3" if revision == 2 else "7A9354D9-0468-444A-81CE-0BF617D890DF"
    header = bytearray(struct.pack("<8xII16sQ4sIHHHBBII8x", zlib.crc32(body) * apple, used * apple, guid(system), 72 + len(body),
                                   b"_FVH", 0x3FEFF, 72, 0, 96 * states_used_size, 0, revision, (72 + len(body)) // 4096, 4096))
    struct.pack_into("<H", header, 50, -sum(struct.unpack("<36H", header)) % 65536)
    return bytes(header) + body


def uefi(video, how="LZMA", room=200, more=(), **options):
    """A packed volume in a volume, with the video in a file behind a CRC-32."""
    other = uefi_file(raw(OTHER), name="99999999-2222-3333-4444-555555555555")
    inner = volume(other, uefi_file(crc_section(raw(video))))
    return volume(uefi_file(packed_section(section(0x17, inner), how, room), 0x0B), other, *more, **options)


def behind_descriptor(bios, management_engine=b"", first_bios_page=4):
    descriptor = bytearray(b"\xff" * 4096)
    struct.pack_into("<4I", descriptor, 16, 0x0FF0A55A, 0x02040003, 0x12100206, 0x00210120)
    struct.pack_into("<5I", descriptor, 0x40, 0, (len(bios) // 4096 + 3) << 16 | first_bios_page, 3 << 16 | 1, 0x1FFF, 0x1FFF)
    return bytes(descriptor) + management_engine.ljust(0x3000, b"\xff") + bios


def in_capsule(body, name="3B6686BD-0D76-4030-B70E-B5519E2FC5A0", more=b""):
    return (guid(name) + struct.pack("<IIIHH", 0x800, 0, 0x800 + len(body), 0x800, 0) + more).ljust(0x800, b"\0") + body
