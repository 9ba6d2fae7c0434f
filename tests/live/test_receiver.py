import json
import re
import signal
import socket
import subprocess
import sys
import tracemalloc
from collections import defaultdict
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frcs
from frcs.live.index import Index
from frcs.live.receiver import Log, Receiver
from frcs.planning import checked_plan
from tests import strategies
from tests.live.packets import START, packet
from tests.support import EXAMPLES, FRCS, SYNC, layout, same, yaml_text

BODY = """
    frame_counter: {word: 9, subframe: 3}
    parameters:
    - {name: P, unit: kt, part: {word: 2, gain: 0.5}}
    - {name: Both, part: {join: [{word: 2, subframe: 1}, {word: 2, subframe: 2}]}}
    - {name: Ends, part: {join: [{word: 2, subframe: 1}, {word: 2, subframe: 4}]}}
    - {name: Slow, part: {word: 2, subframe: 1, frame: 2}}
    - {name: Spread, part: {frame: 1, subframe: 4, join: [{word: 2}, {word: 2, frame_offset: 1}]}}
"""
INDEX = Index(checked_plan(layout(BODY)))


def subframe(n, **options):
    return packet({1: SYNC[n % 4], 2: n, 9: n // 4}, options.pop("second", n), **options)


class Listener:
    def __init__(self):
        self.said = []
        self.receiver = Receiver({"B1": INDEX}, Log(self.said.append))

    def __call__(self, name, *datagrams):
        """For each datagram, the values of one parameter that it completes."""
        datagrams = [subframe(each) if isinstance(each, int) else each for each in datagrams]
        return [
            [s[3] for s in self.receiver.receive(datagram) if s[2] == name]
            for datagram in datagrams
        ]


def test_a_sample_has_its_time_tail_and_unit():
    samples = Listener().receiver.receive(subframe(6, sent=99))
    assert ((START + 6000) * 1000 + 15_625, "B1", "P", 3.0, "kt") in samples


def test_a_value_is_joined_when_its_last_part_arrives_in_either_order():
    assert Listener()("Both", 0, 1, 5, 4, 4) == [[], [4096], [], [5 * 4096 + 4], []]
    assert Listener()("Spread", *range(9)) == [[]] * 7 + [[7 * 4096 + 3], []]


def test_new_data_after_the_clock_is_set_back_is_no_repeat():
    later = [subframe(n, second=n - 8) for n in range(9, 14)]
    assert Listener()("Both", *range(9), *later)[9:] == [[], [], [], [], [13 * 4096 + 12]]


def test_packets_that_swap_places_under_arrival_times_are_not_joined():
    order = [0, 1, 2, 4, 3, 5, 6, 7, 8, 9, 10, 11]
    arrived = [subframe(n, stamped=False, sent=i) for i, n in enumerate(order)]
    assert Listener()("Ends", *arrived) == [[]] * 11 + [[11 * 4096 + 8]]


@pytest.mark.parametrize(
    "datagrams",
    [
        [0, 5],
        [0, subframe(1, second=2.7)],
        [0, subframe(1, kind="H")],
        [subframe(0, invalid=[2]), 1],
        [packet({1: SYNC[0], 2: 4096}, 0), 1],
        [subframe(n, stamped=False, sent=9 + n / 100) for n in (0, 2, 3, 5)],
    ],
    ids=["lost", "restarted", "history", "invalid", "too large", "bunched"],
)
def test_never_from_a_stale_or_invalid_part(datagrams):
    assert not any(Listener()("Both", *datagrams))


def test_history_does_not_disturb_real_time():
    assert Listener()("Both", 100, subframe(0, kind="H"), subframe(1, kind="H"), 101) == [
        [],
        [],
        [4096],
        [101 * 4096 + 100],
    ]


def test_superframe_parameters_wait_for_the_counter_of_their_frame():
    assert Listener()("Slow", *range(12)) == [[]] * 6 + [[4]] + [[]] * 5
    assert not any(Listener()("Slow", 0, 1, 2, 3, 4, 5, 7, 8, 9, 10))


def test_faults_are_counted_and_logged_sparingly():
    listen = Listener()
    entity = (
        b'R&B1&20170613142130123&<!DOCTYPE m [<!ENTITY e "583">]><method><parameter name="WORD1" '
        b'validity="1" value="&e;"/></method>'
    )
    junk = [
        b"",
        b"\xff" * 99,
        entity,
        subframe(6).replace(b"201706", b"201713", 1),
        packet({2: 1}, 6),
    ]
    listen(
        "P",
        0,
        1,
        1,
        4,
        3,
        subframe(5)[:-40],
        *junk,
        *(subframe(n, tail=f"X{n}") for n in range(50)),
    )
    assert listen.receiver.summary() == (
        "packets: 61, samples: 10, lost: 1, repeated: 1, reordered: 1, truncated: 1, "
        "malformed: 5, unknown tail: 50"
    )
    assert len(listen.said) == 6


@given(st.data())
def test_no_datagram_stops_it(data):
    listen = Listener()
    listen(
        "P",
        data.draw(
            strategies.damaged(subframe(0).decode(), ["&", "<", '"', "9" * 30, "²", "-1"])
        ).encode(),
    )
    assert listen("P", 1, 2) == [[0.5], [1]]


def test_memory_does_not_grow():
    listen, sizes = Listener(), []
    tracemalloc.start()
    for start in (0, 400, 800):
        for n in range(start, start + 400):
            listen("P", n, subframe(n, tail=f"X{n}"), subframe(n, kind="H", second=n * 7.3 % 900))
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[2] - sizes[1] < 30_000


def by_parameter(lines):
    found = defaultdict(list)
    for row in map(json.loads, lines.splitlines()):
        found[row["parameter"]].append(
            (datetime.fromisoformat(row["time"]).timestamp(), row["value"])
        )
    return {name: sorted(rows) for name, rows in found.items()}


def check_against_decode(lines, layout, recording):
    live, flight = by_parameter(lines), frcs.decode(frcs.load(layout), recording)
    zero = min(rows[0][0] for rows in live.values())
    for name, series in flight.items():
        known = [(t, v) for t, v in zip(series.time, series.values, strict=True) if v == v]
        np.testing.assert_allclose(
            [t - zero for t, _ in live.get(name, [])], [t for t, _ in known], atol=1e-5
        )
        found, wanted = ([v for _, v in rows] for rows in (live.get(name, []), known))
        assert found == (
            wanted if series.parameter.text else pytest.approx(wanted, rel=1e-12, abs=1e-12)
        )


@pytest.mark.parametrize("name", ["qar-1024/layout.frcs", "qar-512/010888.vec"])
def test_a_replayed_corpus_recording_gives_what_decode_gives(run, corpus, name):
    recording = (corpus / name).with_name("raw.dat")
    Path("fleet.yaml").write_text(f"B1: {corpus / name}")
    run("replay", corpus / name, recording, "--tail", "B1", "-o", "packets.txt")
    check_against_decode(
        run("listen", "fleet.yaml", "--capture", "packets.txt").out, corpus / name, recording
    )


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_replay_to_a_listener_over_loopback(run, ending):
    Path("fleet").mkdir()
    Path("fleet/fleet.yaml").write_text("007: ../larkspur.frcs")
    Path("a.dat").write_bytes((EXAMPLES / "larkspur.dat").read_bytes()[: 256 * 70])
    with open("samples.jsonl", "w") as out:
        listener = subprocess.Popen(
            [*FRCS, "listen", "fleet/fleet.yaml", "--port", "0"],
            stdout=out,
            stderr=subprocess.PIPE,
            text=True,
        )
    try:
        port = int(re.match(r"Listening on 127\.0\.0\.1:(\d+)", listener.stderr.readline())[1])
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.sendto(b"junk", ("127.0.0.1", port))
        assert (
            run(
                "replay", "larkspur.frcs", "a.dat", "--tail", "007", "--port", port, "--speed", 100
            ).status
            == 0
        )
        listener.send_signal(ending)
        said = listener.communicate(timeout=30)[1]
    finally:
        listener.kill()
    assert (listener.returncode, "packets: 71," in said, "malformed: 1," in said) == (0, True, True)
    check_against_decode(Path("samples.jsonl").read_text(), "larkspur.frcs", "a.dat")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send this signal")
def test_a_capture_on_an_idle_pipe_stops_on_a_signal(run):
    Path("fleet.yaml").write_text("B1: larkspur.frcs")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*FRCS, "listen", "fleet.yaml", "--capture", "-"], **pipes) as listener:
        listener.stdin.write(subframe(0) + b"\n")
        listener.stdin.flush()
        listener.stdout.readline()
        listener.terminate()
        assert (listener.wait(30), b"packets: 1," in listener.stderr.read()) == (0, True)


def test_debuffer_spreads_bunched_header_times(run):
    Path("a.yaml").write_text(yaml_text(BODY))
    Path("fleet.yaml").write_text("B1: a.yaml")
    sent = [0, 3.8, 3.9, 4, 10]
    Path("packets.txt").write_bytes(
        b"\r\n".join(subframe(n, stamped=False, sent=t) for n, t in enumerate(sent))
    )
    for options, times in (([], sent), (["--debuffer"], [0, 2, 3, 4, 10])):
        rows = by_parameter(run("listen", "fleet.yaml", "--capture", "packets.txt", *options).out)[
            "P"
        ]
        same([round(time - START / 1000 - 1 / 64, 4) for time, _ in rows], times)


def test_a_faulty_fleet_file_names_its_line(run):
    Path("fleet.yaml").write_text("A: larkspur.frcs\nB: gone.frcs")
    ran = run("listen", "fleet.yaml")
    assert (ran.status, ran.err.startswith("fleet.yaml:2:4: error")) == (1, True)
