"""AirFASE PRM: fixed columns, one tagged record to a line."""

import re
from collections import defaultdict
from dataclasses import dataclass

from frcs.diagnostics import Place, Source
from frcs.formats import codes, importing
from frcs.formats.importing import Broken, Importer
from frcs.model import (
    Bcd,
    Component,
    Conversion,
    Dits,
    Interpretation,
    Layout,
    Parameter,
    Part,
    Polynomial,
    Sample,
    Superframe,
)
from frcs.model.conversion import Step
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import ItemPath
from frcs.wording import quoted

_TAGS = {"PA11", "PA12", "PA17", "PA21", "PA22", "PA31", "PA32", "PA41", "PA50", "PA62", "PA70"}
_CODINGS = {"BNR": "Binary", "BCD": "BCD", "DIS": "Discrete", "ISO": "ISO 5"}
_REPEAT = 19
"""The columns from one component, or one label, to the next."""
_NO_LIMIT = 999_999
"""A raw range's fields cannot hold the counts of a wide value, so all nines means no limit."""


@dataclass(frozen=True)
class _Line:
    source: Source
    number: int
    text: str

    def field(self, start: int, stop: int | None = None) -> str:
        return self.text[start:stop].strip()

    def place(self, start: int = 0, stop: int | None = None) -> Place:
        end = start + len(self.text[start:stop].rstrip())
        return Place(self.source, self.number, start + 1, self.number, end + 1)

    def integer(self, start: int, stop: int, what: str) -> int:
        return importing.integer(self.text[start:stop], self.place(start, stop), what)

    def real(self, start: int, stop: int, what: str) -> float:
        return importing.real(self.text[start:stop], self.place(start, stop), what)

    def scientific(self, start: int, what: str) -> float:
        """A number of 14 columns. Cut off at its exponent, it would still read as a number."""
        stop = start + 14
        if spilled := re.match(r"\S\d{1,7}(?![\d.])", self.text[stop - 1 :]):
            where = self.place(start, stop - 1 + spilled.end())
            raise Broken(where, f"{what} runs past column {stop}, where its field ends.")
        return self.real(start, stop, what)


_Lines = dict[str, list[_Line]]
_Samples = list[tuple[_Line, list[list[Component]]]]
"""Each sample's line, and its components, each in all of its subframes."""


def read(source: Source) -> Layout:
    importer = Importer("prm")
    head: _Lines = defaultdict(list)
    groups: list[_Lines] = []
    for number, text in enumerate(source.lines, 1):
        text = text.lstrip("\f")
        line, tag = _Line(source, number, text.replace("\xa0", " ").rstrip()), text[:4]
        if tag == "PA11":
            groups.append(defaultdict(list))
        if tag in _TAGS and groups:
            groups[-1]["PA31" if tag == "PA32" else tag].append(line)
        elif tag.startswith("HDR"):
            head["HDR"].append(line)
        elif tag in ("DAT1", "SUP1") and not head[tag]:
            head[tag].append(line)
        elif text.strip():
            what = (
                f"the record {quoted(tag)}"
                if re.match(r"[A-Z]{2,3}\d", tag)
                else "this title or other text"
            )
            importer.report(
                codes.not_understood,
                line.place(),
                f"{what} is not understood here, and is passed over.",
            )
    top = source.line_place(1)
    with importer.frame(top):
        layout = _frame(head, importer, top)
    for lines in groups:
        name = next((line.field(5) for line in lines["PA17"]), "") or lines["PA11"][0].field(19, 32)
        with importer.parameter(name, lines["PA11"][0].place()):
            _ParameterReader(name, lines, importer).read()
    importer.make_distinct({parameter.name for parameter in layout.parameters})
    places: dict[ItemPath, Place] = {(): top, ("records",): head["DAT1"][0].place()}
    if head["SUP1"]:
        places["frame_counter",] = head["SUP1"][0].place()
    return importer.finish(layout, places)


def _frame(head: _Lines, importer: Importer, top: Place) -> Layout:
    if not head["DAT1"]:
        raise Broken(
            top, "the DAT1 record, which gives the words per second, is missing.", codes.bad_key
        )
    layout = Layout.arinc717(head["DAT1"][0].integer(8, 13, "the words per second"))
    for line in head["HDR"][:1]:
        layout.header.modified = " ".join(
            re.findall(r"\d{1,2}[A-Za-z]{3}\d{2,4}|\b\d{6}\b", line.text)
        )
    for line in head["SUP1"]:
        frames = line.integer(8, 12, "the frames per superframe")
        if frames and line.integer(17, 22, "the counter's word"):
            importer.add_counter(layout, _components(line, 12)[0], frames, line.place())
    return layout


def _components(line: _Line, start: int) -> list[Component]:
    """The component whose fields start at a column, once for each of its subframes."""
    listed, where = line.field(start, start + 5), line.place(start, start + 5)
    numbers = "1,2,3,4" if listed.upper() == "ALL" else listed
    word = line.integer(start + 5, start + 10, "the word")
    bits = (
        line.integer(start + 10, start + 13, "the low bit"),
        line.integer(start + 13, start + 16, "the high bit"),
    )
    subframes = [importing.integer(text, where, "the subframe") for text in numbers.split(",")]
    return [Component(subframe=subframe, word=word, bits=bits) for subframe in subframes]


class _ParameterReader:
    def __init__(self, name: str, lines: _Lines, importer: Importer) -> None:
        self.name, self.lines, self.importer = name, lines, importer
        self.places: dict[ItemPath, Place] = {(): self._one("PA11").place(19, 32)}

    def _one(self, tag: str) -> _Line:
        if len(self.lines[tag]) != 1:
            line = (self.lines[tag] or self.lines["PA11"])[-1]
            raise Broken(
                line.place(),
                f"expected one {tag} record, but found {len(self.lines[tag])}.",
                codes.bad_key,
            )
        return self.lines[tag][0]

    def read(self) -> None:
        first, about, form = (self._one(tag) for tag in ("PA11", "PA12", "PA21"))
        kind, short = about.field(16, 25).upper(), first.field(19, 32)
        if kind not in _CODINGS:
            raise Broken(
                about.place(16, 25), f"the format {quoted(kind)} is not BNR, BCD, DIS or ISO."
            )
        groups = form.field(9, 17) if kind in ("BCD", "ISO") else ""
        if not re.fullmatch("[1-9]*", groups):
            raise Broken(
                form.place(9, 17), f"expected the bits of each group, but found {quoted(groups)}."
            )
        self.places |= {("unit",): about.place(27, 53), ("signed",): form.place(20, 23)}
        parameter = Parameter(
            name=self.name,
            mnemonic="" if short == self.name else short,
            id=first.field(5, 12),
            comments=first.field(32),
            modified=about.field(53, 63),
            unit=about.field(27, 53),
            signal_type=about.field(7, 16),
            dits=Dits(coding=_CODINGS[kind] if about.field(7, 16) == "DITS" else ""),
            signed=kind != "ISO"
            and bool(form.field(20, 23) and form.integer(20, 23, "the sign flag")),
            range=self._range(),
            interpretations=self._labels(),
        )
        samples = self._sample_columns()
        self._check_counts(form, samples)
        if kind == "BNR" and not self.lines["PA41"]:
            self.importer.assume(self.places[()], "it has no PA41 record, so it decodes to counts.")
        parameter.superframe = self._superframe(samples)
        width = sum(column[0].width for column in samples[0][1])
        digits: list[Step] = [Bcd(groups=list(map(int, groups)))] if kind == "BCD" else []
        parameter.conversions = (
            [] if kind == "ISO" else self._conversions(digits, width, parameter.signed)
        )
        parameter = self._located(parameter, samples)
        if kind == "ISO":
            parameter = importing.as_text(parameter, self._characters(groups, parameter, form))
        self.importer.add(parameter, self.places)

    def _sample_columns(self) -> _Samples:
        """For each PA31 line, its components, with those of the PA32 lines that continue it."""
        samples: _Samples = []
        latest: dict[int, list[list[Component]]] = {}
        for line in self.lines["PA31"]:
            number = line.integer(5, 9, "the sample number")
            columns = [
                _components(line, start) for start in range(16, max(len(line.text), 17), _REPEAT)
            ]
            self.importer.count(sum(map(len, columns)), line.place())
            if line.text.startswith("PA31"):
                samples.append((line, columns))
                latest[number] = columns
            elif number in latest:
                latest[number] += columns
            else:
                raise Broken(
                    line.place(), f"this PA32 record continues sample {number}, which has no PA31."
                )
        if not samples:
            raise Broken(
                self.places[()], "it has no PA31 record, and so no location.", codes.bad_key
            )
        return samples

    def _check_counts(self, form: _Line, samples: _Samples) -> None:
        """PA21 counts the samples and their parts, and so shows if a line has been lost."""
        number = samples[0][0].field(5, 9)
        counts = {
            (5, 9, "samples a frame"): sum(max(map(len, columns)) for _, columns in samples),
            (17, 20, "parts"): sum(len(c) for line, c in samples if line.field(5, 9) == number),
        }
        for (start, stop, what), found in counts.items():
            if (stated := form.field(start, stop)).isdecimal() and int(stated) > found:
                message = f"it should have {int(stated)} {what}, but its location gives {found}."
                self.importer.assume(form.place(start, stop), f"{message} Is a line lost?")

    def _located(self, parameter: Parameter, samples: _Samples) -> Parameter:
        if any(len(column) != len(columns[0]) for _, columns in samples for column in columns):
            if len({len(columns) for _, columns in samples}) > 1:
                raise Broken(
                    samples[0][0].place(), "its samples have different numbers of components."
                )
            parts = [
                Part(
                    samples=[Sample(components=[c]) for column in same for c in column],
                    superframe=parameter.superframe,
                )
                for same in zip(*(columns for _, columns in samples), strict=True)
            ]
            return importing.summed(parameter, parts, samples[0][0].place())
        rows = [(row, line) for line, columns in samples for row in zip(*columns, strict=True)]
        rows.sort(key=lambda pair: (pair[0][0].subframe, pair[0][0].word))
        self.places |= {("samples", i): line.place(16) for i, (_, line) in enumerate(rows)}
        return parameter.replace(samples=[Sample(components=list(row)) for row, _ in rows])

    def _superframe(self, samples: _Samples) -> Superframe | None:
        if not (lines := self.lines["PA70"]):
            return None
        frames = list(dict.fromkeys(line.integer(16, 24, "the frame") for line in lines))
        if min(frames) < 1:
            raise Broken(lines[0].place(16), "the frames of a superframe count from 1.")
        if len(frames) > 1:
            if any(columns != samples[0][1] for _, columns in samples):
                message = (
                    "it has several frames and several locations, "
                    "and which go together is not known."
                )
                raise Broken(lines[1].place(), message)
            del samples[1:]
        self.places["superframe",] = lines[0].place()
        return Superframe(counter=COUNTER_NAME, cycles=[frame - 1 for frame in frames])

    def _conversions(self, digits: list[Step], width: int, signed: bool) -> list[Conversion]:
        pieces = []
        for line in self.lines["PA41"]:
            self.places.setdefault(("conversions",), line.place())
            steps = list(digits)
            if line.integer(24, 29, "the conversion flag"):
                steps += self._polynomial(line)
            low, high = (
                line.integer(8, 16, "the raw minimum"),
                line.integer(16, 24, "the raw maximum"),
            )
            pieces.append((low, high, steps))
        if len(pieces) == 1 and pieces[0][0] <= 0 and pieces[0][1] in (0, 99_999, _NO_LIMIT):
            return importing.whole_range(pieces[0][2])
        pieces = [
            (
                -(2**width) if low == -_NO_LIMIT else low,
                2**width if high == _NO_LIMIT else high,
                steps,
            )
            for low, high, steps in pieces
        ]
        if digits and len(pieces) > 1:
            self.importer.assume(
                self.lines["PA41"][0].place(),
                "the raw ranges are taken to be of the bits, not of the BCD number.",
            )
        return (
            importing.piecewise(pieces, width, signed) if pieces else importing.whole_range(digits)
        )

    def _polynomial(self, line: _Line) -> list[Step]:
        degree = line.integer(29, 33, "the degree")
        if degree not in (1, 2):
            raise Broken(line.place(29, 33), f"only degrees 1 and 2 are understood, not {degree}.")
        coefficients = [
            line.scientific(start, "a coefficient") for start in (33, 47, 61)[: degree + 1]
        ]
        if degree == 1 and line.field(61, 75) and line.scientific(61, "a coefficient"):
            self.importer.assume(
                line.place(61, 75), "the degree is 1, so this third coefficient is left out."
            )
        return [] if coefficients == [0, 1] else [Polynomial(coefficients=coefficients)]

    def _characters(self, groups: str, parameter: Parameter, form: _Line) -> list[tuple[int, int]]:
        """The first character is the least significant group."""
        width = parameter.width
        size = 8 if width % 8 == 0 and width % 7 else 7
        widths = [int(digit) for digit in reversed(groups)] or [size] * (width // size)
        if not width or sum(widths) != width:
            raise Broken(
                form.place(9, 17),
                f"its characters take {sum(widths)} bits, but a sample has {width}.",
            )
        return [(sum(widths[:i]), own) for i, own in enumerate(widths)]

    def _range(self) -> tuple[float, float] | None:
        for line in self.lines["PA22"][:1]:
            self.places["range",] = line.place(5, 33)
            ends = line.scientific(5, "the minimum"), line.scientific(19, "the maximum")
            return ends if ends != (0, 0) else None
        return None

    def _labels(self) -> list[Interpretation]:
        labels: list[Interpretation] = []
        for line in self.lines["PA62"]:
            for start in range(5, len(line.text), _REPEAT):
                if text := line.field(start + 6, start + _REPEAT):
                    self.places["interpretations", len(labels)] = line.place(start, start + _REPEAT)
                    labels.append(
                        Interpretation.of(line.real(start, start + 6, "a label's value"), text)
                    )
        return labels
