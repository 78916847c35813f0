"""One person at a time as public XML, for the protocols that put records in an envelope."""

from collections.abc import Callable
from dataclasses import dataclass

from renming.service.exchange import marc
from renming.service.exchange.dublin_core import dublin_core
from renming.service.exchange.xml_text import Xml
from renming.service.records.person import Person


@dataclass(frozen=True)
class XmlViews:
    """Give it people whose links have been followed."""

    options: marc.MarcOptions
    address_of: Callable[[int], str]

    def marcxml(self, person: Person) -> Xml:
        """A `record` element that declares its own namespace."""
        return marc.as_marcxml(person, self.options)

    def dublin_core(self, person: Person) -> list[Xml]:
        """The `dc:` elements. Whatever wraps them declares `dublin_core.NAMESPACE`."""
        return dublin_core(person, self.address_of, self.options.credits_of(person))
