from typing import Any

import pytest

from renming.indexer.names.court_ranks import CourtRank, court_ranks
from renming.indexer.names.forms import names_of


def posthumous(name: str) -> dict[str, Any]:
    return {"alternate_names": [{"name": name, "type": "謚"}]}


@pytest.mark.parametrize(
    ("name", "more", "ranks"),
    [
        ("高氏(宋英宗后)", {}, {CourtRank.EMPRESS}),
        ("高氏(趙曙妻)", posthumous("宣仁聖烈"), {CourtRank.EMPRESS}),
        ("長孫氏", posthumous("文德皇后"), {CourtRank.EMPRESS}),
        ("曹氏", {"notes": [{"text": "尊為皇太后", "public": True}]}, {CourtRank.EMPRESS}),
        ("曹氏", {"notes": [{"text": "尊為皇太后"}]}, set()),
        ("潘氏(趙構賢妃)", posthumous("昭靜"), {CourtRank.CONSORT}),
        ("李氏（臨川公主）", {}, {CourtRank.PRINCESS}),
        ("王氏", posthumous("貞烈夫人"), set()),
        ("高氏(葉適妻)", {}, set()),
        ("陳尚后", {"gender": "男"}, set()),
    ],
)
def test_a_womans_rank_is_read_from_her_record(
    name: str, more: dict[str, Any], ranks: set[CourtRank]
) -> None:
    record: Any = {"name": name, "surname": name[0], "gender": "女", **more}
    assert court_ranks(record, names_of(record)) == ranks
