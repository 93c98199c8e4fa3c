"""A datasheet's timing table. The values are made up, and the layouts and row names are those of real makers."""
import csv
import io
import re

import pytest
from helpers import computed
from test_import import run_import

HEADER = ("Item", "Symbol", "Min.", "Typ.", "Max.", "Unit")
ROWS = [("DCLK Frequency", "fclk", "26.4", "33.3", "46.8", "MHz"),
        ("Horizontal Display Area", "thd", "", "800", "", "DCLK"),
        ("One Horizontal Line", "th", "862", "1056", "1200", "DCLK"),
        ("HS pulse width", "thpw", "1", "", "40", "DCLK"),
        ("HS Blanking", "thb", "46", "46", "46", "DCLK"),
        ("HS Front Porch", "thfp", "16", "210", "354", "DCLK"),
        ("Vertical Display Area", "tvd", "", "480", "", "TH"),
        ("VS period time", "tv", "510", "525", "650", "TH"),
        ("VS pulse width", "tvpw", "", "3", "20", "TH"),
        ("VS Blanking", "tvb", "23", "23", "23", "TH"),
        ("VS Front Porch", "tvfp", "7", "22", "", "TH"),
        ("HS setup time", "thst", "8", "", "", "ns")]
FIGURES = """pixel_clock: {min: 26.4 MHz, typ: 33.3 MHz, max: 46.8 MHz}
horizontal:
  active: 800
  front_porch: {min: 16, typ: 210, max: 354}
  sync: {min: 1, max: 40}
  back_porch: 46
  total: {min: 862, typ: 1056, max: 1200}
  back_porch_includes_sync: true
  polarity: negative
vertical:
  active: 480
  front_porch: {min: 7, typ: 22}
  sync: {typ: 3, max: 20}
  back_porch: 23
  total: {min: 510, typ: 525, max: 650}
  back_porch_includes_sync: true
  polarity: negative
"""


def laid_out(pattern, empty="", rows=ROWS):
    return "".join(pattern.format(*(cell or empty for cell in row)) + "\n" for row in [HEADER, *rows])


def spreadsheet(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([("7.2 Timing, typical",), (), HEADER, *rows])
    return text.getvalue()


PASTED = laid_out("{} {} {} {} {} {}", "-")
COMMAS = [[cell.replace(".", ",") for cell in row] for row in ROWS]
LAYOUTS = {
    "pasted": PASTED,
    "pasted with long dashes": laid_out("{}\u00a0{} {} {} {} {}", "—"),
    "without a header": PASTED.split("\n", 1)[1],
    "a header for each axis": PASTED.replace("Vertical Display", "\nValues\nItem Symbol Unit\nMin. Typ. Max.\nVertical Display"),
    "columns": laid_out("{:28}{:8}{:^8}{:^8}{:^8}{}"),
    "typ first, unit before": laid_out("{0} {1} {5} {3} {2} {4}", "-"),
    "symbols alone": laid_out("{1} {2} {3} {4} {5}", "--"),
    "provisional values": re.sub(r" (33.3|1056|525) ", r" (\1) ", PASTED),
    "a note in a name": PASTED.replace("Frequency", "Frequency (Note 1, 2)").replace("Area", "Area (note3)"),
    "a condition in a name": PASTED.replace("Frequency", "frequency @Frame rate=60hz"),
    "a condition in brackets": PASTED.replace("Frequency", "frequency (Frame rate = 60 Hz)"),
    "a caption with sizes": "Timing parameters for 800x480 (800x3x480 dots)\n" + PASTED,
    "prose after a row": PASTED.replace("7 22 - TH\n", "7 22 - TH\n2 lines are needed before the first\n"),
    "a cell to a line": laid_out("{}\n{}\n{}\n{}\n{}\n{}", "-"),
    "csv": spreadsheet(),
    "csv with quoted commas": spreadsheet(COMMAS).replace("1056", '"1,056"'),
    "csv in another order": laid_out("{4},{5},{0},{2},{1},{3}").replace("33.3", "3.33E+01"),
    "full-width digits": PASTED.replace("33.3", "３３．３"),
    "semicolons": spreadsheet(COMMAS, delimiter=";"),
    "tsv": spreadsheet(delimiter="\t").encode("utf-16"),
    "markdown": laid_out("| {} | {} | {} | {} | {} | {} |").replace("\n", "\n|---|---|---|---|---|---|\n", 1),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    assert run_import(LAYOUTS[layout]).out.endswith(FIGURES)


def test_the_report_names_each_row():
    report = run_import(PASTED).err
    assert re.search(r"horizontal back porch +line 6, 'HS Blanking thb'  46 / 46 / 46 DCLK", report)
    assert "the vertical total shows that the back porch includes the sync" in report
    assert "these rows were not used [table-rows-unused]\n  help: line 13, 'HS setup time thst'  8 / - / - ns\n" in report


def native(text):
    run_import(text, "-o", "panel.yaml")
    timing = computed("panel.yaml")["native"]
    return timing["pixel_clock_khz"], *(tuple(timing[axis][key] for key in ("active", "front_porch", "sync", "back_porch"))
                                        for axis in ("horizontal", "vertical"))


@pytest.mark.parametrize("text", [
    # A signal's name centred beside its rows, and units that span several.
    """ITEM                     Symbol   Min    Typ    Max   Unit
       DCLK    Frequency         fCLK     -     65.0    -    MHz
               Period            tHP    1206   1344   1364
       Hsync   Width             tWH      8     136     -    tCLK
               Width-Active      tWHA   1024   1024   1024
               Period            tVP     780    806    830
       Vsync   Width             tWV      1      6      -    tHP
               Width-Active      tWVA    768    768    768
               Horizontal back porch    tHBP   16   160   -  tCLK
       Data    Horizontal front porch   tHFP   16    24   -
       Enable  Vertical back porch      tVBP    7    29   -  tHP
               Vertical front porch     tVFP    1     3   -""",
    # "Width-Active" as the sync, beside an "Active".
    "Clock 65 MHz\nHsync\nActive 1024\nPeriod 1344\nWidth-Active 136\nFront porch 24\nVsync\nActive 768\nPeriod 806\nWidth-Active 6\nBack porch 29",
    # Merged cells of a spreadsheet, and the unit in the name.
    "Pixel clock (kHz),65000\nHorizontal,Active,1024\n,Blanking,320\n,Sync offset,24\n,Sync width,136\n"
    "Vertical,Active,768\n,Blanking,38\n,Sync offset,3\n,Sync width,6\n",
    "Clock period tclk 15.3846 ns\nHACTIVE = 1024\nHFP = 24\nHSW = 136\nHBP = 296\nHTOTAL = 1344\n"
    "VACTIVE = 768\nVFP = 3\nVSW = 6\nVS width + back porch 35\n",
    "Clock Frequency [typ.] 65 MHz\nHSync Period [typ.] 1344 Clocks\nHSync Display Period 1024 Clocks\n"
    "HSync low pulse width 136 Clocks\nHSync Front Porch 24 Clocks\nVSync Display Period 768 Lines\n"
    "VSync Pulse Width (typ.) 6 Lines\nVSync Front Porch [typ.] 3 Lines\nVSync Back Porch 29 Lines\n",
    # One figure in several units.
    "Parameter Symbol min. typ. max. Unit\nCLK Frequency 1/tc - 65.0 - MHz\nHorizontal\nCycle th - 20.676 - us\n- 1,344 - CLK\n"
    "Display period thd 1,024 CLK\nFront porch 24 CLK\nSynchronization Hsync 136 CLK\n"
    "Frame Period Tv\n- 806 - lines\n- 60 - Hz\nVer Active 768\nVer Sync Offset 3\nVer Sync Width 6\n",
    "Item Symbol Min. Typ. Max. Unit\nClock 1/Tc - 65 - MHz\nHorizontal period (High) THd 1024 1024 1024 clock\n"
    "Horizontal Blanking THB 50 320 B TClock\nth 1344\ntv 806\nthfp 24\nthpw 136\nVertical period (High) TVd 768 768 768 line\n"
    "Vertical Blanking TVB 20 38 A TLine\ntvfp 3\ntvpw 6\n",
], ids=["centred", "headings", "merged", "symbols", "typ in the name", "several units", "letters"])
def test_makers_names(text):
    assert native(text) == (65000, (1024, 24, 136, 160), (768, 3, 6, 29))


def test_a_de_only_table_keeps_its_totals():
    result = run_import("""Signal Item Symbol Min. Typ. Max. Unit Note
        DCLK Frequency 1/Tc 70 75.4 80 MHz -
        Vertical Total Time TV 780 806 900 TH -
        Vertical Active Display Period TVD 768 768 768 TH -
        Vertical Active Blanking Period TVB TV-TVD 38 TV-TVD TH (1)
        DE Horizontal Total Time TH 1500 1560 1366+A Tc -
        Horizontal Active Display Period THD 1366 1366 1366 Tc -
        Frame rate @25C - - 60 - Hz
        HSYNC polarity: positive""")
    assert "refresh: 60 Hz\nhorizontal:\n  active: 1366\n  total: {min: 1500, typ: 1560}\n  polarity: positive\n" in result.out
    assert "vertical:\n  active: 768\n  blanking: 38\n  total: {min: 780, typ: 806, max: 900}\n" in result.out


def test_two_tables_need_a_slot():
    text = PASTED + "\n" + PASTED.replace("33.3", "30")
    assert run_import(text, status=1).codes[-1] == "several-timings"
    assert "typ: 30 MHz" in run_import(text, "--slot", 1).out


@pytest.mark.parametrize("old, new, code, words", [
    ("1 - 40", "1 40", "ambiguous-value", ":5:1: error: the row 'HS pulse width thpw' has 2 numbers"),
    ("1 - 40", "1 ~ 40", "ambiguous-value", "has '~' where a number should be"),
    ("1 - 40", "1~40", "ambiguous-value", "has '1~40' where a number should be"),
    ("16 210 354", "16 2l0 354", "ambiguous-value", "has '2l0' where a number should be"),
    ("One Horizontal Line th 862 1056 1200 DCLK", "", "ambiguous-value", "may be the whole horizontal blanking"),
    ("HS Blanking thb 46 46 46", "HS back porch thb 40 300 400", "total-mismatch", "horizontal total is 1056"),
    ("HS setup time thst 8 - - ns", "HFP - 40 -", "ambiguous-value", "and so does 'HS Front Porch thfp' on line 7"),
    ("26.4 33.3 46.8 MHz", "- 33,300 - kHz", "ambiguous-value", "may separate thousands"),
    ("46.8 MHz", "46.8", "missing-figure", "the clock or the refresh, with its unit"),
    ("- 800 - DCLK", "- 154 - mm", "missing-figure", "the active width"),
    ("16 210 354", "16 210.5 354", "bad-value", "'210.5' in the row 'HS Front Porch thfp' cannot be the horizontal front porch"),
    ("7 22 -", "30 22 -", "out-of-range", "vertical front porch is 22, below its min of 30"),
    ("Max. Unit", "Max. Min. Typ. Max. Unit", "ambiguous-value", "columns of several modes"),
    ("Min. Typ. Max.", "640x480 800x480 800x600", "ambiguous-value", "columns of several modes"),
    ("Min. Typ. Max.", "50Hz 60Hz 75Hz", "ambiguous-value", "columns of several modes"),
], ids=lambda value: value[:12])
def test_refusals(old, new, code, words):
    result = run_import(PASTED.replace(old, new), status=1)
    assert code in result.codes and words in result.err and result.out == ""


def test_a_spreadsheets_error_is_no_empty_cell():
    assert "has '#REF!' where a number should be" in run_import(spreadsheet().replace("210", "#REF!"), status=1).err


def with_back_porch_row(row):
    return f"""Item Symbol Min. Typ. Max. Unit
DCLK frequency fclk - 33.3 - MHz
H active thd - 800 - DCLK
H front porch thfp - 40 - DCLK
H sync thpw - 48 - DCLK
{row}
V active tvd - 480 - H
V front porch tvfp - 13 - H
V sync tvpw - 3 - H
V back porch tvbp - 32 - H
"""


@pytest.mark.parametrize("name, remark, total", [
    ("H back porch (not including sync) thbp", "", 976), ("H back porch (without sync width)", "", 976),
    ("H back porch width", "", 976), ("HSYNC back porch", "", 976), ("H back porch thbp", "does not include thpw", 976),
    ("HSYNC + back porch", "", 928), ("HBP + HSW", "", 928), ("H back porch (sync included)", "", 928),
    ("H back porch thbp", "includes thpw", 928)])
def test_a_row_may_say_whether_its_back_porch_counts_the_sync(name, remark, total):
    run_import(with_back_porch_row(f"{name} - 88 - DCLK {remark}"), "-o", "out.yaml")
    assert computed("out.yaml")["native"]["horizontal"]["total"] == total


@pytest.mark.parametrize("old, new, polarities", [
    ("V active", "HSYNC / VSYNC polarity positive\nV active", ["positive", "positive"]),
    ("48 - DCLK", "48 - DCLK Active high", ["positive", "negative"]),
    ("3 - H\nV back", "3 - H Positive\nV back", ["negative", "positive"]),
    ("48 - DCLK", "48 - DCLK sampled at the positive edge", ["negative", "negative"]),
    ("V active", "DE polarity is positive, HS and VS are ignored\nV active", ["negative", "negative"])],
    ids=["both", "remark", "vertical", "the clock's", "DE's"])
def test_polarities(old, new, polarities):
    result = run_import(with_back_porch_row("H back porch thbp - 88 - DCLK").replace(old, new))
    assert re.findall(r"polarity: (\w+)", result.out) == polarities
    assert ("table-rows-unused" in result.codes) == ("DE" in new)
