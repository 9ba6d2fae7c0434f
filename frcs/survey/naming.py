"""Name and scale the fields of a recording by how they move together.

These are steps 6, 7 and 9 of section III.E of Schwaiger and Holzapfel. A relation shows which
fields belong together whatever their scales, and then gives the ratio of those scales. Speeds and
heights count in powers of two, and angles in such fractions of a turn, which makes a ratio exact.
One power of two is left open by physics; it is chosen so that the aircraft is an airliner.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from frcs.lint.rules.relations import KNOT, G
from frcs.recording.timeline import Floats
from frcs.survey.fields import Field, centred
from frcs.survey.signals import Signal, signal
from frcs.wording import number

_DEGREE = 216_000
"""Knots, for a degree of latitude in a second."""
_ACCELEROMETER = 9.375 / 4095, -3.375
"""The gain and bias of the usual sensor, from -3.375 to 6 g in twelve bits."""


class Named(NamedTuple):
    field: Field
    gain: float
    evidence: str
    bias: float = 0

    @property
    def signal(self) -> Signal:
        return signal(self.field.signal * self.gain + self.bias)


def snapped(gain: float, unit: float = 1) -> float:
    """The nearest power of two of a unit."""
    return unit * 2.0 ** round(math.log2(gain / unit)) if 0 < gain < math.inf else math.nan


def peaking(peak: float, least: float, unit: float = 1) -> float:
    """The gain, a power of two of a unit, that puts a peak between `least` and twice that."""
    return snapped(least * math.sqrt(2) / peak, unit) if peak > 0 else math.nan


def correlation(a: Floats, b: Floats) -> float:
    both = np.isfinite(a) & np.isfinite(b)
    return (
        float(centred(np.asarray(a)[both]) @ centred(np.asarray(b)[both])) if both.sum() > 20 else 0
    )


def _ratio(a: Floats, b: Floats) -> tuple[float, float]:
    """The usual ratio of two signals, and its usual share of error."""
    ratios = signal(a / b)
    ratios = ratios.where(np.isfinite(ratios))
    return ratios.median(), signal(np.abs(ratios / ratios.median() - 1)).median()


class Namer:
    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        self.named: dict[str, Named] = {}

    @np.errstate(all="ignore")
    def run(self, progress: Callable[[float], None]) -> dict[str, Named]:
        steps = (
            self._speeds,
            self._turns,
            self._position,
            self._roll,
            self._altitude,
            self._climb,
            self._pitch,
            self._load,
        )
        for i, step in enumerate(steps if self.fields else ()):
            step()
            progress(i / len(steps))
        return self.named

    def _free(self, suits: Callable[[Field], object] = lambda _: True) -> list[Field]:
        taken = {(own.field.columns[0], own.field.low) for own in self.named.values()}
        return [f for f in self.fields if (f.columns[0], f.low) not in taken and suits(f)]

    def _likest(
        self,
        fields: list[Field],
        rows: Iterable[Floats],
        wanted: Floats,
        least: float,
        count: int = 5,
    ) -> list[Field]:
        """Those whose rows correlate best with a signal, where that is known."""
        known = np.isfinite(wanted)
        if not fields or known.sum() < 30:
            return []
        scores = centred(np.array([row[known] for row in rows])) @ centred(
            np.asarray(wanted)[known]
        )
        return [fields[i] for i in np.argsort(-scores)[:count] if scores[i] > least]

    def _get(self, *quantities: str) -> Signal | None:
        return next((self.named[q].signal for q in quantities if q in self.named), None)

    def _speeds(self) -> None:
        """Airspeed and ground speed rise together at take-off. Only ground speed shows the taxi."""
        shaped = self._free(_is_speed)
        options = []
        for ground, air in permutations(shaped, 2):
            share, other = ground.signal / ground.ends[1], air.signal / air.ends[1]
            taxi, rolling = share < 0.07, (other > 0.25) & (other < 0.4) & (share > 0.1)
            shows_taxi = ground.signal.where(taxi).spread() > 0.02 * ground.ends[1]
            rests = correlation(ground.signal.where(taxi), air.signal) < 0.8
            ratio, error = _ratio(ground.signal.where(rolling), air.signal)
            off = abs(ratio / snapped(ratio) - 1)
            known = np.isfinite(share + other)
            fast, also_fast = (share > 0.2)[known], (other > 0.3)[known]
            together = (fast != also_fast).sum() < 15 * np.count_nonzero(np.diff(fast))
            if shows_taxi and rests and together and off < 0.27 and error < 0.15:
                gain = peaking(air.ends[1], 190)
                # True airspeed and Mach rise as airspeed does, but go on rising with height.
                options.append(
                    (
                        air.ends[1] * gain / (ground.ends[1] * gain / snapped(ratio)),
                        gain,
                        ground,
                        air,
                        ratio,
                    )
                )
        if options:
            _, gain, ground, air, ratio = min(
                options, key=lambda option: (round(option[0], 1), option[1])
            )
            said = f"It rises and falls with the ground speed, and rests in the taxi. Its scale puts its peak at {air.ends[1] * gain:.0f} kt, as in an airliner; a factor of two is open."
            self.named["airspeed"] = Named(air, gain, said)
            said = "It shows the taxi, and equals the airspeed on the runway."
            self.named["ground_speed"] = Named(ground, gain / snapped(ratio), said)

    def _headings(self) -> list[Named]:
        """Fields that turn, if their bits are a full turn, no faster than an aircraft does."""
        cut = (replace(f, high=high) for f in self._free() for high in range(f.top, f.high + 1))
        found = (Named(f, 360 / 2**f.width, "") for f in cut if 9 <= f.width <= 16)
        return [
            h
            for h in found
            if h.signal.spread() > 25 and np.nanpercentile(np.abs(h.signal.rate(2)), 99.5) < 25
        ]

    def _turns(self) -> None:
        """A heading, and a field that leaves zero just while it turns: for a minute or two, at
        the few degrees a second of an aircraft. An altitude and its rate go on for far longer."""
        headings, best = self._headings(), (0.97, None)
        rates = np.array([h.signal.rate(6).filled(0) for h in headings])
        speed = self._get("ground_speed")
        flying = np.ones(len(self.fields[0].signal), bool) if speed is None else speed > 120
        for field in self._free(_is_roll) if headings else ():
            bank = field.signal.smooth(7).where(flying).filled(0) / (
                1 if speed is None else np.maximum(speed.filled(120), 120)
            )
            scores = (
                (rates * flying)
                @ bank
                / np.linalg.norm(rates * flying, axis=1)
                / np.linalg.norm(bank)
            )
            for i in np.flatnonzero(scores > 0.93):
                peak = np.abs(rates[i] * flying).max()
                turned = np.abs(rates[i] * flying).sum() > 40
                gain = peaking(max(np.abs(field.ends)), 17, 360)
                implied, _ = _ratio(
                    G * signal(field.signal * gain).tan(),
                    np.radians(signal(rates[i]).where(np.abs(rates[i]) > peak / 2)),
                )
                if (
                    0.9 < peak < 4.5
                    and turned
                    and 110 < implied < 520
                    and scores[i] > best[0] - 0.03 * (best[1] is None)
                ):
                    best = scores[i], headings[i]  # type: ignore[assignment]
        if best[1]:
            said = "Its bits are a full turn, and it turns while the aircraft banks. It may be true or magnetic, or the track."
            self.named["heading"] = best[1]._replace(evidence=said)

    def _position(self) -> None:
        """Two fields whose rates point along the heading, and add up to the ground speed."""
        speed = self._get("ground_speed")
        if speed is None and "heading" not in self.named:
            return
        fields = self._free(lambda f: f.ends[1] - f.ends[0] > 200)
        rates = {f: f.signal.rate(12) for f in fields}
        headings = [self.named["heading"]] if "heading" in self.named else self._headings()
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
                    fit := self._course(heading, north, east, rates[north], rates[east])
                ):
                    options.append(fit)
        if options:
            self.named |= min(options, key=lambda option: option[0])[1]
            self._track()

    def _track(self) -> None:
        """What follows the position exactly is the track, if something else follows it nearly."""
        up, across = (self.named[q].signal.rate(12) for q in ("latitude", "longitude"))
        course = (across * self.named["latitude"].signal.cos()).atan2(up).where(np.hypot(up, across) > 5e-4)
        first = self.named.pop("heading")
        drifts = {h: h.signal.smooth(13).near(course, 360) - course for h in self._headings()}
        exact = [h for h, drift in drifts.items() if abs(drift).median() < 0.5]
        near = [h for h, d in drifts.items() if 1 < abs(d).median() < 25 and d.spread() < 12]
        self.named["heading"] = first
        if exact and near and self.named["latitude"].field.coarse:
            self.named["track"] = exact[0]._replace(evidence="It is the course of the position.")
            best = min(near, key=lambda h: drifts[h].spread())
            self.named["heading"] = best._replace(evidence=first.evidence)

    def _course(
        self, heading: Named, north: Field, east: Field, up: Signal, across: Signal
    ) -> tuple[float, dict[str, Named]] | None:
        speed, found = self._get("ground_speed"), {}
        moving = np.isfinite(up + across + heading.signal) & (True if speed is None else speed > 8)
        course = np.radians(np.asarray(heading.signal.smooth(13)))[moving]
        y, x = np.asarray(up)[moving], np.asarray(across)[moving]
        stretch = np.abs(np.nanmedian(y / np.cos(course)) / np.nanmedian(x / np.sin(course)))
        if speed is None:
            fields = self._free(lambda f: f.is_whole and f.ends[0] > 0 and f not in (north, east))
            errors = {
                f: _speed_fit(np.asarray(f.signal.smooth(13))[moving], y, x)
                for f in self._likest(
                    fields, (f.signal for f in fields), np.hypot(up, across * stretch), 0.8, 12
                )
            }
            if not errors:
                return None
            field = min(errors, key=lambda f: errors[f][0])
            said = "It is the rate of the position. Its scale is that of an airliner; a factor of two is open."
            found["ground_speed"] = Named(field, peaking(field.ends[1], 260), said)
            speed = found["ground_speed"].signal
        knots = np.asarray(speed.smooth(13))[moving]
        _, a, b = _speed_fit(knots, y, x)
        rough = np.nanmedian(knots / np.hypot(y, x * stretch))
        fits = []
        for gain in {snapped(own / _DEGREE, 180) for own in (a, rough) if own > 0}:
            whole = _trimmed(north, 360 / gain)
            latitude = (
                signal((whole.signal * gain + 90) % 180 - 90)
                if whole.coarse or whole.width > math.log2(90 / gain)
                else None
            )
            cosine = 1 if latitude is None else np.asarray(latitude.cos())[moving]
            for side in (b, rough * stretch):
                side /= _DEGREE * np.median(cosine)
                side = side if latitude is None else snapped(side, 180)
                dy, dx = y * gain * _DEGREE, x * side * _DEGREE * cosine
                error = np.nanmean(np.abs(np.hypot(dy, dx) - knots)) / np.nanmean(knots)
                drift = np.degrees(np.angle(np.exp(1j * (np.arctan2(dx, dy) - course))))
                wander = np.nanmedian(np.abs(drift - np.nanmedian(drift)))
                if error < 0.03 and abs(np.nanmedian(drift)) < 30 and wander < 6:
                    fits.append(
                        (
                            error + np.nanmean(np.abs(drift)) / 500,
                            error,
                            gain,
                            side,
                            whole,
                            latitude is not None,
                        )
                    )
        if not fits:
            return None
        score, error, gain, side, whole, has_origin = min(fits, key=lambda fit: fit[0])
        said = f"The rates of latitude and longitude give the ground speed to {error:.1%}, along the heading."
        lacks = " No coarse part was found, so its origin is open."
        found["latitude"] = Named(whole, gain, said + lacks * (not has_origin))
        scale = "" if has_origin else " Its scale is open, since that depends on the latitude."
        found["longitude"] = Named(
            _trimmed(east, 360 / side),
            side if has_origin else snapped(side * 1.2, 180),
            said + lacks * (east.width < math.log2(180 / side)) + scale,
        )
        along = "Its bits are a full turn, and the position moves along it. It may be true or magnetic, or the track."
        found["heading"] = self.named.get("heading") or heading._replace(evidence=along)
        return score + 0.01 * ((not north.coarse) + (not east.coarse)), found

    def _roll(self) -> None:
        if (heading := self._get("heading")) is None:
            return
        speed = self._get("ground_speed")
        rate = heading.rate(6) if speed is None else heading.rate(6).where(speed > 110)
        bank = signal(np.arctan(rate.radians() * (250 if speed is None else speed) / G)).degrees()
        fields = self._free(_is_roll)
        for field in self._likest(fields, (f.signal.smooth(7) for f in fields), bank, 0.75, 1):
            level = field.signal.smooth(7) - field.signal.where(np.abs(bank) < 2).median()
            ratio, error = _ratio(bank.where(np.abs(bank) > np.nanmax(np.abs(bank)) / 2), level)
            if np.nanmax(np.abs(bank)) > 8 and error < 0.15:
                said = "The heading turns at g tan(roll) / speed."
                gain = (
                    peaking(max(np.abs(field.ends)), 17, 360)
                    if speed is None
                    else snapped(ratio, 360)
                )
                open_scale = " With no speed, a factor of two is open." * (speed is None)
                self.named["roll"] = Named(field, gain, said + open_scale)

    def _altitude(self) -> None:
        """It is steady on the ground, falls at three degrees before landing, and thins the air."""
        ground, air = self._get("ground_speed"), self._get("airspeed")
        if ground is None or air is None:
            return
        flying, rolling = air > 150, (air > 70) & (air < 100)
        landings = np.flatnonzero((air.filled(0)[:-1] >= 100) & (air.filled(0)[1:] < 100))
        final = np.zeros(len(air), bool)
        for end in landings[landings > 200]:
            final[end - 110 : end - 30] = True
        options = []
        for field in self._free(lambda f: f.is_whole and f.ends[1] - f.ends[0] > 100):
            rate, height = (
                field.signal.rate(10) * 60,
                field.signal - field.signal.where(rolling).median(),
            )
            slope = -signal(rate / KNOT / ground).where(final).median()
            gain = (
                snapped(math.tan(math.radians(3)) / slope)
                if final.any() and slope > 0
                else peaking(field.ends[1], 21_000)
            )
            thinning = correlation(height.where(flying), ground / air)
            is_steady = signal(np.abs(rate * gain)).where(rolling | (ground < 30)).median() < 60
            is_high = (
                signal(height * gain).where(flying).median() > 2000
                and field.ends[1] * gain < 52_000
            )
            slowly = np.nanpercentile(np.abs(rate * gain), 99) < 7000
            if (
                is_steady
                and is_high
                and slowly
                and thinning > 0.6
                and not (final.any() and slope <= 0)
            ):
                how = (
                    "a final approach of three degrees"
                    if final.any()
                    else "the heights of an airliner, so a factor of two is open"
                )
                said = f"It is steady on the ground, and ground speed gains on airspeed as it rises. Its scale is from {how}. It may be corrected for the QNH."
                options.append((round(thinning, 2), -gain, Named(field, gain, said)))
        if options:
            self.named["pressure_altitude"] = max(options, key=lambda option: option[:2])[2]

    def _climb(self) -> None:
        """A field that is another's rate times 60 and a power of two, as feet a minute are."""
        known = self.named.get("pressure_altitude")
        heights = [known.field] if known else self._free(lambda f: f.ends[1] - f.ends[0] > 200)
        fields = self._free(lambda f: f.is_whole and f.ends[1] - f.ends[0] > 30)
        if not (heights and fields):
            return
        table, options = centred(np.array([f.signal.smooth(9) for f in fields])), []
        for height in heights:
            rate = height.signal.rate(8) * 60
            scores = table @ centred(rate)
            for field in (fields[i] for i in np.flatnonzero(scores > 0.985)):
                ratio, error = _ratio(
                    rate.where(np.abs(rate) > np.nanmax(np.abs(rate)) / 4), field.signal.smooth(9)
                )
                if error < 0.04 and abs(ratio / snapped(ratio) - 1) < 0.1:
                    options.append(
                        (bool(height.coarse), height.width, -error, height, field, snapped(ratio))
                    )
        if not options:
            return
        *_, height, field, ratio = max(options, key=lambda option: option[:3])
        gain = known.gain if known else peaking(max(np.abs(field.ends)) * ratio, 2600)
        lacks = " No coarse part was found, so its origin is open." * (not height.is_whole)
        said = "The vertical speed is its rate. Its scale is that of an airliner's climb; a factor of two is open."
        self.named["pressure_altitude"] = known or Named(height, gain, said + lacks)
        self.named["vertical_speed"] = Named(field, gain * ratio, "It is the rate of the altitude.")

    def _pitch(self) -> None:
        """It is the climb angle, plus an angle of attack that grows as the aircraft slows."""
        altitude, speed = self._get("pressure_altitude"), self._get("ground_speed")
        if altitude is None or speed is None:
            return
        air = speed if (own := self._get("airspeed")) is None else own
        angle = signal(altitude.rate(10) * 60 / KNOT / speed.where(air > 140)).between(-1, 1).asin()
        known = np.isfinite(angle + air)
        terms = np.column_stack([angle, (200 / air) ** 2, np.ones(len(air))])[known]
        options = []
        for field in self._free(lambda f: f.is_whole) if known.sum() > 100 else ():
            counts = field.signal.smooth(11)[known]
            good = np.isfinite(counts)
            weights = np.linalg.lstsq(terms[good], np.asarray(counts[good]))[0]
            gain, fit = snapped(1 / weights[0], 360), correlation(terms @ weights, counts)
            attack = signal(counts * gain - angle[known])
            plausible = (
                0.7 < attack.median() < 8 and attack.spread() < 14 and 0.3 < weights[1] * gain < 12
            )
            if (
                fit > 0.85
                and plausible
                and abs(gain * weights[0] - 1) < 0.25
                and field.ends[1] * gain < 30
            ):
                said = f"It is the climb angle plus about {attack.median():.0f} degrees, and more when the aircraft is slow."
                options.append((fit, Named(field, gain, said)))
        if options:
            self.named["pitch"] = max(options, key=lambda option: option[0])[1]

    def _load(self) -> None:
        """It is 1 g, plus what turning and pulling up add."""
        altitude, roll = self._get("pressure_altitude"), self._get("roll")
        if altitude is None:
            return
        pull = altitude.rate(4).rate(4).smooth(5) / 32.17
        load = signal((1 + pull) / (1 if roll is None else roll.cos().smooth(9)))
        load = load.where((np.abs(pull) < 0.5) & (altitude.rate(60) != 0))
        if (speed := self._get("airspeed", "ground_speed")) is not None:
            load = load.where(speed > 150)
        fields = self._free(lambda f: len(f.columns) >= 8 and f.is_whole)
        for field in self._likest(fields, (f.signal.smooth(9) for f in fields), load, 0.55, 1):
            counts = field.signal.smooth(9).where(np.isfinite(load))
            slope, middle = signal(load).spread() / counts.spread(), counts.median()
            weight = 2 ** (field.low - 1)
            scales = [
                (snapped(1 / middle), 0.0),
                (_ACCELEROMETER[0] * weight, _ACCELEROMETER[1]),
                (snapped(slope), 1.0),
            ]
            exact = [
                (g, b)
                for g, b in scales
                if abs(g * middle + b - 1) < 0.04 and 0.6 < g / slope < 1.6
            ]
            gain, bias = (
                exact[0]
                if exact
                else (1 / middle, 0.0)
                if 0.7 < 1 / middle / slope < 1.4
                else (slope, 1 - slope * middle)
            )
            doubt = (
                f" No usual scale fits, so this one is rough: it moves by about {number(slope, 2)} g a count."
                * (not exact)
            )
            self.named["normal_acceleration"] = Named(
                field,
                gain,
                f"It averages 1 g, and grows in turns and as the climb steepens.{doubt}",
                bias,
            )


def _is_speed(field: Field) -> bool:
    """From rest to many times that in a take-off, and with no leap such as an engine makes."""
    low, high = field.ends
    if not field.is_whole or not 0 <= low < high / 4 or high < 100:
        return False
    share = signal(field.signal / high)
    rate = share.rate(4).where(share > 0.25)
    fast = share.where(share > 0.35)
    takes_off = ((share.rate(12) > 0.004) & (share > 0.2) & (share < 0.35)).sum() >= 8
    leaps = (np.abs(rate) > 0.035).sum()
    return bool(takes_off and np.isfinite(fast).sum() > 240 and leaps <= 4 + len(share) / 5000)


def _is_roll(field: Field) -> bool:
    """It lies about zero, to either side, for most of the time."""
    peak = max(np.abs(field.ends))
    return field.is_signed and peak > 15 and signal(np.abs(field.signal)).median() < peak / 5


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
