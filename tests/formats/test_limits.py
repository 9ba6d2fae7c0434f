"""Limits on products. How soon they refuse is measured in `tests/benchmarks/limits.py`."""

import pytest

import frcs
from frcs.model import Layout, Parameter, Sample, Superframe
from tests.support import CASES


@pytest.mark.parametrize(
    "command",
    [
        "validate many-components.yaml",
        "validate many-cycles.yaml",
        "diff slow-sum.yaml slow-sum.yaml",
        "show long-superframe.frcs P",
    ],
)
def test_refusals(run, command):
    ran = run(*(CASES / "limits" / w if "." in w else w for w in command.split()))
    assert (ran.status, (ran.out + ran.err).count("R003")) == (1, 1)


def test_a_layout_that_a_program_built_is_held_to_them_too():
    cycles = Superframe(counter="C", cycles=list(range(4000)))
    wide = Parameter(name="P", samples=Sample.at(range(3, 64)), superframe=cycles)
    built = Layout.arinc717(64, [Parameter(name="C", samples=Sample.at(2, subframes=1)), wide])
    assert [d.code for d in frcs.validate(built)] == ["R003"]
    assert frcs.loads(frcs.dumps(built, "yaml")) == built
    with pytest.raises(frcs.LayoutError, match="R003"):
        frcs.decode(built, b"", ["C"])
