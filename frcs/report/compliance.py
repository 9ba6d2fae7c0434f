"""A layout measured against a regulation, as text, Markdown or JSON; and guesses, as a variant."""

import json
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict

from frcs.formats.yaml.emitter import inline, scalar
from frcs.formats.yaml.items import item_numbers
from frcs.regulation.assessment import Assessment, ItemResult
from frcs.regulation.guessing import Guess
from frcs.regulation.shortfalls import Status
from frcs.regulation.tables import Table
from frcs.wording import counted, listed, markdown_text, printable

LIMITS = (
    "This measures the layout only. Accuracy, the installation and the notes "
    "are not checked, so it does not show that an aircraft complies."
)
TITLES = ("Item", "Title", "Status", "Required", "Recorded", "Parameters", "Reasons")
_WIDTH = 100
_MOST_NAMES = 12
"""In the terminal. The other formats list them all."""


def summary(assessment: Assessment) -> list[str]:
    """Sentences: what was measured against what, and how it came out."""
    aircraft, results = assessment.aircraft, assessment.results
    facts = [
        f"built {aircraft.built}" if aircraft.built else "of no date (so the latest rules)",
        f"of type {listed(aircraft.types)}" if aircraft.types else "of no type that the text names",
        counted(aircraft.engines, "engine") if aircraft.engines else "engines not stated",
        "fly-by-wire" if aircraft.fly_by_wire else "not fly-by-wire",
    ]
    counts = Counter(result.status for result in results)
    lines = [
        f"{counted(len(results), 'item')}: {', '.join(f'{counts[s]} {s}' for s in Status)}.",
        f"Against {assessment.table.title}, for an aircraft {', '.join(facts)}.",
    ]
    for status in (Status.SHORT, Status.MISSING):
        if own := [result.item for result in results if result.status is status]:
            lines.append(f"{status.capitalize()}: {listed(own, most=len(own))}.")
    if any(result.proposed for result in results):
        lines.append("Parameters were guessed from their names. --propose prints them for review.")
    paragraphs = [own for own in assessment.table.paragraphs if aircraft.is_in(own)]
    if paragraphs:
        lines.append(f"The items are those of {listed(own.cite for own in paragraphs)}.")
    return [*lines, *(own.remark for own in paragraphs if own.remark), LIMITS]


def notes(result: ItemResult) -> list[str]:
    """The reasons; and for an item that is required, what is left to a person."""
    is_left = result.remark and result.status is not Status.EXEMPT
    return result.reasons + ([f"Note: {result.remark}"] if is_left else [])


def as_text(assessment: Assessment) -> str:
    lines = [line for text in summary(assessment) for line in _wrapped(text, "")]
    pad = max(len(result.item) for result in assessment.results)
    for result in assessment.results:
        lines += ["", printable(f"{result.item:>{pad}}  {result.status:7}  {result.title}")]
        for label, text in _facts(result):
            lines += _wrapped(text, f"{'':{pad + 11}}{label}")
    return "\n".join(lines) + "\n"


def _facts(result: ItemResult) -> Iterator[tuple[str, str]]:
    if result.parameters or result.status is not Status.EXEMPT:
        yield "required  ", result.required
    if result.parameters:
        names = listed(result.parameters, most=_MOST_NAMES)
        yield "recorded  ", result.recorded
        yield "guessed   " if result.proposed else "by        ", names
    yield from (("- ", text) for text in notes(result))


def _wrapped(text: str, lead: str) -> list[str]:
    indent = " " * len(lead)
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=lead,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def cells(result: ItemResult) -> list[str]:
    """Under `TITLES`."""
    by = ", ".join(result.parameters) + " (guessed)" * result.proposed
    reasons = " ".join(notes(result))
    return [result.item, result.title, result.status, result.required, result.recorded, by, reasons]


def as_markdown(assessment: Assessment) -> str:
    rows = [
        TITLES,
        ["---"] * len(TITLES),
        *(map(markdown_text, cells(r)) for r in assessment.results),
    ]
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    return "".join(f"{markdown_text(text)}\n\n" for text in summary(assessment)) + table


def as_json(assessment: Assessment) -> str:
    return json.dumps(list(map(asdict, assessment.results)), indent=2) + "\n"


RENDERINGS = {"text": as_text, "markdown": as_markdown, "json": as_json}


def proposal(guesses: dict[str, list[Guess]], table: Table) -> str:
    """A whole variant, once ``extends`` stands above it. Each entry says what it rests on."""
    by_name: dict[str, dict[str, Guess]] = defaultdict(dict)
    for number, own in guesses.items():
        for guess in own:
            by_name[guess.parameter.name][number] = guess
    lines = ["parameters:" if by_name else "parameters: []"]
    for name, by_item in by_name.items():
        first = next(iter(by_item.values()))
        titles = "; ".join(table.items[number].title for number in by_item)
        lines += [
            f"  # {printable(f'{titles}: {first.reason}')}",
            f"  - name: {scalar(name)}",
            f"    item: {inline(item_numbers([*first.parameter.item, *by_item]))}",
        ]
    return "\n".join(lines) + "\n"
