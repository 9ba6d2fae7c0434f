"""Quantities from the names that real layouts use."""

import json

import pytest

from frcs.model import Component, Conversion, Parameter, Sample
from frcs.semantics.quantities import narrow_clocks, of_layout
from tests.support import layout


def inferred(*entries):
    rows = (f"- {{{entry}, part: {{word: {2 + i}}}}}" for i, entry in enumerate(entries))
    return {name: own.quantity.name for name, own in of_layout(layout("\n".join(rows))).items()}


@pytest.mark.parametrize(
    ("name", "unit", "quantity"),
    [
        ("Airspeed Comp", "kt", "airspeed"),
        ("Airspeed Calibrated 2", "kt", "airspeed"),
        ("Capt Speed Ground", "kt", "ground_speed"),
        ("Altitude Press", "ft", "pressure_altitude"),
        ("Altitude Baro Corrected F/O", "ft", "baro_altitude"),
        ("Pitch attitude CA", "deg", "pitch"),
        ("Temp Total Air", "degC", "total_air_temperature"),
        ("Angle Track True", "deg", "track"),
        ("COMPUTED AIRSPEED LSP", "KNOTS", "airspeed"),
        ("Roll (least significant part)", "deg", "roll"),
        ("GREENWICH MEAN TIME (HOUR)", "Hour", "hour"),
        ("ENGINE HOURS 1", "HOURS", None),
        ("ENGINE HOURS 1 LSP", "HOURS", None),
        ("Aircraft Hours", "h", None),
        ("Airspeed Selected", "kt", None),
        ("Altitude Press Cabin", "ft", None),
        ("N1 Comp", "%", None),
        ("N1 TARGET LSP", "%", None),
        ("Heading LSD", "deg", None),
    ],
)
def test_a_name_alone(name, unit, quantity):
    assert inferred(f"name: '{name}', unit: '{unit}'").get(name) == quantity


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ("Heading LSP", "Heading MSP"),
        ("Heading fine", "Coarse heading"),
        ("HDG - LSDATA", "HDG - MSDATA BNR"),
    ],
)
def test_a_half_is_one_only_beside_the_other(low, high):
    low, high, whole = (f"name: {name}, unit: deg" for name in (low, high, "True heading"))
    assert list(inferred(low).values()) == ["heading"]
    assert inferred(low, high, whole) == {"True heading": "heading"}
    assert len(inferred(low, "name: Selected heading MSP, unit: deg")) == 1
    assert "track" in inferred(f"{low}, quantity: track", high).values()


def test_a_low_half_that_must_wrap_is_not_the_whole():
    assert inferred("name: Altitude Press LSP, unit: ft") == {}  # 0 to 4,095 ft


def test_half_a_clock_field_is_not_too_narrow():
    assert narrow_clocks(layout("- {name: Minute LSP, part: {word: 2, lsb: 1, msb: 4}}")) == {}


def test_the_descriptions_of_a_real_aircraft(corpus):
    about = json.loads((corpus / "flights/regional-jet.json").read_text())
    jet = layout("")
    jet.parameters = [
        Parameter(
            name=name,
            unit=own["unit"],
            comments=own["description"],
            samples=[Sample(components=[Component(subframe=1, word=2, bits=(1, 12))])],
            conversions=[Conversion.linear(16)],
        )
        for name, own in about.items()
    ]
    found = {}
    for name, own in of_layout(jet).items():
        found.setdefault(own.quantity.name, []).append(name)
    assert {quantity: " ".join(sorted(names)) for quantity, names in found.items()} == {
        "airspeed": "CAS",
        "true_airspeed": "TAS",
        "mach": "MACH",
        "ground_speed": "GS",
        "pressure_altitude": "ALT",
        "baro_altitude": "BAL1 BAL2",
        "radio_height": "RALT",
        "vertical_speed": "ALTR IVV",
        "heading": "MH TH",
        "track": "TRK TRKM",
        "pitch": "PTCH",
        "roll": "ROLL",
        "normal_acceleration": "VRTG",
        "lateral_acceleration": "LATG",
        "longitudinal_acceleration": "BLAC LONG",
        "latitude": "LATP",
        "longitude": "LONP",
        "static_air_temperature": "SAT",
        "total_air_temperature": "TAT",
        "n1": "N1_1 N1_2 N1_3 N1_4",
        "n2": "N2_1 N2_2 N2_3 N2_4",
        "year": "DATE_YEAR",
        "month": "DATE_MONTH",
        "day": "DATE_DAY",
        "hour": "GMT_HOUR",
        "minute": "GMT_MINUTE",
        "second": "GMT_SEC",
    }
