"""Physical constants, in the units of flight data: feet, knots, degrees and seconds."""

G = 19.06
"""Gravity, in knots a second."""
FPM_PER_KNOT = 101.27
KNOTS_PER_DEGREE_A_SECOND = 60 * 3600
"""A degree of latitude is 60 nautical miles."""
ZERO_CELSIUS = 273.15

# The standard atmosphere.
SEA_LEVEL_KELVIN = 288.15
LAPSE_RATE = 0.0019812
"""Kelvin a foot, up to the tropopause."""
TROPOPAUSE_FEET, TROPOPAUSE_KELVIN = 36_089, 216.65
PRESSURE_EXPONENT = 5.2559
"""Below the tropopause, pressure goes as this power of temperature."""
SCALE_HEIGHT = 20_806
"""Above it, pressure falls by a factor of e in so many feet."""
SEA_LEVEL_SOUND = 661.48
"""The speed of sound, in knots."""
SOUND_PER_ROOT_KELVIN = 38.968

# The WGS 84 ellipsoid, for where half a per cent matters.
EQUATOR_MILES_A_DEGREE = 60.1077
ECCENTRICITY_SQUARED = 0.00669438
