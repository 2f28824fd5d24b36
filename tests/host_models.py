"""Models that state a unit, a scale, a mask or a nodata value, for every door that takes one."""

import numpy
from support import LINE, MODEL, run

# Options of gdal_translate, the unit of the band, and the metres in one stored number.
STATED = {
    "cm": ("-scale 0 1 0 100 -ot Int32", "cm", 1.0),
    "Foot_US": ("", "Foot_US", 1200 / 3937),
    "ftUS": ("", "ftUS", 1200 / 3937),
    "vertical_crs": ("-a_srs EPSG:4326+6360", None, 1200 / 3937),
    "scale": ("-a_scale 0.5 -a_offset 0", "ft", 0.5 * 0.3048),
    "offset": ("-scale 0 1 -100 -99 -a_offset 100", None, 1.0),
    "nodata": ("-a_nodata {void}", None, 1.0),
    "mask": ("-mask mask,1 -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES", None, 1.0),
    "mask_beside": ("-mask mask,1 -a_nodata none --config GDAL_TIFF_INTERNAL_MASK NO", None, 1.0),
}


def make(folder, name):
    """The sample model in that form, and the factor by which its heights should differ."""
    options, unit, factor = STATED[name]
    void = run(
        "gdallocationinfo", "-valonly", "-geoloc", MODEL, *numpy.mean(LINE, 0)
    ).stdout.strip()
    source, path = folder / "source.tif", folder / f"{name}.tif"
    run("gdal_translate", "-q", *["-a_nodata", void] * ("mask" in name), MODEL, source)
    run("gdal_translate", "-q", *options.format(void=void).split(), source, path)
    if unit:
        run("/usr/bin/python3", "/usr/bin/gdal_edit.py", "-units", unit, path)
    return path, factor
