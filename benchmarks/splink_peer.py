"""The peer in linking: Splink, unsupervised, on name, years, dynasty and place.

It is given folded names with the clan set apart, and the county alone, since it knows no Chinese.
"""

import logging
import re
from collections.abc import Iterable

from benchmarks.baselines import fold

_CLAN = re.compile(r"^[(\[]+[^()\[\]]*[)\]]+")
_RANK = re.compile("(?<=..)[县州府]$")
_COLUMNS = ("unique_id", "name", "birth", "death", "dynasty", "place")


def link(
    rows: Iterable[dict[str, str]], people: Iterable[dict[str, str]]
) -> dict[str, list[tuple[float, str]]]:
    """By Sinica's id, each candidate's probability and CBDB id, the likeliest first."""
    import pandas as pd
    import splink.comparison_library as cl
    from splink import DuckDBAPI, Linker, SettingsCreator, block_on

    logging.getLogger("splink").setLevel(logging.ERROR)
    ours = ("person_id", "person_name", "born_year", "died_year", "dynasty", "jiguan")
    theirs = ("CBDB ID", "姓名", "生年", "卒年", "朝代", "籍貫")
    engine = DuckDBAPI()
    tables = [
        engine.register(
            pd.DataFrame([_cells(*map(row.get, keys)) for row in table], columns=_COLUMNS),
            dataset_display_name=name,
        )
        for name, table, keys in (("a", rows, ours), ("b", people, theirs))
    ]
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
    exact = [
        cl.ExactMatch(each).configure(term_frequency_adjustments=True)
        for each in ("name", "dynasty", "place")
    ]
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
    found: dict[str, list[tuple[float, str]]] = {}
    for pair in pairs.sort_values("match_probability", ascending=False).itertuples():
        found.setdefault(pair.unique_id_l, []).append((pair.match_probability, pair.unique_id_r))
    return found


def _cells(id: str, name: str, birth: str, death: str, dynasty: str, place: str) -> list[object]:
    county = _RANK.sub("", fold(place.partition(";")[0].rpartition("-")[2]))
    years = (int(each) if re.fullmatch("-?[0-9]+", each) else None for each in (birth, death))
    first = dynasty.replace("?", "").strip("-").rpartition("-")[2]
    return [id, fold(_CLAN.sub("", name)), *years, first or None, county or None]
