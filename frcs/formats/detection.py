"""Recognise a format by its content."""

import re
from difflib import get_close_matches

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
_TOP_KEY = re.compile(r"""(?m)^["']?(\w[\w -]*?)["']?[ \t]*:(.*(?:\n(?:[ \t#-].*)?$)*)""")
"""A key at the top level of YAML, and its value."""
_NESTED_KEY = re.compile(r"""\s*(?:\{|["']?[\w.-]+["']?[ \t]*:(?:\s|$))""")
_COMMON_KEYS = {"extends", "comments", "modified", "columns", "records", "sequential"}
_OWN_KEYS = {
    *("aircraft", "serial_number", "registration", "tail_number", "fdr", "fdau", "file_version"),
    *("parameters", "remove", "header_fields", "parameter_fields", "word_size", "regulation"),
    *("frcs_version", "subframes_per_frame", "bits_per_word", "seconds_per_subframe"),
    *("leading_bits", "trailing_bits"),
}
_MISSPELLED = 0.85
"""A key this much like one of ours, as `paramters` is, must not hide a variant from the checks."""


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
    top = {key.lower(): re.sub(r"(?:^|\s)#.*", "", value) for key, value in _TOP_KEY.findall(text)}
    if "extends" not in top:
        return top.keys() <= _COMMON_KEYS | _OWN_KEYS
    if not top.keys().isdisjoint(("aircraft", "serial_number")):
        return True
    if _NESTED_KEY.match(top["extends"]):  # as in Azure Pipelines; ours is a path, or a list
        return False
    own = {key for key in top if get_close_matches(key, _OWN_KEYS, 1, _MISSPELLED)}
    names_a_file = bool(re.search(r"(?i)\.[a-z]{3,4}\b", top["extends"]))
    if top.keys() <= _COMMON_KEYS | own:
        return names_a_file or bool(own)
    if _NESTED_KEY.match(top.get("parameters", "")):  # ours is a list
        del top["parameters"]
    return names_a_file and not _OWN_KEYS.isdisjoint(top)
