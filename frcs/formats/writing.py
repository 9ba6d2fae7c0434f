"""Write a layout, and check that the text reads back as that layout."""

from collections.abc import Callable, Iterator

from pydantic import ValidationError

from frcs import formats
from frcs.diagnostics import Diagnostic, errors, in_order
from frcs.errors import LayoutError, LossError
from frcs.formats import codes
from frcs.formats.validation import explain
from frcs.memory import no_collection
from frcs.model import Layout, Parameter
from frcs.model.base import Model

Writer = Callable[[Layout], tuple[str | bytes, Layout | None, list[Diagnostic]]]


@no_collection()
def proved(layout: Layout, format: str, write: Writer, path: str) -> tuple[bytes, list[Diagnostic]]:
    layout = _checked(layout)
    text, meant, losses = write(layout)
    data = text if isinstance(text, bytes) else text.encode(errors="surrogatepass")
    if faults := list(_read_back(data, path, format, meant, layout)):
        raise LossError([*losses, *faults])
    return data, in_order(losses)


def _checked(layout: Layout) -> Layout:
    """A copy with plain, valid values. The model cannot see what is put into its lists."""
    try:
        copy = Layout.model_validate(_plain(layout))
    except ValidationError as error:
        raise LayoutError(_faults(layout, error)) from None
    copy.origin, copy.reading = layout.origin, layout.reading
    for new, old in zip(copy.parameters, layout.parameters, strict=True):
        new.origin = getattr(old, "origin", None)
    return copy


def _plain(value: object) -> object:
    if isinstance(value, Model):
        return {name: _plain(item) for name, item in value.__dict__.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value  # as NumPy's numbers have


def _faults(layout: Layout, error: ValidationError) -> Iterator[Diagnostic]:
    """What is wrong with the first parameter that has a fault, or else with the layout."""
    for parameter in (p for p in layout.parameters if isinstance(p, Parameter)):
        try:
            Parameter.model_validate(_plain(parameter))
        except ValidationError as own:
            return explain(own, lambda path, p=parameter: p.place(*path), parameter.name)  # type: ignore[misc]
    return explain(error, lambda path: layout.place(*path))


def _read_back(
    data: bytes, path: str, format: str, meant: Layout | None, layout: Layout
) -> Iterator[Diagnostic]:
    """`meant` is what the text should read as, if the writer can say."""
    lead = f"this cannot be written as {format.upper()}, since it"
    try:
        again = formats.read_bytes(data, path, format)
        faults = errors(again.reading.diagnostics)
    except LayoutError as error:
        faults = errors(error.diagnostics)
    for fault in faults[:1]:
        yield codes.values_lost.at(layout.place(), f"{lead} would not load again: {fault.message}")
    if not faults and meant is not None and again != meant:
        pairs = zip(meant.parameters, again.parameters, strict=False)
        owner = next((before for before, after in pairs if before != after), None)
        message, hint = f"{lead} would read as something else.", "JSON holds it as it is."
        yield codes.values_lost.at(
            (owner or layout).place(), message, hint, parameter=owner.name if owner else None
        )
