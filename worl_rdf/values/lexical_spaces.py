"""The lexical spaces of the subtypes of `xsd:string`, of binary data and of XML literals.

The string types are regular expressions. The `parse_` functions return None for ill-typed text.
"""

import binascii
import re

NAME_START_RANGES = (
    *((0x3A, 0x3A), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A), (0xC0, 0xD6), (0xD8, 0xF6)),
    *((0xF8, 0x2FF), (0x370, 0x37D), (0x37F, 0x1FFF), (0x200C, 0x200D), (0x2070, 0x218F)),
    *((0x2C00, 0x2FEF), (0x3001, 0xD7FF), (0xF900, 0xFDCF), (0xFDF0, 0xFFFD), (0x10000, 0xEFFFF)),
)
NAME_RANGES = (
    *NAME_START_RANGES,
    *((0x2D, 0x2E), (0x30, 0x39), (0xB7, 0xB7), (0x300, 0x36F), (0x203F, 0x2040)),
)
_NAME_START = "".join(f"{chr(low)}-{chr(high)}" for low, high in NAME_START_RANGES)
_NAME_PART = "".join(f"{re.escape(chr(low))}-{chr(high)}" for low, high in NAME_RANGES)

NORMALIZED_STRING = r"[^\t\n\r]*"
TOKEN = r"(?:[^\t\n\r ]+(?: [^\t\n\r ]+)*)?"
NMTOKEN = f"[{_NAME_PART}]+"
NAME = f"[{_NAME_START}][{_NAME_PART}]*"
NCNAME = NAME.replace(":-:", "")
LANGUAGE = r"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*"

_BASE64 = r"[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?"


def parse_hex(lexical: str) -> bytes | None:
    if len(lexical) % 2 or not re.fullmatch("[0-9a-fA-F]*", lexical):
        return None
    return bytes.fromhex(lexical)


def parse_base64(lexical: str) -> bytes | None:
    packed = lexical.replace(" ", "")
    if len(packed) % 4 or not re.fullmatch(_BASE64, packed) or not re.fullmatch(TOKEN, lexical):
        return None
    return binascii.a2b_base64(packed)


def format_base64(octets: bytes) -> str:
    return binascii.b2a_base64(octets, newline=False).decode()


def parse_xml(lexical: str) -> str | None:
    """The content as canonical XML, or None if it is not well formed.

    It is parsed inside an element, where no entity can be declared, so none is expanded.
    """
    from html import unescape
    from xml.etree.ElementTree import ParseError, canonicalize

    try:
        wrapped = canonicalize(f"<w>{lexical}</w>", with_comments=True)
    except (ParseError, ValueError):
        return None
    # ElementTree escapes comments and processing instructions, where no parser would undo it.
    content = wrapped[len("<w>") : wrapped.rindex("</w>")]
    return re.sub(r"(?s)<!--.*?-->|<\?.*?\?>", lambda match: unescape(match[0]), content)
