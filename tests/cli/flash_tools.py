"""cbfstool, UEFIExtract, lhasa and QEMU, as makers and judges of flash images."""
import os
import re
import shutil
import struct
import subprocess
import threading
from pathlib import Path

import pytest

from flash_images import OTHER, dword_sum, lha_member
from helpers import tool


def run(names, *arguments):
    """Runs the first of these tools that is there; skips the test without one."""
    paths = [shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin") for name in names.split()]
    program = next(filter(None, paths), None) or pytest.skip(f"{names.split()[0]} is not installed")
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cbfs(*files, areas="", size=0x40000):
    """Each file is (name, content, cbfstool's options...). Another file follows each. `areas` is for the flash map."""
    Path("map.fmd").write_text(f"FLASH {size} {{ FMAP 0x400 {areas} COREBOOT(CBFS) }}")
    run("fmaptool", "map.fmd", "map.bin")
    Path("made.rom").unlink(missing_ok=True)
    run("cbfstool", "made.rom", "create", "-M", "map.bin")
    for number, (name, content, *options) in enumerate(files):
        for each in ((name, content, options), (f"other{number}", OTHER, [])):
            Path("file.bin").write_bytes(each[1])
            run("cbfstool", "made.rom", "add", "-f", "file.bin", "-n", each[0], "-t", "raw", *each[2])
    return Path("made.rom").read_bytes()


def cbfs_files(image):
    """The offset and the content of each raw file or ROM, by name."""
    Path("judged.rom").write_bytes(image)
    files = {}
    for name, offset in re.findall(r"^(\S+) +(0x\w+) +(?:raw|optionrom) ", run("cbfstool", "judged.rom", "print").decode(), re.M):
        run("cbfstool", "judged.rom", "extract", "-n", name, "-f", "file.bin")
        files[name] = (int(offset, 16), Path("file.bin").read_bytes())
    return files


def uefi_report(image):
    """UEFIExtract's messages, and its rows as (row without the CRC-32, CRC-32)."""
    Path("judged.fd").write_bytes(image)
    messages = run("UEFIExtract uefiextract", "judged.fd", "report")
    rows = [line.split("|") for line in Path("judged.fd.report.txt").read_text("latin-1").splitlines()[1:]]
    # The fixtures have no reset vector, and their volumes promise no alignment.
    return re.sub(r".*(Volume Top File|unaligned volume|parent volume alignment).*", "", messages.decode()).strip(), [("|".join(row[:4] + row[5:]), row[4].strip()) for row in rows]


def boots(ovmf):
    """Whether QEMU runs this image as far as UEFI's boot manager."""
    Path("judged.fd").write_bytes(ovmf)
    command = [tool("qemu-system-x86_64"), "-bios", "judged.fd", "-nodefaults", "-display", "none", "-serial", "stdio", "-no-reboot"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as machine:
        watchdog = threading.Timer(120, machine.kill)
        watchdog.start()
        has_booted = any(b"BdsDxe: " in line for line in machine.stdout)
        watchdog.cancel()
        machine.kill()
    return has_booted


def lhasa(member):
    """The content of one LHA member, whose CRC has to be right."""
    Path("judged.lzh").write_bytes(member + b"\0")
    run("lhasa", "tq", "judged.lzh")
    return run("lhasa", "pq2", "judged.lzh")


def award_modules(image):
    """What lhasa makes of each module, after checking the first outer sum."""
    starts = [match.start() - 2 for match in re.finditer(b"-lh5-", image)]
    end = (image.index(b"*BBSS*") | 0xFFF) - 1
    assert sum(image[starts[0]:end]) % 256 == image[end]
    return [lhasa(image[at:at + 2 + image[at] + struct.unpack_from("<I", image, at + 7)[0]]) for at in starts]


def check_ami_module(image, at, content):
    """The packed module whose length stands at `at` sums to 0, and lhasa finds `content` in it."""
    length, packed = struct.unpack_from("<I16xI", image, at)
    whole = image[at:at + 20 + length]
    assert sum(whole) % 256 == 0 or dword_sum(whole) == 0
    assert lhasa(lha_member(content, stream=whole[28:20 + packed])) == content
