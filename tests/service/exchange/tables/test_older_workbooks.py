import io
import zipfile

import pytest
import xlwt

from renming.service.errors import UnreadableFileError
from tests.service.exchange.tables.reading import people, workbook

ROWS = [["姓名", "生年", "字"], ["曾國藩", 1811, "伯涵"], ["蘇軾", 1037, "子瞻"]]
_OASIS = "urn:oasis:names:tc:opendocument:xmlns"


def xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("說明").write(0, 0, "Read me")
    sheet = book.add_sheet("名單")
    for at, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    book.save(file)
    return file.getvalue()


def ods():
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    spaces = " ".join(f'xmlns:{each}="{_OASIS}:{each}:1.0"' for each in ("office", "table", "text"))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="名單">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


@pytest.mark.parametrize("written", [xls, ods])
def test_it_gives_the_same_people_as_an_xlsx_workbook(written):
    assert people(written()) == people(workbook(名單=ROWS))


def test_one_that_is_cut_short_is_named():
    with pytest.raises(UnreadableFileError, match="damaged"):
        people(xls()[:1500])
