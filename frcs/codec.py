"""Decode and encode: the public functions that need NumPy."""

import warnings
from collections.abc import Iterable, Mapping

from frcs.api import warn
from frcs.decoder.chunks import Decoder
from frcs.decoder.encoder import Encoder, Values, filled_in
from frcs.decoder.fit import Tally, misfit
from frcs.errors import DoubtWarning
from frcs.export.flight import Flight
from frcs.model import Layout
from frcs.planning import checked_plan
from frcs.recording.files.dump import Recording, open_dump


def decode(
    layout: Layout,
    recording: Recording,
    parameters: Iterable[str] | None = None,
    *,
    packing: str | None = None,
    segments: bool = False,
) -> Flight:
    """Decode a recording, given as a path or as bytes.

    `parameters` takes names, mnemonics and patterns; the default is all. The packing is detected
    unless it is given. With `segments`, it is the numbered files of a folder or a ZIP archive.
    Raises `RecordingError` if the recording does not match the layout, and
    `LayoutError` if errors in the layout leave the values in doubt.
    """
    plan = checked_plan(layout, parameters, warn)
    with open_dump(recording, segments=segments) as dump:
        decoder, tally = Decoder(plan, dump, packing), Tally()
        tally.see_overlaps(whole := decoder.whole())
        for doubt in filter(None, (misfit(decoder), tally.overlap_doubt(), *dump.remarks)):
            warnings.warn(f"{dump.name}: {doubt}", DoubtWarning, stacklevel=2)
    return Flight(whole)


def encode(
    layout: Layout, values: Mapping[str, Values], seconds: float, *, packing: str | None = None
) -> bytes:
    """A recording of so many seconds, rounded up to whole subframes.

    Each parameter takes one value for all its samples, a sequence with one value for each, or a
    function from the samples' times to that. A label stands for its value. Sync words and counters
    are filled in; all other bits are zero. Raises `EncodeError` if a value does not fit.
    """
    by_name = {layout[name].name: given for name, given in values.items()}
    plan = checked_plan(layout, [*by_name, *filled_in(layout)], warn)
    return Encoder(plan, seconds, packing).recording(by_name)
