"""Markdown tables, and their places in a page."""

import math
import re
from collections.abc import Iterable, Sequence

MISSING = "-"


def figure(value: float | None) -> str:
    """Three significant digits, with no exponent."""
    if value is None:
        return MISSING
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
    return f"{value:,.{decimals}f}"


def power(value: float, decimals: int = 1) -> str:
    return re.sub(r"e-0", "e-", f"{value:.{decimals}e}")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))


def fill_in(page: str, name: str, text: str) -> str:
    """Replaces what lies between the page's two markers for `name`."""
    opening, closing = f"<!-- benchmark: {name} -->", "<!-- end -->"
    before, found, rest = page.partition(opening)
    if not found:
        return page
    return f"{before}{opening}\n\n{text}\n\n{closing}{rest.partition(closing)[2]}"
