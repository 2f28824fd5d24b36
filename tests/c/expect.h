// What the C tests share: checks, and short ways to read a report.
#include <stdio.h>
#include <string.h>
#include <tguard.h>

static int failures;

#define EXPECT(condition) expect(condition, __LINE__, #condition)
#define TEXT(text) text, strlen(text)
#define OK(call) EXPECT((call) == TGUARD_OK)
// The call must fail with this status, and with these words in its message.
#define FAILS(kind, words, call) \
    EXPECT((call) == TGUARD_ERROR_##kind && strstr(tguard_error_message(), words))
#define NULLS(call) FAILS(ARGUMENT, "is NULL", call)

static void expect(int is_true, int line, const char *what) {
    if (!is_true) {
        fprintf(stderr, "line %d: %s\n  last message: %s\n", line, what, tguard_error_message());
        failures++;
    }
}

static inline double number(const tguard_report *report, int32_t list, int32_t field, size_t index) {
    double values[512] = {0};
    OK(tguard_report_numbers(report, list, field, values, 512));
    return values[index];
}

static inline size_t length(const tguard_report *report, int32_t list) {
    size_t rows = 0;
    OK(tguard_report_length(report, list, &rows));
    return rows;
}

// Frees the text.
static inline int holds(tguard_text *text, const char *words) {
    const int found = strstr(tguard_text_data(text), words) != NULL;
    tguard_text_free(text);
    return found;
}

static inline int says(const tguard_report *report, int32_t list, int32_t field, const char *words) {
    tguard_text *text = NULL;
    OK(tguard_report_text(report, list, field, 0, &text));
    return holds(text, words);
}
