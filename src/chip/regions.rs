//! Which region each component must lie in.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::io::lefdef::{Def, Source};
use crate::io::pattern::{Symbol, matches, symbols};
use crate::model::DbuRect;

/// How many characters the patterns of all groups may be compared with.
const MAX_MATCHES: usize = 1_000_000_000;

/// The region of each component. A region or a member that is not there gets a warning.
pub(super) fn assign(
    def: &Def<'_>,
    source: Source<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<u32>>> {
    let ids: HashMap<&str, u32> = def.regions.iter().zip(0..).map(|(region, id)| (region.name, id)).collect();
    let mut unknown_regions = Vec::new();
    let mut unknown_members = Vec::new();
    let mut find = |name| {
        unknown_regions.extend((!ids.contains_key(name)).then_some(name));
        ids.get(name).copied()
    };
    let mut regions = vec![None; def.components.len()];
    let (mut sorted, mut tried) = (Vec::<(&str, usize)>::new(), 0);
    for group in &def.groups {
        let region = find(group.region);
        for pattern in &group.patterns {
            if let Some(&id) = def.component_ids.get(pattern).filter(|_| !pattern.contains(['*', '%'])) {
                regions[id as usize] = region;
                continue;
            }
            let (prefix, symbols) =
                (pattern.split(['*', '%', '\\']).next().unwrap_or_default(), symbols(pattern, '%'));
            let mut found = symbols.iter().any(|symbol| !matches!(symbol, Symbol::Letter(_)));
            if sorted.is_empty() {
                sorted.extend(def.components.iter().map(|component| component.name).zip(0..));
                sorted.sort_unstable();
            }
            let first = sorted.partition_point(|(name, _)| *name < prefix);
            for &(name, id) in sorted[first..].iter().take_while(|(name, _)| name.starts_with(prefix)) {
                if tried <= MAX_MATCHES && matches(&symbols, name, &mut tried) {
                    (regions[id], found) = (region, true);
                }
            }
            if tried > MAX_MATCHES {
                let excess = format_args!("the groups' wildcards need more than {MAX_MATCHES} comparisons");
                return Err(source.past_limit(pattern, excess));
            }
            unknown_members.extend((!found).then_some(*pattern));
        }
    }
    for (slot, component) in regions.iter_mut().zip(&def.components) {
        if let Some(name) = component.region {
            *slot = find(name);
        }
    }
    warnings.extend(source.warning(&unknown_regions, "regions that are not in REGIONS bind nothing"));
    warnings
        .extend(source.warning(&unknown_members, "group members that are not in COMPONENTS are left out"));
    Ok(regions)
}

pub(super) fn bounding_box(rects: &[DbuRect]) -> DbuRect {
    DbuRect::around(rects.iter().flat_map(|rect| [rect.low, rect.high])).expect("a region has a rectangle")
}
