// Drives the C ABI of the rules of place, shares, attributes, own sight and GeoPackages.
// Usage: planning MODEL.tif SCRATCH_FILE
#include <math.h>

#include "expect.h"

static const char ROADS[] =
    "{\"type\":\"FeatureCollection\",\"features\":["
    "{\"type\":\"Feature\",\"properties\":{\"name\":\"open\"},\"geometry\":{\"type\":\"LineString\","
    "\"coordinates\":[[-84.36,36.37],[-84.35,36.35],[-84.33,36.36]]}},"
    "{\"type\":\"Feature\",\"properties\":{\"name\":\"under\",\"tunnel\":\"yes\"},\"geometry\":"
    "{\"type\":\"LineString\",\"coordinates\":[[-84.33,36.36],[-84.32,36.36]]}}]}";
static const char WEST[] =
    "{\"type\":\"Polygon\",\"coordinates\":"
    "[[[-85,36],[-84.345,36],[-84.345,37],[-85,37],[-85,36]]]}";
static const char TRACK[] =
    "{\"type\":\"LineString\",\"coordinates\":[[-84.35,36.34],[-84.35,36.38]]}";

static tguard_route *roads(const tguard_dem *dem, const char *condition, int32_t drape_all) {
    tguard_read_options *reading = NULL;
    tguard_route *route = NULL;
    OK(tguard_read_options_new(&reading));
    OK(tguard_read_options_set_dem(reading, dem));
    FAILS(ARGUMENT, "empty", tguard_read_options_set_where(reading, " "));
    if (condition) OK(tguard_read_options_set_where(reading, condition));
    OK(tguard_read_options_set_drape_all(reading, drape_all));
    OK(tguard_route_parse(TEXT(ROADS), reading, &route));
    tguard_read_options_free(reading);
    return route;
}

static size_t lines_of(tguard_route *route) {
    size_t count = 0;
    OK(tguard_route_length(route, &count));
    tguard_route_free(route);
    return count;
}

static tguard_options *towers(void) {
    tguard_options *options = NULL;
    OK(tguard_options_new(&options));
    OK(tguard_options_set_observer_height(options, 20));
    OK(tguard_options_set_corridor(options, 150));
    return options;
}

// Frees the options.
static tguard_report *plan(const tguard_route *route, tguard_options *options) {
    tguard_report *report = NULL;
    OK(tguard_route_solve(route, options, NULL, NULL, &report));
    EXPECT(length(report, TGUARD_LIST_GUARDS) > 0);
    tguard_options_free(options);
    return report;
}

// Whether the field of every guard is between two values. Frees the report.
static int all_between(tguard_report *report, int32_t field, double low, double high) {
    int all = 1;
    for (size_t i = 0; i < length(report, TGUARD_LIST_GUARDS); i++) {
        const double value = number(report, TGUARD_LIST_GUARDS, field, i);
        all = all && low <= value && value <= high;
    }
    tguard_report_free(report);
    return all;
}

static void test_rules_of_place(const tguard_route *route) {
    tguard_options *options = towers();
    FAILS(ARGUMENT, "slope", tguard_options_set_max_slope(options, NAN));
    FAILS(INPUT, "polygon", tguard_options_within_area(options, TEXT(TRACK), NULL));
    FAILS(IO, "absent", tguard_options_within_file(options, "absent", NULL));
    FAILS(ARGUMENT, "near distance", tguard_options_near_lines(options, TEXT(TRACK), -1, NULL));
    FAILS(IO, "absent", tguard_options_near_file(options, "absent", 1, NULL));
    EXPECT(!all_between(plan(route, options), TGUARD_FIELD_X, -85, -84.345));

    options = towers();
    OK(tguard_options_set_max_slope(options, 8));
    EXPECT(all_between(plan(route, options), TGUARD_FIELD_SLOPE, 0, 8));
    options = towers();
    OK(tguard_options_within_area(options, TEXT(WEST), NULL));
    EXPECT(all_between(plan(route, options), TGUARD_FIELD_X, -85, -84.345));
    options = towers();
    OK(tguard_options_near_lines(options, TEXT(TRACK), 170, NULL));
    EXPECT(all_between(plan(route, options), TGUARD_FIELD_X, -84.352, -84.348));
}

static void test_a_share_in_a_geopackage(const tguard_route *route, const char *scratch) {
    tguard_options *options = towers();
    FAILS(ARGUMENT, "0.95 for 95%", tguard_options_set_min_share(options, 95));
    OK(tguard_options_set_min_share(options, 0.6));
    tguard_report *report = plan(route, options);
    const double share = number(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_SHARE, 0);
    EXPECT(0.6 <= share && share < 1);
    EXPECT(number(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_MIN_SHARE, 0) == 0.6);
    EXPECT(isnan(number(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_COUNT_FOR_95, 0)));
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_NUMBER, 0) == 1);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_MORE_ALTERNATIVES, 0) == 0);

    int32_t format = -1;
    size_t count = 0;
    tguard_text *text = NULL;
    tguard_sites *stored = NULL;
    FAILS(UNSUPPORTED, "ogr2ogr", tguard_format_of_path("plan.shp", &format));
    OK(tguard_format_of_path("plan.GPKG", &format));
    EXPECT(format == TGUARD_FORMAT_GPKG);
    FAILS(ARGUMENT, "no text", tguard_report_render(report, format, &text));
    NULLS(tguard_report_write(NULL, scratch, format));
    OK(tguard_report_write(report, scratch, format));
    OK(tguard_report_write_all((const tguard_report *const *)&report, 1, scratch, format));
    FAILS(IO, "GeoPackage", tguard_report_write(report, scratch, TGUARD_FORMAT_TEXT));
    OK(tguard_sites_read(scratch, NULL, &stored));
    OK(tguard_sites_length(stored, &count));
    EXPECT(count == length(report, TGUARD_LIST_GUARDS) && remove(scratch) == 0);
    tguard_sites_free(stored);
    tguard_report_free(report);
}

static void test_own_sight(const tguard_route *route) {
    const double x = -84.35, y = 36.35;
    tguard_sites *sites = NULL;
    tguard_report *report = NULL;
    OK(tguard_sites_new(&sites));
    OK(tguard_sites_add_points(sites, &x, &y, 1, NULL));
    FAILS(ARGUMENT, "range", tguard_sites_set_range(sites, 0, 0));
    FAILS(ARGUMENT, "empty", tguard_sites_set_sector(sites, 0, 10, 10));
    FAILS(ARGUMENT, "weight", tguard_sites_set_weight(sites, 0, -1));
    OK(tguard_sites_set_height(sites, 0, 500));
    OK(tguard_sites_set_range(sites, 0, 400));
    OK(tguard_sites_set_sector(sites, 0, -60, 10));
    OK(tguard_sites_set_target_height(sites, 0, 3));
    OK(tguard_route_verify(route, sites, NULL, &report));
    // Only the leg to the north-west is in the sector.
    EXPECT(fabs(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_LENGTH_SEEN, 0) - 400) < 1);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_RANGE, 0) == 400);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_SECTOR_FROM, 0) == 300);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_SECTOR_TO, 0) == 10);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_TARGET_HEIGHT, 0) == 3);
    tguard_report_free(report);
    tguard_sites_free(sites);
}

static void test_surface_models(const tguard_route *route, const tguard_dem *dem) {
    tguard_dem *canopy = NULL;
    tguard_route *wooded = NULL;
    tguard_profile *line = NULL, *wooded_line = NULL;
    tguard_report *report = NULL;
    OK(tguard_dem_with_heights(dem, 1, 25, NULL, &canopy));
    OK(tguard_route_get(route, 0, &line));
    OK(tguard_profile_with_surface_model(line, canopy, &wooded_line));
    OK(tguard_profile_describe(wooded_line, &report));
    EXPECT(fabs(number(report, TGUARD_LIST_VERTICES, TGUARD_FIELD_CLUTTER, 3) - 25) < 1e-3);
    tguard_report_free(report);

    tguard_options *options = towers();
    NULLS(tguard_route_with_surface_model(route, NULL, &wooded));
    OK(tguard_route_with_surface_model(route, canopy, &wooded));
    OK(tguard_route_solve(wooded, options, NULL, NULL, &report));
    EXPECT(says(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_MESSAGE, "clears the clutter"));
    tguard_report_free(report);
    tguard_options_free(options);
    tguard_profile_free(wooded_line);
    tguard_profile_free(line);
    tguard_route_free(wooded);
    tguard_dem_free(canopy);
}

int main(int argc, char **argv) {
    tguard_dem *dem = NULL;
    EXPECT(argc == 3);
    OK(tguard_dem_open((const char *const *)&argv[1], 1, &dem));
    EXPECT(lines_of(roads(dem, NULL, 0)) == 1);
    EXPECT(lines_of(roads(dem, NULL, 1)) == 2);
    EXPECT(lines_of(roads(dem, "name LIKE 'un%'", 1)) == 1);

    tguard_route *route = roads(dem, NULL, 0);
    test_rules_of_place(route);
    test_a_share_in_a_geopackage(route, argv[2]);
    test_own_sight(route);
    test_surface_models(route, dem);
    tguard_route_free(route);
    tguard_dem_free(dem);
    return failures != 0;
}
