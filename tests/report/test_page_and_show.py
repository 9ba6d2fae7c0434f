import shutil
from pathlib import Path

import pytest


def test_show_takes_patterns(run):
    out = run("show", "larkspur.frcs", "N1*").out
    assert [line for line in out.splitlines() if line.startswith("N1 ")] == ["N1 Left", "N1 Right"]
    ran = run("show", "larkspur.frcs", "N9*")
    assert (ran.status, 'No parameter is named "N9*"' in ran.err) == (2, True)


def test_doc_does_not_write_html_into_a_pdf(run):
    ran = run("doc", "larkspur.frcs", "-o", "a.PDF")
    assert (ran.status, "doc writes HTML" in ran.err, Path("a.PDF").exists()) == (2, True, False)


def test_the_page_of_a_recording(run):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    Path("a.yaml").write_text(
        "extends: larkspur.frcs\nremove: [Control Wheel]\n"
        "parameters: [{name: Lateral Acceleration, part: {sign: no}}]\n"
    )
    run("doc", "a.yaml", "--recording", "larkspur.dat", "-o", "a.html")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.goto(Path("a.html").absolute().as_uri())
        assert "the recording larkspur.dat" in page.inner_text(".lead")
        marked = page.locator("#frame tr:has(.undocumented) th").all_inner_texts()
        assert (marked, page.locator("#overview .undocumented").count()) == (["55", "119"], 8)
        assert page.locator("#items tr.missing td:first-child").all_inner_texts() == ["13"]
        page.fill("#search", "contradicted")
        found = page.locator("#list tbody tr:visible td:first-child").all_inner_texts()
        assert found == ["Lateral Acceleration"]
