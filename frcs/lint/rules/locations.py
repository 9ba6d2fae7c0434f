"""Sample locations (section 2.3.2.1)."""

from collections import Counter, defaultdict

from frcs.lint.rules.base import ERROR, Context, Finding, Findings, item, rule
from frcs.model import TimeOffset
from frcs.semantics.folding import IDLE_FIELDS, has_idle_fields
from frcs.wording import counted, number


@rule("S401", ERROR, "2.3.2.1 A.1", blocks_decoding=True)
def subframe_number(context: Context) -> Findings:
    """A subframe number must lie between 1 and the number of subframes per frame.

    Fails:

        - {name: Pitch, part: {word: 2, subframe: 5}}

    Passes:

        - {name: Pitch, part: {word: 2, subframe: 4}}
    """
    if not (count := context.subframes):
        return
    for spot in context.spots:
        if not 0 < spot.component.subframe <= count:
            yield Finding(
                spot.at("subframe"),
                f"there is no subframe {spot.component.subframe}.",
                context.hint(
                    f"Subframes run from 1 to {count}.", yaml="For each, write subframe: all"
                ),
            )


@rule("S402", ERROR, "2.3.2.1 A.2", blocks_decoding=True)
def word_number(context: Context) -> Findings:
    """A word number must lie between 1 and the number of words in its subframe.

    Fails:

        - {name: Pitch, part: {word: 257}}

    Passes:

        - {name: Pitch, part: {word: 256}}
    """
    for spot in context.spots:
        record, word = context.records.get(spot.component.subframe), spot.component.word
        if record and not 0 < word <= record.words_per_subframe:
            hint = f"Words run from 1 to {record.words_per_subframe}."
            yield Finding(spot.at("word"), f"there is no word {word}.", hint)


@rule("S403", ERROR, "2.3.2.1 A.3, 3 (bit_range)", blocks_decoding=True)
def bit_range(context: Context) -> Findings:
    """Bits must run from low to high, between 1 and the number of bits in a word.

    Fails:

        - {name: Pitch, part: {word: 2, lsb: 3, msb: 13}}

    Passes:

        - {name: Pitch, part: {word: 2, lsb: 3, msb: 12}}
    """
    for spot in context.spots:
        if spot.term.width:
            continue
        low, high = spot.component.bits
        record = context.records.get(spot.component.subframe)
        if low > high:
            message = f"bits {low} to {high} run from high to low."
            yield Finding(
                spot.at("bits"),
                message,
                context.hint("Give the low bit first.", yaml=f"Write lsb: {high}, msb: {low}"),
            )
        elif low == 0:
            hint = "Bit 1 is the least significant."
            yield Finding(spot.at("bits"), "there is no bit 0.", hint)
        elif record and high > record.bits_per_word:
            hint = f"Bits run from 1 to {record.bits_per_word}."
            yield Finding(spot.at("bits"), f"there is no bit {high}.", hint)


@rule("S404", ERROR, "2.3.2.1", blocks_decoding=True)
def sample_width(context: Context) -> Findings:
    """All samples of a parameter must have the same number of bits.

    Fails:

        - name: Pitch
          part:
            samples: [{word: 2, subframe: 1}, {word: 2, subframe: 3, lsb: 2}]

    Passes:

        - name: Pitch
          part:
            samples: [{word: 2, subframe: 1, msb: 11}, {word: 2, subframe: 3, lsb: 2}]
    """
    for term in context.terms:
        if term.width:
            continue
        widths = {
            i: sample.width
            for i, sample in enumerate(term.part.samples)
            if all(context.holds_bits(component) for component in sample.components)
        }
        usual = Counter(widths.values())
        first = max(widths, key=lambda i: usual[widths[i]], default=0)
        for i, width in widths.items():
            if width != widths[first]:
                yield Finding(
                    term.item.at("samples", i, "components"),
                    f"this sample has {counted(width, 'bit')}, and another has {widths[first]}.",
                    context.hint(
                        "Check the bit ranges.", frcs="A time offset must end each sample."
                    ),
                    term.item.at("samples", first, "components").noted("another sample"),
                )


@rule("S405", ERROR, "2.3.2.1 B, 3 (Time_Offset)", blocks_decoding=True)
def time_offset(context: Context) -> Findings:
    """A time offset must be less than the duration of its subframe.

    Fails:

        - {name: Pitch, part: {word: 2, time: 250}}

    Passes:

        - {name: Pitch, part: {word: 2, time: 0.25}}
    """
    for term in context.intricate:
        for i, sample in enumerate(term.part.samples):
            if type(sample.time_offset) is not float or sample.subframe not in context.records:
                continue
            seconds = float(context.records[sample.subframe].seconds_per_subframe)
            if 0 < seconds <= sample.time_offset:
                yield Finding(
                    term.item.at("samples", i, "time_offset"),
                    f"the time offset {number(sample.time_offset)} s is not within a subframe "
                    f"of {number(seconds)} s.",
                    "Give seconds from the start of the sample's own subframe.",
                )


@rule("S406", ERROR, "2.3.2.1 B, 3 (Time_Offset)", blocks_decoding=True)
def equal_spacing(context: Context) -> Findings:
    """`EQUAL_SPACED` needs several samples in the subframe, and all of them must have it.

    Fails:

        - {name: Pitch, part: {word: 2, time: equal_spaced}}

    Passes:

        - {name: Pitch, part: {word: [2, 130], time: equal_spaced}}
    """
    equal = TimeOffset.EQUAL_SPACED
    for term in context.intricate:
        samples = term.part.samples
        if equal not in [sample.time_offset for sample in samples]:
            continue
        by_subframe = defaultdict(list)
        for i, sample in enumerate(samples):
            by_subframe[sample.subframe].append(i)
        for indexes in by_subframe.values():
            spaced = [i for i in indexes if samples[i].time_offset is equal]
            others = [i for i in indexes if samples[i].time_offset is not equal]
            if spaced and others:
                yield Finding(
                    term.item.at("samples", others[0], "time_offset"),
                    "another sample in this subframe is EQUAL_SPACED, and this is not.",
                    "Make them all EQUAL_SPACED, or none.",
                    term.item.at("samples", spaced[0], "time_offset").noted("EQUAL_SPACED"),
                )
            elif len(spaced) == 1:
                yield Finding(
                    term.item.at("samples", spaced[0], "time_offset"),
                    "EQUAL_SPACED is given for the only sample in its subframe.",
                    context.hint(
                        "Time it by its word, or in seconds.",
                        frcs="Write WORD_OFFSET",
                        yaml="Write time: word_offset",
                    ),
                )


@rule("S407", ERROR, "2.3.2", blocks_decoding=True)
def parts_and_samples(context: Context) -> Findings:
    """A parameter must have samples, or else parts that each have samples and share a counter.

    Fails:

        - {name: Pitch, part: {samples: []}}

    Passes:

        - {name: Pitch, part: {word: 2}}
    """
    for term in context.terms:
        if not term.part.samples:
            yield Finding(term.item.at("samples"), "it has no samples.", "Give its location.")
    for p in context.parameters:
        if has_idle_fields(p):
            yield Finding(item(p, "parts"), f"{IDLE_FIELDS}.", "Move those into a part.")
        if p.parts and len({part.superframe.counter for part in p.parts if part.superframe}) > 1:
            message = "its parts follow different cycle counters."
            yield Finding(item(p, "parts"), message, "Use one counter for all its parts.")


@rule("S408", ERROR, "2.3.2.1", blocks_decoding=True)
def component_joint(context: Context) -> Findings:
    """Overlap bits must have bits to repeat, and a frame offset needs a superframe.

    Fails:

        - name: Altitude
          part:
            join: [{word: 2, overlap: 1}, {word: 3}]

    Passes:

        - name: Altitude
          part:
            join: [{word: 2}, {word: 3, overlap: 1}]
    """
    for spot in context.spots:
        component, part = spot.component, spot.term.part
        if component.overlap:
            below = part.samples[spot.sample].components[: spot.position]
            room = min(component.width - 1, sum(c.width - c.overlap for c in below) - 1)
            if component.overlap > room:
                yield Finding(
                    spot.at("overlap"),
                    f"this component cannot share {counted(component.overlap, 'bit')} with those "
                    "before it.",
                    "Give the overlap on the coarser component. Each side needs a bit of its own.",
                )
        if component.frame_offset and not part.superframe:
            message = "a component is in another frame, but there is no superframe."
            yield Finding(spot.at("frame_offset"), message, "Give the parameter's frame.")


@rule("S409", ERROR, "2.3.2.1 A", blocks_decoding=True)
def frame_counter_location(context: Context) -> Findings:
    """The frame counter must lie inside the frame.

    Fails:

        frame_counter: {word: 255, subframe: 2, msb: 13}

    Passes:

        frame_counter: {word: 255, subframe: 2}
    """
    counter = context.layout.frame_counter
    if counter and context.records:
        record = context.records.get(counter.subframe)
        if not (
            record and 0 < counter.word <= record.words_per_subframe and context.holds_bits(counter)
        ):
            message = "the frame counter lies outside the frame."
            hint = "Check its subframe, word and bits."
            yield Finding(item(context.layout, "frame_counter"), message, hint)
