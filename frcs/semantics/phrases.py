"""Locations and conversions in words, for people to read."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from frcs.model.conversion import Bcd, Conversion, Polynomial, Step, Synchro, Table
from frcs.model.location import Component
from frcs.model.parameter import Parameter, Part
from frcs.semantics.units import is_degrees
from frcs.wording import counted, number


def numbers(noun: str, values: Sequence[int]) -> str:
    """``word 8``, ``words 2, 5``, ``subframes 1-4`` or ``words 2-482 every 32``."""
    steps = {b - a for a, b in pairwise(values)}
    if len(values) == 1:
        return f"{noun} {values[0]}"
    if len(values) > 2 and steps == {1}:
        return f"{noun}s {values[0]}-{values[-1]}"
    if len(values) > 4 and len(steps) == 1:
        return f"{noun}s {values[0]}-{values[-1]} every {steps.pop()}"
    return f"{noun}s {', '.join(map(str, values))}"


def bits(low: int, high: int) -> str:
    return f"bit {low}" if low == high else f"bits {low}-{high}"


def places(components: Sequence[Component], subframes: int) -> str:
    """Where one component of all samples lies."""
    by_word: dict[tuple[tuple[int, int], int], set[int]] = defaultdict(set)
    for component in components:
        by_word[component.bits, component.word].add(component.subframe)
    words: dict[tuple[tuple[int, ...], tuple[int, int]], list[int]] = defaultdict(list)
    for (own_bits, word), own in sorted(by_word.items()):
        words[tuple(sorted(own)), own_bits].append(word)
    texts = []
    for (own_subframes, own_bits), own_words in sorted(words.items()):
        where = [] if len(own_subframes) == subframes else [numbers("subframe", own_subframes)]
        texts.append(" ".join([*where, numbers("word", own_words), bits(*own_bits)]))
    first = components[0]
    notes = [f" ({counted(first.overlap, 'overlap bit')})"] * bool(first.overlap)
    notes += [f" (frame {first.frame_offset:+})"] * bool(first.frame_offset)
    return " and ".join(texts) + "".join(notes)


def columns(part: Part) -> list[list[Component]]:
    """The first component of all samples, then the second, and so on."""
    count = max((len(sample.components) for sample in part.samples), default=0)
    return [[s.components[i] for s in part.samples if i < len(s.components)] for i in range(count)]


def part_location(part: Part, subframes: int) -> str:
    text = ", then ".join(places(column, subframes) for column in columns(part)) or "nowhere"
    if part.superframe:
        text += f", {numbers('cycle', sorted(set(part.superframe.cycles)))}"
    return text


def location(parameter: Parameter, subframes: int) -> str:
    return " + ".join(part_location(part, subframes) for part in parameter.terms)


def description(parameter: Parameter) -> str:
    """The first line of its comments, cut to the length of a title."""
    line = parameter.comments.strip().partition("\n")[0].strip(" *")
    return line if len(line) <= 70 else f"{line[:69]}…"


def rate(hertz: float) -> str:
    return (
        f"1/{number(1 / hertz)} Hz"
        if 0 < hertz < 1 and abs(1 / hertz % 1) < 1e-9
        else f"{number(hertz)} Hz"
    )


def formulas(part: Part, unit: str) -> list[str]:
    """A line for each conversion. ``x`` is the count, after two's complement if it is signed."""
    return [
        (f"raw {c.raw_range[0]} to {c.raw_range[1]}: " if c.raw_range else "") + _formula(c, unit)
        for c in part.conversions
    ] or ["x"]


def _formula(conversion: Conversion, unit: str) -> str:
    text = "x"
    for step in conversion.steps:
        text = _applied(step, text)
    last = conversion.steps[-1]
    if isinstance(last, Synchro) and last.equation == "teledyne":
        text += " in degrees" if is_degrees(unit) else " in radians"
    return text


def _applied(step: Step, x: str) -> str:
    match step:
        case Polynomial():
            if len(x) > 200:  # a chain of polynomials would double in length with each
                return f"{x}, then {_applied(step, 'that')}"
            x = f"({x})" if " " in x and not x.endswith(")") else x
            terms = [
                " ".join(
                    [number(c, 10)] * (c != 1 or not power) + [x + _power(power)] * bool(power)
                )
                for power, c in reversed(list(enumerate(step.coefficients)))
                if c
            ]
            return " + ".join(terms).replace("+ -", "- ") or "0"
        case Table():
            return f"table({x})"
        case Bcd():
            return f"BCD{''.join(map(str, step.groups))}({x})"
        case Synchro():
            return f"{step.equation.title()}({x})"
    return f"described: {' '.join(step.text.split())}"


def _power(power: int) -> str:
    return "" if power == 1 else str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
