"""Lets `hot` code subscript lists of numbers, and of tuples of numbers. Importing this does it.

numba refuses that wherever it counts no references, though it needs no counting. Counted, the searches that end when
sure take up to four times as long. To allocate in `hot` code, or to store a list in a list, is still an error.
"""

from typing import Any

from numba.core.runtime.context import NRTContext

_data_of, _count = NRTContext.meminfo_data, NRTContext._call_incref_decref


def _data_anywhere(runtime: Any, builder: Any, memory: Any) -> Any:
    return _data_of(NRTContext(runtime._context, True), builder, memory)


def _count_only_references(runtime: Any, builder: Any, kind: Any, value: Any, name: str) -> None:
    if runtime._context.data_model_manager[kind].contains_nrt_meminfo():
        _count(runtime, builder, kind, value, name)


NRTContext.meminfo_data = _data_anywhere
NRTContext._call_incref_decref = _count_only_references
