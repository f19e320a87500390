"""Finds and runs the stipple command."""

import json
import queue
import shlex
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

Json = dict[str, Any]

SETTING = "STIPPLE_COMMAND"
MISSING = (
    "The stipple command was not found. Install Stipple's .deb package, or in its source folder run scripts/demo and "
    "then 'sudo cmake --install build'. If it is installed but not on PATH, give its path under "
    "Settings > Options > Processing > Providers > Stipple."
)


def find() -> Optional[str]:
    return shutil.which(ProcessingConfig.getSetting(SETTING) or "stipple")


def usage() -> Json:
    """The installed command's declarations. Without one, those that the plugin was built with keep the forms there."""
    path = find()
    if path:
        try:
            return json.loads(subprocess.run([path, "--json-usage"], capture_output=True, timeout=30).stdout)
        except (OSError, ValueError, subprocess.SubprocessError):
            pass
    return json.loads((Path(__file__).parent / "usage.json").read_text(encoding="utf-8"))


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> list[str]:
    """Runs the command, passing on its progress and messages, and returns the messages. Stops it if cancelled."""
    path = find()
    if not path:
        raise QgsProcessingException(MISSING)
    feedback.pushCommandInfo(shlex.join(["stipple", *arguments]))
    lines: queue.Queue[Optional[str]] = queue.Queue()
    said: list[str] = []
    with subprocess.Popen(
        [path, arguments[0], "--progress", *arguments[1:]],
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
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
            _relay(line, said, feedback)
    if process.returncode != 0 and not feedback.isCanceled():
        errors = [line.removeprefix("error: ") for line in said if line.startswith("error: ")]
        raise QgsProcessingException(errors[-1] if errors else f"stipple ended with status {process.returncode}")
    return said


def _relay(line: str, said: list[str], feedback: QgsProcessingFeedback) -> None:
    kind, _, rest = line.partition(": ")
    if kind == "progress":
        feedback.setProgress(float(rest.partition("%")[0]))
        return
    said.append(line)
    if kind == "warning":
        feedback.pushWarning(rest)
    elif kind != "error":
        feedback.pushInfo(line)
