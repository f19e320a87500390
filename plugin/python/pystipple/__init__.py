"""Point-pattern statistics for survey data.

There is a function for each analysis, with its options as keywords. It returns a Result, which has
the layers by their names, the raster, the words and the figure.
"""

from . import _native
from ._analyses import *  # noqa: F401, F403
from ._job import DataWarning as DataWarning  # noqa: F401
from ._native import DataError as DataError  # noqa: F401
from ._native import UsageError as UsageError  # noqa: F401
from ._result import Figure as Figure  # noqa: F401
from ._result import Result as Result  # noqa: F401

__version__ = _native.version
