"""An index is rebuilt when the keys' version changes. So keys must not change without it."""

import hashlib
import json
import subprocess
import sys
import unicodedata
from pathlib import Path

from renming.indexer.document import keys_version, search_fields, search_fields_of
from renming.service.records import rules
from renming.service.store.items import ITEM_DERIVATION
from renming.service.store.people import DERIVATION
from renming.service.upkeep.backup_file import read_backup
from tests.releases.installing import FIRST

LEDGER = Path(__file__).with_name("keys_versions.tsv")
DERIVATIONS = {"people": DERIVATION, "items": ITEM_DERIVATION}
# Beside the recorded catalogue, which is mostly well-known people with plain names.
NAMES = "(葉赫納喇)成明 釋定演 歐陽修 钱锺书 𠮷田茂 李白(青蓮) 王□ 尉遲恭 Sun,Yat-sen 김옥균 和珅"
DATES = ["1811~", "../1750", "-0550", "17XX", "1529-01-09", "[1811..1815]"]
PLACES = ["浙江山陰", "湖廣麻城", "滿洲正黃旗", "臺灣淡水", "直隸", "江苏苏州"]
TENURES = ["貞觀元年-十年", "元祐四年", "康熙壬寅", "民國十年至二十年", "明治五年", "1901-1905"]


def awkward_people():
    for at, name in enumerate(NAMES.split()):
        record = {
            "name": name,
            "alternate_names": [{"type": "號", "name": "東坡居士"}, {"name": "Li T'ai-po"}],
            "birth": {"western": DATES[at % 6]} if at < 6 else {},
            "native_place": {"original": PLACES[at % 6]},
            "positions": [{"title": "知縣", "tenure": TENURES[at % 6]}],
            "education": [{"period": "道光十八年", "degree": "進士"}],
            "identifiers": [{"scheme": "CBDB", "value": f"000{at}"}],
        }
        stamp = {"by": "", "at": ""}
        system = {
            "id": at + 1,
            "record_number": "1",
            "created": stamp,
            "modified": "2001-10-09T08:30:00.000Z",
            "revision": 1,
            "status": "live",
        }
        yield "people", system | {"record": rules.load(record)}


def derived_fields():
    with (FIRST / "backup.gz").open("rb") as file:
        sources = [(each.collection, each.source) for each in read_backup(file)]
    for index, source in (*sources, *awkward_people()):
        if derivation := DERIVATIONS.get(index):
            whole = derivation.complete(source)
            yield {
                name: whole[name] for name in whole.keys() - derivation.essence(whole) - {"bytes"}
            }


def printed_by(program):
    """In a process of its own, since tables are read once."""
    imports = "from tests.indexer.test_keys_version import *"
    command = [sys.executable, "-c", f"{imports}; {program}"]
    return subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).splitlines()


def keys_version_on_any_python():
    unicodedata.unidata_version = ""
    return keys_version()


def test_the_keys_are_those_that_this_version_has_always_given():
    keys = hashlib.sha256(json.dumps(list(derived_fields()), sort_keys=True).encode()).hexdigest()
    rows = [line.split("\t") for line in LEDGER.read_text().splitlines() if line[0] != "#"]
    known, version = dict(rows), printed_by("print(keys_version_on_any_python())")[0]
    assert len(known) == len(rows), "A version is recorded once."
    assert version in known, f"Add this line to {LEDGER.name}:\n{version}\t{keys[:16]}"
    assert known[version] == keys[:16], (
        "The keys have changed: raise _RULES_VERSION in document.py."
    )


def tables_read_by(call):
    paths = printed_by(
        "read = set();"
        "sys.addaudithook(lambda event, given: event == 'open' and read.add(str(given[0])));"
        f"{call}; print(*read, sep='\\n')"
    )
    return {Path(each) for each in paths if "/renming/indexer/" in each and ".py" not in each}


def test_many_records_at_once_get_the_fields_that_each_gets_alone():
    records = [source["record"] for _, source in awkward_people()] * 20
    ties = range(len(records))
    assert search_fields_of(records, ties) == list(map(search_fields, records, ties))


def test_every_table_that_keys_are_made_with_is_part_of_their_version():
    used = tables_read_by("list(derived_fields())")
    assert {"eras.tsv", "surnames.toml"} < {each.name for each in used}
    assert used - tables_read_by("keys_version()") == set()
