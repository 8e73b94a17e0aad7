"""What each column seems to be from its header, where its cells do not say otherwise."""

from collections import defaultdict
from functools import partial

from data import fields as f
from data.detection.draft import GUESSED, PROVEN, Draft, Guess, Sample
from data.fields import Field
from data.files.sheet import Cell, Formatted, shown
from data.reading import roles as r
from data.reading.cells import is_no_bid, is_percent, rough
from data.reading.eligibility import is_plainly_rejected
from data.reading.header_words import is_net_price, is_pack_size, read_header, says_suppliers, tax_included_in
from data.reading.headers import BY_WORDS, OWN_NAME, SYNONYM, WEAK, Match, match_choice
from data.reading.marks import NO_MARK, currency_in, is_currency_code
from data.reading.price_breaks import break_in
from data.reading.summaries import is_estimate
from data.text import id_key, squashed, words

_MOST_VERDICTS = 5
_MAKERS = {"manufacturer", "source"}


def guess_from_header(sample: Sample, candidates: tuple[Field, ...]) -> Guess:
    if sample.header == "#" and r.LINE in candidates:
        return Guess(sample, r.LINE, WEAK)
    match = read_header(sample.header, candidates)
    if match is None and says_suppliers(sample.header) and is_pack_size(sample.header) and r.PACK in candidates:
        match = Match(r.PACK, NO_MARK, BY_WORDS)
    is_open = match is None or match.field.numeric or (match.rank > BY_WORDS and match.field is not f.CURRENCY)
    if is_open and f.CURRENCY in candidates and _names_currencies(sample):
        return Guess(sample, f.CURRENCY)
    if match is None:
        by_cells = _role_by_cells(sample)
        return Guess(sample, by_cells if by_cells in candidates else None)
    field, rank = match.field, match.rank
    if field is r.PRICE_UNIT and sample.numeric and _bare_numbers(sample) and _could_be_prices(sample):
        return Guess(sample, f.PRICE, WEAK)  # "Price /", with the rest of its header on the next line
    if field is f.UNIT and sample.numeric and rank <= SYNONYM and _bare_numbers(sample):
        return Guess(sample, f.DEMAND if sample.header.lower().endswith("s") else f.PRICE, WEAK)
    if field is r.TAX_RATE and sample.wordy and _is_choice(sample, r.TAX_INCLUDED):
        return Guess(sample, r.TAX_INCLUDED, rank)
    if field is f.SUPPLIER and squashed(sample.header) in _MAKERS:
        rank = GUESSED
    return Guess(sample) if _contradicted(field, rank, sample) else Guess(sample, field, rank)


def _names_currencies(sample: Sample) -> bool:
    """Codes in capitals, so that a pen is no Peruvian sol."""
    texts = [shown(cell).strip() for cell in sample.cells if not is_no_bid(cell)]
    return len(list(filter(is_currency_code, texts))) > 0.8 * len(texts)


def _role_by_cells(sample: Sample) -> Field | None:
    if sample.dated:
        return r.DATE
    if sample.names_units:
        return f.UNIT
    is_verdict = len(sample.distinct) <= _MOST_VERDICTS and any(map(is_plainly_rejected, sample.distinct))
    return r.STATUS if is_verdict and not sample.count else None


def _bare_numbers(sample: Sample) -> bool:
    """Not "100 kg" or "12 pcs"."""
    counted = (cell for cell, number in zip(sample.cells, sample.numbers, strict=True) if number is not None)
    return not any(isinstance(cell, str) and cell[-1].isalpha() and not currency_in(cell) for cell in counted)


def _could_be_prices(sample: Sample) -> bool:
    return not sample.whole or any(map(_is_money, sample.cells))


def _is_choice(sample: Sample, field: Field) -> bool:
    return sum(bool(match_choice(text, field)) for text in sample.texts if text) >= sample.filled / 2


def _contradicted(field: Field, rank: int, sample: Sample) -> bool:
    if field is r.SURCHARGE:  # as likely an amount as a percentage
        return "%" not in sample.header and not any(map(is_percent, sample.cells))
    if not sample.filled or (rank == OWN_NAME and field not in (f.LEVEL, f.DISCOUNT)):
        return False
    if field is f.LEAD_TIME and any(map(_is_money, sample.cells)):
        return True
    if field is f.DESCRIPTION and "%" in sample.header:
        return True
    if field in (f.DISCOUNT, r.TAX_RATE):
        in_money = any(isinstance(x, Formatted) and x.mark not in ("", "%") for x in sample.cells)
        return not sample.numeric or in_money or any(x > 100 for x in sample.numbers if x)
    if field.choices:
        return not _is_choice(sample, field)
    if field is r.PACK:
        return not any(character.isdigit() for text in sample.distinct for character in text)
    if field is r.DATE or (field is r.STATUS and rank > BY_WORDS):
        return sample.numeric if rank <= BY_WORDS else sample.dated == (field is r.STATUS)
    if field is f.LEVEL:
        return not sample.numeric
    if field.numeric:
        return not sample.numeric and (rank > SYNONYM or (field in (f.PRICE, r.TOTAL) and not sample.count))
    if field in (f.SUPPLIER, f.NAME, f.DESCRIPTION):
        return sample.numeric and rank > SYNONYM and (rank > BY_WORDS or not sample.whole)
    return False


def _is_money(cell: Cell | None) -> bool:
    return rough(cell) is not None and bool(currency_in(cell.mark if isinstance(cell, Formatted) else shown(cell)))


def find_price_breaks(draft: Draft) -> None:
    """Two or more columns of numbers whose headers name rising quantities."""
    columns = [x for x in draft.guesses if x.field in (None, f.PRICE) and x.sample.numeric and break_in(x.header)]
    starts = [break_in(guess.header) or 0.0 for guess in columns]
    if len(columns) > 1 and starts == sorted(set(starts)):
        for guess in columns:
            guess.become(r.BREAK_PRICE, BY_WORDS)


def settle_item(draft: Draft) -> None:
    """One column names the item; a second may describe it or number its lines."""
    for guess in draft.having(f.FAMILY):
        if not guess.sample.distinct and any(x.sample.distinct for x in draft.having(f.FAMILY, f.DESCRIPTION)):
            guess.become(None)
    items = [guess for guess in draft.having(f.FAMILY) if not guess.name]
    numbering = [guess for guess in items if guess.sample.counts_up]
    if numbering and any(x.rank <= BY_WORDS for x in items if x not in numbering):
        numbering[0].become(r.LINE, WEAK)
        items = [guess for guess in items if guess is not numbering[0]]
    description = max(draft.having(f.DESCRIPTION), key=lambda x: (x.rank < WEAK, len(x.sample.distinct)), default=None)
    if items:
        best = max(items, key=partial(_merit_as_name, draft, max(x.sample.filled for x in items)))
        if best.rank > BY_WORDS and description and len(description.sample.distinct) > len(best.sample.distinct):
            best = description  # a category names no item
            best.become(f.FAMILY, best.rank)
        for other in items:
            if other is not best:
                describes = not description and other.sample.wordy and other.rank <= BY_WORDS
                other.become(f.DESCRIPTION if describes else None, WEAK)
    elif description:
        description.become(f.FAMILY, description.rank)
    elif named := next((x for x in draft.having(f.NAME) if len(words(x.header)) == 1), None):
        named.become(f.FAMILY, WEAK)
    item = draft.first(f.FAMILY)
    for line in draft.having(r.LINE):
        if item and len(line.sample.distinct) < len(item.sample.distinct) / 3:
            line.become(None)  # a bidder's position in the ranking


def _merit_as_name(draft: Draft, most_filled: int, guess: Guess) -> tuple[bool, bool, bool, int, int]:
    """The finest name that every row has. In a list, one that no two rows share is each supplier's own."""
    sample = guess.sample
    in_list = any(len(x.sample.distinct) > 1 for x in draft.having(f.SUPPLIER, f.NAME) if not x.name)
    shared = in_list and len(sample.distinct) < sample.filled
    return guess.rank <= BY_WORDS, sample.filled > 0.9 * most_filled, shared, len(sample.distinct), -guess.rank


def settle_rivals(draft: Draft) -> None:
    """Of several columns with one role the surest keeps it. Rivals that matter are kept for a question."""
    prices = draft.having(f.PRICE)
    for guess in draft.having(f.CURRENCY):
        if guess.rank == GUESSED and prices and all(currency_in(price.header) for price in prices):
            guess.become(None)  # the prices are converted already
    rivals: dict[tuple[Field, str], list[Guess]] = defaultdict(list)
    for guess in draft.guesses:
        if guess.field and guess.field is not r.BREAK_PRICE:
            rivals[guess.field, id_key(guess.supplier)].append(guess)
    for (field, _), guesses in rivals.items():
        guesses.sort(key=_preference)
        best, *others = guesses
        if field in (f.PRICE, f.LEAD_TIME) or (field is f.DEMAND and not best.name):
            real = [x for x in others if x.sample.count and _differ(best, x) and _is_aside(x) <= _is_aside(best)]
            if field is f.LEAD_TIME:  # a bare "Delivery" beside it is more likely a charge
                real = [x for x in real if x.rank != WEAK]
            if best.rank == PROVEN and best.name:  # the totals decide, unless they bear out another column too
                real = [x for x in real if x.rank == PROVEN]
            if real and (best.rank >= OWN_NAME or real[0].rank == PROVEN):
                draft.rivals.append([best, *real])
        for other in others:
            other.become(None, other.rank)


def likeliest(rivals: list[Guess]) -> Guess | None:
    """Between "Price" and "Unit price", neither is assumed. Of two that each have their totals, the first is."""
    best, second = rivals[:2]
    if best.rank == PROVEN:
        return best
    is_level = max(best.rank, SYNONYM) >= second.rank and best.field is f.PRICE and not is_net_price(best.header)
    return None if is_level else best


def _is_aside(guess: Guess) -> bool:
    """An estimate, or the same price with tax."""
    return is_estimate(guess.header) or tax_included_in(guess.header)[0]


def _preference(guess: Guess) -> tuple[bool, bool, bool, bool, int, int]:
    estimate = guess.field is f.PRICE and _is_aside(guess)
    variety = len(guess.sample.distinct) if guess.field is f.DESCRIPTION else 0
    is_net = guess.field is f.PRICE and is_net_price(guess.header)
    return not guess.sample.filled, guess.rank >= OWN_NAME, estimate, not is_net, guess.rank, -variety


def _differ(one: Guess, other: Guess) -> bool:
    return list(map(shown, one.sample.cells)) != list(map(shown, other.sample.cells))
