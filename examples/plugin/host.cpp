// A tool that loads its floorplanner from the plugin named on its command line.
#include "host.hpp"

#include <dlfcn.h>

#include <iostream>

int main(int argc, char** argv) {
    void* plugin = argc == 2 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : nullptr;
    void* entry = plugin ? dlsym(plugin, "place_blocks") : nullptr;
    if (!entry) {
        std::cerr << (argc == 2 ? dlerror() : "usage: host PLUGIN") << '\n';
        return 2;
    }
    const auto place = reinterpret_cast<decltype(&place_blocks)>(entry);

    Chip chip{90,
              70,
              {{"cpu", 40, 30}, {"cache", 40, 25}, {"dma", 20, 20}, {"uart", 10, 15}},
              {{"cpu", "cache"}, {"cpu", "dma", "uart"}, {"dma", "cache"}},
              [](const std::string& line) { std::cout << "plugin: " << line << '\n'; }};
    const bool placed = place(chip);
    for (const Block& block : chip.blocks)
        std::cout << block.name << " at (" << block.x << ", " << block.y << ")\n";

    // A chip that cannot hold its blocks is an answer too, and the host carries on.
    chip.width = 41;
    const bool refused = !place(chip);

    dlclose(plugin);
    return placed && refused ? 0 : 1;
}
