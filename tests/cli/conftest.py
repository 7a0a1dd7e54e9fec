import os
import tempfile

import pytest
from git_helpers import AUTHOR, git

from thresholding_bandits.cli import main


@pytest.fixture
def temporary(tmp_path):
    (folder := tmp_path / "temporary files").mkdir()
    return folder


@pytest.fixture
def find(capsys, tmp_path, temporary, monkeypatch):
    """`find --git`, in a new repository."""
    for name, value in (AUTHOR | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CEILING_DIRECTORIES": str(tmp_path)}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    git("init", "--initial-branch", "main", tmp_path / "a project")
    monkeypatch.chdir(tmp_path / "a project")
    return lambda *more: (main(["find", "--git", "old..HEAD", "--seed", "0", *map(str, more)]), *capsys.readouterr())


@pytest.fixture
def find_levels(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return lambda *more: (main(["find", "--levels", "1:8:1", "--seed", "0", *map(str, more)]), *capsys.readouterr())
