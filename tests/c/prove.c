// Prints the plan for a route as JSON, with masts of 20 m and targets of 2 m.
// Usage: prove MODEL.tif LINES CORRIDOR CURVATURE
#include <stdlib.h>

#include "expect.h"

int main(int argc, char **argv) {
    tguard_dem *dem = NULL;
    tguard_read_options *reading = NULL;
    tguard_route *route = NULL;
    tguard_options *options = NULL;
    tguard_report *plan = NULL;
    tguard_text *json = NULL;
    EXPECT(argc == 5);
    OK(tguard_dem_open((const char *const *)&argv[1], 1, &dem));
    OK(tguard_read_options_new(&reading));
    OK(tguard_read_options_set_dem(reading, dem));
    OK(tguard_route_read(argv[2], reading, &route));
    OK(tguard_options_new(&options));
    OK(tguard_options_set_observer_height(options, 20));
    OK(tguard_options_set_target_height(options, 2));
    OK(tguard_options_set_corridor(options, atof(argv[3])));
    OK(tguard_options_set_curvature(options, atoi(argv[4])));
    OK(tguard_route_solve(route, options, NULL, NULL, &plan));
    OK(tguard_report_render(plan, TGUARD_FORMAT_JSON, &json));
    fputs(tguard_text_data(json), stdout);
    tguard_text_free(json);
    tguard_report_free(plan);
    tguard_options_free(options);
    tguard_route_free(route);
    tguard_read_options_free(reading);
    tguard_dem_free(dem);
    return failures != 0;
}
