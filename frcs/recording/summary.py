"""A summary of what a recording held."""

from frcs.recording.events import Event, Kind
from frcs.recording.time.timeline import Timeline
from frcs.wording import counted, number

_MOST_EVENTS = 8
"""So that a summary fits on the screen."""


def describe(timeline: Timeline, most: int = _MOST_EVENTS) -> list[str]:
    stream, events = timeline.stream, timeline.events
    lines = [
        f"{counted(timeline.good_subframes, 'good subframe')} over {number(timeline.duration)} s, "
        f"{stream.packing.name}, {'no damage' if not events else _totals(events)}."
    ]
    if skipped := outside(timeline):
        lines.append(f"Not decoded: {skipped}.")
    lines += stream.dump.remarks
    lines += [f"  {describe_event(event)}" for event in events[:most]]
    if 0 < most < len(events):
        lines.append(f"  and {len(events) - most:,} more; Flight.events in Python has them all.")
    return lines


def outside(timeline: Timeline) -> str:
    """The bytes before and after the recording proper; empty if there are none."""
    first, last = timeline.extent
    ends = [(first, "before the first"), (timeline.stream.end - last, "after the last")]
    sizes = [
        f"{counted(bits >> 3, 'byte')} {where}"
        for bits, where in ends
        if bits >= timeline.stream.slack
    ]
    return f"{' and '.join(sizes)} good subframe" if sizes else ""


def _totals(events: list[Event]) -> str:
    totals = []
    for kind in dict.fromkeys(event.kind for event in events):
        own = [event for event in events if event.kind == kind]
        if kind == "skipped":
            totals.append(f"{counted(sum(event.size for event in own), 'stray byte')}")
        else:
            totals.append(counted(sum(event.length for event in own), _noun(kind)))
    return ", ".join(totals)


def _noun(kind: Kind) -> str:
    nouns = {"counter jump": "counter jump", "bad counter": "bad counter reading"}
    return nouns.get(kind, f"{kind} subframe")


def describe_event(event: Event) -> str:
    what = counted(event.length, _noun(event.kind))
    if event.kind == "skipped":
        what = f"{counted(event.size, 'byte')} between subframes skipped"
    elif event.kind == "corrupt":
        what += f", {counted(event.size, 'byte')}"
    elif event.kind == "counter jump":
        what = f"counter jump {event.detail}: a break of unknown length"
    elif event.detail:
        what += f"; {event.detail}"
    return f"at {number(event.time)} s (byte {event.offset:,}): {what}"
