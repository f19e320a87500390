"""The plugin and its Processing provider."""

from typing import Optional

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider

from . import command
from .algorithm import Algorithm


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "stipple"

    def name(self) -> str:
        return "Stipple"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(
            Setting(self.name(), command.SETTING, "Path of the stipple command, if not on PATH", "")
        )
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(command.SETTING)

    def loadAlgorithms(self) -> None:
        for analysis in command.usage()["analyses"]:
            self.addAlgorithm(Algorithm(analysis))

    def warningMessage(self) -> str:
        return "" if command.find() else command.MISSING

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "img", "asc"]


class Plugin:
    def __init__(self) -> None:
        self.provider: Optional[Provider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None
