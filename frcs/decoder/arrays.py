"""The model's formulas, run on arrays."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from frcs.array_types import Floats, Integers
from frcs.decoder.plan import Shape
from frcs.model import Parameter, Part
from frcs.recording.packing.containers import integer_type
from frcs.semantics import formulas

Objects = NDArray[np.object_]
Empty = Callable[[int], Floats]
"""Gives a new array of some length."""

NUMPY = formulas.Maths(
    np.where,
    np.arctan2,
    np.interp,
    lambda x: np.asarray(x).astype(np.int64),
)

TABULATED_BITS = 16
"""Up to this width, it is quicker to convert every raw value once than every sample."""


def joined(pieces: Sequence[Integers], shape: Shape, signed: bool) -> Integers:
    if len(pieces) == 1:
        return pieces[0]
    kind = integer_type(sum(width for width, _ in shape) + 1)
    raw: Integers = formulas.join(
        [piece.astype(kind, copy=False) for piece in pieces], shape, signed
    )
    return raw


def counts(part: Part, raw: Integers) -> Integers:
    return formulas.signed_count(raw, part.width) if part.signed else raw


def convert(
    part: Part, raw: Integers, unit: str, count: Integers | None = None, empty: Empty = np.empty
) -> Floats:
    """Engineering values, in a new array. `count` is given where a repair has changed it."""
    linear = part.linear
    if count is None and not linear and len(raw) > 2**part.width <= 2**TABULATED_BITS:
        return lookup_table(part, unit).take(raw)
    count = counts(part, raw) if count is None else count
    if linear and 0 == linear[1] < linear[0] < 1e200:  # a gain alone, too small to overflow
        values = empty(len(count))
        values[:] = count
        return values if linear[0] == 1 else np.multiply(values, linear[0], out=values)
    with np.errstate(all="ignore"):
        if part.conversions[0].raw_range is None:
            values = formulas.steps_function(part.conversions[0], part, unit, NUMPY)(count)
        else:
            values = _piecewise(part, raw, count, unit)
    if not linear:
        values[np.isinf(values)] = np.nan
    return values


def _piecewise(part: Part, raw: Integers, count: Integers, unit: str) -> Floats:
    """The unsigned raw value picks the conversion, which runs on the count."""
    order, values = np.argsort(raw, kind="stable"), np.full(len(raw), np.nan)
    ascending = raw[order].astype(np.int64)
    for conversion in part.conversions:
        low, high = conversion.raw_range or (0, 2**63 - 1)
        own = order[ascending.searchsorted(low) : ascending.searchsorted(high, "right")]
        values[own] = formulas.steps_function(conversion, part, unit, NUMPY)(count[own])
    return values


def lookup_table(part: Part, unit: str) -> Floats:
    """The value of every raw value."""
    return convert(part, np.arange(2**part.width), unit)


def characters(columns: Sequence[Floats]) -> Objects:
    """Strings from a column of 7-bit codes for each character. NUL is padding."""
    table = np.stack(columns, axis=1)
    missing = np.isnan(table).any(axis=1)
    codes = (np.nan_to_num(table).astype(np.int64) & 0x7F).astype(np.uint32)
    codes = np.take_along_axis(codes, np.argsort(codes == 0, axis=1, kind="stable"), axis=1)
    texts: Objects = codes.view(f"U{len(columns)}").ravel().astype(object)
    texts[missing] = None
    return texts


def label_indexes(parameter: Parameter, values: Floats) -> Integers:
    """Which interpretation each value has; -1 for none."""
    distinct, inverse = np.unique(values, return_inverse=True)
    found = np.full(len(distinct), -1)
    for i, row in enumerate(parameter.interpretations):
        found[formulas.within(row.interval, distinct, parameter.range)] = i
    return found[inverse]
