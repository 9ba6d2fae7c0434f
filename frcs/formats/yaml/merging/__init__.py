"""Several bases as one layout.

Each base adds what its own files change, leaving aside those that an earlier base has brought
already. So a file that is reached twice counts once. Two changes clash if they give one key
different values, and neither of their files extends the other.
"""

from frcs.diagnostics import Diagnostic, Place
from frcs.formats.yaml.bases import Base, Inherited, combined_in, with_fields
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.merging.changes import TOP, History, given_keys
from frcs.formats.yaml.merging.parameters import MergedParameters
from frcs.formats.yaml.merging.top_level import MergedTopLevel
from frcs.model.origin import Reading, Unread


def merged(bases: list[tuple[Base, Place]], variant: Fields, apart: set[str]) -> Inherited:
    """A new layout, which shares its parameters. Each base comes with the place that names it."""
    files = [base for base, _ in bases]
    combined = {name for base in files for name in combined_in(base.layout)}
    (first, _), *others = bases
    whole, reading = first.layout.replace(parameters=list(first.layout.parameters)), Reading()
    for base, _ in bases:
        reading.absorb(base.layout.reading)
    whole.reading = reading
    if not others:
        return Inherited(whole, files, combined)
    names = {name: None for base, _ in bases for name in base.layout.header.parameter_field_names}
    whole.header = whole.header.replace(parameter_field_names=list(names))
    reading.lacks_rate = first.layout.reading.lacks_rate
    reading.first_cycle = first.layout.reading.first_cycle
    given, history = given_keys(variant), History()
    top = MergedTopLevel(whole, given[TOP], variant.report)
    parameters = MergedParameters(whole, given, apart, variant.report)
    parameters.append(with_fields(first.layout, list(names)))
    history.add(first)
    for base, place in others:
        sides = history.compare(base)
        if history.shares_a_file(base):
            top.add(base.layout, place, sides[TOP])
        else:
            top.add_unrelated(base.layout, place, sides[TOP], parameters.all)
        parameters.add(with_fields(base.layout, list(names)), place, sides)
        history.add(base)
    whole.parameters = parameters.all
    _once_each(reading, list(history.files.values()))
    return Inherited(whole, files, combined | parameters.combined)


def _once_each(reading: Reading, files: list[Base]) -> None:
    """A fault that one file has put right is gone, although another base still has it."""

    def faults(reading: Reading) -> dict[object, Diagnostic | Unread]:
        found: dict[object, Diagnostic | Unread] = {each: each for each in reading.unread}
        return found | {(d.path, d.line, d.column, d.message): d for d in reading.diagnostics}

    left = faults(reading)
    for file in files:
        if left and file.inherited:
            for key in faults(file.inherited.reading).keys() - faults(file.layout.reading):
                left.pop(key, None)
    reading.diagnostics = [each for each in left.values() if isinstance(each, Diagnostic)]
    reading.unread = [each for each in left.values() if isinstance(each, Unread)]
    reading.yaml = list({source.path: source for source in reading.yaml}.values())
