"""Opens the catalogue for a command."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from renming.cli.engine import console_progress
from renming.config.settings import load_settings

if TYPE_CHECKING:
    from renming.service.catalogue import Catalogue
    from renming.service.upkeep.backups import Backups


def opened_catalogue() -> AbstractContextManager[Catalogue]:
    from renming.service.catalogue import open_catalogue

    return open_catalogue(load_settings(), console_progress())


def opened_backups() -> AbstractContextManager[Backups]:
    from renming.service.catalogue import open_backups

    return open_backups(load_settings(), console_progress())
