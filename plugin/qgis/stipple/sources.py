"""Hands a Processing input to the command as a file."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from osgeo import gdal
from qgis.analysis import QgsRasterCalculator, QgsRasterCalculatorEntry
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from . import command


@dataclass
class Input:
    path: str
    name: str  # As the user knows it.
    layer: Optional[str] = None
    is_foreign: bool = False  # Whether QGIS cannot open it.


def file_stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name)[:40]


def given_file(value: Any, context: QgsProcessingContext) -> Optional[str]:
    """The value, if it is the path of a file that is no layer of the project."""
    if not isinstance(value, str) or "|" in value or not os.path.isfile(value):
        return None
    layers = context.project().mapLayers().values() if context.project() else []
    return None if any(layer.source() == value for layer in layers) else value


def _is_whole_layer(value: Any) -> bool:
    if not isinstance(value, QgsProcessingFeatureSourceDefinition):
        return True
    return not (value.selectedFeaturesOnly or value.featureLimit != -1 or getattr(value, "filterExpression", ""))


def _stored_as_shown(layer: QgsVectorLayer) -> Optional[Input]:
    """The layer's own file, if nothing in QGIS makes the two differ."""
    if layer.providerType() != "ogr" or layer.subsetString() or layer.isModified():
        return None
    provider, registry = layer.dataProvider(), QgsProviderRegistry.instance()
    parts = registry.decodeUri("ogr", layer.source())
    narrowed = any(parts.get(key) for key in ("geometryType", "openOptions", "vsiPrefix"))
    recoded = provider.storageType() == "ESRI Shapefile" and provider.encoding() not in ("UTF-8", "System")
    if narrowed or recoded or layer.crs() != provider.crs() or layer.fields().count() != provider.fields().count():
        return None
    name = parts.get("layerName")
    if not name:  # QGIS then shows a layer by its number, or the first.
        names = {
            one.layerNumber(): one.name() for one in registry.providerMetadata("ogr").querySublayers(parts["path"])
        }
        name = names.get(parts.get("layerId") or 0) if len(names) > 1 else None
    return Input(parts["path"], layer.name(), name)


def _copy(
    source: QgsProcessingFeatureSource,
    layer: Optional[QgsVectorLayer],
    is_whole: bool,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> str:
    fields = QgsFields(source.fields())
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.fileEncoding = "UTF-8"
    # A row of units makes every field text for QGIS. The command looks for one in text tables alone.
    is_text = is_whole and layer is not None and layer.providerType() == "delimitedtext" and not layer.isSpatial()
    if is_text and all(field.typeName() == "text" for field in fields):
        options.driverName = "CSV"
    else:
        # The copy's key is the feature id, which names transects and events in the results.
        keys = layer.primaryKeyAttributes() if layer is not None and layer.providerType() == "ogr" else []
        key = fields.at(keys[0]).name() if keys else "source_id"
        if keys:
            fields.remove(keys[0])
        while fields.lookupField(key) >= 0:
            key += "_"
        # It must come first, as later versions of QGIS put it there and would swap its values with another field's.
        others, fields = fields, QgsVectorLayer("None?field=key:long", "", "memory").fields()
        fields.rename(0, key)
        fields.extend(others)
        options.driverName = "GPKG"
        options.layerOptions = [f"FID={key}", "GEOMETRY_NAME=source_geometry", "SPATIAL_INDEX=NO"]
    path = QgsProcessingUtils.generateTempFilename(f"{file_stem(source.sourceName())}.{options.driverName.lower()}")
    writer = QgsVectorFileWriter.create(
        path, fields, source.wkbType(), source.sourceCrs(), context.transformContext(), options
    )
    names = fields.names()
    # Stipple repairs invalid polygons itself, and says so.
    for feature in source.getFeatures(
        QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    ):
        command.check(feedback)
        values = [feature[name] for name in names[1:]]
        copy = QgsFeature(fields)
        copy.setGeometry(feature.geometry())
        copy.setAttributes([feature[names[0]] if options.driverName == "CSV" else feature.id(), *values])
        if not writer.addFeature(copy):
            raise QgsProcessingException(f"{source.sourceName()} could not be copied: {writer.errorMessage()}")
    del writer
    return path


def vector_file(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    name: str,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> Optional[Input]:
    """Selections, filters, edits and memory layers go through a copy."""
    source = algorithm.parameterAsSource(parameters, name, context)
    if file := given_file(parameters.get(name), context):
        return Input(file, Path(file).name, is_foreign=source is None)
    if source is None:
        if parameters.get(name):
            raise QgsProcessingException(algorithm.invalidSourceError(parameters, name))
        return None
    value = parameters[name]
    is_whole = _is_whole_layer(value)
    layer = algorithm.parameterAsVectorLayer(
        {name: value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value}, name, context
    )
    stored = _stored_as_shown(layer) if is_whole and layer is not None else None
    return stored or Input(_copy(source, layer, is_whole, context, feedback), source.sourceName())


def _copy_band(
    layer: QgsRasterLayer, number: int, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> str:
    copy = QgsProcessingUtils.generateTempFilename("band.tif")
    band = QgsRasterCalculatorEntry()
    band.ref, band.raster, band.bandNumber = "source@1", layer, number
    calculator = QgsRasterCalculator(
        '"source@1"',
        copy,
        "GTiff",
        layer.extent(),
        layer.crs(),
        layer.width(),
        layer.height(),
        [band],
        context.transformContext(),
    )
    result = calculator.processCalculation(feedback)
    command.check(feedback)
    if result != QgsRasterCalculator.Result.Success:
        raise QgsProcessingException(f"{layer.name()} could not be copied: {calculator.lastError()}")
    return copy


def raster_file(layer: QgsRasterLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Input:
    """A raster whose CRS or nodata was set in QGIS goes through a copy."""
    provider, path = layer.dataProvider(), layer.source()
    numbers = range(1, layer.bandCount() + 1)
    own_nodata = any(
        provider.userNoDataValues(n) or provider.sourceHasNoDataValue(n) != provider.useSourceNoDataValue(n)
        for n in numbers
    )
    is_plain = layer.providerType() == "gdal" and not re.search("[,|]", path)
    if is_plain and not own_nodata and layer.crs() == provider.crs():
        return Input(path, layer.name())

    kept = [n for n in numbers if n == 1 or provider.colorInterpretationName(n) != "Alpha"]
    stem = file_stem(Path(path).stem if os.path.isfile(path) else layer.name())
    copy = QgsProcessingUtils.generateTempFilename(f"{stem}.vrt")
    stack = gdal.BuildVRT(copy, [_copy_band(layer, n, context, feedback) for n in kept], separate=True)
    source = gdal.Open(path) if is_plain and len(kept) > 1 else None
    for place, number in enumerate(kept if source else [], 1):
        stack.GetRasterBand(place).SetDescription(source and source.GetRasterBand(number).GetDescription())
    stack.FlushCache()
    return Input(copy, layer.name())


def layer_file(layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Input:
    """A raster, or a copy of a layer of shapes, which is named after it and has no other layer beside it."""
    if not isinstance(layer, QgsVectorLayer):
        return raster_file(layer, context, feedback)
    return Input(_copy(QgsProcessingFeatureSource(layer, context), layer, True, context, feedback), layer.name())
