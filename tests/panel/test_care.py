# SPDX-License-Identifier: GPL-2.0-or-later
"""What a carer does every day: look, pause, adjust, and edit the phrases."""

import json
import zipfile

from selenium.webdriver import ActionChains, Keys

from browser import PageTest
from rig import wait_for

MARKUP = '<img src=x onerror="window.ran=1"><b>&amp;'
PRESS = ((0.8, {1: 7}), (1.2, {}))
DOT = ("data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9"
       "IjAgMCAyIDIiPjxjaXJjbGUgY3g9IjEiIGN5PSIxIiByPSIxIiBmaWxsPSJyZWQiLz48L3N2Zz4=")


class Care(PageTest):
    settings = ("Input.Channels=1", "Control.MenuHold=30", "Scan.Rounds=10")

    def setUp(self):
        # In this mode a stray press chooses nothing.
        self.rig.call("SetMode", "s", "click")

    def keys(self, *keys):
        ActionChains(self.page.driver).send_keys(*keys).perform()

    def tab_to(self, text):
        for _ in range(30):
            self.keys(Keys.TAB)
            if self.page.driver.switch_to.active_element.text.startswith(text):
                return
        self.fail(f"Tab never reaches {text}")

    def press_until_counted(self):
        self.page.sees("Presses: ", ".count")
        self.rig.perform_until(lambda: self.page.texts(".count") != ["Presses: 0"], *PRESS)

    def test_a_dragged_line_changes_detection_and_outlives_the_daemon_and_is_undone(self):
        page, rig = self.page, self.rig
        self.visit("tune")
        self.press_until_counted()
        page.look("adjust")

        def drag():
            handle = page.find(".press .handle")
            rise = page.find(".effort").location["y"] - handle.location["y"]
            ActionChains(page.driver).drag_and_drop_by_offset(handle, 0, rise).perform()
            return True

        page.sees("Press", ".press .handle")
        page.until(drag, "the press line")
        page.sees("Saved", "#toast")
        self.assertGreater(float(rig.setting("Input.Press")), 10)

        self.visit("tune")
        page.sees("The lines are set by hand")
        rig.perform(*PRESS, *PRESS)
        self.assertEqual(page.texts(".count"), ["Presses: 0"])

        page.press("Undo")
        page.sees("undone", "#toast")
        self.assertEqual(rig.setting("Input.Press"), "0")
        self.press_until_counted()

        page.find(".press .handle").send_keys(Keys.PAGE_UP)
        page.sees("Saved", "#toast")
        line = float(rig.setting("Input.Press"))
        rig.kill_daemon()
        page.sees("bioinput has stopped", "#banner")
        rig.start_daemon()
        wait_for(lambda: abs(rig.get("status")["controls"][0]["press_line"] - line) < 0.02,
                 "the line to come back")
        page.press("Make them automatic")
        wait_for(lambda: rig.setting("Input.Press") == "0", "automatic lines")

    def test_a_setting_is_changed_and_a_bad_value_is_put_back(self):
        self.visit("tune")
        self.page.type("Sound.Volume", Keys.CONTROL, "a", Keys.NULL, "35", Keys.ENTER)
        self.page.sees("Saved", "#toast")
        wait_for(lambda: self.rig.setting("Sound.Volume") == "35", "the volume")
        self.visit("tune")
        self.page.type("Sound.Volume", "0", Keys.ENTER)
        self.page.sees("0 to 100", "#toast")
        volume = self.page.find('[name="Sound.Volume"]')
        self.page.until(lambda: volume.get_property("value") == "35", "the old volume")

    def test_the_first_screen_says_what_is_wrong_and_what_to_do(self):
        page, person = self.page, self.rig.person
        self.visit("status")
        page.sees("Working", "h1")
        page.sees("Click", "#mode")
        page.look("status")
        person.hum_uv = 600
        page.sees("Move chargers", ".electrode")
        page.look("status-hum")
        person.hum_uv, person.flat = 8, True
        page.sees("The person cannot press", "h1")
        page.sees("Check that the wires are plugged in", ".electrode")
        page.look("status-flat")
        person.flat = False
        page.sees("Working", "h1")

    def test_pause_and_the_alarm_work_by_keyboard_alone(self):
        self.visit("status")
        self.page.sees("Pause", "button")
        self.tab_to("Pause")
        self.keys(Keys.ENTER)
        self.page.sees("Paused", "h1")
        self.assertTrue(self.rig.get("status")["paused"])
        self.page.sees("Resume", "button:not([aria-busy])")
        self.keys(Keys.SPACE)
        self.page.sees("Working", "h1")

        self.rig.call("RaiseAlarm")
        self.page.sees("Call for help", "#banner")
        self.page.look("alarm")
        self.tab_to("Stop the alarm")
        self.keys(Keys.ENTER)
        wait_for(lambda: not self.rig.get("status")["alarm"], "the alarm to stop")

    def test_the_page_follows_the_persons_language_until_the_carer_chooses(self):
        self.addCleanup(self.rig.cli, "set", "General.Language=en")
        self.addCleanup(self.page.script, "localStorage.clear()")
        self.rig.cli("set", "General.Language=es")
        self.visit("status")
        self.page.sees("Funciona", "h1")
        self.assertEqual(self.page.script("return document.documentElement.lang"), "es")
        self.page.look("status-es")
        for tab, words in (("Preparar", "Un músculo hace clic"), ("Ajustar", "Sensibilidad"),
                           ("Frases", "Frase nueva"), ("Señales", "Cada fila mide"),
                           ("Grabar", "Empezar a grabar")):
            self.page.press(tab)
            self.page.sees(words)
            self.page.look(f"{tab.lower()}-es")
        self.page.press("English")
        self.page.sees("Recordings", "h1")
        self.assertEqual(self.rig.get("status")["language"], "es")

    def test_edited_phrases_reach_the_board_and_markup_stays_text(self):
        page = self.page
        self.visit("phrases")
        page.press("Remove 1")
        page.press("Move down 1")
        page.type("phrase", MARKUP, Keys.ENTER)
        page.sees("Not saved yet")
        self.assertEqual(page.texts(".phrases .hint"),
                         ["This one also calls for help, whatever its words."])
        page.look("phrases")
        page.press("Save")
        page.sees("The person has them now", "#toast")

        self.rig.call("SetMode", "s", "phrases")
        page.press("Show the board")
        page.sees(MARKUP, ".cell")
        phrases = page.texts(".cell.phrase")
        self.assertEqual(phrases[:2] + phrases[-1:], ["Thank you", "No", MARKUP])
        self.assertIn("I cannot breathe well", page.texts(".cell.alarm"))
        self.assertEqual(page.script("return [window.ran, document.querySelector('.cell b')]"),
                         [None, None])
        page.look("board-phrases")

    def test_the_board_shows_the_scan_and_every_mode(self):
        self.visit("board")
        self.rig.call("SetMode", "s", "keyboard")
        self.page.find(".cell.letter")
        self.page.find(".cell.lit")
        self.page.look("board-keyboard")
        for mode, part in (("pointer", ".band"), ("steer", ".arrow")):
            self.rig.call("SetMode", "s", mode)
            self.page.find(part)
            self.page.look(f"board-{mode}")

    def test_a_board_is_imported_and_a_broken_one_is_refused(self):
        page, broken, good = self.page, self.rig.folder / "x.obf", self.rig.folder / "Café 2.OBZ"
        broken.write_text('{"format": ')
        with zipfile.ZipFile(good, "w") as archive:
            archive.writestr("manifest.json", json.dumps({"root": "a.obf"}))
            archive.writestr("a.obf", json.dumps({
                "format": "open-board-0.1", "id": "a", "name": MARKUP,
                "buttons": [{"id": 1, "label": "Tea", "image_id": 1}, {"id": 2, "label": "Coffee"}],
                "images": [{"id": 1, "data": DOT}],
                "grid": {"rows": 1, "columns": 2, "order": [[1, 2]]}}))
        self.visit("phrases")
        page.type("board", str(broken))
        page.sees("not valid JSON", "#toast")
        page.type("board", str(good))
        page.sees("In use: Cafe-2.obz")

        self.rig.call("SetMode", "s", "board")
        self.visit("board")
        page.sees(MARKUP, ".bar")
        page.until(lambda: page.find(".cell img").get_property("naturalWidth"), "the picture")
        page.look("board-own")

        self.visit("phrases")
        page.press("Stop using it")
        wait_for(lambda: self.rig.get("board") == {"name": ""}, "the board to go")
