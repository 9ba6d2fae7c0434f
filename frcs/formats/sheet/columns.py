"""Which column is what. The cells below a heading settle the meanings that it leaves open."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from frcs.formats.options import SheetOptions
from frcs.formats.sheet import headings, prose
from frcs.formats.sheet.cells import NOTHING, Cell, Content, content_at, letters
from frcs.formats.sheet.headings import FIELD, NAMES, PROSE, TEXTS, TICKS, UNKNOWN, Meaning
from frcs.formats.sheet.marks import plain, without_marks
from frcs.formats.sheet.numbers import DecimalMarks
from frcs.formats.sheet.tables import Heading, Table
from frcs.formats.yaml.emitter import inline
from frcs.wording import listed, quoted

EVERY = ("all", "*", "each", "every", "any")
WORD_BITS, SUBFRAMES, FRAMES = 12, 4, 16
"""A table says nothing of the frame's shape, so it is taken to be that of ARINC 717."""
_SCALING = ("gain", "bias", "sign", "type")


class Guess(NamedTuple):
    cell: Cell
    message: str
    hint: str = ""


@dataclass
class Columns:
    header: list[Heading]
    is_own: bool
    roles: dict[str, int] = field(default_factory=dict)
    fields: dict[str, int] = field(default_factory=dict)
    """Those that are left over, by the names of the user-defined fields that they become."""
    remarks: list[int] = field(default_factory=list)
    """Those that are taken for prose without the user's word."""
    more: list[int] = field(default_factory=list)
    from_zero: set[str] = field(default_factory=set)
    """Which of bits, subframe and frame count from 0."""
    as_above: set[str] = field(default_factory=set)
    """The roles in which a blank repeats the cell above."""
    marks: DecimalMarks = field(default_factory=DecimalMarks)
    guesses: list[Guess] = field(default_factory=list)

    def summary(self) -> str:
        roles = sorted(self.roles.items(), key=lambda item: item[1])
        said = "; ".join(f"{self.header[i].text} is {role}" for role, i in roles) + "."
        if self.fields:
            said += f" Kept as user-defined fields: {listed(self.fields, most=99)}."
        return said + " No column gives the sign." * self.roles.keys().isdisjoint(("sign", "one"))


def columns_line(options: SheetOptions, roles: dict[str, str]) -> str:
    """The whole key for the YAML that extends the sheet, with what it gives already."""
    return f"columns: {inline(dict(options.columns) | roles)}"


def find_columns(
    table: Table, rows: list[int], options: SheetOptions, own_fields: list[str] | None
) -> Columns:
    """`own_fields` are the user-defined fields that a sheet from frcs lists, if it does."""
    finder = _Finder(table, [table.sheet.rows[r] for r in rows], options)
    for i, heading in enumerate(table.header if table.is_own and own_fields is None else ()):
        if heading.text == headings.ITEM:  # release 0.2.0 wrote it, as one more field
            finder.header[i] = heading._replace(meaning=Meaning(FIELD))
    finder.assign()
    if not table.is_own:
        finder.settle_start_bit()
        finder.settle_bits()
        finder.settle_counts()
    finder.keep_others(own_fields)
    finder.settle_decimal_mark()
    return finder.columns


class _Finder:
    def __init__(self, table: Table, rows: list[list[Content]], options: SheetOptions) -> None:
        self.table, self.rows, self.options = table, rows, options
        self.header = list(table.header)
        for c in range(len(self.header), max(map(len, rows), default=0)):
            role = headings.given_role(f"column {letters(c)}", options)
            cell = table.sheet.cell(next(r for r in table.rows if len(table.sheet.rows[r]) > c), c)
            self.header.append(Heading(cell, "", Meaning(role, -1) if role else Meaning()))
        self.columns = Columns(self.header, table.is_own)
        self.roles = self.columns.roles

    def contents(self, column: int | None) -> Iterator[Content]:
        contents = (content_at(row, column) for row in self.rows if column is not None)
        return (content for content in contents if not content.is_blank)

    def texts(self, column: int | None) -> list[str]:
        texts = (without_marks(plain(content.words))[0] for content in self.contents(column))
        return [re.sub(r"^(\d+),0$", r"\1", text) for text in texts]

    def numbers(self, *roles: str) -> set[int]:
        texts = {text for role in roles for text in self.texts(self.roles.get(role))}
        return {int(n) for text in texts for n in re.findall(r"(?<![\d.])\d{1,4}(?![\d.])", text)}

    def is_given(self, column: int) -> bool:
        return self.header[column].meaning.rank < 0

    def guess(self, column: int, taken: str, role: str, *others: str) -> None:
        """`role` is the one that confirms the guess."""
        heading, by_letter = self.header[column], f"column {letters(column)}"
        is_distinct = [own.text for own in self.header].count(heading.text) == 1
        line = columns_line(self.options, {(is_distinct and heading.text) or by_letter: role})
        choice = f" It may also be {listed(others, 'or')}." if others else ""
        hint = f"Say what it is in the YAML that extends this sheet.{choice}\n{line}"
        subject = f"the column {quoted(heading.text)}" if heading.text else by_letter
        self.columns.guesses.append(Guess(heading.cell, f"{subject} {taken}.", hint))

    def assign(self) -> None:
        stated = {heading.meaning.role for heading in self.header}
        for i, heading in sorted(enumerate(self.header), key=lambda item: item[1].meaning.rank):
            role, rank, doubt = heading.meaning
            if role == "more":
                self.columns.more.append(i)
            elif role not in (FIELD, PROSE, UNKNOWN):
                role = role if rank < 0 else self._by_content(i, role, stated)
                if (
                    self.roles.setdefault(role, i) == i
                    and doubt
                    and (role == "unit" or role not in TEXTS)
                ):
                    self.guess(i, f"is taken to be the {role}, but {doubt}", role, FIELD)
        if "gain" in self.roles:
            self.roles.pop("described", None)
        if "name" not in self.roles:
            self.roles["name"] = self.roles.pop(next(r for r in NAMES if r in self.roles))

    def _by_content(self, column: int, role: str, stated: set[str]) -> str:
        heading = self.header[column].text.lower()
        if role == "lsb" and "bit" not in heading:
            return self._bit_or_gain(column, stated)
        if role == "frame" and heading == "frame" and stated.isdisjoint(("subframe", *TICKS)):
            if not re.search(r"[5-9]|\d\d", " ".join(self.texts(column))):
                taken = "goes only up to 4, and is taken to be the subframe"
                self.guess(column, taken, "subframe", "frame")
                return "subframe"
        elif role == "bits":
            texts = self.texts(column)
            if stated & {"lsb", "msb", "start_bit"} and all(map(str.isdigit, texts)):
                return "length"
            if texts.count("12") > len(texts) / 3:  # bit 12 is no commoner than the others
                self.guess(
                    column, "is taken to give bit numbers, so 12 is one bit", "bits", "length"
                )
        return role

    def _bit_or_gain(self, column: int, stated: set[str]) -> str:
        """LSB may be the lowest bit, or what that is worth."""
        texts = self.texts(column)
        bits = sum(bool(re.fullmatch(r"[0-5]?\d|6[0-4]", text)) for text in texts)
        others = sum(not text.isdigit() for text in texts) if "msb" in stated else len(texts) - bits
        elsewhere = "lsb" in self.roles or (stated & {"bits", "start_bit"} and "msb" not in stated)
        if texts and (elsewhere or bits <= others):
            self.guess(column, "is taken to be the worth of one count", "gain", "lsb")
            return "gain"
        if not stated & {"msb", "length"}:
            self.guess(column, "is taken to be the lowest bit", "lsb", "gain")
        return "lsb"

    def settle_start_bit(self) -> None:
        """A start bit without an end bit, or the reverse, is the end from which lengths fit."""
        alone = [role for role in ("start_bit", "end_bit") if role in self.roles]
        if len(alone) != 1:
            return
        column, length = self.roles.pop(alone[0]), self.roles.get("length")
        rows = () if length is None else self.rows
        pairs = (" ".join(content_at(row, i or 0).words for i in (column, length)) for row in rows)
        spans = [[*map(int, p.split())] for p in pairs if re.fullmatch(r"\d\d? \d\d?", p)]
        up, down = sum(a + n - 1 <= WORD_BITS for a, n in spans), sum(a >= n for a, n in spans)
        end, other = ("msb", "lsb") if down > up else ("lsb", "msb")
        if self.roles.setdefault(end, column) == column and (
            max(up, down) < len(spans) or up == down
        ):
            self.guess(column, f"is taken to be the {end}", end, other)

    def settle_bits(self) -> None:
        located = [role for role in headings.BITS if role in self.roles and role != "length"]
        bits = self.numbers(*located)
        if 0 in bits and WORD_BITS not in bits:
            self._count_from_zero("bits", located[0])
        if not located:
            self._say(
                "word", "no column gives the bits, so each parameter is taken to fill its word."
            )
        if 0 in self.numbers("word"):
            self._say(
                "word", "there is a word 0, but words are taken to count from 1, the sync word."
            )

    def settle_counts(self) -> None:
        """0 means every subframe or frame, unless the column has another way to say so."""
        for role, last in (("subframe", SUBFRAMES), ("frame", FRAMES)):
            if (column := self.roles.get(role)) is None:
                continue
            texts, numbers = self.texts(column), self.numbers(role)
            has_blanks = len(texts) < len(self.texts(self.roles["word"]))
            says_every = any(text in EVERY for text in texts)
            among_others = any(re.search(r"^0\D|\D0$", text) for text in texts)
            other_way = says_every or among_others or (has_blanks and role == "frame")
            is_open = 0 in numbers and last not in numbers and not self.is_given(column)
            if is_open and other_way:
                self._count_from_zero(role, role)
                continue
            if is_open and len(numbers) == last:
                self.guess(column, f"runs from 0 to {last - 1}, but 0 is taken to mean all", role)
            if role == "subframe" and has_blanks and (says_every or 0 in numbers):
                self.columns.as_above.add(role)
            elif has_blanks and self._marks_sections(column, texts):
                self.guess(column, "has blanks that are taken to mean all, and not as above", role)

    def _marks_sections(self, column: int, texts: list[str]) -> bool:
        """Rising numbers from the first row on, as merged cells leave in CSV."""
        starts = bool(self.rows) and not content_at(self.rows[0], column).is_blank
        rises = all(map(str.isdigit, texts)) and all(
            a.zfill(2) < b.zfill(2) for a, b in pairwise(texts)
        )
        return starts and rises and len(texts) > 1 and not self.is_given(column)

    def _say(self, role: str, message: str, hint: str = "") -> None:
        self.columns.guesses.append(Guess(self.header[self.roles[role]].cell, message, hint))

    def _count_from_zero(self, counted: str, role: str) -> None:
        self.columns.from_zero.add(counted)
        heading = quoted(self.header[self.roles[role]].text)
        self._say(
            role, f"the column {heading} is taken to count from 0.", "Count from 1, as FRCS does."
        )

    def keep_others(self, own_fields: list[str] | None) -> None:
        columns, taken = self.columns, {*self.roles.values(), *self.columns.more}
        for i, heading in enumerate(self.header):
            is_empty = not any(self.contents(i))
            if i in taken:
                continue
            if is_empty and not (heading.text and columns.is_own):
                columns.remarks += [i] * (heading.meaning.role != FIELD)  # its cells may have notes
                continue
            is_distinct = heading.text and heading.text not in columns.fields
            name = heading.text if is_distinct else f"{heading.text} {letters(i)}".strip()
            columns.fields[name] = i
            is_listed = heading.text in own_fields if own_fields is not None else bool(heading.text)
            if heading.meaning.role != FIELD and not (columns.is_own and is_listed):
                self._judge(i)
        comments = self.roles.get("comments")
        if comments is not None and not self.is_given(comments):
            columns.remarks.append(comments)

    def _judge(self, column: int) -> None:
        """A column that gives nothing must be plainly prose."""
        heading = self.header[column]
        role, texts = heading.meaning.role, [t for t in self.texts(column) if t not in NOTHING]
        if headings.INPUT.search(heading.text.lower()):
            given = headings.input_role(heading.text)
            role = UNKNOWN if given in _SCALING and given not in self.roles else role
        if (
            role in (*TEXTS, PROSE)
            or not texts
            or (role == UNKNOWN and self._is_prose(column, texts))
        ):
            self.columns.remarks.append(column)
        elif role in self.roles:
            other = quoted(self.header[self.roles[role]].text)
            self.guess(column, f"is not used, since {other} gives the {role}", FIELD, role)
        else:
            name = self.roles["name"]
            filled = (
                row for row in self.rows if content_at(row, column).words.lower() not in NOTHING
            )
            names = dict.fromkeys(filter(None, (content_at(row, name).words for row in filled)))
            where = f". It has entries for {listed(names, most=6)}" if names else ""
            self.guess(
                column,
                f"is kept as text, and has no effect on values{where}",
                FIELD,
                "subframe, sign, gain, bias",
                "any other role",
            )

    def _is_prose(self, column: int, texts: list[str]) -> bool:
        heading = self.header[column].text
        if column == 0 and heading in ("", "Unnamed: 0"):  # as pandas numbers its rows
            return texts == [str(n) for n in range(len(texts))]
        # Text beyond the headings may be the end of a row that has slipped to the right.
        return bool(heading) and prose.are_sentences(texts) and not prose.has_terms(heading)

    def settle_decimal_mark(self) -> None:
        columns = (self.roles.get(role) for role in ("gain", "bias", "min", "max", "range"))
        contents = (content for column in columns for content in self.contents(column))
        marks = DecimalMarks.of(contents, "," if self.table.sheet.separator == ";" else ".")
        self.columns.marks = marks._replace(shown=marks.shown or "." * self.table.is_own)
