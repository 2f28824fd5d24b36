// Drives the C ABI of regions and viewsheds. Usage: regions MODEL.tif SCRATCH_FILE
#include <math.h>

#include "expect.h"

// Level ground of 11 by 5 cells of 10 m. Column 5 is a wall, and the first cell is a void.
enum { WIDTH = 11, HEIGHT = 5, CELLS = WIDTH * HEIGHT, WALL = 5 };
static const double TRANSFORM[] = {500000, 10, 0, 4000050, 0, -10};
static const char CRS[] = "EPSG:32616";
// The whole grid, and a hole around the last cell.
static const double X[] = {500000, 500110, 500110, 500000, 500000,
                           500102, 500108, 500108, 500102, 500102};
static const double Y[] = {4000000, 4000000, 4000050, 4000050, 4000000,
                           4000002, 4000002, 4000008, 4000008, 4000002};

static tguard_dem *walled(void) {
    double heights[CELLS] = {NAN};
    tguard_dem *dem = NULL;
    for (int row = 0; row < HEIGHT; row++) heights[row * WIDTH + WALL] = 100;
    OK(tguard_dem_from_grid(heights, WIDTH, HEIGHT, TRANSFORM, CRS, NULL, &dem));
    return dem;
}

// Frees the region.
static size_t cells_of(tguard_region *region) {
    size_t count = 0;
    OK(tguard_region_cell_count(region, &count));
    tguard_region_free(region);
    return count;
}

static tguard_region *test_making(const tguard_dem *dem) {
    const size_t counts[] = {5, 5}, rings = 2, none = 0, too_many = (size_t)-1;
    const char polygon[] =
        "{\"type\":\"Polygon\",\"coordinates\":"
        "[[[499000,4000000],[500020,4000000],[500020,4000050],[499000,4000050],[499000,4000000]]]}";
    tguard_read_options *reading = NULL;
    tguard_region *region = NULL, *other = NULL;
    tguard_text *text = NULL;
    OK(tguard_read_options_new(&reading));
    FAILS(ARGUMENT, "model", tguard_region_from_model(reading, &region));
    OK(tguard_read_options_set_dem(reading, dem));
    OK(tguard_region_from_model(reading, &other));
    EXPECT(cells_of(other) == CELLS);

    OK(tguard_read_options_set_crs(reading, CRS));
    FAILS(IO, "absent", tguard_region_read("absent", reading, &other));
    OK(tguard_region_parse(TEXT(polygon), reading, &other));
    OK(tguard_region_warnings(other, &text));
    EXPECT(holds(text, "leaves the elevation model") && cells_of(other) == 2 * HEIGHT);

    NULLS(tguard_region_from_polygons(X, NULL, counts, &rings, 1, reading, &region));
    FAILS(INPUT, "no ring", tguard_region_from_polygons(X, Y, counts, &none, 1, reading, &region));
    FAILS(LIMIT, "most", tguard_region_from_polygons(X, Y, counts, &too_many, 1, reading, &region));
    OK(tguard_region_from_polygons(X, Y, counts, &rings, 1, reading, &region));
    OK(tguard_region_crs(region, &text));
    EXPECT(holds(text, CRS));
    OK(tguard_region_with_clutter_model(region, dem, &other));
    EXPECT(cells_of(other) == CELLS - 1);
    OK(tguard_region_with_surface_model(region, dem, &other));
    EXPECT(cells_of(other) == CELLS - 1);
    tguard_read_options_free(reading);
    return region;
}

// A guard in the west sees up to the top of the wall. Frees the viewshed.
static void expect_the_west(tguard_viewshed *viewshed, const char *scratch) {
    size_t width = 0, height = 0;
    uint16_t counts[CELLS];
    double transform[6];
    tguard_text *crs = NULL;
    OK(tguard_viewshed_width(viewshed, &width));
    OK(tguard_viewshed_height(viewshed, &height));
    OK(tguard_viewshed_geotransform(viewshed, transform));
    OK(tguard_viewshed_crs(viewshed, &crs));
    EXPECT(holds(crs, CRS) && width == WIDTH && height == HEIGHT);
    for (int i = 0; i < 6; i++) EXPECT(transform[i] == TRANSFORM[i]);
    FAILS(ARGUMENT, "capacity", tguard_viewshed_counts(viewshed, counts, CELLS - 1));
    OK(tguard_viewshed_counts(viewshed, counts, CELLS));
    EXPECT(counts[0] == TGUARD_VIEWSHED_NODATA && counts[CELLS - 1] == TGUARD_VIEWSHED_NODATA);
    for (int cell = 1; cell < CELLS - 1; cell++) EXPECT(counts[cell] == (cell % WIDTH <= WALL));

    tguard_dem *written = NULL;
    FAILS(IO, "no/such", tguard_viewshed_write(viewshed, "no/such/folder.tif"));
    OK(tguard_viewshed_write(viewshed, scratch));
    OK(tguard_dem_open(&scratch, 1, &written));
    tguard_dem_free(written);
    tguard_viewshed_free(viewshed);
}

static void test_checking(const tguard_region *region, const char *scratch) {
    const double x = 500025, y = 4000015;
    tguard_sites *guards = NULL;
    tguard_report *report = NULL;
    tguard_viewshed *viewshed = NULL;
    tguard_text *text = NULL;
    OK(tguard_sites_new(&guards));
    OK(tguard_sites_add_points(guards, &x, &y, 1, NULL));
    OK(tguard_sites_set_height(guards, 0, 5));
    OK(tguard_region_viewshed(region, guards, NULL, &viewshed));
    expect_the_west(viewshed, scratch);
    OK(tguard_region_verify(region, guards, NULL, &report));
    OK(tguard_report_viewshed(report, &viewshed));
    expect_the_west(viewshed, scratch);
    EXPECT(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_LENGTH_SEEN, 0) == 6 * HEIGHT - 1);
    EXPECT(isnan(number(report, TGUARD_LIST_GUARDS, TGUARD_FIELD_DISTANCE, 0)));
    EXPECT(length(report, TGUARD_LIST_UNSEEN) == HEIGHT && !length(report, TGUARD_LIST_VERTICES));
    EXPECT(number(report, TGUARD_LIST_UNSEEN, TGUARD_FIELD_FROM, 0) == WALL + 1);
    EXPECT(number(report, TGUARD_LIST_UNKNOWN, TGUARD_FIELD_TO, 0) == 1);
    EXPECT(says(report, TGUARD_LIST_SUMMARY, TGUARD_FIELD_CRS, CRS));
    OK(tguard_region_outline(region, NULL, NULL, "EPSG:4326", &text));
    EXPECT(holds(text, ",36.14"));
    tguard_report_free(report);
    tguard_sites_free(guards);
}

static int32_t cancel(void *calls, double fraction, size_t round, size_t count) {
    EXPECT(fraction == 0 && round == 0 && count == 0);
    return ++*(int *)calls;
}

static void test_solving(const tguard_region *region, const tguard_dem *dem) {
    tguard_options *options = NULL;
    tguard_report *report = NULL, *restored = NULL;
    tguard_text *json = NULL;
    int calls = 0;
    int32_t code = -1;
    OK(tguard_options_new(&options));
    OK(tguard_options_set_observer_height(options, 5));
    OK(tguard_options_set_cover(options, TGUARD_COVER_REGION));
    OK(tguard_region_solve(region, options, cancel, &calls, &report));
    EXPECT(calls == 1);
    tguard_report_free(report);

    OK(tguard_region_solve(region, options, NULL, NULL, &report));
    OK(tguard_report_render(report, TGUARD_FORMAT_JSON, &json));
    OK(tguard_report_from_region_json(region, TEXT(tguard_text_data(json)), &restored));
    OK(tguard_report_status(restored, &code));
    EXPECT(code == TGUARD_STATUS_OPTIMAL && length(restored, TGUARD_LIST_GUARDS) == 1);
    EXPECT(number(restored, TGUARD_LIST_GUARDS, TGUARD_FIELD_ELEVATION, 0) == 100);
    EXPECT(number(restored, TGUARD_LIST_SUMMARY, TGUARD_FIELD_COUNT_FOR_95, 0) == 1);
    tguard_text_free(json);
    tguard_report_free(restored);
    tguard_report_free(report);

    // With the heights as weights, only the wall counts.
    NULLS(tguard_options_set_weights(options, NULL));
    OK(tguard_options_set_weights(options, dem));
    OK(tguard_options_set_budget(options, 1));
    OK(tguard_region_solve(region, options, NULL, NULL, &report));
    EXPECT(number(report, TGUARD_LIST_CURVE, TGUARD_FIELD_SEEN, 1) == 100 * HEIGHT);
    tguard_report_free(report);
    tguard_options_free(options);
}

static void test_an_outline_on_level_ground(void) {
    const size_t points = 2;
    tguard_dem *level = NULL;
    tguard_read_options *reading = NULL;
    tguard_route *route = NULL;
    tguard_text *text = NULL;
    FAILS(INPUT, "no cells", tguard_dem_level(0, 1, TRANSFORM, CRS, &level));
    FAILS(LIMIT, "at most", tguard_dem_level((size_t)-1, 1, TRANSFORM, CRS, &level));
    OK(tguard_dem_level(40000, 40000, TRANSFORM, CRS, &level));
    OK(tguard_read_options_new(&reading));
    OK(tguard_read_options_set_dem(reading, level));
    OK(tguard_route_from_lines(X + 5, Y + 5, &points, 1, reading, &route));
    OK(tguard_route_outline_in(route, NULL, NULL, "EPSG:4326", &text));
    EXPECT(holds(text, ",36.14"));
    tguard_route_free(route);
    tguard_read_options_free(reading);
    tguard_dem_free(level);
}

int main(int argc, char **argv) {
    EXPECT(argc == 3);
    tguard_region_free(NULL);
    tguard_viewshed_free(NULL);
    tguard_dem *dem = walled();
    tguard_region *region = test_making(dem);
    test_checking(region, argv[2]);
    test_solving(region, dem);
    test_an_outline_on_level_ground();
    tguard_region_free(region);
    tguard_dem_free(dem);
    return failures != 0;
}
