"""One packet against lxml parsing it; and how many aircraft one listener sustains on loopback."""

import re
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from lxml import etree

import frcs
from frcs.live import packets
from frcs.live.index import Index
from frcs.live.receiver import Log, Receiver
from frcs.planning import checked_plan
from tests.benchmarks.harness import FRCS, a330_like, best, report

SECONDS = 4
START = 1_800_000_000_000


def packet_words(plan, piece):
    """For each subframe, 275 words: those that the layout uses, and then others."""
    rows = np.frombuffer(piece, "<u2").reshape(-1, 512)
    for i, row in enumerate(rows):
        used = [column % 512 for column in plan.columns if column // 512 == i % 4]
        yield {word + 1: int(row[word]) for word in list(dict.fromkeys([*used, *range(512)]))[:275]}


def one_packet(plan, subframes):
    index = Index(plan)
    datagrams = [
        packets.build("B6556", START + 1000 * i, i, words) for i, words in enumerate(subframes)
    ]
    bodies = [b"<_>%b</_>" % datagram.split(b"&", 3)[3] for datagram in datagrams]

    def decode():
        receiver = Receiver({"B6556": index}, Log(print))
        return sum(len(receiver.receive(datagram)) for datagram in datagrams)

    ours, theirs = best(
        decode, lambda: sum(len(etree.fromstring(body)) for body in bodies), repeats=15
    )
    print(f"{decode() / len(datagrams):.0f} samples in a packet of 275 words")
    report("Bytes to samples / lxml parses the packet", ours / len(bodies), theirs / len(bodies), 4)


def sustains(aircraft, folder, subframes):
    """Whether every packet arrives, and the listener is no more than half a second behind."""
    (fleet := folder / "fleet.yaml").write_text(
        "".join(f"T{n}: layout.json\n" for n in range(aircraft))
    )
    seconds = [packets.build("TAIL", START + 1000 * i, i, subframes[i]) for i in range(SECONDS)]
    listener = subprocess.Popen(
        [*FRCS, "listen", fleet, "--port", "0"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    lines = (re.search(r"127\.0\.0\.1:(\d+)", line) for line in listener.stderr)
    port = int(next(filter(None, lines))[1])  # warnings about the layout may come first
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        began = time.perf_counter()
        for i in range(SECONDS * aircraft):
            time.sleep(max(began + i / aircraft - time.perf_counter(), 0))
            sender.sendto(
                seconds[i // aircraft].replace(b"TAIL", b"T%d" % (i % aircraft), 1),
                ("127.0.0.1", port),
            )
    listener.send_signal(signal.SIGINT)
    said = listener.communicate(timeout=30)[1]
    return f"packets: {SECONDS * aircraft}," in said and time.perf_counter() - began < SECONDS + 0.5


def main():
    layout, piece = a330_like()
    plan = checked_plan(layout)
    subframes = list(packet_words(plan, piece))
    one_packet(plan, subframes)
    with tempfile.TemporaryDirectory() as name:
        frcs.dump(layout, Path(name, "layout.json"))
        most = 0
        for aircraft in (100, 200, 300, 400, 600, 800, 1200, 1600):
            if not sustains(aircraft, Path(name), subframes):
                break
            most = aircraft
    print(f"Aircraft sustained for {SECONDS} s with no loss, printing JSON Lines: {most}")


if __name__ == "__main__":
    main()
