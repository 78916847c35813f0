"""The language of the interface. Record text is never translated or converted."""

from flask import Flask, request
from flask_babel import Babel, get_locale, gettext

from renming.message import Message

# BCP 47 tags. The first is the language of the message ids, and the default.
LANGUAGES = ("en",)


def init_app(app: Flask) -> None:
    Babel(app, locale_selector=_choose)
    app.jinja_env.policies["ext.i18n.trimmed"] = True
    app.add_template_global(interface_language)


def interface_language() -> str:
    return str(get_locale()).replace("_", "-")


def _choose() -> str:
    return request.accept_languages.best_match(LANGUAGES, LANGUAGES[0]).replace("-", "_")


def translated(text: str) -> str:
    """A service's Message in the reader's language. Any other text is left as it is."""
    if not isinstance(text, Message):
        return text
    values = {k: translated(v) if isinstance(v, Message) else v for k, v in text.values.items()}
    return str(gettext(text.template)).format_map(values)
