"""The whole `frcs validate` process, against cantools loading a DBC file of as many signals."""

import compileall
import os
import sys
import tempfile
import warnings
from pathlib import Path

import frcs
from frcs.model import Conversion, Parameter, Sample
from tests.benchmarks.harness import FRCS, a330_like, best, command, report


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
    compileall.compile_dir(Path(frcs.__file__).parent, quiet=1)  # as pip has done for cantools
    with tempfile.TemporaryDirectory() as folder:
        small, large, other = (Path(folder, name) for name in ("2k.frcs", "20k.frcs", "2k.dbc"))
        frcs.dump(layout(2_000), small)
        frcs.dump(layout(20_000), large)
        other.write_text(dbc(2_000))
        load = f"import cantools; cantools.database.load_file({str(other)!r})"
        ours, theirs, ours_large = best(
            command(*FRCS, "validate", "--no-cache", small),
            command(sys.executable, "-c", load),
            command(*FRCS, "validate", "--no-cache", large),
        )
    report("Validate 2,000 parameters / cantools loads 2,000 signals", ours, theirs, 2.2)
    report("Validate 20,000 parameters / 2,000", ours_large, ours, 11)
    fleet()


def fleet():
    warnings.simplefilter("ignore", frcs.DoubtWarning)
    text = frcs.dumps(a330_like()[0], "yaml")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = str(Path(folder, ".cache"))
        for i in range(40):
            Path(folder, f"{i}.yaml").write_text(f"tail_number: {i}\n{text}", "utf-8")
        validate = (*FRCS, "validate", folder)
        serial, parallel = best(
            command(*validate, "--no-cache", "--jobs", 1),
            command(*validate, "--no-cache"),
            repeats=2,
        )
        baseline = Path(folder, "frcs-baseline.txt")
        command(*validate, "--write-baseline", baseline)()
        cached, with_baseline, start = best(
            command(*validate),
            command(*validate, "--strict", "--baseline", baseline),
            command(*FRCS, "--version"),
        )
    report("Validate 40 layouts in parallel / one by one", parallel, serial, 0.65)
    report("Validate 40 layouts again / frcs --version", cached, start, 3)
    report("The same, with a baseline", with_baseline, start, 3)


if __name__ == "__main__":
    main()
