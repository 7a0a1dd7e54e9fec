"""Which source files a piece of code is built from, and a digest of them."""

import ast
import hashlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent.parent
# Read at import: after a later edit, this process still runs the old code and must not file its work as new.
OURS = {file: file.read_bytes() for file in PACKAGE.rglob("*.py") if file.is_file()}


def _text(file: Path) -> bytes:
    return OURS[file] if file in OURS else file.read_bytes()


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. `ast.walk` would visit every expression too, at many times the cost."""
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for statement in getattr(node, block, ()):
            yield statement
            yield from _statements(statement)


def _candidates(file: Path, root: Path | None) -> Iterator[Path]:
    """Each module that the file may import, as a path with no suffix."""
    try:
        statements = _statements(ast.parse(_text(file)))
    except (SyntaxError, ValueError):  # running the file will report it
        return
    for node in statements:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        level, module = getattr(node, "level", 0), getattr(node, "module", None) or ""
        if start := file.parents[min(level, len(file.parents)) - 1] if level else root:
            for alias in node.names:
                parts = f"{module}.{alias.name}".strip(".").split(".")
                yield from (start.joinpath(*parts[: end + 1]) for end in range(len(parts)))


@cache
def _imported_by(file: Path, root: Path | None) -> set[Path]:
    files = {path for module in _candidates(file, root) for path in (Path(f"{module}.py"), module / "__init__.py")}
    return {path for path in files if path in OURS or (root and path.is_file())}


def with_imports(files: Iterable[Path], root: Path | None = None, unfollowed: Collection[Path] = ()) -> list[Path]:
    """The files and all that they import: relatively, or by a name that is found in the folder `root`."""
    state: set[Path] = set()
    waiting = list(files)
    while waiting:
        if (file := waiting.pop()) not in state:
            state.add(file)
            waiting += [] if file in unfollowed else _imported_by(file, root)
    return sorted(state)


def _is_docstring(node: Any) -> bool:
    """Or any other bare constant, which does nothing either."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _outline(node: Any) -> Any:
    """A syntax tree as plain values, without docstrings. Unlike `ast.dump`, it is the same in each Python version."""
    if isinstance(node, list):
        return [_outline(each) for each in node if not _is_docstring(each)]
    if not isinstance(node, ast.AST):
        return node
    fields = ((name, _outline(value)) for name, value in ast.iter_fields(node))
    return type(node).__name__, [(name, value) for name, value in fields if value is not None and value != []]


@cache
def _digest_of_code(text: bytes) -> bytes:
    with suppress(SyntaxError, ValueError, RecursionError):  # then every byte counts
        text = ascii(_outline(ast.parse(text))).encode()
    return hashlib.sha256(text).digest()


def digest(files: Iterable[Path]) -> str:
    """It depends on the files' code: not on comments, docstrings or layout, nor on where the package is installed."""
    each = sorted(file.name.encode() + _digest_of_code(_text(file)) for file in files)
    return hashlib.sha256(b"".join(each)).hexdigest()[:20]
