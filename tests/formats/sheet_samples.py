"""Workbooks and tables for the tests of spreadsheets."""

import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
import xlsxwriter

from frcs import formats
from frcs.formats.options import SheetOptions
from frcs.lint import engine
from frcs.semantics.formulas import convert


class Styled(NamedTuple):
    """A cell with the properties of an XlsxWriter format."""

    value: object
    style: dict


class Rich(tuple):
    """A cell of several runs, each a text or `Styled`."""


def struck(value):
    return Styled(value, {"font_strikeout": True})


def raised(text):
    return Styled(text, {"font_script": 1})


def workbook(path, rows, finish=lambda book, sheet: None):
    with xlsxwriter.Workbook(path, {"default_date_format": "d-mmm", "in_memory": True}) as book:
        sheet = book.add_worksheet("Frame 1")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, Rich):
                    runs = (
                        [book.add_format(own.style), own.value] if type(own) is Styled else [own]
                        for own in cell
                    )
                    sheet.write_rich_string(r, c, *(item for run in runs for item in run))
                elif isinstance(cell, Styled):
                    sheet.write(r, c, cell.value, book.add_format(cell.style))
                else:
                    sheet.write(r, c, cell)
        finish(book, sheet)
    return path


def saved_again(path, suffix):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = Path(path).absolute().parent
    kind = "csv:Text - txt - csv (StarCalc):44,34,76" if suffix == "csv" else suffix
    options = [f"-env:UserInstallation={(folder / 'office').as_uri()}", "--convert-to", kind]
    options += ["--infilter=CSV:44,34,76"] * (Path(path).suffix == ".csv")
    command = ["soffice", "--headless", *options, "--outdir", folder / "again", path]
    subprocess.run(command, check=True, capture_output=True)
    return folder / "again" / Path(path).with_suffix(f".{suffix}").name


def table(source, words=64, **columns):
    """From a text or a path, as a variant that gives its rate would read it."""
    data = source.encode() if isinstance(source, str) else source.read_bytes()
    options = SheetOptions(words, tuple(columns.items()))
    return formats.read_bytes(data, "a", "sheet", options=options)


def doubts(layout):
    """The warnings that bear on values."""
    return engine.doubts(layout)


def spots(parameter):
    return sorted((s.subframe, s.components[0].word) for s in parameter.samples)


def value(parameter, raw):
    return convert(parameter, raw)
