# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints a CSV of eight channels with short contractions on the first: taps.py RATE SECONDS.

Values are whole codes of an ADS1298 at gain 6, so the emulated chip delivers them unchanged and
"bioinput replay" decides on the very same frames as the daemon.
"""
import random
import sys

STEP_UV = 2.4e6 / 6 / (2**23 - 1)
REST_SECONDS = 2.0


def main(rate: int, seconds: float) -> None:
    chance = random.Random(1)
    contracting, change_at = False, REST_SECONDS
    print("time (s)," + ",".join(f"ch{n} (uV)" for n in range(1, 9)))
    for index in range(int(rate * seconds)):
        time = index / rate
        if time >= change_at and (contracting or time < seconds - REST_SECONDS):
            contracting = not contracting
            change_at = time + chance.uniform(0.3, 0.4) + (0 if contracting else 0.1)
        sizes = [150 if contracting else 4] + [4] * 7
        codes = (round(chance.gauss(0, size) / STEP_UV) for size in sizes)
        print(f"{time:.6f}," + ",".join(f"{code * STEP_UV:.3f}" for code in codes))


main(int(sys.argv[1]), float(sys.argv[2]))
