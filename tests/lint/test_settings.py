import json
import shutil
from pathlib import Path

import pytest

import frcs
from tests.support import frcs_text, parameter, yaml_text

TWO = yaml_text("- {name: A 1, part: {word: 99}}\n- {name: B, part: {word: 2, sign: yes}}")


@pytest.fixture
def found(run):
    Path("repo/old").mkdir(parents=True)
    Path("repo/a.yaml").write_text(TWO)
    Path("repo/old/b.YML").write_text(TWO)

    def found(*options):
        rows = json.loads(run("validate", "repo", "--format", "json", *options).out)
        return [f"{Path(row['path']).stem} {row['code']} {row['severity'][0]}" for row in rows]

    return found


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("", ["a S402 e", "a S513 w", "b S402 e", "b S513 w"]),
        ('select = ["S4"]', ["a S402 e", "b S402 e"]),
        ('ignore = ["word-number"]\nexclude = ["old"]', ["a S513 w"]),
        ('severity = {S513 = "info"}\nexclude = ["**/a.yaml"]', ["b S402 e", "b S513 i"]),
        ('per-file-ignores = {"old/*" = ["ALL"]}', ["a S402 e", "a S513 w"]),
        ('per-parameter-ignores = {"A *" = ["S402"]}', ["a S513 w", "b S513 w"]),
    ],
)
@pytest.mark.parametrize("file", ["frcs.toml", "pyproject.toml"])
def test_settings(found, file, settings, expected):
    Path("repo", file).write_text("[tool.frcs]\n" * (file == "pyproject.toml") + settings)
    assert found() == expected


def test_the_nearest_file_wins_and_options_override_it(found):
    Path("frcs.toml").write_text('select = ["S402"]')
    Path("repo/pyproject.toml").write_text("[tool.other]")
    Path("repo/old/frcs.toml").write_text('select = ["S513"]')
    assert found() == ["a S402 e", "b S513 w"]
    assert found("--select", "S402,S513", "--ignore", "S402") == ["a S513 w", "b S513 w"]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("ignroe = []", 'Did you mean "ignore"'),
        ('ignore = ["S999"]', "S999"),
        ('severity = {S513 = "fatal"}', "must be error"),
        ('select = "S"', "list"),
        ("[", "line 1|end of"),
    ],
)
def test_faulty_settings_are_errors(run, settings, said):
    Path("frcs.toml").write_text(settings)
    ran = run("validate", "larkspur.frcs")
    assert (ran.status, "frcs.toml" in ran.err, any(s in ran.err for s in said.split("|"))) == (
        2,
        True,
        True,
    )


def test_syntax_errors_cannot_be_silenced(run):
    Path("frcs.toml").write_text('ignore = ["ALL"]\nseverity = {R001 = "info"}')
    ran = run("validate", "faulty.frcs", "--format", "concise")
    assert (ran.status, ran.out.count("\n"), "error R001" in ran.out) == (1, 1, True)


def test_other_files_in_a_folder_are_passed_over(found, run, larkspur):
    others = {
        "ci.yml": "parameters:\n- name: x\n  type: string",
        "package.json": '{"name": "x"}',
        "pom.xml": "<project/>",
        "broken.yaml": "{{ x",
        "notes.txt": "HEADER: none",
        ".hidden/c.frcs": "x",
        "fleet.yaml": "B1: a.yaml",
    }
    Path("repo/.hidden").mkdir()
    for name, text in others.items():
        Path("repo", name).write_text(text)
    frcs.dump(larkspur, "repo/c.json")
    shutil.copy("larkspur.frcs", "repo/D.TXT")
    assert len(found()) == 4
    assert "in 4 files" in run("validate", "repo").err


def test_many_findings_of_missing_documentation_are_gathered(run):
    Path("a.yaml").write_text(
        yaml_text(
            "\n".join(f"- {{name: P{n}, part: {{word: {n}, sign: yes}}}}" for n in range(2, 22))
        )
    )
    gathered, each = (
        run("validate", "a.yaml", "--format", "concise", *more).out
        for more in ([], ["--select", "S513"])
    )
    assert (gathered.count("\n"), "19 others" in gathered, each.count("\n")) == (1, True, 20)


def test_strict_fails_on_warnings_and_fix_mends_only_the_spelling(run):
    clean = frcs_text(parameter(conversion='TRUE,,,"°",', accuracy="1.0E1 20,,,"))
    Path("a.frcs").write_bytes(
        clean.replace("E1", "E+1")
        .replace("\n\n", "\n")
        .replace("RECORD", "Record")
        .encode("cp1252")
    )
    assert [run("validate", "a.frcs", *strict).status for strict in ([], ["--strict"])] == [0, 1]
    ran = run("validate", "a.frcs", "--fix", "--format", "json")
    assert sorted(row["code"] for row in json.loads(ran.out)) == ["R009", "S513"]
    assert Path("a.frcs").read_bytes() == clean.encode("cp1252")


def test_a_folder_check_finds_a_bare_list_with_a_misspelled_part(run):
    Path("own").mkdir()
    Path("own/a.yaml").write_text("- name: A\n  prat: {word: 2}\n")
    assert "R004" in run("validate", "own").out


def test_the_narrower_severity_wins(run):
    Path("frcs.toml").write_text('[severity]\nL2 = "info"\nALL = "error"\n')
    printed = run("validate", "faulty.frcs").out
    assert ("info L207" in printed, "error L101" in printed) == (True, True)


def test_one_stray_crlf_does_not_decide_the_line_ends(run):
    clean = Path("larkspur.frcs").read_bytes()
    Path("a.frcs").write_bytes(clean.replace(b"\n", b"\r\n", 1))
    assert "only its encoding, line ends" in run("fmt", "--diff", "a.frcs").err
    run("fmt", "a.frcs")
    assert Path("a.frcs").read_bytes() == clean
