"""Producers and consumers of device arrays, by ctypes on the CUDA runtime or the simulator.

A producer's data is still on its way, on a stream of its own, when the array is handed over.
"""

import ctypes
import faulthandler
import re
import threading
from ctypes import byref, c_int, c_size_t, c_void_p
from pathlib import Path

import numpy as np

TO_DEVICE, TO_HOST = 1, 2
IS_SIMULATED = hasattr(ctypes.CDLL(None), "ptxsim_use_block")


def call(name, *arguments):
    runtime = ctypes.CDLL(None)
    if not hasattr(runtime, name):  # No simulator is loaded.
        runtime = ctypes.CDLL(re.findall(r"/.*libcudart.*", Path("/proc/self/maps").read_text())[0])
    assert getattr(runtime, name)(*arguments) == 0, name


def make(name, *arguments):
    handle = c_void_p()
    call(name, byref(handle), *arguments)
    return handle


def make_stream():
    return make("cudaStreamCreateWithFlags", 1)


def download(address, shape, dtype):
    array = np.empty(shape, dtype)
    call(
        "cudaMemcpy",
        c_void_p(array.ctypes.data),
        c_void_p(address),
        c_size_t(array.nbytes),
        TO_HOST,
    )
    return array


class Gate:
    """Holds a stream's later work back until it is left, or until a Python thread opens it."""

    def __init__(self, stream, seconds):
        self.stream, self.libc = stream, ctypes.CDLL(None)
        self.semaphore = (ctypes.c_uint64 * 8)()
        self.libc.sem_init(self.semaphore, 0, 0)
        self.has_timed_out = False
        self.timer = threading.Timer(seconds, self.time_out)

    def time_out(self):
        self.has_timed_out = True
        self.libc.sem_post(self.semaphore)

    def __enter__(self):
        call("cudaLaunchHostFunc", self.stream, self.libc.sem_wait, self.semaphore)
        # Whoever waits for the stream and keeps the interpreter's lock would wait for ever.
        faulthandler.dump_traceback_later(self.timer.interval + 30, exit=True, file=2)
        self.timer.start()
        return self

    def __exit__(self, *_):
        self.timer.cancel()
        self.libc.sem_post(self.semaphore)
        call("cudaStreamSynchronize", self.stream)
        faulthandler.cancel_dump_traceback_later()


class DLTensor(ctypes.Structure):
    _fields_ = [
        ("data", c_void_p),
        ("device", c_int * 2),
        ("ndim", c_int),
        ("code", ctypes.c_uint8),
        ("bits", ctypes.c_uint8),
        ("lanes", ctypes.c_uint16),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", c_void_p),
        ("byte_offset", ctypes.c_uint64),
    ]


def pointer_in(capsule, name):
    pointer_of = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, ctypes.c_char_p)
    return pointer_of(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name)


def tensor_in(capsule):
    return DLTensor.from_address(pointer_in(capsule, b"dltensor"))


def flags_in(capsule):
    """They follow the version, the manager and the deleter."""
    return ctypes.c_uint64.from_address(pointer_in(capsule, b"dltensor_versioned") + 24).value


class Producer:
    """A copy of `view(base)` on the device, with the same strides."""

    def __init__(self, base, view=lambda array: array, on_default_stream=False):
        self.host, size = view(base), c_size_t(base.nbytes)
        staged, memory = make("cudaMallocHost", size), make("cudaMalloc", size)
        ctypes.memmove(staged, base.ctypes.data, base.nbytes)
        self.stream, self.device = c_void_p() if on_default_stream else make_stream(), c_int()
        call("cudaGetDevice", byref(self.device))
        call("cudaMemcpyAsync", memory, staged, size, TO_DEVICE, self.stream)
        self.address = memory.value + self.host.ctypes.data - base.ctypes.data


class ByInterface(Producer):
    def __init__(self, *arguments, on_default_stream=False, **changes):
        super().__init__(*arguments, on_default_stream=on_default_stream)
        place = {"data": (self.address, True), "stream": self.stream.value}
        self.__cuda_array_interface__ = self.host.__array_interface__ | place | changes


class ByDLPack(Producer):
    code = None

    def __dlpack_device__(self):
        return 2, self.device.value

    def __dlpack__(self, stream=None):
        """As the protocol asks, it makes the consumer's stream wait."""
        assert stream not in (None, 0, -1)
        current = c_int()
        call("cudaGetDevice", byref(current))
        if current.value != self.device.value:
            raise BufferError("as PyTorch does, it exports only from the current device")
        self.consumer = stream
        event = make("cudaEventCreate")
        call("cudaEventRecord", event, self.stream)
        call("cudaStreamWaitEvent", c_void_p(stream), event, 0)
        capsule = self.host.__dlpack__()
        tensor = tensor_in(capsule)
        tensor.data, tensor.device[:] = self.address, self.__dlpack_device__()
        tensor.code = self.code or tensor.code
        return capsule


class Bfloat16(ByDLPack):
    code = 4

    def __init__(self, base):
        super().__init__((base.astype(np.float32).view(np.uint32) >> 16).astype(np.uint16))
