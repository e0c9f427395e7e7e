# SPDX-License-Identifier: GPL-2.0-or-later
"""The real daemon and the real panel, on a bus, a port and folders of their own."""

import http.client
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

from person import LABELS, Person

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("BUILD", "build")).resolve()
LOCAL_NAME = socket.gethostname().partition(".")[0].lower() + ".local"
PATIENCE_SECONDS = int(os.environ.get("PATIENCE", 120))  # for a very busy machine


def wait_for(condition, what, ignoring=(), pause=0.1):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except ignoring:
            pass
        time.sleep(pause)
    raise AssertionError(f"gave up waiting for {what}")


def end(process):
    process.terminate()
    return process.wait(PATIENCE_SECONDS)


class Rig:
    def __init__(self, *settings, labels=LABELS, sound="no"):
        self.sound = sound
        self.folder = Path(tempfile.mkdtemp(prefix="bioinput-panel-"))
        for name in ("etc", "state", "run", "panel", "downloads"):
            (self.folder / name).mkdir()
        self.environment = os.environ | {
            "BIOINPUT_DATA": str(ROOT / "daemon/data"),
            "PANEL_DIRECTORY": str(self.folder / "panel"),
            "CONFIGURATION_DIRECTORY": str(self.folder / "etc"),
            "STATE_DIRECTORY": str(self.folder / "state"),
            "RUNTIME_DIRECTORY": str(self.folder / "run"),
            "SPEECH_SOCKET": str(self.folder / "speech"),
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.folder}/bus",
        }
        self.log = open(self.folder / "log", "a")
        self.processes = []
        self.person = Person(self.folder / "person.csv", labels)
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = "127.0.0.1:%d" % self.listener.getsockname()[1]
        self.configure("General.AlarmAfter=0", *settings)

    def start(self):
        self.spawn("dbus-daemon", "--session", "--nofork", f"--address=unix:path={self.folder}/bus")
        wait_for((self.folder / "bus").exists, "the bus")
        self.person.start()
        self.start_panel()
        self.start_daemon()

    def close(self):
        self.person.leave()
        for process in reversed(self.processes):
            process.kill()
            process.wait()
        self.listener.close()
        self.log.close()
        shutil.rmtree(self.folder)

    def configure(self, *settings):
        with open(self.folder / "etc/bioinput.conf", "a") as file:
            for setting in settings:
                section, assignment = setting.split(".", 1)
                file.write(f"[{section}]\n{assignment}\n")

    def spawn(self, *command, **options):
        self.processes.append(subprocess.Popen(
            command, env=self.environment, stdout=self.log, stderr=self.log, **options))
        return self.processes[-1]

    def start_daemon(self):
        self.daemon = self.spawn(BUILD / "bioinputd", "--set=Output.Device=none",
                                 f"--set=Sound.Enabled={self.sound}", "--set=Sound.Device=null",
                                 f"--set=Source.Location=file:{self.person.path}")
        wait_for(lambda: self.request("GET", "api/status")[0] == 200, "the daemon")
        wait_for(lambda: self.get("status")["state"] == "working", "a usable signal")

    def kill_daemon(self):
        self.daemon.kill()
        self.daemon.wait()
        wait_for(lambda: self.person.frames == 0, "the person to notice")

    def start_panel(self, *more_listeners):
        """Hands the sockets over as systemd does."""
        fds = [each.fileno() for each in (self.listener, *more_listeners)]
        # By way of high numbers, so that none is overwritten before it has been moved.
        moves = [f"{100 + i}<&{fd}" for i, fd in enumerate(fds)]
        moves += [f"{3 + i}<&{100 + i}-" for i in range(len(fds))]
        self.panel = self.spawn(
            "bash", "-c", f'LISTEN_PID=$$ LISTEN_FDS={len(fds)} exec "$0" {" ".join(moves)}',
            BUILD / "bioinput-panel", stdin=subprocess.DEVNULL, pass_fds=fds)
        self.link = self.cli("panel", "--address", self.address).strip()

    def run(self, *command):
        return subprocess.run(command, env=self.environment, check=True, text=True,
                              stdout=subprocess.PIPE, timeout=PATIENCE_SECONDS).stdout

    def cli(self, *arguments):
        return self.run(BUILD / "bioinput", *arguments)

    def call(self, *method):
        self.run("busctl", "call", "org.bioinput.Daemon1", "/org/bioinput/Daemon1",
                 "org.bioinput.Daemon1", *method)

    def open(self, method, path, body=None, headers=()):
        """A path with no slash in front follows the secret."""
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE_SECONDS)
        whole = path if path.startswith("/") else urlsplit(self.link).path + path
        connection.request(method, whole, body, {"Connection": "close", **dict(headers)})
        return connection.getresponse()

    def request(self, *arguments, **options):
        with self.open(*arguments, **options) as response:
            return response.status, response.read()

    def try_post(self, resource, values=None, headers=()):
        return self.request("POST", "api/" + resource, json.dumps(values or {}),
                            {"Content-Type": "application/json", **dict(headers)})

    def get(self, resource):
        status, body = self.request("GET", "api/" + resource)
        assert status == 200, body
        return json.loads(body)

    def post(self, resource, **values):
        status, body = self.try_post(resource, values)
        assert status == 200, body
        return json.loads(body)

    def events(self, resource):
        with self.open("GET", "api/" + resource) as response:
            for line in response:
                if line.startswith(b"data: "):
                    yield json.loads(line[6:])

    def setting(self, name):
        return next(each["value"] for each in self.get("settings")["settings"]
                    if each["name"] == name)

    def perform_until(self, condition, *steps):
        wait_for(lambda: self.perform(*steps) or condition(), f"{steps} to have an effect")

    def hold_until(self, effort, condition):
        """Detectors end a very long press, so the person rests and tries again."""
        def held():
            self.perform((1.5, {}))
            self.person.effort = effort
            deadline = time.monotonic() + 5
            while not (met := condition()) and time.monotonic() < deadline:
                time.sleep(0.1)
            return met

        wait_for(held, f"{effort} to have an effect")
        self.person.effort = {}

    def perform(self, *steps):
        """Returns once the daemon has had all that the person did."""
        self.person.perform(*steps)
        self.catch_up()

    def catch_up(self):
        written = self.person.frames
        wait_for(lambda: self.get("status")["source"]["frames"] >= written, "the daemon to read")
