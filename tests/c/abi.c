// Drives the C ABI of profiles and routes, with NULLs and bad values. Usage: abi MODEL.tif SCRATCH_FILE
#include <math.h>
#include <stdlib.h>

#include "expect.h"

// Three peaks. The outer two are a cover.
static const double DISTANCES[] = {0, 10, 20, 30, 40, 50, 60}, ELEVATIONS[] = {0, 9, 0, 9, 0, 9, 0};
static const char POLYGON[] =
    "{\"type\":\"Polygon\",\"crs\":null,\"coordinates\":[[[5,-1],[15,-1],[15,1],[5,1],[5,-1]]]}";
static const char TABLE[] = "d;z\n0;1,5\n1;-7\n2;3\n3;4\n";

static size_t count_with(const tguard_profile *profile, const tguard_options *options) {
    tguard_report *report = NULL;
    size_t count = 0;
    OK(tguard_profile_solve(profile, options, NULL, NULL, &report));
    OK(tguard_report_count(report, &count));
    tguard_report_free(report);
    return count;
}

static void test_profiles(void) {
    tguard_profile *const untouched = (tguard_profile *)&failures, *profile = untouched;
    const double falling[] = {0, 2, 1, 3}, nans[] = {0, NAN, 2};
    NULLS(tguard_profile_new(NULL, ELEVATIONS, 7, &profile));
    NULLS(tguard_profile_new(DISTANCES, ELEVATIONS, 7, NULL));
    FAILS(INPUT, "two points", tguard_profile_new(NULL, NULL, 0, &profile));
    FAILS(INPUT, "index 2", tguard_profile_new(falling, ELEVATIONS, 4, &profile));
    FAILS(INPUT, "index 1", tguard_profile_new(nans, ELEVATIONS, 3, &profile));
    FAILS(LIMIT, "at most", tguard_profile_new(DISTANCES, ELEVATIONS, (size_t)-1, &profile));
    FAILS(IO, "no such.csv", tguard_profile_read("no such.csv", NULL, &profile));
    FAILS(INPUT, "line 3", tguard_profile_parse("0,1\n1,2\n2,x\n3,4", 15, NULL, &profile));
    NULLS(tguard_profile_read(NULL, NULL, &profile));
    NULLS(tguard_profile_with_id(NULL, "a", &profile));
    EXPECT(profile == untouched);

    tguard_read_options *reading = NULL;
    OK(tguard_read_options_new(&reading));
    FAILS(ARGUMENT, "99", tguard_read_options_set_distance_unit(reading, 99));
    FAILS(ARGUMENT, "-1", tguard_read_options_set_decimal_mark(reading, -1));
    FAILS(ARGUMENT, "step", tguard_read_options_set_step(reading, NAN));
    FAILS(ARGUMENT, "role", tguard_read_options_set_column(reading, "colour", "1"));
    FAILS(ARGUMENT, "UTF-8", tguard_read_options_set_encoding(reading, "\xff"));
    FAILS(UNSUPPORTED, "EPSG:1", tguard_read_options_set_crs(reading, "EPSG:1"));
    NULLS(tguard_read_options_set_dem(reading, NULL));
    NULLS(tguard_read_options_set_nodata(NULL, 0));
    OK(tguard_read_options_set_distance_unit(reading, TGUARD_UNIT_KM));
    OK(tguard_read_options_set_elevation_unit(reading, TGUARD_UNIT_FT));
    OK(tguard_read_options_set_decimal_mark(reading, TGUARD_DECIMAL_MARK_COMMA));
    OK(tguard_read_options_set_encoding(reading, "latin1"));
    OK(tguard_read_options_set_column(reading, "elevation", "2"));
    OK(tguard_read_options_set_nodata(reading, -7));
    OK(tguard_read_options_set_as_profile(reading, 0));

    tguard_profiles *all = NULL;
    tguard_report *report = NULL;
    size_t lines = 0;
    OK(tguard_profiles_parse(TABLE, strlen(TABLE), reading, &all));
    OK(tguard_profiles_length(all, &lines));
    FAILS(ARGUMENT, "index 1", tguard_profiles_get(all, lines, &profile));
    OK(tguard_profiles_get(all, 0, &profile));
    OK(tguard_profile_describe(profile, &report));
    tguard_profile_free(profile);
    EXPECT(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_ELEVATION, 3) == 1.2192);
    EXPECT(number(report, TGUARD_LIST_UNKNOWN, TGUARD_FIELD_TO, 0) == 2000);
    EXPECT(says(report, TGUARD_LIST_WARNINGS, TGUARD_FIELD_MESSAGE, "km"));
    FAILS(ARGUMENT, "not a solution", tguard_report_count(report, &lines));
    tguard_report_free(report);
    tguard_profiles_free(all);
    tguard_read_options_free(reading);
}

static void test_models(const char *path) {
    const double cells[] = {1, 5, -1, 2}, transform[] = {0, 10, 0, 10, 0, -10}, flat[6] = {0},
                 nodata = -1;
    const double x[] = {5, 35}, y[] = {5, 5}, longitude[] = {-84.3, -84.29},
                 latitude[] = {36.3, 36.3};
    tguard_dem *grid = NULL, *merged = NULL, *file = NULL;
    NULLS(tguard_dem_from_grid(cells, 4, 1, NULL, NULL, NULL, &grid));
    FAILS(LIMIT, "at most",
          tguard_dem_from_grid(cells, (size_t)-1, 2, transform, NULL, NULL, &grid));
    FAILS(INPUT, "geotransform", tguard_dem_from_grid(cells, 4, 1, flat, NULL, NULL, &grid));
    FAILS(ARGUMENT, "at least one", tguard_dem_open(NULL, 0, &file));
    OK(tguard_dem_from_grid(cells, 4, 1, transform, NULL, &nodata, &grid));
    OK(tguard_dem_merge((const tguard_dem *const *)&grid, 1, &merged));
    OK(tguard_dem_open(&path, 1, &file));

    tguard_read_options *reading = NULL;
    tguard_profile *profile = NULL, *wooded = NULL;
    tguard_report *report = NULL;
    OK(tguard_read_options_new(&reading));
    OK(tguard_read_options_set_dem(reading, merged));
    tguard_dem_free(merged);
    FAILS(INPUT, "no CRS", tguard_profile_from_line(x, y, NULL, 2, reading, &profile));
    OK(tguard_read_options_set_dem_crs(reading, "EPSG:3857"));
    OK(tguard_profile_from_line(x, y, NULL, 2, reading, &profile));
    OK(tguard_profile_describe(profile, &report));
    EXPECT(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_ELEVATION, 1) == 5);
    EXPECT(isnan(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_ELEVATION, 2)));
    EXPECT(says(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_CRS, "EPSG:3857"));
    tguard_report_free(report);
    tguard_profile_free(profile);

    OK(tguard_read_options_set_dem(reading, file));
    OK(tguard_read_options_set_dem_crs(reading, "EPSG:4326"));
    OK(tguard_read_options_set_crs(reading, "EPSG:4326"));
    OK(tguard_read_options_set_step(reading, 100));
    FAILS(INPUT, "misses", tguard_profile_from_line(x, y, NULL, 2, reading, &profile));
    OK(tguard_profile_from_line(longitude, latitude, NULL, 2, reading, &profile));
    OK(tguard_profile_with_clutter_model(profile, file, &wooded));
    OK(tguard_profile_describe(wooded, &report));
    EXPECT(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_DISTANCE, 3) == 300);
    EXPECT(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_CLUTTER, 3) > 200);
    tguard_report_free(report);
    tguard_profile_free(wooded);
    tguard_profile_free(profile);
    tguard_read_options_free(reading);
    tguard_dem_free(file);
    tguard_dem_free(grid);
}

static void test_options(const tguard_profile *profile) {
    tguard_options *options = NULL;
    NULLS(tguard_options_new(NULL));
    OK(tguard_options_new(&options));
    NULLS(tguard_options_set_threads(NULL, 1));
    NULLS(tguard_options_set_sites(options, NULL));
    FAILS(ARGUMENT, "GUARDS", tguard_options_set_guards(options, 2));
    FAILS(ARGUMENT, "COVER", tguard_options_set_cover(options, -1));
    FAILS(ARGUMENT, "SOLVER", tguard_options_set_solver(options, 3));
    FAILS(ARGUMENT, "epsilon", tguard_options_set_epsilon(options, 0));
    FAILS(ARGUMENT, "time limit", tguard_options_set_time_limit(options, -1));
    FAILS(ARGUMENT, "observer height", tguard_options_set_observer_height(options, -1));
    FAILS(ARGUMENT, "target height", tguard_options_set_target_height(options, NAN));
    FAILS(ARGUMENT, "range", tguard_options_set_max_range(options, INFINITY));
    FAILS(ARGUMENT, "refraction", tguard_options_set_refraction(options, NAN));
    FAILS(ARGUMENT, "offset", tguard_options_set_max_offset(options, -1));
    FAILS(ARGUMENT, "redundancy", tguard_options_set_redundancy(options, 0));
    FAILS(ARGUMENT, "budget", tguard_options_set_budget(options, 0));
    FAILS(ARGUMENT, "forbid", tguard_options_forbid(options, 5, 5));
    FAILS(INPUT, "GeoJSON", tguard_options_ignore_area(options, TABLE, strlen(TABLE), NULL));
    // The refused values have changed nothing.
    EXPECT(count_with(profile, options) == 2);
    OK(tguard_options_ignore(options, -1, 10));
    OK(tguard_options_ignore(options, 50, 61));
    EXPECT(count_with(profile, options) == 1);
    OK(tguard_options_set_curvature(options, 0));
    OK(tguard_options_set_max_range(options, 10));
    EXPECT(count_with(profile, options) == 2);
    OK(tguard_options_set_solver(options, TGUARD_SOLVER_PTAS));
    OK(tguard_options_set_budget(options, 1));
    tguard_report *report = NULL;
    FAILS(UNSUPPORTED, "budget", tguard_profile_solve(profile, options, NULL, NULL, &report));
    OK(tguard_options_set_solver(options, TGUARD_SOLVER_EXACT));
    OK(tguard_profile_solve(profile, options, NULL, NULL, &report));
    EXPECT(fabs(number(report, TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN, 1) - 20) < 1e-9);
    tguard_report_free(report);
    // This profile has no coordinates to lay polygons on.
    OK(tguard_options_forbid_area(options, POLYGON, strlen(POLYGON), NULL));
    FAILS(INPUT, "coordinates", tguard_profile_solve(profile, options, NULL, NULL, &report));
    tguard_options_free(options);
}

static void test_sites(const tguard_profile *profile) {
    const double places[] = {10, 50}, nans[] = {1, NAN};
    tguard_sites *sites = NULL, *parsed = NULL;
    tguard_options *options = NULL;
    tguard_report *report = NULL;
    tguard_views *views = NULL;
    size_t count = 0;
    double ends[2];
    int32_t code = -1;
    OK(tguard_sites_new(&sites));
    FAILS(INPUT, "index 1", tguard_sites_add_distances(sites, nans, 2));
    FAILS(INPUT, "p/q", tguard_sites_add_exact(sites, "1/0"));
    NULLS(tguard_sites_add_points(sites, places, NULL, 2, NULL));
    OK(tguard_sites_add_distances(sites, places, 1));
    OK(tguard_sites_add_exact(sites, "100/2"));
    OK(tguard_sites_length(sites, &count));
    FAILS(ARGUMENT, "index 2", tguard_sites_set_id(sites, count, "a"));
    FAILS(ARGUMENT, "cost", tguard_sites_set_cost(sites, 0, -1));
    OK(tguard_sites_set_id(sites, 0, "west"));
    OK(tguard_sites_set_line(sites, 0, "any"));
    OK(tguard_sites_set_cost(sites, 0, 1.5));
    OK(tguard_sites_set_cost(sites, 1, 2));
    OK(tguard_sites_set_height(sites, 1, 0));
    OK(tguard_sites_assign(sites, &profile, 1));

    OK(tguard_profile_visibility(profile, sites, NULL, &views));
    OK(tguard_views_count(views, &count));
    FAILS(ARGUMENT, "index 2", tguard_views_length(views, count, &count));
    FAILS(ARGUMENT, "capacity", tguard_views_numbers(views, 0, ends, 2));
    OK(tguard_views_length(views, 0, &count));
    EXPECT(count == 2);  // from 0 to 30, and the peak at 50, which it grazes
    tguard_views_free(views);

    OK(tguard_options_new(&options));
    OK(tguard_options_set_sites(options, sites));
    OK(tguard_profile_solve(profile, options, NULL, NULL, &report));
    EXPECT(number(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_COST, 0) == 3.5);
    EXPECT(says(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_ID, "west"));
    tguard_report_free(report);

    OK(tguard_sites_parse("distance\n45\n", 12, NULL, &parsed));
    OK(tguard_options_set_targets(options, parsed));
    OK(tguard_options_forbid(options, 49, 51));
    OK(tguard_profile_solve(profile, options, NULL, NULL, &report));
    OK(tguard_report_status(report, &code));
    EXPECT(code == TGUARD_STATUS_INFEASIBLE && length(report, TGUARD_LIST_UNSEEN_TARGETS) == 1);
    EXPECT(says(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_MESSAGE, "forbidden"));
    tguard_report_free(report);
    OK(tguard_options_set_existing(options, parsed));
    EXPECT(count_with(profile, options) == 0);

    OK(tguard_profile_verify(profile, parsed, NULL, &report));
    OK(tguard_report_complete(report, &code));
    EXPECT(code == 0 && number(report, TGUARD_LIST_UNSEEN, TGUARD_FIELD_TO, 0) == 30);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_LENGTH_SEEN, 0) == 20);
    tguard_report_free(report);
    tguard_options_free(options);
    tguard_sites_free(parsed);
    tguard_sites_free(sites);
}

static int32_t cancel(void *calls, double fraction, size_t round, size_t count) {
    EXPECT(fraction == 0 && round == 0 && count == 0);
    return ++*(int *)calls;
}

static void test_reports(const tguard_profile *profile, const char *scratch) {
    tguard_report *report = NULL, *restored = NULL;
    tguard_text *text = NULL;
    tguard_sites *guards = NULL;
    int calls = 0;
    int32_t code = -1;
    size_t bound = 0;
    NULLS(tguard_profile_solve(NULL, NULL, NULL, NULL, &report));
    OK(tguard_profile_solve(profile, NULL, cancel, &calls, &report));
    OK(tguard_report_stopped(report, &code));
    OK(tguard_report_lower_bound(report, &bound));
    EXPECT(calls == 1 && code == TGUARD_STOP_CANCELLED && bound <= 2);
    FAILS(ARGUMENT, "LIST", tguard_report_length(report, 99, &bound));
    FAILS(ARGUMENT, "FIELD",
          tguard_report_numbers(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_ID, NULL, 0));
    NULLS(tguard_report_numbers(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_X, NULL, 9));
    FAILS(ARGUMENT, "index 9",
          tguard_report_text(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_ID, 9, &text));
    FAILS(ARGUMENT, "FORMAT", tguard_report_render(report, 99, &text));
    FAILS(ARGUMENT, "budget", tguard_report_render(report, TGUARD_FORMAT_CURVE, &text));

    OK(tguard_report_render_all((const tguard_report *const *)&report, 1, TGUARD_FORMAT_JSON,
                                &text));
    FAILS(INPUT, "malformed",
          tguard_report_from_json(profile, tguard_text_data(text), 9, &restored));
    OK(tguard_report_from_json(profile, tguard_text_data(text), tguard_text_length(text),
                               &restored));
    FAILS(IO, "no/such", tguard_text_write(text, "no/such/folder"));
    OK(tguard_text_write(text, scratch));
    tguard_text_free(text);
    OK(tguard_sites_read(scratch, NULL, &guards));
    OK(tguard_sites_add_guards(guards, restored));
    OK(tguard_sites_length(guards, &bound));
    EXPECT(bound == 2 * length(report, TGUARD_LIST_GUARDS));
    tguard_profiles *lines = NULL;
    FAILS(INPUT, "no line", tguard_profiles_read(scratch, NULL, &lines));
    tguard_sites_free(guards);
    tguard_report_free(restored);
    tguard_report_free(report);

    OK(tguard_profile_discretize(profile, NULL, &report));
    EXPECT(length(report, TGUARD_LIST_CANDIDATES) == 7 &&
           length(report, TGUARD_LIST_WITNESSES) == 4);
    tguard_report_free(report);
    FAILS(ARGUMENT, "MODEL_FORMAT", tguard_profile_export_model(profile, NULL, 2, &text));
    OK(tguard_profile_export_model(profile, NULL, TGUARD_MODEL_FORMAT_MPS, &text));
    EXPECT(strstr(tguard_text_data(text), "ENDATA") != NULL);
    tguard_text_free(text);

    tguard_profile *wooded = NULL;
    FAILS(INPUT, "7 vertices", tguard_profile_with_clutter(profile, ELEVATIONS, 6, &wooded));
    OK(tguard_profile_with_clutter(profile, ELEVATIONS, 7, &wooded));
    EXPECT(count_with(wooded, NULL) == 4);  // only the valley floors are clear
    tguard_profile_free(wooded);
}

// Redundancy on rough ground leaves components that only HiGHS solves.
static void test_integer_program(void) {
    double x[400], y[400];
    unsigned seed = 1;
    for (int i = 0; i < 400; i++) {
        seed = seed * 1103515245u + 12345u;
        x[i] = i;
        y[i] = (i ? y[i - 1] : 0) + (int)((seed >> 16) % 21) - 10;
    }
    tguard_profile *profile = NULL;
    tguard_options *options = NULL;
    OK(tguard_profile_new(x, y, 400, &profile));
    OK(tguard_options_new(&options));
    OK(tguard_options_set_observer_height(options, 12));
    const size_t once = count_with(profile, options);
    OK(tguard_options_set_redundancy(options, 3));
    EXPECT(count_with(profile, options) >= 3 * once);
    tguard_options_free(options);
    tguard_profile_free(profile);
}

static void test_routes(const char *path) {
    const double x[] = {-84.36, -84.35, -84.33}, y[] = {36.37, 36.35, 36.36};
    const char line[] = "{\"type\":\"LineString\",\"coordinates\":[[-84.36,36.37],[-84.35,36.35]]}";
    size_t points = 3, count = 0, lines[64] = {9};
    tguard_dem *dem = NULL, *trees = NULL;
    tguard_read_options *reading = NULL;
    tguard_route *route = NULL, *other = NULL;
    OK(tguard_dem_open(&path, 1, &dem));
    OK(tguard_read_options_new(&reading));
    FAILS(ARGUMENT, "model", tguard_route_from_lines(x, y, &points, 1, reading, &route));
    OK(tguard_read_options_set_dem(reading, dem));
    OK(tguard_read_options_set_geodesic(reading, 0));
    OK(tguard_route_from_lines(x, y, &points, 1, reading, &route));
    OK(tguard_route_parse(line, strlen(line), reading, &other));
    tguard_route_free(other);
    OK(tguard_read_options_set_layer(reading, "roads"));
    FAILS(IO, "absent", tguard_route_read("absent", reading, &other));
    OK(tguard_dem_with_heights(dem, 0.01, 0, "m", &trees));
    OK(tguard_route_with_clutter_model(route, trees, &other));
    OK(tguard_route_length(other, &count));
    EXPECT(count == 1);
    tguard_profile *first = NULL;
    OK(tguard_route_get(other, 0, &first));

    tguard_options *options = NULL;
    tguard_report *solution = NULL, *restored = NULL, *checked = NULL, *described = NULL;
    OK(tguard_options_new(&options));
    FAILS(IO, "absent", tguard_options_forbid_file(options, "absent", NULL));
    FAILS(IO, "absent", tguard_options_ignore_file(options, "absent", NULL));
    OK(tguard_options_set_observer_height(options, 20));
    OK(tguard_options_set_corridor(options, 150));
    OK(tguard_options_set_witnesses(options, 1));
    OK(tguard_options_set_leeway(options, 1));
    OK(tguard_route_solve(route, options, NULL, NULL, &solution));
    OK(tguard_route_describe(route, &described));
    EXPECT(length(solution, TGUARD_LIST_WITNESSES) >= length(solution, TGUARD_LIST_GUARDS));
    EXPECT(number(solution, TGUARD_LIST_GUARDS, TGUARD_FIELD_OFFSET, 0) <= 150);
    EXPECT(number(solution, TGUARD_LIST_GUARDS, TGUARD_FIELD_ALTERNATIVES, 0) >= 0);

    tguard_text *json = NULL, *outline = NULL;
    tguard_sites *guards = NULL;
    tguard_views *views = NULL;
    OK(tguard_report_render(solution, TGUARD_FORMAT_JSON, &json));
    const char *data = tguard_text_data(json);
    OK(tguard_report_from_route_json(route, data, strlen(data), &restored));
    OK(tguard_sites_parse(data, strlen(data), NULL, &guards));
    OK(tguard_route_verify(route, guards, options, &checked));
    EXPECT(length(checked, TGUARD_LIST_UNSEEN) == 0);
    OK(tguard_route_visibility(route, guards, options, &views));
    OK(tguard_views_lines(views, 0, lines, 64));
    OK(tguard_route_outline(route, guards, options, &outline));
    EXPECT(lines[0] == 0 && strstr(tguard_text_data(outline), "Polygon"));

    tguard_views_free(views);
    tguard_sites_free(guards);
    tguard_text_free(json);
    tguard_text_free(outline);
    tguard_report *reports[] = {solution, restored, checked, described};
    for (size_t i = 0; i < 4; i++) tguard_report_free(reports[i]);
    tguard_options_free(options);
    tguard_profile_free(first);
    tguard_route_free(route);
    tguard_route_free(other);
    tguard_read_options_free(reading);
    tguard_dem_free(trees);
    tguard_dem_free(dem);
}

int main(int argc, char **argv) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", TGUARD_VERSION_MAJOR, TGUARD_VERSION_MINOR,
             TGUARD_VERSION_PATCH);
    EXPECT(argc == 3 && !strcmp(tguard_version(), version) && !*tguard_error_message());
    EXPECT(!*tguard_text_data(NULL) && tguard_text_length(NULL) == 0);
    tguard_dem_free(NULL);
    tguard_options_free(NULL);
    tguard_profile_free(NULL);
    tguard_profiles_free(NULL);
    tguard_read_options_free(NULL);
    tguard_report_free(NULL);
    tguard_sites_free(NULL);
    tguard_text_free(NULL);
    tguard_views_free(NULL);

    tguard_profile *profile = NULL;
    OK(tguard_profile_new(DISTANCES, ELEVATIONS, 7, &profile));
    test_profiles();
    test_models(argv[1]);
    test_routes(argv[1]);
    test_options(profile);
    test_sites(profile);
    test_reports(profile, argv[2]);
    test_integer_program();
    tguard_profile_free(profile);
    return failures != 0;
}
