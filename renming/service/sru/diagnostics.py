"""SRU's numbered reasons for refusing a request."""

from enum import Enum

from renming.service.errors import RenmingError


class Diagnostic(Enum):
    """Those that are used here, each with its number and wording in the standard's list."""

    UNAVAILABLE = 2, "System temporarily unavailable"
    OPERATION = 4, "Unsupported operation"
    VERSION = 5, "Unsupported version"
    PARAMETER_VALUE = 6, "Unsupported parameter value"
    MISSING_PARAMETER = 7, "Mandatory parameter not supplied"
    PARAMETER = 8, "Unsupported parameter"
    SYNTAX = 10, "Query syntax error"
    LONG_QUERY = 12, "Too many characters in query"
    PARENTHESES = 13, "Invalid or unsupported use of parentheses"
    QUOTES = 14, "Invalid or unsupported use of quotes"
    CONTEXT_SET = 15, "Unsupported context set"
    INDEX = 16, "Unsupported index"
    RELATION = 19, "Unsupported relation"
    RELATION_MODIFIER = 20, "Unsupported relation modifier"
    LONG_TERM = 23, "Too many characters in term"
    EMPTY_TERM = 27, "Empty term unsupported"
    MASKING = 28, "Masking character not supported"
    SHORT_STEM = 29, "Masked words too short"
    ANCHORING = 31, "Anchoring character not supported"
    MANY_BOOLEANS = 38, "Too many boolean operators in query"
    PROXIMITY = 39, "Proximity not supported"
    BOOLEAN_MODIFIER = 46, "Unsupported boolean modifier"
    MASK_POSITION = 49, "Masking character in unsupported position"
    PAST_THE_END = 61, "First record position out of range"
    NO_SUCH_RECORD = 65, "Record does not exist"
    SCHEMA = 66, "Unknown schema for retrieval"
    PACKING = 71, "Unsupported record packing"
    XPATH = 72, "XPath retrieval unsupported"
    SORTING = 80, "Sort not supported"
    STYLESHEET = 110, "Stylesheets not supported"

    def __init__(self, number: int, wording: str) -> None:
        self.uri, self.wording = f"info:srw/diagnostic/1/{number}", wording


class DiagnosticError(RenmingError):
    """A refusal. `details` is what was refused, or the limit that it passed."""

    def __init__(self, diagnostic: Diagnostic, details: object) -> None:
        super().__init__(f"{diagnostic.wording}: {details}")
        self.diagnostic, self.details = diagnostic, str(details)
