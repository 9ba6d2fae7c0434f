"""The time to load a workbook of 5,000 rows, and workbooks that expand, under a cap on memory.

    python -m tests.benchmarks.sheets [FOLDER]

FOLDER holds release 0.2.0, as `pip install --no-deps --target FOLDER` leaves it. Without it, the
workbook is timed against the same table as CSV.
"""

import csv
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.benchmarks.harness import FRCS, best, report
from tests.benchmarks.limits import BYTES, capped
from tests.formats.sheet_samples import workbook
from tests.support import ROOT

HEAD = ["Name", "Word", "Subframe", "MSB", "LSB", "Sign", "Resolution", "Unit", "Range", "Remarks"]
ROWS = [HEAD] + [
    [f"P{n}", 2 + n // 4, 1 + n % 4, 12, 3, "S", 0.25, "kt", "+/-128", f"From unit number {n}"]
    for n in range(5000)
]
ROW = b'<row><c t="s"><v>0</v></c></row>'
XLSX = {
    "far-cell": (
        "sheet1",
        b"</sheetData>",
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
    ),
    "one-long-row": ("sheet1", b"</sheetData>", b"<row>" + b"<c/>" * 15_000_000 + b"</row>"),
    "many-rows": ("sheet1", b"</sheetData>", ROW * 1_900_000),
    "full-sheet": (
        "sheet1",
        b"</sheetData>",
        (b"<row>" + b"<c><v>1</v></c>" * 250 + b"</row>") * 9000,
    ),
    "huge-merges": (
        "sheet1",
        b"<pageMargins",
        b"<mergeCells>" + b'<mergeCell ref="A2:XFD1048576"/>' * 400_000 + b"</mergeCells>",
    ),
    "many-styles": ("styles", b"</cellXfs>", b"<xf/>" * 10_000_000),
    "many-texts": ("Strings", b"</sst>", b"<si><t>a</t></si>" * 3_000_000),
    "past-64-mib": ("sheet1", b"</sheetData>", b" " * 2**27),
}
"""The member, and what is put before some text in it."""
ODS_SHEET = (
    '<table name="a"><table-row number-rows-repeated="7000"><table-cell value-type="string" '
    'number-columns-repeated="250"><p>text</p></table-cell></table-row></table>'
)


def load(path, package):
    script = f"import frcs; frcs.load({str(path)!r})"
    environment = os.environ | {"PYTHONPATH": str(package)}
    return lambda: subprocess.run(
        [sys.executable, "-c", script], env=environment, cwd=package, check=True
    )


def expanding(folder):
    small = zipfile.ZipFile(workbook(folder / "small.xlsx", ROWS[:3]))
    for name, (member, before, added) in XLSX.items():
        with zipfile.ZipFile(path := folder / f"{name}.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
            for own in small.namelist():
                archive.writestr(
                    own, small.read(own).replace(before, added * (member in own) + before)
                )
        yield path
    with zipfile.ZipFile(path := folder / "repeats.ods", "w") as archive:
        archive.writestr("content.xml", f"<sheets>{ODS_SHEET * 1000}</sheets>")
    yield path
    (path := folder / "commas.csv").write_text("Name,Word\n" + "," * 10**7 + "x")
    yield path


def main(release=None):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        book, text = workbook(folder / "a.xlsx", ROWS), folder / "a.csv"
        with text.open("w", newline="") as file:
            csv.writer(file).writerows(ROWS)
        times = best(
            load(book, ROOT), load(book, release) if release else load(text, ROOT), repeats=3
        )
        report(f"Load 5,000 rows of XLSX / {'release 0.2.0' if release else 'CSV'}", *times, 2)
        for path in expanding(folder):
            start = os.times().children_user
            done = subprocess.run(
                [*FRCS, "validate", "--no-cache", path], capture_output=True, preexec_fn=capped
            )
            failed = done.returncode not in (0, 1) or b"emory" in done.stderr + done.stdout
            verdict = "MISSED" if failed or b"Traceback" in done.stderr else "met"
            seconds = os.times().children_user - start
            print(f"{path.name}: {seconds:.1f} s of CPU, under {BYTES // 10**6} MB ({verdict})")


if __name__ == "__main__":
    main(*sys.argv[1:])
