// The results about profiles, routes and regions.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_RESULTS_HPP
#define TGUARD_RESULTS_HPP

#include "report.hpp"

namespace tguard {

/// What a solution and a network both say: how many, at what cost, and what is proved of that.
class Proof : public Report {
  public:
    using Report::Report;

    Status status() const { return Status(detail::get<int32_t>(tguard_report_status, get())); }
    Stop stopped() const { return Stop(detail::get<int32_t>(tguard_report_stopped, get())); }
    size_t count() const { return detail::get<size_t>(tguard_report_count, get()); }
    size_t lower_bound() const { return detail::get<size_t>(tguard_report_lower_bound, get()); }
    std::vector<Point> existing() const { return points(TGUARD_LIST_EXISTING); }
    std::optional<double> cost() const { return detail::known(summary(TGUARD_FIELD_COST)); }
    std::optional<double> cost_lower_bound() const {
        return detail::known(summary(TGUARD_FIELD_COST_LOWER_BOUND));
    }
    std::string reason() const { return texts(TGUARD_LIST_SUMMARY, TGUARD_FIELD_MESSAGE)[0]; }
};

class Solution : public Proof {
  public:
    using Proof::Proof;

    std::vector<Point> guards() const { return points(TGUARD_LIST_GUARDS); }
    double share() const { return summary(TGUARD_FIELD_SHARE); }
    /// The share that was asked for, if one was.
    std::optional<double> min_share() const {
        return detail::known(summary(TGUARD_FIELD_MIN_SHARE));
    }
    /// For a complete cover of a region, how few of its guards see 95%.
    std::optional<size_t> count_for_95() const {
        return detail::known_count(summary(TGUARD_FIELD_COUNT_FOR_95));
    }
    size_t rounds() const { return static_cast<size_t>(summary(TGUARD_FIELD_ROUNDS)); }
    /// 0 unless the solver is the PTAS.
    size_t swap_size() const {
        return static_cast<size_t>(detail::known(summary(TGUARD_FIELD_SWAP_SIZE)).value_or(0));
    }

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

    /// For each guard on a model, how many other places would do as well, if that was worked out.
    std::vector<std::optional<size_t>> alternatives() const {
        std::vector<std::optional<size_t>> all;
        for (const double count : numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_ALTERNATIVES))
            all.push_back(detail::known_count(count));
        return all;
    }

    /// For each guard, whether the search for those ended early, so that there may be more.
    std::vector<bool> more_alternatives() const {
        const auto flags = numbers(TGUARD_LIST_GUARDS, TGUARD_FIELD_MORE_ALTERNATIVES);
        return {flags.begin(), flags.end()};
    }

    std::vector<CurvePoint> curve() const {
        const auto counts = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_COUNT);
        const auto seen = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN);
        const auto bound = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN_BOUND);
        const auto shares = numbers(TGUARD_LIST_CURVE, TGUARD_FIELD_SHARE);
        std::vector<CurvePoint> all;
        for (size_t i = 0; i < seen.size(); ++i)
            all.push_back({static_cast<size_t>(counts[i]), seen[i], bound[i], shares[i]});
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

}  // namespace tguard

#endif  // TGUARD_RESULTS_HPP
