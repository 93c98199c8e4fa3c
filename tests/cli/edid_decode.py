"""edid-decode as the second opinion on EDIDs and formulas."""
import re
import subprocess

from helpers import tool

TIMING = re.compile(r"(\d+)x(\d+) .* ([\d.]+) MHz.*\n"
                    r" +Hfront +(-?\d+) Hsync +(\d+) Hback +(-?\d+) Hpol (.)\n"
                    r" +Vfront +(-?\d+) Vsync +(\d+) Vback +(-?\d+) Vpol (.)\n")
POLARITY = {"P": "positive", "N": "negative"}


def edid_decode(*arguments, stdin=b""):
    return subprocess.run([tool("edid-decode"), *arguments], input=stdin, capture_output=True).stdout.decode(errors="replace")


def decoded_timings(text):
    """Each as (kHz, horizontal, vertical), an axis being (active, front porch, sync, back porch, polarity)."""
    def axis(active, figures):
        return (int(active), *map(int, figures[:3]), POLARITY[figures[3]])

    return [(round(float(m[2]) * 1000), axis(m[0], m[3:7]), axis(m[1], m[7:])) for m in TIMING.findall(text)]


def written_timing(text):
    """The same, of a panel file without ranges as dtdgen writes it."""
    values = re.findall(r"^  (?:active|front_porch|sync|back_porch|polarity): (\w+)", text, re.M)
    values = [int(value) if value.isdigit() else value for value in values]
    return round(float(re.search(r"^pixel_clock: ([\d.]+) MHz", text, re.M)[1]) * 1000), tuple(values[:5]), tuple(values[5:])
