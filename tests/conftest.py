import os
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings

import frcs
from frcs import cli
from frcs.lint.settings import forget_settings
from tests.support import EXAMPLES

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("FRCS_EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
    phases=[Phase.explicit, Phase.generate, *[Phase.shrink] * ("FRCS_EXAMPLES" in os.environ)],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("FRCS_CORPUS"):
        pytest.skip("FRCS_CORPUS does not name the folder of outside files")
    return Path(os.environ["FRCS_CORPUS"]).absolute()


def pytest_collection_modifyitems(items):
    for item in items:
        if "corpus" in item.fixturenames:
            item.add_marker(pytest.mark.corpus)


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def larkspur():
    return frcs.load(EXAMPLES / "larkspur.frcs")


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsysbinary, tmp_path, monkeypatch):
    """Run a command in a scratch folder that holds the examples."""
    for file in EXAMPLES.glob("*.*"):
        shutil.copy(file, tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        forget_settings()
        status = cli.run([str(argument) for argument in arguments])
        return Ran(status, *(text.decode() for text in capsysbinary.readouterr()))

    return run
