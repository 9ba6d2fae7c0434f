"""How many planted sensor faults are found with their span, and how many sound parameters accused.

    python -m tests.benchmarks.health [FLIGHT ...] [speed] [--missed]

A fault counts if it moves values by a hundredth of their range or more, in a parameter that has 30
values or more. It is found if the reported spans cover four fifths of the time in which it spoils
values, and are at most five minutes longer than it. The span of a stuck bit may be any longer.
"""

import random
import sys
import time
import tracemalloc
import warnings
from collections import Counter

import numpy as np

from frcs.analysis.health import find_faults
from frcs.analysis.health.flying import FLYING_SPEED
from frcs.decoder.chunks import Decoder
from frcs.planning import checked_plan
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import is_radio_navigation, is_setting, of_layout, of_parameter
from tests import sensors
from tests.benchmarks.harness import CORPUS

AIRBORNE = {
    "regional-jet": [(704, 6117)],
    "five-flights": [(473, 9621), (10859, 21537), (22241, 24475), (25506, 27720)],
    "one-flight": [(343, 2267)],
    "two-flights": [(1923, 11667), (19429, 21336)],
}
REAL_FAULTS = {
    "regional-jet": sensors.JET_FAULTS,
    "one-flight": {"ILS Localizer": "no data"},
    "two-flights": {"Roll": "no data"},
}
ROUNDS, ENOUGH, MAX_ENCODINGS = 30, 400, 8
"""Each round plants faults in a tenth of the parameters of one encoding of a flight."""


def kinds(p, chance):
    return {
        "frozen": sensors.frozen,
        "pegged": sensors.pegged_at(chance.choice([0, 2 ** (p.width - p.signed) - 1])),
        "no data": sensors.in_turn,
        "dropouts": sensors.dropouts,
        "spikes": sensors.spikes,
        "noise": sensors.noise,
        "stuck bit": sensors.stuck(chance.randrange(3, p.width), chance.randrange(2)),
    }


def spoiled_span(p, before, after, start, end, values):
    """The first and last time at which the fault moves a value far enough, if it does."""
    size = 2**p.width
    errors = np.abs((after - before + size // 2) % size - size // 2) * p.linear[0]
    times = np.linspace(start, end, len(errors))
    large = times[errors >= np.ptp(np.nanpercentile(values, [3, 97])) / 100]
    return (large[0], large[-1]) if len(large) >= 5 and large[-1] - large[0] >= 240 else None


def is_found(faults, kind, planted, spoiled):
    seconds = np.arange(*spoiled)
    hit = [f for f in faults if f.start < spoiled[1] and f.end > spoiled[0]]
    covered = np.any([(seconds >= f.start) & (seconds <= f.end) for f in hit] or [[0]], axis=0)
    length = sum(f.end - f.start for f in hit)
    return covered.mean() >= 0.8 and (kind == "stuck bit" or length <= np.ptp(planted) + 300)


def planted_faults(flown, name, real, chance):
    """For each fault that counts: its parameter, its kind, and whether it was found."""
    live = [
        p
        for p in flown.layout.parameters[5:]
        if len(np.unique(flown.values[p.name][0])) >= 30
        and not (p.name in real or is_setting(p) or is_radio_navigation(p) or p.superframe)
    ]
    speeds = [n for n, own in of_layout(flown.layout).items() if own.quantity.name in FLYING_SPEED]
    for _ in range(ROUNDS):
        frames, planted = sensors.frames_of(flown), []
        for p in chance.sample(live, len(live) // 10 + 1):
            kind, fault = chance.choice(list(kinds(p, chance).items()))
            first, last = chance.choice(AIRBORNE[name])
            start = chance.randrange(first, last - 300) // 4 * 4
            span = start, min(start + chance.choice([300, 600, 2040]), 4 * len(frames))
            counts = sensors.plant(frames, p, fault, *span, chance.randrange(2**32))
            if spoiled := spoiled_span(p, *counts, *span, flown.values[p.name][0]):
                planted.append((p, kind, span, spoiled))
        playing = [p.name for p, *_ in planted] + speeds
        found = sensors.faults_in(flown.layout, frames.tobytes(), playing) if planted else {}
        for p, kind, span, spoiled in planted:
            hit = is_found(own := found.get(p.name, []), kind, span, spoiled)
            if not hit and "--missed" in sys.argv:
                print(f"  {kind}: {p.name} {span} {[fault.message for fault in own[:2]]}")
            yield p, kind, hit


def measure(name):
    planted, found, accused, sound = Counter(), Counter(), Counter(), 0
    chance, real = random.Random(name), REAL_FAULTS.get(name, {})
    for seed in range(1, MAX_ENCODINGS + 1):
        flown = sensors.real_flight(CORPUS, name, seed)
        accused.update(sensors.faults_in(*flown[:2]).keys() - real)
        sound += len(flown.values.keys() - real)
        for p, kind, hit in planted_faults(flown, name, real, chance):
            groups = [kind, "all", *["with a quantity"] * bool(of_parameter(p))]
            planted.update(groups)
            found.update(groups * int(hit))
        if planted["all"] >= ENOUGH:
            break
    shares = ", ".join(f"{group} {found[group]} of {planted[group]}" for group in sorted(planted))
    print(f"{name}: {found['all'] / planted['all']:.0%} found; {shares}")
    print(f"  sound parameters accused: {accused.total()} of {sound} {dict(accused)}")


def speed():
    """25 hours of the regional jet, against the time to decode them."""
    flown = sensors.real_flight(CORPUS, "regional-jet")
    frames = np.tile(sensors.frames_of(flown), (14, 1, 1))[:22_500]
    frames[:, 0, 1] = np.arange(len(frames)) % 4096
    decoder = Decoder(checked_plan(flown.layout), Dump(frames.tobytes(), "a.dat"))
    whole, names = decoder.whole(), decoder.plan.channels
    times = [time.process_time()]
    samples = sum(min(len(own.time), len(own.values)) for own in map(whole.series, names))
    times.append(time.process_time())
    find_faults(map(whole.series, names))
    decoding, judging = np.diff([*times, time.process_time()])
    tracemalloc.start()
    find_faults(map(whole.series, names))
    print(
        f"{samples / 1e6:.0f} million samples: {judging:.1f} s, {judging / decoding:.0f} times the "
        f"decoding that it includes, and {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
    )


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so sensor health is not measured.")
        return
    warnings.simplefilter("ignore")
    for name in [word for word in sys.argv[1:] if word[0] != "-"] or [*AIRBORNE, "speed"]:
        speed() if name == "speed" else measure(name)


if __name__ == "__main__":
    main()
