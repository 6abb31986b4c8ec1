"""XML elements in which users' text stays text."""

import re
from xml.sax.saxutils import escape

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(text: object) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", str(text)), {'"': "&quot;"})


def element(name: str, attributes: dict[str, object], *children: str) -> str:
    """An element around `children`, which are markup. An attribute that is None is left out."""
    opening = name + "".join(f' {k}="{escaped(v)}"' for k, v in attributes.items() if v is not None)
    return f"<{opening}>\n{''.join(children)}</{name}>\n" if children else f"<{opening}/>\n"
