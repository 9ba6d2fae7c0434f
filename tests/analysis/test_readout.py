"""The results of a readout, on flights whose faults the tests plant."""

import gzip
import hashlib
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.model import Regulation, Sample
from tests import sensors
from tests.larkspur import FREEZES, LIFT_OFF, SECONDS, TOUCHDOWN, flight, sound
from tests.support import EXAMPLES, aligned, layout, subframes

LARKSPUR = EXAMPLES / "larkspur.frcs"


def by_name(readout):
    return {own.name: own for own in readout.parameters}


def suspects(readout):
    return {
        own.name: [fault.kind for fault in own.faults]
        for own in readout.parameters
        if own.result == "suspect"
    }


def test_a_sound_flight():
    readout = frcs.readout(LARKSPUR, sound())
    assert (suspects(readout), readout.fails, readout.damaged_share) == ({}, False, 0)
    idle = {own.name for own in readout.parameters if own.result == "not exercised"}
    assert idle == {"Master Warning", "UTC Hours", "Day", "Month", "Flight Number"}
    assert by_name(readout)["Master Warning"].reasons == ["It stays at NORMAL throughout."]
    (only,) = readout.flights
    assert (only.takeoff, only.landing) == pytest.approx((LIFT_OFF, TOUCHDOWN), abs=1)
    assert (only.takeoff_utc, readout.seconds, readout.plotted_flight) == ("14:20:52", SECONDS, 1)
    assert [own.name for own in readout.parameters if own.required and "2" in own.items] == [
        "Pressure Altitude"
    ]
    assert not by_name(readout)["Ground Speed"].required  # item 34, for later aircraft


def test_values_by_phase_and_what_was_checked():
    results = by_name(frcs.readout(LARKSPUR, sound()))
    flaps = {own.phase: (own.low, own.high) for own in results["Flap Position"].values}
    assert list(flaps) == ["taxi", "take-off", "climb", "cruise", "descent", "approach", "landing"]
    assert [flaps[phase] for phase in ("take-off", "cruise", "landing")] == [
        (15, 15),
        (0, 0),
        (35, 35),
    ]
    gear = {own.phase: own.states for own in results["Gear Down"].values}
    assert (gear["cruise"], gear["approach"]) == (["UP"], ["UP", "DOWN"])
    assert results["Control Wheel"].reasons[-1] == "Its scale and sign are not confirmed."
    assert "confirmed to within" in results["Ground Speed"].reasons[-1]
    assert results["Pitch Angle"].sign_convention == "Negative: Nose down. Positive: Nose up."


def test_a_sensor_that_freezes_has_its_span():
    frozen = flight.whole_flight(
        AIL=lambda t: flight.aileron(np.minimum(t, flight.AILERON_FREEZES))
    )
    readout = frcs.readout(LARKSPUR, frozen)
    assert (suspects(readout), readout.fails) == ({"Aileron Position": ["frozen"]}, True)
    aileron = by_name(readout)["Aileron Position"]
    assert (aileron.faults[0].start, aileron.faults[0].end) == pytest.approx(
        (FREEZES, SECONDS), abs=2
    )
    assert (aileron.values[-1].phase, aileron.values[-1].low) == ("landing", None)


def test_what_must_move_and_does_not():
    def flicker(t):
        return 3 + 0.1875 * (np.floor(t * 7) % 3)

    data = flight.whole_flight(FLAP=15, GEAR="DOWN", WHEEL=flicker, REVL="STOWED", AP="OFF")
    readout = frcs.readout(LARKSPUR, data)
    assert {name: kinds[0] for name, kinds in suspects(readout).items()} == dict.fromkeys(
        ("Flap Position", "Gear Down", "Control Wheel"), "static"
    )
    results = by_name(readout)
    assert results["Gear Down"].reasons[0].startswith("It stays at DOWN for all of flight 1")
    assert {results[name].result for name in ("Reverser Left", "Autopilot")} == {"not exercised"}


def test_what_sticks_after_take_off():
    def until_cruise(name):
        return lambda t: flight.VALUES[name](np.minimum(t, 700))

    data = flight.whole_flight(**{name: until_cruise(name) for name in ("GEAR", "FLAP", "SLAT")})
    readout = frcs.readout(LARKSPUR, data)
    assert suspects(readout) == {n: ["static"] for n in ("Flap Position", "Slats", "Gear Down")}
    (fault,) = by_name(readout)["Gear Down"].faults
    assert fault.start == pytest.approx((LIFT_OFF + TOUCHDOWN) / 2, abs=1)
    assert fault.message.startswith("It stays at UP for the second half of flight 1")


def test_stray_samples_and_flicker_are_no_movement():
    data = flight.whole_flight(
        GEAR=flight.steps("DOWN", {2000: "UP", 2001: "DOWN"}),
        BRK=lambda t: 40 + t // 1 % 2,
        MWARN=flight.steps("NORMAL", {900: "WARNING", 901: "NORMAL"}),
    )
    results = by_name(frcs.readout(LARKSPUR, data))
    assert [results[name].result for name in ("Gear Down", "Brake Pressure", "Master Warning")] == [
        "suspect",
        "not exercised",
        "ok",
    ]


def test_one_engines_dead_parameter():
    readout = frcs.readout(LARKSPUR, flight.whole_flight(EGTL=0, FFR=0))
    assert suspects(readout) == {"EGT Left": ["static"], "Fuel Flow Right": ["static"]}


def test_a_flight_due_north(larkspur):
    for name in ("LAT", "LON"):
        larkspur[name].item = ["39"]
    larkspur.parameters.remove(larkspur["HDG"])
    turned = {
        "LAT": flight.integral(lambda t: flight.ground(t) / 3600 / 60, 45.31),
        "LON": lambda t: -40.67 + t * 1e-5,
    }
    assert suspects(frcs.readout(larkspur, flight.whole_flight(**turned))) == {}


def test_ok_says_what_it_does_not_rest_on():
    results = by_name(frcs.readout(LARKSPUR, flight.whole_flight(REVL="DEPLOYED") + sound()))
    assert results["Reverser Left"].reasons[:2] == [
        "It changes in 1 of the 2 whole flights, and shows no pattern of missing data.",
        "It stays at DEPLOYED for all of flight 1.",
    ]
    climb = by_name(frcs.readout(LARKSPUR, EXAMPLES / "larkspur.dat"))
    assert climb["Gear Down"].reasons[-1] == "No whole flight shows whether it moves as it should."


def test_a_beacon_out_of_range_is_not_suspect():
    rows = subframes(400)
    rows[:, 1] = rows[:, 2] = np.r_[1000:1199, [1200, 1200, 4095] * 67]
    names = "- {name: DME distance, part: {word: 2}}\n- {name: P, part: {word: 3}}"
    readout = frcs.readout(layout(names), aligned(rows))
    assert suspects(readout) == {"P": ["no data"]}
    assert "out of a beacon's range" in by_name(readout)["DME distance"].reasons[-1]


def test_a_suspect_that_is_not_required_does_not_fail():
    readout = frcs.readout(LARKSPUR, flight.whole_flight(GEAR="DOWN"))
    assert (list(suspects(readout)), readout.fails) == (["Gear Down"], False)


@pytest.mark.parametrize(("by_wire", "expected"), [(False, "suspect"), (True, "ok")])
def test_a_control_that_moves_far_less_than_the_other_pilots(larkspur, by_wire, expected):
    wheel = larkspur["WHEEL"]
    second = wheel.replace(
        name="Wheel 2", mnemonic="", id="", samples=Sample.at([60, 124], (3, 12))
    )
    larkspur.parameters.append(second)
    larkspur.regulation.fly_by_wire = by_wire
    values = flight.VALUES | {"Wheel 2": lambda t: 0.03 * flight.VALUES["WHEEL"](t)}
    data = flight.recording(values, flight.AT_GATE, flight.PARKED, larkspur)
    results = by_name(frcs.readout(larkspur, data))
    assert (results["Control Wheel"].result, results["Wheel 2"].result) == ("ok", expected)


def test_every_flight_is_judged_and_the_last_whole_one_is_shown():
    unfinished = sound()[: 1200 * 256]
    data = flight.whole_flight(GEAR="DOWN") + sound() + unfinished
    readout = frcs.readout(LARKSPUR, data)
    assert ([own.whole for own in readout.flights], readout.plotted_flight) == (
        [True, True, False],
        2,
    )
    faults = by_name(readout)["Gear Down"].faults
    assert [(f.kind, f.start, f.end) for f in faults] == [
        ("static", 0, pytest.approx(SECONDS, abs=60))
    ]
    assert by_name(frcs.readout(LARKSPUR, data, 3))["Pitch Angle"].values[-1].phase == "cruise"
    with pytest.raises(frcs.UsageError, match=r"no flight 4: .* holds 3 flights"):
        frcs.readout(LARKSPUR, data, 4)


def test_a_wrong_scale_is_suspect(larkspur):
    larkspur["VRTG"].conversions[0].steps[0].coefficients[1] *= 2
    result = by_name(frcs.readout(larkspur, sound()))["Normal Acceleration"]
    assert (result.result, result.faults[0].start, result.faults[0].end) == ("suspect", 0, SECONDS)


def test_without_a_regulation(larkspur):
    larkspur.regulation = None
    for p in larkspur.parameters:
        p.item = []
    readout = frcs.readout(larkspur, flight.whole_flight(RUDD=0))
    results = by_name(readout)
    assert (readout.regulation, readout.items, readout.fails) == (None, [], False)
    assert results["Ground Speed"].required and not results["Rudder Position"].required
    assert "By its name, it is yaw control surface." in results["Rudder Position"].reasons[0]


def test_a_table_of_ones_own_says_what_must_move(run, larkspur):
    Path("own.toml").write_text(
        'title = "Ours"\nplots.Brakes = ["B"]\n[items.B]\ntitle = "Brakes"\nmust_move = "each"\n'
    )
    for p in larkspur.parameters:
        p.item = ["B"] * (p.mnemonic == "BRK")
    larkspur.regulation = Regulation(name="own.toml")
    frcs.dump(larkspur, "a.json")
    readout = frcs.readout("a.json", flight.whole_flight(BRK=40))
    assert (suspects(readout), readout.fails) == ({"Brake Pressure": ["static"]}, True)
    assert [own.name for own in readout.bases] == ["own.toml"]


def test_a_parameter_that_cannot_be_decoded_is_suspect(larkspur):
    larkspur["FLAP"].samples[0].components[0].word = 999
    result = by_name(frcs.readout(larkspur, sound()))["Flap Position"]
    assert (result.result, result.values) == ("suspect", []) and "999" in result.reasons[1]


def test_a_superframe_parameter_is_no_better_than_its_counter(larkspur):
    larkspur["Superframe counter"].samples[0].components[0].word = 10
    assert suspects(frcs.readout(larkspur, sound()))["Gross Weight"][0] == "counter"


def test_damage_and_no_source_for_flights():
    rows = subframes(40)
    rows[:, 1], rows[10:14, 0] = range(40), 0
    readout = frcs.readout(layout("- {name: P, part: {word: 2}}"), aligned(rows))
    assert (readout.damaged_share, readout.flights, readout.plotted_flight) == (0.1, [], None)
    assert [asdict(own) for own in readout.parameters[0].values] == [
        {"phase": "recording", "low": 0, "high": 39, "states": []}
    ]
    assert readout.layout.sha256 is None


def test_the_command_gives_the_same_and_names_its_files(run):
    Path("a.yaml").write_text("extends: larkspur.frcs\n")
    Path("a.dat.gz").write_bytes(gzip.compress(Path("larkspur.dat").read_bytes()))
    ran = run("readout", "a.yaml", "a.dat.gz", "--format", "json")
    printed = json.loads(ran.out)
    assert (ran.status, printed) == (0, asdict(frcs.readout("a.yaml", "a.dat.gz")))
    assert [printed["layout"], *printed["bases"], printed["recording"]] == [
        {"name": name, "sha256": hashlib.sha256(Path(name).read_bytes()).hexdigest()}
        for name in ("a.yaml", "larkspur.frcs", "a.dat.gz")
    ]
    assert "no whole flight" in ran.err


def test_refusals(run):
    assert "print or save" in run("readout", "larkspur.frcs", "larkspur.dat", "-o", "a.pdf").err
    assert run("readout", "larkspur.frcs", "larkspur.dat", "-o", "larkspur.dat").status == 2
    text = Path("larkspur.frcs").read_text()
    Path("broken.frcs").write_text(text.replace("12,128,", "12,0,"))
    for wrong in ("engine-trend.frcs", "broken.frcs"):
        ran = run("readout", wrong, "larkspur.dat", "-o", "a.html")
        assert (ran.status, "error" in ran.err, Path("a.html").exists()) == (1, True, False)


def test_the_real_faults_of_a_real_flight(corpus):
    jet = sensors.real_flight(corpus, "regional-jet")
    jet.layout.regulation = Regulation(engines=4)
    found = suspects(frcs.readout(jet.layout, jet.data))
    listed = {
        **dict.fromkeys(
            ("Acceleration Normal", "LATG", "LONG", "CCPC", "CWPF", "RUDP"), "dropouts"
        ),
        **dict.fromkeys(("SHKR", "GMT_HOUR", "GMT_MINUTE", "GMT_SEC"), "no data"),
        **dict.fromkeys(("CWPC", "PTRM"), "static"),  # the trim is dead from 1,289 s on
    }
    assert all(kind in found[name] for name, kind in listed.items())
    assert found.keys() - sensors.JET_FAULTS.keys() <= {"WOW"}  # it is 1 in the air, unlabelled
