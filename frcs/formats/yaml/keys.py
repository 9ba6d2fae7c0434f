"""The keys of the YAML format. The reader and the JSON Schema both come from these tables."""

import re
from functools import lru_cache
from typing import NamedTuple

from frcs.arinc import PackingName


class Key(NamedTuple):
    kind: str
    """The name of a definition in the schema."""
    doc: str
    aliases: str = ""
    """Other words for it, with spaces between them."""


@lru_cache(maxsize=1024)
def normal(key: str) -> str:
    """Keys match whatever their case and underscores, singular or plural."""
    return re.sub(r"[-_ ]", "", key).lower().removesuffix("s")


class Keys(dict[str, Key]):
    """The keys of one kind of mapping."""

    def __init__(self, noun: str, hints: dict[str, str] | None = None, /, **keys: Key) -> None:
        """`hints` are for words that people try, and that have no one meaning here."""
        super().__init__(keys)
        self.hints = {
            normal(s): hint for words, hint in (hints or {}).items() for s in words.split()
        }
        self.noun = noun
        self.names = {
            normal(s): name for name, key in keys.items() for s in (name, *key.aliases.split())
        }

    def name(self, key: str) -> str:
        """The proper name of a key; or the key itself, if it is unknown."""
        return self.names.get(normal(key), key)


WORD_SIZES: dict[str, PackingName] = {
    "Bit12LE": "aligned-le",
    "Bit12": "aligned-be",
    "Bit12PackedLE": "packed-le",
    "Bit12Packed": "packed-be",
    "Biphase": "biphase",
    "Bit12In32LE": "aligned32-le",
    "Bit12In32": "aligned32-be",
}

TYPES = {
    **dict.fromkeys(("number", "numeric", "bnr", "binary", "discrete", "float"), False),
    **dict.fromkeys(("string", "text", "ascii", "character"), True),
}
"""Whether each is text."""

FRAMES = 16
"""In a superframe, as the key `frame` counts them."""

HEADER_TEXT = {
    "frcs_version": Key("text", "The version of FRCS. Default: 1.0."),
    "file_version": Key("text", "This file's own revision.", "revision"),
    "aircraft": Key(
        "text", "The aircraft's make and model. FRCS requires it.", "aircraft_type model"
    ),
    "registration": Key("text", "The registrations that use this layout.", "reg"),
    "tail_number": Key("text", "The operator's fleet numbers.", "tail"),
    "serial_number": Key(
        "text", "The airframes' serial numbers. FRCS requires them.", "serial serial_no sn msn"
    ),
    "fdr": Key("text", "The recorder's make and part number.", "recorder"),
    "fdau": Key("text", "The acquisition unit's make and part number."),
    "modified": Key("text", "When the file was last changed."),
    "comments": Key("text", "Notes and history.", "description desc notes remarks"),
}

HEADER_VALUES = ("sequential", "subframes_per_frame")

LENGTHS = ("words_per_second", "words_per_subframe")
"""Two ways to give the length of a subframe."""

RECORD = Keys(
    "a record",
    words_per_second=Key(
        "integer", "The recording rate. Default: 256.", "wps words_per_sec word_rate"
    ),
    words_per_subframe=Key("integer", "In place of words_per_second."),
    bits_per_word=Key("integer", "Default: 12.", "word_bits word_length"),
    seconds_per_subframe=Key("seconds", "A number or a fraction. Default: 1."),
    leading_bits=Key("padding", "Bits before word 1, or unknown. Default: 0."),
    trailing_bits=Key("padding", "Bits after the last word, or unknown. Default: 0."),
)

REGULATION = Keys(
    "a regulation",
    name=Key("regulation_name", "14cfr121 (default), or the path of a table of your own."),
    built=Key("text", "The date of manufacture, such as 2005-06-01.", "manufactured"),
    type=Key("text", "The aircraft type, for the footnotes. Default: aircraft."),
    engines=Key("integer", "How many there are."),
    fly_by_wire=Key("boolean", "Default: no, unless the table knows that the type is.", "fbw"),
    not_installed=Key("item_numbers", "The items that this aircraft has no source for."),
)

LAYOUT = Keys(
    "a layout",
    {
        "rate speed frame_size words": "For the recording rate, write words_per_second.",
        "version": "Write file_version for this file's revision.",
        "name type title": "Write aircraft for the make and model, or comments for a title.",
        "superframe": "Say where its counter is, as in frame_counter: {word: 2, subframe: 1}",
    },
    extends=Key("texts", "The layouts that this one is a variant of, in any format."),
    remove=Key("texts", "Names or patterns of inherited parameters to leave out."),
    columns=Key("text_pairs", "For a spreadsheet that it extends: what each heading is."),
    **HEADER_TEXT,
    header_fields=Key("text_pairs", "Header fields of your own, by name."),
    parameter_fields=Key("texts", "Names for the values under each parameter's fields."),
    sequential=Key("boolean", "Whether subframes are stored in order. Default: yes."),
    subframes_per_frame=Key("integer", "Default: 4.", "subframes"),
    **RECORD,
    records=Key("records", "One record for each subframe, where they differ."),
    word_size=Key("word_size", "How recordings are usually packed. It is tried first.", "packing"),
    sync_words=Key(
        "sync_words",
        "Word 1 of each subframe. Default: 0x247, 0x5B8, 0xA47, 0xDB8.",
        "sync sync_codes sync_pattern",
    ),
    frame_counter=Key(
        "counter",
        "Where the frame counter is. The key frame needs it.",
        "counter superframe_counter",
    ),
    regulation=Key("regulation", "The list of required parameters that the layout is held to."),
    parameters=Key("parameters", "What is recorded.", "params signals"),
)

PLACE = {
    "word": Key(
        "numbers", "From 1: a number, a list, start:stop or start:step:stop.", "wd word_number"
    ),
    "subframe": Key("numbers", "From 1. Default: all.", "sf subframe_number"),
    "bits": Key("bits", "A range such as 3-12, or a mask such as 0xFFC. Default: all.", "mask"),
    "lsb": Key("integer", "The lowest bit, from 1, in place of bits.", "low_bit"),
    "msb": Key("integer", "The highest bit, in place of bits.", "high_bit"),
    "order": Key("order", "word lists the samples word by word, not subframe by subframe."),
}

_PLACE_HINTS = {
    "start start_bit first_bit end_bit last_bit length width size bit_length num_bits n_bits": (
        "Give the lowest and the highest bit, from 1, as in lsb: 3, msb: 12"
    ),
    "rate frequency hz sample_rate": "List its words and subframes, as in word: [3, 67]",
}

_STEP_HINTS = {
    "coefficients coeffs": "Write poly, with the highest power first, as in poly: [0.25, -40]",
    "formula equation conversion expression": "Write gain and bias, or poly, table or described.",
    "divisor": "Write gain, which may be a fraction, as in gain: 1/8",
}

LINEAR = {
    "poly": Key("reals", "Coefficients, highest power first.", "polynomial"),
    "gain": Key(
        "real",
        "With bias, in place of poly. Default: 1.",
        "scale scaling scale_factor slope factor multiplier resolution",
    ),
    "bias": Key("real", "It is added after the gain. Default: 0.", "offset intercept"),
}

STEP = Keys(
    "a step",
    _STEP_HINTS,
    bcd=Key("bcd", "The bits of each decimal digit, most significant first; yes for fours."),
    synchro=Key("synchro", "teledyne or fairchild."),
    table=Key("points", "Pairs of input and output, interpolated linearly.", "lookup lut points"),
    **LINEAR,
    described=Key("text", "A method in words. It decodes to raw counts."),
)

STEPS = {**STEP, "steps": Key("steps", "Steps in any order, one to an entry.")}

PIECE = Keys(
    "a piece",
    _STEP_HINTS,
    raw=Key("raw_range", "The unsigned raw values, or all.", "raw_range"),
    **STEPS,
)

COMPONENT = Keys(
    "a component",
    _PLACE_HINTS,
    **PLACE,
    overlap=Key(
        "integer",
        "How many of its low bits repeat the top bits of those before it.",
        "overlap_bits",
    ),
    frame_offset=Key("integer", "How many frames after the parameter's frame it is recorded."),
)

SAMPLES = Keys(
    "a sample",
    _PLACE_HINTS,
    **COMPONENT,
    join=Key(
        "components", "Components that make one number, least significant first.", "components"
    ),
    time=Key(
        "time", "word_offset (default), equal_spaced, not_specified, or seconds.", "time_offset"
    ),
)

PART = Keys(
    "a part",
    _PLACE_HINTS
    | _STEP_HINTS
    | {
        "superframe supf": "Write frame, which counts from 1, or cycle, the counter's value.",
        "type format encoding coding unsigned": "Write sign: yes, or bcd: yes, or neither.",
    },
    **SAMPLES,
    samples=Key("samples", "Locations, where the samples follow no one pattern."),
    frame=Key("numbers", "The frames of the superframe, 1 to 16. Default: all."),
    counter=Key("text", "With cycle, in place of frame: the parameter that counts frames."),
    cycle=Key("numbers", "The counter's values in the frames that hold this part."),
    sign=Key("boolean", "Two's complement. Default: no.", "signed is_signed twos_complement"),
    **STEPS,
    pieces=Key("pieces", "A conversion for each range of raw values."),
    sync=Key("boolean", "Align this coarse part's steps with the wraps of the fine part."),
    unwrap=Key("boolean", "Undo the wrapping of a value that outgrows its bits."),
)

COUNTER = Keys(
    "the frame counter",
    _PLACE_HINTS,
    **PLACE,
    **LINEAR,
    frame=Key("numbers", "All 16, if it is given."),
    sign=Key("boolean", "It has no effect on the cycle.", "signed"),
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
    "mnemonic": Key("text", "A short name.", "short_name abbreviation"),
    "id": Key("text", "A reference, such as the manufacturer's."),
    "comments": Key("text", "What it is; notes and history.", "description desc notes remarks"),
    "unit": Key("text", "The engineering unit.", "uom"),
    "quantity": Key("quantity", "What it measures, or none. Default: it is inferred."),
}

PARAMETER_NOTES = {
    "sensor_type": Key("text", "What measures it."),
    "signal_type": Key("text", "Analogue, digital or discrete, and its kind."),
    "signal_source": Key("text", "The system that it comes from.", "source"),
    "modified": Key("text", "When it was last changed."),
}

PARAMETER = Keys(
    "a parameter",
    {
        "min max minimum maximum": "Give both ends, as in range: [0, 450]",
        "rate frequency hz sample_rate": _PLACE_HINTS["rate frequency hz sample_rate"],
        "delay": "Write transport_delay, in milliseconds.",
    },
    name=Key("text", "Unique in the layout."),
    replace=Key("boolean", "Take nothing from the base's parameter of this name."),
    new=Key("boolean", "No base has this parameter, although one has a name that is near."),
    **PARAMETER_TEXT,
    item=Key("item_numbers", "The items of the regulation that it serves."),
    type=Key("type", "number sums the parts (default); string joins them as 7-bit characters."),
    record_identifier=Key("boolean", "It is a sync code, given by its range."),
    part=Key("parts", "A location, or a list of them.", "location"),
    unwrap=Key("boolean", "Undo the wrapping of a value that outgrows its bits."),
    range=Key("range", "The minimum and maximum in operation."),
    labels=Key(
        "labels",
        "What values, or ranges such as '[MIN 0)', mean.",
        "interpretations states values enum",
    ),
    resolution=Key("text", "Up to three numbers."),
    accuracy=Key("accuracy", "The accuracy of the data before it is recorded.", "accuracies"),
    conversion_accuracy=Key("conversion_accuracy", "A correlation, or errors by raw range."),
    transport_delay=Key("real", "Milliseconds from sampling to recording."),
    dits=Key("dits", "The ARINC 429 word that it came from.", "arinc429 a429"),
    fields=Key("texts", "One value for each of the layout's parameter_fields."),
    **PARAMETER_NOTES,
)

NESTED = {
    "parameters": PARAMETER,
    "parts": PART,
    "samples": SAMPLES,
    "components": COMPONENT,
    "steps": STEP,
    "pieces": PIECE,
    "records": RECORD,
    "counter": COUNTER,
    "regulation": REGULATION,
    "dits": DITS,
    "accuracy": ACCURACY,
}
"""By the kind of a key, the keys of the mappings under it."""
