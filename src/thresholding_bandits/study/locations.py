"""Where the workflow's own files are: beside the sources in a checkout, inside the package in a wheel."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent
PROJECT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent.parent
PRESETS = PROJECT / "workflow" / "config"
PROFILE = PROJECT / "profiles" / "default"
WITNESSES = PROJECT / "workflow" / "witnesses"
