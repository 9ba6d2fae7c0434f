"""Post to InfluxDB from a thread, so that a slow or absent database never blocks reception."""

import http.client
import threading
import time
from collections import deque
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from frcs.errors import UsageError
from frcs.live.index import Datum
from frcs.live.output import line_protocol
from frcs.live.receiver import Log

BUFFERED = 200_000
"""Samples that may wait. Beyond that the oldest are dropped, and counted."""

_BATCH, _LINGER, _TIMEOUT, _LONGEST_PAUSE = 5_000, 0.25, 5, 10
_LAST_PAUSES = (0.1, 0.4, 1.0)
"""Before each of the tries that a batch still gets when the listener is stopping."""

_REJECTED = (400, 413, 422)
"""The database has seen the points and will never take them. Anything else is worth another try."""


class Influx:
    def __init__(self, url: str, token: str | None, log: Log, buffered: int = BUFFERED) -> None:
        try:
            parts = urlsplit(url)
            self._host, self._port = parts.hostname or "", parts.port
            if (
                parts.scheme not in ("http", "https")
                or not self._host
                or parts.username
                or not parts.path.strip("/")
            ):
                raise ValueError
        except ValueError:
            raise UsageError(
                "--influx takes a write URL with no user name in it, such as http://localhost:8086/write?db=flights."
            ) from None
        self._secure = parts.scheme == "https"
        query = [
            pair for pair in parse_qsl(parts.query) if pair[0] != "precision"
        ]  # we write nanoseconds
        self._path = f"{quote(parts.path, '/%')}?{urlencode(query)}"
        self._headers = {"Content-Type": "text/plain; charset=utf-8"}
        if token := (token or "").strip():
            if not (token.isascii() and token.isprintable()):
                raise UsageError("INFLUX_TOKEN holds characters that a token cannot have.")
            self._headers["Authorization"] = f"Token {token}"
        self._log, self._waiting = log, deque[Datum](maxlen=buffered)
        self._offered = self.written = 0
        self._answering = True
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def dropped(self) -> int:
        """All that was not written. It is final after `close`."""
        return self._offered - self.written

    def offer(self, samples: list[Datum], wait: bool = False) -> None:
        """A source that can `wait`, as a file can, does so for as long as the database answers."""
        while wait and self._answering and len(self._waiting) > (self._waiting.maxlen or 0) // 2:
            self._closing.wait(0.01)
        if len(self._waiting) + len(samples) > (self._waiting.maxlen or 0):
            self._log("overflow", "InfluxDB is not keeping up, and the oldest samples are dropped.")
        self._offered += len(samples)
        self._waiting.extend(samples)

    def close(self, seconds: float = _TIMEOUT) -> None:
        """Write what is waiting, for as long as that makes headway."""
        self._closing.set()
        written = -1
        while self._thread.is_alive() and written < self.written:
            written = self.written
            self._thread.join(seconds)

    def _run(self) -> None:
        while self._waiting or not self._closing.is_set():
            if len(self._waiting) < _BATCH:
                self._closing.wait(_LINGER)
            batch = [self._waiting.popleft() for _ in range(min(len(self._waiting), _BATCH))]
            pause, last_tries = _LINGER, [*_LAST_PAUSES]
            while batch:
                self._answering = self._post(batch)
                if self._answering:
                    break
                if self._closing.wait(pause):
                    if not last_tries:
                        return
                    time.sleep(last_tries.pop(0))
                pause = min(2 * pause, _LONGEST_PAUSE)

    def _post(self, batch: list[Datum]) -> bool:
        """Whether the batch is done with. No redirect is followed, lest the token go along."""
        kind = http.client.HTTPSConnection if self._secure else http.client.HTTPConnection
        connection = kind(self._host, self._port, timeout=_TIMEOUT)
        try:
            connection.request("POST", self._path, line_protocol(batch).encode(), self._headers)
            response = connection.getresponse()
            status, said = response.status, response.read(200).decode(errors="replace").strip()
        except (OSError, http.client.HTTPException) as error:
            self._log("influx", f"InfluxDB cannot be reached, and will be tried again: {error}")
            return False
        finally:
            connection.close()
        if 200 <= status < 300:
            self.written += len(batch)
            return True
        outcome = "the batch is dropped" if status in _REJECTED else "it will be tried again"
        self._log("influx", f"InfluxDB answered {status}, and {outcome}: {said}")
        return status in _REJECTED
