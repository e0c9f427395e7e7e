# SPDX-License-Identifier: GPL-2.0-or-later
"""For capture.py: a command line for each thing that a release's help and messages offer."""

import re
import shlex

from appliance import BUILD, as_options
from interface import reference

ACTION_ARGUMENTS = {"key": " ctrl+c", "hold": " left-button", "toggle": " space",
                    "modifier": " shift", "scroll": " up", "text": " a", "say": " a",
                    "mode": " keyboard"}
LEFT_AND_RIGHT = ("Joystick.Left=input1", "Joystick.Right=input1")
MODE_NEEDS = {"board": ("Boards.Own=phrases",), "joystick": LEFT_AND_RIGHT, "axis": LEFT_AND_RIGHT}
GENERATOR = ("generator:kind=als,seed=2,seconds=1,rate=500,channels=2,active=1+2:0.5,first=0,"
             "period=1,length=0.5,amplitude=100,peak=9,noise=1,background=1,hum=1,mains=60,"
             "offset=1,drift=1,fade=0.5,drying=1")


def options(appliance, program, *command):
    """Options are taken in order, so --help is reached only past one that is accepted."""
    start = " ".join([program, *command])
    yield f"{start} --help"
    text = appliance.run(BUILD / program, *command, "--help")
    for option, argument in re.findall(r"^  (--[\w-]+)( \S+)?", text, re.M):
        value = "=Scan.Step=1" if option == "--set" else "=1" if argument else ""
        if option != "--help":
            yield f"{start} {option}{value} --help"


def checked(*settings):
    return shlex.join(["bioinputd", "--check", *as_options(*settings)])


def split_list(text):
    return re.split(r", | or ", text)


def names_for(appliance, *settings):
    """The names that the refusal of the last setting lists."""
    done = appliance.attempt(BUILD / "bioinputd", "--check", *as_options(*settings))
    listed = re.search(r"one of: (.*)\.", done.stderr)
    return split_list(listed[1]) if listed else []


def settings(appliance):
    for name, _, values in reference(appliance):
        if ends := re.search(r"from (\S+) to (\S+)", values):
            yield from (checked(f"{name}={end}") for end in ends.groups())
        elif values != "text":
            yield from (checked(f"{name}={choice}") for choice in split_list(values))
    yield from (checked(f"Control.Beep={word}") for word in "true false on off 1 0".split())


def names(appliance):
    detectors = names_for(appliance, "Input.Detector=?")
    modes = names_for(appliance, "Control.Mode=?")
    actions = names_for(appliance, "Switch.Press=?")
    assert detectors and modes and actions
    # Models and their methods have a topic of their own.
    for detector in (f"Input.Detector={name}" for name in detectors if name != "model"):
        yield checked(detector)
        for method in names_for(appliance, detector, "Input.Method=?"):
            yield checked(detector, f"Input.Method={method}")
    yield from (checked(f"Control.Mode={mode}", *MODE_NEEDS.get(mode, ())) for mode in modes)
    yield from (checked(f"Switch.Press={name}{ACTION_ARGUMENTS.get(name, '')}") for name in actions)


def offered(appliance):
    for program in ("bioinput", "bioinputd", "bioinput-panel", "bioinput-overlay"):
        yield from options(appliance, program)
    for command in re.findall(r"^  ([a-z-]+) ", appliance.cli("--help"), re.M):
        yield from options(appliance, "bioinput", command)
    yield f"bioinput info {GENERATOR}"
    yield from settings(appliance)
    yield from names(appliance)
