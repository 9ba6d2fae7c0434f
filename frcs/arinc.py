"""The facts of ARINC 717 that layouts and recordings have in common."""

from typing import Literal, get_args

SYNC_WORDS = (0x247, 0x5B8, 0xA47, 0xDB8)
"""The record identifiers of ARINC 717."""

USUAL_CODES = (SYNC_WORDS, (0xE24, 0x1DA, 0xE25, 0x1DB))
"""Those, and the same with the bits reversed, as ARINC 573 spells them."""

OTHER_CODES = (0x0E0, 0x0E4, 0x0E8, 0x0EC)
"""Some recorders use these. Data is more likely to look like them."""

PackingName = Literal[
    "aligned-le", "aligned-be", "packed-le", "packed-be", "biphase", "aligned32-le", "aligned32-be"
]
PACKING_NAMES: tuple[PackingName, ...] = get_args(PackingName)
