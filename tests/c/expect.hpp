// What the C++ tests share.
#include <atomic>
#include <iostream>
#include <tguard.hpp>

static std::atomic<int> failures;

#define EXPECT(condition) expect(condition, __LINE__, #condition)

static void expect(bool holds, int line, const char *what) {
    if (!holds) {
        std::cerr << "line " << line << ": " << what << '\n';
        ++failures;
    }
}

template <class Function>
static std::string message_of(Function function) {
    try {
        function();
    } catch (const std::exception &error) {
        return error.what();
    }
    return "";
}

static bool has(const std::string &text, const char *words) {
    return text.find(words) != std::string::npos;
}
