# SPDX-License-Identifier: GPL-2.0-or-later
"""The guided set-up of one muscle, from the way of use to the practice."""

from browser import PageTest
from coach import Coach

MISSED_CUE, FALSE_CUE = 7, 10


def practise(cue):
    """Presses when asked, but misses once, and presses once in the middle of a rest."""
    if cue["number"] == FALSE_CUE:
        return {2: 10} if 0.8 < cue["seconds_left"] < 1.4 else {}
    asked = cue["kind"] == "act" and cue["number"] != MISSED_CUE
    return {2: 10} if asked and cue["seconds_left"] > 1.5 else {}


class OneMuscle(PageTest):
    # Well clear of the noise, so that only the person presses.
    settings = ("Input.Channels=1", "Input.Sensitivity=3")

    def test_the_best_channel_is_found_and_a_practice_counts_hits_and_false_presses(self):
        page, rig = self.page, self.rig
        coach = Coach(rig, lambda cue: {2: 10, 4: 2} if cue["kind"] == "act" else {})
        self.visit("setup")
        page.sees("In use now", '[name="click"]')
        page.look("setup-ways")
        page.press("One muscle speaks")
        page.sees("thickest part of the muscle")
        page.look("setup-electrodes")
        self.assertEqual(rig.get("status")["profile"], "click")
        page.press("They are on: use this way")

        page.sees("Find the best channel", "h2")
        self.assertEqual(rig.get("status")["profile"], "talk")
        page.sees("Keep pressing quickly until the alarm sounds")
        page.sees("hold for at least seven seconds, let go, and press once")
        page.look("setup-exercise")
        page.press("Start")
        self.wait_out_exercise()
        page.sees("Channel P3 is best")
        page.look("setup-result")
        page.press("Keep and continue")
        page.sees("Measure full effort", "h2")
        self.assertEqual([each["used"] for each in rig.get("status")["channels"]],
                         [False, True, False, False])
        page.press("Skip this")

        page.sees("Practise", "h2")
        coach.effort_for = practise
        page.press("Start")
        self.wait_out_exercise()
        page.sees("9 of 10", ".scores")
        self.assertGreaterEqual(int(page.texts(".scores dd")[1]), 1)
        page.look("setup-practice")
        self.assertFalse(rig.get("status")["muted"])
