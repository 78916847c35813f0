"""SRU in a SOAP 1.1 envelope, as YAZ sends it unless it is told otherwise."""

from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from renming.service.exchange.xml_text import Xml, element
from renming.web.sru.responses import NAMESPACE

MEDIA_TYPES = ("text/xml", "application/xml", "application/soap+xml")
LARGEST_ENVELOPE = 64 * 2**10

_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_BETWEEN = " "  # a namespace and a name, in what the parser reports


class EnvelopeError(ValueError):
    """The body is not an SRU request in an envelope. Its argument says why."""


def parameters_in(body: bytes) -> list[tuple[str, str]]:
    """The names and values that the same request would have in an address."""
    envelope = _parsed(body)
    if envelope.tag != f"{_SOAP}{_BETWEEN}Envelope":
        raise EnvelopeError(f"Send a SOAP 1.1 Envelope, in the namespace {_SOAP}.")
    bodies = (each for each in envelope if each.tag == f"{_SOAP}{_BETWEEN}Body")
    asked = next((each for body in bodies for each in body), None)
    if asked is None or not asked.tag.startswith(NAMESPACE + _BETWEEN):
        raise EnvelopeError(f"The Body holds no request in the namespace {NAMESPACE}.")
    operation = _local_name(asked).removesuffix("Request")
    return [("operation", operation), *((_local_name(each), each.text or "") for each in asked)]


def enveloped(response: Xml) -> Xml:
    return element("SOAP:Envelope", element("SOAP:Body", response), xmlns_SOAP=_SOAP)


def fault(error: EnvelopeError) -> Xml:
    said = [element("faultcode", "SOAP:Client"), element("faultstring", str(error))]
    return enveloped(element("SOAP:Fault", said))


def _parsed(body: bytes) -> Element:
    if len(body) > LARGEST_ENVELOPE:
        raise EnvelopeError(f"An envelope may hold {LARGEST_ENVELOPE // 2**10} kB.")
    parser, builder = expat.ParserCreate(namespace_separator=_BETWEEN), TreeBuilder()
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise EnvelopeError(f"The XML cannot be read: {error}.") from None
    except EnvelopeError:
        raise
    except (LookupError, ValueError):
        raise EnvelopeError("The XML's encoding is not supported. Send UTF-8.") from None
    return builder.close()


def _refuse_doctype(*_: object) -> NoReturn:
    """Stops the parser before any entity is declared."""
    raise EnvelopeError("XML with a DOCTYPE is not read. Remove it.")


def _local_name(node: Element) -> str:
    return node.tag.rpartition(_BETWEEN)[2]
