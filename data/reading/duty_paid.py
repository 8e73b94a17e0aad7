"""A bid that is marked DDP has its duty in the price already."""

from data import fields as f
from data.reading.account import Account
from data.reading.identity import key_of
from data.tables import OWN, Row, Tables
from data.text import words


def ask_about_duty_paid(tables: Tables, account: Account) -> None:
    """Changes the offers in place."""
    if not any(row.get(f.DUTY) for table in (f.OFFERS, f.SUPPLIERS) for row in tables[table]):
        return
    suppliers = {key_of(row, name): row for row in tables[f.SUPPLIERS] for name in (f.NAME, f.SUPPLIER)}
    paid = []
    for offer in tables[f.OFFERS]:
        supplier = suppliers.get(key_of(offer, f.SUPPLIER), offer) if offer.get(f.SUPPLIER) else offer
        source = supplier if offer.get(f.DUTY) is None else offer
        if source.get(f.DUTY) and (_says_ddp(offer) or _says_ddp(supplier)):
            paid.append((offer, source.place(f.DUTY)))
    if not paid:
        return
    text = "Some bids with a duty are marked DDP, which means that the supplier pays it. Is the duty in their price?"
    options = {"in-price": "Yes, add no duty to them", "add": "No, add it"}
    if account.ask("duty-paid", text, options, "in-price", (place for _, place in paid)) == "in-price":
        for offer, _ in paid:
            offer.values[f.DUTY.id] = 0.0


def _says_ddp(row: Row) -> bool:
    texts = (value for key, value in row.values.items() if key.startswith(OWN) and isinstance(value, str))
    return any(words(text)[:1] == ("ddp",) for text in texts)
