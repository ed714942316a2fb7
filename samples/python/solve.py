"""Solves an instance file through FastKernel's C ABI, with nothing but ctypes.

    python3 solve.py LIBRARY INSTANCE [--algorithm NAME] [--seconds S]

Ctrl-C cancels the search, and the best schedule so far is printed.
"""

import argparse
import ctypes
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from ctypes import POINTER, byref, c_char_p, c_int32, c_int64, c_size_t, c_uint32, c_void_p, sizeof

ABI_VERSION = 1
NAME_JOB, NAME_MACHINE, NAME_OPERATION = range(3)
ImprovementCallback = ctypes.CFUNCTYPE(None, c_void_p, c_int64, c_int32, c_int32)


class SolveOptions(ctypes.Structure):
    """fk_solve_options"""

    _fields_ = [
        ("struct_size", c_uint32), ("threads", c_int32), ("time_limit_us", c_int64), ("iterations", c_int64),
        ("seed", c_int64), ("target", c_int64), ("algorithm", c_char_p), ("settings", POINTER(c_char_p)),
        ("setting_count", c_size_t), ("weights", c_char_p), ("cancellation", c_void_p),
        ("on_improvement", ImprovementCallback), ("user_data", c_void_p),
    ]


class Summary(ctypes.Structure):
    """fk_summary"""

    _fields_ = [
        ("struct_size", c_uint32), ("makespan", c_int32), ("lower_bound", c_int32), ("operation_count", c_int32),
        ("iterations", c_int64), ("elapsed_us", c_int64),
    ]


class Operation(ctypes.Structure):
    """fk_operation"""

    _fields_ = [(name, c_int32) for name in ("operation", "machine", "start", "end", "position")]


class FastKernelError(Exception):
    """A call returned a status other than FK_OK."""


class FastKernel:
    """The library, with its statuses turned into exceptions."""

    def __init__(self, path: str) -> None:
        self._library = ctypes.CDLL(os.path.abspath(path))
        self._library.fk_last_error.restype = c_char_p
        if self._library.fk_abi_version() != ABI_VERSION:
            raise FastKernelError(f"{path} is not of ABI version {ABI_VERSION}")

    def call(self, function: str, *arguments: object) -> None:
        """Calls fk_FUNCTION. A Python int goes as an int32_t, so wrap sizes in c_size_t."""
        if self._library[f"fk_{function}"](*arguments) != 0:
            raise FastKernelError(self._library.fk_last_error().decode())

    def make(self, scope: ExitStack, kind: str, function: str, *arguments: object) -> c_void_p:
        """Calls a function whose last parameter is a new handle, which is destroyed when the scope ends."""
        handle = c_void_p()
        self.call(function, *arguments, byref(handle))
        scope.callback(self.call, f"{kind}_destroy", handle)
        return handle

    def name(self, instance: c_void_p, kind: int, index: int) -> str:
        """Asks for the length first, and then for the text."""
        length = c_size_t()
        self.call("instance_name", instance, kind, index, None, c_size_t(0), byref(length))
        text = ctypes.create_string_buffer(length.value + 1)
        self.call("instance_name", instance, kind, index, text, c_size_t(len(text)), None)
        return text.value.decode()


def report(_user_data: int | None, elapsed_us: int, makespan: int, _lower_bound: int) -> None:
    """Runs on a searching thread at each improvement."""
    if sys.stderr.isatty():
        print(f"{elapsed_us / 1000:8.1f} ms  makespan {makespan}", file=sys.stderr)


def solve(fk: FastKernel, scope: ExitStack, instance: c_void_p, algorithm: str, seconds: float) -> c_void_p:
    """Searches on another thread, which leaves this one free to hear Ctrl-C."""
    cancellation = fk.make(scope, "cancellation", "cancellation_create")
    options = SolveOptions()
    fk.call("solve_options_init", byref(options), c_size_t(sizeof(options)))
    options.algorithm = algorithm.encode()
    options.time_limit_us = round(seconds * 1e6)
    options.cancellation = cancellation
    options.on_improvement = ImprovementCallback(report)

    # Python runs its handlers as ordinary code on the main thread, so they may call the library.
    previous = signal.signal(signal.SIGINT, lambda _signal, _frame: fk.call("cancel", cancellation))
    scope.callback(signal.signal, signal.SIGINT, previous)
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(fk.make, scope, "result", "solve", instance, byref(options)).result()


def show(fk: FastKernel, instance: c_void_p, result: c_void_p) -> None:
    """Verifies the schedule, and prints its first operations and its makespan."""
    summary = Summary(struct_size=sizeof(Summary))
    fk.call("result_summary", result, byref(summary))
    plan = (Operation * summary.operation_count)()
    fk.call("result_operations", result, plan, c_size_t(len(plan)))

    violations, job = c_int32(), c_int32()
    fk.call("verify", instance, plan, c_size_t(len(plan)), byref(violations), None, c_size_t(0), None)
    if violations.value > 0:
        raise FastKernelError(f"the schedule has {violations.value} violations")

    for entry in sorted(plan, key=lambda entry: int(entry.start))[:10]:
        fk.call("instance_job_of", instance, entry.operation, byref(job))
        names = (NAME_OPERATION, entry.operation), (NAME_JOB, job.value), (NAME_MACHINE, entry.machine)
        operation, job_name, machine = (fk.name(instance, kind, index) for kind, index in names)
        print(f"{entry.start:6} -{entry.end:6}  {operation!r} of {job_name!r} on {machine!r}")
    print(f"{len(plan)} operations, makespan {summary.makespan}, lower bound {summary.lower_bound}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve an instance through FastKernel's C ABI.")
    parser.add_argument("library", help="the path of libfastkernel.so")
    parser.add_argument("instance", help="an instance file in any format")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--seconds", type=float, default=0.2)
    arguments = parser.parse_args()
    try:
        fk = FastKernel(arguments.library)
        with ExitStack() as scope:
            instance = fk.make(scope, "instance", "instance_load", os.fsencode(arguments.instance))
            show(fk, instance, solve(fk, scope, instance, arguments.algorithm, arguments.seconds))
    except (FastKernelError, OSError) as error:
        sys.exit(f"solve.py: {error}")


if __name__ == "__main__":
    main()
