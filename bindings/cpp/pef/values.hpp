// The values of the C++ interface. Include <pef.hpp>.
#ifndef PEF_VALUES_HPP
#define PEF_VALUES_HPP

#include <pef.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace pef {

/// Why a call failed. Later versions may add kinds, here and to the other enumerations.
enum class ErrorKind : pef_status {
    InvalidArgument = PEF_ERROR_INVALID_ARGUMENT,
    WrongOrder = PEF_ERROR_WRONG_ORDER,
    NotFound = PEF_ERROR_NOT_FOUND,
    Parse = PEF_ERROR_PARSE,
    Io = PEF_ERROR_IO,
    Limit = PEF_ERROR_LIMIT,
    Infeasible = PEF_ERROR_INFEASIBLE,
    NoLegalResult = PEF_ERROR_NO_LEGAL_RESULT,
    Cancelled = PEF_ERROR_CANCELLED,
    TimeLimit = PEF_ERROR_TIME_LIMIT,
    Internal = PEF_ERROR_INTERNAL,
};

/// What a failed call throws. `what()` names the cause and the place.
class Error : public std::runtime_error {
public:
    Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
    [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }

private:
    ErrorKind kind_;
};

/// Modules and nets each count from 0, in the order they were added.
enum class ModuleId : std::uint32_t {};
enum class NetId : std::uint32_t {};
enum class ConstraintId : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index(ModuleId id) noexcept { return static_cast<std::size_t>(id); }
[[nodiscard]] constexpr std::size_t index(NetId id) noexcept { return static_cast<std::size_t>(id); }

/// `{x, y, width, height}`
using Rect = pef_rect;
/// `{left, bottom, right, top}`
using Halo = pef_halo;

/// DEF's names and meanings.
enum class Orientation : std::uint32_t {
    N = PEF_ORIENTATION_N,
    W = PEF_ORIENTATION_W,
    S = PEF_ORIENTATION_S,
    E = PEF_ORIENTATION_E,
    FN = PEF_ORIENTATION_FN,
    FW = PEF_ORIENTATION_FW,
    FS = PEF_ORIENTATION_FS,
    FE = PEF_ORIENTATION_FE,
};

/// A set of orientations. Join sets with `|`.
enum class Orientations : std::uint32_t {
    N = 1u << PEF_ORIENTATION_N,
    W = 1u << PEF_ORIENTATION_W,
    S = 1u << PEF_ORIENTATION_S,
    E = 1u << PEF_ORIENTATION_E,
    FN = 1u << PEF_ORIENTATION_FN,
    FW = 1u << PEF_ORIENTATION_FW,
    FS = 1u << PEF_ORIENTATION_FS,
    FE = 1u << PEF_ORIENTATION_FE,
    Mirrorings = PEF_ORIENTATIONS_MIRRORINGS,
    All = PEF_ORIENTATIONS_ALL,
};

[[nodiscard]] constexpr Orientations operator|(Orientations a, Orientations b) noexcept {
    return static_cast<Orientations>(static_cast<std::uint32_t>(a) | static_cast<std::uint32_t>(b));
}

[[nodiscard]] constexpr bool allows(Orientations set, Orientation orientation) noexcept {
    return (static_cast<std::uint32_t>(set) >> static_cast<std::uint32_t>(orientation) & 1u) != 0;
}

/// The lower-left corner and the size as placed, without the halo.
struct Placement {
    Rect rect{};
    Orientation orientation = Orientation::N;
};

/// A block of a given unrotated size.
struct Hard {
    double width = 0, height = 0;
};

/// A block of a given area, with bounds on width / height.
struct Soft {
    double area = 0, min_aspect = 0, max_aspect = 0;
};

/// A fixed point that nets connect to.
struct Pad {};

using Shape = std::variant<Hard, Soft, Pad>;

/// A block or a pad. The fields mean what those of `pef_module` do.
struct Module {
    std::string name{};
    Shape shape{};
    Orientations orientations = Orientations::N;
    Halo halo{};
    std::optional<Rect> fence{};
    bool fixed = false;
    std::optional<Placement> placement{};

    [[nodiscard]] static Module hard(std::string name, double width, double height) {
        return {std::move(name), Hard{width, height}};
    }

    [[nodiscard]] static Module soft(std::string name, double area, double min_aspect, double max_aspect) {
        return {std::move(name), Soft{area, min_aspect, max_aspect}};
    }

    [[nodiscard]] static Module pad(std::string name, double x, double y) {
        Module point{std::move(name), Pad{}};
        point.fixed = true;
        return point.at(x, y);
    }

    /// A copy with its lower-left corner at (x, y). A soft module keeps its present shape, if it has one.
    [[nodiscard]] Module at(double x, double y, Orientation orientation = Orientation::N) const {
        constexpr auto upright = Orientations::Mirrorings;
        const Placement old = placement.value_or(Placement{});
        Rect rect{x, y, old.rect.width, old.rect.height};
        if (allows(upright, orientation) != allows(upright, old.orientation))
            std::swap(rect.width, rect.height);
        Module moved = *this;
        moved.placement = Placement{rect, orientation};
        return moved;
    }
};

/// Offsets are fractions of the unrotated size, from the centre: (0.5, 0) is the middle of the right edge.
struct Pin {
    ModuleId module{};
    double dx = 0, dy = 0;
};

struct Net {
    std::string name{};
    double weight = 1;
    std::vector<Pin> pins{};
};

/// `kind` is a text such as "edge left top"; `pef_add_constraint` lists them. Without a `weight` it is required.
struct Constraint {
    std::string kind{};
    std::vector<ModuleId> modules{};
    std::optional<double> weight{};
    std::string name{};
};

/// Stands between two sets in the modules of a constraint.
inline constexpr ModuleId next_set{PEF_NEXT_SET};

using Point = pef_point;

/// The way of some wires of a bus, from the module of its first pin to that of another.
struct Route {
    NetId net{};
    ModuleId to{};
    std::uint32_t wires = 0;
    std::vector<Point> points{};
};

enum class ViolationKind : std::uint32_t {
    Unplaced = PEF_VIOLATION_UNPLACED,
    Overlap = PEF_VIOLATION_OVERLAP,
    OutsideOutline = PEF_VIOLATION_OUTSIDE_OUTLINE,
    OutsideFence = PEF_VIOLATION_OUTSIDE_FENCE,
    OnBlockage = PEF_VIOLATION_ON_BLOCKAGE,
    WrongShape = PEF_VIOLATION_WRONG_SHAPE,
    WrongOrientation = PEF_VIOLATION_WRONG_ORIENTATION,
    OffGrid = PEF_VIOLATION_OFF_GRID,
    Constraint = PEF_VIOLATION_CONSTRAINT,
    Unrouted = PEF_VIOLATION_UNROUTED,
    WrongPin = PEF_VIOLATION_WRONG_PIN,
    WrongRoute = PEF_VIOLATION_WRONG_ROUTE,
    TooFull = PEF_VIOLATION_TOO_FULL,
};

/// One broken rule. `other` is the second module of an overlap or a constraint.
struct Violation {
    ViolationKind kind;
    ModuleId module;
    std::optional<ModuleId> other;
    std::string message;
};

enum class Stage : std::uint32_t {
    Global = PEF_STAGE_GLOBAL,
    Legalize = PEF_STAGE_LEGALIZE,
    Refine = PEF_STAGE_REFINE,
};

/// How far a run has come. The fields mean what those of `pef_progress` do.
struct Progress {
    Stage stage;
    double fraction, wirelength, overlap;
};

enum class LogLevel : std::uint32_t { Warning = PEF_LOG_WARNING, Info = PEF_LOG_INFO };

using OptionInfo = pef_option_info;
using StatisticInfo = pef_statistic_info;

/// Names for printing. The texts are static.
[[nodiscard]] inline const char* name(ErrorKind kind) noexcept {
    return pef_status_name(static_cast<pef_status>(kind));
}
[[nodiscard]] inline const char* name(Orientation orientation) noexcept {
    return pef_orientation_name(static_cast<std::uint32_t>(orientation));
}
[[nodiscard]] inline const char* name(ViolationKind kind) noexcept {
    return pef_violation_name(static_cast<std::uint32_t>(kind));
}
[[nodiscard]] inline const char* name(Stage stage) noexcept {
    return pef_stage_name(static_cast<std::uint32_t>(stage));
}

}  // namespace pef

#endif
