# SPDX-License-Identifier: GPL-2.0-or-later
"""The meter, which the daemon sends apart from the view, and displays put back into it."""

from contextlib import closing

from browser import RigTest
from rig import wait_for

MORE_MOVES = 20


class Meter(RigTest):
    settings = ("Input.Channels=1",)

    def test_a_resting_meter_moves_more_often_than_the_view_is_sent(self):
        self.rig.spawn("dbus-monitor", "--system", "--profile", "member=MeterChanged",
                       "member=ViewChanged", "member=GetView")
        levels = []

        def seen(member):
            return (self.rig.folder / "log").read_text().count(f"\t{member}\n")

        def moved_by_itself():
            meter = next(events)["view"]["meter"]
            if levels[-1:] != [meter["level"]]:
                levels.append(meter["level"])
            return len(levels) > seen("ViewChanged") + seen("GetView") + MORE_MOVES

        wait_for(lambda: seen("MeterChanged") and seen("ViewChanged"), "both signals")
        with closing(self.rig.events("view")) as events:
            wait_for(moved_by_itself, "the meter to move between views")
        self.assertTrue(all(0 <= level <= 1 for level in levels), levels)
