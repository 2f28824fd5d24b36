// What all results share: their lists, and writing them out.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_REPORT_HPP
#define TGUARD_REPORT_HPP

#include "viewshed.hpp"

namespace tguard {

/// The format that the extension of `path` names, or else text. That of a known format which is not
/// written, such as ".shp", is an error.
inline Format format_of_path(const std::string &path) {
    return Format(detail::get<int32_t>(tguard_format_of_path, detail::c_str(path)));
}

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

    /// Writes a file, whole or not at all. In an existing GeoPackage, only the layers that tguard
    /// wrote are replaced.
    void write(const std::string &path, Format format) const {
        detail::check(
            tguard_report_write(get(), detail::c_str(path), static_cast<int32_t>(format)));
    }
    void write(const std::string &path) const { write(path, format_of_path(path)); }

    static void write_all(const std::vector<Report> &reports, const std::string &path,
                          Format format) {
        detail::check(tguard_report_write_all(detail::handles(reports).data(), reports.size(),
                                              detail::c_str(path), static_cast<int32_t>(format)));
    }

    bool complete() const { return detail::get<int32_t>(tguard_report_complete, get()) != 0; }
    std::vector<Stretch> unseen() const { return stretches(TGUARD_LIST_UNSEEN); }
    std::vector<Point> unseen_targets() const { return points(TGUARD_LIST_UNSEEN_TARGETS); }
    std::vector<Stretch> unknown() const { return stretches(TGUARD_LIST_UNKNOWN); }
    std::vector<std::string> warnings() const {
        return texts(TGUARD_LIST_WARNINGS, TGUARD_FIELD_MESSAGE);
    }

    /// On a region, how many of the guards and existing observers see each cell.
    Viewshed viewshed() const {
        return Viewshed(detail::get<tguard_viewshed *>(tguard_report_viewshed, get()));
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
        std::vector<Point> all(length(list));
        const auto fill = [&](auto Point::*member, int32_t field, auto convert) {
            const auto values = numbers(list, field);
            for (size_t i = 0; i < all.size(); ++i) all[i].*member = convert(values[i]);
        };
        const auto plain = [](double value) { return value; };
        fill(&Point::distance, TGUARD_FIELD_DISTANCE, plain);
        fill(&Point::elevation, TGUARD_FIELD_ELEVATION, plain);
        fill(&Point::x, TGUARD_FIELD_X, detail::known);
        fill(&Point::y, TGUARD_FIELD_Y, detail::known);
        fill(&Point::cost, TGUARD_FIELD_COST, detail::known);
        fill(&Point::height, TGUARD_FIELD_HEIGHT, detail::known);
        fill(&Point::number, TGUARD_FIELD_NUMBER, detail::known_count);
        fill(&Point::slope, TGUARD_FIELD_SLOPE, detail::known);
        fill(&Point::range, TGUARD_FIELD_RANGE, detail::known);
        fill(&Point::target_height, TGUARD_FIELD_TARGET_HEIGHT, detail::known);

        const auto exact = texts(list, TGUARD_FIELD_DISTANCE_EXACT);
        const auto id = texts(list, TGUARD_FIELD_ID);
        const auto from = numbers(list, TGUARD_FIELD_SECTOR_FROM);
        const auto to = numbers(list, TGUARD_FIELD_SECTOR_TO);
        for (size_t i = 0; i < all.size(); ++i) {
            all[i].distance_exact = exact[i];
            all[i].id = id[i];
            if (detail::known(from[i])) all[i].sector = Sector{from[i], to[i]};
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
