"""frcs decode"""

import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frcs.cli import common, console
from frcs.errors import UsageError
from frcs.extras import require
from frcs.wording import counted

if TYPE_CHECKING:
    from frcs.decoder.plan import Plan
    from frcs.export.fleet import Job
    from frcs.export.shapes import View
    from frcs.export.windows import Cut


class TableShape(StrEnum):
    WIDE = "wide"
    LONG = "long"
    BY_RATE = "by-rate"


class Format(StrEnum):
    CSV = "csv"
    PARQUET = "parquet"
    XLSX = "xlsx"


class Damaged(StrEnum):
    NAN = "nan"
    NULL = "null"


_SUFFIXES = {
    ".csv": Format.CSV,
    ".txt": Format.CSV,
    ".parquet": Format.PARQUET,
    ".pq": Format.PARQUET,
    ".xlsx": Format.XLSX,
}


def decode(
    layout: common.LayoutPath,
    recordings: Annotated[
        list[Path],
        typer.Argument(metavar="RECORDING", help="Recorder dumps, bare or in ZIP or gzip files."),
    ],
    parameters: common.Parameters = None,
    out: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .csv, .parquet or .xlsx file; a folder for by-rate or several recordings.",
        ),
    ] = None,
    shape: Annotated[
        TableShape,
        typer.Option(
            help="wide: a column for each parameter. long: a row for each sample. by-rate: "
            "a dense table for each rate."
        ),
    ] = TableShape.WIDE,
    format: Annotated[
        Format | None,
        typer.Option(help="Default: by the output's suffix; parquet in a folder, csv in a pipe."),
    ] = None,
    rate: Annotated[
        float | None,
        typer.Option(metavar="HZ", help="Resample by holding the last value, never across a gap."),
    ] = None,
    raw: Annotated[bool, typer.Option("--raw", help="Give raw counts.")] = False,
    labels: Annotated[
        bool, typer.Option("--labels", help="Give the labels of discrete states.")
    ] = False,
    utc: Annotated[bool, typer.Option("--utc", help="Add a column of clock time.")] = False,
    date: common.Date = None,
    start: common.Start = None,
    end: common.End = None,
    flight: common.FlightNumber = None,
    damaged: Annotated[
        Damaged, typer.Option(help="What stands for a damaged sample. null suits SQL.")
    ] = Damaged.NAN,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
    jobs: Annotated[
        int,
        typer.Option(
            "--jobs", "-j", min=1, metavar="N", help="Decode this many recordings at once."
        ),
    ] = 1,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Decode on the Dask cluster at this address."),
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Pass over recordings whose output is finished.")
    ] = False,
) -> None:
    """Decode recordings into engineering units.

    With no output, a terminal gets a summary and a pipe gets CSV. An empty cell has no sample;
    nan is a sample that is damaged or cannot be converted.
    """
    from frcs.export.shapes import View
    from frcs.export.windows import Cut

    view = View(shape.value, rate, raw, labels, utc, damaged is Damaged.NULL)
    cut = Cut(start, end, flight, date and date.date())
    if date and not any((utc, start, end)):
        raise UsageError("--date goes with --utc.")
    recordings, output = common.expanded(recordings), None if out is None else Path(out)
    is_fleet = len(recordings) > 1 or scheduler is not None or resume
    by_rate = shape is TableShape.BY_RATE
    # Each recording has an output of its own, named after it, in a folder.
    one_each = len(recordings) > 1 or (_is_folder(out, flight) and not by_rate)
    _check_folder(output, recordings)
    _check_streams(recordings, output, is_fleet, any((one_each, by_rate, flight == "all")))
    chosen = format or _format(output, one_each or by_rate)
    common.protect(output, layout, *recordings)
    plan = common.load_plan(layout, parameters)
    if output is None or not (is_fleet or one_each):
        _one(plan, recordings[0], output, view, chosen, packing, segments, cut)
        return
    from frcs.export.files import Destination
    from frcs.export.fleet import Job
    from frcs.formats.json import write

    places = _places_in(output, recordings, shape, chosen) if one_each else [output]
    for place in places:
        common.protect(place, layout, *recordings)
    text, names = write(plan.layout)[0], tuple(parameters) if parameters else None
    settings = text, names, packing, segments, view, cut
    work = [
        Job(str(path), path.absolute(), Destination(place.absolute(), chosen.value), *settings)
        for path, place in zip(recordings, places, strict=True)
    ]
    _fleet(work, jobs, scheduler, resume)


def _is_folder(out: str | None, flight: str | None) -> bool:
    if not out:
        return False
    path = Path(out)
    return out.endswith(("/", os.sep)) or path.is_dir() or (flight == "all" and not path.suffix)


def _check_folder(output: Path | None, recordings: list[Path]) -> None:
    """Several recordings go into a folder. One with a table's name is a slip, as in ``-p A B``."""
    if (
        output
        and len(recordings) > 1
        and output.suffix.lower() in _SUFFIXES
        and not output.is_dir()
    ):
        absent = [str(path) for path in recordings if not path.exists()]
        hint = "Give -o a folder."
        if absent:
            hint = f"There is no file {absent[0]}. If it is a parameter, write -p before each one."
        raise UsageError(
            f"{output} is one table, but {len(recordings)} recordings are given. {hint}"
        )


def _check_streams(
    recordings: list[Path], output: Path | None, is_fleet: bool, writes_files: bool
) -> None:
    if (is_fleet or writes_files) and output in (None, common.STDIN):
        raise UsageError(
            "by-rate, several recordings, --flight all, --scheduler and --resume write files. "
            "Give -o."
        )
    if is_fleet and common.STDIN in recordings:
        raise UsageError("Standard input goes with one recording alone, and no --scheduler.")


def _places_in(
    folder: Path, recordings: list[Path], shape: TableShape, format: Format
) -> list[Path]:
    from frcs.export.fleet import output_names

    suffix = "" if shape is TableShape.BY_RATE else f".{format}"
    places = [folder / f"{name}{suffix}" for name in output_names(recordings)]
    folder.mkdir(parents=True, exist_ok=True)
    return places


def _format(output: Path | None, to_folder: bool) -> Format:
    suffix = output.suffix.lower() if output else ""
    if suffix and suffix not in _SUFFIXES and not to_folder:
        raise UsageError(f"{output}: write to .csv, .parquet or .xlsx, or give --format.")
    return _SUFFIXES.get(suffix, Format.PARQUET if to_folder else Format.CSV)


def _one(
    plan: "Plan",
    recording: Path,
    output: Path | None,
    view: "View",
    format: Format,
    packing: str | None,
    segments: bool,
    cut: "Cut",
) -> None:
    from frcs.export.files import Destination, account, export

    to_screen = output in (None, common.STDIN) and sys.stdout.isatty()
    with common.decoding(plan, recording, packing, segments) as decoder:
        if to_screen and (output is None or format is not Format.CSV):
            from frcs.report.summary import flight_summary

            with console.progress("Decoding") as update:
                window = cut.windows(decoder)[0]
                table, tally = flight_summary(decoder, update, window)
            console.show(table)
            lines = [
                *account(decoder, tally),
                *window.remarks,
                "To get the samples, add -o FILE.csv or -o FILE.parquet.",
            ]
        else:
            place = sys.stdout.buffer if output is None or output == common.STDIN else output
            with console.progress("Decoding") as update, console.piping():
                lines = export(decoder, view, Destination(place, format), update, cut)
    console.say(f"{decoder.timeline.stream.dump.name}: {lines[0]}", *lines[1:])


def _fleet(work: "list[Job]", jobs: int, scheduler: str | None, resume: bool) -> None:
    from frcs.export.fleet import run_all

    failed = 0
    if scheduler:
        require("distributed", "--scheduler")
        console.say(f"Waiting for the workers of {scheduler}.")
    for count, (name, succeeded, lines) in enumerate(run_all(work, jobs, scheduler, resume), 1):
        failed += not succeeded
        console.say(
            f"[{count}/{len(work)}] {'' if succeeded else 'error: '}{name}: {lines[0]}", *lines[1:]
        )
    console.say(f"Decoded {len(work) - failed:,} of {counted(len(work), 'recording')}.")
    raise typer.Exit(int(bool(failed)))
