// Every member of the C++ interface, with its errors and callbacks.
#include <fstream>
#include <type_traits>

#include "small_design.hpp"

using namespace pef;

static_assert(!std::is_copy_constructible_v<Floorplan> && !std::is_copy_assignable_v<Floorplan>);
static_assert(std::is_nothrow_move_constructible_v<Floorplan> && std::is_nothrow_move_assignable_v<Floorplan>);
static_assert(!std::is_convertible_v<NetId, ModuleId> && !std::is_convertible_v<int, ModuleId>);

template <class Call>
static bool fails(ErrorKind kind, const char* words, Call call) {
    try {
        call();
    } catch (const Error& error) {
        return error.kind() == kind && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

static void a_design_comes_back_as_given() {
    Floorplan plan = small_design();
    Module rom = Module::hard("rom", 10, 20).at(5, 6, Orientation::FE);
    rom.orientations = Orientations::N | Orientations::FE;
    rom.halo = {1, 2, 3, 4};
    rom.fence = Rect{0, 0, 50, 60};
    rom.fixed = true;
    const ModuleId id = plan.add_modules({rom, Module::soft("", 9, 1, 1)});
    const NetId net = plan.add_nets({{"boot", 2, {{id, 0.5, -0.25}, {plan.find_module("cpu")}}}, {}});
    plan.set_net_weight(plan.find_net("bus"), 3);
    plan.add_blockage({90, 70, 10, 10});
    plan.set_option("seed", "7");

    const Module found = plan.module(id);
    EXPECT(index(id) == 3 && found.name == "rom" && std::get<Hard>(found.shape).height == 20 && found.fixed);
    EXPECT(allows(found.orientations, Orientation::FE) && !allows(found.orientations, Orientation::S));
    EXPECT(found.halo.top == 4 && found.fence->height == 60);
    EXPECT(found.placement->rect.width == 20 && found.placement->orientation == Orientation::FE);
    EXPECT(std::get<Soft>(plan.modules()[4].shape).area == 9 && std::holds_alternative<Pad>(plan.modules()[2].shape));
    EXPECT(plan.net(net).name == "boot" && plan.net(net).pins[0].module == id && plan.net(net).pins[0].dy == -0.25);
    EXPECT(index(net) == 1 && plan.nets().size() == 3 && plan.nets()[0].weight == 3);
    EXPECT(plan.outline().height == 80 && plan.blockages().at(0).x == 90 && plan.option("seed") == "7");
    for (const OptionInfo& info : options())
        EXPECT(Floorplan().option(info.name) == info.default_value);
    for (const StatisticInfo& info : statistics())
        EXPECT(plan.statistic(info.name) == 0);
    EXPECT(std::string(version()) == pef_version());
}

static void runs_and_files() {
    Floorplan plan = small_design();
    const ModuleId ram = plan.find_module("ram"), cpu = plan.find_module("cpu");
    plan.set_module(ram, plan.module(ram).at(0, 0));
    plan.set_module(cpu, plan.module(cpu).at(30, 0));
    const Violation fault = plan.violations().at(0);
    EXPECT(fault.kind == ViolationKind::Overlap && fault.module == ram && fault.other == cpu);
    EXPECT(name(fault.kind) == std::string("overlap") && fault.message == "'ram' overlaps 'cpu' by 10 x 30");
    plan.run_global();
    plan.legalize();
    plan.add_module(Module::hard("late", 5, 5));
    plan.run_incremental();
    plan.choose_candidate(plan.candidate_count() - 1);
    EXPECT(plan.candidate_statistic(0, "wirelength") == plan.wirelength());
    plan.evaluate();
    EXPECT(plan.statistic("wirelength") == plan.wirelength());
    EXPECT(plan.violations().empty() && plan.positions().size() == 4);

    plan.set_tag(ram, "domain", "CPU");
    plan.write("plan.json");
    plan.write("plan.pl", "pl");
    Floorplan copy;
    copy.read_design("plan.json");
    copy.set_module(ram, copy.module(ram).at(500, 500));
    copy.read_placement("plan.pl");
    EXPECT(copy.wirelength() == plan.wirelength());
    EXPECT(copy.tags(ram).at("domain") == "CPU");

    std::ofstream("wires.csv") << "from,to,wires\nram,cpu,8\n";
    copy.read_connections("wires.csv");
    EXPECT(copy.wirelength() > plan.wirelength());
}

static void errors_carry_the_message() {
    EXPECT(fails(ErrorKind::InvalidArgument, "outline is -1.0 x 1.0", [] { Floorplan({0, 0, -1, 1}); }));
    Floorplan plan = small_design();
    EXPECT(fails(ErrorKind::NotFound, "'rom'", [&] { (void)plan.find_module("rom"); }));
    EXPECT(fails(ErrorKind::InvalidArgument, "NUL", [&] { (void)plan.find_module({"ram\0x", 5}); }));
    EXPECT(fails(ErrorKind::WrongOrder, "no position", [&] { (void)plan.positions(); }));
    EXPECT(fails(ErrorKind::Io, "missing.lef", [&] { plan.read_lef("missing.lef"); }));
    const Floorplan moved = std::move(plan);
    EXPECT(moved.raw() && !plan.raw());
    EXPECT(fails(ErrorKind::InvalidArgument, "no floorplan", [&] { plan.run(); }));
    EXPECT(name(ErrorKind::Io) == std::string("io") && name(Orientation::FS) == std::string("FS"));
}

static void callbacks_may_throw_cancel_or_destroy() {
    struct Stop {
        Stage stage;
    };
    Floorplan plan = small_design();
    int calls = 0;
    plan.set_progress_callback([&](const Progress& progress) {
        calls++;
        EXPECT(fails(ErrorKind::WrongOrder, "under way", [&] { plan.set_progress_callback({}); }));
        throw Stop{progress.stage};
    });
    try {
        plan.run();
        EXPECT(!"the exception comes out of the run");
    } catch (const Stop& stop) {
        EXPECT(calls == 1 && name(stop.stage) == std::string("global") && !plan.modules()[0].placement);
    }

    plan.set_progress_callback([&](const Progress&) { plan.cancel(); });
    EXPECT(fails(ErrorKind::Cancelled, "cancelled", [&] { plan.run(); }));

    auto owner = std::make_unique<Floorplan>(std::move(plan));
    owner->set_log_callback([&](LogLevel, std::string_view) { EXPECT(owner); });
    owner->set_progress_callback([&](const Progress&) { owner.reset(); });
    EXPECT(fails(ErrorKind::Cancelled, "cancelled", [&] { owner->run(); }));

    plan = small_design();
    plan.set_progress_callback([&](const Progress&) { plan = small_design(); });
    EXPECT(fails(ErrorKind::Cancelled, "cancelled", [&] { plan.run(); }));
    plan.run();
}

static void a_clone_is_edited_on_its_own() {
    Floorplan plan({0, 0, 30, 30});
    plan.add_modules({Module::hard("a", 4, 4), Module::hard("b", 4, 4), Module::hard("c", 4, 4)});
    plan.add_nets({{"ab", 1, {{ModuleId{0}}, {ModuleId{1}}}}, {"bc", 1, {{ModuleId{1}}, {ModuleId{2}}}}});
    plan.add_blockage({0, 0, 1, 1});
    Floorplan copy = plan.clone();
    plan.run();
    copy.set_baseline(&plan);
    copy.write("compared.html");
    copy.set_baseline(nullptr);
    copy.remove_modules({ModuleId{0}});
    copy.remove_nets({NetId{0}});
    copy.remove_blockages({0});
    copy.set_pins(NetId{0}, {{ModuleId{1}}});
    EXPECT(copy.find_module("c") == ModuleId{1} && copy.net(copy.find_net("bc")).pins.size() == 1);
    EXPECT(copy.blockages().empty() && plan.blockages().size() == 1 && plan.modules().size() == 3);
}

static void constraints_come_back_and_hold() {
    Floorplan plan = small_design();
    const ConstraintId edge = plan.add_constraint({"edge top right", {ModuleId{0}}, {}, "corner"});
    plan.add_constraints("prefer 2 same_shape: ram cpu");
    EXPECT(fails(ErrorKind::InvalidArgument, "no kind", [&] { plan.add_constraint({"near", {}}); }));
    EXPECT(fails(ErrorKind::Io, "missing", [&] { plan.read_constraints("missing"); }));
    plan.run();
    const std::vector<Constraint> all = plan.constraints();
    EXPECT(all[0].kind == "edge right top" && all[0].name == "corner" && !all[0].weight && all[1].weight == 2.0);
    EXPECT(plan.positions()[0].rect.x == 60 && plan.positions()[0].rect.y == 50 && plan.holds(edge));
    EXPECT(!plan.holds(ConstraintId{1}) && plan.unmet_preferences().at(0).kind == ViolationKind::Constraint);
    plan.remove_constraints({edge});
    EXPECT(plan.constraints().at(0).modules.size() == 2);
}

static void a_plan_has_rules_polygons_and_routes() {
    Floorplan plan({0, 0, 100, 60});
    const ModuleId a = plan.add_modules({Module::hard("a", 1, 1), Module::soft("b", 900, 0.5, 2)}), b{1};
    plan.set_polygon(a, {{0, 0}, {40, 0}, {40, 10}, {10, 10}, {10, 30}, {0, 30}});
    const NetId bus = plan.add_nets({{"bus", 1, {{a}, {b}}}});
    plan.set_wires(bus, 8);
    plan.set_pin_sides(b, PEF_SIDE_LEFT | PEF_SIDE_RIGHT);
    plan.set_feedthrough(b, 0.5);
    plan.add_constraint({"distance at_least 5", {a, next_set, b}});
    const ConstraintId length = plan.add_net_constraint({"length 70", {}}, {bus});
    const ConstraintId group = plan.add_constraint({"group", {a}});
    plan.keep_to_technology();
    plan.set_option("wires_per_micron", "2");
    plan.set_option("effort", "low");
    plan.run();
    EXPECT(plan.polygon(a).size() == 6 && plan.polygon(b).empty() && plan.constraint_region(group).width == 40);
    EXPECT(plan.wires(bus) == 8 && plan.pin_sides(b) == (PEF_SIDE_LEFT | PEF_SIDE_RIGHT));
    EXPECT(plan.feedthrough(b) == 0.5 && !plan.feedthrough(a) && plan.constraint_nets(length).at(0) == bus);
    EXPECT(plan.constraints().at(0).modules.at(1) == next_set && plan.violations().empty());
    const std::vector<Route> routes = plan.routes();
    plan.clear_routes();
    EXPECT(plan.violations().at(0).kind == ViolationKind::Unrouted);
    for (const Route& route : routes)
        plan.add_route(route);
    EXPECT(routes.at(0).to == b && plan.violations().empty());
}

int main() {
    a_plan_has_rules_polygons_and_routes();
    constraints_come_back_and_hold();
    a_clone_is_edited_on_its_own();
    a_design_comes_back_as_given();
    runs_and_files();
    errors_carry_the_message();
    callbacks_may_throw_cancel_or_destroy();
}
