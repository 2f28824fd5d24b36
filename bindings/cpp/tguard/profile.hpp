// Profiles, and the ways to get one.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_PROFILE_HPP
#define TGUARD_PROFILE_HPP

#include <string_view>
#include <variant>

#include "reading.hpp"
#include "report.hpp"

namespace tguard {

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
    Profile with_surface_model(const Dem &model) const {
        return make(tguard_profile_with_surface_model, get(), model.get());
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

}  // namespace tguard

#endif  // TGUARD_PROFILE_HPP
