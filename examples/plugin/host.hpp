// What the host tool offers its plugins.
#ifndef HOST_HPP
#define HOST_HPP

#include <string>
#include <vector>

struct Block {
    std::string name;
    double width, height;
    double x = 0, y = 0;
};

struct Chip {
    double width, height;
    std::vector<Block> blocks;
    std::vector<std::vector<std::string>> nets;
    void (*report)(const std::string& line);
};

// Sets the position of every block and returns true, or reports why not.
extern "C" bool place_blocks(Chip& chip) noexcept;

#endif
