"""Read a part: its locations, its frames and its conversion."""

import re
from itertools import product

from frcs import limits
from frcs.diagnostics import Fix, Place
from frcs.formats import codes
from frcs.formats.bounds import past_samples
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.bits import bit_number, bit_runs
from frcs.formats.yaml.emitter import Items, scalar
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.nodes import Node, Scalar, Sequence
from frcs.formats.yaml.values import fault
from frcs.model import Layout, TimeOffset
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import ItemPath
from frcs.wording import listed

Places = dict[ItemPath, Place]

_LARGEST_BIT_OFFSET = 64
"""A whole `offset` up to this could be meant as a place in the word."""
_TIMES = {offset.lower(): offset for offset in TimeOffset}


class PartReader:
    """Turns locations into the items of a model, and notes the place of each."""

    def __init__(self, report: Report, layout: Layout) -> None:
        self.report = report
        self.layout = layout
        self.first_cycle = layout.reading.first_cycle
        """The cycle counter's value in frame 1."""
        self.has_frames = False
        self.places: Places = {}
        self.components = 0
        self.open_ended: tuple[Place, int] | None = None
        """A location of this parameter that gives only one of `lsb` and `msb`, and that bit."""

    def start_parameter(self) -> Places:
        self.places, self.components, self.open_ended = {}, 0, None
        return self.places

    def part(self, node: Node, path: ItemPath) -> Items:
        fields = self.report.fields(node, keys.PART)
        self.places[*path, "signed"] = fields.place("sign")
        for name in ("samples", "sync", "unwrap"):
            self.places[*path, name] = fields.place(name)
        samples: list[Items] = []
        fields.exclusive("samples", *keys.SAMPLES)
        has_none = "samples" in fields.dropped and fields.nodes.keys().isdisjoint(keys.SAMPLES)
        for entry in fields.get("samples", values.items, [] if has_none else [node]):
            with self.report.faults():
                own = fields if entry is node else self.report.fields(entry, keys.SAMPLES)
                self.add_samples(own, samples, path)
        return {
            "samples": samples,
            "superframe": self._superframe(fields, (*path, "superframe")),
            "signed": fields.get("sign", values.boolean, False),
            "conversions": self._conversions(fields, (*path, "conversions")),
            "sync": fields.get("sync", values.boolean, False),
            "unwrap": fields.get("unwrap", values.boolean, False),
        }

    def add_samples(self, fields: Fields, samples: list[Items], path: ItemPath) -> None:
        errors = self.report.errors
        time = fields.get("time", _time_offset, TimeOffset.WORD_OFFSET)
        fields.exclusive("join", "word", "bits", "lsb", "msb", "overlap", "frame_offset")
        joined = fields.each("join", values.items)
        locations = [self.report.fields(node, keys.COMPONENT) for node in joined] or [fields]
        columns = [self._components(location, fields) for location in locations]
        if self.report.errors > errors:
            return
        for name in ("subframe", "order") if joined else ():
            if name in fields and all(name in location for location in locations):
                message = f"each component gives its own {name}, so this one has no effect."
                self.report.idle(fields, name, message)
        for location, column in zip(locations, columns, strict=True):
            if len(column) != len(columns[0]):
                message = f"this component has {len(column)} samples in a frame, and the first "
                hint = "To hold a slower value, make it a part of its own."
                raise fault(location.node, f"{message}has {len(columns[0])}.", hint)
        for row in zip(*columns, strict=True):
            at = (*path, "samples", len(samples))
            self.places[at] = fields.node.place
            if "time" in fields:
                self.places[*at, "time_offset"] = fields.place("time")
            components = [component for pieces in row for component in pieces]
            for j, (_, places) in enumerate(components):
                for key, place in places.items():
                    self.places[*at, "components", j, *key] = place
            samples.append({"components": [items for items, _ in components], "time_offset": time})

    def _components(self, fields: Fields, outer: Fields) -> list[list[tuple[Items, Places]]]:
        """For each sample, the components of one location: several if its mask has holes."""
        fields.require("word")
        words = fields.each("word", values.numbers)
        count = self.layout.header.subframes_per_frame
        every = [(subframe + 1, fields.node.place) for subframe in range(count)]
        subframes = (fields if "subframe" in fields else outer).get(
            "subframe", lambda node: every if values.is_all(node) else values.numbers(node), every
        )
        fields.exclusive("bits", "lsb", "msb")
        runs, word_bits = None, self.layout.records[0].bits_per_word
        if "lsb" not in fields and "msb" not in fields:
            runs = fields.get("bits", lambda _: bit_runs(fields, word_bits), None)
        low, high = fields.get("lsb", bit_number, 1), fields.get("msb", bit_number, None)
        if ("lsb" in fields) != ("msb" in fields):
            self.open_ended = fields.place("lsb", "msb"), high or low
        overlap = fields.get("overlap", values.integer, 0)
        frame_offset = fields.get("frame_offset", values.integer, 0)
        self._count(fields, len(words) * len(subframes) * len(runs or [0]))
        by_word = (fields if "order" in fields else outer).get("order", _by_word, False)
        cells = (
            [(s, w) for w, s in product(words, subframes)] if by_word else product(subframes, words)
        )
        shared: Places = {(): fields.node.place, ("bits",): fields.place("bits", "msb", "lsb")}
        result = []
        for (subframe, subframe_place), (word, word_place) in cells:
            top = self.layout.record(subframe).bits_per_word
            places = shared | {("subframe",): subframe_place, ("word",): word_place}
            base = {"subframe": subframe, "word": word, "frame_offset": frame_offset}
            bit_ranges = runs or [(low, top if high is None else high)]
            result.append(
                [
                    (base | {"bits": bits, "overlap": 0 if i else overlap}, places)
                    for i, bits in enumerate(bit_ranges)
                ]
            )
        return result

    def _count(self, fields: Fields, components: int) -> None:
        self.components += components
        if self.components > limits.PARAMETER_SAMPLES:
            message = past_samples(limits.PARAMETER_SAMPLES, "a parameter")
            raise fault(fields.node, message, rule=codes.limit_exceeded)

    def _superframe(self, fields: Fields, path: ItemPath) -> Items | None:
        fields.exclusive("frame", "counter", "cycle")
        counter = fields.get("counter", self.report.text, COUNTER_NAME)
        if "frame" in fields:
            frames = fields.each("frame", _frames)
            if len({frame for frame, _ in frames}) == keys.FRAMES:
                return None
            cycles = [((n - 1 + self.first_cycle) % keys.FRAMES, place) for n, place in frames]
        elif "cycle" in fields or ("counter" in fields and fields.require("cycle")):
            cycles = fields.each("cycle", values.numbers)
            self._count(fields, len(cycles))
        else:
            return None
        self.places[path] = fields.place("counter", "frame", "cycle")
        self.places |= {(*path, "cycles", i): place for i, (_, place) in enumerate(cycles)}
        return {"counter": counter, "cycles": [cycle for cycle, _ in cycles]}

    def _conversions(self, fields: Fields, path: ItemPath) -> list[Items]:
        fields.exclusive("pieces", *keys.STEPS)
        if "pieces" not in fields:
            steps = self._steps(fields, (*path, 0))
            return [{"steps": steps}] if steps else []
        conversions = []
        for i, node in enumerate(fields.each("pieces", values.items)):
            with self.report.faults():
                piece = self.report.fields(node, keys.PIECE)
                piece.require("raw")
                steps = self._steps(piece, (*path, i))
                self.places[*path, i, "raw_range"] = piece.place("raw")
                steps = steps or [{"kind": "polynomial", "coefficients": [0, 1]}]
                conversions.append(
                    {"raw_range": piece.get("raw", _raw_range, None), "steps": steps}
                )
        return conversions

    def _steps(self, fields: Fields, path: ItemPath) -> list[Items]:
        fields.exclusive("steps", *keys.STEP)
        entries = [self.report.fields(n, keys.STEP) for n in fields.each("steps", values.items)]
        steps = [found for entry in entries or [fields] for found in self._side_by_side(entry)]
        self.places[path] = steps[0][1] if steps else fields.node.place
        self.places |= {(*path, "steps", i): place for i, (_, place) in enumerate(steps)}
        return [step for step, _ in steps]

    def _side_by_side(self, fields: Fields) -> list[tuple[Items, Place]]:
        """The steps that stand side by side in one mapping, in the order that they run."""
        steps: list[tuple[Items, Place]] = []
        if (groups := fields.get("bcd", _bcd_groups, None)) is not None:
            steps.append(({"kind": "bcd", "groups": groups}, fields.place("bcd")))
        if equation := fields.get("synchro", _synchro, None):
            steps.append(({"kind": "synchro", "equation": equation}, fields.place("synchro")))
        if "table" in fields:
            points = fields.each("table", _points)
            steps.append(({"kind": "table", "points": points}, fields.place("table")))
        if coefficients := polynomial(fields):
            step = {"kind": "polynomial", "coefficients": coefficients}
            steps.append((step, fields.place("poly", "gain", "bias")))
        if "described" in fields:
            text = fields.get("described", self.report.text, "")
            steps.append(({"kind": "description", "text": text}, fields.place("described")))
        written = [place[1:3] for _, place in steps if not place.source.cell(place)]
        if written != sorted(written) and len({place.source.path for _, place in steps}) == 1:
            order = listed(step["kind"] for step, _ in steps)
            message = f"side by side, steps run in the order {order}, and not as they are written."
            self.report.doubt(
                steps[0][1], message, "List them under steps, in the order that you mean."
            )
        return steps


def polynomial(fields: Fields) -> list[float]:
    """Coefficients from the constant term up; none if no key gives any."""
    fields.exclusive("poly", "gain", "bias")
    if "gain" in fields or "bias" in fields:
        bias = fields.get("bias", values.real, 0.0)
        if "gain" not in fields and bias > 0 and keys.normal(fields.keys["bias"].text) == "offset":
            message = "offset is added to the value. It is no place in the word, nor a time."
            fields.report.doubt(
                fields.place("bias"),
                message,
                f"If that is meant, write bias: {scalar(bias)}",
                Fix.at(
                    fields.keys["bias"].place,
                    "bias",
                    safe=bias % 1 > 0 or bias > _LARGEST_BIT_OFFSET,
                ),
            )
        return [bias, fields.get("gain", values.real, 1.0)]
    coefficients = fields.each("poly", _coefficients)
    match coefficients:
        # A small fraction and then a large, whole, negative number: the order of FRCS, it seems.
        case [bias, gain] if 0 < abs(bias) < 1 and gain % 1 == 0 and gain <= -10:
            message = f"poly starts at the highest power, so this has a gain of {scalar(gain)}."
            hint = (
                f"If the gain is {scalar(bias)}, write gain: {scalar(bias)}, bias: {scalar(gain)}"
            )
            fields.report.doubt(fields.place("poly"), message, hint)
    return coefficients


def _coefficients(node: Node) -> list[float]:
    coefficients = values.reals(node)[::-1]
    if not coefficients or isinstance(node, Scalar):
        raise fault(node, "expected a list of coefficients, highest power first.", "Or use gain.")
    return coefficients + [0.0] * (len(coefficients) == 1)


def _frames(node: Node) -> list[tuple[int, Place]]:
    every = [(frame + 1, node.place) for frame in range(keys.FRAMES)]
    frames = every if values.is_all(node) else values.numbers(node)
    if not all(1 <= frame <= keys.FRAMES for frame, _ in frames):
        hint = "For another superframe, give counter and cycle."
        if frames[0][0] == 0:
            hint = "Where the counter reads 0, write frame: 1. For every frame, write frame: all"
        raise fault(node, f"frames run from 1 to {keys.FRAMES}.", hint)
    return frames


def _time_offset(node: Node) -> TimeOffset | float:
    if values.text_of(node)[:1].isalpha():
        return values.choice(node, _TIMES)
    return values.real(node)


def _by_word(node: Node) -> bool:
    return values.choice(node, {"subframe": False, "word": True})


def _synchro(node: Node) -> str:
    return values.choice(node, {"teledyne": "teledyne", "fairchild": "fairchild"})


def _raw_range(node: Node) -> tuple[int, int] | None:
    return None if values.is_all(node) else values.integer_pair(node)


def _points(node: Node) -> list[tuple[float, float]]:
    return [(values.real(x), values.real(y)) for x, y in values.pairs(node)]


def _bcd_groups(node: Node) -> list[int] | None:
    if isinstance(node, Sequence) and node.items:
        return [values.integer(group) for group in node.items]
    if isinstance(node, Scalar) and re.fullmatch("[1-9]{1,64}", node.text):
        return [int(digit) for digit in node.text]
    if values.text_of(node).isalpha():
        return [] if values.boolean(node) else None
    raise values.unexpected(node, "the bits of each digit, such as 244, or yes")
