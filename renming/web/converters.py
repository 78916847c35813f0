"""The parts of an address that name something."""

from werkzeug.routing import IntegerConverter


class SerialConverter(IntegerConverter):
    """`<serial:id>`: one spelling for each serial, and none for a number too long to be one."""

    regex = r"[1-9][0-9]{0,15}"
