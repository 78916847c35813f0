from renming.indexer.names import ranking
from renming.indexer.names.forms import Role


def test_no_two_tiers_share_a_score_since_the_score_says_how_a_hit_matched():
    tiers = [each for each in vars(ranking).values() if isinstance(each, ranking.Tier)]
    scores = [tier.score(role) for tier in tiers for role in Role]
    assert len(tiers) > 20
    assert len(set(scores)) == len(scores)
