"""Small layouts and recordings, made without the code under test."""

import socket
import sys
import textwrap
from pathlib import Path

import numpy as np

import frcs
from frcs import formats
from frcs.errors import LayoutError

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
CASES = ROOT / "tests/cases"
FRCS = [sys.executable, "-m", "frcs"]
SYNC = [0x247, 0x5B8, 0xA47, 0xDB8]

HEADER = '"1.0","","Type","","","7","","",TRUE,,,4,"",""'


def parameter(name="P", at="1,2,1 12\nWORD_OFFSET", **given):
    """An FRCS parameter block. Each keyword replaces a line, or the cycles."""
    lines = {
        "names": f'"{name}","","",FALSE,,"",""',
        "at": at,
        "cycles": "",
        "conversion": 'FALSE,,,"",',
        "accuracy": ",,,",
        "sensor": '"","",""',
        "dits": '000o,,""',
    }
    return "PARAMETER:\n" + "\n".join((lines | given).values()) + "\n\n"


def sync(number, code=None, **given):
    code = SYNC[number - 1] if code is None else code
    usual = {
        "names": f'"Sync {number}","","",TRUE,,"",""',
        "at": f"{number},1,1 12\nWORD_OFFSET",
        "accuracy": f"{code} {code},,,",
    }
    return parameter(**usual | given)


def frcs_text(*parameters, header=HEADER, records=("12,64,0,0,1",), syncs=None):
    blocks = [sync(n) for n in (1, 2, 3, 4)] if syncs is None else syncs
    geometry = "".join(f"RECORD:\n{record}\n" for record in records)
    return f"HEADER:\n{header}\n{geometry}" + "".join([*blocks, *parameters])


def steps(*lines, signed="FALSE", unit="kt", raw="ALL", labels=""):
    """The conversion items of one conversion."""
    return f"{signed},{raw}," + "".join(f"{line}\n\n" for line in lines) + f'\n,,"{unit}",{labels}'


def yaml_text(body, words=64):
    """A list gives the parameters; a mapping gives top-level keys."""
    body = textwrap.dedent(body).strip("\n")
    usual = {"aircraft": "Type", "serial_number": "7", "words_per_s": f"{words}"}
    keys = {"words_per_s": "words_per_second"}
    top = "".join(f"{keys.get(k, k)}: {v}\n" for k, v in usual.items() if k not in body)
    return f"{top}parameters:\n{body}\n" if body.startswith("-") else f"{top}{body}\n"


def layout(body, words=64):
    return frcs.loads(yaml_text(body, words), "yaml")


def findings(text, format=None):
    try:
        data = text if isinstance(text, bytes) else text.encode()
        return frcs.validate(formats.read_bytes(data, "test", format))
    except LayoutError as error:
        return error.diagnostics


def marked(text):
    """The text without its », and the line and column where that stood."""
    before, _, after = text.partition("»")
    return before + after, (before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1)


def subframes(count, words=64, seed=None):
    """Rows of words with the usual sync words: zeros, or with a seed, noise."""
    rows = np.zeros((count, words), np.int64)
    if seed is not None:
        rows = np.random.default_rng(seed).integers(1, 4095, (count, words))
    rows[:, 0] = np.resize(SYNC, count)
    return rows


def aligned(rows):
    return b"".join(np.asarray(row).astype("<u2").tobytes() for row in rows)


def bits_of(words, order, width=12):
    return [
        int(bit) for word in words for bit in f"{word:0{width}b}"[:: -1 if order == "little" else 1]
    ]


def pack(words, packing, before=()):
    """Words in any packing, after some stray bits, or for the aligned ones, bytes."""
    words = [int(word) for word in words]
    if packing.startswith("aligned"):
        return (
            bytes(before) + np.array(words, "<u2" if packing == "aligned-le" else ">u2").tobytes()
        )
    order = "big" if packing == "packed-be" else "little"
    bits = [*before, *bits_of(words, order)]
    if packing == "biphase":
        levels = [0]
        for bit in bits:
            levels += [1 - levels[-1], (1 - levels[-1]) ^ bit]
        return np.packbits(levels[1:]).tobytes()
    return np.packbits(bits, bitorder=order).tobytes()


def values(body, rows, name="P"):
    return frcs.decode(layout(body, len(rows[0])), aligned(rows))[name].values


def same(actual, expected):
    np.testing.assert_allclose(
        np.asarray(actual, float), np.asarray(expected, float), rtol=1e-12, atol=1e-12
    )


def case_values(case, words, name="P"):
    """The values that a layout in `tests/cases` gives for some words in word 2 of subframe 1."""
    rows = subframes(4 * len(words))
    rows[::4, 1] = words
    return frcs.decode(frcs.load(CASES / case), aligned(rows))[name].values


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
