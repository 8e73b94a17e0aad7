"""Finds whose each column of a bid matrix is, in the three ways that sheets say it."""

import itertools
import re
from collections import Counter

from data import fields as f
from data.detection.draft import GUESSED, PROVEN, Draft, Guess
from data.fields import Field
from data.files.sheet import Sheet, shown
from data.reading import roles as r
from data.reading.binding import titles_above
from data.reading.header_words import could_change_money, is_score, read_header
from data.reading.headers import BY_WORDS, LOOSE, SYNONYM, WEAK, find_in_title, match_header
from data.reading.layout import Name, Source
from data.reading.measures import is_known_unit
from data.reading.names import LABEL, could_hold_name, looks_like_name, name_in, resolve
from data.reading.summaries import could_be_supplier, is_company, names_terms
from data.text import id_key, squashed

_ROWS_ABOVE = 30
_GENERIC = re.compile(r"(low |apparent |\d\w* )*(bidder|vendor|supplier|proveedor|bieter|fornecedor|offer|bid)\W*\w?")
_WHO = re.compile(r"(bidder|vendor|supplier|contractor)( name)?|name")
_OF_THE_ITEM = re.compile(
    r"(?:.+ )?(?:code|sku|upc|ean|gtin|(?:mfr|mfg)\.? id)(?: (?:no\.?|number|#))?|option|opci[oó]n|alternativa"
)
_TOTALS = re.compile(r"(?!.*\bunit\b).*\b(?:totals?|extended|extensions?)\b.*")
_PLACE = re.compile(r".*\d.*|low|lowest|first|second|third|fourth|fifth|(low|second|third) .*")
_REMARK_AT_THE_END = re.compile(r" ?\([^()]*\)$")
_ALSO_OF_PRICES = (f.FAMILY, r.SITE, f.DELIVER_TO, f.COUNTRY)  # "Material" or "Plant", over a bidder's numbers
_NUMERIC_MEASURES = tuple(x for x in r.MEASURES if x.numeric and x is not f.LEVEL)


def _key(header: str) -> str:
    """The same for "Unit price", "Unit price 2" and "Unit price.1"."""
    return squashed(header).rstrip("0123456789")


def _own(draft: Draft, guess: Guess, name: Name) -> None:
    guess.name, guess.supplier = name, resolve(draft.sheet, name)[0]


def by_repeated_headers(draft: Draft) -> bool:
    """A run of headers that repeats is one group for each supplier, whose name stands above it or in its rows."""
    anchors = [x for x in draft.having(f.PRICE) if x.rank < LOOSE] or draft.having(r.TOTAL)
    if len(anchors) < 2:  # such as a total under one bidder alone
        anchors = _repeated_under_names(draft) or anchors or draft.having(f.LEAD_TIME)
    is_lone_total = [guess.field for guess in anchors] == [r.TOTAL]
    unknown = [] if (anchors and not is_lone_total) or draft.sheet.transposed else _repeated_unknown(draft)
    anchors = [guess for guess in unknown if id_key(guess.header) == id_key(unknown[0].header)] or anchors
    if _under_bare_names(draft, anchors):
        return False
    if anchors and not unknown:  # a bidder who priced few lines or none still has a group
        by_header = {id_key(guess.header): guess for guess in anchors if guess.header}
        for guess in draft.guesses:
            if (
                guess.index > anchors[0].index
                and guess not in anchors
                and (twin := by_header.get(id_key(guess.header)))
            ):
                guess.become(twin.field, max(twin.rank, SYNONYM))
        anchors = [
            x for x in draft.guesses if x in anchors or (x.field is anchors[0].field and id_key(x.header) in by_header)
        ]
    repeats = Counter(_key(guess.header) for guess in anchors)
    if len(anchors) < 2:
        return False
    usual = min(anchors, key=lambda x: (-repeats[_key(x.header)], x.rank))
    if repeats[_key(usual.header)] > 1 and any(n > 1 for key, n in repeats.items() if key != _key(usual.header)):
        anchors = [guess for guess in anchors if _key(guess.header) == _key(usual.header)]  # two prices in a group
    anchors = _one_to_a_group(draft, anchors)
    groups = _groups(draft, anchors)
    in_rows = all(any(x.field in (f.SUPPLIER, f.NAME) and x.rank <= WEAK for x in group) for group in groups)
    names = [None] * len(groups) if in_rows else _names_above(draft.sheet, draft.frame.header_row, groups, anchors)
    if not any(names) and not in_rows and (unknown or len({id_key(x.header) for x in anchors}) > 1):
        return False
    for guess in unknown:
        guess.become(f.PRICE, WEAK)
    for anchor, group, name in zip(anchors, groups, names, strict=True):
        if name is None and any(names) and _key(anchor.header) != _key(usual.header):
            anchor.become(None)  # a price of the buyer's own, beside the groups
            continue
        typed = Name(Source.TYPED, text=f"Supplier in {draft.sheet.column_name(anchor.index)}")
        for guess in group:
            _own(draft, guess, name or typed)
            if guess.field is f.SUPPLIER and not in_rows:
                guess.become(None)  # the maker of what this supplier offers
            if guess.field is f.NAME and in_rows and not any(x.field is f.SUPPLIER for x in group):
                guess.field = f.SUPPLIER
    _follow_spanning_names(draft, list(filter(None, names)))
    return True


def _one_to_a_group(draft: Draft, anchors: list[Guess]) -> list[Guess]:
    """A group may have "Price each" twice, after "Delivered" and after "Collected". Those headers then take turns."""
    keys = {guess.index: _key(guess.header) for guess in draft.guesses}
    before = [keys.get(guess.index - 1, "") for guess in anchors]
    turn = len(set(before))
    takes_turns = all(before) and len(before) > turn and before == before[:turn] * (len(before) // turn)
    return anchors[::turn] if takes_turns else anchors


def _follow_spanning_names(draft: Draft, names: list[Name]) -> None:
    """A name that is merged or repeated over its columns shows where its group starts and ends."""
    above = draft.sheet.rows[names[0].row] if names else {}
    by_text = {above[name.column]: name for name in reversed(names)}
    for guess in (x for x in draft.guesses if x.name or x.field in r.MEASURES):
        cell = above.get(guess.index)
        if cell in by_text and id_key(resolve(draft.sheet, by_text[cell])[0]) != id_key(guess.supplier):
            _own(draft, guess, by_text[cell])


def claim_spanned_columns(draft: Draft) -> None:
    """An unused column under a supplier's merged name, such as its own part number, says nothing of the item."""
    names = {guess.name for guess in draft.guesses if guess.name and 0 < guess.name.row < draft.frame.header_row}
    for guess in draft.unused():
        for name in names:
            above = draft.sheet.rows[name.row]
            if above.get(guess.index) == above[name.column] and not name.text:
                _own(draft, guess, name)


def _under_bare_names(draft: Draft, anchors: list[Guess]) -> bool:
    """A block of prices and then a block of totals, each with the suppliers' names for its headers."""
    headers = [id_key(guess.header) for guess in anchors]
    totals = [id_key(guess.header) for guess in draft.having(r.TOTAL)]
    return len(set(headers)) == len(headers) and headers == totals


def _repeated_under_names(draft: Draft) -> list[Guess]:
    """Under Oak and again under Elm, "Material price" names no supplier. Under Round 1 and Round 2, it may."""
    prices = draft.having(f.PRICE)
    repeats = Counter(id_key(guess.header) for guess in prices)
    usual = max(repeats, key=lambda header: repeats[header], default="")
    anchors = [guess for guess in prices if id_key(guess.header) == usual]
    if len(anchors) < 2:
        return []
    names = _names_above(draft.sheet, draft.frame.header_row, _groups(draft, anchors), anchors)
    texts = [id_key(resolve(draft.sheet, name)[0]) for name in names if name]
    is_numbered = any(text[-1:].isdigit() and not _GENERIC.fullmatch(text) for text in texts)
    return anchors if texts and not is_numbered else []


def _repeated_unknown(draft: Draft) -> list[Guess]:
    """A header that we do not know may say "price" where it repeats over numbers. So may each of several."""
    numeric = [guess for guess in draft.guesses if guess.sample.numeric and len(guess.header) > 1]
    numeric = [guess for guess in numeric if guess.field in (None, *_ALSO_OF_PRICES)]
    repeats = Counter(id_key(guess.header) for guess in numeric)
    found = [guess for guess in numeric if repeats[id_key(guess.header)] > 1]
    if found and _stand_under_firms(draft, found):
        return found
    found = [guess for guess in found if not guess.field and not is_known_unit(guess.header)]
    return found if len({id_key(guess.header) for guess in found}) == 1 else []


def _stand_under_firms(draft: Draft, found: list[Guess]) -> bool:
    """ "Picked up" and "Delivered" under Oak and Elm; not Oak and Elm under "Round 1" and "Round 2"."""
    if any(is_company(x.header) or (is_score(x.header) and id_key(x.header) != "delivery") for x in found):
        return False
    anchors = [guess for guess in found if id_key(guess.header) == id_key(found[0].header)]
    names = _names_above(draft.sheet, draft.frame.header_row, _groups(draft, anchors), anchors)
    texts = [resolve(draft.sheet, name)[0] for name in names if name]
    others = [x for x in texts if x[-1:].isdigit() or read_header(x, r.FLAT_ROLES) or is_score(x)]
    return bool(texts) and all(is_company(x) or _GENERIC.fullmatch(id_key(x)) for x in others)


def _groups(draft: Draft, anchors: list[Guess]) -> list[list[Guess]]:
    """Each anchor with the columns around it. A group starts as far before its anchor as the headers repeat."""
    keys = {guess.index: _key(guess.header) for guess in draft.guesses}
    pairs = list(itertools.pairwise(guess.index for guess in anchors))
    first, second = next((pair for pair in pairs if keys[pair[0]] == keys[pair[1]]), pairs[0])
    before = 0
    while (
        first < second - before - 1
        and keys.get(first - before - 1)
        and (keys[first - before - 1] == keys.get(second - before - 1))
    ):
        before += 1
    starts = [max(guess.index - before, 0) for guess in anchors]
    ends = [*starts[1:], starts[-1] + min(b - a for a, b in pairs[-2:])]
    repeats = Counter(keys.values())
    by_index = {guess.index: guess for guess in draft.guesses}
    groups = []
    for anchor, start, end in zip(anchors, starts, ends, strict=True):
        span = [by_index[i] for i in range(min(start, anchor.index), max(end, anchor.index + 1)) if i in by_index]
        groups.append([x for x in span if x is anchor or x.field in r.MEASURES or repeats[keys[x.index]] > 1])
    return groups


def _names_above(sheet: Sheet, header_row: int, groups: list[list[Guess]], anchors: list[Guess]) -> list[Name | None]:
    """From the row that gives most groups a name of their own; among equals, the likeliest and then the highest."""
    best: list[Name | None] = [None] * len(groups)
    best_merit = (1, False, 0, 0, 0)
    for number in range(max(1, header_row - _ROWS_ABOVE), header_row):
        cells = sheet.rows.get(number, {})
        names: list[Name | None] = []
        for group, anchor in zip(groups, anchors, strict=True):
            indices = [anchor.index, *(guess.index for guess in group)]
            found = (i for i in indices if isinstance(cells.get(i), str) and _is_name(shown(cells[i])))
            names.append(next((Name(Source.CELL, number, index) for index in found), None))
        texts = {name_in(shown(cells[name.column])) for name in names if name}
        labelled = any(LABEL.match(cell) for cell in cells.values() if isinstance(cell, str))
        no_towns = list(filter(looks_like_name, texts))
        particular = sum(not _GENERIC.fullmatch(id_key(text)) for text in no_towns)
        merit = (max(particular, 1), labelled, sum(map(is_company, no_towns)), len(no_towns), len(texts))
        if len(texts) > 1 and merit > best_merit:
            best, best_merit = names, merit
    return best


def _is_name(text: str) -> bool:
    name = name_in(text)
    return could_hold_name(name) and not LABEL.fullmatch(name) and not match_header(name, (f.PRICE, f.DEMAND, r.TOTAL))


def by_name_in_header(draft: Draft) -> bool:
    """Each header names its supplier, as in "Acme price (EUR/kg)" or "Price - Acme"."""
    found = {}
    for guess in draft.guesses:
        is_open = guess.field is not r.BREAK_PRICE and (guess.rank > SYNONYM or guess.rank == PROVEN)
        split = _name_and_measure(guess.header) if is_open else None
        if split and (guess.sample.count or not guess.sample.filled or split[1] not in (f.PRICE, r.TOTAL)):
            found[guess] = split
    counts = Counter(field for _, field, _ in found.values())
    if max(counts.values(), default=0) < 2:
        return False
    commonest = f.PRICE if counts[f.PRICE] > 1 else counts.most_common(1)[0][0]
    names = {id_key(name) for name, field, _ in found.values() if field is commonest}
    for guess, (name, field, beside) in found.items():
        if id_key(name) in names:
            guess.become(field, min(guess.rank, BY_WORDS))
            _own(draft, guess, Name(Source.CELL, _row_of_header(draft, guess), guess.index, beside))
    priced = {id_key(guess.supplier) for guess in draft.having(f.PRICE) if guess.name}
    for guess in draft.guesses:  # "Acme rebate", or "Acme" alone beside "Acme lead time"
        owner = next((name for name in names if f"{id_key(guess.header)} ".startswith(f"{name} ")), None)
        if owner and not guess.name:
            beside = guess.header[len(owner) :].strip()
            if guess.rank != PROVEN:
                guess.become(None if beside or owner in priced else f.PRICE, BY_WORDS)
            _own(draft, guess, Name(Source.CELL, _row_of_header(draft, guess), guess.index, beside))
    _find_names_in_rows(draft)
    return len(names) > 1


def _find_names_in_rows(draft: Draft) -> None:
    """Beside "Low price" and "2nd price", "Low bidder" and "2nd bidder" say whose they are on each line."""
    wordy = [x for x in draft.guesses if x.sample.wordy and _PLACE.fullmatch(id_key(x.supplier))]
    naming = [x for x in wordy if x.name and _WHO.fullmatch(id_key(x.name.text))]
    if len(naming) > 1:
        for guess in naming:
            guess.become(f.SUPPLIER, BY_WORDS)


def _row_of_header(draft: Draft, guess: Guess) -> int:
    row = draft.frame.header_row
    return row if guess.index in draft.sheet.rows.get(row, {}) else row - 1


def _name_and_measure(header: str) -> tuple[str, Field, str] | None:
    """The name, the measure, and the measure as it is written. The longest known measure wins."""
    cuts = list(itertools.islice(re.finditer(r"[ _:–-]+|(?=\()", header), 12))
    splits = [(header[: x.start()], header[x.end() :]) for x in cuts]
    splits += [(tail, head) for head, tail in splits]
    for name, rest in sorted(splits, key=lambda split: len(split[0])):
        name = name.strip(" -–:_")
        measure = _measure(rest) or _measure(_REMARK_AT_THE_END.sub("", rest))
        if measure and name and _is_bidder(name, rest):
            return name, measure, rest
    return None


def _measure(text: str) -> Field | None:
    """The "to" of "Cost to deliver" is no tonne."""
    match = None if text.lower().endswith(" to") else read_header(text, r.MEASURES)
    return match.field if match and match.rank <= WEAK and match.mark is not None else None


def _is_bidder(name: str, measure: str) -> bool:
    """Not a word that only qualifies the measure, as in "Net price" or "Price (EUR)"."""
    if names_terms(name):
        return False
    whole = read_header(f"{name} {measure}", r.FLAT_ROLES)
    numbered = bool(re.search(r"(?<!\d)\d\d?$|\b[A-Z]$", name))
    return numbered or ((whole is None or whole.rank == LOOSE) and not read_header(name, r.FLAT_ROLES))


def by_bare_names(draft: Draft) -> bool:
    """Columns of numbers under names. True if a heading, a title or the sheet's name says what the numbers are."""
    sheet, row = draft.sheet, draft.frame.header_row
    titles = (find_in_title(text, _NUMERIC_MEASURES) for text in (*titles_above(sheet, row), sheet.title))
    stated = next((match.field for match in titles if match and match.field is not r.TOTAL), None)
    said, heading, above_text = stated is not None, None, ""
    under_totals = []
    for guess in draft.guesses:
        if (above := sheet.rows.get(row - 1, {}).get(guess.index)) is not None:
            match = read_header(shown(above), _NUMERIC_MEASURES)
            heading = match.field if match and match.rank < LOOSE else None
            above_text = id_key(shown(above))
        if guess.field is r.TOTAL and guess.rank == PROVEN:
            before = [x for x in reversed(draft.having(f.PRICE)) if x.index < guess.index and x.name]
            owner = min(before, key=lambda x: x.header != guess.header, default=None)
            guess.name, guess.supplier = (owner.name, owner.supplier) if owner else (None, "")
        elif _could_hold_bids(guess):
            proven = guess.rank == PROVEN
            guess.become(f.PRICE if proven else heading or stated or f.PRICE, PROVEN if proven else GUESSED)
            _own(draft, guess, Name(Source.CELL, _row_of_header(draft, guess), guess.index))
            said = said or proven or heading is not None
            if not proven and _TOTALS.fullmatch(above_text[:100]):
                under_totals.append(guess)
    _drop_totals_of_no_bidder(draft, under_totals)
    return said


def _drop_totals_of_no_bidder(draft: Draft, under_totals: list[Guess]) -> None:
    """Beside a block of prices, a block of totals may be headed 1, 2 and 3. Those are no further suppliers."""
    priced = {id_key(x.supplier) for x in draft.having(f.PRICE) if x.name and x not in under_totals}
    for guess in under_totals:
        if len(priced) > 1 and id_key(guess.supplier) not in priced:
            guess.become(None)
            guess.disown()


def _ends_in_unit(guess: Guess) -> bool:
    """The kg of "Weight kg" is not the legal form of "Müller KG"."""
    return guess.header.rstrip(")]").endswith("kg")


def _could_hold_bids(guess: Guess) -> bool:
    numbers = sum(number is not None for number in guess.sample.numbers)
    if not (guess.sample.numeric or numbers >= guess.sample.filled / 4 > 0) or not guess.header:
        return False
    if guess.field is f.SUPPLIER:  # "Supplier 1"
        return guess.rank > SYNONYM
    if is_company(guess.header) and guess.field in (None, f.PRICE, f.LEAD_TIME) and not _ends_in_unit(guess):
        return True
    if guess.field and not (guess.field is f.PRICE and guess.rank in (PROVEN, LOOSE)):
        return False
    if _OF_THE_ITEM.fullmatch(id_key(guess.header)):
        return False
    if guess.field is None and read_header(guess.header, r.FLAT_ROLES) and not _GENERIC.fullmatch(id_key(guess.header)):
        return False
    return could_be_supplier(guess.header) and not could_change_money(guess.header)
