"""An algorithm's `pull`: recorded samples first, then new ones, with a neighbour in place of a skipped arm.

Algorithms are deterministic given their seed and samples. So to resume, one is simply run again: it retraces
its steps through the log, and goes on. An algorithm that asks for other batches uses what it can.
"""

from collections import deque
from collections.abc import Callable

from ..inference.sample_log import SampleLog

BatchMeans = list[tuple[int, float]]
Requester = Callable[[int, int], None]  # asks for n samples of an arm to be logged, and is called again until they are
LAST_RESORT = 1000  # arms that are tried one by one, before it gives up on finding a testable one


class Stopped(Exception):
    """No more samples can be had: the budget is spent, the user said stop, or every arm is skipped."""


def mean_of(batches: BatchMeans) -> float:
    (total, mean), *others = batches
    for count, other in others:
        total += count
        mean += (other - mean) * (count / total)  # exact if they are equal, as at the threshold
    return mean


class Replay:
    def __init__(self, log: SampleLog, request: Requester, budget: int | None = None) -> None:
        self.log, self.request, self.budget = log, request, budget
        self.asked = 0
        self.stand_ins: dict[int, int] = {}
        self.untestable: list[range] = []  # between two skipped arms, with no testable one found
        self.tested: set[int] = set()
        self.unused: dict[int, deque[int]] = {}
        self.filed = 0

    def _file_new_batches(self) -> None:
        for batch in range(self.filed, filed := len(self.log.means)):
            self.unused.setdefault(self.log.arms[batch], deque()).append(batch)
        self.filed = filed

    def leftovers(self) -> list[int]:
        """The batches that have not been handed out, which now count as used."""
        self._file_new_batches()
        batches = sorted(batch for waiting in self.unused.values() for batch in waiting)
        self.unused.clear()
        return batches

    def _stock(self, arm: int, n: int) -> bool:
        """Whether an unused batch of the arm can be had, asking for n samples if there is none."""
        while True:
            self._file_new_batches()
            if arm in self.unused or arm in self.log.skipped:
                return arm in self.unused
            # This stops other samples from pushing a search over budget. It must not hide an algorithm that overspends.
            if self.budget is not None and (n := min(n, max(self.budget, self.asked) - self.log.pulls)) < 1:
                raise Stopped
            self.request(arm, n)

    def take(self, arm: int, n: int) -> tuple[int, BatchMeans]:
        """The arm or its stand-in, and batches of it that hold n samples or more."""
        batches: BatchMeans = []
        self.asked += n
        while n > 0:
            if self._stock(arm, n):
                batch = self.unused[arm].popleft()
                if not self.unused[arm]:
                    del self.unused[arm]
                batches.append((self.log.counts[batch], self.log.means[batch]))
                n -= batches[-1][0]
                self.tested.add(arm)
            elif batches:
                break
            else:
                arm = self._stand_in(arm)
        return arm, batches

    def sampled_for(self, arm: int, n: int) -> int:
        """The arm, or its stand-in if it is skipped. To find out, it asks for n samples of an arm that has none."""
        known = arm in self.tested and arm not in self.log.skipped
        return arm if known or self._stock(arm, n) else self._stand_in(arm)

    def __call__(self, arm: int, n: int) -> float:
        return mean_of(self.take(int(arm), int(n))[1])

    def _stand_in(self, arm: int) -> int:
        """The next testable arm to the right, or else to the left. The means then keep their order."""
        if self.stand_ins.get(arm, arm) in self.log.skipped:
            found = self._next_testable(arm, 1, self.log.levels.size - 1 - arm)
            found = self._next_testable(arm, -1, arm) if found is None else found
            if found is None:  # the strides passed over any that can be tested
                others = self.log.tallies.by_arm.keys() - self.log.skipped
                others = others or set(range(min(self.log.levels.size, LAST_RESORT))) - self.log.skipped
                if not others:
                    raise Stopped
                found = min(others, key=lambda other: abs(other - arm))
            self.stand_ins[arm] = found
        return self.stand_ins[arm]

    def _testable(self, arm: int) -> bool:
        if arm in self.log.skipped or any(arm in stretch for stretch in self.untestable):
            return False
        return arm in self.tested or self._stock(arm, 1)

    def _next_testable(self, arm: int, direction: int, room: int) -> int | None:
        """Tries the next eight arms, then ever longer strides, and bisects back: a long stretch takes few tries."""
        near, far = 0, room + 1
        while far - near > 1:
            offset = min(near + 1 + near // 8, room) if far > room else (near + far) // 2
            near, far = (near, offset) if self._testable(arm + direction * offset) else (offset, far)
        if near > 8:
            self.untestable.append(range(arm, arm + direction * far, direction))
        return arm + direction * far if far <= room else None
