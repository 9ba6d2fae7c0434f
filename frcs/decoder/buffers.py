"""Two savings on the memory for values, which is most of the time that converting them takes.

A new array is slow at its first touch, when the system maps its pages. So a parameter that is
always zero, as many discretes are, gets no memory of its own. And for a program that asks for many
values, a thread keeps a few slabs of memory touched. No value depends on either.
"""

import mmap
import threading
from collections import deque
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from frcs.array_types import Floats
from frcs.decoder import arrays
from frcs.decoder.block import Block
from frcs.decoder.plan import Channel, PartPlan
from frcs.decoder.series import Series, Unwrappers

_SLAB = 500_000
"""In values. From 4 MiB on, NumPy asks for huge pages, which can be slow to come."""
_AHEAD = 3
"""Slabs that are kept ready."""
_PAGE = 512
"""The values in a page of memory."""


class Buffers:
    """For values that are only read. All arrays of zeros are the same memory."""

    def __init__(self) -> None:
        self._zeros = np.zeros(0)

    def take(self, count: int) -> Floats:
        """A new array, whose values are not set."""
        return np.empty(count)

    def zeros(self, count: int) -> Floats:
        if len(self._zeros) < count:
            self._zeros = np.zeros(count)
            self._zeros.flags.writeable = False
        return self._zeros[:count]


class BufferPool(Buffers):
    """For values that a program keeps, and may change. An array keeps its slab alive."""

    def __init__(self) -> None:
        self._taken, self._free = 0, np.empty(0)
        self._ready: deque[Floats] = deque()
        self._thread, self._lock = threading.Thread(), threading.Lock()

    def __reduce__(self) -> tuple[type["BufferPool"], tuple[()]]:
        return BufferPool, ()

    def take(self, count: int) -> Floats:
        self._taken += count
        if self._taken < _AHEAD * _SLAB or count > _SLAB // 2:
            return np.empty(count)
        with self._lock:
            if count > len(self._free) and self._ready:
                self._free = self._ready.popleft()
            if len(self._ready) < _AHEAD - 1 and not self._thread.is_alive():
                self._thread = threading.Thread(target=self._touch)
                self._thread.start()
            if count > len(self._free):
                return np.empty(count)
            taken, self._free = self._free[:count], self._free[count:]
        return taken

    def zeros(self, count: int) -> Floats:
        """Mapped pages take no memory until they are written to. NumPy's zeros often do."""
        if count < 8 * _PAGE:
            return np.zeros(count)
        return np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY))

    def _touch(self) -> None:
        while len(self._ready) < _AHEAD:
            slab = np.empty(_SLAB)
            slab[::_PAGE] = 0
            self._ready.append(slab)


class BufferedSeries(Series):
    """A series that uses buffers, if it is one linear part with no offset and no repair."""

    def __init__(
        self, channel: Channel, block: Block, unwrappers: Unwrappers, buffers: Buffers
    ) -> None:
        super().__init__(channel, block, unwrappers)
        self._buffers = buffers

    @cached_property
    def values(self) -> NDArray[Any]:
        plan, *others = self.channel.part_plans
        linear, damaged = plan.part.linear, self.samples.damaged
        if others or self.parameter.text or not linear or linear[1] or self.channel.unwraps(0):
            return super().values
        if not len(damaged) and not self._is_ever_set(plan):
            return self._buffers.zeros(len(self))
        raw = self.samples.raw(plan)
        values = arrays.convert(plan.part, raw, self.unit, empty=self._buffers.take)
        values[damaged] = np.nan
        return values

    def _is_ever_set(self, plan: PartPlan) -> bool:
        bits = self.block.bits_set
        return any(
            bits[read.column] >> read.shift & (2**width - 1)
            for reads, shape in zip(plan.reads, plan.shapes, strict=True)
            for read, (width, _) in zip(reads, shape, strict=True)
        )
