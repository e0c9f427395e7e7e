# SPDX-License-Identifier: GPL-2.0-or-later
"""A way of use that needs a model is taken up by training one."""

from browser import PageTest
from coach import Coach

# The shipped profile's five gestures would take two minutes.
PROFILE = """# Title: Two gestures
# About: <b>One</b> clicks, and the other types a space.
# Electrodes: gestures
[Input]
Detector=model
Model=two
[Switch]
Control=input1:fist
[Switch2]
Control=input1:spread
Press=key space
"""
GESTURES = {"fist": {1: 12, 2: 3}, "spread": {2: 3, 4: 12}}


class Training(PageTest):
    settings = ()

    def test_every_kind_of_placement_has_a_drawing(self):
        ways = {way["electrodes"]: way for way in self.rig.get("setup/ways")["ways"]}
        drawings = set()
        self.visit("setup")
        for kind, way in ways.items():
            self.page.press(way["title"])
            drawings.add(self.page.find(".drawings").get_property("innerHTML"))
            self.page.look(f"electrodes-{kind}")
            self.page.press("Back")
        self.assertEqual(len(drawings), len(ways) - 1, "only motor and brain share one")

    def test_gestures_are_trained_with_cues_and_then_recognised(self):
        page, rig = self.page, self.rig
        (rig.folder / "etc/profiles").mkdir()
        (rig.folder / "etc/profiles/two.conf").write_text(PROFILE)
        Coach(rig, lambda cue: GESTURES[cue["label"]] if cue["kind"] == "act" else {})
        self.visit("setup")
        page.sees("<b>One</b> clicks")
        page.press("Two gestures")
        page.press("They are on: use this way")

        page.press("Start")
        page.sees("Make the gesture", ".cue.effort-now")
        page.look("setup-cue")
        self.wait_out_exercise()
        page.sees("gestures were recognised")
        self.assertEqual(rig.get("status")["profile"], "click")
        # A phone whose screen has gone off loads the page afresh, and must not lose the training.
        self.visit("setup")
        page.press("Keep and continue")
        page.sees("In use now", '[name="two"]')
        page.press("Two gestures")
        page.press("They are on: use this way")
        page.sees("Train gestures", "h2")
        page.press("Skip this")
        page.sees("Practise", "h2")
        page.press("Skip this")
        page.sees("Set-up is finished")
        page.look("setup-finished")
        self.assertEqual(rig.get("status")["profile"], "two")

        rig.person.coach = None
        self.visit("tune")
        for name, effort in GESTURES.items():
            rig.hold_until(effort, lambda: page.texts(".chip") == [name])
        page.look("adjust-gestures")
