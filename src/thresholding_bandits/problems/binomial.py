"""numpy's own binomial draw, inside kernels too. numba has a copy, which takes a second or more to compile."""

import ctypes
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload
from numpy.random import _generator

from ..base import Rng
from ..jit import NUMBA_IS_TESTED

SYMBOL = "thresholding_bandits_binomial"
# numpy's `bitgen_t`, by numba's names. The last stands in for `next_raw`, which no distribution calls.
BITGEN_FIELDS = ("state", "fnptr_next_uint64", "fnptr_next_uint32", "fnptr_next_double", "fnptr_next_uint64")
SCRATCH_WORDS = 32  # ample for numpy's `binomial_t`

# numpy documents this function, and this way to reach it, in "C API for random" and "Extending via CFFI".
# The layout of the generator inside a kernel is private to numba, so an untested release uses its own copy.
_in_numpy = NUMBA_IS_TESTED and getattr(ctypes.CDLL(_generator.__file__), "random_binomial", None)
if _in_numpy:
    llvm.add_symbol(SYMBOL, ctypes.cast(_in_numpy, ctypes.c_void_p).value)


def binomial(rng: Rng, n: int, chance: float) -> int:
    return int(rng.binomial(n, chance))


def _call_numpy(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    bits, n, chance = values
    given = cgutils.create_struct_proxy(signature.args[0])(context, builder, value=bits)
    fields = [getattr(given, name) for name in BITGEN_FIELDS]
    bitgen = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, fields))
    scratch = cgutils.alloca_once(builder, ir.ArrayType(ir.IntType(64), SCRATCH_WORDS), zfill=True)
    arguments = [bitgen, chance, n, scratch]
    function_type = ir.FunctionType(n.type, [each.type for each in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, function_type, SYMBOL), arguments)


@intrinsic
def _from_bits(typing: Any, bits: Any, n: Any, chance: Any) -> Any:
    return types.int64(bits, types.int64, types.float64), _call_numpy


def _by_numpy(rng: Any, n: Any, chance: Any) -> Any:
    return _from_bits(rng.bit_generator, n, chance)


@overload(binomial, strict=False)
def _compiled_binomial(rng: Any, n: Any, chance: Any) -> Any:
    return _by_numpy if _in_numpy else binomial
