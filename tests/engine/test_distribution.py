import hashlib
import stat
import zipfile

import pytest

from renming.engine import EngineError
from renming.engine.distribution import fetch_verified, find_distribution
from renming.engine.progress import silent

WHOLE = hashlib.sha256(b"whole").hexdigest()


def make_zip(path, *names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, "contents")
    return path


def downloads(path, *outcomes):
    remaining = iter(outcomes)

    def download():
        outcome = next(remaining)
        if isinstance(outcome, Exception):
            raise outcome
        path.write_bytes(outcome)
        return path

    return download


def test_a_cut_or_failed_download_is_fetched_again(tmp_path):
    download = downloads(tmp_path / "zip", b"who", ConnectionResetError(), b"whole")
    assert fetch_verified(download, WHOLE).read_bytes() == b"whole"


def test_a_download_that_never_matches_is_refused_with_the_offline_setting(tmp_path):
    with pytest.raises(EngineError, match=r"SHA-256.*RENMING_ENGINE_DISTRIBUTION"):
        fetch_verified(downloads(tmp_path / "zip", b"a", b"b", b"c"), WHOLE)


def test_a_zip_is_unpacked_for_every_user_whatever_the_umask(tmp_path, strict_umask):
    archive = make_zip(tmp_path / "es.zip", "es/bin/elasticsearch", "es/lib/server.jar")
    folder = find_distribution(tmp_path / "cache", archive, silent)
    paths = [folder, folder / "bin/elasticsearch", folder / "lib/server.jar"]
    assert [stat.S_IMODE(path.stat().st_mode) for path in paths] == [0o755, 0o755, 0o644]


def test_a_zip_is_unpacked_only_once(tmp_path):
    archive = make_zip(tmp_path / "es.zip", "es/bin/elasticsearch")
    folder = find_distribution(tmp_path, archive, silent)
    assert find_distribution(tmp_path, archive, lambda *step: pytest.fail("again")) == folder


def test_the_remains_of_an_interrupted_unpacking_are_not_used(tmp_path):
    archive = make_zip(tmp_path / "es.zip", "es/bin/elasticsearch")
    folder = find_distribution(tmp_path, archive, silent)
    remains = tmp_path / f"{folder.name}.partial" / "unpacked"
    remains.mkdir(parents=True)
    (folder / "half.jar").touch()
    folder.rename(remains / "es")
    assert [path.name for path in find_distribution(tmp_path, archive, silent).iterdir()] == ["bin"]


def test_an_unpacked_folder_is_used_where_it_is(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/elasticsearch").touch()
    assert find_distribution(tmp_path / "cache", tmp_path, silent) == tmp_path


@pytest.mark.parametrize("name", ["missing", "empty", "other.zip", "damaged.zip"])
def test_anything_else_is_refused_and_leaves_nothing_behind(tmp_path, name):
    (tmp_path / "empty").mkdir()
    make_zip(tmp_path / "other.zip", "readme.txt")
    damaged = make_zip(tmp_path / "damaged.zip", "es/bin/elasticsearch")
    damaged.write_bytes(damaged.read_bytes().replace(b"contents", b"CONTENTS"))
    with pytest.raises(EngineError, match=f"{name}.*RENMING_ENGINE_DISTRIBUTION"):
        find_distribution(tmp_path / "cache", tmp_path / name, silent)
    assert not list(tmp_path.glob("cache/elasticsearch-*"))
