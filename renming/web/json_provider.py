"""JSON as people can read it: Han characters as they are, keys in the order given."""

from typing import Any

import orjson
from flask import Response
from flask.json.provider import DefaultJSONProvider


class JSONProvider(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False

    def response(self, *args: Any, **kwargs: Any) -> Response:
        value = self._prepare_response_obj(args, kwargs)
        try:
            body = orjson.dumps(value, default=self.default)
        except orjson.JSONEncodeError:
            # An error may quote half of a surrogate pair, which only an escape can write.
            body = self.dumps(value, ensure_ascii=True).encode()
        return Response(body, mimetype=self.mimetype)
