"""What readers call the fields, code tables and parameters that programs know by keys."""

from flask_babel import gettext
from flask_babel import lazy_gettext as _

from renming.service.exchange.tables.fields import LABELS as COLUMNS
from renming.service.exchange.tables.fields import RELATIVES
from renming.service.exchange.tables.headers import (
    ALIASES,
    APART,
    BY_ID,
    JOINED,
    KIND,
    SCHEME,
    SEVERAL,
    qualifiers_in,
)

FIELDS = {
    "name": _("Heading"),
    "surname": _("Surname"),
    "forename": _("Forename"),
    "reading": _("Reading"),
    "dynasty": _("Dynasty"),
    "country": _("Country"),
    "gender": _("Gender"),
    "sources": _("Sources"),
    "alternate_names": _("Alternate names"),
    "birth": _("Born"),
    "death": _("Died"),
    "native_place": _("Native place"),
    "biographies": _("Biography"),
    "education": _("Education"),
    "specialties": _("Specialties"),
    "positions": _("Posts"),
    "works": _("Works"),
    "media": _("Media"),
    "relations": _("Relations"),
    "identifiers": _("Identifiers"),
    "notes": _("Further notes"),
    "uri": _("URI"),
}

PARAMETERS = {
    "q": _("Name"),
    "dynasty": _("Dynasty"),
    "country": _("Country"),
    "gender": _("Gender"),
    "place": _("Province"),
    "county": _("County"),
    "source": _("Source"),
    "degree": _("Degree"),
    "degree_year": _("Year of the degree"),
    "post": _("Held the post"),
    "id": _("Set of people"),
    "also_source": _("Also in the source"),
    "surname": _("Surname"),
    "unknown": _("Unknown"),
    "born_within": _("Born within"),
    "born_vaguer_than": _("Birth too vague for periods of"),
    "born_from": _("Born from"),
    "born_to": _("Born up to"),
    "died_from": _("Died from"),
    "died_to": _("Died up to"),
    "native_place": _("Native place"),
    "position": _("Post held"),
    "in_office": _("In office in the year"),
    "work": _("Title of a work"),
    "biography": _("Words in a biography"),
    "identifier": _("Identifier"),
    "sort": _("Sort by"),
    "size": _("Results per page"),
    "page": _("Page"),
    "cursor": _("Place in the results"),
}
AXES = {"rows": _("Rows"), "columns": _("Columns")}

_OTHERS = {
    "person": _("Serial"),
    "before": _("From revision"),
    "after": _("To revision"),
    "revision": _("Revision"),
    **AXES,
    "name_type": _("Types of name"),
    "relation": _("Relation"),
    "kind": _("Kind of tie"),
    "steps": _("Steps"),
    "bibliography": _("Bibliography"),
}
# Of a field, or of one entry in a list.
_PARTS = {
    "chinese": _("Chinese date"),
    "western": _("Western date"),
    "original": _("Name of the time"),
    "modern": _("Name today"),
    "name": _("Name"),
    "type": _("Type"),
    "title": _("Title"),
    "content": _("Text"),
    "text": _("Text"),
    "label": _("Label"),
    "public": _("Shown to"),
    "period": _("Period"),
    "degree": _("Degree or school"),
    "remarks": _("Remarks"),
    "tenure": _("Tenure"),
    "version": _("Edition"),
    "path": _("Path or web address"),
    "relation": _("Relation"),
    "person_id": _("Linked record"),
    "scheme": _("Scheme"),
    "value": _("Value"),
    "reference": _("Reference"),
    "number": _("File number"),
    "volume": _("Volume"),
    "pages": _("Pages"),
    "url": _("Web address"),
    "citation": _("Citation as given"),
}
_QUALIFIERS = {
    JOINED: _("rows with one name are one person"),
    APART: _("a person a row"),
    SEVERAL: _("several people in a cell"),
    ALIASES: _("one person’s names in a cell"),
    BY_ID: _("by the id of a row"),
}


def choices_of_field() -> dict[str, str]:
    """What a column of people can be mapped to, with labels. A field's variants follow it."""
    variants = {"name": (JOINED, APART, SEVERAL, ALIASES), **dict.fromkeys(RELATIVES, (BY_ID,))}
    choices: dict[str, str] = {}
    for field, label in COLUMNS.items():
        qualified = (f"{field}:{each}" for each in variants.get(field, ()))
        choices |= {field: label} | {each: label_of(each) for each in qualified}
    return choices


def label_of(key: str) -> str:
    """`positions.1.tenure` is the tenure of the second post. A user's own key stays as it is."""
    if key.startswith(SCHEME):
        return f"{FIELDS['identifiers']} ({key.removeprefix(SCHEME)})"
    field, qualifiers = qualifiers_in(key)
    if qualifiers and field == KIND:
        return str(gettext("Type of the row; people are: %(kinds)s", kinds=" · ".join(qualifiers)))
    if qualifiers:
        return " · ".join((gettext(COLUMNS[field]), *(str(_QUALIFIERS[e]) for e in qualifiers)))
    first, *rest = key.split(".")
    if column := None if key in FIELDS or key in _OTHERS else COLUMNS.get(key):
        return str(gettext(column))
    if key == "id":  # a record's own, and not a search's set of people
        return key
    if (label := FIELDS.get(first) or _OTHERS.get(first) or PARAMETERS.get(first)) is None:
        return key
    parts = (int(each) + 1 if each.isdecimal() else _PARTS.get(each, each) for each in rest)
    return " · ".join(map(str, (label, *parts)))
