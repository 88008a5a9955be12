// Builds the design of check.sh in bulk, and runs it on three threads.
#include <iostream>
#include <pef.hpp>

int main() {
    constexpr int blocks = 24, all = 28, net_count = 40;
    std::vector<pef::Module> modules;
    for (int k = 0; k < all; k++) {
        if (k >= blocks)
            modules.push_back(pef::Module::pad("", k % 2 * 50 - 5, k * 10 - 225));
        else if (k % 3)
            modules.push_back(pef::Module::soft("", 30 + 2 * k, 0.5, 3));
        else
            modules.push_back({"", pef::Hard{5.0 + k % 5, 4.0 + k % 7}, pef::Orientations::All, {0.25, 0, 0.5, 0}});
    }
    modules[0] = modules[0].at(0, 12, pef::Orientation::W);
    modules[0].fixed = true;
    modules[1].fence = pef::Rect{-5, 30, 25, 25};
    std::vector<pef::Net> nets;
    const auto id = [](int k) { return static_cast<pef::ModuleId>(k % all); };
    for (int k = 0; k < net_count; k++)
        nets.push_back({"", 1.0 + k % 3, {{id(k), 0.25, -0.5}, {id(k * 7 + 3)}, {id(k * k)}}});

    pef::Floorplan plan({-5, 10, 50, 45});
    plan.set_option("seed", "5");
    plan.set_option("threads", "3");
    plan.add_blockage({39, 10, 6, 6});
    plan.add_modules(modules);
    plan.add_nets(nets);
    plan.run();

    std::cout.precision(17);
    for (const auto& [at, orientation] : plan.positions())
        std::cout << at.x << ' ' << at.y << ' ' << at.width << ' ' << at.height << ' ' << name(orientation) << '\n';
}
