"""Panel files as people write them."""
import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from helpers import ROOT, computed, dtdgen

CLEAN = """name: Größe 7
pixel_clock: 23.76 MHz
horizontal:
  active: 480
  front_porch: 101
  sync: 8
  back_porch: 10
  polarity: negative
vertical:
  active: 640
  front_porch: 18
  sync: 2
  back_porch: 10
  polarity: positive
centre_pan:
  mode: 257
"""


def result_of(content):
    Path("panel.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    result = computed("panel.yaml")
    return result["panel"], result["native"], result["centre_pan"]


def refusal(content):
    Path("panel.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return dtdgen("compute", "panel.yaml", status=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    assert result_of(CLEAN.replace("\n", line_end).encode(encoding)) == result_of(CLEAN)


@pytest.mark.parametrize("old, new", [
    ("23.76 MHz", "23.76MHz"), ("23.76 MHz", "23,76 MHz"), ("23.76 MHz", "{min: 20, typ: 23.76, max: 30, unit: MHz}"),
    ("23.76 MHz", "[30 ns, 42.0875 ns, 50 ns]"), ("pixel_clock", "Pixel-Clock"), ("front_porch", "frontPorch"),
    ("horizontal", "HORIZONTAL"), ("480", '"480"'), ("back_porch: 10", "back_porch: 010"), ("front_porch: 101", "hfp: 101"),
    ("sync: 2", "VSW: 2"), ("101", "[-, 101, -]"), ("101", "[ - , 101, - ]"), ("101", "{min: -, typ: 101, max: - }"),
    ("101", "\n    min: -\n    typ: 101\n    max: - # none"), ("101", "\n    - -\n    - 101\n    - 200"), ("101", "[~, 101, '']"),
    ("negative", "-"), ("negative", "low"), ("positive", "+"), ("positive", "Active High"), ("centre_pan", "center_pan"),
    ("257", "640x480"), ("257", "0x101"), ("\n  mode: 257", " auto"), ("name:", "---\nschema: 1\nname:"), ("257\n", "257\n---\n"),
    ("  sync: 8", "\u00a0\u00a0sync:\u00a08"), ("sync: 8", "sync:\t8"), ("name:", "notes: |\n  a: -\n  \tcolumn\nname:")])
def test_other_spellings(old, new):
    assert result_of(CLEAN.replace(old, new)) == result_of(CLEAN)


@pytest.mark.parametrize("name, severity", [("Größe".encode("cp1252"), "note"), ("Панель".encode("cp1251"), "warning"), ("ö".encode() + b" \xe9", "warning")])
def test_a_guessed_code_page_is_reported(name, severity):
    assert f"{severity}: the file is not UTF-8" in dtdgen("compute", "-", stdin=CLEAN.encode().replace("Größe".encode(), name)).err


@pytest.mark.parametrize("encoding, name", [
    ("cp1252", bytes(range(0x80, 0x100)).decode("cp1252", "ignore")), ("utf-16-be", "a\u07ff\u0800\uffee😀\U0010fffd"), ("utf-32-le", "é€😀")])
def test_every_character_is_decoded_as_python_does(encoding, name):
    assert result_of(CLEAN.replace("Größe 7", name).encode(encoding))[0] == name


def test_anchors_and_merge_keys():
    assert result_of("""name: Größe 7
x-first: &first {back_porch: &ten 10, sync: 8}
pixel_clock: 23.76 MHz
horizontal: &h {<<: [*first, {sync: 99}], active: 480, front_porch: 101}
vertical: {<<: *h, Active: 640, vfp: 18, sync: 2, back_porch: *ten, polarity: +}
""") == result_of(CLEAN)


@pytest.mark.parametrize("old, new, message", [
    ("23.76 MHz", "23,760 kHz", "2:14: error: pixel_clock '23,760 kHz' has a comma that may be a decimal comma or may mark thousands"),
    ("23.76 MHz", "23.76", "2:14: error: pixel_clock '23.76' has no unit"),
    ("23.76 MHz", "{typ: 23,76 MHz}", "inside { } a comma ends the value"),
    ("23.76 MHz", "[20 MHz, 23.76 MHz, 30 ns]", "one bound as a period and one as a frequency"),
    ("  sync: 8", "\tsync: 8", "6:1: error: this line is indented with a tab"),
    ("centre_pan", "---\ncentre_pan", "15:1: error: a second YAML document starts here"),
    ("sync: 8", "sync: 8\n  HSW: 9", "7:3: error: duplicate key 'HSW' in horizontal: line 6 already gives 'sync'"),
    ("front_porch: 18", "hfp: 18", "unknown key 'hfp' in vertical"),
    ("480", "[400, 480, 500]", "horizontal active cannot be a range"),
    ("101", "[2, 101]", "a list of 2 values; a range has three"),
    ("101", "", "horizontal front porch has no value"),
    ("257", "101", "'101' is not a VESA mode"),
    ("name:", "schema: 2\nnew_key: 1\nname:", "this dtdgen reads schema 1"),
    ("name:", "```yaml\nname:", "Markdown fence"),
    ("name: Größe 7", "name: [", "not valid YAML"),
    ("name: Größe 7", "", "the panel has no name")])
def test_what_is_refused_says_where_and_why(old, new, message):
    assert message in refusal(CLEAN.replace(old, new)).err


def test_columns_count_characters():
    assert "1:15: error: unknown key 'x'" in refusal("{name: Größe, x: 1}").err


def test_all_faults_are_reported_in_one_run_and_none_twice():
    content = CLEAN.replace("front_porch: 101", "front_proch: 101").replace("23.76 MHz", "23.76") + "interface: scart\n"
    lines = [line for line in refusal(content.replace("sync: 2", "sync: 2\n  total: 600")).err.splitlines() if "error" in line]
    assert [line.split(": ")[0] for line in lines] == ["panel.yaml:2:14", "panel.yaml:5:3", "panel.yaml:13:10", "panel.yaml:18:12"]
    assert "unknown key 'front_proch' in horizontal; did you mean 'front_porch'?" in lines[1]


BOMB = "x-0: &a0 [x, x]\n" + "".join(f"x-{i}: &a{i} [*a{i - 1}, *a{i - 1}, *a{i - 1}]\n" for i in range(1, 30))


@pytest.mark.parametrize("content, code", [
    (b"", "empty-file"), (b"# nothing\n", "empty-file"), (b"- 1\n- 2\n", "not-a-panel"), (b",", "yaml-syntax"),
    (b"a: &a [*a]", "yaml-syntax"), (b"\x55\xaa\x80\x00\x01", "not-text"), (b"\xff\xfe\x00\xd8", "not-text"),
    (b"\xff\xfea", "not-text"), (b"a\0\0\0\0\0\0\x01", "not-text"),
    (BOMB.encode(), "yaml-limit"), (b"a: " + b"[" * 50000, "yaml-limit"), (b"#" * (2**20 + 1), "file-too-large")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_files_that_are_no_panel_or_past_a_limit(content, code):
    assert refusal(content).codes == [code]


def test_the_limits_themselves_are_allowed():
    clean = result_of(CLEAN)
    assert result_of(CLEAN.encode().ljust(2**20, b"#")) == clean
    assert result_of(CLEAN + "x-deep: " + "[" * 31 + "]" * 31) == clean
    assert refusal(CLEAN + "x-deep: " + "[" * 32 + "]" * 32).codes == ["yaml-limit"]


def schema():
    return jsonschema.Draft7Validator(json.loads((ROOT / "schema/panel.schema.json").read_text()))


def test_the_schema_takes_the_catalogue():
    jsonschema.Draft7Validator.check_schema(schema().schema)
    for path in ROOT.glob("panels/*.yaml"):
        schema().validate(yaml.safe_load(path.read_text()))


@pytest.mark.parametrize("old, new", [("front_porch", "front_proch"), ("23.76 MHz", "23.76"), ("negative", "sideways"), ("480", "-1")])
def test_the_schema_rejects_what_dtdgen_rejects(old, new):
    assert schema().is_valid(yaml.safe_load(CLEAN)) and not schema().is_valid(yaml.safe_load(CLEAN.replace(old, new)))


def test_the_schema_knows_the_keys_and_words_that_dtdgen_lists():
    def listed(old, new, lead):
        return refusal(CLEAN.replace(old, new)).err.split(lead)[1].split("\n")[0].split(" [")[0].split(", ")

    top = schema().schema["properties"]
    assert set(listed("name:", "qqq: 1\nname:", "the keys here are ")) == set(top) - {"center_pan", "color_depth"}
    assert listed("sync: 8", "sync: 8\n  qqq: 1", "the keys here are ") == list(schema().schema["definitions"]["axis"]["properties"])
    for key in ("platform", "interface"):
        assert listed("name:", f"{key}: qqq\nname:", "one of ") == top[key]["enum"]
