"""Which rows are the samples of one parameter, and which only share a name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from frcs.formats import codes
from frcs.formats.importing import Importer
from frcs.formats.sheet.columns import FRAMES, SUBFRAMES
from frcs.formats.sheet.row import Row
from frcs.names import numbered
from frcs.wording import listed, number, quoted

Group = list[Row]

ROUGHLY_EVEN, EVEN = 1 / 8, 7 / 8
"""The shortest gap between samples, as a share of the mean gap.

Rows with the same bits may be roughly even; the parts of one number lie closer still.
"""
SHORTEST_SUBFRAME = 32
RATE_TOLERANCE = 0.05
"""A stated rate may be rounded, as 0.016 Hz is for once in 64 s."""

_HALF = re.compile(r"\b(?:[ml]s[hpw]|coarse|fine)\b", re.IGNORECASE)
_CONTINUATION = re.compile(r"(.*?)[-_ (]{1,3}(cont(inued|'?d)?\.?|sign( bit)?)\)?", re.IGNORECASE)
_EVERY_SUBFRAME = range(1, SUBFRAMES + 1)


def grouped(rows: list[Row], words: int, importer: Importer) -> dict[str, Group]:
    """The parameters, by names that are distinct. `words` is the length of a subframe."""
    by_name: dict[str, Group] = defaultdict(list)
    for row in rows:
        by_name[row.name].append(row)
    parameters: dict[str, Group] = {}
    repeated: Group = []
    for name, own in by_name.items():
        groups = [own]
        if len(own) > 1 and not all(row.piece for row in own):
            distinct = _split(own, _identity)
            repeated += [row for same in distinct for row in same[1:] if not row.is_spare]
            groups = list(_samples([same[0] for same in distinct], words))
        free = numbered(name, by_name)
        parameters |= zip([name, *(next(free) for _ in groups[1:])], groups, strict=True)
    if repeated:
        names = listed(dict.fromkeys(row.name for row in repeated), most=6)
        message = f"rows with the name, bits and scale of an earlier one are dropped: {names}."
        importer.report(codes.not_carried_over, repeated[0].place(), message)
    return parameters


def _split(rows: Group, key: Callable[[Row], object]) -> list[Group]:
    alike: dict[str, Group] = defaultdict(list)
    for row in rows:
        alike[repr(key(row))].append(row)
    return list(alike.values())


def _yaml(row: Row) -> list[str]:
    return [cell.words for cell in row.more] + [row.marked_text("details")]


def _identity(row: Row) -> object:
    return row.words, row.subframes, row.cycles, row.bits, row.conversion, row.applied, _yaml(row)


def _half(row: Row) -> list[str]:
    """The words, such as MSP or fine, by which its other cells call it half of a number."""
    texts = " ".join([*row.fields.values(), row.notes.get("comments", "")])
    return _HALF.findall(texts.lower())


def _samples(rows: Group, words: int) -> Iterator[Group]:
    are_halves = len({tuple(half) for row in rows if (half := _half(row))}) > 1

    def make(row: Row) -> object:
        return (
            row.width,
            row.conversion,
            row.applied,
            row.meaning,
            _yaml(row),
            are_halves and _half(row),
        )

    for alike in _split(rows, make):
        is_whole = _are_samples(alike, words)
        for group in [alike] if is_whole else _split(alike, lambda row: row.bits):
            yield from [group] if is_whole or _are_samples(group, words) else ([r] for r in group)


def _are_samples(rows: Group, words: int) -> bool:
    """Spare rows have nothing in common, unless they lie in one word."""
    if len(rows) == 1:
        return True
    if rows[0].is_spare and len({(row.bits, *row.words) for row in rows}) > 1:
        return False
    given = [pair for row in rows for pair in product(_spots(row), row.cycles or [-1])]
    spots, cycles = {spot for spot, _ in given}, {c for row in rows for c in row.cycles}
    if len(given) != len(spots) * (len(cycles) or 1) or len({c < 0 for _, c in given}) > 1:
        return False  # some spot lacks some frame, or has it twice
    least = ROUGHLY_EVEN if len({row.bits for row in rows}) == 1 and not cycles else EVEN
    return _evenness([spot[:2] for spot in spots], cycles, words) >= least


def _spots(row: Row) -> list[tuple[int, int, tuple[int, int] | None]]:
    return [(s, word, row.bits) for s in row.subframes or _EVERY_SUBFRAME for word in row.words]


def _evenness(spots: list[tuple[int, int]], cycles: set[int], words: int) -> float:
    """The shortest gap in time between some subframes and words, as a share of the mean gap.

    A frame that was made longer keeps its old words in its first half, quarter or eighth.
    """
    if not spots:
        return 0
    period = SUBFRAMES * (FRAMES if cycles else 1)
    needed = max(SHORTEST_SUBFRAME, *(word for _, word in spots))
    shares = []
    for length in {words, *(words >> n for n in (1, 2, 3) if words >> n >= needed)}:
        times = sorted(
            SUBFRAMES * c + s + w / length for c, (s, w) in product(cycles or [0], spots)
        )
        gaps = [b - a for a, b in pairwise([*times, times[0] + period])]
        shares.append(min(gaps) * len(gaps) / period)
    return max(shares)


def check_samples(group: Group) -> None:
    """Warn of what is read as the samples of one value, and may not be. L105 covers spacing."""
    if group[0].cycles and len(group[0].words) > 1:
        message = "its words in one frame are taken for samples, and not for parts of one value."
        group[0].guess("word", message)
    if len({row.notes["mnemonic"] for row in group if "mnemonic" in row.notes}) > 1:
        group[-1].guess("mnemonic", "its rows have different mnemonics, but are taken for samples.")
    on_sheets = _split(group, lambda row: row.cells["word"].source.path)
    if (
        len(on_sheets) > 1
        and len(_split([own[0] for own in on_sheets], lambda r: (r.subframes, r.cycles))) == 1
    ):
        group[-1].guess("word", "its rows lie on different sheets, but are taken for samples.")


def check_continuations(groups: dict[str, Group]) -> None:
    """A row such as "Pitch (cont.)" or "Pitch sign" has more of a parameter, but stays apart."""
    for name in groups:
        if (found := _CONTINUATION.fullmatch(name)) and found[1] in groups:
            message = f"{quoted(name)} seems to belong to it, but is a parameter of its own."
            groups[found[1]][0].guess("name", message)


def fill_rate(group: Group, words: int) -> None:
    """A table with a rate often gives only the first word."""
    first, rate = group[0], group[0].rate
    if not rate or not first.words:
        return
    listed_rate = sum(
        len(r.words) * (len(r.subframes) / SUBFRAMES or 1) * (len(r.cycles) / FRAMES or 1)
        for r in group
    )
    if abs(rate / listed_rate - 1) < RATE_TOLERANCE:
        return
    said = f"its rate is {number(rate)} Hz, but its words give {number(listed_rate)} Hz"
    fills = listed_rate == 1 and rate % 1 == 0 and rate > 1 and words % rate == 0
    if fills and len(group) == len(first.words) == 1 and 0 < first.words[0] <= words / rate:
        first.words = list(range(first.words[0], words + 1, int(words / rate)))
        said += f"; it is taken to be in words {listed(first.words)}"
    first.guess("rate" if "rate" in first.cells else "interval", f"{said}.")
