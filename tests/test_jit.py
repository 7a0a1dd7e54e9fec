"""The fast path refuses, when it compiles, what would be unsafe without reference counting."""

import numba
import pytest

from thresholding_bandits.jit import NUMBA_IS_TESTED, hot, jitable

pytestmark = pytest.mark.skipif(not NUMBA_IS_TESTED, reason="an untested numba always counts references")


def length_through(helper):
    return numba.njit(lambda: len(helper(([1, 2, 3], 0))))()


def test_a_hot_helper_may_not_return_a_list():
    with pytest.raises(Exception, match="must be jitable and not hot"):
        length_through(hot(lambda pair: pair[0]))


def test_a_jitable_helper_may():
    assert length_through(jitable(lambda pair: pair[0])) == 3
