"""One supplier under two spellings, such as "Acme" and "ACME, Inc."."""

from collections import defaultdict

from data import fields as f
from data.reading import roles as r
from data.reading.account import Account
from data.reading.identity import Parsed, key_of
from data.tables import Row
from data.text import words
from wording.phrases import listing

_LEGAL_FORMS = set(
    "inc llc ltd ltda limited corp corporation co company gmbh ag kg sa sl sas srl bv plc ab oy nv spa".split()
)


def _stem(name: str) -> tuple[str, ...]:
    found = [word for word in words(name.replace(".", "")) if word.isalnum()]
    while len(found) > 1 and found[-1] in _LEGAL_FORMS:
        found.pop()
    return tuple(found)


def join_spellings(parsed: Parsed, account: Account) -> None:
    """Where the suppliers are listed on a sheet of their own, that list says who is who. A scorecard does not."""
    if any(block.ours or (block.table is f.SUPPLIERS and not block.is_scorecard) for block in parsed):
        return
    by_name: dict[str, list[Row]] = defaultdict(list)
    bids_first = sorted(parsed, key=lambda block: block.is_scorecard)
    for row in (row for block in bids_first for row in parsed[block]):
        if name := key_of(row, f.SUPPLIER):
            by_name[name].append(row)
    by_stem = defaultdict(list)
    for name, rows in by_name.items():
        if any(map(str.isalpha, name)):
            by_stem[_stem(name)].append(rows)
    alike = [spellings for spellings in by_stem.values() if len(spellings) > 1]
    if not alike:
        return
    names = listing(f"“{rows[0].get(f.SUPPLIER)}”" for rows in alike[0])
    text = f"Are {names} one supplier?" + (f" {len(alike) - 1:,} more are alike." if len(alike) > 1 else "")
    rivals = any({key_of(x) for x in one} & {key_of(x) for x in other} for one, other, *_ in alike)
    dated = any(block.column(r.DATE) or block.column(r.ORDER) for block in parsed)
    likely = "separate" if rivals and not dated else "one"
    places = (rows[0].place(f.SUPPLIER) for spellings in alike for rows in spellings)
    options = {"one": "Yes", "separate": "No, they are different"}
    if account.ask("same-supplier", text, options, likely, places, lasting=False) == "one":
        for first, *others in alike:
            for row in (row for rows in others for row in rows):
                row.values[f.SUPPLIER.id] = first[0].get(f.SUPPLIER)
