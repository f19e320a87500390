"""The page for the Results Viewer: the verdict, the warnings, the figure, and then the rest."""

import base64
import html
from pathlib import Path

from .command import Said


def write(page: Path, title: str, figure: Path, said: Said) -> None:
    def paragraphs(lines: list[str], style: str = "") -> str:
        return "".join(f'<p style="{style}">{html.escape(line)}</p>' for line in lines)

    verdict = said.verdict()
    picture = base64.b64encode(figure.read_bytes()).decode()
    page.write_text(
        f'<!DOCTYPE html><meta charset="utf-8"><title>{html.escape(title)}</title>'
        f'<body style="font-family: sans-serif; max-width: 52em; margin: 2em auto">'
        + paragraphs([verdict["text"]] if verdict else [], "font-size: 125%; font-weight: bold")
        + paragraphs([f"Warning: {line}" for line in said.warnings], "color: #a04000")
        + paragraphs([one["text"] for one in said.findings if one is not verdict])
        + f'<img alt="{html.escape(title)}" width="100%" src="data:image/png;base64,{picture}">'
        + paragraphs([title, *said.notices], "color: #555")
        + "</body>",
        encoding="utf-8",
    )
