"""The clock is fitted whatever its step and rate, and gives no time that it does not show."""

import datetime
import json
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

import frcs
from tests import flights
from tests.analysis.clocks import FIELDS, fitted, sampled, since_epoch, with_garbage
from tests.support import aligned, subframes, yaml_text

START = since_epoch("2023-12-31 23:20:17")
"""Midnight is 2,383 s later."""


def steady(time):
    return START + time


def drifting(time):
    return START + 1.0009 * time


def hold(field, start, stop=np.inf):
    held = (field.time >= start) & (field.time < stop)
    field.values[held] = field.values[held.argmax()]


@pytest.mark.parametrize("garbage", [0, 0.1])
@pytest.mark.parametrize("period", [0.5, 1, 4, 16, 64])
@pytest.mark.parametrize("step", [1, 2, 4, 6, 15])
def test_any_step_and_rate(step, period, garbage):
    fields = with_garbage(sampled(drifting, 7000, period, step), garbage)
    error, clock = fitted(fields, drifting, 7000)
    assert (len(clock.lines), clock.is_dated) == (1, True)
    assert np.nanmax(np.abs(error)) < 1 + step / 2
    if period < 64 or not garbage:
        assert (clock.remarks, np.isnan(error).any()) == ([], False)


@pytest.mark.parametrize(("period", "within"), [(1, 1), (4, 3), (16, 4), (64, 10)])
def test_hours_and_minutes_alone(period, within):
    error, clock = fitted(sampled(drifting, 7000, period, names=FIELDS[:2]), drifting, 7000)
    assert np.abs(error).max() < within
    assert (clock.remarks, clock.is_dated) == ([], False)
    assert ("s off" in clock.source) == (period > 10)


def test_minutes_with_tenths():
    fields = sampled(steady, 3000, 1, 6, FIELDS[:2])
    fields["minute"].values[:] = steady(fields["minute"].time) // 6 % 600 / 10
    assert np.abs(fitted(fields, steady, 3000)[0]).max() < 1


@pytest.mark.parametrize("seed", range(6))
def test_fields_that_are_latched_and_recorded_over_a_superframe(seed):
    error, clock = fitted(sampled(steady, 7000, 64, latched=True, seed=seed), steady, 7000)
    assert (np.ptp(error), clock.remarks) == (pytest.approx(0, abs=1e-3), [])
    assert abs(error[0]) < 65


def test_the_minutes_serve_where_the_seconds_are_dead():
    fields = sampled(steady, 5000)
    hold(fields["second"], 2000)
    error, clock = fitted(fields, steady, 5000)
    assert (np.abs(error).max() < 2, clock.remarks) == (True, [])


@pytest.mark.parametrize("breaks", [[], [3000, 6000]])
@pytest.mark.parametrize("period", [1, 4, 64])
def test_frozen_for_a_power_cycle(period, breaks):
    def true(time):
        return START + time + 20_000 * (time // 3000)

    fields = sampled(true, 9000, period)
    for field in fields.values():
        hold(field, 3000, 6000)
    error, clock = fitted(fields, true, 9000, breaks)
    assert np.isnan(error[3001:6000]).all()
    assert np.nanmax(np.abs(error)) < 1
    assert np.isnan(error).sum() <= 3001 + 4 * period
    assert [("stands still" in remark) for remark in clock.remarks] == [True]


def test_frozen_to_the_end_or_throughout():
    for start in (0, 2000):
        fields = sampled(steady, 5000)
        for field in fields.values():
            hold(field, start)
        error, clock = fitted(fields, steady, 5000)
        assert np.isnan(error[start + 4 :]).all()
        assert not np.isnan(error[: max(start - 8, 0)]).any()
        assert "stands still" in clock.remarks[0]


def test_a_clock_that_resumes_on_time_is_bridged():
    fields = sampled(steady, 2000)
    for field in fields.values():
        hold(field, 500, 1500)
    error, clock = fitted(fields, steady, 2000)
    assert np.abs(error).max() < 1
    assert "stands still" in "".join(clock.remarks)


@pytest.mark.parametrize("name", ["hour", "minute"])
def test_one_field_stuck_gives_no_wrong_time(name):
    fields = sampled(steady, 20_000, names=FIELDS[:3])
    hold(fields[name], 7000)
    error, clock = fitted(fields, steady, 20_000)
    assert np.nanmax(np.abs(error)) < 1
    assert not np.isnan(error[:6900]).any()
    assert [("stands still" in remark) for remark in clock.remarks] == [True]


@pytest.mark.parametrize("name", ["hour", "minute"])
def test_a_field_that_is_never_to_be_trusted(name):
    stuck, even = (sampled(steady, 20_000, names=FIELDS[:3]) for _ in range(2))
    hold(stuck[name], 0)
    even[name].values[:] -= even[name].values % 2
    for fields in (stuck, even):
        error, clock = fitted(fields, steady, 20_000)
        assert not (np.abs(error) > 1).any()
        assert 1 <= len(clock.remarks) <= 2


def test_an_hour_that_is_misread_for_an_hour():
    fields = sampled(steady, 15_000, names=FIELDS[:3])
    fields["hour"].values[fields["hour"].values == 1] = 9
    error, clock = fitted(fields, steady, 15_000)
    assert np.abs(error).max() < 1
    assert ["another time for 24%" in remark for remark in clock.remarks] == [True]


def test_a_day_of_garbage_gives_no_false_remark():
    error, clock = fitted(with_garbage(sampled(steady, 90_000), 0.3), steady, 90_000)
    assert (np.abs(error).max() < 1, clock.remarks) == (True, [])


def test_power_cycles_a_whole_day_apart_are_not_joined():
    def true(time):
        return START + time + 28_800 * (time // 3300)

    error, clock = fitted(sampled(true, 12_000, 1), true, 12_000)
    assert len(clock.lines) == 4
    assert (np.abs(error) < 1).sum() > 11_990


def test_a_clock_at_the_wrong_rate_is_none():
    error, clock = fitted(sampled(lambda time: START + 1.25 * time, 3000, 1), steady, 3000)
    assert np.isnan(error).all()
    assert "does not run steadily" in clock.remarks[0]


@pytest.mark.parametrize(("jump", "at"), [(8, 1000), (60, 1000), (-3600, 1000), (500, 2940)])
def test_a_jump_is_followed_or_left_empty(jump, at):
    def true(time):
        return START + time + jump * (time >= at)

    error, clock = fitted(sampled(true, 3000, 1, names=FIELDS[:3]), true, 3000)
    assert np.nanmax(np.abs(np.delete(error, at))) < 1  # each field has its own moment
    (remark,) = clock.remarks
    assert f"by {abs(jump):,} s" in remark if at == 1000 else "utc is empty" in remark


@pytest.mark.parametrize("midnight", [100, 2383, 6700])
@pytest.mark.parametrize("breaks", [[], [6850]])
def test_a_date_latched_at_power_up(midnight, breaks):
    def true(time):
        return since_epoch("2024-03-01 00:00") + time - midnight

    fields = sampled(true, 7000)
    for name in FIELDS[3:]:
        hold(fields[name], 0)
    error, clock = fitted(fields, true, 7000, breaks)
    assert np.abs(error).max() < 1
    assert "The date stands still at 2024-02-29" in clock.remarks[0]


def test_a_date_that_is_left_behind_in_a_break_is_remarked_on():
    fields = sampled(lambda time: START + time + 3000 * (time >= 1000), 2000)
    for name in FIELDS[3:]:
        hold(fields[name], 0)
    (remark,) = fitted(fields, steady, 2000, [1000])[1].remarks
    assert "utc goes back by 23 h at 1,000 s" in remark


def test_a_date_that_changes_away_from_midnight():
    for wrong_until, is_known in ((300, True), (1000, False)):
        fields = sampled(steady, 2000)
        fields["day"].values[fields["day"].time < wrong_until] = 1
        error, clock = fitted(fields, steady, 2000)
        assert np.abs(error).max() < 1 if is_known else np.isnan(error).all()
        assert "The date disagrees" in clock.remarks[0]


def test_a_power_cycle_without_a_date_is_not_given_one():
    fields = sampled(steady, 2000)
    fields["day"].values[fields["day"].time >= 1000] = 0
    error, clock = fitted(fields, steady, 2000, [1000])
    assert np.abs(error[:1000]).max() < 1
    assert np.isnan(error[1000:]).all()
    assert "date is not known" in clock.remarks[0]


@pytest.mark.parametrize("count", [4, 5, 6])
def test_a_given_date_against_the_recorded(count):
    def true(time):
        return START + time + 3 * 86_400 * (time >= 3000)

    fields = sampled(true, 4000, names=FIELDS[:count])
    error, clock = fitted(fields, true, 4000, [3000], datetime.date(2023, 12, 31))
    assert (np.abs(error).max() < 1, clock.remarks) == (True, [])
    error, clock = fitted(fields, true, 4000, [3000], datetime.date(2023, 12, 29))
    assert np.abs(error + 2 * 86_400).max() < 1
    assert [r.startswith("warning: --date 2023-12-29") for r in clock.remarks] == [True]


def write_bcd(name, day):
    """From 23:50:00 on, once a frame."""
    rows, clock = subframes(1200), 85_800 + np.arange(1200)
    for word, value in enumerate((clock // 3600 % 24, clock // 60 % 60, clock % 60), 1):
        rows[:, word] = value // 10 * 16 + value % 10
    rows[:, 4:7] = day, 6, 24
    fields = ["Hour", "Minute", "Second", "Day", "Month", "Year"]
    kinds = ["bcd: yes"] * 3 + ["lsb: 1"] * 3
    body = "".join(
        f"- {{name: {field}, part: {{word: {i + 2}, subframe: 1, msb: 8, {kinds[i]}}}}}\n"
        for i, field in enumerate(fields)
    )
    Path("a.yaml").write_text(yaml_text(body))
    Path(name).write_bytes(aligned(rows))


def test_a_fleet_has_one_type_of_utc(run):
    write_bcd("dated.dat", 9)
    write_bcd("wiped.dat", 0)
    ran = run("decode", "a.yaml", "dated.dat", "wiped.dat", "--utc", "-o", "out")
    assert (ran.status, "Its date cannot be read" in ran.err) == (0, True)
    utc = pq.read_table("out")["utc"].to_pandas()
    assert (len(utc), utc.count()) == (600, 300)
    assert [str(time)[:19] for time in utc.dropna().iloc[[0, -1]]] == [
        "2024-06-09 23:50:00",
        "2024-06-10 00:09:56",
    ]


@pytest.mark.parametrize("rate", [2, 1, 0.25, 1 / 64])
def test_the_real_clock_that_steps_by_six_seconds(run, corpus, rate):
    real = flights.real(corpus, "regional-jet")
    names = {"Hour": "GMT_HOUR", "Minute": "GMT_MINUTE", "Second": "GMT_SEC"}
    values = {n: (real[own][0][:: round(2 / rate)], rate, "") for n, own in names.items()}
    flown = flights.encoded(values | {"Airspeed": real["CAS"]})
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)
    ran = run("flights", "a.yaml", "a.dat", "--format", "json")
    assert len(ran.err.splitlines()) == 1
    (flight,) = json.loads(ran.out)
    # Its seconds turn at 23,426.5 s past midnight at first, and gain 5.7 s by the end.
    for moment in ("takeoff", "landing"):
        shown = since_epoch(f"1970-01-01 {flight[f'{moment}_utc']}")
        true = 23_426.5 + flight[moment] * (1 + 5.7 / 6560)
        assert shown == pytest.approx(true, abs=1.5 + 1 / rate)


@pytest.mark.parametrize(
    "shown",
    [lambda h: (h - 1) % 12 + 1, lambda h: h.astype(int) & ~2, lambda h: h.astype(int) | 4],
    ids=["twelve hours", "a bit is 0", "a bit is 1"],
)
def test_an_hour_that_turns_wrongly_gives_no_wrong_time(shown):
    def true(time):
        return since_epoch("2021-03-04 10:20:07") + time

    fields = sampled(true, 16_000, names=FIELDS[:3])
    fields["hour"].values[:] = shown(fields["hour"].values)
    error, clock = fitted(fields, true, 16_000)
    assert not (np.abs(error) > 1).any()
    assert clock.remarks


def test_a_clock_that_pauses_is_said_to_be_behind():
    fields = sampled(lambda time: steady(time - np.clip(time - 500, 0, 600)), 2000, period=1)
    (remark,) = fitted(fields, steady, 2000)[1].remarks
    assert "stands still" in remark
    assert "it is 600 s behind" in remark


def test_lost_frames_are_no_fault_of_the_clock():
    fields = sampled(steady, 2000)
    for name, (_, time, values) in fields.items():
        kept = (time < 500) | (time > 1300)
        fields[name] = fields[name]._replace(time=time[kept], values=values[kept])
    error, clock = fitted(fields, steady, 2000)
    assert np.abs(error).max() < 1
    assert not clock.remarks


@pytest.mark.parametrize(("month", "warns"), [(12, False), (11, True)])
def test_a_given_date_against_a_month_without_a_day(month, warns):
    fields = sampled(steady, 600, names=[*FIELDS[:3], "month", "year"])
    clock = fitted(fields, steady, 600, date=datetime.date(2023, month, 30))[1]
    assert ["has year 23 and month 12" in remark for remark in clock.remarks] == [True] * warns


def test_a_few_ticks_that_agree_by_chance_are_no_clock():
    fields = sampled(steady, 400, period=64, names=FIELDS[:3])
    fields["minute"].values[:] = np.add(fields["minute"].values, [34, 0, 22, 23, 22, 0]) % 60
    assert not (np.abs(fitted(fields, steady, 400)[0]) > 1).any()


@pytest.mark.parametrize("seed", range(20))
def test_garbage_is_not_taken_for_latched_fields(seed):
    fields = with_garbage(sampled(steady, 4000, 64, 6, FIELDS[:3], seed=seed), 0.3, seed)
    assert not (np.abs(fitted(fields, steady, 4000)[0]) > 7).any()
