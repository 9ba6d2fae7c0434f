"""A layout's frame and counters against a recording, which a `RecordingStatistics` speaks for."""

from typing import TYPE_CHECKING

from frcs.lint.rules.base import ERROR, HEARINGS, INFO, WARNING, Finding, Findings, item, rule_in
from frcs.wording import counted, listed, number

if TYPE_CHECKING:
    from frcs.analysis.recording_statistics import RecordingStatistics


@rule_in(HEARINGS, "D001", ERROR)
def recording_mismatch(witness: "RecordingStatistics") -> Findings:
    """The recording does not have the layout's sync words at the layout's spacing.

    The message says what it has instead.
    """
    if witness.mismatch:
        where = item(witness.layout, "records", 0, "words_per_subframe")
        yield Finding(where, witness.mismatch, "frcs inspect tells more of the recording.")


@rule_in(HEARINGS, "D002", WARNING)
def counter_does_not_count(witness: "RecordingStatistics") -> Findings:
    """A superframe counter does not step by one from frame to frame.

    Every superframe parameter that follows it would be read from the wrong frames.
    """
    for counter, period, steps, first_values in witness.countings():
        counting = sum(step in (1, 1 - period) for step in steps)
        # A counter with too few bits still steps by one most of the time, but starts again early.
        early = [step for step in steps if 0 > step != 1 - period]
        short = len(early) > 1 and len(set(early)) == 1 and 1 - period not in steps
        if len(steps) >= 3 and (counting < 0.8 * len(steps) or short):
            yield Finding(
                item(counter, "samples", 0),
                f"this counter steps by one, round its {period} cycles, in only {counting:,} of "
                f"{counted(len(steps), 'frame')}; it starts {', '.join(map(str, first_values))}.",
                "Check its location and its range. frcs inspect looks for the frame counter.",
            )


@rule_in(HEARINGS, "D012", INFO)
def undocumented_words(witness: "RecordingStatistics") -> Findings:
    """Words change all the time, but no parameter uses them. They are listed in one remark."""
    layout = witness.layout
    samples = (s for p in layout.parameters for part in p.terms for s in part.samples)
    components = [layout.frame_counter, *(c for sample in samples for c in sample.components)]
    used = {(c.subframe, c.word) for c in components if c}
    busy = {word for _, word in set(witness.changing_words(0.25)) - used}
    if busy and not layout.reading.unread:
        yield Finding(
            item(layout, "records", 0, "words_per_subframe"),
            f"no parameter uses {counted(len(busy), 'word')} that changed in over 25% of "
            f"frames: {listed(sorted(busy), most=12)}.",
            "frcs inspect --draft guesses what they hold.",
        )


@rule_in(HEARINGS, "D013", WARNING)
def unseen_loss(witness: "RecordingStatistics") -> Findings:
    """A word that counts frames jumps where the layout's own counter shows nothing.

    Frames were lost there, and all later times are early. A counter of four bits cannot show a
    loss of 16 frames, or any multiple of that.
    """
    if found := witness.unseen_jump():
        counter, before, after, time = found
        (low, high), layout = counter.bits, witness.layout
        keys = f"word: {counter.word}, subframe: {counter.subframe}, lsb: {low}, msb: {high}"
        yield Finding(
            item(layout, "frame_counter"),
            f"word {counter.word} of subframe {counter.subframe} counts frames in {counter.width} "
            f"bits, and jumps from {before} to {after} at {number(time)} s. The layout does not "
            "show that, so later times are wrong.",
            f"Declare it in YAML, as frame_counter: {{{keys}, parameter: no}}",
        )
