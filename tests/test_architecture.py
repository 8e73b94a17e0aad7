import ast
import subprocess
import sys

import pytest

from tests.support.app_server import ROOT

OUTSIDE = {"tests", "benchmarks", "cli", "pages"}
FORBIDDEN = {
    "model": {*OUTSIDE, "ui", "data", "streamlit", "plotly", "openpyxl", "pandas", "sqlite3"},
    "data": {*OUTSIDE, "ui", "streamlit", "plotly", "pyomo", "highspy"},
    "ui": {*OUTSIDE, "pyomo", "highspy", "openpyxl", "sqlite3"},
    "pages": {*OUTSIDE, "pyomo", "highspy", "openpyxl", "sqlite3", "plotly"},
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.partition(".")[0]


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_run_one_way(layer):
    files = list((ROOT / layer).rglob("*.py"))
    assert files and [(file.name, name) for file in files for name in imports(file) if name in FORBIDDEN[layer]] == []


@pytest.mark.parametrize("page", sorted((ROOT / "pages").glob("*.py")), ids=lambda page: page.stem)
def test_every_page_enters_the_shell_before_it_does_anything(page):
    statements = ast.parse(page.read_text("utf-8")).body[1:]
    first = next(x for x in statements if any(isinstance(node, ast.Call) for node in ast.walk(x)))
    assert ast.unparse(first) == "shell.enter()"


def test_the_printable_report_needs_no_streamlit():
    code = "import sys, ui.html_report; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
