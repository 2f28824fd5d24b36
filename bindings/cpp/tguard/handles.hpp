// Calls into the C ABI, and handles that free themselves.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef TGUARD_HANDLES_HPP
#define TGUARD_HANDLES_HPP

#include <cmath>
#include <memory>

#include "types.hpp"

namespace tguard {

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

inline std::optional<size_t> known_count(double value) {
    if (std::isnan(value)) return std::nullopt;
    return static_cast<size_t>(value);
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

inline std::vector<std::string> lines_of(const std::string &text) {
    std::vector<std::string> lines;
    size_t start = 0;
    for (size_t end; (end = text.find('\n', start)) != std::string::npos; start = end + 1)
        lines.push_back(text.substr(start, end - start));
    return lines;
}

/// Lists of points, as the C ABI takes them.
struct Paths {
    std::vector<double> x, y;
    std::vector<size_t> counts;

    void add(const std::vector<std::array<double, 2>> &points) {
        counts.push_back(points.size());
        for (const auto &point : points) {
            x.push_back(point[0]);
            y.push_back(point[1]);
        }
    }
};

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

}  // namespace tguard

#endif  // TGUARD_HANDLES_HPP
