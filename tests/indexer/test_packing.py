"""A packed table answers as a dictionary would."""

from collections import defaultdict

from hypothesis import given
from hypothesis import strategies as st

from renming.indexer.characters.packing import PackedTable

keys, values = st.text("ab王𠀀", max_size=3), st.text("ab王\t", max_size=3)


@given(st.lists(st.tuples(keys, values)), st.text("ab王\t\n", max_size=4))
def test_it_holds_what_it_was_given_and_nothing_else(entries, other):
    table, expected = PackedTable(entries), defaultdict(str)
    for key, value in entries:
        expected[key] += value
    assert dict(table) == expected
    for key in [*expected, other]:
        assert table.get(key) == expected[key]


def test_keys_that_share_a_bucket_stay_apart():
    numbers = [str(each) for each in range(20_000)]
    table = PackedTable((each, part) for part in ("a", "b") for each in numbers)
    assert {table.get(each) for each in numbers} == {"ab"}
