// Elevation models, and how to read input.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_READING_HPP
#define TGUARD_READING_HPP

#include "handles.hpp"

namespace tguard {

class Dem : public detail::Shared<tguard_dem, tguard_dem_free> {
  public:
    using Shared::Shared;

    static Dem open(const std::vector<std::string> &paths) {
        std::vector<const char *> names;
        for (const std::string &path : paths) names.push_back(detail::c_str(path));
        return Dem(detail::get<tguard_dem *>(tguard_dem_open, names.data(), names.size()));
    }

    static Dem from_grid(const std::vector<double> &values, size_t width, size_t height,
                         const std::array<double, 6> &geotransform, const std::string &crs = "",
                         std::optional<double> nodata = std::nullopt) {
        detail::require(width > 0 && values.size() % width == 0 && values.size() / width == height,
                        "the values do not fill the grid's width and height");
        return Dem(detail::get<tguard_dem *>(tguard_dem_from_grid, values.data(), width, height,
                                             geotransform.data(), detail::or_null(crs),
                                             nodata ? &*nodata : nullptr));
    }

    /// Level ground that takes no memory, on which to find an outline before reading a raster.
    static Dem level(size_t width, size_t height, const std::array<double, 6> &geotransform,
                     const std::string &crs = "") {
        return Dem(detail::get<tguard_dem *>(tguard_dem_level, width, height, geotransform.data(),
                                             detail::or_null(crs)));
    }

    static Dem merge(const std::vector<Dem> &parts) {
        return Dem(detail::get<tguard_dem *>(tguard_dem_merge, detail::handles(parts).data(),
                                             parts.size()));
    }

    /// The same model, whose numbers stand for `number * scale + offset` in `unit`.
    Dem with_heights(double scale, double offset, const std::string &unit = "") const {
        return Dem(detail::get<tguard_dem *>(tguard_dem_with_heights, get(), scale, offset,
                                             detail::or_null(unit)));
    }
};

class ReadOptions
    : public detail::Settable<ReadOptions, tguard_read_options, tguard_read_options_free> {
  public:
    ReadOptions() : Settable(detail::get<tguard_read_options *>(tguard_read_options_new)) {}
    ReadOptions &crs(const std::string &crs) {
        return set(tguard_read_options_set_crs, detail::c_str(crs));
    }
    ReadOptions &dem(const Dem &dem) { return set(tguard_read_options_set_dem, dem.get()); }
    ReadOptions &dem_crs(const std::string &crs) {
        return set(tguard_read_options_set_dem_crs, detail::c_str(crs));
    }
    ReadOptions &step(double metres) { return set(tguard_read_options_set_step, metres); }
    ReadOptions &distance_unit(Unit unit) {
        return set(tguard_read_options_set_distance_unit, static_cast<int32_t>(unit));
    }
    ReadOptions &elevation_unit(Unit unit) {
        return set(tguard_read_options_set_elevation_unit, static_cast<int32_t>(unit));
    }
    ReadOptions &column(const std::string &role, const std::string &column) {
        return set(tguard_read_options_set_column, detail::c_str(role), detail::c_str(column));
    }
    ReadOptions &decimal_mark(DecimalMark mark) {
        return set(tguard_read_options_set_decimal_mark, static_cast<int32_t>(mark));
    }
    ReadOptions &encoding(const std::string &label) {
        return set(tguard_read_options_set_encoding, detail::c_str(label));
    }
    ReadOptions &nodata(double value) { return set(tguard_read_options_set_nodata, value); }
    ReadOptions &geodesic(bool yes = true) { return set(tguard_read_options_set_geodesic, yes); }
    ReadOptions &layer(const std::string &name) {
        return set(tguard_read_options_set_layer, detail::c_str(name));
    }
    ReadOptions &as_profile(bool yes = true) {
        return set(tguard_read_options_set_as_profile, yes);
    }
    ReadOptions &where(const std::string &condition) {
        return set(tguard_read_options_set_where, detail::c_str(condition));
    }
    ReadOptions &drape_all(bool yes = true) { return set(tguard_read_options_set_drape_all, yes); }
};

}  // namespace tguard

#endif  // TGUARD_READING_HPP
