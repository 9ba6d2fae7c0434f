"""`diff` agrees with decoding: it reports a change of values exactly when there is one."""

import random

import numpy as np
import pytest

import frcs
from frcs.compare.changes import compare
from tests.support import CASES, layout, subframes


def alters(old, new):
    return [change.detail for change in compare(old, new) if change.alters_values]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sentinel", ["raw 4094 was 4094 kg, now 8188 kg"]),
        ("table", ["raw 110 was 5 kg, now 110 kg"]),
        ("bias", []),
        ("unit", ['unit was "lb", now "kg", so its numbers mean something else']),
    ],
)
def test_cases(name, expected):
    assert alters(*(frcs.load(CASES / f"diff/{name}-{s}.yaml") for s in ("old", "new"))) == expected


@pytest.mark.parametrize(
    ("old", "new", "differ"),
    [
        ("KT", "kts", False),
        ("ft/min", "FPM", False),
        ("°C", "DEG C", False),
        ("", "kg", False),
        ("deg", "deg C", True),
        ("mV", "MV", True),
        ("cubits", "spans", True),
    ],
)
def test_units(old, new, differ):
    sides = (layout(f"- {{name: P, unit: '{unit}', part: {{word: 2}}}}") for unit in (old, new))
    assert bool(alters(*sides)) == differ


def test_a_fold_that_rounds_is_not_the_same():
    parts = layout("- {name: P, part: [{word: 2, gain: 1.0001}, {word: 3, gain: 4096}]}")
    assert alters(parts, frcs.loads(frcs.dumps(parts)))


def test_what_cannot_be_proved_is_reported():
    wide = "- {name: P, part: {join: [{word: 2}, {word: 3}], steps: [{synchro: fairchild}, %s]}}"
    old, new = (layout(wide % s) for s in ("{gain: 1}", "{table: [[0, 0], [360, 360]]}"))
    assert "could not be proved" in alters(old, new)[0]


def steps(rng, top):
    """Numbers are whole or halves, so that arithmetic is exact wherever it is small."""
    inputs = sorted(rng.sample(range(top // 2), 3))
    table = {"table": [[x, rng.randint(-99, 99)] for x in (-top, *inputs, inputs[-1] + 1, top)]}
    line = {"poly": [rng.choice([0.5, 1, -2]), rng.choice([0, 8, -1000])]}
    constant = {"poly": [0, rng.choice([1e30, -1e300, 0])]}
    curve = {"poly": [0.5, -3, 1]}
    return rng.choice([[line], [table], [line, table], [table, line], [curve], [constant]])


def part(rng, word):
    width = rng.choice([3, 12, 17, 18])
    join = [{"word": word, "msb": min(width, 12)}, {"word": word + 1, "msb": width - 12}]
    cut = rng.randrange(1, 2**width - 1)
    ranges = rng.choice([[[0, 2**width - 1]], [[0, cut], [cut + 1, 2**width - 1]]])
    pieces = [{"raw": raw, "steps": steps(rng, 2**width)} for raw in ranges]
    return {"join": join[: 1 + (width > 12)], "sign": rng.random() < 0.3, "pieces": pieces}


def edit(rng, parts):
    """Either respell the parts, or change one number. Only decoding says what came of it."""
    piece = rng.choice(rng.choice(parts)["pieces"])
    step = rng.choice(piece["steps"])
    match rng.randrange(5):
        case 0:
            piece["steps"] += [{"gain": 4}, {"gain": 0.25}]
        case 1:
            for own, bias in zip(parts, (64, -64), strict=False):
                for each in own["pieces"]:
                    each["steps"].append({"bias": bias})
        case 2:
            piece["raw"][1] -= piece["raw"][1] > piece["raw"][0]
        case 3:
            parts[0]["sign"] ^= True
        case _ if "table" in step:
            rng.choice(step["table"])[1] += 1
        case _:
            step["poly"][-1] += 0.5


@pytest.mark.parametrize("seed", range(60))
def test_diff_agrees_with_decoding(seed):
    rng = random.Random(seed)
    parts = [part(rng, word) for word in (2, 4)[: rng.randint(1, 2)]]
    for own in parts if parts[1:] else ():  # in a sum, 1e30 would swallow the other part
        for step in (s for piece in own["pieces"] for s in piece["steps"]):
            step |= {"poly": [0, 7]} if step.get("poly", [1])[0] == 0 else {}
    old = layout(f"- {{name: P, part: {parts}}}", 6)
    edit(rng, parts)
    new = layout(f"- {{name: P, part: {parts}}}", 6)
    rows, raw = subframes(2**19, 6), np.arange(2**19)
    other = np.random.default_rng(seed).permutation(raw)
    rows[:, 1:5] = np.stack([raw % 4096, raw >> 12, other % 4096, other >> 12], axis=1)
    data = rows.astype("<u2").tobytes()
    was, now = (frcs.decode(side, data, ["P"])["P"].values for side in (old, new))
    assert bool(alters(old, new)) != np.allclose(was, now, 1e-14, 1e-11, equal_nan=True)
