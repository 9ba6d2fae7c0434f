"""Layouts for property tests."""

from fractions import Fraction

from hypothesis import strategies as st

from frcs.arinc import SYNC_WORDS
from frcs.model import (
    Accuracy,
    AccuracyBand,
    Bcd,
    Component,
    Conversion,
    Description,
    Dits,
    Header,
    Interpretation,
    Interval,
    Layout,
    Parameter,
    Polynomial,
    RawAccuracy,
    Record,
    Sample,
    Superframe,
    Synchro,
    Table,
    TimeOffset,
)
from frcs.model.layout import cycle_counter, sync_parameters

AWKWARD = [
    "NO",
    "on",
    "null",
    "~",
    "007",
    "1:4",
    "1e3",
    "- x",
    "a: b",
    "a #b",
    "<<",
    "[x",
    "*a",
    " x ",
    "°C",
    "'",
]
line = st.sampled_from(["", *AWKWARD]) | st.text(
    st.characters(codec="utf-8", exclude_characters='"\r\n\x00\x1a', exclude_categories=["Cc"]),
    max_size=8,
)
prose = st.lists(line | st.just("PARAMETER:"), max_size=3).map("\n".join)
real = st.integers(-50, 50).map(float) | st.floats(allow_nan=False, allow_infinity=False)
unsigned = st.floats(0, 1e20)
count = st.integers(0, 5000)
pair = st.tuples(count, count)
bits = st.tuples(st.integers(0, 14), st.integers(0, 14))
bound = real | st.sampled_from(["MIN", "MAX"])


def some(items, least=0, most=3):
    return st.lists(items, min_size=least, max_size=most)


interval = st.builds(
    Interval, low=bound, high=bound, low_included=st.booleans(), high_included=st.booleans()
)
step = st.one_of(
    st.builds(Polynomial, coefficients=some(real, 2, 4)),
    st.builds(Table, points=some(st.tuples(real, real), 1)),
    st.builds(Bcd, groups=some(st.integers(1, 9))),
    st.builds(Synchro, equation=st.sampled_from(["teledyne", "fairchild"])),
    st.builds(Description, text=prose),
)
component = st.builds(Component, subframe=st.integers(0, 5), word=st.integers(0, 9), bits=bits)
samples = some(
    st.builds(
        Sample, components=some(component, 1, 2), time_offset=st.sampled_from(TimeOffset) | unsigned
    ),
    1,
    4,
) | st.builds(Sample.at, some(count, 1, 4), bits, some(st.integers(1, 4), 1, 4))
parameter = st.builds(
    Parameter,
    name=line,
    mnemonic=line,
    id=line,
    record_identifier=st.booleans(),
    user_fields=some(line),
    modified=line,
    comments=prose,
    samples=samples,
    superframe=st.none()
    | st.builds(
        Superframe,
        counter=line | st.just("Superframe counter"),
        cycles=some(st.integers(0, 17), 1, 5),
    ),
    signed=st.booleans(),
    conversions=some(
        st.builds(Conversion, raw_range=st.none() | pair, steps=some(step, 1)), most=2
    ),
    conversion_accuracy=st.none()
    | real
    | some(st.builds(RawAccuracy, raw_range=pair, error=real), 1),
    unit=line,
    interpretations=some(st.builds(Interpretation, interval=interval, text=line)),
    range=st.none() | st.tuples(real, real),
    accuracy=st.none()
    | st.builds(
        Accuracy,
        kind=st.sampled_from(["RMS", "Percent"]),
        bands=some(st.builds(AccuracyBand, interval=interval, error=real), 1),
    ),
    resolution=st.none() | line,
    transport_delay=st.none() | unsigned,
    sensor_type=line,
    signal_type=line,
    signal_source=line,
    dits=st.builds(Dits, label=st.integers(0, 0o7777), bits=st.none() | bits, coding=line),
)
record = st.just(Record()) | st.builds(
    Record,
    bits_per_word=st.integers(0, 32),
    words_per_subframe=count,
    leading_bits=st.none() | count,
    trailing_bits=st.none() | count,
    seconds_per_subframe=st.builds(Fraction, st.integers(0, 99), st.integers(1, 64)),
)
header = st.builds(
    Header,
    **dict.fromkeys(
        [
            "frcs_version",
            "file_version",
            "aircraft",
            "registration",
            "tail_number",
            "serial_number",
            "fdr",
            "fdau",
            "modified",
        ],
        line,
    ),
    sequential=st.booleans(),
    user_fields=some(st.tuples(line, line)),
    parameter_field_names=some(line),
    subframes_per_frame=st.just(4) | st.integers(0, 6),
    comments=prose,
)
_usual = [*sync_parameters(SYNC_WORDS), cycle_counter(Component(subframe=2, word=9))]

any_frcs_layout = st.builds(
    Layout,
    header=header,
    records=some(record, 1, 4),
    parameters=st.builds(
        lambda n, own: _usual[:n] + own, st.sampled_from([0, 3, 4, 5]), some(parameter, most=2)
    ),
)
"""Anything that FRCS can spell, whether or not it keeps the rules."""


@st.composite
def damaged(draw, text, debris):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        stop = start + draw(st.sampled_from([0, 0, 1, 1, 3, 30, 10**6]))
        text = (
            text[:start] + draw(st.sampled_from(["", *debris]) | st.text(max_size=2)) + text[stop:]
        )
    return text
