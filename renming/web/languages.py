"""The language of the interface. Record text is never translated or converted."""

import io
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from urllib.parse import urlencode

from babel import Locale
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import NullTranslations, Translations
from flask import Flask, Response, request
from flask_babel import Babel, Domain, get_locale, gettext

from renming.message import Joined, Key, Message
from renming.web.advice import for_a_page
from renming.web.labels import label_of

# Each language's own name, by BCP 47 tag. Message ids are English.
LANGUAGES = {"zh-Hant": "正體中文", "zh-Hans": "简体中文", "en": "English"}
CATALOGS = Path(__file__).with_name("translations")

_CHOICE = "lang"  # the parameter that makes a choice, and the cookie that keeps it
_A_YEAR = 365 * 24 * 3600
_CHINESE_MARKS = {" ": "", ", ": "、"}
_TRADITIONAL = {"hant", "tw", "hk", "mo"}


class _PoFiles(Domain):  # type: ignore[misc]
    """Reads the .po files themselves, so that there is nothing to compile."""

    def get_translations(self) -> NullTranslations:
        return _translations(str(get_locale()))


class _Babel(Babel):  # type: ignore[misc]
    @cached_property
    def domain_instance(self) -> Domain:
        return _PoFiles()


def init_app(app: Flask) -> None:
    _Babel(app, locale_selector=lambda: _chosen().replace("-", "_"))
    app.jinja_env.policies["ext.i18n.trimmed"] = True
    app.add_template_global(interface_language)
    app.add_template_global(language_links)
    app.after_request(_remember_choice)


def read_translations() -> None:
    """Reads now what would be read for the first page in each language."""
    for tag in LANGUAGES:
        _translations(str(Locale.parse(tag, sep="-")))


def interface_language() -> str:
    return str(get_locale()).replace("_", "-")


def language_links() -> list[tuple[str, str, str]]:
    """Each language's tag, name and address of this page in it."""
    kept = [pair for pair in request.args.items(multi=True) if pair[0] != _CHOICE]
    return [
        (tag, name, "?" + urlencode([*kept, (_CHOICE, tag)])) for tag, name in LANGUAGES.items()
    ]


def translated(text: str) -> str:
    """A service's Message in the reader's language. Any other text is left as it is."""
    return _worded(text, label_of)


def in_a_file(text: str) -> str:
    """As `translated`, but English keeps its keys, which programs that read the file rely on."""
    return _worded(text, label_of if reads_chinese() else str)


def _worded(text: str, label: Callable[[str], str]) -> str:
    match text:
        case Key():
            return label(text)
        case Joined():
            between = _CHINESE_MARKS[text.template] if reads_chinese() else text.template
            return between.join(_worded(each, label) for each in text.parts)
        case Message():
            values = {name: _worded(value, label) for name, value in text.values.items()}
            return for_a_page(gettext(text.template)).format_map(values)
    return text


def reads_chinese() -> bool:
    return bool(get_locale().language == "zh")


def _chosen() -> str:
    for choice in (request.args.get(_CHOICE), request.cookies.get(_CHOICE)):
        if choice in LANGUAGES:
            return choice
    # Browsers send a region where a script is meant, and plain matching takes zh-TW for zh-Hans.
    for tag, quality in sorted(request.accept_languages, key=lambda each: -each[1]):
        language, *rest = tag.lower().replace("_", "-").split("-")
        if quality and language == "zh":
            return "zh-Hant" if "hans" not in rest and _TRADITIONAL & set(rest) else "zh-Hans"
        if quality and language == "en":
            break
    return "en"


def _remember_choice(response: Response) -> Response:
    if response.mimetype == "text/html":
        response.vary.update(("Accept-Language", "Cookie"))
        if (choice := request.args.get(_CHOICE)) in LANGUAGES:
            response.set_cookie(_CHOICE, choice, max_age=_A_YEAR, httponly=True, samesite="Lax")
    return response


@cache
def _translations(locale: str) -> NullTranslations:
    path = CATALOGS / f"{locale}.po"
    if not path.exists():
        return NullTranslations()
    compiled = io.BytesIO()
    with path.open("rb") as file:
        write_mo(compiled, read_po(file, locale=locale))
    compiled.seek(0)
    return Translations(compiled)
