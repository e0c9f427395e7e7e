# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: run.py [TOPIC]

Runs tests/panel/test_TOPIC.py, or all of them, and prints TAP. The simulated people live in real
time and leave the processor mostly idle, so the files run side by side.
"""

import importlib
import subprocess
import sys
import unittest
from pathlib import Path


class Tap(unittest.TestResult):
    def report(self, verdict, test, details="", directive=""):
        name = test.id().split(".")[-1].removeprefix("test_").replace("_", " ")
        print(f"{verdict} - panel: {name}{directive}",
              *(f"#   {line}" for line in details.splitlines()), sep="\n", flush=True)

    def addSuccess(self, test):
        self.report("ok", test)

    def addSkip(self, test, reason):
        self.report("ok", test, directive=f" # SKIP {reason}")

    def addError(self, test, err):
        super().addError(test, err)
        rig = getattr(test, "rig", None)
        log = (rig.folder / "log").read_text() if rig else ""
        self.report("not ok", test, self.errors[-1][1] + log[-2000:])

    addFailure = addError

    def addSubTest(self, test, subtest, err):
        if err:
            self.addError(subtest, err)


def run_topic(topic):
    result = Tap()
    unittest.defaultTestLoader.loadTestsFromModule(
        importlib.import_module(f"test_{topic}")).run(result)
    return result.wasSuccessful() and result.testsRun > 0


def run_all():
    topics = sorted(path.stem[5:] for path in Path(__file__).parent.glob("test_*.py"))
    children = [subprocess.Popen([sys.executable, "-B", __file__, topic], stdout=subprocess.PIPE,
                                 text=True) for topic in topics]
    for child in children:
        print(child.communicate()[0], end="", flush=True)
    return all(child.returncode == 0 for child in children)


if __name__ == "__main__":
    sys.exit(not (run_topic(sys.argv[1]) if sys.argv[1:] else run_all()))
