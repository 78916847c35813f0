"""A person as EAC-CPF 2.0, the archives' format for an authority record.

The schema fixes the order of most elements, and refuses a list that is empty.
"""

from renming.service.exchange.eac.context import EacContext
from renming.service.exchange.eac.document import as_eac

__all__ = ["EacContext", "as_eac"]
