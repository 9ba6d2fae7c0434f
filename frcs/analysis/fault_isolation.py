"""Put the relations to a flight, and find which parameter is to blame where they fail.

One parameter is blamed at a time, and is then set aside, so that it draws no blame on the others.
The choice goes to one for which a small change satisfies every relation that it is in; and then
to the one that the fewest relations vouch for.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from frcs.analysis.evaluation import RelationResult, evaluate, evidence_of, misfit_of, usual
from frcs.analysis.plausibility import implausibility, misplaced_date
from frcs.analysis.proposals import in_place_of, oddness, proposals, rounded, series_of
from frcs.analysis.signals import Measured, measure
from frcs.decoder.chunks import Chunk
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic, Related, Rule
from frcs.lint.rules.relations import impossible_values
from frcs.model import Parameter
from frcs.semantics.quantities import Quantity
from frcs.wording import listed, number

_ODD = 0.25
"""What it costs a proposal to make a definition odd, in tolerances; and earns it to end that."""
_MOST_PAIRED = 4


class Verdict(NamedTuple):
    findings: list[Diagnostic]
    confirmed: dict[str, list[str]]
    """By parameter, the names of the rules that vouch for it."""


class FaultIsolator:
    def __init__(self, chunk: Chunk, quantities: dict[str, Quantity]) -> None:
        self.chunk = chunk
        self._swapped_with: dict[str, str] = {}
        self.seconds = int(np.nanmax(chunk.block.starts)) + 1
        every = (measure(chunk.series(n), q, self.seconds) for n, q in quantities.items())
        self.measured = {m.parameter.name: m for m in every}
        spans = {
            "pressure_altitude": 4000,
            "baro_altitude": 4000,
            "airspeed": 100,
            "ground_speed": 100,
        }
        sane = (m for m in self.measured.values() if not implausibility(m, False))
        self.is_lively = any(m.signal.spread() > spans.get(m.quantity.name, np.inf) for m in sane)
        fans = (m.signal for m in self.measured.values() if m.quantity.name == "n1")
        self.is_lively |= any(
            ((fan > 70) & (fan < 110)).sum() > 900 and fan.spread() > 30 for fan in fans
        )
        # The first of a quantity stands for it, so that should be the best.
        order = sorted(
            self.measured.values(), key=lambda m: -round(np.isfinite(m.signal).mean(), 1)
        )
        self.pool = {m.parameter.name: m for m in order if not implausibility(m, self.is_lively)}

    @np.errstate(all="ignore")
    def verdict(self, progress: Callable[[float], None]) -> Verdict:
        blamed: list[tuple[Measured, RelationResult | None, list[str]]] = [
            (m, None, []) for name, m in self.measured.items() if name not in self.pool
        ]
        made = list(evaluate(self.pool))
        while failed := [t for t in made if t.fails]:
            culprits, misfit = self._culprits(made, failed, [m.parameter for m, _, _ in blamed])
            pair = self._changed_places(failed, misfit)
            for name in pair or culprits[:1]:
                evidence = max(
                    (t for t in failed if name in t.names),
                    key=lambda t: (t.subject == name, t.relation.confirms, t.wrong),
                )
                blamed.append((self.pool.pop(name), evidence, [] if pair else culprits[1:]))
            made = list(evaluate(self.pool))
            progress(1 - 1 / (1 + len(blamed) / 4))
        confirmed = defaultdict(list)
        for result in (t for t in made if t.holds and t.relation.confirms):
            for name in result.names:
                confirmed[name].append(result.relation.rule.name)
        suspects = [m.parameter for m, _, _ in blamed]
        findings = [self._finding(*each, suspects) for each in blamed]
        findings += [
            _diagnostic(impossible_values, m, f"{message}.")
            for m in self.pool.values()
            if (message := misplaced_date(m, self.chunk))
        ]
        return Verdict(findings, {n: sorted(set(own)) for n, own in confirmed.items()})

    def _changed_places(self, failed: list[RelationResult], to_beat: float) -> list[str]:
        """Two parameters that fit better in each other's location than with any one proposal."""
        worst = max(failed, key=lambda t: t.wrong)
        names = sorted({*worst.names, *(t.subject for t in failed[:_MOST_PAIRED])})
        for one, other in combinations((self.pool[name] for name in names), 2):
            a, b = one.parameter, other.parameter
            if one.quantity is other.quantity or not 0 < len(a.samples) == len(b.samples):
                continue
            moved = {
                m.parameter.name: measure(series, m.quantity, self.seconds)
                for m, there in ((one, b), (other, a))
                if (series := series_of(in_place_of(m.parameter, there).parameter, self.chunk))
            }
            if len(moved) == 2 and not any(
                implausibility(m, self.is_lively) for m in moved.values()
            ):
                again = [t for t in evaluate(self.pool | moved) if t.names & moved.keys()]
                vouched = {name for t in again if t.relation.confirms for name in t.names}
                if vouched >= moved.keys() and misfit_of(again) < to_beat:
                    for own, there in ((a, b), (b, a)):
                        self._swapped_with[own.name] = in_place_of(own, there).words
                    return list(moved)
        return []

    def _culprits(
        self, made: list[RelationResult], failed: list[RelationResult], others: list[Parameter]
    ) -> tuple[list[str], float]:
        """The one to blame, and any that the flight cannot tell from it; and its best misfit."""
        worst = max(failed, key=lambda t: t.wrong)

        def guilt(name: str) -> tuple[float, ...]:
            against = sum(name in t.names for t in failed)
            vouching = sum(name in t.names and t.holds and t.relation.confirms for t in made)
            misfit = misfits[name]
            return (
                against > 1 and not vouching,
                misfit < np.inf,
                against,
                -np.round(misfit * 5),
                against / (against + vouching),
            )

        names = sorted(worst.names, key=lambda name: (name != worst.subject, name))
        misfits = {name: self._best_proposal(self.pool[name], others, made)[0] for name in names}
        scores = {name: guilt(name) for name in names}
        culprits = [name for name in names if scores[name] == max(scores.values())]
        return culprits, misfits[culprits[0]]

    def _best_proposal(
        self, m: Measured, others: list[Parameter], made: list[RelationResult] | None = None
    ) -> tuple[float, str]:
        """The small change, if any, with which every relation that a parameter is in holds;
        and how well they then hold, which is infinite if there is none."""
        name = m.parameter.name
        made = list(evaluate(self.pool | {name: m})) if made is None else made
        own = [t for t in made if name in t.names]
        subjects = {name, *(t.subject for t in own)}
        needed = {(t.relation.rule.code, t.subject) for t in own if t.holds}

        def tried(new: Measured) -> list[RelationResult]:
            return [t for t in evaluate(self.pool | {name: new}, subjects) if name in t.names]

        def misfit(new: Measured) -> float:
            again = [] if implausibility(new, self.is_lively) else tried(new)
            kept = {(t.relation.rule.code, t.subject) for t in again}
            return np.inf if len(needed - kept) > len(needed) / 2 else misfit_of(again)

        options: list[tuple[float, str]] = []
        for proposal in proposals(m.parameter, self.chunk.block.plan.timing, others):
            if (series := series_of(proposal.parameter, self.chunk)) is None:
                continue
            new = measure(series, m.quantity, self.seconds)
            cost = proposal.cost + _ODD * (oddness(proposal.parameter) - oddness(m.parameter))
            options.append((misfit(new) + cost, proposal.words))
            if proposal.may_shift and (shift := self._shift(new, series, tried)):
                words = f"an offset of {number(shift + (m.parameter.linear or (1, 0))[1])}"
                cost += 0.02 + _ODD * (not (m.parameter.linear or (1, 0))[1])
                score = misfit(measure(series, m.quantity, self.seconds, shift)) + cost
                options.append((score, " and ".join(filter(None, (proposal.words, words)))))
        score, words = min((option for option in options if option[1]), default=(np.inf, ""))
        return score, words if np.isfinite(score) else ""

    def _shift(
        self, m: Measured, series: Series, tried: Callable[[Measured], list[RelationResult]]
    ) -> float:
        """The offset that the tightest of the failing relations asks for, in round figures."""
        failing = [t for t in tried(m) if t.fails and t.comparison.of == "it"]
        if not failing or m.quantity.stepped:
            return 0
        result = min(
            failing, key=lambda t: (t.subject != m.parameter.name, usual(t, t.comparison.tolerance))
        )
        nudged = measure(series, m.quantity, self.seconds, step := (m.parameter.linear or [1])[0])
        again = (
            t for t in tried(nudged) if (t.relation, t.subject) == (result.relation, result.subject)
        )
        before, after = (
            usual(t, t.comparison.expected - t.comparison.observed)
            for t in (result, next(again, result))
        )
        if not abs(slope := (before - after) / step) > 1e-9:
            return 0
        return rounded(before / slope, abs(usual(result, result.comparison.tolerance) / slope) / 4)

    def _finding(
        self,
        m: Measured,
        result: RelationResult | None,
        rivals: list[str],
        suspects: list[Parameter],
    ) -> Diagnostic:
        p = m.parameter
        message = (
            evidence_of(result, self.measured[result.subject], p.name)
            if result
            else implausibility(m, self.is_lively)
        )
        _, proposal = self._best_proposal(m, [other for other in suspects if other is not p])
        proposal = proposal or self._swapped_with.get(p.name, "")
        message += f"; {proposal} would fit." if proposal else "."
        if rivals:
            message += f" The flight does not show whether {listed(rivals, 'or')} is wrong instead."
        rule = result.relation.rule if result else impossible_values
        partner = next((n for n in sorted(result.names) if n != p.name), None) if result else None
        related = (
            Related(self.measured[partner].parameter.place("name"), "compared with this")
            if partner
            else None
        )
        return _diagnostic(rule, m, message, related)


def _diagnostic(
    rule: Rule, m: Measured, message: str, related: Related | None = None
) -> Diagnostic:
    p = m.parameter
    hint = f"Check its definition. If it is no {m.quantity.name}, give it quantity: none"
    return rule.at(p.place("name"), message, hint, parameter=p.name, related=related)
