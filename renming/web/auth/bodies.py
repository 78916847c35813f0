"""Limits on the size and nesting of a request's body, checked before it is parsed.

They are lower for a stranger: anyone who is not a cataloger.
"""

import io
import re
from typing import IO, Any

from flask import Flask, Request, request, session
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import FormDataParser

from renming.message import Message
from renming.service.access import Permission
from renming.web.auth.current import CATALOGUING, identity

LARGEST_BODY = 32 * 2**20  # a view that takes a file sets a limit of its own
LARGEST_FROM_A_STRANGER = 2**20
DEEPEST_NESTING = 20
# Fields of a form, or values in JSON. Each takes far more memory than its few bytes of the body.
MOST_PARTS, MOST_PARTS_FROM_A_STRANGER = 250_000, 25_000

_STRING_OR_MARK = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|([][{},])', re.DOTALL)
_DEEPER = {b"[": 1, b"{": 1, b"]": -1, b"}": -1}


class TooDeepError(ValueError):
    pass


class _FormParser(FormDataParser):
    def parse(self, stream: IO[bytes], mimetype: str, *arguments: Any, **options: Any) -> Any:
        if mimetype == "application/x-www-form-urlencoded":
            body = stream.read()
            _require_few(body.count(b"&"))
            stream = io.BytesIO(body)
        return super().parse(stream, mimetype, *arguments, **options)


class _Request(Request):
    form_data_parser_class = _FormParser
    _allowed: int | None = None

    @property
    def max_content_length(self) -> int:
        """A property, since the limit depends on the identity, which the guard finds later."""
        return LARGEST_FROM_A_STRANGER if is_stranger() else self._allowed or LARGEST_BODY

    @max_content_length.setter
    def max_content_length(self, value: int | None) -> None:
        self._allowed = value


def init_app(app: Flask) -> None:
    """Call after `guard.init_app`, since the limits depend on who is asking."""
    app.request_class = _Request
    app.config.update(MAX_FORM_MEMORY_SIZE=LARGEST_BODY)
    app.before_request(_limit_length)


def is_stranger() -> bool:
    """Whether the lower limits apply.

    A cataloger whose login has lapsed, or cannot be checked, is no stranger, so their form is kept.
    """
    return not (identity.may(Permission.CATALOGUE) or session.get(CATALOGUING))


def too_large() -> RequestEntityTooLarge:
    most = (request.max_content_length or 0) // 2**20
    if is_stranger():
        return RequestEntityTooLarge(
            Message(
                "Without a cataloger's login, a request may hold {most} MB. Log in, in another "
                "tab if this was a form, and send it again.",
                most=most,
            )
        )
    return RequestEntityTooLarge(Message("The request is larger than {most} MB.", most=most))


def require_plain_json(body: bytes) -> None:
    """Refuses JSON that is too deep or has too many values, without building it in memory."""
    depth, most = 0, _most_parts()
    # A value makes up to three matches: its key, a string or a bracket, and a comma.
    for count, found in enumerate(_STRING_OR_MARK.finditer(body)):
        depth += _DEEPER.get(found[1], 0)
        if depth > DEEPEST_NESTING:
            raise TooDeepError(f"nested more than {DEEPEST_NESTING} deep")
        if count > 3 * most:
            _require_few(count)


def _limit_length() -> None:
    if (length := request.content_length) and length > (request.max_content_length or 0):
        raise too_large()


def _most_parts() -> int:
    return MOST_PARTS_FROM_A_STRANGER if is_stranger() else MOST_PARTS


def _require_few(parts: int) -> None:
    if parts > (most := _most_parts()):
        raise RequestEntityTooLarge(
            Message("The request has more than {most} fields or values.", most=format(most, ","))
        )
