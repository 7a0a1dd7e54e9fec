"""The library stands without the study, and imports run one way."""

import ast
import graphlib
import importlib.util
from collections import defaultdict

from helpers import ROOT

SOURCES = ROOT / "src"
PACKAGE = SOURCES / "thresholding_bandits"
STUDY = "thresholding_bandits.study"


def imports_of(file):
    package = ".".join(file.relative_to(SOURCES).parts[:-1])
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_only_the_command_and_the_functions_that_run_the_study_import_it():
    library = [file for file in SOURCES.rglob("*.py") if "study" not in file.relative_to(SOURCES).parts]
    importers = [file for file in library if any(name.startswith(STUDY) for name in imports_of(file))]
    assert {file for file in importers if file.parent.name != "research"} == {PACKAGE / "cli" / "reproduce.py"}


def test_no_modules_import_each_other():
    modules = {".".join(file.relative_to(SOURCES).with_suffix("").parts): file for file in SOURCES.rglob("*.py")}
    needs = {
        name: {each for full in imports_of(file) for each in (full, full.rpartition(".")[0]) if each in modules}
        for name, file in modules.items()
    }
    assert "thresholding_bandits.interface.plot" in needs["thresholding_bandits.interface.result"]
    graphlib.TopologicalSorter(needs).prepare()


def folder_of(module):
    """A module at the top of the package counts as a folder of its own."""
    return module.split(".")[1]


def test_folders_import_one_way():
    needs = defaultdict(set)
    for file in PACKAGE.rglob("*.py"):
        own = file.relative_to(PACKAGE).with_suffix("").parts[0]
        needs[own] |= {folder_of(name) for name in imports_of(file) if name.startswith(f"{PACKAGE.name}.")} - {own}
    graphlib.TopologicalSorter(needs).prepare()
    assert "stats" in needs["algorithms"] & needs["inference"]
    assert "inference" not in needs["algorithms"] and "algorithms" not in needs["inference"] | needs["stats"]


def test_the_subfolders_of_each_folder_import_one_way():
    for folder in (PACKAGE / "algorithms", PACKAGE / "study"):
        prefix, needs = f"{PACKAGE.name}.{folder.name}.", defaultdict(set)
        for file in folder.rglob("*.py"):
            own = file.relative_to(folder).with_suffix("").parts[0]
            needs[own] |= {name.split(".")[2] for name in imports_of(file) if name.startswith(prefix)} - {own}
        assert any(needs.values())
        graphlib.TopologicalSorter(needs).prepare()


def test_each_folder_of_tests_mirrors_one_of_the_source():
    folders = {file.parent.relative_to(ROOT / "tests") for file in (ROOT / "tests").rglob("test_*.py")}
    assert {str(each) for each in folders if not (PACKAGE / each).is_dir()} <= {"released", "published", "proofs"}
