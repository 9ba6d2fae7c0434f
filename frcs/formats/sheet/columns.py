"""Which column is what. The cells below a heading settle the meanings that it leaves open."""

import re
from dataclasses import dataclass, field

from frcs.formats import codes
from frcs.formats.importing import Importer
from frcs.formats.options import SheetOptions
from frcs.formats.sheet.cells import Cell, letters
from frcs.formats.sheet.headings import FIELD, ROLES, role_of
from frcs.wording import listed, quoted

_TEXTS = {"name", "mnemonic", "comments", "unit", "range", "min", "max", "labels", "more"}
_TELLTALES = (
    r"scal|resol|gain|coef|factor|weight|slope|offset|bias|sign\b|lsb|msb|bit|frame|formula|equat"
    r"|conver|^[abc][0-9]?$"
)
"""In the heading of a column that may well bear on values."""
EVERY = ("all", "*", "each", "every", "any")


@dataclass
class Columns:
    header: list[Cell]
    roles: dict[str, int] = field(default_factory=dict)
    fields: dict[str, int] = field(default_factory=dict)
    """Those that are left over, by the names of the user-defined fields that they become."""
    more: list[int] = field(default_factory=list)
    """Only frcs writes these, so a table that has one needs no guesses."""
    first: dict[str, int] = field(default_factory=dict)
    """The number that bits, subframes and frames count from, where it is 0."""
    as_above: set[str] = field(default_factory=set)
    """The roles in which a blank repeats the cell above."""
    decimal: str = ""
    """The decimal mark, if the numbers show it."""
    likely_decimal: str = "."


class _Finder:
    def __init__(self, header: list[Cell], rows: list[list[Cell]], importer: Importer) -> None:
        self.header, self.rows, self.importer = header, rows, importer
        self.columns = Columns(header)
        self.roles = self.columns.roles
        self.given: set[int] = set()

    def texts(self, column: int | None) -> list[str]:
        cells = (row[column] for row in self.rows if column is not None and column < len(row))
        return [re.sub(r"^(\d+)[.,]0$", r"\1", cell.words.lower()) for cell in cells if cell.words]

    def numbers(self, *roles: str) -> set[int]:
        texts = (text for role in roles for text in self.texts(self.roles.get(role)))
        return {int(n) for text in texts for n in re.findall(r"(?<![\d.])\d{1,4}(?![\d.])", text)}

    def guess(self, column: int, taken: str, *others: str) -> None:
        heading = self.header[column]
        if column not in self.given:
            line = f"columns: {{'{heading.words}': {others[0]}}}"
            choice = f" It may also be {listed(others[1:], 'or')}." if others[1:] else ""
            hint = f"Say what it is in the YAML that extends this sheet, as in {line}{choice}"
            self.importer.assume(
                heading.place, f"the column {quoted(heading.words)} {taken}.", hint
            )

    def assign(self, options: SheetOptions) -> None:
        ranked = {i: role_of(cell.words, options) for i, cell in enumerate(self.header)}
        self.given = {i for i, (_, rank) in ranked.items() if rank < 0}
        stated = {role for role, _ in ranked.values()}
        for i, (role, _) in sorted(ranked.items(), key=lambda item: item[1][1]):
            if role == "more":
                self.columns.more.append(i)
            elif role != FIELD:
                role = role if i in self.given else self._by_content(i, role, stated)
                if self.roles.setdefault(role, i) != i and role not in _TEXTS and self.texts(i):
                    other = quoted(self.header[self.roles[role]].words)
                    self.guess(i, f"is not used, since {other} gives the {role}", FIELD, role)
        if "gain" in self.roles:
            self.roles.pop("described", None)
        if "name" not in self.roles:
            self.roles["name"] = self.roles.pop(
                "mnemonic" if "mnemonic" in self.roles else "comments"
            )
        taken = {*self.roles.values(), *self.columns.more}
        for i in range(max(map(len, [self.header, *self.rows]))):
            heading = self.header[i].words if i < len(self.header) else ""
            if i not in taken and (self.texts(i) or (heading and self.columns.more)):
                self._keep(i, heading, ranked.get(i, (FIELD,))[0])

    def _by_content(self, column: int, role: str, stated: set[str]) -> str:
        texts = self.texts(column)
        whole = sum(text.isdigit() and int(text[:9]) <= 64 for text in texts) > len(texts) / 2
        if role == "lsb" and "bit" not in self.header[column].words.lower():
            elsewhere = "lsb" in self.roles or (
                stated & {"bits", "start_bit"} and "msb" not in stated
            )
            if texts and (elsewhere or not whole):
                self.guess(column, "is taken to be the worth of one count", "gain", "lsb")
                return "gain"
            if not stated & {"msb", "length"}:
                self.guess(column, "is taken to be the lowest bit", "lsb", "gain")
        bare = self.header[column].words.lower() == "frame" and "subframe" not in stated
        if role == "frame" and bare and not re.search(r"[5-9]|\d\d", " ".join(texts)):
            self.guess(
                column, "goes only up to 4, and is taken to be the subframe", "subframe", "frame"
            )
            return "subframe"
        if role == "bits" and stated & {"lsb", "msb", "start_bit"} and all(map(str.isdigit, texts)):
            return "length"
        if role == "bits" and texts.count("12") > len(texts) / 3:
            self.guess(column, "is taken to give bit numbers, so 12 is one bit", "bits", "length")
        return role

    def _keep(self, column: int, heading: str, role: str) -> None:
        name = (
            heading
            if heading and heading not in self.columns.fields
            else f"{heading} {letters(column)}".strip()
        )
        self.columns.fields[name] = column
        texts = self.texts(column)
        scales = sum(bool(re.fullmatch(r"-?\d*[.,]\d+(e-?\d+)?", text)) for text in texts)
        telltale = re.search(_TELLTALES, heading.lower()) and not re.search(
            r"(?i)input|^in?\b|429", heading
        )
        suspect = telltale or (scales > len(texts) / 4 and "gain" not in self.roles)
        if heading and suspect and role in (FIELD, "described") and not self.columns.more:
            self.guess(
                column, "is kept as text, and has no effect on values", FIELD, "gain", "bias"
            )

    def settle_bits(self) -> None:
        roles = self.roles
        if "start_bit" in roles and "end_bit" not in roles:
            pairs = [
                [row[i].words for i in (roles["start_bit"], roles["length"]) if i < len(row)]
                for row in (self.rows if "length" in roles else ())
            ]
            spans = [
                (int(p[0]), int(p[1])) for p in pairs if re.fullmatch(r"\d\d? \d\d?", " ".join(p))
            ]
            up, down = sum(a + n - 1 <= 12 for a, n in spans), sum(a - n >= 0 for a, n in spans)
            end, column = "msb" if down > up else "lsb", roles.pop("start_bit")
            roles.setdefault(end, column)
            if max(up, down) < len(spans) or up == down:
                self.given.discard(column)
                self.guess(column, f"is taken to be the {end}", "lsb", "msb")
        located = [r for r in ("lsb", "msb", "bits", "start_bit", "end_bit") if r in roles]
        bits = self.numbers(*located)
        if 0 in bits and 12 not in bits:
            self._from_zero("bits", roles[located[0]])
        if not located:
            message = "no column gives the bits, so each parameter is taken to fill its word."
            self.importer.assume(self.header[roles["word"]].place, message)

    def settle_counts(self) -> None:
        """0 means every subframe or frame, unless the column has another way to say so."""
        for role, last in (("subframe", 4), ("frame", 16)):
            if (column := self.roles.get(role)) is None:
                continue
            texts, numbers = self.texts(column), self.numbers(role)
            has_blanks = len(texts) < len(self.texts(self.roles["word"]))
            says_every = any(text in EVERY for text in texts)
            among_others = any(re.search(r"^0\D|\D0$", text) for text in texts)
            other_way = says_every or among_others or (has_blanks and role == "frame")
            if 0 in numbers and last not in numbers and other_way and column not in self.given:
                self._from_zero(role, column)
            elif role == "subframe" and has_blanks and (says_every or 0 in numbers):
                self.columns.as_above.add(role)
        if 0 in self.numbers("word"):
            message = "there is a word 0, but words are taken to count from 1, the sync word."
            self.importer.assume(self.header[self.roles["word"]].place, message)

    def _from_zero(self, role: str, column: int) -> None:
        self.columns.first[role] = 0
        message = f"the column {quoted(self.header[column].words)} is taken to count from 0."
        self.importer.assume(self.header[column].place, message, "Count from 1, as FRCS does.")

    def settle_decimal_mark(self) -> None:
        columns = [self.roles.get(role) for role in ("gain", "bias", "min", "max", "range")]
        cells = [row[i] for row in self.rows for i in columns if i is not None and i < len(row)]
        text = " ".join(cell.words for cell in cells if not cell.is_number)
        marks = {*re.findall(r"(?<!\d)0([.,])\d|\d([.,])(?:\d\d?(?!\d)|\d{4})", text)}
        shown = {a or b for a, b in marks}
        self.columns.decimal = (
            "." if self.columns.more and not shown else "".join(shown) * (len(shown) == 1)
        )


def find_columns(
    header: list[Cell], rows: list[list[Cell]], options: SheetOptions, importer: Importer
) -> Columns:
    finder = _Finder(header, rows, importer)
    finder.assign(options)
    finder.settle_decimal_mark()
    if not finder.columns.more:
        finder.settle_bits()
        finder.settle_counts()
        roles = sorted(finder.roles.items(), key=lambda item: item[1])
        said = "; ".join(f"{header[i].words} is {role}" for role, i in roles)
        kept = listed(finder.columns.fields, most=99)
        left = f" Kept as user-defined fields: {kept}." if finder.columns.fields else ""
        left += " No column gives the sign." * finder.roles.keys().isdisjoint(("sign", "one"))
        importer.report(codes.columns_taken, header[roles[0][1]].place, f"{said}.{left}")
    return finder.columns


KNOWN_ROLES = (*(role for role in ROLES if role != "more"), FIELD)
