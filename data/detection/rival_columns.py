"""Asks which column is the price or the lead time, where the suppliers of a bid matrix have several each."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from data import fields as f
from data.detection.arithmetic import multiplies
from data.detection.draft import MOST_OPTIONS, PROVEN, Draft, Guess
from data.detection.matching import likeliest
from data.fields import Field
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, Account
from data.reading.cells import rough
from data.reading.headers import OWN_NAME
from data.text import shortened, words
from wording.phrases import counted, listing

_ALL = "all"
_COPY_NUMBER = re.compile(r"[._ ]\d\d?$")  # as in "Price.1" and "Price 2"

_Kind = tuple[str, int]  # a header, and how often its supplier has it further left


def settle_rival_columns(draft: Draft, account: Account) -> None:
    """Suppliers whose columns are headed alike share one question."""
    groups = _headed_alike(draft, draft.rivals)
    questions = [_question(draft, suppliers[0], "", account) for suppliers in groups]
    answered = [
        (rivals, guess)
        for question, (rivals, *_) in zip(questions, groups, strict=True)
        for guess in rivals
        if rivals[0].field is f.PRICE and account.answers.get(question) == _label(draft, guess)
    ]
    chosen = {_kind(draft, guess) for _, guess in answered}
    refused = {_kind(draft, guess) for rivals, _ in answered for guess in rivals} - chosen
    asked = {rivals[0] for rivals in draft.rivals}
    alone = [[x] for x in draft.having(f.PRICE) if x not in asked and _kind(draft, x) in refused]
    groups = [_with_chosen(draft, suppliers, chosen) for suppliers in groups]
    for suppliers in _headed_alike(draft, alone):
        if len((both := _with_chosen(draft, suppliers, chosen))[0]) > 1:
            groups.append(both)
            questions.append(_question(draft, both[0], "-too", account))
    for question, suppliers in zip(questions, groups, strict=True):
        _ask(draft, question, suppliers, chosen, account)


def _headed_alike(draft: Draft, all_rivals: Iterable[list[Guess]]) -> list[list[list[Guess]]]:
    alike: dict[tuple[Field, tuple[_Kind, ...]], list[list[Guess]]] = defaultdict(list)
    for rivals in all_rivals:
        if rivals[0].name and (role := rivals[0].field):
            alike[role, tuple(_kind(draft, guess) for guess in rivals)].append(rivals)
    return list(alike.values())


def _with_chosen(draft: Draft, suppliers: list[list[Guess]], chosen: set[_Kind]) -> list[list[Guess]]:
    """Adds the column that the buyer chose for other bidders, even if empty: no other kind of price compares."""
    if suppliers[0][0].field is not f.PRICE or not chosen.isdisjoint(_kind(draft, x) for x in suppliers[0]):
        return suppliers
    widened = []
    for rivals in suppliers:
        own = (x for x in draft.guesses if x.supplier == rivals[0].supplier and not x.field)
        twin = next((x for x in own if _kind(draft, x) in chosen), None)
        if twin is None:
            return suppliers
        widened.append([*rivals, twin])
    return widened


def _kind(draft: Draft, guess: Guess) -> _Kind:
    header = _without_supplier(guess)
    earlier = (x for x in draft.guesses if x.supplier == guess.supplier and x.index < guess.index)
    return header, sum(_without_supplier(x) == header for x in earlier)


def _without_supplier(guess: Guess) -> str:
    """A header that only shares a word with the name, as "Unit price" does with "Price Bros", stays whole."""
    header, name = (" ".join(words(text)) for text in (_COPY_NUMBER.sub("", guess.header), guess.supplier))
    return f" {header} ".replace(f" {name} ", " ", 1).strip()


def _label(draft: Draft, guess: Guess) -> str:
    return draft.sheet.column_label(guess.index)


def _question(draft: Draft, rivals: list[Guess], ending: str, account: Account) -> str:
    assert rivals[0].field
    kind, headers = rivals[0].field.label.lower().replace(" ", "-"), " ".join(map(draft.as_option, rivals))
    return account.column_id(kind, f"column-{_label(draft, rivals[0])}{ending}", headers)


def _ask(draft: Draft, question: str, suppliers: list[list[Guess]], chosen: set[_Kind], account: Account) -> None:
    """The header that the buyer has `chosen` for some bidders' prices is assumed for the others."""
    first, role = suppliers[0][:MOST_OPTIONS], suppliers[0][0].field
    assert role
    labels = [_label(draft, guess) for guess in first]
    likewise = ", and likewise for the others" if len(suppliers) > 1 else ""
    options = {label: draft.as_option(guess) + likewise for label, guess in zip(labels, first, strict=True)}
    if role is f.PRICE:
        options[_ALL] = "All of them, added up"
    likely = next((guess for guess in first if _kind(draft, guess) in chosen), None) or likeliest(first)
    text = f"Which column holds the {role.label.lower()} of {listing((x[0].supplier for x in suppliers), 3)}?"
    places = (draft.place(guess) for rivals in suppliers for guess in rivals)
    answer = account.ask(question, text, options, _label(draft, likely) if likely else None, places)
    if role is f.PRICE and answer in labels:
        _ask_about_lone_prices(draft, suppliers, labels.index(answer), question, account)
    if answer is None or answer == labels[0]:
        return
    totals = draft.having(r.TOTAL)
    for rivals in suppliers:
        if rivals[0].rank == PROVEN:
            _move_total(draft, rivals[0].supplier, None if answer == _ALL else rivals[labels.index(answer)])
        if answer == _ALL:
            for guess in rivals[1:]:
                guess.become(r.CHARGE, OWN_NAME)
        else:
            rivals[0].become(None)
            rivals[labels.index(answer)].become(role, OWN_NAME)
    # The answer settles the totals that it dropped too, which would otherwise be asked about as unused costs.
    account.asked[question].places += (draft.place(guess) for guess in totals if not guess.field)


def _move_total(draft: Draft, supplier: str, price: Guess | None) -> None:
    """Each price has a total of its own. Prices that are added up have none."""
    quantity = draft.first(f.DEMAND)
    proven = [guess for guess in draft.guesses if guess.supplier == supplier and guess.rank == PROVEN]
    for guess in proven:
        if guess.field is r.TOTAL:
            guess.become(None)
    if quantity and price:
        totals = (x for x in proven if x.index > price.index and multiplies(quantity.sample, price.sample, x.sample))
        if total := next(totals, None):
            total.become(r.TOTAL, PROVEN)


def _ask_about_lone_prices(
    draft: Draft, suppliers: list[list[Guess]], chosen: int, question: str, account: Account
) -> None:
    """A bidder with a price in another of its columns only, as for an alternate product, would seem not to bid."""
    lone = []
    lines = ((number, cells) for number, cells in draft.sheet.rows.items() if number >= draft.frame.first_row)
    for (number, cells), rivals in itertools.product(lines, suppliers):
        filled = [guess for guess in rivals if rough(cells.get(guess.index))]
        if filled and rivals[chosen] not in filled:
            lone.append((filled[0], draft.sheet.place(number, filled[0].index)))
    if lone:
        counts = Counter(guess.supplier for guess, _ in lone)
        whose = listing((f"{counted(count, 'price')} of {supplier}" for supplier, count in counts.items()), 3)
        first, place = lone[0]
        text = (
            f"The plan leaves out {whose}, such as in {place.cell_name} under “{shortened(first.header, 60)}”, on "
            "lines where the column that is read has none. They may be for other products, units or terms. If one is "
            "like for like, copy it into that column and upload again."
        )
        places = (place for _, place in lone)
        account.ask(f"beside-{question}", text, {LEAVE_OUT: "Plan without them"}, LEAVE_OUT, places, lasting=False)
