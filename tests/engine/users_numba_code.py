"""A user's program, which takes the steps named in its arguments in their order: ours, and its own numba code."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
from numba.experimental import jitclass
from numba.typed import List


def linked_list():
    """Its nodes are freed too early if references to a deferred type go uncounted."""
    link = numba.deferred_type()

    @jitclass([("value", numba.int64), ("rest", numba.optional(link))])
    class Node:
        def __init__(self, value, rest):
            self.value, self.rest = value, rest

    link.define(Node.class_type.instance_type)

    @numba.njit
    def prepend(value, rest):
        return Node(value, rest)

    head = Node(0, None)
    for value in range(1, 200):
        head = prepend(value, head)
    total, node = 0, head
    for _ in range(200):  # a corrupted list may have no end
        total, node = total + node.value, node.rest
    assert total == sum(range(200)) and node is None, total


def threads():
    """The threads count references to the same arrays, which is safe only if the counting is atomic."""

    @numba.njit(parallel=True)
    def total(arrays, rounds):
        found = 0.0
        for index in numba.prange(rounds):
            found += arrays[np.int64(index % 2)][0]
        return found

    @numba.njit(nogil=True)
    def copies(arrays, rounds):
        return len([arrays[index % 2] for index in range(rounds)])

    arrays = List([np.ones(3), np.ones(3)])
    with ThreadPoolExecutor(4) as pool:
        assert total(arrays, 10**6) == sum(pool.map(copies, [arrays] * 10, [10**5] * 10)) == 10**6
    assert sum(array.sum() for array in arrays) == 6


def atomic_counting():
    """The machine code that new functions are linked to must be numba's own. This needs no race to show."""
    from numba.core.registry import cpu_target
    from numba.core.runtime import rtsys

    rtsys.initialize(cpu_target.target_context)
    engine = cpu_target.target_context.codegen()._engine
    found = [engine.get_function_address(name) for name in ("NRT_incref", "NRT_decref")]
    assert found == vars(atomic_counting).setdefault("first", found) and all(found)


def callbacks():
    draw = numba.njit(lambda rng: np.zeros(3).sum() + max(rng.standard_normal(), -9.0))
    assert draw(np.random.default_rng(0)) == np.random.default_rng(0).standard_normal()
    assert numba.cfunc("f8(f8)")(lambda x: max(x, 2.0)).ctypes(1.0) == 2


def ours():
    import thresholding_bandits  # noqa: F401


def simulate():
    import thresholding_bandits as tb

    # It subscripts lists without counting references, and it draws binomials.
    assert tb.simulate("best-increasing", [0.1, 0.2, 0.8, 0.9], threshold=0.5, budget=999, runs=20).max() == 0


if __name__ == "__main__":
    for step in sys.argv[1:]:
        globals()[step]()
