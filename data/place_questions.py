"""A place that is unknown or ambiguous, as a question. An upload and the Plan page ask it in the same words."""

from typing import NamedTuple

from data import fields as f
from data.place_edits import with_place
from data.places.finding import described, written_out
from data.reading.account import Account
from data.tables import Tables
from data.text import file_name, shortened
from data.validation.dataset import Dataset
from data.validation.estimates import PlaceInDoubt
from wording.phrases import listing

PREFIX = "place-"
_AS_IT_IS = "as-it-is"


class Answer(NamedTuple):
    label: str
    place: str  # what goes into the cell


def question_id(doubt: PlaceInDoubt) -> str:
    name = file_name(doubt.written or doubt.entries[0].good[f.SUPPLIER]).lower()
    return f"{PREFIX}{'to' if doubt.field is f.DELIVER_TO else 'of'}-{name}"


def question(doubt: PlaceInDoubt) -> str:
    written = f"“{shortened(doubt.written, 60)}”"
    if doubt.field is f.DELIVER_TO:
        return f"Goods are delivered to {written}, which {doubt.found.doubt}. Where is it?"
    who = listing((entry.good[f.SUPPLIER] for entry in doubt.entries), 3)
    if not doubt.written:
        return f"There is no Country or City for {who}. Where does it ship from?"
    return f"The place of {who}, {written}, {doubt.found.doubt}. Where is it?"


def meanwhile(doubt: PlaceInDoubt) -> str:
    """What the plan rests on until it is answered."""
    if spot := doubt.found.spot:
        return f"Take {spot.name}{' as a whole' if spot.is_rough else ''}"
    return "Estimate no routes there" if doubt.field is f.DELIVER_TO else "Count it as the worst of the other routes"


def answers(doubt: PlaceInDoubt) -> list[Answer]:
    found = [Answer(described(town), written_out(town)) for town in doubt.found.options]
    if (spot := doubt.found.spot) and spot.is_rough:
        found.append(Answer(f"{spot.name} as a whole", spot.name))
    return found


def open_doubts(dataset: Dataset) -> list[str]:
    """For a report."""
    return [f"{question(doubt)} Assumed: {meanwhile(doubt)}." for doubt in dataset.catalogue.places.doubts]


def with_places_answered(dataset: Dataset, account: Account) -> Tables:
    """The same tables where none is answered."""
    tables = dataset.tables
    for doubt in dataset.catalogue.places.doubts:
        options = {str(number): answer for number, answer in enumerate(answers(doubt), start=1)}
        labels = {_AS_IT_IS: meanwhile(doubt)} | {number: answer.label for number, answer in options.items()}
        places = (entry.place(_column(doubt, entry.table, has_city=f.CITY in entry.good)) for entry in doubt.entries)
        given = account.ask(question_id(doubt), question(doubt), labels, _AS_IT_IS, places)
        if given in options:
            tables = with_place(tables, doubt, options[given].place)
    return tables


def _column(doubt: PlaceInDoubt, table: f.Table, *, has_city: bool) -> f.Field:
    if table is f.SUPPLIERS:
        return f.CITY if has_city else f.COUNTRY
    return f.VALUE if table is f.SETTINGS else doubt.field
