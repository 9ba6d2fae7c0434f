"""Packets in the paper's form, made without the code under test."""

from datetime import UTC, datetime

START = 1_497_363_690_000


def packet(words, second, *, kind="R", tail="B1", stamped=True, invalid=(), sent=None):
    """`words` maps word numbers to values. Each word gets an XML document of its own."""
    time = START + round(1000 * second)
    elements = [
        f'<parameter name="WORD{n}" type="0" validity="{int(n not in invalid)}" value="{v}"/>'
        for n, v in reversed(words.items())
    ]
    elements[0] += (
        f'<parameter name="FrameCounter" validity="1" value="1" time="{time}"/>' * stamped
    )
    body = "".join(
        '<?xml version="1.0"?><method name="publishAvionicParameters"><context><key '
        f'name="SEQUENCE_ID" value="{i}"/>'
        '<key name="TOTAL_MSG_PARTS" '
        f'value="{len(elements)}"/></context><parameters>{element}</parameters></method>'
        for i, element in enumerate(elements, 1)
    )
    header = datetime.fromtimestamp((time if sent is None else START + 1000 * sent) / 1000, UTC)
    return f"{kind}&{tail}&{header.strftime('%Y%m%d%H%M%S%f')[:-3]}&{body}".encode()
