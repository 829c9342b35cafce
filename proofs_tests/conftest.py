import compileall
import os
import subprocess
import sys
from py_compile import PycInvalidationMode

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import dpgh
import dpgh_check
from proofs_tests.families import SHARED


def pytest_configure(config):
    """The tests start hundreds of processes, and each would otherwise parse both packages twice.

    Hypothesis does so for their literals, which the command keeps only for one run. Python does so
    under PYTHONDONTWRITEBYTECODE, where it still reads bytecode that is there.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads spin, and the cores are busy
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(config.rootpath / ".hypothesis"))
    if sys.dont_write_bytecode and not hasattr(config, "workerinput"):
        never_stale = PycInvalidationMode.CHECKED_HASH
        for folder in (*dpgh.__path__, *dpgh_check.__path__):
            compileall.compile_dir(folder, quiet=2, invalidation_mode=never_stale)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs the real graphs and known answers in ../shared")
    return SHARED


@pytest.fixture(scope="module")
def same_examples():
    """For strategies of text and numbers, into which Hypothesis mixes loaded modules' literals.

    It then draws the same examples whichever tests ran before. `strategies.cases` needs no help.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(providers, "_get_local_constants", type(providers.GLOBAL_CONSTANTS))
        providers.CONSTANTS_CACHE.cache.clear()
        yield
    providers.CONSTANTS_CACHE.cache.clear()


def seeded(count, **more):
    """Hypothesis's settings for a test that runs the same `count` examples every time."""
    quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
    return settings(max_examples=count, derandomize=True, **quiet, **more)


def command_line(name, *arguments):
    module = {"dpgh": "dpgh.cli.main", "dpgh-check": "dpgh_check.cli"}[name]
    program = f"from {module} import main; main()"
    return [sys.executable, "-P", "-c", program, *map(str, arguments)]


@pytest.fixture
def run(tmp_path):
    """Run `dpgh` or `dpgh-check` in the test's folder."""

    def command(*words, stdin=""):
        line = command_line(*words)
        return subprocess.run(line, cwd=tmp_path, input=stdin, capture_output=True, text=True)

    return command


@pytest.fixture
def write(tmp_path):
    def file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return file


def assert_refused(result, words):
    """Exit status 2, nothing on standard output, and one error line with the words."""
    errors = [line for line in result.stderr.splitlines() if not line.startswith("warning:")]
    assert (result.returncode, result.stdout, len(errors)) == (2, "", 1), result
    assert errors[0].startswith("error: ")
    assert words in errors[0]
