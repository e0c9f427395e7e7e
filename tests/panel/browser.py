# SPDX-License-Identifier: GPL-2.0-or-later
"""Headless Chromium, driven by what a person would see and do."""

import itertools
import os
import shutil
import unittest

from selenium import webdriver
from selenium.common import exceptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from rig import BUILD, LOCAL_NAME, Rig, wait_for

HOME_ADDRESS = "192.0.2.1"  # kept for examples, by RFC 5737
FLAGS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--mute-audio",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--disable-dev-shm-usage", "--no-proxy-server", "--lang=en-GB",
         "--disable-extensions", "--disable-software-rasterizer", "--disable-site-isolation-trials",
         "--disable-features=BackForwardCache,SpareRendererForSitePerProcess,WebUIOmniboxPopup",
         "--autoplay-policy=document-user-activation-required",
         # As a phone would reach the panel. All of it stays on loopback.
         f"--host-resolver-rules=MAP {LOCAL_NAME} 127.0.0.1, MAP {HOME_ADDRESS} 127.0.0.1,"
         "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
SIZES = {"desktop": (1200, 800), "phone": (360, 740)}
VISITS = itertools.count()
SCREENSHOTS = BUILD / "panel-screens"
# The page redraws itself, so an element may go between finding it and using it.
REDRAWN = (exceptions.NoSuchElementException, exceptions.StaleElementReferenceException,
           exceptions.ElementNotInteractableException, exceptions.ElementClickInterceptedException)

UNNAMED_CONTROLS = """
    return [...document.querySelectorAll('button, a, input, select, [role=slider]')]
        .filter(node => !node.textContent.trim() && !node.getAttribute('aria-label')
                        && !node.closest('label') && node.offsetParent)
        .map(node => node.outerHTML)"""


class Browser:
    def __init__(self, folder):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS + (("--no-sandbox",) if os.geteuid() == 0 else ()):
            options.add_argument(flag)
        options.add_argument(f"--user-data-dir={folder}/browser")
        options.add_experimental_option("prefs", {"download.default_directory":
                                                  f"{folder}/downloads"})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        self.resize("desktop")

    def resize(self, size):
        width, height = SIZES[size]
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def until(self, condition, what):
        try:
            return wait_for(condition, what, REDRAWN, pause=0.25)
        except AssertionError as failure:
            raise AssertionError(f"{failure}; the page says {self.texts('body')}") from None

    def find(self, selector):
        return self.until(lambda: self.driver.find_element(By.CSS_SELECTOR, selector), selector)

    def texts(self, selector):
        return self.script("return [...document.querySelectorAll(arguments[0])]"
                           ".map(node => node.innerText)", selector)

    def sees(self, text, selector="body"):
        self.until(lambda: any(text in each for each in self.texts(selector)),
                   f"{text!r} in {selector}")

    def press(self, label):
        path = (f'//*[self::button or self::a][text()="{label}" or @aria-label="{label}"]'
                "[not(@disabled or @aria-busy)]")

        def click():
            node = self.driver.find_element(By.XPATH, path)
            self.script("arguments[0].scrollIntoView({block: 'center'})", node)
            node.click()
            return True

        self.until(click, f"the button {label!r}")

    def type(self, name, *keys):
        self.until(lambda: self.find(f'[name="{name}"]').send_keys(*keys) or True, name)

    def choose(self, name, label):
        self.until(lambda: Select(self.find(f'select[name="{name}"]'))
                   .select_by_visible_text(label) or True, f"{label} in the menu {name}")

    def drawn(self):
        self.driver.execute_async_script(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def look(self, name):
        """Checks the screen at both sizes. With SCREENSHOTS=1, also leaves pictures of it."""
        unnamed = self.script(UNNAMED_CONTROLS)
        assert not unnamed, unnamed
        for size in ("phone", "desktop"):
            self.resize(size)
            self.until(lambda: self.script(
                "const page = document.documentElement;"
                "return innerWidth === arguments[0] && page.scrollWidth <= page.clientWidth",
                SIZES[size][0]), f"{name} to fit a {size}")
            if os.environ.get("SCREENSHOTS"):
                self.photograph(name, size)

    def photograph(self, name, size):
        width, height = SIZES[size]
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "deviceScaleFactor": 1, "mobile": False,
            "height": max(height, self.script("return document.body.scrollHeight"))})
        self.drawn()
        SCREENSHOTS.mkdir(exist_ok=True)
        self.driver.save_screenshot(str(SCREENSHOTS / f"{name}-{size}.png"))
        self.resize(size)

    def complaints(self):
        """Script errors and breaches of the page's policy, but not refused requests."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if entry["source"] != "network"]


class RigTest(unittest.TestCase):
    """The tests of a class share one daemon and one panel."""

    settings = ("Input.Channels=1",)
    options = {}

    @classmethod
    def setUpClass(cls):
        cls.rig = Rig(*cls.settings, **cls.options)
        cls.addClassCleanup(cls.rig.close)
        cls.rig.start()


class PageTest(RigTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.page = Browser(cls.rig.folder)
        cls.addClassCleanup(cls.page.driver.quit)

    def visit(self, screen, host="127.0.0.1"):
        """A new query makes it a fresh load."""
        self.page.driver.get(f"{self.rig.link.replace('127.0.0.1', host)}?{next(VISITS)}#{screen}")

    def download(self, suffix):
        def finished():
            return next((path for path in (self.rig.folder / "downloads").glob("*" + suffix)
                         if path.stat().st_size), None)

        return wait_for(finished, f"a {suffix} download", FileNotFoundError)

    def wait_out_exercise(self):
        """It may take long on a busy machine, so patience is counted from each cue."""
        def over():
            return bool(self.page.texts(".verdict"))

        def cue():
            return self.rig.get("setup").get("cue", {}).get("number")

        while not over():
            last = cue()
            wait_for(lambda: cue() != last or (last is None and over()), "the next cue", pause=1)

    def tearDown(self):
        self.assertEqual(self.page.complaints(), [])
