"""New pickles hold plain values and a version, so that private modules are free to move."""

import copy
import io
import pickle

import pytest
from helpers import gaussian

import thresholding_bandits as tb
from thresholding_bandits import pickles

MEANS = [0.1, 0.3, 0.7, 0.9, 0.7, 0.3, 0.1]
PEAKED = tb.classify(gaussian(MEANS, 0.01), arms=7, threshold=0.5, shape="unimodal", sigma=0.01, budget=99)
RISING = tb.classify(gaussian(sorted(MEANS), 0.1), arms=7, threshold=0.5, shape="increasing", epsilon=0.1, delta=0.1)
OBJECTS = {
    "result": RISING,
    "result of a named algorithm": tb.classify(gaussian(MEANS), arms=7, threshold=0.5, algorithm="apt", budget=50),
    "certificate with two ranges": PEAKED.certificate(),
    "change": RISING.change(),
    "found change": tb.find_change(lambda arm: 1 + (arm > 4), arms=9),
    "samples": RISING.samples,
    "request": tb.Request(3, 2),
    "continuous": tb.ContinuousResult(((0.5, 1.0),), 9, 2),
    "exceptions": [tb.Skip("why"), tb.AssumptionWarning("what")],
    "public names": [getattr(tb, name) for name in tb.__all__],
}


def modules_named_in(content):
    named = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(module)
            return super().find_class(module, name)

    Watcher(io.BytesIO(content)).load()
    return named


@pytest.mark.parametrize("name", OBJECTS)
def test_a_pickle_names_no_private_module(name):
    assert modules_named_in(pickle.dumps(OBJECTS[name])) - {"builtins", "array"} == {"thresholding_bandits"}


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_result_comes_back_whole_with_what_a_user_added_to_it(protocol):
    result = copy.copy(RISING)
    result.note = "mine"
    opened = pickle.loads(pickle.dumps(result, protocol))
    assert (opened, opened.samples, opened.note, str(opened)) == (RISING, RISING.samples, "mine", str(RISING))
    assert (opened.certificate(), opened.change()) == (RISING.certificate(), RISING.change())
    assert opened.certificate().delta == 0.1
    assert pickle.loads(pickle.dumps(PEAKED.certificate(), protocol)).below == (0, 1, 5, 6)


@pytest.mark.parametrize("name", ["result", "certificate with two ranges", "change", "found change"])
def test_a_pickle_of_a_later_format_is_refused_with_advice(name, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(pickles, "FORMAT_VERSION", 99)
        content = pickle.dumps(OBJECTS[name])
    with pytest.raises(ValueError, match=r"format 99 by a newer .* upgrade"):
        pickle.loads(content)
