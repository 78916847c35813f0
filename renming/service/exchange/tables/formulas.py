"""Keeps text from being run as a formula by the spreadsheet that opens a CSV file."""

import re

# Spreadsheets skip white space before a formula, and East Asian ones take the full-width signs.
# Apostrophes in front are matched too, so that text which looks guarded already comes back whole.
_NEEDS_GUARD = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def guarded(text: str) -> str:
    """With an apostrophe in front, if it could be taken for a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(cell: str) -> str:
    """The text that `guarded` was given. Any other apostrophe stays, as in 't Hooft."""
    return cell[1:] if cell.startswith("'") and _NEEDS_GUARD.match(cell) else cell
