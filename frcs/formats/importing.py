"""What the readers of FRED, PRM, AGS and spreadsheets share."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from pydantic import ValidationError

from frcs import limits, numerals
from frcs.diagnostics import Diagnostic, Place, Rule
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.assumptions import note
from frcs.formats.bounds import past_samples
from frcs.formats.text import lookalike
from frcs.formats.validation import explain
from frcs.model import (
    Component,
    Conversion,
    Layout,
    Parameter,
    Part,
    Polynomial,
    Sample,
)
from frcs.model.conversion import Step
from frcs.model.layout import cycle_counter
from frcs.model.location import merged
from frcs.model.origin import ItemPath, Origin, Reading, Unread
from frcs.names import numbered
from frcs.semantics.ranges import extent
from frcs.semantics.timing import retime_if_lengthened
from frcs.wording import number, quoted


class Broken(Exception):
    """A fault that keeps one parameter, or the frame, from being read."""

    def __init__(self, place: Place, message: str, rule: Rule = codes.bad_value) -> None:
        self.place, self.message, self.rule = place, message, rule


def unholdable(place: Place, cause: str) -> Broken:
    """For what a format allows, but no layout can mean. The rest of the file is still read."""
    return Broken(place, f"{cause}, so it is left out.", codes.not_understood)


def real(text: str, place: Place, what: str) -> float:
    text = text.strip(" \t\n")
    if (value := numerals.decimal(text)) is not None:
        return value
    if numerals.is_decimal(text):
        raise Broken(place, f"{what} is past the limits for a number.", codes.limit_exceeded)
    found = quoted(text) if text else "nothing"
    if numerals.has_decimal_comma(text):
        found += ", which has a decimal comma"
    elif typographic := lookalike(text):
        found += f", which has {typographic[0]}"
    raise Broken(place, f"expected a number for {what}, but found {found}.")


def integer(text: str, place: Place, what: str) -> int:
    if real(text, place, what) % 1:
        raise Broken(place, f"expected a whole number for {what}, but found {text.strip()}.")
    return int(text) if text.strip().lstrip("+-").isdigit() else int(float(text))


def linear_steps(gain: float, bias: float = 0) -> list[Step]:
    return [] if (gain, bias) == (1, 0) else [Polynomial(coefficients=[bias, gain])]


def whole_range(steps: list[Step]) -> list[Conversion]:
    return [Conversion(steps=steps)] if steps else []


def piecewise(
    pieces: Sequence[tuple[int, int, list[Step]]], width: int, signed: bool
) -> list[Conversion]:
    """Conversions for ranges of counts, which may be negative or reach beyond the bits."""
    size = 1 << width
    by_sign = signed and any(low < 0 for low, _, _ in pieces)
    least, most = (-size // 2, size // 2 - 1) if by_sign else (0, size - 1)
    if len(pieces) == 1 and pieces[0][0] <= least and pieces[0][1] >= most:
        return whole_range(pieces[0][2])
    conversions = []
    for low, high, steps in pieces:
        for first, last in ((max(low, 0), min(high, most)), (max(low, least), min(high, -1))):
            if first <= last:
                steps = steps or [Polynomial(coefficients=[0, 1])]
                conversions.append(Conversion(raw_range=(first % size, last % size), steps=steps))
    return conversions


def cut(sample: Sample, low: int, width: int) -> Sample:
    """Some bits of a sample, counted from 0."""
    components, start = [], 0
    for c in sample.components:
        first, last = max(low - start, 0), min(low + width - start, c.width) - 1
        if first <= last:
            components.append(c.replace(bits=(c.bits[0] + first, c.bits[0] + last)))
        start += c.width
    return sample.replace(components=merged(components))


def as_text(parameter: Parameter, characters: Sequence[tuple[int, int]]) -> Parameter:
    """A parameter as characters, each given by its lowest bit and its width."""
    parts = [
        Part(samples=[cut(s, *where) for s in parameter.samples], superframe=parameter.superframe)
        for where in characters
    ]
    return parameter.with_parts([_from_first_component(part) for part in parts]).replace(text=True)


def _from_first_component(part: Part) -> Part:
    """A part whose cycles are those of its first component."""
    shift = part.samples[0].components[0].frame_offset
    if not shift or not part.superframe:
        return part
    samples = [
        s.replace(components=[c.replace(frame_offset=c.frame_offset - shift) for c in s.components])
        for s in part.samples
    ]
    cycles = [c + shift for c in part.superframe.cycles]
    return part.replace(samples=samples, superframe=part.superframe.replace(cycles=cycles))


def summed(parameter: Parameter, columns: Sequence[Part], place: Place) -> Parameter:
    """A linear parameter whose components, low to high, are recorded at different rates."""
    overlap = any(c.overlap for part in columns for s in part.samples for c in s.components)
    if parameter.linear is None or overlap:
        message = (
            "its components have different rates, which needs a linear conversion and no overlap."
        )
        raise Broken(place, message)
    gain, bias = parameter.linear
    parts = []
    for part in columns:
        top = part is columns[-1]
        conversions = whole_range(linear_steps(gain, bias if top else 0))
        parts.append(part.replace(conversions=conversions, signed=parameter.signed and top))
        gain *= 2**part.width
    return parameter.with_parts(parts)


class Importer:
    """Gathers parameters and findings. A broken parameter does not hide the others."""

    def __init__(self, format: str, untimed: bool = True) -> None:
        """An `untimed` format gives no sample times, so they are inferred from the words."""
        self._untimed = untimed
        self.reading = Reading(format)
        self.parameters: list[Parameter] = []
        self._name: str | None = None
        self.guesses: list[tuple[str | None, str]] = []

    def report(
        self, rule: Rule, place: Place, message: str, hint: str = "", proposal: str | None = None
    ) -> None:
        found = rule.at(place, message, hint, parameter=self._name, proposal=proposal)
        self.reading.diagnostics.append(found)
        if rule is codes.assumption or (rule is codes.not_understood and self._name):
            self.carry(message)

    def assume(self, place: Place, message: str, hint: str = "") -> None:
        self.report(codes.assumption, place, message, hint)

    def carry(self, guess: str) -> None:
        """Keep a guess about the parameter that is being read, or else the frame, in the layout."""
        if guess:
            self.guesses.append((self._name, guess))

    def _faults(self, error: Broken | ValidationError, place: Place) -> list[Diagnostic]:
        if isinstance(error, Broken):
            return [error.rule.at(error.place, error.message, parameter=self._name)]
        return list(explain(error, lambda _: place, self._name))

    @contextmanager
    def frame(self, place: Place) -> Iterator[None]:
        """Read what all parameters depend on. A fault here ends the reading."""
        try:
            yield
        except (Broken, ValidationError) as error:
            raise LayoutError(self.reading.diagnostics + self._faults(error, place)) from None

    @contextmanager
    def parameter(self, name: str, place: Place) -> Iterator[None]:
        self._name = name
        try:
            yield
        except (Broken, ValidationError) as error:
            self.reading.diagnostics += self._faults(error, place)
            self.reading.unread.append(Unread(name, may_be_identifier=False))
            self.guesses = [guess for guess in self.guesses if guess[0] != name]
            if isinstance(error, Broken) and error.rule is codes.not_understood:
                self.guesses.append((None, f"{name}: {error.message}"))
        finally:
            self._name = None

    def count(self, components: int, place: Place) -> None:
        """Refuse a parameter with too many components, before they are made."""
        if components > limits.PARAMETER_SAMPLES:
            raise Broken(
                place, past_samples(limits.PARAMETER_SAMPLES, "a parameter"), codes.limit_exceeded
            )

    def foresee(self, counts: Iterable[tuple[int, Place]]) -> None:
        """Refuse a layout with too many components, before any is made."""
        total = 0
        for count, place in counts:
            if (total := total + min(count, limits.PARAMETER_SAMPLES)) > limits.LAYOUT_SAMPLES:
                raise Broken(
                    place, past_samples(limits.LAYOUT_SAMPLES, "a layout"), codes.limit_exceeded
                )

    def add(self, parameter: Parameter, places: dict[ItemPath, Place] | Origin) -> None:
        """Take a parameter, with its documentation cut to what FRCS allows."""
        parameter.origin = origin = places if isinstance(places, Origin) else Origin(places)
        low, high = parameter.range or (0, 0)
        if low < 0 <= high and not any(term.signed for term in parameter.terms):
            reach = extent(parameter)
            if reach and reach[0] >= 0:
                message = f"its range starts at {number(low)}, but no sign is recorded; FRCS has it"
                place = origin.place(("range",))
                self.report(codes.not_carried_over, place, f"{message} start at 0.")
                parameter.range = (0, high)
        self.parameters.append(parameter)

    def add_counter(self, layout: Layout, counter: Component, frames: int, place: Place) -> None:
        if not 1 < frames <= limits.SUPERFRAME_FRAMES:
            raise Broken(
                place, f"a superframe has 2 to {limits.SUPERFRAME_FRAMES:,} frames, not {frames}."
            )
        parameter = cycle_counter(counter, frames).read_at({(): place})
        if parameter.width < counter.width and frames & (frames - 1):
            parameter.samples[0].components[0] = counter  # its low bits alone would not count round
        elif parameter.width < counter.width:
            layout.frame_counter = counter
        layout.parameters.append(parameter)

    def finish(self, layout: Layout, places: dict[ItemPath, Place]) -> Layout:
        for made in layout.parameters:
            if made.origin is None:
                made.read_at({(): places.get(("records",), places[()])})
        layout.parameters.extend(self.parameters)
        words = layout.records[0].words_per_subframe
        for part in (part for p in self.parameters if self._untimed for part in p.terms):
            retime_if_lengthened(part, words)
        by_name = {parameter.name: parameter for parameter in reversed(layout.parameters)}
        for name, guess in self.guesses:
            note(layout, by_name.get(name or "") or layout, guess)
        layout.reading = self.reading
        return layout.read_at(places)

    def make_distinct(self, taken: set[str]) -> None:
        """Number the names that clash. An id or a mnemonic that clashes moves to the comments."""
        everyone = taken | {parameter.name for parameter in self.parameters}
        free = {name: numbered(name, taken, everyone) for name in everyone}
        for p in self.parameters:
            name = stem = p.name
            if name in taken:
                p.name = name = next(free[stem])
                with self.parameter(name, p.place()):
                    message = (
                        f"a second parameter is named {quoted(stem)}; it is read as {quoted(name)}."
                    )
                    self.assume(p.place(), message)
            taken.add(name)
        for field, label in (("id", "Reference"), ("mnemonic", "Short name")):
            uses = Counter(getattr(p, field) for p in self.parameters)
            for p in self.parameters:
                if (text := getattr(p, field)) and (
                    uses[text] > 1 or (field == "mnemonic" and text in taken)
                ):
                    p.comments = f"{p.comments}\n{label}: {text}".strip()
                    setattr(p, field, "")
