"""The time at which a word processor says that a file was made."""

import re

# Every file made from the blank templates of python-docx, python-pptx and PowerPoint has these.
_TEMPLATE_DATES = "2013-12-23T23:15", "2013-01-27T09:14", "2006-08-16T00:00"


def creation_date(stamp: str) -> str | None:
    """Unless it is a template's, or the zero of some clock."""
    is_real = re.match(r"(?:198[1-9]|199\d|20\d\d)-\d\d-\d\d", stamp)
    return stamp[:10] if is_real and not stamp.startswith(_TEMPLATE_DATES) else None
