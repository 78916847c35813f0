import pytest

from renming.indexer.places import in_english
from renming.indexer.places.gazetteer import gazetteer


@pytest.mark.parametrize(
    ("key", "english"),
    [
        ("山西", "Shanxi"),
        ("陝西", "Shaanxi"),
        ("四川/眉山市", "Sichuan"),
        ("湖廣", "Huguang"),
        ("山口縣", "Yamaguchi"),
        ("八旗", "Eight Banners"),
        ("八旗/鑲藍旗", "Bordered Blue Banner"),
        ("[不詳]", ""),
    ],
)
def test_a_place_has_its_english_name(key: str, english: str) -> None:
    assert in_english(key) == english


def test_every_province_has_a_name_of_its_own() -> None:
    names = [in_english(key) for key in gazetteer().by_key if "/" not in key]
    assert all(names)
    assert len(set(names)) == len(names)
