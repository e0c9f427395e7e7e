# SPDX-License-Identifier: GPL-2.0-or-later
"""What the programs make of the files that a release stored."""

import json

from appliance import BUILD, ON_COMMAND_LINE, as_options, wait_for
from facts import compact, digest, numbered, topic

# As a drop-in for the unit would set it. It is what last-good-unit.conf holds.
UNIT_ENVIRONMENT = {"BIOINPUT_Sound_Voice": "unit voice"}
# Of each stored board, and of the board that one leads to. The daemon adds rows of its own.
BOARD_ROWS = 2
LINKED_BUTTONS = 2
NEW_WORD = "quokka"


def problems(appliance):
    return [problem["part"] for problem in appliance.status()["problems"]]


def settings_in_force(appliance):
    for name, value in appliance.ask("GetSettings").items():
        if name not in ON_COMMAND_LINE:
            yield f"{name}={compact(value)}"


def damage(*paths):
    assert paths
    for path in paths:
        path.write_text("damaged")


def stored_files(appliance, kind):
    paths = sorted(path for path in (appliance.state / kind).iterdir() if path.suffix != ".spare")
    assert paths, f"there are no {kind}"
    return paths


@topic
def stored_settings(appliance):
    """tuned.conf, /etc with its drop-in and the person's own profile give every value"""
    appliance.restore("etc", "state/tuned.conf", "state/boards")
    appliance.environment |= UNIT_ENVIRONMENT
    appliance.start_daemon()
    assert not problems(appliance), appliance.status()
    yield from settings_in_force(appliance)

    appliance.cli("set", "Input.Sensitivity=" + appliance.ask("GetSettings")["Input.Sensitivity"])
    appliance.stop_daemon()
    appliance.start_daemon()
    yield from (f"saved again: {fact}" for fact in settings_in_force(appliance))


@topic
def stored_last_good_settings(appliance):
    """last-good-*.conf give every value when all three layers are damaged"""
    appliance.restore("etc", "state")
    damage(appliance.etc / "bioinput.conf", appliance.state / "tuned.conf")
    appliance.environment["BIOINPUT_Scan_Step"] = "damaged"
    appliance.start_daemon()
    assert problems(appliance) == ["settings"], appliance.status()
    yield from settings_in_force(appliance)


@topic
def stored_profile(appliance):
    """the person's own profile is listed as its comments say, in each language"""
    appliance.restore("etc/profiles")
    appliance.start_panel()
    own = [path.stem for path in (appliance.etc / "profiles").iterdir()]
    for language in ("en", "es"):
        for way in appliance.get(f"setup/ways?language={language}")["ways"]:
            if way["name"] in own:
                yield f"{way['name']} in {language}: {way['title']} | {way['about']}"


@topic
def stored_models(appliance):
    """each model makes the same decisions on the same stored signal"""
    appliance.restore("state/models")
    for model in stored_files(appliance, "models"):
        signal = appliance.release / "signals" / (model.name.split("-")[0] + ".bdf")
        decisions = appliance.cli("detect", "--model", model, signal).splitlines()
        assert len({line.split("\t")[2] for line in decisions}) > 1, f"{model.name}: {decisions}"
        yield from numbered(f"{model.name} decision", decisions)

    # Only the model's table for a ring of electrodes can follow an armband that is turned.
    turned = appliance.cli("detect", "--model", appliance.state / "models/gesture-covariance.json",
                           "--channels=3,4,5,6,1,2", "--set=Channels=1,2,3,4,5,6",
                           appliance.release / "signals/gesture.bdf")
    yield from numbered("turned armband's decision", turned.splitlines())


def type_and_save(appliance, text):
    """Runs the daemon until a simulated person has typed and saved the text."""
    saved = appliance.state / "saved-text.txt"
    appliance.start_daemon(f"Switch.Press=text {text}", "Switch2.Control=input1",
                           "Switch2.Long=save", "Control.Modes=keyboard", "Source.Speed=10",
                           source="generator:channels=1,length=2,period=5,seconds=0")
    wait_for(lambda: text in saved.read_text(encoding="utf-8"), "the text to be saved",
             ignoring=FileNotFoundError)
    appliance.stop_daemon()


@topic
def stored_words_and_text(appliance):
    """learned words and saved text are all there after the daemon has added to them"""
    appliance.restore("state/words.txt", "state/saved-text.txt")
    old_text = (appliance.state / "saved-text.txt").read_bytes()
    type_and_save(appliance, NEW_WORD + ".")

    lines = (appliance.state / "words.txt").read_text(encoding="utf-8").splitlines()[1:]
    assert any(NEW_WORD in line for line in lines), "the words were not saved again"
    yield from (f"count, word before and word: {line}" for line in lines if NEW_WORD not in line)
    start = (appliance.state / "saved-text.txt").read_bytes()[:len(old_text)]
    yield from numbered("saved line", [compact(line) for line in start.decode().splitlines()])


def choose(appliance, board, *places):
    """The events when two muscles step to the button at each of these places, and choose it."""
    muscles = [muscle for place in places for muscle in "2" * place + "1"]
    script = appliance.write_script((4 + 2 * i, 4.5 + 2 * i, muscle)
                                    for i, muscle in enumerate(muscles))
    events = appliance.cli("replay", "--profile=step-scan", f"generator:channels=2,{script}",
                           *as_options(f"Boards.Own={board}", "Control.Mode=board",
                                       "Scan.Order=linear", "Typing.Predict=no",
                                       "Output.Layout=us"))
    assert events, f"{board}: the button at {places} does nothing"
    return ", ".join(" ".join(line.split("\t")[1:]) for line in events.splitlines())


@topic
def stored_boards(appliance):
    """each button of each board looks the same and does the same"""
    appliance.restore("state/boards")
    for board in (path.name for path in stored_files(appliance, "boards")):
        appliance.start_daemon(f"Boards.Own={board}", "Control.Mode=board", "Typing.Predict=no")
        assert not problems(appliance), appliance.status()
        shown = wait_for(lambda: appliance.view()["board"], "the board")
        pictures = json.loads(appliance.ask("GetImages"))["images"]
        appliance.stop_daemon()

        cells = [cell for cell in shown["cells"] if cell["row"] < BOARD_ROWS]
        yield f"{board}: {shown['name']}, of {len(cells)} buttons"
        for place, cell in enumerate(cells):
            name = f"{board} button {place}"
            yield from (f"{name}: {key} {compact(value)}" for key, value in cell.items())
            if pictures and pictures[place]:
                yield f"{name}: picture {pictures[place]}"
            if cell["kind"] != "link":
                yield f"{name}: {choose(appliance, board, place)}"
                continue
            for then in range(LINKED_BUTTONS):
                yield f"{name}, then {then}: {choose(appliance, board, place, then)}"


@topic
def stored_spares(appliance):
    """damaged boards and models come back from their spare copies"""
    appliance.restore("state/boards", "state/models")
    boards, models = stored_files(appliance, "boards"), stored_files(appliance, "models")
    damage(*boards, *models)
    appliance.start_daemon(f"Boards.Own={boards[0].name}", "Input2.Detector=model",
                           "Input2.Model=gesture-covariance",
                           source="generator:kind=rest,channels=6,rate=250,seconds=0")
    assert not problems(appliance), appliance.status()
    for path in boards + models:
        fetched = bytes(appliance.ask("Fetch", "ss", path.parent.name, path.name))
        original = appliance.release / path.relative_to(appliance.folder)
        assert fetched == original.read_bytes(), f"{path.name} did not come back"
        yield f"{path.name}: {digest(fetched)}"


@topic
def stored_recordings(appliance):
    """each recording has the same header, samples and annotations"""
    for path in sorted(appliance.release.rglob("*.bdf")):
        about = json.loads(appliance.cli("info", "--json", "--all", path))
        for key in ("format", "person", "started", "rate", "seconds"):
            yield f"{path.name}: {key} {compact(about[key])}"
        yield from numbered(f"{path.name} annotation",
                            [compact([each["start"], each["duration"], each["text"]])
                             for each in about["annotations"]])

        channels = [str(each["number"]) for each in about["channels"] + about["other_channels"]]
        table = appliance.run(BUILD / "bioinput", "record", "--from", path, "--channels",
                              ",".join(channels), "-")
        for title, *samples in zip(*(line.split("\t") for line in table.splitlines())):
            yield f"{path.name}: {title} has {len(samples)} samples, {digest(' '.join(samples))}"
