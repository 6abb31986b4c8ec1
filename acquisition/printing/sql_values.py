"""SQL values as text, as JSON and as CSV cells."""

import json
import math
import re
from decimal import Decimal
from typing import Any

_FORMULA = re.compile(r"[\t\r]|\s*[=+@-]")
_NUMBER = re.compile(r"[+-]?\d[\d.,-]*|-")


def csv_cell(value: Any) -> str:
    """The value as text, after an apostrophe if a spreadsheet would run it as a formula."""
    text = as_text(value).replace("\r\n", "\n").replace("\r", "\n")
    is_formula = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{text}" if is_formula else text


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | list | dict):
        return json.dumps(for_json(value), ensure_ascii=False)
    return str(for_json(value) if isinstance(value, float) and math.isfinite(value) else value)


def for_json(value: Any) -> Any:
    if isinstance(value, float):
        # A FLOAT column's 0.3 arrives as 0.30000001192092896.
        is_single = math.isfinite(value) and value.hex().partition("p")[0].endswith("0000000")
        shortened = float(f"{value:.7g}") if is_single and abs(value) < 1e4 else value
        return shortened if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return list(map(for_json, value))
    if isinstance(value, dict):
        return {str(key): for_json(item) for key, item in value.items()}
    if isinstance(value, Decimal):
        return float(value)
    return value if value is None or isinstance(value, int | str) else str(value)
