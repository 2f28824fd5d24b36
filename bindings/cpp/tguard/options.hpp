// Given points, and the problem to solve.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_OPTIONS_HPP
#define TGUARD_OPTIONS_HPP

#include "profile.hpp"

namespace tguard {

/// A list of points. The setters from `id` to `line` apply to the one that was added last.
class Sites : public detail::Settable<Sites, tguard_sites, tguard_sites_free> {
  public:
    Sites() : Settable(detail::get<tguard_sites *>(tguard_sites_new)) {}
    Sites(const std::vector<double> &distances) : Sites() {
        set(tguard_sites_add_distances, distances.data(), distances.size());
    }
    /// The guards and existing observers of a result, or the relays of a network, exactly.
    Sites(const Report &result) : Sites() { set(tguard_sites_add_guards, result.get()); }

    static Sites read(const std::string &path, const ReadOptions &reading = {}) {
        return Sites(
            detail::get<tguard_sites *>(tguard_sites_read, detail::c_str(path), reading.get()));
    }

    static Sites parse(std::string_view data, const ReadOptions &reading = {}) {
        return Sites(detail::get<tguard_sites *>(tguard_sites_parse, data.data(), data.size(),
                                                 reading.get()));
    }

    Sites &at(double distance) { return set(tguard_sites_add_distances, &distance, size_t{1}); }
    Sites &at_exact(const std::string &distance) {
        return set(tguard_sites_add_exact, detail::c_str(distance));
    }
    Sites &at_point(double x, double y, const std::string &crs = "") {
        return set(tguard_sites_add_points, &x, &y, size_t{1}, detail::or_null(crs));
    }
    Sites &id(const std::string &id) {
        return set(tguard_sites_set_id, size() - 1, detail::c_str(id));
    }
    Sites &cost(double cost) { return set(tguard_sites_set_cost, size() - 1, cost); }
    Sites &height(double height) { return set(tguard_sites_set_height, size() - 1, height); }
    Sites &range(double metres) { return set(tguard_sites_set_range, size() - 1, metres); }
    Sites &sector(double from, double to) {
        return set(tguard_sites_set_sector, size() - 1, from, to);
    }
    Sites &target_height(double height) {
        return set(tguard_sites_set_target_height, size() - 1, height);
    }
    Sites &weight(double weight) { return set(tguard_sites_set_weight, size() - 1, weight); }
    Sites &line(const std::string &id) {
        return set(tguard_sites_set_line, size() - 1, detail::c_str(id));
    }
    Sites &assign(const std::vector<Profile> &profiles) {
        return set(tguard_sites_assign, detail::handles(profiles).data(), profiles.size());
    }
    size_t size() const { return detail::get<size_t>(tguard_sites_length, get()); }

  private:
    explicit Sites(tguard_sites *handle) : Settable(handle) {}
};

class Options : public detail::Settable<Options, tguard_options, tguard_options_free> {
  public:
    Options() : Settable(detail::get<tguard_options *>(tguard_options_new)) {}
    Options &guards(Guards guards) {
        return set(tguard_options_set_guards, static_cast<int32_t>(guards));
    }
    Options &sites(const Sites &sites) { return set(tguard_options_set_sites, sites.get()); }
    Options &cover(Cover cover) {
        return set(tguard_options_set_cover, static_cast<int32_t>(cover));
    }
    Options &targets(const Sites &sites) { return set(tguard_options_set_targets, sites.get()); }
    Options &solver(Solver solver) {
        return set(tguard_options_set_solver, static_cast<int32_t>(solver));
    }
    Options &epsilon(double epsilon) { return set(tguard_options_set_epsilon, epsilon); }
    Options &time_limit(double seconds) { return set(tguard_options_set_time_limit, seconds); }
    Options &threads(size_t threads) { return set(tguard_options_set_threads, threads); }
    Options &observer_height(double height) {
        return set(tguard_options_set_observer_height, height);
    }
    Options &target_height(double height) { return set(tguard_options_set_target_height, height); }
    Options &max_range(double range) { return set(tguard_options_set_max_range, range); }
    Options &curvature(bool curved = true) { return set(tguard_options_set_curvature, curved); }
    Options &refraction(double coefficient) {
        return set(tguard_options_set_refraction, coefficient);
    }
    Options &existing(const Sites &sites) { return set(tguard_options_set_existing, sites.get()); }
    Options &forbid(double from, double to) { return set(tguard_options_forbid, from, to); }
    Options &forbid_area(std::string_view polygons, const ReadOptions &reading = {}) {
        return set(tguard_options_forbid_area, polygons.data(), polygons.size(), reading.get());
    }
    Options &ignore(double from, double to) { return set(tguard_options_ignore, from, to); }
    Options &ignore_area(std::string_view polygons, const ReadOptions &reading = {}) {
        return set(tguard_options_ignore_area, polygons.data(), polygons.size(), reading.get());
    }
    Options &forbid_file(const std::string &path, const ReadOptions &reading = {}) {
        return set(tguard_options_forbid_file, detail::c_str(path), reading.get());
    }
    Options &ignore_file(const std::string &path, const ReadOptions &reading = {}) {
        return set(tguard_options_ignore_file, detail::c_str(path), reading.get());
    }
    Options &redundancy(uint32_t positions) {
        return set(tguard_options_set_redundancy, positions);
    }
    Options &budget(size_t guards) { return set(tguard_options_set_budget, guards); }
    Options &max_offset(double metres) { return set(tguard_options_set_max_offset, metres); }
    Options &witnesses(bool yes = true) { return set(tguard_options_set_witnesses, yes); }
    Options &leeway(bool yes = true) { return set(tguard_options_set_leeway, yes); }
    Options &corridor(double metres) { return set(tguard_options_set_corridor, metres); }
    Options &min_share(double share) { return set(tguard_options_set_min_share, share); }
    Options &weights(const Dem &raster) { return set(tguard_options_set_weights, raster.get()); }
    Options &frequency(double hertz) { return set(tguard_options_set_frequency, hertz); }
    Options &clearance(double share) { return set(tguard_options_set_clearance, share); }
    Options &max_slope(double degrees) { return set(tguard_options_set_max_slope, degrees); }
    Options &within_area(std::string_view polygons, const ReadOptions &reading = {}) {
        return set(tguard_options_within_area, polygons.data(), polygons.size(), reading.get());
    }
    Options &within_file(const std::string &path, const ReadOptions &reading = {}) {
        return set(tguard_options_within_file, detail::c_str(path), reading.get());
    }
    Options &near_lines(std::string_view lines, double metres, const ReadOptions &reading = {}) {
        return set(tguard_options_near_lines, lines.data(), lines.size(), metres, reading.get());
    }
    Options &near_file(const std::string &path, double metres, const ReadOptions &reading = {}) {
        return set(tguard_options_near_file, detail::c_str(path), metres, reading.get());
    }
};

}  // namespace tguard

#endif  // TGUARD_OPTIONS_HPP
