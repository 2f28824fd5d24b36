// What all results share: their lists, and writing them out.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_REPORT_HPP
#define TGUARD_REPORT_HPP

#include "handles.hpp"

namespace tguard {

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

}  // namespace tguard

#endif  // TGUARD_REPORT_HPP
