// The error, the enumerations, and the plain records in results.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_TYPES_HPP
#define TGUARD_TYPES_HPP

#include <tguard.h>

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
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
    region = TGUARD_COVER_REGION,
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
    gpkg = TGUARD_FORMAT_GPKG,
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

/// Bearings in degrees from north, clockwise from the first to the second.
struct Sector {
    double from, to;
};

/// A guard, candidate, witness or target. The id, cost, height, range, sector and target height are
/// those of its site.
struct Point {
    double distance;
    std::string distance_exact;
    double elevation;
    std::optional<double> x, y, cost, height;
    std::string id;
    /// For a guard or an existing observer, its number in every format and picture, from 1.
    std::optional<size_t> number{};
    /// For a guard on a model, the slope of its cell in degrees.
    std::optional<double> slope{};
    std::optional<double> range{}, target_height{};
    std::optional<Sector> sector{};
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

}  // namespace tguard

#endif  // TGUARD_TYPES_HPP
