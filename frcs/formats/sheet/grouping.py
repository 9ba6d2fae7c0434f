"""Which rows are the samples of one parameter, and which only share a name."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

from frcs.formats import codes
from frcs.formats.importing import Importer
from frcs.formats.sheet.rows import Row
from frcs.formats.yaml.emitter import inline
from frcs.formats.yaml.locations import ranged
from frcs.names import numbered
from frcs.wording import listed, number, quoted

Group = list[Row]

_PART_WORDS = re.compile(
    r"(?i)\b(?:[ml]s(?:h|p|d|b|w|digit|data)?(?: ?\+ ?\d)?|coarse|fine)\b(?: bnr)?|x ?1[0.]*\b"
)


def grouped(rows: list[Row], words: int, importer: Importer) -> dict[str, Group]:
    """The parameters, by names that are distinct. `words` is the length of a subframe."""
    by_name: dict[str, Group] = defaultdict(list)
    for row in rows:
        by_name[row.name].append(row)
    parameters: dict[str, Group] = {}
    repeated: Group = []
    for name, own in by_name.items():
        distinct = {_identity(row): row for row in reversed(own)}
        kept = {id(row) for row in distinct.values()}
        repeated += [row for row in own if id(row) not in kept and not row.is_spare]
        groups = list(_samples([row for row in own if id(row) in kept], words))
        free = numbered(name, by_name)
        named = dict(zip([name, *(next(free) for _ in groups[1:])], groups, strict=True))
        parameters |= named
        if len(groups) > 1 and not own[0].is_spare:
            _report_clash(named, importer)
    if repeated:
        names = listed(dict.fromkeys(row.name for row in repeated), most=6)
        message = f"rows with the name, bits and scale of an earlier one are dropped: {names}."
        importer.report(codes.not_carried_over, repeated[0].place(), message)
    _report_parts(parameters, importer)
    return parameters


def _identity(row: Row) -> str:
    more = [cell.text for cell in row.more]
    return repr((row.words, row.subframes, row.cycles, row.bits, row.conversion, more))


def _make(row: Row) -> str:
    return repr((row.width, row.conversion, row.meaning, [cell.text for cell in row.more]))


def _samples(rows: Group, words: int, by_bits: bool = False) -> Iterator[Group]:
    alike: dict[object, Group] = defaultdict(list)
    for row in rows:
        alike[row.bits if by_bits else _make(row)].append(row)
    for group in alike.values():
        if len(group) == 1 or _are_samples(group, words):
            yield group
        else:
            yield from ([row] for row in group) if by_bits else _samples(group, words, True)


def _are_samples(rows: Group, words: int) -> bool:
    """Samples are spread evenly in time. If they are in the same bits, roughly will do; but the
    pieces of one number lie close together, and spare rows have nothing in common."""
    spots = {(s, w, r.bits) for r in rows for s in r.subframes or (1, 2, 3, 4) for w in r.words}
    cycles = {cycle for row in rows for cycle in row.cycles or [-1]}
    listed_ones = sum(
        len(r.subframes or "1234") * len(r.words) * len(r.cycles or "1") for r in rows
    )
    if listed_ones != len(spots) * len(cycles) or (-1 in cycles and len(cycles) > 1):
        return False
    same_bits = len({row.bits for row in rows}) == 1
    if rows[0].is_spare and not (same_bits and len({tuple(row.words) for row in rows}) == 1):
        return False
    longest = max(word for _, word, _ in spots)
    period = 4 if -1 in cycles else 64
    for length in {words, *(words >> n for n in (1, 2, 3) if words >> n >= max(longest, 32))}:
        times = sorted(4 * c + s + w / length for c, (s, w, _) in product(cycles, spots))
        gaps = [b - a for a, b in pairwise([*times, times[0] + period])]
        if min(gaps) * len(gaps) / period >= (1 / 8 if same_bits and period == 4 else 7 / 8):
            return True
    return False


def fill_rate(group: Group, words: int) -> None:
    """A table with a rate often gives only the first word."""
    first, rate = group[0], group[0].rate
    listed_rate = sum(
        len(r.words) * (len(r.subframes) or 4) / 4 * (len(r.cycles) or 16) / 16 for r in group
    )
    if not rate or not first.words or abs(rate / listed_rate - 1) < 0.05:
        return
    said = f"its rate is {number(rate)} Hz, but its words give {number(listed_rate)} Hz"
    fills = listed_rate == 1 and rate % 1 == 0 and words % rate == 0
    if fills and len(group) == len(first.words) == 1 and 0 < first.words[0] <= words / rate:
        first.words = list(range(first.words[0], words + 1, int(words / rate)))
        said += f"; it is taken to be in words {listed(map(str, first.words), most=8)}"
    first.guesses.append((first.place("rate"), f"{said}."))


def _report_clash(named: dict[str, Group], importer: Importer) -> None:
    first, second, *_ = named.values()
    others = listed(map(quoted, list(named)[1:]))
    message = f"rows of this name are not samples of one value, so there is also {others}."
    with importer.parameter(first[0].name, second[0].place()):
        importer.assume(second[0].place(), message, _joining(first[0].name, named))


def _report_parts(parameters: dict[str, Group], importer: Importer) -> None:
    stems: dict[str, dict[str, Group]] = defaultdict(dict)
    for name, group in parameters.items():
        stem, marks = _PART_WORDS.subn("", group[0].name)
        if marks and not group[0].is_spare and not group[0].more:
            stems[" ".join(re.sub(r" [-/](?= |$)", " ", stem).split())][name] = group
    for stem, named in stems.items():
        if len({group[0].name for group in named.values()}) > 1 and (hint := _joining(stem, named)):
            message = (
                f"{listed(map(quoted, named))} look like the parts of one number. They stay apart."
            )
            first = next(iter(named))
            for row in (row for group in named.values() for row in group):
                row.keep_range_as_text()  # it is mostly that of the whole number
            with importer.parameter(first, named[first][0].place()):
                importer.report(codes.parts_apart, named[first][0].place(), message, hint)


def _joining(name: str, named: dict[str, Group]) -> str:
    """The entry that sums some parameters, if their scales differ as those of parts do."""
    groups = sorted(named.values(), key=lambda group: abs(group[0].conversion.get("gain", 1)))
    gains = [group[0].conversion.get("gain", 1) for group in groups]
    if len(set(gains)) < len(gains) or 0 in gains:
        return ""
    parts: list[dict[str, object]] = []
    for i, (group, gain) in enumerate(zip(groups, gains, strict=True)):
        low, high = group[0].bits or (1, 12)
        # A coarse part often repeats the top bits of the fine one. They must count once.
        turn = gains[i - 1] * 2 ** groups[i - 1][0].width if i else 0
        shared = next((n for n in range(1, high - low) if abs(turn / gain / 2**n - 1) < 0.01), 0)
        where = {
            "word": sorted({word for row in group for word in row.words}),
            "subframe": sorted({subframe for row in group for subframe in row.subframes}),
            "frame": sorted({cycle + 1 for row in group for cycle in row.cycles}),
        }
        flags = {"sign": group is groups[-1] and "sign" in group[0].conversion, "sync": shared}
        parts.append(
            {key: ranged(numbers) for key, numbers in where.items() if numbers}
            | {"lsb": low + shared, "msb": high, "gain": gain * 2**shared}
            | {key: True for key, value in flags.items() if value}
        )
    given = {"name": name, "replace": name in named, "unit": groups[0][0].meaning.get("unit")}
    entry = inline({key: value for key, value in given.items() if value} | {"part": parts})
    return (
        f"To join them, add this to the parameters of the YAML that extends the sheet:\n- {entry}"
    )
