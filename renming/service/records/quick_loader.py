"""Loads valid data several times faster than marshmallow, and leaves all else to marshmallow.

The fast path is built from a schema's own fields, and gives what the schema would. It reports no
fault: at the first doubt it gives up, and the schema says what is wrong.
"""

from collections.abc import Callable
from typing import Any

from marshmallow import ValidationError, fields

from renming.service.records.schema import MOST_ENTRIES, UNWRITABLE, Repeated, Schema, Text

Loader = Callable[[Any], Any]


class _NeedsSchemaError(Exception):
    pass


def quick_loader(schema: Schema) -> Loader:
    """A faster equivalent of `schema.load`."""
    shortcut = _object(schema)

    def load(data: Any) -> Any:
        try:
            return shortcut(data)
        except (_NeedsSchemaError, ValidationError):
            return schema.load(data)

    return load


def _loader(field: fields.Field[Any]) -> Loader:
    if type(field) is Text:
        return _text(field)
    if type(field) is Repeated:
        return _list(_loader(field.inner))
    if type(field) is fields.Nested and isinstance(field.schema, Schema):
        return _object(field.schema)
    return field.deserialize


def _text(field: Text) -> Loader:
    longest = field.longest

    def load(value: Any) -> Any:
        text = value.strip() if type(value) is str else ""
        if 0 < len(text) <= longest and not UNWRITABLE.search(text):
            return text
        return field.deserialize(value)

    return load


def _list(load_entry: Loader) -> Loader:
    def load(value: Any) -> Any:
        if type(value) is not list or len(value) > MOST_ENTRIES:
            raise _NeedsSchemaError
        return list(map(load_entry, value))

    return load


def _object(schema: Schema) -> Loader:
    loaders = {name: _loader(field) for name, field in schema.load_fields.items()}
    known = set(loaders)
    required = {name for name, field in schema.load_fields.items() if field.required}

    def load(value: Any) -> Any:
        if type(value) is not dict or not required <= value.keys() <= known:
            raise _NeedsSchemaError
        return schema.finish(
            {name: loaders[name](value[name]) for name in loaders if name in value}
        )

    return load
