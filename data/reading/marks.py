"""Units and currencies as buyers write them, in a header or beside a number."""

import itertools
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from data.fields import Kind
from data.text import words
from wording.phrases import singular

PIECES = "pieces"
THOUSAND_OR_METRE = "M"
TONS, SHORT_TONS = "tons", "short tons"  # the first is metric until `tons.py` finds otherwise
TONNES = {"t": 1.0, TONS: 1.0, "kg": 1e-3, "g": 1e-6, "lb": 0.00045359237, "kt": 1e3, SHORT_TONS: 0.90718474}
DAYS = {"days": 1.0, "weeks": 7.0}
# Units that a header or a number may name, and that have no fixed weight. A Unit column may hold any word.
COUNTED = {
    "m": "m meter meters metre metres metro metros lfm lfdm",
    "m2": "m2 sqm qm",
    "m3": "m3 cbm",
    "l": "l lt lts ltr liter liters litre litres litro litros",
    "gal": "gal gallon gallons",
    "ft": "ft foot feet lf",
    "hours": "h hr hrs hour hours hora horas stunde stunden std heure heures",
    "kWh": "kwh",
    "MWh": "mwh",
    "bags": "bag bags",
    "sacks": "sack sacks",
    "drums": "drum drums",
    "pails": "pail pails",
    "cartons": "carton cartons",
    "boxes": "box boxes caja cajas caixa caixas karton boite boites",
    "cases": "case cases cs",
    "packs": "pack packs pkg package packages paquete pacote paquet packung",
    "pallets": "pallet pallets palette paletten",
    "rolls": "roll rolls rolle rollo rolo rouleau",
    "sets": "set sets",
}
KM = {"km": 1.0, "miles": 1.609344, "nautical miles": 1.852}

_SPELLINGS = {
    "t": "t mt to metricton metrictons tonne tonnes tonnen tonelada toneladas tm",
    TONS: "ton tons",
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogramo kilogramos",
    "g": "g gram grams gramm gramos",
    "lb": "lb lbs pound pounds libra libras",
    "kt": "kt",
    SHORT_TONS: "shortton shorttons",
    PIECES: "pc pcs pce piece pieces ea each pieza piezas pza pzas pz stk stck stuck stueck peca pecas",
    "units": "unit units unidad unidades einheit unite unites unidade",
    "days": "d day days dia dias tag tage tagen jour jours",
    "weeks": "w wk wks week weeks semana semanas woche wochen semaine semaines",
    "km": "km kms kilometre kilometres kilometer kilometers kilometros",
    "miles": "mi mile miles millas meilen",
    "nautical miles": "nmi nauticalmiles",
    "%": "% percent pct porcentaje prozent",
    **COUNTED,
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_CODES = (
    "usd eur gbp mxn brl cad aud nzd chf cny jpy inr krw sek nok dkk pln czk huf ron try zar sgd hkd twd thb "
    "myr idr php vnd aed sar ils clp cop ars pen egp ngn uah uyu dop jmd ttd bzd nio bnd isk bgn rub kzt pkr "
    "afn aoa awg azn bbd bdt bhd bif bmd bsd bwp byn cdf crc cve djf dzd etb fjd fkp ghs gmd gnf gtq gyd hnl iqd "
    "jod kes khr kmf kpw kwd kyd lbp lkr lrd lyd mga mkd mmk mru mvr mwk mzn npr omr pgk pyg qar rsd rwf sbd "
    "srd syp szl tjs tnd tzs ugx uzs vuv xaf xcd xcg xof xpf zmw zwg"
)
# These are also words, names or other short forms. They count only at the end of a price's header.
_DOUBTFUL_CODES = "amd bam bob btn cup ern gel gip htg irr lak lsl mad mdl mnt mop mur nad pab scr sdg sle sos ves yer"
_DOUBTFUL = {code: code.upper() for code in _DOUBTFUL_CODES.split()} | {"rs": "Rs", "rm": "MYR", "rp": "IDR"}
_CURRENCIES = {code: code.upper() for code in _CODES.split()} | {
    **{"$": "$", "dollar": "$", "dollars": "$", "us$": "USD", "r$": "BRL", "mx$": "MXN", "c$": "CAD"},
    **{"ca$": "CAD", "a$": "AUD", "au$": "AUD", "€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP"},
    **{"¥": "¥", "rmb": "CNY", "₹": "INR", "₩": "KRW", "zł": "PLN", "kc": "CZK", "₺": "TRY", "฿": "THB", "kr": "kr"},
    **{"₦": "NGN", "₱": "PHP", "₫": "VND", "₽": "RUB", "₴": "UAH", "₪": "ILS", "₸": "KZT", "৳": "BDT"},
    **{"ksh": "KES", "kshs": "KES", "ush": "UGX", "tsh": "TZS", "fcfa": "FCFA", "rupees": "Rs"},
}
_SHARED_SYMBOLS = {
    "$": {"USD", "CAD", "AUD", "NZD", "MXN", "SGD", "HKD", "TWD", "CLP", "COP", "ARS"},
    "¥": {"JPY", "CNY"},
    "kr": {"SEK", "NOK", "DKK"},
    "Rs": {"INR", "PKR", "LKR", "NPR", "MUR"},
    "FCFA": {"XAF", "XOF"},
}
PER = {"per", "pro", "por", "je", "par"}
# What a price is for, within a longer header: "/kg", "per 100 kg" or "per 100".
PRICE_BASIS = re.compile(
    rf"(?:/|\b(?:{'|'.join(sorted(PER))})\b) ?(?:(?:\d+ ?)?[a-z]+[23]?|10+(?![\w+–-]))", re.IGNORECASE
)
_REFERENCE = re.compile(
    r"(?<![\w.,])(?:fy|sy|[qh])?\d+ ?/ ?(?!10+ ?(?:pc|ea|unit|st|kg|lb))\d+(?:[/-]\d+)*", re.IGNORECASE
)
# Ways of writing an amount, spelt out.
_SHORTHAND = {
    "cwt": ("100", "lb"),
    **dict.fromkeys(("hundred", "ciento", "cento", "hundert"), ("100",)),
    **dict.fromkeys(("millar", "mille", "milheiro", "tausend"), ("1000",)),
}
_YEAR = {"year", "yr", "y", "a", "annum", "ano", "jahr"}
_YEARLY = {"year", "yr", "annum", "annual", "yearly", "anual", "jahr", "ano"}
_THOUSAND = ("k", "thousand", "thousands", "000", "1000")
_NO_MEANING = set(
    "in en of de co2 co2e co2eq e eq metric calendar net netto annual pa approx est estimated product fy "
    "exw fca fob cif cfr cpt cip dap ddp delivered required optional ht em ( ) [ ] . , : * -".split()
)


class Mark(NamedTuple):
    """`scale` x `currency` or `unit`, per `per_scale` x `per`."""

    currency: str = ""
    unit: str = ""
    per: str = ""
    scale: float = 1.0
    per_scale: float = 1.0

    def __str__(self) -> str:
        scale = "" if self.scale == 1 else f"{self.scale:,g}"
        top = " ".join(filter(None, (scale, self.currency, self.unit)))
        bottom = singular(self.per) if self.per_scale == 1 else f"{self.per_scale:,g} {self.per}".strip()
        return f"{top} per {bottom}".strip() if bottom else top

    def over(self, fallback: "Mark") -> "Mark":
        """This mark, completed by another where it says nothing."""
        top = self if self.unit or self.scale != 1 else fallback
        bottom = self if self.per or self.per_scale != 1 else fallback
        currency = self.currency or fallback.currency
        return Mark(currency, self.unit or fallback.unit, bottom.per or fallback.per, top.scale, bottom.per_scale)


NO_MARK = Mark()


def currency_code(text: str) -> str:
    return _CURRENCIES.get("".join(words(text)), text.upper() if len(text) == 3 else text)


def is_currency_code(text: str) -> bool:
    return (
        len(text) == 3
        and text.isupper()
        and text != "CUP"
        and (text.lower() in _CURRENCIES or text.lower() in _DOUBTFUL)
    )


def currency_in(header: str) -> str:
    return next((_CURRENCIES[token] for token in _joined(words(header)) if token in _CURRENCIES), "")


def doubtful_currency_at_end(header: str) -> tuple[str, str]:
    """The header without it, and the currency: "Rate" and "Rs" for "Rate (Rs.)". Blank where there is none."""
    found = re.fullmatch(r"(.+?)[ _(\[]+(?:in )?([A-Za-z]{2,3})\.?[)\]]?", header[:200])
    return (found[1], _DOUBTFUL[found[2].lower()]) if found and found[2].lower() in _DOUBTFUL else ("", "")


def same_currency(one: str, other: str) -> bool:
    return one == other or other in _SHARED_SYMBOLS.get(one, ()) or one in _SHARED_SYMBOLS.get(other, ())


@lru_cache(maxsize=4096)
def words_for_units(text: str) -> tuple[str, ...]:
    """Without a period, a date or a reference such as "2020/21" or "FY20/21", whose slash is no "per"."""
    return words(_REFERENCE.sub(" ", text[:1000]))


def parse_mark(tokens: Sequence[str]) -> Mark | None:
    """None if any word is not understood: an unknown word may well change what the number means."""
    found: dict[str, str | float] = {}
    below = False
    for before, token in itertools.pairwise(["", *_joined(tokens)]):
        key: str
        value: str | float
        if token in PER:
            if below:
                return None
            below = True
            continue
        if token in _CURRENCIES:
            key, value = "currency", _CURRENCIES[token]
            if same_currency(value, str(found.get(key))):  # "USD $"
                value = max(value, str(found.pop(key)), key=len)
        elif token in _UNITS:
            key, value = "per" if below else "unit", _UNITS[token]
        elif token in _THOUSAND:
            key, value = "per_scale" if before in PER else "scale", 1000.0
        elif before in PER and re.fullmatch(r"[1-9]\d*", token):
            key, value = "per_scale", float(token)
        elif token in _NO_MEANING or token == "'" or re.fullmatch(r"20\d\d", token):
            continue
        else:
            return None
        if found.setdefault(key, value) != value:
            return None
    return Mark(**found)  # type: ignore[arg-type]


def _joined(tokens: Sequence[str]) -> list[str]:
    """Rejoin "US $" and "short ton", and drop "per year": every quantity is for one period."""
    joined: list[str] = []
    for token in tokens:
        pair = joined[-1] + token if joined else ""
        if joined and joined[-1] in PER and token in _YEAR:
            joined.pop()
        elif pair in _CURRENCIES or pair in ("pa", "m2", "m3") or (len(pair) > 7 and pair in _UNITS):
            joined[-1] = pair
        elif pair in ("perc", "aumille", "lemille"):
            joined[-1:] = ["per", "100" if token == "c" else "1000"]
        elif pair == "peritem":
            joined.append("unit")
        elif token in _SHORTHAND:
            joined += _SHORTHAND[token]
        elif token != "." and pair not in ("000s", "fobdestination", "foborigin"):
            joined.append(token)
    return joined


def fitted(mark: Mark | None, kind: Kind) -> Mark | None:
    """The mark as it applies to a kind of number, or None where it makes no sense there."""
    if mark is None or mark == NO_MARK:
        return mark
    if kind in (Kind.PRICE, Kind.CARBON_PRICE) and mark.unit and not mark.per:
        mark = mark._replace(unit="", per=mark.unit)  # "Price kg", "USD each"
    if mark.per == "units" and kind is not Kind.INTENSITY:  # "per unit" says no more than "unit price" does
        mark = mark._replace(per="")
    amounts = {"", PIECES, "units", *TONNES, *COUNTED}
    money = kind in (Kind.PRICE, Kind.MONEY, Kind.CARBON_PRICE)
    units: set[str]
    pers: set[str]
    units, pers = {
        Kind.QUANTITY: (amounts, {""}),
        Kind.PRICE: ({""}, amounts),
        Kind.CARBON_PRICE: ({""}, {"", *TONNES}),
        Kind.DAYS: ({"", *DAYS}, {""}),
        Kind.KM: ({"", *KM}, {""}),
        Kind.INTENSITY: ({"", *TONNES}, amounts),
        Kind.PIECE_WEIGHT: ({"", *TONNES}, {"", PIECES}),
        Kind.CARBON_MASS: ({"", *TONNES}, {""}),
        Kind.PERCENT: ({"", "%"}, {""}),
    }.get(kind, ({""}, {""}))
    fits = mark.unit in units and mark.per in pers and (money or not mark.currency)
    return mark if fits and (mark.per_scale == 1 or len(pers) > 1) else None


def mark_of(text: str, kind: Kind) -> Mark | None:
    return None if is_yearly_sum(words(text), kind) else fitted(parse_mark(words(text)), kind)


def with_capital_m(mark: Mark, text: str) -> Mark:
    """Of a price. "Per M" may be per thousand, where "per m" is per metre."""
    return mark._replace(per=THOUSAND_OR_METRE) if mark.per == "m" and re.search(r"\bM\b", text) else mark


def is_yearly_sum(tokens: Sequence[str], kind: Kind) -> bool:
    """A year's freight bill is not a rate per tonne."""
    return kind in (Kind.PRICE, Kind.INTENSITY) and not _YEARLY.isdisjoint(tokens)


# What the review offers for each kind of number, the canonical unit first.
UNIT_CHOICES = {
    Kind.QUANTITY: ("t", "kg", "lb", "g", "kt", SHORT_TONS, PIECES),
    Kind.PRICE: ("per t", "per kg", "per lb", "per g", "per 100 kg", "per piece", "per 100 pieces", "per 1000 pieces"),
    Kind.DAYS: tuple(DAYS),
    Kind.KM: tuple(KM),
    Kind.INTENSITY: ("kg CO2e per t", "t CO2e per t", "kg CO2e per kg", "g CO2e per kg", "kg CO2e per piece"),
    Kind.PIECE_WEIGHT: ("kg", "g", "t", "lb"),
}
