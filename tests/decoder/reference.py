"""A plain scalar decoder, one sample at a time, that shares nothing with the real one.

It is told which subframes are good; finding that out is what the tests check.
"""

import math


def value(parameter, components, subframes, frame):
    raw = width = 0
    for component in components:
        words = subframes[4 * frame + component.subframe - 1]
        if words is None:
            return math.nan
        low, high = component.bits
        raw += int(words[component.word - 1]) // 2 ** (low - 1) % 2 ** (high - low + 1) * 2**width
        width += high - low + 1
    x = raw - 2**width if parameter.signed and raw >= 2 ** (width - 1) else raw
    for step in (step for conversion in parameter.conversions for step in conversion.steps):
        if step.kind == "bcd":
            x = int(f"{x:x}")
        else:
            x = sum(coefficient * x**power for power, coefficient in enumerate(step.coefficients))
    return x


def decode(parameter, subframes, cycles):
    """Times and values.

    `subframes` maps each number from the start of frame 0 to its words, or to None if it is
    damaged; `cycles` gives the counter in each frame where it is known.
    """
    start, found = min(subframes), []
    words_per_second = len(subframes[start])
    for frame in range(max(subframes) // 4 + 1):
        if parameter.superframe and cycles.get(frame) not in parameter.superframe.cycles:
            continue
        for sample in parameter.samples:
            if all(4 * frame + c.subframe - 1 in subframes for c in sample.components):
                first = sample.components[0]
                time = 4 * frame + first.subframe - 1 - start + (first.word - 1) / words_per_second
                found.append((time, value(parameter, sample.components, subframes, frame)))
    return [time for time, _ in sorted(found)], [value for _, value in sorted(found)]
