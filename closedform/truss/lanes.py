"""Eight numbers as one value of a compiled kernel, which stays in a vector register.

numba would write each partial sum of an array back to memory. A place is an offset into an array's flat data.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

LANES = 8
_VECTOR, _LANE = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


_lanes = _Lanes()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Of the place that is the second argument, in the array that is the first."""
    return builder.gep(context.make_array(signature.args[0])(context, builder, arguments[0]).data, [arguments[1]])


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), number, _LANE(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_LANE, LANES)(None))


def _number_at(context: Any, array: Any, place: Any) -> Any:
    """array[place], without the test for a negative index."""
    return types.float64(array, types.intp), lambda *call: call[1].load(_address(*call))


def _load(context: Any, array: Any, place: Any) -> Any:
    """array[place : place + 8]."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return _lanes(array, types.intp), generate


def _store(context: Any, array: Any, place: Any, values: Any) -> Any:
    """array[place : place + 8] = values."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return types.void(array, types.intp, _lanes), generate


def _spread_number(context: Any, number: Any) -> Any:
    """The number in every lane."""
    return _lanes(types.float64), lambda context, builder, signature, arguments: _spread(builder, arguments[0])


def _plus_product(context: Any, total: Any, first: Any, second: Any) -> Any:
    """total + first·second, lane by lane. `first` may be a number."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        scale = arguments[1] if first == _lanes else _spread(builder, arguments[1])
        return builder.fadd(arguments[0], builder.fmul(scale, arguments[2], flags=["contract"]), flags=["contract"])

    return _lanes(_lanes, first, _lanes), generate


def _total(context: Any, values: Any) -> Any:
    """The sum of the lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for half in (4, 2, 1):
            partners = ir.VectorType(_LANE, LANES)([lane ^ half for lane in range(LANES)])
            sums = builder.fadd(sums, builder.shuffle_vector(sums, sums, partners))
        return builder.extract_element(sums, _LANE(0))

    return types.float64(_lanes), generate


number_at: Any = intrinsic(_number_at)
load: Any = intrinsic(_load)
store: Any = intrinsic(_store)
spread: Any = intrinsic(_spread_number)
plus_product: Any = intrinsic(_plus_product)
total: Any = intrinsic(_total)
