"""Recordings of whole flights, in layouts whose places and scales are drawn at random.

The words are packed here, and not by frcs, so that the flight's values are the known answer.
"""

import json
import random
from typing import NamedTuple

import numpy as np

import frcs
from frcs.analysis.checking import check_recording
from frcs.model import Component, Conversion, Interpretation, Parameter, Sample, Superframe
from frcs.recording.files.dump import Dump
from tests.support import SYNC


class Flown(NamedTuple):
    layout: frcs.Layout
    data: bytes
    values: dict
    """By name: a value for each sample, and their rate."""


def real(corpus, name):
    arrays = np.load(corpus / f"flights/{name}.npz")
    about = json.loads((corpus / f"flights/{name}.json").read_text())
    return {
        n: (arrays[n], own["rate"], own["unit"]) for n, own in about.items() if n != "Frame Counter"
    }


def simulated():
    """Taxi, take-off, climb, two turns, descent and landing, worked out from a plan of speeds."""
    t = np.arange(0, 2400, 0.125)

    def plan(*points, smooth=81):
        line = np.interp(t, points[::2], points[1::2])
        return np.convolve(np.pad(line, smooth // 2, "edge"), np.ones(smooth) / smooth, "valid")

    def rate(x):
        return np.gradient(x, t)

    speed = plan(
        30,
        0,
        50,
        15,
        170,
        12,
        200,
        0,
        240,
        155,
        360,
        280,
        900,
        420,
        1400,
        420,
        1950,
        190,
        2100,
        135,
        2200,
        135,
        2235,
        15,
        2350,
        10,
        2370,
        0,
    )
    height = plan(
        240,
        200,
        330,
        3000,
        420,
        4500,
        600,
        13000,
        700,
        13500,
        950,
        24000,
        1400,
        24000,
        1700,
        11000,
        1780,
        10500,
        2050,
        2180,
        2200,
        380,
    )
    heading = plan(
        70,
        300,
        85,
        390,
        150,
        390,
        165,
        290,
        400,
        290,
        460,
        380,
        1800,
        380,
        1870,
        275,
        2260,
        275,
        2275,
        190,
    )
    airspeed = np.maximum(
        (speed - height / 1200 * np.cos(np.radians(heading))) * (1 - height / 80_000), 45
    )
    flying = (t > 240) & (t < 2200)
    roll = (
        np.degrees(np.arctan(np.radians(rate(heading)) * speed / 19.06)) * flying
        + 0.4 * np.sin(t / 7) * flying
    )
    angle = np.degrees(np.arcsin(rate(height) / 1.688 / np.maximum(speed, 100)))
    pitch = (
        angle
        + plan(235, 0, 245, 1, 2195, 1, 2205, 0) * (1 + 3 * (200 / np.maximum(airspeed, 130)) ** 2)
        - 0.3
    )
    latitude = 47 + np.cumsum(speed * np.cos(np.radians(heading))) / 8 / 216_000
    longitude = (
        -3
        + np.cumsum(speed * np.sin(np.radians(heading)) / np.cos(np.radians(latitude)))
        / 8
        / 216_000
    )
    clock = 86_400 - 1000 + t
    table = {
        "Airspeed": (airspeed, 1, "kt"),
        "Groundspeed": (speed, 1, "kt"),
        "Altitude STD": (height, 1, "ft"),
        "Vertical Speed": (rate(height) * 60, 1, "ft/min"),
        "Heading": (heading % 360, 1, "deg"),
        "Pitch": (pitch, 2, "deg"),
        "Roll": (roll, 2, "deg"),
        "Latitude": (latitude, 1, "deg"),
        "Longitude": (longitude, 1, "deg"),
        "Acceleration Normal": (
            (1 + rate(rate(height)) / 32.17) / np.cos(np.radians(roll)),
            8,
            "g",
        ),
        "Acceleration Longitudinal": (np.sin(np.radians(pitch)) + rate(speed) / 19.06, 4, "g"),
        "Gear On Ground": (1.0 - flying, 1, ""),
        "Hour": (clock // 3600 % 24, 0.25, "h"),
        "Minute": (clock // 60 % 60, 0.25, "min"),
        "Second": (clock // 1 % 60, 0.25, "s"),
    }
    return {name: (x[:: round(8 / hertz)], hertz, unit) for name, (x, hertz, unit) in table.items()}


def _scale(name, values, unit, chance):
    """A width and a gain: a fraction of a turn for an angle, and else a power of two."""
    peak = np.nanmax(np.abs(values))
    if name in ("Latitude", "Longitude"):
        return (width := chance.choice([20, 21, 22])), 360 / 2**width
    if name in ("Heading", "Pitch", "Roll"):
        width = chance.choice([10, 11, 12])
        return width, (360 if name == "Heading" else chance.choice([180, 360])) / 2**width
    if name in ("Hour", "Minute", "Second", "Day", "Month") or (peak <= 1 and not unit):
        return max(int(peak).bit_length(), 1 if peak <= 1 else 4 if name == "Month" else 5), 1
    width = chance.choice([16, 17]) if name == "Altitude STD" else chance.choice([11, 12])
    return width, 2.0 ** (
        np.ceil(np.log2(peak * 1.01)) + (np.nanmin(values) < 0) + chance.choice([0, 0, 1]) - width
    )


def encoded(values, seed=0, words=256):
    chance = random.Random(seed)
    frames = min(int(len(x) / hertz / 4) for x, hertz, _ in values.values() if hertz >= 0.25)
    rows = np.zeros((frames, 4, words), int)
    rows[:, :, 0], rows[:, 0, 1] = SYNC, np.arange(frames) % 4096
    free, parameters, kept = set(range(3, words + 1)), [], {}
    for name, (x, hertz, unit) in sorted(values.items(), key=lambda item: -item[1][1]):
        known = np.isfinite(x)
        if not known.any():
            continue
        x = x[np.maximum.accumulate(np.where(known, np.arange(len(x)), known.argmax()))]
        width, gain = _scale(name, x, unit, chance)
        counts = np.round(x / gain).astype(int) % 2**width
        step = words // max(int(hertz), 1)
        subframes = range(
            chance.randrange(round(1 / min(max(hertz, 0.25), 1))),
            4,
            round(1 / min(max(hertz, 0.25), 1)),
        )
        cycle = chance.randrange(16) if hertz < 0.25 else None
        at = np.arange(frames) if cycle is None else np.arange(cycle, frames, 16)[: len(x)]
        columns = []
        for low, size in ((0, min(width, 12)), (12, width - 12))[: 1 + (width > 12)]:
            first = chance.choice(
                [w for w in sorted(free) if w <= step and free >= {*range(w, words + 1, step)}]
            )
            free -= {*range(first, words + 1, step)}
            shift = chance.choice([12 - size, 12 - size, chance.randrange(13 - size)])
            places = [(s, w) for s in subframes for w in range(first, words + 1, step)]
            for i, (s, w) in enumerate(places):
                rows[at, s, w - 1] = (
                    counts[i :: len(places)][: len(at)] >> low & 2**size - 1
                ) << shift
            columns.append(
                [
                    Component(subframe=s + 1, word=w, bits=(shift + 1, shift + size))
                    for s, w in places
                ]
            )
        p = Parameter(
            name=name,
            unit=unit,
            samples=[Sample(components=list(own)) for own in zip(*columns, strict=True)],
        )
        p.signed = bool(x.min() < 0 or name in ("Latitude", "Longitude", "Pitch", "Roll"))
        p.conversions = [Conversion.linear(gain)] * (width > 1)
        if name == "Gear On Ground":
            p.interpretations = [Interpretation.of(0, "Air"), Interpretation.of(1, "Ground")]
        if cycle is not None:
            p.superframe = Superframe(counter="Superframe counter", cycles=[cycle])
        parameters.append(p)
        kept[name] = x, hertz
    layout = frcs.loads(
        f"aircraft: Type\nserial_number: 7\nwords_per_second: {words}\nframe_counter: "
        f"{{word: 2, subframe: 1}}\n"
    )
    layout.parameters += parameters
    return Flown(layout, rows.astype("<u2").tobytes(), kept)


QUANTITIES = {
    "pressure_altitude": "Altitude STD",
    "vertical_speed": "Vertical Speed",
    "airspeed": "Airspeed",
    "ground_speed": "Groundspeed",
    "normal_acceleration": "Acceleration Normal",
    **{
        q: q.title()
        for q in ("heading", "pitch", "roll", "latitude", "longitude", "hour", "minute", "second")
    },
}


def checked(layout, data):
    """The findings on a layout against a recording."""
    return check_recording(layout, Dump(data, "a.dat"), None, lambda *_: None).findings


def cells(p):
    return {(c.subframe, c.word) for t in p.terms for s in t.samples for c in s.components}


def marks(draft, layout, data, names=QUANTITIES):
    """For each named parameter of a draft: right, scaled wrongly, or named wrongly."""
    found = {}
    for p in (p for p in draft.parameters if p.quantity):
        wanted = names.get(p.quantity, [])
        true = [
            n
            for n in ([wanted] if isinstance(wanted, str) else wanted)
            if n in layout and cells(layout[n]) & cells(p)
        ]
        if not true:
            found[p.quantity] = "named wrongly"
            continue
        ours, theirs = (
            frcs.decode(draft, data, [p.name])[p.name],
            frcs.decode(layout, data, true[:1])[true[0]],
        )
        nearest = np.searchsorted(theirs.time, ours.time - 0.01).clip(max=len(theirs.time) - 1)
        error = np.abs(ours.values - theirs.values[nearest])
        right = np.nanpercentile(error, 90) <= 0.03 * np.nanpercentile(np.abs(theirs.values), 90)
        found[p.quantity] = "right" if right else "scaled wrongly"
    return found
