"""What may be entered about a member of staff."""

import re
from typing import Any

from marshmallow import ValidationError, fields

from renming.message import Message
from renming.service.access import Role
from renming.service.errors import InvalidError
from renming.service.records.fields import Schema, Text
from renming.service.staff import passwords
from renming.service.staff.account import folded_login


class _Login(Text):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        login = folded_login(super()._deserialize(value, *args, **kwargs))
        if not re.fullmatch(r"\w[\w.@-]*", login):
            raise ValidationError(
                Message("Use letters, digits and . @ - _ only, and begin with a letter or digit.")
            )
        return login


def _allowed_password(password: str) -> None:
    if fault := passwords.fault_of(password):
        raise ValidationError(fault)


class StaffChangesSchema(Schema):
    name = Text(200, metadata={"description": "The login, if left empty."})
    role = fields.Enum(Role, by_value=fields.String)
    group = Text(200)
    subgroup = Text(200)
    password_hint = Text(200)
    remarks = Text(2000)


class NewStaffSchema(StaffChangesSchema):
    login = _Login(64, required=True)
    role = fields.Enum(Role, by_value=fields.String, required=True)
    password = fields.String(required=True, load_only=True, validate=_allowed_password)


class NewTokenSchema(Schema):
    label = Text(100, load_default="", metadata={"description": "What it is for."})


def load(schema: Schema, data: Any) -> dict[str, Any]:
    try:
        return dict(schema.load(data))
    except ValidationError as error:
        raise InvalidError(error.messages_dict) from None
