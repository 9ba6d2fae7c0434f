"""What `validate --recording` says of planted faults: whom it blames, confirms and proposes for."""

import random
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np

import frcs
from frcs.analysis.checking import check_recording
from frcs.analysis.drafts.layout import draft
from frcs.analysis.inspection import inspect
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import of_layout
from tests import flights, sensors, slips
from tests.benchmarks.harness import CORPUS, FRCS, best, command

OTHERS = 40
"""Parameters with no quantity that get faults in each recording."""
FLIGHTS = ("regional-jet", "five-flights", "one-flight", "two-flights")
REAL_FAULTS = {
    "regional-jet": {"WOW"},  # it is 1 in the air, and has no labels
    "A330": {"RALT1", "RALT2"},  # they wrap, and the layout has no coarse part
    "737": {f"{axis} ACCELERATION" for axis in ("VERTICAL", "LATERAL", "LONGITUDINAL")},
}
RIGHT = 0.01
"""A proposal is right if every value is then within this share of the largest true one."""
SENSOR_FAULTS = {
    "frozen": (sensors.frozen, 0.55, 0.85),
    "pegged": (sensors.pegged_at(0), 0.4, 0.5),
    "no data": (sensors.in_turn, 0.3, 0.36),
    "noise": (sensors.noise, 0.3, 0.7),
    "stuck bit": (None, 0, 1),
}
"""With the shares of the recording at which each starts and ends."""
MEASURES = {
    "Gross faults caught, with a quantity": ("caught", "gross", ""),
    "Gross faults caught, without one": ("caught, no quantity", "gross, no quantity", ""),
    "Faults with a proposal": ("proposals", "layout faults", ""),
    "Proposals that are wrong": ("wrong proposals", "proposals", "under 2%"),
    "Wrong scales or signs that are confirmed": ("confirmed", "scales", "under 5%"),
    "Faults blamed only on a sound parameter": ("misplaced", "faults", "under 5%"),
    "Sound parameters accused, as the layout is": ("false alarms", "parameters", "under 1%"),
    "Sound parameters named beside a fault": ("bystanders", "others", "under 1%"),
    "Sensor faults that are confirmed": ("sensors confirmed", "sensor faults", ""),
    "Layout faults taken for sensor faults": ("taken for sensors", "layout faults", ""),
}


def result_of(layout, data):
    return check_recording(layout, Dump(data, "a.dat"), None, lambda *_: None)


def warnings_in(result):
    return {(d.parameter, d.code) for d in result.findings if d.severity != "info"}


class Tally(Counter):
    """What comes of planting faults in one recording. With --cases, each miss is printed."""

    def __init__(self, title, layout, data, folder):
        super().__init__()
        self.data, self.folder, self.known = data, folder, of_layout(layout)
        self.before = warnings_in(result_of(layout, data))
        self.wrong = {name for name, code in self.before if code < "D2"}
        alarms = self.wrong & self.known.keys() - REAL_FAULTS.get(title, set())
        self.update({"parameters": len(self.known)})
        self.note("false alarms", len(alarms), title, alarms)
        sound = [p for p in layout.parameters[5:] if p.name not in self.wrong]
        names = [p.name for p in sound if p.samples and not p.text]
        rest = [name for name in names if name not in self.known]
        playing = {*self.known, *random.Random(1).sample(rest, min(len(rest), OTHERS))}
        self.names = [name for name in names if name in playing]
        # Those that are not in play are left out, to save time. They could raise no new alarm.
        kept = [p for p in layout.parameters[5:] if p.name in playing]
        self.layout = layout.replace(parameters=layout.parameters[:5] + kept)

    def note(self, key, count, *case):
        self[key] += count
        if count and "--cases" in sys.argv:
            print(f"{key}:", *case, flush=True)

    def blame(self, case, changed, result):
        """The codes of the new findings on the changed parameters."""
        new = warnings_in(result) - self.before
        named = {name for name, _ in new}
        self.update({"faults": 1, "others": len(self.layout.parameters[5:]) - len(changed)})
        self.note("misplaced", bool(named) and named.isdisjoint(changed), case, new)
        self.note("bystanders", len(named - changed), case, new)
        return {code for name, code in new if name in changed}

    def plant_in_layout(self, name, kind, plant):
        faulty, case = slips.planted(self.layout, name, plant, name + kind), f"{name}, {kind}"
        try:
            if slips.decodes_alike(name, self.layout, faulty, self.data):
                return
        except frcs.LayoutError:  # its own rules refuse it
            return
        changed = {p.name for p in faulty.parameters if p != self.layout[p.name]}
        result = result_of(faulty, self.data)
        codes = self.blame(case, changed, result)
        self["layout faults"] += 1
        self.note("taken for sensors", bool(codes) and min(codes) > "D2", case, codes)
        if kind in slips.GROSS:
            is_caught = any(found == name for found, _ in warnings_in(result) - self.before)
            group = "" if name in self.known else ", no quantity"
            self.update({f"gross{group}": 1, f"caught{group}": is_caught})
            self.note("missed", not is_caught and not group, case)
        if name in self.known and (kind in slips.SCALES or kind.startswith("scale")):
            self["scales"] += 1
            self.note("confirmed", is_confirmed(name, result), case)
        for found in (d for d in result.findings if d.proposal and d.parameter not in self.wrong):
            mended = slips.applied(faulty, found.proposal, self.folder)
            is_right = slips.decodes_alike(found.parameter, self.layout, mended, self.data, RIGHT)
            self["proposals"] += 1
            self.note("wrong proposals", not is_right, case, found.message)

    def plant_in_words(self, name, kind, fault, start, end):
        p, frames = self.layout[name], sensors.frames_of(flights.Flown(self.layout, self.data, {}))
        fault = fault or sensors.stuck(p.width - 3)
        times = (int(share * len(frames)) * 4 for share in (start, end))
        before, after = sensors.plant(frames, p, fault, *times)
        if (before != after).mean() > 0.1:
            result, case = result_of(self.layout, frames.tobytes()), f"{name}, {kind}"
            self.blame(case, {name}, result)
            self["sensor faults"] += 1
            self.note("sensors confirmed", is_confirmed(name, result), case)
            proposals = [d for d in result.findings if d.proposal and d.parameter not in self.wrong]
            self["proposals"] += len(proposals)
            self.note("wrong proposals", len(proposals), case, [d.message for d in proposals])


def is_confirmed(name, result):
    return name in result.statuses and result.statuses[name].state == "confirmed"


def plant_faults(title, layout, data, folder):
    """With --every=N, only each Nth fault is planted."""
    tally = Tally(title, layout, data, folder)
    every = next((int(word[8:]) for word in sys.argv if word.startswith("--every=")), 1)
    jobs = []
    for name in tally.names:
        p, is_known = layout[name], name in tally.known
        kinds = slips.GROSS | slips.SCALES if is_known else slips.GROSS
        jobs += [partial(tally.plant_in_layout, name, *each) for each in kinds.items()]
        if title in FLIGHTS and is_known and p.width > 7 and not p.superframe:
            jobs += [partial(tally.plant_in_words, name, k, *f) for k, f in SENSOR_FAULTS.items()]
    for job in random.Random(1).sample(jobs, len(jobs) // every):
        job()
    report(title, tally)
    return tally


def report(title, tally):
    print(f"\n| {title} | Count | Share | Target |\n|---|---|---|---|")
    for measure, (part, whole, target) in MEASURES.items():
        if tally[whole]:
            count, share = f"{tally[part]:,} of {tally[whole]:,}", tally[part] / tally[whole]
            print(f"| {measure} | {count} | {share:.1%} | {target} |", flush=True)


def the_737(folder):
    for file in (CORPUS / "sheets").glob("*.csv"):
        shutil.copy(file, folder)
    Path(folder, "a.yaml").write_text(
        "extends: [737-7-numeric.csv, 737-7-logic.csv]\nwords_per_second: 1024\n"
        "frame_counter: {word: 499, subframe: 1, lsb: 9}\n"
    )
    return frcs.load(Path(folder, "a.yaml"))


def recordings(folder):
    for name in FLIGHTS:
        yield name, lambda name=name: sensors.real_flight(CORPUS, name)[:2]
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


def speed(folder):
    """A dump of 14 flights, each of 182 parameters, against decoding it."""
    flown = sensors.real_flight(CORPUS, "regional-jet")
    frames = np.tile(sensors.frames_of(flown), (14, 1, 1))[: 25 * 900]
    frames[:, 0, 1] = np.arange(len(frames)) % 4096
    frcs.dump(flown.layout, layout := Path(folder, "long.yaml"))
    frames.tofile(dump := Path(folder, "long.dat"))
    check, decode = best(
        command(*FRCS, "validate", layout, "--recording", dump, "--select", "D"),
        command(*FRCS, "decode", layout, dump, "--shape", "by-rate", "-o", Path(folder, "out")),
        repeats=1,
    )
    print(
        f"25 hours at 1,024 words a second: validate --recording takes {check:.1f} s, "
        f"{check / decode:.1f} times decode --shape by-rate."
    )


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so physics is not measured.")
        return
    warnings.simplefilter("ignore")
    wanted = [word for word in sys.argv[1:] if not word.startswith("-")]
    with tempfile.TemporaryDirectory() as folder:
        total = Counter()
        for title, load in recordings(folder):
            if title in wanted or not wanted:
                total.update(plant_faults(title, *load(), folder))
        report("In all", total)
        if not wanted or "speed" in wanted:
            speed(folder)


if __name__ == "__main__":
    main()
