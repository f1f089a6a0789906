"""Run notebooks in fresh kernels on this very copy of the code, two at a time."""

import asyncio
import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

import phantomlib
from phantomlib.paper.checks import FAILURE_KEY
from phantomlib.paper.prose import misquoted, quotes_of_cell, text_of

_SECONDS_PER_CELL = 600
_SECONDS_PER_WAIT = 0.2  # on Windows, Ctrl-C is noticed only between waits

# Settings that change what a cell does stay out of the kernels. Those that locate Python go in.
_WITHHELD = ("PYTHON", "IPYTHON", "IPY_", "MPLBACKEND", "MATPLOTLIBRC", "SYMPY_", "MPMATH_")
_PASSED_ON = {
    "PYTHONDONTWRITEBYTECODE",
    "PYTHONHOME",
    "PYTHONPLATLIBDIR",
    "PYTHONPYCACHEPREFIX",
    "PYTHONUSERBASE",
}


@dataclass(frozen=True)
class Run:
    path: Path
    notebook: Any
    failure: str = ""  # a line for each thing that went wrong


def execute(paths: Sequence[Path], progress: Callable[[str], None]) -> list[Run]:
    """Run the notebooks without touching their files. An interrupt takes every kernel down."""
    kernels = _Kernels()
    # On Windows a kernel that is still dying holds on to its folder.
    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with folder as scratch, ThreadPoolExecutor(2) as pool:
        try:
            # The late chapters take longest. Started last, one would be left running alone.
            futures = [
                pool.submit(_run_with_retry, path, scratch, kernels) for path in reversed(paths)
            ]
            for done, run in enumerate(_as_they_end(futures), 1):
                state = "see below" if run.failure else "ok"
                progress(f"[{done}/{len(paths)}] {run.path.name}: {state}")
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            kernels.stop()
            raise
    return [future.result() for future in reversed(futures)]


def _as_they_end(futures: list[Future[Run]]) -> Iterator[Run]:
    pending = set(futures)
    while pending:
        ended, pending = wait(pending, _SECONDS_PER_WAIT, FIRST_COMPLETED)
        yield from (future.result() for future in ended)


class _Kernels:
    """The kernels that are at work, so that the main thread can stop them."""

    def __init__(self) -> None:
        self._stopped = False
        self._lock = threading.Lock()
        self._processes: set[Any] = set()

    def admit(self, manager: Any) -> None:
        """Call before each cell. A kernel that was still starting is turned away here."""
        with self._lock:
            if self._stopped:
                raise InterruptedError
            self._processes.add(manager.provisioner.process)

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.kill()


class _Client(AsyncKernelClient):
    """The manager watches the process. A heartbeat would only add a loop of the default kind."""

    def start_channels(self, *args: Any, **kwargs: Any) -> None:
        super().start_channels(hb=False)


def _manager() -> AsyncKernelManager:
    # With no folder to search, "python3" can only be the ipykernel of this interpreter.
    specs = KernelSpecManager(kernel_dirs=[])
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=specs)
    manager.client_factory = _Client
    spec: Any = manager.kernel_spec
    flags = ["-P", "-s"] if sys.flags.no_user_site else ["-P"]
    script = str(Path(__file__).resolve().with_name("kernel.py"))
    spec.argv = [sys.executable, *flags, script, "-f", "{connection_file}"]
    return manager


def _environment(scratch: str) -> dict[str, str]:
    heeded = not sys.flags.ignore_environment
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_WITHHELD) or (name in _PASSED_ON and heeded)
    }
    parent = {
        "path": [os.path.abspath(entry) for entry in sys.path],
        "package": os.path.abspath(phantomlib.__file__),
    }
    return inherited | {
        "PHANTOMLIB_PARENT": json.dumps(parent),
        "IPYTHONDIR": tempfile.mkdtemp(dir=scratch),
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }


def _run_with_retry(path: Path, scratch: str, kernels: _Kernels) -> Run:
    """Between the choice of a kernel's ports and its start, another program may take one."""
    run = _run(path, scratch, kernels)
    taken = "at start-up" in run.failure and "in use" in run.failure
    return _run(path, scratch, kernels) if taken else run


async def _start_and_execute(client: NotebookClient, scratch: str, log: int) -> None:
    """If `async_execute` starts a kernel and fails, it leaves a traceback for Python's exit."""
    await client.async_start_new_kernel(
        cwd=scratch, env=_environment(scratch), stdout=subprocess.DEVNULL, stderr=log
    )
    await client.async_start_new_kernel_client()  # which takes the kernel down if it fails
    await client.async_execute(cleanup_kc=True)


def _run(path: Path, scratch: str, kernels: _Kernels) -> Run:
    try:
        notebook = nbformat.read(path, as_version=4)
    except (OSError, ValueError, nbformat.ValidationError) as error:
        return Run(path, nbformat.v4.new_notebook(), f"{path.name} cannot be read: {error}")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:  # a stored output must never pass for a fresh one
        cell.outputs, cell.execution_count = [], None
    manager = _manager()
    started = []

    def before_cell(cell: Any, cell_index: int) -> None:
        kernels.admit(manager)
        started.append(cell_index)

    client = NotebookClient(
        notebook,
        km=manager,
        timeout=_SECONDS_PER_CELL,
        force_raise_errors=True,  # no tag excuses a cell from passing, or from running
        skip_cells_with_tag="",
        record_timing=False,
        shutdown_kernel="immediate",  # it has nothing to save, and tidying up takes half a second
        coalesce_streams=True,
        on_cell_execute=before_cell,
    )
    client.log.disabled = True  # failures are reported below, once
    stopped = []
    handle, log = tempfile.mkstemp(dir=scratch)
    try:
        # ZeroMQ needs this kind of loop, which is not the default on Windows.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(_start_and_execute(client, scratch, handle))
    except (CellExecutionError, RuntimeError, OSError) as error:
        cause = (
            f"{error.ename}: {error.evalue}"
            if isinstance(error, CellExecutionError)
            else repr(error)
        )
        if not started:  # the kernel's last words say why
            cause = Path(log).read_text("utf-8", "replace").strip().rpartition("\n")[2] or cause
        place = f"code cell {len(started)}" if started else "at start-up"
        stopped.append(f"{path.name}, {place}: {' '.join(cause.split())}")
    finally:
        os.close(handle)
    failures = [
        f"{path.name}, code cell {number}: {output.metadata[FAILURE_KEY]}"
        for number, cell in enumerate(code, 1)
        for output in cell.outputs
        if FAILURE_KEY in output.get("metadata", {})
    ]
    text = text_of(notebook)
    failures += [
        f"{path.name}, code cell {number}: the computation gives {lacking}, and the text says "
        "otherwise. If the text was only reworded, reword the phrase in that cell's quote() too."
        for number, cell in enumerate(code, 1)
        if (lacking := misquoted(text, quotes_of_cell(cell)))
    ]
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return Run(path, notebook, "\n".join(failures + stopped))
