"""frcs inspect"""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frcs import formats
from frcs.cli import common, console
from frcs.cli.convert import written_as
from frcs.diagnostics import errors
from frcs.errors import LossError, UsageError
from frcs.semantics import phrases
from frcs.wording import counted, listed, number

if TYPE_CHECKING:
    from frcs.analysis.inspection import Inspection


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def inspect(
    recording: common.RecordingPath,
    format: Annotated[Format, typer.Option(help="How to print it.")] = Format.TEXT,
    draft: Annotated[
        Path | None,
        typer.Option(
            metavar="OUT",
            help="Also write a starting layout of guesses, in the format of its suffix.",
        ),
    ] = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Find the packing, frame, damage and frame counter of a recording, with no layout."""
    from frcs.analysis import inspection

    target = draft and formats.format_of(draft)
    if draft and target not in formats.WRITABLE:
        raise UsageError(f"{draft}: write the draft to .yaml, .frcs, .json or .xml.")
    common.protect(draft, recording)
    with common.opened(recording, segments) as dump:
        with console.progress("Finding subframes") as update:
            found = inspection.inspect(dump, packing, update)
        if draft and target:
            from frcs.analysis.drafts.layout import draft as guess

            with console.progress("Naming parameters") as update:
                layout = guess(found, recording.name, update)
            text, losses = written_as(layout, target, split=True)
            if errors(losses):
                raise LossError(losses)
            common.deliver(text, draft)
            guesses = sum(p.name.startswith("GUESS") for p in layout.parameters)
            names = [p.name.lower() for p in layout.parameters if p.quantity]
            named = f"{listed(names, most=len(names))}, and " if names else ""
            console.say(
                f"{draft}: "
                f"{named}{counted(guesses, 'guessed parameter')}{' with no name' * bool(names)}. "
                "Check each before you rely on it."
            )
    console.write(
        json.dumps(found.as_json(), indent=2) + "\n" if format is Format.JSON else _text(found)
    )


def _text(found: "Inspection") -> str:
    from frcs.recording.summary import describe_event, outside

    facts, counter = found.as_json(), found.counter
    guess = (
        " (a guess: these are not the usual codes, and which is first is not known)"
        * found.framing.guessed
    )
    events = [describe_event(event) for event in found.timeline.events] or ["none"]
    rows = {
        "Packing": facts["packing"],
        "First subframe": f"byte {facts['offset']:,} (bit {facts['bit_offset']:,})",
        "Words per second": facts["words_per_second"],
        "Sync words": " ".join(f"0x{code:03X}" for code in facts["sync_words"]) + guess,
        "Good subframes": f"{facts['subframes']:,} "
        f"({counted(facts['whole_frames'], 'whole frame')})",
        "Duration": f"{number(facts['duration'])} s",
        "Frame counter": f"subframe {counter.subframe} word {counter.word} "
        f"{phrases.bits(*counter.bits)}"
        if counter
        else "none found",
        "Not decoded": outside(found.timeline) or "nothing",
        "Damage": f"\n{'':18}".join(events),
    }
    if found.alternatives:
        ways = (
            f"{each.packing.name} with {each.words} words and 0x{each.codes[0]:03X} first"
            for each in found.alternatives
        )
        rows["Also possible"] = f"\n{'':18}".join(
            [*ways, "The data does not decide. Give --packing if you know."]
        )
    return "".join(f"{title:18}{text}\n" for title, text in rows.items())
