"""The JSON Schema of the YAML format, for editors to complete and check it."""

from typing import Any

from frcs.arinc import PACKING_NAMES
from frcs.formats.yaml import keys
from frcs.model.regulation import DEFAULT_REGULATION
from frcs.semantics.quantities import NONE, quantities

Schema = dict[str, Any]

_NULL = {"type": "null"}
"""In a variant, it drops what is inherited."""


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _list(item: Schema, length: int | None = None) -> Schema:
    return {"type": "array", "items": item} | (
        {"minItems": length, "maxItems": length} if length else {}
    )


def _any(*options: Schema) -> Schema:
    return {"anyOf": list(options)}


def _some(item: Schema) -> Schema:
    return _any(item, _list(item))


def _pairs(value: Schema) -> Schema:
    return _any({"type": "object", "additionalProperties": value}, _list(_list({}, 2)))


def _pattern(pattern: str) -> Schema:
    return {"type": "string", "pattern": f"^({pattern})$"}


def _spelling(name: str) -> str:
    """A pattern for every spelling of a key or a choice."""
    letters = (f"[{c}{c.upper()}]" if c.isalpha() else c for c in keys.normal(name))
    return "[-_ ]*".join(letters) + "[sS]?"


def _choice(*names: str) -> Schema:
    return _any({"enum": list(names)}, _pattern("|".join(map(_spelling, names))))


def _object(table: keys.Keys) -> Schema:
    """The proper names, which editors offer, and patterns that accept the other spellings."""
    return {
        "type": "object",
        "properties": {
            name: {"description": key.doc, **_any(_ref(key.kind), _NULL)}
            for name, key in table.items()
        },
        "patternProperties": {
            f"^({'|'.join(map(_spelling, (name, *key.aliases.split())))})$": _any(
                _ref(key.kind), _NULL
            )
            for name, key in table.items()
        }
        | {"^<<$": {}},
        "additionalProperties": False,
    }


def schema() -> Schema:
    integer, real, text = _ref("integer"), _ref("real"), _ref("text")
    definitions = {
        "text": {"type": ["string", "number", "boolean", "null"]},
        "texts": _some(text),
        "text_pairs": _pairs(text),
        "integer": _any({"type": "integer"}, _pattern("[-+]?(0[xXbBoO])?[0-9a-fA-F_]+")),
        "real": _any({"type": "number"}, _pattern("[-+]?[0-9_.][-+0-9_.eE/^* ]*")),
        "bits": _any(integer, _list(integer), _pattern("[0-9]+ *(-|:|[.][.]|to) *[0-9]+|all|ALL")),
        "reals": _list(real),
        "boolean": _any({"enum": [True, False, 0, 1]}, _choice("yes", "no", "on", "off")),
        "numbers": _some(_any(integer, _pattern("[0-9][-0-9:., to]*|all|All|ALL"))),
        "seconds": _any(real, _pattern("([0-9]+ )?[0-9]+/[0-9]+")),
        "padding": _any(integer, {"enum": ["unknown", None]}),
        "word_size": _any(_choice(*keys.WORD_SIZES), _choice(*PACKING_NAMES)),
        "sync_words": _list(integer),
        "quantity": {"enum": [*quantities(), NONE]},
        "order": _choice("subframe", "word"),
        "time": _any(real, _choice("word_offset", "equal_spaced", "not_specified")),
        "type": _choice(*keys.TYPES),
        "bcd": _any({"type": "integer"}, _pattern("[1-9]+"), _list(integer), _ref("boolean")),
        "synchro": _choice("teledyne", "fairchild"),
        "points": _pairs(real),
        "raw_range": _any(_list(integer, 2), integer, _pattern("all|[0-9]+:[0-9]+")),
        "range": _any(_list(real, 2), _pattern(".+( to |[.][.]).+")),
        "octal": _any({"type": "integer"}, _pattern("(0o)?[0-7]{1,4}o?")),
        "labels": _any(_pairs(text), _list(text)),
        "bands": _pairs(real),
        "conversion_accuracy": _any(real, _pairs(real)),
        "accuracy": _object(keys.ACCURACY),
        "regulation": _any(_object(keys.REGULATION), _ref("regulation_name")),
        "regulation_name": _any({"enum": [DEFAULT_REGULATION]}, {"type": "string"}),
        "item_numbers": _some({"type": ["string", "number"]}),
        "dits": _object(keys.DITS),
        "counter": _object(keys.COUNTER),
        "layout": _object(keys.LAYOUT),
    }
    for name, table in {
        "step": keys.STEP,
        "piece": keys.PIECE,
        "component": keys.COMPONENT,
        "sample": keys.SAMPLES,
        "part": keys.PART,
        "parameter": keys.PARAMETER,
        "record": keys.RECORD,
    }.items():
        definitions |= {name: _object(table), f"{name}s": _some(_ref(name))}
    flat = {name: key for name, key in keys.PART.items() if name not in keys.PARAMETER}
    definitions["parameter"]["patternProperties"] |= _object(keys.Keys("", **flat))[
        "patternProperties"
    ]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Flight recorder layout, in the YAML dataframe format",
        "anyOf": [_ref("layout"), _list(_ref("parameter"))],
        "definitions": definitions,
    }
