import pytest

from renming.indexer.names.lookup import look_ahead, look_up

QUERIES = [
    "曾",
    "國藩",
    "曾國藩",
    "曾□藩",
    "李氏(王凝妻)",
    "釋慧淨法師",
    "顏公",
    "高太后",
    "方氏",
    "瀛王馮道",
    "曾湘鄉先生",
    "文丞相",
    "Zeng",
    "Kangxi",
    "孔子先生",
    "Empress Wu",
    "Bao Qingtian",
    "Li Po",
    "Chang Chi-tung",
    "Wang Chang",
    "Sseu-ma Kouang",
    "Dr. Sun Yat-sen",
    "Zeng Guo?an",
    "Empress Dowager Ch'en",
    "King Wen",
    "Jhang Jyujheng",
    "Jang Jyu-jeng",
    "Wang Si",
    "Lim Boon Keng",
]


@pytest.mark.parametrize("query", QUERIES)
def test_a_score_says_how_a_hit_matched_and_by_which_kind_of_name(query):
    for lookup in (look_up(query), look_up(query, widely=True), look_ahead(query)):
        assert len(lookup.by_score) > 3
        for score, probes in lookup.by_score.items():
            assert len({(each.tier.how, each.role) for each in probes}) == 1, score
