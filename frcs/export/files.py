"""Export one recording, a chunk at a time."""

from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa

from frcs.analysis.clock import fit_clock
from frcs.decoder.chunks import Decoder
from frcs.decoder.fit import Tally, misfit
from frcs.export.shapes import Tables, View
from frcs.export.windows import UNCUT, WHOLE, Cut, Window
from frcs.export.writers import WRITERS, Writer
from frcs.files import replacing, replacing_all
from frcs.recording.framing import Progress
from frcs.recording.summary import describe
from frcs.wording import listed, quoted, span

_CHUNK_CELLS = 6_000_000
"""Of the largest table of a chunk, or of its recorded words. Memory is a few times 8 bytes each."""


@dataclass(frozen=True)
class Destination:
    """A file or a stream; for ``by-rate``, a folder."""

    place: Path | BinaryIO
    format: str


def export(
    decoder: Decoder,
    view: View,
    target: Destination,
    progress: Progress = lambda _: None,
    cut: Cut = UNCUT,
    in_fleet: bool = False,
) -> list[str]:
    """Write the tables, and give a summary of the recording."""
    clock = fit_clock(decoder, cut.date, in_fleet) if view.utc else None
    tables = Tables(decoder.plan, view, decoder.timeline.breaks, clock)
    lines = [*([clock.source, *clock.remarks] if clock else ()), *_case_clashes(tables)]
    for window in cut.windows(decoder, clock):
        own = (
            replace(target, place=window.file(target.place))
            if isinstance(target.place, Path)
            else target
        )
        _write(decoder, tables, own, window, progress)
        lines += [remark for remark in window.remarks if remark not in lines]
        if window != WHOLE:
            about = f"Flight {window.flight}, in {own.place}," if window.flight else "The table"
            lines.append(f"{about} runs from {span(window.start, window.end)} s.")
    return account(decoder, tables.tally) + lines + _stale(target, tables)


def _writer(format: str, decoder: Decoder, tables: Tables, window: Window) -> Writer:
    if format != "xlsx":
        return WRITERS[format]
    from frcs.export.xlsx import check_size, xlsx_writer

    seconds = len(decoder.frames_between(*window[:2])[3:]) * decoder.plan.geometry.starts[-1]
    for name, schema in tables.schemas.items():
        check_size(seconds * tables.rows_per_second(name), len(schema))
    return partial(xlsx_writer, layout=decoder.plan.layout)


def _case_clashes(tables: Tables) -> list[str]:
    """SQL takes no notice of letter case."""
    alike = defaultdict(list)
    for table, schema in tables.schemas.items():
        for name in schema.names:
            alike[table, name.lower()].append(name)
    return [
        f"warning: DuckDB and other SQL engines take the columns {listed(map(quoted, names))} "
        "for one. Rename a parameter in the layout."
        for names in alike.values()
        if len(names) > 1
    ]


def _write(
    decoder: Decoder, tables: Tables, target: Destination, window: Window, progress: Progress
) -> None:
    writer = _writer(target.format, decoder, tables, window)
    with ExitStack() as stack:
        streams = stack.enter_context(_streams(target, list(tables.schemas)))
        writers = {
            name: stack.enter_context(writer(stream, schema))
            for (name, schema), stream in zip(tables.schemas.items(), streams, strict=True)
        }
        # Tables are written while the next are made. A large one does not hold up the small.
        writing = stack.enter_context(ThreadPoolExecutor(min(len(writers), 2) or 1))
        pending: dict[str, Future[None]] = {}
        for name, table in _tables(decoder, tables, window, progress):
            if name in pending:
                pending[name].result()
            pending[name] = writing.submit(writers[name], table)
            del table  # or it would live on after it is written
        for written in pending.values():
            written.result()


@contextmanager
def _streams(target: Destination, names: list[str]) -> Iterator[list[BinaryIO]]:
    place = target.place
    if not isinstance(place, Path):
        yield [place]
    elif names == [""]:
        with replacing(place) as stream:
            yield [stream]
    else:
        is_new = not place.exists()
        place.mkdir(parents=True, exist_ok=True)
        try:
            with replacing_all([place / f"{name}.{target.format}" for name in names]) as streams:
                yield streams
        finally:
            if is_new and not any(place.iterdir()):
                place.rmdir()


def _tables(
    decoder: Decoder, tables: Tables, window: Window, progress: Progress
) -> Iterator[tuple[str, pa.Table]]:
    frames = max(int(_CHUNK_CELLS / max(tables.cells_per_frame, len(decoder.plan.columns) / 2)), 1)
    total = len(decoder.frames_between(window.start, window.end))
    frames = -(-total // max(round(total / frames), 1)) or 1  # a small last chunk costs as much
    for count, chunk in enumerate(decoder.chunks(frames, window.start, window.end)):
        progress(count * frames / total)
        yield from tables.of(chunk, window.start, window.end)


def account(decoder: Decoder, tally: Tally) -> list[str]:
    lines = [*filter(None, [misfit(decoder)]), *describe(decoder.timeline), *tally.remarks()]
    if described := [
        name for name, channel in decoder.plan.channels.items() if not channel.converted
    ]:
        lines.append(
            "Left unconverted, as raw counts, since the conversion is only described: "
            f"{listed(described)}."
        )
    if decoder.plan.too_wide:
        lines.append(f"Left out, as too wide to decode: {listed(decoder.plan.too_wide)}.")
    return lines


def _stale(target: Destination, tables: Tables) -> list[str]:
    if not isinstance(target.place, Path) or not target.place.is_dir():
        return []
    found = sorted(
        p.name for p in target.place.glob(f"*Hz*.{target.format}") if p.stem not in tables.schemas
    )
    return [f"{target.place} also holds tables from an earlier run: {listed(found)}."] * bool(found)
