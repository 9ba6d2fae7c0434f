"""The readout's page, in a browser and on paper."""

import re
import runpy
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.analysis.health import Fault
from frcs.report import readout, strips
from tests.larkspur import flight, sound
from tests.support import EXAMPLES, aligned, layout, subframes

HOSTILE = '<img src=x onerror="alert(1)"></style></svg>&amp; {{ 7*7 }}'


@pytest.fixture
def browse():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page, requests = playwright.chromium.launch(executable_path=chromium).new_page(), []
        page.on("request", lambda request: requests.append(request.url))

        def browse(file):
            page.goto(address := Path(file).absolute().as_uri())
            assert requests == [address]
            return page

        yield browse


def test_the_demos_readout(run, browse, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["", "--whole", "a.dat"])
    runpy.run_path(str(EXAMPLES / "make_recording.py"), run_name="__main__")
    assert run("readout", "larkspur.frcs", "a.dat", "-o", "a.html").status == 1
    page = browse("a.html")
    assert "Of 26 required parameters, 1 is suspect" in page.inner_text(".answer")
    assert page.locator("#suspects b").all_inner_texts() == ["Aileron Position"]
    roll = page.locator(".plot", has=page.locator("h3:text-is('Roll')"))
    assert roll.locator("figcaption b").all_inner_texts() == [
        "Control Wheel",
        "Aileron Position",
        "Roll Angle",
        "Magnetic Heading",
    ]
    at_landing = roll.locator("figure").nth(1).locator(".trace").nth(1)
    assert at_landing.evaluate("path => path.getBBox().height") == 0
    assert "Negative: Roll left. Positive: Roll right." in page.inner_text(".fault")
    assert "Master Warning" in page.inner_text("#tests")
    assert "The judgement is the signer's." in page.inner_text("#signature")
    assert "Fuel Quantity" in page.inner_text("#appendix")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 940})  # what both A4 and Letter leave
    assert page.evaluate("document.documentElement.scrollWidth") == 688
    assert page.locator("#summary").bounding_box()["height"] < 940
    for paper in ("A4", "Letter"):
        assert 6 <= len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) <= 12


def test_the_first_page_holds_35_suspects(run, browse, monkeypatch):
    Path("a.dat").write_bytes(flight.whole_flight(AIL=1))
    Path("a.yaml").write_text("extends: larkspur.frcs\n")
    suspects = readout._suspects
    monkeypatch.setattr(readout, "_suspects", lambda found: 35 * suspects(found))
    run("readout", "a.yaml", "a.dat", "-o", "a.html")
    page = browse("a.html")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 940})
    assert page.locator("#suspects tr").count() == 35
    assert page.locator("#summary").bounding_box()["height"] < 940


def test_the_answer_tells_of_damage_missing_items_and_no_input(run):
    words = np.frombuffer(sound(), "<u2").reshape(-1, 128)[:400].copy()
    words[:, 1:], words[100:200] = 5, 0
    words.tofile("a.dat")
    Path("a.yaml").write_text("extends: larkspur.frcs\nregulation: {built: 2005-06-01}\n")
    said = " ".join(run("readout", "a.yaml", "a.dat", "-o", "a.html").err.split())
    assert "Damage hides 25%" in said and "had its input" in said and "has nothing for" in said


def test_text_stays_text(run, browse, larkspur):
    larkspur.header.aircraft = larkspur.header.registration = HOSTILE
    p = larkspur["AIL"]
    p.name = p.unit = p.interpretations[0].text = HOSTILE
    larkspur["GEAR"].interpretations[0].text = HOSTILE
    frcs.dump(larkspur, "a.json")
    Path("a.dat").write_bytes(flight.whole_flight(AIL=1))
    run("readout", "a.json", "a.dat", "-o", "a.html")
    page = browse("a.html")
    assert page.inner_text("h1") == page.inner_text("#suspects b") == HOSTILE
    assert page.locator("img").count() == 0


def test_a_recording_with_no_whole_flight_says_so(run):
    text = run("readout", "larkspur.frcs", "larkspur.dat").out
    assert "holds no whole flight" in text and "Seconds from lift-off" in text
    assert "Seconds from touchdown" not in text
    Path("ground.dat").write_bytes(Path("larkspur.dat").read_bytes()[: 16 * 256])
    assert "no take-off and no landing" in run("readout", "larkspur.frcs", "ground.dat").out


def test_faults_beyond_the_limit_are_counted(run, monkeypatch):
    monkeypatch.setattr(readout, "MOST_FAULT_PLOTS", 2)
    Path("a.dat").write_bytes(flight.whole_flight(FLAP=5, GEAR="DOWN", PEDAL=0))
    text = run("readout", "larkspur.frcs", "a.dat").out
    assert (text.count('class="fault"'), "1 more fault is not plotted" in text) == (2, True)


def series_of(counts, damaged=(), keys="unit: ft"):
    rows = subframes(len(counts))
    rows[:, 1], rows[list(damaged), 0] = counts, 0
    return frcs.decode(layout(f"- {{name: P, {keys}, part: {{word: 2}}}}"), aligned(rows))["P"]


def test_a_strip_is_to_scale_and_has_a_gap_at_damage():
    strip = strips.fault_strip(series_of([10, 20, 30, 0, 50, 40, 30, 30], [3]), 0, 6, (3, 4.5))
    assert strip.path == "M2 100h0L102 75L202 50M402 0h0L502 25"  # word 2 is 1/64 s late
    assert (strip.values, strip.marked) == ([(0, "50"), (100, "10")], (50, 25))
    assert (50, "3") in strip.times


def test_a_thinned_strip_keeps_one_stray_sample():
    counts = np.full(6000, 100)
    counts[3001] = 900
    strip = strips.fault_strip(series_of(counts), 0, 6000, (0, 0))
    peaks = re.findall(r"L(\d+) 0(?!\d)", strip.path)
    assert [abs(int(x) - 300) <= 2 for x in peaks] == [True] and len(strip.path) < 6000


def test_dropouts_do_not_set_the_scale_of_a_take_off():
    series = series_of([500, 600, 0, 700, 800, 900, 900, 900])
    dropout = Fault("dropouts", 0, 8, "", hits=series.time[2:3])
    strip = strips.event_strip(series, 3, 3, 3, [dropout])
    assert strip.values == [(0, "900"), (100, "500")] and (50, "0") in strip.times


def test_a_heading_goes_on_through_north():
    series = series_of([320, 340, 0, 20, 40, 40, 40, 40], keys="unit: deg, quantity: heading")
    strip = strips.event_strip(series, 0, 0, 5)
    assert strip.values == [(0, "40"), (100, "320")]
    assert re.findall(r" (\d+)", strip.path) == ["100", "75", "50", "25", "0"]


def test_flicker_does_not_fill_a_strip():
    path = strips.event_strip(series_of([14, 15] * 4), 0, 0, 8).path
    assert set(re.findall(r" (\d+)", path)) == {"48", "52"}
