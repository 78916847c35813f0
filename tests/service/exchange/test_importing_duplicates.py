import json

import pytest

from renming.service.exchange.imports import loading
from renming.service.matching import fetching
from tests.support import add, import_bytes, run

FILE = """姓名,朝代,生年,字
曾国藩,清,1811,
左宗棠,清,,季高
王氏,,,
左宗堂,清,,季高
王氏,,,
曾國荃,清,1824,
左季高,清,1812,
""".encode()


@pytest.fixture
def zeng(catalogue):
    add(catalogue, {"name": "曾國藩", "birth": {"western": "1811"}})
    return catalogue


@pytest.mark.parametrize("dry_run", [False, True])
@pytest.mark.parametrize("batch", [2, 1000])
def test_duplicates_of_the_catalogue_and_of_earlier_rows_are_listed(
    zeng, monkeypatch, batch, dry_run
):
    monkeypatch.setattr(loading, "BATCH", batch)
    tally, remarks = import_bytes(zeng, FILE, dry_run=dry_run)
    assert (tally.added, tally.duplicates, tally.filled_in) == (4, 3, {"native_place": 4})
    assert [(each.kind, each.line) for each in remarks] == [("duplicate", n) for n in (2, 5, 6)]
    assert "曾國藩, person 1." in remarks[0].text
    assert "Both were born in 1811." in remarks[0].text
    assert "左宗棠 on line 3." in remarks[1].text
    assert zeng.records.count() == (1 if dry_run else 5)


@pytest.mark.parametrize(("choice", "counts"), [("skip", (4, 3)), ("add", (7, 0))])
def test_skip_only_counts_and_add_does_not_look(zeng, choice, counts):
    tally, remarks = import_bytes(zeng, FILE, on_duplicate=choice)
    assert ((tally.added, tally.duplicates), remarks) == (counts, [])


@pytest.mark.parametrize(("held", "given"), [("素彬", "素□"), ("于鱗", "于麟")])
def test_other_names_that_agree_without_a_key_hold_a_row_back(catalogue, held, given):
    add(catalogue, {"name": "李攀龍", "alternate_names": [{"type": "字", "name": held}]})
    tally, _ = import_bytes(catalogue, f"姓名,字\n李攀龍,{given}\n左宗棠,季高".encode())
    assert (tally.added, tally.duplicates) == (1, 1)


def test_a_file_loaded_again_adds_nobody(catalogue):
    import_bytes(catalogue, FILE)
    assert import_bytes(catalogue, FILE)[0].added == 0


def test_people_whom_another_authority_keeps_apart_all_load(catalogue):
    content = "CBDB ID,姓名,字\n1,左宗棠,季高\n2,左宗棠,季高\n".encode()
    assert import_bytes(catalogue, content)[0].added == 2


def test_an_identifier_in_another_form_enriches_its_holder_and_is_not_added_again(catalogue):
    import_bytes(catalogue, "CBDB ID,姓名\n1762,王安石\n".encode())
    tally, _ = import_bytes(
        catalogue, "CBDB ID,姓名,字\n0001762,王安石,介甫\n".encode(), enrich=True
    )
    assert (tally.added, tally.enriched) == (0, 1)
    assert catalogue.records.get(1).record["identifiers"] == [{"scheme": "cbdb", "value": "1762"}]


def test_a_search_that_meets_too_many_is_made_again_for_each_row(zeng, monkeypatch):
    monkeypatch.setattr(fetching, "_MOST_HITS", 1)
    assert [each.line for each in import_bytes(zeng, FILE)[1]] == [2, 5, 6]


def test_a_link_to_a_row_held_back_goes_to_its_original(zeng):
    links = [{"name": "曾國藩", "person_id": 20}, {"name": "王氏", "person_id": 40}]
    rows = [
        {"id": 10, "name": "曾紀澤", "relations": links},
        {"id": 20, "name": "曾國藩", "birth": {"western": "1811"}},
        {"id": 30, "name": "王氏"},
        {"id": 40, "name": "王氏"},
    ]
    import_bytes(zeng, "\n".join(map(json.dumps, rows)).encode())
    assert [each["person_id"] for each in zeng.records.get(2).record["relations"]] == [1, 3]


def test_the_command_succeeds_with_rows_held_back(zeng, tmp_path):
    path = tmp_path / "people.csv"
    path.write_bytes(FILE)
    result = run(zeng, "import", path)
    assert result.exit_code == 0
    assert "held back: 3" in result.stdout
    assert "line 2: 曾国藩 is held back" in result.stderr
    assert zeng.records.get(2).created.by == "(command line)"


@pytest.mark.parametrize("catalogued", [False, True])
def test_an_original_is_found_in_a_crowd_or_under_another_heading(catalogue, catalogued):
    def life(name, born, died=None, zi=None):
        alternates = [{"type": "號", "name": zi}] if zi else []
        dates = {"birth": {"western": born}, "death": {"western": died}}
        return json.dumps({"name": name, "dynasty": "明", "alternate_names": alternates, **dates})

    crowd = [life("王偉", 1000 + 20 * n, 1050 + 20 * n) for n in range(30)]
    originals = [*crowd, life("龔大器", 1514, 1596), life("陸容", 1436, zi="式齋")]
    copies = [life("王伟", 1560, 1610), life("襲大器", 1514, 1596), life("陸文量", 1436, zi="式齋")]
    if catalogued:
        add(catalogue, *map(json.loads, originals))
    lines = copies if catalogued else originals + copies
    assert import_bytes(catalogue, "\n".join(lines).encode())[0].duplicates == 3
