"""Native places, on the 籍貫 of the Ming graduates."""

import re
from collections import Counter
from contextlib import closing
from pathlib import Path

import openpyxl

from benchmarks.workbench import print_table, share
from renming.indexer.places import Place, resolve

ILLEGIBLE = re.compile("[□■?？\ufffd]")
# Each Ming province as boxes of (south, north, west, east), and the modern provinces that it
# overlapped. Model-written, apart from the resolver's tables, so that it can find them wrong.
MING = {
    "直隸": (
        [(34.9, 41.0, 113.5, 120.0), (29.0, 35.2, 114.8, 122.0)],
        "北京 天津 河北 河南 山東 江蘇 安徽 上海 江西 湖北",
    ),
    "順天": ([(38.5, 40.7, 115.5, 118.4)], "北京 天津 河北"),
    "應天": ([(31.1, 32.6, 118.3, 119.7)], "江蘇"),
    "浙江": ([(27.1, 31.2, 118.0, 122.5)], "浙江"),
    "江西": ([(24.4, 30.1, 113.5, 118.5)], "江西"),
    "福建": ([(23.5, 28.3, 115.8, 120.5)], "福建"),
    "山東": ([(34.4, 38.3, 114.8, 122.7), (38.7, 42.8, 119.8, 124.8)], "山東 河北 河南 遼寧"),
    "山西": ([(34.5, 40.8, 110.2, 114.8)], "山西 河北"),
    "河南": ([(31.4, 36.8, 110.3, 116.7)], "河南 河北"),
    "陝西": ([(31.7, 40.2, 98.2, 111.3)], "陝西 甘肅 寧夏 青海"),
    "湖廣": ([(24.6, 33.3, 108.4, 116.2)], "湖北 湖南 貴州"),
    "四川": ([(26.0, 33.0, 101.5, 110.2)], "四川 重慶 貴州 雲南"),
    "廣東": ([(18.1, 25.5, 107.9, 117.2)], "廣東 廣西 海南"),
    "廣西": ([(21.5, 26.4, 104.5, 112.3)], "廣西 廣東"),
    "雲南": ([(21.1, 28.0, 97.5, 106.2)], "雲南"),
    "貴州": ([(24.6, 29.0, 103.6, 109.6)], "貴州"),
}


def score_places(data: Path) -> None:
    written = native_places(data)
    legible = [text for text in written if not ILLEGIBLE.search(text)]
    found = [(text, resolve({"original": text})) for text in legible]
    precisions = [place and place.precision for _, place in found]
    counts = Counter(precisions)
    checked = [is_outside(text, place) for text, place in found if place and text[:2] in MING]
    print_table(
        f"Places ({len(legible)} legible of {len(written)})",
        ["result", "cases", "share"],
        [
            ["a province", len(found) - counts[None], share(list(map(bool, precisions)))],
            *(
                [f"placed to the {level}", counts[level], share([p == level for p in precisions])]
                for level in ("county", "prefecture", "province")
            ),
            [f"outside the province named, of {len(checked)}", sum(checked), share(checked)],
        ],
    )


def native_places(data: Path) -> list[str]:
    with closing(openpyxl.load_workbook(data / "people/ming-jinshi.xlsx", read_only=True)) as book:
        header, *rows = book.worksheets[0].values
    column = header.index("籍貫")
    return [text for row in rows if (text := str(row[column] or "").strip())]


def is_outside(text: str, place: Place) -> bool:
    boxes, provinces = MING[text[:2]]
    within = any(
        south <= place.latitude <= north and west <= place.longitude <= east
        for south, north, west, east in boxes
    )
    return not (within and place.province in (text[:2], *provinces.split()))
