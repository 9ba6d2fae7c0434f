"""UDP in and out."""

import socket
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from frcs.decoder.chunks import Decoder
from frcs.errors import UsageError
from frcs.live import packets

_BUFFER = 2**25


def _open(host: str, port: int) -> tuple[socket.socket, tuple[object, ...]]:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    except (OSError, UnicodeError) as error:
        raise UsageError(f"The host {host} is not known: {error}.") from None
    family, kind, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    return socket.socket(family, kind), address


def bind(host: str, port: int) -> socket.socket:
    listener, address = _open(host, port)
    with suppress(OSError):
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER)
    try:
        listener.bind(address)
    except OSError as error:
        listener.close()
        raise UsageError(f"Cannot listen on {host}:{port}: {error.strerror}.") from None
    return listener


def datagrams(listener: socket.socket, stop: threading.Event) -> Iterator[bytes]:
    """Until `stop` is set; then, for at most two seconds, those that have already arrived."""
    listener.settimeout(0.1)
    while not stop.is_set():
        with suppress(TimeoutError, ConnectionResetError):
            yield listener.recv(2**16)
    listener.setblocking(False)
    deadline = time.monotonic() + 2
    with suppress(BlockingIOError):
        while time.monotonic() < deadline:
            yield listener.recv(2**16)


def recorded_packets(decoder: Decoder, tail: str, start: int) -> Iterator[tuple[float, bytes]]:
    """Each good subframe's time, and its packet, with the words that the layout uses."""
    timeline, first_words = decoder.timeline, decoder.plan.geometry.first_words
    columns = np.array(decoder.plan.columns)
    edges = columns.searchsorted(first_words).tolist()
    for first in range(0, timeline.frames, 256):
        stop = min(first + 256, timeline.frames)
        words, starts = timeline.words(first, stop, columns), timeline.starts(first, stop)
        good = zip(*np.nonzero(timeline.positions[first:stop] >= 0), strict=True)
        for frame, number in sorted(good, key=starts.__getitem__):
            rows = slice(edges[number], edges[number + 1])
            held = zip(
                (columns[rows] - first_words[number] + 1).tolist(),
                words[rows, frame].tolist(),
                strict=True,
            )
            seconds = float(starts[frame, number])
            yield (
                seconds,
                packets.build(tail, start + round(1000 * seconds), first + frame, dict(held)),
            )


def send(timed: Iterable[tuple[float, bytes]], host: str, port: int, speed: float) -> int:
    sender, address = _open(host, port)
    count, began = 0, time.monotonic()
    with sender:
        with suppress(OSError):
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 2**17)
        for seconds, datagram in timed:
            if len(datagram) > packets.LARGEST:
                raise UsageError(
                    f"A subframe of this layout takes {len(datagram):,} bytes, "
                    f"and a datagram holds {packets.LARGEST:,}. Choose parameters with -p."
                )
            time.sleep(max(began + seconds / speed - time.monotonic(), 0) if speed else 0)
            sender.sendto(datagram, address)
            count += 1
    return count
