"""What a person's page opens with: the few facts that say who this is."""

from collections import defaultdict
from dataclasses import dataclass

from flask_babel import gettext

from renming.indexer.characters import fold, is_plain_han
from renming.indexer.characters.folding import known
from renming.indexer.filing import pinyin, romanised
from renming.indexer.identifiers import IdentifierLink, identifier_link
from renming.indexer.languages import CHINESE, heading_language
from renming.indexer.lifespan import stated_years
from renming.indexer.names.familiar import familiar_names
from renming.indexer.names.forms import names_of
from renming.indexer.places import province_of
from renming.record import Record
from renming.web.context import catalogue
from renming.web.languages import reads_chinese
from renming.web.pages.common.dates import lifespan
from renming.web.pages.common.values import code_gloss, code_label, place_gloss
from renming.web.pages.person.context import timeline_of

_MOST_CALLINGS = 3
_STYLE_LENGTH = 2  # characters after the surname that are surely one word


@dataclass(frozen=True)
class Lead:
    """Whatever the record does not know is empty, as is all English for a reader of Chinese."""

    name: str
    pinyin: str
    familiar: str
    familiar_in_english: str
    dynasty: str
    years: str
    place: str
    province: str  # today's, in the reader's language
    post: str
    post_count: int
    callings: list[str]
    authorities: list[IdentifierLink]

    @classmethod
    def of(cls, person: Record) -> "Lead":
        names = names_of(person)
        is_spelled = not reads_chinese() and heading_language(person) == CHINESE
        spelled = (pinyin(names) or "") if is_spelled else ""
        familiar, english = familiar_names(person, catalogue.codes.recent().conventional)
        if familiar and is_spelled and not english:
            english = _said(familiar, names.surname)
        native = person.get("native_place", {})
        place = next(filter(known, (native.get("original"), native.get("modern"))), None) or ""
        return cls(
            name=person["name"],
            pinyin=spelled,
            familiar=familiar or "",
            familiar_in_english="" if reads_chinese() or english == spelled else english or "",
            dynasty=person["dynasty"] if known(person.get("dynasty")) else "",
            years=lifespan(person),
            place=place,
            province=_province(person, place),
            post=leading_post(person),
            post_count=len(person.get("positions", ())),
            callings=list(filter(known, person.get("specialties", ())))[:_MOST_CALLINGS],
            authorities=_authorities(person),
        )

    @property
    def title(self) -> str:
        """蘇軾 Su Shi (蘇東坡 Su Dongpo, Song, 1036–1101)."""
        name = f"{self.name} {self.pinyin}".strip()
        facts = _listed(self._familiar_names, self._dynasty_name, self.years)
        return str(gettext("%(name)s (%(facts)s)", name=name, facts=facts)) if facts else name

    @property
    def description(self) -> str:
        """The lead as plain text, for search engines and previews of a link."""
        familiar, place = self._familiar_names, self.place
        if place and self.province:
            place = gettext("%(name)s (%(facts)s)", name=place, facts=self.province)
        return _listed(
            f"{self.name} {self.pinyin}".strip(),
            familiar and gettext("known as %(name)s", name=familiar),
            self._dynasty_name,
            self.years,
            place and gettext("native of %(place)s", place=place),
            self._post_in_words,
            *self.callings,
        )

    @property
    def _familiar_names(self) -> str:
        return f"{self.familiar} {self.familiar_in_english}".strip()

    @property
    def _dynasty_name(self) -> str:
        if not self.dynasty:
            return ""
        return code_gloss("dynasty", self.dynasty) or code_label("dynasty", self.dynasty)

    @property
    def _post_in_words(self) -> str:
        if not self.post or self.post_count == 1:
            return self.post
        return str(
            gettext("%(post)s, among %(count)s posts", post=self.post, count=self.post_count)
        )


def leading_post(person: Record) -> str:
    """The title that was held for the most years, or of equals the last.

    A record does not rank its posts, so the page gives this as one among them and never as the
    highest. One that was conferred after death is chosen only if there is no other.
    """
    death = stated_years(person, "death")
    years: dict[str, set[int]] = defaultdict(set)
    posthumous = []
    for post, terms in timeline_of(person).posts:
        if not known(title := post["title"]):
            continue
        if terms and death and terms[0].first > death.last:
            posthumous.append(title)
        else:
            years[title].update(year for first, last in terms for year in range(first, last + 1))
    if not years:
        return posthumous[0] if posthumous else ""
    return max(reversed(years), key=lambda title: len(years[title]))


def _said(name: str, surname: str) -> str:
    """Su Dongpo. Nothing for any other shape of name, whose words cannot be told apart."""
    style = name.removeprefix(surname)
    if style == name or len(style) != _STYLE_LENGTH or not is_plain_han(name):
        return ""
    said = romanised(surname, style)
    return said.pinyin if said else ""


def _province(person: Record, place: str) -> str:
    native = person.get("native_place", {})
    if not reads_chinese():
        return place_gloss(native)
    province = province_of(native)
    if not province or fold(province) in fold(place):
        return ""
    return str(gettext("now in %(province)s", province=province))


def _authorities(person: Record) -> list[IdentifierLink]:
    """The first page that each has for the person. Later ones are of ids that it has merged."""
    links: dict[str, IdentifierLink] = {}
    for link in map(identifier_link, person.get("identifiers", ())):
        if link.address:
            links.setdefault(link.authority, link)
    return list(links.values())


def _listed(*parts: str) -> str:
    return ("，" if reads_chinese() else ", ").join(filter(None, parts))
