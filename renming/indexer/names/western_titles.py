"""The Western titles that stand around a name. The list is model-written."""

from renming.indexer.characters import fold

_LATIN = """dr mr mrs ms miss mme madame sir lady lord prof professor general marshal admiral
    president chairman premier viceroy emperor empress dowager king prince duke marquis master
    venerable ven rev reverend monk abbot the"""


def without_latin_titles(name: str) -> str:
    """The name without Western titles: Sun Yat-sen for Dr. Sun Yat-sen."""
    words = name.replace(".", ". ").split()
    kept = [at for at, word in enumerate(words) if fold(word) not in _LATIN.split()]
    if not kept or len(kept) == len(words):
        return name
    return " ".join(words[kept[0] : kept[-1] + 1])


def is_latin_emperor(name: str) -> bool:
    return name.lower().removeprefix("the ").startswith("emperor ")
