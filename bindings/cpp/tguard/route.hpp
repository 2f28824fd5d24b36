// Routes, and the ways to get one.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_ROUTE_HPP
#define TGUARD_ROUTE_HPP

#include "profile.hpp"

namespace tguard {

/// Lines over an elevation model, which are covered together and with true sight.
class Route : public detail::Shared<tguard_route, tguard_route_free> {
  public:
    using Shared::Shared;
    /// The x and y of each point.
    using Line = std::vector<std::array<double, 2>>;

    static Route from_lines(const std::vector<Line> &lines, const ReadOptions &reading) {
        detail::Paths paths;
        for (const Line &line : lines) paths.add(line);
        return make(tguard_route_from_lines, paths.x.data(), paths.y.data(), paths.counts.data(),
                    lines.size(), reading.get());
    }

    static Route read(const std::string &path, const ReadOptions &reading) {
        return make(tguard_route_read, detail::c_str(path), reading.get());
    }

    static Route parse(std::string_view data, const ReadOptions &reading) {
        return make(tguard_route_parse, data.data(), data.size(), reading.get());
    }

    Route with_clutter_model(const Dem &model) const {
        return make(tguard_route_with_clutter_model, get(), model.get());
    }
    Route with_surface_model(const Dem &model) const {
        return make(tguard_route_with_surface_model, get(), model.get());
    }

    /// Each line as it was draped.
    std::vector<Profile> lines() const {
        std::vector<Profile> all;
        for (size_t i = 0, count = detail::get<size_t>(tguard_route_length, get()); i < count; ++i)
            all.emplace_back(detail::get<tguard_profile *>(tguard_route_get, get(), i));
        return all;
    }

    OfRoute<Report> describe() const {
        return OfRoute<Report>(detail::get<tguard_report *>(tguard_route_describe, get()));
    }
    std::string crs() const { return describe().texts(TGUARD_LIST_SUMMARY, TGUARD_FIELD_CRS)[0]; }
    std::vector<std::string> warnings() const { return describe().warnings(); }
    std::vector<RouteStretch> unknown() const { return describe().unknown(); }

  private:
    template <class Function, class... Arguments>
    static Route make(Function function, Arguments... arguments) {
        return Route(detail::get<tguard_route *>(function, arguments...));
    }
};

}  // namespace tguard

#endif  // TGUARD_ROUTE_HPP
