"""Layouts in the terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from frcs.model import Layout, Parameter, Part
from frcs.report import facts
from frcs.semantics import phrases
from frcs.semantics.quantities import of_layout
from frcs.semantics.timing import Timing
from frcs.wording import counted, printable, span


def text(content: str, style: str = "") -> Text:
    return Text("\n".join(map(printable, content.split("\n"))), style)


def table(titles: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[str] = ()) -> Table:
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for title in titles:
        result.add_column(title, justify="right" if title in right else "left", overflow="fold")
    for row in rows:
        result.add_row(*map(text, row))
    return result


def fact_table(rows: Iterable[tuple[str, str]]) -> Table:
    result = Table.grid(padding=(0, 2))
    result.add_column(no_wrap=True)
    result.add_column(overflow="fold")
    for title, content in rows:
        result.add_row(text(title, "dim"), text(content))
    return result


def quantities(layout: Layout) -> RenderableType:
    found = of_layout(layout)
    rows = ([name, own.quantity.name, own.reason] for name, own in found.items())
    total = f"{len(found):,} of {counted(len(layout.parameters), 'parameter')} have a quantity."
    return Group(table(["Name", "Quantity", "Reason"], rows), text(total))


def overview(layout: Layout) -> RenderableType:
    timing, count = Timing(layout), layout.header.subframes_per_frame
    short = any(p.mnemonic for p in layout.parameters)
    rows = (
        [
            p.name,
            *[p.mnemonic] * short,
            p.unit,
            phrases.rate(timing.rate(p)),
            phrases.location(p, count),
            span(*p.range, 15) if p.range else "",
        ]
        for p in layout.parameters
    )
    titles = ["Name", *["Mnemonic"] * short, "Unit", "Rate", "Location", "Range"]
    head = [*facts.header_facts(layout), ("Parameters", f"{len(layout.parameters):,}")]
    return Group(fact_table(head), "", table(titles, rows, ["Rate"]))


def detail(layout: Layout, parameter: Parameter) -> RenderableType:
    diagrams = [
        text("\n" + "\n".join(_diagram(layout, part))) for part in parameter.terms if part.samples
    ]
    return Group(
        text(parameter.name, "bold"), fact_table(facts.facts(parameter, Timing(layout))), *diagrams
    )


def _diagram(layout: Layout, part: Part) -> Iterator[str]:
    """The words of the first sample. Each cell shows which bit of the count it gives."""
    components = part.samples[0].components
    size = max(layout.record(c.subframe).bits_per_word for c in components)
    labels = [
        f"subframe {c.subframe} word {c.word}" + f" frame {c.frame_offset:+}" * bool(c.frame_offset)
        for c in components
    ]
    pad = max(map(len, labels))
    yield f"{'bit':>{pad}} " + "".join(f"{bit:3} " for bit in range(size, 0, -1))
    yield f"{'':{pad}} ┌{'┬'.join(['───'] * size)}┐"
    filled = 0
    for component, label in zip(components, labels, strict=True):
        filled -= component.overlap
        low, high = component.bits
        places = {bit: filled + bit - low for bit in range(low, high + 1)}
        names = {
            bit: "S" if part.signed and place == part.width - 1 else str(place)
            for bit, place in places.items()
        }
        yield f"{label:>{pad}} │" + "".join(
            f"{names.get(bit, '·'):>2} │" for bit in range(size, 0, -1)
        )
        filled += component.width
    yield f"{'':{pad}} └{'┴'.join(['───'] * size)}┘"
    yield (
        f"{'':{pad}} n is the bit worth 2ⁿ in x{'; S is the sign' * part.signed}. "
        f"First of {counted(len(part.samples), 'sample')}."
    )


def word(layout: Layout, number: int) -> RenderableType:
    """What lies in one word. Subframes that hold the same are shown together."""
    uses = facts.uses(Timing(layout))
    alike: dict[tuple[tuple[str, str, str], ...], list[int]] = defaultdict(list)
    for subframe, record in enumerate(layout.subframes, 1):
        if number <= record.words_per_subframe:
            own = uses.get((subframe, number), [])
            by_cycle: Sequence[tuple[int | None, list[facts.Run]]]
            if not (by_cycle := facts.runs_by_cycle(own, record.bits_per_word)):
                by_cycle = [(None, facts.runs(own, record.bits_per_word))]
            rows = (
                (
                    "" if cycle is None else str(cycle),
                    span(run.low, run.high).replace(" to ", "-"),
                    _owners(layout, run),
                )
                for cycle, runs in by_cycle
                for run in runs
            )
            alike[tuple(rows)].append(subframe)
    cycles = any(row[0] for rows in alike for row in rows)
    lines = (
        ["" if i else ", ".join(map(str, subframes)), *row[not cycles :]]
        for rows, subframes in alike.items()
        for i, row in enumerate(rows)
    )
    return table(
        ["Subframe", *["Cycle"] * cycles, "Bits", f"Word {number}"], lines, ["Cycle", "Bits"]
    )


def _owners(layout: Layout, run: facts.Run) -> str:
    names = " and ".join(layout.parameters[index].name for index in run.owners)
    return f"{names} (contested)" if len(run.owners) > 1 else names or "(free)"
