// The C++ wrapper of regions and viewsheds. Usage: regions MODEL.tif SCRATCH_FILE
#include <algorithm>

#include "expect.hpp"

int main(int, char **argv) {
    const auto dem = tguard::Dem::open({argv[1]});
    tguard::ReadOptions reading;
    reading.dem(dem);
    const auto region = tguard::Region::from_polygons(
        {{{{-84.36, 36.35}, {-84.345, 36.35}, {-84.35, 36.365}, {-84.36, 36.35}}}}, reading);
    EXPECT(region.crs() == "EPSG:4326" && region.warnings().empty());
    EXPECT(tguard::Region::from_model(reading).cell_count() == 403 * 344);
    EXPECT(has(message_of([&] { tguard::Region::read("absent", reading); }), "absent"));

    tguard::Options options;
    options.observer_height(10);
    size_t calls = 0;
    const auto plan =
        tguard::solve(region, options, [&](const tguard::Progress &) { return ++calls > 0; });
    EXPECT(calls > 0 && plan.status() == tguard::Status::optimal && plan.complete());
    EXPECT(plan.count_for_95().value() <= plan.count() && std::isnan(plan.guards()[0].distance));
    EXPECT(tguard::verify(region, plan, options).complete());
    const auto wooded = region.with_surface_model(dem.with_heights(1, 25));
    EXPECT(!tguard::verify(wooded, plan, options).complete());

    const auto restored =
        tguard::from_json<tguard::Solution>(region, plan.render(tguard::Format::json));
    const auto counts = restored.viewshed().counts();
    const auto is_seen = [](uint16_t count) {
        return count > 0 && count != tguard::Viewshed::nodata;
    };
    EXPECT(size_t(std::count_if(counts.begin(), counts.end(), is_seen)) == region.cell_count());
    const auto viewshed = tguard::viewshed(region, plan, options);
    EXPECT(viewshed.counts() == counts && viewshed.geotransform()[5] < 0);
    viewshed.write(argv[2]);
    const auto written = tguard::Region::from_model(reading.dem(tguard::Dem::open({argv[2]})));
    EXPECT(written.cell_count() == viewshed.width() * viewshed.height());
    EXPECT(has(tguard::outline(region, plan, options, "EPSG:32616"), "[73"));

    // A braced list is still a profile.
    EXPECT(tguard::solve({{0, 10, 20}, {0, 9, 0}}).count() == 1);
    return failures != 0;
}
