"""The families by name, and which of them test each shape."""

from functools import partial

from ..base import Rng
from . import hard, stress
from .profile import Draw, Profile, mirrored


def _reversed(draw: Draw, rng: Rng, arms: int) -> Profile:
    return mirrored(draw(rng, arms), arms)


_INCREASING: dict[str, Draw] = {
    "step": hard.step,
    "step-low-high": partial(stress.lopsided_step, below=1 / 50, above=1.0),
    "step-high-low": partial(stress.lopsided_step, below=1.0, above=1 / 50),
    "step-uneven": partial(stress.lopsided_step, below=1 / 2, above=1.0),
    "ramp": stress.ramp,
    "plateau": stress.plateau,
    "graded": stress.graded,
}

# The paper's hard family comes first.
BY_SHAPE: dict[str, dict[str, Draw]] = {
    "any": {
        "hypercube": hard.hypercube,
        "mixed-gaps": stress.mixed_gaps,
        "half-at-threshold": partial(stress.decoys, share=0.5, level=0.0),
        "most-at-threshold": partial(stress.decoys, share=0.85, level=0.0),
        "most-near-threshold": partial(stress.decoys, share=0.75, level=0.5),
        "floor-mixture": stress.floor_mixture,
    },
    "increasing": _INCREASING,
    "decreasing": {f"mirrored-{name}": partial(_reversed, draw) for name, draw in _INCREASING.items()},
    "unimodal": {
        "single-peak": hard.single_peak,
        "narrow-box": partial(stress.box, wide=False),
        "wide-box": partial(stress.box, wide=True),
        "spike-on-slope": partial(stress.spike, foot=0.0, far=-1.0),
        "spike-on-plateau": partial(stress.spike, foot=0.0, far=0.0),
        "spike-on-shelf": partial(stress.spike, foot=-0.25, far=-0.25),
        "spike-on-near-shelf": partial(stress.spike, foot=-0.08, far=-0.08),
        "end-spike-on-low-shelf": partial(stress.spike_at_end, shelf=0.125),
        "end-spike-on-high-shelf": partial(stress.spike_at_end, shelf=0.27),
        "flat": stress.flat,
        "all-below": stress.all_below,
    },
    "concave": {
        "log-scale": hard.log_scale,
        "two-scales": partial(stress.two_scales, top=1.0),
        "two-cliffs": partial(stress.two_scales, top=0.006),
        "tent": partial(stress.tent, top=1.0),
        "low-tent": partial(stress.tent, top=0.05),
        "steep-tent": stress.steep_tent,
        "peak-beside-end": stress.peak_beside_end,
        "skewed-tent": stress.skewed_tent,
        "parabola": stress.parabola,
        "logarithm": stress.logarithm,
        "end-peak": partial(stress.end_peak, top=0.2),
        "line": partial(stress.end_peak, top=0.5),
        "flat": stress.flat,
        "all-below": stress.all_below,
    },
}

HARD_FAMILY = {shape: next(iter(families)) for shape, families in BY_SHAPE.items()}

# Single increasing problems, for the problem-dependent regime.
FIXED: dict[str, Draw] = {
    "geometric": stress.geometric,
    "one-near": partial(stress.one_near, level=0.1),
    "one-nearer": partial(stress.one_near, level=0.0316),
    "one-nearest": partial(stress.one_near, level=0.01),
}

FAMILIES: dict[str, Draw] = {name: draw for families in BY_SHAPE.values() for name, draw in families.items()} | FIXED

# For each shape, the families whose means have it. The paper's concave family is increasing too.
HAVE_SHAPE = {shape: {*families} for shape, families in BY_SHAPE.items()} | {
    "any": {*FAMILIES},
    "increasing": {*_INCREASING, *FIXED, "flat", "log-scale"},
    "unimodal": {*FAMILIES} - {*BY_SHAPE["any"]},
}
