# SPDX-License-Identifier: GPL-2.0-or-later
"""What a clinician does: watch the signals, record, review, download and print."""

import json
import math
import threading

from selenium.webdriver import Keys

from browser import PageTest
from person import ALPHA_UV, HUM_UV
from rig import wait_for

LABEL = "<b>x</b>&lt;"
MARK = "<i>cough</i> ñ"


class Signals(PageTest):
    options = {"labels": ("C3", "P3", "O1", LABEL)}

    def record(self, seconds):
        wait_for(lambda: self.rig.get("recorder")["seconds"] >= seconds, "the recording to grow")

    def rms_near(self, name, hz, query):
        """Of O1, over three bins, from the recording's second page of two seconds."""
        page = self.rig.get(f"recordings/page?name={name}&start=2&seconds=2&{query}")
        self.assertEqual(page["spectrum"]["step_hz"], 1)
        return math.sqrt(sum(page["spectrum"]["densities"][2][hz - 1:hz + 2]))

    def test_the_montage_and_filter_menus_change_what_is_drawn(self):
        page = self.page
        self.visit("signals")
        page.sees("O1: 10 Hz", ".legend")
        page.sees("C3: 50 Hz", ".legend")
        self.assertEqual(page.texts(".names li"), ["C3", "P3", "O1", LABEL])
        page.look("signals")

        page.choose("filter", "EMG 20–450 Hz")
        page.sees("O1: 50 Hz", ".legend")
        page.choose("filter", "EEG 4–59 Hz")
        page.choose("montage", "Longitudinal")
        page.sees("P3-O1: 10 Hz", ".legend")
        self.assertEqual(page.texts(".names li"), ["C3-P3", "P3-O1"])
        self.assertNotIn("Transverse", page.texts("option"))
        page.choose("scale", "500 µV")
        page.sees("Each row is 500 µV high")

    def test_markup_in_a_label_stays_text(self):
        self.visit("status")
        self.page.find("summary")
        self.page.until(lambda: self.page.find("summary").click() or True, "the unused channels")
        self.page.sees(LABEL, "h3")
        self.assertEqual(self.page.texts("h3 b"), [])

    def test_a_recording_is_made_marked_reviewed_downloaded_printed_and_deleted(self):
        page, rig = self.page, self.rig
        self.visit("recordings")
        page.type("person", "<u>Ana</u>", Keys.ENTER)
        page.type("mark", MARK, Keys.ENTER)
        page.sees(MARK, "#toast")
        page.look("recording")
        self.record(rig.get("recorder")["seconds"] + 5)
        page.press("Stop")
        page.sees("<u>Ana</u>", "#files")
        page.look("recordings")

        page.press("Download")
        file = self.download(".bdf")
        self.assertEqual(file.read_bytes(),
                         (rig.folder / "panel/recordings" / file.name).read_bytes())
        facts = json.loads(rig.cli("info", "--json", file))
        self.assertGreaterEqual(facts["seconds"], 5)
        mark = next(each for each in facts["annotations"] if each["text"] == MARK)

        page.press("Review")
        page.sees("Page 1 of")
        page.choose("seconds", "2 s")
        page.sees(f"Page 1 of {math.ceil(facts['seconds'] / 2)}")
        turned = int(mark["start"] // 2)
        for number in range(turned):
            page.press("Next")
            page.sees(f"Page {number + 2} of")
        page.sees(MARK, "#events")
        self.assertEqual(page.texts("main i, main u"), [])
        page.look("review")
        page.press("Next")
        page.sees(f"Page {turned + 2} of")

        page.type("clinician", "Dr <b>", Keys.ENTER)
        self.assertEqual(self.download(".pdf").read_bytes()[:5], b"%PDF-")

        page.press("Record")
        page.script("window.confirm = () => true")
        page.until(lambda: page.find("#files button").click() or True, "the bin")
        page.sees("None yet")
        self.assertFalse((rig.folder / "panel/recordings" / file.name).exists())

    def test_pages_hold_the_amplitudes_that_were_fed(self):
        allowed = threading.Semaphore(0)  # blocks of a tenth of a second
        self.rig.person.coach = allowed.acquire
        self.rig.post("recorder/start")
        # In steps, so that even a stalled disk leaves no gap in the file.
        for seconds in range(1, 6):
            allowed.release(10)
            self.record(seconds - 0.5)
        self.rig.person.coach = None
        allowed.release()
        name = self.rig.post("recorder/stop")["name"]
        self.addCleanup(self.rig.post, "recordings/delete", name=name)
        alpha = ALPHA_UV / math.sqrt(2)

        for band in ("wide", "brain", "rhythms"):
            self.assertAlmostEqual(self.rms_near(name, 10, f"filter={band}&hum=0"), alpha, delta=1)
        self.assertLess(self.rms_near(name, 10, "filter=muscle&hum=0"), alpha / 3)
        self.assertAlmostEqual(self.rms_near(name, 50, "filter=wide&hum=60"), HUM_UV, delta=1)
        self.assertLess(self.rms_near(name, 50, "filter=wide&hum=50"), 1)
