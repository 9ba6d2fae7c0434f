import json
from pathlib import Path

import pytest

import frcs
from tests.regulation import answer_keys as keys
from tests.support import layout

pytestmark = pytest.mark.filterwarnings("ignore::frcs.DoubtWarning")


@pytest.mark.parametrize(
    ("make", "key"),
    [(keys.b737, keys.B737), (keys.a330, keys.A330), (keys.regional_jet, keys.REGIONAL_JET)],
    ids=["737", "A330", "regional jet"],
)
def test_real_layouts(corpus, run, tmp_path, make, key):
    path = Path(make(corpus, tmp_path))
    score = keys.score(path, key)
    assert score.found >= 0.8 * score.recorded
    assert len(score.wrong) < 0.05 * score.proposed, score.wrong
    Path("tied.yaml").write_text(f"extends: {path.name}\n{run('comply', path, '--propose').out}")
    base, tied = frcs.load(path), frcs.load("tied.yaml")
    assert sum(len(p.item) for p in tied.parameters) == score.proposed
    assert [p.replace(item=[]) for p in tied.parameters] == base.parameters


def guessed(entry):
    rows = frcs.comply(layout(f"- {{{entry}, word: 2}}"))
    return [int(row.item) for row in rows if row.parameters]


@pytest.mark.parametrize(
    ("entry", "items"),
    [
        ("name: Accel Norm, unit: g", [5]),
        ("name: Q17, comments: Radar altitude left, unit: m", [26]),
        ("name: Q17, unit: ft, dits: {label: '102'}", [48]),
        ("name: Q17, quantity: roll", [7]),
        ("name: ENG2_OIL_PRESS_LOW, bits: 1-1", [64]),
        ("name: Flap lever, unit: deg", [20, 85, 86]),
        ("name: SEL ALT, unit: ft", [48]),
        ("name: SELALT, unit: ft", [48]),
        ("name: AOAL, unit: deg", [32]),
        ("name: AIRFRAME DE-ICING, bits: 1-1", [72]),
        ("name: CABALT, unit: ft", []),
        ("name: GPS altitude, unit: ft", []),
        ("name: Cabin altitude, unit: ft", []),
        ("name: Pitch rate, unit: deg/s", []),
        ("name: Pitch, unit: kt", []),
        ("name: Pitch, quantity: none, unit: deg, comments: Propeller blade pitch", []),
        ("name: Radio height invalid, bits: 1-1", []),
        ("name: Nose wheel angle, unit: deg", []),
        ("name: Q17, comments: Constraint altitude, unit: ft, dits: {label: '102'}", []),
    ],
)
def test_what_a_parameter_is_taken_for(entry, items):
    assert guessed(entry) == items


def test_a_guess_is_never_met_and_the_proposal_gives_the_examples_own_ties(run, larkspur):
    truth = {p.name: p.item for p in larkspur.parameters}
    for p in larkspur.parameters:
        p.item = []
    frcs.dump(larkspur, "bare.frcs")
    rows = json.loads(run("comply", "bare.frcs", "--format", "json").out)
    assert {(row["status"], row["proposed"]) for row in rows[:22]} == {("review", True)}
    Path("tied.yaml").write_text(
        f"extends: bare.frcs\n{run('comply', 'bare.frcs', '--propose').out}"
    )
    assert run("validate", "tied.yaml").status == 0
    required = {str(n) for n in range(1, 23)}
    for p in frcs.load("tied.yaml").parameters:
        assert required.intersection(p.item) == required.intersection(truth[p.name]), p.name


def test_ties_that_are_stated_stay_and_a_lost_one_is_missing(run, larkspur):
    larkspur["PITCH"].item = [81]
    larkspur["PITCH"].name = "Pitch: #1\n- angle"
    frcs.dump(larkspur, "a.yaml")
    pitch = frcs.comply("a.yaml")[5]
    assert (pitch.status, pitch.parameters, "may serve it" in pitch.reasons[1]) == (
        "missing",
        [],
        True,
    )
    assert frcs.comply("a.yaml", propose=True)[5].proposed
    Path("tied.yaml").write_text(f"extends: a.yaml\n{run('comply', 'a.yaml', '--propose').out}")
    assert frcs.load("tied.yaml")["PITCH"].item == ["81", "6"]


def test_a_proposal_of_nothing_is_a_variant_too(run):
    frcs.dump(frcs.Layout.arinc717(64), "a.yaml")
    Path("tied.yaml").write_text(f"extends: a.yaml\n{run('comply', 'a.yaml', '--propose').out}")
    assert frcs.load("tied.yaml") == frcs.load("a.yaml")
