// Regions, and the work that can be done on one.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_REGION_HPP
#define TGUARD_REGION_HPP

#include "jobs.hpp"

namespace tguard {

/// Polygons over an elevation model. Their cell centres must be seen, and guards may stand there.
/// In its results, a Stretch is a run of cells by their numbers, and a Point's distance is NaN.
class Region : public detail::Shared<tguard_region, tguard_region_free> {
  public:
    using Shared::Shared;
    /// The outer ring, and then the holes.
    using Polygon = std::vector<Route::Line>;

    static Region from_polygons(const std::vector<Polygon> &polygons, const ReadOptions &reading) {
        detail::Paths paths;
        std::vector<size_t> rings;
        for (const Polygon &polygon : polygons) {
            rings.push_back(polygon.size());
            for (const auto &ring : polygon) paths.add(ring);
        }
        return make(tguard_region_from_polygons, paths.x.data(), paths.y.data(),
                    paths.counts.data(), rings.data(), rings.size(), reading.get());
    }

    /// All cells of the elevation model.
    static Region from_model(const ReadOptions &reading) {
        return make(tguard_region_from_model, reading.get());
    }

    static Region read(const std::string &path, const ReadOptions &reading) {
        return make(tguard_region_read, detail::c_str(path), reading.get());
    }

    static Region parse(std::string_view data, const ReadOptions &reading) {
        return make(tguard_region_parse, data.data(), data.size(), reading.get());
    }

    Region with_clutter_model(const Dem &model) const {
        return make(tguard_region_with_clutter_model, get(), model.get());
    }
    Region with_surface_model(const Dem &model) const {
        return make(tguard_region_with_surface_model, get(), model.get());
    }

    size_t cell_count() const { return detail::get<size_t>(tguard_region_cell_count, get()); }
    std::string crs() const { return detail::text(tguard_region_crs, get()); }
    std::vector<std::string> warnings() const {
        return detail::lines_of(detail::text(tguard_region_warnings, get()));
    }

  private:
    template <class Function, class... Arguments>
    static Region make(Function function, Arguments... arguments) {
        return Region(detail::get<tguard_region *>(function, arguments...));
    }
};

template <class R, detail::Only<R, Region> = 0>
Solution solve(const R &region, const Options &options = {},
               const std::function<bool(const Progress &)> &progress = nullptr) {
    return detail::solve<Solution>(tguard_region_solve, region.get(), options, progress);
}

template <class R, detail::Only<R, Region> = 0>
Verification verify(const R &region, const Sites &guards, const Options &options = {}) {
    return Verification(detail::get<tguard_report *>(tguard_region_verify, region.get(),
                                                     guards.get(), options.get()));
}

/// How many of `observers` see each cell. Only the heights, the range and the curvature apply.
inline Viewshed viewshed(const Region &region, const Sites &observers,
                         const Options &options = {}) {
    return Viewshed(detail::get<tguard_viewshed *>(tguard_region_viewshed, region.get(),
                                                   observers.get(), options.get()));
}

inline std::string outline(const Region &region, const Sites &guards, const Options &options = {},
                           const std::string &crs = "") {
    return detail::text(tguard_region_outline, region.get(), guards.get(), options.get(),
                        detail::or_null(crs));
}

/// Restores a Solution or Verification of `region` from its JSON form.
template <class Result = Report, class R, detail::Only<R, Region> = 0>
Result from_json(const R &region, std::string_view json) {
    return Result(detail::get<tguard_report *>(tguard_report_from_region_json, region.get(),
                                               json.data(), json.size()));
}

}  // namespace tguard

#endif  // TGUARD_REGION_HPP
