"""frcs replay"""

import re
import time
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.cli.listen import PORT
from frcs.errors import UsageError
from frcs.files import replacing
from frcs.wording import counted


def replay(
    layout: common.LayoutPath,
    recording: common.RecordingPath,
    tail: Annotated[str, typer.Option(help="The tail number to send as.")],
    host: Annotated[str, typer.Option(help="Where to send to.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="The UDP port.")] = PORT,
    speed: Annotated[
        float,
        typer.Option(
            metavar="X",
            help="Times real time; 0 sends without a pause, and may outrun the listener.",
        ),
    ] = 1,
    parameters: common.Parameters = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="Write a capture file, and send nothing."
        ),
    ] = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Send a recording as live packets, timed from now."""
    from frcs.live.sockets import recorded_packets, send
    from frcs.planning import checked_plan

    if not re.fullmatch(r"[^&<\s]+", tail) or not tail.isprintable() or len(tail.encode()) > 64:
        raise UsageError("A tail number has up to 64 characters, with no &, < or space.")
    if not (speed == 0 or speed >= 0.001):
        raise UsageError("The speed must be 0, or at least 0.001.")
    common.protect(output, layout, recording)
    loaded = common.load(layout)
    identifiers = [p.name for p in loaded.parameters if p.record_identifier]
    plan = checked_plan(loaded, parameters and [*parameters, *identifiers])
    with common.decoding(plan, recording, packing, segments) as decoder:
        timed = recorded_packets(decoder, tail, int(time.time()) * 1000)
        if output is None:
            console.say(
                f"Sent {counted(send(timed, host, port, speed), 'packet')} to {host}:{port}."
            )
        elif output == common.STDIN:
            for _, datagram in timed:
                console.write(datagram + b"\n")
        else:
            with replacing(output) as stream:
                stream.writelines(datagram + b"\n" for _, datagram in timed)
            console.say(f"{output}: {counted(decoder.timeline.good_subframes, 'packet')}.")
