"""Finding flights: in real ones with each source failed in turn, and in 25 hours of recording."""

import tempfile
from itertools import combinations
from pathlib import Path

import numpy as np

import frcs
from tests import flights
from tests.analysis.flying import failures, flown, found, moments
from tests.benchmarks.harness import CORPUS, FRCS, best, command, report

REAL = {
    "regional-jet": ([722, 6110], ["WOW", "RALT", "ALT", "CAS", "GS"]),
    "one-flight": (
        [356, 2254],
        ["Gear On Ground", "Altitude Radio (A)", "Altitude STD", "Airspeed", "Groundspeed"],
    ),
}
"""Lift-off and touchdown by the squat switch, and the names of the five sources."""
NAMES = {
    "on_ground": "Gear On Ground",
    "radio_height": "Altitude Radio",
    "pressure_altitude": "Altitude STD",
    "airspeed": "Airspeed",
    "ground_speed": "Groundspeed",
}


def flown_twice(name):
    (lift, touch), sources = REAL[name]
    real, values = flights.real(CORPUS, name), {}
    for quantity, source in zip(NAMES, sources, strict=True):
        x, rate, _ = real[source]
        x = x[(np.arange(int(len(x) / rate)) * rate).astype(int)]
        values[quantity] = np.tile(1.0 - x if source == "WOW" else x, 2)
    seconds = len(values["airspeed"]) // 2
    return values, [lift, touch, seconds + lift, seconds + touch]


def accuracy(count):
    errors, named = [], 0
    for values, true in map(flown_twice, REAL):
        for chosen in combinations(values, count):
            for quantity in chosen:
                for x in failures(quantity, values[quantity], *true[:3]).values():
                    result = found({q: values[q] for q in chosen} | {quantity: x})
                    own = moments(result)
                    is_whole = len(own) == len(true) and None not in own
                    errors.append(np.abs(np.subtract(own, true)).max() if is_whole else np.inf)
                    named += {failure.name for failure in result.failures} == {quantity}
    right = [error for error in errors if error < 30]
    print(
        f"{count} sources, one failed: {len(right)} of {len(errors)} right, at worst by "
        f"{max(right):.0f} s; that source alone is named in {named}"
    )


def speed(folder):
    day = flown(*[("stop", 200, 33_000)] * 20).values
    units = ["", "ft", "ft", "kt", "kt"]
    values = {
        n: (day[q][:90_000], 1, unit) for (q, n), unit in zip(NAMES.items(), units, strict=True)
    }
    layout, data, _ = flights.encoded(values, words=1024)
    frcs.dump(layout, folder / "a.yaml")
    (folder / "a.dat").write_bytes(data)
    inputs = folder / "a.yaml", folder / "a.dat"
    ours, decoding = best(
        command(*FRCS, "flights", *inputs),
        command(*FRCS, "decode", *inputs, "--shape", "by-rate", "-o", folder / "out"),
        repeats=3,
    )
    report(f"flights / decode of its five sources, {len(data) / 1e6:.0f} MB", ours, decoding, 3)


if __name__ == "__main__":
    for count in (5, 3, 2) if CORPUS else ():
        accuracy(count)
    with tempfile.TemporaryDirectory() as name:
        speed(Path(name))
