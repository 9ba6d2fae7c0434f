import json
from pathlib import Path

import pytest

import frcs
from frcs.compare.changes import compare
from tests.support import layout

PITCH = "- {name: Pitch, unit: deg, part: {word: 2, lsb: 3, sign: yes, gain: 0.17578125}}"


def changes(old, new):
    return [(c.kind, c.alters_values, c.detail) for c in compare(layout(old), layout(new))]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("0.17578125", "0.087890625"), ("rescaled", True, "raw 511 was 89.8°, now 44.9°")),
        (
            ("0.17578125", "0.17578126"),
            ("rescaled", True, "raw 511 was 89.824219°, now 89.824224°"),
        ),
        (("sign: yes", "sign: no"), ("rescaled", True, "now unsigned; raw 512 was -90°, now 90°")),
        (
            ("word: 2", "word: 3"),
            ("moved", True, "was at word 2 bits 3-12; now at word 3 bits 3-12"),
        ),
        (
            ("word: 2", "word: 2, time: 0.5"),
            ("retimed", True, "sample times move by up to 0.484 s"),
        ),
        (("Pitch", "Theta"), ("renamed", False, 'was "Pitch"')),
        (("unit", "comments: New, unit"), ("documented", False, 'comments was empty, now "New"')),
        (("unit", "labels: {0: Level}, unit"), ("relabelled", True, '0 was empty, now "Level"')),
    ],
)
def test_each_kind_of_change(edit, expected):
    assert changes(PITCH, PITCH.replace(*edit)) == [expected]


def test_added_removed_and_the_frame():
    assert [c[0] for c in changes(PITCH, "- {name: Roll, part: {word: 9}}")] == ["added", "removed"]
    assert changes("words_per_second: 64", "words_per_second: 128") == [
        ("frame", True, "words per subframe was 64, now 128")
    ]
    assert changes("sync_words: [1, 2, 3, 4]", "sync_words: [1, 2, 3, 5]") == [
        ("frame", True, "the sync code was 4, now 5")
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("{word: 2}", "{word: 2, subframe: [4, 3, 2, 1], poly: [1, 0]}"),
        (
            "{word: 2, gain: 2}",
            "{word: 2, pieces: [{raw: [0, 9], gain: 2}, {raw: [10, 4095], gain: 2}]}",
        ),
        (
            "{join: [{word: 2}, {word: 3}], gain: 0.5}",
            "[{word: 3, gain: 2048}, {word: 2, gain: 0.5}]",
        ),
        ("{word: 2}", "{join: [{word: 2, msb: 6}, {word: 2, lsb: 7}]}"),
    ],
)
def test_other_spellings_of_one_meaning(old, new):
    assert changes(*(f"- {{name: P, part: {part}}}" for part in (old, new))) == []


def test_one_changed_value_in_a_wide_table_is_seen():
    old = (
        "- {name: P, part: {join: [{word: 2}, {word: 3}], table: [[0, 0], [9000, 1], [9001, 1], "
        "[9002, 1], [16777215, 2]]}}"
    )
    assert changes(old, old.replace("[9001, 1]", "[9001, 7]")) == [
        ("rescaled", True, "raw 9001 was 1, now 7")
    ]


def test_the_command(run, larkspur):
    frcs.dump(larkspur, "same.yaml")
    assert run("diff", "larkspur.frcs", "same.yaml")[:2] == (0, "The layouts mean the same.\n")
    larkspur["CAS"].name, larkspur["GS"].signed = "<b>|*@all", True
    frcs.dump(larkspur, "new.json")
    text, markdown, data = (
        run("diff", "larkspur.frcs", "new.json", "--format", f)
        for f in ("text", "markdown", "json")
    )
    assert text.status == 1
    assert (
        text.out.index("decoded values")
        < text.out.index("Ground Speed")
        < text.out.index("documentation")
        < text.out.index("<b>")
    )
    assert "| &lt;b&gt;\\|\\*@&#8203;all | renamed |" in markdown.out
    assert [row["kind"] for row in json.loads(data.out)] == ["renamed", "rescaled"]
    assert run("diff", Path("/dev/null"), "larkspur.frcs").out.count("added") == len(
        larkspur.parameters
    )


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("[{word: 2}, {word: 3, gain: 7}]", "[{word: 3, gain: 7}, {word: 2}]", None),
        (
            "[{word: 2}, {word: 3, msb: 4, gain: 4096}]",
            "[{word: 2, gain: 1.0001}, {word: 3, msb: 4, gain: 4096}]",
            "rescaled",
        ),
        (
            "[{word: 2, unwrap: yes}, {word: 3, gain: 7}]",
            "[{word: 2}, {word: 3, gain: 7, unwrap: yes}]",
            "rescaled",
        ),
        (
            "{samples: [{word: 2, time: 0.1}, {word: 3, time: 0.6}]}",
            "{samples: [{word: 2, time: 0.6}, {word: 3, time: 0.1}]}",
            "retimed",
        ),
    ],
)
def test_sums_and_samples_are_compared_by_where_they_lie(old, new, kind):
    found = changes(*(f"- {{name: P, part: {part}}}" for part in (old, new)))
    assert [change[:2] for change in found] == [(kind, True)] * bool(kind)


def test_overlap_bits_equal_the_pieces_that_frcs_holds():
    original = layout("- {name: P, part: {join: [{word: 2}, {word: 3, lsb: 11, overlap: 1}]}}")
    with pytest.warns(frcs.LossWarning, match="pieces"):
        assert compare(original, frcs.loads(frcs.dumps(original))) == []


@pytest.mark.parametrize(
    "body",
    [
        "- {name: C, range: [0, 7], part: {word: 2, subframe: 1}}\n"
        "- {name: P, part: {word: 3, counter: C, cycle: 1}}",
        "- {name: P, range: [0, 7], labels: {MAX: Full}, part: {word: 2}}",
    ],
)
def test_a_range_that_decoding_uses_is_more_than_documentation(body):
    assert [change[1] for change in changes(body, body.replace("7]", "15]"))] == [True]
