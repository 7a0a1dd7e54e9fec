"""The library stands without the study."""

import ast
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
