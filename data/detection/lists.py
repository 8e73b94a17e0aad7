"""Drafts a sheet as a list: one row for each bid, family, supplier or setting."""

import itertools
from collections import Counter
from functools import partial

from data import fields as f
from data.detection.arithmetic import multiplies
from data.detection.draft import GUESSED, PROVEN, Draft, Evidence, Frame, Guess
from data.detection.matching import find_price_breaks, guess_from_header, settle_item, settle_rivals
from data.detection.tiers import draft_tiers
from data.fields import Field, Table
from data.files.sheet import Sheet, shown
from data.reading import roles as r
from data.reading.header_words import is_pack_size, read_header, says_suppliers
from data.reading.headers import BY_WORDS, LOOSE, MISSPELT, OWN_NAME, WEAK, match_header
from data.reading.layout import Name, Source
from data.reading.names import LABEL, looks_like_name, name_in
from data.reading.summaries import is_estimate
from data.text import id_key, words

_MOST_MULTIPLIED = 12  # numeric columns; every three of them are tried
_AGAINST_WINNERS = 6  # points: those of a supplier and a price
# On a sheet of suppliers "Capacity" is the total, and on one of families "Supplier" is today's.
_BORROWED_HEADERS = {f.SUPPLIERS: (f.CAPACITY, f.TOTAL_CAPACITY), f.FAMILIES: (f.SUPPLIER, f.CURRENT)}


def draft_list(frame: Frame, table: Table) -> Draft:
    if table is f.DISCOUNTS:
        return draft_tiers(frame)
    if table not in r.MAIN_TABLES:
        matches = (match_header(x.header, table.fields, forgiving=True) for x in frame.samples)
        guesses = [Guess(x, m.field, m.rank) if m else Guess(x) for x, m in zip(frame.samples, matches, strict=True)]
        draft = Draft(frame, table.name, guesses)
        settle_rivals(draft)
        return draft
    roles = r.FLAT_ROLES if table is not f.SUPPLIERS else r.SUPPLIER_ROLES
    draft = Draft(frame, table.name, [guess_from_header(sample, roles) for sample in frame.samples])
    if table is f.OFFERS:
        find_price_breaks(draft)
        _use_arithmetic(draft)
    if table is not f.SUPPLIERS:
        settle_item(draft)
    _settle_supplier(draft, table)
    if table in _BORROWED_HEADERS:
        _keep_to(draft, table)
    settle_rivals(draft)
    if table is f.OFFERS:
        _guess_item_and_supplier(draft)
        _take_the_suppliers_pack(draft)
        supplier = draft.first(f.SUPPLIER)
        for city in draft.having(f.CITY):
            if not _is_the_suppliers(city, supplier, draft.first(f.FAMILY)):
                city.become(None)
        if supplier and not draft.first(f.FAMILY) and len(supplier.sample.distinct) > 1:
            draft.item = Name(Source.SHEET)
        if draft.price_count and (draft.first(f.FAMILY) or draft.item):
            named = draft.supplier or draft.headings or (supplier and supplier.rank < GUESSED)
            draft.evidence = Evidence.PLAIN if named else Evidence.NO_SUPPLIER
        if supplier and _names_the_winners(draft, supplier):
            draft.bonus -= _AGAINST_WINNERS
    return draft


def _take_the_suppliers_pack(draft: Draft) -> None:
    """Of two columns of pack sizes, theirs says so or differs between an item's bids. The other is the buyer's."""
    pack, item = draft.first(r.PACK), draft.first(f.FAMILY)
    if pack is None or item is None or says_suppliers(pack.header) or not _follows(pack, item):
        return
    for other in (guess for guess in draft.unused() if is_pack_size(guess.header)):
        agree = any(a and a == b for a, b in zip(pack.sample.texts, other.sample.texts, strict=True))
        if says_suppliers(other.header) or (agree and not _follows(other, item)):
            pack.become(None)
            other.become(r.PACK, BY_WORDS)
            return


def _names_the_winners(draft: Draft, supplier: Guess) -> bool:
    """Beside a bid matrix, a column such as "Lowest vendor" holds the headers of its bidders."""
    headers = [id_key(guess.header) for guess in draft.guesses if guess.sample.numeric]
    heading = [name for name in supplier.sample.distinct if any(f"{x} ".startswith(f"{name} ") for x in headers)]
    return supplier.sample.wordy and len(heading) > len(supplier.sample.distinct) / 2


def _keep_to(draft: Draft, table: Table) -> None:
    other, own = _BORROWED_HEADERS[table]
    for guess in draft.guesses:
        match = match_header(guess.header, (other,))
        if match and match.rank < WEAK and guess.field in (None, other):
            guess.become(own, WEAK)
        elif guess.field not in r.roles_of(table):
            guess.become(None)


def _settle_supplier(draft: Draft, table: Table) -> None:
    """A supplier's name stands for the supplier, unless there is a code beside it."""
    names = [x for x in draft.having(f.NAME) if x.rank != OWN_NAME or table is f.SUPPLIERS]
    name, supplier = min(names, key=lambda guess: guess.rank, default=None), draft.first(f.SUPPLIER)
    if name and (supplier is None or supplier.rank > max(name.rank, BY_WORDS) or _is_numbered(supplier)):
        name.become(f.SUPPLIER, name.rank)
    if table is f.OFFERS:
        for guess in draft.having(f.NAME):
            if len(words(guess.header)) == 1 and not _follows(guess, draft.first(f.SUPPLIER)):
                guess.become(None if draft.first(f.DESCRIPTION) else f.DESCRIPTION, WEAK)


def _is_numbered(guess: Guess) -> bool:
    return any(word.isdigit() for word in words(guess.header))


def _follows(guess: Guess, leader: Guess | None) -> bool:
    """Does each value of `leader` go with only one of `guess`?"""
    if leader is None:
        return False
    pairs = {(a, b) for a, b in zip(leader.sample.texts, guess.sample.texts, strict=True) if a and b}
    return len(pairs) == len({a for a, _ in pairs})


def _is_the_suppliers(city: Guess, supplier: Guess | None, item: Guess | None) -> bool:
    """A city that goes with the item, or that varies for most suppliers, says where the work is."""
    if len(city.sample.distinct) <= 1:
        return True
    if supplier is None or (item and _follows(city, item) and not _follows(supplier, item)):
        return False
    cities = Counter(name for name, text in set(zip(supplier.sample.texts, city.sample.texts, strict=True)) if text)
    return sum(count > 1 for count in cities.values()) <= len(cities) / 2


def _use_arithmetic(draft: Draft) -> None:
    def may_be(*roles: Field) -> list[Guess]:
        found = [x for x in draft.guesses if x.sample.count and x.sample.numeric and x.field in (None, *roles)]
        found = [x for x in found if x.field or not (is_estimate(x.header) or _is_something_else(x))]
        return sorted(found, key=lambda x: x.field is None)[:_MOST_MULTIPLIED]

    products = [
        (quantity, price, total)
        for quantity, price, total in itertools.product(
            may_be(f.DEMAND, r.TOTAL), may_be(f.PRICE), may_be(r.TOTAL, f.PRICE)
        )
        if len({quantity, price, total}) == 3
        and (price.field or all(x is total or x.rank >= LOOSE for x in draft.having(f.PRICE)))
        and (quantity.field or not draft.having(f.DEMAND))
        and multiplies(quantity.sample, price.sample, total.sample)
    ]

    def merit(product: tuple[Guess, Guess, Guess]) -> tuple[int, bool, int, int]:
        quantity, price, total = product
        named = (quantity.field is f.DEMAND) + (price.field is f.PRICE) + (total.field is r.TOTAL)
        return named, quantity.sample.whole, -len(quantity.sample.distinct), -quantity.index

    if products:
        quantity, price, total = max(products, key=merit)
        told_apart = quantity.field is not None or price.field is not None
        quantity.become(f.DEMAND, PROVEN)
        price.become(f.PRICE, PROVEN if told_apart else LOOSE)
        total.become(r.TOTAL, PROVEN)


def _is_something_else(guess: Guess) -> bool:
    return any(read_header(word, (f.UNIT_WEIGHT, f.CURRENT_PRICE)) for word in words(guess.header)[:8])


def _guess_item_and_supplier(draft: Draft) -> None:
    """Where no header says so: the quantity goes with the item, and the supplier tells an item's rows apart."""
    demand = draft.first(f.DEMAND)
    texts = [guess for guess in draft.unused() if guess.sample.wordy]
    if not draft.first(f.FAMILY):
        if texts:
            item = max(texts, key=partial(_merit_as_item, demand))
            item.become(f.FAMILY)
            texts.remove(item)
        elif line := draft.first(r.LINE):
            line.become(f.FAMILY, MISSPELT)
    item_column, supplier = draft.first(f.FAMILY), draft.first(f.SUPPLIER)
    if item_column is None or (supplier and supplier.rank < GUESSED):
        return
    if _supplier_in_headings(draft):
        draft.headings, draft.bonus = f.SUPPLIER.id, 2
    elif labelled := labelled_supplier(draft.sheet, draft.frame.header_row):
        draft.supplier, draft.bonus = labelled, 2
    if draft.supplier or draft.headings:
        for maker in draft.having(f.SUPPLIER):
            maker.become(None)
    elif not supplier:
        items = [text for text in item_column.sample.texts if text]
        if len(set(items)) > 0.9 * len(item_column.sample.texts):  # hardly any item has several rows
            return
        for guess in (guess for guess in texts if _varies_beside_prices(guess, draft)):
            pairs = list(zip(item_column.sample.texts, guess.sample.texts, strict=True))
            if len(set(pairs)) > max(len(set(items)), 0.8 * len(pairs)) and guess.sample.filled > 0.8 * len(pairs):
                guess.become(f.SUPPLIER)
                break


def _varies_beside_prices(guess: Guess, draft: Draft) -> bool:
    """Sums and signatures beneath the bids do not count."""
    price = draft.first(f.PRICE)
    if price is None:
        return True
    return len({text for text, number in zip(guess.sample.texts, price.sample.numbers, strict=True) if number}) > 1


def _merit_as_item(demand: Guess | None, guess: Guess) -> tuple[bool, bool, bool, bool, int]:
    sample = guess.sample
    full = sample.filled > 0.9 * len(sample.cells) and len(sample.distinct) > min(2, len(sample.cells) / 4)
    grouped = sum(a == b for a, b in itertools.pairwise(sample.texts)) >= len(sample.texts) / 2
    return (
        full,
        not sample.names_companies,
        demand is not None and _follows(demand, guess),
        grouped,
        len(sample.distinct),
    )


def _supplier_in_headings(draft: Draft) -> bool:
    """One supplier's table beneath another's, each under a line such as "Supplier: Acme"."""
    rows = itertools.islice(draft.sheet.rows.values(), 2000)
    lines = (shown(next(iter(cells.values()))) for cells in rows if len(set(cells.values())) <= 2)
    return sum(bool(LABEL.match(line)) for line in lines) > 1


def labelled_supplier(sheet: Sheet, header_row: int) -> Name | None:
    """The name after a label such as "Supplier:" above the table, in the same cell or the next."""
    for number, cells in itertools.takewhile(lambda row: row[0] < header_row, sheet.rows.items()):
        for index, cell in sorted(cells.items()):
            if not isinstance(cell, str) or not (label := LABEL.match(cell)):
                continue
            if label.end() == len(cell):
                index = min((i for i, other in cells.items() if i > index and other != cell), default=-1)
            if index in cells and looks_like_name(name_in(shown(cells[index]))):
                return Name(Source.CELL, number, index)
    return None
