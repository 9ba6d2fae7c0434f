import math

import numpy as np
import pytest

from frcs.decoder import arrays
from frcs.model import Bcd, Conversion, Interval, Part, Polynomial, Sample, Synchro, Table
from frcs.semantics.formulas import convert, join, within
from frcs.semantics.units import is_degrees
from tests.support import same

NAN = math.nan


def teledyne(count, n):
    """Appendix A, case by case."""
    base, pi = 2**n / 8, math.pi
    if count < base:
        return math.atan(count / base)
    if count < 2 * base:
        return math.atan(1 / (2 - count / base))
    if count == 2 * base:
        return pi / 2
    if count < 3 * base:
        return math.atan(1 / (2 - count / base)) + pi
    if count < 5 * base:
        return math.atan(count / base - 4) + pi
    if count < 6 * base:
        return math.atan(1 / (6 - count / base)) + pi
    if count == 6 * base:
        return 3 * pi / 2
    if count < 7 * base:
        return math.atan(1 / (6 - count / base)) + 2 * pi
    return math.atan(count / base - 8) + 2 * pi


def fairchild(count, n):
    quarter = 2 ** (n - 2)
    high = count // quarter * quarter
    low = count - high
    return (math.atan(low / (quarter - low)) * 2**n / (2 * math.pi) + high) * 360 / 2**n


def part(*steps, width=12, signed=False):
    return Part(
        samples=Sample.at(2, (1, width)), signed=signed, conversions=[Conversion(steps=list(steps))]
    )


def check(part, raws, expected, unit=""):
    """One number at a time, as the linter does it, and as an array, as the decoder does."""
    same([convert(part, raw, unit) for raw in raws], expected)
    same(arrays.convert(part, np.array(raws, np.int16), unit), expected)


@pytest.mark.parametrize("n", [10, 12])
@pytest.mark.parametrize(
    ("equation", "unit", "formula", "turn"),
    [
        ("teledyne", "rad", teledyne, 2 * math.pi),
        ("teledyne", "Degrees", lambda count, n: math.degrees(teledyne(count, n)), 360),
        ("fairchild", "deg", fairchild, 360),
    ],
)
def test_synchros_for_every_count(n, equation, unit, formula, turn):
    raws = list(range(2**n))
    angles = [formula(raw, n) for raw in raws]
    check(part(Synchro(equation=equation), width=n), raws, angles, unit)
    centred = [
        angle - turn * (raw >= 2 ** (n - 1)) for raw, angle in zip(raws, angles, strict=True)
    ]
    check(part(Synchro(equation=equation), width=n, signed=True), raws, centred, unit)


def test_teledyne_stays_in_radians_before_another_step():
    check(
        part(Synchro(equation="teledyne"), Polynomial(coefficients=[0, 2])),
        [1024],
        [math.pi],
        "deg",
    )


@pytest.mark.parametrize("n", [10, 12])
def test_bcd_for_every_count(n):
    raws = range(2**n)
    check(
        part(Bcd(), width=n),
        list(raws),
        [int(f"{r:x}") if f"{r:x}".isdigit() else NAN for r in raws],
    )
    check(part(Bcd(groups=[3, 3, 3, 3]), width=n), list(raws), [int(f"{r:o}") for r in raws])


def test_bcd_groups_run_from_the_top_digit_and_are_laid_from_the_low_end():
    check(part(Bcd(groups=[2, 4]), width=6), [0b11_0001, 0b00_1010], [31, NAN])
    check(part(Bcd(groups=[4, 4]), width=6), [0b11_0001], [31])
    check(part(Bcd(groups=[4]), width=6), [0b00_0111, 0b01_0111], [7, NAN])


def test_signed_bcd_takes_the_digits_of_the_magnitude():
    check(part(Bcd(), width=8, signed=True), [0x42, 256 - 0x42], [42, -42])


def test_coefficients_start_at_the_constant_term():
    check(part(Polynomial(coefficients=[1, 2, 3]), signed=True), [2, 4095], [17, 2])


def test_a_table_interpolates_and_is_missing_outside():
    check(
        part(Table(points=[(30, 0), (10, 100), (20, 50)])),
        [9, 10, 15, 30, 31],
        [NAN, 100, 75, 0, NAN],
    )


def test_the_piece_is_picked_by_the_unsigned_raw_value():
    pieces = part(Bcd(), signed=True)
    pieces.conversions = [
        Conversion.linear(2).replace(raw_range=(0, 9)),
        Conversion.linear(3).replace(raw_range=(4000, 4095)),
    ]
    check(pieces, [5, 10, 4095], [10, NAN, -3])


def test_overlap_takes_the_value_nearest_to_the_coarse_part():
    shape = [(4, 0), (3, 1)]
    for fine in range(16):
        for coarse in range(8):
            nearest = min(
                (v for v in range(64) if v % 16 == fine),
                key=lambda v: (abs(v - (coarse * 8 + 4)), -v),
            )
            assert join([fine, coarse], shape, signed=False) == nearest


def test_signed_overlap_carries_through_zero():
    assert join([0b1111, 0b000], [(4, 0), (3, 1)], signed=True) == 0b111111


def test_intervals_allow_for_rounding():
    assert within(Interval(low=0.3, high=0.3), 0.1 * 3)
    assert not within(Interval(low=0.3, high="MAX", low_included=False), 0.1 * 3)


def test_degrees_of_temperature_and_rates_are_not_angles():
    units = ["deg", "DEGS", "Degrees", "°", "deg M", "DEGC", "deg C", "°F", "deg/s", "rad"]
    assert [unit for unit in units if is_degrees(unit)] == units[:5]


def test_which_units_name_degrees():
    yes = ["deg", "°", "°M", "degT", "Degrees nose up", "deg_true", "angular degrees", "degrés"]
    no = ["", "rad", "°C", "degC", "deg F", "deg/s", "degrees per second", "0.1 deg", "degraded"]
    assert [unit for unit in yes + no if is_degrees(unit)] == yes


def test_large_whole_numbers_are_told_apart():
    code = Interval(low=4e9, high=4e9)
    assert [within(code, 4e9 + step) for step in (-1, 0, 1)] == [False, True, False]
