#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""usage: apply-overlay.py BASE OVERLAY OUTPUT [NAME[=VALUE]]...

Applies an overlay with parameters, as Raspberry Pi's documentation says that its firmware does.
Debian 12 has no package of the firmware's own tool. Only the forms that dts/ uses are known.
"""
import re
import shutil
import struct
import subprocess
import sys
import tempfile


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()


def read(tree, node, name):
    return bytes(map(int, run("fdtget", "-tbu", "-d", "", tree, node, name)))


def labels(tree):
    names = run("fdtget", "-p", tree, "/__symbols__")
    queries = [word for name in names for word in ("/__symbols__", name)]
    return dict(zip(names, run("fdtget", tree, *queries)))


def phandle(tree, node):
    return int(run("fdtget", tree, node, "phandle")[0])


def references(overlay, name, declaration):
    """The labels that a parameter's declaration refers to, by byte offset."""
    found = {}
    for label in run("fdtget", "-p", overlay, "/__fixups__"):
        places = read(overlay, "/__fixups__", label).decode()
        for offset in re.findall(rf"/__overrides__:{name}:(\d+)", places):
            found[int(offset)] = label
    own = {phandle(overlay, node): label for label, node in labels(overlay).items()}
    for offset in map(int, run("fdtget", overlay, "/__local_fixups__/__overrides__", name)):
        found[offset] = own[struct.unpack_from(">I", declaration, offset)[0]]
    return found


def write(tree, node, name, kind, value):
    if kind == "?":
        run("fdtput", *([] if value == "on" else ["-d"]), tree, node, name)
    elif kind:
        offset = int(kind[1:])
        cells = bytearray(read(tree, node, name)).ljust(offset + 4, b"\0")
        struct.pack_into(">I", cells, offset, int(value))
        run("fdtput", "-tbu", tree, node, name, *map(str, cells))
    else:
        if name == "status":
            value = "okay" if value in ("on", "okay") else "disabled"
        run("fdtput", "-ts", tree, node, name, value)


def set_parameter(tree, overlay, name, given):
    declaration = read(overlay, "/__overrides__", name)
    nodes = labels(tree)
    cited = references(overlay, name, declaration)
    at = 0
    while at < len(declaration):
        node = nodes[cited[at]]
        end = declaration.index(0, at + 4)
        target, kind, literal = re.fullmatch(r"([^:?=]+)(\?|:\d+)?(?:=(.*))?",
                                             declaration[at + 4:end].decode()).groups()
        at = end + 1
        if literal == "":
            literal = (phandle(tree, nodes[cited[at]]) if at in cited
                       else struct.unpack_from(">I", declaration, at)[0])
            at += 4
        write(tree, node, target, kind, given if literal is None else literal)


def merge(base, overlay, output):
    # The firmware leaves a target's phandle alone, but libfdt would copy a fragment's over it.
    with tempfile.NamedTemporaryFile() as copy:
        shutil.copy(overlay, copy.name)
        for node in labels(overlay).values():
            if node.endswith("/__overlay__"):
                run("fdtput", "-d", copy.name, node, "phandle")
        run("fdtoverlay", "-i", base, "-o", output, copy.name)


def main(base, overlay, output, *parameters):
    merge(base, overlay, output)
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        set_parameter(output, overlay, name, value or "on")


main(*sys.argv[1:])
