# SPDX-License-Identifier: GPL-2.0-or-later
"""The programs in $BUILD, on a bus and in folders of their own."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "panel"))
from rig import BUILD, PATIENCE_SECONDS, ROOT, Rig, end, wait_for  # noqa: E402, F401

BUS_OBJECT = ("org.bioinput.Daemon1", "/org/bioinput/Daemon1")
# On the command line, so that no settings file, however it is misread, leads to a device.
NO_DEVICES = ("Output.Device=none", "Sound.Enabled=no", "Sound.Device=null")
ON_COMMAND_LINE = {"Source.Location", *(setting.partition("=")[0] for setting in NO_DEVICES)}
AT_REST = "generator:kind=rest,channels=4,rate=250,seconds=0"


def as_options(*settings):
    return [f"--set={setting}" for setting in settings]


class Appliance(Rig):
    """`tree` is the programs' source, and `release` a folder that capture.py fills."""

    def __init__(self, tree, release):
        super().__init__()
        self.tree, self.release = tree, release
        self.state, self.etc = self.folder / "state", self.folder / "etc"
        self.environment["BIOINPUT_DATA"] = str(tree / "daemon/data")

    def __enter__(self):
        self.spawn("dbus-daemon", "--session", "--nofork", f"--address=unix:path={self.folder}/bus")
        wait_for((self.folder / "bus").exists, "the bus")
        return self

    def __exit__(self, kind, failure, trace):
        if failure:
            failure.add_note((self.folder / "log").read_text()[-2000:])
        self.close()

    def restore(self, *names):
        """Copies files or folders of the release into place."""
        for name in names:
            if (self.release / name).is_dir():
                shutil.copytree(self.release / name, self.folder / name, dirs_exist_ok=True)
            else:
                shutil.copy(self.release / name, self.folder / name)

    def attempt(self, *command, typed=""):
        return subprocess.run(command, env=self.environment, cwd=self.folder, input=typed,
                              capture_output=True, encoding="utf-8", timeout=PATIENCE_SECONDS)

    def run(self, *command, typed=""):
        done = self.attempt(*command, typed=typed)
        assert done.returncode == 0, f"{command} exited with {done.returncode}: {done.stderr}"
        return done.stdout

    def ask(self, method, *arguments):
        reply = self.run("busctl", "--json=short", "call", *BUS_OBJECT, BUS_OBJECT[0], method,
                         *arguments)
        return json.loads(reply)["data"][0]

    def status(self):
        return json.loads(self.ask("GetStatus"))

    def view(self):
        return json.loads(self.ask("GetView"))

    def start_daemon(self, *settings, source=AT_REST):
        """Returns once frames have passed through it."""
        def reading():
            assert self.daemon.poll() is None, "the daemon has exited"
            done = self.attempt(BUILD / "bioinput", "status", "--json")
            return done.returncode == 0 and json.loads(done.stdout)["source"]["frames"] > 0

        self.daemon = self.spawn(BUILD / "bioinputd",
                                 *as_options(*NO_DEVICES, f"Source.Location={source}", *settings))
        wait_for(reading, "the daemon to read frames")

    def wait_until_working(self):
        wait_for(lambda: self.status()["state"] == "working", "a usable signal")

    def stop_daemon(self):
        assert end(self.daemon) == 0, "the daemon did not stop cleanly"

    def write_script(self, spans):
        """The generator's key for these (start, end, efforts)."""
        path = self.folder / "script"
        path.write_text("".join(f"{start}\t{stop}\t{efforts}\n" for start, stop, efforts in spans),
                        encoding="utf-8")
        return f"script={path}"
