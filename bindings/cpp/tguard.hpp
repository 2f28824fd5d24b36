// tguard for C++17: a header-only wrapper of the C ABI. tguard.h documents each function.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Options and sites can be moved. All other classes are immutable, cheap to copy, and can be shared
// between threads. Every failure throws tguard::Error.
#ifndef TGUARD_HPP
#define TGUARD_HPP

#include "tguard/jobs.hpp"
#include "tguard/link.hpp"
#include "tguard/region.hpp"

namespace tguard {

inline std::string version() { return tguard_version(); }

}  // namespace tguard

#endif  // TGUARD_HPP
