"""Points on a GPU, and tours that stay there."""

import math
import operator
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _tensors
from ._errors import DeviceError, InvalidInput
from ._tensors import Tensor

_LEGACY_STREAM = 1
_MOST_POINTS = 2**31 - 1


def _require_cuda() -> None:
    if not _core.has_cuda:
        raise DeviceError("this gputsp was built without CUDA")


def device_count() -> int:
    """How many GPUs there are; 0 without a driver, or without the CUDA backend."""
    return _core.device_count()


class Context:
    """A device, a stream and memory that last from call to call. It serves one call at a time.

    Unset, `device` is the current one. `stream` is a handle, such as PyTorch's `cuda_stream` or
    CuPy's `ptr`, of a stream that outlives the context; unset, the context makes its own.
    """

    def __init__(self, device: int | None = None, stream: int | None = None) -> None:
        _require_cuda()
        if stream is not None and (operator.index(stream) < 0 or stream == 2):
            raise InvalidInput(f"stream must be a handle that any thread may use, not {stream}")
        self._gpu = _core.Gpu(
            None if device is None else operator.index(device),
            None if stream is None else operator.index(stream),
        )

    @property
    def device(self) -> int:
        """The number of its GPU."""
        return self._gpu.device()

    def _take(self, array: Any, name: str) -> Tensor:
        """All that this context does from now on comes after the array's producer."""
        if not _tensors.is_on_device(array):
            raise TypeError(f"{name} is on the host, and other instances are on a GPU")
        if (device := _tensors.device_of(array)) not in (None, self.device):
            raise InvalidInput(f"{name} is on device {device}, and the solve on {self.device}")
        if hasattr(array, "__dlpack_device__"):
            # PyTorch exports only from the current device.
            own = self._gpu.stream() or _LEGACY_STREAM
            return self._gpu.call(lambda: _tensors.from_dlpack(array, name, own))
        interface = array.__cuda_array_interface__
        stream = interface.get("stream")
        if stream == 0:
            raise InvalidInput(f"{name} gives the stream 0, which its interface forbids")
        # Since version 3, no stream should mean that the array is ready, but Numba also says so
        # of its default stream. Before that version, the array may be busy on any stream.
        if stream is None and interface.get("version", 0) >= 3:
            stream = _LEGACY_STREAM
        self._gpu.follow(stream)
        return _tensors.from_interface(array, interface, name)


class DeviceArray:
    """A result on a GPU, which is complete. `torch.from_dlpack`, `cupy.asarray` and the like take
    it without a copy. It has a `device`, a `shape` and a `dtype`, and pickles as a NumPy array.
    Only a solve makes one.
    """

    def __init__(self, block: "_core.Block", device: int, view: tuple[int, tuple[int, ...], str]):
        self._block = block
        self.device = device
        self._offset, self.shape = view[:2]
        self.dtype = np.dtype(view[2])

    @staticmethod
    def _empty(device: int, shape: tuple[int, ...], dtype: str) -> "DeviceArray":
        block = _core.Block(device, math.prod(shape) * np.dtype(dtype).itemsize)
        return DeviceArray(block, device, (0, shape, dtype))

    def _part(self, first: int, size: int) -> "DeviceArray":
        offset = self._offset + first * self.dtype.itemsize
        return DeviceArray(self._block, self.device, (offset, (size,), self.dtype.name))

    @property
    def _address(self) -> int:
        return self._block.address() + self._offset

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, row: int) -> "DeviceArray":
        """One tour of a batch."""
        if len(self.shape) != 2:
            raise TypeError("the array is on a GPU; to_numpy() copies it to the host")
        return self._part(range(len(self))[operator.index(row)] * self.shape[1], self.shape[1])

    def __repr__(self) -> str:
        return f"<gputsp.DeviceArray: {self.shape} of {self.dtype} on device {self.device}>"

    def to_numpy(self) -> NDArray[Any]:
        """A copy on the host."""
        copy = np.empty(self.shape, self.dtype)
        if copy.size > 0:
            self._block.download(self._offset, copy)
        return copy

    def __array__(self, dtype: object = None, copy: object = None) -> NoReturn:
        raise TypeError("the array is on a GPU; to_numpy() copies it to the host")

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (self.to_numpy(),)

    def __dlpack_device__(self) -> tuple[int, int]:
        return _tensors.CUDA, self.device

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> Any:
        if dl_device is not None and tuple(dl_device) == (1, 0) and copy is not False:
            try:
                return self.to_numpy().__dlpack__(max_version=max_version, copy=True)
            except TypeError:  # NumPy before 2.1.
                return self.to_numpy().__dlpack__()
        if dl_device is not None and tuple(dl_device) != self.__dlpack_device__():
            raise BufferError("the array can only stay on its device, or be copied to the host")
        if copy:
            own = DeviceArray._empty(self.device, self.shape, self.dtype.name)
            own._block.copy_from(self._address, math.prod(self.shape) * self.dtype.itemsize)
            capsule = own.__dlpack__(max_version=max_version)
            _core.mark_as_copy(capsule)
            return capsule
        exported = self._block.exported(self._offset, self.shape, self.dtype.kind == "f")
        return exported.__dlpack__(max_version=max_version)

    @property
    def __cuda_array_interface__(self) -> dict[str, Any]:
        return {
            "version": 3,
            "data": (self._address if all(self.shape) else 0, False),
            "shape": self.shape,
            "strides": None,
            "typestr": self.dtype.str,
            "stream": None,
        }


class DevicePoints:
    """One or more arrays, end to end as the library takes them."""

    def __init__(self, arrays: Sequence[Any], name: str, axes: str, context: Context | None):
        """`axes` names each array's axes before the last."""
        _require_cuda()
        self.context = context or Context(_tensors.device_of(arrays[0]))
        names = [f"{name}[{index}]" for index in range(len(arrays))] if arrays[1:] else [name]
        self.tensors = [self.context._take(*pair) for pair in zip(arrays, names, strict=True)]
        first = self.tensors[0]
        for tensor, own in zip(self.tensors, names, strict=True):
            _arrays.check_points(tensor.shape, own, axes)
            if tensor.shape[-1] != first.shape[-1]:
                raise InvalidInput(f"{own} has {tensor.shape[-1]} axes, unlike those before it")
        self.sizes = [math.prod(tensor.shape[:-1]) for tensor in self.tensors]
        if sum(self.sizes) > _MOST_POINTS:
            raise InvalidInput(f"{name} has {sum(self.sizes)} points, too many for one call")

    def pack(self) -> tuple[int, bool, int]:
        """Their address, whether they are doubles, and their axes. They last as long as this."""
        first, axes = self.tensors[0], self.tensors[0].shape[-1]
        is_aligned = first.address % (2 * first.item_bytes) == 0
        is_wide_float = first.kind == "f" and first.item_bytes >= 4
        if len(self.tensors) == 1 and is_wide_float and is_aligned and first.is_packed():
            return first.address, first.item_bytes == 8, axes
        self._copy = DeviceArray._empty(self.context.device, (sum(self.sizes), axes), "float64")
        target = self._copy._address
        for tensor, size in zip(self.tensors, self.sizes, strict=True):
            shape, strides = (1, *tensor.shape)[-3:], (0, *tensor.strides)[-3:]
            self.context._gpu.gather(
                tensor.address, tensor.kind, tensor.item_bytes, shape, strides, target
            )
            target += 8 * size * axes
        self.context._gpu.synchronize()  # A refusal may free the arrays before any other wait.
        return self._copy._address, True, axes
