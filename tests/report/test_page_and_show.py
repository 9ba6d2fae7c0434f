from pathlib import Path


def test_show_takes_patterns(run):
    out = run("show", "larkspur.frcs", "N1*").out
    assert [line for line in out.splitlines() if line.startswith("N1 ")] == ["N1 Left", "N1 Right"]
    ran = run("show", "larkspur.frcs", "N9*")
    assert (ran.status, 'No parameter is named "N9*"' in ran.err) == (2, True)


def test_doc_does_not_write_html_into_a_pdf(run):
    ran = run("doc", "larkspur.frcs", "-o", "a.PDF")
    assert (ran.status, "doc writes HTML" in ran.err, Path("a.PDF").exists()) == (2, True, False)
