// The C++ wrapper, and eight threads on shared profiles. Usage: wrapper MODEL.tif
#include <random>
#include <thread>

#include "expect.hpp"

static void test_results() {
    const tguard::Profile peaks({0, 10, 20, 30, 40, 50, 60}, {0, 9, 0, 9, 0, 9, 0});
    const auto solution = tguard::solve(peaks);
    EXPECT(solution.status() == tguard::Status::optimal &&
           solution.guards()[1].distance_exact == "50");
    EXPECT(tguard::verify(peaks, solution).complete() && !solution.cost() &&
           !solution.guards()[0].x);
    EXPECT(
        tguard::from_json<tguard::Solution>(peaks, solution.render(tguard::Format::json)).count() ==
        2);
    EXPECT(has(tguard::Report::render_all({solution, solution}, tguard::Format::svg),
               "2 guards, optimal"));

    tguard::Sites sites;
    sites.at(10).id("west").cost(1).at_exact("30").cost(5).height(2).at(50).cost(1.5);
    const auto cheapest = tguard::solve(peaks, tguard::Options().sites(sites));
    EXPECT(cheapest.cost() == 2.5 && cheapest.guards()[0].id == "west");
    EXPECT(tguard::solve(peaks, tguard::Options().budget(1)).curve()[1].share > 0.66);
    EXPECT(tguard::solve(peaks, tguard::Options().solver(tguard::Solver::ptas).epsilon(0.1))
               .swap_size() > 0);

    const auto checked =
        tguard::verify(peaks, std::vector<double>{10, 20}, tguard::Options().forbid(15, 25));
    EXPECT(checked.unseen()[0].from == 30 && checked.share() == 0.5 &&
           checked.violations().size() == 1);
    EXPECT(checked.guards()[0].alone[0].to == 10 && checked.guards()[1].alone.empty());
    EXPECT(tguard::visibility(peaks, sites)[0][0].to == 30);
    EXPECT(tguard::discretize(peaks).candidates().size() == 7);
    EXPECT(has(tguard::export_model(peaks, {}, tguard::ModelFormat::lp), "Minimize"));

    EXPECT(has(message_of([] { tguard::Profile({0, 1}, {0}); }), "differ in length"));
    EXPECT(has(message_of([] { tguard::Options().observer_height(-1); }), "observer height"));
    const auto throwing = [](const tguard::Progress &) -> bool {
        throw std::logic_error("from the lambda");
    };
    EXPECT(message_of([&] { tguard::solve(peaks, {}, throwing); }) == "from the lambda");
}

static void test_lines(const char *model) {
    const auto lines = tguard::Profile::parse_all(
        R"({"type":"MultiLineString","coordinates":[[[-84.3,36.3],[-84.29,36.3]],[[0,0],[1,1]]]})",
        tguard::ReadOptions().dem(tguard::Dem::open({model})));
    EXPECT(std::get<tguard::Profile>(lines[0]).crs() == "EPSG:4326");
    EXPECT(std::get<tguard::Error>(lines[1]).status() == TGUARD_ERROR_INPUT);

    const auto grid =
        tguard::Dem::merge({tguard::Dem::from_grid({1, 5, 2}, 3, 1, {0, 10, 0, 10, 0, -10})});
    const auto cut = tguard::Profile::from_line(
        {5, 25}, {5, 5}, {}, tguard::ReadOptions().dem(grid).distance_unit(tguard::Unit::m));
    EXPECT(cut.elevations() == std::vector<double>({1, 5, 2}) && cut.with_id("a").id() == "a");
}

static void test_routes(const char *model) {
    tguard::ReadOptions reading;
    reading.dem(tguard::Dem::open({model}));
    const auto route =
        tguard::Route::from_lines({{{-84.36, 36.37}, {-84.35, 36.35}, {-84.33, 36.36}}}, reading);
    tguard::Options options;
    options.observer_height(20).witnesses();
    for (const auto &room : tguard::solve(route.lines()[0], options).leeway())
        EXPECT(room && room->from < room->to);
    const auto solution = tguard::solve(route, options.corridor(150));
    EXPECT(solution.status() == tguard::Status::optimal && solution.guards()[0].offset <= 150);
    EXPECT(solution.witnesses().size() >= solution.count() && solution.alternatives()[0]);
    EXPECT(tguard::verify(route, solution, options).complete());
}

static tguard::Profile walk(unsigned seed) {
    std::mt19937 random(seed);
    std::vector<double> x{0}, y{0};
    while (x.size() < 3000) {
        x.push_back(x.back() + 10);
        y.push_back(y.back() + static_cast<int>(random() % 9) - 4);
    }
    return {x, y};
}

static void test_threads() {
    const std::vector<tguard::Profile> profiles{walk(1), walk(2)};
    tguard::Options options;
    options.observer_height(3).threads(1);
    std::vector<std::string> expected;
    for (const auto &profile : profiles)
        expected.push_back(tguard::solve(profile, options).render(tguard::Format::json));
    options.threads(2);

    std::vector<std::thread> threads;
    for (size_t id = 0; id < 8; ++id) {
        threads.emplace_back([&, id] {
            const auto &profile = profiles[id % 2];
            size_t calls = 0;
            const auto early = tguard::solve(
                profile, options, [&](const tguard::Progress &) { return ++calls <= id / 2; });
            EXPECT(tguard::verify(profile, early, options).complete());
            EXPECT(tguard::solve(profile, options).render(tguard::Format::json) ==
                   expected[id % 2]);
            // Each thread has its own error message.
            const std::string value = std::to_string(id + 1);
            EXPECT(has(message_of([&] { tguard::Options().epsilon(-1.0 - id); }), value.c_str()));
        });
    }
    for (auto &thread : threads) thread.join();
}

int main(int, char **argv) {
    test_results();
    test_lines(argv[1]);
    test_routes(argv[1]);
    test_threads();
    return failures != 0;
}
