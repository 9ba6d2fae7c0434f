"""Whether so much is wrong that a layout must be for another data frame: D014."""

from frcs.analysis.alone import Alone, warned_of
from frcs.analysis.physics.verdict import Verdict
from frcs.diagnostics import Diagnostic
from frcs.lint.rules.recordings import another_aircraft, undocumented_words
from frcs.lint.rules.symptoms import constant_value
from frcs.model import Layout
from frcs.wording import counted

MIN_ACCUSED, ACCUSED_FACTOR = 5, 1.5
"""A layout is for another frame if physics accuses so many, and so many times those that agree."""
MAX_AGREEING, MIN_SHARE_STILL = 2, 0.8
"""Or if hardly any agree, nearly all stand still or are wrong, and unused words move."""
MAX_SHARE_WRONG, MIN_WRONG = 0.4, 10
"""Or if over this share, and this number, of its analogue parameters are wrong in any way."""


def other_frame(
    layout: Layout,
    file: str,
    findings: list[Diagnostic],
    alone: dict[str, Alone],
    verdict: Verdict,
) -> Diagnostic | None:
    wrong = _too_many_wrong(findings, alone, verdict)
    if not wrong:
        return None
    examples = [*map(verdict.finding, verdict.accused), *(d for d in findings if warned_of([d]))]
    if not examples:  # then nothing speaks against the layout, and the recorder may have failed
        return None
    message = (
        f"this layout does not describe {file}: the recording contradicts "
        f"{counted(len(wrong), 'parameter')}, and agrees with {len(verdict.agreeing - wrong)}. "
        f"For example, {examples[0].message}"
    )
    hint = "Check that the recording is from this aircraft and this data frame."
    return another_aircraft.at(layout.place(), message, hint)


def _too_many_wrong(
    findings: list[Diagnostic], alone: dict[str, Alone], verdict: Verdict
) -> set[str]:
    """The parameters that are wrong, if they are too many for this frame's layout; else none."""
    # Another frame's words often look like a noisy sensor.
    garbled = {name for name, own in alone.items() if own.is_mostly_noise}
    accused = {name for name, own in verdict.accused.items() if not own.alternatives}
    accused |= garbled & verdict.names
    wrong = warned_of(findings) | garbled | verdict.accused.keys()
    agreeing = verdict.agreeing - wrong
    analogue = {name for name, own in alone.items() if own.is_analogue}
    still = wrong | {d.parameter for d in findings if d.code == constant_value.code}
    known = analogue & verdict.names
    is_elsewhere = (
        any(d.code == undocumented_words.code for d in findings)
        and len(agreeing) <= MAX_AGREEING
        and len(known & still) >= max(MIN_SHARE_STILL * len(known), MIN_ACCUSED)
    )
    # What never moves may be a dead unit's, so it counts only where other words do move.
    moving = {name for name, own in alone.items() if own.moved}
    many = len(accused & moving)
    is_too_many = (
        (many >= MIN_ACCUSED and many > ACCUSED_FACTOR * len(agreeing))
        or (is_elsewhere and accused)
        or len(wrong & analogue & moving) > max(MAX_SHARE_WRONG * len(analogue), MIN_WRONG)
    )
    return wrong if is_too_many else set()
