"""What is wrong with an input, where, and what to do about it."""

import string
from collections.abc import Iterable
from typing import NamedTuple

_LETTERED_COLUMNS = 18_278  # A to ZZZ


class Place(NamedTuple):
    sheet: str = ""
    cell: str = ""
    found: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.sheet and f"Sheet “{self.sheet}”", self.cell_name)))

    @property
    def address(self) -> str:
        """As a spreadsheet writes it: Bids!D7."""
        return "!".join(filter(None, (self.sheet, self.cell)))

    @property
    def cell_name(self) -> str:
        return f"cell {self.cell}" if self.cell.isalnum() else self.cell


class Issue(NamedTuple):
    place: Place
    problem: str
    cure: str

    def __str__(self) -> str:
        where = str(self.place) + (f" (“{self.place.found}”)" if self.place.found else "")
        return f"{where}{': ' if where else ''}{self.problem} {self.cure}"


class InputError(Exception):
    def __init__(self, issues: Iterable[Issue]) -> None:
        self.issues = tuple(dict.fromkeys(issues))
        super().__init__(self.issues)

    def __str__(self) -> str:
        return "\n".join(map(str, self.issues))


def refusal(problem: str, cure: str) -> InputError:
    """An error about the file as a whole."""
    return InputError([Issue(Place(), problem, cure)])


def column_letter(index: int) -> str:
    """From 0. A text file may be wider than any letters reach, and those columns go by their number."""
    if index < len(string.ascii_uppercase):
        return string.ascii_uppercase[index]
    from openpyxl.utils import get_column_letter  # it takes longer to import than most files take to read

    return get_column_letter(index + 1) if index < _LETTERED_COLUMNS else f"[{index + 1}]"
