"""Numbers written as text: "$ 1,234.50", "1.234,50 €", "12 days"."""

import re
from typing import NamedTuple

_NUMBER = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d|(?<![^\W\d])[.,]\d)[\d.,]*(?<![.,]))"
    r"(?:[.,]-?(?!\w))?(?P<exponent>[eE][-+]?\d{1,3})?(?P<after>.*)"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3}")
_PLAIN = str.maketrans("−–０１２３４５６７８９．，％－", "--0123456789.,%-")
_OTHER = {".": ",", ",": "."}


class Written(NamedTuple):
    digits: str  # with the sign and the exponent, and still with its points and commas
    decimal: str  # the decimal mark that these digits prove, if any
    ambiguous: str  # the comma of "1,234" or the point of "1.234", which may or may not be the decimal mark
    mark: str  # the text around the digits

    def value(self, decimal: str) -> float:
        decimal = self.decimal or decimal or "."
        return float(self.digits.replace(_OTHER[decimal], "").replace(",", "."))


def split_number(text: str) -> Written | None:
    """`text` has been tidied, so its spaces are plain ones."""
    text = text.lstrip("'").translate(_PLAIN)
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    match = _NUMBER.fullmatch(text) if len(text) <= 100 else None
    if match is None:
        return None
    before, after = match["before"].strip(), match["after"].strip()
    is_price_basis = re.fullmatch(r"/ ?10+ ?\D+", after)  # such as "/100 kg"
    if re.match(r"\W*\d", after) and not is_price_basis:
        return None  # a range, a date or a fraction
    negative = before.startswith("-") or before.endswith("-") or after == "-"
    digits = re.sub("[ '’]", "", match["digits"])
    marks = re.findall("[.,]", digits)
    decimal = ambiguous = ""
    if len(marks) > 1:
        thousands_only = len(set(marks)) == 1
        decimal = _OTHER[marks[0]] if thousands_only else marks[-1]
        whole, _, fraction = digits.partition(decimal)
        if not _GROUPED.fullmatch(whole) or not (thousands_only or fraction.isdigit()):
            return None
    elif marks:
        unclear = _GROUPED.fullmatch(match["digits"]) and not match["exponent"]
        decimal, ambiguous = ("", marks[0]) if unclear else (marks[0], "")
    signed = f"{'-' * negative}{digits}{match['exponent'] or ''}"
    return Written(signed, decimal, ambiguous, f"{before.strip('+-')} {after.rstrip('-')}".strip())
