// The C++ wrapper of the rules of place, shares, own sight and GeoPackages.
// Usage: planning MODEL.tif SCRATCH_FILE
#include <cstdio>

#include "expect.hpp"

static tguard::Options towers() {
    tguard::Options options;
    options.observer_height(20).corridor(150);
    return options;
}

static void test_rules_of_place(const tguard::Route &route) {
    const auto west = R"({"type":"Polygon",
        "coordinates":[[[-85,36],[-84.35,36],[-84.35,37],[-85,37],[-85,36]]]})";
    const auto track = R"({"type":"LineString","coordinates":[[-84.35,36.34],[-84.35,36.38]]})";
    const auto plan =
        tguard::solve(route, towers().max_slope(12).within_area(west).near_lines(track, 170));
    EXPECT(plan.count() > 0 && plan.more_alternatives().size() == plan.count());
    for (const auto &guard : plan.guards())
        EXPECT(guard.slope.value() <= 12 && -84.352 <= *guard.x && *guard.x <= -84.35);
    EXPECT(has(message_of([] { towers().within_file("absent"); }), "absent"));
    EXPECT(has(message_of([] { towers().near_file("absent", 1); }), "absent"));
}

static void test_a_share_in_a_geopackage(const tguard::Route &route, const std::string &path) {
    const auto plan = tguard::solve(route, towers().min_share(0.6));
    EXPECT(plan.min_share() == 0.6 && plan.share() >= 0.6 && plan.guards()[0].number == 1u);
    EXPECT(plan.curve().back().count == plan.count());
    plan.write(path);
    tguard::Report::write_all({plan}, path, tguard::Format::gpkg);
    EXPECT(has(message_of([&] { plan.write(path, tguard::Format::text); }), "GeoPackage"));
    EXPECT(tguard::Sites::read(path).size() == plan.count() && std::remove(path.c_str()) == 0);
}

static void test_own_sight(const tguard::Route &route, const tguard::Dem &dem) {
    tguard::Sites camera;
    camera.at_point(-84.35, 36.35).height(20).range(400).sector(-60, 10).target_height(3);
    const auto guard = tguard::verify(route, camera).guards()[0];
    EXPECT(guard.range == 400 && guard.sector.value().from == 300 && guard.target_height == 3);
    EXPECT(0 < guard.length_seen && guard.length_seen < 401);
    const auto wooded = route.with_surface_model(dem.with_heights(1, 25));
    EXPECT(tguard::verify(wooded, camera).share() == 0);
}

int main(int, char **argv) {
    const auto dem = tguard::Dem::open({argv[1]});
    const auto route = tguard::Route::from_lines(
        {{{-84.36, 36.37}, {-84.35, 36.35}, {-84.33, 36.36}}}, tguard::ReadOptions().dem(dem));
    test_rules_of_place(route);
    test_a_share_in_a_geopackage(route, argv[2] + std::string(".gpkg"));
    test_own_sight(route, dem);
    return failures != 0;
}
