"""Read the values for `frcs encode` from a CSV file, wide or long as `frcs decode` writes them."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from frcs.array_types import Floats
from frcs.decoder.encoder import as_number
from frcs.diagnostics import Source
from frcs.errors import EncodeError, UnknownParameterError
from frcs.export.writers import unguarded
from frcs.model import Layout, Parameter
from frcs.semantics.timing import Timing
from frcs.wording import number, quoted


@dataclass
class TimedValues:
    """A parameter's values at some times. Called with the times of its samples, it gives theirs."""

    times: list[float] = field(default_factory=list)
    values: list[float | str] = field(default_factory=list)
    on_grid: bool = False
    """Whether its table's rows divide the frame evenly, so that a row may follow its sample."""

    def __call__(self, wanted: Floats) -> np.ndarray:
        order = np.argsort(self.times, kind="stable")
        times, values = np.array(self.times)[order], np.array(self.values, object)[order]
        if len(times) == len(wanted):  # a row for each sample, as in a decoded table
            late = times - wanted
            near = np.abs(late).max() < np.diff(wanted).max(initial=0)
            if near and (self.on_grid or late.max() < 1e-6):
                return values
        held: np.ndarray = values[(times.searchsorted(wanted + 1e-9) - 1).clip(0)]
        return held


def _is_grid(times: list[float], frame_seconds: float) -> bool:
    steps = np.diff(times[1:] if len(times) > 2 else times)  # the first row is cut off at zero
    if not len(steps) or steps[0] <= 0:
        return False
    rows = frame_seconds / steps[0]
    return bool(np.allclose(steps, steps[0]) and np.isclose(rows, round(rows)))


def read_values(source: Source, layout: Layout) -> dict[str, TimedValues]:
    """By parameter. A column with no values is there too, and empty."""
    text, skipped = source.text, 0
    first = text.lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first.count)
    if stated := re.match(r'"?sep=([^\w"\n])"?[,;\t]*\n', text, re.IGNORECASE):  # as Excel reads
        delimiter, text, skipped = stated[1], text[stated.end() :], 1
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = ([unguarded(cell) for cell in row] for row in reader if "".join(row).strip())
    try:
        times, columns = _read_rows(rows, layout)
    except (EncodeError, UnknownParameterError, csv.Error) as error:
        raise EncodeError(f"{source.path}:{max(reader.line_num, 1) + skipped}: {error}") from None
    on_grid = _is_grid(times, Timing(layout).frame_seconds)
    for name, column in columns.items():
        column.on_grid = on_grid
        if not layout[name].text:
            column.values = _numbers(layout[name], column.values, source.path)
    return columns


def _read_rows(
    rows: Iterator[list[str]], layout: Layout
) -> tuple[list[float], dict[str, TimedValues]]:
    """The time of each row below the header, and the values by parameter."""
    header = [name.strip() for name in next(rows, [])]
    while header and not header[-1]:
        header.pop()
    time_column, times = _time_column(header, layout), []
    titles = header[:time_column] + header[time_column + 1 :]
    is_long = {"parameter", "value"} <= {title.lower() for title in titles}
    named = cache(partial(_parameter, layout))
    columns = {} if is_long else {named(title).name: TimedValues() for title in titles}
    if not is_long and len(columns) < len(titles):
        raise EncodeError("a parameter has two columns.")
    for row in rows:
        if "".join(row[len(header) :]).strip():
            raise EncodeError(
                "this row has more cells than the header. Is a decimal comma the cause?"
            )
        times.append(_time(row.pop(time_column) if time_column < len(row) else ""))
        for title, cell in _cells(titles, row, is_long):
            parameter = named(title)
            if cell.strip():
                column = columns.setdefault(parameter.name, TimedValues())
                column.times.append(times[-1])
                column.values.append(_value(parameter, cell))
    if titles and not any(column.times for column in columns.values()):
        raise EncodeError("there are no values below the header.")
    return times, columns


def _cells(titles: list[str], row: list[str], is_long: bool) -> Iterable[tuple[str, str]]:
    """The parameters that a row names, each with its cell."""
    if not is_long:
        return zip(titles, row, strict=False)
    cells = dict(zip(map(str.lower, titles), row, strict=False))
    return [(cells.get("parameter", ""), cells.get("value") or cells.get("text", ""))]


def _time_column(header: list[str], layout: Layout) -> int:
    """The first column, or else the only one that is named time and is no parameter."""
    found = [i for i, name in enumerate(header) if name.lower().rstrip("_") == "time"]
    found = [0] if 0 in found else [i for i in found if header[i] not in layout]
    if len(found) != 1:
        raise EncodeError(
            "the first line must name the columns, one of them time; no title may stand above it."
        )
    return found[0]


def _parameter(layout: Layout, name: str) -> Parameter:
    """By its name or mnemonic, in another letter case if that leaves only one."""
    alike = [
        p
        for p in layout.parameters
        if name and name.casefold() in (p.name.casefold(), p.mnemonic.casefold())
    ]
    return alike[0] if len(alike) == 1 else layout[name]


def _time(cell: str) -> float:
    try:
        if 0 <= (time := float(cell)) < np.inf:
            return time
    except ValueError:
        pass
    comma = " Write a point for the decimal comma." * ("," in cell)
    raise EncodeError(f"the time {quoted(cell)} is not a number of seconds from 0.{comma}")


def _value(parameter: Parameter, cell: str) -> float | str:
    """A number; or, for text and labels, the cell."""
    if parameter.text:
        return cell
    alike = {
        row.text
        for row in parameter.interpretations
        if row.text.casefold() == cell.strip().casefold()
    }
    cell = alike.pop() if len(alike) == 1 else cell
    if any(row.text == cell.strip() for row in parameter.interpretations):
        if not _is_number(cell):
            as_number(parameter, cell.strip())  # it must be the label of one value
        return cell.strip()
    try:
        value = float(cell)
    except ValueError:
        return as_number(parameter, cell.strip())
    if not np.isfinite(value):
        raise EncodeError(
            f"{parameter.name}: {cell} cannot be recorded. "
            "Leave the cell empty to hold the last value."
        )
    return value


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False


def _numbers(parameter: Parameter, cells: list[float | str], path: str) -> list[float | str]:
    """Labels may look like numbers, as flap detents do. The rest of the column tells which."""
    labels = {cell for cell in cells if isinstance(cell, str)}
    single = {r.text for r in parameter.interpretations if r.interval.low == r.interval.high}
    meant = {c: as_number(parameter, c) if c in single else float(c) for c in labels}
    unclear = sorted(c for c in labels if _is_number(c) and meant[c] != float(c))
    if unclear and all(map(_is_number, labels)):
        labelled = {as_number(parameter, label) for label in single}
        if labelled.isdisjoint(cells):
            raise EncodeError(
                f"{path}: {parameter.name}: {quoted(unclear[0])} may be a value, or the label of "
                f"{number(meant[unclear[0]])}. For the value, write {float(unclear[0]):e}."
            )
        meant = {cell: float(cell) for cell in labels}
    return [meant[cell] if isinstance(cell, str) else cell for cell in cells]
