"""Variants and their bases, as files in the current folder."""

import json
import re
import shutil
import warnings
from pathlib import Path

import frcs
from frcs.errors import DoubtWarning
from tests.support import CASES, aligned, subframes

TOP = "aircraft: T\nserial_number: 1\nwords_per_second: 64\n"
COUNTER = "frame_counter: {word: 64, subframe: 1, lsb: 9}\n"


def copy_cases():
    shutil.copytree(CASES / "variants", ".", dirs_exist_ok=True)


def flow(value):
    """Plain data as YAML. Its texts have no spaces, and need no quotes."""
    return json.dumps(value).replace('"', "").replace("null", "~")


def written(name, text):
    Path(name).write_text(text, "utf-8")
    return frcs.load(name)


def variant(text, name="v.yaml", extends="base.yaml"):
    """A text that starts with a brace is one entry."""
    body = f"parameters:\n  - {text}" if text.startswith("{") else text
    return written(name, f"extends: {extends}\n{body}\n")


def whole(*entries, top=TOP + COUNTER):
    """A layout with no base."""
    return frcs.loads(f"{top}parameters: [{', '.join(entries)}]", "yaml")


def codes(layout):
    return [found.code for found in layout.reading.diagnostics]


def spellings(finding):
    """What each line of a hint says to write."""
    return re.findall(r"(?:write|add|such as) (?:the entry )?(.+)", finding.hint)


def doubts_on(layout, name):
    """The codes of the warnings that come with decoding one parameter."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        frcs.decode(layout, aligned(subframes(64)), [name])
    texts = [str(each.message) for each in caught if each.category is DoubtWarning]
    return [code for text in texts for code in re.findall(r"warning ([RL]\d+)", text)]
