"""Writes vector files with GDAL, and GeoParquet with Arrow.

    python gdal_vectors.py fixtures test/fixtures/vector
    python gdal_vectors.py crs FOLDER CRS LONGITUDE LATITUDE
"""
import datetime
import decimal
import json
import sys

import pyarrow as pa
import pyarrow.parquet as pq
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
gdal.SetConfigOption("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z")

FIELDS = [
    ("owner", ogr.OFTString, ogr.OFSTNone, pa.string(), ["Zoë Łoś", "東京", None]),
    ("parcel", ogr.OFTInteger64, ogr.OFSTNone, pa.int64(), [617700169958293503, -7, None]),
    ("share", ogr.OFTReal, ogr.OFSTNone, pa.float64(), [2.0, 0.25, None]),
    ("sold", ogr.OFTInteger, ogr.OFSTBoolean, pa.bool_(), [True, False, None]),
    ("seen", ogr.OFTDate, ogr.OFSTNone, pa.date32(), [datetime.date(2024, 5, 17), datetime.date(1969, 12, 31), None]),
]
PLOTS = [
    "MULTIPOLYGON Z (((15 45 9,15.004 45 9,15.004 45.004 9,15 45.004 9,15 45 9),"
    "(15.001 45.001 9,15.001 45.003 9,15.003 45.003 9,15.001 45.001 9)),"
    "((15.005 45 9,15.006 45 9,15.006 45.001 9,15.005 45 9)))",
    "MULTIPOLYGON Z (((15.01 45 9,15.011 45 9,15.011 45.001 9,15.01 45 9)))",
    None,
]
DRIVERS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "zip": "ESRI Shapefile", "fgb": "FlatGeobuf", "kml": "LIBKML", "kmz": "LIBKML"}
OPTIONS = {"GPKG": ["SPATIAL_INDEX=NO"], "ESRI Shapefile": ["ENCODING=UTF-8"], "FlatGeobuf": ["SPATIAL_INDEX=NO"]}


def make_crs(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def project(wkts, crs):
    shapes = [wkt and ogr.CreateGeometryFromWkt(wkt, make_crs("EPSG:4326")) for wkt in wkts]
    for shape in filter(None, shapes):
        if crs:
            shape.TransformTo(make_crs(crs))
    return shapes


def write(path, layers, crs="EPSG:4326", fields=(), options=None):
    driver = DRIVERS[path.rsplit(".", 1)[1]]
    with ogr.GetDriverByName(driver).CreateDataSource(path) as file:
        for name, wkts in layers.items():
            layer = file.CreateLayer(name, crs and make_crs(crs), options=options or OPTIONS.get(driver, []))
            for field, kind, subtype, *_ in fields:
                definition = ogr.FieldDefn(field, kind)
                definition.SetSubType(subtype)
                layer.CreateField(definition)
            for row, shape in enumerate(project(wkts, crs)):
                feature = ogr.Feature(layer.GetLayerDefn())
                feature.SetGeometry(shape)
                for field, *_, values in fields:
                    if values[row] is not None:
                        feature[field] = str(values[row]) if isinstance(values[row], datetime.date) else values[row]
                layer.CreateFeature(feature)


def write_parquet(path, wkts, crs, columns, described={}, **options):
    geometry = pa.array([shape and bytes(shape.ExportToIsoWkb()) for shape in project(wkts, crs)], pa.binary())
    column = {"encoding": "WKB", "geometry_types": [], **described}
    if crs:
        column["crs"] = json.loads(make_crs(crs).ExportToPROJJSON())
    geo = json.dumps({"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}})
    table = pa.table({**columns, "geometry": geometry})
    with pq.ParquetWriter(path, table.schema, store_schema=False, write_statistics=False, **options) as writer:
        writer.write_table(table, row_group_size=2)
        writer.add_key_value_metadata({"geo": geo})


def fixtures(folder):
    plots = {"plots": PLOTS}
    for name, crs in {"gpkg": "EPSG:3035", "shp": "EPSG:32633", "shp.zip": "EPSG:4258", "fgb": "EPSG:3857"}.items():
        write(f"{folder}/plots.{name}", plots, crs, FIELDS)
    for name in ["kml", "kmz"]:
        write(f"{folder}/plots.{name}", plots, fields=FIELDS)
    columns = {name: pa.array(values, kind) for name, _, _, kind, values in FIELDS}
    write_parquet(f"{folder}/plots.parquet", PLOTS, "+proj=tmerc +lon_0=14 +x_0=1000 +datum=WGS84 +units=ft", columns)
    for codec in ["zstd", "gzip", "brotli", "lz4", "none"]:
        write_parquet(f"{folder}/{codec}.parquet", PLOTS[1:2], None, {}, compression=codec)
    moment = datetime.datetime(2024, 5, 17, 10, 30, 0, 120034)
    types = {
        "utc": pa.array([moment], pa.timestamp("us", "UTC")),
        "local": pa.array([moment], pa.timestamp("ms")),
        "single": pa.array([0.1], pa.float32()),
        "whole": pa.array([decimal.Decimal(-617700169958293503)], pa.decimal128(20, 0)),
        "price": pa.array([decimal.Decimal("12.50")], pa.decimal128(9, 2)),
        "list": [[1, 2]],
        "names": [{"primary": "Zoë", "cell": 617700169958293503}],
        "bbox": [{"xmin": 1.0}],
    }
    write_parquet(f"{folder}/types.parquet", PLOTS[1:2], None, types, {"covering": {"bbox": {"xmin": ["bbox", "xmin"]}}})
    write_parquet(f"{folder}/no-crs.parquet", PLOTS[1:2], None, {}, {"crs": None})
    write_parquet(f"{folder}/bomb.parquet", ["POINT (1 2)"], None, {"text": ["a" * 600_000_000]}, compression="brotli")

    others = ["POINT ZM (15 45 1 2)", "MULTILINESTRING M ((15 45 1,16 46 2),(1 2 0,3 4 0))", "POINT EMPTY",
              "GEOMETRYCOLLECTION (MULTIPOINT (1 2,3 4),LINESTRING (5 6,7 8))"]
    arc = ["CURVEPOLYGON (CIRCULARSTRING (0 0,2 0,0 0))"]
    write(f"{folder}/layers.gpkg", {"Plot #1": PLOTS[1:2], "others": others, "arcs": arc})
    write(f"{folder}/layers.kmz", {"plots": PLOTS[1:2], "wells": others[:1]})
    write(f"{folder}/others.fgb", {"others": others})
    write(f"{folder}/arcs.fgb", {"arcs": arc})
    write(f"{folder}/indexed.fgb", {"plots": PLOTS[:2]}, options=["SPATIAL_INDEX=YES"])
    write(f"{folder}/no-crs.fgb", plots, None)
    write(f"{folder}/lines.shp.zip", {"lines": others[1:2], "wells": others[:1]})


def in_crs(folder, crs, longitude, latitude):
    point = [f"POINT ({longitude} {latitude})"]
    for name in ["gpkg", "shp", "fgb"]:
        write(f"{folder}/point.{name}", {"point": point}, crs)
    # Without its code, a CRS must be read from its parameters.
    uncoded = json.loads(make_crs(crs).ExportToPROJJSON())
    uncoded.pop("id", None)
    write_parquet(f"{folder}/point.parquet", point, crs, {})
    write_parquet(f"{folder}/uncoded.parquet", point, json.dumps(uncoded), {})


{"fixtures": fixtures, "crs": in_crs}[sys.argv[1]](*sys.argv[2:])
