"""Finds and runs the stipple command."""

import json
import queue
import shlex
import shutil
import subprocess
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Protocol

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

Json = dict[str, Any]

NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # Windows would open a console.
SETTING = "STIPPLE_COMMAND"
MISSING = (
    "The stipple command was not found. Install Stipple's .deb package, or in its source folder run scripts/demo and "
    "then 'sudo cmake --install build'. If it is installed but not on PATH, give its path under "
    "Settings > Options > Processing > Providers > Stipple."
)


class Cancelled(Exception):
    """The user has asked to stop."""


def check(feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled():
        raise Cancelled()


class Words(Protocol):
    def line(self, text: str) -> str:
        """A message as the user should read it."""

    def error(self, text: str) -> str:
        """The same of the one that ends a run."""


@dataclass
class Said:
    findings: list[Json] = field(default_factory=list)  # Each has its kind and its text.
    warnings: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    error: str = ""

    def text(self) -> str:
        findings = [one["text"] for one in self.findings]
        return "\n".join([*findings, *(f"Warning: {line}" for line in self.warnings), *self.notices])


def find() -> Optional[str]:
    return shutil.which(ProcessingConfig.getSetting(SETTING) or "stipple")


def usage() -> Json:
    """The installed command's declarations. Without one, those that the plugin was built with keep the forms there."""
    path = find()
    if path:
        try:
            return json.loads(
                subprocess.run([path, "--json-usage"], capture_output=True, timeout=30, creationflags=NO_WINDOW).stdout
            )
        except (OSError, ValueError, subprocess.SubprocessError):
            pass
    return json.loads((Path(__file__).parent / "usage.json").read_text(encoding="utf-8"))


def run(arguments: list[str], words: Words, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Said:
    """Runs the command, passing on its progress and messages, and returns the messages. Stops it if cancelled."""
    path = find()
    if not path:
        raise QgsProcessingException(MISSING)
    if context.logLevel() == QgsProcessingContext.LogLevel.Verbose:
        feedback.pushCommandInfo(shlex.join(["stipple", *arguments]))
    lines: queue.Queue[Optional[str]] = queue.Queue()
    said = Said()
    with subprocess.Popen(
        [path, arguments[0], "--json-log", *arguments[1:]],
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        creationflags=NO_WINDOW,
    ) as process:

        def listen() -> None:
            for text in process.stderr or []:
                lines.put(text.rstrip())
            lines.put(None)

        threading.Thread(target=listen, daemon=True).start()
        stopping = False
        while True:
            if feedback.isCanceled() and not stopping:
                stopping = True
                process.terminate()
            try:
                line = lines.get(timeout=0.1)
            except queue.Empty:
                continue
            if line is None:
                break
            _relay(line, said, words, feedback)
    check(feedback)
    if process.returncode != 0:
        raise QgsProcessingException(said.error or f"stipple ended with status {process.returncode}")
    return said


def _relay(line: str, said: Said, words: Words, feedback: QgsProcessingFeedback) -> None:
    try:
        entry = json.loads(line)
        kind, text = entry["type"], entry["text"]
    except (ValueError, TypeError, KeyError):  # GDAL and the system write plain lines of their own.
        if not feedback.isCanceled():
            feedback.pushConsoleInfo(line)
        return
    if kind == "progress":
        feedback.setProgress(100 * entry["fraction"])
    elif kind == "error":
        said.error = words.error(text)
    elif kind == "warning":
        said.warnings.append(words.line(text))
        feedback.pushWarning(said.warnings[-1])
    elif kind == "notice":
        said.notices.append(words.line(text))
        feedback.pushInfo(said.notices[-1])
    else:
        said.findings.append({**entry, "text": words.line(text)})
        feedback.pushInfo(said.findings[-1]["text"])
