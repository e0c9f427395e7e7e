# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: [BUILD=RELEASE/build] capture.py

Adds tests/released/VERSION: the files that the programs in $BUILD store, from simulated signals,
and the facts that hold of those programs. The folder is never changed afterwards.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import command_lines
import stored  # noqa: F401
from appliance import BUILD, Appliance
from facts import TOPICS
from storing import STEPS

TREE = BUILD.parent


def write_facts(release, name, facts):
    assert facts, f"{name} has no facts"
    (release / "facts").mkdir(exist_ok=True)
    (release / f"facts/{name}.txt").write_text("".join(f"{fact}\n" for fact in facts),
                                               encoding="utf-8")


def check_every_route_was_asked(facts):
    table = (TREE / "daemon/panel/routes.c").read_text()
    routes = set(re.findall(r'\{ "(.*?)", BODY_', table))
    asked = set(re.findall(r"^\w+ api/(\S+)", "\n".join(facts), re.M))
    assert routes == asked, f"routes() in interface.py differs from the panel in {routes ^ asked}"


def capture(release):
    with Appliance(TREE, release) as appliance:
        for step in STEPS:
            print(step.__name__, flush=True)
            step(appliance)
        for name in ("etc", "state", "panel/recordings", "signals"):
            shutil.copytree(appliance.folder / name, release / name)
        candidates = list(command_lines.offered(appliance))
    write_facts(release, "command-lines", candidates)

    for name, observe in TOPICS.items():
        print(name, flush=True)
        with Appliance(TREE, release) as appliance:
            facts = list(dict.fromkeys(observe(appliance)))
        if name == "command-lines":
            assert facts == candidates, f"refused: {set(candidates) - set(facts)}"
        if name == "routes":
            check_every_route_was_asked(facts)
        write_facts(release, name, facts)


def main():
    version = subprocess.check_output([BUILD / "bioinput", "--version"], text=True).split()[1]
    folder = Path(__file__).resolve().parent / version
    if folder.exists():
        sys.exit(f"{folder} exists. Raise VERSION in the Makefile for a new release.")
    with tempfile.TemporaryDirectory() as draft:
        capture(Path(draft))
        shutil.copytree(draft, folder)
    folder.chmod(0o755)


if __name__ == "__main__":
    main()
