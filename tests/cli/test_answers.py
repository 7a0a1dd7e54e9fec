"""The answer of `find` as JSON."""

import json
import tracemalloc

import thresholding_bandits as tb
from thresholding_bandits.cli.answers import as_object, json_pieces


def test_the_pieces_make_the_same_text_as_one_dump():
    facts = {"none": {}, "text": 'σ"', "inner": {"empty": (), "pairs": [[1, None]]}, "levels": list(range(200_000))}
    assert "".join(json_pieces(facts | {"levels": range(200_000)})) == json.dumps(facts)


def test_many_levels_are_never_held_at_once():
    result = tb.classify(lambda arm, n: arm, arms=2**20, threshold=9, shape="increasing", sigma=0)
    tracemalloc.start()
    pieces = json_pieces(as_object(result, None))
    written = sum(len(next(pieces)) for _ in range(6))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert written > 10**6 and peak < 20 * 2**20
