"""Which findings count, and how much: `frcs.toml`, or `[tool.frcs]` in `pyproject.toml`."""

import os
import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

import frcs.lint.rules  # noqa: F401  (it fills the catalogue)
from frcs.diagnostics import CATALOGUE, Diagnostic, Severity
from frcs.errors import LayoutError, UsageError
from frcs.formats import text
from frcs.wording import counted, listed, quoted, suggestion

UNREAD = frozenset({"R001", "R002", "R003", "R004", "R005"})
"""These mean that part of the file was not checked at all, so nothing silences them."""

GATHERED = frozenset({"S411", "S513", "S514", "S515", "D011"})
"""Missing documentation, and idle sensors: in a large layout they would bury all else."""

_MOST_SHOWN = 10
"""More findings of such a rule than this, about a screenful, are gathered into one."""

_KEYS = ("select", "ignore", "severity", "exclude", "per-file-ignores", "per-parameter-ignores")

Codes = frozenset[str]


def codes_for(selectors: Iterable[str], where: str) -> Codes:
    """The codes that selectors stand for. Each is a code, its start, a rule's name, or ALL."""
    found: set[str] = set()
    for selector in (part.strip() for entry in selectors for part in entry.split(",")):
        matches = {
            code
            for code, rule in CATALOGUE.items()
            if selector.upper() == "ALL"
            or selector == rule.name
            or code.startswith(selector.upper() or "?")
        }
        if not matches:
            near = suggestion(selector, [*CATALOGUE, *(rule.name for rule in CATALOGUE.values())])
            if typographic := text.lookalike(selector):
                near = f"It has {typographic[0]}."
            raise UsageError(
                f"{where}: {quoted(selector)} is no rule code. {near or 'frcs rule lists them.'}"
            )
        found |= matches
    return frozenset(found)


@dataclass(frozen=True)
class Settings:
    root: Path = Path()
    """Patterns are relative to this folder, which holds the settings file."""
    enabled: Codes = field(default_factory=lambda: frozenset(CATALOGUE))
    singled_out: Codes = frozenset()
    """Codes that were asked for one by one, and whose findings are never gathered."""
    severity: dict[str, Severity] = field(default_factory=dict)
    exclude: tuple[str, ...] = ()
    per_file: dict[str, Codes] = field(default_factory=dict)
    per_parameter: dict[str, Codes] = field(default_factory=dict)

    def overridden(self, select: list[str], ignore: list[str]) -> "Settings":
        """With the options of a command: `select` replaces the file's choice, `ignore` adds."""
        enabled = codes_for(select, "--select") if select else self.enabled
        singled_out = _singled_out(select) if select else self.singled_out
        return replace(
            self, enabled=enabled - codes_for(ignore, "--ignore"), singled_out=singled_out
        )

    def excludes(self, path: Path) -> bool:
        return any(self._matches(path, pattern) for pattern in self.exclude)

    def _matches(self, path: Path, pattern: str) -> bool:
        """A pattern matches the path or one of its folders; without a slash, any name in it."""
        try:
            relative = PurePosixPath(
                path.absolute().parent.resolve().relative_to(self.root).as_posix(), path.name
            )
        except ValueError:
            return False
        pattern = pattern.replace("\\", "/").removeprefix("./").rstrip("/")
        if os.name == "nt":  # where the letter case of a name does not count
            pattern, relative = pattern.lower(), PurePosixPath(str(relative).lower())
        if "/" not in pattern:
            return any(fnmatchcase(name, pattern) for name in relative.parts)
        patterns = (pattern.lstrip("/"), pattern.replace("**/", ""))
        return any(
            fnmatchcase(str(p), each) for p in (relative, *relative.parents) for each in patterns
        )

    def codes(self, path: Path) -> Codes:
        """The codes that apply to a file."""
        ignored = (
            codes for pattern, codes in self.per_file.items() if self._matches(path, pattern)
        )
        return self.enabled.difference(*ignored) | UNREAD

    def apply(self, diagnostics: list[Diagnostic], path: Path) -> list[Diagnostic]:
        return self.gathered(self.kept(diagnostics, path))

    def kept(self, diagnostics: list[Diagnostic], path: Path) -> list[Diagnostic]:
        """What is ignored for a base is ignored wherever that is inherited, too."""
        files = {found.place.source.archive or found.path for found in diagnostics}
        by_file, kept = {name: self.codes(path) & self.codes(Path(name)) for name in files}, []
        for found in diagnostics:
            enabled = by_file[found.place.source.archive or found.path]
            if found.code in UNREAD:
                kept.append(found)
            elif found.code in enabled and not self._ignored_for(found):
                severity = self.severity.get(found.code)
                kept.append(replace(found, severity=severity) if severity else found)
        return kept

    def _ignored_for(self, found: Diagnostic) -> bool:
        name = found.parameter
        return name is not None and any(
            found.code in codes and (name == pattern or fnmatchcase(name, pattern))
            for pattern, codes in self.per_parameter.items()
        )

    def gathered(self, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        alike = defaultdict(list)
        for found in diagnostics:
            if found.code in GATHERED - self.singled_out:
                alike[found.code].append(found)
        result = []
        for found in diagnostics:
            if len(group := alike.get(found.code, [])) <= _MOST_SHOWN:
                result.append(found)
            elif found is group[0]:
                names = listed((other.parameter for other in group[1:]), most=6)
                others = f"The same goes for {counted(len(group) - 1, 'other')}: {names}."
                hint = f"{found.hint} --select {found.code} shows each."
                result.append(replace(found, message=f"{found.message} {others}", hint=hint))
        return result


def _singled_out(selectors: list[str]) -> Codes:
    each = (codes_for([part], "select") for entry in selectors for part in entry.split(","))
    return frozenset(code for codes in each if len(codes) == 1 for code in codes)


def settings_for(path: Path) -> Settings:
    """The settings nearest to a file, looking upwards from its folder."""
    return _in_folder(path.absolute().parent.resolve())


@cache
def _in_folder(folder: Path) -> Settings:
    own, shared = folder / "frcs.toml", folder / "pyproject.toml"
    if own.is_file():
        table = _toml(own)
        nested = _has_tool_table(table) and len(table) == 1
        return _parse(table["tool"]["frcs"] if nested else table, own)
    table = _toml(shared) if shared.is_file() and b"frcs" in shared.read_bytes() else {}
    if _has_tool_table(table):
        return _parse(table["tool"]["frcs"], shared)
    return Settings() if folder == folder.parent else _in_folder(folder.parent)


def forget_settings() -> None:
    """Read settings files afresh from now on."""
    _in_folder.cache_clear()


def _has_tool_table(table: dict[str, Any]) -> bool:
    return isinstance(table.get("tool"), dict) and isinstance(table["tool"].get("frcs"), dict)


def _toml(file: Path) -> dict[str, Any]:
    try:
        source = text.decode(file.read_bytes(), str(file))
        return tomllib.loads(source.text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))  # tomllib gives the line in no other way
        if at and (typographic := text.lookalike(source.lines[int(at[1]) - 1])):
            raise UsageError(
                f"{file}:{at[1]}: this line has {typographic[0]}. {typographic[1]}"
            ) from None
        raise UsageError(f"{file}: this is not valid TOML: {error}.") from None
    except LayoutError:
        raise UsageError(f"{file}: this is not a text file.") from None


def _parse(table: dict[str, Any], file: Path) -> Settings:
    table = {key.replace("_", "-"): value for key, value in table.items()}
    for key in table.keys() - set(_KEYS):
        raise UsageError(
            f"{file}: {quoted(key)} is not a setting. "
            f"{suggestion(key, _KEYS) or f'They are {listed(_KEYS)}.'}"
        )

    def strings(value: Any, key: str) -> list[str]:
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise UsageError(f"{file}: {key} must be a list of strings.")
        return value

    def entries(key: str) -> Iterable[tuple[str, Any]]:
        if not isinstance(table.get(key, {}), dict):
            raise UsageError(f"{file}: {key} must be a table.")
        return list(table.get(key, {}).items())

    def codes(value: Any, key: str) -> Codes:
        return codes_for(strings(value, key), f"{file}: {key}")

    severity: dict[str, Severity] = {}
    for selector, level in sorted(
        entries("severity"), key=lambda e: -len(codes([e[0]], "severity"))
    ):
        if level not in list(Severity):
            raise UsageError(
                f"{file}: the severity of {selector} must be {listed(Severity, 'or')}."
            )
        severity |= dict.fromkeys(codes([selector], "severity"), Severity(level))
    return Settings(
        root=file.parent,
        enabled=codes(table.get("select", ["ALL"]), "select")
        - codes(table.get("ignore", []), "ignore"),
        singled_out=_singled_out(table.get("select", [])),
        severity=severity,
        exclude=tuple(strings(table.get("exclude", []), "exclude")),
        per_file={k: codes(v, "per-file-ignores") for k, v in entries("per-file-ignores")},
        per_parameter={
            k: codes(v, "per-parameter-ignores") for k, v in entries("per-parameter-ignores")
        },
    )
