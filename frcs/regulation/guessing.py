"""Which parameters are likely to serve each item, from their words, units and labels.

A name matches a phrase if it has all of the phrase's words, in any order, and no word that belongs
to something else. Words that nobody knows count against it, and only the best matches are kept.
"""

from collections.abc import Iterator
from typing import NamedTuple

from frcs.model import Layout, Parameter
from frcs.regulation import words
from frcs.regulation.assessment import stated_ties
from frcs.regulation.requirements import Aircraft, Requirement, requirements
from frcs.regulation.sources import is_discrete, unit_for
from frcs.regulation.tables import Item, Table
from frcs.semantics.quantities import Inference, of_layout
from frcs.semantics.units import is_unitless, unit_of
from frcs.wording import quoted

MAX_DOUBTS = 2
"""Each unknown word is one, and so is a unit that is missing. More is likely something else."""
RULED_OUT = MAX_DOUBTS + 1
MAX_DISCRETE_BITS = 8
"""A code of modes is no wider. A wider parameter is taken for one only if nothing else is."""


class Guess(NamedTuple):
    parameter: Parameter
    doubts: int
    """How many things speak against it."""
    reason: str


Phrase = list[set[str]]
"""For each of its words, the choices."""


def guess(layout: Layout, table: Table) -> dict[str, list[Guess]]:
    """For the items that the layout neither ties to a parameter nor declares not installed."""
    absent = layout.regulation.not_installed if layout.regulation else []
    settled = {*stated_ties(layout, table), *map(table.number, absent)}
    matcher = _Matcher(layout, table)
    wanted = requirements(table, Aircraft.of(layout, table))
    found = {
        n: _best(own, [*matcher.matches(own.item)]) for n, own in wanted.items() if n not in settled
    }
    return {number: own for number, own in found.items() if own}


def _best(requirement: Requirement, guesses: list[Guess]) -> list[Guess]:
    """Those with the fewest doubts, for each engine, side or part."""
    if not guesses:
        return []
    doubts = {own.parameter.name: own.doubts for own in guesses}
    roles, others = requirement.roles([own.parameter for own in guesses])
    groups = [role.parameters for role in roles]
    groups += [] if all(groups) else [others]
    kept = {
        p.name
        for group in groups
        for p in group
        if doubts[p.name] == min(doubts[other.name] for other in group)
    }
    return [own for own in guesses if own.parameter.name in kept]


def _phrases(item: Item) -> list[Phrase]:
    """An item with none is known by its title."""
    texts = item.guess.phrases or [" ".join(words.words(item.title))]
    return [[set(word.lower().split("|")) for word in text.split()] for text in texts]


class _Named(NamedTuple):
    """A parameter, and what its texts say."""

    parameter: Parameter
    words: dict[str, set[str]]
    """Those of each text that counts, by a reason that quotes it."""
    inference: Inference | None

    @classmethod
    def of(cls, p: Parameter, inference: Inference | None, known: frozenset[str]) -> "_Named":
        """A description knows better than a name of one word."""
        texts = words.texts(p)
        if "description" in texts and " " not in p.name.strip():
            texts = {"description": texts["description"]}
        said = {
            f"its {kind} is {quoted(text)}": set(words.words(words.spaced(text, known)))
            for kind, text in texts.items()
        }
        return cls(p, said, inference)


class _Matcher:
    def __init__(self, layout: Layout, table: Table) -> None:
        self.neutral = {w for name in ("sources", "coarse", "fine") for w in words.word_list(name)}
        in_phrases = (c for item in table.items.values() for own in _phrases(item) for c in own)
        self.known = words.word_list("others").union(*in_phrases) - self.neutral
        also = (item.guess.also.split() for item in table.items.values())
        inferred, every_word = of_layout(layout), self.known.union(self.neutral, *also)
        self.named: dict[str, _Named] = {}  # of namesakes, a variant can name only the first
        for p in (p for p in layout.parameters if not p.record_identifier):
            self.named.setdefault(p.name, _Named.of(p, inferred.get(p.name), every_word))

    def matches(self, item: Item) -> Iterator[Guess]:
        phrases = _phrases(item)
        for named in self.named.values():
            p, inference = named.parameter, named.inference
            if inference and inference.quantity.name in item.guess.quantities:
                yield Guess(p, 0, "its quantity says so" if p.quantity else inference.reason)
            elif not (inference and p.quantity):
                found = [*self._by_words(named, item, phrases), *self._by_label(named, item)]
                if found:
                    best = min(found, key=lambda own: own.doubts)
                    if (doubts := best.doubts + _doubts_of_form(p, item)) <= MAX_DOUBTS:
                        yield best._replace(doubts=doubts)

    def _by_words(self, named: _Named, item: Item, phrases: list[Phrase]) -> Iterator[Guess]:
        for reason, own in named.words.items():
            for phrase in phrases:
                if not any(map(own.isdisjoint, phrase)):
                    rest = own.difference(self.neutral, item.guess.also.split(), *phrase)
                    if rest.isdisjoint(self.known):
                        yield Guess(named.parameter, sum(not w.isdigit() for w in rest), reason)

    def _by_label(self, named: _Named, item: Item) -> Iterator[Guess]:
        """Labels are reused from bus to bus, so one counts only where no word says otherwise."""
        p = named.parameter
        if (label := f"{p.dits.label:03o}") in item.guess.labels and not is_discrete(p):
            is_opaque = " " not in p.name.strip() and "description" not in words.texts(p)
            if is_opaque and self.known.isdisjoint(words.all_words(p)):
                yield Guess(p, 1, f"it has label {label}")


def _doubts_of_form(p: Parameter, item: Item) -> int:
    """What its bits and its unit say against it."""
    if is_discrete(p) and not words.is_piece(p):
        return 0 if item.discrete != "no" or item.guess.discrete else RULED_OUT
    if item.discrete == "only":
        is_wide = sum(part.width for part in p.terms) > MAX_DISCRETE_BITS
        if is_unitless(p.unit):
            return int(is_wide)
        return RULED_OUT if is_wide or unit_of(p.unit) else 1
    wanted = [unit for unit in map(unit_of, item.guess.units) if unit]
    own = unit_for(p, wanted[0]) if wanted else None
    if own is None:
        return 1 if wanted else 0
    return 0 if own.dimension in {unit.dimension for unit in wanted} else RULED_OUT
