"""Points as instruments, databases and CAD programs export them."""

import struct

import numpy as np
import pytest
from support import UTM, box, close, crs, layer, line, ogr, path, project, refusal, run, scatter, table, text

POINTS = scatter(30, 98, 98).round(2) + 1
PLOT = box(100, 100)


def places(source, **options):
    """The points that were used, and what was said."""
    result = run("nearest", source, result="points", **{"window": PLOT, **options})
    return sorted(shape.GetPoint_2D() for shape in result["points"]["shape"]), result.said


def reads(source, wanted=POINTS, **options):
    got, said = places(source, **options)
    close(got, sorted(map(tuple, wanted)))
    return said


def rows(pattern, points=POINTS):
    return "".join(pattern.format(i=i, x=x, y=y) + "\n" for i, (x, y) in enumerate(points))


def with_geometries(**columns):
    dataset = ogr.GetDriverByName("SQLite").CreateDataSource("trees.sqlite")
    trees = dataset.CreateLayer("trees", geom_type=ogr.wkbNone)
    for name, (code, shapes) in columns.items():
        column = ogr.GeomFieldDefn(name, ogr.CreateGeometryFromWkt(shapes[0]).GetGeometryType())
        column.SetSpatialRef(crs(code))
        trees.CreateGeomField(column)
    for shapes in zip(*(shapes for _, shapes in columns.values())):
        tree = ogr.Feature(trees.GetLayerDefn())
        for index, shape in enumerate(shapes):
            tree.SetGeomField(index, ogr.CreateGeometryFromWkt(shape))
        trees.CreateFeature(tree)
    return "trees.sqlite"


def as_wkt(points):
    return ["POINT" + path([point]) for point in points]


def test_a_layer_with_several_geometry_columns():
    degrees = project(POINTS[:, ::-1] + UTM, 32632, 4326)
    source = with_geometries(
        plot=(32632, [box(100, 100, UTM)] * 30), crown=(32632, as_wkt(POINTS + UTM)), stem=(4326, as_wkt(degrees))
    )
    said = reads(source, POINTS + UTM, window=source, quiet=True)
    assert "taken from 'crown', but it also has 'stem'; choose with --geometry-field" in said
    assert "also has" not in reads(source, degrees, window=source, geometry_field="Stem")
    assert "they have 'plot', 'crown', 'stem'" in refusal("pcf", source, geometry_field="stm")


def test_a_table_with_several_columns_of_shapes():
    source = table(stem=as_wkt(POINTS / 2), wkt=as_wkt(POINTS))
    assert "also has 'stem'" in reads(source)
    reads(source, POINTS / 2, geometry_field="stem")
    reads(table(stem=as_wkt(POINTS)))
    reads(table(x=POINTS[:, 0], y=POINTS[:, 1], stem=as_wkt(POINTS / 2)))


@pytest.mark.parametrize("order, flags, prefix", [("<", 0x20, ""), (">", 0x20, ""), ("<", 0xE0, "\\x"), ("<", 0, "0x")])
def test_shapes_in_hexadecimal(order, flags, prefix):
    def shape(x, y):
        start = struct.pack(order + "BI", order == "<", flags << 24 | 1) + struct.pack(order + "I", 32632) * (flags > 0)
        return prefix + (start + struct.pack(order + "dd", x, y) + bytes(16) * (flags == 0xE0)).hex()

    shapes = [shape(*point) for point in POINTS + UTM]
    reads(table(id=range(30), geom=shapes), POINTS + UTM, window="bbox")
    assert run("nearest", table(where_seen=shapes), result="points").crs["points"] == ("32632" if flags else None)
    assert "row 3 of" in refusal("pcf", table(geom=[shapes[0], shapes[1][:-2]]))


def test_blank_coordinates_that_became_zero():
    blanks = text("id,x,y\n" + rows("{i},{x},{y}") + "30,NA,NA\n31,7,\n")
    view = f'<SrcDataSource>{blanks}</SrcDataSource><GeometryField encoding="PointFromColumns" x="x" y="y"/>'
    view = f'<OGRVRTDataSource><OGRVRTLayer name="{blanks[:-4]}">{view}</OGRVRTLayer></OGRVRTDataSource>'
    assert "another program made 0" in reads(text(view, ".vrt"))
    assert "3 points at exactly 0,0" in reads(layer([*POINTS, *[(0, 0)] * 3]))
    # One point may be the origin of a local survey, and on a coarse grid it is a place like any other.
    assert "1 point at exactly 0,0" in reads(layer([*POINTS, (0, 0)]), [*POINTS, (0, 0)])
    gridded = [*(POINTS / 30).round(), (0, 0), (0, 0)]
    assert "exactly 0,0" not in reads(layer(gridded * 2), gridded * 2)


@pytest.mark.parametrize(
    "content, unit",
    [
        ("LABEL,POSITION_X,POSITION_Y\nLabel,X,Y\nLabel,X,Y\n,(micron),(micron)\n" + rows("ID{i},{x},{y}"), "um"),
        ("id,x,y\nNumber,Position across,Position up\n,mm,mm\n" + rows("{i},{x},{y}"), "mm"),
        (",Centroid,Centroid\nid,X,Y\n,px,px\n" + rows("{i},{x},{y}"), "px"),
        ("Index\tPosition X [nm]\tPosition Y [nm]\n" + rows("{i}\t{x}\t{y}") + "\0\nVoxelSize : 0.1\n", "nm"),
        ("x y\n" + rows("{x} {y}")[:-1] + "\0\0\r\nResolution X : 0.1\n", "unit"),
        ("# x y id\n" + rows("{x} {y} {i}"), "unit"),
        ("# the columns x and y are in metres\nx y\n" + rows("{x} {y}"), "unit"),
    ],
    ids=range(7),
)
def test_headers_and_footers(content, unit):
    reads(text(content, ".txt"))
    assert run("nearest", text(content, ".txt"), window=PLOT)["summary"]["unit"] == [unit]


@pytest.mark.parametrize(
    "remark", ["# written with its usual settings", "# y is up and x is across", "% saved by the scanner"]
)
def test_a_remark_is_no_header(remark):
    reads(text(remark + "\n" + rows("{x} {y} 0 5"), ".txt"), x_field="field_1", y_field="field_2")


def test_what_is_no_header_or_footer():
    assert "NUL byte" in refusal("pcf", text("x,y\n" + rows("{x},{y}") + "\0\0\n5,5\n"))
    assert "'lost'" in refusal("pcf", text("x,y\nlost,lost\n" + rows("{x},{y}")))
    assert "no columns with the usual names" in refusal(
        "pcf", text("# y x are said to be here\n" + rows("{x} {y} 0 5"))
    )


def drawing(*entities):
    crown = "0|CIRCLE|8|0|10|1|20|1|40|0.8|0|LINE|8|0|10|0|20|0|11|3|21|0|"
    blocks = "".join(f"0|BLOCK|2|{name}|70|0|10|0|20|0|{crown}0|ENDBLK|" for name in ("TREE", "ARROW"))
    sections = dict(HEADER="", TABLES="", BLOCKS=blocks, ENTITIES="".join(entities))
    content = "".join(f"0|SECTION|2|{name}|{body}0|ENDSEC|" for name, body in sections.items()) + "0|EOF|"
    return text(content.replace("|", "\n"), ".dxf")


BLOCKS = rows("0|INSERT|8|trees|2|TREE|10|{x}|20|{y}|41|2|50|{i}")
CIRCLES = rows("0|CIRCLE|8|stems|10|{x}|20|{y}|40|0.3")
TAGS = rows("0|TEXT|8|tags|10|{x}|20|{y}|40|1|1|T", POINTS + 0.5)
ARROW = "0|INSERT|8|page|2|ARROW|10|99|20|99|"


def test_blocks_and_circles_are_points():
    assert "30 blocks 'TREE'" in reads(drawing(BLOCKS, TAGS))
    outline = "0|CIRCLE|8|plot|10|50|20|50|40|70|"
    assert "30 circles, without 1 other shape" in reads(drawing(outline, CIRCLES, TAGS))
    assert "30 symbols drawn on top" in reads(drawing(BLOCKS, CIRCLES))
    assert "1 block 'ARROW'" in reads(drawing(BLOCKS, ARROW), [*POINTS, (99, 99)], quiet=True)
    for where in ("BlockName = 'TREE'", "Layer = 'trees'"):
        reads(drawing(BLOCKS, ARROW, "0|POINT|8|pegs|10|5|20|5|"), where=where)


def test_points_and_traces_of_a_drawing_come_before_its_symbols():
    reads(drawing(rows("0|POINT|8|trees|10|{x}|20|{y}"), ARROW, ARROW))
    pegs = rows("0|POINT|8|pegs|10|{x}|20|{y}", POINTS[:5] / 2)
    assert "also has 30 blocks 'TREE'" in reads(drawing(pegs, BLOCKS), POINTS[:5] / 2)
    traces = drawing(rows("0|LINE|8|joints|10|{x}|20|10|11|{x}|21|20"), ARROW, ARROW.replace("99", "80"))
    crossings = run("transect", traces, transects=line([(0, 15), (100, 15)]), bandwidth=9)
    assert crossings["summary"]["n"][0] == 30
    along = run("transect", drawing(BLOCKS), transects=line([(0, 15), (100, 15)]), bandwidth=9, result="events")
    close(along["events"]["distance"], np.asarray(POINTS)[:, 0])
