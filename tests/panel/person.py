# SPDX-License-Identifier: GPL-2.0-or-later
"""A simulated person, who writes four channels of microvolts to a FIFO as CSV."""

import math
import os
import random
import threading
import time
from contextlib import suppress

RATE = 500
LABELS = ("C3", "P3", "O1", "O2")
BLOCK = RATE // 10
NOISE_UV = 2
ALPHA_UV = 15
HUM_UV = 8


class Person(threading.Thread):
    """At rest, until `effort` or `coach` says otherwise.

    Time passes only as frames are written, so a test that counts in frames gives the same
    signal however busy the machine is.
    """

    def __init__(self, path, labels=LABELS):
        super().__init__(daemon=True)
        self.path, self.labels = path, labels
        self.frames = 0
        self.effort = {}  # channel: multiple of the resting noise
        self.hum_uv = HUM_UV
        self.flat = False
        self.coach = None  # called before each block; it may wait, and may set the effort
        self.ended = threading.Event()
        self.random = random.Random(1)
        os.mkfifo(path)

    def sample(self, channel, seconds):
        if self.flat:
            return 0
        noise = self.random.gauss(0, NOISE_UV * self.effort.get(channel, 1))
        hum = self.hum_uv * math.sqrt(2) * math.sin(2 * math.pi * 50 * seconds)
        alpha = ALPHA_UV * math.sin(2 * math.pi * 10 * seconds) if channel == 3 else 0
        return 1000 * channel + noise + hum + alpha

    def block(self):
        lines = []
        for frame in range(self.frames, self.frames + BLOCK):
            values = (self.sample(c + 1, frame / RATE) for c in range(len(self.labels)))
            lines.append(f"{frame / RATE:.3f}," + ",".join(f"{v:.2f}" for v in values) + "\n")
        self.frames += BLOCK
        return "".join(lines)

    def run(self):
        # Each daemon that opens the FIFO gets a stream of its own.
        while not self.ended.is_set():
            self.frames = 0
            with suppress(BrokenPipeError), open(self.path, "w") as pipe:
                pipe.write(f"# Sample rate: {RATE} Hz\n")
                pipe.write("Time (s)," + ",".join(f"{name} (uV)" for name in self.labels) + "\n")
                while not self.ended.is_set():
                    due = time.monotonic() + BLOCK / RATE
                    if coach := self.coach:
                        coach()
                    pipe.write(self.block())
                    pipe.flush()
                    time.sleep(max(0, due - time.monotonic()))

    def leave(self):
        self.ended.set()
        if self.frames:
            self.join(10)

    def perform(self, *steps):
        """Does each (seconds, effort) in turn, to the frame, and returns at rest."""
        blocks = [effort for seconds, effort in steps for _ in range(round(10 * seconds))]
        done = threading.Event()

        def coach():
            self.effort = blocks.pop(0) if blocks else {}
            if not blocks and not self.effort:
                self.coach = None
                done.set()

        self.coach = coach
        assert done.wait(300), "the daemon has stopped reading"
