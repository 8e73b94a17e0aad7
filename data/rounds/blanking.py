"""Takes other suppliers' names and any sums of money out of the buyer's own text, before a supplier sees it."""

import re
from collections.abc import Callable, Iterator

from data.text import tidy
from model.problem import Problem

BLANK = "[…]"
_LEGAL_FORM = re.compile(
    r"([ ,&]+(inc|ltd|limited|llc|plc|co|corp|corporation|company|gmbh|ag|kg|s\.?a|sas|sarl|s\.?l|s\.?r\.?l|spa|"
    r"b\.?v|n\.?v|ab|oy|pty|de c\.?v|ltda)\.?)+$",
    re.IGNORECASE,
)
# A firm's first word stands for it, unless it is one of these, which descriptions need.
_COMMON = set(
    "advanced allied american atlantic best black blue british cable central chemical copper east eastern electric "
    "electrical euro european fast first food fresh general glass global gold green high industrial international "
    "light metal metals national north northern office pacific packaging paper pipe plastic plastics power precision "
    "premium prime quality rubber safety silver south southern standard star steel stone supplier supply timber tool "
    "tools united universal valve vendor bidder water west western white wire wood".split()
)
_SIGNS = "[$€£¥₹]|USD|EUR|GBP|CHF|MXN|BRL|CAD|AUD|CNY|JPY|INR"


def blanker(problem: Problem, reader: str) -> Callable[[str], str]:
    """For text that goes to the supplier `reader`."""
    portfolio = problem.portfolio
    own = portfolio.supplier[reader]
    names = {name for other in portfolio.suppliers if other is not own for name in (other.id, other.name)}
    names |= {family.former_supplier for family in portfolio.families}
    readers = {form.casefold() for name in (own.id, own.name) for form in _forms(name)}
    forms = {form for name in names for form in _forms(name) if form.casefold() not in readers}
    # A short name, such as "IN", is an ordinary word in any other case.
    patterns = [re.escape(x) if len(x) <= 3 else f"(?i:{re.escape(x)})" for x in sorted(forms, key=len, reverse=True)]
    signs = f"(?i:{_SIGNS}|{re.escape(problem.currency)})"
    patterns += [rf"{signs} ?\d(?:[\d.,']*\d)?", rf"\d(?:[\d.,']*\d)? ?{signs}"]
    letter = r"[A-Za-z0-9À-ɏ]"  # scripts without spaces have no edges to their words
    found = re.compile(rf"(?<!{letter})(?:{'|'.join(patterns)})(?!{letter})")
    return lambda text: found.sub(BLANK, tidy(text))


def _forms(name: str) -> Iterator[str]:
    """A single letter or a bare number names nobody."""
    name = tidy(name)
    first = name.partition(" ")[0].strip(",.")
    is_telling = len(first) >= 4 and first.casefold() not in _COMMON
    for form in (name, _LEGAL_FORM.sub("", name), first if is_telling else ""):
        if len(form) > 1 and any(map(str.isalpha, form)):
            yield form
