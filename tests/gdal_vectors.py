"""Writes seeded map files through GDAL, edits some in place, and prints what GDAL reads back.

    /usr/bin/python3 gdal_vectors.py FOLDER SEED KIND

All lie in a square of 1 km, whose middle row is the line that polygons are measured on.
"""

import json
import math
import os
import random
import shutil
import sys

from osgeo import gdal, ogr, osr

WEST, SOUTH, SIDE = 500_000, 5_000_000, 1000
UTM = "EPSG:32633"
SYSTEMS = [
    UTM,
    "EPSG:23033",
    "EPSG:3035",
    "EPSG:4326",
    "+proj=laea +lat_0=45 +lon_0=15 +datum=WGS84",
]
# Encodings, each with a name that needs it.
NAMES = {
    "UTF-8": "Süd 道",
    "CP1252": "Café €",
    "CP932": "道路表",
    "CP1251": "Дорога",
    "CP850": "Straße ø",
    "ISO-8859-2": "Łódź",
    "LDID/87": "Müller",
    "LDID/19": "道路",
    "LDID/100": "Plzeň",
    "LDID/101": "Улица",
    "LDID/200": "Győr",
}
DRIVERS = {
    "shp": "ESRI Shapefile",
    "gpkg": "GPKG",
    "geojson": "GeoJSON",
    "csv": "CSV",
    "kml": "LIBKML",
    "gpx": "GPX",
}


def system(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def positions(points):
    return "(" + ",".join(" ".join(map(repr, point)) for point in points) + ")"


def line(rng, curved):
    xs = sorted(rng.sample(range(0, SIDE, 50), 5))
    points = [(WEST + x, SOUTH + 500 + rng.uniform(-20, 20), rng.randint(1, 900)) for x in xs]
    head, tail = positions(points[:3]), positions(points[2:])
    forms = [f"LINESTRING Z {positions(points)}", f"MULTILINESTRING Z ({head},{tail})"]
    if curved:
        forms += [
            f"CIRCULARSTRING Z {positions(points)}",
            f"COMPOUNDCURVE Z ({head},CIRCULARSTRING Z {tail})",
            f"MULTICURVE Z (CIRCULARSTRING Z {head},{tail})",
        ]
    return rng.choice(forms)


def polygon(rng, curved):
    """Two polygons with holes. The second is an island in the hole of the first, or lies apart."""

    def ring(x, radius):
        start, turn = rng.uniform(0, 7), rng.choice([-1, 1])
        angles = [start + turn * step * math.pi / 3 for step in range(6)]
        y = SOUTH + 500 + radius * rng.uniform(-0.05, 0.05)
        points = [(WEST + x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles]
        points.append(points[0])
        forms = [
            positions(points),
            f"CIRCULARSTRING {positions(points)}",
            f"CIRCULARSTRING {positions(points[::3])}",
            f"COMPOUNDCURVE (CIRCULARSTRING {positions(points[:3])},{positions(points[2:])})",
        ]
        return rng.choice(forms) if curved else forms[0]

    x = rng.uniform(150, 600)
    other = x + rng.choice([0, 300])
    first, second = f"({ring(x, 100)},{ring(x, 70)})", f"({ring(other, 40)},{ring(other, 20)})"
    if curved:
        both = f"MULTISURFACE (CURVEPOLYGON {first},CURVEPOLYGON {second})"
        return rng.choice([f"CURVEPOLYGON {first}", both])
    return rng.choice([f"POLYGON {first}", f"MULTIPOLYGON ({first},{second})"])


def point(rng, _):
    return f"POINT ({WEST + rng.uniform(0, SIDE)!r} {SOUTH + 500})"


class Writer:
    def __init__(self, rng, kind, shape):
        self.rng, self.kind, self.shape = rng, kind, shape
        self.curved = kind in ("gpkg", "csv") and rng.random() < 0.5
        self.encoding = rng.choice(list(NAMES)) if kind == "shp" else "UTF-8"
        self.measured = kind in ("shp", "gpkg", "csv") and rng.random() < 0.3
        choices = {"kml": ["EPSG:4326"], "gpx": ["EPSG:4326"], "geojson": SYSTEMS[:4]}
        # A datum shift would be PROJ's choice, and is not judged here.
        systems = [s for s in choices.get(kind, SYSTEMS) if shape is line or s != "EPSG:23033"]
        self.crs = system(rng.choice(systems))

    def options(self):
        choose = self.rng.choice
        return {
            "shp": [
                f"ENCODING={self.encoding}",
                "AUTO_REPACK=NO",
                f"RESIZE={choose(['YES', 'NO'])}",
            ],
            "gpkg": [
                f"SPATIAL_INDEX={choose(['YES', 'NO'])}",
                f"GEOMETRY_NAME={choose(['geom', 'the shape'])}",
                f"FID={choose(['fid', 'OBJECTID'])}",
            ],
            "geojson": [f"WRITE_BBOX={choose(['YES', 'NO'])}"],
            "csv": [
                "GEOMETRY=AS_WKT",
                "CREATE_CSVT=YES",
                f"SEPARATOR={choose(['COMMA', 'SEMICOLON', 'TAB'])}",
                f"LINEFORMAT={choose(['LF', 'CRLF'])}",
                f"WRITE_BOM={choose(['YES', 'NO'])}",
                f"STRING_QUOTING={choose(['IF_NEEDED', 'ALWAYS'])}",
            ],
        }.get(self.kind, [])

    def geometry(self):
        geometry = ogr.CreateGeometryFromWkt(self.shape(self.rng, self.curved))
        geometry.Transform(osr.CoordinateTransformation(system(UTM), self.crs))
        geometry.Set3D(self.shape is line or (not self.curved and self.rng.random() < 0.3))
        geometry.SetMeasured(self.measured)
        return ogr.ForceToMultiLineString(geometry) if self.is_track() else geometry

    def is_track(self):
        return self.kind == "gpx" and self.shape is line

    def write(self, path):
        options = ["GPX_USE_EXTENSIONS=YES"] if self.kind == "gpx" else []
        source = ogr.GetDriverByName(DRIVERS[self.kind]).CreateDataSource(path, options)
        declared = self.geometry().GetGeometryType() if self.kind in ("shp", "gpx") else 0
        crs = self.crs.Clone()
        if self.kind == "gpkg" and self.rng.random() < 0.3:
            crs.PromoteTo3D()
        layer = source.CreateLayer("things", crs, declared, self.options())
        types = {"name": ogr.OFTString, "cost": ogr.OFTReal, "height": ogr.OFTInteger}
        types.update(built=ogr.OFTDate, big=ogr.OFTInteger64)
        for name, field_type in types.items():
            if layer.GetLayerDefn().GetFieldIndex(name) < 0:
                layer.CreateField(ogr.FieldDefn(name, field_type))
        for index in range(2 if self.shape is polygon else 5):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature["name"] = f"{NAMES[self.encoding]}, {index}"
            feature["cost"] = round(self.rng.uniform(0, 1e7), 4)
            feature["big"] = 2**53 + 1
            if self.rng.random() < 0.5:
                feature["height"] = self.rng.randint(1, 99)
                feature["built"] = "2001/02/03"
            feature.SetGeometry(self.geometry())
            layer.CreateFeature(feature)

    def edit(self, path):
        """Changes a feature and deletes another. Returns the file as it is when open, and shut."""
        with_log = self.kind == "gpkg" and self.rng.random() < 0.7
        gdal.SetConfigOption("OGR_SQLITE_JOURNAL", "WAL" if with_log else None)
        options = ["AUTO_REPACK=NO"] if self.kind == "shp" else []
        source = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_UPDATE, open_options=options)
        layer = source.GetLayer(0)
        changed, deleted = self.rng.sample(list(layer), 2)
        geometry = self.geometry()
        if not self.curved and self.shape is not point:
            geometry.Segmentize(
                geometry.Boundary().Length() / 50
                if self.shape is polygon
                else geometry.Length() / 9
            )
        changed.SetGeometry(geometry)
        layer.SetFeature(changed)
        layer.DeleteFeature(deleted.GetFID())
        layer.SyncToDisk()
        gdal.SetConfigOption("OGR_SQLITE_JOURNAL", None)
        if not with_log:
            return path, path
        copy = path.replace(".gpkg", "_open.gpkg")
        for suffix in ("", "-wal"):
            shutil.copy(path + suffix, copy + suffix)
        return copy, path


def parts(geometry):
    if geometry.GetGeometryCount() == 0:
        return [geometry]
    return [
        part
        for index in range(geometry.GetGeometryCount())
        for part in parts(geometry.GetGeometryRef(index))
    ]


def read(path, crs, shape):
    """Lines stay in their own CRS. Points and polygons become distances on the middle row."""
    source = ogr.Open(path)
    layer = next(layer for layer in source if layer.GetFeatureCount())
    crs = layer.GetSpatialRef() or crs
    row = ogr.CreateGeometryFromWkt(
        f"LINESTRING ({WEST} {SOUTH + 500},{WEST + SIDE} {SOUTH + 500})"
    )
    found = []
    for feature in layer:
        fields = {key.lower().removeprefix("ogr_"): value for key, value in feature.items().items()}
        entry = {key: fields.get(key) for key in ("name", "cost", "height")}
        entry["curved"] = bool(feature.GetGeometryRef().HasCurveGeometry(True))
        geometry = feature.GetGeometryRef().GetLinearGeometry(0.05)
        if shape is line:
            entry["parts"] = [[p[:3] for p in part.GetPoints()] for part in parts(geometry)]
        else:
            geometry.FlattenTo2D()
            geometry.Transform(osr.CoordinateTransformation(crs, system(UTM)))
            inside = geometry if shape is point else geometry.Intersection(row)
            entry["spans"] = [[x - WEST for x in part.GetEnvelope()[:2]] for part in parts(inside)]
        found.append(entry)
    return {
        "features": found,
        "crs": crs.ExportToWkt(["FORMAT=WKT2"]),
        "degrees": bool(crs.IsGeographic()),
    }


def main(folder, seed, kind):
    gdal.UseExceptions()
    gdal.SetConfigOption("GPX_ELE_AS_25D", "YES")
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    rng = random.Random(f"{kind} {seed}")
    cases = []
    for index in range(18):
        shape = [line, point, polygon][index % (2 if kind == "gpx" else 3)]
        writer = Writer(rng, kind, shape)
        path = closed = os.path.join(folder, f"{index}.{kind}")
        writer.write(path)
        if kind in ("shp", "gpkg") and rng.random() < 0.6:
            path, closed = writer.edit(path)
        cases.append({"path": path, "shape": shape.__name__, **read(closed, writer.crs, shape)})
    print(json.dumps(cases))


if __name__ == "__main__":
    main(*sys.argv[1:])
