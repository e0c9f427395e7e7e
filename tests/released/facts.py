# SPDX-License-Identifier: GPL-2.0-or-later
"""Facts are lines of text. Each that held of a release must still hold; new ones do no harm.

A topic is a function that is given an Appliance and yields the facts that it observes. capture.py
keeps them in VERSION/facts/TOPIC.txt, and run.py observes them again.
"""

import hashlib
import json
import re

TOPICS = {}

# Whether these are null depends on the moment, so only their presence is a fact.
MAY_BE_NULL = {"mains_hz", "hum_uv", "noise_uv", "signal_to_noise_db", "median_hz", "fatigue",
               "choice", "highlight", "line", "x"}
JSON_TYPES = {dict: "object", list: "list", str: "text", bool: "flag", int: "number",
              float: "number"}


def topic(observe):
    TOPICS[observe.__name__.replace("_", "-")] = observe
    return observe


def digest(data):
    return hashlib.sha256(data if isinstance(data, bytes) else data.encode()).hexdigest()


def compact(value):
    return json.dumps(value, ensure_ascii=False)


def numbered(name, items):
    """Facts that hold only of exactly these items, in this order."""
    assert items, f"{name}: there is none"
    yield f"{name}: {len(items)} in all"
    for number, item in enumerate(items, 1):
        yield f"{name} {number}: {item}"


def json_keys(name, value):
    """Every key in a JSON value, with its type."""
    yield name
    if value is not None and name.rpartition(".")[2] not in MAY_BE_NULL:
        yield f"{name} is {JSON_TYPES[type(value)]}"
    if isinstance(value, dict):
        for key, member in value.items():
            yield from json_keys(f"{name}.{key}", member)
    elif isinstance(value, list):
        for item in value:
            yield from json_keys(f"{name}[]", item)


def columns(name, text, separator, titled):
    """A table's titles, and what its columns hold, with N for any number."""
    rows = [line.split(separator) for line in text.splitlines()]
    if titled:
        for number, title in enumerate(rows.pop(0), 1):
            yield f"{name}: column {number} is titled {title}"
    assert rows, f"{name} printed no rows"
    for row in rows:
        for number, cell in enumerate(row, 1):
            if cell:
                shape = re.sub(r"^-?\d+(\.\d+)?(e[-+]\d+)?$", "N", cell)
                yield f"{name}: column {number} holds {shape}"
