# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes the simulated person follow an exercise's cues."""

from person import RATE
from rig import wait_for

SLACK_SECONDS = 0.25


class Coach:
    """Holds the person back whenever the daemon or the exercise falls behind them.

    An exercise keeps time by the frames, so the person answers each cue within half a second of
    the exercise's time, however busy the machine is.
    """

    def __init__(self, rig, effort_for):
        self.rig, self.effort_for = rig, effort_for
        self.began = None
        rig.person.coach = self

    def caught_up(self):
        state = self.rig.get("setup")
        written = self.rig.person.frames / RATE
        if "cue" not in state:
            self.began = None
            done = self.rig.get("status")["source"]["frames"] / RATE
        else:
            self.began = self.began or written
            done = self.began + state["seconds"]
        return done >= written - SLACK_SECONDS and state

    def __call__(self):
        cue = wait_for(self.caught_up, "the exercise to keep up").get("cue")
        self.rig.person.effort = self.effort_for(cue) if cue else {}
