"""Runs the built command and driver on files in the current folder."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("STIPPLE_BUILD", ROOT / "build"))
STIPPLE = BUILD / "bin/stipple"
# In a conda environment, some of GDAL's own drivers are plugins too, and PROJ would fetch grids from the network.
os.environ["GDAL_DRIVER_PATH"] = os.pathsep.join([str(BUILD / "gdalplugins"), f"{sys.prefix}/lib/gdalplugins"])
os.environ["PROJ_NETWORK"] = "OFF"
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(BUILD / "python"), os.environ.get("PYTHONPATH")]))

from osgeo import gdal, ogr, osr  # noqa: E402

gdal.UseExceptions()
NESTS = ROOT / "sample_data/gorilla_nests.geojson"
SANCTUARY = ROOT / "sample_data/gorilla_sanctuary.geojson"
ELEVATION = ROOT / "sample_data/gorilla_elevation.asc"
PINES = ROOT / "sample_data/longleaf_pines.csv"
LANSING = ROOT / "sample_data/lansing_trees.csv"
JOINTS = ROOT / "sample_data/scanline_joints.csv"
SCANLINE = ROOT / "sample_data/scanline.geojson"
CRIMES = ROOT / "sample_data/chicago_crimes.csv"
STREETS = ROOT / "sample_data/chicago_streets.csv"
TOWN_CRASHES = ROOT / "sample_data/town_crashes.csv"
TOWN_STREETS = ROOT / "sample_data/town_streets.geojson"
ANTELOPE = ROOT / "sample_data/antelope_sightings.csv"
BOREHOLE = ROOT / "sample_data/borehole_joints.csv"
HOLE = dict(distance_field="depth", length=120, heading="40,60", dip_field="dip", azimuth_field="dipdir")
UTM = np.array([500_000.0, 6_000_000.0])
NUMBERS = (ogr.OFTInteger, ogr.OFTInteger64, ogr.OFTReal)
_numbers = itertools.count()


def new_name(suffix):
    return f"file{next(_numbers)}{suffix}"


def call(*words, **settings):
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, timeout=600, **settings)


def succeed(*words, **settings):
    done = call(*words, **settings)
    assert done.returncode == 0, done.stderr
    return done


def flags(options):
    return [f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}") for key, value in options.items()]


class Result(dict):
    """{layer: {field: values}}, with NaN for null numbers, and the geometries under "shape"."""

    def __init__(self, source, said=""):
        self.said = said
        options = ["LIST_ALL_TABLES=YES"] if str(source).endswith(".sqlite") else []
        dataset = gdal.OpenEx(str(source), gdal.OF_VECTOR, open_options=options)
        self.metadata = dataset.GetMetadata()
        self.crs = {}
        for index in range(dataset.GetLayerCount()):
            layer = dataset.GetLayer(index)
            rows = list(layer)
            fields = {"shape": [row.geometry() and row.geometry().Clone() for row in rows]}
            for field in layer.schema:
                values = [row[field.name] for row in rows]
                fields[field.name] = np.array(values, float) if field.type in NUMBERS else values
            self[layer.GetName()] = fields
            self.crs[layer.GetName()] = layer.GetSpatialRef() and layer.GetSpatialRef().GetAuthorityCode(None)


def run(analysis, source, output=None, **options):
    output = output or new_name(".gpkg")
    return Result(output, succeed(STIPPLE, analysis, source, output, *flags(options)).stderr)


def connection(analysis, **options):
    def quote(value):
        return str(value).replace("\\", "\\\\").replace("'", "\\'")

    return f"STIPPLE:{analysis} " + " ".join(f"{key}='{quote(value)}'" for key, value in options.items())


def raster(source, analysis="intensity", **options):
    output = new_name(".tif")
    said = succeed(STIPPLE, analysis, source, output, *flags(options)).stderr
    return gdal.Open(output), said


def refusal(analysis, source, status=1, suffix=".gpkg", whole=False, **options):
    """The error of a run that must fail and leave nothing behind; if `whole`, with all that it said before."""
    before = sorted(os.listdir())
    done = call(STIPPLE, analysis, source, new_name(suffix), *flags(options))
    assert done.returncode == status, done.stderr
    assert sorted(os.listdir()) == before
    return done.stderr[0 if whole else done.stderr.index("error: ") :]


def crs(code):
    system = osr.SpatialReference()
    system.SetFromUserInput(f"EPSG:{code}" if isinstance(code, int) else code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def project(points, source, target):
    transformation = osr.CoordinateTransformation(crs(source), crs(target))
    return np.array(transformation.TransformPoints(np.asarray(points, float).tolist()))[:, :2]


def path(points):
    return "(" + ",".join(f"{x!r} {y!r}" for x, y in np.asarray(points, float).tolist()) + ")"


def line(points):
    return "LINESTRING" + path(points)


def polygon(corners):
    return f"POLYGON({path([*corners, corners[0]])})"


def corners(width, height, origin=(0, 0)):
    return np.array([(0, 0), (width, 0), (width, height), (0, height)], float) + origin


def box(width, height, origin=(0, 0)):
    return polygon(corners(width, height, origin))


def layer(shapes, code=32632, file=None, name="data", **fields):
    """A GeoPackage layer of WKT shapes, or of points given as coordinates."""
    file = file or new_name(".gpkg")
    dataset = ogr.Open(file, 1) if os.path.exists(file) else ogr.GetDriverByName("GPKG").CreateDataSource(file)
    out = dataset.CreateLayer(name, code and crs(code))
    for key, values in fields.items():
        out.CreateField(ogr.FieldDefn(key, ogr.OFTString if isinstance(values[0], str) else ogr.OFTReal))
    out.StartTransaction()
    for index, shape in enumerate(shapes):
        feature = ogr.Feature(out.GetLayerDefn())
        if shape is not None:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(shape if isinstance(shape, str) else "POINT" + path([shape])))
        for key, values in fields.items():
            feature[key] = (
                values[index] if values[index] is None or isinstance(values[0], str) else float(values[index])
            )
        out.CreateFeature(feature)
    out.CommitTransaction()
    return file


def grid(values, transform, code=32632, name=None):
    name = name or new_name(".tif")
    raster = gdal.GetDriverByName("GTiff").Create(name, values.shape[1], values.shape[0], 1, gdal.GDT_Float64)
    raster.SetGeoTransform(transform)
    raster.SetSpatialRef(crs(code))
    raster.GetRasterBand(1).WriteArray(np.array(values, float, order="C"))
    return name


def text(content, suffix=".csv", encoding="utf-8"):
    file = new_name(suffix)
    Path(file).write_bytes(content.encode(encoding))
    return file


def table(**columns):
    return text(",".join(columns) + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns.values())))


def scatter(count, width, height, seed=1):
    return np.random.RandomState(seed).uniform(0, (width, height), (count, 2))


def clusters(parents, size, sigma, width, height, seed=1):
    points = np.random.RandomState(seed + 1).normal(np.repeat(scatter(parents, width, height, seed), size, 0), sigma)
    return points[((points > 0) & (points < (width, height))).all(1)]


def towns(count, seed=1):
    """In a square of 50 km, nine tenths are in 40 towns. The k-th has a share in proportion to 1/k."""
    stream, shares = np.random.RandomState(seed), 1 / np.arange(1, 41)
    centres, homes = stream.uniform(3000, 47_000, (40, 2)), stream.choice(40, count * 9 // 10, p=shares / shares.sum())
    crowded = stream.normal(centres[homes], 1000 * np.sqrt(shares)[homes, None])
    points = np.r_[crowded, stream.uniform(0, 50_000, (count // 10, 2))]
    return points[((points > 0) & (points < 50_000)).all(1)]


def days_as_text(days):
    """Day 0 is 1 January 2020."""
    return [str(day) for day in np.datetime64("2020-01-01") + np.asarray(days, int)]


def close(got, wanted, tolerance=1e-9):
    assert np.isfinite(wanted).any(), "nulls would agree whatever was computed"
    np.testing.assert_allclose(got, wanted, rtol=tolerance, atol=tolerance * np.nanmax(np.abs(wanted)) / 100)
