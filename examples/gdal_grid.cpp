// Opens any raster with GDAL, hands its grid to tguard, and places 10 m masts along a line.
// Usage: gdal_grid RASTER X1 Y1 X2 Y2    (in the raster's CRS)
#include <gdal_priv.h>

#include <iostream>
#include <tguard.hpp>

static tguard::Dem load(const char *path) {
    GDALAllRegister();
    GDALDatasetUniquePtr raster(GDALDataset::Open(path, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
    std::array<double, 6> geotransform;
    if (!raster || raster->GetRasterCount() < 1 ||
        raster->GetGeoTransform(geotransform.data()) != CE_None) {
        throw std::runtime_error("not a georeferenced raster");
    }
    GDALRasterBand &band = *raster->GetRasterBand(1);
    const int width = band.GetXSize(), height = band.GetYSize();
    std::vector<double> values(static_cast<size_t>(width) * height);
    if (band.RasterIO(GF_Read, 0, 0, width, height, values.data(), width, height, GDT_Float64, 0,
                      0) != CE_None) {
        throw std::runtime_error("cannot read the raster");
    }
    int has_nodata = 0;
    const double nodata = band.GetNoDataValue(&has_nodata);
    for (double &value : values) {
        value = has_nodata && value == nodata ? NAN : value * band.GetScale() + band.GetOffset();
    }
    return tguard::Dem::from_grid(values, width, height, geotransform, raster->GetProjectionRef());
}

int main(int argc, char **argv) try {
    if (argc != 6) {
        throw std::runtime_error("usage: gdal_grid RASTER X1 Y1 X2 Y2");
    }
    const std::vector<double> x{std::stod(argv[2]), std::stod(argv[4])};
    const std::vector<double> y{std::stod(argv[3]), std::stod(argv[5])};
    const auto profile =
        tguard::Profile::from_line(x, y, {}, tguard::ReadOptions().dem(load(argv[1])));
    const auto solution = tguard::solve(profile, tguard::Options().observer_height(10));
    std::cout << solution.render(tguard::Format::summary);
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
}
