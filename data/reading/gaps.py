"""What the assembled tables still lack, or have too much of: quantities, figures for a goal, believable prices."""

import statistics
from collections import defaultdict

from data import fields as f
from data.fields import Field
from data.reading.account import LEAVE_OUT, Account
from data.reading.cells import rough
from data.reading.identity import by_family, describe, key_of
from data.reading.measures import tonnes_in
from data.reading.values import NOT_A_NUMBER, setting_of
from data.tables import Row, Tables, Unreadable
from wording.phrases import counted, listing, number

LOW_BIDS, WEIGHTS = "low-bids", "weights"
_FAR_BELOW = 1 / 3  # of the family's other bids


def without_rows(tables: Tables, rows: list[Row]) -> Tables:
    """A family takes its offers and its legs with it."""
    gone = {id(row) for row in rows}
    families = {key_of(row) for row in tables[f.FAMILIES] if id(row) in gone}
    families -= {key_of(row) for row in tables[f.FAMILIES] if id(row) not in gone}
    for table in f.TABLES:
        kept = (row for row in tables[table] if id(row) not in gone and not (key_of(row) and key_of(row) in families))
        tables = tables.with_rows(table, kept)
    return tables


def settle_quantities(tables: Tables, account: Account, *, ours: bool) -> Tables:
    """Leaves out items with no quantity, or takes one of each. In our own workbook a missing demand is an error."""
    offered = by_family(tables[f.OFFERS])
    if ours or not offered:
        return tables
    families = [row for row in tables[f.FAMILIES] if key_of(row)]
    unneeded = [row for row in families if row.get(f.DEMAND) == 0]
    for row in unneeded:
        account.put_aside(row.place(f.DEMAND), f"None of {describe(row)} is needed.")
    blank = [row for row in families if row.get(f.DEMAND) is None]
    priced = [row for row in blank if key_of(row) in offered]
    dropped = [row for row in blank if key_of(row) not in offered]
    if len(blank) == len(families):
        text = "The file has no quantities. Type or paste them into the Families table, or add a file that has them."
        options, likely = {"one-each": "Take one of each, unless its quantity is typed"}, "one-each"
    else:
        text = f"Some lines have a price but no quantity: {listing(map(describe, priced), 4)}. Are they to be bought?"
        options, likely = {LEAVE_OUT: "No, leave them out", "one-each": "Yes, one of each"}, LEAVE_OUT
    places = (row.place(f.FAMILY) for row in priced)
    if priced and account.ask("no-quantity", text, options, likely, places, lasting=False) == "one-each":
        # Where no line has a quantity, an item without a bid stays, so that the plan names it as not bought.
        unbid = list(filter(_has_a_number, dropped)) if len(blank) == len(families) else []
        for row in priced + unbid:
            row.values[f.DEMAND.id] = 1.0
        dropped = [row for row in dropped if row.get(f.DEMAND) is None]
    else:
        dropped += priced
    for row in dropped:
        no_price = "" if key_of(row) in offered else ", and no price in a column that is read"
        account.put_aside(row.place(f.FAMILY), f"It has no quantity{no_price}.")
    return without_rows(tables, unneeded + dropped)


def _has_a_number(family: Row) -> bool:
    """On its line, as a heading would not."""
    origin = family.origin_of(f.FAMILY.id)
    return origin is not None and any(map(rough, origin.sheet.rows[origin.row].values()))


def is_primary_row(row: Row) -> bool:
    return row.get(f.LEVEL) in (None, 1)


def fill_blanks(tables: Tables, account: Account) -> Tables:
    """A blank lead time, emission figure or risk score must not count as 0, which would be the best of all."""
    offers = list(filter(is_primary_row, tables[f.OFFERS]))
    for field in (f.LEAD_TIME, f.PRODUCTION):
        tables = _fill(tables, field, offers, account)
    if not any(row.values for row in (*tables[f.RATINGS], *tables[f.QUICK_RATINGS])):
        quoting = {key_of(row, f.SUPPLIER) for row in offers}
        suppliers = [x for x in tables[f.SUPPLIERS] if key_of(x, f.SUPPLIER) in quoting or key_of(x, f.NAME) in quoting]
        tables = _fill(tables, f.RISK, suppliers, account)
    return tables


def _lacks(row: Row, field: Field) -> bool:
    value = row.get(field)
    return value is None or (isinstance(value, Unreadable) and value.problem == NOT_A_NUMBER[0])


def _fill(tables: Tables, field: Field, rows: list[Row], account: Account) -> Tables:
    lacking = [row for row in rows if _lacks(row, field)]
    worst: dict[str, float] = defaultdict(float)
    for row in rows:
        if isinstance(value := row.get(field), float):
            worst[key_of(row)] = max(worst[key_of(row)], value)
    if not lacking or all(row.get(field) is None for row in rows):
        return tables
    noun, name = "supplier" if field is f.RISK else "bid", field.label.lower()
    options = {"worst": "The worst of the others", "ignore": f"Plan without {name}"}
    if field is not f.RISK:
        options[LEAVE_OUT] = "Leave these bids out"
    if not worst:
        options = {"ignore": options["ignore"]}
    text = f"{field.label} is blank or not a number for {counted(len(lacking), noun)}. What should count?"
    places = (row.place(field) for row in lacking)
    answer = account.ask(f"blank-{field.id}", text, options, next(iter(options)), places, lasting=False)
    if answer == LEAVE_OUT:
        for row in lacking:
            account.put_aside(row.place(field), f"It has no {name}.")
        return without_rows(tables, lacking)
    overall = max(worst.values(), default=0.0)
    if answer == "worst":
        for row in lacking:
            row.values[field.id] = worst.get(key_of(row), overall)
            account.filled.add((key_of(row), key_of(row, f.SUPPLIER), field.id))
    elif answer == "ignore":
        for row in rows:
            row.values.pop(field.id, None)
    return tables


def has_setting(tables: Tables, setting: Field) -> bool:
    return any(setting_of(row) is setting and row.get(f.VALUE) for row in tables[f.SETTINGS])


def has_destination(tables: Tables) -> bool:
    return has_setting(tables, f.DELIVER_TO) or any(row.get(f.DELIVER_TO) for row in tables[f.FAMILIES])


def ask_for_weights(tables: Tables, account: Account) -> None:
    routed = any(row.get(f.DISTANCE) for table in (f.SUPPLIERS, f.OFFERS, f.LEGS) for row in tables[table])
    routed = routed or has_destination(tables)
    families = tables[f.FAMILIES] if routed and "quantity-unit" not in account.asked else []
    if unweighed := [x for x in families if not tonnes_in(str(x.get(f.UNIT) or "t"), x.get(f.UNIT_WEIGHT))]:
        text = (
            f"A distance gives emissions only with a weight, and the weight of one is not given for "
            f"{listing(map(describe, unweighed), 4)}. Fill in {f.UNIT_WEIGHT.name} in the Families table."
        )
        options = {"without": "Plan without their transport emissions"}
        account.ask(WEIGHTS, text, options, "without", (row.place(f.FAMILY) for row in unweighed), lasting=False)


def net_price(row: Row) -> float:
    price, discount = (value if isinstance(value := row.get(x), float) else 0.0 for x in (f.PRICE, f.DISCOUNT))
    return price * (1 - discount / 100)


def question_low_bids(tables: Tables, account: Account) -> Tables:
    """A slip of the decimal mark would win the award."""
    low = []
    for offers in by_family(row for row in tables[f.OFFERS] if is_primary_row(row) and net_price(row) > 0).values():
        low += _far_below(offers)
    if not low:
        return tables
    families = {key_of(row): row for row in tables[f.FAMILIES]}
    low.sort(key=lambda pair: net_price(pair[0]) / pair[1])
    cases = [
        f"{row.get(f.SUPPLIER)} bids {number(net_price(row), 6)} for {describe(families.get(key_of(row), row))} "
        f"(others about {number(usual)})"
        for row, usual in low
    ]
    named = listing(cases) if len(cases) <= 3 else f"at the farthest {cases[0]}, and at the nearest {cases[-1]}"
    text = f"{counted(len(low), 'bid is', 'bids are')} far below the others: {named}. Can that be right?"
    them = "it" if len(low) == 1 else "them"
    options = {"keep": f"Yes, keep {them}", LEAVE_OUT: f"No, leave {them} out"}
    if account.ask(LOW_BIDS, text, options, "keep", (x.place(f.PRICE) for x, _ in low), lasting=False) == "keep":
        return tables
    for row, _ in low:
        account.put_aside(row.place(f.PRICE), "It is far below the other bids.")
    return without_rows(tables, [row for row, _ in low])


def _far_below(offers: list[Row]) -> list[tuple[Row, float]]:
    """The few of one family's bidders beneath a wide gap, each with the middle price above it."""
    by_supplier: dict[str, Row] = {}
    for row in sorted(offers, key=net_price):
        by_supplier.setdefault(key_of(row, f.SUPPLIER), row)
    rising = list(by_supplier.values())
    for count in range((len(rising) - 1) // 2, 0, -1):
        if net_price(rising[count - 1]) <= _FAR_BELOW * net_price(rising[count]):
            usual = statistics.median(map(net_price, rising[count:]))
            return [(row, usual) for row in rising[:count]]
    return []


def offer_to_buy_extra(tables: Tables, account: Account) -> Tables:
    if has_setting(tables, f.BUY_EXTRA):
        return tables
    demands = {key_of(row): row.get(f.DEMAND) for row in tables[f.FAMILIES] if isinstance(row.get(f.DEMAND), float)}
    cheaper = []
    for key, offers in by_family(row for row in tables[f.OFFERS] if is_primary_row(row) and net_price(row)).items():
        demand = demands.get(key, 0.0)
        sizes = [max(demand, x if isinstance(x := row.get(f.MINIMUM), float) else 0.0) for row in offers]
        costs = [size * net_price(row) for size, row in zip(sizes, offers, strict=True)]
        exact = [cost for cost, size in zip(costs, sizes, strict=True) if size == demand]
        if demand and exact and min(costs) < min(exact):
            cheaper.append(offers[costs.index(min(costs))])
    if not cheaper:
        return tables
    text = f"Buying more than you need would cost less for {listing(map(describe, cheaper), 4)}. May the plan do that?"
    options = {"if-needed": "No, only where there is no other way", "if-cheaper": "Yes, where it is cheaper"}
    if account.ask("buy-extra", text, options, "if-needed", (row.place(f.MINIMUM) for row in cheaper)) == "if-cheaper":
        return tables.with_setting(f.BUY_EXTRA, "if cheaper")
    return tables
