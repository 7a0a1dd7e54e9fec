"""The problems that the adversarial search can try: from numbers in [0, 1] to means of a shape."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algorithms.parts.cuts import portion
from ...problems.profile import Profile, mirrored, through, unstructured

GENES = 13
Genome = NDArray[np.float64]
Genes = Sequence[float]


class Reader(NamedTuple):
    """Turns genes into places among the arms, and into levels of at most 1."""

    arms: int
    typical: float  # a regret, as a level

    def size(self, gene: float) -> float:
        """Even near 0, and then even in the logarithm, up to some hundreds of times the typical regret, or far more."""
        return min(1.0, self.typical * 0.08 * math.sinh(9 * gene + 80 * max(0.0, gene - 0.92)))

    def height(self, gene: float) -> float:
        """Mostly a gap near the typical regret. A far larger one is seldom missed, but then costs far more."""
        return min(1.0, self.typical * 2 ** (4.5 * gene - 1 + 60 * max(0.0, gene - 0.88)))

    def top(self, gene: float) -> float:
        """The highest mean. Now and then it is below the threshold, where a false alarm is the only loss."""
        return self.height((gene - 0.2) / 0.8) if gene > 0.2 else -self.height(0.6 - 3 * gene)

    def level(self, gene: float) -> float:
        """Mostly below the threshold."""
        return self.size(gene - 0.65) if gene > 0.65 else -self.size(1 - gene / 0.65)

    def distance(self, gene: float) -> int:
        """From 0 to K − 1, evenly in the logarithm, with some weight on both extremes."""
        whole, part = divmod(max(0.0, 1.4 * gene - 0.2) * self.arms.bit_length(), 1)
        return min(self.arms, (1 << int(whole)) + portion(1 << int(whole), part)) - 1

    def place(self, gene: float) -> int:
        """Near the first arm, anywhere, or near the last."""
        if 0.25 < gene < 0.75:
            return portion(self.arms, 2 * gene - 0.5)
        from_end = self.distance(4 * min(gene, 1 - gene)) // 2
        return from_end if gene < 0.5 else self.arms - 1 - from_end


def _increasing(read: Reader, genes: Genes) -> Profile:
    def side(own: Genes) -> list[tuple[int, float]]:
        near, far = sorted((read.size(own[0] * 0.7), read.height(own[1])))
        shelf = read.distance(own[2])
        bend = shelf + 1 + read.distance(own[3])
        return [(0, near), (shelf, near), (bend, far), (2 * bend, max(far, read.size(own[4])))]

    cut = read.place(genes[0]) + (genes[1] > 0.5)
    below = [(cut - 1 - far, -gap) for far, gap in reversed(side(genes[2:7]))]
    return through(read.arms, below + [(cut + far, gap) for far, gap in side(genes[7:12])])


def _unimodal(read: Reader, genes: Genes) -> Profile:
    top, width = read.top(genes[1]), read.distance(max(0.0, 2 * genes[2] - 1))

    def side(own: Genes) -> list[tuple[int, float]]:
        shelf, reach = min(top, read.level(0.3 + 0.7 * own[0])), 1 + read.distance(own[1])
        drop = read.size(max(0.0, 2 * own[3] - 1))
        return [(1, shelf), (reach, shelf), (reach + 1 + read.distance(own[2]), max(-1.0, shelf - drop))]

    peak = read.place(genes[0])
    left, right = side(genes[4:8]), side(genes[4:8] if genes[3] < 0.6 else genes[8:12])
    rising = [(peak - far, level) for far, level in reversed(left)]
    return through(
        read.arms, [*rising, (peak, top), (peak + width, top), *((peak + width + far, at) for far, at in right)]
    )


def _bend(span: int, gene: float) -> int:
    """How far from the end: on a scale of its own, anywhere up to the peak, or on a scale of its own from that."""
    if 0.6 <= gene < 0.8:
        return portion(span, 5 * gene - 3)
    scales = Reader(span + 1, 0.0)
    return scales.distance(gene / 0.6) if gene < 0.6 else span - scales.distance(5 * gene - 4)


def _concave(read: Reader, genes: Genes) -> Profile:
    peak, top = read.place(genes[0]), read.top(genes[1])
    points, left = {peak: top}, genes[3:8]
    for end, own in ((0, left), (read.arms - 1, left if genes[2] < 0.4 else genes[8:13])):
        foot = max(-1.0, top - read.size(own[0]))
        points.setdefault(end, foot)
        for place, depth in (own[1:3], own[3:5]):
            if depth > 0.5:  # a bend, which may be as high as the peak
                offset, level = _bend(abs(peak - end), place), top - read.size(max(0.0, 2.2 * depth - 1.5))
                points.setdefault(offset if end == 0 else end - offset, max(foot, level))

    def slope(left: int, right: int) -> float:
        return (points[right] - points[left]) * (1 / (right - left))

    hull: list[int] = []
    for place in sorted(points):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) <= slope(hull[-1], place):
            hull.pop()
        hull.append(place)
    return through(read.arms, [(place, points[place]) for place in hull])


def _any(read: Reader, genes: Genes) -> Profile:
    """A mixture: one main gap, arms at the threshold, which cost samples and no regret, and two other gaps."""
    gaps, taken = np.full(read.arms, read.height(genes[0] / 2)), 0
    others = [(max(0.0, 2 * share - 1), read.size(size / 2)) for share, size in (genes[2:4], genes[4:6])]
    for share, gap in ((max(0.0, 1.1 * genes[1] - 0.1), 0.0), *others):
        count = int((read.arms - 1 - taken) * share)
        gaps[taken : taken + count] = gap
        taken += count
    return unstructured(gaps * (-1.0) ** np.arange(read.arms))


def decode(genome: Genome, shape: str, arms: int, typical: float) -> Profile:
    """A problem of the shape. Most of its gaps are within a few times `typical`, and none is above 1."""
    read, genes = Reader(arms, typical), genome.tolist()
    if shape == "decreasing":
        return mirrored(_increasing(read, genes), arms)
    return {"any": _any, "increasing": _increasing, "unimodal": _unimodal, "concave": _concave}[shape](read, genes)


def describe(problem: Profile, gap: float) -> str:
    """`arm:gap` at each knot, or `count×gap` for unstructured means, whose signs alternate."""
    if problem.knots:
        return " ".join(f"{knot}:{level * gap:.4g}" for knot, level in zip(problem.knots, problem.levels))
    gaps, counts = np.unique(np.abs(problem.levels), return_counts=True)
    return " ".join(f"{count}×{level * gap:.4g}" for level, count in zip(gaps, counts))
