"""Latitude and longitude, and the heading, track and ground speed that go with them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frcs.analysis.constants import KNOTS_PER_DEGREE_A_SECOND
from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming.state import Named, Naming, peaking, snapped
from frcs.analysis.drafts.naming.turns import possible_headings
from frcs.analysis.signals import Signal, signal
from frcs.array_types import Floats


def find_position(naming: Naming) -> None:
    """Two fields whose rates point along the heading, and add up to the ground speed."""
    speed = naming.get("ground_speed")
    if speed is None and "heading" not in naming.named:
        return
    fields = naming.free(lambda f: f.span > 200)
    rates = {f: f.signal.rate(12) for f in fields}
    headings = [naming.named["heading"]] if "heading" in naming.named else possible_headings(naming)
    weight = 1 if speed is None else speed.where(speed > 8).smooth(13)
    table = np.array([rates[f] / weight for f in fields])
    known = np.isfinite(table).mean(axis=0) > 0.5 if fields else np.zeros(0, bool)
    table = np.nan_to_num(table[:, known]) if fields else table
    options = []
    for heading in headings if known.sum() > 60 else ():
        axes = [
            heading.signal.cos().smooth(13).filled(0)[known],
            heading.signal.sin().smooth(13).filled(0)[known],
        ]
        scores = [
            np.nan_to_num(table @ axis / np.linalg.norm(table, axis=1) / np.linalg.norm(axis))
            for axis in axes
        ]
        best = [[fields[i] for i in np.argsort(-own)[:8] if own[i] > 0.85] for own in scores]
        for north, east in product(*best):
            if north is not east and (
                fit := _course(naming, heading, north, east, rates[north], rates[east])
            ):
                options.append(fit)
    if options:
        naming.named |= min(options, key=lambda option: option[0])[1]
        _track(naming)


def _track(naming: Naming) -> None:
    """What follows the position exactly is the track, if something else follows it nearly."""
    up, across = (naming.named[q].signal.rate(12) for q in ("latitude", "longitude"))
    course = (
        (across * naming.named["latitude"].signal.cos())
        .atan2(up)
        .where(np.hypot(up, across) > 5e-4)
    )
    first = naming.named.pop("heading")
    drifts = {h: h.signal.smooth(13).near(course, 360) - course for h in possible_headings(naming)}
    exact = [h for h, drift in drifts.items() if abs(drift).median() < 0.5]
    near = [h for h, d in drifts.items() if 1 < abs(d).median() < 25 and d.spread() < 12]
    naming.named["heading"] = first
    if exact and near and naming.named["latitude"].field.coarse:
        naming.named["track"] = exact[0]._replace(evidence="It is the course of the position.")
        best = min(near, key=lambda h: drifts[h].spread())
        naming.named["heading"] = best._replace(evidence=first.evidence)


class _Motion(NamedTuple):
    """In the seconds in which the aircraft moves."""

    seconds: NDArray[np.bool_]
    north: Floats
    east: Floats
    """The rates of two fields, in counts."""
    heading: Floats
    """In radians."""

    @property
    def stretch(self) -> float:
        """How many counts to the north are as far as one to the east."""
        north, east = self.north / np.cos(self.heading), self.east / np.sin(self.heading)
        return float(np.abs(np.nanmedian(north) / np.nanmedian(east)))

    def of(self, values: Signal) -> Floats:
        return np.asarray(values.smooth(13))[self.seconds]


class _Scale(NamedTuple):
    score: float
    error: float
    """Of the ground speed, as a share."""
    north: float
    east: float
    """Degrees a count."""
    latitude: Field
    has_origin: bool


def _course(
    naming: Naming, heading: Named, north: Field, east: Field, up: Signal, across: Signal
) -> tuple[float, dict[str, Named]] | None:
    """What two fields would name if they were the position, and how badly they fit."""
    speed, found = naming.get("ground_speed"), {}
    moving = np.isfinite(up + across + heading.signal) & (True if speed is None else speed > 8)
    course = np.radians(np.asarray(heading.signal.smooth(13)))
    motion = _Motion(moving, np.asarray(up)[moving], np.asarray(across)[moving], course[moving])
    if speed is None:
        fields = naming.free(lambda f: f.is_whole and f.ends[0] > 0 and f not in (north, east))
        pace = np.hypot(up, across * motion.stretch)
        if not (likely := naming.likest(fields, (f.signal for f in fields), pace, 0.8, 12)):
            return None
        field = min(likely, key=lambda f: _speed_fit(motion.of(f.signal), *motion[1:3])[0])
        said = (
            "It is the rate of the position. Its scale is that of an airliner; a factor of "
            "two is open."
        )
        found["ground_speed"] = Named(field, peaking(field.ends[1], 260), said)
        speed = found["ground_speed"].signal
    scales = _scales(motion, motion.of(speed), north)
    if (scale := min(scales, key=lambda scale: scale.score, default=None)) is None:
        return None
    along = (
        "Its bits are a full turn, and the position moves along it. It may be true or "
        "magnetic, or the track."
    )
    found["heading"] = naming.named.get("heading") or heading._replace(evidence=along)
    uncounted = (not north.coarse) + (not east.coarse)
    return scale.score + 0.01 * uncounted, found | _position(scale, east)


def _scales(motion: _Motion, knots: Floats, north: Field) -> Iterator[_Scale]:
    """Those with which two rates add up to the ground speed, and point along the heading."""
    _, a, b = _speed_fit(knots, motion.north, motion.east)
    rough = np.nanmedian(knots / np.hypot(motion.north, motion.east * motion.stretch))
    for gain in {snapped(own / KNOTS_PER_DEGREE_A_SECOND, 180) for own in (a, rough) if own > 0}:
        whole = _trimmed(north, 360 / gain)
        has_origin = bool(whole.coarse) or whole.width > math.log2(90 / gain)
        latitude = signal((whole.signal * gain + 90) % 180 - 90)
        cosine = np.asarray(latitude.cos())[motion.seconds] if has_origin else 1
        for side in (b, rough * motion.stretch):
            side /= KNOTS_PER_DEGREE_A_SECOND * np.median(cosine)
            side = snapped(side, 180) if has_origin else side
            velocity = (
                motion.north * gain + 1j * motion.east * side * cosine
            ) * KNOTS_PER_DEGREE_A_SECOND
            error = np.nanmean(np.abs(np.abs(velocity) - knots)) / np.nanmean(knots)
            drift = np.angle(velocity / np.exp(1j * motion.heading), deg=True)
            if error < 0.03 and _follows(np.exp(1j * np.angle(velocity)), drift):
                score = error + np.nanmean(np.abs(drift)) / 500
                yield _Scale(score, error, gain, side, whole, has_origin)


def _follows(bearing: NDArray[np.complex128], drift: Floats) -> bool:
    """On a straight course anything steady would do, so it must be right in the turns too."""
    turned = np.abs(np.angle(bearing / np.nanmean(bearing), deg=True)) > 20
    usual = np.nanmedian(drift)
    wander = np.abs(drift - usual)
    in_turns = turned.sum() >= 15 and np.nanmedian(wander[turned]) < 12
    return bool(in_turns and abs(usual) < 30 and np.nanmedian(wander) < 6)


def _position(scale: _Scale, east: Field) -> dict[str, Named]:
    said = (
        f"The rates of latitude and longitude give the ground speed to {scale.error:.1%}, along "
        "the heading."
    )
    lacks = " No coarse part was found, so its origin is open."
    latitude = Named(scale.latitude, scale.north, said + lacks * (not scale.has_origin))
    said += lacks * (east.width < math.log2(180 / scale.east))
    said += " Its scale is open, since that depends on the latitude." * (not scale.has_origin)
    gain = scale.east if scale.has_origin else snapped(scale.east * 1.2, 180)
    return {"latitude": latitude, "longitude": Named(_trimmed(east, 360 / scale.east), gain, said)}


def _speed_fit(speed: Floats, north: Floats, east: Floats) -> tuple[float, float, float]:
    """The error and the two weights with which two rates best add up to a speed."""
    good = np.isfinite(speed) & (speed > 0)
    terms = (np.column_stack([north, east])[good] / speed[good, None]) ** 2
    weights = np.linalg.lstsq(terms * speed[good, None] ** 0.5, speed[good] ** 0.5)[0]
    a, b = np.sqrt(weights)
    return (float(np.abs(terms @ weights - 1).mean()) if a * b > 0 else math.inf), a, b


def _trimmed(field: Field, counts: float) -> Field:
    """Without the bits above those of a full turn, which has that many counts."""
    extra = field.width - round(math.log2(counts))
    if not field.coarse or not 0 < extra < field.coarse.width:
        return field
    return replace(field, coarse=replace(field.coarse, high=field.coarse.high - extra))
