"""Post to InfluxDB from a thread, so that a slow or absent database never blocks reception."""

import http.client
import re
import threading
import time
from collections import deque
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from frcs.errors import UsageError
from frcs.live.index import Datum
from frcs.live.output import line_protocol
from frcs.live.receiver import Log

BUFFERED = 200_000
"""Samples that may wait. Beyond that the oldest are dropped, and counted."""

_BATCH, _LINGER = 5_000, 0.25
"""The points in one request, as InfluxDB advises, and the seconds to wait for that many."""

_TIMEOUT, _PATIENT_TIMEOUT, _LONGEST_PAUSE = 5, 120, 10
"""Seconds: for an answer; for one when the source can wait; and between two tries."""

_LAST_SECONDS, _ABSENT_SECONDS, _BUSY_SECONDS = 1.5, 60, 3600
"""For how long a batch is tried again: when nothing can be expected or live reception is ending;
when a database that has taken points cannot be reached; and when it says that it is busy."""

_MOST_SPLITS = 256
"""Of one batch, to find the points that the database rejects."""


class _Answer(NamedTuple):
    status: int
    """0 if there was no connection, and 408 if no answer came in time."""
    text: str
    retry_after: float = 0

    @property
    def is_busy(self) -> bool:
        return self.status in (408, 429) or self.status >= 500


class Influx:
    """A source that can wait, as a file can, gives the event that would interrupt it as `patient`.

    Until then, nothing is lost to a slow or busy database.
    """

    def __init__(
        self,
        url: str,
        token: str | None,
        log: Log,
        buffered: int = BUFFERED,
        patient: threading.Event | None = None,
    ) -> None:
        try:
            parts = urlsplit(url)
            self._host, self._port = parts.hostname or "", parts.port
            is_web = parts.scheme in ("http", "https") and self._host
            if not is_web or parts.username or not parts.path.strip("/"):
                raise ValueError
        except ValueError:
            raise UsageError(
                "--influx takes a write URL with no user name in it, such as http://localhost:8086/write?db=flights."
            ) from None
        self._secure = parts.scheme == "https"
        # The times are written in nanoseconds, whatever the URL asks for.
        query = [pair for pair in parse_qsl(parts.query) if pair[0] != "precision"]
        self._path = f"{quote(parts.path, '/%')}?{urlencode(query)}"
        self._headers = {"Content-Type": "text/plain; charset=utf-8"}
        if token := (token or "").strip():
            if not (token.isascii() and token.isprintable()):
                raise UsageError("INFLUX_TOKEN holds characters that a token cannot have.")
            self._headers["Authorization"] = f"Token {token}"
        self._log, self._waiting, self._buffered = log, deque[Datum](maxlen=buffered), buffered
        self._offered = self.written = 0
        self._interrupted = patient
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def dropped(self) -> int:
        """All that was not written. It is final after `close`."""
        return self._offered - self.written

    @property
    def _is_patient(self) -> bool:
        return self._interrupted is not None and not self._interrupted.is_set()

    def offer(self, samples: list[Datum]) -> None:
        while (
            self._is_patient
            and self._thread.is_alive()
            and len(self._waiting) > self._buffered // 2
        ):
            time.sleep(0.01)
        if len(self._waiting) + len(samples) > self._buffered and self._thread.is_alive():
            self._log("overflow", "InfluxDB is not keeping up, and the oldest samples are dropped.")
        self._offered += len(samples)
        self._waiting.extend(samples)

    def close(self) -> None:
        """Write what is waiting, for as long as that makes headway or the source can wait."""
        self._closing.set()
        written = -1
        while self._thread.is_alive() and (written < self.written or self._is_patient):
            written = self.written
            self._thread.join(_TIMEOUT)

    def _run(self) -> None:
        while self._waiting or not self._closing.is_set():
            if len(self._waiting) < _BATCH:
                self._closing.wait(_LINGER)
            batch = [self._waiting.popleft() for _ in range(min(len(self._waiting), _BATCH))]
            if batch and not self._store(batch):
                self._log("given up", "InfluxDB takes nothing, so the rest is not sent.")
                return

    def _store(self, batch: list[Datum]) -> bool:
        """Whether the database has dealt with every point. Writing a point twice does no harm."""
        pieces, splits = [batch], 0
        while pieces:
            if (answer := self._post_until_answered(piece := pieces.pop())) is None:
                return False
            if answer.status == 204:
                self.written += len(piece)
                continue
            counted = re.search(r"partial write.*dropped=([1-9]\d*)", answer.text, re.DOTALL)
            if counted and "unable to parse" not in answer.text:  # that count leaves those out
                self.written += max(len(piece) - int(counted[1]), 0)
            elif len(piece) > 1 and (
                answer.status == 413 or (splits := splits + 1) <= _MOST_SPLITS
            ):
                pieces += [piece[len(piece) // 2 :], piece[: len(piece) // 2]]
                continue
            self._log(
                "rejected",
                f"InfluxDB answered {answer.status}, and dropped points: {answer.text[:200]}",
            )
        return True

    def _post_until_answered(self, batch: list[Datum]) -> _Answer | None:
        """The database's verdict on some points; None if it is no use to wait for one."""
        pause, since = 0.1, time.monotonic()
        while (answer := self._post(batch)).status not in (204, 400, 413, 422):
            what = (
                f"answered {answer.status}, and not 204" if answer.status else "cannot be reached"
            )
            self._log("influx", f"InfluxDB {what}. It will be tried again: {answer.text[:200]}")
            due, pause = (
                time.monotonic() + max(pause, answer.retry_after),
                min(2 * pause, _LONGEST_PAUSE),
            )
            while time.monotonic() < due:
                if self._interrupted is None and not self._closing.is_set():
                    since = time.monotonic()  # live reception tries for as long as it runs
                if due - since > self._patience(answer) and (
                    self._interrupted or self._closing.is_set()
                ):
                    return None
                time.sleep(0.02)
        return answer

    def _patience(self, answer: _Answer) -> float:
        if self._is_patient and answer.is_busy:
            return _BUSY_SECONDS
        return (
            _ABSENT_SECONDS
            if self._is_patient and self.written and not answer.status
            else _LAST_SECONDS
        )

    def _post(self, batch: list[Datum]) -> _Answer:
        """No redirect is followed, lest the token go along."""
        kind = http.client.HTTPSConnection if self._secure else http.client.HTTPConnection
        connection = kind(self._host, self._port, timeout=_TIMEOUT)
        connected = False
        try:
            connection.connect()
            connected = True
            connection.sock.settimeout(_PATIENT_TIMEOUT if self._is_patient else _TIMEOUT)
            with suppress(BrokenPipeError, ConnectionResetError):  # it may refuse before the end
                connection.request("POST", self._path, line_protocol(batch).encode(), self._headers)
            response = connection.getresponse()
            text = response.read(2**16).decode(errors="replace").strip()
            return _Answer(response.status, text, _seconds(response.getheader("Retry-After", "")))
        except (OSError, http.client.HTTPException) as error:
            return _Answer(408 if connected and isinstance(error, TimeoutError) else 0, str(error))
        finally:
            connection.close()


def _seconds(retry_after: str) -> float:
    """The header holds a number of seconds, or a date."""
    if re.fullmatch(r"\s*\d{1,9}\s*", retry_after):
        return int(retry_after)
    try:
        return max(parsedate_to_datetime(retry_after).timestamp() - time.time(), 0)
    except (ValueError, OverflowError):
        return 0
