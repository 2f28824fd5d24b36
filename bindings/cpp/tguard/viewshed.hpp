// How many observers see each cell of a region.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_VIEWSHED_HPP
#define TGUARD_VIEWSHED_HPP

#include "handles.hpp"

namespace tguard {

/// A count for each cell of a region, on the part of its model's grid that holds it.
class Viewshed : public detail::Shared<tguard_viewshed, tguard_viewshed_free> {
  public:
    using Shared::Shared;
    /// The count of a cell that is outside the region, or whose ground is unknown.
    static constexpr uint16_t nodata = TGUARD_VIEWSHED_NODATA;

    size_t width() const { return detail::get<size_t>(tguard_viewshed_width, get()); }
    size_t height() const { return detail::get<size_t>(tguard_viewshed_height, get()); }
    std::string crs() const { return detail::text(tguard_viewshed_crs, get()); }

    /// Row by row.
    std::vector<uint16_t> counts() const {
        std::vector<uint16_t> all(width() * height());
        detail::check(tguard_viewshed_counts(get(), all.data(), all.size()));
        return all;
    }

    std::array<double, 6> geotransform() const {
        std::array<double, 6> numbers{};
        detail::check(tguard_viewshed_geotransform(get(), numbers.data()));
        return numbers;
    }

    /// Writes a compressed GeoTIFF, whole or not at all.
    void write(const std::string &path) const {
        detail::check(tguard_viewshed_write(get(), detail::c_str(path)));
    }
};

}  // namespace tguard

#endif  // TGUARD_VIEWSHED_HPP
