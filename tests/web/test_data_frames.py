"""What pandas sends to /api/link, and how the answer says that it was read."""

import csv
import io

import pandas as pd
import pytest

from tests.support import run

PATH = "/api/link"
TSENG = 43
LETTERS = pd.DataFrame(
    {"sender": ["左宗棠", "胡適"], "recipient": ["曾國藩", "無此人"], "n": [1, 2]}
)
# Its gaps make floats of the numbers.
GAPPED = pd.DataFrame(
    {"who": ["曾國藩", None, "胡適"], "b": [1811, None, None], "era": [None, None, "民國"]}
)
MAPPING = {"who": "name", "b": "birth", "era": "dynasty"}


def link(client, frame, **more):
    return client.post(PATH, json={"rows": frame.to_dict("records"), **more})


def read_as(answer):
    return {each["column"]: each["field"] for each in answer["columns"]}


def best(answer):
    return [row["candidates"][0]["name"] if row["candidates"] else None for row in answer["rows"]]


def test_the_answer_says_which_of_several_columns_of_names_it_guessed(client):
    answer = link(client, LETTERS).json
    assert (answer["name_column"], best(answer)) == ("sender", ["左宗棠", "胡適"])
    assert read_as(answer) == {"sender": "name", "recipient": "note", "n": "note"}
    assert answer["columns"][0]["is_guess"]


@pytest.mark.parametrize("nothing", ["", None])
def test_a_mapping_chooses_the_column_and_leaves_another_out(client, nothing):
    answer = link(client, LETTERS, mapping={"recipient": "姓名", "n": nothing}).json
    assert (answer["name_column"], best(answer)) == ("recipient", ["曾國藩", None])
    assert read_as(answer) == {"sender": "note", "recipient": "name", "n": ""}
    assert not answer["columns"][1]["is_guess"]


def test_a_mapping_in_the_address_gives_the_file_that_the_command_does(client, demo, tmp_path):
    LETTERS.to_csv(path := tmp_path / "letters.csv")
    run(demo, "link", path, "--map", "recipient=name", "-o", tmp_path / "out.csv")
    address = f"{PATH}?format=csv&map=recipient=name"
    sent = client.post(address, data=path.read_bytes(), content_type="text/csv", buffered=True)
    assert sent.data == (tmp_path / "out.csv").read_bytes()
    assert next(csv.DictReader(io.StringIO(sent.text)))["match id"] == str(TSENG)


@pytest.mark.parametrize(
    "body",
    [
        {"rows": GAPPED.to_dict("records")},
        {"rows": GAPPED.reset_index().to_dict("records")},
        {"rows": GAPPED.convert_dtypes().to_dict("records")},
        {"rows": [list(GAPPED.columns), *GAPPED.to_numpy().tolist()]},
        {"text": GAPPED.to_json(orient="records")},
        {"text": GAPPED.to_json(orient="records", lines=True)},
        {"text": GAPPED.to_json(orient="index")},
        {"text": GAPPED.to_csv()},
    ],
)
def test_gaps_floats_and_an_index_are_read_for_what_they_are(client, body):
    answer = client.post(PATH, json=body | {"mapping": MAPPING}).json
    assert best(answer) == ["曾國藩", None, "胡適"]
    assert "Both were born in 1811." in answer["rows"][0]["reasons"]
    assert not [each for each in answer["remarks"] if "nan" in each.lower()]


def test_an_identifier_that_became_a_float_is_still_weighed(client):
    held = client.get(f"/api/persons/{TSENG}").json["identifiers"]
    [value] = (each["value"] for each in held if each["scheme"] == "cbdb")
    frame = pd.DataFrame({"name": ["曾國藩", "胡適"], "cbdb": [int(value), None]})
    assert (
        link(client, frame).json["rows"][0]["reasons"]
        == (client.post(PATH, json=[{"name": "曾國藩", "cbdb": value}]).json["rows"][0]["reasons"])
    )
    assert value in " ".join(link(client, frame).json["rows"][0]["reasons"])


def test_columns_that_are_only_numbered_can_be_mapped(client):
    answer = link(client, LETTERS.set_axis([0, 1, 2], axis=1), mapping={1: "name"}).json
    assert (answer["name_column"], best(answer)) == ("1", ["曾國藩", None])


def test_the_rows_alone_may_be_the_body_and_a_timestamp_is_a_date(client):
    frame = pd.DataFrame({"name": ["胡適"], "born": pd.to_datetime(["1891-12-17"])})
    answer = client.post(PATH, data=frame.to_json(orient="records", date_format="iso")).json
    assert "1891-12-17" in answer["rows"][0]["reasons"][1]


@pytest.mark.parametrize(
    ("rows", "name_column", "fields"),
    [
        (["曾國藩"], "name", {"name": "name"}),
        ([{"name": "曾國藩", "dynasty": "清"}], "name", {"name": "name", "dynasty": "dynasty"}),
        ([{"姓": "曾", "名": "國藩"}], "姓", {"姓": "surname", "名": "forename"}),
        ([["曾國藩", 1811]], "(A)", {"(A)": "name", "(B)": "birth"}),
        ([], None, {}),
    ],
)
def test_every_form_of_list_says_how_it_was_read(client, rows, name_column, fields):
    answer = client.post(PATH, json={"rows": rows}).json
    assert (answer["name_column"], read_as(answer)) == (name_column, fields)


@pytest.mark.parametrize(
    "body",
    [
        {"rows": [{"who": "胡適"}]},
        {"rows": [{"name": "胡適"}]},
        {"text": "name\n胡適"},
        {"text": "胡適"},
    ],
)
@pytest.mark.parametrize(
    ("mapping", "said"),
    [
        ({"writer": "name"}, "The mapping names “writer”, but the headers are"),
        ({"(A)": "nom de plume"}, "The mapping names “nom de plume”, which is no field."),
        ({"(A)": 1}, "mapping.(A).value: Not a valid string."),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(client, body, mapping, said):
    response = client.post(PATH, json=body | {"mapping": mapping})
    assert response.status_code == 422
    assert response.json["message"].startswith(said)


def test_a_map_with_no_field_is_refused(client):
    response = client.post(f"{PATH}?map=who", json=["胡適"])
    assert response.json["errors"] == {"map": ["write it as HEADER=FIELD, not who"]}


@pytest.mark.parametrize("written", [lambda e: e.to_json(orient="records"), pd.DataFrame.to_csv])
def test_a_table_in_doubt_is_asked_about_and_not_read_as_names(client, written):
    text = written(pd.DataFrame({"id": [1, 1, 2], "name": ["胡適", "曾國藩", "左宗棠"], "n": 7}))
    refusal = client.post(PATH, json={"text": text})
    assert (refusal.status_code, "--map id=" in refusal.json["message"]) == (422, True)
    answer = client.post(PATH, json={"text": text, "mapping": {"id": ""}}).json
    assert best(answer) == ["胡適", "曾國藩", "左宗棠"]
