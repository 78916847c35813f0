import io

from openpyxl import Workbook

from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import ReadOptions, Row
from renming.service.records import rules


def reads(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_people(io.BufferedReader(io.BytesIO(content)), ReadOptions(**options))


def only(kind, content, **options):
    return [each for each in reads(content, **options) if isinstance(each, kind)]


def people(content, **options):
    return [rules.load(row.data) for row in only(Row, content, **options)]


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def alternates(record):
    return [(each["type"], each["name"]) for each in record.get("alternate_names", ())]
