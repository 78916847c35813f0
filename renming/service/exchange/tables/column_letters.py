"""What a spreadsheet calls its columns."""

from string import ascii_uppercase


def column_letters(number: int) -> str:
    """A for 1, and AA for 27. Importing openpyxl for this would take 20 MB."""
    before, last = divmod(number - 1, len(ascii_uppercase))
    return (column_letters(before) if before else "") + ascii_uppercase[last]
