"""dtdgen diagram: the SVG's geometry, its text, and how rsvg-convert renders it."""
import itertools
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from helpers import EXAMPLE, ROOT, dtdgen, panel, tool

SVG = "{http://www.w3.org/2000/svg}"
SHAPES = {
    "480x640": {},
    "bar": {"clock": "75 MHz", "h": (480, 50, 50, 50), "v": (1920, 20, 2, 20)},
    "800x1280": {"clock": "67 MHz", "h": (800, 49, 33, 17), "v": (1280, 1, 7, 15)},
    "wider than its mode": {"clock": "67 MHz", "h": (720, 12, 4, 112), "v": (1280, 8, 4, 12)},
    "landscape": {"clock": "65 MHz", "h": (1024, 24, 136, 160), "v": (768, 3, 6, 29)},
    "no porches, long name": {"clock": "190 MHz", "h": (1536, 0, 1, 0), "v": (2048, 0, 1, 0), "name": "WM" * 90},
    "narrow": {"clock": "20 MHz", "h": (120, 2, 2, 2), "v": (1280, 2, 2, 2), "more": "centre_pan: {mode: 0x107}"},
    "mostly blanking": {"clock": "900 MHz", "h": (642, 4000, 4000, 1), "v": (643, 1, 1, 1)},
}


def draw(path, *arguments):
    return ElementTree.fromstring(dtdgen("diagram", path, "-o", "-", *arguments).raw)


def find(svg, name):
    return svg.find(f".//*[@id='{name}']")


def box(svg, name):
    """(left, top, right, bottom)"""
    x, y, width, height = (int(find(svg, name).get(key)) for key in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def ends(svg, name):
    return [tuple(int(float(value)) for value in point.split(",")) for point in find(svg, name).get("points").split()]


def texts(svg):
    return [text.text for text in svg.iter(SVG + "text")]


def test_labels_the_figures_of_the_application_note():
    assert {"Example 480x640", "active 480", "front porch 101", "sync 8", "back porch 11", "active 640",
            "front porch 18", "sync 2", "back porch 0", "vsync 657-659", "vsync 577-579", "hsync 580-588", "80 lines",
            "160 columns clipped", "black above 80", "black below 80"} <= set(texts(draw(EXAMPLE)))


def test_frames_are_side_by_side_and_to_scale():
    svg = draw(EXAMPLE)
    native, hint = box(svg, "native-frame"), box(svg, "centre-pan-frame")
    assert native[2] < hint[0] and native[1::2] == hint[1::2] and native[2] - native[0] == hint[2] - hint[0]
    bands = [box(svg, f"native-h-{name}") for name in ("active", "front-porch", "sync", "back-porch")]
    assert [band[0] for band in bands] + [native[2]] == [native[0]] + [band[2] for band in bands]
    scale = (bands[0][2] - bands[0][0]) / 480
    assert bands[1][2] - bands[1][0] == pytest.approx(101 * scale, abs=1)
    assert box(svg, "native-v-active")[3] - native[1] == pytest.approx(640 * scale, abs=2)
    assert box(svg, "native-v-sync")[1] - box(svg, "centre-pan-v-sync")[1] == pytest.approx(80 * scale, abs=1)
    assert find(svg, "native-v-back-porch") is None


def test_clipped_columns_start_at_the_panels_edge_and_pass_the_total():
    svg = draw(EXAMPLE)
    left, top, right, bottom = box(svg, "clipped")
    assert left == box(svg, "centre-pan-h-picture")[2]
    assert (top, bottom) == box(svg, "centre-pan-v-picture")[1::2]
    assert right > box(svg, "centre-pan-frame")[2]  # 640 columns in a total of 600


def test_a_bar_panel_keeps_its_two_line_sync_and_marks_the_shift():
    svg = draw(panel(**SHAPES["bar"]))
    native, moved = box(svg, "native-v-sync"), box(svg, "centre-pan-v-sync")
    assert native[3] - native[1] >= 6 and moved[3] - moved[1] >= 6
    assert [y for _, y in ends(svg, "vsync-shift")] == [native[1], moved[1]]
    assert "720 lines" in texts(svg)


def test_a_narrower_mode_moves_hsync_and_clips_nothing():
    path = panel(**SHAPES["wider than its mode"])
    svg = draw(path)
    (was, _), (now, _) = ends(svg, "hsync-shift")
    black = box(svg, "centre-pan-h-black-left")
    assert now == box(svg, "centre-pan-h-sync")[0] and was - now == black[2] - black[0]
    assert "HSYNC 40 pixels earlier" in texts(svg) and find(svg, "clipped") is None
    assert {"80 columns clipped", "340 lines"} <= set(texts(draw(path, "--mode", "800x600")))


def test_a_landscape_panel_is_drawn_alone_unless_a_mode_is_asked():
    path = panel(**SHAPES["landscape"])
    svg = draw(path)
    assert "sync 136" in texts(svg) and find(svg, "centre-pan-frame") is None
    assert "unmoved" in texts(draw(path, "--mode", "auto"))


@pytest.mark.parametrize("shape", SHAPES)
def test_no_text_overlaps_or_leaves_the_card(shape):
    image_font = pytest.importorskip("PIL.ImageFont")
    svg = draw(panel(**SHAPES[shape]))
    boxes = []
    for text in svg.iter(SVG + "text"):
        size = int(text.get("font-size"))
        try:
            font = image_font.truetype("DejaVuSans-Bold.ttf" if text.get("font-weight") else "DejaVuSans.ttf", size)
        except OSError:
            pytest.skip("the DejaVu fonts are not installed")
        anchor = {"start": "ls", "middle": "ms", "end": "rs"}[text.get("text-anchor", "start")]
        x, y = int(text.get("x")), int(text.get("y"))
        left, top, right, bottom = font.getbbox(text.text, anchor=anchor)
        boxes.append((x + left, y + top, x + right, y + bottom, text.text))
    card = box(svg, "card")
    assert [b for b in boxes if b[0] < 10 or b[1] < 10 or b[2] > card[2] - 10 or b[3] > card[3] - 10] == []
    assert [(a, b) for a, b in itertools.combinations(boxes, 2)
            if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]] == []


def test_renders_alike_on_a_light_and_a_dark_page():
    image = pytest.importorskip("PIL.Image")
    dtdgen("diagram", EXAMPLE, "-o", "out.svg")
    pages = []
    for colour in ("white", "black"):
        subprocess.run([tool("rsvg-convert"), "-b", colour, "-o", f"{colour}.png", "out.svg"], check=True)
        pages.append(image.open(f"{colour}.png").convert("RGB"))
    inside = (6, 6, pages[0].width - 6, pages[0].height - 6)
    assert pages[0].crop(inside).tobytes() == pages[1].crop(inside).tobytes()
    left, top, _, bottom = box(ElementTree.parse("out.svg").getroot(), "centre-pan-v-sync")
    red, _, blue = pages[1].getpixel((left + 20, (top + bottom) // 2))
    assert red > 200 and blue < 80


def test_any_name_stays_text_and_nothing_outside_is_used():
    svg = draw(panel(name=r'''"</title><script>&amp; ]]> \" ' {0} \x01 液晶"'''))
    assert texts(svg)[0] == r'''</title><script>&amp; ]]> " ' {0} \x01 液晶'''
    assert {node.tag.removeprefix(SVG) for node in svg.iter()} == {
        "svg", "title", "defs", "pattern", "path", "rect", "polyline", "text"}
    values = " ".join(f"{key}={value}" for node in svg.iter() for key, value in node.attrib.items())
    assert "href" not in values and set(re.findall(r"url\((.*?)\)", values)) == {"#hatch"}


def test_a_long_name_is_cut_between_characters_and_kept_in_the_title():
    svg = draw(panel(name="液" * 150))
    assert re.fullmatch("液{20,60}…", texts(svg)[0])
    assert svg.find(SVG + "title").text.endswith("液" * 150)


def test_a_refusal_writes_nothing():
    assert "no-vesa-mode" in dtdgen("diagram", EXAMPLE, "--mode", "0x105", "-o", "out.svg", status=1).codes
    assert "output-is-input" in dtdgen("diagram", panel(), "-o", "panel.yaml", status=2).codes
    assert [path.name for path in Path().iterdir()] == ["panel.yaml"]


@pytest.mark.parametrize("image", sorted((ROOT / "docs/images").glob("*.svg")), ids=lambda path: path.name)
def test_the_manuals_diagrams_are_current(image):
    source = f"panels/{image.stem}.yaml"
    assert dtdgen("diagram", ROOT / source, "-o", "-").raw == image.read_bytes(), (
        f"run: dtdgen diagram {source} -o docs/images/{image.name}")
