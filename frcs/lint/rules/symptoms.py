"""One parameter's samples against its definition. `analysis/sample_checks.py` finds these."""

from frcs.diagnostics import declare
from frcs.lint.rules.base import INFO, WARNING


@declare("D003", WARNING)
def outside_range() -> None:
    """Recorded values lie outside the stated range, by more than one count and 1% of it.

    A few stray samples, under 2%, are passed over.
    """


@declare("D004", WARNING)
def wrong_sign() -> None:
    """Values jump by their full scale, and would be smooth with the other sign flag.

    They must wrap more than once, or lie outside the stated range; and with the other flag they
    must do neither. An angle whose bits span a turn may wrap, unless it is a roll, a pitch or a
    latitude.
    """


@declare("D005", WARNING)
def swapped_parts() -> None:
    """Values are far smoother with the components in another order.

    Components run from least to most significant. The other order must be 8 times as smooth, or
    be the only one that fits the stated range.
    """


@declare("D006", WARNING)
def wrapping() -> None:
    """Values leave one end of their bits and come back in at the other.

    Angles, clocks, counters and what is named as a fine part wrap by nature, and are passed over.
    For others, find the coarse part, or give the parameter `unwrap: yes` in YAML.
    """


@declare("D007", WARNING)
def odd_sample() -> None:
    """One sample location disagrees with the parameter's others, so its word is likely wrong.

    It must differ from the samples on both sides by over 6 times what a whole frame changes the
    value, plus 8 counts for an analogue value.
    """


@declare("D008", WARNING)
def overlap_disagrees() -> None:
    """Overlap bits differ between the two components far more often than a carry explains."""


@declare("D009", WARNING)
def bad_bcd_digit() -> None:
    """BCD digits above 9 are recorded, so the groups or the location are likely wrong.

    A few stray samples, under 2%, are passed over.
    """


@declare("D010", WARNING)
def unlabelled_code() -> None:
    """A discrete takes codes that have no interpretation."""


@declare("D011", INFO)
def constant_value() -> None:
    """Analogue values never change. That may be the flight, or a dead sensor or a wrong word.

    It takes 32 samples. They are listed in one remark.
    """


@declare("D015", WARNING)
def missing_bit() -> None:
    """Smooth values leap by a power of two, again and again, where they should carry.

    The bit that should take the carry is not among the parameter's own. It takes 3 leaps, of 128
    counts or more.
    """
