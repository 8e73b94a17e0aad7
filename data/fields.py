"""The one table of fields. It drives the reader, the checks, the template, the editors and the format's doc."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from data.factors import FACTOR_SETS


class Kind(Enum):
    TEXT = auto()
    CHOICE = auto()
    WHOLE = auto()
    NUMBER = auto()
    PERCENT = auto()
    QUANTITY = auto()  # in the family's unit; tonnes where it is for no one family
    PRICE = auto()  # money per unit
    MONEY = auto()
    DAYS = auto()
    KM = auto()
    INTENSITY = auto()  # kg CO2e per unit
    PIECE_WEIGHT = auto()  # kg
    CARBON_MASS = auto()  # t CO2e
    CARBON_PRICE = auto()  # money per t CO2e
    ANY = auto()  # a setting's value, whose kind depends on the setting


@dataclass(frozen=True, eq=False)
class Field:
    id: str  # its key in the tables and in the store; never changed
    name: str  # its header in a workbook that is all in tonnes
    kind: Kind
    help: str
    default: float | str | None = None
    blank: str = ""  # what a blank means, where that is not simply the default
    low: float = 0.0
    high: float = 1e12
    positive: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)  # canonical -> comma-separated synonyms
    own_unit_name: str = ""  # its header where families have units of their own, if it is in or per that unit
    or_any_text: bool = False  # beside its choices

    @property
    def label(self) -> str:
        return self.name.partition(" (")[0]

    def header(self, *, in_tonnes: bool) -> str:
        return self.name if in_tonnes else self.own_unit_name or self.name

    @cached_property
    def numeric(self) -> bool:
        return self.kind not in (Kind.TEXT, Kind.CHOICE, Kind.ANY)

    @property
    def when_blank(self) -> str:
        return self.blank or (f"{self.default:g}" if isinstance(self.default, float | int) else self.default or "")


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    help: str
    fields: tuple[Field, ...]
    required: tuple[Field, ...]
    synonyms: str = ""


YES_NO = {"yes": "y, true, on, x, 1, si, ja, oui, sim", "no": "n, false, off, 0, nein, non, nao"}
_ALL_OR_NONE = "fill it for all or for none"

# fmt: off
FAMILY = Field("family", "Family", Kind.TEXT, "What you buy: a product, or a group of products awarded together.")
DEMAND = Field(
    "demand", "Demand (t)", Kind.QUANTITY, "How much you need in the period that the award covers.", positive=True,
    high=1e10, own_unit_name="Demand")
CURRENT = Field(
    "current", "Current supplier", Kind.TEXT, "Who supplies it today. The plan is compared with this.",
    blank="today counts at the Current price, or else at the lowest bid")
MAX_PRIMARIES = Field(
    "max_primaries", "Max primaries", Kind.WHOLE, "The most suppliers that may share a family's orders.", default=1,
    low=1, high=1000)
BACKUPS = Field("backups", "Backups", Kind.WHOLE, "How many backup suppliers a family gets.", default=1, high=100)
UNIT = Field(
    "unit", "Unit", Kind.TEXT,
    "What the family is counted in: t, kg, pieces, hours or any other word. Its quantities are in this unit, and its "
    "prices are for one.",
    blank="t in the app's tables; plain units in an upload")
DISPLAY_UNIT = Field(
    "display_unit", "Display unit", Kind.TEXT,
    "Beside columns in tonnes: the unit to show this family in, such as kg or pieces. It becomes the family's Unit.",
    default="t")
UNIT_WEIGHT = Field(
    "unit_weight", "Unit weight (kg)", Kind.PIECE_WEIGHT,
    "The weight of one, for a family that is not counted by weight. It turns a distance into emissions.", positive=True,
    high=1e9, blank="no transport emissions, unless the unit is a weight")
DESCRIPTION = Field("description", "Description", Kind.TEXT, "Shown beside the family's name.")
CURRENT_PRICE = Field(
    "current_price", "Current price (per t)", Kind.PRICE, "What you pay today.", own_unit_name="Current price")
SWITCHING_COST = Field(
    "switching_cost", "Switching cost", Kind.MONEY,
    "Paid once for each supplier that gets an order for this family and does not supply it today.", default=0)
DELIVER_TO = Field(
    "deliver_to", "Deliver to", Kind.TEXT,
    "Where the goods go: a city with its country. Each supplier without a route then gets an estimated one.",
    blank="nothing is estimated")

SUPPLIER = Field("supplier", "Supplier", Kind.TEXT, "The supplier's code or name, the same on every sheet.")
NAME = Field("name", "Name", Kind.TEXT, "A longer name, shown beside the code.")
COUNTRY = Field("country", "Country", Kind.TEXT, "Where the supplier ships from.")
CITY = Field(
    "city", "City", Kind.TEXT, "The town that it ships from, for an estimated route.",
    blank="a rough route, from the middle of the country")
RISK = Field(
    "risk", "Risk score", Kind.NUMBER, "Sustainability risk, on any scale where higher is worse.", high=1e6,
    blank="computed from Risk ratings; without those, fill it for all or for none")
MODE = Field(
    "mode", "Mode", Kind.CHOICE, "How the goods travel.",
    choices={
        "Truck": "road, lorry, hgv, ground, road freight, camion, carretera, terrestre, lkw, strasse",
        "Rail": "train, railway, railroad, rail freight, tren, ferrocarril, bahn, zug, schiene",
        "Sea": "ocean, ship, vessel, boat, maritime, sea freight, ocean freight, barco, maritimo, mar, schiff,"
               "see, seefracht",
        "Air": "plane, airplane, aircraft, air freight, flight, avion, aereo, luft, luftfracht, flugzeug"},
    blank="needed with a distance, unless both fuel columns are filled")
CARGO = Field(
    "cargo", "Cargo", Kind.CHOICE,
    "Volume goods fill a vehicle before it reaches its weight limit; bulk goods are dense.", default="Volume",
    choices={"Volume": "volume goods, volumen, volumengut", "Bulk": "bulk goods, granel, massengut, schuttgut"})
DISTANCE = Field("distance", "Distance (km)", Kind.KM, "From the supplier to you.", high=100_000, blank=_ALL_OR_NONE)
FUEL_FACTOR = Field(
    "fuel_factor", "Fuel factor (kg CO2e/unit)", Kind.NUMBER, "Emissions of one litre or kg of fuel.", high=1000,
    blank="follows from Mode")
FUEL_USE = Field(
    "fuel_use", "Fuel use (unit/t-km)", Kind.NUMBER, "Litres or kg of fuel to move one tonne one km.", high=1000,
    blank="follows from Mode and Cargo")
CARRIER_FACTOR = Field(
    "carrier_factor", "Carrier factor (kg CO2e/t-km)", Kind.NUMBER,
    "The carrier's own figure, say for an electric truck. It overrides the fuel columns and the factor set.", high=100,
    blank="the fuel columns or the factor set apply")
ESTIMATE = Field(
    "estimate", "Estimate (km)", Kind.KM, "Filled in by the app. It counts until you type a Distance beside it.",
    high=100_000)
LEG_FROM = Field("leg_from", "From", Kind.TEXT, "Where the leg starts.")
LEG_TO = Field("leg_to", "To", Kind.TEXT, "Where it ends.")
ESTIMATED_FOR = Field(
    "estimated_for", "Estimated for", Kind.TEXT,
    "The places and any Mode that an estimate is for. It is made again when they change, or when its legs are deleted.",
    blank="a leg of your own, which wins over any estimate")
BASIS = Field(
    "basis", "Basis", Kind.CHOICE,
    "What an estimate rests on: two towns, or a country alone.",
    choices={"towns": "", "rough": ""})
PATH = Field("path", "Path", Kind.TEXT, "The latitudes and longitudes of an estimated leg, for the map.")
TOTAL_CAPACITY = Field(
    "total_capacity", "Total capacity (t)", Kind.QUANTITY,
    "The most that the supplier can deliver across all families.", blank="unlimited")
SUPPLIER_FIXED_COST = Field(
    "supplier_fixed_cost", "Supplier fixed cost", Kind.MONEY,
    "Paid once if the supplier gets any order, say to audit and manage it.", default=0)
DUTY = Field("duty", "Duty (%)", Kind.PERCENT, "Paid on top of the price.", default=0, high=1000)

LEVEL = Field(
    "level", "Level", Kind.WHOLE, "1 for the terms as primary, 2 as first backup, 3 as second backup, and so on.",
    default=1, low=1, high=101)
PRICE = Field("price", "Price (per t)", Kind.PRICE, "The purchase price.", own_unit_name="Price")
FIXED_COST = Field(
    "fixed_cost", "Fixed cost", Kind.MONEY, "Paid once if the supplier gets an order for this family.",
    default=0)
TRANSPORT_COST = Field(
    "transport_cost", "Transport cost (per t)", Kind.PRICE, "Freight that you pay on top of the price.", default=0,
    own_unit_name="Transport cost (per unit)")
LEAD_TIME = Field("lead_time", "Lead time (days)", Kind.DAYS, "From order to delivery.", high=3650, blank=_ALL_OR_NONE)
CAPACITY = Field(
    "capacity", "Capacity (t)", Kind.QUANTITY, "The most that the supplier can deliver of this family.",
    blank="unlimited", own_unit_name="Capacity")
MINIMUM = Field(
    "minimum", "Minimum order (t)", Kind.QUANTITY,
    "The smallest order on these terms. Rows with different minimums are price breaks.", default=0,
    own_unit_name="Minimum order")
PRODUCTION = Field(
    "production", "Production emissions (kg CO2e/t)", Kind.INTENSITY, "Emitted in making the product.", high=1e9,
    blank=_ALL_OR_NONE, own_unit_name="Production emissions (kg CO2e/unit)")
DISCOUNT = Field("discount", "Discount (%)", Kind.PERCENT, "Taken off the price.", default=0, high=99.99)
ORDER_FREIGHT = Field(
    "order_freight", "Freight per order", Kind.MONEY, "Paid once on an order, whatever its size.",
    default=0)
MULTIPLE = Field(
    "multiple", "Order multiple (t)", Kind.QUANTITY,
    "An order is a whole number of these, such as full pallets. What passes the demand is paid for.", high=1e10,
    blank="any amount", own_unit_name="Order multiple")
CURRENT_SHARE = Field(
    "current_share", "Current share (%)", Kind.PERCENT,
    "Today's split, where several suppliers share a family. Adds up to 100.", high=100,
    blank="Current supplier has it all")

CURRENCY = Field("currency", "Currency", Kind.TEXT, "The currency of the amounts.", default="USD")
RATE = Field(
    "rate", "Rate", Kind.NUMBER, "What one unit of this currency is worth in the workbook's currency.", positive=True)

GOAL = Field(
    "goal", "Goal", Kind.CHOICE,
    "One row for each goal, eight at most. For a goal of your own, write the header of a numeric column of Offers or "
    "Suppliers.", or_any_text=True,
    choices={"Cost": "total cost, costs, price, costo, coste, kosten",
             "Lead time": "delivery time, plazo de entrega, tiempo de entrega, lieferzeit",
             "Risk": "sustainability risk, supplier risk, riesgo, risiko",
             "Emissions": "ghg, ghg emissions, carbon, co2, co2e, emisiones, emissionen"})
PRIORITY = Field(
    "priority", "Priority", Kind.WHOLE, "1 comes first. Goals may share a priority.", low=1, high=1000,
    blank="cost, lead time, risk, emissions, then your own")
MARGIN = Field(
    "margin", "Target (% above ideal)", Kind.PERCENT,
    "How far from the best possible value is good enough: above it, or below it where higher is better.",
    high=10_000, blank="10, or 30 for emissions")
ABSOLUTE = Field(
    "absolute", "Target (absolute)", Kind.NUMBER,
    "A fixed target for the goal's total: money, tonne-days, tonne-points of risk, or kg CO2e. For a goal of your own "
    "it is the same as Fixed target.", low=-1e18, high=1e18, blank="the percentage applies")
FIXED_TARGET = Field(
    "fixed_target", "Fixed target", Kind.NUMBER,
    "In place of the percentage: money, average days, average risk, or t CO2e, as on the goal's card.",
    low=-1e18, high=1e18, blank="the percentage applies")
BETTER = Field(
    "better", "Better", Kind.CHOICE, "For a goal of your own: which way is better.", default="lower",
    choices={"lower": "low, less, min, minimise, minimize, lower is better",
             "higher": "high, more, max, maximise, maximize, higher is better"})
COUNTS_AS = Field(
    "counts_as", "Counts as", Kind.CHOICE,
    "For a goal of your own. An average is weighted like lead time. A total takes the number to be for one unit, and "
    "multiplies it by the amount bought.", default="average", choices={"average": "avg, mean", "total": "sum"})

SETTING = Field("setting", "Setting", Kind.TEXT, "The name of the setting.")
VALUE = Field("value", "Value", Kind.ANY, "A blank keeps the default.")
WEIGHT_SHARE = Field(
    "weight_share", "Backup weight (% of demand)", Kind.PERCENT,
    "Counts each backup in every goal as if it shipped this much, as the paper does.", high=100,
    blank="none: orders are chosen first, and backups after them")
WEIGHT_T = Field(
    "weight_t", "Backup weight (t)", Kind.QUANTITY, "The same weight in tonnes, instead of a percentage.", high=1e10,
    blank="the percentage applies")
PRICE_STEP = Field(
    "price_step", "Backup price step (%)", Kind.PERCENT, "Change in price at each backup level that has no quote.",
    default=10, low=-100, high=1000)
LEAD_TIME_STEP = Field(
    "lead_time_step", "Backup lead time step (%)", Kind.PERCENT,
    "Change in lead time at each backup level that has no quote.", default=10, low=-100, high=1000)
FIXED_COST_STEP = Field(
    "fixed_cost_step", "Backup fixed cost step (%)", Kind.PERCENT,
    "Change in fixed cost at each backup level that has no quote.", default=-10, low=-100, high=1000)
SCHEME = Field(
    "scheme", "Carbon scheme", Kind.CHOICE, "How emissions are charged or limited.",
    choices={"none": "no, off", "tax": "carbon tax", "cap and trade": "cap trade, ets, trading",
             "offsets": "offset", "hard cap": ""},
    blank="cap and trade where a price is given, else none")
CARBON_PRICE = Field(
    "carbon_price", "Carbon price (per t CO2e)", Kind.CARBON_PRICE, "What a tonne of CO2e costs.", default=0, high=1e9)
CARBON_CAP = Field(
    "carbon_cap", "Carbon cap (t CO2e)", Kind.CARBON_MASS, "Your allowance in t CO2e, or with a hard cap the limit.",
    blank="the lowest possible emissions + 30%")
GIVE = Field(
    "give", "Give (%)", Kind.PERCENT,
    "How much further a missed goal may slip to help the goals after it. 0 is strict.", default=0.5, high=100)
TOLERANCE = Field(
    "tolerance", "Tolerance (%)", Kind.PERCENT, "How close to the best a large problem's plan must be proven.",
    default=0.1, high=50)
TIME_LIMIT = Field(
    "time_limit", "Time limit (s)", Kind.NUMBER, "For the whole solve.", default=60, positive=True, high=86_400)
MINIMUM_SHARE = Field(
    "minimum_share", "Minimum share (%)", Kind.PERCENT, "The smallest share of a family that an order may be.",
    default=0, high=100)
BACKUP_COVER = Field(
    "backup_cover", "Backup cover (% of demand)", Kind.PERCENT, "The least capacity that a backup must have.",
    default=0, high=100)
BACKUP_ABROAD = Field(
    "backup_abroad", "Backup in another country", Kind.CHOICE,
    "Whether each backup must be in another country than every supplier with an order.", default="no", choices=YES_NO)
BUY_EXTRA = Field(
    "buy_extra", "Buy extra", Kind.CHOICE,
    "Whether an order may pass the demand to reach a minimum order or a price break. "
    "If needed means only where nothing else covers the family; if cheaper, wherever it serves the goals.",
    default="if needed", choices={"if needed": "", "if cheaper": "", "never": "no"})
WHOLE_UNITS = Field(
    "whole_units", "Whole units", Kind.CHOICE,
    "Whether what is counted, such as pieces or boxes, is ordered in whole numbers. Weights, lengths, volumes and "
    "times may always be split.",
    default="yes", choices=YES_NO)
AVERAGE_BY = Field(
    "average_by", "Average by", Kind.CHOICE,
    "What a family counts for in average lead time and risk, and in a share across families.",
    choices={"quantity": "", "value": "spend"}, blank="quantity, or value where units are mixed")
FAMILY_WORD = Field(
    "family_word", "Word for a family", Kind.TEXT,
    "What the pages and reports call one thing that you buy, such as item, part or material. An upload takes it from "
    "the sheet's header.",
    default="family")

FACTOR_SET = Field(
    "factor_set", "Emission factors", Kind.CHOICE,
    "The published factors that turn a mode and a distance into emissions.", default="EN 16258",
    choices=dict.fromkeys(FACTOR_SETS, ""))

CRITERION = Field("criterion", "Criterion", Kind.TEXT, "Its name, used once in the hierarchy.")
PARENT = Field("parent", "Parent", Kind.TEXT, "The criterion that it belongs to.", blank="a root; two at most")
HORIZON = Field(
    "horizon", "Horizon", Kind.CHOICE, "When it could do harm.", choices={"short": "short term", "long": "long term"})
RATED_FOR = Field(
    "rated_for", "Rated for", Kind.CHOICE, "Whether the Risk page asks it of each supplier or of each country.",
    default="Supplier", choices={"Supplier": "", "Country": ""})
RATING_WORDS = tuple(
    Field(f"rating_{rating}", f"{word} ({rating})", Kind.TEXT, f"What earns a rating of {rating}.")
    for rating, word in enumerate(("Good", "Middling", "Bad"), start=1))
STAKEHOLDER = Field("stakeholder", "Stakeholder", Kind.TEXT, "Whose judgement it is.", blank="the team's")
VERSUS = Field("versus", "Versus", Kind.TEXT, "Another criterion with the same parent.")
RATIO = Field(
    "ratio", "Ratio", Kind.NUMBER, "How many times more important Criterion is than Versus, from 1/9 to 9.", low=0.11,
    high=9)
RATED_SUPPLIER = Field(
    "rated_supplier", "Supplier", Kind.TEXT, "The supplier rated. Its own rating wins over its country's.",
    blank="give a Country")
RATED_COUNTRY = Field(
    "rated_country", "Country", Kind.TEXT, "The country rated, for all its suppliers.", blank="give a Supplier")
RATING = Field(
    "rating", "Rating", Kind.WHOLE, "1 is good, 2 middling, 3 bad.", low=1, high=3,
    blank="the quick rating, or else 3")
QUICK_RATING = Field(
    "quick_rating", "Rating", Kind.NUMBER,
    "From 1 for low risk to 3 for high. It stands in for any missing Risk rating.", low=1, high=3)
RATING_SOURCE = Field("rating_source", "Source", Kind.TEXT, "Where the rating comes from, such as a column of yours.")
USE_RATINGS = Field(
    "use_ratings", "Use Risk ratings", Kind.CHOICE,
    "no keeps a full assessment out of the plan while you fill it in. Quick ratings always count.", default="yes",
    choices=YES_NO)

RULE_NAME = Field("rule_name", "Name", Kind.TEXT, "What the rule is called in messages.", blank="numbered")
RULE_SUPPLIERS = Field(
    "rule_suppliers", "Suppliers", Kind.TEXT,
    "each, all, current, a comma-separated list, or a condition such as Country = MX (also !=, <, >, <= and >=).")
RULE_FAMILIES = Field("rule_families", "Families", Kind.TEXT,
    "each, all, a comma-separated list, a condition such as Site = North, or each Site for one group at a time.")
MEASURE = Field(
    "measure", "Measure", Kind.CHOICE, "What the rule limits.",
    choices={"share": "", "quantity": "volume, tonnes", "spend": "", "spend share": "share of spend",
             "count": "number", "exclude": "excluded", "backup": "first backup"})
BOUND = Field(
    "bound", "Bound", Kind.CHOICE, "Blank for exclude and backup.",
    choices={"at most": "max, maximum, <=, ≤", "at least": "min, minimum, >=, ≥", "exactly": "equal, equals, ="})
RULE_VALUE = Field("rule_value", "Value", Kind.NUMBER, "Percent, tonnes, money or a number of suppliers.", high=1e18)
RULE_ON = Field("rule_on", "On", Kind.CHOICE, "no keeps the rule but ignores it.", default="yes", choices=YES_NO)

TIER_FAMILIES = Field(
    "tier_families", "Families", Kind.TEXT, "Whose orders count, written as in a rule.", default="all")
TIER_MEASURE = Field(
    "tier_measure", "Measure", Kind.CHOICE, "What From is in. Spend is price times quantity.", default="spend",
    choices={"spend": "value, turnover, sales, revenue", "quantity": "qty, units, pieces", "share": ""})
TIER_FROM = Field(
    "tier_from", "From", Kind.MONEY,
    "The spend, quantity or share in percent that earns it. A quantity is in the unit of these families. A share of "
    "100 is a package.", high=1e15)
TIER_TO = Field(
    "tier_to", "To", Kind.MONEY,
    "Where the tier ends. It only serves to check that tiers neither overlap nor leave gaps.", high=1e18,
    blank="where the next one starts")
TIER_RATE = Field(
    "tier_rate", "Discount (%)", Kind.PERCENT, "Taken off the spend on these families.", high=1e18,
    blank="give an Amount")
TIER_AMOUNT = Field(
    "tier_amount", "Amount", Kind.MONEY, "Taken off once, instead of a percentage or beside it.", default=0)
TIER_NAME = Field(
    "tier_name", "Discount name", Kind.TEXT,
    "Tells apart two discounts that add up, such as a volume discount and a rebate on the same families.")
APPLIES_TO = Field(
    "applies_to", "Applies to", Kind.CHOICE,
    "Whether the percentage is off all that spend, or off the excess over From.",
    default="all", choices={"all": "all spend, all units, everything, retroactive, retro, total",
                            "excess": "the excess, excess only, incremental, marginal"})

ROUTE = (MODE, CARGO, DISTANCE, FUEL_FACTOR, FUEL_USE, CARRIER_FACTOR)
SETTING_FIELDS = (
    CURRENCY, MAX_PRIMARIES, BACKUPS, WEIGHT_SHARE, WEIGHT_T, PRICE_STEP, LEAD_TIME_STEP, FIXED_COST_STEP,
    SCHEME, CARBON_PRICE, CARBON_CAP, GIVE, TOLERANCE, TIME_LIMIT, MINIMUM_SHARE, BACKUP_COVER, BACKUP_ABROAD,
    FACTOR_SET, BUY_EXTRA, AVERAGE_BY, FAMILY_WORD, WHOLE_UNITS, DELIVER_TO, USE_RATINGS)

FAMILIES = Table(
    "Families", "One row for each thing you buy.",
    (FAMILY, DEMAND, CURRENT, MAX_PRIMARIES, BACKUPS, UNIT, UNIT_WEIGHT, DESCRIPTION, CURRENT_PRICE, SWITCHING_COST,
     DELIVER_TO),
    (FAMILY, DEMAND),
    "items, products, materials, demand, familias, demanda, bedarf, artikel, besoins, articles, itens, requirements")
SUPPLIERS = Table(
    "Suppliers", "One row for each supplier.",
    (SUPPLIER, NAME, COUNTRY, RISK, *ROUTE, TOTAL_CAPACITY, SUPPLIER_FIXED_COST, DUTY, CITY), (SUPPLIER,),
    "vendors, proveedores, lieferanten, fournisseurs, fornecedores")
OFFERS = Table(
    "Offers", "One row for each quote. A transport or duty column here overrides the supplier's.",
    (FAMILY, SUPPLIER, LEVEL, PRICE, FIXED_COST, TRANSPORT_COST, LEAD_TIME, CAPACITY, MINIMUM, PRODUCTION,
     CURRENT_SHARE, *ROUTE, DISCOUNT, ORDER_FREIGHT, DUTY, MULTIPLE), (FAMILY, SUPPLIER, PRICE))
DISCOUNTS = Table(
    "Discounts",
    "One row for each tier. Of the rows with the same supplier, families and measure, the best one reached applies.",
    (SUPPLIER, TIER_FAMILIES, TIER_MEASURE, TIER_FROM, TIER_RATE, TIER_AMOUNT, APPLIES_TO, TIER_TO, TIER_NAME),
    (SUPPLIER, TIER_FROM),
    "rebates, tiers, volume discounts, descuentos, rabatte, rabattstaffel, remises, descontos")
GOALS = Table(
    "Goals", "What matters most, and what is good enough.",
    (GOAL, PRIORITY, MARGIN, ABSOLUTE, FIXED_TARGET, BETTER, COUNTS_AS), (GOAL,))
SETTINGS = Table("Settings", "Every setting has a default.", (SETTING, VALUE), (SETTING,))
RULES = Table(
    "Rules", "What every plan must keep to.",
    (RULE_NAME, RULE_SUPPLIERS, RULE_FAMILIES, MEASURE, BOUND, RULE_VALUE, RULE_ON), (MEASURE,))
LEGS = Table(
    "Legs", "A route in several stages, one row for each. Legs for one family win over the supplier's other legs.",
    (SUPPLIER, FAMILY, *ROUTE, ESTIMATE, LEG_FROM, LEG_TO, BASIS, ESTIMATED_FOR, PATH), (SUPPLIER, DISTANCE),
    "routes, route legs")
CRITERIA = Table(
    "Risk criteria", "The hierarchy behind the risk score. While it is empty, the default one applies.",
    (CRITERION, PARENT, HORIZON, RATED_FOR, *RATING_WORDS), (CRITERION,))
COMPARISONS = Table(
    "Risk comparisons", "Pairwise judgements that weigh the criteria. Without any, siblings weigh the same.",
    (STAKEHOLDER, CRITERION, VERSUS, RATIO), (CRITERION, VERSUS, RATIO))
RATINGS = Table(
    "Risk ratings", "One row for each rating of a supplier or a country.",
    (RATED_SUPPLIER, RATED_COUNTRY, CRITERION, RATING), (CRITERION,))
QUICK_RATINGS = Table(
    "Quick ratings", "One rating for a whole supplier or country, in place of the full assessment.",
    (RATED_SUPPLIER, RATED_COUNTRY, QUICK_RATING, RATING_SOURCE), (QUICK_RATING,))
RATES = Table(
    "Exchange rates", "Only where prices are in several currencies. They are converted on upload.",
    (CURRENCY, RATE), (CURRENCY, RATE), "fx, rates, fx rates, currencies")
# fmt: on

RISK_TABLES = (CRITERIA, COMPARISONS, RATINGS, QUICK_RATINGS)
TABLES = (FAMILIES, SUPPLIERS, OFFERS, DISCOUNTS, GOALS, SETTINGS, RULES, LEGS, *RISK_TABLES)
IN_OWN_UNIT = tuple(x for x in (*FAMILIES.fields, *OFFERS.fields) if x.own_unit_name)
# A file of that format may have anything under these headers, which played no part then.
ADDED_SINCE_FORMAT_1 = (
    CURRENT_PRICE,
    DISCOUNT,
    ORDER_FREIGHT,
    DUTY,
    MULTIPLE,
    SUPPLIER_FIXED_COST,
    SWITCHING_COST,
    CITY,
    DELIVER_TO,
)
_ROW_KEYS = {
    OFFERS: (FAMILY, SUPPLIER, LEVEL),
    DISCOUNTS: (SUPPLIER, TIER_FAMILIES, TIER_MEASURE, TIER_NAME, TIER_FROM),
    LEGS: (SUPPLIER, FAMILY, ESTIMATED_FOR),
    COMPARISONS: (STAKEHOLDER, CRITERION, VERSUS),
    RATINGS: (RATED_SUPPLIER, RATED_COUNTRY, CRITERION),
    QUICK_RATINGS: (RATED_SUPPLIER, RATED_COUNTRY),
}


def row_key(table: Table) -> tuple[Field, ...]:
    """The columns that say which row is which, between two versions of a table."""
    return _ROW_KEYS.get(table, table.fields[:1])
