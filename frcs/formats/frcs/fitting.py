"""Cut a layout down to what FRCS can hold, and account for every change."""

import re
import unicodedata
from typing import Any

from frcs.diagnostics import Diagnostic
from frcs.formats.losses import Losses
from frcs.formats.regulation_fields import into_fields
from frcs.model import Layout, Parameter
from frcs.model.base import Model, tidy_lines
from frcs.model.origin import ItemPath
from frcs.names import numbered
from frcs.semantics.formulas import gives_degrees
from frcs.wording import quoted

_SPELLED = {
    **dict.fromkeys("°º", "deg"),
    **dict.fromkeys('"“”„‘’′″', "'"),
    **dict.fromkeys("–—−\u2010\u2011", "-"),
    **dict.fromkeys("µμ", "u"),
    "±": "+/-",
    "×": "x",
    "·": ".",
    "≤": "<=",
    "≥": ">=",
    "Ω": "ohm",
    "\t": " ",
    "\u2044": "/",
    "ß": "ss",
    "æ": "ae",
    "Æ": "AE",
    "ø": "o",
    "Ø": "O",
    "œ": "oe",
    "℃": "degC",
    "℉": "degF",
}


def to_ascii(text: str) -> str:
    """Printable ASCII. A character with no usual spelling keeps its number, as ``U+4E2D``."""
    return re.sub(r"[^\n !#-~]", lambda match: _spell(match[0]), text)


def _spell(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    pieces = unicodedata.normalize("NFKD", character)
    plain = "".join(_SPELLED.get(c, c) for c in pieces if not unicodedata.combining(c))
    return plain if plain.isascii() and plain.isprintable() else f"U+{ord(character):04X}"


def fit(layout: Layout, ascii_only: bool) -> tuple[Layout, list[Diagnostic]]:
    layout = into_fields(layout)
    losses = Losses(layout, "FRCS")
    texts = _Texts(losses, ascii_only)
    fitted = layout.replace(packing=None, frame_counter=None)
    kept = losses.single_numbers(lambda p: _obstacle(p, texts.spelled(p.unit)))
    fitted.header = texts.respell(losses.header(), layout, ("header",))
    fitted.parameters = [texts.respell(p, p, ()) for p in map(_without_repairs, kept)]
    return fitted, losses.diagnostics


def _without_repairs(p: Parameter) -> Parameter:
    return p.replace(sync=False, unwrap=False) if p.sync or p.unwrap else p


def _obstacle(parameter: Parameter, new_unit: str) -> str | None:
    components = [c for sample in parameter.samples for c in sample.components]
    if not components:
        return "it has no samples"
    if any(component.frame_offset for component in components):
        return "its components lie in different frames of the superframe"
    if any(component.overlap for component in components):
        return "its components have overlap bits"
    for conversion in parameter.conversions:
        if gives_degrees(conversion, parameter.unit) != gives_degrees(conversion, new_unit):
            return f"its unit, written {quoted(new_unit)}, would swap degrees and radians"
    return None


class _Texts:
    def __init__(self, losses: Losses, ascii_only: bool) -> None:
        self.losses, self.ascii_only = losses, ascii_only
        self.names = self._distinct("name")
        self.unique = {"name": self.names, "counter": self.names}
        self.unique |= {field: self._distinct(field) for field in ("mnemonic", "id")}

    def spelled(self, text: str, prose: bool = False) -> str:
        text = to_ascii(text) if self.ascii_only else text.replace('"', "'")
        return tidy_lines(text) if prose else re.sub(r"\r\n?|\n", " ", text)

    def _distinct(self, field: str) -> dict[str, str]:
        """New spellings for a field that must stay unique."""
        texts = dict.fromkeys(getattr(p, field) for p in self.losses.layout.parameters)
        taken, result = set(texts), {}
        for text in texts:
            if (new := self.spelled(text)) != text:
                if (new := new.strip()) in taken:
                    new = next(numbered(new, taken))
                taken.add(new)
                result[text] = new
        return result

    def respell(self, value: Any, owner: Layout | Parameter, path: ItemPath) -> Any:
        """A value with all the text in it made fit. What needs no change is not copied."""
        if isinstance(value, Model):
            fields = (item for item in value.__dict__.items() if item[0] != "samples")
            new = {name: self.respell(old, owner, (*path, name)) for name, old in fields if old}
            same = all(value.__dict__[name] is new[name] for name in new)
            return value if same else value.model_copy(update=new)
        if isinstance(value, list | tuple):
            items = type(value)(self.respell(v, owner, (*path, i)) for i, v in enumerate(value))
            return value if items == value else items
        if not isinstance(value, str):
            return value
        prose = path[-1] == "comments" or (path[-1] == "text" and "steps" in path)
        text = self.unique.get(str(path[-1]), {}).get(value) or self.spelled(value, prose)
        if text == value:
            return value
        field = " ".join(key for key in path if isinstance(key, str)).replace("_", " ")
        self.losses.changed(owner, path, f"{field} {quoted(value)} is written as {quoted(text)}")
        return text
