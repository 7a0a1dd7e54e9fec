"""Chooses the files that a wheel or a source archive ships beside the sources: those that git tracks."""

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUNDLED = ("Snakefile", "environment.yml", "requirements.lock", "data", "profiles", "workflow")


def project_files(root: Path) -> list[Path]:
    try:
        listed = subprocess.run(["git", "ls-files", "-z"], cwd=root, capture_output=True, check=True, encoding="utf-8")
        files = [Path(name) for name in listed.stdout.split("\0") if name]
    except (OSError, subprocess.CalledProcessError):
        files = []
    if Path("Snakefile") not in files:  # an unpacked archive, which holds tracked files only
        found = (file.relative_to(root) for top in BUNDLED for file in (root / top, *(root / top).rglob("*")))
        files = [file for file in found if not any(part.startswith((".", "__pycache__")) for part in file.parts)]
    return [file for file in files if (root / file).is_file()]


class TrackedFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # it uses the checkout's own files
            return
        for file in project_files(Path(self.root)):
            if self.target_name == "sdist" and file.parts[0] != "src":
                build_data["force_include"][str(file)] = file.as_posix()
            elif file.parts[0] in BUNDLED:
                build_data["force_include"][str(file)] = f"thresholding_bandits/bundled/{file.as_posix()}"
