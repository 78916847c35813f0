from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from renming.service.sru.clauses import read_cql
from renming.service.sru.cql import BooleanClause, SearchClause, parse_cql
from renming.service.sru.diagnostics import DiagnosticError


def shape(tree):
    if isinstance(tree, BooleanClause):
        return (shape(tree.left), tree.boolean, shape(tree.right))
    return tree.term


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("a or b AND c", (("a", "or", "b"), "and", "c")),
        ("a or (b not c)", ("a", "or", ("b", "not", "c"))),
        ("((a))", "a"),
        ('"and" and "(or)"', ("and", "and", "(or)")),
        ("dc.creator = and", "and"),
        ("蘇軾\u3000or\n蘇轍", ("蘇軾", "or", "蘇轍")),
        (r'x="a\\" and y="b\"c"', (r"a\\", "and", r"b\"c")),
        # As Koha writes them.
        ('x="Su "Dongpo" Shi"', 'Su "Dongpo" Shi'),
        ('"Su "Dongpo" Shi"', 'Su "Dongpo" Shi'),
        ('x=""蘇軾"" and y="a"b"', ('"蘇軾"', "and", 'a"b')),
        ('x="蘇軾 "(宋)" 撰"', '蘇軾 "(宋)" 撰'),
        ('x="a\\" and y="b"', ("a\\", "and", "b")),
    ],
)
def test_how_a_query_is_grouped(query, expected):
    assert shape(parse_cql(query)) == expected


@pytest.mark.parametrize(
    ("query", "clause"),
    [
        ("a", ("cql.serverChoice", "=", ())),
        ("dc.creator==a", ("dc.creator", "==", ())),
        ("dc.creator CQL.ALL/Cql.Fuzzy/x=1 a", ("dc.creator", "all", ("fuzzy", "x=1"))),
        ('>d="info:srw/cql-context-set/1/dc-v1.1" D.creator=a', ("dc.creator", "=", ())),
        ('>"info:srw/cql-context-set/1/dc-v1.1" creator=a', ("dc.creator", "=", ())),
    ],
)
def test_the_parts_of_a_clause(query, clause):
    assert parse_cql(query) == SearchClause(*clause, "a")


@pytest.mark.parametrize(
    ("query", "number"),
    [
        ("Su Shi", 10),
        ("a and", 10),
        ("dc.creator=", 10),
        ('dc.creator="a" dc.creator="b"', 10),
        ('dc.creator="a" xor dc.creator="b"', 10),
        ("a" * 4001, 12),
        ("(a", 13),
        ("a)", 13),
        ("()", 13),
        ("(" * 1500 + "a" + ")" * 1500, 13),
        ('dc.creator="a', 14),
        ('>x="info:other" x.y=a', 15),
        ("dc.title=a", 16),
        ("a or creator=a", 16),
        ("dc.creator<a", 19),
        ("rec.id within 1", 19),
        ("dc.creator =/stem a", 20),
        ("a" * 201, 23),
        ('dc.creator=""', 27),
        ('dc.creator any " \x00"', 27),
        ("rec.id=1*", 28),
        ("*", 29),
        ("^蘇", 31),
        (" or ".join("a" * 17), 38),
        (f'dc.creator any "{"a " * 17}"', 38),
        ("a prox b", 39),
        ("a and/rel.combine=sum b", 46),
        ("*軾", 49),
        ('"Su* Shi"', 49),
        ("蘇?*", 49),
        ("a sortBy dc.creator", 80),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_what_cannot_be_answered_gets_its_diagnostic(query, number):
    with pytest.raises(DiagnosticError) as refused:
        read_cql(query)
    assert refused.value.diagnostic.uri == f"info:srw/diagnostic/1/{number}"


@pytest.mark.parametrize(
    ("written", "term"),
    [(r"a\*", ("a*", False)), (r"a\\*", ("a\\", True)), (r"\^a\"", ('^a"', False))],
)
def test_a_backslash_makes_a_character_plain(written, term):
    (criterion,) = read_cql(f'"{written}"').criteria.values()
    assert criterion.terms == (term,)


PIECES = [*'()"\\/=<>*?^ \x00', " and ", " not ", " any ", "dc.creator", "rec.id", "蘇", "1"]


@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_refused_or_gives_terms_that_can_be_sought(text):
    with suppress(DiagnosticError):
        for criterion in read_cql(text).criteria.values():
            assert criterion.terms
            assert all(term.text and term.text.isprintable() for term in criterion.terms)
