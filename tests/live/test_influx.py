import json
import shutil
import socket
import subprocess
import threading
import time
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import urlencode

import pytest

from frcs.live.influx import Influx
from frcs.live.receiver import Log
from tests.live.packets import START, packet
from tests.support import SYNC, free_port, yaml_text


def samples(count):
    return [(n, "B1", "P", float(n), "") for n in range(count)]


@pytest.fixture
def mock():
    """A database that gives the answers in `statuses`, and then 204, once `ready` is set."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            server.requests.append((self.path, self.headers["Authorization"], body))
            server.ready.wait(20)
            status, text = server.answer(body)
            self.send_response(server.statuses.pop(0) if server.statuses else status)
            self.send_header("Retry-After", server.retry_after)
            self.end_headers()
            self.wfile.write(text)

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.statuses, server.ready = [], [], threading.Event()
    server.answer, server.retry_after = lambda _: (204, b""), "0"
    server.url = f"http://127.0.0.1:{server.server_port}/api/v2/write?org=o&bucket=b&precision=s"
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.ready.set()
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize(("status", "tries", "written"), [(503, 2, 1), (400, 1, 0)])
def test_a_failed_batch_is_tried_again_unless_it_was_rejected(mock, status, tries, written):
    mock.statuses.append(status)
    mock.ready.set()
    database = Influx(mock.url, "secret", Log(print))
    database.offer([(7, "B 1", "a=b,c", 1.5, "")])
    database.close()
    line = b"frcs,parameter=a\\=b\\,c,tail=B\\ 1 value=1.5 7000\n"
    assert mock.requests == [("/api/v2/write?org=o&bucket=b", "Token secret", line)] * tries
    assert (database.written, database.dropped) == (written, 1 - written)


def test_a_stalled_database_blocks_nothing_and_the_oldest_are_dropped(mock):
    database = Influx(mock.url, None, Log(print), buffered=10)
    database.offer(samples(1))
    while not mock.requests:
        time.sleep(0.01)
    database.offer(samples(100))
    mock.ready.set()
    database.close()
    assert (database.written, database.dropped) == (11, 90)
    assert mock.requests[1][2].startswith(b"frcs,parameter=P,tail=B1 value=90.0 ")


@pytest.mark.parametrize(
    ("answer", "written"),
    [
        (lambda body: (200, b"<html>"), 0),
        (lambda body: (413 if body.count(b"\n") > 7 else 204, b""), 100),
        (lambda body: (422, b'{"message":"partial write: type conflict dropped=3"}'), 97),
        (lambda body: (400, b"malformed") if b"value=42.0" in body else (204, b""), 99),
    ],
)
def test_only_what_was_stored_counts_as_written(mock, answer, written):
    mock.answer = answer
    mock.ready.set()
    database = Influx(mock.url, None, Log(print))
    database.offer(samples(100))
    database.close()
    assert (database.written, database.dropped) == (written, 100 - written)


@pytest.mark.parametrize(("status", "exit_status"), [(503, 0), (400, 1)])
def test_a_capture_waits_as_long_as_it_is_asked_to(run, mock, status, exit_status):
    Path("fleet.yaml").write_text("B1: larkspur.frcs")
    Path("packets.txt").write_bytes(packet({1: SYNC[0]}, 0))
    times = []
    mock.statuses, mock.retry_after = [status], "2"
    mock.answer = lambda _: times.append(time.monotonic()) or (204, b"")
    mock.ready.set()
    ran = run("listen", "fleet.yaml", "--capture", "packets.txt", "--influx", mock.url)
    assert (ran.status, times[-1] - times[0] >= 2) == (exit_status, status == 503)


def test_an_invalid_frame_counter_dates_nothing(run):
    Path("fleet.yaml").write_text("B1: larkspur.frcs")
    counter = b'<parameter name="FrameCounter" validity="0" value="0" time="0"/>'
    words = b'<parameter name="WORD1" validity="1" value="583"/>'
    Path("packets.txt").write_bytes(b"R&B1&20240102030405000&<m>%b%b</m>" % (counter, words))
    assert "2024-01-02T03:04:05" in run("listen", "fleet.yaml", "--capture", "packets.txt").out


def test_a_partial_write_to_the_real_influxdb(influxdb):
    url, query = influxdb
    query("CREATE RETENTION POLICY day ON flights DURATION 1d REPLICATION 1 DEFAULT")
    database = Influx(url, None, Log(print))
    database.offer([*samples(3), (time.time_ns() // 1000, "B1", "P", 1.0, "")])
    database.close()
    assert (database.written, database.dropped) == (1, 3)


def test_an_absent_database():
    database = Influx(f"http://127.0.0.1:{free_port()}/write?db=x", None, Log(print))
    database.offer(samples(5))
    database.close()
    assert (database.written, database.dropped) == (0, 5)


@pytest.fixture
def influxdb(tmp_path):
    if shutil.which("influxd") is None:
        pytest.skip("InfluxDB (influxd) is not installed")
    port, home = free_port(), tmp_path / "influxdb"
    (settings := tmp_path / "influxdb.conf").write_text(
        "reporting-enabled = false\nreporting-disabled = true\nbind-address = "
        f'"127.0.0.1:{free_port()}"\n[meta]\ndir = "{home}/meta"\n'
        f'[data]\ndir = "{home}/data"\nwal-dir = "{home}/wal"\n[http]\nbind-address = '
        f'"127.0.0.1:{port}"\n'
    )
    server = subprocess.Popen(
        ["influxd", "-config", settings], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )

    def query(text):
        connection = HTTPConnection("127.0.0.1", port, timeout=20)
        connection.request(
            "POST", "/query?" + urlencode({"db": "flights", "q": text, "epoch": "u"})
        )
        return json.load(connection.getresponse())["results"][0]

    try:
        for _ in range(300):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        query("CREATE DATABASE flights")
        yield f"http://127.0.0.1:{port}/write?db=flights", query
    finally:
        server.kill()
        server.wait()


def test_against_the_real_influxdb(run, influxdb):
    url, query = influxdb
    Path("a.yaml").write_text(
        yaml_text(r"""
        - {name: 'N1, "left" = a\b', unit: '% rpm\', part: {word: 2, gain: 1e-7}}
        - {name: Text, type: string, part: [{word: 3}, {word: 4}]}
    """)
    )
    Path("fleet.yaml").write_text("B1: a.yaml")
    Path("packets.txt").write_bytes(packet({1: SYNC[0], 2: 4, 3: ord('"'), 4: ord("\\")}, 0))
    ran = run("listen", "fleet.yaml", "--capture", "packets.txt", "--influx", url, "--quiet")
    assert (ran.out, ran.err.endswith("written to InfluxDB: 3, dropped: 0\n")) == ("", True)
    assert query("SELECT parameter, tail, unit, value, text FROM frcs")["series"][0]["values"][
        1:
    ] == [
        [START * 1000 + 15_625, 'N1, "left" = a\\b', "B1", "% rpm/", 4e-7, None],
        [START * 1000 + 31_250, "Text", "B1", None, None, '"\\'],
    ]
