"""Bounds on input, far above real use, that keep time and memory in proportion to the file."""

FILE_BYTES = 64 * 2**20
"""A layout file, or the members of an archive that holds one."""

SHEET_ROWS = 100_000
SHEET_COLUMNS = 256
CELLS = 2_000_000
"""Of one sheet, up to its last cell that has a value."""

NESTING = 32
"""Levels of YAML, JSON or XML."""

ALIAS_NODES = 2_000_000
"""Values that YAML aliases may add to a file."""

RANGE_ITEMS = 65_536
"""Numbers that one range, such as ``1:4``, may stand for."""

PARAMETER_SAMPLES = 65_536
"""Sample components of one parameter, once ranges and rates are expanded."""

LAYOUT_SAMPLES = 1_000_000
"""Sample components of a whole layout, likewise."""

PARAMETER_READS = 262_144
LAYOUT_READS = 2_000_000
"""Components that are read in a superframe: samples, times their components and their cycles."""

MAP_CELLS = 500_000
"""Words in use times subframes, in the frame map of `frcs doc`."""

NUMBER_CHARACTERS = 400
"""Enough to spell any double without an exponent."""

SUBFRAMES_PER_FRAME = 1_024
WORDS_PER_SUBFRAME = 65_536
BITS_PER_WORD = 64

BIT_NUMBER = 4_096
"""Any bit number, and any count of overlap bits."""

PADDING_BITS = 65_536
"""The leading or trailing bits of a subframe."""

SUPERFRAME_FRAMES = 4_096

SAMPLE_BITS = 63
"""The widest number that is decoded. Text may be longer."""

DECODED_WORD_BITS = 32

UNPACKED_RECORDING_BYTES = 64 * 2**30
"""A recording inside a ZIP or gzip file."""

ENGINES = 16
"""Of one aircraft."""
