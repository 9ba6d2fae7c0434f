"""Pydantic's errors as findings: in the words of a layout, and at their places in the file."""

from collections.abc import Callable, Iterator
from typing import Any

from pydantic import ValidationError

from frcs import limits
from frcs.diagnostics import Diagnostic, Place, Rule
from frcs.formats import codes
from frcs.model.origin import ItemPath

_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "string": "text",
    "list": "a list",
    "tuple": "a pair",
    "model": "an object",
    "dict": "an object",
    "union": "an object with a known kind",
    "date": "a date such as 2005-06-01",
    "finite": "a number within the limits of double precision",
}


def explain(
    error: ValidationError,
    place: Callable[[ItemPath], Place],
    parameter: str | None = None,
    keys_as_words: bool = False,
) -> Iterator[Diagnostic]:
    """One finding for each place that has a bad value.

    `keys_as_words` is for a format that has no keys: ``raw_range`` is then "raw range".
    """
    seen = set()
    for detail in error.errors():
        path = tuple(detail["loc"])
        if (where := place(path)) not in seen or detail["type"] == "missing":
            seen.add(where)
            names = [key for key in path if isinstance(key, str) and key.replace("_", "").isalpha()]
            name = next((key for key in reversed(names) if key != "float"), "the value")
            name = name.replace("_", " ") if keys_as_words else name
            rule, cause = _cause(detail["type"], detail.get("ctx", {}))
            yield rule.at(where, f"{name} {cause}.", parameter=parameter)


def _cause(kind: str, context: dict[str, Any]) -> tuple[Rule, str]:
    match kind:
        case "missing":
            return codes.bad_key, "is missing"
        case "extra_forbidden":
            return codes.bad_key, "is not a known key"
        case "less_than_equal" | "less_than" | "greater_than":
            return codes.limit_exceeded, f"is past the limit of {next(iter(context.values())):,}"
        case "int_parsing_size":
            return codes.limit_exceeded, f"is past the limit of {limits.NUMBER_CHARACTERS} digits"
        case "greater_than_equal":
            return codes.bad_value, f"must be at least {context['ge']:g}"
        case "too_short":
            return codes.bad_value, f"needs at least {context['min_length']} entries"
        case "too_long":
            return codes.bad_value, f"takes at most {context['max_length']} entries"
        case "value_error":
            return codes.bad_value, str(context["error"])
        case "union_tag_invalid":
            return codes.bad_value, f"must have a kind among {context['expected_tags']}"
        case "literal_error" | "enum":
            return codes.bad_value, f"must be {context['expected']}"
    return codes.bad_value, f"must be {_KINDS.get(kind.split('_')[0], 'of another kind')}"
