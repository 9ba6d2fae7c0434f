import copy
import pickle
from fractions import Fraction

import pytest
from pydantic import ValidationError

import frcs
from frcs.model import Conversion, Layout, Parameter, Record, Sample


def test_a_layout_built_in_python_is_valid():
    speed = Parameter(
        name="Speed", unit="kt", samples=Sample.at(5), conversions=[Conversion.linear(0.25)]
    )
    assert frcs.validate(Layout.arinc717(64, [speed], aircraft="Type")) == []


def test_lookup_by_name_or_mnemonic(larkspur):
    assert larkspur["PITCH"] is larkspur["Pitch Angle"]
    assert "PITCH" in larkspur
    assert "" not in larkspur
    with pytest.raises(KeyError, match='Did you mean "Pitch Angle"') as caught:
        larkspur["Pitch Angel"]
    assert isinstance(caught.value, frcs.FrcsError)


def test_equality_is_of_content_and_survives_copying(larkspur):
    assert copy.deepcopy(larkspur) == pickle.loads(pickle.dumps(larkspur)) == larkspur
    other = frcs.loads(frcs.dumps(larkspur, "json"))
    assert other == larkspur
    other["PITCH"].samples[3].components[0].word += 1
    assert other != larkspur


def test_assignment_is_checked(larkspur):
    with pytest.raises(ValidationError):
        larkspur["PITCH"].range = (0, float("nan"))


@pytest.mark.parametrize(
    ("given", "exact"),
    [(0.1, Fraction(1, 10)), ("1 1/3", Fraction(4, 3)), ("1E-1", Fraction(1, 10))],
)
def test_seconds_are_exact(given, exact):
    assert Record(seconds_per_subframe=given).seconds_per_subframe == exact
