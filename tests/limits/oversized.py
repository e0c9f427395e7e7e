#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Gives every parser input that is too large, or as costly as its limits allow.

Prints TAP for the refusals; with --measure, a table of their time and memory instead.
"""
import io
import json
import os
import re
import struct
import subprocess
import sys
import tempfile
import zipfile
from itertools import islice, product
from pathlib import Path
from string import ascii_lowercase

MIB = 1 << 20
MOST_SECONDS = 1
MOST_MIB = 64
BUILD = Path(os.environ["BUILD"]).resolve()
DATA = Path("daemon/data").resolve()


def write(name, data):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return str(path.resolve())


def gigabyte(name, start=""):
    """A file with a hole, which takes no room."""
    path = write(name, start)
    os.truncate(path, 1 << 30)
    return path


def info(path, *options):
    return ["bioinput", "info", *options, path]


def check_settings(*changes):
    return ["bioinputd", "--check", *(f"--set={change}" for change in changes)]


def words(count):
    return ("zq" + "".join(word) for word in islice(product(ascii_lowercase, repeat=4), count))


def settings():
    last_setting = "[Panel]\n" + "Hosts=\n" * 37000
    write("etc/bioinput.conf", last_setting * 8)
    yield "2 MiB of lines", "larger than 256 KiB", check_settings()
    write("etc/bioinput.conf", "#" * 4 * MIB)
    yield "one line of 4 MiB", "longer than", check_settings()
    write("etc/bioinput.conf", last_setting)
    for number in range(20):
        write(f"etc/bioinput.conf.d/{number}.conf", last_setting)
    yield "20 full drop-ins", "more than 1024 KiB in all", check_settings()


def text_recordings():
    yield "one line of 32 MiB", "longer than", info(write("a.csv", "1," * 16 * MIB))
    yield "endless zero bytes", "not text", info("/dev/zero")
    wide = ("1," * 30000 + "\n") * 99
    yield "30,000 columns", "more than 1024 columns", info(write("a.csv", wide))
    titles = (",".join(["no number in this cell " * 2] * 1024) + "\n") * 85
    yield "4 MiB of titles", "states no rate", info(write("a.csv", titles + "1,2\n"))
    cells = (",".join(["x"] * 1023) + ",1\n") * 2100
    yield "2 million cells of text", "states no rate", info(write("a.csv", cells))
    marks = "".join(f"5,{letter * 65}\n" for letter in "ab") * 130000
    yield "260,000 marks", "more than 250000", info(write("a.csv", "a (uV),label\n" + marks),
                                                    "--rate=100")


def edf_header(signals, records=1, seconds=1, claimed_signals=None):
    """@signals are pairs of a label and the samples in a record."""
    fields = [(0, 8), ("X X X X", 80), ("Startdate X X X X", 80), ("01.01.8500.00.00", 16),
              (256 * (len(signals) + 1), 8), ("EDF+C", 44), (records, 8), (seconds, 8),
              (claimed_signals or len(signals), 4)]
    columns = [(label, "", "uV", -1, 1, -32768, 32767, "", count, "") for label, count in signals]
    for at, width in enumerate((16, 80, 8, 8, 8, 8, 8, 80, 8, 32)):
        fields += [(column[at], width) for column in columns]
    return "".join(str(text).ljust(width) for text, width in fields).encode()


def edf_recordings():
    yield "9,999 signals", "number of signals", \
        info(gigabyte("a.edf", edf_header([("a", 1)], claimed_signals=9999)))
    yield "a rate of 100 MHz", "over the limit", \
        info(gigabyte("a.edf", edf_header([("a", 99999999)])))
    yield "claims 10^8 records of 200 GB; read as cut short", "cut short", \
        info(gigabyte("a.edf", edf_header([("a", 99999999)] * 1024, 99999999, 100)))
    for name, text, records in (("a million annotations", b"a", 1000),
                                ("24 MiB of annotations", b"a" * 64, 400)):
        notes = b"+1\x14" + (text + b"\x14") * 1000 + b"\0"
        header = edf_header([("a", 1), ("EDF Annotations", len(notes) // 2)], records)
        yield name, "more than 250000", info(write("a.edf", header + (b"\0\0" + notes) * records))


def own_board(data):
    return check_settings("Boards.Own=" + write("board", data))


def archive(entries, manifest='{"root":"0"}', padding=0, extra=b""):
    """@padding is an entry that does not shrink."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        packed.writestr("padding", bytes(padding), zipfile.ZIP_STORED)
        packed.writestr("manifest.json", manifest)
        for number, text in enumerate(entries):
            packed.writestr(str(number), text)
            packed.getinfo(str(number)).extra = extra
    return data.getvalue()


def claim_size(data, size):
    """Changes what the last entry is said to unpack to."""
    at = data.rindex(b"PK\1\2") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4:]


def costly_json(size, start="{"):
    """As many objects and values as a file may have, and one text that makes up @size."""
    members = ",".join(f'"{number}":{{}}' for number in range(9990))
    numbers = ",".join(f'"n{number}":0.5' for number in range(29990))
    text = f'{start}{members},{numbers},"text":"'
    return text + "x" * (size - len(text) - 2) + '"}'


def linked_board(number):
    buttons = [{"id": at, "label": "x" * 119, "vocalization": "y" * 150} for at in range(360)]
    buttons[0]["load_board"] = {"path": str(number + 1)}
    order = [list(range(20 * row, 20 * row + 20)) for row in range(18)]
    return json.dumps({"buttons": buttons, "grid": {"order": order}})


def boards():
    yield "a file of 1 GiB", "larger than", check_settings("Boards.Own=" + gigabyte("board", "PK"))
    yield "a million levels", "more than", own_board("[" * MIB)
    yield "10,000 levels", "too deep", own_board("[" * 10000)
    yield "nearly 50,000 objects", "more than", \
        own_board("[" + ",".join(['{"a":' * 13 + "{}" + "}" * 13] * 3300) + "]")
    yield "the most values, in 8 MiB", "no grid", own_board(costly_json(8 * MIB))
    for name, expected, size in (("the same as UTF-16", "no grid", 2950 * 1024),
                                 ("UTF-16 that grows past 8 MiB", "as UTF-8", 4 * MIB - 1)):
        yield name, expected, own_board(costly_json(size).replace("x", "\u4e00").encode("utf-16"))

    bomb = archive([b" " * 64 * MIB])
    yield "a zip bomb", "unpacks to more", own_board(bomb)
    yield "one that claims 100 bytes", "damaged", own_board(claim_size(bomb, 100))
    yield "one that claims 8 MiB", "damaged", own_board(claim_size(bomb, 8 * MIB))
    yield "2 bytes that claim 4 GiB", "unpacks to more", \
        own_board(claim_size(archive(["{}"]), 2 ** 32 - 2))
    yield "6,000 files", "more than 5000 files", own_board(archive([""] * 6000))
    yield "4 million extra fields", "archive is damaged", \
        own_board(archive([""] * 250, extra=b"ab\0\0" * 16000))
    many = archive([""] * 4900)
    yield "2,900 end records", "archive is damaged", own_board(many + many[-22:] * 2900)
    yield "a huge manifest", "manifest.json is larger", \
        own_board(archive([costly_json(8 * MIB)], costly_json(8 * MIB, '{"root":"0",'), 15 * MIB))
    yield "129 full boards", "more than 128 boards", \
        own_board(archive(map(linked_board, range(129))))
    pictures = {f"picture {number}": f"images/{number}.png" for number in range(4900)}
    yield "every limit at once", "no grid", \
        own_board(archive([*map(linked_board, range(60)), costly_json(8 * MIB), *[""] * 4900],
                          json.dumps({"root": "0", "paths": {"images": pictures}}), 14 * MIB))


def models():
    def detect(path):
        return ["bioinput", "detect", "--model", path, "generator:"]

    yield "a file of 1 GiB", "larger than", detect(gigabyte("model"))
    yield "a million numbers", "more than", detect(write("model", "[" + "0," * (MIB - 1)))
    yield "the most values, in 2 MiB", "not a model", detect(write("model", costly_json(2 * MIB)))


def morse_tables():
    yield "2 MiB of lines", "larger than", \
        check_settings("Morse.Table=" + write("table", "#\n" * MIB))
    codes = "".join("".join(code) + " a\n" for code in product(".-", repeat=9))
    yield "512 codes", "more than 256", check_settings("Morse.Table=" + write("table", codes))


def word_lists():
    def dictionary(text):
        return check_settings("Control.Mode=keyboard", "Typing.Dictionary=" + write("counts", text))

    counts = "".join(f"1 {word}\n" for word in words(250000))
    yield "a dictionary of 250,000", "more than 199999 words", dictionary("\\1-grams:\n" + counts)
    yield "one of 8 MiB", "larger than", dictionary("\n" * 8 * MIB)

    write("state/words.txt", "".join(f"1\t{word}a\t{word}\n" for word in words(100000)))
    yield "100,000 learned; the first are kept", "^$", ["load-words"]
    write("state/words.txt", "x\n" * 4 * MIB)
    yield "8 MiB of damage to them", "larger than", ["load-words"]


def label_files():
    yield "8 MiB of labels", "larger than", info("generator:script=" + write("a", "1 2 1\n" * MIB))


def run(command):
    """Returns what it said, its seconds of processor time and its peak MiB."""
    done = subprocess.run(["/usr/bin/time", "-q", "-o", "used", "-f", "%U %S %M", *command],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, timeout=600)
    user, system, peak_kib = map(float, Path("used").read_text().split())
    said = done.stderr.decode()
    # Neither a crash nor a failure without a word is an answer.
    if done.returncode > (1 if said else 0):
        said = f"status {done.returncode}"
    return said, user + system, peak_kib / 1024


def main(measuring):
    os.environ["PATH"] = f"{BUILD}:{BUILD}/tests/bin:{os.environ['PATH']}"
    os.environ.update(CONFIGURATION_DIRECTORY="etc", STATE_DIRECTORY="state",
                      BIOINPUT_DATA=str(DATA))
    all_good = True
    if measuring:
        print("| Parser | Input | Seconds | Peak MiB |\n|---|---|---|---|")
    for cases in (settings, text_recordings, edf_recordings, boards, models, morse_tables,
                  word_lists, label_files):
        parser = cases.__name__.replace("_", " ").replace("edf", "EDF").replace("morse", "Morse")
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            for name, expected, command in cases():
                said, seconds, mib = run(command)
                good = bool(re.search(expected, said))
                if measuring:
                    good &= seconds <= MOST_SECONDS and mib <= MOST_MIB
                    print(f"| {parser} | {name} | {seconds:.2f} | {mib:.0f} |")
                else:
                    print(f"{'ok' if good else 'not ok'} - oversized {parser}: {name}")
                if not good:
                    print(f"#   MISSED; expected /{expected}/, and it said: {said[-300:]!r}")
                all_good &= good
    return 0 if all_good else 1


sys.exit(main("--measure" in sys.argv))
