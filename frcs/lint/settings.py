"""Which findings count, and how much: `frcs.toml`, or `[tool.frcs]` in `pyproject.toml`."""

import os
import re
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, TypeVar

import frcs.lint.rules  # noqa: F401  (it fills the catalogue)
from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Severity, Source
from frcs.errors import LayoutError, UsageError
from frcs.formats import text
from frcs.wording import counted, listed, quoted, suggestion

UNREAD = frozenset({"R001", "R002", "R003", "R004", "R005"})
"""These mean that part of the file was not checked at all, so nothing silences them."""

GATHERED = frozenset({"S411", "S513", "S514", "S515", "D011"})
"""Missing documentation, and idle sensors: in a large layout they would bury all else."""

_MOST_SHOWN = 10
"""More findings of such a rule than this, about a screenful, are gathered into one."""

_BY_FILE, _BY_PARAMETER = "per-file-ignores", "per-parameter-ignores"
_KEYS = ("select", "ignore", "severity", "exclude", "baseline", _BY_FILE, _BY_PARAMETER)

Codes = frozenset[str]
_Finding = TypeVar("_Finding", bound=Diagnostic)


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


class Ignore(NamedTuple):
    """One selector under one of the three keys that ignore rules."""

    key: str
    pattern: str
    """Of files or of parameters; empty under ``ignore``."""
    selector: str
    codes: Codes
    place: Place

    def __str__(self) -> str:
        scope = f" for {quoted(self.pattern)}" if self.pattern else ""
        return f"{quoted(self.selector)}{scope} under {self.key}"


@dataclass(frozen=True)
class Settings:
    file: Path | None = None
    enabled: Codes = field(default_factory=lambda: frozenset(CATALOGUE))
    """The rules that run. Ignored ones do, which shows whether each ignore is still needed."""
    singled_out: Codes = frozenset()
    """Codes that were asked for one by one, and whose findings are never gathered."""
    severity: dict[str, Severity] = field(default_factory=dict)
    exclude: tuple[str, ...] = ()
    ignores: tuple[Ignore, ...] = ()
    baseline: Path | None = None

    @property
    def root(self) -> Path:
        """Patterns are relative to this folder."""
        return self.file.parent if self.file else Path()

    def overridden(self, select: list[str], ignore: list[str]) -> "Settings":
        """With the options of a command: `select` replaces the file's choice, `ignore` adds."""
        own = self
        if select:
            own = replace(
                self,
                enabled=codes_for(select, "--select"),
                singled_out=_singled_out(select),
                ignores=tuple(each for each in self.ignores if each.key != "ignore"),
            )
        return replace(own, enabled=own.enabled - codes_for(ignore, "--ignore"))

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
        ignored = (each.codes for each in self._ignores_in(path) if each.key != _BY_PARAMETER)
        return self.enabled.difference(*ignored) | UNREAD

    def apply(self, diagnostics: list[Diagnostic], path: Path) -> list[Diagnostic]:
        return self.gathered(self.kept(diagnostics, path))

    def kept(self, diagnostics: list[_Finding], path: Path) -> list[_Finding]:
        """The findings of a layout that count, each with its severity."""
        kept, ignores_of = [], self._ignore_finder(path)
        for found in diagnostics:
            if found.code in UNREAD:
                kept.append(found)
            elif found.code in self.enabled and not ignores_of(found):
                severity = self.severity.get(found.code)
                kept.append(replace(found, severity=severity) if severity else found)
        return kept

    def used_ignores(self, diagnostics: Iterable[Diagnostic], path: Path) -> set[Ignore]:
        return set().union(*map(self._ignore_finder(path), diagnostics))

    def _ignores_in(self, *paths: Path) -> list[Ignore]:
        return [
            each
            for each in self.ignores
            if each.key != _BY_FILE or any(self._matches(path, each.pattern) for path in paths)
        ]

    def _ignore_finder(self, path: Path) -> Callable[[Diagnostic], list[Ignore]]:
        """What is ignored for a base is ignored wherever that is inherited, too."""
        in_file = cache(lambda name: self._ignores_in(path, Path(name)))
        return lambda found: [
            each
            for each in in_file(found.place.source.archive or found.path)
            if found.code in each.codes
            and (each.key != _BY_PARAMETER or _is_named(found.parameter, each.pattern))
        ]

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


def _is_named(name: str | None, pattern: str) -> bool:
    return name is not None and (name == pattern or fnmatchcase(name, pattern))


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
        table, source = _toml(own)
        nested = _has_tool_table(table) and len(table) == 1
        return _Reader(table["tool"]["frcs"] if nested else table, source).settings()
    if shared.is_file() and b"frcs" in shared.read_bytes():
        table, source = _toml(shared)
        if _has_tool_table(table):
            return _Reader(table["tool"]["frcs"], source).settings()
    return Settings() if folder == folder.parent else _in_folder(folder.parent)


def forget_settings() -> None:
    """Read settings files afresh from now on."""
    _in_folder.cache_clear()


def _has_tool_table(table: dict[str, Any]) -> bool:
    return isinstance(table.get("tool"), dict) and isinstance(table["tool"].get("frcs"), dict)


def _toml(file: Path) -> tuple[dict[str, Any], Source]:
    try:
        source = text.decode(file.read_bytes(), str(file))
        return tomllib.loads(source.text), source
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))  # tomllib gives the line in no other way
        if at and (typographic := text.lookalike(source.lines[int(at[1]) - 1])):
            raise UsageError(
                f"{file}:{at[1]}: this line has {typographic[0]}. {typographic[1]}"
            ) from None
        raise UsageError(f"{file}: this is not valid TOML: {error}.") from None
    except LayoutError:
        raise UsageError(f"{file}: this is not a text file.") from None


class _Reader:
    """Checks the table of a settings file."""

    def __init__(self, table: dict[str, Any], source: Source) -> None:
        self.table = {key.replace("_", "-"): value for key, value in table.items()}
        self.source, self.file = source, Path(source.path)

    def settings(self) -> Settings:
        for key in self.table.keys() - set(_KEYS):
            near = suggestion(key, _KEYS) or f"They are {listed(_KEYS)}."
            raise UsageError(f"{self.file}: {quoted(key)} is not a setting. {near}")
        if not isinstance(baseline := self.table.get("baseline", ""), str):
            raise UsageError(f"{self.file}: baseline must be the path of a file.")
        return Settings(
            file=self.file,
            enabled=self.codes(self.table.get("select", ["ALL"]), "select"),
            singled_out=_singled_out(self.table.get("select", [])),
            severity=self.severities(),
            exclude=tuple(self.strings(self.table.get("exclude", []), "exclude")),
            ignores=tuple(self.ignores()),
            baseline=self.file.parent / baseline.replace("\\", "/") if baseline else None,
        )

    def severities(self) -> dict[str, Severity]:
        """The narrower of two selectors wins."""
        levels = self.entries("severity")
        severity: dict[str, Severity] = {}
        for selector in sorted(levels, key=lambda own: -len(self.codes([own], "severity"))):
            if (level := levels[selector]) not in list(Severity):
                choices = listed(Severity, "or")
                raise UsageError(f"{self.file}: the severity of {selector} must be {choices}.")
            severity |= dict.fromkeys(self.codes([selector], "severity"), Severity(level))
        return severity

    def ignores(self) -> Iterator[Ignore]:
        lists = {"ignore": {"": self.table.get("ignore", [])}}
        lists |= {key: self.entries(key) for key in (_BY_FILE, _BY_PARAMETER)}
        for key, by_pattern in lists.items():
            for pattern, selectors in by_pattern.items():
                for selector in self.strings(selectors, key):
                    codes, place = self.codes([selector], key), self.place(key, pattern, selector)
                    yield Ignore(key, pattern, selector, codes, place)

    def place(self, key: str, *texts: str) -> Place:
        """Where the last text stands, after the key and the others. tomllib keeps no places."""
        start = end = max(self.source.text.find("[tool.frcs"), 0)
        for pattern in (key.replace("-", "[-_]"), *map(re.escape, filter(None, texts))):
            found = re.compile(rf"(?m)^[^#\n]*?(?<![\w-])({pattern})(?![\w-])")
            line_start = self.source.text.rfind("\n", 0, start) + 1
            if match := found.search(self.source.text, line_start):
                start, end = match.span(1)
        return self.source.place(start, end)

    def strings(self, value: Any, key: str) -> list[str]:
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise UsageError(f"{self.file}: {key} must be a list of strings.")
        return value

    def entries(self, key: str) -> dict[str, Any]:
        if not isinstance(table := self.table.get(key, {}), dict):
            raise UsageError(f"{self.file}: {key} must be a table.")
        return table

    def codes(self, value: Any, key: str) -> Codes:
        return codes_for(self.strings(value, key), f"{self.file}: {key}")
