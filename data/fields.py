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
    QUANTITY = auto()  # tonnes
    PRICE = auto()  # money per tonne
    MONEY = auto()
    DAYS = auto()
    KM = auto()
    INTENSITY = auto()  # kg CO2e per tonne
    PIECE_WEIGHT = auto()  # kg
    CARBON_MASS = auto()  # t CO2e
    CARBON_PRICE = auto()  # money per t CO2e
    ANY = auto()  # a setting's value, whose kind depends on the setting


@dataclass(frozen=True, eq=False)
class Field:
    name: str  # the canonical header, with its unit
    kind: Kind
    help: str
    synonyms: str = ""  # comma-separated; those after a semicolon count only where nothing better is found
    default: float | str | None = None
    blank: str = ""  # what a blank means, where that is not simply the default
    low: float = 0.0
    high: float = 1e12
    positive: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)  # canonical -> comma-separated synonyms

    @property
    def label(self) -> str:
        return self.name.partition(" (")[0]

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


YES_NO = {"yes": "y, true, on, x, 1, si, ja", "no": "n, false, off, 0, nein"}
_ALL_OR_NONE = "fill it for all or for none"

# fmt: off
FAMILY = Field(
    "Family", Kind.TEXT, "What you buy: a product, or a group of products awarded together.",
    "product family, families, item, item name, item code, item number, item no, item id, material,"
    "material number, material no, material code, material name, sku, product, product name, product code, part,"
    "part number, part no, part name, article, component, familia, articulo, producto, artikel, artikelnummer,"
    "produkt, produktfamilie, materialnummer, teil;"
    "category, commodity, description, item description, material description, product description,"
    "product group, material group, lot, categoria, descripcion, kategorie, warengruppe, bezeichnung")
DEMAND = Field(
    "Demand (t)", Kind.QUANTITY, "How much you need in the period that the award covers.",
    "volume, volumes, quantity, quantities, mengen, cantidades,"
    "qty, requirement, usage, consumption, forecast, eau, tonnage, demanda, cantidad, volumen,"
    "consumo, bedarf, jahresbedarf, menge, jahresmenge, nachfrage", positive=True, high=1e10)
CURRENT = Field(
    "Current supplier", Kind.TEXT, "Who supplies it today. The plan is compared with this.",
    "incumbent, incumbent supplier, incumbent vendor, current vendor, existing supplier, current source,"
    "supplier current, proveedor actual, aktueller lieferant, bisheriger lieferant, bestandslieferant",
    blank="no comparison for this family")
MAX_PRIMARIES = Field(
    "Max primaries", Kind.WHOLE, "The most suppliers that may share a family's orders.",
    "maximum primaries, primaries, max suppliers", default=1, low=1, high=1000)
BACKUPS = Field(
    "Backups", Kind.WHOLE, "How many backup suppliers a family gets.",
    "number of backups, backup suppliers", default=1, high=100)
DISPLAY_UNIT = Field(
    "Display unit", Kind.TEXT,
    "The unit in which results show this family: t, kg, lb, or a name such as pieces. Demand stays in tonnes.",
    default="t")
UNIT_WEIGHT = Field(
    "Unit weight (kg)", Kind.PIECE_WEIGHT, "The weight of one piece, for a family that is counted in pieces.",
    "piece weight, weight per piece, weight per unit, weight each, part weight, item weight, peso unitario,"
    "stuckgewicht, stueckgewicht; weight, peso, gewicht", positive=True, high=1e9, blank="not counted in pieces")

SUPPLIER = Field(
    "Supplier", Kind.TEXT, "The supplier's code or name, the same on every sheet.",
    "suppliers, vendor, bidder, supplier id, supplier code, supplier number, supplier no, vendor id, vendor code,"
    "vendor number, vendor no, tenderer, proveedor, oferente, licitador, lieferant, anbieter, bieter,"
    "lieferantennummer; company, seller, manufacturer, source, empresa, firma")
NAME = Field(
    "Name", Kind.TEXT, "A longer name, shown beside the code.",
    "supplier name, vendor name, bidder name, company name, nombre, nombre del proveedor, lieferantenname")
COUNTRY = Field(
    "Country", Kind.TEXT, "Where the supplier ships from.",
    "supplier country, vendor country, country of origin, origin, pais, origen, land, herkunftsland")
RISK = Field(
    "Risk score", Kind.NUMBER, "Sustainability risk, on any scale where higher is worse.",
    "risk, risk rating, supplier risk, sustainability risk, esg risk, riesgo, risiko, risikowert",
    high=1e6, blank="computed from Risk ratings; without those, fill it for all or for none")
MODE = Field(
    "Mode", Kind.CHOICE, "How the goods travel.",
    "transport mode, mode of transport, shipping mode, ship mode, freight mode, shipping method, modo,"
    "modo de transporte, transportart, verkehrstrager, transportmittel",
    choices={
        "Truck": "road, lorry, hgv, ground, road freight, camion, carretera, terrestre, lkw, strasse",
        "Rail": "train, railway, railroad, rail freight, tren, ferrocarril, bahn, zug, schiene",
        "Sea": "ocean, ship, vessel, boat, maritime, sea freight, ocean freight, barco, maritimo, mar, schiff,"
               "see, seefracht",
        "Air": "plane, airplane, aircraft, air freight, flight, avion, aereo, luft, luftfracht, flugzeug"},
    blank="needed with a distance, unless both fuel columns are filled")
CARGO = Field(
    "Cargo", Kind.CHOICE, "Volume goods fill a vehicle before it reaches its weight limit; bulk goods are dense.",
    "cargo type, carga, ladung", default="Volume",
    choices={"Volume": "volume goods, volumen, volumengut", "Bulk": "bulk goods, granel, massengut, schuttgut"})
DISTANCE = Field(
    "Distance (km)", Kind.KM, "From the supplier to you.",
    "transport distance, shipping distance, distancia, entfernung, distanz", high=100_000, blank=_ALL_OR_NONE)
FUEL_FACTOR = Field(
    "Fuel factor (kg CO2e/unit)", Kind.NUMBER, "Emissions of one litre or kg of fuel.",
    high=1000, blank="follows from Mode")
FUEL_USE = Field(
    "Fuel use (unit/t-km)", Kind.NUMBER, "Litres or kg of fuel to move one tonne one km.",
    high=1000, blank="follows from Mode and Cargo")
CARRIER_FACTOR = Field(
    "Carrier factor (kg CO2e/t-km)", Kind.NUMBER,
    "The carrier's own figure, say for an electric truck. It overrides the fuel columns and the factor set.",
    "carrier emission factor, own factor", high=100, blank="the fuel columns or the factor set apply")
TOTAL_CAPACITY = Field(
    "Total capacity (t)", Kind.QUANTITY, "The most that the supplier can deliver across all families.",
    "overall capacity, capacidad total, gesamtkapazitat, gesamtkapazitaet", blank="unlimited")

LEVEL = Field(
    "Level", Kind.WHOLE, "1 for the terms as primary, 2 as first backup, 3 as second backup, and so on.",
    "supply level, nivel, stufe", default=1, low=1, high=101)
PRICE = Field(
    "Price (per t)", Kind.PRICE, "The purchase price.",
    "prices, unit price, unit cost, bid, bid price, quote, quoted price, offer price, purchase price,"
    "piece price, precio, precios, precio unitario, costo unitario, preis, preise, stuckpreis, stueckpreis,"
    "einzelpreis, einheitspreis, angebotspreis; cost, rate, costo, coste, kosten")
FIXED_COST = Field(
    "Fixed cost", Kind.MONEY, "Paid once if the supplier is used for this family, as primary or backup.",
    "fixed costs, setup cost, setup, setup fee, order cost, ordering cost, tooling, tooling cost, one time cost,"
    "fixed fee, costo fijo, coste fijo, fixkosten, rustkosten, einmalkosten", default=0)
TRANSPORT_COST = Field(
    "Transport cost (per t)", Kind.PRICE, "Freight that you pay on top of the price.",
    "freight, freight cost, freight rate, shipping, shipping cost, transport, transportation,"
    "transportation cost, delivery cost, logistics cost, flete, costo de transporte, coste de transporte,"
    "transporte, fracht, frachtkosten, transportkosten", default=0)
LEAD_TIME = Field(
    "Lead time (days)", Kind.DAYS, "From order to delivery.",
    "lead times, lt, delivery time, delivery lead time, plazo de entrega, tiempo de entrega, plazo, lieferzeit,"
    "wiederbeschaffungszeit; delivery, lead", high=3650, blank=_ALL_OR_NONE)
CAPACITY = Field(
    "Capacity (t)", Kind.QUANTITY, "The most that the supplier can deliver of this family.",
    "capacities, max quantity, max qty, max volume, maximum quantity, maximum volume, max capacity,"
    "maximum capacity, available quantity, available capacity, supplier capacity, capacidad, kapazitat,"
    "kapazitaet, hochstmenge", blank="unlimited")
MINIMUM = Field(
    "Minimum order (t)", Kind.QUANTITY,
    "The smallest order on these terms. Rows with different minimums are price breaks.",
    "moq, min order, minimum order quantity, min order quantity, min order qty, minimum order qty,"
    "minimum quantity, min quantity, min qty, minimum volume, pedido minimo, cantidad minima, mindestmenge,"
    "mindestbestellmenge", default=0)
PRODUCTION = Field(
    "Production emissions (kg CO2e/t)", Kind.INTENSITY, "Emitted in making the product.",
    "emissions, emission factor, carbon footprint, product carbon footprint, pcf, co2, co2e, co2 emissions, ghg,"
    "ghg emissions, carbon intensity, embodied carbon, emisiones, huella de carbono, emissionen,"
    "co2 fussabdruck", high=1e9, blank=_ALL_OR_NONE)
CURRENT_SHARE = Field(
    "Current share (%)", Kind.PERCENT, "Today's split, where several suppliers share a family. Adds up to 100.",
    "current split, current allocation, share today, incumbent share, cuota actual, participacion actual,"
    "aktueller anteil", high=100, blank="Current supplier has it all")

# Read from a buyer's sheet to convert its numbers, and then dropped.
UNIT = Field(
    "Unit", Kind.TEXT, "The unit of the row's quantities and prices, where their headers name none.",
    "units, uom, unit of measure, quantity unit, demand unit, unidad, einheit, mengeneinheit")
PRICE_UNIT = Field(
    "Price unit", Kind.TEXT, "What the row's price is for, such as kg or 100 pieces.",
    "price per, price basis, price uom, per, preiseinheit, unidad de precio")
CURRENCY = Field(
    "Currency", Kind.TEXT, "The currency of the amounts.", "ccy, curr, moneda, divisa, wahrung, waehrung",
    default="USD")
RATE = Field(
    "Rate", Kind.NUMBER, "What one unit of this currency is worth in the workbook's currency.",
    "exchange rate, fx rate, tipo de cambio, kurs, wechselkurs", positive=True)

GOAL = Field(
    "Goal", Kind.CHOICE, "One row for each goal.", "objective, objetivo, ziel",
    choices={"Cost": "total cost, costs, price, costo, coste, kosten",
             "Lead time": "delivery time, plazo de entrega, tiempo de entrega, lieferzeit",
             "Risk": "sustainability risk, supplier risk, riesgo, risiko",
             "Emissions": "ghg, ghg emissions, carbon, co2, co2e, emisiones, emissionen"})
PRIORITY = Field(
    "Priority", Kind.WHOLE, "1 comes first. Goals may share a priority.", "rank, prioridad, prioritat",
    low=1, high=1000, blank="cost, lead time, risk, emissions")
MARGIN = Field(
    "Target (% above ideal)", Kind.PERCENT, "How far above the best possible value is good enough.",
    "margin, target margin; target", high=10_000, blank="10, or 30 for emissions")
ABSOLUTE = Field(
    "Target (absolute)", Kind.NUMBER,
    "A fixed target for the goal's total: money, tonne-days, tonne-points of risk, or kg CO2e.",
    "absolute target", low=-1e18, high=1e18, blank="the percentage applies")

SETTING = Field("Setting", Kind.TEXT, "The name of the setting.", "parameter, parametro, einstellung")
VALUE = Field("Value", Kind.ANY, "A blank keeps the default.", "valor, wert")
WEIGHT_SHARE = Field(
    "Backup weight (% of demand)", Kind.PERCENT,
    "A backup ships nothing, but counts in every goal as if it shipped this much.", default=5, high=100)
WEIGHT_T = Field(
    "Backup weight (t)", Kind.QUANTITY, "The same weight in tonnes, instead of a percentage.",
    high=1e10, blank="the percentage applies")
PRICE_STEP = Field(
    "Backup price step (%)", Kind.PERCENT, "Change in price at each backup level that has no quote.",
    default=10, low=-100, high=1000)
LEAD_TIME_STEP = Field(
    "Backup lead time step (%)", Kind.PERCENT, "Change in lead time at each backup level that has no quote.",
    default=10, low=-100, high=1000)
FIXED_COST_STEP = Field(
    "Backup fixed cost step (%)", Kind.PERCENT, "Change in fixed cost at each backup level that has no quote.",
    default=-10, low=-100, high=1000)
SCHEME = Field(
    "Carbon scheme", Kind.CHOICE, "How emissions are charged or limited.",
    choices={"none": "no, off", "tax": "carbon tax", "cap and trade": "cap trade, ets, trading",
             "offsets": "offset", "hard cap": ""},
    blank="cap and trade where a price is given, else none")
CARBON_PRICE = Field("Carbon price (per t CO2e)", Kind.CARBON_PRICE, "What a tonne of CO2e costs.",
                     default=0, high=1e9)
CARBON_CAP = Field(
    "Carbon cap (t CO2e)", Kind.CARBON_MASS, "Your allowance in t CO2e, or with a hard cap the limit.",
    blank="the lowest possible emissions + 30%")
GIVE = Field(
    "Give (%)", Kind.PERCENT, "How much further a missed goal may slip to help the goals after it. 0 is strict.",
    default=0.5, high=100)
TOLERANCE = Field(
    "Tolerance (%)", Kind.PERCENT, "How close to the best a large problem's plan must be proven.",
    default=0.1, high=50)
TIME_LIMIT = Field(
    "Time limit (s)", Kind.NUMBER, "For the whole solve.", default=60, positive=True, high=86_400)
MINIMUM_SHARE = Field(
    "Minimum share (%)", Kind.PERCENT, "The smallest share of a family that a primary may get.",
    default=0, high=100)
BACKUP_COVER = Field(
    "Backup cover (% of demand)", Kind.PERCENT, "The least capacity that a backup must have.", default=0, high=100)
BACKUP_ABROAD = Field(
    "Backup in another country", Kind.CHOICE, "Whether each backup must be in another country than every primary.",
    default="no", choices=YES_NO)

FACTOR_SET = Field(
    "Emission factors", Kind.CHOICE, "The published factors that turn a mode and a distance into emissions.",
    "factor set, emission factor set", default="EN 16258", choices=dict.fromkeys(FACTOR_SETS, ""))

CRITERION = Field("Criterion", Kind.TEXT, "Its name, used once in the hierarchy.", "criteria, indicator")
PARENT = Field("Parent", Kind.TEXT, "The criterion that it belongs to.", blank="a root; two at most")
HORIZON = Field(
    "Horizon", Kind.CHOICE, "When it could do harm.", choices={"short": "short term", "long": "long term"})
RATED_FOR = Field(
    "Rated for", Kind.CHOICE, "Whether the Risk page asks it of each supplier or of each country.",
    default="Supplier", choices={"Supplier": "", "Country": ""})
RATING_WORDS = tuple(
    Field(f"{word} ({rating})", Kind.TEXT, f"What earns a rating of {rating}.")
    for rating, word in enumerate(("Good", "Middling", "Bad"), start=1))
STAKEHOLDER = Field("Stakeholder", Kind.TEXT, "Whose judgement it is.", blank="the team's")
VERSUS = Field("Versus", Kind.TEXT, "Another criterion with the same parent.", "vs")
RATIO = Field(
    "Ratio", Kind.NUMBER, "How many times more important Criterion is than Versus, from 1/9 to 9.", low=0.11, high=9)
RATED_SUPPLIER = Field(
    "Supplier", Kind.TEXT, "The supplier rated. Its own rating wins over its country's.", "supplier or country, vendor",
    blank="give a Country")
RATED_COUNTRY = Field("Country", Kind.TEXT, "The country rated, for all its suppliers.", blank="give a Supplier")
RATING = Field("Rating", Kind.WHOLE, "1 is good, 2 middling, 3 bad.", low=1, high=3, blank="missing, so counted as 3")

RULE_NAME = Field("Name", Kind.TEXT, "What the rule is called in messages.", "rule, rule name", blank="numbered")
RULE_SUPPLIERS = Field(
    "Suppliers", Kind.TEXT,
    "each, all, current, a comma-separated list, or a condition such as Country = MX (also !=, <, >, <= and >=).",
    "supplier")
RULE_FAMILIES = Field("Families", Kind.TEXT, "each, all, or a comma-separated list.", "family")
MEASURE = Field(
    "Measure", Kind.CHOICE, "What the rule limits.",
    choices={"share": "", "quantity": "volume, tonnes", "spend": "", "count": "number", "exclude": "excluded",
             "backup": "first backup"})
BOUND = Field(
    "Bound", Kind.CHOICE, "Blank for exclude and backup.",
    choices={"at most": "max, maximum, <=, ≤", "at least": "min, minimum, >=, ≥", "exactly": "equal, equals, ="})
RULE_VALUE = Field("Value", Kind.NUMBER, "Percent, tonnes, money or a number of suppliers.", high=1e18)
RULE_ON = Field("On", Kind.CHOICE, "no keeps the rule but ignores it.", "active, enabled",
                default="yes", choices=YES_NO)

ROUTE = (MODE, CARGO, DISTANCE, FUEL_FACTOR, FUEL_USE, CARRIER_FACTOR)
SETTING_FIELDS = (
    CURRENCY, MAX_PRIMARIES, BACKUPS, WEIGHT_SHARE, WEIGHT_T, PRICE_STEP, LEAD_TIME_STEP, FIXED_COST_STEP,
    SCHEME, CARBON_PRICE, CARBON_CAP, GIVE, TOLERANCE, TIME_LIMIT, MINIMUM_SHARE, BACKUP_COVER, BACKUP_ABROAD,
    FACTOR_SET)

FAMILIES = Table(
    "Families", "One row for each thing you buy.",
    (FAMILY, DEMAND, CURRENT, MAX_PRIMARIES, BACKUPS, DISPLAY_UNIT, UNIT_WEIGHT), (FAMILY, DEMAND),
    "items, products, materials, demand, familias, demanda, bedarf, artikel")
SUPPLIERS = Table(
    "Suppliers", "One row for each supplier.",
    (SUPPLIER, NAME, COUNTRY, RISK, *ROUTE, TOTAL_CAPACITY), (SUPPLIER,), "vendors, proveedores, lieferanten")
OFFERS = Table(
    "Offers", "One row for each quote. A transport column here overrides the supplier's.",
    (FAMILY, SUPPLIER, LEVEL, PRICE, FIXED_COST, TRANSPORT_COST, LEAD_TIME, CAPACITY, MINIMUM, PRODUCTION,
     CURRENT_SHARE, *ROUTE), (FAMILY, SUPPLIER, PRICE))
GOALS = Table("Goals", "What matters most, and what is good enough.", (GOAL, PRIORITY, MARGIN, ABSOLUTE), (GOAL,))
SETTINGS = Table("Settings", "Every setting has a default.", (SETTING, VALUE), (SETTING,))
RULES = Table(
    "Rules", "What every plan must keep to.",
    (RULE_NAME, RULE_SUPPLIERS, RULE_FAMILIES, MEASURE, BOUND, RULE_VALUE, RULE_ON), (MEASURE,))
LEGS = Table(
    "Legs", "A route in several stages, one row for each. Legs for one family win over the supplier's other legs.",
    (SUPPLIER, FAMILY, *ROUTE), (SUPPLIER, DISTANCE), "routes, route legs")
CRITERIA = Table(
    "Risk criteria", "The hierarchy behind the risk score. While it is empty, the default one applies.",
    (CRITERION, PARENT, HORIZON, RATED_FOR, *RATING_WORDS), (CRITERION,))
COMPARISONS = Table(
    "Risk comparisons", "Pairwise judgements that weigh the criteria. Without any, siblings weigh the same.",
    (STAKEHOLDER, CRITERION, VERSUS, RATIO), (CRITERION, VERSUS, RATIO))
RATINGS = Table(
    "Risk ratings", "One row for each rating of a supplier or a country.",
    (RATED_SUPPLIER, RATED_COUNTRY, CRITERION, RATING), (CRITERION,))
RATES = Table(
    "Exchange rates", "Only where prices are in several currencies. They are converted on upload.",
    (CURRENCY, RATE), (CURRENCY, RATE), "fx, rates, fx rates, currencies")
# fmt: on

TABLES = (FAMILIES, SUPPLIERS, OFFERS, GOALS, SETTINGS, RULES, LEGS, CRITERIA, COMPARISONS, RATINGS)
RISK_TABLES = (CRITERIA, COMPARISONS, RATINGS)
