"""Stored packets, one to a line."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import IO

import numpy as np

from frcs.errors import RecordingError
from frcs.live import packets
from frcs.live.index import Index
from frcs.live.packets import BadPacket

_LONGEST_LINE = 2**20


def read_capture(
    stream: IO[bytes], fleet: Mapping[str, Index], debuffer: bool
) -> Iterator[tuple[bytes, int | None]]:
    """Each packet, and the time that stands in for its header's, if any."""
    if not debuffer:
        yield from zip(_lines(stream), repeat(None))
        return
    with tempfile.TemporaryFile() as copy:
        if not stream.seekable():
            shutil.copyfileobj(stream, copy)
            stream = copy
        stream.seek(0)
        times = debuffered(_lines(stream), fleet)
        stream.seek(0)
        yield from zip(_lines(stream), times, strict=False)


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    while line := stream.readline(_LONGEST_LINE):
        if line.startswith((b"\xff\xfe", b"\xfe\xff")) and b"&\0" in line[:8]:
            raise RecordingError(
                "The capture is saved as UTF-16. Packets are UTF-8; save it as that."
            )
        rest = line
        while len(rest) == _LONGEST_LINE and not rest.endswith(b"\n"):
            rest = stream.readline(_LONGEST_LINE)
        if line := line.strip(b" \t\r\n\x1a"):
            yield line


def debuffered(datagrams: Iterable[bytes], fleet: Mapping[str, Index]) -> list[int | None]:
    """Header times, spread again by equation 1 of Cao et al.

    Going backwards, each time is at most the next one of that aircraft less the subframe period.
    """
    rows: list[tuple[packets.PacketHeader, int] | None] = []
    for datagram in datagrams:
        try:
            rows.append((packets.read_header(datagram), hash(datagram)))
        except BadPacket:
            rows.append(None)
    following: dict[tuple[str, bool], float] = {}
    spread: dict[tuple[packets.PacketHeader, int] | None, int] = {}
    for row in reversed(dict.fromkeys(rows)):  # a repeated packet takes no time of its own
        if row and (index := fleet.get(row[0].tail)):
            key, period = (
                (row[0].tail, row[0].history),
                1000 * index.geometry.starts[-1] / index.count,
            )
            following[key] = min(row[0].milliseconds, following.get(key, np.inf) - period)
            spread[row] = round(following[key])
    return [spread.get(row) for row in rows]
