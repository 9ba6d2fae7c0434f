"""Bytes to text, for files as people really save them."""

import codecs
import os
import re
from collections.abc import Sequence

from frcs import limits
from frcs.diagnostics import Diagnostic, Source
from frcs.errors import LayoutError
from frcs.files import StrPath, opening
from frcs.formats import codes
from frcs.wording import quoted

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Windows-1252 is Latin-1 but for these. The five bytes that it leaves out stay as they are.
_FROM_LATIN_1 = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(0x80, 0xA0)}
_CODE_PAGES = ["cp1252", "gb18030", "cp950", "cp932", "cp949", "cp874"]
_CODE_PAGES += [f"cp125{n}" for n in "01345678"]
"""Those in which Excel saves CSV."""
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CHARACTERS_PER_CONTROL = 50
"""Text has a stray control character at most, and random bytes have one in ten."""
_UTF16_ZEROS = 0.45
"""The share of zeros in UTF-16: nearly half, since a few letters may not be Latin."""


class NoTable(LayoutError):
    """A spreadsheet could be opened, and shows no sign of being a layout."""


def refusal(path: str, message: str, hint: str = "") -> LayoutError:
    return LayoutError([codes.not_a_layout.at(Source(path).place(), message, hint)])


def check_size(size: int, path: str) -> None:
    if size > limits.FILE_BYTES:
        message = f"This is larger than the limit of {limits.FILE_BYTES >> 20} MiB for a layout."
        hint = "If it is a recording, give the layout first and the recording second."
        raise LayoutError([codes.limit_exceeded.at(Source(path).place(), message, hint)])


def file_bytes(path: StrPath) -> bytes:
    with opening(path, "layout") as stream:
        check_size(os.fstat(stream.fileno()).st_size, os.fspath(path))
        return stream.read(limits.FILE_BYTES + 1)


def decode(data: bytes, path: str, expected: Sequence[str] = ()) -> Source:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.

    It may also be in another code page, if that is shown by texts that are `expected` in it.
    """
    check_size(len(data), path)
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(data[:2000]) or _declared(data) or "utf-8"
    if encoding.startswith(("utf-16", "utf-32")) and len(data) % 2:
        data = data.removesuffix(b"\x1a")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            message = f"This is not a layout: its {encoding.upper()} breaks at byte {error.start}."
            raise refusal(path, message) from None
        encoding = _code_page(data, expected)
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(_FROM_LATIN_1)
        text = text if encoding == "cp1252" else data.decode(encoding, "replace")
    head = text.rstrip("\x00\x1a")[:4000] or text.rstrip("\x1a")[:4000]
    if len(_CONTROL.findall(head)) > len(head) // _CHARACTERS_PER_CONTROL + 1:
        raise refusal(path, "This is binary data, perhaps a recording, and not a layout.")
    return from_text(text, path, encoding)


def doubts(source: Source) -> list[Diagnostic]:
    """A warning if Windows-1252 was a poor guess: Western text seldom has such letters in a row."""
    run = re.search("[^\x00-\x7f]{2,}", source.text) if source.encoding == "cp1252" else None
    if run is None:
        return []
    message = f"the file is not UTF-8. Read as Windows-1252, it has {quoted(run[0])} here."
    return [codes.assumption.at(source.place(*run.span()), message, "Save it as UTF-8.")]


def encode(text: str, source: Source) -> bytes:
    """Bytes to replace a source with: UTF-8, but a code page was a guess, so its bytes are kept."""
    if source.encoding != "cp1252":
        return text.encode()
    return text.translate({ord(c): byte for byte, c in _FROM_LATIN_1.items()}).encode("latin-1")


def from_text(text: str, path: str, encoding: str = "utf-8") -> Source:
    """A source without a byte-order mark or a final Ctrl-Z, and with LF for every line end."""
    check_size(len(text), path)
    text = text.lstrip("\ufeff")
    if (trimmed := text.rstrip()).endswith(("\x1a", "\x00")):
        text = trimmed.rstrip("\x1a\x00")
    pairs = text.count("\r\n")
    ends = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.encode("utf-8", "replace").decode()  # a str may hold lone surrogates
    return Source(path, text, max(ends, key=ends.__getitem__), encoding)


def _code_page(data: bytes, expected: Sequence[str]) -> str:
    """The first of those in which most of the texts are found."""
    wanted = [" ".join(text.casefold().split()) for text in expected if not text.isascii()]

    def found(encoding: str) -> int:
        head = " ".join(data[:40_000].decode(encoding, "replace").casefold().split())
        return sum(text in head for text in wanted)

    return max(_CODE_PAGES, key=found) if wanted else _CODE_PAGES[0]


def _declared(data: bytes) -> str | None:
    """The code page that an XML declaration names. Editors often leave a stale Unicode one."""
    found = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
    try:
        name = codecs.lookup(found[1].decode()).name if found else "utf-8"
        legacy = not name.startswith(("utf", "ascii")) and b"<?xml".decode(name) == "<?xml"
    except (LookupError, ValueError):
        return None
    return name if legacy else None


def _unmarked_utf16(head: bytes) -> str | None:
    """Text in Latin letters has a zero in every other byte, and none in the rest."""
    for encoding, low, high in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        zeros = head[high::2].count(0)
        if len(head) >= 8 and zeros > _UTF16_ZEROS * len(head) and 0 not in head[low::2]:
            return encoding
    return None


def double_spaced(source: Source) -> bool:
    """Whether a blank line follows every line, as in text pasted from a PDF."""
    return re.search(r"\S[ \t]*\n[ \t]*\S", source.text) is None


def single_spaced(text: str) -> str:
    return re.sub(r"\n[ \t]*\n", "\n", text)


_LOOKALIKES = {
    "“”„‟″«»‘’": ("curly quotes", "Replace them with straight quotes."),
    "\u00a0\u202f\u2007\u2009": ("a non-breaking space", "Replace it with an ordinary space."),
    "\u200b\ufeff": ("an invisible zero-width space", "Delete it."),
    "\f": ("a page break (form feed)", "Delete it."),
    "−–—\u2011": ("a typographic dash", "Replace it with a hyphen (-)."),
}


def lookalike(text: str) -> tuple[str, str] | None:
    """What a word processor has put in place of ASCII, if anything, and what to do about it."""
    return next((words for chars, words in _LOOKALIKES.items() if set(chars) & set(text)), None)
