// Cuts a profile from an elevation model, places 20 m masts on it, and draws them.
// Usage: demo examples/data/jacksboro.tif picture.svg
#include <stdio.h>
#include <stdlib.h>
#include <tguard.h>

static void check(tguard_status status) {
    if (status != TGUARD_OK) {
        fprintf(stderr, "error: %s\n", tguard_error_message());
        exit(2);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: %s MODEL PICTURE.svg\n", argv[0]);
        return 2;
    }
    const char *tiles[] = {argv[1]};
    const double longitude[] = {-84.36, -84.22}, latitude[] = {36.37, 36.27};
    tguard_dem *dem;
    tguard_read_options *reading;
    tguard_profile *profile;
    check(tguard_dem_open(tiles, 1, &dem));
    check(tguard_read_options_new(&reading));
    check(tguard_read_options_set_dem(reading, dem));
    check(tguard_profile_from_line(longitude, latitude, NULL, 2, reading, &profile));

    tguard_options *options;
    tguard_report *solution;
    check(tguard_options_new(&options));
    check(tguard_options_set_observer_height(options, 20));
    check(tguard_options_set_curvature(options, 1));
    check(tguard_profile_solve(profile, options, NULL, NULL, &solution));

    tguard_text *summary, *picture;
    check(tguard_report_render(solution, TGUARD_FORMAT_SUMMARY, &summary));
    check(tguard_report_render(solution, TGUARD_FORMAT_SVG, &picture));
    check(tguard_text_write(picture, argv[2]));
    printf("%sThe picture is in %s.\n", tguard_text_data(summary), argv[2]);
    puts("Elevation: Jacksboro fault, Tennessee; U.S. Geological Survey, public domain.");

    tguard_text_free(picture);
    tguard_text_free(summary);
    tguard_report_free(solution);
    tguard_options_free(options);
    tguard_profile_free(profile);
    tguard_read_options_free(reading);
    tguard_dem_free(dem);
    return 0;
}
