# SPDX-License-Identifier: GPL-2.0-or-later
"""For capture.py: has a release store each kind of file, as a person's use would."""

import base64
import io
import json
import re
import zipfile

from appliance import BUILD, ON_COMMAND_LINE, wait_for
from interface import reference
from stored import UNIT_ENVIRONMENT, type_and_save

# Six electrodes around a forearm: neighbours pick up much the same.
GESTURES = ("1+2:0.6+3:0.25+4:0.1+5:0.2+6:0.5 fist",
            "1:0.15+2:0.4+3+4:0.8+5:0.35+6:0.15 open hand",
            "1:0.4+2:0.15+3:0.1+4:0.3+5:0.8+6 señal")
INTENTIONS = ("1 left", "2 right")
ARMBAND = "generator:channels=6,rate=250"
SCALP = "generator:kind=alpha,channels=3,rate=128"

PICTURE = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="1"/></svg>'

ETC = {
    "bioinput.conf": "# Written by a carer.\n[General]\nVersion=1\nProfile=own\n\n"
                     "[Scan]\nStep = 1,75 ; a decimal comma\nRounds=4\n",
    "bioinput.conf.d/50-screen.conf": "[Scan]\nRounds=5\n\n[Pointer]\nWidth=1366\nHeight=768\n",
    "profiles/own.conf": "# Title: My jaw types\n# Title[es]: Mi mandíbula escribe\n"
                         "# About: A slow keyboard.\n# About[es]: Un teclado más lento.\n"
                         "# Electrodes: muscle\n\n[Input]\nDetector=emg\n\n"
                         "[Control]\nMode=keyboard\nModes=phrases, morse\n",
}
# These come from /etc, the profile, the unit or the command line.
NOT_TUNED = {"General.Profile", "Scan.Step", "Scan.Rounds", "Pointer.Width", "Pointer.Height",
             "Input.Detector", "Control.Mode", "Control.Modes", "Sound.Voice", *ON_COMMAND_LINE}
# Text, and numbers that must suit one another. The rest are derived from their defaults.
TUNED = {
    "Source.Devices": "iio:device1", "Source.Channels": "1,2,3", "Source.Speed": "2",
    "Source.Labels": "mandíbula, brow, O1, EOG", "Source.Rate": "500", "Source.Gain": "12",
    "Input.Method": "ratio", "Input.Name": "jaw", "Input.Channels": "mandíbula",
    "Input.Press": "4.5", "Input.Release": "2.25",
    "Input2.Detector": "level", "Input2.Channels": "2", "Input2.Name": "brow",
    "Input3.Detector": "alpha", "Input3.Montage": "O1-brow, 4-40 Hz", "Input3.EyeChannels": "EOG",
    "Input6.Model": "gesture-hudgins", "Input6.Sensitivity": "9.5",
    "Control.Fallback": "input3", "Switch.Control": "jaw", "Switch.Press": "key ctrl+c",
    "Switch.Long": 'say ¿Qué "tal"? #1', "Switch.Double": "right-click",
    "Switch6.Control": "input3", "Switch6.Press": "alarm",
    "Boards.Keyboard": "alphabet", "Boards.Phrases": "own-kitchen.obf",
    "Boards.Own": "own-home.obz", "Typing.Dictionary": "none", "Pointer.Level": "brow",
    "Joystick.Left": "jaw", "Joystick.Right": "input3", "Joystick.Up": "brow",
    "Joystick.Down": "jaw", "Gamepad.X": "brow", "Gamepad.Y": "jaw.level", "Morse.Table": "en",
    "Output.Layout": "de", "Output.Variant": "nodeadkeys", "Panel.Hosts": "bedside.example",
}


def spans(efforts, count, first, period, length):
    return [(first + i * period, first + i * period + length, efforts[i % len(efforts)])
            for i in range(count)]


def store_models(appliance):
    """Each method of each kind, and for each kind another session to detect in."""
    (appliance.folder / "signals").mkdir()
    appliance.start_daemon()
    for kind, source, training, session, options in (
            ("gesture", ARMBAND, spans(GESTURES, 9, 3, 6, 3), spans(GESTURES, 6, 2, 3, 2), ()),
            ("motor", SCALP, spans(INTENTIONS, 16, 10, 14, 8), spans(INTENTIONS, 3, 10, 14, 8),
             ("--montage=O1,O2", "--eye-channels=Oz"))):
        appliance.cli("record", "--from", f"{source},seed=2,{appliance.write_script(session)}",
                      f"signals/{kind}.bdf")
        source += "," + appliance.write_script(training)
        refusal = appliance.attempt(BUILD / "bioinput", "train", kind, "--method=?",
                                    "--output=model", source)
        for method in re.search(r": ([a-z, ]+)\.$", refusal.stderr)[1].split(", "):
            appliance.cli("train", kind, f"--method={method}", "--output=model", *options, source)
            model = (appliance.folder / "model").read_bytes()
            appliance.call("Store", "ssay", "models", f"{kind}-{method}", str(len(model)),
                           *map(str, model))
    appliance.stop_daemon()
    assert "ring" in json.loads((appliance.state / "models/gesture-covariance.json").read_bytes())


def board(name, order, buttons, images=()):
    return json.dumps({
        "format": "open-board-0.1", "id": name, "name": name, "images": images,
        "buttons": [{"id": str(number)} | button for number, button in enumerate(buttons)],
        "grid": {"rows": len(order), "columns": len(order[0]), "order": order},
    }, ensure_ascii=False).encode()


def archive_of_boards():
    files = {
        "manifest.json": json.dumps({
            "format": "open-board-0.1", "root": "boards/home.obf",
            "paths": {"boards": {"Drinks": "boards/drinks.obf"},
                      "images": {"dot": "images/dot.svg"}}}),
        "boards/home.obf": board("Home", [["0", "1"], ["2", None]], [
            {"label": "Hello", "image_id": "dot"},
            {"label": "Drinks", "load_board": {"id": "Drinks"}},
            {"label": "Copy", "action": ":ext_bioinput_key ctrl+c"}], [{"id": "dot"}]),
        "boards/drinks.obf": board("Drinks", [["0", "1"]], [
            {"label": "Tea", "vocalization": "Tea, please"}, {"label": "Café"}]),
        "images/dot.svg": PICTURE,
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def store_boards(appliance):
    picture = "data:image/svg+xml;base64," + base64.b64encode(PICTURE).decode()
    kitchen = board("Kitchen", [["0", "0", "1"], ["2", "3", "4"]], [
        {"label": "Hungry", "vocalization": "I am hungry", "image_id": "dot"},
        {"label": "a", "action": "+a"},
        {"label": "Hidden", "hidden": True},
        {"label": "ok", "actions": ["+ok", ":space", ":speak"]},
        {"label": "Nurse", "action": ":ext_bioinput_alarm"}], [{"id": "dot", "data": picture}])
    phrases = board("My phrases", [["0"], ["1"]], [{"label": "Turn me over"}, {"label": "Sí"}])

    appliance.start_daemon()
    appliance.start_panel()
    for route, body in (("board/import?name=kitchen.obf", kitchen),
                        ("board/import?name=home.obz", archive_of_boards()),
                        ("phrases/store", phrases)):
        status, reply = appliance.request("POST", "api/" + route, body,
                                          {"Content-Type": "application/octet-stream"})
        assert status == 200, reply
    appliance.stop_daemon()


def store_words_and_text(appliance):
    type_and_save(appliance, "Please open the window. I'd like xylophone music.")
    type_and_save(appliance, "Mañana viene el fisioterapeuta, please.")


def store_recording(appliance):
    """A live one, with marks, detections, the controls' channels, a detached lead and a gap."""
    rows = appliance.cli("record", "--from", "generator:channels=2,rate=250,seconds=60", "-")
    title, *rows = rows.splitlines()
    for i in range(1250, 1300):
        rows[i] = rows[i].rpartition("\t")[0] + "\tNaN"
    del rows[1900:1950]
    (appliance.folder / "live.tsv").write_text("\n".join([title, *rows]) + "\n")

    path = appliance.folder / "panel/recordings/live.bdf"
    path.parent.mkdir(exist_ok=True)
    appliance.start_daemon("Input.Channels=1", source=f"file:{appliance.folder}/live.tsv")
    appliance.run(BUILD / "bioinput", "record", "--seconds=9", "--inner", "--person=Simulated",
                  path, typed="first mark\nseñal\n")
    appliance.stop_daemon()
    listed = appliance.cli("info", "--all", path)
    for text in ("señal", "detected: ", "lead off: ", "lead on: ", "BAD_gap"):
        assert text in listed, f"the recording lacks \"{text}\": {listed}"


def another_value(default, values):
    if ends := re.search(r"from (\S+) to (\S+)", values):
        number, most = float(default), float(ends[2])
        step = 1 if "whole" in values else (number or 1) / 8
        return f"{number + step if number + step <= most else number - step:g}"
    return next(choice for choice in re.split(r", | or ", values) if choice != default)


def store_settings(appliance):
    """Settings are moved from their defaults, so that the loss of any would show."""
    for name, text in ETC.items():
        (appliance.etc / name).parent.mkdir(exist_ok=True)
        (appliance.etc / name).write_text(text, encoding="utf-8")
    tuned = {name: another_value(default, values) for name, default, values in reference(appliance)
             if values != "text" and name not in NOT_TUNED} | TUNED

    appliance.environment |= UNIT_ENVIRONMENT
    appliance.start_daemon()
    appliance.cli("set", *(f"{name}={value}" for name, value in tuned.items()))
    wait_for(lambda: (appliance.state / "last-good-tuned.conf").read_bytes() ==
             (appliance.state / "tuned.conf").read_bytes(), "the settings to prove good",
             ignoring=FileNotFoundError)
    appliance.stop_daemon()


STEPS = (store_models, store_boards, store_words_and_text, store_recording, store_settings)
