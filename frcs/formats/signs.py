"""The ways to record negative numbers. FRCS has only two's complement; the others are converted."""

from enum import StrEnum

from frcs.model import Conversion, Parameter


class Coding(StrEnum):
    UNSIGNED = "unsigned"
    TWOS_COMPLEMENT = "two's complement"
    ONES_COMPLEMENT = "one's complement"
    SIGN_MAGNITUDE = "sign and magnitude"
    OFFSET_BINARY = "offset binary"


def coded(p: Parameter, coding: str) -> Parameter:
    """An unsigned, linear parameter with the conversions that a coding needs. Others stay."""
    if p.signed or not p.samples or not p.linear:
        return p
    (gain, bias), half = p.linear, 2 ** (p.width - 1)
    if coding == Coding.OFFSET_BINARY:
        return p.replace(conversions=[Conversion.linear(gain, bias or -half * gain)])
    if coding == Coding.SIGN_MAGNITUDE:
        negative = Conversion.linear(-gain, bias + half * gain)
    else:
        negative = Conversion.linear(gain, bias - (2 * half - 1) * gain)
    lower = Conversion.linear(gain, bias).replace(raw_range=(0, half - 1))
    return p.replace(conversions=[lower, negative.replace(raw_range=(half, 2 * half - 1))])


def uncoded(p: Parameter, coding: str) -> Parameter | None:
    """What `coded` made it of; None if it has other conversions."""
    first = p.replace(conversions=[own.replace(raw_range=None) for own in p.conversions[:1]])
    gain, bias = first.linear or (1, 0)
    bias = 0 if coding == Coding.OFFSET_BINARY else bias
    plain = p.replace(conversions=[Conversion.linear(gain, bias)] * ((gain, bias) != (1, 0)))
    return plain if p.conversions and coded(plain, coding) == p else None
