import pytest

from thresholding_bandits.study.settings.loading import load_settings
from thresholding_bandits.study.settings.reading import ConfigError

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
