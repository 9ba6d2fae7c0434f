"""A layout as one HTML file that needs nothing else."""

import traceback
from collections import defaultdict
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from frcs import __version__, formats, limits
from frcs.diagnostics import Diagnostic
from frcs.errors import LayoutError, UsageError
from frcs.formats import codes, text
from frcs.model import Layout, Parameter
from frcs.regulation.assessment import assess
from frcs.regulation.tables import table_of
from frcs.report import compliance, curves, facts
from frcs.semantics import phrases
from frcs.semantics.timing import Timing
from frcs.wording import span

if TYPE_CHECKING:
    from frcs.analysis.checking import CheckResult
    from frcs.analysis.status import Status, Words

_OWN_TEMPLATES = Path(__file__).with_name("templates")


class Entry(NamedTuple):
    """A parameter, and what the page shows of it."""

    parameter: Parameter
    rate: str
    location: str
    range: str
    facts: list[tuple[str, str]]
    curves: list[curves.Curve]
    findings: list[Diagnostic]
    description: str
    standing: "Status | None"
    trace: curves.Trace | None


class MapCell(NamedTuple):
    """One word in one subframe."""

    runs: list[facts.Run]
    cycles: list[tuple[int, list[facts.Run]]]
    """In place of `runs`, if it is a superframe word."""
    disputed: frozenset[int] = frozenset()
    """The parameters that a finding says share bits. Others may share them rightly."""
    busy: bool = False
    """Whether no parameter uses it, and yet it changes in the recording."""

    def is_contested(self, run: facts.Run) -> bool:
        return len(run.owners) > 1 and not self.disputed.isdisjoint(run.owners)

    @property
    def state(self) -> str:
        every = [*self.runs, *(run for _, runs in self.cycles for run in runs)]
        if any(map(self.is_contested, every)):
            return "contested"
        if self.cycles or self.busy:
            return "superframe" if self.cycles else "undocumented"
        used = [bool(run.owners) for run in every]
        return "full" if all(used) else "partly" if any(used) else "free"


class MapRow(NamedTuple):
    """A word in every subframe, or a run of words that are wholly free."""

    first: int
    last: int
    cells: list[MapCell | None]


def frame_map(
    timing: Timing, disputed: frozenset[int] = frozenset(), busy: "Words" = frozenset()
) -> list[MapRow]:
    uses = facts.uses(timing)

    def cell(subframe: int, word: int) -> MapCell | None:
        if not timing.holds(subframe, word):
            return None
        own, bits = uses.get((subframe, word), []), timing.records[subframe - 1].bits_per_word
        cycles = facts.runs_by_cycle(own, bits)
        return MapCell(
            [] if cycles else facts.runs(own, bits), cycles, disputed, (subframe, word) in busy
        )

    used, rows = {word for _, word in (*uses, *busy)}, []
    if len(used) * len(timing.records) > limits.MAP_CELLS:
        message = f"the map of this frame goes past the limit of {limits.MAP_CELLS:,} words."
        raise LayoutError([codes.limit_exceeded.at(timing.layout.place("records"), message)])
    words = range(1, max((record.words_per_subframe for record in timing.records), default=0) + 1)
    for is_used, group in groupby(words, used.__contains__):
        own = list(group)
        if is_used:
            rows += [
                MapRow(w, w, [cell(n + 1, w) for n in range(len(timing.records))]) for w in own
            ]
        else:
            rows.append(MapRow(own[0], own[-1], []))
    return rows


def _context(
    layout: Layout, findings: list[Diagnostic], name: str, result: "CheckResult | None"
) -> dict[str, Any]:
    statuses, busy = (result.statuses, result.busy_words) if result else ({}, frozenset())
    timing, by_name = Timing(layout), defaultdict(list)
    for found in findings:
        by_name[found.parameter].append(found)
    entries = [
        Entry(
            p,
            phrases.rate(timing.rate(p)),
            phrases.location(p, layout.header.subframes_per_frame),
            span(*p.range, 15) if p.range else "",
            facts.facts(p, timing),
            [
                curve
                for part in ([] if p.text or p.record_identifier else p.terms)
                if (curve := curves.curve(part, p.unit, None if p.parts else p.range))
            ],
            by_name[p.name],
            phrases.description(p),
            statuses.get(p.name),
            curves.trace(statuses[p.name].trace) if p.name in statuses else None,
        )
        for p in layout.parameters
    ]
    disputed = (i for i, e in enumerate(entries) if any(f.code == "L101" for f in e.findings))
    return {
        "verdict": result.verdict if result and statuses else "",
        "layout": layout,
        "name": name,
        "header": facts.header_facts(layout),
        "entries": entries,
        "frame_map": frame_map(timing, frozenset(disputed), busy),
        "busy_words": sorted(busy),
        "regulation": _regulation(layout),
        "findings": findings,
        "version": __version__,
    }


def _regulation(layout: Layout) -> dict[str, Any] | None:
    """None if the layout states none. A table that cannot be read is among its findings."""
    if layout.regulation is None:
        return None
    try:
        assessment = assess(layout, table_of(layout))
    except UsageError:
        return None
    return {"summary": compliance.summary(assessment), "results": assessment.results}


def _environment(template: Path | None) -> jinja2.Environment:
    own = (
        {str(template): text.decode(formats.file_bytes(template), str(template)).text}
        if template
        else {}
    )
    folders = [_OWN_TEMPLATES, *([template.parent] if template else [])]
    kind = SandboxedEnvironment if template else jinja2.Environment
    return kind(
        loader=jinja2.ChoiceLoader([jinja2.DictLoader(own), jinja2.FileSystemLoader(folders)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


_OWN_ENVIRONMENT = _environment(None)


def own_template(name: str) -> jinja2.Template:
    return _OWN_ENVIRONMENT.get_template(name)


def render(
    layout: Layout,
    findings: list[Diagnostic],
    name: str,
    template: Path | None = None,
    count: int | None = None,
    result: "CheckResult | None" = None,
    recording: str = "",
) -> str:
    """A user's template runs in a sandbox, and may extend ``layout.html.j2``.

    `count` is that of the findings once those that are alike are gathered, as `validate` has it.
    """
    environment = _environment(template) if template else _OWN_ENVIRONMENT
    context = _context(layout, findings, name, result)
    context["count"] = len(findings) if count is None else count
    context["recording"] = recording
    try:
        return environment.get_template(str(template or "layout.html.j2")).render(context)
    except Exception as error:
        if template is None:
            raise
        lines = [
            f.lineno
            for f in traceback.extract_tb(error.__traceback__)
            if not f.filename.endswith(".py")
        ]
        line = getattr(error, "lineno", None) or (lines[0] if lines else 1)
        raise UsageError(f"{template}:{line}: the template failed: {error}") from None
