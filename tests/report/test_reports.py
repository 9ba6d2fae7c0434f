import re
import shutil
from pathlib import Path

import pytest

import frcs
from frcs.report import plots
from tests.support import EXAMPLES, yaml_text

HOSTILE = '</title></script><img src=x onerror="document.title=1">[bold]$\\frac$'


def test_show(run):
    assert re.search(
        r"Normal Acceleration +VRTG +g +8 Hz +words 2-114 every 16 bits 1-12 +-3 to 6",
        run("show", "larkspur.frcs").out,
    )
    detail = run("show", "larkspur.frcs", "ALT").out
    assert "subframe 1 word 9 │ S │15 │14 │13 │12 │ · │" in detail
    assert "raw 2048 to 4095: 4 x - 7680" in run("show", "larkspur.frcs", "RALT").out
    word = run("show", "larkspur.frcs", "--word", 128).out
    assert re.search(r"2 +0 +8-12 +Month\n +0 +7 +\(free\)", word)


def test_show_keeps_text_as_text(run, larkspur):
    larkspur["CAS"].name = "[bold]x\x1b[2J:smile:"
    frcs.dump(larkspur, "a.yaml")
    assert "[bold]x\\x1b[2J:smile:" in run("show", "a.yaml").out


def test_a_template_of_ones_own(run):
    Path("a.j2").write_text(
        '{% extends "layout.html.j2" %}{% block header %}{{ entries[4].parameter.name + "<" '
        "}}{% endblock %}"
    )
    assert "Superframe counter&lt;" in run("doc", "larkspur.frcs", "--template", "a.j2").out
    for text in ("\n{{ nothing }}", "\n{% if %}", "\n{{ layout.__class__.__mro__ }}"):
        Path("a.j2").write_text(text)
        ran = run("doc", "larkspur.frcs", "--template", "a.j2")
        assert (ran.status, "a.j2:2: the template failed" in ran.err) == (2, True)


def test_the_page_in_a_browser(run, larkspur):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    larkspur.header.aircraft = larkspur["GS"].name = larkspur["GS"].unit = larkspur[
        "GS"
    ].comments = HOSTILE
    larkspur["GS"].samples[0].components[0].word = 10
    frcs.dump(larkspur, "a.yaml")
    run("doc", "a.yaml", "-o", "a.html")
    with sync_playwright() as playwright:
        page, requests = playwright.chromium.launch(executable_path=chromium).new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", requests.append)
        page.goto(Path("a.html").absolute().as_uri())
        assert (page.inner_text("h1"), page.locator("img").count(), len(requests)) == (
            HOSTILE,
            0,
            1,
        )
        assert (
            page.locator("#frame .contested").get_attribute("title")
            == f"Computed Airspeed and {HOSTILE}: bits 1-12, contested"
        )
        assert page.locator("#w6 td").first.locator(".free").get_attribute("title") == "free: bit 1"
        assert page.locator("#w128 td:last-child .cycle small").all_inner_texts() == [
            "0",
            "4",
            "8",
            "12",
        ]
        page.fill("#search", "fadec EGT")
        assert page.locator("#list tbody tr:visible td:first-child").all_inner_texts() == [
            "EGT Left",
            "EGT Right",
        ]
        assert page.locator("#frame tbody tr:visible th").all_inner_texts() == ["27"]
        page.click("#overview a[href='#w10']")
        page.click("#w10 .contested")
        assert page.inner_text("section:target h3") == "Computed Airspeed"
        assert page.locator("section:target svg.curve").count() == 1
        assert "L101" in page.text_content("section:has(h3:text('onerror'))")
        page.emulate_media(media="print")
        assert not page.is_visible("#search")


def test_plot(run, larkspur):
    data = (EXAMPLES / "larkspur.dat").read_bytes()
    speed, gear = plots.figure(
        frcs.decode(larkspur, data[:2560] + data[3072:], ["CAS", "GEAR"]), ""
    ).axes
    assert (speed.get_ylabel(), [label.get_text() for label in gear.get_yticklabels()]) == (
        "kt",
        ["UP", "DOWN"],
    )
    assert sorted(set(speed.collections[0].get_paths()[0].vertices[:, 0])) == [10, 12]
    larkspur["CAS"].name = "$\\nonsense{$"
    frcs.dump(larkspur, "a.yaml")
    assert run("plot", "a.yaml", "larkspur.dat", "-p", "CAS", "-o", "a.png").status == 0
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_agrees_with_validate(run):
    signed = "".join(f"- {{name: S{n}, part: {{word: {n}, sign: yes}}}}\n" for n in range(10, 22))
    text = "frame_counter: {word: 2, subframe: 1}\nparameters:\n"
    text += "- {name: Count, comments: All of it, part: {word: 2, subframe: 1}}\n" + signed
    Path("a.yaml").write_text(yaml_text(text))
    page = run("doc", "a.yaml").out
    count = len(run("validate", "a.yaml", "--format", "concise").out.splitlines())
    assert count < 12
    assert f" {count} finding" in page
    assert ("<th>Description" in page, "<th>Mnemonic" in page) == (True, False)
    assert ", contested" not in page
