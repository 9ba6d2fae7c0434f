"""What physics says of each parameter that has a quantity."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

import numpy as np

from frcs.analysis.physics.changes import Change, in_place_of, other_sign
from frcs.analysis.physics.confirmation import confirm
from frcs.analysis.physics.isolation import Blame, isolate
from frcs.analysis.physics.measured import Measured, Pool, measure
from frcs.analysis.physics.messages import describe
from frcs.analysis.physics.plausibility import (
    has_ordinary_range,
    implausibility,
    is_flight,
    misplaced_date,
)
from frcs.analysis.physics.proposals import propose
from frcs.analysis.physics.results import Result
from frcs.analysis.physics.trials import Trials, worst
from frcs.analysis.sample_statistics import ends
from frcs.analysis.whole import WholeRecording
from frcs.diagnostics import Diagnostic, Related, Rule
from frcs.lint.rules.relations import impossible_values
from frcs.model import Parameter
from frcs.wording import listed, span


class Accusation(NamedTuple):
    rule: Rule
    evidence: str
    partners: list[str]
    """The parameters that it was compared with."""
    alternatives: list[str]
    """Those that may be wrong in its place."""


class Checked(NamedTuple):
    """What a parameter has passed."""

    within: float | None
    """As in `Confirmation`; None if it is not confirmed."""
    confirmed_by: list[str]
    sentences: list[str]


class Proposal(NamedTuple):
    words: str
    parameters: list[Parameter]
    """Two, if they have changed places."""


def _accusation(name: str, blame: Blame) -> Accusation:
    failing = [result for result in blame.failing if name in result.names]
    result = worst([result for result in failing if result.subject == name] or failing)
    evidence, partners = describe(result, blame.pool, name), sorted(result.names - {name})
    others = [other for other in (*blame.suspects, *blame.alternatives) if other != name]
    return Accusation(result.relation.rule, evidence, partners, others)


def _most_telling(name: str, results: list[Result]) -> list[Result]:
    """Of those that hold for a parameter. Beside a ratio, a bound says little."""
    holding = [result for result in results if name in result.names and result.holds]
    best = [result for result in holding if result.line] or holding
    own = {result.names: result for result in best if result.subject == name}
    return list(own.values()) or best[:1]


class Verdict:
    """The blame is laid at once. Confirmations and proposals take longer, and are asked for."""

    def __init__(self, measured: Collection[Measured], recording: WholeRecording) -> None:
        self._recording, self._must_move = recording, is_flight(measured)
        # The first of a quantity stands for it, so that should be the one with the fewest gaps.
        order = sorted(measured, key=lambda m: -round(np.isfinite(m.signal).mean(), 1))
        self._measured = {m.name: m for m in order}
        self.names = set(self._measured)
        self.accused = {
            m.name: Accusation(impossible_values, evidence, [], [])
            for m in measured
            if (evidence := implausibility(m, self._must_move))
        }
        pool = {n: m for n, m in self._measured.items() if n not in self.accused and m.signal.known}
        blames, self._pool, self._results = isolate(pool, self._trials)
        self.accused |= {n: _accusation(n, blame) for blame in blames for n in blame.suspects}
        self._dates = {
            name: move for name, m in self._pool.items() if (move := misplaced_date(m, recording))
        }
        empty = Accusation(impossible_values, "it stays at 0 in an empty word", [], [])
        self.accused |= dict.fromkeys(self._dates, empty)
        for m in filter(self._is_cut_short, self._pool.values()):
            evidence = (
                f"read as signed, its bits give only {span(*m.extent)} {m.quantity.unit}, so a "
                "value that is ordinary in another flight would wrap"
            )
            self.accused[m.name] = Accusation(impossible_values, evidence, [], [])

    def _is_cut_short(self, m: Measured) -> bool:
        """By a sign flag that does no harm in this flight, since its top bit is hardly ever set."""
        if not m.parameter.signed or m.parameter.parts or has_ordinary_range(m):
            return False
        signed, unsigned = map(
            self._recording.series, (m.parameter, other_sign(m.parameter).parameter)
        )
        # A value that really passes below 0 would leap to the top of the scale.
        leaps = np.ptp(ends(unsigned.values)) > np.ptp(ends(signed.values))
        new = measure(unsigned, m.quantity, self._recording.seconds, m.faults)
        return has_ordinary_range(new) and not leaps

    def _trials(self, m: Measured, pool: Pool) -> Trials:
        return Trials(m, pool, self._recording, self._must_move)

    @property
    def agreeing(self) -> set[str]:
        """The parameters that take part in a relation that holds and that measures a ratio."""
        return {name for result in self._results if result.can_confirm for name in result.names}

    def checked(self, name: str) -> Checked:
        if name not in self._pool or name in self.accused:
            return Checked(None, [], [])
        found = confirm(name, self._pool, self._results)
        confirming = [r for r in found.results if name in r.names] if found else []
        shown = confirming + _most_telling(name, self._results)
        texts = [
            describe(result, self._pool, name, capital=True) for result in dict.fromkeys(shown)
        ]
        return Checked(
            found.within if found else None,
            sorted({result.relation.rule.name for result in confirming}),
            [f"{text}." for text in texts],
        )

    def proposals(
        self, names: Iterable[str], is_sound: Callable[[Parameter], bool]
    ) -> dict[str, Proposal]:
        """For those of some parameters that have one. None is made for one of several suspects."""
        doubted = {name for name, accusation in self.accused.items() if accusation.alternatives}
        changes = dict(self._dates)
        for name in (n for n in names if n in self._measured and n not in {*doubted, *changes}):
            trials = self._trials(self._measured[name], self._pool)
            change = propose(trials, list(self._swaps(name).values()), is_sound)
            if change and not self._may_have_changed_places(name, trials):
                changes[name] = change
        proposals = {}
        for name, change in changes.items():
            other = next((n for n, swap in self._swaps(name).items() if swap == change), None)
            if other is None:
                proposals[name] = Proposal(change.words, [change.parameter])
            elif changes.get(other) == self._swaps(other)[name]:
                proposals[name] = Proposal(
                    change.words, [change.parameter, changes[other].parameter]
                )
        return proposals

    def _may_have_changed_places(self, name: str, trials: Trials) -> bool:
        """With one that it was compared with, and that is not accused, though it is wrong too."""
        p, partners = (
            trials.measured.parameter,
            self.accused[name].partners if name in self.accused else [],
        )
        for other in (self._pool[n] for n in partners if n in self._pool):
            if other.quantity is trials.measured.quantity or not 0 < len(
                other.parameter.samples
            ) == len(p.samples):
                continue
            moved = self._trials(other, self._pool).decoded(
                in_place_of(other.parameter, p).parameter
            )
            swapped = self._trials(trials.measured, self._pool | {other.name: moved})
            if not implausibility(moved, self._must_move) and swapped.passing(
                trials.decoded(in_place_of(p, other.parameter).parameter)
            ):
                return True
        return False

    def _swaps(self, name: str) -> dict[str, Change]:
        """By the other suspects that it may have changed places with."""
        p = self._measured[name].parameter
        others = (self._measured[n].parameter for n in self.accused if n != name)
        return {
            other.name: in_place_of(p, other)
            for other in others
            if name in self.accused and 0 < len(other.samples) == len(p.samples)
        }

    def finding(self, name: str, proposal: Proposal | None = None) -> Diagnostic:
        m, (rule, message, partners, alternatives) = self._measured[name], self.accused[name]
        message += f"; {proposal.words} would fit." if proposal else "."
        if alternatives:
            suspects = listed([name, *alternatives], "or")
            message += f" The recording cannot tell whether {suspects} is wrong."
        places = [self._measured[partner].parameter.place("name") for partner in partners]
        return rule.at(
            m.parameter.place("name"),
            message,
            f"Check its definition. If its quantity is not {m.quantity.name}, give it "
            "quantity: none",
            parameter=name,
            related=Related(places[0], "compared with this") if places else None,
        )
