#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Stands in for bioinput before the scorer, and cuts gaps into the file that "detect" reads.

PROGRAM names the real program. GAP_MS is each gap's length. A gap comes every 2 s or so, at a
seeded moment, so that gaps fall on every part of a press. They are written as the recorder's own
BAD_gap annotations, into the scorer's temporary copy of the recording.
"""
import os
import random
import sys

GAP_EVERY_RECORDS = 2  # of one second
NOTES_BYTES = 120  # at the end of each record


def cut_gaps(path, seconds):
    moments = random.Random(1)
    with open(path, "r+b") as file:
        header = file.read(256)
        start, records = int(header[184:192]), int(header[236:244])
        size = (file.seek(0, os.SEEK_END) - start) // records
        file.seek(88)
        file.write(b"Startdate X X X bioinput")
        for record in range(1, records, GAP_EVERY_RECORDS):
            at = record + moments.randrange(950) / 1000
            file.seek(start + (record + 1) * size - NOTES_BYTES)
            file.write(b"+%d\x14\x14\0+%.3f\x15%.3f\x14BAD_gap\x14" % (record, at, seconds))


if sys.argv[1] == "detect":
    cut_gaps(sys.argv[-1], float(os.environ["GAP_MS"]) / 1000)
os.execv(os.environ["PROGRAM"], [os.environ["PROGRAM"], *sys.argv[1:]])
