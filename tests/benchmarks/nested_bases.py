"""Nested bases must cost time and memory in proportion to their number."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import frcs
from tests.benchmarks.harness import best, report
from tests.support import yaml_text

GROWTH, MARGIN = 4, 1.5
BASE = yaml_text("\n".join(f"- {{name: P{n}, word: {n + 2}, gain: 2}}" for n in range(10)), 1024)


def variant(folder, name, bases):
    """Each adds a parameter."""
    entry = f"{{name: {name}, word: 100}}"
    Path(folder, f"{name}.yaml").write_text(f"extends: [{', '.join(bases)}]\nparameters: [{entry}]")
    return f"{name}.yaml"


def nested(folder, levels, width):
    """Each file of a level extends all of the level below."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    (folder / "base.yaml").write_text(BASE)
    below = ["base.yaml"]
    for level in range(levels):
        below = [variant(folder, f"V{level}_{n}", below) for n in range(width)]
    return partial(frcs.load, folder / variant(folder, "top", below))


def memory(job):
    """What the loaded layout holds on to. The peak is that of the buffer for reading a file."""
    tracemalloc.start()
    layout = job()
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    del layout
    return size


def main():
    shapes = {
        "a chain": ((7, 1), (7 * GROWTH, 1)),
        "pairs that both extend the pair below": ((7, 2), (7 * GROWTH, 2)),
        "variants of one base, side by side": ((1, 50), (1, 50 * GROWTH)),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, sizes in shapes.items():
            few, many = (nested(folder, *size) for size in sizes)
            report(f"{GROWTH} times the bases, as {name}", *best(many, few), GROWTH * MARGIN)
            print(f"  memory: {memory(many) / memory(few):.2f}x")


if __name__ == "__main__":
    main()
