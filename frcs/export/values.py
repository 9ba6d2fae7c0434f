"""Read the values for `frcs encode` from a CSV file, wide or long as `frcs decode` writes them."""

import csv
import io
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from frcs.decoder.encoder import as_number
from frcs.diagnostics import Source
from frcs.errors import EncodeError, UnknownParameterError
from frcs.export.writers import from_text
from frcs.model import Layout, Parameter
from frcs.recording.timeline import Floats
from frcs.wording import quoted


@dataclass
class Column:
    """A parameter's values at some times. Called with the times of its samples, it gives theirs."""

    times: list[float] = field(default_factory=list)
    values: list[float | str] = field(default_factory=list)

    def __call__(self, wanted: Floats) -> np.ndarray:
        order = np.argsort(self.times, kind="stable")
        times, values = np.array(self.times)[order], np.array(self.values, object)[order]
        # A row for each sample, as in a decoded table, whose grid is near the true times.
        if len(times) == len(wanted) and np.abs(times - wanted).max() < np.diff(wanted).max(
            initial=0
        ):
            return values
        held: np.ndarray = values[(times.searchsorted(wanted + 1e-9) - 1).clip(0)]
        return held


def read_values(source: Source, layout: Layout) -> dict[str, Column]:
    first = source.text.lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first.count)
    reader = csv.reader(io.StringIO(source.text), delimiter=delimiter, skipinitialspace=True)
    columns: dict[str, Column] = defaultdict(Column)
    try:
        rows = ([from_text(cell) for cell in row] for row in reader if "".join(row).strip())
        header = [name.strip() for name in next(rows, [])]
        while header and not header[-1]:
            header.pop()
        if not header or header[0].lower().rstrip("_") != "time":
            raise EncodeError(
                "the first line must name the columns, starting with time; "
                "no title may stand above it."
            )
        long = [name.lower() for name in header[1:3]] == ["parameter", "value"]
        known = {name: layout[name] for name in ([] if long else header[1:])}
        if not long and len({p.name for p in known.values()}) < len(header) - 1:
            raise EncodeError("a parameter has two columns.")
        for row in rows:
            if "".join(row[len(header) :]).strip():
                raise EncodeError(
                    "this row has more cells than the header. Is a decimal comma the cause?"
                )
            cells = dict(zip(header[1:], row[1:], strict=False))
            if long:
                name, value = (cells.get(key, "") for key in header[1:3])
                known[name] = known.get(name) or layout[name]
                cells = {name: value or cells.get("text", "")}
            time = _time(row[0])
            for name, cell in cells.items():
                if cell.strip():
                    column = columns[known[name].name]
                    column.times.append(time)
                    column.values.append(_value(known[name], cell))
    except (EncodeError, UnknownParameterError, csv.Error) as error:
        raise EncodeError(f"{source.path}:{max(reader.line_num, 1)}: {error}") from None
    return dict(columns)


def _time(cell: str) -> float:
    try:
        if 0 <= (time := float(cell)) < np.inf:
            return time
    except ValueError:
        pass
    comma = " Write a point for the decimal comma." * ("," in cell)
    raise EncodeError(f"the time {quoted(cell)} is not a number of seconds from 0.{comma}")


def _value(parameter: Parameter, cell: str) -> float | str:
    if parameter.text:
        return cell
    try:
        value = float(cell)  # a number in a table of numbers is never a label
    except ValueError:
        return as_number(parameter, cell.strip())
    if not np.isfinite(value):
        raise EncodeError(
            f"{parameter.name}: {cell} cannot be recorded. "
            "Leave the cell empty to hold the last value."
        )
    return value
