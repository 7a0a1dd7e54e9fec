"""The Python in the README and in the researcher's page runs as it is printed."""

import re

import matplotlib.pyplot as plt
import pytest
from helpers import ROOT


def run_examples(page):
    names = {"__name__": "__main__"}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        exec(compile(block, page, "exec"), names)
    plt.close("all")
    return names


def test_the_readme_fits_mtbs_slope_and_labels_the_loads():
    names = run_examples("README.md")
    assert names["sweep"].fit("log K").slope == pytest.approx(0.5, abs=0.15)
    assert min(names["result"].above) == pytest.approx(500, abs=20)


def test_the_notebook_measures_bisection_on_ramps():
    table = run_examples("docs/reproducing/your-algorithm.md")["sweep"].table
    assert list(table.arms) == [16, 64, 256, 1024]
    assert table.regret.is_monotonic_increasing and not table.edge.any()
