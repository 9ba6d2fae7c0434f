"""Recorded clocks whose true time is known."""

import datetime

import numpy as np
import pandas as pd

from frcs.analysis.clock import clock_of
from frcs.analysis.readings import Readings

FIELDS = ("hour", "minute", "second", "day", "month", "year")
LIMITS = {"hour": 24, "minute": 60, "second": 60, "day": 32, "month": 13, "year": 100}


def since_epoch(text):
    return datetime.datetime.fromisoformat(f"{text}Z").timestamp()


def sampled(shown, seconds, period=4, step=1, names=FIELDS, latched=False, seed=0):
    """`shown` gives the clock at each time. Each field has its own place in the period."""
    chance, fields = np.random.default_rng(seed), {}
    for name in names:
        starts = np.arange(0, seconds - period + 1, period, dtype=float)
        time = starts + chance.uniform(0, period)
        moments = pd.to_datetime(shown(starts if latched else time) // step * step, unit="s")
        fields[name] = Readings(name, time, getattr(moments, name).to_numpy() % 100.0)
    return fields


def with_garbage(fields, share, seed=0):
    chance = np.random.default_rng(seed)
    for name, (_, _, values) in fields.items():
        wrong = chance.random(len(values)) < share
        values[wrong] = chance.integers(0, LIMITS[name], wrong.sum())
    return fields


def fitted(fields, true, seconds, breaks=(), date=None):
    """The error of the clock at each second, and the clock."""
    clock, time = clock_of(fields, seconds, list(breaks), date), np.arange(float(seconds))
    error = clock.at(time) - true(time)
    return error if clock.is_dated else (error + 43_200) % 86_400 - 43_200, clock
