"""Has numba optimise a kernel once, whole.

Left to itself, it optimises each function and makes machine code of it, and then does both again inside each of the
function's callers. A kernel calls some eighty functions, up to ten deep, and only its own machine code is ever run.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock

# How numba's symbols begin: a function's environment, and the wrappers through which Python and C call it.
ENVIRONMENT, WRAPPER, C_WRAPPER = "_ZN08NumbaEnv", "_ZN7cpython", "cfunc."

# numba counts references atomically, which is a quarter of the time of an algorithm that keeps lists. A kernel runs on
# one thread and shares nothing that it counts, so it gets these in their place.
PLAIN_COUNTING = """
declare void @NRT_MemInfo_call_dtor(ptr)
define void @NRT_incref(ptr %count) {
        %absent = icmp eq ptr %count, null
        br i1 %absent, label %end, label %add
add:    %old = load i64, ptr %count
        %new = add i64 %old, 1
        store i64 %new, ptr %count
        br label %end
end:    ret void
}
define void @NRT_decref(ptr %count) {
        %absent = icmp eq ptr %count, null
        br i1 %absent, label %end, label %take
take:   %old = load i64, ptr %count
        %new = sub i64 %old, 1
        store i64 %new, ptr %count
        %unused = icmp eq i64 %new, 0
        br i1 %unused, label %free, label %end
free:   call void @NRT_MemInfo_call_dtor(ptr %count)
        br label %end
end:    ret void
}
"""


class _Library(JITCodeLibrary):
    """A part, which is a function that Python can't call, only waits to be linked into one that it can."""

    kernel_name = ""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.symbols: dict[str, Any] = {}

    def add_ir_module(self, module: Any) -> None:
        if not any(name.startswith(C_WRAPPER) for name in module.globals):  # for callers in C, which it has none of
            self.symbols |= module.globals
            super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        if self.name == self.kernel_name:
            self._final_module.link_in(llvm.parse_assembly(PLAIN_COUNTING))
            for name in ("NRT_incref", "NRT_decref"):
                self._final_module.get_function(name).linkage = "internal"  # all other code keeps numba's

    def finalize(self) -> None:
        environments = [symbol for name, symbol in self.symbols.items() if name.startswith(ENVIRONMENT)]
        if not environments or any(name.startswith(WRAPPER) for name in self.symbols):
            super().finalize()
        else:
            for library in dict.fromkeys(self._linking_libraries):
                self._reload_init.update(library._reload_init)
                self._final_module.link_in(library._get_module_for_linking(), preserve=True)
            self._finalize_dynamic_globals()
            self._codegen._add_module(llvm.parse_assembly("\n".join(map(str, environments))))  # numba writes there
            self._finalized = True
        self.symbols.clear()


@contextmanager
def optimised_once(kernel: Any) -> Iterator[None]:
    """For what is compiled meanwhile. numba's lock keeps other threads' code out of that."""
    with global_compiler_lock:
        kernel.targetctx.refresh()
        codegen, collecting = kernel.targetctx.codegen(), gc.isenabled()
        _Library.kernel_name = kernel.py_func.__qualname__
        usual, codegen._library_class = codegen._library_class, _Library
        gc.disable()  # compiling makes many objects, and little garbage
        try:
            yield
        finally:
            codegen._library_class = usual
            if collecting:
                gc.enable()
