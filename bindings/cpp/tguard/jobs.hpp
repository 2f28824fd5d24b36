// The work that can be done on a profile or a route.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_JOBS_HPP
#define TGUARD_JOBS_HPP

#include <exception>
#include <functional>
#include <type_traits>

#include "options.hpp"
#include "results.hpp"
#include "route.hpp"

namespace tguard {

namespace detail {

/// Makes a template of an overload for one type, so that a braced list still means a Profile.
template <class Given, class Wanted>
using Only = std::enable_if_t<std::is_same_v<Given, Wanted>, int>;

template <class Result, class Function, class Handle>
Result solve(Function function, const Handle *ground, const Options &options,
             const std::function<bool(const Progress &)> &progress) {
    struct Listener {
        const std::function<bool(const Progress &)> &progress;
        std::exception_ptr thrown;
    } listener{progress, nullptr};
    const tguard_progress hear = [](void *data, double fraction, size_t round,
                                    size_t count) noexcept -> int32_t {
        Listener &self = *static_cast<Listener *>(data);
        try {
            return !self.progress({fraction, round, count});
        } catch (...) {
            self.thrown = std::current_exception();
            return 1;
        }
    };
    tguard_report *handle = nullptr;
    const tguard_status status =
        function(ground, options.get(), progress ? hear : nullptr, &listener, &handle);
    Result solution(handle);
    if (listener.thrown) std::rethrow_exception(listener.thrown);
    check(status);
    return solution;
}

using Views = Owned<tguard_views, tguard_views_free>;

inline std::vector<std::vector<Stretch>> stretches(const Views &views) {
    std::vector<std::vector<Stretch>> all(get<size_t>(tguard_views_count, views.get()));
    for (size_t i = 0; i < all.size(); ++i) {
        std::vector<double> ends(2 * get<size_t>(tguard_views_length, views.get(), i));
        check(tguard_views_numbers(views.get(), i, ends.data(), ends.size()));
        for (size_t j = 0; j < ends.size(); j += 2) all[i].push_back({ends[j], ends[j + 1]});
    }
    return all;
}

}  // namespace detail

/// Places the fewest guards. `progress` is called on this thread, and ends the solve with the best
/// cover so far by returning false. If it throws, the solve is cancelled and the exception is
/// thrown again from here, so it never unwinds through the library.
inline Solution solve(const Profile &profile, const Options &options = {},
                      const std::function<bool(const Progress &)> &progress = nullptr) {
    return detail::solve<Solution>(tguard_profile_solve, profile.get(), options, progress);
}

/// The same for a route.
template <class R, detail::Only<R, Route> = 0>
RouteSolution solve(const R &route, const Options &options = {},
                    const std::function<bool(const Progress &)> &progress = nullptr) {
    return detail::solve<RouteSolution>(tguard_route_solve, route.get(), options, progress);
}

template <class R, detail::Only<R, Route> = 0>
RouteVerification verify(const R &route, const Sites &guards, const Options &options = {}) {
    return RouteVerification(detail::get<tguard_report *>(tguard_route_verify, route.get(),
                                                          guards.get(), options.get()));
}

inline Verification verify(const Profile &profile, const Sites &guards,
                           const Options &options = {}) {
    return Verification(detail::get<tguard_report *>(tguard_profile_verify, profile.get(),
                                                     guards.get(), options.get()));
}

inline Discretization discretize(const Profile &profile, const Options &options = {}) {
    return Discretization(
        detail::get<tguard_report *>(tguard_profile_discretize, profile.get(), options.get()));
}

inline std::string export_model(const Profile &profile, const Options &options,
                                ModelFormat format) {
    return detail::text(tguard_profile_export_model, profile.get(), options.get(),
                        static_cast<int32_t>(format));
}

/// For each of `observers`, the stretches that it sees.
inline std::vector<std::vector<Stretch>> visibility(const Profile &profile, const Sites &observers,
                                                    const Options &options = {}) {
    return detail::stretches(detail::Views(detail::get<tguard_views *>(
        tguard_profile_visibility, profile.get(), observers.get(), options.get())));
}

template <class R, detail::Only<R, Route> = 0>
std::vector<std::vector<RouteStretch>> visibility(const R &route, const Sites &observers,
                                                  const Options &options = {}) {
    const detail::Views views(detail::get<tguard_views *>(tguard_route_visibility, route.get(),
                                                          observers.get(), options.get()));
    std::vector<std::string> ids;
    for (const Profile &line : route.lines()) ids.push_back(line.id());
    std::vector<std::vector<RouteStretch>> all;
    for (const auto &view : detail::stretches(views)) {
        std::vector<size_t> lines(view.size());
        detail::check(tguard_views_lines(views.get(), all.size(), lines.data(), lines.size()));
        all.emplace_back();
        for (size_t i = 0; i < view.size(); ++i) all.back().push_back({view[i], ids[lines[i]]});
    }
    return all;
}

/// A GeoJSON polygon around every cell of the model that these guards and options can need.
inline std::string outline(const Route &route, const Sites &guards, const Options &options = {}) {
    return detail::text(tguard_route_outline, route.get(), guards.get(), options.get());
}

/// The same in another CRS, for a raster beside the model.
inline std::string outline(const Route &route, const Sites &guards, const Options &options,
                           const std::string &crs) {
    return detail::text(tguard_route_outline_in, route.get(), guards.get(), options.get(),
                        detail::or_null(crs));
}

/// Restores a RouteSolution or RouteVerification of `route` from its JSON form.
template <class Result = Report, class R, detail::Only<R, Route> = 0>
Result from_json(const R &route, std::string_view json) {
    return Result(detail::get<tguard_report *>(tguard_report_from_route_json, route.get(),
                                               json.data(), json.size()));
}

/// Restores a Solution, Verification or Discretization of `profile` from its JSON form.
template <class Result = Report>
Result from_json(const Profile &profile, std::string_view json) {
    return Result(detail::get<tguard_report *>(tguard_report_from_json, profile.get(), json.data(),
                                               json.size()));
}

}  // namespace tguard

#endif  // TGUARD_JOBS_HPP
