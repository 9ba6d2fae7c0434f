"""Each side of a diff is read from its own revision, with real git."""

import json
import os
import shutil
from pathlib import Path

import pytest

from tests.repositories import call, commit, edit, git, run_documented, start, write
from tests.support import yaml_text

BASE, PINNED, PLAIN = "layouts/base.yaml", "layouts/pinned.yaml", "layouts/plain.yaml"
PIN = "parameters:\n- {name: Speed, part: {gain: 0.25}}\n"
DOUBLED = "Speed: raw 4095 was 1024 kt, now 2048 kt"  # 4095 times 0.25 and 0.5, rounded
SHEET = "Name,Word,LSB,MSB,Resolution,Units\nSpeed,2,1,12,0.25,kt\nBad,what,1,12,1,kt\n"
OF_SHEET = "extends: table.csv\nwords_per_second: 64\nremove: [Bad]\n"


@pytest.fixture
def repo(run, tmp_path, monkeypatch):
    start(tmp_path / "repo", monkeypatch)
    write(BASE, yaml_text("- {name: Speed, unit: kt, part: {word: 2, gain: 0.25}}"))
    write(PINNED, "extends: base.yaml\nserial_number: P1\n")
    write(PLAIN, "extends: base.yaml\nserial_number: P2\n")
    commit()
    return run


def double_the_gain():
    edit(BASE, "0.25", "0.5")


def pin_the_old_gain():
    write(PINNED, Path(PINNED).read_text() + PIN)


def rows(run, *arguments):
    ran = run("diff", *arguments, "--format", "json")
    return ran.status, [(row["layout"], row["kind"]) for row in json.loads(ran.out)]


def test_a_change_is_listed_once_with_the_aircraft_that_it_alters(repo):
    assert repo("diff", "--git", "HEAD")[:2] == (0, "The layouts mean the same.\n")
    double_the_gain()
    pin_the_old_gain()
    write(PLAIN, Path(PLAIN).read_text() + "comments: New\n")
    assert repo("diff", "--git", "HEAD")[:2] == (
        1,
        f"{BASE} (7), {PLAIN} (P2):\nChanges to decoded values (1)\n  rescaled    {DOUBLED}\n\n"
        f"{PLAIN} (P2):\nChanges to names and documentation (1)\n"
        '  documented  layout: comments was empty, now "New"\n',
    )
    assert git("worktree", "list").count("\n") == 1


def test_a_path_or_a_range_narrows_it(repo):
    write("other/x.yaml", "extends: ../layouts/plain.yaml\nserial_number: X\n")
    commit()
    git("switch", "-qc", "topic")
    double_the_gain()
    commit()
    git("switch", "-q", "main")
    edit(PLAIN, "P2", "P3")
    commit()
    every = [(name, "rescaled") for name in (BASE, PINNED, PLAIN, "other/x.yaml")]
    assert rows(repo, "--git", "main...topic") == (1, every)
    assert rows(repo, "--git", "main...topic", "other") == (1, every[3:])
    assert rows(repo, "--git", "main...topic", PLAIN) == (1, every[2:])
    assert (PLAIN, "documented") in rows(repo, "--git", "main..topic")[1]
    os.chdir("other")
    assert rows(repo, "--git", "HEAD~1") == (1, [(PLAIN, "documented")])


def test_moved_added_deleted_and_ignored_files(repo):
    write("fleet/p1.yaml", "extends: ../layouts/base.yaml\nserial_number: P1\n")
    write("layouts/new.yaml", "extends: base.yaml\nserial_number: P9\n")
    write("build/copy.yaml", Path(BASE).read_text())
    write(".gitignore", "build\n")
    Path(PINNED).unlink()
    Path(PLAIN).unlink()
    assert set(rows(repo, "--git", "HEAD")[1]) == {
        ("fleet/p1.yaml", "renamed"),
        ("layouts/new.yaml", "added"),
        (PLAIN, "removed"),
    }


def test_a_large_new_file_gets_one_row(repo, larkspur):
    shutil.copy("../larkspur.frcs", "layouts")
    assert repo("diff", "--git", "HEAD").out.count("added") == 1
    assert len(rows(repo, "--git", "HEAD")[1]) == len(larkspur.parameters)


@pytest.mark.parametrize("broken", ["extends: gone.yaml\n", "", "\0\0\0\1\2"])
def test_a_failure_to_compare_is_told_apart_and_the_rest_is_compared(repo, broken):
    shutil.copytree("layouts", "../before")
    double_the_gain()
    write(PINNED, broken)
    expected = [(BASE, "rescaled"), (PINNED, "unreadable"), (PLAIN, "rescaled")]
    assert rows(repo, "--git", "HEAD") == (2, expected)
    assert rows(repo, "../before", "layouts") == (1, [(Path(n).name, k) for n, k in expected])
    ran = repo("diff", "--git", "HEAD", "--format", "markdown")
    assert "### Could not be compared (1)" in ran.out
    assert f"in the working tree, {PINNED}:1: R00" in ran.err


def test_a_sheet_is_judged_through_the_variant_that_removes_its_bad_row(repo):
    write("layouts/table.csv", SHEET)
    write("layouts/sheet.yaml", OF_SHEET)
    commit()
    assert rows(repo, "--git", "HEAD") == (0, [])
    edit("layouts/table.csv", "0.25", "0.5")
    for path in ([], ["layouts/table.csv"]):
        assert rows(repo, "--git", "HEAD", *path) == (1, [("layouts/sheet.yaml", "rescaled")])


def test_links_and_bases_of_any_name_come_from_the_revision(repo):
    write("a.frame", Path(BASE).read_text())
    write("b.frame", Path(BASE).read_text().replace("0.25", "0.5"))
    Path("current").symlink_to("a.frame")
    write("v.yaml", "extends: current\nserial_number: V\n")
    commit()
    Path("current").unlink()
    Path("current").symlink_to("b.frame")
    assert rows(repo, "--git", "HEAD") == (1, [("v.yaml", "rescaled")])


def test_a_base_in_a_submodule_comes_from_its_recorded_commit(repo):
    git("clone", "-q", ".", "shared")
    write("v.yaml", f"extends: shared/{BASE}\nserial_number: V\n")
    commit()
    edit(f"shared/{BASE}", "0.25", "0.5")
    git("-C", "shared", "commit", "-qam", "Change")
    assert rows(repo, "--git", "HEAD", "v.yaml") == (1, [("v.yaml", "rescaled")])


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--git", "nothing"], "nothing is no revision"),
        (["--git", "--all"], "--all is no revision"),
        (["--git", BASE], "is no revision"),
        (["--git", "HEAD", "layots"], "layots has no layout"),
        (["--git", "HEAD", ".."], "not a git repository"),
        (["--git", "HEAD", BASE, PLAIN], "at most one path"),
        ([BASE], "Give two layouts"),
    ],
)
def test_wrong_calls(repo, arguments, said):
    ran = repo("diff", *arguments)
    assert (ran.status, ran.out, said in ran.err) == (2, "", True)


def test_a_copy_outside_the_checkout_has_its_own_base(repo):
    shutil.copytree("layouts", "../old")
    double_the_gain()
    ran = repo("diff", "../old/plain.yaml", PLAIN)
    assert (ran.status, DOUBLED in ran.out) == (1, True)


def test_a_version_out_of_git_has_the_base_of_its_revision(repo):
    write("../old/pinned.yaml", Path(PINNED).read_text())
    double_the_gain()
    pin_the_old_gain()
    assert repo("diff", "../old/pinned.yaml", PINNED).status == 0


def test_on_a_mapped_drive_no_relative_path_leads_to_the_repository(repo, monkeypatch):
    def refuse(*_):
        raise ValueError("path is on mount '//server/share', start on mount 'Z:'")

    write("../old.yaml", Path(BASE).read_text())
    double_the_gain()
    monkeypatch.setattr(os.path, "relpath", refuse)
    assert PLAIN in repo("diff", "--path", BASE, "../old.yaml", BASE).out
    assert repo("diff", "--git", "HEAD").status == 1
    assert repo("validate", ".", "--write-baseline", "../b.txt").status == 0


@pytest.fixture
def driver(repo):
    assert run_documented('echo "layouts/**').returncode == 0
    commit()


def assert_only_the_plain_variant_changes(out):
    assert f"{BASE}, {PLAIN}:\nChanges to decoded values (1)\n  rescaled    {DOUBLED}" in out
    assert f"{PINNED}:\nThe layouts mean the same." in out
    assert out.count("rescaled") == 1


def test_the_driver_takes_both_sides_from_their_own_revisions(driver):
    double_the_gain()
    pin_the_old_gain()
    assert_only_the_plain_variant_changes(git("diff"))
    git("add", BASE)
    assert_only_the_plain_variant_changes(git("diff", "HEAD"))
    commit()
    edit(BASE, "0.5", "2")  # a later change must not show in an earlier commit
    assert_only_the_plain_variant_changes(git("show", "--ext-diff"))


def test_the_driver_tells_a_branch_from_one_of_its_commits(driver):
    git("switch", "-qc", "topic")
    double_the_gain()
    commit()
    pin_the_old_gain()
    commit()
    assert_only_the_plain_variant_changes(git("diff", "main", "topic"))
    assert f"{BASE}, {PINNED}, {PLAIN}:" in git("show", "--ext-diff", "topic~1")


def test_the_driver_on_a_readme_a_move_and_a_comment(driver):
    write("layouts/README.md", "Write\n\n    - name: A\n      part: {word: 2}\n")
    commit()
    edit("layouts/README.md", "Write", "For example")
    Path("layouts/p").mkdir()
    git("mv", PLAIN, "layouts/p/two.yaml")
    edit("layouts/p/two.yaml", "base.yaml", "../base.yaml")
    write(PINNED, "# A comment\n" + Path(PINNED).read_text())
    git("add", "-A")
    out = git("diff", "HEAD", "-M20")
    assert "+++ b/layouts/README.md\n@@ -1,4 +1,4 @@\n-Write\n+For example\n" in out
    assert "two.yaml:\nChanges to names and documentation (1)\n  renamed" in out
    assert f'the file was "{PLAIN}"' in out
    assert f"{PINNED}:\nThe layouts mean the same." in out
    assert "R00" not in out


def test_the_driver_on_a_move_that_is_staged_before_its_path_is_mended(driver):
    Path("layouts/p").mkdir()
    git("mv", PLAIN, "layouts/p")
    edit("layouts/p/plain.yaml", "base.yaml", "../base.yaml")
    double_the_gain()
    out = git("diff", "HEAD", "-M20")
    assert f"p/plain.yaml:\nChanges to decoded values (1)\n  rescaled    {DOUBLED}" in out
    assert "R005" not in out


def test_the_driver_shows_what_a_deleted_or_broken_base_does(driver):
    Path(BASE).unlink()
    out = git("diff")
    assert ("removed" in out, f"{PLAIN}:\nCould not be compared" in out) == (True, True)
    write(BASE, git("show", f"HEAD:{BASE}").replace("gain", "gian"))
    out = git("diff")
    assert ("R004" in out, "+- {name: Speed, unit: kt, part: {word: 2, gian" in out) == (True, True)


def test_the_driver_with_paths_relative_to_a_subfolder(driver):
    double_the_gain()
    pin_the_old_gain()
    shown = git("-C", "layouts", "diff", "--relative")
    assert f"{PINNED}:\nThe layouts mean the same." in shown
    assert f"{BASE}, {PLAIN}:\nChanges to decoded values (1)" in shown


def test_the_driver_in_a_merge_conflict(driver):
    for branch, serial_number in (("one", "P3"), ("other", "P4")):
        git("switch", "-qc", branch, "main")
        edit(PLAIN, "P2", serial_number)
        commit()
    assert call("git", "merge", "one").returncode == 1
    assert git("diff", "--cached") == f"{PLAIN}:\nIt has a merge conflict.\n"


def test_the_regulation_and_items_are_shown(run):
    old = "regulation: {built: 2005-06-01}\nparameters:\n- {name: P, item: [5, 6], part: {word: 2}}"
    write("old.yaml", yaml_text(old))
    write("same.yaml", yaml_text(old.replace("5, 6", "6, 5")))
    write("new.yaml", yaml_text(old.replace("01}", "02, fly_by_wire: no}").replace("[5, 6]", "7")))
    assert run("diff", "old.yaml", "same.yaml").status == 0
    assert [
        row["detail"]
        for row in json.loads(run("diff", "old.yaml", "new.yaml", "--format", "json").out)
    ] == [
        "regulation built was 2005-06-01, now 2005-06-02",
        "regulation fly by wire was empty, now no",
        'item was "5" "6", now "7"',
    ]


def test_another_checkout_inside_this_one_adds_nothing(repo):
    git("worktree", "add", "-q", "review")
    assert rows(repo, "--git", "HEAD") == (0, [])


def test_a_sparse_checkout_removes_nothing(repo):
    write("other/x.yaml", "extends: ../layouts/plain.yaml\nserial_number: X\n")
    commit()
    git("sparse-checkout", "set", "layouts")
    ran = repo("diff", "--git", "HEAD")
    assert (ran.status, ran.out, "lacks other/x.yaml" in ran.err) == (2, "", True)
    assert rows(repo, "--git", "HEAD", "layouts") == (0, [])


def test_a_comment_in_a_base_is_not_blamed_for_a_change_in_its_variant(repo):
    shutil.copy(BASE, "../earlier.yaml")
    edit(BASE, "parameters:", "# Checked\nparameters:")
    edit(PLAIN, "P2", "P3")
    assert rows(repo, "--path", BASE, "../earlier.yaml", BASE) == (0, [])


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_the_same_is_not_said_alone_of_a_change_that_was_not_understood(repo, format):
    write("t.csv", SHEET.replace("Bad,what,1,12,1,kt", "Halve it after 2019\nAlt,3,1,12,1,ft"))
    commit()
    shutil.copy("t.csv", "../earlier.csv")
    note = "What frcs does not understand in t.csv (R010) was not compared."
    assert note not in repo("diff", "--git", "HEAD").out
    edit("t.csv", "Halve", "\nHalve")
    assert rows(repo, "--git", "HEAD") == (0, [])  # the reader's note on it names its row
    edit("t.csv", "Halve", "Double")
    assert note in repo("diff", "--git", "HEAD", "--format", format).out
    assert note in repo("diff", "--path", "t.csv", "../earlier.csv", "t.csv").out
    assert note in repo("diff", "../earlier.csv", "t.csv").err
