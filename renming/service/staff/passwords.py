"""Passwords: what is allowed, and how they are hashed."""

import unicodedata

from werkzeug.security import check_password_hash, generate_password_hash

from renming.message import Message
from renming.service.errors import InvalidError

SHORTEST = 8
LONGEST = 1024
# N, r and p: 32 MB a hash. Each hash records its own cost, so this can be raised at any time.
METHOD = "scrypt:32768:8:3"


def fault_of(password: str) -> Message | None:
    if len(password) < SHORTEST:
        return Message("A password needs at least {count} characters.", count=SHORTEST)
    if len(password) > LONGEST:
        return Message("A password has at most {count} characters.", count=LONGEST)
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in password):
        return Message("A password cannot hold control characters or invalid Unicode.")
    return None


def hashed(password: str, field: str = "password") -> str:
    if fault := fault_of(password):
        raise InvalidError({field: [fault]})
    return generate_password_hash(_normal(password), METHOD)


def matches(password: str, password_hash: str | None) -> bool:
    """Hashes even when there is no account, so that timing does not reveal which logins exist."""
    if fault_of(password):
        return False
    if password_hash is None:
        hashed(password)
        return False
    return check_password_hash(password_hash, _normal(password))


def _normal(password: str) -> str:
    return unicodedata.normalize("NFKC", password)
