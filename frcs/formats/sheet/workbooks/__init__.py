"""XLSX, XLS and ODS files as the sheets that a person sees."""

import os
import sys
import warnings
from collections.abc import Iterator
from importlib import import_module

from frcs.errors import LayoutError
from frcs.files import ZIP_START
from frcs.formats.sheet.cells import Sheet
from frcs.formats.sheet.workbooks.archive import Archive
from frcs.formats.sheet.workbooks.grid import Workbook, past_limit
from frcs.formats.text import refusal


def sheets(data: bytes, path: str) -> list[Sheet]:
    book = Workbook(path)
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl would not save
            return list(_read(data, book))
    except LayoutError:
        raise
    except MemoryError:
        raise past_limit(path, "the memory that is free") from None
    except Exception as error:  # the libraries may raise anything for a damaged file
        message = "This workbook cannot be read: it is damaged, or has a password."
        raise refusal(path, message) from error


def _import_openpyxl_alone() -> None:
    """It imports NumPy only to write NumPy's numbers. A Python caller may need that; we do not."""
    sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        import_module("openpyxl")
    finally:
        del sys.modules["numpy"]


def _read(data: bytes, book: Workbook) -> Iterator[Sheet]:
    """Only the library that the file needs is imported."""
    if not data.startswith(ZIP_START):
        return import_module(f"{__name__}.xls").read(data, book)
    archive = Archive(data, book.path)
    if "xl/workbook.bin" in archive:
        message = "This is an Excel binary workbook (.xlsb), which is not read."
        raise refusal(book.path, message, "Save it as .xlsx.")
    kind = "ods" if "content.xml" in archive else "xlsx"
    if kind == "xlsx" and "FRCS_OWN_PROCESS" in os.environ and "numpy" not in sys.modules:
        _import_openpyxl_alone()
    return import_module(f"{__name__}.{kind}").read(archive, book)
