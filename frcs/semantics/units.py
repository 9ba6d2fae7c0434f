"""Units of measure, in their usual spellings."""

import math
import re
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    symbol: str
    dimension: str
    factor: float
    """What one of it is worth in the SI unit of its dimension."""
    zero: float = 0.0
    """Where its zero lies, likewise."""

    def into(self, other: "Unit") -> tuple[float, float]:
        """The gain and bias that turn a value in this unit into one in another."""
        return self.factor / other.factor, (self.zero - other.zero) / other.factor


_FOOT, _KNOT, _POUND, _DEGREE = 0.3048, 1852 / 3600, 0.45359237, math.pi / 180

# fmt: off
_SPELLINGS = {
    Unit("ft", "length", _FOOT): "ft feet foot",
    Unit("m", "length", 1): "m meter meters metre metres",
    Unit("km", "length", 1000): "km kilometers kilometres",
    Unit("NM", "length", 1852): "nm nmi nauticalmiles",
    Unit("in", "length", 0.0254): "in inch inches",
    Unit("kt", "speed", _KNOT): "kt kts kn knot knots kias kcas ktas knts",
    Unit("m/s", "speed", 1): "m/s mps",
    Unit("km/h", "speed", 1 / 3.6): "km/h kph kmh",
    Unit("mph", "speed", 0.44704): "mph",
    Unit("ft/min", "speed", _FOOT / 60): "ft/min fpm ft/m ftmin",
    Unit("ft/s", "speed", _FOOT): "ft/s fps",
    Unit("m/min", "speed", 1 / 60): "m/min",
    Unit("g", "acceleration", 9.80665): "g gs g's gee",
    Unit("m/s²", "acceleration", 1): "m/s2 m/s/s",
    Unit("ft/s²", "acceleration", _FOOT): "ft/s2 ft/s/s",
    Unit("deg", "angle", _DEGREE): "deg da",
    Unit("rad", "angle", 1): "rad rads radian radians",
    Unit("deg/s", "turn rate", _DEGREE): "deg/s dps",
    Unit("rad/s", "turn rate", 1): "rad/s",
    Unit("°C", "temperature", 1, 273.15): "c degc dc celsius degcelsius centigrade degcent",
    Unit("°F", "temperature", 5 / 9, 459.67 * 5 / 9): "f degf fahrenheit degfahrenheit",
    Unit("K", "temperature", 1): "k degk kelvin",
    Unit("kg", "mass", 1): "kg kgs kilogram kilograms",
    Unit("lb", "mass", _POUND): "lb lbs pound pounds",
    Unit("t", "mass", 1000): "t tonne tonnes",
    Unit("kg/h", "flow", 1 / 3600): "kg/h kgs/h kgh",
    Unit("lb/h", "flow", _POUND / 3600): "lb/h lbs/h pph pounds/h",
    Unit("hPa", "pressure", 100): "hpa mb mbar millibar millibars",
    Unit("inHg", "pressure", 3386.389): "inhg",
    Unit("psi", "pressure", 6894.757): "psi",
    Unit("bar", "pressure", 1e5): "bar bars",
    Unit("s", "time", 1): "s sec secs second seconds",
    Unit("min", "time", 60): "min mins mn minute minutes",
    Unit("h", "time", 3600): "h hr hrs hour hours",
    Unit("%", "ratio", 0.01): "% percent pct %rpm",
    Unit("Mach", "mach", 1): "mach",
    Unit("V", "voltage", 1): "v volt volts",
    Unit("A", "current", 1): "a amp amps ampere amperes",
}
# fmt: on
UNITS = {name: unit for unit, names in _SPELLINGS.items() for name in names.split()}

_QUALIFIER = re.compile(
    r"(\+/?-|±) ?\d*|[-+]?\d+°? ?(-|–|to|\.\.+|/) ?[-+]?\d+|\b(90|180|360)\b"
    r"|\b(l/r|r/l|e/w|w/e|n/s|s/n|left/right|right/left|up/d(ow)?n|cw/ccw)\b"
)
"""What may stand beside an angle without changing its unit: its range, or its directions."""


def is_degrees(unit: str) -> bool:
    """Whether a unit names degrees of angle, and not of temperature, a rate or a multiple."""
    degrees = r"°|(?<![a-z])deg(s|rees?|res?|rés?)?(m|t|mag|true)?(?![a-z])"
    other = r"[/\d]|\b(per|[cfk]|rad\w*|cel\w*|cent\w*|fahr\w*|kelvin|s|sec\w*|min\w*)\b"
    unit = unit.lower().replace("_", " ").replace("º", "°")
    return bool(re.search(degrees, unit)) and not re.search(other, _QUALIFIER.sub(" ", unit))


def _plain(spelling: str) -> str:
    text = re.sub(r"\bper\b", "/", spelling.lower().replace("²", "2"))
    text = re.sub(r"[\s_^()\[\]]|\.(?!\d)", "", text)
    text = re.sub(r"[°º]|deg(rees?|s(?!ec))", "deg", text)
    first, *below = text.split("/")
    return "/".join(
        UNITS[word].symbol.lower() if below and word in UNITS else word for word in (first, *below)
    )


@lru_cache(maxsize=1024)
def unit_of(spelling: str) -> Unit | None:
    """None if it is empty, or is no spelling that we know."""
    return UNITS["deg"] if is_degrees(spelling) else UNITS.get(_plain(spelling))


def is_unitless(spelling: str) -> bool:
    return _plain(spelling) in ("", "none", "-", "n/a", "na")


def same_unit(one: str, other: str) -> bool:
    """Whether two spellings are known to mean the same. Letter case may be a prefix, as in mV."""
    if unit := unit_of(one):
        return unit == unit_of(other)
    prefixed = {one.strip()[:1], other.strip()[:1]} == {"m", "M"} and one.strip()[
        1:
    ] == other.strip()[1:]
    return _plain(one) == _plain(other) and not prefixed
