"""A person's posts along one scale of years."""

from dataclasses import dataclass

from renming.indexer.dates import Hints, tenure_years
from renming.indexer.edtf import Years
from renming.service.records.person import Record


@dataclass(frozen=True)
class Timeline:
    posts: list[tuple[Record, list[Years]]]  # the earliest first, then the undated as entered
    scale: Years | None

    @classmethod
    def of(cls, positions: list[Record], hints: Hints) -> "Timeline":
        posts = [(each, sorted(tenure_years(each.get("tenure", ""), hints))) for each in positions]
        posts.sort(key=lambda post: (0, post[1][0].first) if post[1] else (1, 0))
        years = [year for _, terms in posts for term in terms for year in term]
        return cls(posts, Years(min(years), max(years)) if years else None)

    def bar(self, term: Years) -> dict[str, str]:
        """The SVG attributes of a term's bar, which covers both its first and its last year."""
        first, last = self.scale or term
        whole = last - first + 1
        return {
            "x": f"{(term.first - first) / whole:.2%}",
            "width": f"{(term.last - term.first + 1) / whole:.2%}",
        }
