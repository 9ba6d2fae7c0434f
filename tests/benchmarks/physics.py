"""How many planted faults `validate --recording` catches, and what `inspect --draft` can name."""

import copy
import random
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import frcs
from frcs.analysis.drafts.layout import draft
from frcs.analysis.inspection import inspect
from frcs.model import Conversion
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import of_layout, of_parameter
from tests import flights
from tests.benchmarks.harness import CORPUS, FRCS, best, command

OTHERS = 40
"""Parameters with no quantity that get faults in each recording; the share over all is weighted."""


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


FAULTS = {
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


def blamed(layout, data):
    return {d.parameter for d in flights.checked(layout, data) if d.severity != "info"}


def is_visible(name, layout, faulty, data):
    """A fault that changes no value, or that the layout's own rules refuse, does not count."""
    try:
        before, after = (frcs.decode(own, data, [name])[name] for own in (layout, faulty))
    except frcs.LayoutError:
        return False
    quantity = of_parameter(layout[name])
    is_angle = quantity and quantity.quantity.turn == 360  # -10 degrees is 350
    values = (own.values % 360 if is_angle else own.values for own in (before, after))
    same = np.array_equal(*values, equal_nan=True)
    return not same or list(before.labels) != list(after.labels)


def plant_faults(title, layout, data):
    known, sound = of_layout(layout), blamed(layout, data)
    names = [
        p.name for p in layout.parameters[5:] if p.samples and not p.text and p.name not in sound
    ]
    rest = [name for name in names if name not in known]
    sampled = random.Random(1).sample(rest, min(len(rest), OTHERS))
    # Those that are not in play are left out, to save time. They could raise no new alarm.
    playing = {*known, *sampled, *(p.name for p in layout.parameters[:5])}
    layout = layout.replace(parameters=[p for p in layout.parameters if p.name in playing])
    tally, missed = Counter(), Counter()
    for name in (name for name in names if name in playing):
        for kind, plant in FAULTS.items():
            faulty = layout.replace(parameters=copy.deepcopy(layout.parameters))
            plant(faulty[name], faulty, random.Random(name + kind))
            if faulty != layout and is_visible(name, layout, faulty, data):
                changed = {
                    a.name
                    for a, b in zip(faulty.parameters, layout.parameters, strict=True)
                    if a != b
                }
                found = blamed(faulty, data)
                group = "known" if name in known else "rest"
                tally.update(
                    {
                        group: 1,
                        f"{group} caught": name in found,
                        "alarms": len(found - changed - sound),
                    }
                )
                if group == "known" and name not in found:
                    missed[
                        f"{name}: {kind}"
                        + f" ({found - changed - sound or ''})" * bool(found - changed - sound)
                    ] += 1
    weight = len(rest) / max(len(sampled), 1)
    overall = (tally["known caught"] + weight * tally["rest caught"]) / (
        tally["known"] + weight * tally["rest"]
    )
    alarms = 100 * tally["alarms"] / (tally["known"] + tally["rest"]) / len(layout.parameters[5:])
    print(
        f"| {title} | {len(known)} | {tally['known caught']} of {tally['known']}, "
        f"{tally['known caught'] / tally['known']:.0%} | {overall:.0%} | {alarms:.2f} |"
    )
    if "--missed" in sys.argv:
        print(f"As it is: {sound}. Missed: {'; '.join(missed)}")


def the_737(folder):
    for file in (CORPUS / "sheets").glob("*.csv"):
        shutil.copy(file, folder)
    Path(folder, "a.yaml").write_text(
        "extends: [737-7-numeric.csv, 737-7-logic.csv]\nwords_per_second: 1024\n"
        "frame_counter: {word: 499, subframe: 1, lsb: 9}\n"
    )
    return frcs.load(Path(folder, "a.yaml"))


def recordings(folder):
    for name in ("one-flight", "five-flights", "two-flights"):
        yield name, lambda name=name: flights.encoded(flights.real(CORPUS, name))[:2]
    raw = (CORPUS / "qar-1024/raw.dat").read_bytes()
    yield "PRM", lambda: (frcs.load(CORPUS / "qar-1024/1024.PRM"), raw)
    yield "737", lambda: (the_737(folder), raw)
    yield (
        "A330",
        lambda: (
            frcs.load(CORPUS / "qar-512/010888.vec"),
            (CORPUS / "qar-512/raw.dat").read_bytes(),
        ),
    )


def drafted(data):
    return draft(inspect(Dump(data, "")), "")


def name_the_unknown(title, layout, data):
    if "flight" in title:
        for seed in range(100, 105):
            flown = flights.encoded(flights.real(CORPUS, title), seed)
            marks = flights.marks(drafted(flown.data), *flown[:2])
            print(
                title,
                seed,
                dict(Counter(marks.values())),
                {q: m for q, m in marks.items() if m != "right"},
            )
        return
    found = drafted(data)
    for p in (p for p in found.parameters if p.quantity):
        owners = [
            own.name
            for own in layout.parameters
            if flights.cells(own) & flights.cells(p) and sum(t.width for t in own.terms) > 4
        ]
        values = frcs.decode(found, data, [p.name])[p.name].values
        print(
            f"{title}: {p.quantity}, {np.nanmin(values):.4g} to {np.nanmax(values):.4g}, "
            f"in the words of {owners[:4]}"
        )


def speed(folder):
    values = {
        n: (np.tile(x, 3), *rest) for n, (x, *rest) in flights.real(CORPUS, "one-flight").items()
    }
    many = {
        f"{n} {i}" if i else n: own
        for i in range(8)
        for n, own in values.items()
        if not i or own[1] <= 1
    }
    flown = flights.encoded(many, words=1024)
    frcs.dump(flown.layout, layout := Path(folder, "long.yaml"))
    Path(folder, "long.dat").write_bytes(flown.data)
    check, name = best(
        command(
            *FRCS, "validate", layout, "--recording", Path(folder, "long.dat"), "--select", "D1"
        ),
        command(*FRCS, "inspect", Path(folder, "long.dat"), "--draft", Path(folder, "draft.yaml")),
        repeats=1,
    )
    print(
        f"Two hours at 1,024 words a second, {len(many)} parameters: validate {check:.1f} "
        f"s, inspect {name:.1f} s (at most 30 s)"
    )


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so physics is not measured.")
        return
    warnings.simplefilter("ignore")
    wanted = [word for word in sys.argv[1:] if not word.startswith("-")]
    with tempfile.TemporaryDirectory() as folder:
        print(
            "| Recording | With a quantity | Caught there | Caught in all | False alarms in 100 |"
        )
        for flag, measure in (("--names", plant_faults), ("--faults", name_the_unknown)):
            for title, load in recordings(folder) if flag not in sys.argv else ():
                if title in wanted or not wanted:
                    measure(title, *load())
        if not wanted or "speed" in wanted:
            speed(folder)


if __name__ == "__main__":
    main()
