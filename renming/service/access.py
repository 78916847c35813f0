"""Who is asking, and what each role may do."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from renming.message import Message
from renming.service.errors import ForbiddenError, LoginRequiredError


class Role(StrEnum):
    ADMIN = "admin"
    CATALOGER = "cataloger"
    VIEWER = "viewer"


class Permission(Enum):
    BROWSE = auto()  # search and read, even on a closed site
    CATALOGUE = auto()  # create, edit, delete, merge and print; see the staff-only fields
    ADMINISTER = auto()  # staff, code tables, purging, upkeep


_GRANTS = {
    Role.ADMIN: set(Permission),
    Role.CATALOGER: {Permission.BROWSE, Permission.CATALOGUE},
    Role.VIEWER: {Permission.BROWSE},
}


@dataclass(frozen=True)
class Identity:
    login: str
    name: str
    role: Role | None

    def may(self, permission: Permission) -> bool:
        return self.role is not None and permission in _GRANTS[self.role]

    def require(self, permission: Permission) -> None:
        if self.role is None:
            raise LoginRequiredError(Message("Log in to do this."))
        if not self.may(permission):
            raise ForbiddenError(Message("Your role does not allow this."))


PUBLIC = Identity("", "", None)
# Whoever runs a command can read Elasticsearch's password, and so may do anything. The brackets
# keep this name apart from every staff login.
OPERATOR = Identity("(command line)", Message("(command line)"), Role.ADMIN)
DEMO = Identity("(demo)", Message("(demo)"), Role.ADMIN)
