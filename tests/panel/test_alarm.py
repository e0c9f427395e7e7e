# SPDX-License-Identifier: GPL-2.0-or-later
"""The panel as a bell in another room."""

import json
import signal
import time
from contextlib import contextmanager
from pathlib import Path

from browser import HOME_ADDRESS, PageTest
from rig import LOCAL_NAME, wait_for

URGENT_HZ, FAULT_HZ = 988, 659  # the first note of each ring in web/watch.js
LOUD = 0.8  # of full scale
QUIET_SECONDS = 1.2  # longer than any pause within a ring
NO_TIMERS = "window.setTimeout = window.setInterval = () => 0"
CLOCK_AT_2001 = """
    const Real = Date, shift = new Real(2001, 8, 9, 4, 30) - Real.now();
    window.Date = class extends Real {
        constructor(...parts) { super(...parts.length ? parts : [Date.now()]); }
        static now() { return Real.now() + shift; }
    };"""


class Alarm(PageTest):
    settings = ("Input.Channels=1", "Input.Sensitivity=3")

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.before_each_page(Path(__file__).with_name("alarm-probe.js").read_text())

    @classmethod
    def before_each_page(cls, source):
        return cls.page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument",
                                               {"source": source})

    def browser_with(self, source):
        self.addCleanup(self.page.driver.execute_cdp_cmd,
                        "Page.removeScriptToEvaluateOnNewDocument", self.before_each_page(source))

    def setUp(self):
        self.rig.post("clear-alarm")

    def watch(self, screen, **options):
        """Opens the page and touches it. Chromium would pass a touch on from page to page."""
        self.page.driver.get("about:blank")
        self.visit(screen, **options)
        self.page.press("Turn on")
        self.page.sees("Details", "#readiness")

    def heard(self):
        return self.page.script("return probe.listen()")

    def rings(self, hz, meanwhile=lambda: None):
        def ringing():
            meanwhile()
            heard = self.heard()
            return heard["peak"] > LOUD and abs(heard["hz"] - hz) < 15

        wait_for(ringing, f"a ring at {hz} Hz", pause=0.07)

    def is_quiet(self):
        deadline = time.monotonic() + QUIET_SECONDS
        while time.monotonic() < deadline:
            if self.heard()["peak"] > 0.01:
                return False
            time.sleep(0.1)
        return True

    def falls_quiet(self):
        wait_for(self.is_quiet, "the page to be quiet")
        self.assertEqual(self.page.script("return probe.vibrations.slice(-1)"), [[]])

    def cause(self):
        return self.rig.get("status")["alarm_cause"]

    def keep_testing(self):
        """On a busy machine, a test of the alarm may end before it has been heard."""
        if not self.cause():
            self.page.press("Test the alarm")

    def look_in_both(self, name):
        self.page.look(name)
        self.change_language()
        self.page.look(f"{name}-es")
        self.change_language()

    def change_language(self):
        """By script, which the browser does not take for a touch."""
        self.page.script("document.getElementById('language').click()")

    @contextmanager
    def stopped(self, process):
        process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            process.send_signal(signal.SIGCONT)

    def test_a_call_from_the_signal_rings_and_vibrates_on_every_screen_until_it_is_stopped(self):
        page = self.page
        self.watch("phrases")
        page.sees("This page will ring", "#readiness")
        self.assertTrue(self.is_quiet())
        self.assertEqual(page.script("return probe.vibrations"), [])

        self.rig.perform_until(self.cause, (2, {}), (7.5, {1: 10}), (1.2, {}), (0.5, {1: 10}),
                               (1, {}))
        page.sees("Call for help", "#banner")
        self.assertRegex(page.texts("#banner .since")[0], r"^Since \d+:\d\d.* ago$")
        self.assertEqual(page.driver.title, "Call for help · bioinput")
        for screen in ("status", "setup", "tune", "signals", "recordings", "board", "alarm"):
            page.script(f"location.hash = '{screen}'; probe.vibrations = []")
            self.rings(URGENT_HZ)
            page.until(lambda: [600] in page.script("return probe.vibrations"), "a vibration")
            self.assertTrue(page.find("#banner button").is_displayed(), screen)
            if screen == "board":
                page.look("call-board")
        page.sees("Sounding now", ".calls li:first-child")
        self.look_in_both("call")

        page.press("Stop the alarm")
        self.falls_quiet()
        self.assertIsNone(self.cause())
        page.sees("Sounded for", ".calls li:first-child")

    def test_a_lost_lead_rings_differently_but_not_during_a_wash(self):
        page, rig = self.page, self.rig
        self.addCleanup(wait_for, lambda: rig.get("status")["state"] == "working", "the signal")
        self.addCleanup(setattr, rig.person, "flat", False)
        self.addCleanup(rig.cli, "set", "--unset", "General.AlarmAfter")
        self.watch("status")
        page.press("20 min")
        page.sees("Time left: ", ".time-left")
        self.assertRegex(page.texts(".time-left")[0], r"(1\d|20) min$")
        rig.cli("set", "General.AlarmAfter=1")
        rig.person.flat = True
        page.sees("Electrodes off for a wash", "h1")
        page.sees("the person cannot call", "#readiness")
        rig.perform((2, {}))
        self.assertIsNone(self.cause())
        self.look_in_both("wash")

        page.press("End it now")
        page.sees("Electrode or signal lost", "#banner")
        self.rings(FAULT_HZ)
        self.look_in_both("lost-lead")

    def test_a_test_says_so_and_a_call_replaces_it(self):
        self.watch("alarm")
        self.rings(URGENT_HZ, self.keep_testing)
        self.page.sees("Test of the alarm", "#banner")
        self.page.look("test")
        self.rig.call("RaiseAlarm")
        self.page.sees("Call for help", "#banner")
        self.assertEqual(self.page.texts(".calls strong")[:2],
                         ["Call for help", "Test of the alarm"])

    def test_an_untouched_page_says_that_it_cannot_ring_and_rings_once_touched(self):
        self.page.driver.get("about:blank")
        self.visit("alarm")
        self.page.sees("cannot ring until you touch it", "#readiness")
        self.look_in_both("untouched")
        self.rig.call("RaiseAlarm")
        self.page.sees("cannot ring until you touch it", "#banner")
        self.assertTrue(self.is_quiet())
        self.page.find("#banner-text").click()
        self.rings(URGENT_HZ)

    def test_over_plain_http_it_rings_but_warns_of_the_screen_and_offers_the_name(self):
        page = self.page
        self.browser_with("delete Navigator.prototype.vibrate")
        self.watch("alarm", host=HOME_ADDRESS)
        page.sees("If the screen goes off, this page may not ring", "#readiness")
        page.sees("cannot keep the screen on over this connection", ".checks")
        page.sees("cannot vibrate", ".checks")
        self.look_in_both("plain-http")
        page.press(self.rig.address.replace("127.0.0.1", LOCAL_NAME))
        page.until(lambda: page.script("return location.hostname") == LOCAL_NAME, "the name")
        page.find("h1").click()
        self.rings(URGENT_HZ, self.keep_testing)
        # Over plain HTTP, Chromium says of each page that it cannot honour this header.
        for complaint in page.complaints():
            self.assertIn("Cross-Origin-Opener-Policy header has been ignored", complaint)

    def test_a_hidden_page_needs_no_timers_and_owns_up_to_having_been_frozen(self):
        page = self.page

        def command(name, **values):
            page.driver.execute_cdp_cmd(name, values)

        self.browser_with(NO_TIMERS)
        self.watch("alarm")
        page.sees("The screen is kept on", ".checks")
        page.driver.minimize_window()
        self.addCleanup(page.driver.maximize_window)
        page.until(lambda: page.script("return document.hidden"), "the page to be hidden")
        page.until(lambda: 0 < self.heard()["peak"] < 0.002, "the hum that keeps it running")
        self.rig.call("RaiseAlarm")
        self.rings(URGENT_HZ)
        self.rig.post("clear-alarm")
        page.sees("This page was hidden", "#readiness")

        command("Page.setWebLifecycleState", state="frozen")
        time.sleep(6)
        command("Page.setWebLifecycleState", state="active")
        page.driver.maximize_window()
        page.sees("This page was hidden, and did not watch for", "#readiness")
        page.sees("The screen is kept on", ".checks")
        page.look("was-hidden")
        page.press("I have checked the calls")
        page.sees("This page will ring", "#readiness")

    def test_a_dead_daemon_rings_on_a_page_that_was_watching_and_can_be_silenced(self):
        page, rig = self.page, self.rig
        self.watch("alarm")
        page.sees("Connected", ".checks")
        rig.kill_daemon()
        try:
            page.sees("bioinput has stopped", "#banner")
            page.sees("No connection", ".checks")
            self.rings(FAULT_HZ)
            self.look_in_both("stopped")
            page.script("performance.clearResourceTimings()")
            page.press("Stop the alarm")
            self.falls_quiet()
            page.sees("This page is silenced", "#banner")
            page.until(lambda: page.script("return performance.getEntriesByType('resource')"
                                           ".some(each => each.name.includes('clear-alarm'))"),
                       "the device to be asked for silence too")
        finally:
            rig.start_daemon()
        page.sees("Connected", ".checks")
        self.assertFalse(page.find("#banner").is_displayed())

    def test_a_call_outlasts_a_lost_connection_and_rings_again_after_it(self):
        page = self.page
        self.watch("status")
        self.rig.call("RaiseAlarm")
        page.sees("Call for help", "#banner")
        with self.stopped(self.rig.panel):
            page.sees("This page cannot reach the device", "#banner")
            page.sees("Call for help", "#banner")
            self.rings(URGENT_HZ)
            self.look_in_both("unreachable")
            page.press("Silence this page")
            self.falls_quiet()
        self.rings(URGENT_HZ)
        self.assertEqual(self.cause(), "call")

    def test_times_are_on_the_phones_clock_however_far_the_devices_is_from_it(self):
        now = int(time.time())
        calls = [{"cause": "call", "at": now - 7200, "cleared_at": now - 7000},
                 {"cause": "lost-input", "at": now - 3 * 86400, "cleared_at": None},
                 {"cause": "test", "at": now + 86400, "cleared_at": now + 86415}]
        self.rig.kill_daemon()
        (self.rig.folder / "state/calls.json").write_text(json.dumps({"version": 1,
                                                                      "calls": calls}))
        self.rig.start_daemon()
        self.browser_with(CLOCK_AT_2001)
        self.rig.call("RaiseAlarm")
        self.visit("alarm")
        self.page.sees("clock differs")
        self.assertRegex(self.page.texts("#banner .since")[0], r"^Since 0?4:[23]\d")
        for shown, expected in zip(self.page.texts(".calls li")[1:], (
                r"Call for help\s+0?2:[23]\d\D*Sounded for 3 min$",
                r"signal lost\s+(6 Sept?|Sep 6), 0?4:[23]\d\D*$",
                r"Test of the alarm\s+Time unknown\s+Sounded for 15 s$"), strict=True):
            self.assertRegex(shown, expected)
        self.page.look("calls")

    def test_the_run_of_presses_is_turned_off_and_then_no_longer_taught(self):
        self.addCleanup(self.rig.cli, "set", "--unset", "Help.Run")
        self.visit("alarm")
        self.page.sees("Keep pressing quickly", ".how-to-call")
        self.page.type("Help.Run", " ")
        self.page.sees("Calling by quick presses is turned off", ".how-to-call")
        self.assertEqual(self.rig.setting("Help.Run"), "no")
        self.assertEqual(self.page.texts(".how-to-call li"),
                         ["Hold for at least seven seconds, let go, and press once."])
