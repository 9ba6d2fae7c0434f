"""A layout's frame and counters against a recording. `analysis/frame_checks.py` finds these."""

from frcs.diagnostics import declare
from frcs.lint.rules.base import ERROR, INFO, WARNING


@declare("D001", ERROR)
def recording_mismatch() -> None:
    """The recording does not have the layout's sync words at the layout's spacing.

    The message says what it has instead.
    """


@declare("D002", WARNING)
def counter_does_not_count() -> None:
    """A superframe counter does not step by one from frame to frame.

    Every superframe parameter that follows it would be read from the wrong frames. It must step
    by one in 80% of frames, and must not always start again early. The low bits of a
    `frame_counter` that counts in another way are checked only if a parameter follows them.
    """


@declare("D012", INFO)
def undocumented_words() -> None:
    """Words change all the time, but no parameter uses them. They are listed in one remark.

    A word is listed if it changes in over 25% of the first 512 frames.
    """


@declare("D013", WARNING)
def unseen_loss() -> None:
    """A word that counts frames jumps where the layout's own counter shows nothing.

    Frames were lost there, and all later times are early. A counter of four bits cannot show a
    loss of 16 frames, or any multiple of that. The word must count in 8 bits or more, and jump in
    at most 2% of frames. Flipped bits, and jumps at which the other words run on, do not count.
    """


@declare("D014", ERROR)
def another_aircraft() -> None:
    """So many parameters contradict the recording that the layout is for another data frame.

    This stands in place of the findings about each of them. It is given in three cases:

    - Physics accuses at least 5 parameters that move, and over 1.5 times as many as agree.
    - It accuses some, at most 2 agree, 80% of those with a quantity stand still or are wrong, and
      words that no parameter uses keep changing.
    - Over 40% of the analogue parameters, and over 10, move and are contradicted or noise.
    """
