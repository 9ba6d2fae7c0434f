"""Spell an override so that it has one meaning.

An override that only changes values has one already. Where it gives a list, or another kind of
location or conversion, each key of the base that it does not mention is *open*: its author may
have meant to keep it, or to drop it. Giving the key again keeps it, and ``~`` drops it.

All here is plain data, with the proper names of keys, and None for ``~``.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from frcs.formats.yaml import keys
from frcs.formats.yaml.emitter import Items, Line
from frcs.model.layout import COUNTER_NAME

CONVERSION = (*keys.STEPS, "pieces")
LOCATION = (*keys.SAMPLES, "samples")

SAME_THING: dict[str, tuple[str, ...]] = {
    "bits": ("lsb", "msb"),
    "poly": ("gain", "bias"),
    "frame": ("cycle",),
    "cycle": ("frame",),
}
"""A key stands for these too, since they are other spellings of what it gives."""

_NO_EFFECT = (("gain", 1), ("counter", COUNTER_NAME))


def dropped_by(name: str) -> set[str]:
    """The inherited keys that go if this one is ``~``."""
    return {*CONVERSION} if name == "steps" else {name, *SAME_THING.get(name, ())}


def mentioned(items: Items) -> set[str]:
    """The keys that a mapping gives or drops, also within its steps and pieces."""
    names = set()
    for name, value in items.items():
        names |= dropped_by(name) if value is None else {name, *SAME_THING.get(name, ())}
        for inner in _as_list(value) if name in ("steps", "pieces") else ():
            names |= mentioned(inner) & keys.STEP.keys()
    if "cycle" in names and not _has_frames(items) and items.get("cycle") is None:
        names.add("counter")
    return names


class Meaning:
    """Spells overrides with each open key kept, or dropped; by default, as it would be read."""

    def __init__(self, keep: bool | None = None) -> None:
        self._keep = keep
        self.kept: dict[Any, None] = {}
        """The open keys that stay, as the override is read."""
        self.dropped: dict[Any, None] = {}
        """Those that do not."""

    def filled(self, old: Items, new: Items, names: Iterable[Any], stay: bool = False) -> Items:
        """`new`, with those of `names` that are open. `stay` says how they are read."""
        said = mentioned(new)
        found = {n: old[n] for n in names if n in old and n not in said}
        found = {n: value for n, value in found.items() if (n, value) not in _NO_EFFECT}
        (self.kept if stay else self.dropped).update(dict.fromkeys(found))
        keep = stay if self._keep is None else self._keep
        return new | (found if keep else dict.fromkeys(found))

    def part(self, old: Any, new: Any) -> Any:
        """For the key `part`. Either side may be one part, or a list."""
        if isinstance(new, dict) and isinstance(old, dict):
            return in_order(self._changed_part(old, new))
        parts = [self._whole_part(*pair) for pair in _paired(_as_list(old), _as_list(new), {})]
        if isinstance(new, dict):
            self.dropped["other parts"] = None
            parts += old[1:] if self._keep else []
        return parts

    def table(self, old: dict[Any, Any], new: dict[Any, Any]) -> dict[Any, Any]:
        """For labels, or header fields. One that only drops rows keeps the others."""
        found = {key: old[key] for key in old if key not in new}
        if new and all(value is None for value in new.values()):
            return new
        self.dropped |= dict.fromkeys(found)
        return old | new if self._keep else new | dict.fromkeys(found)

    def _changed_part(self, old: Items, new: Items) -> Items:
        """One part over one part, which takes from it whatever it does not displace."""
        if new.get("samples"):
            new = self._location(old, new, set())
        elif new.get("join") or (new.get("word") and "word" not in old and _drops_list(new)):
            new = self._location(old, new, old.keys() & {"subframe", "time"})
        if _has_frames(new):
            new = self._frames(old, new, ["counter"])
        drops_from_curve = "poly" in old and new.keys() & {"gain", "bias"}
        if _kinds(new) - _kinds(old) or drops_from_curve:
            new = self._conversion(old, new, stay=not (new.get("steps") or new.get("pieces")))
        return new

    def _whole_part(self, old: Items, new: Items) -> Items:
        """A part in a list, which takes nothing from the base."""
        new = self._frames(old, self._location(old, new, set()), ["frame", "counter", "cycle"])
        new = self._conversion(old, new, stay=False)
        return in_order(self.filled(old, new, ["sign", "sync", "unwrap"]))

    def _location(self, old: Items, new: Items, settled: set[str]) -> Items:
        """`settled` are the keys that a mapping further out gives or drops."""
        settled, samples = settled | mentioned(new), old.get("samples") or [old]
        if new.get("samples"):
            pairs = _paired(samples, _as_list(new["samples"]), samples[-1])
            return new | {"samples": [self._location(*pair, settled) for pair in pairs]}
        old = {k: v for k, v in samples[0].items() if all(s.get(k) == v for s in samples)}
        new = self.filled(old, new, {"time"} - settled)
        components, names = old.get("join", [old]), [n for n in keys.COMPONENT if n not in settled]
        if not new.get("join"):
            return self.filled(components[0], new, names)
        extra = {k: v for k, v in components[-1].items() if k in ("subframe", "order")}
        pairs = _paired(components, _as_list(new["join"]), extra)
        return new | {"join": [Line(self.filled(*pair, names)) for pair in pairs]}

    def _frames(self, old: Items, new: Items, names: list[str]) -> Items:
        new = self.filled(old, new, names)
        if new.get("frame") and new.get("counter"):  # another counter has cycles, and no frames
            return {k: v for k, v in new.items() if k != "frame"} | {"cycle": new["frame"]}
        return new

    def _conversion(self, old: Items, new: Items, stay: bool) -> Items:
        filled = self.filled(old, new, CONVERSION, stay)
        own = {name: new[name] for name in CONVERSION if new.get(name) is not None}
        kept = {k: v for k, v in filled.items() if k not in new and v is not None}
        both = {*own, *kept}
        side_by_side = not both & {"steps", "pieces"} and not (
            "poly" in both and both & {"gain", "bias"}
        )
        if side_by_side or not own or not kept:
            return filled
        rest = {name: value for name, value in new.items() if name not in own}
        return rest | dict.fromkeys(kept) | _in_turn(own, kept)


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _paired(old: list[Items], new: list[Items], extra: Items) -> Iterator[tuple[Items, Items]]:
    """Each new item with the old one in its word, or else in its position, or else `extra`."""
    by_word = {str(item["word"]): item for item in reversed(old) if "word" in item}
    for i, item in enumerate(new):
        there, word = old[i] if i < len(old) else extra, str(item.get("word"))
        yield there if str(there.get("word")) == word else by_word.get(word, there), item


def _has_frames(part: Items) -> bool:
    return str(part.get("frame") or "all").lower() != "all"


def _drops_list(part: Items) -> bool:
    return "join" in part or "samples" in part


def _kinds(part: Items) -> set[str]:
    """The kinds of step that a part has."""
    given = (name for name in CONVERSION if part.get(name) not in (None, []))
    return {"poly" if name in keys.LINEAR else name for name in given}


def _in_turn(first: Items, then: Items) -> Items:
    """Two conversions as one. BCD and synchros read the raw count, so they come first."""

    def steps(*conversions: Items) -> list[Items]:
        side_by_side = ({k: v for k, v in c.items() if k in keys.STEP} for c in conversions)
        lists = zip((_as_list(c.get("steps")) for c in conversions), side_by_side, strict=True)
        found = [step for listed, own in lists for step in (*listed, own) if step]
        return sorted(found, key=lambda step: not step.keys() & {"bcd", "synchro"})

    if "pieces" not in first | then:
        return {"steps": steps(first, then)}
    pieces, other = (first, then) if "pieces" in first else (then, first)
    each = _as_list(pieces["pieces"])
    return {"pieces": [{"raw": piece["raw"], "steps": steps(piece, other)} for piece in each]}


def in_order(part: Items) -> Items:
    """Steps that stand side by side must be written in the order that they run."""
    return {name: part[name] for name in keys.PART if name in part}
