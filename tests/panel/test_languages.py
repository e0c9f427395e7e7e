# SPDX-License-Identifier: GPL-2.0-or-later
"""A made-up language, added as one file to a running system, and errors in the page's language."""

import json
import os
import shutil
import socket
import struct
import threading
from contextlib import suppress

from browser import SCREENSHOTS, PageTest
from rig import BUILD, wait_for

# ISO 639 keeps qaa to qtz for private use. Each text is the English with its vowels changed.
CODE = "qaa"
VOWELS = str.maketrans("aeiouAEIOU", "äëïöüÄËÏÖÜ")
SPEECH_REQUEST = struct.Struct("8s64si4096s")  # output/sound/speech-protocol.h
PLAIN = ("Right now", "Status", "Adjust", "Phrases", "Menu", "Help!", "Calling for help",
         "One muscle clicks", "The input is lost. Check the electrodes.", "That did not work.",
         "The person's language", "Person", "What the signal shows")


def made_up(english):
    return english.translate(VOWELS)


CATALOGUE = "".join(f'msgid "{text}"\nmsgstr "{made_up(text)}"\n\n' for text in PLAIN) + r'''
msgctxt "name of this language"
msgid "English"
msgstr "Ümläütïsh"

msgctxt "decimal mark"
msgid "."
msgstr "·"

msgid "Marked at %s: %s"
msgstr "%2$s wäs märkëd ät %1$s"

msgctxt "refusal"
msgid "it has no grid, so it is not a board. Export one as .obf or .obz."
msgstr "This would crash: %s%s%n"

msgctxt "refusal"
msgid "%s: the archive is damaged. Export it again as .obz."
msgstr "Dämägëd: %s"

msgid "%s recording report"
msgstr "This would crash too: %s%s%n"
'''


class Synthesiser(threading.Thread):
    """Stands where bioinput-speech does, and notes what the daemon asks it to say."""

    def __init__(self, path):
        super().__init__(daemon=True)
        self.heard = []
        self.listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self.listener.bind(str(path))
        self.listener.listen()

    def run(self):
        while True:
            client, _ = self.listener.accept()
            with client, suppress(OSError, struct.error):
                language, _, _, text = SPEECH_REQUEST.unpack(client.recv(SPEECH_REQUEST.size))
                self.heard.append(tuple(each.rstrip(b"\0").decode() for each in (language, text)))
                client.send(b"\0")


class Languages(PageTest):
    settings = ("Input.Channels=1", "General.Profile=talk")
    options = {"sound": "yes"}

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.synthesiser = Synthesiser(cls.rig.folder / "speech")
        cls.synthesiser.start()
        (cls.rig.folder / "etc/languages").mkdir()
        (cls.rig.folder / f"etc/languages/{CODE}.po").write_text(CATALOGUE, encoding="utf-8")

    def setUp(self):
        self.rig.cli("set", f"General.Language={CODE}")

    def read_pdf(self, path):
        if os.environ.get("SCREENSHOTS"):
            SCREENSHOTS.mkdir(exist_ok=True)
            shutil.copy(path, SCREENSHOTS)
        return self.rig.run("pdftotext", path, "-")

    def overlay_text(self, name):
        """What the overlay's own code draws of the daemon's present view."""
        view, picture = self.rig.folder / "view.json", self.rig.folder / f"{name}.pdf"
        view.write_text(json.dumps(next(self.rig.events("view"))["view"]))
        self.rig.run(BUILD / "desktop/draw-view", view, picture)
        return self.read_pdf(picture)

    def test_a_made_up_language_is_on_the_overlay(self):
        self.rig.call("RaiseAlarm")
        self.addCleanup(self.rig.post, "clear-alarm")
        wait_for(lambda: next(self.rig.events("view"))["view"]["alarm"], "the alarm")
        text = self.overlay_text("overlay-made-up")
        # The daemon words the first two, and the overlay the third.
        for english in ("Phrases", "Menu", "Calling for help"):
            self.assertIn(made_up(english), text)
        # It has no word for the first, and no board to take the second from.
        for english in ("Speak", "Thank you"):
            self.assertIn(english, text)

        self.rig.cli("set", "General.Language=es")
        self.assertIn("Pidiendo ayuda", self.overlay_text("overlay-es"))

    def test_a_made_up_language_is_spoken(self):
        self.rig.person.flat = True
        try:
            sentence = made_up("The input is lost. Check the electrodes.")
            wait_for(lambda: (CODE, sentence) in self.synthesiser.heard, "the warning")
        finally:
            self.rig.person.flat = False
        wait_for(lambda: (CODE, "The input works again.") in self.synthesiser.heard,
                 "a warning that has no translation")

    def test_a_made_up_language_is_on_the_panel(self):
        page = self.page
        self.addCleanup(page.script, "localStorage.clear()")
        self.visit("status")
        page.sees(made_up("Right now"), "h2")
        self.assertEqual(page.script("return document.documentElement.lang"), CODE)
        page.look("status-made-up")
        page.press("Set up")
        page.sees(made_up("One muscle clicks"))
        page.press(made_up("Adjust"))
        page.sees(made_up("The person's language"))
        self.assertEqual(page.texts('[name="General.Language"] option')[:3],
                         ["English", "Español", "Ümläütïsh"])

        page.press("Record")
        page.press("Start recording")
        page.press("Rest")
        page.sees("Rest wäs märkëd ät 0:", "#toast")
        self.rig.post("recorder/stop")

        page.press(made_up("Phrases"))
        page.find(".phrases input")
        broken = self.rig.folder / "broken.obz"
        broken.write_bytes(b"PK\3\4 and no more")
        page.type("board", str(broken))
        page.sees(made_up("That did not work.") + " Dämägëd: ", "#toast")
        page.look("phrases-made-up")

        page.choose("page-language", "Español")
        page.sees("Frases", "h1")
        self.assertEqual(self.rig.get("status")["language"], CODE)

    def test_a_made_up_language_is_in_the_report(self):
        def report(code):
            path = self.rig.folder / f"report-{code}.pdf"
            self.rig.cli("report", "--language", code, "--pages=1", "--output", path,
                         "generator:seconds=10")
            return self.read_pdf(path)

        text = report(CODE)
        self.assertIn(made_up("What the signal shows"), text)
        self.assertRegex(text, r"\d·\d")
        self.assertIn("EMG recording report", text)
        self.assertIn("Informe del registro de EMG", report("ES"))

    def test_errors_are_in_the_language_asked_for_and_else_in_english(self):
        cases = (
            ("recorder/mark", {"text": "x"}, "No recording is under way.",
             "No hay ninguna grabación en curso."),
            ("change", {"changes": {"Source.Rate": 500}}, "The panel may not change Source.Rate.",
             "El panel no puede cambiar Source.Rate."),
            ("change", {"changes": {"Input.Sensitivity": "Save"}},
             'Input.Sensitivity cannot be "Save". Use a number from 1 to 10.',
             "Input.Sensitivity no puede ser «Save». Use un número de 1 a 10."),
            ("change", {"changes": {"Scan.Rounds": 0.5}}, "Use a whole number",
             "Use un número entero"),
            ("change", {"changes": {"General.Language": "fr"}}, f"Use en, es or {CODE}.",
             "no puede ser «fr»"),
            ("setup/start", {"exercise": "gestures", "input": 1}, '"Train gestures" does not suit',
             "«Entrenar gestos» no sirve"),
        )
        for resource, values, english, spanish in cases:
            with self.subTest(english):
                status, body = self.rig.try_post(resource, values)
                self.assertIn(english, body.decode())
                answer = self.rig.try_post(resource + "?errors_in=es", values)
                self.assertIn(spanish, answer[1].decode())
                self.assertEqual(answer[0], status)

    def test_the_cause_after_a_place_is_translated(self):
        def refusal(code):
            return self.rig.request("POST", f"api/board/import?name=a.obf&errors_in={code}", "{}",
                                    {"Content-Type": "application/octet-stream"})[1].decode()

        self.assertIn(": no tiene cuadrícula", refusal("es"))
        self.assertIn(": it has no grid", refusal(CODE))

    def test_what_comes_before_the_page_is_in_every_language(self):
        self.assertIn('JavaScript. <span lang="es">El panel necesita JavaScript.</span></noscript>',
                      self.rig.request("GET", "")[1].decode())
        self.assertRegex(self.rig.request("GET", "/wrong/")[1].decode(),
                         "^This link is incomplete.*Este enlace está incompleto")
