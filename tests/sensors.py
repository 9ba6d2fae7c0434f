"""Sensor faults, planted in the words of a recording without the help of frcs."""

import json

import numpy as np

from frcs.analysis.health import find_faults
from frcs.decoder.chunks import Decoder
from frcs.planning import checked_plan
from frcs.recording.files.dump import Dump
from tests import flights

JET_NAMES = {
    "ALT": "Altitude STD",
    "IVV": "Vertical Speed",
    "CAS": "Airspeed",
    "GS": "Groundspeed",
    "TH": "Heading",
    "PTCH": "Pitch",
    "ROLL": "Roll",
    "VRTG": "Acceleration Normal",
    "LATP": "Latitude",
    "LONP": "Longitude",
}
"""Under these names, `flights.encoded` gives them their usual widths and scales."""

_ANALOGUE_INPUTS = (
    "Acceleration Normal,LATG,LONG,RUDD,RUDP,CCPC,CCPF,CWPC,CWPF,AIL_1,AIL_2,ELEV_1,ELEV_2,SPL_1,"
    "SPL_2,ABRK,PTRM,OIT_1,OIT_2,OIT_3,OIT_4,OIP_1,OIP_2,OIP_3,OIP_4,BPGR_2,BPYR_1,DWPT"
)
_CLOCK = "GMT_HOUR GMT_MINUTE GMT_SEC DATE_YEAR DATE_MONTH DATE_DAY"
JET_FAULTS = {
    **dict.fromkeys(_ANALOGUE_INPUTS.split(","), "dropouts"),
    **dict.fromkeys([*_CLOCK.split(), "SHKR"], "no data"),
}
"""The real faults of the regional jet, model-labelled from plots. Its analogue inputs fall to the
bottom of their scale for single samples, in bursts 1,107 samples apart."""


def real_flight(corpus, name, seed=0):
    """Encoded with its descriptions, if it has any."""
    if name != "regional-jet":
        return flights.encoded(flights.real(corpus, name), seed)
    about = json.loads((corpus / f"flights/{name}.json").read_text())
    values = {
        JET_NAMES.get(n, n): (x, hertz, unit * bool(x.any()))
        for n, (x, hertz, unit) in flights.real(corpus, name).items()
    }
    flown = flights.encoded(values, seed, words=1024)
    for n, own in about.items():
        flown.layout[JET_NAMES.get(n, n)].comments = own["description"]
    return flown


def faults_in(layout, data, names=None):
    """By name, for the parameters that have any."""
    decoder = Decoder(checked_plan(layout, names), Dump(data, "a.dat"))
    whole = decoder.whole()
    found = find_faults(whole.series(name) for name in decoder.plan.channels)
    return {name: faults for name, faults in found.items() if faults}


def frames_of(flown):
    """A copy of its words, as frames by subframes by words."""
    words = flown.layout.records[0].words_per_subframe
    return np.frombuffer(flown.data, "<u2").reshape(-1, 4, words).copy()


def plant(frames, p, fault, start, end, seed=0):
    """Put a parameter's counts through a fault, in the frames between two times.

    Returns the counts of that span, before and after.
    """
    span = frames[start // 4 : end // 4]
    counts = np.zeros((len(span), len(p.samples)), int)
    for i, c, shift in _places(p):
        counts[:, i] |= (
            (span[:, c.subframe - 1, c.word - 1].astype(int) & c.mask) >> (c.bits[0] - 1) << shift
        )
    before = counts.ravel()
    after = fault(before.copy(), 2**p.width, np.random.default_rng(seed)) % 2**p.width
    for i, c, shift in _places(p):
        bits = after.reshape(counts.shape)[:, i] >> shift << (c.bits[0] - 1) & c.mask
        word = span[:, c.subframe - 1, c.word - 1]
        word[:] = word & (4095 - c.mask) | bits
    return before, after


def _places(p):
    for i, sample in enumerate(p.samples):
        shift = 0
        for c in sample.components:
            yield i, c, shift
            shift += c.width


def frozen(counts, size, rng):
    return np.full_like(counts, counts[0])


def pegged_at(count):
    return lambda counts, size, rng: np.full_like(counts, count)


def in_turn(counts, size, rng):
    return np.arange(len(counts)) % 2 * (size - 1)


def dropouts(counts, size, rng):
    return np.where(rng.random(len(counts)) < 0.05, 0, counts)


def spikes(counts, size, rng):
    heights = rng.uniform(0.05, 0.2, len(counts)) * rng.choice([-size, size], len(counts))
    return counts + (heights * (rng.random(len(counts)) < 0.03)).astype(int)


def noise(counts, size, rng):
    return counts + rng.normal(0, size / 50, len(counts)).astype(int)


def stuck(bit, value=0):
    """`bit` counts from 1."""
    return lambda counts, size, rng: counts & ~(1 << bit - 1) | value << bit - 1
