// The translation to and from C. Nothing here is promised.
#ifndef PEF_DETAIL_HPP
#define PEF_DETAIL_HPP

#include <exception>
#include <functional>
#include <string_view>

#include "values.hpp"

namespace pef::detail {

inline void check(const pef_floorplan* plan, pef_status status) {
    if (status != PEF_OK)
        throw Error(static_cast<ErrorKind>(status), pef_last_error(plan));
}

/// C would silently stop at a NUL.
inline const char* c_text(const std::string& text) {
    if (text.find('\0') != std::string::npos)
        throw Error(ErrorKind::InvalidArgument, "'" + std::string(text.c_str()) + "...' holds a NUL character");
    return text.c_str();
}

template <class Struct>
Struct sized() {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

template <class Info>
std::vector<Info> table(std::size_t count, pef_status (*get)(std::size_t, Info*)) {
    std::vector<Info> rows(count, sized<Info>());
    for (std::size_t row = 0; row < count; ++row)
        check(nullptr, get(row, &rows[row]));
    return rows;
}

inline Placement from_c(const pef_placement& at) {
    return {{at.x, at.y, at.width, at.height}, static_cast<Orientation>(at.orientation)};
}

/// The result points into `from`.
inline pef_module to_c(const Module& from) {
    auto to = sized<pef_module>();
    to.name = c_text(from.name);
    if (const auto* hard = std::get_if<Hard>(&from.shape)) {
        to.shape = PEF_SHAPE_HARD;
        to.width = hard->width;
        to.height = hard->height;
    } else if (const auto* soft = std::get_if<Soft>(&from.shape)) {
        to.shape = PEF_SHAPE_SOFT;
        to.area = soft->area;
        to.min_aspect = soft->min_aspect;
        to.max_aspect = soft->max_aspect;
    } else {
        to.shape = PEF_SHAPE_PAD;
    }
    to.orientations = static_cast<std::uint32_t>(from.orientations);
    to.flags = (from.fixed ? PEF_MODULE_FIXED : 0u) | (from.placement ? PEF_MODULE_PLACED : 0u);
    to.halo = from.halo;
    to.fence = from.fence.value_or(Rect{});
    const auto [rect, orientation] = from.placement.value_or(Placement{});
    to.placement = {rect.x, rect.y, rect.width, rect.height, static_cast<std::uint32_t>(orientation)};
    return to;
}

inline Module from_c(const pef_module& from) {
    Module to{from.name, Pad{}, static_cast<Orientations>(from.orientations), from.halo};
    if (from.shape == PEF_SHAPE_HARD)
        to.shape = Hard{from.width, from.height};
    if (from.shape == PEF_SHAPE_SOFT)
        to.shape = Soft{from.area, from.min_aspect, from.max_aspect};
    if (from.fence.width > 0)
        to.fence = from.fence;
    to.fixed = (from.flags & PEF_MODULE_FIXED) != 0;
    if (from.flags & PEF_MODULE_PLACED)
        to.placement = from_c(from.placement);
    return to;
}

inline void append(std::vector<pef_pin>& to, const std::vector<Pin>& pins) {
    for (const Pin& pin : pins)
        to.push_back({static_cast<std::uint32_t>(pin.module), pin.dx, pin.dy});
}

template <class Id>
std::vector<std::uint32_t> numbers(const std::vector<Id>& ids) {
    std::vector<std::uint32_t> all;
    for (const Id id : ids)
        all.push_back(static_cast<std::uint32_t>(id));
    return all;
}

/// A handle and its callbacks. A call that may run them holds a share, so they may destroy their owner.
struct State {
    pef_floorplan* plan = nullptr;
    std::function<void(const Progress&)> progress;
    std::function<void(LogLevel, std::string_view)> log;
    std::exception_ptr thrown;
    bool has_owner = true;

    State() { check(nullptr, pef_create(nullptr, &plan)); }
    State(const State&) = delete;
    State& operator=(const State&) = delete;
    ~State() { pef_destroy(plan); }

    /// An exception must not cross C: it cancels the call, and waits in `thrown`.
    template <class Callback, class... Arguments>
    void invoke(const Callback& callback, const Arguments&... arguments) noexcept {
        try {
            if (callback && has_owner && !thrown)
                callback(arguments...);
        } catch (...) {
            thrown = std::current_exception();
            pef_cancel(plan);
        }
    }

    static std::int32_t on_progress(const pef_progress* at, void* data) noexcept {
        auto& state = *static_cast<State*>(data);
        state.invoke(state.progress, Progress{static_cast<Stage>(at->stage), at->fraction, at->wirelength, at->overlap});
        return 0;
    }

    static void on_log(std::uint32_t level, const char* message, void* data) noexcept {
        auto& state = *static_cast<State*>(data);
        state.invoke(state.log, static_cast<LogLevel>(level), std::string_view(message));
    }
};

}  // namespace pef::detail

#endif
