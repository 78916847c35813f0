"""Settings, read from `RENMING_*` variables and a TOML file."""

import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import platformdirs

REQUIRABLE = ("surname", "native_place", "dynasty", "country", "birth", "death", "education")


class SettingsError(Exception):
    """A setting cannot be used. The message names it and says where it was set."""


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


# Under root, Elasticsearch runs as an unprivileged user, who cannot enter root's home.
def _default_home() -> Path:
    return Path("/var/lib/renming") if _is_root() else platformdirs.user_data_path("renming")


def _default_cache() -> Path:
    return Path("/var/cache/renming") if _is_root() else platformdirs.user_cache_path("renming")


def cores() -> int:
    """How many this process may use."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return count or 1


def _default_processes() -> int:
    return min(cores(), 8)  # the process that hands out the work can feed no more


def _path(value: Any) -> Path:
    return Path(str(value)).expanduser().absolute()


def _matching(pattern: str, expected: str) -> Callable[[Any], str]:
    def parse(value: Any) -> str:
        if not re.fullmatch(pattern, str(value)):
            raise ValueError(f"expected {expected}, not {value!r}")
        return str(value)

    return parse


def _count(value: Any) -> int:
    return int(_matching(r"[0-9]{1,7}", "a whole number of up to seven digits")(value))


def _positive(value: Any) -> int:
    return int(_matching(r"[1-9][0-9]{0,5}", "a whole number from 1 to 999999")(value))


def _processes(value: Any) -> int:
    return int(_matching(r"[1-9]|[1-5][0-9]|6[0-4]", "a whole number from 1 to 64")(value))


def _switch(value: Any) -> bool:
    word = _matching(r"(?i)true|false|yes|no|on|off|1|0", "true or false")(value)
    return word.lower() in ("true", "yes", "on", "1")


def _url(value: Any) -> str:
    for parts in (urlsplit(url.strip()) for url in str(value).split(",")):
        # The message does not quote the value, which may hold a password.
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("expected an address such as https://search.example.org:9200")
    return str(value)


def _site_url(value: Any) -> str:
    pattern = r"https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?(/[A-Za-z0-9._~-]+)*/?"
    return _matching(pattern, "an address such as https://names.example.org")(value).rstrip("/")


def _time_zone(value: Any) -> ZoneInfo:
    try:
        return ZoneInfo(str(value))
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"expected a time zone such as Asia/Taipei, not {value!r}") from None


def _required_fields(value: Any) -> tuple[str, ...]:
    names = value if isinstance(value, list) else str(value).replace(",", " ").split()
    if unknown := [name for name in names if name not in REQUIRABLE]:
        raise ValueError(f"{unknown[0]!r} is not one of {', '.join(REQUIRABLE)}")
    return tuple(names)


def _read_by(parse: Callable[[Any], Any]) -> dict[str, Any]:
    return {"parse": parse}


@dataclass(frozen=True)
class Settings:
    """Every setting. `index_prefix` is `RENMING_INDEX_PREFIX`, or `index_prefix` in the file."""

    home: Path = field(default_factory=_default_home, metadata=_read_by(_path))
    cache: Path = field(default_factory=_default_cache, metadata=_read_by(_path))
    index_prefix: str = field(
        default="renming",
        metadata=_read_by(
            _matching(r"[a-z0-9][a-z0-9_.-]{0,99}", "lower-case letters, digits, - and _")
        ),
    )

    elasticsearch_url: str | None = field(default=None, repr=False, metadata=_read_by(_url))
    elasticsearch_timeout: int = field(default=8, metadata=_read_by(_positive))
    elasticsearch_api_key: str | None = field(default=None, repr=False)
    elasticsearch_username: str = "elastic"
    elasticsearch_password: str | None = field(default=None, repr=False)
    elasticsearch_ca_file: Path | None = field(default=None, metadata=_read_by(_path))

    engine_distribution: Path | None = field(default=None, metadata=_read_by(_path))
    engine_java_home: Path | None = field(default=None, metadata=_read_by(_path))
    engine_heap: str = field(
        default="1g", metadata=_read_by(_matching(r"[1-9]\d*[mg]", "a size such as 512m or 2g"))
    )
    engine_user: str = "nobody"

    institution_code: str = field(
        default="0230", metadata=_read_by(_matching(r"[0-9A-Za-z]{1,16}", "letters and digits"))
    )
    required_fields: tuple[str, ...] = field(
        default=("surname", "native_place"), metadata=_read_by(_required_fields)
    )
    item_types: Path | None = field(default=None, metadata=_read_by(_path))
    review_minutes: int = field(default=10, metadata=_read_by(_count))
    backup_hours: int = field(default=24, metadata=_read_by(_count))
    backup_keep: int = field(default=14, metadata=_read_by(_positive))
    backup_folder: Path | None = field(default=None, metadata=_read_by(_path))

    proxies: int = field(default=0, metadata=_read_by(_count))
    requests_per_minute: int = field(default=3000, metadata=_read_by(_count))
    closed: bool = field(default=False, metadata=_read_by(_switch))
    https: bool = field(default=False, metadata=_read_by(_switch))
    session_hours: int = field(default=12, metadata=_read_by(_positive))
    time_zone: ZoneInfo = field(
        default_factory=lambda: ZoneInfo("Asia/Taipei"), metadata=_read_by(_time_zone)
    )
    site_url: str | None = field(default=None, metadata=_read_by(_site_url))
    republic_years: bool = field(default=False, metadata=_read_by(_switch))
    contact_email: str | None = field(
        default=None,
        metadata=_read_by(_matching(r"[^@\s]+@[^@\s]+\.[^@\s]+", "an e-mail address")),
    )
    conventional_names: Path | None = field(default=None, metadata=_read_by(_path))
    shipped_names: bool = field(default=True, metadata=_read_by(_switch))
    processes: int = field(default_factory=_default_processes, metadata=_read_by(_processes))


def load_settings(environ: Mapping[str, str] = os.environ) -> Settings:
    """Read the settings. A variable wins over the file; an empty variable counts as unset."""
    known = {setting.name: setting for setting in fields(Settings)}
    path, from_file = _read_file(environ)
    if unknown := from_file.keys() - known.keys():
        raise SettingsError(f"{path}: there is no setting called {min(unknown)!r}.")

    values = {}
    for name, setting in known.items():
        variable = f"RENMING_{name.upper()}"
        if environ.get(variable):
            value, origin = environ[variable], variable
        elif name in from_file:
            value, origin = from_file[name], f"{name} in {path}"
        else:
            continue
        try:
            values[name] = setting.metadata.get("parse", str)(value)
        except ValueError as error:
            raise SettingsError(f"{origin}: {error}.") from None
    return Settings(**values)


def _read_file(environ: Mapping[str, str]) -> tuple[Path, dict[str, Any]]:
    named = environ.get("RENMING_CONFIG")
    home = _path(environ.get("RENMING_HOME") or _default_home())
    path = _path(named) if named else home / "renming.toml"
    try:
        return path, tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        if not named and isinstance(error, FileNotFoundError | NotADirectoryError):
            return path, {}
        raise SettingsError(f"Cannot read {path}: {error.strerror}.") from None
    except ValueError as error:
        raise SettingsError(f"{path} is not valid TOML: {error}.") from None
