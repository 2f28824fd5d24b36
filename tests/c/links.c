// Drives the C ABI of stations and networks. Usage: links MODEL.tif SCRATCH_FILE
#include <math.h>

#include "expect.h"

// One hill, which masts of 10 m at the ends do not see over.
static const double DISTANCES[] = {0, 4000, 9000}, ELEVATIONS[] = {100, 180, 100};
static const char LINE[] =
    "{\"type\":\"LineString\",\"coordinates\":[[-84.36,36.37],[-84.33,36.35]]}";

static tguard_options *radio(void) {
    tguard_options *options = NULL;
    double hertz = 0;
    OK(tguard_options_new(&options));
    FAILS(ARGUMENT, "868MHz", tguard_parse_frequency("868", &hertz));
    OK(tguard_parse_frequency("868MHz", &hertz));
    EXPECT(hertz == 868e6);
    FAILS(ARGUMENT, "frequency", tguard_options_set_frequency(options, 868));
    FAILS(ARGUMENT, "clearance", tguard_options_set_clearance(options, 60));
    OK(tguard_options_set_frequency(options, hertz));
    OK(tguard_options_set_clearance(options, 0.2));
    OK(tguard_options_set_observer_height(options, 10));
    return options;
}

static void expect_one_relay_on_the_hill(const tguard_report *network) {
    int32_t code = -1;
    size_t count = 0;
    OK(tguard_report_status(network, &code));
    OK(tguard_report_lower_bound(network, &count));
    EXPECT(code == TGUARD_STATUS_OPTIMAL && count == 1);
    EXPECT(number(network, TGUARD_LIST_SUMMARY, TGUARD_FIELD_COUNT, 0) == 1);
    EXPECT(length(network, TGUARD_LIST_STATIONS) == 2 && length(network, TGUARD_LIST_GUARDS) == 0);
    EXPECT(number(network, TGUARD_LIST_RELAYS, TGUARD_FIELD_DISTANCE, 0) == 4000);
    EXPECT(number(network, TGUARD_LIST_RELAYS, TGUARD_FIELD_NUMBER, 0) == 3);
    EXPECT(number(network, TGUARD_LIST_LINKS, TGUARD_FIELD_FROM, 0) == 1);
    EXPECT(number(network, TGUARD_LIST_LINKS, TGUARD_FIELD_TO, 0) == 3);
    EXPECT(number(network, TGUARD_LIST_LINKS, TGUARD_FIELD_LENGTH, 1) == 5000);
    EXPECT(number(network, TGUARD_LIST_LINKS, TGUARD_FIELD_HOLDS, 1) == 1);

    const double bulge = 4000.0 * 5000 / (2 * 6371000.0 * 4 / 3);
    const double zone = sqrt(299792458 / 868e6 * 4000 * 5000 / 9000);
    const double spare = number(network, TGUARD_LIST_DIRECT, TGUARD_FIELD_SPARE, 0);
    EXPECT(fabs(spare - (110 - 180 - bulge - 0.2 * zone)) < 0.01);
    EXPECT(number(network, TGUARD_LIST_DIRECT, TGUARD_FIELD_AT, 0) == 4000);
    EXPECT(number(network, TGUARD_LIST_DIRECT, TGUARD_FIELD_HOLDS, 0) == 0);
}

static void test_a_profile(const char *scratch) {
    tguard_profile *profile = NULL;
    tguard_stations *stations = NULL;
    tguard_options *options = radio();
    tguard_report *network = NULL, *other = NULL;
    tguard_text *text = NULL;
    tguard_viewshed *viewshed = NULL;
    OK(tguard_profile_new(DISTANCES, ELEVATIONS, 3, &profile));
    FAILS(UNSUPPORTED, "links", tguard_profile_solve(profile, options, NULL, NULL, &network));
    OK(tguard_stations_from_profile(profile, &stations));
    tguard_profile_free(profile);
    NULLS(tguard_stations_link(NULL, options, NULL, NULL, &network));
    OK(tguard_stations_link(stations, options, NULL, NULL, &network));
    expect_one_relay_on_the_hill(network);

    OK(tguard_report_render(network, TGUARD_FORMAT_JSON, &text));
    OK(tguard_report_from_stations_json(stations, TEXT(tguard_text_data(text)), &other));
    tguard_text_free(text);
    expect_one_relay_on_the_hill(other);
    const tguard_report *both[] = {network, other};
    FAILS(UNSUPPORTED, "network", tguard_report_render_all(both, 2, TGUARD_FORMAT_JSON, &text));
    FAILS(ARGUMENT, "region", tguard_report_viewshed(network, &viewshed));
    FAILS(ARGUMENT, "FIELD",
          tguard_report_numbers(network, TGUARD_LIST_LINKS, TGUARD_FIELD_X, NULL, 0));
    tguard_report_free(other);

    tguard_sites *relays = NULL;
    int32_t complete = -1;
    OK(tguard_sites_new(&relays));
    OK(tguard_stations_verify(stations, relays, options, &other));
    OK(tguard_report_complete(other, &complete));
    EXPECT(complete == 0 && number(other, TGUARD_LIST_PARTS, TGUARD_FIELD_PART, 1) == 1);
    tguard_report_free(other);
    tguard_sites_free(relays);
    OK(tguard_report_write(network, scratch, TGUARD_FORMAT_CSV));
    OK(tguard_sites_read(scratch, NULL, &relays));
    OK(tguard_stations_verify(stations, relays, options, &other));
    OK(tguard_report_complete(other, &complete));
    EXPECT(complete == 1);

    tguard_sites_free(relays);
    tguard_report_free(other);
    tguard_report_free(network);
    tguard_options_free(options);
    tguard_stations_free(stations);
}

// Frees the stations.
static size_t relays_for(tguard_stations *stations) {
    tguard_options *options = radio();
    tguard_report *network = NULL;
    size_t count = 0;
    OK(tguard_options_set_corridor(options, 200));
    OK(tguard_stations_link(stations, options, NULL, NULL, &network));
    OK(tguard_report_count(network, &count));
    tguard_report_free(network);
    tguard_options_free(options);
    tguard_stations_free(stations);
    return count;
}

static void test_a_model(const char *path) {
    const double x[] = {-84.36, -84.33}, y[] = {36.37, 36.35};
    tguard_dem *dem = NULL;
    tguard_read_options *reading = NULL;
    tguard_sites *sites = NULL;
    tguard_route *route = NULL;
    tguard_stations *stations = NULL, *other = NULL;
    tguard_text *text = NULL;
    size_t count = 0;
    OK(tguard_dem_open(&path, 1, &dem));
    OK(tguard_read_options_new(&reading));
    OK(tguard_sites_new(&sites));
    OK(tguard_sites_add_points(sites, x, y, 2, NULL));
    FAILS(ARGUMENT, "model", tguard_stations_from_sites(sites, reading, &stations));
    OK(tguard_read_options_set_dem(reading, dem));
    FAILS(IO, "absent", tguard_stations_read("absent", reading, &stations));
    OK(tguard_stations_from_sites(sites, reading, &stations));
    OK(tguard_stations_length(stations, &count));
    OK(tguard_stations_crs(stations, &text));
    EXPECT(count == 2 && holds(text, "EPSG:4326"));
    OK(tguard_stations_warnings(stations, &text));
    EXPECT(!holds(text, "\n"));
    OK(tguard_stations_outline(stations, NULL, NULL, "EPSG:32616", &text));
    EXPECT(holds(text, "[73"));
    NULLS(tguard_stations_with_clutter_model(stations, NULL, &other));

    OK(tguard_stations_with_surface_model(stations, dem, &other));
    count = relays_for(stations);
    EXPECT(count > 0 && relays_for(other) == count);
    OK(tguard_stations_parse(TEXT(LINE), reading, &other));
    EXPECT(relays_for(other) == count);
    OK(tguard_route_parse(TEXT(LINE), reading, &route));
    OK(tguard_stations_from_route(route, &other));
    EXPECT(relays_for(other) == count);

    tguard_route_free(route);
    tguard_sites_free(sites);
    tguard_read_options_free(reading);
    tguard_dem_free(dem);
}

int main(int argc, char **argv) {
    EXPECT(argc == 3);
    tguard_stations_free(NULL);
    test_a_profile(argv[2]);
    test_a_model(argv[1]);
    return failures != 0;
}
