from renming.indexer.places import EIGHT_BANNERS, banner_in


def test_a_word_repeated_to_the_length_of_a_query_is_answered():
    assert banner_in("滿洲漢軍" * 49) == EIGHT_BANNERS
    assert banner_in("滿洲漢軍" * 49 + "某") is None
