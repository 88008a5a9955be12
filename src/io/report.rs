//! The JSON report: figures about a design and its placement, for scripts.

use serde_json::{Map, Value, json};

use super::{drawn, subject::Subject};
use crate::base::options::{OptionKind, options};
use crate::base::statistics::{Statistics, statistics};
use crate::check::Violation;
use crate::model::{ConstraintKind, Cut, Design, Module, ModuleId, Rect, Route, Shape};

pub(crate) fn render(subject: &Subject) -> String {
    let Subject { design, options: values, statistics: figures, violations, unmet, .. } = subject;
    let modules = design.modules();
    let count = |wanted: fn(&Module) -> bool| modules.iter().filter(|module| wanted(module)).count();
    let name = |id: ModuleId| &modules[id.index()].name;
    let Rect { x, y, width, height } = design.outline();
    let options: Map<_, _> =
        options().iter().map(|info| (info.name.into(), typed(info.kind, values.text(info.name)))).collect();
    let describe = |Violation { kind, module, other, constraint, message, offenders, .. }: &Violation| {
        let (module, other) = (name(*module), other.map(name));
        let mut entry = json!({"kind": kind.name(), "module": module, "other": other, "message": message});
        if let Some(index) = *constraint {
            entry["constraint"] = index.into();
            entry["offenders"] = offenders.iter().map(|&id| name(id).as_str()).collect();
        }
        entry
    };
    let violations: Vec<_> = violations.iter().map(describe).collect();
    let mut report = json!({
        "version": crate::base::VERSION,
        "legal": violations.is_empty(),
        "wirelength": design.placements().ok().map(|placements| design.wirelength(&placements)),
        "outline": {"x": x, "y": y, "width": width, "height": height},
        "design": {
            "hard_modules": count(|module| matches!(module.shape, Shape::Hard { .. })),
            "soft_modules": count(|module| matches!(module.shape, Shape::Soft { .. })),
            "fixed_modules": count(|module| module.fixed && !module.is_pad()),
            "pads": count(Module::is_pad),
            "blockages": design.blockages().len(),
            "constraints": design.constraints().len(),
            "nets": design.net_count(),
            "pins": design.pin_count(),
            "module_area": modules.iter().fold(0.0, |sum, module| sum + module.area()),
        },
        "options": options,
        "statistics": by_name(figures),
        "violations": violations,
        "unmet_preferences": unmet.iter().map(describe).collect::<Vec<_>>(),
    });
    report["groups"] = groups(design).collect();
    if !design.routes().is_empty() {
        let route = |route: &Route| {
            let Route { net, to, wires, points } = route;
            json!({"net": net.0, "to": name(*to), "wires": wires, "points": points})
        };
        report["routes"] = design.routes().iter().map(route).collect();
        let channel = |cut: &Cut| {
            let between = cut.walls.map(|wall| wall.map(name));
            with_rect(json!({"between": between, "room": cut.capacity(), "load": cut.load}), cut.rect)
        };
        report["channels"] = drawn::buses(subject).channels.iter().map(channel).collect();
    }
    if subject.candidates.len() > 1 {
        report["candidates"] = subject.candidates.iter().map(|each| by_name(&each.statistics)).collect();
    }
    if let Some(moves) = &subject.journal.moves {
        report["moved"] = json!(moves.moved);
        report["placed"] = json!(moves.placed);
    }
    format!("{report:#}\n")
}

fn by_name(figures: &Statistics) -> Value {
    statistics().iter().map(|info| (info.name, figures.get(info.name))).collect()
}

/// Numbers and booleans as such; words, `auto` among them, as strings.
fn typed(kind: OptionKind, value: &str) -> Value {
    match kind {
        OptionKind::Choice(_) | OptionKind::Size | OptionKind::Names => value.into(),
        _ => serde_json::from_str(value).unwrap_or_else(|_| value.into()),
    }
}

fn with_rect(mut object: Value, Rect { x, y, width, height }: Rect) -> Value {
    for (key, value) in [("x", x), ("y", y), ("width", width), ("height", height)] {
        object[key] = value.into();
    }
    object
}

fn groups(design: &Design) -> impl Iterator<Item = Value> {
    let numbered = design.constraints().iter().enumerate();
    numbered.filter(|(_, each)| each.kind == ConstraintKind::Group).filter_map(|(number, group)| {
        Some(with_rect(json!({"constraint": number, "name": group.name}), design.region(group)?))
    })
}
