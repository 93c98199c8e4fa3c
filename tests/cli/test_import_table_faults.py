"""Tables as PDFs and converters leave them: slipped cells, rows apart from their names, and the rest of the datasheet.

The values are made up. Most tables here describe VESA's 1024x768 at 60 Hz.
"""
import pytest
import yaml
from helpers import computed
from test_import import run_import
from test_import_table import native

XGA = (65000, (1024, 24, 136, 160), (768, 3, 6, 29))
PROSE = "Keep the module dry, and hold it by its edges.\n" * 20
HEADER = "Item                        Symbol   Min.     Typ.     Max.     Unit\n"
CLOCK = "Clock frequency             fclk     60       65       70       MHz\n"
COUNTS = """Horizontal active           thd      -        1024     -        clocks
Horizontal period           th       1300     1344     1400     clocks
Vertical active             tvd      -        768      -        lines
Vertical period             tv       780      806      850      lines
"""
TOTAL = {"min": 780, "typ": 806, "max": 850}


def sheet(text):
    return yaml.safe_load(run_import(text).out)


def refusal(text):
    result = run_import(text, status=1)
    assert result.out == ""
    return result.err


def markdown(row):
    return f"""| Signal | Item | Symbol | Min. | Typ. | Max. | Unit | Note |
|---|---|---|---|---|---|---|---|
| Clock | Frequency | fclk | 60 | 65 | 70 | MHz | |
| Horizontal | Active | thd | | 1024 | | DCLK | |
| | Front porch | thfp | | 24 | | DCLK | |
| | Pulse width | thpw | | 136 | | DCLK | |
{row}
| Vertical | Active | tvd | | 768 | | Line | |
| | Period | tv | | 806 | | Line | |
"""


@pytest.mark.parametrize("row, back_porch", [
    ("| | Back porch | thbp | 90 | 160 | 170 | DCLK | 1 |", {"min": 90, "typ": 160, "max": 170}),
    ("| Back porch | thbp | 90 | 160 | 170 | DCLK | | |", {"min": 90, "typ": 160, "max": 170}),
    ("| Back porch | thbp | 90 | 160 | 170 | | | |", {"min": 90, "typ": 160, "max": 170}),
    ("| Back porch | thbp | - | 160 | 170 | DCLK | | |", {"typ": 160, "max": 170}),
    ("| Back porch | thbp | | 160 | 170 | DCLK | | |", {"typ": 160, "max": 170}),
    ("| Back porch | thbp | | 160 | 170 | DCLK | |", {"typ": 160, "max": 170}),
    ("| Back porch | thbp | 90 | 160 | - | | | |", {"min": 90, "typ": 160}),
    ("| Back porch | thbp | 90 | 160 | | DCLK | | |", {"min": 90, "typ": 160}),
    ("| Back porch | thbp | 160 | DCLK | | | | |", 160),
    ("| | Back porch | thbp | 160 | DCLK | | | |", 160),
    ("| DE | H | Back porch | thbp | 90 | 160 | 170 | DCLK |", {"min": 90, "typ": 160, "max": 170}),
    ("| DE | H | Back porch | thbp | 90 | 160 | | DCLK |", {"min": 90, "typ": 160}),
    ("| | Back<br>porch | t<sub>HBP</sub> | `90` | **160** | 170 | DCLK | |", {"min": 90, "typ": 160, "max": 170}),
])
@pytest.mark.parametrize("delimiter", "|\t")
def test_slipped_cells_are_placed_by_the_unit(row, back_porch, delimiter):
    assert sheet(markdown(row).replace("|", delimiter))["horizontal"]["back_porch"] == back_porch


@pytest.mark.parametrize("row", ["| Back porch | thbp | 160 | 170 | DCLK | | | |", "| Back porch | thbp | 90 | 160 | | | | |",
                                 "| Back porch | thbp | | 160 | 170 |"])
def test_slipped_cells_that_nothing_places_are_refused(row):
    assert "'Back porch thbp' has 2 numbers, and does not show which" in refusal(markdown(row))


def test_one_slipped_row_puts_the_cells_of_the_others_in_doubt():
    text = markdown("| Back porch | thbp | 90 | 160 | 170 | | | |")
    sync = "| | Pulse width | thpw | | 136 | | DCLK | |"
    assert native(text.replace(sync, "| Pulse width | thpw | | 136 | | | | |"))[1] == XGA[1]
    assert "has 2 numbers" in refusal(text.replace(sync, "| Pulse width | thpw | | 136 | 140 | | | |"))


def test_numbers_that_went_to_another_row():
    cells = "Clock\n65\nMHz\nHorizontal display area\nthd\nHS period\nth\n1344\nTc\nH blanking\n320\nTc\ntvd\n768\nTh\ntv\n806\nTh\n"
    assert "has the symbols of two rows" in refusal("Min.\nTyp.\nMax.\n" + cells.replace("\nTc", "\n-\n-\nTc"))


def test_a_size_with_a_range_is_a_doubt():
    assert "has a range" in sheet(HEADER + CLOCK + COUNTS.replace("-        1024     -", "1000     1024     1100"))["doubt"]


def test_a_damaged_edid_does_not_stop_the_table():
    result = run_import(HEADER + CLOCK + COUNTS + PROSE + "00 ff ff ff ff ff ff 00 06 af 3d 21 00 00 00 00\n" * 2)
    assert "edid-truncated" in result.codes and "typ: 65 MHz" in result.out


LINES = "                                     780      806      850      lines\n"
MILLISECONDS = "                                     -        16.7     -        ms\n"
NO_TOTAL = HEADER + CLOCK + COUNTS[:COUNTS.index("Vertical period")]
SPLIT_ROWS = {
    "above its name": LINES + "Frame period                Tv       50       60       65       Hz\n",
    "below its name": "Frame period                Tv       50       60       65       Hz\n" + LINES,
    "first of three": LINES + "Frame period                Tv       50       60       65       Hz\n" + MILLISECONDS,
    "last of three": "Frame period                Tv       50       60       65       Hz\n" + MILLISECONDS + LINES,
    "beside a label": "             Cycle          tv       60 Hz\n(One frame)" + LINES[11:],
    "the name alone below": LINES + "Frame period                Tv\n" + MILLISECONDS,
    "the name alone above": "Frame period                Tv\n" + LINES + "Vertical active time        tvd      -  15.9  -  ms\n",
}


@pytest.mark.parametrize("case", SPLIT_ROWS)
@pytest.mark.parametrize("is_laid_out", [True, False])
def test_numbers_apart_from_their_name(case, is_laid_out):
    text = NO_TOTAL + SPLIT_ROWS[case]
    if not is_laid_out:
        text = "".join(" ".join(line.split()) + "\n" for line in text.splitlines())
    assert sheet(text)["vertical"]["total"] == TOTAL


def test_a_name_broken_around_its_numbers():
    text = NO_TOTAL + "VS width + back porch\n                                     12       38       82       lines\n+ front porch\n"
    assert sheet(text)["vertical"]["blanking"] == {"min": 12, "typ": 38, "max": 82}


def test_min_typ_and_max_one_under_the_other():
    text = HEADER + CLOCK + COUNTS + """                Min.                  2
HSYNC pulse
                Typ.        thpw      136
width                                                           DCLK
                Max.                  140
HSYNC front porch           thfp     -        24       -        clocks
"""
    assert sheet(text)["horizontal"]["sync"] == {"min": 2, "typ": 136, "max": 140}


@pytest.mark.parametrize("row", [LINES, "Lignes par trame            Nl       780      806      850      lines\n",
                                 "Vertical total   806±20\n"], ids=["no name", "unknown name", "no number"])
def test_a_total_is_not_made_up_beside_a_row_that_may_give_it(row):
    error = refusal(NO_TOTAL + row + "Note\nRefresh rate  60 Hz\n")
    assert ":6:" in error and "not understood, and no other gives the vertical total" in error


def test_each_unused_row_with_numbers_is_listed():
    strays = "\n\n\n\n   1   2   3\nSetup time  tds  5 - - ns\n" + "Remark\n" * 4 + "Hold time  tdh  7 - - ns\n" + "Remark\n" * 4
    report = run_import(HEADER + CLOCK + strays + COUNTS).err
    assert all(words in report for words in ("line 7, without a name  1 / 2 / 3", "'Setup time tds'", "'Hold time tdh'"))


@pytest.mark.parametrize("rows, clock", [
    ("Clock Period Tclk 14.3 15.4 16.7 ns\nFrequency Freq. 60 65 70 MHz", {"min": "60 MHz", "typ": "65 MHz", "max": "70 MHz"}),
    ("Frequency 1/T - 65 - MHz\nClock Period Tclk - 15.4 - ns", "65 MHz"),
    ("Pixel clock tclk 15.4 ns (65 MHz)", "65 MHz"),
    ("Clock Period Tclk - 16 20 ns\nClock frequency - - 70 MHz", {"min": "50 MHz", "typ": "62.5 MHz", "max": "70 MHz"}),
    ("Clock Period Tclk - 15.3 - ns\nClock frequency - - 65 MHz", {"typ": "65 MHz", "max": "65 MHz"}),
], ids=["period first", "frequency first", "one row", "only the period has a typ", "rounded past the max"])
def test_a_frequency_comes_before_a_rounded_period(rows, clock):
    assert sheet(HEADER + rows + "\n" + COUNTS)["pixel_clock"] == clock


@pytest.mark.parametrize("row", ["Pixel clock 60 MHz 65 MHz 70 MHz", "Pixel clock 60MHz 65MHz 70MHz"])
def test_a_unit_after_each_number(row):
    assert sheet(f"{HEADER}{row}\n{COUNTS}")["pixel_clock"] == {"min": "60 MHz", "typ": "65 MHz", "max": "70 MHz"}


def test_a_range_from_high_to_low():
    text = markdown("| | Back porch | thbp | 170 | 160 | 90 | DCLK | |")
    assert sheet(text)["horizontal"]["back_porch"] == {"min": 90, "typ": 160, "max": 170}
    assert "min and max were swapped" in sheet(text)["notes"]
    assert "min-above-max" in refusal(text.replace("| 160 |", "| 180 |"))


@pytest.mark.parametrize("name", ["Horizontal start of data (HS+HBP)", "HSYNC + back porch", "thpw + thbp", "HS-DEN time THS"])
def test_a_sync_that_is_given_only_with_the_back_porch(name):
    text = f"{name} 296 clocks\nH active 1024\nH front porch 24\nV active 768\nV total 806\nClock 65 MHz\n"
    _, (active, front_porch, sync, back_porch), _ = native(text)
    assert (active, front_porch, sync + back_porch) == (1024, 24, 296) and min(sync, back_porch) > 0
    assert "only together, as 296" in sheet(text)["notes"]


def test_a_sum_beside_its_parts():
    text = HEADER + CLOCK + COUNTS + "HS width 136\nHS back porch 160\nHS width + back porch {}\nVS width 6\nVS back porch 29\n"
    assert native(text.format(296)) == XGA
    assert "gives the horizontal back porch, and so does" in refusal(text.format(290))


def test_a_formula_in_a_remark_does_not_make_the_row_a_sum():
    text = "Clock 65 MHz\nthd 1024\nthfp 24\nthpw 136\nthbp 160 DCLK thbp + thpw = 296 is fixed\ntvd 768\ntvfp 3\ntvpw 6\ntvbp 29\n"
    assert native(text) == XGA


SECTIONS = {
    "a touch controller's clock": HEADER + "Clock frequency             fscl     -        400      -        kHz\n",
    "a DSI link's clock": HEADER + "Clock frequency             fhs      -        195      -        MHz\n",
    "a condition": "Skew margin at fCLK = 85 MHz\nfCLK = 85 MHz\n",
    "a list of pins": "Hsync    27 TxCLKOUT+     18     RxCLKIN+\nVsync    28\n",
    "a list of pins without a fault": "Hsync    27\nVsync    28\n",
    "a diagram": "thbp 12\nthfp 14\n",
    "the EDID's size": "21 15 Active area horizontal 1A 00011010\n22 16 Active area vertical 0E 00001110\n23 17 Display gamma 78 01111000\n",
    "the EDID": "56 38 Horizontal active (lower 8 bits) 00 00000000\n57 39 Horizontal blanking 40 01000000\n"
                "3B Ver Active = 768 lines 00\n3C Ver Blanking = 38 lines 26\n",
}


@pytest.mark.parametrize("section", SECTIONS)
def test_the_rest_of_a_datasheet_gives_the_clock_and_nothing_else(section):
    other = SECTIONS[section] + PROSE
    whole, alone = sheet(other + HEADER + CLOCK + PROSE + HEADER + COUNTS + PROSE + other), sheet(HEADER + CLOCK + COUNTS)
    assert all(whole[key] == alone[key] for key in ("pixel_clock", "horizontal", "vertical"))
    assert "in another section was taken" in whole["notes"]


def test_a_distant_clock_comes_before_a_range_of_the_refresh():
    assert native(HEADER + CLOCK + PROSE + HEADER + COUNTS + "Frame rate  fv  50  -  75  Hz\n")[0] == 65000


def test_two_distant_clocks_are_refused():
    error = refusal(CLOCK + PROSE + CLOCK.replace("65", "68") + PROSE + HEADER + COUNTS)
    assert "gives the pixel clock, and so does 'Clock frequency fclk' on line 1" in error


@pytest.mark.parametrize("after", ["DATA   Valid display data ( 1024 clocks)\n", "Vertical period 806 lines\n",
                                   "Note: It is necessary to keep Tv = 800 in sync mode.\n"])
def test_what_follows_a_table_does_not_contradict_it(after):
    assert sheet(HEADER + CLOCK + COUNTS + after)["vertical"]["total"] == TOTAL


@pytest.mark.parametrize("refresh", [48, 75])
def test_a_chosen_value_stays_within_its_range(refresh):
    text = f"Clock 50 - 80 MHz\nthd 1024\nth 1300 - 1400\ntvd 768\ntv 780 - 850\nFrame rate {refresh} Hz\n"
    run_import(text, "-o", "panel.yaml")
    timing = computed("panel.yaml")["native"]
    assert 50000 <= timing["pixel_clock_khz"] <= 80000
    assert 1300 <= timing["horizontal"]["total"] <= 1400 and 780 <= timing["vertical"]["total"] <= 850


def test_a_pdf_and_a_table_that_is_a_picture():
    assert "pdftotext -layout" in refusal(b"%PDF-1.4\n\xe2\xe3\xcf\xd3\n")
    assert "as a picture" in refusal(HEADER + "Supply voltage  VDD  3.0  3.3  3.6  V\n")


def laid_out(*rows):
    return "".join("{:<28}{:<9}{:<9}{:<9}{:<9}{}\n".format(*row.split("|")) for row in rows)


def without(text, symbol):
    return "".join(line for line in text.splitlines(True) if f" {symbol} " not in line)


NO_LINE_TOTAL = HEADER + CLOCK + without(COUNTS, "th")


@pytest.mark.parametrize("row", [
    "Horizontal period|th (1)||1344|1400|clocks",
    "Horizontal period|th 1)||1344|1400|clocks",
    "Horizontal period|th *1||1344|1400|clocks",
    "Horizontal period|th|-|1344 *1|1400|clocks",
    "Horizontal period|th||1344|1400|(1)",
])
def test_the_mark_of_a_note_is_no_value(row):
    assert sheet(NO_LINE_TOTAL + laid_out(row))["horizontal"]["total"] == {"typ": 1344, "max": 1400}


def test_a_bracketed_digit_in_a_column_is_a_value():
    rows = laid_out("Vertical front porch|tvf|(1)|3|(9)|lines", "Vertical pulse width|tvw||( 6)||lines")
    vertical = sheet(HEADER + CLOCK + COUNTS + rows)["vertical"]
    assert (vertical["front_porch"], vertical["sync"]) == ({"min": 1, "typ": 3, "max": 9}, 6)


def test_a_bracketed_digit_that_nothing_places_is_refused():
    text = NO_LINE_TOTAL + "Horizontal period th (1) 1300 1344 clocks\n"
    assert "has '(1)', which may be a value or the number of a note" in refusal(text)


@pytest.mark.parametrize("name", ["H non-display period|", "H inactive period|", "Horizontal porch width|tHB"])
def test_other_names_of_the_blanking(name):
    horizontal = sheet(NO_LINE_TOTAL + laid_out(f"{name}|-|320|-|clocks"))["horizontal"]
    assert (horizontal["active"], horizontal["blanking"]) == (1024, 320)


def test_a_non_display_period_is_not_the_active_size():
    text = HEADER + CLOCK + without(COUNTS, "thd") + laid_out("H non-display period||-|320|-|clocks")
    assert "no row of the table was recognised as the active width" in refusal(text)


@pytest.mark.parametrize("name", ["H invalid period", "H retrace period", "H porch period"])
def test_a_vague_stretch_is_not_the_total(name):
    assert "this row was not understood" in refusal(NO_LINE_TOTAL + laid_out(f"{name}||-|320|-|clocks"))


@pytest.mark.parametrize("name", ["DE pulse width|tep", "LD pulse width|twld"])
def test_the_pulse_of_another_signal_is_not_the_sync(name):
    porches = laid_out("H front porch|thf|-|24|-|clocks", "H back porch|thbp|-|160|-|clocks", f"{name}|-|10|-|clocks")
    assert "this row was not understood" in refusal(NO_LINE_TOTAL + porches)
    assert "sync" not in sheet(HEADER + CLOCK + COUNTS + porches)["horizontal"]


def test_the_symbol_and_the_unit_outvote_a_miscopied_name():
    rows = laid_out("VS pulse width|tvpw|-|6|-|TH", "VS back porch|tvbp|-|35|-|TH", "HS front porch|tvfp|1|3|9|TH")
    vertical = sheet(HEADER + CLOCK + COUNTS + rows)["vertical"]
    assert vertical["front_porch"] == {"min": 1, "typ": 3, "max": 9}
    assert vertical["back_porch_includes_sync"]


def test_three_modes_are_no_range():
    assert "several modes" in refusal(laid_out("Item|Symbol|Mode A|Mode B|Mode C|Unit") + CLOCK + COUNTS)


@pytest.mark.parametrize("row", ["LVDS bit clock frequency|fb|-|455|-|MHz", "Touch clock frequency|ft|-|12|-|MHz"])
def test_another_clock_is_not_the_pixel_clock(row):
    assert sheet(HEADER + CLOCK + COUNTS + laid_out(row))["pixel_clock"]["typ"] == "65 MHz"


def test_a_pdf_with_garbled_letters_is_told_so():
    assert "this text is garbled" in refusal("\x01\x02\x03 \x04\x05\x02\n" * 9 + "\f")
