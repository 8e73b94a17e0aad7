"""From Deliver to and the suppliers' places to emissions. The bids are synthetic."""

import subprocess
import sys

import pytest

from data import fields as f
from data.edits import changed, with_mode
from data.export.json_result import json_result
from data.export.workbook import workbook
from data.loading import File
from data.place_edits import with_destination, with_place, with_weights
from data.places import estimates
from data.tables import row_of
from data.validation.dataset import validate
from data.workspaces.intake import Intake
from data.workspaces.work import Work
from model.problem import Goal
from model.solve import solve
from tests.support.app_server import ROOT
from tests.support.buying import upload_of
from tests.support.problems import roles
from tests.support.sheets import xlsx
from wording.emissions import emissions_basis

TRUCK, SHIP, AIR = 3.24 * 0.033, 3.41 * 0.0123, 3.88 * 0.267  # kg CO2e per t-km, from docs/risk.md
HEADER = ["Item", "Qty", "Unit", "Weight (kg)", "Supplier", "City", "Country", "Price"]
OAK = ["Pump", 100, "pcs", 20, "Oak", "Madrid", "Spain", 11]
ELM = ["Pump", 100, "pcs", 20, "Elm", None, "China", 10]


def book(*rows, more=(), to="Paris", **sheets):
    settings = {"Settings": [["Setting", "Value"], ["Deliver to", to]]} if to else {}
    return {"Bids": [[*HEADER, *more], *(rows or (OAK, ELM))], **settings, **sheets}


def dataset_of(*rows, **options):
    return upload_of(book(*rows, **options)).accepted()


def legs(dataset, supplier):
    rows = (row for row in dataset.tables[f.LEGS] if row.get(f.SUPPLIER) == supplier)
    return [(row.get(f.MODE), row.get(f.ESTIMATE)) for row in rows]


def kg_per_t(dataset, supplier, family="Pump"):
    return dataset.problem.portfolio.family[family].offer(supplier).breaks[0].transport_kg_per_t


def edited(dataset, table, supplier, cells):
    rows = (changed(row, cells) if row.get(f.SUPPLIER) == supplier else row for row in dataset.tables[table])
    return validate(dataset.tables.with_rows(table, rows), dataset)


def test_without_deliver_to_nothing_is_estimated_or_asked():
    upload = upload_of(book(to=None))
    assert (upload.questions, upload.dataset.tables[f.LEGS]) == ([], [])
    assert Goal.EMISSIONS not in upload.dataset.problem.portfolio.measured


def test_without_deliver_to_no_package_of_places_is_loaded():
    code = (
        "import sys, ui.plan.routes; from data.examples import CASE_STUDY; from data.places import towns; "
        "CASE_STUDY.dataset(); loaded = {'searoute', 'networkx', 'babel', 'countryinfo'} & set(sys.modules); "
        "sys.exit(bool(loaded or towns.by_country.cache_info().currsize))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_emissions_are_the_legs_times_their_factors_and_the_json_lists_them():
    upload = upload_of(book())
    result = solve(upload.dataset.problem)
    oak, elm = json_result(upload, result, [])["routes"]
    assert [(x["supplier"], x["to"], x["basis"]) for x in (oak, elm)] == [
        ("Oak", "Paris", "towns"),
        ("Elm", "Paris", "rough"),
    ]
    assert oak["legs"] == [{"mode": "Truck", "km": pytest.approx(1273, rel=0.25)}]
    first, sea, last = (leg["km"] for leg in elm["legs"])
    assert kg_per_t(upload.dataset, "Elm") == pytest.approx((first + last) * TRUCK + sea * SHIP)
    assert roles(result.best.plan) == "Oak/Elm"
    assert result.best.figures.values[Goal.EMISSIONS] == pytest.approx(2 * oak["legs"][0]["km"] * TRUCK)


def test_a_saved_estimate_outlives_a_change_in_the_packages(monkeypatch):
    dataset = dataset_of()
    monkeypatch.setattr(estimates, "DETOUR", 2.5)
    assert upload_of(workbook(dataset.tables)).accepted().problem == dataset.problem
    assert validate(dataset.tables).tables is dataset.tables
    again = validate(dataset.tables.with_rows(f.LEGS, []))
    assert kg_per_t(again, "Oak") == pytest.approx(2 * kg_per_t(dataset, "Oak"), rel=1e-3)


def test_a_new_place_gets_a_new_estimate_and_no_destination_none():
    dataset = dataset_of()
    moved = edited(dataset, f.SUPPLIERS, "Oak", {f.CITY: "Paris", f.COUNTRY: "FR"})
    assert (legs(moved, "Oak"), legs(moved, "Elm")) == ([("Truck", 10)], legs(dataset, "Elm"))
    assert validate(with_destination(moved.tables, " "), moved).tables[f.LEGS] == []


def test_a_typed_distance_or_leg_wins():
    dataset = dataset_of()
    on_the_row = edited(dataset, f.SUPPLIERS, "Oak", {f.MODE: "Truck", f.DISTANCE: 500.0})
    assert (kg_per_t(on_the_row, "Oak"), legs(on_the_row, "Oak")) == (pytest.approx(500 * TRUCK), [])
    leg = row_of({f.SUPPLIER: "Elm", f.MODE: "Sea", f.DISTANCE: 1000})
    with_leg = validate(dataset.tables.with_rows(f.LEGS, [*dataset.tables[f.LEGS], leg]))
    assert kg_per_t(with_leg, "Elm") == pytest.approx(1000 * SHIP)


def test_a_distance_typed_beside_an_estimate_counts_and_is_never_thrown_away():
    dataset = edited(dataset_of(), f.LEGS, "Oak", {f.DISTANCE: 1300.0})
    assert kg_per_t(dataset, "Oak") == pytest.approx(1300 * TRUCK)
    elsewhere = validate(with_destination(dataset.tables, "Madrid"))
    assert kg_per_t(elsewhere, "Oak") == pytest.approx(10 * TRUCK)
    assert "you edited this route" in " ".join(elsewhere.warnings)
    assert kg_per_t(validate(with_destination(elsewhere.tables, "Paris")), "Oak") == pytest.approx(1300 * TRUCK)


def test_a_given_mode_is_kept_with_its_carriers_factor():
    dataset = dataset_of([*OAK, "Truck", 0.02], [*ELM, "Air", None], more=["Mode", f.CARRIER_FACTOR.name])
    ((_, km),), ((mode, _),) = legs(dataset, "Oak"), legs(dataset, "Elm")
    assert (kg_per_t(dataset, "Oak"), mode) == (pytest.approx(km * 0.02), "Air")


def test_another_mode_is_tried_on_a_route_of_its_own():
    dataset = dataset_of()
    flown = validate(with_mode(dataset.tables, dataset.catalogue, "Oak", {f.MODE: "Air"}, {}))
    assert legs(flown, "Oak") == [("Air", pytest.approx(1053, abs=5))]  # Madrid to Paris on a globe


def test_each_destination_of_an_item_is_a_family_with_routes_of_its_own():
    rows = ([*bid, to] for to in ("Paris", "Madrid") for bid in (OAK, ELM))
    dataset = dataset_of(*rows, more=["Deliver to"], to=None)
    assert kg_per_t(dataset, "Oak", "Pump (Madrid)") == pytest.approx(10 * TRUCK)
    assert kg_per_t(dataset, "Oak", "Pump (Paris)") == pytest.approx(1273 * TRUCK, rel=0.25)
    assert dataset.groups("Deliver to") == {"Madrid": ["Pump (Madrid)"], "Paris": ["Pump (Paris)"]}


def test_a_supplier_without_a_place_is_asked_about_and_counts_as_the_worst():
    upload = upload_of(book(OAK, ELM, [*OAK[:4], "Yew", None, None, 9]))
    assert [(x.id, x.assumed) for x in upload.questions] == [("place-of-yew", "as-it-is")]
    dataset = upload.dataset
    assert kg_per_t(dataset, "Yew") == kg_per_t(dataset, "Elm") > kg_per_t(dataset, "Oak")
    answered = validate(with_place(dataset.tables, dataset.catalogue.places.doubts[0], "Paris, France"))
    assert (legs(answered, "Yew"), answered.catalogue.places.doubts) == ([("Truck", 10)], ())


def test_an_ambiguous_destination_is_a_question_whose_answer_moves_the_routes():
    near = [*OAK[:5], "Boston, MA", "US", 11]
    (question,) = upload_of(book(near, to="Portland")).questions
    assert question.id == "place-to-portland" and "ME" in question.options["2"]
    assert question.places[0].address == "Settings!B2"
    assert legs(upload_of(book(near, to="Portland")).dataset, "Oak")[0][1] > 4000
    answered = upload_of(book(near, to="Portland"), place_to_portland="2")
    assert legs(answered.dataset, "Oak")[0][1] < 250 and answered.questions == []


def test_an_unknown_destination_gives_a_question_and_no_emissions():
    upload = upload_of(book(to="Plant 1000"))
    assert [x.id for x in upload.questions] == ["place-to-plant-1000"]
    assert Goal.EMISSIONS not in upload.dataset.problem.portfolio.measured


def test_where_only_some_have_a_distance_the_others_can_be_estimated():
    sheet = book([*OAK, "Truck", 500], [*ELM, None, None], more=["Mode", "Distance (km)"], to=None)
    asked = upload_of(sheet, bad_distance="estimate")
    assert [x.id for x in asked.questions] == ["deliver-to"] and asked.dataset is None
    assert upload_of(sheet, bad_distance="estimate", deliver_to="Narnia").dataset is None
    dataset = upload_of(sheet, bad_distance="estimate", deliver_to="Paris").accepted()
    assert kg_per_t(dataset, "Oak") == pytest.approx(500 * TRUCK) and len(legs(dataset, "Elm")) == 3


def test_the_share_of_spend_that_emissions_cover_is_stated():
    """Pumps cost 1,100 and have a weight; seals cost 3,300 and have none."""
    dataset = dataset_of(OAK, ["Seal", 1100, "pcs", None, *OAK[4:7], 3])
    basis = emissions_basis(dataset.problem, solve(dataset.problem).best)
    assert "transport only" in basis and "cover 25% of the spend, and leave out 1 item with no weight" in basis
    weighed = validate(with_weights(dataset.tables, {"Seal": 0.1})).problem
    assert "all of the spend" in emissions_basis(weighed, solve(weighed).best)


def test_a_city_that_does_not_go_with_the_supplier_stays_a_column_of_the_buyers_own():
    upload = upload_of(book(OAK, ["Seal", 5, "pcs", 1, "Oak", "Sevilla", "Spain", 3], to=None))
    assert upload.questions == [] and upload.dataset.tables[f.SUPPLIERS][0].get(f.CITY) is None


def in_three_languages(**sheets):
    bids = [["Item", "Qty", "Supplier", "Country", "Price"]]
    bids += [
        ["Sand", 1, *bid] for bid in (("Oak", "DE", 1), ("Elm", "Germany", 2), ("Ash", "Alemania", 3), ("Fir", "FR", 4))
    ]
    return roles(
        solve(upload_of({"Bids": [*bids, ["Lime", 1, "Fir", "France", 1]], **sheets}).accepted().problem).best.plan
    )


def test_a_country_in_three_languages_is_one_for_backups_and_rules():
    assert "Oak/Fir" in in_three_languages(Settings=[["Setting", "Value"], ["Backup in another country", "yes"]])
    plan = in_three_languages(Rules=[["Suppliers", "Families", "Measure"], ["Country = Deutschland", "all", "exclude"]])
    assert "Fir" in plan and not {"Oak", "Elm", "Ash"} & set(plan.replace("/", " ").split())


@pytest.mark.parametrize("state", ["MN", "Minnesota"])
def test_a_state_column_tells_towns_of_one_name_apart(state):
    upload = upload_of(book([*OAK[:5], "Austin", "US", 11, state], more=["State"], to="Minneapolis"))
    assert upload.questions == [] and legs(upload.dataset, "Oak")[0][1] < 250


def test_other_words_for_the_same_place_keep_the_edits_to_a_route():
    dataset = edited(dataset_of(), f.LEGS, "Oak", {f.MODE: "Rail", f.DISTANCE: 1300.0})
    reworded = validate(with_destination(dataset.tables, "Paris, France"))
    assert (reworded.problem, reworded.warnings) == (dataset.problem, ())
    assert len(reworded.tables[f.LEGS]) == 4 and validate(reworded.tables).tables is reworded.tables


@pytest.mark.parametrize(
    ("rows", "more", "warning"),
    [
        ([[*OAK[:5], "Reims", "FR", 11, "Sea"]], ["Mode"], "by truck to and from the ports"),
        ([[*OAK[:5], "Atlanta", "Georgia", 11]], [], "rules and ratings go by this country"),
        ([[*OAK, "North"], [*OAK, "South"]], ["Site"], "North and South are all taken to be at Paris"),
        (
            [[*OAK, to, "Truck", 600] for to in ("Paris", "Lima")],
            ["Deliver to", "Mode", "Distance (km)"],
            "For Oak, one typed route counts for goods that go to different places",
        ),
    ],
)
def test_a_route_that_is_unlikely_to_be_right_gets_a_warning(rows, more, warning):
    (only,) = dataset_of(*rows, more=more).warnings
    assert warning in only


YEW = [*OAK[:4], "Yew", None, None, 9]


@pytest.mark.parametrize(
    ("of_oak", "of_yew", "kg"),
    [(["Truck", 900], None, 900 * TRUCK), (["Air", 900], None, 900 * AIR), (["Truck", 900], "Air", 900 * AIR)],
)
def test_an_unknown_place_counts_as_no_better_than_a_typed_route_or_its_own_mode(of_oak, of_yew, kg):
    near = [*OAK[:4], "Fir", "Paris", "FR", 12, None, None]
    dataset = dataset_of([*OAK, *of_oak], near, [*YEW, of_yew, None], more=["Mode", "Distance (km)"])
    assert kg_per_t(dataset, "Yew") == pytest.approx(kg)


def test_an_unknown_place_follows_the_worst_route_when_that_changes():
    moved = edited(dataset_of(OAK, YEW), f.SUPPLIERS, "Oak", {f.CITY: "Lima", f.COUNTRY: "PE"})
    assert kg_per_t(moved, "Yew") == kg_per_t(moved, "Oak") > 10_000 * SHIP


def test_reading_the_file_again_never_gives_one_places_legs_to_another():
    intake = Intake.of([File("bids.xlsx", xlsx(book([*OAK[:5], "Boston, MA", "US", 11], to="Cambridge")))], [])
    work = Work("", True, intake.upload.dataset, intake.upload.dataset.tables).uploading(intake)
    work = work.after(lambda tables: with_destination(tables, "Berlin"))
    (question,) = intake.upload.questions
    next_door = next(option for option, text in question.options.items() if ", MA" in text)
    reread, lost = work.rereading(intake.with_answer(question.id, next_door))
    assert (reread.dataset.problem, lost) == (work.dataset.problem, [])


@pytest.mark.parametrize("kept", [[0, 2], [0, 1], [1, 2], [0, 1, 2, 0, 1, 2]])
def test_a_route_with_a_leg_deleted_or_copied_gets_a_warning(kept):
    dataset = dataset_of(ELM)
    broken = validate(dataset.tables.with_rows(f.LEGS, [dataset.tables[f.LEGS][number] for number in kept]))
    assert dataset.warnings == () and "do not lead from its place to Paris" in broken.warnings[0]


def test_another_mode_on_an_estimated_leg_outlives_a_change_of_place():
    by_rail = edited(dataset_of(), f.LEGS, "Oak", {f.MODE: "Rail"})
    elsewhere = validate(with_destination(by_rail.tables, "Lyon"))
    assert validate(with_destination(elsewhere.tables, "Paris")).problem == by_rail.problem


def test_one_supplier_with_two_cities_is_asked_about_and_the_others_keep_theirs():
    upload = upload_of(book(OAK, ["Seal", *OAK[1:5], "Sevilla", "Spain", 3], [*ELM[:5], "Lyon", "FR", 10]))
    assert [x.id for x in upload.questions] == ["bad-city-in-suppliers"]
    assert [route.basis for route in upload.dataset.catalogue.places.estimated] == ["rough", "towns"]


def test_income_from_a_cap_that_nobody_gave_is_stated():
    """10 t of goods emit 10 t, so the cap is 13 t, and 3 t are sold at 100."""
    rows = [
        ["Item", "Demand (t)", "Supplier", "Price", "Production emissions (kg CO2e/t)"],
        ["Salt", 10, "Oak", 90, 1000],
    ]

    def basis(*settings):
        sheets = {"Bids": rows, "Settings": [["Setting", "Value"], ["Carbon price (per t CO2e)", 100], *settings]}
        problem = upload_of(sheets).accepted().problem
        return emissions_basis(problem, solve(problem).best)

    assert "net of USD 300 from selling allowances under an assumed cap of 13 t CO2e" in basis()
    assert "keeps within an assumed cap of 13 t CO2e" in basis(["Carbon scheme", "hard cap"])
    assert basis(["Carbon cap (t CO2e)", 13]) == basis(["Carbon scheme", "tax"]) == ""
