// Stations, and the relays and links that join them.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_LINK_HPP
#define TGUARD_LINK_HPP

#include "jobs.hpp"

namespace tguard {

/// The ends of a profile or a line, or points over an elevation model.
class Stations : public detail::Shared<tguard_stations, tguard_stations_free> {
  public:
    using Shared::Shared;

    static Stations from_profile(const Profile &profile) {
        return make(tguard_stations_from_profile, profile.get());
    }
    static Stations from_route(const Route &route) {
        return make(tguard_stations_from_route, route.get());
    }
    static Stations from_sites(const Sites &sites, const ReadOptions &reading) {
        return make(tguard_stations_from_sites, sites.get(), reading.get());
    }
    static Stations read(const std::string &path, const ReadOptions &reading = {}) {
        return make(tguard_stations_read, detail::c_str(path), reading.get());
    }
    static Stations parse(std::string_view data, const ReadOptions &reading = {}) {
        return make(tguard_stations_parse, data.data(), data.size(), reading.get());
    }

    Stations with_clutter_model(const Dem &model) const {
        return make(tguard_stations_with_clutter_model, get(), model.get());
    }
    Stations with_surface_model(const Dem &model) const {
        return make(tguard_stations_with_surface_model, get(), model.get());
    }

    size_t size() const { return detail::get<size_t>(tguard_stations_length, get()); }
    std::string crs() const { return detail::text(tguard_stations_crs, get()); }
    std::vector<std::string> warnings() const {
        return detail::lines_of(detail::text(tguard_stations_warnings, get()));
    }

  private:
    template <class Function, class... Arguments>
    static Stations make(Function function, Arguments... arguments) {
        return Stations(detail::get<tguard_stations *>(function, arguments...));
    }
};

/// The path between two mast tops. Lengths are in metres.
struct Link {
    /// The numbers of its ends; see Network::mast.
    size_t from, to;
    bool holds;
    double length;
    /// The least room, below 0 if it is blocked. There is none if it crosses unknown ground.
    std::optional<double> spare;
    /// How far from its first end that is.
    double at;
};

/// The stations, then the relays and then the existing masts are numbered through from 1.
class Network : public Proof {
  public:
    using Proof::Proof;

    std::vector<Point> stations() const { return points(TGUARD_LIST_STATIONS); }
    std::vector<Point> relays() const { return points(TGUARD_LIST_RELAYS); }
    std::vector<Link> links() const { return links_in(TGUARD_LIST_LINKS); }
    std::vector<std::string> violations() const {
        return texts(TGUARD_LIST_VIOLATIONS, TGUARD_FIELD_MESSAGE);
    }

    /// The link between the stations if there are two, whether it holds or not.
    std::optional<Link> direct() const {
        const auto found = links_in(TGUARD_LIST_DIRECT);
        if (found.empty()) return std::nullopt;
        return found[0];
    }

    /// The numbers of the stations in each part that is joined in itself.
    std::vector<std::vector<size_t>> parts() const {
        const auto part = numbers(TGUARD_LIST_PARTS, TGUARD_FIELD_PART);
        const auto station = numbers(TGUARD_LIST_PARTS, TGUARD_FIELD_NUMBER);
        std::vector<std::vector<size_t>> all;
        for (size_t i = 0; i < part.size(); ++i) {
            all.resize(static_cast<size_t>(part[i]) + 1);
            all.back().push_back(static_cast<size_t>(station[i]));
        }
        return all;
    }

    /// The station, relay or existing mast with this number, as a Link names it.
    Point mast(size_t number) const {
        size_t index = number - 1;
        for (const int32_t list : {TGUARD_LIST_STATIONS, TGUARD_LIST_RELAYS, TGUARD_LIST_EXISTING}) {
            if (index < length(list)) return points(list)[index];
            index -= length(list);
        }
        throw Error(TGUARD_ERROR_ARGUMENT, "no mast has the number " + std::to_string(number));
    }

  private:
    std::vector<Link> links_in(int32_t list) const {
        const auto from = numbers(list, TGUARD_FIELD_FROM);
        const auto to = numbers(list, TGUARD_FIELD_TO);
        const auto holds = numbers(list, TGUARD_FIELD_HOLDS);
        const auto metres = numbers(list, TGUARD_FIELD_LENGTH);
        const auto spare = numbers(list, TGUARD_FIELD_SPARE);
        const auto at = numbers(list, TGUARD_FIELD_AT);
        std::vector<Link> all;
        for (size_t i = 0; i < from.size(); ++i) {
            all.push_back({static_cast<size_t>(from[i]), static_cast<size_t>(to[i]), holds[i] != 0,
                           metres[i], detail::known(spare[i]), at[i]});
        }
        return all;
    }
};

/// The hertz of a frequency with its unit, such as "868MHz". A bare number is refused.
inline double parse_frequency(const std::string &text) {
    return detail::get<double>(tguard_parse_frequency, detail::c_str(text));
}

/// Finds the fewest relays, or the cheapest sites, that join the stations. `progress` is as for
/// solve.
inline Network link(const Stations &stations, const Options &options = {},
                    const std::function<bool(const Progress &)> &progress = nullptr) {
    return detail::solve<Network>(tguard_stations_link, stations.get(), options, progress);
}

/// Finds whether `relays`, which may stand anywhere on the ground, join the stations.
template <class S, detail::Only<S, Stations> = 0>
Network verify(const S &stations, const Sites &relays, const Options &options = {}) {
    return Network(detail::get<tguard_report *>(tguard_stations_verify, stations.get(),
                                                relays.get(), options.get()));
}

inline std::string outline(const Stations &stations, const Sites &relays,
                           const Options &options = {}, const std::string &crs = "") {
    return detail::text(tguard_stations_outline, stations.get(), relays.get(), options.get(),
                        detail::or_null(crs));
}

/// Restores a Network of `stations` from its JSON form.
template <class Result = Network, class S, detail::Only<S, Stations> = 0>
Result from_json(const S &stations, std::string_view json) {
    return Result(detail::get<tguard_report *>(tguard_report_from_stations_json, stations.get(),
                                               json.data(), json.size()));
}

}  // namespace tguard

#endif  // TGUARD_LINK_HPP
