"""A site's table of conventional names, as its settings make it."""

from renming.config.settings import Settings, SettingsError
from renming.indexer.names.conventional import (
    ConventionalFileError,
    ConventionalNames,
    read_entries,
    shipped_table,
)


def conventional_names(settings: Settings) -> ConventionalNames:
    """Raises SettingsError, with the line, if the institution's file cannot be used."""
    table = shipped_table() if settings.shipped_names else ConventionalNames()
    if not settings.conventional_names:
        return table
    try:
        return table.overruled_by(read_entries(settings.conventional_names))
    except ConventionalFileError as error:
        raise SettingsError(f"RENMING_CONVENTIONAL_NAMES: {error}") from None
