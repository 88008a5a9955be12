//! A design's modules as a sheet, which reads back as a design or as a placement.

use std::collections::BTreeSet;

use super::blocks::{FIELDS, TAG_PREFIX};
use super::{columns, records::text_cell};
use crate::model::{Module, Placement, Shape};

/// Three decimals get a fourth, or a reader could take the point for a mark of thousands.
fn number(value: f64) -> String {
    let text = value.to_string();
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}

/// In the order of `FIELDS`.
fn cells(module: &Module) -> [String; 15] {
    let (kind, soft) = match module.shape {
        Shape::Hard { .. } => ("hard", None),
        Shape::Soft { area, min_aspect, max_aspect } => ("soft", Some([area, min_aspect, max_aspect])),
        Shape::Pad => ("pad", None),
    };
    let size = match (module.shape, module.placement) {
        (Shape::Pad, _) | (Shape::Soft { .. }, None) => None,
        (_, Some(Placement { rect, .. })) => Some(rect.size()),
        (Shape::Hard { width, height }, None) => Some([width, height]),
    };
    let halo = module.halo.left.max(module.halo.bottom).max(module.halo.right).max(module.halo.top);
    let corners = module.polygon.iter().flat_map(|polygon| polygon.corners());
    let optional = |value: Option<f64>| value.map(number).unwrap_or_default();
    [
        text_cell(&module.name),
        kind.into(),
        optional(soft.map(|soft| soft[0])),
        optional(soft.map(|soft| soft[1])),
        optional(soft.map(|soft| soft[2])),
        optional(module.placement.map(|at| at.rect.x)),
        optional(module.placement.map(|at| at.rect.y)),
        optional(size.map(|size| size[0])),
        optional(size.map(|size| size[1])),
        module.placement.map_or("", |at| at.orientation.name()).into(),
        if module.fixed { "yes" } else { "no" }.into(),
        optional(Some(halo).filter(|&halo| halo > 0.0)),
        corners.map(|&(x, y)| format!("{x} {y}")).collect::<Vec<_>>().join(" "),
        if module.pin_sides.is_all() { String::new() } else { module.pin_sides.names() },
        optional(module.feedthrough),
    ]
}

pub(crate) fn render(modules: &[&Module]) -> String {
    let keys: BTreeSet<&String> = modules.iter().flat_map(|module| module.tags.keys()).collect();
    let heading = |key: &&String| {
        let is_taken = FIELDS
            .iter()
            .any(|field| columns::has(&[key.as_str().into()], field) || columns::resembles(key, field));
        let prefix = if is_taken || key.starts_with(TAG_PREFIX) { TAG_PREFIX } else { "" };
        text_cell(&format!("{prefix}{key}"))
    };
    let header = FIELDS.iter().map(|field| field.headings[0].to_owned()).chain(keys.iter().map(heading));
    let mut text = header.collect::<Vec<_>>().join(",") + "\n";
    for module in modules {
        let tags =
            keys.iter().map(|&key| module.tags.get(key).map(|value| text_cell(value)).unwrap_or_default());
        text += &(cells(module).into_iter().chain(tags).collect::<Vec<_>>().join(",") + "\n");
    }
    text
}
