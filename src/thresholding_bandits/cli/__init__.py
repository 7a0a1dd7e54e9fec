"""The `thresholding-bandits` command. Each subcommand has a file."""

import argparse
import importlib.metadata
import signal
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from . import find, flags, reproduce
from .console import Terminated, prepare_streams, say, signals_as_exceptions


def _parser() -> argparse.ArgumentParser:
    description = "Test the thresholding bandit paper, or find where your own noisy readings pass a threshold."
    parser = argparse.ArgumentParser(prog="thresholding-bandits", description=description)
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {importlib.metadata.version('thresholding-bandits')}"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    reproduce.add_parser(commands)
    flags.add_parser(commands).set_defaults(run=find.run)
    return parser


def _failed(error: BaseException, cause: object, status: int) -> int:
    say("\n".join([str(cause), *getattr(error, "__notes__", ())]))
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = _parser()
    asked, unknown = parser.parse_known_args(arguments[:split])
    if unknown:
        passed_on = "The command to run goes" if asked.command == "find" else "Snakemake's own arguments go"
        parser.error(f"unrecognized arguments: {' '.join(unknown)}. {passed_on} last, after --")
    try:
        # Snakemake has its own way with signals.
        with signals_as_exceptions() if asked.command == "find" else nullcontext():
            return int(asked.run(asked, arguments[split + 1 :]))
    except (ValueError, OSError) as error:
        return _failed(error, error, 2)
    except ArithmeticError as error:
        return _failed(error, f"the numbers are too large or too small to compute with ({error}): change their unit", 2)
    except KeyboardInterrupt as interrupt:
        return _failed(interrupt, "interrupted", 128 + signal.SIGINT)
    except Terminated as ending:
        return _failed(ending, f"ended by {signal.Signals(ending.args[0]).name}", 128 + int(ending.args[0]))
