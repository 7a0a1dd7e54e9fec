"""The `thresholding-bandits` command. Each subcommand has a file."""

import argparse
import importlib.metadata
import sys
from collections.abc import Sequence

from . import reproduce


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="thresholding-bandits", description="Test the thresholding bandit paper.")
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {importlib.metadata.version('thresholding-bandits')}"
    )
    reproduce.add_parser(parser.add_subparsers(dest="command", required=True))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    split = arguments.index("--") if "--" in arguments else len(arguments)
    asked = _parser().parse_args(arguments[:split])
    try:
        return int(asked.run(asked, arguments[split + 1 :]))
    except (ValueError, OSError) as error:
        print(f"thresholding-bandits: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
