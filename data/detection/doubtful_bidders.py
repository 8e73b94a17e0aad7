"""Asks where a column of a bid matrix may not be what it seems: a bidder, the buyer's own, or last year's."""

import math
import re
import statistics
from collections import defaultdict

from data import fields as f
from data.detection.draft import Draft, Evidence, Guess
from data.detection.line_totals import ends_in_its_sum
from data.detection.matrix import outliers, share_unlike
from data.reading import roles as r
from data.reading.account import Account
from data.reading.header_words import could_change_money, read_header
from data.reading.headers import OWN_NAME, WEAK
from data.reading.layout import Name, Source
from data.reading.summaries import could_be_supplier, is_company, is_estimate, is_summary, is_worked_out
from data.text import id_key, words
from wording.phrases import listing

_OPTIONS = {"supplier": "A supplier's prices", "ignore": "Something else: leave it out"}
_OF_NO_FIRM = set("budget frequency visits cycles times hours days weeks months".split())
_OF_A_DEAL = set("invoice delivered pickup commercial commodity retail wholesale option alternate".split())
_FEWEST_LINES = 2  # on one, a tie for the lowest bid is nothing odd
_ROUND = re.compile(r"(.*?\S)[ _(-]+(?:20|fy ?|r|round |ronda |runde |rev\.? ?)(\d\d?)\)?")


def settle_bidders(draft: Draft, account: Account) -> None:
    _ruled_out_on_another_sheet(draft, account)
    if draft.evidence is Evidence.BARE_NAMES:
        _unlike_the_others(draft, account)
        _like_the_others(draft, account)
    else:
        _without_a_name(draft, account)
        _named_like_no_firm(draft, account)
        _named_like_a_sum(draft, account)
        _named_like_a_price(draft, account)
    _lowest_of_the_others(draft, account)
    _rounds(draft, account)


def _ruled_out_on_another_sheet(draft: Draft, account: Account) -> None:
    """What the buyer says of a column holds for one with that header on a sheet where it raises no doubt."""
    answered = (x for x in account.asked.values() if x.id.startswith("bidder") and x.answer == "ignore")
    headers = {place.found for question in answered for place in question.places}
    for guess in draft.having(f.PRICE):
        if guess.header == guess.supplier and guess.header in headers:
            guess.become(None, OWN_NAME)
            guess.disown()


def _without_a_name(draft: Draft, account: Account) -> None:
    """Only a repeated header says that such a column is a supplier's."""
    priced = draft.having(f.PRICE) or draft.having(r.TOTAL)
    unnamed = [x for x in priced if x.name and x.name.source is Source.TYPED and not draft.is_named_in_rows(x)]
    if unnamed := [guess for guess in unnamed if guess.sample.count]:
        text = (
            f"No supplier's name was found for {listing(map(draft.called, unnamed), 4)}. "
            "Select such a column on the sheet to name its supplier, or to leave it out."
        )
        account.ask("unnamed-bidders", text, {"supplier": "Each is a supplier"}, "supplier", map(draft.place, unnamed))


def _named_like_no_firm(draft: Draft, account: Account) -> None:
    """ "Owner price" and "Market price" stand beside "Acme price" just as a bidder's would."""
    for guess in draft.having(f.PRICE):
        if not guess.name or len(guess.supplier) < 3 or could_be_supplier(guess.supplier):
            continue
        if draft.is_named_in_rows(guess):
            continue
        question = account.column_id("bidder", draft.sheet.column_label(guess.index), "")
        text = f"“{guess.supplier[:40]}” does not read like a supplier's name. What is in {draft.called(guess)}?"
        if account.ask(question, text, _OPTIONS, None, [draft.place(guess)]) == "ignore":
            for own in (x for x in draft.guesses if x.supplier == guess.supplier):
                own.become(None)


def _named_like_a_price(draft: Draft, account: Account) -> None:
    """Under "Fee for service" and "Net off invoice", one supplier's prices stand just as two bidders' would."""
    named = [
        x for x in draft.having(f.PRICE) if x.name and not is_company(x.supplier) and could_be_supplier(x.supplier)
    ]
    odd = [x for x in named if could_change_money(x.supplier) or not _OF_A_DEAL.isdisjoint(words(x.supplier))]
    if odd:
        text = (
            f"{listing((f'“{x.supplier[:40]}”' for x in odd), 4)} may be a kind of price, and no supplier. If so, "
            "select its column on the sheet to leave it out. If all are one supplier's, choose "
            "“Bids, one in each row”, and then name that supplier."
        )
        account.ask("price-names", text, {"supplier": "Each is a supplier"}, "supplier", map(draft.place, odd))


def _named_like_a_sum(draft: Draft, account: Account) -> None:
    """A price that was dropped for its name, though it stands between the bids and is not worked out from them."""
    prices = draft.having(f.PRICE)
    for guess in draft.guesses:
        if not (prices and prices[0].index < guess.index < prices[-1].index) or guess.field or not guess.name:
            continue
        match = read_header(guess.name.text or guess.header, r.MEASURES)
        is_a_price = match is not None and match.field is f.PRICE and not is_estimate(guess.supplier)
        if is_a_price and not could_be_supplier(guess.supplier) and not _follows_from(guess, prices):
            question = account.column_id("bidder", draft.sheet.column_label(guess.index), "")
            text = f"The prices of “{guess.supplier[:40]}” stand among the bids. What are they?"
            if account.ask(question, text, _OPTIONS, "ignore", [draft.place(guess)]) == "supplier":
                guess.become(f.PRICE)


def _lowest_of_the_others(draft: Draft, account: Account) -> None:
    """Whatever it is called, a column that only repeats each line's lowest bid would tie for every award."""
    prices = draft.having(f.PRICE)
    lowest = [x for x in prices if x.name and _is_always_the_lowest(x, prices, draft.first(f.DEMAND))]
    for guess in lowest:
        if is_company(guess.supplier):
            continue
        question = account.column_id("lowest", draft.sheet.column_label(guess.index), "")
        text = f"On every line, the price under “{guess.supplier[:40]}” equals the lowest other bid. What is it?"
        likely = "ignore" if len(lowest) == 1 else "supplier"  # of two alike, either may be the bidder
        if account.ask(question, text, _OPTIONS, likely, [draft.place(guess)], lasting=False) == "ignore":
            for own in [x for x in draft.guesses if x.supplier == guess.supplier]:
                own.become(None)


def _is_always_the_lowest(guess: Guess, prices: list[Guess], quantity: Guess | None) -> bool:
    others = [x.sample.numbers for x in prices if x.supplier != guess.supplier]
    lines = [(n, own) for n, own in enumerate(guess.sample.numbers) if own]
    if quantity:
        lines = [(n, own) for n, own in lines if quantity.sample.numbers[n]]
    elif ends_in_its_sum(guess):
        lines.pop()
    contested = 0
    for n, own in lines:
        bids = {bid for numbers in others if (bid := numbers[n])}
        if not bids or not (math.isclose(own, min(bids)) or own == round(min(bids), 2)):
            return False
        contested += len(bids) > 1
    return contested >= _FEWEST_LINES


def _unlike_the_others(draft: Draft, account: Account) -> None:
    """A column far from all the others is a difference or a count, and might win every award."""
    prices, unlike = draft.having(f.PRICE), outliers(draft)
    if len(prices) - len(unlike) < 2:  # nothing to tell the odd ones by
        unlike = [] if draft.first(f.DEMAND) and len(prices) == 2 else unlike[:1]
    counts_first = len(prices) > 2 and prices[0].sample.whole and not all(x.sample.whole for x in prices[1:])
    if not unlike and not draft.first(f.DEMAND) and counts_first:
        unlike = prices[:1]
    odd = [x for x in prices if not _OF_NO_FIRM.isdisjoint(words(x.supplier)) and not is_company(x.supplier)]
    for guess in dict.fromkeys([*unlike, *odd]):
        options = _OPTIONS if draft.first(f.DEMAND) else {**_OPTIONS, "quantity": "The quantities"}
        question = account.column_id("bidder", draft.sheet.column_label(guess.index), "")
        doubt = "are unlike the other bids" if guess in unlike else "may not be bids"
        text = f"The numbers in {draft.called(guess)} {doubt}. What are they?"
        answer = account.ask(question, text, options, None, [draft.place(guess)])
        if answer in ("ignore", "quantity"):
            guess.become(f.DEMAND if answer == "quantity" else None, OWN_NAME)
            guess.name = None


def _like_the_others(draft: Draft, account: Account) -> None:
    """Delta and Discount Tire are suppliers, if their numbers are like the bids and not worked out from them."""
    prices = draft.having(f.PRICE)
    if not prices:
        return
    for guess in draft.unused():
        if not (guess.sample.numeric and guess.header) or guess.index < prices[0].index:
            continue
        if guess.sample.count < 2 or is_estimate(guess.header) or _follows_from(guess, prices):
            continue
        is_between = guess.index < prices[-1].index
        is_like = share_unlike([*prices, guess])[guess] <= 0.2
        is_named_so = not is_summary(guess.header) and not is_worked_out(guess.header)
        if not is_between and not (is_like and is_named_so):
            continue
        question = account.column_id("bidder", draft.sheet.column_label(guess.index), "")
        doubt = "are like the bids" if is_like else "stand among the bids"
        text = f"The numbers in {draft.called(guess)} {doubt}. What are they?"
        likely = "supplier" if is_between and is_like and is_named_so else "ignore"
        if account.ask(question, text, _OPTIONS, likely, [draft.place(guess)]) == "supplier":
            guess.become(f.PRICE)
            guess.name, guess.supplier = Name(Source.CELL, draft.frame.header_row, guess.index), guess.header


def _follows_from(guess: Guess, prices: list[Guess]) -> bool:
    """Is it on every line one of the bids, their mean or their sum?"""
    for own, *numbers in zip(*(x.sample.numbers for x in (guess, *prices)), strict=True):
        bids = [number for number in numbers if number]
        if own and bids and all(abs(own - x) > 0.006 for x in (*bids, statistics.fmean(bids), math.fsum(bids))):
            return False
    return True


def _rounds(draft: Draft, account: Account) -> None:
    """Asks which prices count where a supplier has several columns, such as "Acme 2025" and "Acme 2026"."""
    rounds: dict[str, dict[int, str]] = defaultdict(dict)
    for guess in draft.having(f.PRICE, r.TOTAL):
        found = _ROUND.fullmatch(id_key(guess.supplier)[:200])
        match = found and read_header(found[1], (f.SUPPLIER, f.PRICE))
        if found and not (match and match.rank <= WEAK):
            rounds[found[1]][int(found[2])] = guess.supplier
    earlier = {name: None for own in rounds.values() for number, name in own.items() if number < max(own)}
    if not earlier:
        return
    columns = [guess for guess in draft.guesses if guess.supplier in earlier]
    text = f"There are later prices beside those of {listing(earlier, 4)}. Which count?"
    options = {"latest": "Only each supplier's latest", "all": "All of them, as separate suppliers"}
    if account.ask("rounds", text, options, "latest", map(draft.place, columns)) == "latest":
        for guess in columns:
            guess.become(None)
            guess.disown()
