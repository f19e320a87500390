"""Starts QGIS offscreen, with the plugin from its zip."""

import os
import sys
import zipfile
from unittest import mock

import pytest
from support import BUILD, NESTS, SANCTUARY, STIPPLE

os.environ["QT_QPA_PLATFORM"] = "offscreen"
sys.path.append(f"{sys.base_prefix}/share/qgis/python/plugins")

from qgis import core, gui  # noqa: E402
from qgis.testing import start_app  # noqa: E402
from qgis.PyQt.QtCore import QEvent  # noqa: E402
from qgis.PyQt.QtWidgets import QMainWindow  # noqa: E402

start_app()
import qgis.utils  # noqa: E402

_tree, _layers = gui.QgsLayerTreeView(), core.QgsLayerTreeModel(core.QgsProject.instance().layerTreeRoot())
_tree.setModel(_layers)
# The dialogs ask the main window for little but a parent, a map and a tree of layers.
qgis.utils.iface = mock.Mock(
    spec=gui.QgisInterface,
    **{
        "mainWindow.return_value": QMainWindow(),
        "mapCanvas.return_value": gui.QgsMapCanvas(),
        "activeLayer.return_value": None,
        "browserModel.return_value": None,
        "layerTreeView.return_value": _tree,
        "messageBar.return_value": gui.QgsMessageBar(),
    },
)
import processing  # noqa: E402, F401
from processing.core.Processing import Processing  # noqa: E402

TEMPORARY = "TEMPORARY_OUTPUT"
NEST_OPTIONS = dict(INPUT=str(NESTS), WINDOW=str(SANCTUARY), OUTPUT=TEMPORARY)


class Feedback(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, text):
        self.warnings.append(text)


@pytest.fixture(scope="module", autouse=True)
def plugin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugins")
    zipfile.ZipFile(BUILD / "stipple-qgis.zip").extractall(folder)
    sys.path.insert(0, str(folder))
    os.environ["PATH"] = f"{STIPPLE.parent}:{os.environ['PATH']}"
    Processing.initialize()
    loaded = __import__("stipple").classFactory(None)
    loaded.initProcessing()
    yield loaded
    core.QgsProject.instance().clear()
    loaded.unload()


def discard(dialog):
    """A dialog that outlives its Python half crashes when the project's layers change."""
    dialog.close()
    dialog.deleteLater()
    core.QgsApplication.sendPostedEvents(dialog, QEvent.DeferredDelete)


def algorithm(name):
    return core.QgsApplication.processingRegistry().createAlgorithmById(f"stipple:{name}")


def column(result, field):
    return [feature[field] for feature in result.getFeatures()]
