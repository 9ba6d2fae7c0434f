"""Mutate small layouts of every format, and put each through all that a user can do with it.

    python -m tests.benchmarks.fuzz COUNT [FIRST_SEED [FORMAT ...]]

Anything but one of our own errors is a fault. So is a written file that `diff` finds altered
although no loss was reported. Each input follows from its seed alone.
"""

import csv
import io
import random
import re
import resource
import sys
import time
import traceback
import warnings
import zipfile
from collections import Counter
from contextlib import suppress

import frcs
from frcs import formats
from frcs.api import whole
from frcs.compare.changes import compare
from frcs.formats.bounds import bounded
from frcs.lint import display
from frcs.report import html, terminal
from tests.formats.ags_samples import FRA, PAR
from tests.formats.prm_samples import PRM
from tests.formats.sheet_samples import Rich, Styled, raised, struck, workbook
from tests.support import CASES, layout

NUMBERS = (
    "0 1 2 3 4 7 12 13 16 63 64 65 255 4095 4096 -1 -0 0.5 1e308 -1e308 1e-320 INF NaN 9" + "9" * 19
)
DEBRIS = [*"\"',:[]{}<>&*#|-/\t\n\0 °", "ALL", "MIN", "MAX", "yes", "TRUE", "null", "<<: ", "1:9"]
NUMBER_FORMATS = ["0%", "0,", '0" kt"', "# ?/?", "0.0E+00", ";;;", "d-mmm", "[Red](0);0-0", "@"]
BODIES = [
    "- {name: A, unit: deg, part: {word: [2, 9], lsb: 3, sign: yes, gain: 0.5}, range: [-9, 9]}",
    "- {name: B, part: {word: 3, pieces: [{raw: [0, 9], bcd: 44}, {raw: [10, 99], table: "
    "[[10, 1], [99, 2]]}]}, labels: {1: X, '(1 MAX]': Y}}",
    "- {name: C, unit: deg, part: {join: [{word: 4}, {word: 5, msb: 3, overlap: 1}], "
    "synchro: teledyne, time: 0.5}, accuracy: {rms: {'[0 9]': 1}}, dits: {label: 324}}",
    "frame_counter: {word: 8, subframe: 1}\nparameters:\n- {name: D, unwrap: yes, part: "
    "[{word: 6, subframe: 2, frame: 3}, {word: 7, subframe: 2, frame: 4, gain: 4096}]}",
    "- {name: E, type: string, part: [{word: 2, msb: 7}, {word: 3, bits: 0x7F}]}",
]


SHEETS = [
    "Name,Sign,MSB,LSB,Word,SF,SUPF,Unit,Range,Res\nA MSH,S,12,3,2,0,0,ft,+/-16,512\n"
    "A LSH,,12,1,3,0,0,ft,0-9,1\nB,,4,1,4,1,3,,,10\nB,,8,5,4,1,3,,,1\n",
    "Parameter;Wd;Start bit;Length;Type;Slope;Bias;Rate;States\nP;2;3;10;BNR;0,5;-4;2;\n"
    ";9;;;;;;;\nQ;3, 5;1;2;Discrete;;;;0 = UP / 1 = DOWN\n",
]


def seeds():
    layouts = [layout(body, 16) for body in BODIES]
    found = {
        format: [frcs.dumps(each, format, allow_loss=format != "yaml") for each in own]
        for format in formats.WRITABLE
        if format != "xlsx"
        for own in [layouts[:2] if format == "fred" else layouts]
    }
    for format in ("frcs", "yaml", "fred"):
        found[format] += [file.read_text("utf-8") for file in sorted((CASES / format).iterdir())]
    tables = sorted((CASES / "sheets").iterdir())
    found["csv"] += SHEETS + [f.read_text("utf-8", "replace") for f in tables if f.suffix == ".csv"]
    found["xlsx"] = found["csv"]
    found["sheet"] = [f.read_bytes() for f in tables if f.suffix in (".xlsx", ".xls", ".ods")]
    head, *parameters = PRM.split("PA11")
    found["prm"] = [f"{head}PA11{own}" for own in parameters]
    frame = [row for row in FRA.splitlines(True) if row[0] in "13"]
    found["ags"] = [
        "".join([*frame, *(r for r in FRA.splitlines(True) if f"|{own.split()[0]}\t" in r)])
        + f"\f1|{own}"
        for own in re.split(r"(?m)^1\|", PAR)[1:]
    ]
    return found


def mutated(text, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        lines, kind = text.splitlines(True) or [""], rng.random()
        if kind < 0.55 and (numbers := list(re.finditer(r"-?\d+(\.\d+)?", text))):
            found, new = rng.choice(numbers), rng.choice(NUMBERS.split())
            text = (
                text[: found.start()]
                + new.rjust(len(found[0]) * ("PA11" in text))
                + text[found.end() :]
            )
        elif kind < 0.7:
            lines[rng.randrange(len(lines))] = rng.choice(
                ["", rng.choice(lines), rng.choice(lines) * 2]
            )
            text = "".join(lines)
        elif kind < 0.8 and (words := list(re.finditer(r"[A-Za-z_]+", text))):
            text = text.replace(rng.choice(words)[0], rng.choice(words)[0], rng.choice([1, 2]))
        else:
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(["", *DEBRIS]) + text[at + rng.choice([0, 1, 9]) :]
    return text


def as_workbook(text, rng):
    """A table, with some cells as a person might dress them."""

    def dressed(own):
        value = float(own) if re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]+)?", own) else own.lstrip("={")
        if not own or rng.random() > 0.03:
            return value
        formatted = Styled(value, {"num_format": rng.choice(NUMBER_FORMATS)})
        marked = [Rich([own, mark(rng.choice(DEBRIS))]) for mark in (raised, struck)]
        return rng.choice([struck(value), formatted, *marked])

    def finish(_, sheet):
        row, column = rng.randrange(9), rng.randrange(9)
        sheet.set_row(rng.randrange(20), options={"hidden": True})
        if rng.random() < 0.2:
            sheet.merge_range(row, column, row + 1, column + rng.randrange(3), rng.choice(DEBRIS))

    rows = csv.reader(
        text.lstrip("\ufeff").splitlines(True), delimiter=";" if ";Wd;" in text else ","
    )
    return workbook(io.BytesIO(), [list(map(dressed, row)) for row in rows], finish).getvalue()


def damaged(data, rng):
    """A workbook with a mutated member; or with some bytes changed, or cut off."""
    if data.startswith(b"PK") and rng.random() < 0.9:
        before = zipfile.ZipFile(io.BytesIO(data))
        parts = "sheet1|Strings|styles|workbook|content"
        victim = rng.choice([name for name in before.namelist() if re.search(parts, name)])
        with zipfile.ZipFile(out := io.BytesIO(), "w") as after:
            for name in before.namelist():
                own = before.read(name)
                lines = own.decode().replace("><", ">\n<") if name == victim else None
                after.writestr(name, mutated(lines, rng).replace(">\n<", "><") if lines else own)
        return out.getvalue()
    changed = bytearray(data[: rng.choice([len(data), len(data), rng.randrange(1, len(data))])])
    for _ in range(rng.randrange(4)):
        changed[rng.randrange(len(changed))] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
    return bytes(changed)


def as_bytes(seed, format, rng):
    if format == "sheet":
        return damaged(seed, rng)
    text = mutated(seed, rng)
    if format != "ags":
        return as_workbook(text, rng) if format == "xlsx" else text.encode()
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, member in zip(("a.fra", "a.par"), text.split("\f"), strict=False):
            archive.writestr(name, member)
    return data.getvalue()


def use(data, format):
    """Whether it loaded."""
    try:
        read = formats.read_bytes(data, "a", format)
        findings = frcs.validate(read)
        assert all(map(display.full, findings))
        bounded(whole(read))
    except frcs.LayoutError as error:
        assert all(map(display.full, error.diagnostics))
        return False
    sound = not any(found.severity == "error" for found in findings)
    for target in formats.WRITABLE:
        if target == "xlsx" and len(data) % 16:  # it is slow, and shares its rows with CSV
            continue
        with suppress(frcs.LayoutError):
            text, losses = formats.write(read, target)
            altered = [c for c in compare(read, frcs.loads(text, target)) if c.alters_values]
            assert losses or not sound or not altered, f"{target}: {altered}"
    terminal.overview(read), terminal.word(read, 2)
    for parameter in read.parameters[-2:]:
        terminal.detail(read, parameter)
    with suppress(frcs.LayoutError):
        html.render(read, findings, "a")
    return True


def main(count, first=0, *only):
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    texts, loaded, faults = seeds(), 0, Counter()
    for seed in range(first, first + count):
        rng, start = random.Random(seed), time.process_time()
        format = rng.choice(only or list(texts))
        try:
            loaded += use(as_bytes(rng.choice(texts[format]), format, rng), format)
            assert time.process_time() - start < 5, "it took over 5 s"
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults[where := (place.filename, place.lineno, format)] += 1
            if faults[where] < 3:
                print(f"seed {seed}, {where}: {error!r:.300}", flush=True)
    print(f"{count:,} inputs, of which {loaded:,} loaded. Faults: {faults.total()}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]), *sys.argv[3:])
