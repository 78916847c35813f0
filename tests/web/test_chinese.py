"""The failing paths, walked in Chinese. All the input is Chinese, so any English is ours."""

import errno
import gzip
import html
import io
import re
import threading
from datetime import timedelta

import pytest

from benchmarks.waiting import wait_until
from renming.service.exchange.tables.fields import KNOWN
from renming.service.jobs import upkeep_jobs
from renming.service.records.item import Collection
from renming.service.records.schema import RecordSchema
from renming.service.statistics.spreadsheets import CHARTS
from renming.service.upkeep.job_runs import Job, run_if_due
from tests.service.exchange.marc.samples import library_record
from tests.support import ADMIN, add, record

# Names of formats, programs and columns, and the staff's own logins.
NOT_ENGLISH = re.compile(
    r"renming (id|record)|JSON Lines|MARC-in-JSON|match \w+|Asia/Taipei|/\S+/\S+|\{\w+\}|list-\w+"
    r"|renming|English|xlsx?|ods|csv|jsonl|gzip|zip|Big5|utf-8|cbdb|Wikidata|[Aa]dmin|Wang Anshi"
    r"|\b[A-Z][A-Z0-9]+\b"
)
LIFE = {"birth": {"western": "1811"}, "death": {"western": "1872"}}


def english_in(text):
    text = re.sub(
        r"<(script|template|span lang=.zh-Latn).*?</(script|template|span)>", " ", text, flags=re.S
    )
    said = " ".join(re.findall(r'(?:aria-label|title|placeholder|alt)="([^"]*)"', text))
    shown = html.unescape(re.sub(r"<[^>]*>", " ", text) + said)
    return re.findall(r"[A-Za-z_]{3,}", NOT_ENGLISH.sub(" ", shown))


@pytest.fixture
def client(api_as, catalogue):
    add(catalogue, record("曾國藩", identifiers=[{"scheme": "cbdb", "value": "1"}], **LIFE))
    client = api_as("admin")
    client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh-TW"
    return client


def test_the_check_sees_an_english_sentence_and_a_key():
    assert english_in("<p>native_place 已填</p><p title='x'>Not valid.</p>") == [
        "native_place",
        "Not",
        "valid",
    ]
    assert all(
        english_in(key)
        for key in (*KNOWN, *RecordSchema().fields)
        if len(key) > 2 and key != "cbdb"
    )


TROUBLED = """姓名,朝代,生年,卒年,性別,某欄,識別碼
曾國藩,清,1811,1872,,,
曾滌生,,,,,,cbdb:1
左宗棠,火星,1885,1812,貓,甲,無名
,清,,,,,
李鴻章,清,道光三十一年,01/02/1901,,乙,
胡林翼,清,1812,1861,,,,多出,多出
合計,,,,,,
"""
FILES = {
    "remarks of every kind": (TROUBLED, {}),
    "strictly": (TROUBLED, {"strict": "yes"}),
    "adding codes": (TROUBLED, {"add_codes": "yes"}),
    "merging": (TROUBLED, {"on_duplicate": "merge"}),
    "no headers": ("曾國藩,清\n左宗棠,清\n", {}),
    "two columns of names": ("甲方,乙方\n曾國藩,李鴻章\n", {}),
    "no names": ("甲,乙\n1,2\n", {}),
    "rows that disagree": ("人物編號,姓名,生年\n1,王一,1800\n1,王一,1801\n1,王二,1802\n", {}),
    "an open quotation": ('姓名,字\n王一,"甲\n', {}),
    "broken JSON": ('{"name": "王一"}\n{"name": \n[1]\n', {}),
    "JSON against the schema": (
        '{"name": "王一", "birth": 3, "sources": 3, "positions": [{}], "某": 1}\n'
        '{"name": "王二", "relations": [{"name": "甲", "person_id": "一"}], "notes": [7]}\n'
        '{"name": "王三", "relations": [{"name": "甲", "person_id": 99}], "reading": "王"}\n'
        '{"name": "王四", "relations": [{"name": "甲", "person_id": 99}]}\n',
        {"strict": "yes"},
    ),
    "a damaged workbook": (b"PK\x03\x04" + bytes(99), {}),
    "a damaged gzip": (gzip.compress("姓名\n王一\n".encode() * 99)[:-9], {}),
    "broken XML": ("<collection><record><甲></record></collection>", {}),
    "MARC": (
        library_record("110 2 $a某會").as_marc()
        + library_record("100 1 $a王,一", "999   $a甲").as_marc(),
        {},
    ),
    "no export": (TROUBLED, {"update": "yes"}),
    "an update": (
        "renming id,姓名,生年,朝代\n1,曾國藩,1812,\n1,曾國藩,,\n9,王一,,\n甲,王二,,\n",
        {"update": "yes"},
    ),
    "no numbers": (TROUBLED, {"keep_numbers": "yes"}),
    "clashing numbers": (
        "編號,姓名,建檔日期\n1,王一,\n5,王二,去年\n6,王三,\n6,王四,\n",
        {"keep_numbers": "yes"},
    ),
    "two modes": (TROUBLED, {"update": "yes", "keep_numbers": "yes"}),
}


@pytest.mark.parametrize(("content", "choices"), FILES.values(), ids=FILES)
def test_an_import(client, catalogue, content, choices):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    address = client.post("/imports", data={"file": (file, "名單")}).location
    pages = [client.post(address, data=choices | {"action": "preview"})]
    started = client.post(address, data=choices | {"action": "import", "previewed_update": "yes"})
    if started.status_code == 303:
        wait_until(lambda: catalogue.imports.get(ADMIN, 2).state != "running")
        pages += (client.get(f"/imports/2{each}", buffered=True) for each in ("", "/report.csv"))
    assert [each.status_code for each in pages] == [200] * len(pages)
    assert 'class="notice' in pages[0].text
    assert [english_in(each.text) for each in pages] == [[]] * len(pages)


@pytest.mark.parametrize(
    "address",
    [
        *(
            f"{page}?{query}"
            for page in ("/", "/stats", "/stats.csv")
            for query in (
                "born_from=甲&died_to=99999&born_within=甲&born_vaguer_than=3",
                "born_from=1900&born_to=1800",
                f"q={'長' * 201}&unknown=甲",
                "identifier=甲",
            )
        ),
        *(f"/?{each}" for each in ("page=999999", "page=0&size=甲&sort=甲", "cursor=甲")),
        *(f"/items?{each}" for each in ("page=0", "person=甲", "page=999999", f"q={'長' * 201}")),
        "/stats?rows=甲",
        "/reports/workload?kind=甲&first=甲",
        "/reports/records?last=甲",
        "/reports/proofs?from=甲",
        "/review?page=甲",
        "/items/queue?page=0",
        "/items/new?collection=甲",
        "/persons/99",
        "/persons/1/history/9",
        "/persons/1/history/compare?before=甲",
        "/persons/1/merge/1",
        "/imports/99",
        "/imports/99/report.csv",
        "/甲",
    ],
)
def test_an_address(client, address):
    response = client.get(address)
    assert (response.status_code // 100, english_in(response.text)) == (4, [])


@pytest.mark.parametrize(
    ("address", "form"),
    [
        (
            "/persons/new",
            {"surname": "王", "dynasty": "火星", "birth.western": "不久", "reading": "王"},
        ),
        ("/persons/new", {"name": "王一", "positions": "0", "positions.0.tenure": "長" * 1001}),
        ("/persons/new", {"name": "王一", "relations": "0", "relations.0.person_id": "甲"}),
        ("/persons/new", {"name": "王一", "press": "甲"}),
        ("/persons/1/split", {"revision": "1"}),
        ("/persons/1/split", {"revision": "9"}),
        ("/persons/1/split", {}),
        ("/items/1/edit", {"revision": "1", "200:0:": "", "999:0:": "甲"}),
        ("/items/1/names", {"tag": "210", "name": "甲", "choice": "1"}),
        ("/collections", {"key": "甲"}),
        ("/collections", {"key": "1001", "name": "甲", "type": "map"}),
        ("/collections", {"key": "2"}),
        ("/codes/bibliography/code", {"value": "甲", "template": "[{甲}"}),
        ("/codes/bibliography/code", {"value": "甲", "template": "[[甲"}),
        ("/codes/dynasty/code", {"value": "清", "start": "甲"}),
        ("/staff/new", {"login": "！", "role": "甲", "password": "短"}),
        ("/history/purge", {"before": "甲"}),
        ("/link", {"text": "甲\t乙\n1\t2"}),
    ],
)
def test_a_form(client, catalogue, address, form):
    catalogue.collections.add(ADMIN, Collection("1001", "書信", "document", []), {"200": "札"})
    response = client.post(address, data=form)
    text = re.sub(r'<div class="heading-reading".*?</div>', "", response.text, flags=re.S)
    assert (response.status_code // 100, english_in(text)) == (4, [])


def test_the_results_of_jobs(client, catalogue):
    def fill_the_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    others = (job for job in upkeep_jobs(catalogue) if job.name != "backup")
    for job in (Job("backup", timedelta(hours=1), fill_the_disk), *others):
        run_if_due(catalogue.store, job, threading.Event())
    page = client.get("/upkeep").text
    assert ("磁碟已滿" in page, "已查核 1 筆" in page, english_in(page)) == (True, True, [])


def test_downloaded_tables(client):
    addresses = [
        *(f"/stats.csv?chart={each}" for each in CHARTS),
        "/reports/workload.csv?period=day",
    ]
    files = [client.get(each, buffered=True) for each in addresses]
    files += [client.post("/link", data={"text": "曾國藩\n無名氏", "format": "csv"}, buffered=True)]
    assert [(each.mimetype, english_in(each.text)) for each in files] == [("text/csv", [])] * len(
        files
    )


def test_a_near_miss_is_not_called_a_match(client):
    shown = re.search(r'<p class="match">(.*?)</p>', client.get("/?q=曾國荃").text, re.S)[1]
    assert ("不同" in shown, "相符" in shown) == (True, False)
