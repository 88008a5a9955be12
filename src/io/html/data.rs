//! What the page's script is given. `page/data.d.ts` has its types.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{
    buses::buses,
    geometry::{frame, placement, rect, still},
};
use crate::base::options::{OptionInfo, options};
use crate::base::statistics::{StatisticInfo, Statistics, statistics};
use crate::check::Violation;
use crate::io::labels::{Label, labels};
use crate::io::marks::{Mark, marks};
use crate::io::{drawn::largest_part, subject::Subject, tcl::openroad_orientation};
use crate::model::{
    Candidate, Comparison, Constraint, ConstraintKind, Design, Halo, Module, ModuleId, Notation,
};
use crate::model::{Orientation, Placement, Rect, Shape};

/// The lengths to which a long name is shortened, where it has no room.
const LABEL_ROOMS: [usize; 5] = [36, 24, 16, 11, 7];

/// The corners of a polygon, and two of its largest rectangle. Like pins they are in shares of its size.
fn polygon(module: &Module) -> Option<Value> {
    let polygon = module.polygon.as_ref()?;
    let (width, height) = polygon.size();
    let share = |(x, y): (f64, f64)| [x / width - 0.5, y / height - 0.5];
    let whole = Placement { rect: Rect::new(0.0, 0.0, width, height), ..Placement::default() };
    let part = largest_part(module, &whole);
    let corners: Vec<_> = polygon.corners().iter().copied().map(share).collect();
    let largest = [(part.x, part.y), (part.right(), part.top())].map(share);
    Some(json!({"corners": corners, "largest": largest}))
}

/// Its rectangles with their halo, if it has one.
fn halo(module: &Module) -> Option<Value> {
    let at = module.placement.filter(|_| module.halo != Halo::default())?;
    Some(module.halo.around(&at).pieces(&module.parts(at.orientation)).into_iter().map(rect).collect())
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
        ("polygon", polygon(module)),
        ("halo", halo(module)),
        ("tags", (!module.tags.is_empty()).then(|| json!(module.tags))),
        ("pinSides", (!module.pin_sides.is_all()).then(|| module.pin_sides.names().into())),
        ("feedthrough", module.feedthrough.map(Value::from)),
        ("fence", module.fence.map(rect)),
        ("guide", module.guide.map(rect)),
    ];
    let mut fields = json!({"name": module.name, "kind": class, "area": module.area()});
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
        "wires": design.nets().map(|net| net.wires).collect::<Value>(),
        "degrees": design.nets().map(|net| net.pins.len()).collect::<Value>(),
        "modules": pins().map(|pin| pin.module.0).collect::<Value>(),
        "offsets": pins().flat_map(|pin| [pin.dx, pin.dy]).map(offset).collect::<Value>(),
    })
}

fn constraint(design: &Design, constraint: &Constraint, mark: Mark) -> Value {
    let Mark { lines, width, holds, text } = mark;
    let modules: Value = design.bound_by(constraint).map(|id| id.0).collect();
    let region = design.region(constraint).filter(|_| constraint.kind == ConstraintKind::Group);
    json!({
        "text": text, "weight": constraint.weight, "holds": holds, "modules": modules,
        "lines": lines, "width": width, "region": region.map(rect),
    })
}

fn violation(Violation { kind, offenders, message, common, .. }: &Violation) -> Value {
    let modules: Value = offenders.iter().map(|id| id.0).collect();
    json!({"kind": kind.name(), "modules": modules, "message": message, "common": common.map(rect)})
}

fn by_name(figures: &Statistics) -> Value {
    statistics().iter().map(|info: &StatisticInfo| (info.name, figures.get(info.name))).collect()
}

fn candidate(Candidate { outline, placements, statistics, given_up, .. }: &Candidate) -> Value {
    json!({"statistics": by_name(statistics), "givenUp": given_up.len(), "frame": frame(outline, placements)})
}

/// A module gains what its nets do.
fn comparison(Comparison { former, lengths }: &Comparison, design: &Design) -> Value {
    let scores = lengths.as_ref().map(|[before, after]| {
        let mut gains = vec![0.0; former.len()];
        for (net, (before, after)) in design.nets().zip(before.iter().zip(after)) {
            let modules: BTreeSet<ModuleId> = net.pins.iter().map(|pin| pin.module).collect();
            modules.iter().for_each(|id| gains[id.index()] += before - after);
        }
        let [before, after] = [before, after].map(|all| all.iter().fold(0.0, |sum, length| sum + length));
        json!({"before": before, "after": after, "gains": gains})
    });
    json!({"former": former.iter().map(|at| at.map(placement)).collect::<Value>(), "scores": scores})
}

/// As the design's files have them, and for a chip as OpenROAD does too.
fn orientation(orientation: Orientation, subject: &Subject) -> Value {
    let name = match subject.chip {
        Some(_) => format!("{} ({} in OpenROAD)", orientation.name(), openroad_orientation(orientation)),
        None => subject.design.notation.renamed(orientation).name().into(),
    };
    json!({"name": name, "axes": [orientation.apply(1.0, 0.0), orientation.apply(0.0, 1.0)]})
}

fn is_in_microns(Subject { design, chip, options, .. }: &Subject) -> bool {
    chip.is_some()
        || design.notation == Notation::Microns
        || options.auto::<f64>("wires_per_micron").is_some()
}

pub(super) fn all(subject: &Subject, compared: Option<&Comparison>, title: &str) -> Value {
    let Subject { design, journal, .. } = subject;
    let modules = design.modules().iter().zip((0..).map(ModuleId)).zip(labels(subject));
    let modules = modules.map(|((each, id), label)| module(each, subject.class(id), &label));
    let option = |info: &OptionInfo| {
        let value = subject.options.text(info.name);
        json!({"name": info.name, "value": value, "isDefault": value == info.default, "help": info.help})
    };
    let warnings = [&journal.library_warnings, &journal.design_warnings, &journal.run_warnings];
    let blockages = design.blockages().iter().filter_map(|each| each.intersection(&design.outline()));
    let constraints = design.constraints().iter().zip(marks(subject));
    let candidates = subject.candidates.iter().filter(|_| subject.candidates.len() > 1);
    json!({
        "title": title,
        "version": crate::base::VERSION,
        "isInMicrons": is_in_microns(subject),
        "isChip": subject.chip.is_some(),
        "isEdited": journal.is_edited,
        "wirelength": design.placements().ok().map(|placements| design.wirelength(&placements)),
        "statistics": by_name(subject.statistics),
        "options": options().iter().map(option).collect::<Value>(),
        "outline": rect(design.outline()),
        "view": rect(subject.view()),
        "modules": modules.collect::<Value>(),
        "orientations": Orientation::ALL.map(|each| orientation(each, subject)),
        "nets": nets(design),
        "buses": buses(subject),
        "blockages": blockages.map(rect).collect::<Value>(),
        "constraints": constraints.map(|(each, mark)| constraint(design, each, mark)).collect::<Value>(),
        "violations": subject.violations.iter().map(violation).collect::<Value>(),
        "unmet": subject.unmet.iter().map(violation).collect::<Value>(),
        "warnings": warnings.into_iter().flatten().cloned().collect::<Value>(),
        "failure": journal.failure,
        "stills": journal.stills.iter().map(still).collect::<Value>(),
        "candidates": candidates.map(candidate).collect::<Value>(),
        "baseline": compared.map(|compared| comparison(compared, design)),
    })
}
