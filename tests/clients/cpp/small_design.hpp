// A design for the C++ clients: a hard module, a soft one and a pad, on one net.
#ifndef SMALL_DESIGN_HPP
#define SMALL_DESIGN_HPP

#include <pef.hpp>

#include "../expect.h"

inline pef::Floorplan small_design() {
    pef::Floorplan plan({0, 0, 100, 80});
    const pef::ModuleId ram = plan.add_module(pef::Module::hard("ram", 40, 30));
    const pef::ModuleId cpu = plan.add_module(pef::Module::soft("cpu", 2400, 0.5, 2));
    const pef::ModuleId clock = plan.add_module(pef::Module::pad("clock", 0, 40));
    plan.add_net("bus", 1, {{ram, 0.5, 0}, {cpu}, {clock}});
    return plan;
}

#endif
