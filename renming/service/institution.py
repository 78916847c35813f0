"""Whose site it is: its name, and what it says about itself."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass

from renming.service.access import Identity, Permission
from renming.service.errors import InvalidError, UnavailableError
from renming.service.records.texts import faults_in, one_line
from renming.service.store.documents.index import Source
from renming.service.store.state_cache import SITE, CachedDocument, StateCache

LONGEST_NAME, LONGEST_TEXT = 100, 10_000


@dataclass(frozen=True)
class About:
    """Any part may be empty. Where a language has none, the other's serves."""

    name: str = ""
    name_chinese: str = ""
    text: str = ""
    text_chinese: str = ""

    def name_in(self, *, chinese: bool) -> str:
        return (chinese and self.name_chinese) or self.name or self.name_chinese

    def text_in(self, *, chinese: bool) -> str:
        return (chinese and self.text_chinese) or self.text or self.text_chinese

    @property
    def both_names(self) -> str:
        """For programs, whose users' language is not known."""
        return " ".join(dict.fromkeys(filter(None, (self.name, self.name_chinese))))

    @property
    def for_programs(self) -> str:
        """The name of the site's services, which must have one."""
        return self.both_names or "renming 人名"


class Institution(CachedDocument[About]):
    """Reads and sets what the institution says of its site."""

    def __init__(self, cache: StateCache) -> None:
        super().__init__(cache, SITE, _about_in)

    def for_any_page(self) -> About:
        """Never fails, and does not make an error's page wait for Elasticsearch a second time."""
        if not self._cache.state.cluster.is_stalled:
            with suppress(UnavailableError):
                return self.recent()
        return self.last_known()

    def describe(self, identity: Identity, typed: About) -> About:
        identity.require(Permission.ADMINISTER)
        names = {"name": one_line(typed.name), "name_chinese": one_line(typed.name_chinese)}
        texts = _tidied({"text": typed.text, "text_chinese": typed.text_chinese})
        if faults := faults_in(names, LONGEST_NAME) | faults_in(texts, LONGEST_TEXT):
            raise InvalidError(faults)
        return self._store(lambda _: asdict(About(**names, **texts)))


def _about_in(source: Source | None) -> About:
    return About(**source or {})


def _tidied(texts: Mapping[str, str]) -> dict[str, str]:
    """With one kind of line end, and no space at either end of a line or of the text."""
    return {
        key: "\n".join(map(str.strip, text.splitlines())).strip() for key, text in texts.items()
    }
