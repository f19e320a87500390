"""Draws results as their declarations ask, once QGIS has loaded them."""

from typing import Optional

from qgis.core import (
    QgsClassificationPrettyBreaks,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProperty,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRectangle,
    QgsSingleBandPseudoColorRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from .command import Json

LINE_WIDTH = 2.2


def _ramp(colours: list[str]) -> QgsGradientColorRamp:
    stops = [QgsGradientStop(index / (len(colours) - 1), QColor(colour)) for index, colour in enumerate(colours)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops[1:-1])


def _graduate(layer: QgsVectorLayer, field: str, lane: Optional[str], ramp: list[str], diverging: bool) -> None:
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    if isinstance(symbol, QgsLineSymbol):
        symbol = QgsLineSymbol.createSimple({"width": str(LINE_WIDTH), "capstyle": "flat"})
        if lane:
            offset = QgsProperty.fromExpression(f'("{lane}" - 1) * {2 * LINE_WIDTH}')
            symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyOffset, offset)
    renderer = QgsGraduatedSymbolRenderer(field)
    renderer.setSourceSymbol(symbol)
    renderer.setSourceColorRamp(_ramp(ramp))
    method = QgsClassificationPrettyBreaks()
    method.setLabelPrecision(10)
    renderer.setClassificationMethod(method)
    renderer.updateClasses(layer, 7)
    if diverging:  # The ramp's middle must stay on zero.
        reach = max((max(-band.lowerValue(), band.upperValue()) for band in renderer.ranges()), default=0) or 1
        for index, band in enumerate(renderer.ranges()):
            shade = band.symbol().clone()
            shade.setColor(_ramp(ramp).color(0.5 + (band.lowerValue() + band.upperValue()) / (4 * reach)))
            renderer.updateRangeSymbol(index, shade)
    for index, band in enumerate(renderer.ranges()):
        renderer.updateRangeLabel(index, f"{band.lowerValue():.3g} \u2013 {band.upperValue():.3g}")
    layer.setRenderer(renderer)


def _colour_raster(layer: QgsRasterLayer, ramp: list[str], diverging: bool) -> None:
    provider = layer.dataProvider()
    found = provider.bandStatistics(1, QgsRasterBandStats.Stats.All, QgsRectangle(), 4_000_000)
    # Where there are next to no cases the log of a risk is far below zero, and must not wash out the rest.
    peak = max(found.maximumValue, min(-found.minimumValue, 1)) if diverging else found.maximumValue
    peak = peak if peak > 0 else 1
    least = -peak if diverging else 0
    colours = QgsColorRampShader(least, peak, _ramp(ramp))
    values = [least + (peak - least) * index / (len(ramp) - 1) for index in range(len(ramp))]
    colours.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(value, QColor(colour), f"{value:.3g}") for value, colour in zip(values, ramp)]
    )
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(colours)
    renderer = QgsSingleBandPseudoColorRenderer(provider, 1, shader)
    renderer.setClassificationMin(least)
    renderer.setClassificationMax(peak)
    layer.setRenderer(renderer)


def _plain_symbol(style: str) -> QgsSymbol:
    if style == "outline":
        return QgsFillSymbol.createSimple({"style": "no", "outline_color": "#222222", "outline_width": "0.4"})
    if style == "areas":
        return QgsFillSymbol.createSimple({"color": "213,94,0,70", "outline_color": "#d55e00", "outline_width": "0.5"})
    if style == "points":
        return QgsMarkerSymbol.createSimple({"color": "#b84500", "outline_style": "no", "size": "1.4"})
    # A bar beside the line, so that it hides nothing whichever layer is on top.
    return QgsLineSymbol.createSimple(
        {"color": "#d55e00", "width": "1.4", "offset": str(-LINE_WIDTH), "capstyle": "round"}
    )


class Stylist(QgsProcessingLayerPostProcessorInterface):
    # QGIS takes the object over but not its Python half, which must be kept alive until it is called.
    waiting: list["Stylist"] = []

    def __init__(self, spec: Json, said: list[str]) -> None:
        super().__init__()
        self.spec, self.said = spec, said
        Stylist.waiting.append(self)

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        Stylist.waiting.remove(self)
        metadata = layer.metadata()
        metadata.setAbstract("\n".join(self.said))
        layer.setMetadata(metadata)
        style = self.spec.get("style")
        if style == "raster":
            _colour_raster(layer, self.spec["ramp"], self.spec["diverging"])
        elif style == "graduated" and layer.isSpatial():
            spec = self.spec
            _graduate(layer, spec["style_field"], spec.get("style_lane"), spec["ramp"], spec["diverging"])
        elif style and layer.isSpatial():
            layer.renderer().setSymbol(_plain_symbol(style))
        layer.triggerRepaint()


def apply_on_loading(context: QgsProcessingContext, destination: str, spec: Json, said: list[str]) -> None:
    if context.willLoadLayerOnCompletion(destination):
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(Stylist(spec, said))
