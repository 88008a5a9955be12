// Floorplans the host's chip with pef.
#include <pef.hpp>

#include "host.hpp"

bool place_blocks(Chip& chip) noexcept try {
    pef::Floorplan plan({0, 0, chip.width, chip.height});
    plan.set_log_callback([&](pef::LogLevel, std::string_view line) { chip.report(std::string(line)); });
    for (const Block& block : chip.blocks)
        plan.add_module(pef::Module::hard(block.name, block.width, block.height));
    for (const auto& names : chip.nets) {
        std::vector<pef::Pin> pins;
        for (const std::string& name : names)
            pins.push_back({plan.find_module(name)});
        plan.add_net("", 1, pins);
    }

    plan.run();

    const std::vector<pef::Placement> positions = plan.positions();
    for (Block& block : chip.blocks) {
        const pef::Rect& rect = positions[pef::index(plan.find_module(block.name))].rect;
        block.x = rect.x;
        block.y = rect.y;
    }
    chip.report("wirelength " + std::to_string(plan.wirelength()));
    return true;
} catch (const std::exception& error) {
    chip.report(error.what());
    return false;
}
