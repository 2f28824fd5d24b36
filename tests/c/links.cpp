// The C++ wrapper of stations and networks. Usage: links MODEL.tif SCRATCH_FILE
#include "expect.hpp"

static void test_a_profile(const tguard::Options &options) {
    const auto stations = tguard::Stations::from_profile({{0, 4000, 9000}, {100, 180, 100}});
    const auto found = tguard::link(stations, options);
    const auto network = tguard::from_json(stations, found.render(tguard::Format::json));
    EXPECT(network.status() == tguard::Status::optimal && network.count() == 1);
    EXPECT(!network.direct().value().holds && network.direct()->spare.value() < -70);
    EXPECT(network.links().size() == 2 && network.mast(network.links()[0].to).distance == 4000);
    EXPECT(has(message_of([&] { network.mast(0); }), "no mast"));
    EXPECT(tguard::verify(stations, network, options).complete());

    const auto apart = tguard::verify(stations, tguard::Sites(), options);
    EXPECT(apart.parts() == std::vector<std::vector<size_t>>({{1}, {2}}));
}

static void test_three_stations(const char *model, const tguard::Options &options) {
    tguard::Sites sites;
    sites.at_point(-84.36, 36.37).id("farm").at_point(-84.33, 36.35).at_point(-84.355, 36.35);
    const auto stations =
        tguard::Stations::from_sites(sites, tguard::ReadOptions().dem(tguard::Dem::open({model})));
    size_t calls = 0;
    const auto network =
        tguard::link(stations, options, [&](const tguard::Progress &) { return ++calls > 0; });
    EXPECT(calls > 0 && network.complete() && !network.direct() && stations.size() == 3);
    EXPECT(network.stations()[0].id == "farm" && std::isnan(network.stations()[0].distance));
    EXPECT(network.links().size() == network.relays().size() + 2);
    EXPECT(network.lower_bound() <= network.count() && network.violations().empty());
    EXPECT(tguard::verify(stations, network, options).complete());
}

int main(int, char **argv) {
    tguard::Options options;
    options.observer_height(10).frequency(tguard::parse_frequency("868MHz")).clearance(0.2);
    test_a_profile(options);
    test_three_stations(argv[1], options);
    return failures != 0;
}
