"""One currency for the whole workbook, through its exchange rates where it has any."""

from collections.abc import Iterable

from data import fields as f
from data.issues import Issue, Place
from data.reading.marks import currency_code, same_currency
from data.tables import Row, Unreadable
from model.wording import listing, number


class Exchange:
    def __init__(self, stated: str | None, seen: Iterable[str], rate_rows: list[Row]) -> None:
        """`stated` is the Currency setting; `seen` are the currencies on amounts, in order of appearance."""
        self.issues: list[Issue] = []
        self.notes: list[str] = []
        self._rates = self._read_rates(rate_rows)
        self._seen = list(dict.fromkeys(seen))
        self._factors: dict[str, float | Unreadable] = {}
        at_par = [code for code, rate in self._rates.items() if rate == 1]
        unrated = [code for code in self._seen if self._rate(code) is None]
        named = [code for code in unrated if len(code) == 3 and same_currency(code, unrated[0])]
        self.currency = currency_code(stated) if stated else next(iter(at_par + named + unrated), "")
        if not self.currency and self._rates:
            self.currency = str(f.CURRENCY.default)
            self.notes.append(f"No Currency is set, so the exchange rates were taken to be into {self.currency}.")
        if self._rates.get(self.currency, 1) != 1:
            problem = f"The workbook's currency is {self.currency}, so its rate must be 1."
            self.issues.append(Issue(Place(f.RATES.name), problem, f"{f.RATE.help} Correct the rates."))

    def factor(self, currency: str) -> float | Unreadable:
        if currency not in self._factors:
            self._factors[currency] = self._factor(currency)
        return self._factors[currency]

    def _factor(self, currency: str) -> float | Unreadable:
        meant = {code for code in (self.currency, *self._seen) if len(code) == 3 and same_currency(code, currency)}
        if currency == "$" and not meant.isdisjoint(self._seen):
            meant.add("USD")  # beside "17000 MXN", a bare $ may be pesos or dollars
        if len(meant) > 1:
            return Unreadable(
                f"“{currency}” could be {listing(sorted(meant), last='or')}.", "Write the currency's code."
            )
        if not currency and len(self._seen) > 1 and self._rates:
            self.notes.append(f"Amounts that name no currency were taken to be in {self.currency}.")
        if not currency or same_currency(currency, self.currency):
            return 1.0
        if (rate := self._rate(currency)) is None:
            return Unreadable(
                f"Currencies are mixed: this amount is in {currency}, but the workbook's currency is {self.currency}.",
                f"Use one currency (the Currency setting names it), or add a sheet “{f.RATES.name}” with the "
                f"columns Currency and Rate, giving what 1 {currency} is worth in {self.currency}.",
            )
        self.notes.append(f"Amounts in {currency} were converted at 1 {currency} = {number(rate, 8)} {self.currency}.")
        return rate

    def _rate(self, currency: str) -> float | None:
        rates = [rate for code, rate in self._rates.items() if same_currency(code, currency)]
        return rates[0] if len(rates) == 1 else None

    def _read_rates(self, rows: list[Row]) -> dict[str, float]:
        rates: dict[str, float] = {}
        for row in rows:
            currency, rate = row.get(f.CURRENCY), row.get(f.RATE)
            place = row.place(f.RATE) or Place()
            if isinstance(rate, Unreadable):
                self.issues.append(Issue(place, rate.problem, rate.cure))
            elif not isinstance(currency, str) or not isinstance(rate, float) or not 0 < rate < f.RATE.high:
                self.issues.append(Issue(place, "This row needs a currency and a rate above 0.", f.RATE.help))
            elif rates.setdefault(currency_code(currency), rate) != rate:
                self.issues.append(Issue(place, f"{currency} has two rates.", "Keep one."))
        return rates
