"""Faults of a sensor, which a parameter's own samples show. `analysis.health` finds these."""

from frcs.diagnostics import declare
from frcs.lint.rules.base import WARNING


@declare("D201", WARNING)
def frozen_value() -> None:
    """A value stands still for two minutes or more, and not because the aircraft does.

    One of three things must show that. It ends in a jump of 8 counts or more, four times the steps
    beside it. Or it wavers over 2 counts or more right up to the span, and again after it. Or it
    lasts through the first or the last ten minutes of a flight, in a parameter that has a quantity
    or that moves for 80% of the remaining time, and whose values span 50 counts or more. For
    pressure altitude, radio height and pitch, two minutes are enough.

    A span on the ground is passed over, as is a parameter that is named as selected, commanded or a
    limit. So is a rest at zero or at the lowest or highest recorded value, unless the parameter has
    a quantity. A coarse value that freezes in a steady cruise looks just like a sound one.
    """


@declare("D202", WARNING)
def pegged_value() -> None:
    """A moving value jumps to a constant, and stays there for a minute or more.

    The jump is of 8 counts or more, and four times the steps before it. On the ground it counts
    only if it goes to an end of the scale other than zero, in a value that is no direction. At such
    an end, the value may flicker by 4 counts.

    Many sources give zero below some limit, so a jump to zero must be of half the recorded range;
    in flight, of a quarter, or of any size in a parameter that has a quantity. Selected values are
    passed over.
    """


@declare("D203", WARNING)
def no_data() -> None:
    """A parameter shows that its source has no computed data.

    A code, such as zero or full scale, comes back at a fixed rate, at least 8 times and for 30 s,
    and lies a quarter of the recorded range from the data. Or a discrete changes with every sample
    for five minutes. Or the value jumps out of what its quantity can be, and stands there for 30 s.

    That is normal in a system that is off. For a navigation receiver, which is seldom tuned, it is
    only a remark. A radio height is passed over while the aircraft flies.
    """


@declare("D204", WARNING)
def dropouts() -> None:
    """A value falls to zero, or to an extreme, for up to 30 s, and goes on where it left off.

    It does so at least five times, each within half an hour of the last. Each fall is of 12 counts
    and 5% of the recorded range or more, and ten times the usual step beside it. So a dropout to
    zero does not show in a value that lies near zero.
    """


@declare("D205", WARNING)
def spikes() -> None:
    """A value leaves its course for one sample, and comes back. It may hold it for a second.

    The limits are those of D204. Spikes must also make 70% of the large steps in their span, so
    that a control that is worked quickly is not taken for a faulty one. In a parameter with no
    quantity, spikes of various sizes that all go one way from one level are passed over, since a
    roll spoiler moves so.
    """


@declare("D206", WARNING)
def noise() -> None:
    """For two minutes or more, a value scatters far more than it does before and after.

    It is eight times as rough as in its calmest quarter, five times as rough as in the minute on
    either side, and by 1% of its recorded range or more. A span on the ground is passed over. Noise
    that lasts through the whole recording has nothing to be compared with; see D101.
    """


@declare("D207", WARNING)
def stuck_bit() -> None:
    """One bit stands still for two minutes or more, while the bits around it count.

    Higher bits change without it in 12 different steps. Or the value leaps up and down by just the
    bit's weight, so exactly that chance would give that once in a thousand times. Bits are numbered
    from 1, within the value. The span is all the time in which the bit stands still, so the fault
    may be shorter.

    The lowest bit is not judged, and nor is a parameter that has parts, or a conversion that is not
    linear. A bit that belongs to something else can look the same.
    """
