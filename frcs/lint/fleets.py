"""The findings of many layouts together: after the settings and the baseline, and each once."""

import os
from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Diagnostic, Source, in_order
from frcs.formats import codes
from frcs.lint.baseline import Baseline, Identified
from frcs.lint.batch import Checked
from frcs.lint.discovery import layouts_in
from frcs.lint.settings import UNREAD, Codes, Settings, settings_for
from frcs.wording import counted, listed

_OF_THE_RUN = {codes.stale_baseline_entry.code, codes.unused_ignore.code, codes.untracked_file.code}


class Fleet:
    """The layouts that one command has checked."""

    def __init__(
        self, results: Mapping[Path, Checked], settings: Mapping[Path, Settings], recorded: bool
    ) -> None:
        """`recorded` says whether they were checked against a recording."""
        self._results = dict(sorted(results.items(), key=lambda pair: len(pair[1].consulted)))
        self._settings = settings
        self._findings: dict[Path, list[Identified]] = {}
        """Those that count so far, bases first."""
        self._checked: dict[Path, Codes] = {}
        """The layouts that were read whole, and the codes that were looked for in each."""
        self._others: list[Diagnostic] = []
        """Findings about the settings, the baseline and git."""
        bases = {os.path.abspath(name) for result in results.values() for name in result.consulted}
        for file, result in self._results.items():
            # A sheet is only part of a layout. It is judged as the variants complete it.
            partial = formats.format_of(file) in formats.SHEETS and os.path.abspath(file) in bases
            own = settings[file]
            self._findings[file] = [] if partial else own.kept(result.findings, file)
            if UNREAD.isdisjoint(found.code for found in self._findings[file]):
                self._checked[file] = frozenset(c for c in own.enabled if recorded or c[0] != "D")

    def apply_baselines(self) -> list[str]:
        """Drop the findings that have entries, and say how many they are."""
        said = []
        for path, files in self._grouped_by("baseline").items():
            baseline = Baseline.read(path)
            self._findings |= {file: self._new_in(file, baseline) for file in files}
            stale = baseline.stale({f: self._checked[f] for f in files if f in self._checked})
            self._add(stale, files[0])
            said.append(f"{counted(baseline.used, 'other is', 'others are')} in {_nearby(path)}.")
        return said

    def write_baseline(self, path: Path) -> list[str]:
        """Only the findings of layouts that cannot be read are left."""
        baseline = Baseline.to_rewrite(path)
        baseline.forget(self._checked)
        for file in self._checked:
            baseline.record(self._new_in(file, baseline), file)
            self._findings[file] = []
        said = [f"{path} records {counted(baseline.write(), 'finding')}."]
        if unread := [file for file in self._findings if file not in self._checked]:
            said.append(f"Nothing was recorded for {listed(unread)}, which cannot be read whole.")
        return said

    def find_unused_ignores(self) -> None:
        for files in self._grouped_by("file").values():
            settings = self._settings[files[0]]
            unused = [each for each in settings.ignores if _is_judged(each.codes, settings.enabled)]
            for file in files:
                used = settings.used_ignores(self._results[file].findings, file) if unused else ()
                unused = [each for each in unused if each not in used]
            if unused and self._checked.keys() >= set(files) and _are_all(files, settings):
                at = codes.unused_ignore.at
                found = [at(e.place, f"{e} matches no finding.", "Delete it.") for e in unused]
                self._add(found, files[0])

    def find_untracked(self, tracked: Container[Path]) -> None:
        users: dict[Path, Path] = {}
        for file, result in self._results.items():
            own = self._settings[file]
            for path in filter(None, (*map(Path, result.consulted), own.file, own.baseline)):
                if path.is_file() and path not in tracked:
                    users.setdefault(_nearby(path), file)
        for path, file in users.items():
            message = f"this needs {path}, which git does not track."
            found = codes.untracked_file.at(Source(str(file)).place(), message, "Add it to git.")
            self._add([found], file)

    def shown(self) -> dict[Path, list[Diagnostic]]:
        """The findings of each file. One that lies in a shared base is shown once."""
        seen: set[object] = set()
        shown: dict[Path, list[Diagnostic]] = {
            file: [] for file in self._settings if file in self._results
        }
        for file, findings in self._findings.items():
            keys = [
                (os.path.abspath(d.path), d.line, d.column, d.code, d.message) for d in findings
            ]
            fresh = (d for d, key in zip(findings, keys, strict=True) if key not in seen)
            shown[file] = self._settings[file].gathered(list(fresh))
            seen.update(keys)
        for found in in_order(self._others):
            shown.setdefault(Path(found.path), []).append(found)
        return shown

    def _new_in(self, file: Path, baseline: Baseline) -> list[Identified]:
        return baseline.new(self._findings[file], [file, *self._results[file].consulted])

    def _grouped_by(self, setting: str) -> dict[Path, list[Path]]:
        groups = defaultdict(list)
        for file in self._results:
            if path := getattr(self._settings[file], setting):
                groups[path].append(file)
        return groups

    def _add(self, findings: list[Diagnostic], layout: Path) -> None:
        """Findings that no rule made, under the settings of a layout that they concern."""
        for found in findings:
            source = replace(found.place.source, path=str(_nearby(Path(found.path))))
            found = replace(found, place=found.place._replace(source=source))
            self._others += self._settings[layout].kept([found], Path(found.path))


def _nearby(path: Path) -> Path:
    """From the working folder, if it lies there."""
    here = Path.cwd().resolve()
    return path.relative_to(here) if path.is_relative_to(here) else path


def _is_judged(ignored: Codes, enabled: Codes) -> bool:
    """Whether the run has looked for all that an ignore could hide in a layout by itself."""
    of_layouts = {code for code in ignored if code[0] not in "CD"} - _OF_THE_RUN
    return bool(of_layouts) and of_layouts <= enabled


def _are_all(files: list[Path], settings: Settings) -> bool:
    """Whether no other layout has these settings."""
    known = {file.absolute().parent.resolve() / file.name for file in files}
    others = layouts_in(settings.root, wanted=lambda file: file not in known)
    return all(settings_for(file).file != settings.file for file in others)
