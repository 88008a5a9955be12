// A thousand designs in a row, with their callbacks and errors, leave nothing behind.
#include "../no_growth.h"
#include "small_design.hpp"

int main() {
    expect_no_growth([] {
        pef::Floorplan plan = small_design();
        plan.set_progress_callback([](const pef::Progress&) { throw std::runtime_error("stop"); });
        try {
            plan.run();
        } catch (const std::runtime_error&) {
            plan.set_progress_callback([ballast = plan.modules()](const pef::Progress&) {});
        }
        plan.run();
        return plan.wirelength();
    });
}
