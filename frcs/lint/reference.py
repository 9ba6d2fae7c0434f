"""The rules' documentation, from their docstrings."""

import frcs.lint.rules  # noqa: F401  (it fills the catalogue)
from frcs.diagnostics import CATALOGUE, Rule

FAMILIES = {
    "R": "Reading a file",
    "S": "The standard",
    "L": "Likely mistakes",
    "C": "Converting",
    "D": "Against a recording",
}


def catalogue() -> list[Rule]:
    return sorted(
        CATALOGUE.values(), key=lambda rule: (list(FAMILIES).index(rule.code[0]), rule.code)
    )


def explanation(rule: Rule) -> str:
    """Markdown that reads as well in a terminal."""
    facts = [f"Severity: {rule.severity}."]
    facts += [f"TP 13140E, {rule.clause}."] * bool(rule.clause)
    facts += ["`--fix` mends it."] * rule.fixable
    facts += ["It is also shown wherever the values are used."] * rule.doubts
    return f"{' '.join(facts)}\n\n{rule.doc}\n"


def reference() -> str:
    """The page docs/rules.md."""
    page = [
        "# Rules\n",
        "This page is generated from the rules' docstrings by `make docs`; "
        "`frcs rule CODE` prints the\n"
        "same text. Codes are stable. Examples are in [YAML](yaml.md), "
        "and each rule applies to every\n"
        "format. [The standard](standard.md) maps its clauses to rules.\n",
    ]
    for letter, title in FAMILIES.items():
        page.append(f"## {letter}: {title}\n")
        page += [
            f"### {r.code} {r.name}\n\n{explanation(r)}" for r in catalogue() if r.code[0] == letter
        ]
    return "\n".join(page)
