"""The command's own streams and signals."""

import codecs
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ..levels import printable

SPELT_OUT = {"σ": "sigma", "ε": "epsilon", "δ": "delta", "×": "x", "−": "-", "½": "1/2"}
ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Terminated(BaseException):
    """Another program asked this one to end. Its argument is the signal."""


def _spelt_out(error: Any) -> tuple[str, int]:
    return "".join(SPELT_OUT.get(each, ascii(each)[1:-1]) for each in error.object[error.start : error.end]), error.end


def prepare_streams() -> None:
    """A closed stream is an empty one, and a letter that an encoding lacks is spelt out."""
    codecs.register_error("spelt out", _spelt_out)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
        if mode == "w" and hasattr(stream := getattr(sys, name), "reconfigure"):
            stream.reconfigure(errors="spelt out")


def as_text(message: object) -> str:
    return "\n".join(map(printable, str(message).split("\n")))


class Aside:
    """Standard error, whose loss must not end a search."""

    def write(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:
            silence(sys.stderr)

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr, name)


def silence(stream: Any) -> None:
    """Or Python would try the broken stream again as it exits."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


ASIDE = Aside()


def say(message: object) -> None:
    from tqdm import tqdm

    tqdm.write(f"thresholding-bandits: {as_text(message)}", ASIDE)


def answer(text: str, end: str = "\n") -> None:
    try:
        print(as_text(text), end=end, flush=True)
    except OSError as error:
        silence(sys.stdout)
        raise ValueError(f"the answer could not be printed: {error.strerror}") from None


@contextmanager
def signals_as_exceptions() -> Iterator[None]:
    """So that all is tidied up. A signal that is ignored, as under nohup, stays so."""
    in_main = threading.current_thread() is threading.main_thread()
    handled = [each for each in ENDING_SIGNALS if in_main and signal.getsignal(each) == signal.SIG_DFL]

    def terminate(number: int, frame: object) -> None:
        for each in handled:  # a closing terminal sends two
            signal.signal(each, signal.SIG_IGN)
        raise Terminated(number)

    try:
        for each in handled:
            signal.signal(each, terminate)
        yield
    finally:
        for each in handled:
            signal.signal(each, signal.SIG_DFL)
