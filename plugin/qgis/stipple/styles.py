"""Draws results as their declarations ask, once QGIS has loaded them."""

import math

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsClassificationPrettyBreaks,
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProperty,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRectangle,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from . import timeline
from .command import Json

LINE_WIDTH = 2.2
# What a legend may count in where the layer's own unit gives tiny numbers, and how many of that it holds.
LARGER_UNITS: dict[str, list[tuple[str, float]]] = {
    "per m": [("per km", 1e3)],
    "per ft": [("per mi", 5280)],
    "per us-ft": [("per mi", 5280)],
    "per m2": [("per ha", 1e4), ("per km2", 1e6)],
    "per ft2": [("per mi2", 5280**2)],
    "per us-ft2": [("per mi2", 5280**2)],
}


class Legend:
    """Numbers without exponents, in a unit that suits the greatest."""

    def __init__(self, unit: str, greatest: float) -> None:
        self.factor = 1.0
        for larger, factor in LARGER_UNITS.get(unit, []):
            if greatest * self.factor < 1:
                self.factor, unit = factor, larger
        self.unit = unit[:-1] + "\u00b2" if unit.endswith("2") else unit

    def number(self, value: float) -> str:
        value *= self.factor
        decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
        text = f"{value:,.{decimals}f}"
        return text.rstrip("0").rstrip(".") if decimals else text

    def label(self, *values: float) -> str:
        return f"{' to '.join(map(self.number, values))} {self.unit}".strip()


def _ramp(colours: list[str]) -> QgsGradientColorRamp:
    stops = [QgsGradientStop(index / (len(colours) - 1), QColor(colour)) for index, colour in enumerate(colours)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops[1:-1])


def _graduate(layer: QgsVectorLayer, spec: Json) -> None:
    ramp, lane = spec["ramp"], spec.get("style_lane")
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    if isinstance(symbol, QgsLineSymbol):
        symbol = QgsLineSymbol.createSimple({"width": str(LINE_WIDTH), "capstyle": "flat"})
        if lane:
            offset = QgsProperty.fromExpression(f'("{lane}" - 1) * {2 * LINE_WIDTH}')
            symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyOffset, offset)
    field = layer.fields().lookupField(spec["style_field"])
    least, most = (value if isinstance(value, float) else 0 for value in layer.minimumAndMaximumValue(field))
    legend = Legend(spec["unit"], most)
    # The classes are round in the legend's unit.
    classes = QgsClassificationPrettyBreaks().classes(least * legend.factor, most * legend.factor, 7)
    edges = [least, *(one.upperBound() / legend.factor for one in classes[:-1]), most]
    reach = max(-least, most) or 1
    ranges = []
    for index, (low, high) in enumerate(zip(edges, edges[1:])):
        shade = symbol.clone()
        # A diverging ramp's middle must stay on zero.
        along = 0.5 + (low + high) / (4 * reach) if spec["diverging"] else index / max(len(edges) - 2, 1)
        shade.setColor(_ramp(ramp).color(along))
        ranges.append(QgsRendererRange(low, high, shade, legend.label(low, high)))
    renderer = QgsGraduatedSymbolRenderer(spec["style_field"], ranges)
    renderer.setSourceSymbol(symbol)
    renderer.setSourceColorRamp(_ramp(ramp))
    layer.setRenderer(renderer)


def _colour_raster(layer: QgsRasterLayer, spec: Json) -> None:
    provider, ramp, diverging = layer.dataProvider(), spec["ramp"], spec["diverging"]
    # The bands of several periods share one scale.
    bands = range(1, layer.bandCount() + 1)
    every = [provider.bandStatistics(band, QgsRasterBandStats.Stats.All, QgsRectangle(), 4_000_000) for band in bands]
    found = max(every, key=lambda one: one.maximumValue)
    # Where there are next to no cases the log of a risk is far below zero, and must not wash out the rest.
    peak = max(found.maximumValue, min(-found.minimumValue, 1)) if diverging else found.maximumValue
    peak = peak if peak > 0 else 1
    least = -peak if diverging else 0
    colours = QgsColorRampShader(least, peak, _ramp(ramp))
    legend, ends = Legend(spec["unit"], peak), QgsColorRampLegendNodeSettings()
    ends.setMinimumLabel(legend.label(least))
    ends.setMaximumLabel(legend.label(peak))
    colours.setLegendSettings(ends)
    values = [least + (peak - least) * index / (len(ramp) - 1) for index in range(len(ramp))]
    colours.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(value, QColor(colour), legend.label(value))
            for value, colour in zip(values, ramp)
        ]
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
        area = QgsFillSymbol.createSimple({"color": "213,94,0,70", "outline_color": "#d55e00", "outline_width": "0.5"})
        area.insertSymbolLayer(0, QgsSimpleLineSymbolLayer(QColor("white"), 1.2))  # It must show on any map.
        return area
    if style == "points":
        return QgsMarkerSymbol.createSimple({"color": "#b84500", "outline_style": "no", "size": "1.4"})
    # A bar beside the line, so that it hides nothing whichever layer is on top.
    return QgsLineSymbol.createSimple(
        {"color": "#d55e00", "width": "1.4", "offset": str(-LINE_WIDTH), "capstyle": "round"}
    )


def _classify(layer: QgsVectorLayer, spec: Json) -> None:
    """Classes are numbered from 1, and have the colours that they have in the figure."""
    field, categories = spec["style_field"], []
    for value in sorted(one for one in layer.uniqueValues(layer.fields().lookupField(field)) if isinstance(one, int)):
        symbol = QgsSymbol.defaultSymbol(layer.geometryType())
        symbol.setColor(QColor(spec["palette"][(value - 1) % len(spec["palette"])] if value else "#999999"))
        categories.append(QgsRendererCategory(value, symbol, f"{field} {value}" if value else f"no {field}"))
    layer.setRenderer(QgsCategorizedSymbolRenderer(field, categories))


def _rank(layer: QgsVectorLayer) -> None:
    """Sites: the ten with the greatest excess are bold and labelled, and those with none are faint."""
    has_excess = '"excess" > 1e-6'
    root = QgsRuleBasedRenderer.Rule(None)
    for name, condition, colour, size in (
        ("First ten by excess", f'{has_excess} AND "rank" <= 10', "#b0202e", 3.6),
        ("Others with an excess", f'{has_excess} AND "rank" > 10', "#e69f00", 1.8),
        ("No excess", f"NOT {has_excess}", "#aaaaaa", 0.9),
    ):
        symbol = QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white", "size": str(size)})
        if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
            symbol = QgsLineSymbol.createSimple({"color": colour, "width": str(size / 2.5)})
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=condition, label=name))
    layer.setRenderer(QgsRuleBasedRenderer(root))

    halo, text, labels = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    text.setBuffer(halo)
    text.setSize(9)
    labels.setFormat(text)
    labels.isExpression = True
    labels.fieldName = f"""if({has_excess} AND "rank" <= 10, wordwrap(concat("rank", '. ', "name"), 24), NULL)"""
    labels.dist = 2
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        labels.placement = QgsPalLayerSettings.Placement.Horizontal
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


class Stylist(QgsProcessingLayerPostProcessorInterface):
    # QGIS takes the object over but not its Python half, which must be kept alive until it is called.
    waiting: list["Stylist"] = []

    def __init__(self, spec: Json, said: str) -> None:
        super().__init__()
        self.spec, self.said = spec, said
        Stylist.waiting.append(self)

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        Stylist.waiting.remove(self)
        metadata = layer.metadata()
        metadata.setAbstract(self.said)
        layer.setMetadata(metadata)
        style = self.spec.get("style")
        if style == "raster":
            _colour_raster(layer, self.spec)
        elif style == "graduated" and layer.isSpatial():
            _graduate(layer, self.spec)
        elif style == "classes" and layer.isSpatial():
            _classify(layer, self.spec)
        elif style == "ranked":
            _rank(layer)
        elif style and layer.isSpatial():
            layer.setRenderer(QgsSingleSymbolRenderer(_plain_symbol(style)))  # Only a new renderer renews the legend.
        timeline.attach(layer, context)
        layer.triggerRepaint()
