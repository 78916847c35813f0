"""A million people: those of CBDB, and as many more as it takes, made in their likeness."""

import csv
import random
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.baselines import ALTERNATE_COLUMNS
from benchmarks.workbench import CBDB, read_csv
from renming.service.exchange.tables.cells import is_nothing

Person = dict[str, str]

_FIRST_MADE_UP_ID = 10_000_000


def made_up_people(data: Path, count: int) -> Iterator[Person]:
    """Every real name once, then surnames and forenames paired anew.

    Each takes the dynasty and dates of one real person, and as many alternate names as that
    person has. The native place is a Ming graduate's.
    """
    chance = random.Random(1)
    real = read_csv(data / CBDB)
    names = [row["name"] for row in read_csv(data / "people/cbdb-names.txt.gz")]
    names = [name for name in names if name.isalpha()]
    plain = [name for name in names if len(name) in (2, 3)]
    places = [row["native_place"] for row in read_csv(data / "checks/duplicates.csv")]
    alternates = {
        column: [name for person in real for name in person[column].split("、") if name]
        for column in ALTERNATE_COLUMNS
    }
    for number in range(count):
        model = chance.choice(real)
        paired = chance.choice(plain)[0] + chance.choice(plain)[1:]
        name = names[number] if number < len(names) else paired
        yield model | {
            "CBDB ID": str(_FIRST_MADE_UP_ID + number),
            "姓名": model["姓名"] if is_nothing(name) else name,  # 未詳 names nobody
            "籍貫": chance.choice(places) if chance.random() < 0.6 else "",
            "國別": "日本" if chance.random() < 0.02 else "中國",
            "來源": "、".join(chance.sample("10cd", chance.randint(0, 2))),
            **{
                column: "、".join(chance.choices(pool, k=model[column].count("、") + 1))
                for column, pool in alternates.items()
                if model[column]
            },
        }


def is_made_up(person: Person) -> bool:
    return int(person["CBDB ID"]) >= _FIRST_MADE_UP_ID


def write_csv(people: Sequence[Person], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, people[0] | people[-1])
        writer.writeheader()
        writer.writerows(people)
