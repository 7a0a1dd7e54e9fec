"""The `pull` that an algorithm is handed on simulated arms, in Python and in kernels alike.

In kernels it has a numba type of its own. What is registered for a type holds for the whole process, so teaching a
built-in type to be called would clash with other code that does the same.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.imputils import impl_ret_borrowed
from numba.extending import intrinsic, lower_builtin, models, overload, overload_method, register_model

from ..base import extend_credit
from .arms import Arms, draw

# By the class of the tuple that a pull wraps, how it is sampled.
DRAWS: dict[type, Callable[[Any, int, int], float]] = {Arms: draw}


class SimulatedPull:
    def __init__(self, arms: Any) -> None:
        self._arms, self._draw = arms, DRAWS[type(arms)]

    def __call__(self, arm: int, n: int) -> float:
        return self._draw(self._arms, arm, n)

    def extend_credit(self, samples: int) -> None:
        self._arms.unspent[0] += samples


class PullType(types.Type):
    """Laid out as the arms are, but with none of their fields to read."""

    def __init__(self, arms: Any) -> None:
        self.arms = arms
        super().__init__(f"SimulatedPull({arms})")


@register_model(PullType)
class _PullModel(models.TupleModel):
    def __init__(self, manager: Any, pull: PullType) -> None:
        models.StructModel.__init__(self, manager, pull, [(f"f{at}", each) for at, each in enumerate(pull.arms)])


def _unchanged(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return impl_ret_borrowed(context, builder, signature.return_type, values[0])


@intrinsic
def _as_pull(typing: Any, arms: Any) -> Any:
    return PullType(arms)(arms), _unchanged


@intrinsic
def _as_arms(typing: Any, pull: Any) -> Any:
    return pull.arms(pull), _unchanged


def _wrap(arms: Any) -> Any:
    return _as_pull(arms)


@overload(SimulatedPull)
def _compiled_pull(arms: Any) -> Any:
    return _wrap


def _add_to_unspent(pull: Any, samples: Any) -> Any:
    _as_arms(pull).unspent[0] += samples


@overload(extend_credit)
def _compiled_credit(pull: Any, samples: Any) -> Any:
    return _add_to_unspent


def _typed_like_draw(pull: Any, arm: Any, n: Any) -> Any:
    return 0.0


# numba types `pull(arm, n)` through the first of these two, and generates its code through the second.
@overload_method(PullType, "__call__")
def _type_call(pull: Any, arm: Any, n: Any) -> Any:
    return _typed_like_draw if isinstance(arm, types.Integer) and isinstance(n, types.Integer) else None


@lower_builtin(PullType, PullType, types.Integer, types.Integer)
def _lower_call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    typing = context.typing_context
    function = typing.resolve_value_type(DRAWS[signature.args[0].arms.instance_class])
    call = function.get_call_type(typing, (signature.args[0].arms, types.int64, types.int64), {})
    numbers = [context.cast(builder, *each, types.int64) for each in zip(values[1:], signature.args[1:])]
    return context.get_function(function, call)(builder, [values[0], *numbers])
