"""What a column of a buyer's sheet can be: a field of the tables, or one of these, which are used up in reading."""

from data import fields as f
from data.fields import Field, Kind, Table

# fmt: off
LINE = Field("line", "Line number", Kind.TEXT, "Tells apart two needs for the same item.")
SITE = Field("site", "Site", Kind.TEXT, "Where it is needed. An item at two sites is two families.")
LOT = Field("lot", "Lot or project", Kind.TEXT, "An item in two lots is two families.")
ITEM_PART = Field("item_part", "More of the item's name", Kind.TEXT, "Such as a size or a colour. It is joined on.")
MORE_DEMAND = Field("more_demand", "Further quantity", Kind.QUANTITY, "Such as another month's. It is added on.")
PRICE_UNIT = Field("price_unit", "Price unit", Kind.TEXT, "What the row's price is for, such as kg or 100 pieces.")
TOTAL = Field("total", "Line total", Kind.MONEY, "Quantity times price. It checks the price, or stands in for it.")
BREAK_PRICE = Field("break_price", "Price break", Kind.PRICE, "A price from the quantity in its header, such as 100+.")
PACK = Field("pack", "Pack size", Kind.NUMBER, "How many come in a pack.")
OWN_PACK = Field("own_pack", "Your pack size", Kind.NUMBER, "How many come in a pack that your quantity counts.")
TAX_RATE = Field("tax_rate", "Tax rate (%)", Kind.PERCENT, "VAT or sales tax.")
TAX_INCLUDED = Field(
    "tax_included", "Tax included", Kind.CHOICE, "Whether the row's price includes the tax.",
    choices={"yes": f.YES_NO["yes"] + ", incl, included, inclusive, gross, incluido, inkl, brutto, ttc, incluso",
             "no": f.YES_NO["no"] + ", excl, excluded, exclusive, extra, net, netto, neto, zzgl, ht"})
CHARGE = Field("charge", "Charge per unit", Kind.PRICE, "Added to the price.")
AMOUNT_OFF = Field("amount_off", "Amount off per unit", Kind.PRICE, "Taken off the price.")
SURCHARGE = Field("surcharge", "Surcharge (%)", Kind.PERCENT, "Added to the price.")
VALID_UNTIL = Field("valid_until", "Valid until", Kind.TEXT, "A quote that has expired is set aside.")
STATUS = Field("status", "Status", Kind.TEXT, "A rejected or withdrawn quote is set aside.")
DATE = Field("date", "Date", Kind.TEXT, "Of the order or the quote.")
SCOPE_COLUMN = Field("scope_column", "Column that counts", Kind.TEXT, "Such as Category. Its value is under Families.")
NOT_FOR = Field("not_for", "Items left out", Kind.TEXT, "The items that a discount is not for.")
ORDER = Field("order", "Order number", Kind.TEXT, "Marks the sheet as a history of orders.")
# fmt: on

ITEM_ROLES = (f.FAMILY, f.DESCRIPTION)
FAMILY_ROLES = (*f.FAMILIES.fields, f.DISPLAY_UNIT, ITEM_PART, MORE_DEMAND, LINE, SITE, LOT, PRICE_UNIT, f.CURRENCY)
SUPPLIER_ROLES = (*f.SUPPLIERS.fields, f.CURRENCY, STATUS)
_BID_ROLES = (
    TOTAL,
    BREAK_PRICE,
    PACK,
    TAX_RATE,
    TAX_INCLUDED,
    CHARGE,
    AMOUNT_OFF,
    SURCHARGE,
    VALID_UNTIL,
    STATUS,
    DATE,
    ORDER,
)
FLAT_ROLES = tuple(dict.fromkeys((*f.OFFERS.fields, *FAMILY_ROLES, *_BID_ROLES, *f.SUPPLIERS.fields)))
# What a bid matrix can hold for each supplier.
MEASURES = (*(x for x in FLAT_ROLES if x not in (*FAMILY_ROLES, f.SUPPLIER, f.NAME)), f.CURRENCY, PRICE_UNIT)
# Several columns may have one of these roles: their texts are joined, or their amounts all apply.
ON_THE_PRICE = (f.DISCOUNT, f.ORDER_FREIGHT, CHARGE, AMOUNT_OFF, SURCHARGE)
REPEATABLE = (f.SUPPLIER_FIXED_COST, ITEM_PART, MORE_DEMAND, BREAK_PRICE, *ON_THE_PRICE)
PRICING = (f.PRICE, TOTAL, BREAK_PRICE)  # any of these gives a bid its price
# Besides being read, these stay in the tables as columns of the buyer's own.
KEPT = (SITE, LOT, STATUS, VALID_UNTIL)
READABLE = (*f.TABLES, f.RATES)
TIER_LIMITS = (f.TIER_FROM, f.TIER_TO)
MAIN_TABLES = (f.OFFERS, f.FAMILIES, f.SUPPLIERS)

_NAMES = {f.FAMILY: "Item", f.DEMAND: "Quantity", f.MARGIN: f.MARGIN.name, f.ABSOLUTE: f.ABSOLUTE.name}
# A discount on a sheet of suppliers counts only where the buyer says so.
_BY_TABLE = {
    f.OFFERS: FLAT_ROLES,
    f.FAMILIES: FAMILY_ROLES,
    f.SUPPLIERS: (*SUPPLIER_ROLES, f.DISCOUNT),
    f.DISCOUNTS: (*f.DISCOUNTS.fields, f.CURRENCY, SCOPE_COLUMN, NOT_FOR, VALID_UNTIL),
}


def name_of(role: Field) -> str:
    """As the grid of an upload offers it."""
    return _NAMES.get(role, role.label)


def roles_of(table: Table) -> tuple[Field, ...]:
    return _BY_TABLE.get(table, table.fields)
