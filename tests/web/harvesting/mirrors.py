"""Copies of the catalogue, kept as other systems would keep them."""

import io

import requests
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from renming.service.exchange.exporting import ExportOptions

MARC = "{http://www.loc.gov/MARC21/slim}"
OAI = "{http://www.openarchives.org/OAI/2.0/}"


def fields_of(record):
    return [(each.tag, dict(each.attrib), (each.text or "").strip()) for each in record.iter()][1:]


class OaiMirror:
    """As strict as Koha: it takes a record only if its datestamp is later than the one it has."""

    def __init__(self, site):
        self._sickle, self._from = Sickle(f"{site}/oai"), None
        self.records, self._datestamps = {}, {}

    def catch_up(self):
        try:
            listed = self._sickle.ListRecords(metadataPrefix="marc21", **{"from": self._from})
            as_of = listed.oai_response.xml.findtext(f"{OAI}responseDate")
            for each in listed:
                self._take(each)
        except NoRecordsMatch:
            return
        self._from = as_of

    def _take(self, record):
        id = int(record.header.identifier.rpartition(":")[2])
        if record.deleted:
            self.records.pop(id, None)
        elif id not in self.records or record.header.datestamp > self._datestamps[id]:
            self.records[id] = fields_of(record.xml.find(f".//{MARC}record"))
        self._datestamps[id] = record.header.datestamp

    def expected(self, catalogue):
        """The export, which has the merged too."""
        people = catalogue.exports.everyone(with_deleted=True)
        file = io.BytesIO()
        kept = (each for each in people if each.status != "deleted")
        catalogue.exports.write(kept, file, ExportOptions("marcxml"))
        records = etree.fromstring(file.getvalue())
        return {int(each.findtext(f"{MARC}controlfield")): fields_of(each) for each in records}


class FeedMirror:
    def __init__(self, site, size=7):
        self._site, self._asked = site, {"size": size}
        self.records = {}

    def catch_up(self):
        while True:
            page = self._get("/api/changes", **self._asked)
            if page["restarted"]:
                self.records.clear()
            if not page["changes"]:
                return
            ids = [each["id"] for each in page["changes"]]
            live = [each["id"] for each in page["changes"] if each["status"] == "live"]
            fetched = self._get("/api/records", id=live)["records"] if live else []
            self.records = {id: each for id, each in self.records.items() if id not in ids}
            self.records |= {each["id"]: each for each in fetched}
            self._asked["cursor"] = page["next_cursor"]

    def expected(self, catalogue):
        return {e.id: self._get(f"/api/persons/{e.id}") for e in catalogue.exports.everyone()}

    def _get(self, path, **parameters):
        answer = requests.get(self._site + path, parameters)
        answer.raise_for_status()
        return answer.json()
