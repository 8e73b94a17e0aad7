import ast
import graphlib
import subprocess
import sys

import pytest

from tests.support.app_server import ROOT

OUTSIDE = {"tests", "benchmarks", "cli", "pages"}
FORBIDDEN = {
    "model": {*OUTSIDE, "ui", "data", "streamlit", "plotly", "openpyxl", "pandas", "sqlite3"},
    "wording": {*OUTSIDE, "ui", "data", "streamlit", "plotly", "openpyxl", "pandas", "sqlite3", "pyomo", "highspy"},
    "data": {*OUTSIDE, "ui", "streamlit", "plotly", "pyomo", "highspy"},
    "ui": {*OUTSIDE, "pyomo", "highspy", "openpyxl", "sqlite3"},
    "pages": {*OUTSIDE, "pyomo", "highspy", "openpyxl", "sqlite3", "plotly"},
}

DATA = {"problem", "plan", "stage", "rounding"}
RESULT = {*DATA, "result", "findings", "verify", "inputs"}
QUESTIONS = {*RESULT, "solve", "programme", "summary", "features"}
# Each part of the model, and the others that it may import.
MAY_IMPORT = {
    "problem": set(),
    "plan": set(),
    "rounding": set(),
    "stage": {"problem"},
    "inputs": DATA,
    "verify": {*DATA, "inputs"},
    "findings": {*DATA, "verify"},
    "result": {*DATA, "verify", "findings"},
    "form": DATA,
    "features": {*DATA, "inputs", "form"},
    "compile": {*DATA, "form", "features"},
    "solvers": {*DATA, "form"},
    "summary": {*RESULT, "features"},
    "programme": {*RESULT, "form", "features", "compile", "solvers", "summary"},
    "conflicts": {*RESULT, "features", "solvers", "programme"},
    "solve": {*RESULT, "programme", "conflicts"},
    "bids": QUESTIONS,
    "explain": QUESTIONS,
    "explore": {*QUESTIONS, "solvers"},
    "risk": {*DATA, "summary"},
    "workers": {*DATA, "result", "solve"},
}
PAGES = {page.stem for page in (ROOT / "pages").glob("*.py")}


def imports(path):
    """The dotted names that a file or a folder imports, as lists, each with its file."""
    for file in [path] if path.is_file() else path.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((file, [*node.module.split("."), alias.name]) for alias in node.names)


def parts_of(folder):
    return {x.stem: x for x in (ROOT / folder).iterdir() if x.suffix == ".py" or (x / "__init__.py").exists()}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_run_one_way(layer):
    found = list(imports(ROOT / layer))
    assert found and [(file.name, name) for file, name in found if name[0] in FORBIDDEN[layer]] == []


def test_every_part_of_the_model_has_its_place_in_the_order():
    assert set(parts_of("model")) - {"__init__"} == set(MAY_IMPORT)
    graphlib.TopologicalSorter(MAY_IMPORT).prepare()  # raises on a cycle


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_of_the_model_imports_only_those_below_it(part):
    used = {name[1] for _, name in imports(parts_of("model")[part]) if name[0] == "model"}
    assert used - {part} <= MAY_IMPORT[part]


def test_only_the_way_into_the_model_calls_for_words():
    assert {file.name for file, name in imports(ROOT / "model") if name[0] == "wording"} == {"solve.py"}


def test_only_the_solvers_use_pyomo_and_highs():
    users = {
        file.relative_to(ROOT).parts[1] for file, name in imports(ROOT / "model") if name[0] in ("pyomo", "highspy")
    }
    assert users == {"solvers"}


def test_every_page_has_a_folder_of_views_that_the_others_do_not_import():
    """But the Data and Bids pages both show files that wait to be taken in."""
    views = parts_of("ui")
    assert set(views) >= PAGES
    used = {(part, name[1]) for part, path in views.items() for _, name in imports(path) if name[0] == "ui"}
    assert {(part, other) for part, other in used if other in PAGES and other != part} == {("bids", "data")}


@pytest.mark.parametrize("page", sorted((ROOT / "pages").glob("*.py")), ids=lambda page: page.stem)
def test_every_page_enters_the_shell_before_it_does_anything(page):
    statements = ast.parse(page.read_text("utf-8")).body[1:]
    first = next(x for x in statements if any(isinstance(node, ast.Call) for node in ast.walk(x)))
    assert ast.unparse(first) == "shell.enter()"


def test_the_printable_report_needs_no_streamlit():
    code = "import sys, ui.html_report; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
