"""The interface's words for the services' own terms."""

from flask_babel import lazy_gettext as _

from renming.indexer.names.ranking import How
from renming.message import message_of
from renming.service.codes.relations import KINDS
from renming.service.comparisons import Verdict
from renming.service.errors import InvalidError, RenmingError
from renming.service.search.parts import Kind
from renming.web.labels import AXES as AXES
from renming.web.labels import FIELDS as FIELDS
from renming.web.labels import PARAMETERS as PARAMETERS
from renming.web.languages import translated

UNKNOWNS = {**PARAMETERS, "birth": _("Year of birth")}

PARTS = {
    Kind.NAME: _("Name"),
    Kind.IDENTIFIER: _("Identifier"),
    Kind.RECORD_NUMBER: _("Record number"),
    Kind.DYNASTY: _("Dynasty"),
    Kind.COUNTRY: _("Country"),
    Kind.SOURCE: _("Source"),
    Kind.YEARS: _("Years"),
    Kind.PLACE: _("Native place"),
    Kind.POSITION: _("Post held"),
    Kind.WORK: _("Title of a work"),
    Kind.BIOGRAPHY: _("Words in a biography"),
    Kind.DEGREE: _("Degree"),
    Kind.DEGREE_YEAR: _("Year of the degree"),
    Kind.WORDS: _("Other words"),
}

SORTS = {
    "relevance": _("Best match"),
    "name": _("Pinyin"),
    "strokes": _("Strokes"),
    "birth": _("Birth"),
    "death": _("Death"),
    "changed": _("Last change"),
}

# These say all of how a hit matched.
MATCHED_BY = {
    How.IDENTIFIER: _("Holds this identifier"),
    How.RECORD_NUMBER: _("Has this record number"),
    How.TWO_NAMES: _("Goes by both of the names that were typed together"),
    How.SURNAME_AND_PLACE: _("Matches the surname and the native place"),
    How.SURNAME_AND_POST: _("Matches the surname and a post held"),
    How.OTHER_TITLE: _("Matches the surname, but the record lacks the title"),
}

# Where words that are no name were found.
FOUND_IN = {
    How.POSITION: _("Found in a post held"),
    How.WORK: _("Found in the title of a work"),
    How.NATIVE_PLACE: _("Found in the native place"),
    How.BIOGRAPHY: _("Found in the biography"),
}

HOW = {
    How.EXACT: _("exactly as typed"),
    How.FOLDED: _("in another script or variant characters"),
    How.UNKNOWN_CHARACTER: _("with the unknown character filled in"),
    How.PINYIN: _("read in pinyin"),
    How.WADE_GILES: _("read in Wade-Giles"),
    How.EFEO: _("read in the French EFEO system"),
    How.TONGYONG: _("read in Tongyong pinyin"),
    How.CUSTOMARY: _("in a customary form"),
    How.CONVENTIONAL: _("by a conventional name"),
    How.TITLED: _("without the title or honorific"),
    How.AMONG_WORDS: _("without the other words that were typed"),
    How.BEGINNING: _("by its beginning"),
    How.SHORTENED: _("without the clan or religious title"),
    How.PART: _("in part"),
    How.LOOSE: _("with a character that often stands in for the one typed"),
    How.HOMOPHONE: _("by sound, in other characters"),
    How.SWAPPED: _("with two characters swapped"),
    How.MISSING: _("with one character more than typed"),
    How.WRONG: _("except for one character"),
    How.EXTRA: _("with one character fewer than typed"),
    How.TYPO: _("allowing for a slip in the spelling"),
    How.GUESS: _("if this is an older or dialect spelling of it"),
}


VERDICTS = {
    Verdict.LIKELY: _("Likely the same person"),
    Verdict.POSSIBLE: _("Possibly the same person"),
    Verdict.NAMESAKE: _("A namesake"),
}


_KINDS_OF_TIE = {
    "kin": _("Family"),
    "scholarship": _("Scholarship"),
    "friendship": _("Friendship"),
    "politics": _("Politics"),
    "writings": _("Writings"),
    "military": _("Military affairs"),
    "medicine": _("Medicine"),
    "religion": _("Religion"),
    "finance": _("Finance"),
    "other": _("Other associates"),
}


def kind_name(kind: str) -> str:
    return str(_KINDS_OF_TIE[kind])


def kind_names() -> dict[str, str]:
    return {kind: kind_name(kind) for kind in KINDS}


def field_name(field: str) -> str:
    return str(FIELDS[field])


def verdict_name(verdict: Verdict) -> str:
    return str(VERDICTS[verdict])


def reason_for(error: RenmingError) -> str:
    """A refusal as sentences, for a page with no field to put them beside."""
    if not isinstance(error, InvalidError):
        return translated(message_of(error))
    return " ".join(dict.fromkeys(translated(m) for said in error.fields.values() for m in said))
