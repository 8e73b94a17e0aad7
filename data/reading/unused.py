"""Asks about columns that the layout leaves in doubt: hidden ones, and unused ones that name money."""

from dataclasses import replace

from data import fields as f
from data.fields import Field
from data.files.sheet import Cell, shown
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import Block, Column
from data.reading.cells import rough
from data.reading.header_words import UNUSED_PREFIX, could_change_money, is_performance, is_score, is_size, read_header
from data.reading.layout import Layout
from data.reading.marks import currency_in
from data.reading.risk_grades import holds_risk_grades
from data.reading.stock_and_sizes import ask_about_stock_and_sizes, may_be_a_size, varies_within_an_item
from data.reading.summaries import could_be_supplier, is_estimate, is_sum
from data.reading.tier_words import says_percent
from data.reading.unlike_sizes import ask_about_unlike_sizes
from data.text import squashed, words
from wording.phrases import listing

_MOST_ASKED_SINGLY = 3
_MONEY_ROLES: dict[str, tuple[str, Field | None]] = {
    "ignore": ("Leave it out of the cost", None),
    "price": ("It is the price to use", f.PRICE),
    "add-each": ("Add it to the price of each", r.CHARGE),
    "add-order": ("Add it once to the order", f.ORDER_FREIGHT),
    "off-each": ("Take it off the price of each", r.AMOUNT_OFF),
    "percent-on": ("Add it as a percentage", r.SURCHARGE),
    "duty": ("It is duty, in percent", f.DUTY),
    "percent-off": ("Take it off as a percentage", f.DISCOUNT),
    "pack": ("It is how many the price is for", r.PACK),
}
_ASKED_IN_DETECTION = ("price-column", "quantity-column", "bidder", "lowest", "rounds")
_NO_MONEY = set(
    "id code no nr nbr number ref zip phone rank ranking position score rating points quality stock available "
    "availability inventory lead days weeks months years year warranty weight count qty "
    "quantity units avail # num ln line seq numero centro center centre district region".split()
)
_CHECKS = set("verified checked registered certified approved valid compliant cleared".split())


def ask_about_columns(block: Block, account: Account) -> Layout:
    """The block's layout, with the answers in it."""
    layout = block.layout
    columns = (
        [x for x in block.columns if not x.stated and x is not block.own_pack] if block.table in r.MAIN_TABLES else []
    )
    for column in columns:
        if column.field and column.index in block.sheet.hidden_columns:
            layout = _hidden(block, column, layout, account)
        if column.field is f.LEAD_TIME and _may_be_a_score(block, column):
            layout = _score_or_days(block, column, layout, account)
        is_no_duty = column.field is f.DUTY and not _is_in_percent(block, column)
        if is_no_duty or (column.field is f.RISK and holds_risk_grades(block, column)):
            column.field, layout = None, layout.with_column(replace(layout.column(column.index), role=""))
    layout = ask_about_stock_and_sizes(block, layout, account)
    questions = (x for x in account.asked.values() if x.id.startswith(_ASKED_IN_DETECTION))
    asked = {place[:2] for question in questions for place in question.places}
    unused = [x for x in columns if not x.field and _names_money(block, x) and block.place(x)[:2] not in asked]
    ask_about_unlike_sizes(block, [x for x in columns if not x.field], account)
    if block.matrix and block.column(r.PACK):  # a further size is then not what the price is for
        unused = [x for x in unused if not is_size(x.measure) or could_change_money(x.measure)]
    if len({x.measure for x in unused}) > _MOST_ASKED_SINGLY:
        names = listing(map(block.called, unused), 4)
        text = f"The cost leaves out {names}, which could change what you pay. Select any that count on the grid."
        account.ask("unused-columns", text, {"ignore": "Leave them out"}, "ignore", map(block.place, unused))
        return layout
    named = [x for x in unused if account.answers.get(_money_question(block, x, account)) == "price"]
    prices = {x.supplier: x for x in (*(x for x in block.columns if x.field is f.PRICE), *named)}
    for column in unused:
        layout = _money(block, column, prices, layout, account)
    return layout


def _hidden(block: Block, column: Column, layout: Layout, account: Account) -> Layout:
    assert column.field
    if not block.body(column) or column.field is r.TOTAL:
        return layout
    whose = f" of {column.supplier}" if column.supplier and column.field is f.PRICE else ""
    alike = (x for x in block.columns if x.field is column.field and x.index in block.sheet.hidden_columns)
    first = column if whose else next(alike)
    text = f"The hidden {block.called(first)} was read as {column.field.label}{whose}. Should it be used?"
    question = block.question_id("hidden", first, account)
    options = {"use": "Yes, use it", "ignore": "No, leave it out"}
    if account.ask(question, text, options, "use", [block.place(column)]) == "ignore":
        return layout.with_column(replace(layout.column(column.index), role="", stated=True))
    return layout


def _is_in_percent(block: Block, column: Column) -> bool:
    """A bare "Duty" may as well be an amount."""
    cells = [shown(cell) for cell in block.body(column) if rough(cell)]
    return says_percent(column.header) or "rate" in words(column.header) or all(map(says_percent, cells))


def _may_be_a_score(block: Block, column: Column) -> bool:
    """A bare "Delivery" with a scale in its header, or with numbers like those of the scores beside it."""

    def scale(x: Column) -> int | None:
        numbers = [number for cell in block.body(x) if (number := rough(cell)) is not None]
        if numbers and max(numbers) <= 10:
            return 10
        return 100 if numbers and min(numbers) >= 50 and max(numbers) <= 100 else None

    if not is_score(column.measure) or scale(column) is None:
        return False
    scores = (x for x in block.columns if not x.field and is_score(x.measure))
    return any(map(str.isdigit, column.measure)) or any(scale(x) == scale(column) for x in scores)


def _score_or_days(block: Block, column: Column, layout: Layout, account: Account) -> Layout:
    first = next(x for x in block.columns if x.measure == column.measure)
    question = block.question_id("score", first, account)
    options = {"score": "A score, which can be a goal of your own", "days": "A lead time"}
    if account.ask(question, f"What is in {block.called(first)}?", options, "score", [block.place(column)]) == "days":
        return layout
    return layout.with_column(replace(layout.column(column.index), role="", stated=True))


def _is_plainly_a_score(block: Block, column: Column) -> bool:
    """Beside bids, a bare "Delivery" may as well be a charge."""
    if not is_score(column.header) or could_change_money(column.header) or currency_in(column.header):
        return False
    if any(currency_in(shown(cell)) for cell in block.body(column)):
        return False
    return not block.priced or list(words(column.header)) != ["delivery"]


def _names_money(block: Block, column: Column) -> bool:
    if is_performance(column.header) or may_be_a_size(block, column) or _is_plainly_a_score(block, column):
        return False
    match = read_header(column.header, r.FLAT_ROLES)
    role = match.field if match else None
    if role in (r.TOTAL, f.CURRENT_PRICE, f.CURRENCY) or is_estimate(column.header) or is_sum(column.header):
        return False
    if column.supplier and not could_be_supplier(column.supplier) and len(column.supplier) > 2:
        return False
    if not could_change_money(column.header) and role not in (f.PRICE, r.PACK, f.DISCOUNT, f.MINIMUM):
        is_ambiguous = block.matrix and role in (f.FAMILY, r.SITE, f.DELIVER_TO)  # "Material", "Plant"
        is_unknown = role in (None, f.DESCRIPTION, f.LEAD_TIME) or is_ambiguous
        return is_unknown and _differs_between_bidders(block, column)
    cells = block.body(column)
    if role is f.PRICE:
        return sum(bool(rough(cell)) for cell in cells) > len(cells) / 2
    return any(rough(cell) != 0 for cell in cells) and not _is_a_check_mark(column, cells)


def _is_a_check_mark(column: Column, cells: list[Cell]) -> bool:
    """ "Tax verified: yes" says nothing of a price, but "Tax included: yes" does."""
    is_yes_or_no = all(squashed(shown(cell)) in ("yes", "no", "y", "n", "true", "false") for cell in cells)
    return is_yes_or_no and not _CHECKS.isdisjoint(words(column.header))


def _differs_between_bidders(block: Block, column: Column) -> bool:
    """Numbers that are each supplier's own may be a charge or a second price, whatever they are called."""
    item = block.column(f.FAMILY)
    is_exported = block.sheet.title == f.OFFERS.name or column.header.startswith(UNUSED_PREFIX)
    if item is None or not block.priced or is_exported:
        return False
    cells = block.body(column)
    numbers = [number for cell in cells if (number := rough(cell)) is not None]
    is_named = any(map(str.isalpha, column.header))
    if not is_named or not _NO_MONEY.isdisjoint(words(column.header)) or len(numbers) <= len(cells) / 2:
        return False
    if block.matrix:
        return bool(column.supplier) and any(numbers)
    return varies_within_an_item(block, column)


def _first_alike(block: Block, column: Column) -> Column:
    return next(x for x in block.columns if x.measure == column.measure and not x.field)


def _money_question(block: Block, column: Column, account: Account) -> str:
    """The same header under several suppliers is one question."""
    return block.question_id("column", _first_alike(block, column), account)


def _money(block: Block, column: Column, prices: dict[str, Column], layout: Layout, account: Account) -> Layout:
    """`prices` are the columns in use after all the answers, by supplier."""
    first, question = _first_alike(block, column), _money_question(block, column, account)
    usable = block.table is f.OFFERS and any(rough(cell) for cell in block.body(first) + block.body(column))
    roles = _MONEY_ROLES if usable else {"ignore": _MONEY_ROLES["ignore"]}
    if block.table is f.SUPPLIERS and any(rough(cell) for cell in block.body(column)):
        roles = {key: _MONEY_ROLES[key] for key in ("ignore", "duty", "percent-off")}
        roles["once"] = ("It is paid once, if the supplier gets any order", f.SUPPLIER_FIXED_COST)
    if block.matrix and not column.supplier:
        roles = {key: value for key, value in roles.items() if key != "price"}
    if not column.supplier and not block.column(f.CURRENT_PRICE) and block.table is not f.SUPPLIERS:
        roles = {**roles, "today": ("It is the price paid today", f.CURRENT_PRICE)}
    text = f"The cost leaves out {block.called(first)}, which could change what you pay. What is it?"
    if "price" in roles and (price := prices.get(first.supplier, first)) is not first:
        text += f" The price is read from {block.called(price)}."
    options = {key: label for key, (label, _) in roles.items()}
    answer = account.ask(question, text, options, "ignore", [block.place(column)])
    # The question keeps the options of the first column that raised it, and this column's may be fewer.
    _, role = (_MONEY_ROLES | roles).get(answer or "", _MONEY_ROLES["ignore"])
    if role is None:
        return layout
    for other in block.columns:
        if other.field is role and role not in r.REPEATABLE and other.supplier == column.supplier:
            layout = layout.with_column(replace(layout.column(other.index), role="", stated=True))
    return layout.with_column(replace(layout.column(column.index), role=role.id, stated=True))
