"""Writes a reference from the command's declarations: reference.py STIPPLE_COMMAND man|bash|options|layers OUTPUT"""

import json
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def heading(option: Json) -> str:
    if "positional" in option:
        return option["name"].upper()
    return option["flag"] + ("" if option["type"] == "flag" else " " + option["type"].upper())


def layer_explanation(layer: Json) -> str:
    when = f" (with --{layer['needs']})" if "needs" in layer else " (on request)" if layer["on_request"] else ""
    return f"{layer['help']}{when}."


def in_window(analysis: Json) -> Json:
    """The analysis without the options and layers that it has only on lines."""
    if not analysis["places"]:
        return analysis
    place = analysis["places"][-1]
    options = [option for option in analysis["options"] if option["name"] in place["options"]]
    return {**analysis, "options": options, "layers": place["layers"]}


def on_lines(analysis: Json, usage: Json) -> list[str]:
    """A sentence for each kind of line, on how the question differs there from the whole analysis of those lines."""
    sentences = []
    for place in analysis["places"][:-1]:
        whole = next(other for other in usage["analyses"] if other["name"] == place["as_for"])
        lacking = [option["flag"] for option in whole["options"] if option["name"] not in place["options"]]
        layers = ", ".join(f"`{layer['name']}`" for layer in place["layers"])
        sentences.append(
            f"For events {place['where']} it takes the options of `{whole['name']}`, but for "
            f"{', '.join(f'`{flag}`' for flag in lacking)}. It gives that analysis's layers {layers}."
        )
    return sentences


def man(usage: Json) -> str:
    def plain(text: str) -> str:
        return text.replace("\\", "\\e").replace("-", "\\-")

    def entries(options: list[Json]) -> list[str]:
        return [f".TP\n.B {plain(heading(option))}\n{plain(option['explanation'])}" for option in options]

    lines = [
        f'.TH STIPPLE 1 "" "Stipple {usage["version"]}"',
        ".SH NAME",
        "stipple \\- point\\-pattern statistics for survey data",
        ".SH SYNOPSIS",
        ".B stipple",
        ".I ANALYSIS INPUT",
        ".RI [ OUTPUT ]",
        ".RI [ options ]",
        ".SH DESCRIPTION",
        "Without OUTPUT, the first layer goes to standard output as CSV.",
        "A length may carry a unit, as in 500m, 2km or 30ft.",
        ".SH OPTIONS",
        *entries(usage["command_options"]),
    ]
    for analysis in map(in_window, usage["analyses"]):
        lines += [
            f".SH STIPPLE {analysis['name'].upper()}",
            plain(analysis["description"]),
            ".PP",
            ".EX",
            plain(analysis["example"]),
            ".EE",
            *entries(analysis["options"]),
            ".SS Layers",
        ]
        lines += [f".TP\n.B {layer['name']}\n{plain(layer_explanation(layer))}" for layer in analysis["layers"]]
        lines += [".PP\n" + plain(sentence.replace("`", "")) for sentence in on_lines(analysis, usage)]
    return "\n".join(
        [
            *lines,
            ".SH EXIT STATUS",
            "0 on success, 1 for bad data, 2 for bad usage.",
            ".SH SEE ALSO",
            ".BR ogr2ogr (1),",
            ".BR gdal_translate (1)",
            "",
        ]
    )


def bash(usage: Json) -> str:
    cases = []
    for analysis in usage["analyses"]:
        name, options = analysis["name"], analysis["options"] + usage["command_options"]
        flags = " ".join(option["flag"] for option in options if "positional" not in option)
        cases.append(f'    {name}:*:-*) words="{flags} --help" ;;')
        cases += [
            f'    {name}:{name if "positional" in option else option["flag"]}:*) words="{" ".join(option["words"])}" ;;'
            for option in options
            if option["words"] and option["type"] in ("choice", "length", "number")
        ]
    names = " ".join(analysis["name"] for analysis in usage["analyses"])
    return "\n".join(
        [
            "_stipple() {",
            '  local words=""',
            '  case "${COMP_WORDS[1]}:$3:$2" in',
            *cases,
            "  esac",
            f'  [ "$COMP_CWORD" -eq 1 ] && words="{names} --help --version --json-usage"',
            '  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")',
            "}",
            "complete -o default -F _stipple stipple",
            "",
        ]
    )


def options_page(usage: Json) -> str:
    def table(title: str, rows: list[tuple[str, str]]) -> list[str]:
        return [f"| {title} | Meaning |", "|---|---|", *(f"| `{name}` | {text} |" for name, text in rows), ""]

    def options_table(options: list[Json]) -> list[str]:
        return table("Option", [(heading(option), option["explanation"]) for option in options])

    analyses = [in_window(analysis) for analysis in usage["analyses"]]
    shared = [option for option in analyses[0]["options"] if all(option in other["options"] for other in analyses)]
    lines = [
        "# Options",
        "",
        "<!-- Generated by `cmake --build build --target reference`. -->",
        "",
        "`stipple ANALYSIS INPUT [OUTPUT] [options]` exits 0 on success, 1 on bad data and 2 on bad usage. In the GDAL",
        "driver `--max-distance` is `max_distance`, and in QGIS `MAX_DISTANCE`. A length may carry a unit, as in",
        "`500m`, `2km` or `30ft`. [Layers](layers.md) lists what each analysis writes.",
        "",
        "## The command alone",
        "",
        *options_table(usage["command_options"]),
        "## Every analysis",
        "",
        *options_table(shared),
    ]
    for analysis in analyses:
        lines += [
            f"## {analysis['name']}",
            "",
            analysis["description"],
            "",
            "```sh",
            analysis["example"],
            "```",
            "",
            *options_table([option for option in analysis["options"] if option not in shared]),
            *(textwrap.fill(sentence, 120, break_on_hyphens=False) + "\n" for sentence in on_lines(analysis, usage)),
        ]
    return "\n".join(lines)


def layers_page(usage: Json) -> str:
    def rows(layer: Json) -> list[str]:
        found = [f"| `{layer['name']}` | | **{layer_explanation(layer)}** |"]
        for group in layer["fields"]:
            names = ", ".join(f"`{name}`" for name in group["names"]) or "\u2026"
            meaning = group["meaning"]
            if "when" in group:
                meaning = f"{group['when']}: {meaning[0].lower()}{meaning[1:]}"
            found.append(f"| | {names} | {meaning}. |")
        return found

    def section(title: str, layers: list[Json]) -> list[str]:
        body = [row for layer in layers for row in rows(layer)]
        return [f"## {title}", "", "| Layer | Fields | Meaning |", "|---|---|---|", *body, ""]

    analyses = [in_window(analysis) for analysis in usage["analyses"]]
    shared = [layer for layer in analyses[0]["layers"] if all(layer in other["layers"] for other in analyses)]
    lines = [
        "# Layers",
        "",
        "<!-- Generated by `cmake --build build --target reference`. -->",
        "",
        "These are the layers that each analysis writes, with their fields in order. On a network or along transects,",
        "`intensity`, `hotspots` and `kfunction` give the layers of `network` or `transect` that answer their "
        "question.",
        "[Results](results.md) describes the files, the units and the rasters.",
        "",
        *section("Every analysis", shared),
    ]
    for analysis in analyses:
        lines += section(analysis["name"], [layer for layer in analysis["layers"] if layer not in shared])
    return "\n".join(lines)


def main(command: str, form: str, output: str) -> None:
    usage = json.loads(subprocess.run([command, "--json-usage"], check=True, capture_output=True).stdout)
    Path(output).write_text(
        {"man": man, "bash": bash, "options": options_page, "layers": layers_page}[form](usage), encoding="utf-8"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
