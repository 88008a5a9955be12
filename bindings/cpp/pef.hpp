// pef for C++17: a header-only layer over pef.h, which has the details of each call.
// SPDX-License-Identifier: MIT
#ifndef PEF_HPP
#define PEF_HPP

#include <map>
#include <memory>

#include "pef/detail.hpp"
#include "pef/values.hpp"

namespace pef {

/// The version of the library that is running, as "major.minor.patch".
[[nodiscard]] inline const char* version() noexcept { return pef_version(); }

[[nodiscard]] inline std::vector<OptionInfo> options() {
    return detail::table(pef_count_options(), pef_get_option_info);
}

[[nodiscard]] inline std::vector<StatisticInfo> statistics() {
    return detail::table(pef_count_statistics(), pef_get_statistic_info);
}

/// A design, its options and its current placement. A call that fails throws `Error` and changes
/// nothing. One thread uses it at a time, but any thread may call `cancel`.
class Floorplan {
public:
    /// An empty design, to read a file into.
    Floorplan() : state_(std::make_shared<detail::State>()) {}
    explicit Floorplan(const Rect& outline) : Floorplan() { set_outline(outline); }

    /// Calls on a moved-from object throw.
    Floorplan(Floorplan&&) noexcept = default;
    Floorplan& operator=(Floorplan&& other) noexcept {
        Floorplan old(std::move(other));
        state_.swap(old.state_);
        return *this;
    }

    ~Floorplan() {
        cancel();
        if (state_)
            state_->has_owner = false;
    }

    /// An independent copy with the same ids, and without the callbacks.
    [[nodiscard]] Floorplan clone() const {
        Floorplan copy;
        pef_destroy(std::exchange(copy.state_->plan, get(pef_clone)));
        return copy;
    }

    /// The C handle, which this object goes on owning.
    [[nodiscard]] pef_floorplan* raw() noexcept { return state_ ? state_->plan : nullptr; }
    [[nodiscard]] const pef_floorplan* raw() const noexcept { return state_ ? state_->plan : nullptr; }

    void set_outline(const Rect& outline) { check(pef_set_outline(raw(), &outline)); }
    [[nodiscard]] Rect outline() const { return get(pef_get_outline); }

    void add_blockage(const Rect& blockage) { check(pef_add_blockage(raw(), &blockage)); }
    [[nodiscard]] std::vector<Rect> blockages() const {
        std::vector<Rect> all(get(pef_count_blockages));
        check(pef_get_blockages(raw(), all.data(), all.size()));
        return all;
    }

    /// Removes all or none, by their places in `blockages()`.
    void remove_blockages(const std::vector<std::uint32_t>& indices) { remove(pef_remove_blockages, indices); }

    ModuleId add_module(const Module& added) {
        const pef_module described = detail::to_c(added);
        std::uint32_t id = 0;
        check(pef_add_module(raw(), &described, &id));
        return ModuleId{id};
    }

    /// Adds all or none, and returns the first id.
    ModuleId add_modules(const std::vector<Module>& added) {
        std::vector<pef_module> all;
        for (const Module& each : added)
            all.push_back(detail::to_c(each));
        std::uint32_t first = 0;
        check(pef_add_modules(raw(), all.data(), all.size(), &first));
        return ModuleId{first};
    }

    /// Replaces a module: the way to fix, release, move, resize or constrain it. Its pins stay.
    void set_module(ModuleId id, const Module& changed) {
        const pef_module described = detail::to_c(changed);
        check(pef_set_module(raw(), static_cast<std::uint32_t>(id), &described));
    }

    /// Removes all or none, with their pins. Each other id falls by the number of removed ids below it.
    void remove_modules(const std::vector<ModuleId>& ids) { remove(pef_remove_modules, ids); }

    [[nodiscard]] ModuleId find_module(const std::string& name) const {
        return ModuleId{get(pef_find_module, name)};
    }

    [[nodiscard]] Module module(ModuleId id) const {
        auto described = detail::sized<pef_module>();
        check(pef_get_module(raw(), static_cast<std::uint32_t>(id), &described));
        return detail::from_c(described);
    }

    /// Copies of all modules and pads, in the order of their ids.
    [[nodiscard]] std::vector<Module> modules() const {
        std::vector<Module> all(get(pef_count_modules));
        for (std::uint32_t id = 0; id < all.size(); ++id)
            all[id] = this->module(ModuleId{id});
        return all;
    }

    /// A region that the module prefers to lie in.
    void set_guide(ModuleId id, const std::optional<Rect>& guide) {
        check(pef_set_guide(raw(), static_cast<std::uint32_t>(id), guide ? &*guide : nullptr));
    }
    [[nodiscard]] std::optional<Rect> guide(ModuleId id) const {
        Rect found{};
        check(pef_get_guide(raw(), static_cast<std::uint32_t>(id), &found));
        return found.width > 0 ? std::optional(found) : std::nullopt;
    }

    /// A tag that constraints can select by. An empty `value` removes it.
    void set_tag(ModuleId id, const std::string& key, const std::string& value) {
        check(pef_set_tag(raw(), static_cast<std::uint32_t>(id), detail::c_text(key), detail::c_text(value)));
    }
    [[nodiscard]] std::map<std::string, std::string> tags(ModuleId id) const {
        std::size_t count = 0;
        check(pef_count_tags(raw(), static_cast<std::uint32_t>(id), &count));
        std::map<std::string, std::string> all;
        for (std::size_t index = 0; index < count; index++) {
            const char *key = nullptr, *value = nullptr;
            check(pef_get_tag(raw(), static_cast<std::uint32_t>(id), index, &key, &value));
            all.emplace(key, value);
        }
        return all;
    }

    /// Lets a pad float along these lines or in these areas.
    void set_stretches(ModuleId id, const std::vector<Rect>& stretches) {
        check(pef_set_stretches(raw(), static_cast<std::uint32_t>(id), stretches.data(), stretches.size()));
    }
    [[nodiscard]] std::vector<Rect> stretches(ModuleId id) const {
        std::size_t count = 0;
        check(pef_count_stretches(raw(), static_cast<std::uint32_t>(id), &count));
        std::vector<Rect> all(count);
        check(pef_get_stretches(raw(), static_cast<std::uint32_t>(id), all.data(), all.size()));
        return all;
    }

    /// Makes runs keep a path through these modules or standard cells short.
    void add_timing_path(const std::vector<std::string>& names, double criticality) {
        std::vector<const char*> all;
        for (const std::string& name : names)
            all.push_back(detail::c_text(name));
        check(pef_add_timing_path(raw(), all.data(), all.size(), criticality));
    }

    /// The name may be empty.
    NetId add_net(const std::string& name, double weight, const std::vector<Pin>& pins) {
        std::vector<pef_pin> all;
        detail::append(all, pins);
        std::uint32_t id = 0;
        check(pef_add_net(raw(), detail::c_text(name), weight, all.data(), all.size(), &id));
        return NetId{id};
    }

    /// Adds all or none, and returns the first id.
    NetId add_nets(const std::vector<Net>& added) {
        std::vector<const char*> names;
        std::vector<double> weights;
        std::vector<std::size_t> starts{0};
        std::vector<pef_pin> pins;
        for (const Net& each : added) {
            names.push_back(detail::c_text(each.name));
            weights.push_back(each.weight);
            detail::append(pins, each.pins);
            starts.push_back(pins.size());
        }
        std::uint32_t first = 0;
        check(pef_add_nets(raw(), names.data(), weights.data(), starts.data(), added.size(), pins.data(),
                           pins.size(), &first));
        return NetId{first};
    }

    void set_net_weight(NetId id, double weight) {
        check(pef_set_net_weight(raw(), static_cast<std::uint32_t>(id), weight));
    }

    void set_pins(NetId id, const std::vector<Pin>& pins) {
        std::vector<pef_pin> all;
        detail::append(all, pins);
        check(pef_set_pins(raw(), static_cast<std::uint32_t>(id), all.data(), all.size()));
    }

    /// Removes all or none. Each other id falls by the number of removed ids below it.
    void remove_nets(const std::vector<NetId>& ids) { remove(pef_remove_nets, ids); }

    [[nodiscard]] NetId find_net(const std::string& name) const { return NetId{get(pef_find_net, name)}; }

    [[nodiscard]] Net net(NetId id) const {
        auto described = detail::sized<pef_net>();
        check(pef_get_net(raw(), static_cast<std::uint32_t>(id), &described));
        std::vector<pef_pin> pins(described.pin_count);
        check(pef_get_pins(raw(), static_cast<std::uint32_t>(id), pins.data(), pins.size()));
        Net found{described.name, described.weight};
        for (const pef_pin& pin : pins)
            found.pins.push_back({ModuleId{pin.module}, pin.dx, pin.dy});
        return found;
    }

    /// Copies of all nets, in the order of their ids.
    [[nodiscard]] std::vector<Net> nets() const {
        std::vector<Net> all(get(pef_count_nets));
        for (std::uint32_t id = 0; id < all.size(); ++id)
            all[id] = net(NetId{id});
        return all;
    }

    ConstraintId add_constraint(const Constraint& added) { return add(pef_add_constraint, added, added.modules); }

    /// A constraint on nets, such as "length 900". It has no modules.
    ConstraintId add_net_constraint(const Constraint& added, const std::vector<NetId>& nets) {
        return add(pef_add_net_constraint, added, nets);
    }

    /// Adds all or none, from lines such as "prefer 2 abut: cpu cache*".
    void add_constraints(const std::string& lines) { check(pef_add_constraints(raw(), detail::c_text(lines))); }

    /// Removes all or none. Each other id falls by the number of removed ids below it.
    void remove_constraints(const std::vector<ConstraintId>& ids) { remove(pef_remove_constraints, ids); }

    /// Copies of all constraints, in the order of their ids.
    [[nodiscard]] std::vector<Constraint> constraints() const {
        std::vector<Constraint> all(get(pef_count_constraints));
        for (std::uint32_t id = 0; id < all.size(); ++id) {
            const pef_constraint found = described(ConstraintId{id});
            std::vector<std::uint32_t> members(found.module_count);
            check(pef_get_constraint_modules(raw(), id, members.data(), members.size()));
            all[id] = {found.kind, {}, found.weight > 0 ? std::optional(found.weight) : std::nullopt, found.name};
            for (const std::uint32_t member : members)
                all[id].modules.push_back(ModuleId{member});
        }
        return all;
    }

    [[nodiscard]] std::vector<NetId> constraint_nets(ConstraintId id) const {
        std::vector<NetId> nets;
        for (const std::uint32_t net : counted(pef_get_constraint_nets, id))
            nets.push_back(NetId{net});
        return nets;
    }

    /// The box around a constraint's modules and their halos. For a group it is the region.
    [[nodiscard]] Rect constraint_region(ConstraintId id) const { return of(pef_get_constraint_region, id); }

    /// Makes a module a hard rectilinear polygon, or with no corners a rectangle again.
    void set_polygon(ModuleId id, const std::vector<Point>& corners) {
        check(pef_set_polygon(raw(), static_cast<std::uint32_t>(id), corners.data(), corners.size()));
    }
    [[nodiscard]] std::vector<Point> polygon(ModuleId id) const { return counted(pef_get_polygon, id); }

    /// Makes a net a bus, which gets pins and routes once the option "wires_per_micron" is set.
    void set_wires(NetId id, std::uint32_t wires) {
        check(pef_set_net_wires(raw(), static_cast<std::uint32_t>(id), wires));
    }
    [[nodiscard]] std::uint32_t wires(NetId id) const { return of(pef_get_net_wires, id); }

    /// The sides on which buses may end or pass, as a sum of `PEF_SIDE_*`.
    void set_pin_sides(ModuleId id, std::uint32_t sides) {
        check(pef_set_pin_sides(raw(), static_cast<std::uint32_t>(id), sides));
    }
    [[nodiscard]] std::uint32_t pin_sides(ModuleId id) const { return of(pef_get_pin_sides, id); }

    /// The share of their area that a module grows by for buses through it. Without one they may not pass.
    void set_feedthrough(ModuleId id, std::optional<double> share) {
        check(pef_set_feedthrough(raw(), static_cast<std::uint32_t>(id), share.value_or(-1)));
    }
    [[nodiscard]] std::optional<double> feedthrough(ModuleId id) const {
        const double share = of(pef_get_feedthrough, id);
        return share < 0 ? std::nullopt : std::optional(share);
    }

    /// Those of the last run, or the caller's.
    [[nodiscard]] std::vector<Route> routes() const {
        std::vector<Route> all(get(pef_count_routes));
        for (std::size_t index = 0; index < all.size(); ++index) {
            auto found = detail::sized<pef_route>();
            check(pef_get_route(raw(), index, &found));
            all[index] = {NetId{found.net}, ModuleId{found.to}, found.wires, std::vector<Point>(found.point_count)};
            check(pef_get_route_points(raw(), index, all[index].points.data(), found.point_count));
        }
        return all;
    }
    void add_route(const Route& route) {
        check(pef_add_route(raw(), static_cast<std::uint32_t>(route.net), static_cast<std::uint32_t>(route.to),
                            route.wires, route.points.data(), route.points.size()));
    }
    void clear_routes() { check(pef_clear_routes(raw())); }

    /// Makes runs keep to the grid that LEF and DEF need.
    void keep_to_technology() { check(pef_keep_to_technology(raw())); }

    /// Whether the current placement keeps a constraint.
    [[nodiscard]] bool holds(ConstraintId id) const { return described(id).holds != 0; }

    void set_option(const std::string& name, const std::string& value) {
        check(pef_set_option(raw(), detail::c_text(name), detail::c_text(value)));
    }
    [[nodiscard]] std::string option(const std::string& name) const { return get(pef_get_option, name); }
    [[nodiscard]] double statistic(const std::string& name) const { return get(pef_get_statistic, name); }

    /// Callbacks may read this object, cancel it or destroy it. An exception from one cancels the run,
    /// and comes out of the call. An empty function removes the callback.
    void set_progress_callback(std::function<void(const Progress&)> callback) {
        check(pef_set_progress_callback(raw(), detail::State::on_progress, state_.get()));
        state_->progress = std::move(callback);
    }
    void set_log_callback(std::function<void(LogLevel, std::string_view)> callback) {
        check(pef_set_log_callback(raw(), detail::State::on_log, state_.get()));
        state_->log = std::move(callback);
    }

    /// Floorplans from scratch. If it returns, the result is legal.
    void run() { call_back(pef_run); }
    void run_global() { call_back(pef_run_global); }
    void legalize() { call_back(pef_legalize); }
    void run_incremental() { call_back(pef_run_incremental); }
    /// Gives the placement its statistics, and moves no module but a chip's clusters.
    void evaluate() { call_back(pef_evaluate); }

    /// The legal floorplans that the last run has kept count from 0, the best first.
    [[nodiscard]] std::size_t candidate_count() const { return get(pef_count_candidates); }
    [[nodiscard]] double candidate_statistic(std::size_t candidate, const std::string& name) const {
        double value = 0;
        check(pef_get_candidate_statistic(raw(), candidate, detail::c_text(name), &value));
        return value;
    }
    void choose_candidate(std::size_t candidate) { check(pef_choose_candidate(raw(), candidate)); }

    /// Makes the run under way throw `ErrorKind::Cancelled` soon.
    void cancel() noexcept { pef_cancel(raw()); }

    /// The placement of every module and pad, in the order of their ids.
    [[nodiscard]] std::vector<Placement> positions() const {
        std::vector<pef_placement> described(get(pef_count_modules));
        check(pef_get_positions(raw(), described.data(), described.size()));
        std::vector<Placement> all;
        for (const pef_placement& each : described)
            all.push_back(detail::from_c(each));
        return all;
    }

    [[nodiscard]] double wirelength() const { return get(pef_get_wirelength); }

    /// The placement is legal if there are none.
    [[nodiscard]] std::vector<Violation> violations() const {
        return listed(get(pef_count_violations), pef_get_violation);
    }

    /// The preferred constraints that the placement breaks.
    [[nodiscard]] std::vector<Violation> unmet_preferences() const {
        return listed(get(pef_count_unmet_preferences), pef_get_unmet_preference);
    }

    void read_lef(const std::string& path) { call_back(pef_read_lef, detail::c_text(path)); }
    void read_design(const std::string& path) { call_back(pef_read_design, detail::c_text(path)); }
    /// Has the html report compare with the placement that `other`, which may be this floorplan, has now.
    /// Null ends the comparison.
    void set_baseline(const Floorplan* other) { check(pef_set_baseline(raw(), other ? other->raw() : nullptr)); }

    void read_placement(const std::string& path) { call_back(pef_read_placement, detail::c_text(path)); }
    void read_connections(const std::string& path) { call_back(pef_read_connections, detail::c_text(path)); }
    void read_constraints(const std::string& path) { call_back(pef_read_constraints, detail::c_text(path)); }

    /// Without a `format`, the file's name tells it.
    void write(const std::string& path, const std::string& format = "") const {
        check(pef_write(raw(), detail::c_text(path), detail::c_text(format)));
    }

private:
    void check(pef_status status) const { detail::check(raw(), status); }

    template <class Value>
    Value get(pef_status (*getter)(const pef_floorplan*, Value*)) const {
        Value value{};
        check(getter(raw(), &value));
        return value;
    }

    template <class Value>
    Value get(pef_status (*getter)(const pef_floorplan*, const char*, Value*), const std::string& name) const {
        Value value{};
        check(getter(raw(), detail::c_text(name), &value));
        return value;
    }

    template <class Value, class Id>
    Value of(pef_status (*getter)(const pef_floorplan*, std::uint32_t, Value*), Id id) const {
        Value value{};
        check(getter(raw(), static_cast<std::uint32_t>(id), &value));
        return value;
    }

    template <class Value, class Id>
    std::vector<Value> counted(
        pef_status (*getter)(const pef_floorplan*, std::uint32_t, Value*, std::size_t, std::size_t*), Id id) const {
        std::size_t count = 0;
        check(getter(raw(), static_cast<std::uint32_t>(id), nullptr, 0, &count));
        std::vector<Value> all(count);
        check(getter(raw(), static_cast<std::uint32_t>(id), all.data(), all.size(), &count));
        return all;
    }

    template <class Id>
    ConstraintId add(decltype(pef_add_constraint)* adder, const Constraint& added, const std::vector<Id>& ids) {
        if (added.weight == 0.0)
            throw Error(ErrorKind::InvalidArgument, "the weight of a preferred constraint must be positive");
        const std::vector<std::uint32_t> members = detail::numbers(ids);
        std::uint32_t id = 0;
        check(adder(raw(), detail::c_text(added.name), detail::c_text(added.kind), added.weight.value_or(0),
                    members.data(), members.size(), &id));
        return ConstraintId{id};
    }

    pef_constraint described(ConstraintId id) const {
        auto found = detail::sized<pef_constraint>();
        check(pef_get_constraint(raw(), static_cast<std::uint32_t>(id), &found));
        return found;
    }

    std::vector<Violation> listed(std::size_t count, decltype(pef_get_violation)* getter) const {
        std::vector<Violation> all(count);
        for (std::size_t row = 0; row < all.size(); ++row) {
            auto found = detail::sized<pef_violation>();
            check(getter(raw(), row, &found));
            all[row] = {static_cast<ViolationKind>(found.kind), ModuleId{found.module}, {}, found.message};
            if (found.other != PEF_NO_MODULE)
                all[row].other = ModuleId{found.other};
        }
        return all;
    }

    template <class Id>
    void remove(pef_status (*remover)(pef_floorplan*, const std::uint32_t*, std::size_t), const std::vector<Id>& ids) {
        const std::vector<std::uint32_t> numbers = detail::numbers(ids);
        check(remover(raw(), numbers.data(), numbers.size()));
    }

    /// Makes a call that may run callbacks, after which `this` may be gone.
    template <class Function, class... Arguments>
    void call_back(Function function, Arguments... arguments) {
        const auto state = state_;
        pef_floorplan* const plan = raw();
        const pef_status status = function(plan, arguments...);
        if (state && state->thrown)
            std::rethrow_exception(std::exchange(state->thrown, nullptr));
        detail::check(plan, status);
    }

    std::shared_ptr<detail::State> state_;
};

}  // namespace pef

#endif
