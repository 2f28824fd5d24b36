"""What the algorithms wrote as GeoJSON."""

import json

from osgeo import ogr


def _features(path):
    return json.loads(path.read_text())["features"]


def rows(path):
    return [feature["properties"] for feature in _features(path)]


def geometries(path):
    return [ogr.CreateGeometryFromJson(json.dumps(item["geometry"])) for item in _features(path)]


def places(path):
    """To a centimetre."""
    return [(round(point.GetX(), 7), round(point.GetY(), 7)) for point in geometries(path)]


def places_of(points):
    """The same of a list in the command's result."""
    return [(round(point["x"], 7), round(point["y"], 7)) for point in points]
