from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from renming.indexer.dates import Hints
from renming.indexer.filing import romanised
from renming.service.codes.relations import generation
from renming.service.codes.tables import Code, CodeTables
from renming.web.pages.common.lettering import shortened
from renming.web.pages.person import kinship
from renming.web.pages.person.context import LifeLine


@pytest.mark.parametrize(
    ("surname", "forename", "expected"),
    [
        ("曾", "國藩", ("Zeng Guofan", "Tseng Kuo-fan")),
        ("周", "恩來", ("Zhou Enlai", "Chou En-lai")),
        ("呂", "長安", ("Lü Chang'an", "Lü Ch'ang-an")),
        ("歐陽", "修", ("Ouyang Xiu", "Ou-yang Hsiu")),
        ("王", "□", None),
        ("Shen", "Congwen", None),
    ],
)
def test_a_heading_is_romanised_whole_or_not_at_all(surname, forename, expected):
    assert romanised(surname, forename) == expected


def test_posts_are_in_order_of_time_with_the_undated_last():
    tenures = ["不詳", "同治七年-同治九年", "", "咸豐十一年-同治四年"]
    timeline = LifeLine.of([{"tenure": each} for each in tenures], Hints("清", "", ()))
    assert [post["tenure"] for post, _ in timeline.posts] == [tenures[at] for at in (3, 1, 0, 2)]
    assert timeline.scale == (1861, 1870)
    assert timeline.bar(timeline.posts[1][1][0]) == {"x": "70.00%", "width": "30.00%"}


def test_every_default_relation_has_a_generation_opposite_to_its_inverse():
    tables = CodeTables.defaults()
    for code in tables["relation"]:
        assert generation(code.value, tables) == -generation(code.inverse, tables), code


def test_renamed_and_added_relations_keep_their_generation():
    tables = CodeTables({"relation": [Code("先考", formerly=["父"]), Code("外孙女"), Code("政敵")]})
    assert [generation(each, tables) for each in ("先考", "外孙女", "政敵", "")] == [
        1,
        -2,
        None,
        None,
    ]


@given(st.lists(st.integers(-3, 3), max_size=60))
def test_boxes_stay_apart_inside_the_drawing_with_elders_above(generations):
    drawing = kinship.draw([kinship.Kin(id, "", "", each) for id, each in enumerate(generations)])
    assert len(drawing.boxes) + drawing.left_out == len(generations)
    boxes = [*drawing.boxes, kinship.KinBox(kinship.Kin(0, "", ""), kinship.WIDTH // 2, 0)]
    for box in boxes:
        assert kinship.BOX_WIDTH / 2 <= box.x <= kinship.WIDTH - kinship.BOX_WIDTH / 2
        assert drawing.top < box.y < drawing.top + drawing.height
    for a, b in combinations(sorted(boxes, key=lambda box: -box.kin.generation), 2):
        assert abs(a.x - b.x) > kinship.BOX_WIDTH or abs(a.y - b.y) > kinship.BOX_HEIGHT
        assert a.y < b.y or a.kin.generation == b.kin.generation


def test_a_long_name_is_cut_to_its_box():
    assert shortened("愛新覺羅溥儀", 5) == "愛新覺羅…"
    assert shortened("曾國藩", 5) == "曾國藩"


def test_the_bibliography_has_an_anchor_for_every_title(client, demo):
    page = client.get("/bibliography").text
    assert page.count('<div id="title-') == len(demo.codes.current()["bibliography"])
    assert "{" not in page
