# SPDX-License-Identifier: GPL-2.0-or-later
"""What the person must see on the board page: alarms, notices, and a password's keys."""

import json
from contextlib import closing

from browser import PageTest
from rig import wait_for

PRESS = ((0.8, {1: 7}), (1.2, {}))


class Board(PageTest):
    settings = ("Input.Channels=1", "Control.MenuHold=30", "Scan.Rounds=10",
                "Switch.Press=password")

    def view_on_the_bus(self):
        return json.loads(json.loads(self.rig.run(
            "busctl", "--json=short", "call", "org.bioinput.Daemon1", "/org/bioinput/Daemon1",
            "org.bioinput.Daemon1", "GetView"))["data"][0])

    def start_password(self):
        self.rig.call("SetMode", "s", "click")
        self.rig.perform(*PRESS)
        self.rig.call("SetMode", "s", "keyboard")
        return self.view_on_the_bus()["text"]["hidden"]

    def test_a_password_is_scanned_on_the_page_and_not_on_the_bus(self):
        wait_for(self.start_password, "a password")
        self.visit("board")
        self.page.find(".cell.lit")
        first = self.page.texts(".cell.lit")
        self.page.until(lambda: self.page.texts(".cell.lit") not in (first, []), "the scan")
        self.assertIsNone(self.view_on_the_bus()["board"])
        self.assertEqual(self.page.texts(".warns"), [])

        with closing(self.rig.events("view")) as events:
            next(events)
        self.page.sees("2 displays can see this password.", ".warns")
        self.page.look("board-password")
        self.rig.call("SetMode", "s", "pointer")
        self.page.find(".band")

    def test_the_banner_tells_a_test_from_a_call(self):
        self.addCleanup(self.rig.call, "ClearAlarm")
        self.visit("board")
        self.page.until(lambda: self.rig.call("TestAlarm")
                        or self.page.texts(".calling") == ["Testing the alarm"], "the test")
        self.page.look("board-alarm")
        self.rig.call("RaiseAlarm")
        self.page.sees("Calling for help", ".calling")
