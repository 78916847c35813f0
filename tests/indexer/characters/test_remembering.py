from unittest.mock import Mock

from renming.indexer.characters import remembered


def test_a_short_text_is_worked_out_once_and_a_long_one_is_not_kept():
    work = Mock(side_effect=len)
    length = remembered(work)
    assert [length(text) for text in ("王一", "王一", "傳" * 500, "傳" * 500)] == [2, 2, 500, 500]
    assert work.call_count == 3


def test_old_answers_make_way_for_new_ones():
    work = Mock(side_effect=len)
    length = remembered(work)
    for number in (*range(10_000), 9_999, 0):
        length(str(number))
    assert work.call_count == 10_001
