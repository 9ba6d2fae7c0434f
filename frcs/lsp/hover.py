"""Name and explain the field under the cursor."""

import re

from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.parser import Section
from frcs.formats.frcs.tree import Token
from frcs.formats.yaml.parameters import name_of
from frcs.lsp.document import Document
from frcs.lsp.keys import key_at
from frcs.semantics import phrases


def explain_yaml(document: Document, line: int, column: int) -> str | None:
    """A key's meaning; or else the parameter around the cursor, with all that it inherits."""
    if found := key_at(document.source.text, document.source.offset(line, column)):
        return f"**{found[0]}**\n\n{found[1].doc}"
    entry = document.entry_at("parameters", line, column)
    parameter = entry and document.parameter(name_of(entry) or "")
    if not (parameter and document.layout):
        return None
    subframes = document.layout.header.subframes_per_frame
    facts = [parameter.name, phrases.location(parameter, subframes)]
    facts += [text for part in parameter.terms for text in phrases.formulas(part, parameter.unit)]
    return "\n".join(f"    {line}" for line in "\n".join(facts).splitlines())  # shown as typed


def label(token: Token) -> str:
    """A field's name, short enough to stand before its value."""
    name = re.sub(
        r"(?i)^(aircraft|parameter) (?=\w+ \w)| (number|flag)s?$| of (bits|the .*)$",
        "",
        FIELDS[token.type].name,
    )
    return f"{name.lower()}:"


def explain(document: Document, block: Section, token: Token) -> str:
    field = FIELDS[token.type]
    title = field.name[0].upper() + field.name[1:]
    clause = field.clause if field.clause.startswith("Appendix") else f"section {field.clause}"
    return f"**{title}**{_which(document, block, token)}\n\n{field.meaning}\n\nTP 13140E, {clause}"


def _which(document: Document, block: Section, token: Token) -> str:
    """For a field that repeats, which one this is."""
    before = [other for other in block.tokens if other.start < token.start]
    if token.type == "COEFFICIENT":
        power = next(i for i, other in enumerate(reversed(before)) if other.type != "COEFFICIENT")
        role = {0: "the constant term", 1: "multiplies x"}.get(power, f"multiplies x^{power}")
        return f" A{power}: {role}"
    if token.type in ("SUBFRAME_NUMBER", "WORD_NUMBER", "LOW_BIT", "HIGH_BIT", "TIME_OFFSET"):
        return f" of sample {1 + sum(other.type == 'TIME_OFFSET' for other in before)}"
    if token.type == "USER_DEF_FIELD_VALUES" and document.layout:
        index = sum(other.type == token.type for other in before)
        names = document.layout.header.parameter_field_names[index : index + 1]
        return "".join(f" for `{name.replace('`', chr(39))}`" for name in names)
    return ""
