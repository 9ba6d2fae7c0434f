"""What is confirmed, who is blamed, and what is proposed. Each proposal is applied."""

import ast
import inspect
import re
import sys
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.analysis.physics.comparison import fit_line
from frcs.analysis.physics.results import RELATIONS
from frcs.semantics.quantities import quantities
from tests import flights, sensors, slips
from tests.benchmarks.physics import result_of, the_737


@pytest.fixture(scope="module")
def flown():
    return flights.encoded(flights.simulated())


@pytest.fixture(scope="module")
def jet(corpus):
    """Those of its parameters that relations tie together."""
    flown = sensors.real_flight(corpus, "regional-jet")
    kept = {*sensors.JET_NAMES.values(), "MACH", "TAS", "SAT", "TAT", "LONG"}
    first, rest = flown.layout.parameters[:5], flown.layout.parameters[5:]
    return flown._replace(
        layout=flown.layout.replace(parameters=first + [p for p in rest if p.name in kept])
    )


def against_the_layout(result):
    return [d for d in result.findings if d.code < "D2" and d.severity != "info"]


def flight_of(**values):
    """Ten minutes of some parameters, each given as a function of time and a unit."""
    t = np.arange(600.0)
    return flights.encoded({name: (x(t), 1, unit) for name, (x, unit) in values.items()})


@pytest.mark.parametrize(("ratio", "offset"), [(1, 0), (1.2, 0), (-0.5, 0), (1, 30), (2, -100)])
def test_a_line_is_measured_through_noise_and_dropouts(ratio, offset):
    rng, seconds = np.random.default_rng(1), np.arange(3000)
    true = 250 + 150 * np.sin(seconds / 300)
    observed = (ratio * true + offset + rng.normal(0, 3, 3000)) * (rng.random(3000) > 0.003)
    line = fit_line(seconds, observed, true + rng.normal(0, 3, 3000), np.full(3000, 2.0), 0)
    assert abs(line.ratio - ratio) < line.ratio_error < 0.05 * max(ratio, 1)
    assert abs(line.offset - offset) < line.offset_error
    assert (line.excess < 1) == ((ratio, offset) == (1, 0))


def test_noise_alone_does_not_tilt_a_line():
    seconds, steady = np.arange(3000), np.full(3000, 430.0)
    noisy = steady + np.random.default_rng(1).normal(0, 40, 3000)
    assert fit_line(seconds, steady, noisy, np.full(3000, 5.0), 0).excess < 1


@pytest.mark.parametrize("factor", [0.8, 1.1, 1.25])
@pytest.mark.parametrize("name", ["Groundspeed", "Acceleration Normal", "Latitude", "Pitch"])
def test_a_slightly_wrong_gain_is_not_confirmed_and_gets_no_proposal(flown, name, factor):
    result = result_of(slips.planted(flown.layout, name, slips.rescale(factor)), flown.data)
    assert result.statuses[name].state != "confirmed"
    assert not any(d.proposal or "would fit" in d.message for d in result.findings)
    named = {d.parameter for d in against_the_layout(result)}
    assert name in named or not named


def test_confirmed_says_to_within_how_much(flown):
    result = result_of(flown.layout, flown.data)
    speed = result.statuses["Groundspeed"]
    assert (speed.state, speed.within, speed.moved) == ("confirmed", 0.05, True)
    assert speed.checks[0].startswith("It is 1.00 times the rate of position in Latitude and")
    assert "Confirmed to within 5%: Groundspeed." in result.verdict
    wrong = result_of(slips.planted(flown.layout, "Groundspeed", slips.rescale(1.06)), flown.data)
    assert wrong.statuses["Groundspeed"].state == "contradicted"
    # Only a wind, which may be anything, ties the airspeed to the others.
    assert result.statuses["Airspeed"].state == "not testable"


def test_two_that_cannot_be_told_apart_are_both_named():
    def fan(t):
        return 60 + t / 20

    flown = flight_of(**{"N1 left": (fan, "%"), "N1 right": (lambda t: fan(t) * 1.25, "%")})
    result = result_of(*flown[:2])
    assert [d.proposal for d in result.findings] == [None, None]
    assert "1.25 times N1 left" in result.findings[0].message
    assert "cannot tell whether N1 right or N1 left is wrong." in result.findings[0].message
    assert {result.statuses[name].state for name in flown.values} == {"in doubt"}


def test_two_sources_with_one_conversion_do_not_confirm_each_other():
    rows = np.zeros((600, 64), "<u2")
    rows[:, 0] = np.resize([0x247, 0x5B8, 0xA47, 0xDB8], 600)
    rows[:, 1] = rows[:, 2] = 2 * (200 + np.arange(600) // 3)
    rows[:, 3] = rows[:, 1] // 2
    text = """
        words_per_second: 64
        parameters:
        - {name: N1 left, unit: "%%", part: {word: 2, gain: 0.125}}
        - {name: N1 right, unit: "%%", part: {word: %d, gain: %g}}
    """
    alike, unlike = (
        result_of(frcs.loads(text % own), rows.tobytes()) for own in ((3, 0.125), (4, 0.25))
    )
    assert alike.statuses["N1 right"].state == "not testable"
    assert "1.00 times N1 left" in alike.statuses["N1 right"].checks[0]
    assert unlike.statuses["N1 right"].state == "confirmed"


def test_no_proposal_where_a_sign_and_an_offset_do_as_well():
    flown = flight_of(**{"Acceleration Normal": (lambda t: 1 + np.sin(t) / 50, "g")})
    faulty = slips.planted(flown.layout, "Acceleration Normal", slips.invert)
    (found,) = against_the_layout(result_of(faulty, flown.data))
    assert (found.code, found.proposal) == ("D103", None)


def test_no_proposal_for_a_switch_that_is_seen_in_one_state():
    flown = flight_of(
        **{
            "Gear On Ground": (lambda t: 1 + 0 * t, ""),
            "Groundspeed": (lambda t: 250 + t / 9, "kt"),
        }
    )
    found = against_the_layout(result_of(*flown[:2]))
    assert [(d.parameter, d.proposal) for d in found] == [("Gear On Ground", None)]


def test_a_wrong_pitch_draws_no_blame_on_the_accelerometer(flown):
    pitch = flown.layout["Pitch"]
    twenty_degrees = slips.rescale(1, 20 / pitch.linear[0] / 2**pitch.width)
    faulty = slips.planted(flown.layout, "Pitch", twenty_degrees)
    assert [d.parameter for d in against_the_layout(result_of(faulty, flown.data))] == ["Pitch"]


def test_a_dead_unit_is_not_another_aircraft(flown):
    frames, dead = (
        sensors.frames_of(flown),
        ("Airspeed", "Altitude STD", "Vertical Speed", "Pitch", "Roll", "Heading"),
    )
    for name in dead:
        sensors.plant(frames, flown.layout[name], sensors.pegged_at(0), 0, 2400)
    found = against_the_layout(result_of(flown.layout, frames.tobytes()))
    assert {(d.code, d.parameter) for d in found} == {("D101", name) for name in dead}


def test_a_switch_in_plain_words(flown):
    faulty = slips.planted(flown.layout, "Gear On Ground", slips.invert_labels)
    (found,) = against_the_layout(result_of(faulty, flown.data))
    minutes = round((flown.values["Groundspeed"][0] > 200).sum() / 60)
    assert (
        f"it shows GROUND for {minutes} minutes while Groundspeed is over 200 kt" in found.message
    )


def test_the_737_accelerometer_is_mended_beyond_what_the_climb_shows(corpus, tmp_path):
    layout, name = the_737(tmp_path), "VERTICAL ACCELERATION"
    result = result_of(layout, (corpus / "qar-1024/raw.dat").read_bytes())
    (proposal,) = (d.proposal for d in result.findings if d.proposal)
    Path(tmp_path, "mended.yaml").write_text(f"extends: a.yaml\n{proposal}")
    mended = frcs.load(tmp_path / "mended.yaml")[name]
    assert not mended.signed
    # ARINC 573 spreads -3.375 to 6 g over the 4,096 counts.
    assert mended.linear[0] * 4095 + mended.linear[1] == pytest.approx(6, abs=0.01)
    assert mended.linear[1] == -3.375


@pytest.mark.parametrize(
    ("name", "plant", "said"),
    [
        ("Acceleration Normal", slips.invert, "the other sign"),
        ("Groundspeed", slips.rescale(1852 / 1609.344), "it is 1.15 times the rate of position"),
    ],
)
def test_a_real_flight_is_mended(jet, tmp_path, name, plant, said):
    faulty = slips.planted(jet.layout, name, plant)
    (found,) = against_the_layout(result_of(faulty, jet.data))
    assert (found.parameter, said in found.message) == (name, True)
    mended = slips.applied(faulty, found.proposal, tmp_path)
    assert slips.decodes_alike(name, jet.layout, mended, jet.data, 1e-6)


@pytest.mark.parametrize(
    ("name", "fault", "start", "end", "kind"),
    [
        ("Airspeed", sensors.frozen, 4520, 6560, "frozen"),
        ("Heading", sensors.frozen, 4520, 6560, "frozen"),
        ("Airspeed", sensors.stuck(8), 0, 6560, "stuck bit"),
        ("Altitude STD", sensors.in_turn, 3000, 3400, "no data"),
    ],
)
def test_a_failed_sensor_is_not_confirmed_and_no_layout_is_blamed(
    jet, name, fault, start, end, kind
):
    frames = sensors.frames_of(jet)
    sensors.plant(frames, jet.layout[name], fault, start, end)
    result = result_of(jet.layout, frames.tobytes())
    assert against_the_layout(result) == []
    status = result.statuses[name]
    assert (status.state, {own.kind for own in status.faults}) == ("sensor fault", {kind})
    faulty = {name for name, own in result.statuses.items() if own.faults}
    assert faulty - sensors.JET_FAULTS.keys() == {name}


def test_another_unit_is_told_from_a_factor_of_two(flown, tmp_path):
    faulty = slips.planted(flown.layout, "Groundspeed", slips.rescale(1.852))
    (found,) = against_the_layout(result_of(faulty, flown.data))
    assert "its values seem to be in km/h" in found.message
    mended = slips.applied(faulty, found.proposal, tmp_path)
    assert slips.decodes_alike("Groundspeed", flown.layout, mended, flown.data, 1e-6)


def numbers_in(text):
    return {float(own.replace(",", "")) for own in re.findall(r"\d[\d,]*(?:\.\d+)?", text)}


@pytest.mark.parametrize("relation", RELATIONS, ids=lambda relation: relation.rule.code)
def test_a_page_states_the_limits_of_its_relation(relation):
    module, limits = sys.modules[relation.compare.__module__], set()
    for node in ast.walk(ast.parse(inspect.getsource(relation.compare))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
            "Limit",
            "_between",
            "_limits",
        ):
            values = [*node.args, *(keyword.value for keyword in node.keywords)]
            limits |= {own.value for own in values if isinstance(own, ast.Constant)}
        elif isinstance(node, ast.Name) and re.search("_(KNOTS|FEET|FPM|G|CORE)$", node.id):
            limits.add(getattr(module, node.id))
    stated = numbers_in(relation.rule.doc)
    numbers = {own for own in limits if own and not isinstance(own, str)}
    if relation.quantities != ("on_ground",):  # a switch is right or wrong
        assert {own for own in numbers if not {own, round(own * 100, 6)} & stated} == set()


def test_the_manual_states_the_limits_of_each_quantity():
    page = (Path(__file__).parents[2] / "docs/physics.md").read_text()
    for name, q in quantities().items():
        (row,) = re.findall(rf"^\| `{name}` \|(.*)", page, re.M)
        amount, share = q.agree or (0, 0)
        limits = {*q.range, *(q.reach or ()), q.jitter, amount, round(share * 100, 6)}
        assert numbers_in(row) - {0} == {abs(own) for own in limits} - {0}, name


def test_a_sign_flag_that_does_no_harm_in_this_flight_is_not_confirmed(corpus, tmp_path):
    layout, name = the_737(tmp_path), "VERTICAL ACCELERATION"
    layout = slips.applied(
        layout, f"parameters: [{{name: {name}, part: {{bias: -3.375}}}}]", tmp_path
    )
    result = result_of(layout, (corpus / "qar-1024/raw.dat").read_bytes())
    (found,) = (d for d in against_the_layout(result) if d.parameter == name)
    assert (found.code, result.statuses[name].state) == ("D101", "contradicted")
    assert not slips.applied(layout, found.proposal, tmp_path)[name].signed


def test_a_roll_without_its_sign_flag_is_told_with_no_heading():
    flown = flight_of(Roll=(lambda t: 20 * np.sin(t / 30), "deg"))
    roll = flown.layout["Roll"]
    assert roll.linear[0] * 2**roll.width == 360
    faulty = slips.planted(flown.layout, "Roll", slips.flip_sign)
    assert "D004" in {d.code for d in result_of(faulty, flown.data).findings}


def test_a_longitude_is_not_confirmed_with_a_high_bit_stuck(jet):
    frames, longitude = sensors.frames_of(jet), jet.layout["Longitude"]
    before, after = sensors.plant(frames, longitude, sensors.stuck(longitude.width - 3), 0, 6560)
    assert (before != after).mean() > 0.1
    assert result_of(jet.layout, frames.tobytes()).statuses["Longitude"].state != "confirmed"


def test_a_roll_in_radians_is_named(jet):
    faulty = slips.planted(jet.layout, "Roll", slips.rescale(np.pi / 180))
    faulty["Roll"].quantity = "roll"
    assert "Roll" in {d.parameter for d in against_the_layout(result_of(faulty, jet.data))}


def test_an_inverted_heading_and_track_draw_no_proposal_for_roll_and_longitude():
    values = flights.simulated()
    heading = (values["Heading"][0] + 180) % 360 - 180, 1, "deg"
    flown = flights.encoded(values | {"Heading": heading, "Track": heading})
    faulty = slips.planted(flown.layout, "Heading", slips.invert)
    faulty = slips.planted(faulty, "Track", slips.invert)
    result = result_of(faulty, flown.data)
    assert not any(d.proposal for d in result.findings)
    names = "Heading", "Track", "Roll", "Longitude"
    assert {result.statuses[name].state for name in names} == {"in doubt"}


def test_two_that_are_wrong_alike_do_not_clear_each_other(jet):
    faulty = slips.planted(jet.layout, "Altitude STD", slips.rescale(0.5))
    result = result_of(slips.planted(faulty, "Vertical Speed", slips.rescale(0.5)), jet.data)
    wrong = {name for name, own in result.statuses.items() if own.state == "contradicted"}
    assert wrong <= {"Altitude STD", "Vertical Speed"}
    assert result.statuses["Altitude STD"].state in ("contradicted", "in doubt")
