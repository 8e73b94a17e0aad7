"""The account of a reading: what is asked, what was set aside, and what was done without asking."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from data.issues import Issue, Place
from data.reading.numbers import split_number
from data.tables import Row
from data.text import id_key, tidy
from wording.phrases import listing

LEAVE_OUT = "leave-out"
_MOST_REASONS = 30


@dataclass(eq=False)
class Question:
    """About a column or a kind of fault, however many cells have it."""

    id: str  # the same for every file of one layout
    text: str
    options: Mapping[str, str]  # their texts, by id; none where a figure is wanted
    assumed: str | None  # None where no reading is safe
    lasting: bool  # the answer is about the layout, and so holds for the next file of this shape
    places: list[Place] = field(default_factory=list)
    answer: str | None = None
    reported: bool = False  # each of its cells has an issue of its own
    wants_text: bool = False  # in place of a figure

    @property
    def free_answers(self) -> str:
        return "a city and its country" if self.wants_text else f"a number, or {LEAVE_OUT}"

    @property
    def assumption(self) -> str:
        return f"{self.text} Assumed: {self.options[self.assumed or '']}."

    @property
    def decision(self) -> str:
        return f"{self.text} Answered: {self.options.get(self.answer or '', self.answer)}."

    @property
    def issue(self) -> Issue:
        values = listing(self.options, 12, "or") or self.free_answers
        cure = f"Answer on the Data page, or pass --answer {self.id}=VALUE with {values}."
        return Issue(self.places[0] if self.places else Place(), self.text, cure)


class Proof(NamedTuple):
    """What a sheet's own arithmetic shows."""

    text: str
    holds: bool = True


class PricedPack(NamedTuple):
    quoted: float  # the size of the supplier's pack
    priced: float  # how much the price in the tables is for
    measure: str  # of both, such as "kg"; blank for pieces
    is_the_unit: bool  # the buyer's quantity counts packs of the size that is priced


class SetAside(NamedTuple):
    place: Place
    reason: str


def set_aside_lines(set_aside: Iterable[SetAside]) -> list[str]:
    """One line for each reason."""
    by_reason: dict[str, list[str]] = {}
    for place, reason in set_aside:
        by_reason.setdefault(reason, []).append(place.address)
    lines = [f"Set aside: {listing(cells, 8)}. {reason}" for reason, cells in by_reason.items()]
    more = [f"Cells were set aside for {len(lines) - _MOST_REASONS:,} more reasons."]
    return lines[:_MOST_REASONS] + more if len(lines) > _MOST_REASONS else lines


class Account:
    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        self.asked: dict[str, Question] = {}
        self.set_aside: list[SetAside] = []
        self.notes: list[str] = []
        self.proofs: list[Proof] = []
        self.issues: list[Issue] = []
        self.filled: set[tuple[str, str, str]] = set()  # blanks given a value: the keys of family, supplier and field
        self.withdrawn: set[tuple[str, str]] = set()  # bids that the sheet takes back: the keys of family and supplier
        self.packed: list[tuple[Row, PricedPack]] = []  # the bids that have a pack size
        self._headers: dict[str, list[str]] = {}
        # By question: its text, whose counts and examples are of the first sheet alone, and all its sheets.
        self._first: dict[str, tuple[str, set[str]]] = {}

    @property
    def blocking(self) -> list[Question]:
        return [x for x in self.asked.values() if x.answer is None and x.assumed is None]

    def ask(
        self,
        id: str,
        text: str,
        options: Mapping[str, str],
        assumed: str | None,
        places: Iterable[Place | None] = (),
        *,
        lasting: bool = True,
    ) -> str | None:
        """The buyer's answer, or else the assumed one. Asking again adds cells to the same question."""
        places = list(filter(None, places))
        id = self._id_for(id, assumed, places)
        question = self._question(Question(id, text, options, assumed, lasting), places)
        given = self.answers.get(id)
        if given in question.options:
            question.answer = given
        elif given is not None:
            self._refuse(question, given)
        return question.answer or question.assumed

    def ask_figure(self, id: str, text: str, places: Iterable[Place | None]) -> float | str | None:
        """A number above 0, LEAVE_OUT, or None while it is not answered."""
        question = self._question(Question(id, text, {}, None, lasting=False), places)
        given = self.answers.get(id)
        written = split_number(tidy(given or ""))
        if given == LEAVE_OUT:
            question.answer = given
            return given
        if written and written.ambiguous != "," and written.mark in ("", "%") and 0 < written.value(".") < 1e12:
            question.answer = given
            return written.value(".")
        if given is not None:
            self._refuse(question, given)
        return None

    def ask_place(self, id: str, text: str, is_known: Callable[[str], bool]) -> str | None:
        """None while it is not answered with a place that is known."""
        question, given = self._question(Question(id, text, {}, None, True, wants_text=True), ()), self.answers.get(id)
        if given and is_known(given):
            question.answer = given
        elif given:
            question.text = f"“{given[:80]}” is not a place that is known. {text}"
        return question.answer

    def column_id(self, kind: str, label: str, header: str) -> str:
        """Sheets that have the same header in the same column share one question."""
        headers = self._headers.setdefault(f"{kind}-{label}", [])
        if id_key(header) not in headers:
            headers.append(id_key(header))
        position = headers.index(id_key(header))
        return f"{kind}-{label}-{position + 1}" if position else f"{kind}-{label}"

    def rehearsal(self) -> "Account":
        """For a reading that is only tried. It has the same answers, and its questions get the same ids."""
        other = Account(self.answers)
        other._headers = self._headers
        return other

    def put_aside(self, place: Place | None, reason: str) -> None:
        self.set_aside.append(SetAside(place or Place(), reason))

    def _id_for(self, id: str, assumed: str | None, places: Iterable[Place | None]) -> str:
        """What is likely of one sheet is never assumed of another where it is not. That one is asked on its own."""
        sheets, first = {place.sheet for place in places if place}, self.asked.get(id)
        if first and first.assumed not in (None, assumed) and sheets and sheets.isdisjoint(self._first[id][1]):
            return f"{id}-{assumed or 'open'}"
        return id

    def _question(self, new: Question, places: Iterable[Place | None]) -> Question:
        question = self.asked.setdefault(new.id, new)
        added = list(filter(None, places))
        question.places += added
        first_text, sheets = self._first.setdefault(new.id, (new.text, set()))
        sheets.update(place.sheet for place in added)
        if len(sheets) > 1 and (new.text != first_text or question.text != first_text):
            reach = f"{len(question.places):,} places on {len(sheets)} sheets"
            question.text = f"{first_text} The answer holds for {reach}."
        return question

    def _refuse(self, question: Question, given: str) -> None:
        self.issues.append(Issue(Place(), f"“{given[:80]}” is no answer to {question.id}.", question.issue.cure))
