"""dtdgen splash. Pillow writes the inputs and reads the outputs."""
import io
import struct
import zlib
from pathlib import Path

import pytest
from helpers import EXAMPLE, ROOT, dtdgen, panel

pytest.importorskip("PIL")
from PIL import Image, ImageChops, ImageOps, ImageStat  # noqa: E402

WHITE = (255, 255, 255)


def encoded(image, form="PNG", **options):
    file = io.BytesIO()
    image.save(file, form, **options)
    return file.getvalue()


def plain(width, height, colour=WHITE):
    return Image.new("RGB", (width, height), colour)


def colourful(width=61, height=47):
    ramp = Image.linear_gradient("L")
    return Image.merge("RGB", (ramp, ramp.rotate(90), Image.radial_gradient("L"))).resize((width, height))


def splash(logo, *arguments, on=EXAMPLE, status=0):
    Path("logo").write_bytes(logo if isinstance(logo, bytes) else encoded(logo))
    return dtdgen("splash", "logo", "--panel", on, "-o", "out.bmp", "--format", "json", *arguments, status=status)


def read(path="out.bmp"):
    return Image.open(path).convert("RGB")


def drawn(logo):
    """The part of the 24-bit splash that the logo takes."""
    place = splash(logo, "--depth", 24).json["logo"]
    return read().crop((place["x"], place["y"], place["x"] + place["width"], place["y"] + place["height"]))


def worst(a, b):
    assert a.size == b.size
    return max(high for _, high in ImageChops.difference(a.convert("RGB"), b.convert("RGB")).getextrema())


def findings(result):
    return {finding["code"]: finding["message"] for finding in result.json["findings"]}


def refusal(logo, *arguments, status=1, **options):
    last = splash(logo, *arguments, status=status, **options).json["findings"][-1]
    assert {path.name for path in Path().iterdir()} <= {"logo", "panel.yaml"}
    return f"{last['code']}: {last['message']}"


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(width, height, rows):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def bmp(width, height, bits, pixels, compression=0, header=40, extra=b""):
    """`extra` follows the first 40 bytes of the header: masks, a palette or a gap."""
    info = struct.pack("<IiiHHI20x", header, width, height, 1, bits, compression) + extra
    return b"BM" + struct.pack("<I4xI", 14 + len(info) + len(pixels), 14 + len(info)) + info + pixels


def test_the_default_is_a_plain_8_bit_bmp_with_black_first():
    splash(plain(100, 50, (200, 30, 10)))
    file = Path("out.bmp").read_bytes()
    assert struct.unpack_from("<2sI4xIIiiHHII", file) == (b"BM", len(file), 1078, 40, 640, 480, 1, 8, 0, 640 * 480)
    assert file[54:58] == bytes(4) and Image.open("out.bmp").getpixel((0, 0)) == 0
    assert read().getbbox() == (190, 215, 290, 265)
    assert sorted(read().getcolors()) == [(5000, (200, 30, 10)), (640 * 480 - 5000, (0, 0, 0))]


@pytest.mark.parametrize("columns, visible, lit, shown", [
    ("left", (0, 480), (8, 124, 472, 356), (8, 204, 472, 436)),
    ("centre", (80, 480), (88, 124, 552, 356), (8, 204, 472, 436)),
    ("center", (80, 480), (88, 124, 552, 356), (8, 204, 472, 436)),
    ("both", (80, 400), (88, 144, 472, 336), (88, 224, 472, 416)),
])
def test_the_logo_is_centred_in_the_columns_that_survive(columns, visible, lit, shown):
    report = splash(plain(1000, 500), "--columns", columns, "--preview", "view.png").json
    assert report["visible"] == {"x": visible[0], "y": 0, "width": visible[1], "height": 480}
    assert report["lit_pixels_cut_off"] == 0
    assert read().getbbox() == lit and read("view.png").getbbox() == shown


@pytest.mark.parametrize("size, margin, lit", [
    ((300, 1200), 0, (180, 0, 300, 480)), ((480, 100), 0, (0, 190, 480, 290)), ((16384, 1), 8, (8, 239, 472, 240)),
    ((1, 1), 239, (239, 239, 240, 240)),
])
def test_margins_and_extreme_shapes(size, margin, lit):
    splash(plain(*size), "--margin", margin)
    assert read().getbbox() == lit


@pytest.mark.parametrize("width, height, mode, corner", [
    (480, 640, (640, 480), (0, 80)), (480, 1920, (640, 480), (0, 720)), (800, 1280, (800, 600), (0, 340)),
    (720, 1280, (640, 480), (40, 400)), (645, 801, (640, 480), (2, 160)),
])
def test_the_preview_is_the_bmp_clipped_and_centred(width, height, mode, corner):
    on = panel("60 MHz", (width, 24, 10, 30), (height, 12, 4, 11))
    splash(colourful(16, 12).resize(mode, Image.NEAREST), "--preview", "view.png", on=on)
    expected = plain(width, height, 0)
    expected.paste(read(), corner)
    assert Image.open("view.png").format == "PNG" and worst(read("view.png"), expected) == 0


@pytest.mark.parametrize("columns, count", [("left", 200), ("centre", 100), ("both", 300)])
def test_an_image_of_the_modes_size_is_kept_and_its_lost_pixels_counted(columns, count):
    logo = plain(640, 480, 0)
    logo.paste(WHITE, (470, 0, 500, 10))
    logo.paste((0, 0, 1), (70, 470, 90, 480))
    assert findings(splash(logo, "--columns", columns))["splash-clipped"].startswith(f"{count} lit pixels of 500 ")
    assert worst(read(), logo) == 0


def test_scaling_averages():
    noise = Image.frombytes("L", (1392, 90), bytes(n * n % 251 for n in range(1392 * 90)))
    assert worst(drawn(noise), noise.reduce(3)) <= 1


def test_transparency_goes_over_black_and_hidden_colour_does_not_bleed():
    assert drawn(Image.new("RGBA", (4, 4), (200, 100, 0, 128))).getcolors() == [(16, (100, 50, 0))]
    stripes = Image.frombytes("RGBA", (928, 20), bytes([254, 0, 0, 255, 0, 255, 0, 0]) * 464 * 20)
    assert drawn(stripes).getcolors() == [(4640, (127, 0, 0))]


def test_a_black_logo_is_warned_of():
    assert "splash-blank" in findings(splash(Image.new("RGBA", (9, 9), (0, 0, 0, 255))))


def test_the_palette_is_no_worse_than_pillows_median_cut():
    logo = colourful(640, 480)
    assert splash(logo).json["output"]["colours_reduced"]

    def error(image):
        return sum(ImageStat.Stat(ImageChops.difference(image, logo)).sum2)

    assert error(read()) <= error(logo.quantize(192, dither=Image.NONE).convert("RGB"))


def test_24_bits_are_exact_and_noted_in_an_8_bit_mode():
    logo = colourful(640, 480)
    assert "splash-depth" in findings(splash(logo, "--depth", 24))
    assert Image.open("out.bmp").mode == "RGB" and worst(read(), logo) == 0
    assert "splash-depth" not in findings(splash(logo, "--depth", 24, "--mode", "0x112"))


@pytest.mark.parametrize("form, mode, options", [
    ("PNG", "1", {}), ("PNG", "L", {}), ("PNG", "P", {}), ("BMP", "1", {}), ("BMP", "P", {}), ("BMP", "RGB", {}),
    ("BMP", "RGBA", {}), ("JPEG", "L", {}), ("JPEG", "RGB", {}), ("JPEG", "CMYK", {}),
    ("JPEG", "RGB", {"progressive": True}), ("JPEG", "RGB", {"subsampling": 0, "optimize": True}),
])
def test_reads_what_pillow_reads(form, mode, options):
    file = encoded(colourful().convert(mode), form, **options)
    assert worst(drawn(file), Image.open(io.BytesIO(file))) <= (4 if form == "JPEG" else 0)


@pytest.mark.parametrize("file", [
    bmp(1, -2, 24, b"\0\0\xff\0\xff\0\0\0"),
    bmp(1, 2, 24, b"\xff\0\0\0\0\0\xff\0", extra=bytes(10)),
    bmp(1, 2, 16, b"\x1f\0\0\0\0\xf8\0\0", 3, 56, struct.pack("<4I", 0xf800, 0x7e0, 0x1f, 0)),
    bmp(1, 2, 4, b"\x10\0\0\0\0\0\0\0", extra=b"\0\0\xff\0\xff\0\0\0"),
], ids=["top-down", "gap", "masks in the header", "4 bits"])
def test_reads_rarer_bmps(file):
    assert list(drawn(file).getdata()) == [(255, 0, 0), (0, 0, 255)]


@pytest.mark.parametrize("form, orientation", [("JPEG", number) for number in range(2, 9)] + [("PNG", 6)])
def test_follows_exif_orientation(form, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    file = encoded(colourful(), form, exif=exif)
    assert worst(drawn(file), ImageOps.exif_transpose(Image.open(io.BytesIO(file)))) <= 4


@pytest.mark.parametrize("form", ["PNG", "BMP", "JPEG"])
def test_a_truncated_file_is_refused(form):
    file = encoded(colourful(), form)
    for size in (16, len(file) * 3 // 4, len(file) - 1):
        assert refusal(file[:size]).startswith(f"image-corrupt: the {form} is damaged: it is truncated")


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_that_was_cut_and_closed_again_is_refused(progressive):
    file = encoded(colourful(200, 200), "JPEG", progressive=progressive)
    assert refusal(file[:-60] + b"\xff\xd9").startswith("image-corrupt")
    splash(file[:-2] + b"\xff\xff\xd9 fill bytes and trailing data do no harm")


def changed(file, marker, offset, new):
    at = file.index(marker) + offset
    return file[:at] + new + file[at + len(new):]


JPEG = encoded(colourful(), "JPEG")
BAD_FILES = {
    "image-format: the file is empty": b"",
    "image-format: the file is GIF": encoded(plain(2, 2), "GIF"),
    "a BMP with run-length encoding": bmp(2, 2, 8, bytes(8), 1),
    "a JPEG with 12 bits a sample": changed(JPEG, b"\xff\xc0", 4, b"\x0c"),
    "chunk 'IDAT' at offset 0x21 fails its checksum": changed(png(2, 2, bytes(6)), b"IDAT", 4, b"\0"),
    "not enough pixels": png(20, 20, bytes(100)),
    "more data than its size calls for": png(2, 2, bytes(5_000_000)),
    "its size is 0x2 pixels": png(0, 2, b""),
    "a pixel has colour 5, but the palette has only 2": bmp(1, 1, 8, b"\5\0\0\0", extra=bytes(8)),
    "Huffman table with too many codes": changed(JPEG, b"\xff\xc4", 5, b"\xff" * 16),
    "uses a table that is missing": changed(JPEG, b"\xff\xda", 6, b"\x33"),
    "wrong number of restart markers": JPEG.replace(b"\xff\xda", b"\xff\xdd\0\4\0\1\xff\xda"),
    "before all its colours are scanned": JPEG[:JPEG.index(b"\xff\xda")] + b"\xff\xd9",
    "image-too-large: the image is 16385x1 pixels": png(16385, 1, b""),
    "image-too-large: the image is 8000x4001 pixels": changed(JPEG, b"\xff\xc0", 5, struct.pack(">HH", 4001, 8000)),
    "image-too-large: the image is 1x2147483648 pixels": bmp(1, -2**31, 24, b""),
    "image-too-large: the image is 4294967295x4294967295": png(2**32 - 1, 2**32 - 1, b""),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_is_refused_with_its_cause(message):
    assert message in refusal(BAD_FILES[message])


@pytest.mark.parametrize("preview, message", [
    ("missing/view.png", "file-unwritable"), (".", "file-unwritable"),
    ("logo", "output-is-input"), ("./out.bmp", "usage: -o and --preview both name"), ("-", "usage: standard output"),
])
def test_a_preview_that_cannot_be_written_leaves_no_bmp(preview, message):
    assert refusal(plain(2, 2), "--preview", preview, status=2).startswith(message)


def test_requests_that_leave_no_room_are_refused():
    assert refusal(plain(2, 2), "--margin", 240).startswith("splash-no-room: a margin of 240 pixels")
    assert "none is in both" in refusal(plain(2, 2), "--columns", "both", on=panel(h=(200, 9, 9, 9)))
    huge = panel("3000 MHz", (7000, 9, 9, 9), (8000, 9, 9, 9))
    assert "the preview would be 7000x8000" in refusal(plain(2, 2), "--preview", "view.png", on=huge)


def test_a_landscape_panel_needs_a_mode():
    on = panel("65 MHz", (1024, 24, 136, 160), (768, 3, 6, 29))
    assert refusal(plain(2, 2), on=on).startswith("splash-needs-mode")
    splash(plain(2, 2), "--mode", "auto", on=on)
    assert read().size == (1024, 768)


def test_a_pipe_gets_the_bmp_and_the_report_goes_aside():
    result = dtdgen("splash", "-", "--panel", EXAMPLE, "-o", "-", stdin=encoded(plain(100, 50)))
    assert read(io.BytesIO(result.raw)).getbbox() == (190, 215, 290, 265)
    assert "visible     480x480 in columns 0-479, lines 0-479" in result.err


def test_the_manuals_previews_are_current():
    images = ROOT / "docs/images"
    logo = (images / "logo.png").read_bytes()
    splash(logo, "--preview", "view.png")
    assert worst(read("view.png"), read(images / "preview-left.png")) == 0
    splash(logo, "--columns", "both", "--preview", "view.png")
    assert worst(read("view.png"), read(images / "preview-both.png")) == 0
    splash(logo, "--columns", "centre")
    splash(Path("out.bmp").read_bytes(), "--preview", "view.png")
    assert worst(read("view.png"), read(images / "preview-cut-off.png")) == 0
