"""Matches a header by its words, where it is not one of the known names: "Bid Supplier Name", "part_id"."""

import re
from functools import lru_cache

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.headers import BY_WORDS, LOOSE, MISSPELT, WEAK, Match, known_names, match_header, trailing_mark
from data.reading.marks import NO_MARK, fitted, is_yearly_sum, parse_mark, words_for_units
from data.reading.summaries import is_estimate, is_sum
from data.text import words

# Put before the header of an unused column that could be taken for a field, so that an export reads back the same.
UNUSED_PREFIX = "Not used"
# These add nothing to the word beside them.
_NEUTRAL = set(
    "bid quote quoted offer offered proposed unit id no nr nbr n num number code name ref of the a order ordered "
    "annual yearly year est estimated approx approximate expected planned plan required needed requested net "
    "final purchase buy negotiated agreed contract preferred de del la el do da du des d l en numero nombre "
    "nome nom codigo cod anual unitario unitaire neto netto liquido ofertado estimada solicitada requerida "
    "annuelle nummer o new discounted your".split()
)
_TODAYS = set(
    "current baseline last previous prior old historical existing today actual anterior aktuell aktueller "
    "bisheriger letzter actuel ancien atual ultimo".split()
)
_NOT_A_TERM = set(
    "address center centre centro score rating weighting weighted index change comment comments note notes type terms "
    "basis selling sale sales retail msrp rrp venta venda vente hand available break breaks tier".split()
)
_AFTER = {"after", "con", "com", "nach", "apres"}
_BESIDE_A_DISCOUNT = _AFTER | {"before", "sin", "sem", "vor", "avant"}  # "Price after discount" is a price
_NET = _AFTER | {"net", "final", "negotiated", "discounted", "your", "neto", "netto", "nettopreis", "liquido"}
# In a header that names two of these, the first is what the column holds: "Supplier capacity", "Price validity".
_PRECEDENCE = (
    *(r.VALID_UNTIL, r.DATE, r.STATUS, f.CURRENCY, r.PACK, f.DISCOUNT, r.TAX_INCLUDED, r.TAX_RATE, f.MINIMUM),
    *(f.CAPACITY, f.LEAD_TIME, f.FIXED_COST, f.TRANSPORT_COST, f.CURRENT_PRICE, f.RISK, f.UNIT_WEIGHT, f.PRICE),
    *(f.DEMAND, r.TOTAL, f.MODE, f.COUNTRY, f.DESCRIPTION, f.UNIT, f.CURRENT, f.NAME, f.SUPPLIER, r.LINE, f.FAMILY),
    *(r.SITE, r.LOT, r.ORDER),
)
_TAX = r"(?:vat|tax|taxes|gst|iva|igv|mwst|ust|tva|impostos?)\b\.?"
_RATE = re.compile(r"(\d\d?(?:[.,]\d+)?) ?%")
_WITH_TAX = re.compile(
    rf"\b(?:(?:incl|inc|including|with|con|inkl|mit|com|c/)\.? ?{_TAX}"
    rf"|{_TAX} (?:included|incl\b\.?|incluido)|ttc\b|brutto\b)",
    re.IGNORECASE,
)
_WITHOUT_TAX = re.compile(
    rf"\b(?:excl|ex|excluding|without|before|less|plus|sin|ohne|zzgl|exkl|hors|sem|s/)\.? ?{_TAX}", re.IGNORECASE
)
_PACK_PRICE = re.compile(r"(pack|case|box|carton) price((?: ?\(.*\))?)", re.IGNORECASE)
_SCORED = set(
    "quality service delivery reliability responsiveness flexibility innovation communication compliance audit esg "
    "sustainability technical safety overall calidad servicio qualitat qualite qualidade".split()
)
_REMARKS = set(
    "comment comments remark remarks note notes exception exceptions deviation deviations conditions observation "
    "observations bemerkung bemerkungen anmerkung kommentar observaciones comentario comentarios commentaire "
    "commentaires remarque remarques observacao observacoes obs".split()
)
_SIZES = set(
    "size strength dose dosage variant dimension dimensions length width diameter thickness gauge tamano medida "
    "grosse abmessung taille tamanho".split()
)
_WEIGHED_PACKS = set("case cs pack box carton bag sack drum pail".split())
_THE_BUYERS = set("our my own spec specified required requested wanted current buyer".split())
_THE_SUPPLIERS = set("supplier vendor bidder bid quoted offered proposed".split())
_NOT_THE_ITEM = set("company business supplier vendor firm financial order lot batch contract warranty term".split())
_STOCK = set("stock avail available availability inventory bestand lagerbestand existencias estoque disponible".split())
_OFFERED = set("offered available ofrecida ofertada disponible angeboten angebotene offerte oferecida".split())
_PERFORMANCE = re.compile(
    r"(?:(?:avg|average|supplier) )?(?:(?:on ?time(?: delivery)?|otd|otif|defects?|defective|complaints?)(?: rate)?"
    r"|(?:reject|rejection|failure|error|pass) rate|(?:fill|scrap|return) rate(?= ?\(?%)"
    r"|water(?: use| usage| consumption| footprint|(?= ?\())|recycled content|service level)"
    r"(?: ?%| pct| percent| ppm| per \w+| ?\([^()]*\))?"
)


def is_performance(header: str) -> bool:
    """How well a supplier does, which is no price or quantity although it may be called a rate or a usage."""
    return bool(_PERFORMANCE.fullmatch(" ".join(re.sub("[-_]", " ", header[:100].lower()).split())))


def is_score(header: str) -> bool:
    """Would it head a column of a supplier scorecard?"""
    named = {word for word in words(header) if word.isalpha()}
    return is_performance(header) or bool(named & {"score", "rating"}) or (bool(named) and named <= _SCORED)


def is_remark(header: str) -> bool:
    return not _REMARKS.isdisjoint(words(header))


def is_size(header: str) -> bool:
    """Of the thing itself, not of a firm, an order or a lot."""
    found = set(words(header))
    return not found.isdisjoint(_SIZES) and found.isdisjoint(_NOT_THE_ITEM)


def is_pack_size(header: str) -> bool:
    """Also with words for whose it is, as in "Spec pack size" or "Our pack"."""
    bare = " ".join(word for word in words(header) if word not in _THE_BUYERS | _THE_SUPPLIERS)
    return read_header(bare, (r.PACK,)) is not None


def is_weight_of_a_pack(header: str) -> bool:
    found = set(words(header))
    return not found.isdisjoint(("weight", "wt")) and not found.isdisjoint(_WEIGHED_PACKS)


def says_buyers(header: str) -> bool:
    return not _THE_BUYERS.isdisjoint(words(header))


def says_suppliers(header: str) -> bool:
    return not _THE_SUPPLIERS.isdisjoint(words(header))


def is_stock(header: str) -> bool:
    found = set(words(header))
    return not found.isdisjoint(_STOCK) and found.isdisjoint({"id", "code", "no", "number", "#", "date", "days"})


def is_offered(header: str) -> bool:
    """Of a quantity: is it what the supplier can deliver, and not what is needed?"""
    return not _OFFERED.isdisjoint(words(header))


def tax_included_in(header: str) -> tuple[bool, float | None]:
    """Whether a header says that its prices include tax, and any rate that it gives."""
    rate = _RATE.search(header[:300])
    included = bool(_WITH_TAX.search(" ".join(_RATE.sub(" ", header[:300]).split())))
    return included, float(rate[1].replace(",", ".")) if included and rate else None


def is_net_price(header: str) -> bool:
    """Does the header of a price say that any discount is off already?"""
    return not _NET.isdisjoint(words(header)) and not _WITH_TAX.search(header[:300])


@lru_cache(maxsize=8192)
def read_header(header: str, candidates: tuple[Field, ...]) -> Match | None:
    """By a known name, or else by its words, or else as a slip of the keyboard."""
    if header.startswith(UNUSED_PREFIX) or is_performance(header):
        return None
    plain = " ".join(_RATE.sub(" ", header[:300].replace("_", " ")).split())
    bare = _WITHOUT_TAX.sub("", _WITH_TAX.sub("", plain))
    if bare != plain and (match := read_header(bare, candidates)) and match.field in (f.PRICE, r.TOTAL):
        return match
    header = header.replace("_", " ")
    if f.PRICE in candidates and (match := _money_alone(header) or _price_of_a_pack(header)):
        return match
    match = match_header(header, candidates)
    if match and (match.mark is not None or "(" in header):
        return match
    by_words = _by_words(header)
    if by_words and by_words.field in candidates:
        return by_words
    match = match or match_header(header, candidates, forgiving=True)
    return None if match and match.rank == MISSPELT and by_words else match


def _money_alone(header: str) -> Match | None:
    """A header such as "Unit$" or "$ each" is a price."""
    mark = parse_mark(words(header))
    if mark and mark.currency and mark.unit in ("units", "pieces"):
        return Match(f.PRICE, NO_MARK._replace(currency=mark.currency), BY_WORDS)
    return None


def _price_of_a_pack(header: str) -> Match | None:
    """A "Pack price" is a price per pack. A plain "Price" beside it still comes first."""
    found = _PACK_PRICE.fullmatch(" ".join(header[:100].split()))
    match = found and match_header(f"Price per {found[1]}{found[2]}", (f.PRICE,))
    return Match(f.PRICE, match.mark, BY_WORDS) if match and match.mark else None


def _by_words(header: str) -> Match | None:
    tokens = words_for_units(header)
    if len(tokens) > 12:
        return None
    name, rest = _name_and_unit(tokens)
    found, others = _phrases(name)
    field = _chosen(found, set(name))
    if field is None or others & _NOT_A_TERM:
        return None
    if field in (f.PRICE, f.CURRENT_PRICE, r.TOTAL) and (is_estimate(header) or is_sum(" ".join(others - _TODAYS))):
        return None
    if field.numeric and not others.isdisjoint({"id", "code", "codigo", "ref"}):
        return None
    strangers = {word for word in others - _NEUTRAL - _TODAYS if not word.isdigit()}
    if strangers and field not in (f.PRICE, f.DEMAND, f.LEAD_TIME, f.DESCRIPTION, r.STATUS, r.DATE):
        return None
    if field is f.DEMAND and others & _TODAYS:
        strangers = others
    rank = LOOSE if strangers else max(BY_WORDS, found.get(field, BY_WORDS))
    if not field.numeric:
        return Match(field, NO_MARK, rank)
    mark = None if is_yearly_sum(tokens, field.kind) else fitted(parse_mark(rest), field.kind)
    return Match(field, mark or (None if rest else trailing_mark(header, field)), rank)


def _name_and_unit(tokens: tuple[str, ...]) -> tuple[list[str], tuple[str, ...]]:
    """The unit is what follows a bracket or a "per", or the longest ending that reads as one."""
    for cut in range(1, len(tokens)):
        mark = parse_mark(tokens[cut:])
        named = mark and mark != NO_MARK and mark.unit != "units" and tokens[cut] != "to"
        if named or tokens[cut] in ("(", "[", "per"):
            return [word for word in tokens[:cut] if word.isalnum()], tokens[cut:]
    return [word for word in tokens if word.isalnum()], ()


def _phrases(name: list[str]) -> tuple[dict[Field, int], set[str]]:
    """The fields that runs of these words name, longest run first, with their ranks; and the words left over."""
    names = known_names(_PRECEDENCE)
    found: dict[Field, int] = {}
    others = set()
    start = 0
    while start < len(name):
        for end in range(min(len(name), start + 4), start, -1):
            phrase = "".join(name[start:end])
            if phrase in names and (end - start > 1 or (len(phrase) > 2 and phrase not in _NEUTRAL)):
                field, rank = names[phrase]
                found[field] = min(rank, found.get(field, WEAK))
                break
        else:
            others.add(name[start])
        start = end
    return found, others


def _chosen(found: dict[Field, int], name: set[str]) -> Field | None:
    field = next((field for field in _PRECEDENCE if field in found), None)
    of_today = not name.isdisjoint(_TODAYS)
    if field is f.DISCOUNT and f.PRICE in found and not name.isdisjoint(_BESIDE_A_DISCOUNT):
        field = f.PRICE
    if field is f.LEAD_TIME and found[field] == WEAK and f.PRICE in found:
        return None  # "Price with delivery" may be a price or a charge, but is no time
    if r.TOTAL in found and field in (f.PRICE, r.TOTAL):
        if not name.isdisjoint({"unit", "unitario", "unitaire"}):
            return f.PRICE
        return None if of_today else r.TOTAL
    if r.TOTAL in found and found[r.TOTAL] < WEAK and field not in (f.DEMAND, f.TRANSPORT_COST, f.LEAD_TIME):
        return None  # a total weight or a total of tax
    if r.TOTAL in found and field in (f.DISCOUNT, r.TAX_RATE):
        return None  # an amount, not a rate
    if field in (f.SUPPLIER, f.NAME, f.COUNTRY) and not found.keys().isdisjoint((f.FAMILY, r.SITE, r.ORDER, r.LOT)):
        return None  # the supplier's own part number, or a plant's country
    if of_today:
        return {f.PRICE: f.CURRENT_PRICE, f.SUPPLIER: f.CURRENT, f.NAME: f.CURRENT}.get(field, field) if field else None
    return field


_MONEY_WORDS = set(
    "price prices cost costs discount discounts rebate rebates tax taxes vat gst duty duties tariff fee fees "
    "surcharge charge charges freight shipping handling markup deposit pack packaging precio costo descuento "
    "impuesto iva arancel flete recargo preis rabatt skonto bonus mwst zoll zuschlag aufschlag fracht prix "
    "cout remise taxe tva douane frais ristourne preco custo desconto imposto ipi icms frete taxa embalagem "
    "empaque porto portes emballage embalaje verpackung insurance installation labor labour nre dcto escompte "
    "bonificacion bafo pricing".split()
)
_NOT_MONEY = set("center centre centro id code type terms date notes comments rank score method name number no".split())


def could_change_money(header: str) -> bool:
    found = set(words(header))
    named = any(word in _MONEY_WORDS or word.endswith(("kosten", "zuschlag", "rabatt")) for word in found)
    return named and found.isdisjoint(_NOT_MONEY) and not header.startswith(UNUSED_PREFIX)
