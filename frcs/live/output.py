"""Samples as JSON Lines, and as InfluxDB's line protocol."""

import json
import re
from datetime import UTC, datetime
from functools import lru_cache

from frcs.live.index import Datum


@lru_cache(maxsize=64)
def _second(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%S")


_quoted = lru_cache(maxsize=2**16)(json.dumps)


def json_lines(samples: list[Datum]) -> str:
    return "".join(
        [
            f'{{"time": "{_second(time // 10**6)}.{time % 10**6:06}Z", "tail": {_quoted(tail)}, '
            f'"parameter": {_quoted(name)}, "value": '
            f"{json.dumps(value) if type(value) is str else value}, "
            f'"unit": {_quoted(unit)}}}\n'
            for time, tail, name, value, unit in samples
        ]
    )


@lru_cache(maxsize=2**16)
def _tag(key: str, value: str) -> str:
    """A tag cannot be empty, nor hold a line end or a backslash before a separator."""
    value = re.sub(r"\\+(?=[,= ]|\Z)", lambda run: "/" * len(run[0]), re.sub(r"[\r\n]", " ", value))
    return value and f",{key}=" + re.sub(r"[,= ]", r"\\\g<0>", value)


def _field(value: float | str) -> str:
    """Text has a field of its own, because a field has one type."""
    if isinstance(value, str):
        return 'text="{}"'.format(re.sub(r'["\\]', r"\\\g<0>", re.sub(r"[\r\n]", " ", value)))
    return f"value={value}"


def line_protocol(samples: list[Datum]) -> str:
    return "".join(
        [
            f"frcs{_tag('parameter', name)}{_tag('tail', tail)}{_tag('unit', unit)} "
            f"{_field(value)} {time}000\n"
            for time, tail, name, value, unit in samples
        ]
    )
