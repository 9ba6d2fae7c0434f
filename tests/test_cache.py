import os
import pickle
from pathlib import Path

import pytest

import frcs
from frcs import cache
from frcs.formats.frcs import parser
from tests.support import EXAMPLES


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "frcs"


def test_an_entry_that_was_altered_or_moved_is_not_believed(folder):
    cache.store("a", b"one")
    (first,) = folder.iterdir()
    cache.store("b", b"two")
    (second,) = set(folder.iterdir()) - {first}
    assert (cache.fetch("a"), cache.fetch("b")) == (b"one", b"two")
    second.write_bytes(first.read_bytes())
    first.write_bytes(first.read_bytes()[:-1] + b"x")
    assert (cache.fetch("a"), cache.fetch("b")) == (None, None)


def test_a_relative_folder_is_never_used(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", ".cache")
    cache.store("a", b"one")
    assert (cache.fetch("a"), list(tmp_path.iterdir())) == (None, [])


def test_parser_tables_that_name_code_are_not_loaded(tmp_path, monkeypatch):
    class Planted:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "ran"),)

    monkeypatch.setattr(cache, "fetch", lambda _: pickle.dumps({"data": Planted()}))
    assert parser._lark.__wrapped__().terminals
    assert not Path(tmp_path / "ran").exists()


def test_parser_tables_are_built_once(folder, monkeypatch):
    parser._lark.__wrapped__()
    monkeypatch.setattr(cache, "store", pytest.fail)
    assert parser._lark.__wrapped__().terminals
    assert frcs.load(EXAMPLES / "larkspur.frcs").parameters
