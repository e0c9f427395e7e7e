# SPDX-License-Identifier: GPL-2.0-or-later
"""What programs that were written against a release depend on. Wording is no part of it."""

import json
import re
import shlex
import shutil
from contextlib import closing
from itertools import islice
from xml.etree import ElementTree

from appliance import BUILD, BUS_OBJECT, ON_COMMAND_LINE, wait_for
from facts import columns, compact, json_keys, topic

ANALYSES = ("summary", "emg", "features", "bands", "spectrum", "spectrogram", "wavelet", "erd")
LONG_PRESSES = "generator:channels=1,length=5,period=7,seconds=0"
MAX_EVENTS = 1000
PLOT = "seconds=2&hum=50&filter=wide&montage="
# If these were accepted, acceptance would show nothing.
NONSENSE = ("bioinput nonsense --help", "bioinput info --nonsense --help",
            "bioinputd --nonsense --help",
            *(f"bioinputd --check --set={name}=nonsense" for name in (
                "Input.Nonsense", "Input.Sensitivity", "Scan.Order", "Input.Detector",
                "Input.Method", "Control.Mode", "Switch.Press", "General.Profile")))


def exit_status(appliance, *arguments):
    return appliance.attempt(BUILD / "bioinput", *arguments).returncode


def is_accepted(appliance, line):
    program, *arguments = shlex.split(line)
    done = appliance.attempt(BUILD / program, *arguments)
    # --check is silent when all is well.
    return done.returncode == 0 and (bool(done.stdout) or "--check" in arguments)


@topic
def command_lines(appliance):
    """commands, options, choices, range ends, detectors, methods, modes and actions are accepted"""
    assert not [line for line in NONSENSE if is_accepted(appliance, line)]
    # Loading the dictionary would take most of the time.
    appliance.configure("Typing.Predict=no")
    lines = (appliance.release / "facts/command-lines.txt").read_text(encoding="utf-8")
    yield from (line for line in lines.splitlines() if is_accepted(appliance, line))


def reference(appliance):
    """(name, default, values) of each setting, in the first of the sections that are alike."""
    for line in appliance.cli("settings", "--reference").splitlines():
        if heading := re.match(r"## \[(\w+)\]", line):
            section = heading[1]
        elif row := re.match(r"\| `(\w+)` \| `?(.*?)`? \| (.*?) \|", line):
            yield f"{section}.{row[1]}", row[2], row[3]


@topic
def defaults(appliance):
    """every setting has the same default, and every profile the same detectors and mode"""
    yield from (f"reference: {name}={compact(value)}" for name, value, _ in reference(appliance))
    (appliance.etc / "bioinput.conf").unlink()
    appliance.start_daemon()
    for line in appliance.cli("settings").splitlines():
        name, _, value = line.partition("=")
        if name not in ON_COMMAND_LINE:
            yield f"in force: {name}={compact(value)}"

    appliance.start_panel()
    for name in (way["name"] for way in appliance.get("setup/ways")["ways"]):
        settings = appliance.ask("Preview", "as", "1", f"General.Profile={name}")
        for key in ("Input.Detector", "Input2.Detector", "Control.Mode"):
            yield f"profile {name}: {key}={compact(settings[key])}"


@topic
def outputs(appliance):
    """commands print the same JSON keys and the same columns"""
    def as_json(*arguments):
        return json_keys(" ".join(arguments), json.loads(appliance.cli(*arguments, *muscles)))

    def as_table(*arguments, separator="\t", titled=False):
        return columns(" ".join(arguments), appliance.cli(*arguments, *muscles), separator, titled)

    appliance.restore("signals")
    muscles = ("--channels=1,4", "signals/gesture.bdf")
    yield from as_json("info", "--json")
    yield from as_json("score", "--json")
    for analysis in ANALYSES:
        yield from as_json("analyze", analysis, "--json")
        yield from as_table("analyze", analysis, "--csv", separator=",", titled=True)
    for detector in ("emg", "level", "muscles"):
        yield from as_table("detect", detector)
        yield from as_table("detect", detector, "--trace", titled=True)
    yield from as_table("replay")
    yield from as_table("replay", "--set=Switch.Press=say hello")
    yield from columns("detect alpha", appliance.cli("detect", "alpha", "signals/motor.bdf"), "\t",
                       titled=False)
    appliance.cli("report", "--output=report.pdf", "--pages=1", *muscles)
    yield f"report starts with {(appliance.folder / 'report.pdf').read_bytes()[:4].decode()}"
    for program in ("bioinput", "bioinputd", "bioinput-panel"):
        yield re.sub(r"\d+\.\d+\.\d+\n", "VERSION", appliance.run(BUILD / program, "--version"))
    yield f"wrong usage exits with {exit_status(appliance, 'info', '--nonsense')}"
    yield f"a missing file exits with {exit_status(appliance, 'info', 'missing.bdf')}"


@topic
def live_commands(appliance):
    """commands that talk to the daemon have the same effect and output"""
    appliance.start_daemon("Source.Speed=5")
    appliance.wait_until_working()
    yield from json_keys("status --json", json.loads(appliance.cli("status", "--json")))
    yield f"status exits with {exit_status(appliance, 'status')}"
    yield from columns("record --inner -", appliance.cli("record", "--seconds=1", "--inner", "-"),
                       "\t", titled=True)

    for command, key in (("pause", "paused"), ("resume", "paused"), ("alarm raise", "alarm"),
                         ("alarm clear", "alarm"), ("mode keyboard", "mode"),
                         ("calibrate way morse", "profile"), ("undo", "profile"),
                         ("reload", "profile"), ("forget-words", "profile")):
        appliance.cli(*command.split())
        yield f"after {command}, {key} is {compact(appliance.status()[key])}"
    for command in ("set Scan.Step=2.5", "set --unset Scan.Step"):
        appliance.cli(*command.split())
        yield f"after {command}, settings prints {compact(appliance.cli('settings', 'Scan.Step'))}"

    appliance.stop_daemon()
    appliance.start_daemon("Source.Speed=100", source="generator:seconds=1")
    wait_for(lambda: appliance.status()["state"] == "no-signal", "the signal to end")
    problems = wait_for(lambda: appliance.status()["problems"], "the problem")
    yield from json_keys("status --json.problems", problems)
    yield f"with no signal it exits with {exit_status(appliance, 'status')}"


@topic
def bus(appliance):
    """the bus has the same members, with the same signatures"""
    appliance.start_daemon()
    node = ElementTree.fromstring(appliance.run("busctl", "introspect", "--xml-interface",
                                                *BUS_OBJECT))
    for member in node.find(f"interface[@name='{BUS_OBJECT[0]}']"):
        def signature(direction):
            return "".join(argument.get("type") for argument in member.iter("arg")
                           if argument.get("direction", "out") == direction)

        yield f"{member.tag} {member.get('name')}({signature('in')}) gives ({signature('out')})"

    refusal = appliance.attempt("dbus-send", "--system", "--print-reply", f"--dest={BUS_OBJECT[0]}",
                                BUS_OBJECT[1], f"{BUS_OBJECT[0]}.SetMode", "string:nonsense")
    yield "a refusal is " + refusal.stderr.partition(":")[0]


@topic
def view(appliance):
    """the view and each of its parts have the same keys"""
    def part(name, ready=bool):
        def shown():
            value = appliance.view()[name]
            return value and ready(value) and value

        return json_keys(f"view.{name}", wait_for(shown, f"the view's {name}"))

    # Scans are at their slowest, so that they are still running on a very busy machine.
    appliance.start_daemon("Control.Mode=keyboard", "Scan.Step=20", "Scan.Rounds=10",
                           "Pointer.SweepTime=120", "Pointer.TurnTime=120")
    yield from (f"view.{key}" for key in appliance.view())
    yield f"view.version is {appliance.view()['version']}"
    yield from json_keys("images", json.loads(appliance.ask("GetImages")))
    yield from part("board", lambda board: board["highlight"])
    for mode, names in (("keyboard", ["meter", "text"]), ("pointer", ["sweep"]),
                        ("steer", ["heading"]), ("morse", ["morse"])):
        appliance.cli("mode", mode)
        for name in names:
            yield from part(name)
    appliance.stop_daemon()

    for mode, name in (("click", "progress"), ("steer", "target")):
        appliance.start_daemon("Source.Speed=5", f"Control.Mode={mode}", "Typing.Predict=no",
                               source=LONG_PRESSES)
        yield from part(name)
        appliance.stop_daemon()


@topic
def routes(appliance):
    """the panel's routes give the same status and the same keys"""
    def answered(method, route, body=None, kind="application/json"):
        name = f"{method} {route.partition('?')[0] or '/'}"
        with appliance.open(method, route, body, {"Content-Type": kind} if body else {}) as reply:
            given, content = reply.headers.get_content_type(), reply.read()
        assert reply.status not in (404, 405), f"{name}: {content}"
        yield f"{name} gives {reply.status}, {given}"
        if given == "application/json":
            yield from json_keys(f"{name} ", json.loads(content))

    def get(route):
        return answered("GET", "api/" + route)

    def post(route, **values):
        return answered("POST", "api/" + route, json.dumps(values))

    def upload(route, board):
        return answered("POST", "api/" + route, (appliance.release / "state/boards" / board)
                        .read_bytes(), "application/octet-stream")

    def streamed(route, last_key):
        """The events up to the first that has the key."""
        with closing(appliance.events(route)) as events:
            for event in islice(events, MAX_EVENTS):
                event.pop("silent", None)
                yield from json_keys(f"GET api/{route.partition('?')[0]} streams ", event)
                if event.get(last_key):
                    return
        raise AssertionError(f"{route} sent no {last_key}")

    appliance.restore("panel/recordings")
    recording = next((appliance.folder / "panel/recordings").iterdir()).name
    appliance.start_daemon("Source.Speed=2", "Typing.Predict=no")
    appliance.wait_until_working()
    appliance.start_panel()
    yield "the link is " + re.sub(r":\d+/[\w-]+/$", ":PORT/SECRET/", appliance.link)
    yield from answered("GET", "")

    for route in ("status", "images", "settings", "phrases", "board", "setup/ways",
                  "setup/exercises", "recordings", f"recordings/file?name={recording}",
                  f"recordings/page?name={recording}&start=0&{PLOT}"):
        yield from get(route)
    # What is below the view's own keys depends on the moment, and has a topic of its own.
    yield from (fact for fact in streamed("view", "view") if re.search(r" \.view\.\w+$", fact))
    yield from streamed("effort", "controls")
    yield from streamed(f"traces?{PLOT}", "spectrum")
    yield from post("recordings/report", name=recording, start=0)
    yield from post("recordings/delete", name=recording)

    yield from post("change", changes={"Scan.Step": 2})
    for route in ("undo", "pause", "resume", "test-alarm", "clear-alarm", "forget-words"):
        yield from post(route)
    yield from post("electrodes-off", seconds=0)
    yield from upload("phrases/store", "phrases-en.obf")
    yield from upload("board/import?name=home.obz", "own-home.obz")
    yield from post("board/remove")

    appliance.wait_until_working()
    yield from post("recorder/start", person="Simulated")
    yield from post("recorder/mark", text="mark")
    yield from get("recorder")
    yield from post("recorder/stop")

    yield from post("setup/way", way="keyboard")
    appliance.wait_until_working()
    yield from post("setup/start", exercise="practice", input=1)
    yield from streamed("setup/cues", "cue")
    yield from get("setup")
    for route in ("setup/stop", "setup/keep", "setup/discard"):
        yield from post(route)


@topic
def driver(appliance):
    """the driver's source declares the same chips and sysfs attributes"""
    # check-kernel reads them from sysfs, which takes a guest.
    source = "".join(path.read_text() for path in (appliance.tree / "kernel").glob("*.c"))
    source = re.sub(r"/\*.*?\*/", "", source, flags=re.S)

    def strings_in(declaration):
        table = re.search(declaration + r"\[\] = \{(.*?)\n\};", source, re.S)
        return re.findall(r'"(.*?)"', table[1])

    yield from (f"chip {name}" for name in strings_in(r"struct spi_device_id \w+"))
    yield from (f"compatible {name}" for name in strings_in(r"struct of_device_id \w+"))
    yield from (f"in_voltageY_{name}" for name in strings_in(r"struct iio_chan_spec_ext_info \w+"))
    yield from (f"in_voltageY_source takes {name}" for name in strings_in(r"\w+_sources"))
    yield from re.findall(r"&iio_dev_attr_(\w+)\.dev_attr\.attr", source)
    for mask, bits in re.findall(r"\.(info_mask_\w+) = ([^,]*),", source):
        yield from (f"{mask} has {name}" for name in re.findall(r"IIO_CHAN_INFO_\w+", bits))


@topic
def overlays(appliance):
    """the overlays have the same parameters, and bioinput-board takes the same boards"""
    shutil.copytree(BUILD / "dts", appliance.folder / "overlays")
    for name in sorted(path.stem for path in (appliance.tree / "dts").glob("*.dtso")):
        overlay = f"overlays/{name}.dtbo"
        yield f"overlay {name}"
        if "__overrides__" in appliance.run("fdtget", "-l", overlay, "/").split():
            for parameter in appliance.run("fdtget", "-p", overlay, "/__overrides__").split():
                yield f"overlay {name} takes {parameter}"

    script, boot = appliance.folder / "bioinput-board", appliance.folder / "card/boot"
    script.write_text((appliance.tree / "dts/bioinput-board").read_text()
                      .replace("@DATADIR@", str(appliance.folder)))
    (boot / "overlays").mkdir(parents=True)
    for arguments in ("rpi ads1299 drdy_pin=17", "pieeg", "pieeg-16", "beaglebone speed=2000000"):
        for name in ("config.txt", "uEnv.txt"):
            (boot / name).write_text("")
        appliance.run("bash", script, "--root", boot.parent, *arguments.split())
        for line in "".join(path.read_text() for path in boot.glob("*.txt")).splitlines():
            if "=" in line:
                yield f"bioinput-board {arguments} writes {line}"
    appliance.run("bash", script, "--root", boot.parent, "none")
    yield f"bioinput-board none leaves {compact((boot / 'uEnv.txt').read_text())}"
