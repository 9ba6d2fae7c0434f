"""The whole `frcs validate` process, against cantools loading a DBC file of as many signals."""

import sys
import tempfile
from pathlib import Path

import frcs
from frcs.model import Conversion, Parameter, Sample
from tests.benchmarks.harness import FRCS, best, command, report


def layout(count):
    parameters = [
        Parameter(
            name=f"Parameter {i}",
            mnemonic=f"P{i}",
            comments="A generated parameter",
            samples=Sample.at(2 + i),
            conversions=[Conversion.linear(0.25, 10)],
            unit="kt",
            range=(10, 1000),
        )
        for i in range(count)
    ]
    return frcs.Layout.arinc717(32_768, parameters)


def dbc(signals):
    lines = ['VERSION ""', "", "BU_: ECU", ""]
    for message in range(signals // 8):
        lines.append(f"BO_ {message + 1} Message{message}: 8 ECU")
        lines += [
            f' SG_ Signal{message}_{i} : {8 * i}|8@1+ (0.25,10) [10|70] "kt" ECU' for i in range(8)
        ]
        lines.append("")
    return "\n".join(lines)


def main():
    with tempfile.TemporaryDirectory() as folder:
        small, large, other = (Path(folder, name) for name in ("2k.frcs", "20k.frcs", "2k.dbc"))
        frcs.dump(layout(2_000), small)
        frcs.dump(layout(20_000), large)
        other.write_text(dbc(2_000))
        load = f"import cantools; cantools.database.load_file({str(other)!r})"
        ours, theirs, ours_large = best(
            command(*FRCS, "validate", small),
            command(sys.executable, "-c", load),
            command(*FRCS, "validate", large),
        )
    report("Validate 2,000 parameters / cantools loads 2,000 signals", ours, theirs, 2)
    report("Validate 20,000 parameters / 2,000", ours_large, ours, 11)


if __name__ == "__main__":
    main()
