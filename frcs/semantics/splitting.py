"""A parameter as several plain ones, for a format that cannot hold it whole.

Each has its own location, scale and unit. Its comments tell a person how they combine.
"""

from collections.abc import Collection, Iterator
from itertools import accumulate, groupby, product
from typing import NamedTuple

from frcs.model import Bcd, Conversion, Layout, Parameter, Part, Polynomial, Sample
from frcs.semantics import phrases
from frcs.semantics.folding import tidy
from frcs.semantics.timing import Timing, advance
from frcs.wording import counted, listed, number

_MOST_WORDS, _MOST_CYCLES = 32, 4
"""That one parameter may have in FRED."""

_OF_THE_WHOLE = (
    *("mnemonic", "id", "quantity", "range"),
    *("accuracy", "conversion_accuracy", "resolution"),
)
"""Fields that hold for the whole value, and for none of its parts."""


class _Slice(NamedTuple):
    """Some neighbouring components of a part, and the bit of the count that they start at."""

    part: Part
    low: int
    overlap: int
    frame_offset: int = 0


def split(
    layout: Layout, names: Collection[str | None]
) -> tuple[Layout, list[tuple[Parameter, str]]]:
    """With those parameters as their parts; and each field that is lost by that, with its owner.

    A parameter of a single part becomes groups of samples.
    """
    timing, taken = Timing(layout), {p.name for p in layout.parameters}
    parameters: list[Parameter] = []
    lost = []
    for p in layout.parameters:
        kept = p.name not in names or p.record_identifier or p.name in timing.counters
        made = [p] if kept else _Splitter(p, timing, taken).parameters()
        parameters += made
        lost += [(p, field) for field in _lost_fields(p, made)]
    return layout.replace(parameters=parameters), lost


def _lost_fields(whole: Parameter, made: list[Parameter]) -> Iterator[str]:
    for field in (*_OF_THE_WHOLE, "interpretations"):
        if getattr(whole, field) and not any(getattr(p, field) for p in made):
            yield field
    for hint in ("sync", "unwrap"):
        wanted = sum(getattr(part, hint) for part in (whole, *whole.parts))
        if len(made) > 1 and sum(getattr(p, hint) for p in made) < wanted:
            yield hint


class _Splitter:
    def __init__(self, whole: Parameter, timing: Timing, taken: set[str]) -> None:
        self.whole, self.timing, self.taken = whole, timing, taken
        self.made: list[Parameter] = []
        self.pairings: list[str] = []
        """A sentence for each part that lies in another frame than the one that it goes with."""

    def parameters(self) -> list[Parameter]:
        whole = self.whole
        sliced = [self._slices(part) for part in whole.terms]
        if len(sliced) == len(sliced[0]) == 1:
            groups = [self._add(part, whole.unit, whole.text) for part in _sample_groups(whole)]
            recipe = f"{whole.name} is all the samples of {listed(groups, most=99)}, in time order."
        else:
            terms = [self._term(part, own) for part, own in zip(whole.terms, sliced, strict=True)]
            how = (
                "the text whose ASCII codes are "
                if whole.text
                else "the sum of " * (len(terms) > 1)
            )
            take = "Otherwise take" if self.pairings else "Take"
            recipe = (
                f"{whole.name} is {how}{listed(terms, most=99)}. {''.join(self.pairings)}"
                f"{take} the values of one frame or superframe; a slower part holds its value."
            )
        for p in self.made:
            p.comments = f"{recipe}\n{whole.comments}".strip()
        return self.made if len(self.made) > 1 else [whole]

    def _add(self, part: Part, unit: str, text: bool = False) -> str:
        number = len(self.made) + 1
        while (name := f"{self.whole.name} part {number}") in self.taken:
            number += 1
        self.taken.add(name)
        own = Part(**{field: getattr(part, field) for field in Part.model_fields})
        labels = self.whole.interpretations if own.signed and not self.whole.has_states else []
        blank = {field: Parameter.model_fields[field].default for field in _OF_THE_WHOLE}
        made = self.whole.with_parts([own]).replace(name=name, unit=unit, text=text, **blank)
        self.made.append(made.replace(interpretations=labels))
        return name

    def _slices(self, part: Part) -> list[_Slice]:
        """A new slice starts wherever a component overlaps, or lies in another frame."""
        shapes = {
            tuple((c.width, c.overlap, c.frame_offset) for c in s.components) for s in part.samples
        }
        if len(shapes) != 1:
            return [_Slice(part, 0, 0)]
        shape = shapes.pop()
        starts = [
            i
            for i, (_, shared, frame) in enumerate(shape)
            if not i or shared or frame != shape[i - 1][2]
        ]
        slices = []
        for start, stop in zip(starts, [*starts[1:], len(shape)], strict=True):
            samples = [_cut(sample, start, stop) for sample in part.samples]
            frames = part.superframe
            if frames:
                cycles = self.timing.cycles(frames.counter)
                frames = frames.replace(
                    cycles=[advance(c, shape[start][2], cycles) for c in frames.cycles]
                )
            own = part.replace(
                samples=samples, superframe=frames, signed=part.signed and stop == len(shape)
            )
            low = sum(width - shared for width, shared, _ in shape[:start]) - shape[start][1]
            slices.append(_Slice(own, low, *shape[start][1:]))
        return slices

    def _term(self, part: Part, slices: list[_Slice]) -> str:
        """Add the slices of one part, and say how they make its value."""
        whole = self.whole
        if len(slices) == 1:
            return self._add(slices[0].part, whole.unit, whole.text)
        scales = _scales(part, slices)
        gain = part.linear[0] if scales and part.linear else 1.0
        text, first = "", len(self.made)
        for i, own in enumerate(slices):
            conversions = scales[i] if scales else [Conversion.linear(2.0**own.low)] * bool(own.low)
            plain = own.part.replace(conversions=conversions, sync=False, unwrap=False)
            name = self._add(plain, whole.unit if scales else "counts")
            if frames := own.frame_offset - slices[0].frame_offset:
                self.pairings.append(
                    f"Take {name} from {counted(abs(frames), 'frame')} "
                    f"{'after' if frames > 0 else 'before'} {self.made[first].name}, "
                    "even if that is in another superframe. "
                )
            if own.overlap:
                turn, half = (
                    number(abs(gain) * 2.0**n, 15) for n in (own.low + own.overlap, own.low - 1)
                )
                centre = f"{name} {'+' if gain > 0 else '-'} {half}"
                text = f"({text})" if " + " in text else text
                text += f", plus the multiple of {turn} that brings it nearest to {centre}"
            else:
                text = f"{name} + {text}" if text else name
        return (
            text
            if scales
            else f"{'; '.join(phrases.formulas(part, whole.unit))}, where x is {text}"
        )


def _cut(sample: Sample, start: int, stop: int) -> Sample:
    components = [c.replace(overlap=0, frame_offset=0) for c in sample.components[start:stop]]
    return sample.replace(components=components)


def _scales(part: Part, slices: list[_Slice]) -> list[list[Conversion]] | None:
    """A conversion for each slice such that their values add up, if there is one."""
    if linear := part.linear:
        # Of two slices that overlap, each is a value in its own right, and has the offset.
        biased = [i == 0 or own.overlap > 0 for i, own in enumerate(slices)]
        return [
            [Conversion.linear(linear[0] * 2.0**own.low, linear[1] * b)]
            for own, b in zip(slices, biased, strict=True)
        ]
    match part.conversions:
        case [Conversion(raw_range=None, steps=[Bcd() as bcd, *scale])] if not part.signed:
            line = Part(conversions=[Conversion(steps=scale)] if scale else []).linear
        case _:
            return None
    widths = bcd.digit_widths(part.width)
    edges = [0, *accumulate(widths)]
    scales = []
    for own in slices:  # each must hold whole digits
        if not line or own.overlap or not {own.low, own.low + own.part.width} <= {*edges}:
            return None
        first, stop = edges.index(own.low), edges.index(own.low + own.part.width)
        weight = Polynomial(coefficients=[line[1] * (first == 0), tidy(line[0] * 10**first)])
        scales.append([Conversion(steps=[Bcd(groups=widths[first:stop][::-1]), weight])])
    return scales


def _sample_groups(part: Part) -> Iterator[Part]:
    """Groups of samples with the same bits, each in few enough words and cycles for FRED."""

    def bits(sample: Sample) -> list[tuple[int, int]]:
        return [c.bits for c in sample.components]

    cycles = part.superframe.cycles if part.superframe else [0]
    for _, group in groupby(sorted(part.samples, key=bits), bits):
        samples = list(group)
        words = sorted({s.components[0].word for s in samples})
        for i, j in product(range(0, len(words), _MOST_WORDS), range(0, len(cycles), _MOST_CYCLES)):
            own = [s for s in samples if s.components[0].word in words[i : i + _MOST_WORDS]]
            frames = part.superframe and part.superframe.replace(
                cycles=cycles[j : j + _MOST_CYCLES]
            )
            yield part.replace(samples=own, superframe=frames)
