from hypothesis import given
from hypothesis import strategies as st

from renming.service.merging.combining import SINGLE_FIELDS, adding, gains, taking_back
from renming.service.records.comparing import pruned

# Few values, so that two records often overlap.
word = st.sampled_from(["甲", "乙", "丙"])
reference = st.fixed_dictionaries({"title": word}, optional={"pages": word})
records = st.fixed_dictionaries(
    {"name": word},
    optional={
        "dynasty": st.sampled_from(["明", "清", "[不詳]"]),
        "birth": st.fixed_dictionaries({}, optional={"chinese": word, "western": word}),
        "alternate_names": st.lists(
            st.fixed_dictionaries({"name": word}, optional={"type": word, "reference": reference}),
            max_size=3,
        ),
        "identifiers": st.lists(st.fixed_dictionaries({"scheme": word, "value": word}), max_size=2),
    },
)
preferences = st.sets(st.sampled_from(SINGLE_FIELDS))


def evidence(record):
    alternates = record.get("alternate_names", [])
    return {
        record["name"],
        *(each["name"] for each in alternates),
        *(
            (each["name"], *fact)
            for each in alternates
            for fact in each.get("reference", {}).items()
        ),
        *((each["scheme"], each["value"]) for each in record.get("identifiers", [])),
    }


@given(records, records, preferences)
def test_a_merge_holds_the_names_citations_and_identifiers_of_both(survivor, other, prefer):
    merged = adding(survivor, gains(survivor, other, prefer))
    assert evidence(merged) == evidence(survivor) | evidence(other)


@given(records, records, preferences)
def test_merging_again_adds_nothing(survivor, other, prefer):
    assert gains(adding(survivor, gains(survivor, other, prefer)), other, prefer) == {}


@given(records, records, preferences)
def test_taking_back_undoes_adding(survivor, other, prefer):
    gained = gains(survivor, other, prefer)
    assert pruned(taking_back(adding(survivor, gained), gained, survivor)) == pruned(survivor)


def test_the_more_exact_of_two_agreeing_dates_is_kept():
    year, day = ({"name": "甲", "death": {"western": each}} for each in ("1872", "1872-03-12"))
    assert gains(year, day) == {"death": day["death"]}
    assert gains(day, year) == {}


def test_a_post_is_not_gained_again_for_the_same_years_in_another_calendar():
    def gained(tenure):
        held = {"name": "甲", "positions": [{"title": "總督", "tenure": "道光十七年-道光十九年"}]}
        return bool(gains(held, {"name": "甲", "positions": [{"title": "總督", "tenure": tenure}]}))

    assert list(map(gained, ("1837-1839", "1837-1840", "1837-1839（署理）"))) == [False, True, True]
