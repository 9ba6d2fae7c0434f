"""What a relation may ask of a flight: other parameters, and what follows from them."""

from dataclasses import dataclass, field

import numpy as np

from frcs.analysis import constants
from frcs.analysis.physics.measured import Measured, Pool
from frcs.analysis.signals import Signal, signal
from frcs.array_types import Flags

AIR_DATA_KNOTS = 80
"""Below this airspeed, air data rest at some value, or flag that there are none."""
TAXI_KNOTS, RESTING_KNOTS = 35, 62
"""An aircraft taxies at a lower ground speed than the first, and its airspeed is under the
second."""
POSITION_WINDOW = 20
"""Seconds, over which the steps of a position even out."""


class Lacking(Exception):
    """The flight has no parameter of a quantity that a relation needs."""


@dataclass
class Sources:
    """Of several parameters of one quantity, a relation gets the first."""

    pool: Pool
    subject: Measured
    used: dict[str, str] = field(default_factory=dict)
    """The parameters that were asked for, by their quantities and as ``altitude`` or ``speed``."""

    def _find(self, *quantities: str) -> Measured | None:
        return next(
            (m for q in quantities for m in self.pool.values() if m.quantity.name == q), None
        )

    def use(self, role: str, *quantities: str) -> Signal:
        """The first of those quantities that the flight has."""
        if (found := self._find(*quantities)) is None:
            raise Lacking
        self.used[role] = found.name
        return found.signal

    def __contains__(self, quantity: str) -> bool:
        return self._find(quantity) is not None

    def __getitem__(self, quantity: str) -> Signal:
        return self.use(quantity, quantity)

    def aside(self, *quantities: str) -> Signal:
        """One that only refines a relation, and so is not `used`. It may be unknown throughout."""
        found = self._find(*quantities)
        return found.signal if found else self.subject.signal.where(False)

    def twin(self) -> Signal:
        """Another source of the subject's quantity."""
        if self._find(self.subject.quantity.name) is self.subject:
            raise Lacking
        return self.use("twin", self.subject.quantity.name)

    @property
    def has_altitude(self) -> bool:
        return "pressure_altitude" in self or "baro_altitude" in self

    def altitude(self) -> Signal:
        return self.use("altitude", "pressure_altitude", "baro_altitude")

    def climb_rate(self, window: int) -> Signal:
        """In feet a minute, over an even number of seconds."""
        if self.has_altitude:
            return self.altitude().rate(window) * 60
        return self.use("altitude", "vertical_speed").smooth(window + 1)

    def speed(self) -> Signal:
        """Through the air, as well as it can be told."""
        if "true_airspeed" not in self and "airspeed" in self and self.has_altitude:
            return self.true_airspeed(self.standard_kelvin())
        return self.use("speed", "true_airspeed", "ground_speed")

    def taxiing(self) -> Flags:
        limit = TAXI_KNOTS if "ground_speed" in self else RESTING_KNOTS
        return np.asarray(self.use("speed", "ground_speed", "airspeed") < limit)

    def standard_kelvin(self) -> Signal:
        kelvin = constants.SEA_LEVEL_KELVIN - constants.LAPSE_RATE * self.altitude()
        return signal(np.maximum(kelvin, constants.TROPOPAUSE_KELVIN))

    def mach_of_airspeed(self) -> Signal:
        speed = self["airspeed"]
        self.used["speed"] = self.used["airspeed"]
        above = np.maximum(self.altitude() - constants.TROPOPAUSE_FEET, 0)
        warmth = self.standard_kelvin() / constants.SEA_LEVEL_KELVIN
        pressure = warmth**constants.PRESSURE_EXPONENT * np.exp(-above / constants.SCALE_HEIGHT)
        # Subsonic flow of air, whose ratio of specific heats is 1.4.
        sea_level_mach = speed.where(speed > AIR_DATA_KNOTS) / constants.SEA_LEVEL_SOUND
        impact = (1 + 0.2 * sea_level_mach**2) ** 3.5 - 1
        return signal(np.sqrt(5 * ((impact / pressure + 1) ** (2 / 7) - 1)))

    def true_airspeed(self, kelvin: Signal) -> Signal:
        """From airspeed and altitude, in air of that temperature."""
        return self.mach_of_airspeed() * constants.SOUND_PER_ROOT_KELVIN * kelvin**0.5

    def ram_factor(self) -> Signal:
        """Total over static temperature, in kelvin."""
        mach = self.use("speed", "mach") if "mach" in self else self.mach_of_airspeed()
        return 1 + 0.2 * mach**2

    def total_air_temperature(self) -> Signal:
        kelvin = self["static_air_temperature"] + constants.ZERO_CELSIUS
        return kelvin * self.ram_factor() - constants.ZERO_CELSIUS

    def velocity(self) -> tuple[Signal, Signal]:
        """North and east, in knots, from the position on the ellipsoid."""
        latitude, longitude = self["latitude"], self["longitude"]
        curvature = 1 - constants.ECCENTRICITY_SQUARED * latitude.sin() ** 2
        knots = constants.EQUATOR_MILES_A_DEGREE * 3600 / curvature**0.5
        north = latitude.rate(POSITION_WINDOW) * (1 - constants.ECCENTRICITY_SQUARED) / curvature
        return north * knots, longitude.rate(POSITION_WINDOW) * latitude.cos() * knots
