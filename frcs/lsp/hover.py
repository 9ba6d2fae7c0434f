"""Name and explain the field under the cursor."""

from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.parser import Section
from frcs.formats.frcs.tree import Token
from frcs.lsp.document import Document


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
        return f" A{power}: " + (
            "the constant term" if not power else "multiplies x" + f"^{power}" * (power > 1)
        )
    if token.type in ("SUBFRAME_NUMBER", "WORD_NUMBER", "LOW_BIT", "HIGH_BIT", "TIME_OFFSET"):
        return f" of sample {1 + sum(other.type == 'TIME_OFFSET' for other in before)}"
    if token.type == "USER_DEF_FIELD_VALUES" and document.layout:
        index = sum(other.type == token.type for other in before)
        names = document.layout.header.parameter_field_names[index : index + 1]
        return "".join(f" for `{name.replace('`', chr(39))}`" for name in names)
    return ""
