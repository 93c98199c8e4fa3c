"""Real EDIDs against edid-decode. All of them make the round trip in tests/unit/formats/import_test.cpp."""
from edid_decode import decoded_timings, edid_decode, written_timing
from helpers import data, dtdgen


def corpus():
    rows = [line.split("\t") for line in data("edid.tsv").read_text().splitlines()[1:]]
    return [(kind, bytes.fromhex(digits)) for kind, _, _, digits in rows]


def test_edid_decodes_output_imports_as_the_timing_that_it_shows():
    for edid in [edid for kind, edid in corpus() if kind in ("landscape", "portrait")][::50]:
        text = edid_decode(stdin=edid)
        first = decoded_timings(text[text.index("DTD 1:"):].split("DTD 2:")[0])
        khz, h, v = written_timing(dtdgen("import", "-", stdin=text.encode()).out)
        # edid-decode shows no polarities for composite sync.
        assert first == [(khz, h, v)] or edid[71] & 0x18 != 0x18


def test_displayid_timings_are_those_that_edid_decode_shows():
    compared = 0
    for edid in [edid for _, edid in corpus() if edid[126:127] == b"\1" and edid[128:129] == b"\x70"][:25]:
        base, extension = edid_decode(stdin=edid).split("DisplayID Extension Block", 1)
        for slot, expected in enumerate(decoded_timings(extension), start=base.count("  DTD ")):
            assert written_timing(dtdgen("import", "-", "--slot", slot, stdin=edid).out) == expected
            compared += 1
    assert compared > 0


def test_the_input_byte_comes_back_or_its_loss_is_named():
    kinds = {edid[20]: edid for kind, edid in corpus() if kind == "landscape" and edid[19] == 4 and edid[20] & 0x80}
    for byte, edid in kinds.items():
        result = dtdgen("import", "-", stdin=edid)
        again = dtdgen("export", "-", "--to", "edid", stdin=result.raw).raw[20]
        assert again & 0x70 == byte & 0x70 or "bits a colour" in result.err
        assert again & 0x0f == byte & 0x0f or " input" in result.err
    assert 0xa5 in kinds and 0x95 in kinds
