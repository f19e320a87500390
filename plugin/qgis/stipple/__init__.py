"""Stipple's analyses in QGIS Processing."""

from .provider import Plugin


def classFactory(iface: object) -> Plugin:
    return Plugin()
