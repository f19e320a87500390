"""One call of an analysis: from its keywords to a Result."""

from __future__ import annotations

import re
import sys
import time
import warnings
from contextlib import ExitStack
from typing import Any, Callable, Iterable, Optional, Union

import pandas as pd

from . import _native
from ._inputs import comes_from
from ._job import DataWarning, Declarations, job_of
from ._result import Result

Progress = Union[bool, Callable[[str, float], object]]


class _Bar:
    """A line on the terminal or in the notebook, once the work has taken a second."""

    def __init__(self) -> None:
        self.next_showing, self.width = time.monotonic() + 1, 0

    def __call__(self, stage: str, fraction: float) -> None:
        if time.monotonic() >= self.next_showing:
            self.next_showing = time.monotonic() + 0.2
            self.show(f"{fraction:4.0%} {stage}")

    def show(self, text: str) -> None:
        if text or self.width:
            print("\r" + text.ljust(self.width), end="" if text else "\r", file=sys.stderr, flush=True)
            self.width = len(text)


def _with_keywords(text: str, names: Iterable[str]) -> str:
    """Messages name options as the command's flags, and data in memory as a file."""
    text = re.sub(r"/vsimem/pystipple/\d+/(\w+)\.tif", r"\1", text).replace("the file, the layer and the", "it and the")
    return re.sub(
        r"(?<![\w/-])--([a-z][a-z2-]*)",
        lambda flag: flag[1].replace("-", "_") if flag[1].replace("-", "_") in names else flag[0],
        text,
    )


def _shown(progress: Progress, cleanup: ExitStack) -> Optional[Callable[[str, float], object]]:
    if progress is True and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
        progress = bar = _Bar()
        cleanup.callback(bar.show, "")
    return progress if callable(progress) else None


def call(analysis: str, declared: Declarations, given: dict[str, Any]) -> Result:
    given = dict(given)
    redraw = cells = None
    try:
        with ExitStack() as cleanup:
            progress = _shown(given.pop("progress"), cleanup)
            job = job_of(analysis, declared, given, cleanup)
            if comes_from(given.get("input"), "dask"):
                from . import _cluster  # Dask is optional, and slow to import.

                answer, redraw, cells = _cluster.run(job, given["input"], progress)
            else:
                answer = _native.run(analysis, job.options, job.held, progress)
    except (_native.UsageError, _native.DataError) as error:
        raise type(error)(_with_keywords(str(error), declared)) from None
    statements = [(kind, _with_keywords(text, declared)) for kind, text in answer.statements]
    for kind, text in statements:
        if kind == "warning":
            warnings.warn(text, DataWarning, stacklevel=3)
    indexes = {name: value.index for name, value in given.items() if isinstance(value, (pd.DataFrame, pd.Series))}
    return Result(answer, statements, redraw, cells, indexes)
