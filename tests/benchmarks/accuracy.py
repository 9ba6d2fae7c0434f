"""How well `validate --recording` finds planted faults, and how near a draft comes."""

import copy
import random
import warnings
from collections import Counter

import numpy as np

import frcs
from frcs.analysis.checking import check_recording
from frcs.analysis.drafts.layout import draft
from frcs.analysis.inspection import inspect
from frcs.model import Bcd, Conversion, Interpretation
from frcs.recording.files.dump import Dump
from tests.benchmarks.harness import CORPUS


def analogue(p):
    return p.width >= 8 and not p.record_identifier and not p.superframe and not decimal(p)


def decimal(p):
    return any(isinstance(step, Bcd) for c in p.conversions for step in c.steps)


def components(p):
    return [c for sample in p.samples for c in sample.components]


def flip_sign(p, _):
    p.signed = not p.signed


def swap_parts(p, _):
    for sample in p.samples:
        sample.components.reverse()


def scale_by_four(p, _):
    p.conversions = [Conversion.linear(4 * p.linear[0], p.linear[1])]


def drop_top_bits(p, _):
    """Keep eight bits of the fine part, so that the value wraps."""
    p.signed, p.range = False, None
    for sample in p.samples:
        first = sample.components[0]
        sample.components = [first.replace(bits=(first.bits[0], first.bits[0] + 7))]


def move_one_sample(p, chance):
    chance.choice(p.samples).components[-1].word += 1


def move_all_samples(p, _):
    for component in components(p):
        component.word += 1


def claim_overlap(p, _):
    p.conversions = p.conversions or [Conversion.linear(1)]
    for sample in p.samples:
        sample.components[1].overlap = 1


def read_as_bcd(p, _):
    p.conversions, p.signed, p.range = [Conversion(steps=[Bcd()])], False, None


def mislabel(p, _):
    p.interpretations = [Interpretation.of(1, "GND")]


def move_to_idle_word(p, _):
    p.range = None
    for i, sample in enumerate(p.samples):
        sample.components = [sample.components[0].replace(word=1000 + i % 20, bits=(1, 12))]


FAULTS = {
    "Counter in the next word": (lambda p: p.name == "Superframe counter", move_all_samples),
    "Scale four times too large": (lambda p: analogue(p) and p.linear and p.range, scale_by_four),
    "Sign flag inverted": (analogue, flip_sign),
    "Components swapped": (lambda p: len(p.samples[0].components) > 1, swap_parts),
    "Top bits dropped, so that it wraps": (lambda p: analogue(p) and p.linear, drop_top_bits),
    "One sample in the next word": (lambda p: len(p.samples) >= 4, move_one_sample),
    "An overlap bit that is none": (lambda p: len(p.samples[0].components) > 1, claim_overlap),
    "Binary read as BCD": (analogue, read_as_bcd),
    "A label left out": (lambda p: p.interpretations, mislabel),
    "Moved to an idle word": (lambda p: analogue(p) and p.unit and p.linear, move_to_idle_word),
}


def findings(layout, dump):
    return [
        d for d in check_recording(layout, dump, None, lambda *_: None).findings if d.code != "D012"
    ]


def planted_faults():
    layout = frcs.load(CORPUS / "qar-1024/layout.frcs")
    data = (CORPUS / "qar-1024/raw.dat").read_bytes()
    dump, truth = Dump(data, "raw.dat"), frcs.decode(layout, data)
    print(f"Findings on the layout as it is: {len(findings(layout, dump))}")
    print(
        "| Fault | Planted | Visible in the data | Caught | False alarms |\n|---|---|---|---|---|"
    )
    total = Counter()
    for title, (suits, plant) in FAULTS.items():
        tally = Counter()
        for name in [p.name for p in layout.parameters if suits(p)]:
            faulty = copy.deepcopy(layout)
            plant(faulty[name], random.Random(name))
            found = {d.parameter for d in findings(faulty, dump)}
            seen = frcs.decode(faulty, data, [name])[name]
            same = np.array_equal(seen.values, truth[name].values) and list(seen.labels) == list(
                truth[name].labels
            )
            tally.update(
                planted=1,
                visible=int(not same),
                caught=int(name in found),
                alarms=len(found - {name}),
            )
        total += tally
        print(
            f"| {title} | {tally['planted']} | {tally['visible']} | {tally['caught']} | "
            f"{tally['alarms']} |"
        )
    for title, change in (("Wrong words per second", "words"), ("Wrong sync code", "code")):
        faulty = copy.deepcopy(layout)
        if change == "words":
            faulty.records[0].words_per_subframe = 2048
        else:
            faulty["Sync 3"].range = (2630, 2630)
        caught = int([d.code for d in findings(faulty, dump)] == ["D001"])
        total.update(planted=1, visible=1, caught=caught)
        print(f"| {title} | 1 | 1 | {caught} | 0 |")
    print(
        f"| All | {total['planted']} | {total['visible']} | {total['caught']} | {total['alarms']} |"
    )


def cells(parameter, position=0):
    return frozenset(
        (s.components[position].subframe, s.components[position].word) for s in parameter.samples
    )


def words_of(parameter):
    return [cells(parameter, i) for i in range(len(parameter.samples[0].components))]


def score(title, guessed, true):
    right = len(guessed & true)
    print(f"| {title} | {right} of {len(guessed)} | {right} of {len(true)} |")


def drafts(folder, layout_name):
    """Against the known parameters that change. Guesses on undocumented words cannot be judged."""
    layout, data = (
        frcs.load(CORPUS / folder / layout_name),
        (CORPUS / folder / "raw.dat").read_bytes(),
    )
    flight = frcs.decode(layout, data)
    guesses = [
        p
        for p in draft(inspect(Dump(data, "")), "").parameters
        if p.comments.startswith("Guess") and p.samples
    ]
    known = [
        p
        for p in layout.parameters
        if p.samples and not p.record_identifier and p.name != "Superframe counter"
    ]
    moving = [
        p for p in known if not p.superframe and p.width >= 6 and np.ptp(flight[p.name].raw) > 0
    ]
    documented = frozenset().union(*(cells(p) for p in moving))
    judged = [
        p for p in guesses if not p.superframe and any(own & documented for own in words_of(p))
    ]
    groups = {own for p in judged for own in words_of(p) if own & documented}
    score(f"{folder}: groups of words", groups, {cells(p) for p in moving})
    signed = {cells(p) for p in judged if p.signed and cells(p) & documented}
    score(f"{folder}: signs", signed, {cells(p) for p in moving if p.signed})
    pairs = [
        {tuple(words_of(p)[:2]) for p in own if len(set(words_of(p))) > 1}
        for own in (judged, moving)
    ]
    score(f"{folder}: coarse and fine pairs", *pairs)
    used = frozenset().union(*(own for p in known for own in words_of(p)))
    multiplexed = [
        {cell for p in own if p.superframe for cell in cells(p)} & used for own in (guesses, known)
    ]
    score(f"{folder}: superframe words", *multiplexed)


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so accuracy is not measured.")
        return
    warnings.simplefilter("ignore", frcs.DoubtWarning)
    planted_faults()
    print("\n| Draft | Precision | Recall |\n|---|---|---|")
    drafts("qar-1024", "layout.frcs")
    drafts("qar-512", "010888.vec")


if __name__ == "__main__":
    main()
