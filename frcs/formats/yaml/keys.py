"""The keys of the YAML format. The reader and the JSON Schema both come from these tables."""

import re
from functools import lru_cache
from typing import NamedTuple

from frcs.arinc import PackingName


class Key(NamedTuple):
    kind: str
    """The name of a definition in the schema."""
    doc: str
    aliases: tuple[str, ...] = ()


@lru_cache(maxsize=1024)
def normal(key: str) -> str:
    """Keys match whatever their case and underscores, singular or plural."""
    return re.sub(r"[-_ ]", "", key).lower().removesuffix("s")


class Keys(dict[str, Key]):
    """The keys of one kind of mapping."""

    def __init__(self, noun: str, **keys: Key) -> None:
        super().__init__(keys)
        self.noun = noun
        self.names = {normal(s): name for name, key in keys.items() for s in (name, *key.aliases)}


WORD_SIZES: dict[str, PackingName] = {
    "Bit12LE": "aligned-le",
    "Bit12": "aligned-be",
    "Bit12PackedLE": "packed-le",
    "Bit12Packed": "packed-be",
    "Biphase": "biphase",
}

FRAMES = 16
"""In a superframe, as the key `frame` counts them."""

HEADER_TEXT = {
    "frcs_version": Key("text", "The version of FRCS. Default: 1.0."),
    "file_version": Key("text", "This file's own revision."),
    "aircraft": Key("text", "The aircraft's make and model. FRCS requires it."),
    "registration": Key("text", "The registrations that use this layout."),
    "tail_number": Key("text", "The operator's fleet numbers."),
    "serial_number": Key("text", "The airframes' serial numbers. FRCS requires them."),
    "fdr": Key("text", "The recorder's make and part number."),
    "fdau": Key("text", "The acquisition unit's make and part number."),
    "modified": Key("text", "When the file was last changed."),
    "comments": Key("text", "Notes and history.", ("description",)),
}

RECORD = Keys(
    "a record",
    words_per_second=Key("integer", "The recording rate. Default: 256."),
    words_per_subframe=Key("integer", "In place of words_per_second."),
    bits_per_word=Key("integer", "Default: 12."),
    seconds_per_subframe=Key("seconds", "A number or a fraction. Default: 1."),
    leading_bits=Key("padding", "Bits before word 1, or unknown. Default: 0."),
    trailing_bits=Key("padding", "Bits after the last word, or unknown. Default: 0."),
)

LAYOUT = Keys(
    "a layout",
    **HEADER_TEXT,
    header_fields=Key("text_pairs", "Header fields of your own, by name."),
    parameter_fields=Key("texts", "Names for the values under each parameter's fields."),
    sequential=Key("boolean", "Whether subframes are stored in order. Default: yes."),
    subframes_per_frame=Key("integer", "Default: 4."),
    **RECORD,
    records=Key("records", "One record for each subframe, where they differ."),
    word_size=Key("word_size", "How recordings are usually packed. It is tried first."),
    sync_words=Key("sync_words", "Word 1 of each subframe. Default: 0x247, 0x5B8, 0xA47, 0xDB8."),
    frame_counter=Key("counter", "Where the frame counter is. The key frame needs it."),
    parameters=Key("parameters", "What is recorded."),
)

PLACE = {
    "word": Key("numbers", "From 1: a number, a list, start:stop or start:step:stop."),
    "subframe": Key("numbers", "From 1. Default: all."),
    "bits": Key("integer", "A mask. The bits that it picks are packed together. Default: all."),
    "lsb": Key("integer", "The lowest bit, from 1, in place of a mask."),
    "msb": Key("integer", "The highest bit, in place of a mask."),
    "order": Key("order", "word lists the samples word by word, not subframe by subframe."),
}

LINEAR = {
    "poly": Key("reals", "Coefficients, highest power first.", ("polynomial",)),
    "gain": Key("real", "With bias, in place of poly. Default: 1."),
    "bias": Key("real", "Default: 0."),
}

STEP = Keys(
    "a step",
    bcd=Key("bcd", "The bits of each decimal digit, most significant first; yes for fours."),
    synchro=Key("synchro", "teledyne or fairchild."),
    table=Key("points", "Pairs of input and output, interpolated linearly."),
    **LINEAR,
    described=Key("text", "A method in words. It decodes to raw counts."),
)

STEPS = {**STEP, "steps": Key("steps", "Steps in any order, one to an entry.")}

PIECE = Keys("a piece", raw=Key("raw_range", "The unsigned raw values, or all."), **STEPS)

COMPONENT = Keys(
    "a component",
    **PLACE,
    overlap=Key("integer", "How many of its low bits repeat the top bits of those before it."),
    frame_offset=Key("integer", "How many frames after the parameter's frame it is recorded."),
)

SAMPLES = Keys(
    "a sample",
    **COMPONENT,
    join=Key("components", "Components that make one number, least significant first."),
    time=Key("time", "word_offset (default), equal_spaced, not_specified, or seconds."),
)

PART = Keys(
    "a part",
    **SAMPLES,
    samples=Key("samples", "Locations, where the samples follow no one pattern."),
    frame=Key("numbers", "The frames of the superframe, 1 to 16. Default: all."),
    counter=Key("text", "With cycle, in place of frame: the parameter that counts frames."),
    cycle=Key("numbers", "The counter's values in the frames that hold this part."),
    sign=Key("boolean", "Two's complement. Default: no.", ("signed",)),
    **STEPS,
    pieces=Key("pieces", "A conversion for each range of raw values."),
    sync=Key("boolean", "Align this coarse part's steps with the wraps of the fine part."),
    unwrap=Key("boolean", "Undo the wrapping of a value that outgrows its bits."),
)

COUNTER = Keys(
    "the frame counter",
    **PLACE,
    **LINEAR,
    frame=Key("numbers", "All 16, if it is given."),
    sign=Key("boolean", "It has no effect on the cycle.", ("signed",)),
    sync=Key("boolean", "It has no effect on a counter."),
    parameter=Key("boolean", 'no: do not add the parameter "Superframe counter".'),
)

DITS = Keys(
    "dits",
    label=Key("octal", "The ARINC 429 label, in octal."),
    bits=Key("raw_range", "The low and high bit in the ARINC 429 word."),
    coding=Key("text", "Binary, BCD or discrete."),
)

ACCURACY = Keys(
    "an accuracy",
    rms=Key("bands", "For each range of values, the error in engineering units."),
    percent=Key("bands", "For each range of values, the error in per cent."),
)

PARAMETER_TEXT = {
    "mnemonic": Key("text", "A short name."),
    "id": Key("text", "A reference, such as the manufacturer's."),
    "comments": Key("text", "What it is; notes and history.", ("description",)),
    "unit": Key("text", "The engineering unit."),
}

PARAMETER_NOTES = {
    "sensor_type": Key("text", "What measures it."),
    "signal_type": Key("text", "Analogue, digital or discrete, and its kind."),
    "signal_source": Key("text", "The system that it comes from."),
    "modified": Key("text", "When it was last changed."),
}

PARAMETER = Keys(
    "a parameter",
    name=Key("text", "Unique in the layout."),
    **PARAMETER_TEXT,
    type=Key("type", "number sums the parts (default); string joins them as 7-bit characters."),
    record_identifier=Key("boolean", "It is a sync code, given by its range."),
    part=Key("parts", "A location, or a list of them."),
    unwrap=Key("boolean", "Undo the wrapping of a value that outgrows its bits."),
    range=Key("range", "The minimum and maximum in operation."),
    labels=Key("labels", "What values, or ranges such as '[MIN 0)', mean.", ("interpretations",)),
    resolution=Key("text", "Up to three numbers."),
    accuracy=Key("accuracy", "The accuracy of the data before it is recorded.", ("accuracies",)),
    conversion_accuracy=Key("conversion_accuracy", "A correlation, or errors by raw range."),
    transport_delay=Key("real", "Milliseconds from sampling to recording."),
    dits=Key("dits", "The ARINC 429 word that it came from."),
    fields=Key("texts", "One value for each of the layout's parameter_fields."),
    **PARAMETER_NOTES,
)
