"""How far an import says that it has come, and what it says when it is stopped."""

import io
import shutil

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import UnreadableFileError
from renming.service.exchange.imports import loading
from renming.service.exchange.imports.options import ImportOptions
from renming.service.exchange.imports.placing import Placing
from renming.service.exchange.rows import ReadOptions
from tests.support import run

HEADERS = "person_id,姓名,字\n"
TOGETHER = ["1,蘇軾,子瞻\n", "1,蘇軾,和仲\n", "2,蘇轍,子由\n", ",蘇過,叔黨\n", "3,蘇洵,明允\n"]
SCATTERED = [TOGETHER[at] for at in (0, 2, 3, 1, 4)]
BY_ID = ReadOptions(mapping={"person_id": "own_id"})


def shares_of(catalogue, content):
    """What an import says after each batch, when all its bytes have been read at once."""
    job, shares = catalogue.imports.start(OPERATOR, "people", ImportOptions(reading=BY_ID)), []
    file = io.BufferedReader(io.BytesIO(content.encode()))
    list(job.run(file, lambda: shares.append(job.share_done(share_read=1))))
    return list(dict.fromkeys(shares))


@pytest.mark.parametrize("rows", [TOGETHER, SCATTERED])
def test_a_file_whose_ids_were_read_first_goes_by_its_rows(catalogue, monkeypatch, rows):
    monkeypatch.setattr(loading, "BATCH", 1)
    assert shares_of(catalogue, "".join([HEADERS, *rows])) == [0.4, 0.6, 0.8, 1]
    people = [each.record for each in catalogue.store.people.all()]
    assert [each["name"] for each in people] == ["蘇軾", "蘇轍", "蘇過", "蘇洵"]
    assert [each["name"] for each in people[0]["alternate_names"]] == ["子瞻", "和仲"]


def test_it_is_not_done_until_the_links_between_its_people_are_in(catalogue):
    content = "person_id,姓名,father_id\n1,蘇洵,\n2,蘇軾,1\n3,蘇轍,1\n"
    assert shares_of(catalogue, content) == [0.6, 1]
    assert catalogue.records.get(3).record["relations"][0]["person_id"] == 1


def test_a_file_with_ids_that_breaks_off_loads_nobody_and_tells_the_faults_so_far(catalogue):
    rows = [f"{at},王{chr(0x4E00 + at)},\n" for at in range(1, 6000)]
    rows[4] = rows[-1] = "5,程顥、程頤,\n"
    content = "".join([HEADERS, *rows, "," * 2000 + "x\n"]).encode()
    job, remarks = catalogue.imports.start(OPERATOR, "people", ImportOptions(reading=BY_ID)), []
    with pytest.raises(UnreadableFileError, match="Row 6001"):
        remarks.extend(catalogue.imports.run(job, io.BufferedReader(io.BytesIO(content))))
    assert [each.line for each in remarks if each.kind == "refused"] == [6, 6000]
    assert not catalogue.records.count()


@pytest.mark.parametrize(("stop", "status"), [(KeyboardInterrupt(), 1), (SystemExit(143), 143)])
def test_a_stopped_command_says_how_to_go_on_and_that_works(
    catalogue, tmp_path, monkeypatch, stop, status
):
    def add_once(placing, rows):
        add(placing, rows)
        raise stop

    path, add = tmp_path / "people.csv", Placing.add
    path.write_text("姓名\n蘇軾\n蘇轍\n蘇洵\n", encoding="utf-8")
    later = shutil.copy(path, tmp_path / "later.csv")
    command = ["import", path, "--on-duplicate", "add"]
    with monkeypatch.context() as patched:
        patched.setattr(loading, "BATCH", 2)
        patched.setattr(Placing, "add", add_once)
        tried = run(catalogue, *command, "--dry-run")
        stopped = run(catalogue, *command, later)
    assert f"{path}: stopped before its end.\n" in tried.stderr
    assert stopped.exit_code == status
    assert stopped.stderr.split("\n\nAborted!")[0].splitlines()[-2:] == [
        f"{path}: stopped before its end. Import it again to go on from there.",
        f"{later}: not begun.",
    ]
    assert "added 1 person" in run(catalogue, *command).output
    assert catalogue.records.count() == 3
