"""What `validate --recording` reports. The checks are in `frcs.survey`, which needs NumPy."""

from frcs.diagnostics import Severity
from frcs.rules import declare

ERROR, WARNING, INFO = Severity


@declare("D001", ERROR)
def recording_mismatch() -> None:
    """The recording does not have the layout's sync words at the layout's spacing.

    The message says what it has instead.
    """


@declare("D002", WARNING)
def counter_does_not_count() -> None:
    """A superframe counter does not step by one from frame to frame.

    Every superframe parameter that follows it would be read from the wrong frames.
    """


@declare("D003", WARNING)
def outside_range() -> None:
    """Recorded values lie outside the stated range, by more than one count and 1% of it.

    A few stray samples, under 2%, are passed over.
    """


@declare("D004", WARNING)
def wrong_sign() -> None:
    """Values jump by their full scale, and would be smooth with the other sign flag."""


@declare("D005", WARNING)
def swapped_parts() -> None:
    """Values are far smoother with the components in another order.

    Components run from least to most significant.
    """


@declare("D006", WARNING)
def wrapping() -> None:
    """Values leave one end of their bits and come back in at the other.

    Angles, clocks and counters wrap by nature and are passed over. For others, find the coarse
    part, or give the parameter `unwrap: yes` in YAML.
    """


@declare("D007", WARNING)
def odd_sample() -> None:
    """One sample location disagrees with the parameter's others, so its word is likely wrong."""


@declare("D008", WARNING)
def overlap_disagrees() -> None:
    """Overlap bits differ between the two components far more often than a carry explains."""


@declare("D009", WARNING)
def bad_bcd_digit() -> None:
    """BCD digits above 9 are recorded, so the groups or the location are likely wrong."""


@declare("D010", WARNING)
def unlabelled_code() -> None:
    """A discrete takes codes that have no interpretation."""


@declare("D011", INFO)
def constant_value() -> None:
    """Analogue values never change. That may be the flight, or a dead sensor or a wrong word.

    They are listed in one remark.
    """


@declare("D012", INFO)
def undocumented_words() -> None:
    """Words change all the time, but no parameter uses them. They are listed in one remark."""
