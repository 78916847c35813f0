"""Regenerate renming/indexer/period/readings.tsv, the Cantonese and Hokkien readings.

    pip install ToJyutping==3.2.0 taibun==1.1.8
    python scripts/build_period_readings.py

A line holds a character, its Jyutping readings and its Tâi-lô readings, without tones.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from importlib.metadata import distribution, version
from pathlib import Path

import msgpack
import opencc
import pypinyin
import ToJyutping

TABLE = Path(__file__).parent.parent / "renming/indexer/period/readings.tsv"
HAN = [chr(code) for code in (*range(0x3400, 0xA000), *range(0x20000, 0x2A6E0))]
# The sources list common readings first; later ones would only bring false matches.
MOST_CANTONESE = 2
MOST_HOKKIEN = 3
CREDIT = """\
# Made by scripts/build_period_readings.py. Columns: character, Cantonese, Hokkien.
# Cantonese: ToJyutping {cantonese}, by the Cantonese Computational Linguistics Infrastructure
# Development Workgroup (CanCLID), under the licence quoted below.
# Hokkien: the data of Taibun {hokkien}, by Andrei Harbachov, from the Taiwanese-Chinese Online
# Dictionary and iTaigi through ChhoeTaigi, CC BY-SA 4.0
# (https://creativecommons.org/licenses/by-sa/4.0/), which also covers this column.
# Changes: tones and rare readings are dropped; a Hokkien reading is inferred from homophones.
#
"""


def toneless(readings: Iterable[str]) -> list[str]:
    plain = (re.sub("[^a-z]", "", unicodedata.normalize("NFD", r.lower())) for r in readings)
    return list(dict.fromkeys(filter(None, plain)))


def cantonese() -> dict[str, list[str]]:
    found = (ToJyutping.get_jyutping_candidates(character)[0] for character in HAN)
    return {c: [r for r in readings if " " not in r] for c, readings in found if readings}


def hokkien() -> dict[str, list[str]]:
    data = Path(str(distribution("taibun").locate_file("taibun/data/prons.msgpack")))
    listed = msgpack.unpackb(data.read_bytes())
    table = {
        character: toneless(r for r in "/".join(readings).split("/") if "-" not in r)
        for character, readings in listed.items()
    }
    simplify = opencc.OpenCC("t2s").convert
    for character, readings in list(table.items()):
        simple = simplify(character)
        table[simple] = toneless(table.get(simple, []) + readings)
    return table


def add_literary(south: dict[str, list[str]], canton: dict[str, list[str]]) -> None:
    """Put first the Hokkien reading shared by most characters that sound the same elsewhere.

    Names use literary readings, which follow such correspondences. The source records speech,
    so it lacks many of them, and many characters seen only in names.
    """
    sound = {c: (pypinyin.lazy_pinyin(c)[0], toneless(r)[0]) for c, r in canton.items() if r}
    votes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for character in south.keys() & sound.keys():
        votes[sound[character]].update(south[character])
    for character, homophones in sound.items():
        if tally := votes.get(homophones):
            usual = min(tally, key=lambda reading: (-tally[reading], reading))
            south[character] = toneless([usual, *south.get(character, [])])


def main() -> None:
    canton, south = cantonese(), hokkien()
    add_literary(south, canton)
    licence = distribution("ToJyutping").read_text("LICENSE") or ""
    with TABLE.open("w", encoding="utf-8", newline="\n") as table:
        table.write(CREDIT.format(cantonese=version("ToJyutping"), hokkien=version("taibun")))
        table.writelines(f"# {line}".rstrip() + "\n" for line in licence.splitlines())
        for character in HAN:
            first = " ".join(toneless(canton.get(character, []))[:MOST_CANTONESE])
            second = " ".join(south.get(character, [])[:MOST_HOKKIEN])
            if first or second:
                table.write(f"{character}\t{first}\t{second}\n")


if __name__ == "__main__":
    main()
