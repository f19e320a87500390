from typing import Any, Callable, Mapping, Sequence

from numpy.typing import NDArray

from ._inputs import Held

# The north-western corner, the sides of a cell, and the columns and rows.
_Grid = tuple[float, float, float, float, int, int]
_Pairs = list[tuple[str, str]]

version: str

class UsageError(ValueError): ...
class DataError(ValueError): ...

class Raster:
    grid: _Grid
    crs: str
    name: str
    unit: str
    frames: list[tuple[str, Raster]]
    def cells(self, __grid: _Grid) -> NDArray[Any]: ...

class Result:
    statements: _Pairs
    metadata: _Pairs
    raster: Raster | None
    layers: list[str]
    def origin(self, __place: int) -> tuple[str, NDArray[Any]]: ...
    def has_shapes(self, __place: int) -> bool: ...
    def layer(self, __place: int, __as_text: bool) -> tuple[list[tuple[str, str, Any]], list[Any] | None, str]: ...
    def draw(self, __file: str) -> bytes: ...

class Tiles:
    def __init__(self, __analysis: str, __options: _Pairs, __held: Mapping[str, Held]) -> None: ...
    def read(self) -> tuple[NDArray[Any], list[float], str]: ...
    def plan(
        self, __counts: Sequence[float], __sample: NDArray[Any], __frames: list[str]
    ) -> tuple[bytes, float, float, _Grid]: ...
    def work(self, __shared: bytes, __own: NDArray[Any], __around: NDArray[Any], __cells: _Grid) -> NDArray[Any]: ...
    def finish(self, __sums: NDArray[Any], __with_figure: bool) -> Result: ...

def run(
    __analysis: str,
    __options: _Pairs,
    __held: Mapping[str, Held],
    __progress: Callable[[str, float], object] | None,
) -> Result: ...
def hold_raster(
    __name: str, __values: NDArray[Any], __transform: Sequence[float], __crs: str, __scale: float, __offset: float
) -> None: ...
def release_raster(__name: str) -> None: ...
