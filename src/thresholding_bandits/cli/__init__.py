"""The `thresholding-bandits` command. Each subcommand has a file."""

import argparse
import importlib.metadata
import sys
from collections.abc import Sequence

from . import find, reproduce


def _parser() -> argparse.ArgumentParser:
    description = "Test the thresholding bandit paper, or find where your own noisy readings pass a threshold."
    parser = argparse.ArgumentParser(prog="thresholding-bandits", description=description)
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {importlib.metadata.version('thresholding-bandits')}"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    reproduce.add_parser(commands)
    find.add_parser(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = _parser()
    asked, unknown = parser.parse_known_args(arguments[:split])
    if unknown:
        passed_on = "The command to run goes" if asked.command == "find" else "Snakemake's own arguments go"
        parser.error(f"unrecognized arguments: {' '.join(unknown)}. {passed_on} last, after --")
    try:
        return int(asked.run(asked, arguments[split + 1 :]))
    except (ValueError, OSError) as error:
        print(f"thresholding-bandits: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt as interrupt:
        print(*getattr(interrupt, "__notes__", ()), sep="\n", file=sys.stderr)
        return 130
