"""The library stands without the study, and imports run one way."""

import ast
import graphlib
import importlib.util

from helpers import ROOT

SOURCES = ROOT / "src"
STUDY = "thresholding_bandits.study"


def imports_of(file):
    package = ".".join(file.relative_to(SOURCES).parts[:-1])
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_only_the_command_that_runs_the_study_imports_it():
    library = [file for file in SOURCES.rglob("*.py") if "study" not in file.relative_to(SOURCES).parts]
    importers = [file for file in library if any(name.startswith(STUDY) for name in imports_of(file))]
    assert importers == [SOURCES / "thresholding_bandits" / "cli" / "reproduce.py"]


def test_no_modules_import_each_other():
    modules = {".".join(file.relative_to(SOURCES).with_suffix("").parts): file for file in SOURCES.rglob("*.py")}
    needs = {
        name: {each for full in imports_of(file) for each in (full, full.rpartition(".")[0]) if each in modules}
        for name, file in modules.items()
    }
    assert "thresholding_bandits.interface.plot" in needs["thresholding_bandits.interface.result"]
    graphlib.TopologicalSorter(needs).prepare()
