// Places 20 m masts on a profile, and then beside a road, and draws both plans.
// Usage: demo examples/data/jacksboro.tif profile.svg examples/data/jacksboro_road.geojson road.svg
#include <stdio.h>
#include <stdlib.h>
#include <tguard.h>

static void check(tguard_status status) {
    if (status != TGUARD_OK) {
        fprintf(stderr, "error: %s\n", tguard_error_message());
        exit(2);
    }
}

// Prints a solution, draws it, and frees it.
static void show(tguard_report *solution, const char *path) {
    tguard_text *summary, *picture;
    check(tguard_report_render(solution, TGUARD_FORMAT_TERMINAL, &summary));
    check(tguard_report_render(solution, TGUARD_FORMAT_SVG, &picture));
    check(tguard_text_write(picture, path));
    printf("%s\nThe picture is in %s.\n\n", tguard_text_data(summary), path);
    tguard_text_free(picture);
    tguard_text_free(summary);
    tguard_report_free(solution);
}

static void guard_a_profile(const tguard_read_options *reading, const char *picture) {
    const double longitude[] = {-84.36, -84.22}, latitude[] = {36.37, 36.27};
    tguard_profile *profile;
    tguard_options *options;
    tguard_report *solution;
    check(tguard_profile_from_line(longitude, latitude, NULL, 2, reading, &profile));
    check(tguard_options_new(&options));
    check(tguard_options_set_observer_height(options, 20));
    check(tguard_options_set_curvature(options, 1));
    check(tguard_profile_solve(profile, options, NULL, NULL, &solution));
    show(solution, picture);
    tguard_options_free(options);
    tguard_profile_free(profile);
}

static void guard_a_road(const tguard_read_options *reading, const char *lines,
                         const char *picture) {
    tguard_route *route;
    tguard_options *options;
    tguard_report *solution;
    check(tguard_route_read(lines, reading, &route));
    check(tguard_options_new(&options));
    check(tguard_options_set_observer_height(options, 20));
    check(tguard_options_set_target_height(options, 2));
    check(tguard_options_set_curvature(options, 1));
    check(tguard_options_set_corridor(options, 500));
    check(tguard_route_solve(route, options, NULL, NULL, &solution));
    show(solution, picture);
    tguard_options_free(options);
    tguard_route_free(route);
}

int main(int argc, char **argv) {
    if (argc != 3 && argc != 5) {
        fprintf(stderr, "usage: %s MODEL PROFILE.svg [LINES ROAD.svg]\n", argv[0]);
        return 2;
    }
    const char *tiles[] = {argv[1]};
    tguard_dem *dem;
    tguard_read_options *reading;
    check(tguard_dem_open(tiles, 1, &dem));
    check(tguard_read_options_new(&reading));
    check(tguard_read_options_set_dem(reading, dem));
    if (argc == 5) {
        puts("Towers within 500 m of a road (a least-cost path, and no real road):");
        guard_a_road(reading, argv[3], argv[4]);
    }
    puts("Towers on a straight profile:");
    guard_a_profile(reading, argv[2]);
    puts("Elevation: Jacksboro fault, Tennessee; U.S. Geological Survey, public domain.");
    tguard_read_options_free(reading);
    tguard_dem_free(dem);
    return 0;
}
