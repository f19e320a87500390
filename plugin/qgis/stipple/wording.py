"""Puts the command's messages in the terms of the form."""

import re

from . import forms
from .command import Json
from .sources import Input

FLAG = r"(?<![\w'-])--[a-z][a-z0-9-]*"
# Remedies that only a typed value can follow.
REPHRASED = {
    r"set --input-crs none": "clear the layer's CRS in its properties",
    r"check the unit: a plain number is in \S+, or add a unit as in 500m or 2km": "check the unit beside the box",
}
UNLISTED = " QGIS cannot list the fields of '{}' until you add it with Layer > Add Layer > Add Delimited Text Layer."


class Wording:
    def __init__(self, analysis: Json, inputs: list[Input]) -> None:
        self.inputs = inputs
        self.options = {option["flag"]: option for option in analysis["options"]}
        self.analysis = analysis

    def box(self, flag: str) -> str:
        option = self.options.get(flag)
        return f"\u201c{forms.label(option, self.analysis)}\u201d" if option else flag

    def line(self, text: str) -> str:
        for given in self.inputs:
            text = text.replace(f"'{given.path}'", f"'{given.name}'").replace(given.path, given.name)
        for pattern, words in REPHRASED.items():
            text = re.sub(pattern, words, text)
        text = re.sub(rf"\b(set {FLAG}) (?!to |or |and |if )", r"\1 to ", text)
        return re.sub(FLAG, lambda found: self.box(found[0]), text)

    def error(self, text: str) -> str:
        """Also says where the boxes are."""
        named = [self.options[flag] for flag in dict.fromkeys(re.findall(FLAG, text)) if flag in self.options]
        hidden = [self.box(option["flag"]) for option in named if forms.is_advanced(option, self.analysis)]
        line = self.line(text)
        line = line[:1].upper() + line[1:] + "." * line[-1:].isalnum()
        if hidden:
            line = f"{line.removesuffix('.')}. See Advanced Parameters for {' and '.join(hidden)}."
        if any(option["type"] == "field" for option in named):
            line += "".join(UNLISTED.format(given.name) for given in self.inputs if given.is_foreign)
        return line
