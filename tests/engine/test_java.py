import cjdk
import pytest

from renming.engine import EngineError
from renming.engine.account import Account
from renming.engine.java import find_java
from renming.engine.progress import silent


def make_java(home, version="21.0.4", modules="java.base jdk.jdi"):
    (home / "bin").mkdir(parents=True)
    (home / "bin/java").write_text("#!/bin/sh\n")
    (home / "bin/java").chmod(0o755)
    (home / "release").write_text(f'JAVA_VERSION="{version}"\nMODULES="{modules}"\n')
    return home


@pytest.fixture
def find(tmp_path):
    def find(named=None, **environ):
        environ = {name: str(value) for name, value in environ.items()}
        return find_java(named, tmp_path / "cache", Account(), silent, environ)

    return find


def test_the_setting_comes_first_then_the_variables_then_the_path(tmp_path, find):
    named, es, usual, on_path = (make_java(tmp_path / name) for name in "abcd")
    assert find(named, ES_JAVA_HOME=es) == named
    assert find(ES_JAVA_HOME=es, JAVA_HOME=usual) == es
    assert find(JAVA_HOME=usual, PATH=on_path / "bin") == usual
    assert find(PATH=on_path / "bin") == on_path


@pytest.mark.parametrize(
    ("flaw", "reason"),
    [
        ({"version": "1.8.0_402"}, "Java 8, which is too old"),
        ({"version": "11.0.2"}, "Java 11, which is too old"),
        ({"version": ""}, "not a Java home"),
        ({"modules": "java.base"}, "trimmed"),
    ],
)
def test_an_unfit_java_is_passed_over_unless_it_was_asked_for(tmp_path, find, flaw, reason):
    unfit, fit = make_java(tmp_path / "unfit", **flaw), make_java(tmp_path / "fit")
    assert find(ES_JAVA_HOME=unfit, JAVA_HOME=fit) == fit
    with pytest.raises(EngineError, match=f"{reason}.*RENMING_ENGINE_JAVA_HOME"):
        find(unfit, JAVA_HOME=fit)


def test_a_shim_is_asked_for_its_home(tmp_path, find):
    real, shim = make_java(tmp_path / "real"), make_java(tmp_path / "shim", version="")
    (shim / "bin/java").write_text(f"#!/bin/sh\necho '    java.home = {real}' >&2\n")
    assert find(PATH=shim / "bin") == real


def test_a_failed_download_says_how_to_install_java(find, monkeypatch):
    def offline(**options):
        raise cjdk.InstallError("no network")

    monkeypatch.setattr(cjdk, "java_home", offline)
    with pytest.raises(EngineError, match=r"no network.*apt install"):
        find()
