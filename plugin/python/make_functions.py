"""Writes the package's functions and their stubs from the declarations: make_functions.py STIPPLE_COMMAND FOLDER"""

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

Json = dict[str, Any]

HEAD = '''"""Generated from the declarations of the analyses."""

from __future__ import annotations

from typing import Literal, Sequence

from ._call import Progress, call
from ._inputs import Crs, Data, Length, Moment, Raster
from ._result import Result

'''
TYPES = {
    "flag": "bool",
    "integer": "int",
    "number": "float",
    "numbers": "Sequence[float] | str",
    "length": "Length",
    "lengths": "Sequence[Length | Moment] | str",
    "vector": "Data",
    "raster": "Raster",
    "rasters": "Sequence[Raster | Data] | Raster | Data",
    "crs": "Crs",
}


def default_of(option: Json) -> Any:
    if option["type"] == "flag":
        return False
    text = option.get("default")
    return json.loads(text) if text and re.fullmatch(r"[\d.]+", text) else text


def parameter(option: Json) -> str:
    kind = TYPES.get(option["type"], "str")
    if option["type"] == "choice":
        kind = f"Literal{option['words']}"
    elif option["name"] == "result":
        kind = "Sequence[str] | str"
    elif option["type"] in ("length", "text") and option.get("dates"):
        kind += " | Moment"
    elif option["type"] in ("number", "integer") and option["words"]:
        kind += f" | Literal{option['words']}"
    if option["required"]:
        return f"{option['name']}: {kind}"
    return f"{option['name']}: {kind}{' | None' if default_of(option) is None else ''} = {default_of(option)!r}"


def docstring(analysis: Json) -> str:
    def entry(name: str, text: str) -> str:
        return name + "\n" + textwrap.indent(textwrap.fill(text, 100), "    ")

    options = [entry(option["name"], option["explanation"]) for option in analysis["options"]]
    options.append(entry("progress", "False to show none, or a function of the stage and how far it has come."))
    layers = [
        entry(layer["name"], layer["help"] + (" (ask for it with result)." if layer["on_request"] else "."))
        for layer in analysis["layers"]
    ]
    about = analysis["description"] + (" A Dask DataFrame runs on its cluster." if analysis.get("tiled") else "")
    raster = "A Result with a raster, or with any of" if "raster_unless" in analysis else "A Result with"
    parts = [analysis["title"] + ".", textwrap.fill(about, 100), "Parameters\n----------\n" + "\n".join(options)]
    return "\n\n".join([*parts, f"Returns\n-------\n{raster} these layers.\n\n" + "\n".join(layers)])


def function(analysis: Json, as_stub: bool) -> str:
    name, (first, *others) = analysis["name"], analysis["options"]
    parameters = [parameter(first), "*", *map(parameter, others), "progress: Progress = True"]
    head = f"def {name}(\n" + "".join(f"    {one},\n" for one in parameters) + ") -> Result:\n"
    words = textwrap.indent(f'"""{docstring(analysis)}\n"""\n', "    ")
    return head + words + ("" if as_stub else f"    return call({name!r}, _OPTIONS[{name!r}], locals())\n")


def main(command: str, folder: str) -> None:
    analyses = json.loads(subprocess.run([command, "--json-usage"], check=True, capture_output=True).stdout)["analyses"]
    options = {
        analysis["name"]: {
            option["name"]: (option["type"], default_of(option), option["holds"]) for option in analysis["options"]
        }
        for analysis in analyses
    }
    names = f"__all__ = {list(options)}\n"
    for file, as_stub in (("_analyses.pyi", True), ("_analyses.py", False)):
        head = HEAD + names + ("" if as_stub else f"_OPTIONS = {options}\n")
        (Path(folder) / file).write_text(
            "\n\n".join([head, *(function(one, as_stub) for one in analyses)]), encoding="utf-8"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
