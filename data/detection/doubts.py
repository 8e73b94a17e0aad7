"""Turns what detection is unsure of into questions, and puts their answers into the draft."""

from collections import Counter
from pathlib import PurePath

from data import fields as f
from data.detection.doubtful_bidders import settle_bidders
from data.detection.draft import GUESSED, MOST_OPTIONS, PROVEN, Draft, Evidence, Guess
from data.detection.header_rows import likely_frames
from data.detection.line_totals import settle_prices_or_totals
from data.detection.matching import likeliest
from data.detection.rival_columns import settle_rival_columns
from data.detection.sheets import Drafts, best_as
from data.fields import Field
from data.issues import Place
from data.reading import roles as r
from data.reading.account import Account
from data.reading.header_words import could_change_money, is_pack_size, is_weight_of_a_pack, read_header
from data.reading.headers import LOOSE, OWN_NAME, SYNONYM, WEAK
from data.reading.layout import MATRIX, Name, Source
from data.reading.names import resolve
from data.text import shortened, words
from wording.phrases import listing

_NOUNS = {f.FAMILY: "item", f.DEMAND: "quantity", f.PRICE: "price", f.SUPPLIER: "supplier"}
_NOT_COUNTS = {"id", "code", "number", "nbr", "year", "rank", "rating", "score", "stock", "zip", "phone"}
_NAMES_A_QUOTE = set("quote quotation bid offer cotizacion oferta angebot devis offre cotacao proposta".split())
_NONE, _ALL = "none", "all"
DIRECTION = "suppliers"  # how the id of that question starts


def settle_direction(drafts: Drafts, account: Account) -> Draft:
    """A bare grid of words and numbers, with no header that we know, may be read in any of three ways."""
    draft, item = drafts.bids, drafts.bids.first(f.FAMILY)
    is_known = any(guess.rank <= WEAK for guess in draft.having(f.FAMILY, f.DEMAND, r.TOTAL))
    if draft.evidence is not Evidence.BARE_NAMES or item is None or is_known:
        return draft
    grids = (x for x in (draft, drafts.turned) if x and x.evidence is Evidence.BARE_NAMES)
    choices = {"down" if x.sheet.transposed else "across": x for x in grids}
    options = {key: listing(dict.fromkeys(g.supplier for g in x.guesses if g.name), 3) for key, x in choices.items()}
    options["list"] = "None of these: it has one price in each row"
    question = account.column_id(DIRECTION, "run", " ".join(options.values()))
    answer = account.ask(question, "Who are the suppliers?", options, next(iter(options)), [draft.place(item)])
    return choices.get(answer or "") or best_as(likely_frames(drafts.sheet), f.OFFERS.name)


def settle_columns(draft: Draft, account: Account) -> None:
    if draft.holds == MATRIX:
        settle_bidders(draft, account)
        settle_rival_columns(draft, account)
    for rivals in draft.rivals:
        _rivals(draft, rivals, account)
    if draft.holds == f.OFFERS.name:
        _doubt_an_item_without_rivals(draft, account)
    for role in _NOUNS:
        guess = draft.first(role)
        if guess and guess.rank >= LOOSE and not guess.name and not any(guess in x for x in draft.rivals):
            others = [x for x in _could_be(draft, role) if x is not guess]
            if others or role is not f.FAMILY:
                _choose(draft, role, [guess, *others], guess, account)
    settle_prices_or_totals(draft, account)


def _doubt_an_item_without_rivals(draft: Draft, account: Account) -> None:
    """Taken for the item, a quote's own number would have every competing bid bought."""
    item, supplier = draft.first(f.FAMILY), draft.first(f.SUPPLIER)
    if item is None or supplier is None or item.rank == OWN_NAME or _share_contested(item, supplier) > 0:
        return
    others = draft.having(r.LOT)  # the reader asks about a shared description
    if item.rank >= WEAK:
        others += (guess for guess in draft.unused() if guess.sample.wordy)
    others = [guess for guess in others if len(guess.sample.distinct) > 1 and _share_contested(guess, supplier) > 0.5]
    if not others:
        return
    likely: Guess | None = item
    if not _NAMES_A_QUOTE.isdisjoint(words(item.header)):
        likely = others[0] if len(others) == 1 else None
    elif item.rank >= LOOSE:
        likely = None
    why = f"By {draft.called(item)}, no two suppliers bid for the same thing, so every bid would be bought. "
    _choose(draft, f.FAMILY, [item, *others], likely, account, why)
    if chosen := draft.first(f.FAMILY):
        chosen.rank = min(chosen.rank, SYNONYM)  # so that it is not asked about again
    if item.field is not f.FAMILY:  # as a lot, it would keep the bids apart all the same
        item.become(None)


def _share_contested(item: Guess, supplier: Guess) -> float:
    """The share of rows that would be one of several suppliers' bids for an item. A supplier's repeats do not count."""
    rows = [(x, name) for x, name in zip(item.sample.texts, supplier.sample.texts, strict=True) if x and name]
    bidders = Counter(x for x, _ in set(rows))
    return sum(count for count in bidders.values() if count > 1) / max(1, len(rows))


def _could_be(draft: Draft, role: Field) -> list[Guess]:
    unsure = [x for x in draft.guesses if x.field in _NOUNS and x.rank >= LOOSE and not x.name]
    spare = [x for x in draft.unused() if role is not f.PRICE or not is_pack_size(x.header)]
    return [x for x in (*unsure, *spare) if (x.sample.numeric if role.numeric else x.sample.wordy)]


def _rivals(draft: Draft, rivals: list[Guess], account: Account) -> None:
    """Asks which of several columns has the role."""
    best = rivals[0]
    if best.field is None or best.name or (best.rank == OWN_NAME and draft.sheet.title == draft.holds):
        return
    _choose(draft, best.field, rivals, likeliest(rivals), account)


def _why_too_few_prices(draft: Draft, likely: Guess, guesses: list[Guess]) -> str:
    """A column that most rows leave empty, such as a price after rebates, would leave most bids out."""
    rows = max(guess.sample.count for guess in guesses)
    if likely.sample.count >= rows / 2:
        return ""
    return (
        f"{draft.as_option(likely)} has a price in only {likely.sample.count:,} of {rows:,} rows. Rows without a price "
        "in the column you choose are left out; to use two columns, fill in the gaps and upload again. "
    )


def _choose(
    draft: Draft, role: Field, guesses: list[Guess], assumed: Guess | str | None, account: Account, why: str = ""
) -> None:
    if role is f.PRICE and isinstance(assumed, Guess) and (too_few := _why_too_few_prices(draft, assumed, guesses)):
        assumed, why = None, too_few
    by_label = {draft.sheet.column_label(guess.index): guess for guess in guesses[:MOST_OPTIONS]}
    options = {label: draft.as_option(guess) for label, guess in by_label.items()}
    if role in (f.DEMAND, f.SUPPLIER):
        options[_NONE] = "None of these"
    if role is f.DEMAND and len(by_label) > 1:
        options[_ALL] = "All of them, added up"
    noun = _NOUNS.get(role, role.label.lower())
    likely = draft.sheet.column_label(assumed.index) if isinstance(assumed, Guess) else assumed
    question = account.column_id(noun.replace(" ", "-"), "column", " ".join(options.values()))
    needs_hint = role is f.PRICE and likely is None and draft.first(f.DEMAND)
    hint = " Choose the price of one, not a total." if needs_hint else ""
    answer = account.ask(
        question, f"{why}Which column holds the {noun}?{hint}", options, likely, map(draft.place, guesses)
    )
    if answer is None or (answer in by_label and by_label[answer].field is role):
        return
    if answer == _ALL:
        for guess in draft.having(r.TOTAL):
            guess.become(None)
        for guess in guesses:
            guess.become(f.DEMAND if guess is guesses[0] else r.MORE_DEMAND, OWN_NAME)
        return
    chosen, former = by_label.get(answer), draft.first(role)
    if former:  # two guesses that were the wrong way round change places
        former.become(chosen.field if chosen and chosen is not former else None, LOOSE)
    if chosen:
        chosen.become(role, OWN_NAME)
    for guess in draft.having(r.TOTAL):
        if guess.rank == PROVEN and role is not f.LEAD_TIME:  # it was the product of the columns that were assumed
            guess.become(None)


def name_supplier(draft: Draft, among: list[Draft], account: Account) -> None:
    """A list of prices with no supplier in it goes by its sheet's name or its file's."""
    if draft.holds != f.OFFERS.name or draft.first(f.SUPPLIER) or draft.supplier or draft.headings:
        return
    sheet = draft.sheet
    shares_file = any(x is not draft and x.sheet.file == sheet.file for x in among)
    names = {"file": PurePath(sheet.file).stem, "sheet": sheet.title}
    answer: str | None = "sheet" if shares_file else "file"
    item = draft.first(f.FAMILY)
    top = next(iter(sheet.rows))
    letterhead = Name(Source.CELL, top, min(sheet.rows[top])) if top < draft.frame.header_row else None
    others = {"top": f"The first line, such as “{shortened(resolve(sheet, letterhead)[0], 40)}”"} if letterhead else {}
    if item and item.rank == GUESSED:
        others["item-sheet"] = f"Suppliers are in {draft.called(item)}, and the sheet's name is the item"
    if len(among) == 1:
        columns = {sheet.column_label(x.index): x for x in draft.unused()[:MOST_OPTIONS] if x.sample.wordy}
        options = {"file": f"All are from one supplier, “{names['file']}”"}
        options |= {label: f"They are named in {draft.called(guess)}" for label, guess in columns.items()}
        options |= {**others, "headings": "Each is named in a heading above its rows"}
        text = "No column was recognised as Supplier. Whose prices are these?"
        answer = account.ask("whose-prices", text, options, "file", [Place(sheet.name)])
        if answer in columns:
            columns[answer].become(f.SUPPLIER, OWN_NAME)
    else:
        options = {"file": "Its file's name", "sheet": "Its sheet's name", **others}
        text = f"Each price list was taken to be one supplier's, such as “{names[answer or '']}”. What names it?"
        question = "supplier-names" + ("-in-one-file" if shares_file else "")
        answer = account.ask(question, text, options, answer, [Place(sheet.name)])
    if answer == "headings":
        draft.headings = f.SUPPLIER.id
    elif answer == "item-sheet" and item:
        item.become(f.SUPPLIER, OWN_NAME)
        draft.item = Name(Source.SHEET)
    elif answer == "top":
        draft.supplier = letterhead or Name(Source.FILE)
    elif answer in names:
        draft.supplier = Name(Source(answer))


def ask_for_missing(draft: Draft, account: Account) -> None:
    """Of the likeliest sheet, where no sheet has both an item and a price."""
    for role in (f.PRICE, f.FAMILY):
        known = (
            draft.first(role)
            or (role is f.FAMILY and draft.item)
            or (role is f.PRICE and draft.first(r.TOTAL) and draft.first(f.DEMAND))
        )
        candidates = _could_be(draft, role) or (draft.unused() if role is f.FAMILY else [])
        if role is f.PRICE:
            candidates += draft.having(r.TOTAL, f.CURRENT_PRICE)
        if not known and candidates and draft.holds != MATRIX:
            _choose(draft, role, candidates, None, account)


def ask_for_quantity(draft: Draft, account: Account) -> None:
    """Where no sheet has a column that is known to hold the quantities, but this one has numbers to spare."""
    spare = [x for x in draft.unused() if x.sample.numeric and x.sample.count and not x.sample.counts_up]
    spare = [x for x in spare if not could_change_money(x.header) and not read_header(x.header, r.FLAT_ROLES)]
    spare = [x for x in spare if _NOT_COUNTS.isdisjoint(words(x.header)) and not is_weight_of_a_pack(x.header)]
    spare = [x for x in spare if x.rank != OWN_NAME]  # the buyer has said to leave it out
    if not spare:
        return
    labelled = any(guess.rank <= SYNONYM for guess in draft.having(f.PRICE))
    likely = _NONE if labelled else spare[0] if len(spare) == 1 else None
    _choose(draft, f.DEMAND, spare, likely, account)
