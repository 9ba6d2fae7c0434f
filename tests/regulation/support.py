"""One item of a small layout, whose frame has 64 words a second."""

import frcs
from tests.support import layout


def row(item, *parameters, regulation="", built="2005-06-01", counter=False):
    entries = "".join(f"  - {{item: {item}, name: {text}}}\n" for text in parameters)
    top = "frame_counter: {word: 64, subframe: 1}\n" * counter
    text = f"{top}regulation: {{built: {built}, {regulation}}}\nparameters:\n{entries}"
    return next(own for own in frcs.comply(layout(text)) if own.item == str(item))
