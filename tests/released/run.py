# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: run.py [TOPIC]

Tests that every fact in VERSION/facts/ still holds, for each release, and prints TAP.
"""

import sys
import traceback
from pathlib import Path

import interface  # noqa: F401
import stored  # noqa: F401
from appliance import ROOT, Appliance
from facts import TOPICS

SHOWN_FACTS = 20


def failures(path):
    released = path.read_text(encoding="utf-8").splitlines()
    if not released:
        return [f"{path} is empty"]
    try:
        with Appliance(ROOT, path.parents[1]) as appliance:
            observed = set(TOPICS[path.stem](appliance))
    except Exception:
        return traceback.format_exc().splitlines()
    lost = [fact for fact in released if fact not in observed]
    return lost and [f"{len(lost)} of the facts in {path.relative_to(ROOT)} no longer hold:",
                     *lost[:SHOWN_FACTS]]


def report(name, details):
    print(f"{'not ok' if details else 'ok'} - {name}", *(f"#   {line}" for line in details),
          sep="\n", flush=True)
    return not details


def main(only=None):
    paths = sorted(Path(__file__).resolve().parent.glob("*/facts/*.txt"))
    # A topic may be newer than a release, but not newer than all.
    unused = sorted(TOPICS.keys() - {path.stem for path in paths})
    results = [] if only else [report("every topic has facts from a release", unused)]
    for path in paths:
        if only in (None, path.stem):
            results.append(report(f"{path.parents[1].name}: {TOPICS[path.stem].__doc__}",
                                  failures(path)))
    if not results:
        sys.exit(f"There is no topic \"{only}\". Use one of: {', '.join(TOPICS)}.")
    return all(results)


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
