from ..pages.slopes import slopes_in_latex
from ..storage import write_whole
from ..tables import read_named


def run(tables: list[str], tex: str) -> None:
    write_whole(tex, slopes_in_latex(read_named(tables)))
