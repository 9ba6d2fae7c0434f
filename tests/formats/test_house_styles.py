"""Whatever is odd in a table, a parameter decodes rightly or gets a warning."""

import os
import random
import warnings

import numpy as np
import pytest

import frcs
from frcs import formats
from frcs.api import whole
from frcs.formats.options import SheetOptions
from tests.formats.house_styles import ODDITIES, WORDS, Table, known_layout
from tests.support import aligned, subframes

SEEDS = range(int(os.environ.get("FRCS_EXAMPLES", "60")) // 4)
RECORDING = subframes(16, WORDS, seed=1)


def outcome(table, known):
    """Whether they all decode rightly, and whether frcs warns or refuses when asked for them."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read = formats.read_bytes(table.data(), "a", "sheet", options=SheetOptions(WORDS))
        try:
            flight = frcs.decode(whole(read), aligned(RECORDING), [p.name for p in known])
        except frcs.LayoutError:
            return False, True
        except frcs.errors.UnknownParameterError:
            return False, any(d.code == "R010" for d in read.reading.diagnostics)
    pairs = [(flight[p.name].values, p.decode(RECORDING)) for p in known]
    is_right = all(len(a) == len(b) and np.allclose(a, b, rtol=1e-9) for a, b in pairs)
    return is_right, any(issubclass(w.category, frcs.DoubtWarning) for w in caught)


def test_a_sound_table_decodes_in_silence():
    for seed in range(4 * len(SEEDS)):
        rng = random.Random(seed)
        known = known_layout(rng)
        assert outcome(Table(known, rng), known) == (True, False), seed


@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_oddity_is_read_rightly_or_gets_a_warning(oddity):
    for seed in SEEDS:
        rng = random.Random(f"{oddity.__name__} {seed}")
        known = known_layout(rng)
        table = Table(known, rng)
        assert any(outcome(table, [oddity(table, rng.choice(known))])), seed
