"""The peer in linking: Splink, unsupervised, on name, years, dynasty and place.

It knows no Chinese, so it is given folded names without their brackets, and the county alone.
"""

import logging
import re
import time
from collections.abc import Iterable
from typing import NamedTuple

from benchmarks.baselines import fold

_RANK = re.compile("(?<=..)[县州府]$")
_COLUMNS = ("unique_id", "name", "birth", "death", "dynasty", "place")


class Linked(NamedTuple):
    # By Sinica's id, each candidate's probability and CBDB id, the likeliest first.
    candidates: dict[str, list[tuple[float, str]]]
    seconds: float  # from the prepared tables to the predictions


def link(rows: Iterable[dict[str, str]], people: Iterable[dict[str, str]]) -> Linked:
    import pandas as pd
    import splink.comparison_library as cl
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on

    logging.getLogger("splink").setLevel(logging.ERROR)
    ours = ("person_id", "person_name", "born_year", "died_year", "dynasty", "jiguan")
    theirs = ("CBDB ID", "姓名", "生年", "卒年", "朝代", "籍貫")
    frames = {
        name: pd.DataFrame([_cells(*map(row.get, keys)) for row in table], columns=_COLUMNS)
        for name, table, keys in (("a", rows, ours), ("b", people, theirs))
    }
    start, engine = time.perf_counter(), DuckDBAPI()
    tables = [engine.register(frame, dataset_display_name=name) for name, frame in frames.items()]
    years = [
        cl.CustomComparison(
            output_column_name=end,
            comparison_levels=[
                {"sql_condition": f"{end}_l IS NULL OR {end}_r IS NULL", "is_null_level": True},
                {"sql_condition": f"{end}_l = {end}_r"},
                {"sql_condition": f"abs({end}_l - {end}_r) <= 2"},
                {"sql_condition": "ELSE"},
            ],
        )
        for end in ("birth", "death")
    ]
    exact = [cl.ExactMatch(each) for each in ("name", "dynasty", "place")]
    settings = SettingsCreator(
        "link_only", [*exact, *years], blocking_rules_to_generate_predictions=[block_on("name")]
    )
    linker = Linker(tables, settings, log_level=logging.ERROR)
    linker.training.estimate_probability_two_random_records_match(
        [block_on("name", "dynasty")], 0.8
    )
    linker.training.estimate_u_using_random_sampling(1e7, seed=1)
    for rule in (block_on("name"), block_on("birth", "death")):
        linker.training.estimate_parameters_using_expectation_maximisation(rule)
    pairs = linker.inference.predict().as_pandas_dataframe()
    seconds = time.perf_counter() - start
    found: dict[str, list[tuple[float, str]]] = {}
    for pair in pairs.sort_values("match_probability", ascending=False).itertuples():
        found.setdefault(pair.unique_id_l, []).append((pair.match_probability, pair.unique_id_r))
    return Linked(found, seconds)


def _cells(id: str, name: str, birth: str, death: str, dynasty: str, place: str) -> list[object]:
    county = _RANK.sub("", fold(place.partition(";")[0].rpartition("-")[2]))
    years = (int(each) if re.fullmatch("-?[0-9]+", each) else None for each in (birth, death))
    first = dynasty.replace("?", "").strip("-").rpartition("-")[2]
    return [id, fold(name), *years, first or None, county or None]
