"""Whatever the model holds is written so that it loads, or is refused with the old file kept."""

import numpy as np
import pytest

import frcs
from frcs.model import Conversion, Sample, Superframe
from tests.support import CASES

SUFFIXES = ["frcs", "yaml", "json", "xml"]


@pytest.fixture
def edited():
    return frcs.load(CASES / "yaml/commented.yaml")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_numpy_numbers_are_written_plainly(edited, tmp_path, suffix):
    edited["Pitch"].conversions[0].steps[0].coefficients[1] *= np.mean([1.01, 1.03])
    edited["Pitch"].conversions[0].steps[0].coefficients[0] = np.int16(3)
    frcs.dump(edited, file := tmp_path / f"a.{suffix}")
    assert frcs.load(file)["Pitch"].linear == (0.51, 3)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    "spoil",
    [
        lambda p: p.conversions[0].steps[0].coefficients.__setitem__(1, float("nan")),
        lambda p: p.conversions[0].steps[0].coefficients.clear(),
        lambda p: p.samples.append("word 3"),
        lambda p: p.user_fields.append(None),
    ],
)
def test_what_the_model_could_not_see_is_refused(edited, tmp_path, suffix, spoil):
    (file := tmp_path / f"a.{suffix}").write_text("old")
    spoil(edited["Pitch"])
    with pytest.raises(frcs.LayoutError, match="Pitch"):
        frcs.dump(edited, file, allow_loss=True)
    assert file.read_text() == "old"


@pytest.mark.parametrize(
    "change",
    [
        {"conversions": [Conversion.linear(2)]},
        {"signed": True},
        {"samples": Sample.at(20)},
        {"superframe": Superframe(counter="Pitch", cycles=[1])},
    ],
)
def test_a_sum_with_fields_of_its_own_is_kept_or_refused(edited, change):
    edited.parameters[5] = edited["Dist"].replace(**change)
    assert frcs.loads(frcs.dumps(edited, "json")) == edited
    for format in ("frcs", "yaml", "fred"):
        with pytest.raises(frcs.LossError, match="Dist"):
            frcs.dumps(edited, format)


def test_text_that_would_not_load_is_refused(edited):
    edited.header.comments = "\x01" * 500
    with pytest.raises(frcs.LossError, match="would not load again"):
        frcs.dumps(edited, "frcs")
