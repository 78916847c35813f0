import pytest

from renming.service.access import OPERATOR
from renming.service.sru import positions, service
from renming.service.sru.clauses import read_cql
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError
from tests.support import add, load_items, search


def found(catalogue, query, offset=0, most=100):
    return catalogue.sru.retrieve(read_cql(query), offset, most)


def serials(catalogue, query, *page):
    return [person.id for person in found(catalogue, query, *page).people]


def headings(catalogue, query):
    return [person.record["name"] for person in found(catalogue, query).people]


def true_matches(catalogue, typed):
    hits = search(catalogue, typed, size=100)["hits"]
    return [hit["id"] for hit in hits if not (hit["match"] or {}).get("near_miss")]


@pytest.mark.parametrize("index", ["bath.personalName", "BATH.NAME", "dc.Creator", "dc.author"])
@pytest.mark.parametrize(
    "typed",
    [
        *("曾國藩", "曾国藩", "曾滌生", "滌生", "曾文正公", "曾湘鄉", "曾?藩", "(清)曾國藩撰"),
        *("Zeng Guofan", "Tseng Kuo-fan", "Tsêng, Kuo-fan,", "Zeng, Guofan.", "曾國藩,"),
        *("Zeng, Guofan, 1811-1872", "Zeng, Guofan, 1811-1872.", "曾國藩, 1811-1872, author."),
        *('曾國藩 "滌生"', "曾", "Zeng"),
    ],
)
def test_a_name_finds_what_the_box_does(demo, index, typed):
    assert headings(demo, f'{index}="{typed}"')[0] == "曾國藩"
    assert serials(demo, f'{index}="{typed}"') == true_matches(demo, typed)


@pytest.mark.parametrize(
    "typed", ["宋", "陳誠 明", "于成龍 山西", "兩江總督", "1811", "浙江 清", "Li"]
)
def test_with_no_index_it_is_the_whole_box(demo, typed):
    assert serials(demo, f'"{typed}"') == true_matches(demo, typed) != []
    assert found(demo, f'"{typed}"', most=0) == (search(demo, typed)["total"], [])


@pytest.mark.parametrize("typed", ["兩江總督", "1811"])
def test_a_name_index_finds_nobody_by_facts_alone(demo, typed):
    assert found(demo, f"bath.name={typed}") == (0, [])


@pytest.mark.parametrize("typed", ["曾國蕃", "Tsang Kwok-fan", "Zeng, Guofan, 1500-1560"])
def test_a_near_miss_is_given_only_when_asked_for(demo, typed):
    assert found(demo, f'bath.name="{typed}"') == (0, [])
    guesses = [hit["id"] for hit in search(demo, typed)["hits"]]
    assert serials(demo, f'bath.name =/fuzzy "{typed}"') == guesses != []


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("曾國藩 or 左宗棠", "曾國藩 左宗棠"),
        ("曾國藩 or 曾國蕃 or 查無此人", "曾國藩"),
        ("曾國藩 and 左宗棠", ""),
        ('bath.name="曾" and cql.serverChoice="兩江總督" not 國荃', "曾國藩"),
        ("bath.name=曾 not (國藩 or 國荃)", "曾紀澤"),
        ("左宗棠 or 曾 and 國荃", "曾國荃"),
        ("cql.allRecords=1 and 曾國藩", "曾國藩"),
        ('dc.creator any "曾國藩 左宗*"', "曾國藩 左宗棠"),
        ('dc.creator = "曾國藩 左宗棠"', "曾國藩 左宗棠"),
        ('dc.creator all "曾國藩 左宗棠"', ""),
        ('dc.creator all "曾國藩 滌生"', "曾國藩"),
        ('dc.creator all "Guofan Zeng"', "曾國藩"),
        ('dc.creator adj "Zeng Guofan"', "曾國藩"),
        ("dc.creator == 曾国藩", "曾國藩"),
        ('dc.creator exact "Zeng, Guofan, 1811-1872"', "曾國藩"),
        ("dc.creator == 曾", ""),
        ("dc.creator exact 國藩", ""),
        ("dc.creator = 曾国*", "曾國藩 曾國荃"),
        ('dc.creator = "Zeng, Guo*"', "曾國藩 曾國荃"),
        ('rec.id any "43 44 99999 x"', "曾國藩 左宗棠"),
        ("rec.id=43 and 左宗棠", ""),
        (f"rec.id={'9' * 30}", ""),
        (r'"name:\* OR keys:/.+/"', ""),
    ],
)
def test_booleans_relations_and_truncation(demo, query, expected):
    assert sorted(headings(demo, query)) == sorted(expected.split())


def test_one_letter_is_too_short_a_stem(demo):
    with pytest.raises(DiagnosticError) as refused:
        found(demo, "Z*")
    assert refused.value.diagnostic is Diagnostic.SHORT_STEM


@pytest.mark.parametrize("booleans", [("or", "and"), ("not", "not")])
def test_the_engine_takes_the_largest_and_deepest_query(demo, booleans):
    term = query = '"Tseng Kuo-fan, 1811-1872, Qing, Hunan, 兩江總督 進士"'
    for at in range(15):
        query = f"{term} {booleans[at % 2]} ({query})"
    assert headings(demo, query) == (["曾國藩"] if "or" in booleans else [])


def test_a_serial_means_its_survivor_and_nobody_once_deleted(catalogue):
    father = {"name": "蘇東坡", "relation": "父", "person_id": 2}
    add(catalogue, "蘇軾", "蘇東坡", "蘇轍", {"name": "蘇過", "relations": [father]})
    catalogue.merging.merge(OPERATOR, 2, 1)
    catalogue.editing.delete(OPERATOR, 3, 1)
    code = catalogue.settings.institution_code
    assert serials(catalogue, "rec.id=2") == serials(catalogue, f'rec.id="({code})1"') == [1]
    assert serials(catalogue, 'rec.id=3 or rec.id="(other)1" or 蘇轍') == []
    first, son = found(catalogue, "cql.allRecords=1").people
    assert (first.id, son.record["relations"][0]["person_id"]) == (1, 1)


def test_items_move_a_namesake_up_as_they_do_in_the_box(catalogue):
    add(catalogue, *["王維"] * 25)
    load_items(catalogue, *({"200": f"書信{n}", "210": "王維"} for n in range(3)))
    for id in (1, 2, 3):
        catalogue.items.decide(OPERATOR, id, "210", "王維", 7)
    expected = true_matches(catalogue, "王維")
    assert expected[0] == 7
    assert [id for at in range(0, 25, 3) for id in serials(catalogue, "王維", at, 3)] == expected


@pytest.mark.parametrize("query", ["cql.allRecords=1", "cql.allRecords=1 not 曾", "清 or 宋 or Li"])
def test_pages_past_the_engines_deepest_offset_are_the_same(demo, monkeypatch, query):
    whole = serials(demo, query) + serials(demo, query, 100)
    assert len(set(whole)) == found(demo, query).total > 10
    monkeypatch.setattr(positions, "DEEPEST_PAGED_HIT", 4)
    for offset in (0, 1, 4, 7, 8, len(whole) - 1, len(whole), len(whole) + 9):
        assert serials(demo, query, offset, 5) == whole[offset : offset + 5]


def test_a_page_of_large_records_is_cut_short_but_never_empty(demo, monkeypatch):
    monkeypatch.setattr(service, "MOST_STORED_BYTES", 1)
    assert serials(demo, "cql.allRecords=1", 5) == [6]
