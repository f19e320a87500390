"""Ties results that have dates to the temporal controller."""

from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsDateTimeRange,
    QgsMapLayer,
    QgsProcessingContext,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDateTime, Qt


def _moment(text: str) -> QDateTime:
    return QDateTime.fromString((text.replace(" ", "T") + "T00:00:00")[:19] + "Z", Qt.DateFormat.ISODate)


def _attach_rows(layer: QgsVectorLayer) -> None:
    """`end` is the last day or second of a row, which lasts until that is over."""
    fields = layer.fields()
    if not all(name in fields.names() and fields.field(name).isDateOrTime() for name in ("start", "end")):
        return
    step = "1 second" if fields.field("end").typeName().lower() == "datetime" else "1 day"
    properties = layer.temporalProperties()
    properties.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
    properties.setStartExpression('to_datetime("start")')
    properties.setEndExpression(f"""to_datetime("end") + to_interval('{step}')""")
    properties.setIsActive(True)


def _attach_bands(layer: QgsRasterLayer, context: QgsProcessingContext) -> None:
    dataset = gdal.Open(layer.source())
    items = [dataset.GetRasterBand(band + 1).GetMetadata() for band in range(dataset.RasterCount)]
    if "START" not in items[0]:
        return
    ranges = [QgsDateTimeRange(_moment(one["START"]), _moment(one["END"]), True, False) for one in items]
    if hasattr(layer.temporalProperties(), "setFixedRangePerBand"):
        layer.temporalProperties().setMode(Qgis.RasterTemporalMode.FixedRangePerBand)
        layer.temporalProperties().setFixedRangePerBand(dict(enumerate(ranges, 1)))
        layer.temporalProperties().setIsActive(True)
        return

    # Before version 3.38 a layer has only one range, so each further band gets a layer in a group.
    project, name = context.project(), layer.name()
    group = project.layerTreeRoot().insertGroup(0, name)
    group.setExpanded(False)
    for band, (period, item) in enumerate(zip(ranges, items), 1):
        frame = layer.clone() if band > 1 else layer
        frame.setName(f"{name} {item['START']}")
        frame.renderer().setBand(band)
        frame.renderer().setClassificationMin(layer.renderer().classificationMin())
        frame.renderer().setClassificationMax(layer.renderer().classificationMax())
        frame.temporalProperties().setMode(Qgis.RasterTemporalMode.FixedTemporalRange)
        frame.temporalProperties().setFixedTemporalRange(period)
        frame.temporalProperties().setIsActive(True)
        if band > 1:
            group.addLayer(project.addMapLayer(frame, False))


def attach(layer: QgsMapLayer, context: QgsProcessingContext) -> None:
    if isinstance(layer, QgsVectorLayer):
        _attach_rows(layer)
    else:
        _attach_bands(layer, context)
