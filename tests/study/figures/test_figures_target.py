"""The target `figures` draws from tables that exist, in the config's style, and simulates nothing."""

import re
import shutil

import pytest
from helpers import ROOT
from matplotlib.image import imread
from matplotlib.text import Text
from workflow_helpers import config_file, snakemake

from thresholding_bandits.study.figures.saving import draw_and_save
from thresholding_bandits.study.settings.files import ConfigError
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.tables import read_named
from thresholding_bandits.study.targets import FIGURES


def test_with_no_tables_of_its_own_it_would_draw_every_figure_from_ours(tmp_path):
    jobs = snakemake(tmp_path, "--dry-run", "figures", config=config_file(tmp_path, "seed: 1"))
    assert set(re.findall(r"figure=([\w-]+)", jobs)) == set(FIGURES)
    assert set(re.findall(r"^(?:local)?rule (\w+):", jobs, re.MULTILINE)) == {
        "draw_figure",
        "typeset_slopes",
        "figures",
    }


def test_one_figure_of_a_fresh_clone_needs_no_simulation(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data", copy_function=shutil.copy)
    jobs = snakemake(tmp_path, "--dry-run", "figures/regret-against-arms.png", config=config_file(tmp_path, "seed: 1"))
    assert "draw_figure" in jobs and "rule run_experiment" not in jobs


def test_it_draws_a_folders_own_tables_in_the_configs_style(tmp_path):
    (tmp_path / "data").mkdir()
    for table in ("families", "slopes"):
        shutil.copy(ROOT / "data" / f"{table}.csv", tmp_path / "data")
    (tmp_path / "Mine.mplstyle").write_text("axes.facecolor: 123456\nsavefig.dpi: 100\n")
    look = "figures: {style: [GGplot, Mine.mplstyle], width: 3.3, formats: [SVG, png]}"
    snakemake(tmp_path, config=config_file(tmp_path, f"targets: figures\n{look}"))
    drawn = {f"{name}-families.{suffix}" for name in ("hard", "stress") for suffix in ("png", "svg")}
    assert {file.name for file in (tmp_path / "figures").iterdir()} == {*drawn, "slopes.tex"}
    assert imread(tmp_path / "figures" / "hard-families.png").shape[1] == 330
    assert "#123456" in (tmp_path / "figures" / "hard-families.svg").read_text()
    assert (tmp_path / "figures" / "slopes.tex").read_bytes() == (ROOT / "figures" / "slopes.tex").read_bytes()
    assert not list(tmp_path.rglob("shards"))


@pytest.mark.parametrize(
    ("look", "message"),
    [
        ({"style": "ggplo"}, "Did you mean 'ggplot'"),
        ({"style": "absent.mplstyle"}, "there is no file"),
        ({"formats": "jpeg"}, "Valid: png, svg, pdf"),
        ({"width": 0}, "figures.width"),
    ],
)
def test_a_bad_look_is_named(look, message):
    with pytest.raises(ConfigError, match=message):
        load_settings({"extends": "nothing", "figures": look})


@pytest.mark.parametrize("width", [3.3, 6.75])
@pytest.mark.parametrize("name", ["regret-against-arms", "regret-against-budget"])
def test_a_lead_figure_is_legible(name, width, tmp_path):
    figures = []

    def draw(tables):
        figures.append(FIGURES[name].make(tables))
        return figures[0]

    tables = read_named(ROOT / "data" / f"{table}.csv" for table in FIGURES[name].tables)
    draw_and_save(draw, tables, [str(tmp_path / "lead.png")], width=width)
    (figure,) = figures
    assert figure.get_figwidth() == width
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 7
    for part in (*figure.axes, *figure.legends):
        box = part.get_tightbbox()
        assert box.x0 >= 0 and box.x1 <= figure.bbox.width
