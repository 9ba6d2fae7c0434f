"""Faults to plant in a layout, and the means to try what frcs proposes for them."""

import copy
import random
from pathlib import Path

import numpy as np

import frcs
from frcs.model import Conversion
from frcs.semantics.quantities import of_parameter


def components(p):
    return [c for sample in p.samples for c in sample.components]


def next_word(p, layout, chance):
    step = chance.choice([1, -1])
    for c in components(p):
        c.word += step


def shift_bits(p, layout, chance):
    step = -1 if max(c.bits[1] for c in components(p)) == 12 else 1
    for c in components(p):
        c.bits = (max(c.bits[0] + step, 1), c.bits[1] + step)


def flip_sign(p, layout, chance):
    p.signed = p.width > 1 and not p.signed


def rescale(factor, share=0):
    def plant(p, layout, chance):
        if p.linear and p.width > 1:
            gain, bias = p.linear
            p.conversions = [Conversion.linear(gain * factor, bias + share * gain * 2**p.width)]

    return plant


def invert(p, layout, chance):
    if p.linear and p.width > 1:
        p.conversions = [Conversion.linear(-p.linear[0], -p.linear[1])]


def swap_components(p, layout, chance):
    for sample in p.samples:
        sample.components.reverse()


def swap_locations(p, layout, chance):
    alike = [
        other
        for other in layout.parameters[5:]
        if other is not p
        and len(other.samples) == len(p.samples)
        and abs(other.width - p.width) < 3
    ]
    if alike:
        other = chance.choice(alike)
        p.samples, other.samples = other.samples, p.samples
        p.superframe, other.superframe = other.superframe, p.superframe


def next_subframe(p, layout, chance):
    for c in components(p) if len({s.subframe for s in p.samples}) < 4 else ():
        c.subframe = c.subframe % 4 + 1


def next_cycle(p, layout, chance):
    if p.superframe:
        p.superframe.cycles = [(cycle + 1) % 16 for cycle in p.superframe.cycles]


def invert_labels(p, layout, chance):
    if p.width == 1 and len(p.interpretations) == 2:
        first, second = p.interpretations
        first.text, second.text = second.text, first.text


GROSS = {
    "word off by one": next_word,
    "bits shifted": shift_bits,
    "sign": flip_sign,
    "scale x2": rescale(2),
    "scale x1/2": rescale(0.5),
    "scale x4": rescale(4),
    "offset": rescale(1, 1 / 8),
    "components swapped": swap_components,
    "locations swapped": swap_locations,
    "wrong subframe": next_subframe,
    "wrong cycle": next_cycle,
    "labels inverted": invert_labels,
}


SCALES = {
    "scale x0.8": rescale(0.8),
    "scale x1.1": rescale(1.1),
    "scale x1.25": rescale(1.25),
    "inverted": invert,
}


def planted(layout, name, plant, seed=1):
    """A copy of a layout, with a fault in one parameter."""
    faulty = layout.replace(parameters=copy.deepcopy(layout.parameters))
    plant(faulty[name], faulty, random.Random(seed))
    return faulty


def applied(layout, proposal, folder):
    """The layout that a user gets by pasting a proposal below `extends`."""
    Path(folder, "base.json").write_text(frcs.dumps(layout, "json"))
    Path(folder, "variant.yaml").write_text(f"extends: base.json\n{proposal}")
    return frcs.load(Path(folder, "variant.yaml"))


def decodes_alike(name, layout, other, data, share=0.0):
    """Whether each value is the same, to within a share of the largest; and each label."""
    ours, theirs = (frcs.decode(own, data, [name])[name] for own in (layout, other))
    if len(ours) != len(theirs) or list(ours.labels) != list(theirs.labels):
        return False
    apart, found = ours.values - theirs.values, of_parameter(layout[name])
    if found and found.quantity.turn == 360:  # -10 degrees is 350
        apart = (apart + 180) % 360 - 180
    same_gaps = np.array_equal(np.isnan(ours.values), np.isnan(theirs.values))
    return same_gaps and not (np.abs(apart) > share * np.nanmax(np.abs(ours.values)) + 1e-9).any()
