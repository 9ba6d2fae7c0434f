"""Findings for programs, each form as its consumer specifies it."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote
from xml.etree import ElementTree

from frcs import __version__
from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Related, Severity, Source
from frcs.lint import display
from frcs.lint.engine import Outcome
from frcs.wording import printable

ERROR, WARNING, INFO = Severity


def _json(document: object) -> str:
    return json.dumps(document, indent=2) + "\n"


def _in_repository(path: str) -> str:
    """Hosts match findings to files by their path from the root, which is where jobs start."""
    absolute = Path(os.path.abspath(path))
    inside = absolute.is_relative_to(Path.cwd())
    return (absolute.relative_to(Path.cwd()) if inside else absolute).as_posix()


def _attachable(found: Diagnostic) -> Diagnostic:
    """A host knows no member of an archive. So the archive is the place, and the text says more."""

    def moved(place: Place, message: str) -> tuple[Place, str]:
        if not (archive := place.source.archive):
            return place, message
        member = place.source.path.removeprefix(f"{archive}!")
        return Source(archive).place(), f"{member}, line {place.line}: {message}"

    place, message = moved(found.place, found.message)
    other = found.related and Related(*moved(found.related.place, found.related.message))
    return replace(found, place=place, message=message, related=other)


def _in_full(found: Diagnostic, layout: str) -> str:
    other = found.related
    elsewhere = other and other.place.source.path != found.path
    where = f"{_in_repository(other.place.source.path)}, " if other and elsewhere else ""
    see = other and f"See {where}line {other.place.line}: {other.message}."
    lines = [printable(line) for line in (found.message, see) if line]
    return "\n".join([*lines, *display.details(found, layout)])


def as_json(outcome: Outcome) -> str:
    fields = "path line column end_line end_column code severity message hint parameter proposal"
    return _json([{name: getattr(found, name) for name in fields.split()} for found in outcome.all])


def github(outcome: Outcome) -> str:
    """Workflow commands. Columns are allowed only where a span stays on one line."""
    lines = []
    for found, layout in outcome.with_layouts:
        found = _attachable(found)
        properties = {
            "file": _in_repository(found.path),
            "line": found.line,
            "endLine": found.end_line,
        }
        if found.line == found.end_line:
            properties |= {
                "col": found.column,
                "endColumn": max(found.end_column - 1, found.column),
            }
        properties["title"] = f"{found.code} {CATALOGUE[found.code].name}"
        joined = ",".join(
            f"{key}={_escaped(str(value), ':,')}" for key, value in properties.items()
        )
        level = "notice" if found.severity is INFO else found.severity
        lines.append(f"::{level} {joined}::{_escaped(_in_full(found, layout))}\n")
    return "".join(lines)


def _escaped(text: str, also: str = "") -> str:
    return re.sub(f"[%\r\n{also}]", lambda match: f"%{ord(match[0]):02X}", text)


def _fingerprinted(outcome: Outcome) -> Iterator[tuple[Diagnostic, str, str]]:
    """Each finding, its layout, and a key that is unique and the same after lines have moved."""
    seen: Counter[tuple[str, str, str]] = Counter()
    for found, layout in outcome.with_layouts:
        seen[key := (_in_repository(found.path), found.code, found.message)] += 1
        fingerprint = hashlib.sha256(ascii((key, seen[key])).encode()).hexdigest()[:32]
        yield _attachable(found), layout, fingerprint


def gitlab(outcome: Outcome) -> str:
    """A Code Quality report."""
    levels = {ERROR: "major", WARNING: "minor", INFO: "info"}
    issues = []
    for found, _, fingerprint in _fingerprinted(outcome):
        lines = {"begin": found.line, "end": found.end_line}
        issues.append(
            {
                "description": printable(found.message),
                "check_name": found.code,
                "fingerprint": fingerprint,
                "severity": levels[found.severity],
                "location": {"path": _in_repository(found.path), "lines": lines},
            }
        )
    return _json(issues)


def sarif(outcome: Outcome) -> str:
    """SARIF 2.1.0."""
    levels = {ERROR: "error", WARNING: "warning", INFO: "note"}
    used = sorted({found.code for found in outcome.all})
    rules = [
        {
            "id": rule.code,
            "name": rule.name,
            "shortDescription": _sarif_text(rule.summary),
            "fullDescription": _sarif_text(
                " ".join(rule.doc.split("\n\nFails:")[0].split())[:1000]
            ),
            "help": _sarif_text(rule.doc),
            "defaultConfiguration": {"level": levels[rule.severity]},
        }
        for rule in map(CATALOGUE.__getitem__, used)
    ]
    results = []
    for found, layout, fingerprint in _fingerprinted(outcome):
        text = _in_full(found, layout)
        result = {
            "ruleId": found.code,
            "ruleIndex": used.index(found.code),
            "level": levels[found.severity],
            "message": _sarif_text(text if found.proposal else text.replace("\n", " ")),
            "locations": [_sarif_location(found.place)],
            "partialFingerprints": {"primaryLocationLineHash": fingerprint, "frcs/v1": fingerprint},
        }
        if other := found.related:
            result["relatedLocations"] = [
                _sarif_location(other.place) | {"message": _sarif_text(other.message)}
            ]
        results.append(result)
    tool = {"driver": {"name": "frcs", "version": __version__, "rules": rules}}
    return _json(
        {
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{"tool": tool, "columnKind": "unicodeCodePoints", "results": results}],
        }
    )


def _sarif_text(text: str) -> dict[str, str]:
    """Braces would be placeholders, and ``[a](b)`` a link."""
    text = re.sub(r"\[([^\[\]]*)\]\(", r"\\[\1\\](", text)
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _sarif_location(place: Place) -> dict[str, Any]:
    path = Path(_in_repository(place.source.path))
    uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), place[1:], strict=True))
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def junit(outcome: Outcome) -> str:
    """A suite for each file and a case for each finding. Only what fails the run is a failure."""
    root = ElementTree.Element("testsuites", name="frcs")
    for layout, findings in outcome.findings.items():
        path = printable(layout)
        suite = ElementTree.SubElement(root, "testsuite", name=path)
        for found in findings:
            name = f"{found.code} at {found.line}:{found.column}"
            case = ElementTree.SubElement(
                suite, "testcase", name=name, classname=path, file=path, line=str(found.line)
            )
            if outcome.fails(found):
                detail = ElementTree.SubElement(
                    case, "failure", message=printable(found.message), type=found.code
                )
            else:
                detail = ElementTree.SubElement(case, "system-out")
            detail.text = (
                f"{printable(found.path)}:{found.line}:{found.column}: {found.severity}: "
                f"{_in_full(found, layout)}"
            )
        if not findings:
            ElementTree.SubElement(suite, "testcase", name="valid", classname=path, file=path)
    for node in (root, *root):
        node.set("tests", str(len(node.findall(".//testcase"))))
        node.set("failures", str(len(node.findall(".//failure"))))
        node.set("errors", "0")
    ElementTree.indent(root)
    xml = ElementTree.tostring(root, "us-ascii").decode()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'


REPORTS: dict[str, Callable[[Outcome], str]] = {
    "json": as_json,
    "github": github,
    "gitlab": gitlab,
    "sarif": sarif,
    "junit": junit,
}
