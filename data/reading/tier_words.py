"""What the headers of a buyer's table of discount tiers say."""

import re

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.header_words import read_header
from data.reading.headers import OWN_NAME, match_header
from data.reading.marks import currency_in
from data.text import words

_FROM = set(
    "from above over threshold lower start starts exceeds exceeding ab von desde partir acima seuil schwelle".split()
)
_TO = set("to upto until upper below max maximum end bis hasta jusqu ate".split())
_BAND = set("band bracket range slab tier tramo staffel tranche palier faixa".split())
_OFF = set("discount rebate off bonus rabatt nachlass descuento dto remise ristourne desconto rappel".split())
_PERCENT = {"%", "percent", "percentage", "pct", "prozent", "porcentaje", "pourcentage"}
_AMOUNT = {"amount", "lump", "betrag", "importe", "montant"}
_MEASURES = {
    "share": {"share", "anteil", "cuota", "%"},
    "spend": set(
        "spend spending value turnover sales revenue purchases amount umsatz importe gasto montant valor".split()
    ),
    "quantity": set("qty quantity units pieces pcs tonnes tons kg t menge stuck cantidad quantite quantidade".split()),
}
_PACKAGES = {"package", "packages", "bundle", "bundles", "paket", "paquete"}
_NOT_A_PLAIN_SUM = set("cap capped ceiling limit max maximum per each unit piece pc kg je pro por".split())
_EXCEPT = {"excluded", "excluding", "exclusions", "except", "excl", "ausgenommen", "excepto", "sauf"}
_EXCESS = re.compile(r"increment|marginal|excess|portion|only (on )?the (part|amount|spend)|übersteig", re.IGNORECASE)
_OTHER_PERIOD = re.compile(
    r"quarter|month|week|\d[- ]?(year|yr)|(multi|two|three|five)[- ]?year|lifetime|cumulative|growth|\border\b|invoice"
    r"|shipment|quartal|monat|trimest|mensu|bestellung|pedido|commande",
    re.IGNORECASE,
)
_GROUPS = {"category", "group", "commodity", "kategorie", "warengruppe", "categoria", "categorie"}


def speaks_of_discounts(text: str) -> bool:
    return any(word in _OFF or word.removesuffix("s") in _OFF or word.startswith("rabatt") for word in words(text))


def speaks_of_packages(text: str) -> bool:
    return not _PACKAGES.isdisjoint(words(text))


def speaks_of_the_excess(text: str) -> bool:
    return bool(_EXCESS.search(text))


def names_another_period(header: str) -> bool:
    """Is the threshold for something else than all that is awarded, such as a quarter or one order?"""
    return bool(_OTHER_PERIOD.search(header))


def says_percent(text: str) -> bool:
    return not _PERCENT.isdisjoint(words(text))


def measure_in(header: str) -> str | None:
    if currency_in(header) or any(word.endswith("umsatz") for word in words(header)):
        return "spend"
    return next((measure for measure, names in _MEASURES.items() if not names.isdisjoint(words(header))), None)


def names_a_group(header: str) -> bool:
    return not _GROUPS.isdisjoint(words(header)) or read_header(header, (r.SITE, r.LOT)) is not None


def names_an_item(header: str) -> bool:
    return read_header(header, (f.FAMILY,)) is not None


def tier_field(header: str) -> Field | None:
    """By the header alone."""
    said, match = set(words(header)), match_header(header, (*f.DISCOUNTS.fields, f.CURRENCY))
    if match and (match.rank == OWN_NAME or not match.field.numeric):
        return match.field
    if "scope" in said:
        return f.TIER_FAMILIES if said.isdisjoint({"attribute", "column", "field", "type"}) else r.SCOPE_COLUMN
    if said & _EXCEPT:
        return r.NOT_FOR
    if read_header(header, (r.VALID_UNTIL,)):
        return r.VALID_UNTIL
    if said & {"valid", "date", "order", "moq"} and not said & {"value"}:
        return None
    if speaks_of_discounts(header) and said & _NOT_A_PLAIN_SUM and not says_percent(header):
        return None  # a cap, or an amount for each unit
    if speaks_of_discounts(header) and speaks_of_the_excess(header):
        return f.TIER_RATE
    if said & _FROM or said & {"min", "minimum", "mindestumsatz"} or header.startswith((">", "≥")):
        return f.TIER_FROM
    if speaks_of_discounts(header):
        return f.TIER_AMOUNT if (said & _AMOUNT or currency_in(header)) and not said & _PERCENT else f.TIER_RATE
    if said & _TO:
        return f.TIER_TO
    if said and said <= {*_PERCENT, "(", ")", "rate"} and said != {"rate"}:
        return f.TIER_RATE
    return _in_words(header)


def names_the_tier(header: str) -> bool:
    return not {*_BAND, *_PACKAGES, "level", "name", "step", "stufe", "nivel", "id", "no"}.isdisjoint(words(header))


def could_be_a_threshold(header: str) -> bool:
    """Such as "Annual spend" or "Band", where no header says "From"."""
    return bool(measure_in(header)) or not {*_BAND, "volume"}.isdisjoint(words(header))


def _in_words(header: str) -> Field | None:
    match = read_header(header, (f.SUPPLIER, f.NAME, f.FAMILY))
    if match and match.field is not f.FAMILY:
        return f.SUPPLIER
    if match or names_a_group(header) or {"items", "products"} & set(words(header)):
        return f.TIER_FAMILIES
    return f.TIER_MEASURE if {"basis", "based"} & set(words(header)) else None
