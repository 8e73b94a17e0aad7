"""One currency for the whole workbook, through its exchange rates or those that the buyer gives when asked."""

from collections import defaultdict

from data import fields as f
from data.issues import Issue, Place
from data.reading.account import LEAVE_OUT, Account
from data.reading.marks import currency_code, same_currency
from data.reading.quantities import Number
from data.tables import Row, Unreadable
from wording.phrases import listing, number


class Exchange:
    def __init__(self, stated: str | None, numbers: list[Number], rate_rows: list[Row], account: Account) -> None:
        """`stated` is the Currency setting."""
        self._account = account
        self._rates = self._read_rates(rate_rows)
        self._seen: dict[str, list[Number]] = defaultdict(list)
        for amount in numbers:
            if amount.mark.currency:
                self._seen[amount.mark.currency].append(amount)
        self._factors: dict[str, float | None] = {}
        at_par = [code for code, rate in self._rates.items() if rate == 1]
        unrated = [code for code in self._seen if self._rate(code) is None]
        named = [code for code in unrated if len(code) == 3 and same_currency(code, unrated[0])]
        self.currency = currency_code(stated) if stated else next(iter(at_par + named + unrated), "")
        if not self.currency and self._rates:
            self.currency = str(f.CURRENCY.default)
            account.notes.append(f"No Currency is set, so the exchange rates were taken to be into {self.currency}.")
        if self._rates.get(self.currency, 1) != 1:
            problem = f"The workbook's currency is {self.currency}, so its rate must be 1."
            account.issues.append(Issue(Place(f.RATES.name), problem, f"{f.RATE.help} Correct the rates."))

    def factor(self, currency: str) -> float | None:
        """None where the buyer leaves such amounts out. While a question is open, 1 stands in."""
        if currency not in self._factors:
            self._factors[currency] = self._factor(currency)
        return self._factors[currency]

    def _factor(self, written: str) -> float | None:
        places = [amount.row.place(amount.field) for amount in self._seen.get(written, ())]
        currency = self._meant(written, places)
        if not currency and len(self._seen) > 1:
            self._account.notes.append(f"Amounts that name no currency were taken to be in {self.currency}.")
        if not currency or same_currency(currency, self.currency):
            return 1.0
        rate: float | str | None = self._rate(currency)
        if rate is None:
            text = (
                f"Currencies are mixed: this amount is in {currency}, but the workbook's currency is {self.currency}. "
                f"What is 1 {currency} worth in {self.currency}?"
            )
            rate = self._account.ask_figure(f"rate-{currency}", text, places)
        if not isinstance(rate, float):
            return None if rate == LEAVE_OUT else 1.0
        note = f"Amounts in {currency} were converted at 1 {currency} = {number(rate, 8)} {self.currency}."
        self._account.notes.append(note)
        return rate

    def _meant(self, written: str, places: list[Place | None]) -> str:
        if len(written) == 3 and written.isalpha():
            return written
        meant = {code for code in (self.currency, *self._seen) if len(code) == 3 and same_currency(code, written)}
        if written == "$" and not meant.isdisjoint(self._seen):
            meant.add("USD")  # beside "17000 MXN", a bare $ may be pesos or dollars
        if len(meant) < 2:
            return written
        text = f"“{written}” could be {listing(sorted(meant), last='or')}. Which currency is it?"
        options = {code: code for code in sorted(meant)}
        return self._account.ask("currency-sign", text, options, None, places, lasting=False) or ""

    def _rate(self, currency: str) -> float | None:
        rates = [rate for code, rate in self._rates.items() if same_currency(code, currency)]
        return rates[0] if len(rates) == 1 else None

    def _read_rates(self, rows: list[Row]) -> dict[str, float]:
        rates: dict[str, float] = {}
        issues = self._account.issues
        for row in rows:
            currency, rate = row.get(f.CURRENCY), row.get(f.RATE)
            place = row.place(f.RATE) or Place()
            if isinstance(rate, Unreadable):
                issues.append(Issue(place, rate.problem, rate.cure))
            elif not isinstance(currency, str) or not isinstance(rate, float) or not 0 < rate < f.RATE.high:
                issues.append(Issue(place, "This row needs a currency and a rate above 0.", f.RATE.help))
            elif rates.setdefault(currency_code(currency), rate) != rate:
                issues.append(Issue(place, f"{currency} has two rates.", "Keep one."))
        return rates
