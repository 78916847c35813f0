import json
import re
import tomllib
from collections import Counter
from importlib.resources import files

import pytest

from renming.web.app import create_app

CONFIG = files("renming.config")
CODES = tomllib.loads((CONFIG / "codes.toml").read_text("utf-8"))
BIBLIOGRAPHY = tomllib.loads((CONFIG / "bibliography.toml").read_text("utf-8"))["bibliography"]
LINES = (CONFIG / "demo" / "people.jsonl").read_text("utf-8").splitlines()
PEOPLE = [json.loads(line) for line in LINES]
BY_ID = {person["id"]: person for person in PEOPLE}
LINKS = [
    (person, relation, BY_ID[relation["person_id"]])
    for person in PEOPLE
    for relation in person.get("relations", [])
    if "person_id" in relation
]


def heading(person):
    return person["surname"] + person.get("forename", "")


def year(person, event):
    return int(person[event]["western"][:4])


def entries(field):
    return [entry for person in PEOPLE for entry in person.get(field, [])]


def citable_in(field):
    return {entry["value"] for entry in BIBLIOGRAPHY if field in entry["fields"]}


def test_ids_count_up_from_one():
    assert [person["id"] for person in PEOPLE] == list(range(1, len(PEOPLE) + 1))


def test_everyone_has_the_required_fields_and_no_empty_ones():
    for person, line in zip(PEOPLE, LINES, strict=True):
        assert person["surname"]
        assert person["native_place"]["original"]
        assert not re.search(r'""|\[\]|\{\}|null', line), heading(person)


@pytest.mark.parametrize(
    ("table", "used"),
    [
        ("source", entries("sources")),
        ("name_type", [name["type"] for name in entries("alternate_names")]),
        ("dynasty", [person["dynasty"] for person in PEOPLE]),
        ("country", [person["country"] for person in PEOPLE]),
        ("gender", [person["gender"] for person in PEOPLE]),
        ("relation", [relation["relation"] for relation in entries("relations")]),
    ],
)
def test_several_codes_are_used_and_each_is_in_its_table_once(table, used):
    listed = Counter(code["value"] for code in CODES[table])
    assert len(set(used)) > 1
    assert [value for value in used if listed[value] != 1] == []


@pytest.mark.parametrize("field", ["alternate_names", "biographies", "positions", "relations"])
def test_references_cite_an_allowed_title_with_no_page_or_file_number(field):
    references = [entry["reference"] for entry in entries(field) if "reference" in entry]
    assert references
    for reference in references:
        assert reference["title"] in citable_in(field)
        assert reference.keys() <= {"title", "volume", "url"}


def test_media_name_a_collection_in_the_bibliography():
    assert {medium["name"] for medium in entries("media")} <= citable_in("media")


def test_a_link_points_at_the_person_it_names():
    for _, relation, other in LINKS:
        assert relation["name"] == heading(other)


def test_a_related_person_who_is_in_the_file_is_linked():
    unlinked = {entry["name"] for entry in entries("relations") if "person_id" not in entry}
    assert not unlinked & {heading(person) for person in PEOPLE}


def test_a_link_is_recorded_on_one_side_only():
    pairs = {frozenset((person["id"], other["id"])) for person, _, other in LINKS}
    assert len(pairs) == len(LINKS)


def test_elders_are_born_first():
    for person, relation, other in LINKS:
        if relation["relation"] in {"父", "母", "兄", "姐", "祖父"}:
            assert year(other, "birth") < year(person, "birth"), heading(person)
        if relation["relation"] in {"子", "女", "弟", "妹", "孫"}:
            assert year(other, "birth") > year(person, "birth"), heading(person)


def test_lives_run_forwards_and_touch_their_dynasty():
    dynasties = {code["value"]: code for code in CODES["dynasty"]}
    for person in PEOPLE:
        if "birth" in person:
            birth, death = year(person, "birth"), year(person, "death")
            dynasty = dynasties[person["dynasty"]]
            assert 20 < death - birth < 110, heading(person)
            assert dynasty["start"] <= death, heading(person)
            assert birth <= dynasty.get("end", birth), heading(person)


def test_namesakes_share_a_heading_but_not_a_birth():
    headings = Counter(heading(person) for person in PEOPLE)
    namesakes = [person for person in PEOPLE if headings[heading(person)] > 1]
    assert len(namesakes) >= 4
    assert len({year(person, "birth") for person in namesakes}) == len(namesakes)


def test_ties_lead_from_the_qing_to_the_republic(demo):
    client = create_app(demo).test_client()
    path = client.get("/api/paths?from=42&to=87").json["paths"][0]
    names = [each["name"] for each in path["people"]]
    assert (names[0], names[-1]) == ("林則徐", "胡適")
