// tguard for C++17: a header-only wrapper of the C ABI. tguard.h documents each function.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Profiles, routes, models and results are immutable, cheap to copy, and can be shared between threads.
// Options and sites can be moved. Every failure throws tguard::Error.
#ifndef TGUARD_HPP
#define TGUARD_HPP

#include <tguard.h>

#include <array>
#include <cmath>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace tguard {

class Error : public std::runtime_error {
  public:
    Error(tguard_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    /// One of TGUARD_ERROR_*.
    tguard_status status() const noexcept { return status_; }

  private:
    tguard_status status_;
};

enum class Guards : int32_t {
    anywhere = TGUARD_GUARDS_ANYWHERE,
    vertices = TGUARD_GUARDS_VERTICES,
};
enum class Cover : int32_t {
    terrain = TGUARD_COVER_TERRAIN,
    vertices = TGUARD_COVER_VERTICES,
};
enum class Solver : int32_t {
    exact = TGUARD_SOLVER_EXACT,
    ptas = TGUARD_SOLVER_PTAS,
    greedy = TGUARD_SOLVER_GREEDY,
};
enum class Unit : int32_t {
    m = TGUARD_UNIT_M,
    km = TGUARD_UNIT_KM,
    cm = TGUARD_UNIT_CM,
    mm = TGUARD_UNIT_MM,
    ft = TGUARD_UNIT_FT,
    us_ft = TGUARD_UNIT_US_FT,
    yd = TGUARD_UNIT_YD,
    mi = TGUARD_UNIT_MI,
    nmi = TGUARD_UNIT_NMI,
};
enum class DecimalMark : int32_t {
    point = TGUARD_DECIMAL_MARK_POINT,
    comma = TGUARD_DECIMAL_MARK_COMMA,
};
enum class Format : int32_t {
    summary = TGUARD_FORMAT_SUMMARY,
    text = TGUARD_FORMAT_TEXT,
    json = TGUARD_FORMAT_JSON,
    geojson = TGUARD_FORMAT_GEOJSON,
    csv = TGUARD_FORMAT_CSV,
    curve = TGUARD_FORMAT_CURVE,
    svg = TGUARD_FORMAT_SVG,
    kml = TGUARD_FORMAT_KML,
    gpx = TGUARD_FORMAT_GPX,
    terminal = TGUARD_FORMAT_TERMINAL,
    lp = TGUARD_FORMAT_LP,
    mps = TGUARD_FORMAT_MPS,
};
enum class ModelFormat : int32_t {
    lp = TGUARD_MODEL_FORMAT_LP,
    mps = TGUARD_MODEL_FORMAT_MPS,
};
enum class Status : int32_t {
    optimal = TGUARD_STATUS_OPTIMAL,
    feasible = TGUARD_STATUS_FEASIBLE,
    infeasible = TGUARD_STATUS_INFEASIBLE,
    incomplete = TGUARD_STATUS_INCOMPLETE,
};
enum class Stop : int32_t {
    none = TGUARD_STOP_NONE,
    cancelled = TGUARD_STOP_CANCELLED,
    time_limit = TGUARD_STOP_TIME_LIMIT,
    round_limit = TGUARD_STOP_ROUND_LIMIT,
    size_limit = TGUARD_STOP_SIZE_LIMIT,
    stalled = TGUARD_STOP_STALLED,
};

struct Stretch {
    double from, to;
};

/// A guard, candidate, witness or target. The id, cost and height are those of its site.
struct Point {
    double distance;
    std::string distance_exact;
    double elevation;
    std::optional<double> x, y, cost, height;
    std::string id;
};

struct CheckedGuard : Point {
    double length_seen;
    std::vector<Stretch> alone;
};

/// A part of one line of a route.
struct RouteStretch : Stretch {
    std::string line;
};

/// A point beside a route: `offset` metres from its nearest place, at `distance` along `line`.
struct RoutePoint : Point {
    std::string line;
    double offset;
};

struct RouteGuard : RoutePoint {
    double length_seen;
    std::vector<RouteStretch> alone;
};

struct CurvePoint {
    size_t count;
    double seen, seen_bound, share;
};

struct Progress {
    double fraction;
    size_t round, count;
};

namespace detail {

inline void check(tguard_status status) {
    if (status != TGUARD_OK) throw Error(status, tguard_error_message());
}

inline void require(bool condition, const char *message) {
    if (!condition) throw Error(TGUARD_ERROR_ARGUMENT, message);
}

inline const char *c_str(const std::string &text) {
    require(text.find('\0') == std::string::npos, "a string contains a NUL character");
    return text.c_str();
}

inline const char *or_null(const std::string &text) { return text.empty() ? nullptr : c_str(text); }

inline std::optional<double> known(double value) {
    return std::isnan(value) ? std::nullopt : std::optional<double>(value);
}

/// Calls a function whose last parameter is its output.
template <class T, class Function, class... Arguments>
T get(Function function, Arguments... arguments) {
    T out{};
    check(function(arguments..., &out));
    return out;
}

template <class T, void (*release)(T *)>
struct Release {
    void operator()(T *handle) const { release(handle); }
};

template <class T, void (*release)(T *)>
using Owned = std::unique_ptr<T, Release<T, release>>;

using Text = Owned<tguard_text, tguard_text_free>;

template <class Function, class... Arguments>
std::string text(Function function, Arguments... arguments) {
    const Text made(get<tguard_text *>(function, arguments...));
    return {tguard_text_data(made.get()), tguard_text_length(made.get())};
}

template <class T, void (*release)(T *)>
class Shared {
  public:
    /// Takes over a handle of the C ABI.
    explicit Shared(T *handle) : handle_(handle, release) {}
    /// The handle, for the C ABI. It stays owned by this object.
    const T *get() const noexcept { return handle_.get(); }

  private:
    std::shared_ptr<T> handle_;
};

/// A handle with setters that can be chained.
template <class Self, class T, void (*release)(T *)>
class Settable {
  public:
    /// The handle, for the C ABI. It stays owned by this object.
    const T *get() const noexcept { return handle_.get(); }

  protected:
    explicit Settable(T *handle) : handle_(handle) {}
    template <class Function, class... Arguments>
    Self &set(Function function, Arguments... arguments) {
        check(function(handle_.get(), arguments...));
        return static_cast<Self &>(*this);
    }

  private:
    Owned<T, release> handle_;
};

template <class Wrapper>
auto handles(const std::vector<Wrapper> &wrappers) {
    std::vector<decltype(wrappers[0].get())> all;
    for (const Wrapper &wrapper : wrappers) all.push_back(wrapper.get());
    return all;
}

}  // namespace detail

inline std::string version() { return tguard_version(); }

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

/// What all results share. Profile::describe gives one for the profile itself.
class Report : public detail::Shared<tguard_report, tguard_report_free> {
  public:
    using Shared::Shared;

    std::string render(Format format) const {
        return detail::text(tguard_report_render, get(), static_cast<int32_t>(format));
    }

    static std::string render_all(const std::vector<Report> &reports, Format format) {
        return detail::text(tguard_report_render_all, detail::handles(reports).data(),
                            reports.size(), static_cast<int32_t>(format));
    }

    /// Writes a file, whole or not at all.
    void write(const std::string &path, Format format) const {
        const detail::Text text(
            detail::get<tguard_text *>(tguard_report_render, get(), static_cast<int32_t>(format)));
        detail::check(tguard_text_write(text.get(), detail::c_str(path)));
    }

    bool complete() const { return detail::get<int32_t>(tguard_report_complete, get()) != 0; }
    std::vector<Stretch> unseen() const { return stretches(TGUARD_LIST_UNSEEN); }
    std::vector<Point> unseen_targets() const { return points(TGUARD_LIST_UNSEEN_TARGETS); }
    std::vector<Stretch> unknown() const { return stretches(TGUARD_LIST_UNKNOWN); }
    std::vector<std::string> warnings() const {
        return texts(TGUARD_LIST_WARNINGS, TGUARD_FIELD_MESSAGE);
    }

    /// One TGUARD_FIELD_* of every row of a TGUARD_LIST_*.
    std::vector<double> numbers(int32_t list, int32_t field) const {
        std::vector<double> values(length(list));
        detail::check(tguard_report_numbers(get(), list, field, values.data(), values.size()));
        return values;
    }

    std::vector<std::string> texts(int32_t list, int32_t field) const {
        std::vector<std::string> values(length(list));
        for (size_t i = 0; i < values.size(); ++i)
            values[i] = detail::text(tguard_report_text, get(), list, field, i);
        return values;
    }

  protected:
    size_t length(int32_t list) const {
        return detail::get<size_t>(tguard_report_length, get(), list);
    }
    double summary(int32_t field) const { return numbers(TGUARD_LIST_SUMMARY, field)[0]; }

    std::vector<Stretch> stretches(int32_t list) const {
        const auto from = numbers(list, TGUARD_FIELD_FROM), to = numbers(list, TGUARD_FIELD_TO);
        std::vector<Stretch> all;
        for (size_t i = 0; i < from.size(); ++i) all.push_back({from[i], to[i]});
        return all;
    }

    std::vector<Point> points(int32_t list) const {
        const auto exact = texts(list, TGUARD_FIELD_DISTANCE_EXACT),
                   id = texts(list, TGUARD_FIELD_ID);
        const auto distance = numbers(list, TGUARD_FIELD_DISTANCE),
                   elevation = numbers(list, TGUARD_FIELD_ELEVATION),
                   x = numbers(list, TGUARD_FIELD_X), y = numbers(list, TGUARD_FIELD_Y),
                   cost = numbers(list, TGUARD_FIELD_COST),
                   height = numbers(list, TGUARD_FIELD_HEIGHT);
        std::vector<Point> all;
        for (size_t i = 0; i < distance.size(); ++i) {
            all.push_back({distance[i], exact[i], elevation[i], detail::known(x[i]),
                           detail::known(y[i]), detail::known(cost[i]), detail::known(height[i]),
                           id[i]});
        }
        return all;
    }

    std::vector<RouteStretch> route_stretches(int32_t list) const {
        const auto lines = texts(list, TGUARD_FIELD_LINE);
        std::vector<RouteStretch> all;
        for (const Stretch &stretch : stretches(list)) all.push_back({stretch, lines[all.size()]});
        return all;
    }

    std::vector<RoutePoint> route_points(int32_t list) const {
        const auto lines = texts(list, TGUARD_FIELD_LINE);
        const auto offsets = numbers(list, TGUARD_FIELD_OFFSET);
        std::vector<RoutePoint> all;
        for (const Point &point : points(list))
            all.push_back({point, lines[all.size()], offsets[all.size()]});
        return all;
    }

    template <class Guard, class Place, class Part>
    std::vector<Guard> checked(const std::vector<Place> &places,
                               const std::vector<Part> &alone) const {
        const auto lengths = numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_LENGTH_SEEN),
                   owners = numbers(TGUARD_LIST_ALONE, TGUARD_FIELD_GUARD);
        std::vector<Guard> all;
        for (const Place &place : places) all.push_back({place, lengths[all.size()], {}});
        for (size_t i = 0; i < alone.size(); ++i)
            all[static_cast<size_t>(owners[i])].alone.push_back(alone[i]);
        return all;
    }
};

/// A report about a route, whose stretches and points name their lines.
template <class Base>
class OfRoute : public Base {
  public:
    using Base::Base;

    std::vector<RouteStretch> unseen() const { return this->route_stretches(TGUARD_LIST_UNSEEN); }
    std::vector<RouteStretch> unknown() const { return this->route_stretches(TGUARD_LIST_UNKNOWN); }
    std::vector<RoutePoint> unseen_targets() const {
        return this->route_points(TGUARD_LIST_UNSEEN_TARGETS);
    }
};

class Profile : public detail::Shared<tguard_profile, tguard_profile_free> {
  public:
    using Shared::Shared;
    /// One line of a file: its profile, or why it has none.
    using Line = std::variant<Profile, Error>;

    Profile(const std::vector<double> &distances, const std::vector<double> &elevations)
        : Profile(make(tguard_profile_new, distances.data(), elevations.data(),
                       common(distances, elevations))) {}

    /// `z` may be empty if `reading` has an elevation model.
    static Profile from_line(const std::vector<double> &x, const std::vector<double> &y,
                             const std::vector<double> &z, const ReadOptions &reading) {
        return make(tguard_profile_from_line, x.data(), y.data(),
                    z.empty() || !common(x, z) ? nullptr : z.data(), common(x, y), reading.get());
    }

    static Profile read(const std::string &path, const ReadOptions &reading = {}) {
        return make(tguard_profile_read, detail::c_str(path), reading.get());
    }

    static Profile parse(std::string_view data, const ReadOptions &reading = {}) {
        return make(tguard_profile_parse, data.data(), data.size(), reading.get());
    }

    static std::vector<Line> read_all(const std::string &path, const ReadOptions &reading = {}) {
        return lines(detail::get<tguard_profiles *>(tguard_profiles_read, detail::c_str(path),
                                                    reading.get()));
    }

    static std::vector<Line> parse_all(std::string_view data, const ReadOptions &reading = {}) {
        return lines(detail::get<tguard_profiles *>(tguard_profiles_parse, data.data(), data.size(),
                                                    reading.get()));
    }

    Profile with_clutter(const std::vector<double> &heights) const {
        return make(tguard_profile_with_clutter, get(), heights.data(), heights.size());
    }
    Profile with_clutter_model(const Dem &model) const {
        return make(tguard_profile_with_clutter_model, get(), model.get());
    }
    Profile with_id(const std::string &id) const {
        return make(tguard_profile_with_id, get(), detail::c_str(id));
    }

    Report describe() const {
        return Report(detail::get<tguard_report *>(tguard_profile_describe, get()));
    }
    std::vector<double> distances() const {
        return describe().numbers(TGUARD_LIST_VERTICES, TGUARD_FIELD_DISTANCE);
    }
    std::vector<double> elevations() const {
        return describe().numbers(TGUARD_LIST_VERTICES, TGUARD_FIELD_ELEVATION);
    }
    std::string id() const { return describe().texts(TGUARD_LIST_SUMMARY, TGUARD_FIELD_ID)[0]; }
    std::string crs() const { return describe().texts(TGUARD_LIST_SUMMARY, TGUARD_FIELD_CRS)[0]; }
    std::vector<std::string> warnings() const { return describe().warnings(); }
    std::vector<Stretch> unknown() const { return describe().unknown(); }

  private:
    template <class Function, class... Arguments>
    static Profile make(Function function, Arguments... arguments) {
        return Profile(detail::get<tguard_profile *>(function, arguments...));
    }

    static size_t common(const std::vector<double> &a, const std::vector<double> &b) {
        detail::require(a.size() == b.size(), "the arrays differ in length");
        return a.size();
    }

    static std::vector<Line> lines(tguard_profiles *handle) {
        const detail::Owned<tguard_profiles, tguard_profiles_free> list(handle);
        std::vector<Line> all;
        for (size_t i = 0, count = detail::get<size_t>(tguard_profiles_length, handle); i < count;
             ++i) {
            try {
                all.emplace_back(make(tguard_profiles_get, handle, i));
            } catch (const Error &error) {
                all.emplace_back(error);
            }
        }
        return all;
    }
};

/// Lines over an elevation model, which are covered together and with true sight.
class Route : public detail::Shared<tguard_route, tguard_route_free> {
  public:
    using Shared::Shared;
    /// The x and y of each point.
    using Line = std::vector<std::array<double, 2>>;

    static Route from_lines(const std::vector<Line> &lines, const ReadOptions &reading) {
        std::vector<double> x, y;
        std::vector<size_t> counts;
        for (const Line &line : lines) {
            counts.push_back(line.size());
            for (const auto &point : line) x.push_back(point[0]), y.push_back(point[1]);
        }
        return make(tguard_route_from_lines, x.data(), y.data(), counts.data(), counts.size(),
                    reading.get());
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

/// A list of points. The setters from `id` to `line` apply to the one that was added last.
class Sites : public detail::Settable<Sites, tguard_sites, tguard_sites_free> {
  public:
    Sites() : Settable(detail::get<tguard_sites *>(tguard_sites_new)) {}
    Sites(const std::vector<double> &distances) : Sites() {
        set(tguard_sites_add_distances, distances.data(), distances.size());
    }
    /// The guards and existing observers of a result, exactly.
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
};

class Solution : public Report {
  public:
    using Report::Report;

    Status status() const { return Status(detail::get<int32_t>(tguard_report_status, get())); }
    Stop stopped() const { return Stop(detail::get<int32_t>(tguard_report_stopped, get())); }
    size_t count() const { return detail::get<size_t>(tguard_report_count, get()); }
    size_t lower_bound() const { return detail::get<size_t>(tguard_report_lower_bound, get()); }
    std::vector<Point> guards() const { return points(TGUARD_LIST_GUARDS); }
    std::vector<Point> existing() const { return points(TGUARD_LIST_EXISTING); }
    std::optional<double> cost() const { return detail::known(summary(TGUARD_FIELD_COST)); }
    std::optional<double> cost_lower_bound() const {
        return detail::known(summary(TGUARD_FIELD_COST_LOWER_BOUND));
    }
    double share() const { return summary(TGUARD_FIELD_SHARE); }
    size_t rounds() const { return static_cast<size_t>(summary(TGUARD_FIELD_ROUNDS)); }
    /// 0 unless the solver is the PTAS.
    size_t swap_size() const {
        return static_cast<size_t>(detail::known(summary(TGUARD_FIELD_SWAP_SIZE)).value_or(0));
    }
    std::string reason() const { return texts(TGUARD_LIST_SUMMARY, TGUARD_FIELD_MESSAGE)[0]; }

    /// On request, points that already need as much as the bound says.
    std::vector<Point> witnesses() const { return points(TGUARD_LIST_WITNESSES); }

    /// For each guard of a profile, where it alone may move, if that was worked out.
    std::vector<std::optional<Stretch>> leeway() const {
        const auto from = numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_LEEWAY_FROM),
                   to = numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_LEEWAY_TO);
        std::vector<std::optional<Stretch>> all(from.size());
        for (size_t i = 0; i < all.size(); ++i)
            if (detail::known(from[i])) all[i] = Stretch{from[i], to[i]};
        return all;
    }

    std::vector<CurvePoint> curve() const {
        const auto seen = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN),
                   bound = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN_BOUND),
                   shares = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SHARE);
        std::vector<CurvePoint> all;
        for (size_t i = 0; i < seen.size(); ++i) all.push_back({i, seen[i], bound[i], shares[i]});
        return all;
    }
};

class Verification : public Report {
  public:
    using Report::Report;

    double share() const { return summary(TGUARD_FIELD_SHARE); }
    std::vector<std::string> violations() const {
        return texts(TGUARD_LIST_VIOLATIONS, TGUARD_FIELD_MESSAGE);
    }

    /// The guards in the order given, then the existing observers.
    std::vector<CheckedGuard> guards() const {
        return checked<CheckedGuard>(points(TGUARD_LIST_GUARDS), stretches(TGUARD_LIST_ALONE));
    }
};

class RouteSolution : public OfRoute<Solution> {
  public:
    using OfRoute::OfRoute;

    std::vector<RoutePoint> guards() const { return route_points(TGUARD_LIST_GUARDS); }
    std::vector<RoutePoint> existing() const { return route_points(TGUARD_LIST_EXISTING); }
    std::vector<RoutePoint> witnesses() const { return route_points(TGUARD_LIST_WITNESSES); }

    /// For each guard, how many other places would do as well, if that was worked out.
    std::vector<std::optional<size_t>> alternatives() const {
        std::vector<std::optional<size_t>> all;
        for (const double count : numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_ALTERNATIVES)) {
            all.emplace_back();
            if (detail::known(count)) all.back() = static_cast<size_t>(count);
        }
        return all;
    }
};

class RouteVerification : public OfRoute<Verification> {
  public:
    using OfRoute::OfRoute;

    /// The guards in the order given, then the existing observers.
    std::vector<RouteGuard> guards() const {
        return checked<RouteGuard>(route_points(TGUARD_LIST_GUARDS),
                                   route_stretches(TGUARD_LIST_ALONE));
    }
};

class Discretization : public Report {
  public:
    using Report::Report;

    std::vector<Point> candidates() const { return points(TGUARD_LIST_CANDIDATES); }
    std::vector<Point> witnesses() const { return points(TGUARD_LIST_WITNESSES); }
};

namespace detail {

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

/// The same for a route. This and the like are templates, so that a braced list still means a
/// Profile.
template <class R, class = std::enable_if_t<std::is_same_v<R, Route>>>
RouteSolution solve(const R &route, const Options &options = {},
                    const std::function<bool(const Progress &)> &progress = nullptr) {
    return detail::solve<RouteSolution>(tguard_route_solve, route.get(), options, progress);
}

template <class R, class = std::enable_if_t<std::is_same_v<R, Route>>>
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

template <class R, class = std::enable_if_t<std::is_same_v<R, Route>>>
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

/// Restores a RouteSolution or RouteVerification of `route` from its JSON form.
template <class Result = Report, class R, class = std::enable_if_t<std::is_same_v<R, Route>>>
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

#endif  // TGUARD_HPP
