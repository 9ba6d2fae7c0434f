"""Recognise a format by its content."""

import re

from frcs.diagnostics import Source
from frcs.formats.options import NO_OPTIONS, SheetOptions
from frcs.formats.sheet.headings import separator_of

_MULTILINE = re.IGNORECASE | re.MULTILINE
_FRCS_START = re.compile(r"""\s*HEADER[^\S\n]*:\s*(?:["“”„'\d,]|RECORD|$)""", re.IGNORECASE)
_FRCS_BLOCK = re.compile(
    r"""^[^\S\n]*(?:HEADER|RECORD|PARAMETER)[^\S\n]*:\s*(?:["“”„][^\n]*,|\d+ *,)""", _MULTILINE
)
_YAML_TOP = re.compile(
    r"""(?:^|[{,])\s?["']?(?:words?[-_ ]?per[-_ ]?s(?:econd|ubframe)|frame[-_ ]?counter"""
    r"""|sync[-_ ]?word)s?["']?\s*:""",
    _MULTILINE,
)
_YAML_KEYS = [
    re.compile(rf"""\b{key}s?["']?\s*:""", re.IGNORECASE) for key in ("name", "part", "word")
]
_YAML_WORD = re.compile(r"""\A(?:\s*#.*\n)*\s*- (?s:.*?)[{,\s]word: +[\['"]*\d""")
"""A bare list with a word number is a layout, even if its `part` is misspelled."""
_YAML_START = re.compile(r"(?:\s*#.*\n)*\s*(?:---|-\s|[a-z_]+:[^\S\n]+\S)", re.IGNORECASE)
_JSON_FORMAT = re.compile(r'["“]format["”]\s*:\s*["“]frcs-layout')
_MAPPING_START = re.compile(r"\s*[\[{]|(?:\s*#.*\n)*[\w-]+:\s[^,;\t|]*\n")
_TYPICAL_LINES = {
    "prm": re.compile(r"(?m)^(?:DAT1|PA11)[ \xa0]"),
    "ags": re.compile(r"(?m)^(?://\s*1\|(?:Frame Type|Parameter Name)|1\|[^\t\n]+\t)"),
    "fred": re.compile(r"(?ms)\A.{0,4000}^<(?:[\w.-]+:)?FREDFile\b"),  # below a short title
}
_COMMON_KEYS = {"extends", "comments", "modified", "columns"}
_VARIANT_KEYS = _COMMON_KEYS | {
    *("aircraft", "serial_number", "registration", "tail_number", "fdr", "fdau", "file_version"),
    *("parameters", "remove", "header_fields", "parameter_fields", "word_size"),
}


def detect(source: Source, options: SheetOptions = NO_OPTIONS) -> str | None:
    """The format that a text is in, if it shows the marks of one."""
    text = source.text
    start = text.lstrip()[:1]
    if start == "<":
        return "fred" if re.search(r"<(?:[\w.-]+:)?FRED(?:File|717|767)\b", text) else None
    if _FRCS_START.match(text):
        return "frcs"
    if _JSON_FORMAT.search(text) or (
        start == "{" and '"bits_per_word"' in text and '"header"' in text
    ):
        return "json"
    if start == "{" and '"$schema"' in text:
        return None
    if not _MAPPING_START.match(text) and separator_of(text, options):
        return "sheet"
    marked = (format for format, line in _TYPICAL_LINES.items() if line.search(text))
    return next(marked, None) or _yaml_or_frcs(text)


def _yaml_or_frcs(text: str) -> str | None:
    """Each may quote the other in a comment, and FRCS may have a title above its header."""
    if _is_variant(text):
        return "yaml"
    name, part, word = (key.search(text) for key in _YAML_KEYS)
    is_yaml = _YAML_TOP.search(text) or (name and word and (part or _YAML_WORD.search(text)))
    if _FRCS_BLOCK.search(text) and not (is_yaml and _YAML_START.match(text)):
        return "frcs"
    return "yaml" if is_yaml else None


def _is_variant(text: str) -> bool:
    """Many other tools have the key `extends`, and some have `parameters`."""
    if not re.search(r"(?im)^[\"']?(?:extends|aircraft)[\"']?[ \t]*:", text):
        return False
    top = {key.lower() for key in re.findall(r"(?m)^[\"']?(\w[\w -]*)[\"']?[ \t]*:", text)}
    names_a_file = re.search(
        r"(?is)^[\"']?extends[\"']?[ \t]*:(?:[^\n]|\n[ -])*?\.[a-z]{3,4}\b", text, re.MULTILINE
    )
    if "extends" in top and not names_a_file:
        return bool(top & {"aircraft", "serial_number"})
    return top <= _VARIANT_KEYS or ("extends" in top and bool(top & (_VARIANT_KEYS - _COMMON_KEYS)))
