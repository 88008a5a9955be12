//! Which region each component must lie in.

use std::collections::HashMap;

use crate::error::{Error, ErrorKind, Result};
use crate::formats::lefdef::{Area, Def, RegionKind, Source};

/// How many names the wildcards of all groups may be tried on.
const MAX_MATCHES: usize = 200_000_000;

/// The region that binds each component. A guide binds none.
pub(super) fn assign(def: &Def<'_>, source: Source<'_>) -> Result<Vec<Option<u32>>> {
    let ids: HashMap<&str, u32> = def.regions.iter().zip(0..).map(|(region, id)| (region.name, id)).collect();
    let find = |name: &str| match ids.get(name) {
        Some(&id) => Ok((def.regions[id as usize].kind != RegionKind::Guide).then_some(id)),
        None => Err(source.error(name, format_args!("the region '{name}' is not in REGIONS"))),
    };
    let mut regions = vec![None; def.components.len()];
    let (mut sorted, mut tried) = (Vec::<(&str, usize)>::new(), 0);
    for group in &def.groups {
        let region = find(group.region)?;
        for pattern in &group.patterns {
            let Some((prefix, _)) = pattern.split_once('*') else {
                let Some(&id) = def.component_ids.get(pattern) else {
                    return Err(source
                        .error(pattern, format_args!("the group member '{pattern}' is not in COMPONENTS")));
                };
                regions[id as usize] = region;
                continue;
            };
            if sorted.is_empty() {
                sorted.extend(def.components.iter().map(|component| component.name).zip(0..));
                sorted.sort_unstable();
            }
            let first = sorted.partition_point(|(name, _)| *name < prefix);
            for &(name, id) in sorted[first..].iter().take_while(|(name, _)| name.starts_with(prefix)) {
                tried += 1;
                if matches(pattern, name) {
                    regions[id] = region;
                }
            }
            if tried > MAX_MATCHES {
                let message = format_args!(
                    "the groups' wildcards need more than {MAX_MATCHES} comparisons, which is the limit"
                );
                return Err(Error::new(ErrorKind::Limit, source.locate(pattern, message)));
            }
        }
    }
    for (slot, component) in regions.iter_mut().zip(&def.components) {
        if let Some(name) = component.region {
            *slot = find(name)?;
        }
    }
    Ok(regions)
}

/// Whether `name` fits a pattern that holds at least one `*`.
fn matches(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let (first, last) = (parts.next().unwrap_or_default(), parts.next_back().unwrap_or_default());
    let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.and_then(|middle| parts.try_fold(middle, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

/// The one rectangle that stands for a region: the largest that holds `size`, after joining those of its
/// rectangles that share a whole side.
pub(super) fn fence(areas: &[Area], size: [i64; 2]) -> Area {
    let holds = |area: &Area| (0..2).all(|k| area.size()[k] >= size[k]);
    let largest = joined(areas.to_vec()).into_iter().max_by_key(|area| (holds(area), area.surface()));
    largest.expect("a region has a rectangle")
}

/// Joins the rectangles that touch or overlap and together are a rectangle.
pub(super) fn joined(mut areas: Vec<Area>) -> Vec<Area> {
    for (along, across) in [(0, 1), (1, 0)] {
        let band = |area: &Area| (area.low[across], area.high[across]);
        areas.sort_by_key(|area| (band(area), area.low[along]));
        areas.dedup_by(|next, kept| {
            let joins = band(next) == band(kept) && next.low[along] <= kept.high[along];
            if joins {
                kept.high[along] = kept.high[along].max(next.high[along]);
            }
            joins
        });
    }
    areas
}
