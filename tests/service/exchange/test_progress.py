"""How far an import says that it has come, and what it says when it is stopped."""

import io

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import UnreadableFileError
from renming.service.exchange.imports import loading
from renming.service.exchange.imports.options import ImportOptions
from renming.service.exchange.imports.placing import Placing
from renming.service.exchange.rows import ReadOptions
from tests.support import import_bytes, run

HEADERS = "person_id,姓名,字\n"
TOGETHER = ["1,蘇軾,子瞻\n", "1,蘇軾,和仲\n", "2,蘇轍,子由\n", ",蘇過,叔黨\n", "3,蘇洵,明允\n"]
SCATTERED = [TOGETHER[at] for at in (0, 2, 3, 1, 4)]
BY_ID = ReadOptions(mapping={"person_id": "own_id"})


@pytest.mark.parametrize("rows", [TOGETHER, SCATTERED])
def test_a_file_whose_ids_were_read_first_goes_by_its_rows(catalogue, monkeypatch, rows):
    monkeypatch.setattr(loading, "BATCH", 1)
    job = catalogue.imports.start(OPERATOR, "people", ImportOptions(reading=BY_ID))
    file, shares = io.BufferedReader(io.BytesIO("".join([HEADERS, *rows]).encode())), []
    list(job.run(file, lambda: shares.append(job.share_done(share_read=1))))
    assert sorted(set(shares)) == [0.4, 0.6, 0.8, 1]
    people = [each.record for each in catalogue.store.people.all()]
    assert [each["name"] for each in people] == ["蘇軾", "蘇轍", "蘇過", "蘇洵"]
    assert [each["name"] for each in people[0]["alternate_names"]] == ["子瞻", "和仲"]


def test_nobody_is_loaded_while_a_further_row_of_theirs_may_be_missing(catalogue, monkeypatch):
    monkeypatch.setattr(loading, "BATCH", 1)
    rows = (f"{at},王{chr(0x4E00 + at)},\n" for at in range(1, 6000))
    too_wide = "," * 2000 + "x\n"
    with pytest.raises(UnreadableFileError, match="Row 6001"):
        import_bytes(catalogue, "".join([HEADERS, *rows, too_wide]).encode(), reading=BY_ID)
    assert not catalogue.records.count()


def test_after_ctrl_c_the_command_says_how_to_go_on_and_that_works(
    catalogue, tmp_path, monkeypatch
):
    def add_once(placing, rows):
        add(placing, rows)
        raise KeyboardInterrupt

    path, add = tmp_path / "people.csv", Placing.add
    path.write_text("姓名\n蘇軾\n蘇轍\n蘇洵\n", encoding="utf-8")
    command = ["import", path, "--on-duplicate", "add"]
    with monkeypatch.context() as patched:
        patched.setattr(loading, "BATCH", 2)
        patched.setattr(Placing, "add", add_once)
        stopped = run(catalogue, *command)
    assert (stopped.exit_code, "import it again to go on" in stopped.output) == (1, True)
    assert "added 1 person" in run(catalogue, *command).output
    assert catalogue.records.count() == 3
