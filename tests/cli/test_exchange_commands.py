import json
import os

import pytest

from tests.support import CATALOGER, add, run


def exported(catalogue, *options):
    """Less the times, which are each catalogue's own."""
    lines = run(catalogue, "export", *options).stdout.splitlines()
    return [json.loads(line) | {"modified": None} for line in lines]


@pytest.mark.parametrize("format", ["csv", "xlsx", "marc", "marcxml"])
def test_every_format_imports_again_as_the_same_records(demo, catalogue, tmp_path, format):
    path = tmp_path / "people"
    assert run(demo, "export", "--format", format, "-o", path).exit_code == 0
    assert run(catalogue, "import", path).exit_code == 0
    assert exported(catalogue) == exported(demo)


def test_what_a_killed_command_left_goes_once_it_is_old(demo, tmp_path):
    left, under_way = ".[1].csv.0123abcd.part", ".[1].csv.4567abcd.part"
    others = [".[1].csv.mine.part", ".1.csv.0123abcd.part"]
    for name in (left, under_way, *others):
        (tmp_path / name).touch()
    for name in (left, *others):
        os.utime(tmp_path / name, (0, 0))
    assert run(demo, "export", "-o", tmp_path / "[1].csv").exit_code == 0
    assert {each.name for each in tmp_path.iterdir()} == {"[1].csv", under_way, *others}


def test_an_export_can_be_of_a_search_or_of_one_person(demo):
    assert [each["name"] for each in exported(demo, "-q", "陈诚", "--dynasty", "明")] == ["陳誠"]
    assert [each["name"] for each in exported(demo, "-q", "曾國藩")] == ["曾國藩"]
    assert [each["id"] for each in exported(demo, "--id", 43)] == [43]
    assert run(demo, "export", "--id", 9999).exit_code == 1


def test_an_export_of_a_set_follows_merges_and_takes_other_limits(catalogue):
    add(catalogue, "王一", "王二", {"name": "王三", "education": [{"degree": "嘉靖十一年進士"}]})
    catalogue.merging.merge(CATALOGER, 1, 2)
    assert [each["id"] for each in exported(catalogue, "--id", "1,3", "--id", 2)] == [2, 3]
    limits = ("--id", "1,3", "--degree", "进士", "--degree-year", 1532)
    assert [each["id"] for each in exported(catalogue, *limits)] == [3]


def test_marc_marks_the_deleted_only_when_asked(catalogue):
    add(catalogue, "王一")
    catalogue.editing.delete(CATALOGER, 1, 1)
    assert run(catalogue, "export", "--format", "marc").stdout_bytes == b""
    assert run(catalogue, "export", "--format", "marc", "--with-deleted").stdout_bytes[5:6] == b"d"


def test_columns_and_the_encoding_can_be_named(catalogue, tmp_path):
    path = tmp_path / "people.csv"
    path.write_bytes("誰,美稱\n蘇軾,子瞻\n".encode("big5"))
    assert (
        run(
            catalogue, "import", path, "--encoding", "big5", "--map", "誰=name", "--map", "美稱=字"
        ).exit_code
        == 0
    )
    assert exported(catalogue)[0]["alternate_names"] == [{"type": "字", "name": "子瞻"}]
