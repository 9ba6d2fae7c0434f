"""Memory for values, made ready on a second core.

Most of the time that a new array takes goes on its first touch, when the system maps its pages.
A program that has asked for many values will likely ask for more, so a thread keeps a few slabs of
memory touched. Nobody waits for it. An array keeps its slab alive.
"""

import threading
from collections import deque

import numpy as np

from frcs.array_types import Floats

_SLAB = 500_000
"""In values. From 4 MiB on, NumPy asks for huge pages, which can be slow to come."""

_AHEAD = 3


class BufferPool:
    def __init__(self) -> None:
        self._taken, self._free = 0, np.empty(0)
        self._ready: deque[Floats] = deque()
        self._toucher, self._lock = threading.Thread(), threading.Lock()

    def __reduce__(self) -> tuple[type["BufferPool"], tuple[()]]:
        return BufferPool, ()

    def take(self, count: int) -> Floats:
        """A new array, whose values are not set."""
        self._taken += count
        if self._taken < _AHEAD * _SLAB or count > _SLAB // 2:
            return np.empty(count)
        with self._lock:
            if count > len(self._free) and self._ready:
                self._free = self._ready.popleft()
            if len(self._ready) < _AHEAD - 1 and not self._toucher.is_alive():
                self._toucher = threading.Thread(target=self._touch)
                self._toucher.start()
            if count > len(self._free):
                return np.empty(count)
            taken, self._free = self._free[:count], self._free[count:]
        return taken

    def _touch(self) -> None:
        while len(self._ready) < _AHEAD:
            slab = np.empty(_SLAB)
            slab[::512] = 0
            self._ready.append(slab)
