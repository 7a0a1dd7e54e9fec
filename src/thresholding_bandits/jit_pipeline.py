"""The numba compiler pipeline for this package's own helpers: the functions that only kernels call.

numba takes it through the `pipeline_class` option, one function at a time. It changes only the objects that numba
made for that one compilation, so no other code in the process is compiled or run differently. It does two things:

- A helper is not optimised by itself, but once, inside the kernel. A kernel calls some eighty helpers, up to ten deep,
  and numba would optimise each again inside each of its callers.
- A helper that counts no references may subscript lists of numbers. numba refuses that, though it needs no counting.
  With counting, the sequential searches take up to four times as long.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.runtime.context import NRTContext

ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"  # of the symbol in which numba stores a function's Python environment

# numba caches the subroutines of its built-ins without regard to reference counting. Those that are compiled here
# without counting must never be handed to code that counts.
_uncounted_subroutines: dict[Any, Any] = {}


class _HelperLibrary(JITCodeLibrary):
    """A helper's LLVM module. It is linked into its callers, and never becomes machine code by itself."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.environments: dict[str, str] = {}

    def add_ir_module(self, module: Any) -> None:
        symbols = module.globals.items()
        self.environments |= {name: str(each) for name, each in symbols if name.startswith(ENVIRONMENT_PREFIX)}
        super().add_ir_module(module)

    def finalize(self) -> None:
        for library in dict.fromkeys(self._linking_libraries):
            self._reload_init.update(library._reload_init)
            self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        self._finalize_dynamic_globals()
        self._codegen._add_module(llvm.parse_assembly("\n".join(self.environments.values())))  # numba writes there
        self._finalized = True


class _UncountedRuntime(NRTContext):
    """numba's runtime with counting off, but with access to a list's items. Whatever needs counting is an error."""

    def meminfo_data(self, builder: Any, meminfo: Any) -> Any:
        return NRTContext(self._context, True).meminfo_data(builder, meminfo)

    def _call_incref_decref(self, builder: Any, kind: Any, value: Any, name: str) -> None:
        if self._context.data_model_manager[kind].contains_nrt_meminfo():
            super()._call_incref_decref(builder, kind, value, name)


class HelperCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        context = self.state.targetctx  # a copy, which numba made for this function
        self.state.library = _HelperLibrary(context.codegen(), function.__qualname__)
        if not self.state.flags.nrt:
            context.nrt, context.cached_internal_func = _UncountedRuntime(context, False), _uncounted_subroutines
        return super().compile_extra(function)


class HotCompiler(HelperCompiler):
    """For a helper that counts no references even when its caller does."""

    def compile_extra(self, function: Any) -> Any:
        compiled = super().compile_extra(function)
        # A caller that counts would release a reference that this helper never took, and free memory still in use.
        if self.state.targetctx.data_model_manager[compiled.signature.return_type].contains_nrt_meminfo():
            raise TypeError(f"{function.__qualname__} returns a list or an array, so it must be jitable and not hot")
        return compiled
