import re
import sys
import tomllib

import pytest

import run


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """run.py in an empty checkout. The list says, of each install, whether it took the tools."""
    for name in ("pyproject.toml", "constraints.txt"):
        (tmp_path / name).touch()
    for name in ("VENV", "PYTHON", "RECEIPT", "ROOT"):
        monkeypatch.setattr(run, name, tmp_path / getattr(run, name).relative_to(run.ROOT))
    made = []
    monkeypatch.setattr(run, "ensure_pip", lambda: None)
    monkeypatch.setattr(run, "install_packages", made.append)
    return made


def test_packages_are_installed_only_when_something_is_missing_or_changed(installs):
    for developing in (False, False, True, True, False):
        run.ensure_environment(developing)
    assert installs == [False, True]
    (run.ROOT / "constraints.txt").write_text("flask==3.1.3")
    run.ensure_environment(False)
    assert installs == [False, True, False]


def test_an_environment_that_has_lost_its_python_is_made_again(installs):
    run.ensure_environment(False)
    run.PYTHON.unlink()
    run.ensure_environment(False)
    assert run.works(run.PYTHON, "-c", "")
    assert len(installs) == 2


def test_a_failed_install_is_tried_again(installs, monkeypatch):
    with monkeypatch.context() as failing:
        failing.setattr(run, "install_packages", sys.exit)
        with pytest.raises(SystemExit):
            run.ensure_environment(False)
    run.ensure_environment(False)
    assert installs == [False]


def test_a_named_browser_that_does_not_run_is_not_silently_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("RENMING_TEST_BROWSER", str(tmp_path / "chrome"))
    with pytest.raises(FileNotFoundError, match="RENMING_TEST_BROWSER"):
        run.find_browser()


def test_every_dependency_is_pinned_and_no_pin_names_a_host():
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))
    declared = project["project"]["dependencies"] + project["dependency-groups"]["dev"]
    names = {re.match(r"[\w.-]+", line)[0].lower().replace("_", "-") for line in declared}
    pins = (run.ROOT / "constraints.txt").read_text("utf-8")
    assert names <= set(re.findall(r"^(\S+)==", pins, re.MULTILINE)), "regenerate constraints.txt"
    assert "://" not in pins
