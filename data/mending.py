"""Whatever fails the checks on upload becomes a question for its column, so that no file is a dead end."""

from collections import defaultdict
from dataclasses import replace

from data import fields as f
from data.fields import Field, Table
from data.place_edits import with_destination
from data.place_questions import with_places_answered
from data.places.finding import find_place
from data.reading.account import LEAVE_OUT, Account
from data.reading.eligibility import note_as_withdrawn, says_rejected
from data.reading.gaps import has_destination, without_rows
from data.reading.values import NOT_A_NUMBER
from data.tables import Tables
from data.text import shortened
from data.validation.cells import Fault, InvalidTables
from data.validation.dataset import Dataset, validate
from wording.phrases import counted, listing

_ROUNDS = 5  # leaving a row out can show up another fault
_ESTIMATE = "estimate"
_NOUNS = {f.OFFERS: "bids", f.FAMILIES: "items"}


def checked(tables: Tables, account: Account) -> Dataset | None:
    """None where faults are left; those are then among the account's issues."""
    for attempt in range(_ROUNDS):
        try:
            dataset = validate(tables)
        except InvalidTables as error:
            groups: dict[tuple[Table, Field], list[Fault]] = defaultdict(list)
            for fault in error.faults:
                groups[fault.entry.table, fault.field].append(fault)
            groups = _without_echoes(groups)
            answers = {key: _ask(tables, *key, faults, account) for key, faults in groups.items()}
            if not answers or None in answers.values() or attempt == _ROUNDS - 1:
                account.issues += error.issues
                return None
            for (table, field), answer in answers.items():
                tables = _mended(tables, table, field, groups[table, field], answer or "", account)
            if account.blocking:
                return None
        else:
            if (answered := with_places_answered(dataset, account)) is not dataset.tables:
                dataset = validate(answered)
            return replace(dataset, tables=dataset.tables.without_origins())
    return None


def _without_echoes(groups: dict[tuple[Table, Field], list[Fault]]) -> dict[tuple[Table, Field], list[Fault]]:
    """Rows that are at fault in several required cells need only one question."""
    asked: set[int] = set()
    kept = {}
    for (table, field), faults in groups.items():
        rows = {id(fault.entry.row) for fault in faults}
        if not rows <= asked:
            kept[table, field] = faults
        if field in table.required:
            asked |= rows
    return kept


def _ask(tables: Tables, table: Table, field: Field, faults: list[Fault], account: Account) -> str | None:
    options: dict[str, str] = {}
    filled = any(not fault.entry.blank(field) for fault in faults)
    if field.choices and len(field.choices) <= 6 and table in (f.OFFERS, f.SUPPLIERS, f.LEGS):
        options |= {choice.lower(): f"Use {choice}" for choice in field.choices}
    leaves_nothing = table in _NOUNS and len({id(fault.entry.row) for fault in faults}) == len(tables[table])
    if not leaves_nothing and (table is not f.SUPPLIERS or field is f.SUPPLIER):
        options[LEAVE_OUT] = f"Leave these {_NOUNS.get(table, 'rows')} out"
    if field is f.DEMAND and filled:
        options["one-each"] = "Take one of each"
    if field not in table.required and table in (f.OFFERS, f.FAMILIES, f.SUPPLIERS):
        if filled and field not in f.ROUTE:
            options["blank"] = "Take these cells as blank"
        options["ignore"] = "Plan without distances" if field in f.ROUTE else f"Plan without {field.label}"
    has_places = any(row.get(f.COUNTRY) or row.get(f.CITY) for row in tables[f.SUPPLIERS])
    if field is f.DISTANCE and table is not f.LEGS and not filled and has_places and not has_destination(tables):
        options[_ESTIMATE] = "Estimate them from the suppliers' places"
    if field is f.TIER_TO:
        options["blank"] = "Take these cells as blank"
    if not options:
        return None
    first = faults[0]
    where = f"{field.label}: {first.problem}" if field.label not in first.problem else first.problem
    text = f"{where} {first.cure} Or what should happen to {counted(len(faults), 'such cell')}?"
    text += _with_numbers(field, faults)
    question = f"bad-{field.id}" if table is f.OFFERS else f"bad-{field.id}-in-{table.name.lower().replace(' ', '-')}"
    places = (fault.entry.place(field) for fault in faults)
    likely = "blank" if field in f.ADDED_SINCE_FORMAT_1 and "blank" in options else None
    answer = account.ask(question, text, options, likely, places, lasting=False)
    account.asked[question].reported = True
    return answer


def _with_numbers(field: Field, faults: list[Fault]) -> str:
    """A real bid such as "30.48 (special order)" must not go unseen among cells that say "discontinued"."""
    places = (fault.entry.place(field) for fault in faults)
    found = [place for place in places if any(map(str.isdigit, place.found))]
    if faults[0].problem != NOT_A_NUMBER[0] or len(found) in (0, len(faults)):
        return ""
    examples = listing((f"“{shortened(' '.join(place.found.split()), 30)}” in {place.address}" for place in found), 3)
    return f" {counted(len(found), 'of them holds', 'of them hold')} a number that may count: {examples}."


def _mended(tables: Tables, table: Table, field: Field, faults: list[Fault], answer: str, account: Account) -> Tables:
    rows = [fault.entry.row for fault in faults]
    if answer in (LEAVE_OUT, "blank"):
        for fault in faults:
            account.put_aside(fault.entry.place(field), fault.problem)
    if answer == LEAVE_OUT:
        for fault in faults:
            if field is f.PRICE and says_rejected(fault.entry.place(field).found):
                note_as_withdrawn(fault.entry.row, account)
        return without_rows(tables, rows)
    if answer == _ESTIMATE:
        text = "Where are the goods delivered? Give a city and its country."
        return with_destination(tables, account.ask_place("deliver-to", text, lambda x: bool(find_place(x).spot)))
    if answer == "ignore":
        cleared = f.ROUTE if field in f.ROUTE else (field,)
        for row in (*tables[table], *(tables[f.SUPPLIERS] + tables[f.OFFERS] if field in f.ROUTE else ())):
            for column in cleared:
                row.values.pop(column.id, None)
        return tables.with_rows(f.LEGS, []) if field in f.ROUTE else tables
    values = {"one-each": 1.0, **{choice.lower(): choice for choice in field.choices}}
    for row in rows:
        if answer == "blank":
            row.values.pop(field.id, None)
        else:
            row.values[field.id] = values[answer]
    return tables
