"""Datagrams to samples, for a fleet. Nothing that arrives stops it, or makes it grow."""

import time
from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np

from frcs.live import packets
from frcs.live.feed import Feed
from frcs.live.index import Datum, Index
from frcs.live.packets import BadPacket
from frcs.wording import quoted

FAULTS = ("lost", "repeated", "reordered", "truncated", "malformed", "unknown tail")


class Log:
    """At most one line of each kind in ten seconds."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._due: dict[str, float] = {}

    def __call__(self, kind: str, message: str) -> None:
        if (now := time.monotonic()) >= self._due.get(kind, 0):
            self._due[kind] = now + 10
            self._say(message)


class Receiver:
    def __init__(self, fleet: Mapping[str, Index], log: Log) -> None:
        self.fleet, self.log = fleet, log
        self.counts: Counter[str] = Counter()
        self._feeds: dict[tuple[str, bool], Feed] = {}

    def receive(self, datagram: bytes, milliseconds: int | None = None) -> list[Datum]:
        """`milliseconds`, if given, stands in for the time in the header."""
        self.counts["packets"] += 1
        try:
            samples = self._decode(datagram, milliseconds)
        except BadPacket as error:
            self._fault(*error.args)
            return []
        self.counts["samples"] += len(samples)
        return samples

    def _fault(self, kind: str, cause: str) -> None:
        self.counts[kind] += 1
        self.log(
            kind,
            f"packet {self.counts['packets']:,}: {kind}: {cause} ({self.counts[kind]:,} so far).",
        )

    def _decode(self, datagram: bytes, milliseconds: int | None) -> list[Datum]:
        header = packets.read_header(datagram)
        if (index := self.fleet.get(header.tail)) is None:
            raise BadPacket("unknown tail", f"{quoted(header.tail)} is not in the fleet file")
        body = packets.read_body(datagram[header.size :], index.word_indexes)
        if not body.complete:
            self._fault("truncated", "some of its XML documents are missing")
        if (number := index.identify(body.words)) is None:
            if body.complete:
                raise BadPacket("malformed", f"it has none of the sync words of {header.tail}")
            return []
        subframe = index.geometry.subframes[number]
        words = np.array(body.words[: subframe.words], np.int64)
        words[words >> subframe.word_bits != 0] = -1
        if (key := (header.tail, header.history)) not in self._feeds:
            self._feeds[key] = Feed(index, header.tail, self.counts)
        sent = header.milliseconds if milliseconds is None else milliseconds
        stamped = body.milliseconds is not None
        before = [self.counts[kind] for kind in FAULTS[:3]]
        samples = self._feeds[key].take(
            number,
            words,
            1000 * (sent if body.milliseconds is None else body.milliseconds),
            stamped,
        )
        for kind, count in zip(FAULTS, before, strict=False):
            if self.counts[kind] > count:
                self.log(kind, f"{header.tail}: packets {kind} ({self.counts[kind]:,} so far).")
        return samples

    def summary(self) -> str:
        return ", ".join(f"{kind}: {self.counts[kind]}" for kind in ("packets", "samples", *FAULTS))
