"""Default transport emission factors: EN 16258, as in Tables 1 and 2 of Torres-Ruiz and Ravindran (2018)."""

from typing import NamedTuple


class Fuel(NamedTuple):
    kg_co2e_per_unit: float
    units_per_t_km: dict[str, float]  # by cargo


FUELS = {
    "Truck": Fuel(3.24, {"Volume": 0.033, "Bulk": 0.016}),  # litres of diesel
    "Rail": Fuel(3.24, {"Volume": 0.009, "Bulk": 0.006}),  # litres of diesel
    "Sea": Fuel(3.41, {"Volume": 0.0123, "Bulk": 0.0051}),  # kg of heavy fuel oil
    # kg of kerosene. The paper's case multiplies these kg by the per-litre factor, 3.1.
    "Air": Fuel(3.88, {"Volume": 0.267, "Bulk": 0.267}),
}
