//! What the page's script is given. `page/data.d.ts` has its types.

use serde_json::{Map, Value, json};

use crate::base::options::{OptionInfo, options};
use crate::base::statistics::{StatisticInfo, statistics};
use crate::check::{Violation, ViolationKind};
use crate::io::labels::{Label, labels};
use crate::io::marks::{Mark, marks};
use crate::io::subject::Subject;
use crate::model::{
    Baseline, Constraint, Design, Halo, Module, ModuleId, Orientation, Placement, Rect, Shape, Still,
};

/// The lengths to which a long name is shortened, where it has no room.
const LABEL_ROOMS: [usize; 5] = [36, 24, 16, 11, 7];
/// The stills' lengths are whole numbers, of which this many make the outline's longer side.
const STILL_STEPS: f64 = 8192.0;

fn rect(Rect { x, y, width, height }: Rect) -> Value {
    json!([x, y, width, height])
}

fn placement(at: Placement) -> Value {
    json!({"rect": rect(at.rect), "orientation": at.orientation.name()})
}

fn module(module: &Module, class: &str, label: &Label) -> Value {
    let rooms = LABEL_ROOMS.into_iter().filter(|&room| room < label.len());
    let labels: Vec<String> =
        [label.len()].into_iter().chain(rooms).filter_map(|room| label.within(room)).collect();
    let aspects = match module.shape {
        Shape::Soft { min_aspect, max_aspect, .. } => Some(json!([min_aspect, max_aspect])),
        _ => None,
    };
    let optional = [
        ("labels", (label.len() > 0).then(|| labels.into())),
        ("at", module.placement.map(placement)),
        ("aspects", aspects),
        ("halo", module.footprint().filter(|_| module.halo != Halo::default()).map(rect)),
        ("fence", module.fence.map(rect)),
        ("guide", module.guide.map(rect)),
    ];
    let mut fields = json!({"name": module.name, "kind": class, "area": module.shape.area()});
    for (name, value) in optional.into_iter().filter_map(|(name, value)| Some((name, value?))) {
        fields[name] = value;
    }
    fields
}

/// In compressed rows.
fn nets(design: &Design) -> Value {
    let pins = || design.nets().flat_map(|net| net.pins);
    // A millionth of a module is finer than any picture.
    let offset = |share: f64| (share * 1e6).round() / 1e6;
    json!({
        "names": design.nets().map(|net| net.name).collect::<Value>(),
        "weights": design.nets().map(|net| net.weight).collect::<Value>(),
        "degrees": design.nets().map(|net| net.pins.len()).collect::<Value>(),
        "modules": pins().map(|pin| pin.module.0).collect::<Value>(),
        "offsets": pins().flat_map(|pin| [pin.dx, pin.dy]).map(offset).collect::<Value>(),
    })
}

fn constraint((constraint, mark): (&Constraint, Mark)) -> Value {
    let Mark { lines, width, holds, text } = mark;
    let modules: Value = constraint.modules.iter().map(|id| id.0).collect();
    json!({
        "text": text, "weight": constraint.weight, "holds": holds, "modules": modules,
        "lines": lines, "width": width,
    })
}

fn violation(Violation { kind, module, other, message, .. }: &Violation) -> Value {
    let modules: Value = [module].into_iter().chain(other).map(|id| id.0).collect();
    json!({"modules": modules, "message": message, "isOverlap": *kind == ViolationKind::Overlap})
}

/// All x come first, then all y and so on, which packs better.
fn still(still: &Still) -> Value {
    let Still { stage, title, outline, rects, wirelength, overlap } = still;
    let step = outline.width.max(outline.height) / STILL_STEPS;
    let lengths = |rect: &Rect| [rect.x - outline.x, rect.y - outline.y, rect.width, rect.height];
    let steps = (0..4).flat_map(|k| rects.iter().map(move |rect| (lengths(rect)[k] / step).round() as i64));
    json!({
        "stage": stage.name(), "title": title, "wirelength": wirelength, "overlap": overlap,
        "outline": rect(*outline), "step": step, "steps": steps.collect::<Value>(),
    })
}

fn baseline(baseline: &Baseline, design: &Design) -> Value {
    baseline.placements(design).into_iter().map(|at| at.map(placement)).collect()
}

pub(super) fn all(subject: &Subject, title: &str) -> Value {
    let Subject { design, journal, .. } = subject;
    let modules = design.modules().iter().zip((0..).map(ModuleId)).zip(labels(subject));
    let modules = modules.map(|((each, id), label)| module(each, subject.class(id), &label));
    let turn = |turn: Orientation| (turn.name().into(), json!([turn.apply(1.0, 0.0), turn.apply(0.0, 1.0)]));
    let option = |info: &OptionInfo| {
        let value = subject.options.text(info.name);
        json!({"name": info.name, "value": value, "isDefault": value == info.default, "help": info.help})
    };
    let warnings = [&journal.library_warnings, &journal.design_warnings, &journal.run_warnings];
    let statistic = |info: &StatisticInfo| (info.name.into(), subject.statistics.get(info.name).into());
    let blockages = design.blockages().iter().filter_map(|each| each.intersection(&design.outline()));
    json!({
        "title": title,
        "version": crate::base::VERSION,
        "wirelength": design.placements().ok().map(|placements| design.wirelength(&placements)),
        "statistics": statistics().iter().map(statistic).collect::<Map<_, _>>(),
        "options": options().iter().map(option).collect::<Value>(),
        "outline": rect(design.outline()),
        "view": rect(subject.view()),
        "modules": modules.collect::<Value>(),
        "turns": Orientation::ALL.into_iter().map(turn).collect::<Map<_, _>>(),
        "nets": nets(design),
        "blockages": blockages.map(rect).collect::<Value>(),
        "constraints": design.constraints().iter().zip(marks(subject)).map(constraint).collect::<Value>(),
        "violations": subject.violations.iter().map(violation).collect::<Value>(),
        "unmet": subject.unmet.iter().map(violation).collect::<Value>(),
        "warnings": warnings.into_iter().flatten().cloned().collect::<Value>(),
        "failure": journal.failure,
        "stills": journal.stills.iter().map(still).collect::<Value>(),
        "baseline": subject.baseline.map(|other| baseline(other, design)),
    })
}
