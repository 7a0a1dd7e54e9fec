from pathlib import Path

import pytest
from helpers import ROOT
from workflow_helpers import config_file, snakemake

from thresholding_bandits.study.fits.check import CheckFailed
from thresholding_bandits.study.settings import presets
from thresholding_bandits.study.settings.files import ConfigError, read_file
from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.steps import check_verdicts

TEXT = """\
extends: nothing
experiments:
  one:
    table: mine
    algorithm: mtb
    arms: [1048576]
    budget: 1000000
"""


def loaded(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "my configs" / "config.yaml"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return load_settings({"file": str(path)})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (TEXT.replace("1000000", form), "utf-8")
            for form in ("1e6", "1E+6", "1.0e+6", "1_000_000", "10^6", "'1000000'")
        ),
        *((TEXT.replace("1048576", form), "utf-8") for form in ("2^20", "2**20", "2 ** 20")),
        (TEXT.upper(), "utf-8"),
        (TEXT.replace(" ", "\xa0"), "utf-8"),
        *((TEXT.replace("\n", "\r\n"), encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
    ],
)
def test_a_config_means_the_same_however_it_is_typed(tmp_path, text, encoding):
    settings = loaded(tmp_path, text, encoding)
    assert settings == loaded(tmp_path, TEXT)
    assert repr(settings["experiments"]["one"]["budget"]) == "[1000000]"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("budget", "budjet", "Did you mean 'budget'"),
        ("experiments", "experimnts", "Did you mean 'experiments'"),
        ("mtb", "bisecton", "Did you mean 'bisection'"),
        ("table", "noise: gausian\n    table", "Did you mean 'gaussian'"),
        ("table", "family: stepp\n    table", "Did you mean 'step'"),
        ("table", "family: hypercube\n    table", "family of increasing means"),
        ("table", "shape: unimodal\n    table", "needs increasing"),
        ("table", "budget: 5\n    table", "given twice"),
        ("1000000", "1.5", "integer"),
        ("1000000", ".nan", "integer"),
        ("1000000", "10", "smallest that works"),
        ("mtb\n    arms: [1048576]", "uniform\n    arms: 2^60", r"2\^24"),
        ("mtb\n    arms: [1048576]\n    budget: 1000000", "utb\n    arms: 16\n    budget: 1e15", r"10\^10"),
        ("    budget: 1000000\n", "", "one of budget and delta"),
        ("extends", "recorded: {'cor:stpac': refuted}\nextends", "Did you mean 'cor:stppac'"),
        ("mine", "../mine", "does not match"),
        ("mine", "claims", "computed from others"),
        ("extends", "targets: rates\nextends", "rates needs"),
        ("extends", "algorithms: {mine: {file: gone.py, shape: any}}\nextends", "no file"),
        ("extends", "algorithms: {mtb: {file: gone.py, shape: any}}\nextends", "one of ours"),
        ("[1048576]", "[1048576", "could not read"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(tmp_path, old, new, cause):
    with pytest.raises(ConfigError, match=cause):
        loaded(tmp_path, TEXT.replace(old, new))


def test_a_config_changes_only_what_it_names():
    full = load_settings({})
    changed = load_settings({"experiments": {"MTB-Arms": {"runs": "1e2"}, "ctb-wrong-sigma": None}})
    assert changed["experiments"].pop("mtb-arms") == full["experiments"].pop("mtb-arms") | {"runs": 100}
    del full["experiments"]["ctb-wrong-sigma"]
    assert changed == full


def test_a_misspelt_experiment_is_not_taken_for_a_new_one():
    with pytest.raises(ConfigError, match="Did you mean 'mtb-arms'"):
        load_settings({"experiments": {"mtb-arm": {"runs": 100}}})


@pytest.fixture(params=["file=", "--configfile"])
def read(request, tmp_path):
    """Both ways to give a config."""

    def settings_of(text):
        (path := tmp_path / "config.yaml").write_text(text)
        return load_settings({"file": str(path)}) if request.param == "file=" else load_settings({}, [path])

    return settings_of


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("seed: 0500", 500),
        ("seed: 0x10", 16),
        ("seed: ~", 2020),
        ("output: no", "no"),
        ("output: 2026-12-20", "2026-12-20"),
        ("output: 1.10", "1.10"),
        ("output: 007", "007"),
        ("output: ~/runs", str(Path.home() / "runs")),
        ("output: ~", str(Path.home())),
    ],
)
def test_a_value_means_what_it_looks_like(read, line, value):
    assert read(f"{TEXT}{line}")[line.partition(":")[0]] == value


def test_yes_and_no_still_serve_where_a_boolean_belongs(read):
    assert read(f"{TEXT}    flat_top: yes")["experiments"]["one"]["flat_top"] is True


def test_json_is_a_config_too(read):
    assert read('{\n\t"extends": "nothing",\n\t"seed": 3\n}')["seed"] == 3


NESTED_ALIASES = "seed:\n- &a0 [1, 1]\n" + "".join(f"- &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("seed: 1:30", "'1:30' is not of type 'integer'"),
        ("seed: 1\nSeed: 2", "line 9: the key 'Seed' is given twice"),
        ("output: a{b}", "wildcard"),
        ("seed: &itself [*itself]", "contains itself"),
        pytest.param(NESTED_ALIASES, "limit of 1,000,000 characters", id="nested aliases"),
        pytest.param(f"seed: {'x' * 9999}", "integer", id="a long value"),
    ],
)
def test_what_yaml_would_misread_is_refused_in_a_few_lines(read, lines, cause):
    with pytest.raises(ConfigError, match=cause) as refusal:
        read(TEXT + lines)
    assert len(str(refusal.value)) < 3000


def test_snakemakes_own_reading_of_a_config_is_not_used(tmp_path):
    config = config_file(tmp_path, f"{TEXT}output: no")
    assert "output: no/data/mine.csv" in snakemake(tmp_path, "--dry-run", config=config)


def test_removing_an_experiment_removes_the_presets_fits_of_it():
    assert "mtb-in-log-k" not in load_settings({"experiments": {"mtb-arms": None}})["fits"]


def test_a_config_may_still_name_any_released_entry():
    """If this fails, move the entry that full.yaml has lost to retired.yaml."""
    released = read_file(ROOT / "tests" / "released" / "cadcdff" / "full.yaml")
    settings = load_settings({section: {name: {} for name in released[section]} for section in ("experiments", "fits")})
    assert released["experiments"].keys() <= settings["experiments"].keys()
    assert released["fits"].keys() <= settings["fits"].keys()


def test_a_released_verdict_gives_way_to_its_revision():
    """If this fails, list the claim with its released verdict in retired.yaml."""
    released = read_file(ROOT / "tests" / "released" / "cadcdff" / "full.yaml")["recorded"]
    ours, theirs = presets.preset("full")["recorded"], presets.over_preset("full", [{"recorded": released}])["recorded"]
    assert theirs == dict.fromkeys(released, "confirmed") | ours


def test_a_retired_entry_returns_only_when_it_is_named(monkeypatch):
    retired = {
        "experiments": {"gone": {"table": "rates", "runs": 9}},
        "fits": {"gone-fit": {"experiment": "gone"}},
        "recorded": {"cor:stppac": "confirmed"},
    }
    shipped = presets._shipped
    monkeypatch.setattr(presets, "_shipped", lambda name: retired if name == "retired" else shipped(name))
    assert "gone" not in presets.over_preset("quick", [{}])["experiments"]
    merged = presets.over_preset("quick", [{"fits": {"gone-fit": {"tolerance": 1}}, "recorded": retired["recorded"]}])
    assert (merged["experiments"]["gone"]["runs"], merged["fits"]["gone-fit"]["experiment"]) == (9, "gone")
    assert merged["recorded"] == presets.preset("quick")["recorded"] != retired["recorded"]


def test_a_config_that_extends_nothing_is_not_held_to_later_claims(tmp_path):
    table = tmp_path / "claims.csv"
    table.write_text("claim,verdict,evidence\nuntested,inconclusive,no table\nlater,refuted,a witness\n")
    check_verdicts.run(str(table), {}, {"later": "refuted"})
    for recorded, excused in (({}, None), ({}, {}), ({"untested": "confirmed"}, {"later": "refuted"})):
        with pytest.raises(CheckFailed):
            check_verdicts.run(str(table), recorded, excused)
