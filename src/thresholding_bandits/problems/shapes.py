"""Whether given means have a shape."""

import numpy as np
from numpy.typing import NDArray

SHAPES = ("any", "increasing", "decreasing", "unimodal", "concave")
# For each shape, the shapes whose every problem has it too.
WITHIN = {
    "any": SHAPES,
    "increasing": ("increasing",),
    "decreasing": ("decreasing",),
    "unimodal": ("increasing", "decreasing", "unimodal", "concave"),
    "concave": ("concave",),
}


def has_shape(means: NDArray[np.floating], shape: str) -> bool:
    slack = 16 * np.finfo(means.dtype).eps * np.abs(means).max()  # rounding must not bend a straight line
    steps = np.diff(means)
    if shape == "increasing":
        return bool((steps >= -slack).all())
    if shape == "decreasing":
        return bool((steps <= slack).all())
    if shape == "unimodal":
        peak = int(means.argmax())
        return bool((steps[:peak] >= -slack).all() and (steps[peak:] <= slack).all())
    return shape == "any" or bool((np.diff(steps) <= slack).all())
