"""frcs listen"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import repeat, takewhile
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import UsageError
from frcs.files import opening
from frcs.wording import counted, listed

PORT = 7170


def listen(
    fleet: Annotated[
        Path,
        typer.Argument(
            metavar="FLEET.yaml", help="Tail numbers and layouts, as in B6556: a320.frcs."
        ),
    ],
    host: Annotated[
        str, typer.Option(help="The address to listen on. Packets carry no authentication.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The UDP port; 0 takes any that is free.")
    ] = PORT,
    influx: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="Also post to this InfluxDB write URL, with the token in INFLUX_TOKEN.",
        ),
    ] = None,
    capture: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Read stored packets, one to a line, in place of the socket."
        ),
    ] = None,
    debuffer: Annotated[
        bool, typer.Option("--debuffer", help="Spread the bunched header times of a capture.")
    ] = False,
    quiet: Annotated[bool, typer.Option("--quiet", help="Print no samples.")] = False,
) -> None:
    """Decode live QAR packets, and print the samples as JSON Lines.

    SIGINT or SIGTERM flushes what is waiting, and prints the counts.
    """
    from frcs.live.captures import read_capture
    from frcs.live.fleet import read_fleet
    from frcs.live.influx import Influx
    from frcs.live.output import json_lines
    from frcs.live.receiver import Log, Receiver
    from frcs.live.sockets import bind, datagrams

    if debuffer and not capture:
        raise UsageError("--debuffer needs the packets that come later, so it goes with --capture.")
    indexes = read_fleet(fleet, lambda layout: common.load_plan(layout, None))
    log, stop = Log(console.say), threading.Event()
    if unrepaired := sorted({name for index in indexes.values() for name in index.unrepaired}):
        console.say(
            "sync and unwrap need later samples, so these are given as recorded: "
            f"{listed(unrepaired)}."
        )
    receiver = Receiver(indexes, log)
    token, patient = os.environ.get("INFLUX_TOKEN"), stop if capture else None
    database = Influx(influx, token, log, patient=patient) if influx else None

    def interrupt(*_: object) -> None:
        stop.set()
        if capture == common.STDIN:  # a read that is waiting starts again, and finds the end
            os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())

    with ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, number, signal.signal(number, interrupt))
        incoming: Iterator[tuple[bytes, int | None]]
        if capture:
            stream = (
                sys.stdin.buffer
                if capture == common.STDIN
                else stack.enter_context(opening(capture, "capture"))
            )
            incoming = takewhile(
                lambda _: not stop.is_set(), read_capture(stream, indexes, debuffer)
            )
        else:
            listener = stack.enter_context(bind(host, port))
            console.say(
                f"Listening on {host}:{listener.getsockname()[1]} for "
                f"{counted(len(indexes), 'aircraft', 'aircraft')}."
            )
            incoming = zip(datagrams(listener, stop), repeat(None))
        try:
            for datagram, time in incoming:
                samples = receiver.receive(datagram, time)
                if database:
                    database.offer(samples)
                if not quiet:
                    console.write(json_lines(samples))
        finally:
            if database:
                database.close()
            posted = (
                f", written to InfluxDB: {database.written}, dropped: {database.dropped}"
                if database
                else ""
            )
            console.say(receiver.summary() + posted)
    raise typer.Exit(int(bool(capture and database and database.dropped)))
