"""How often `frcs comply --propose` is right, by the model-labelled answer keys."""

import tempfile
import warnings
from pathlib import Path

import frcs
from tests.benchmarks.harness import CORPUS
from tests.regulation import answer_keys as keys

LAYOUTS = {
    "737 tables": (keys.b737, keys.B737),
    "A330": (keys.a330, keys.A330),
    "Regional jet": (keys.regional_jet, keys.REGIONAL_JET),
}


def main():
    if not CORPUS:
        print("Guesses: FRCS_CORPUS does not name the folder of outside files.")
        return
    warnings.simplefilter("ignore", frcs.DoubtWarning)
    for name, (make, key) in LAYOUTS.items():
        with tempfile.TemporaryDirectory() as folder:
            score = keys.score(make(CORPUS, Path(folder)), key)
        print(
            f"{name}: {score.found} of {score.recorded} items get a right parameter "
            f"({score.found / score.recorded:.0%}; at least 80%), and {len(score.wrong)} of "
            f"{score.proposed} ties are wrong ({len(score.wrong) / score.proposed:.1%}; under 5%)."
        )


if __name__ == "__main__":
    main()
