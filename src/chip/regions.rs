//! Which region each component must lie in.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::io::lefdef::{Def, RegionKind, Source, unescape};
use crate::model::DbuRect;

/// How many characters the patterns of all groups may be compared with.
const MAX_MATCHES: usize = 1_000_000_000;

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
            if let Some(&id) = def.component_ids.get(pattern).filter(|_| !pattern.contains(['*', '%'])) {
                regions[id as usize] = region;
                continue;
            }
            let (prefix, symbols) =
                (pattern.split(['*', '%', '\\']).next().unwrap_or_default(), symbols(pattern));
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
            if !found {
                return Err(
                    source.error(pattern, format_args!("the group member '{pattern}' is not in COMPONENTS"))
                );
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

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Letter(char),
    AnyLetter,
    AnyText,
}

fn symbols(pattern: &str) -> Vec<Symbol> {
    let mut rest = pattern.chars();
    let next = || {
        Some(match rest.next()? {
            '*' => Symbol::AnyText,
            '%' => Symbol::AnyLetter,
            '\\' => Symbol::Letter(rest.next()?),
            letter => Symbol::Letter(letter),
        })
    };
    std::iter::from_fn(next).collect()
}

/// Adds the comparisons that it makes to `tried`.
fn matches(pattern: &[Symbol], name: &str, tried: &mut usize) -> bool {
    let name: Vec<char> = unescape(name).chars().collect();
    *tried += 16 + name.len();
    // After a mismatch, the last `*` takes one more letter.
    let (mut symbol, mut letter, mut retry) = (0, 0, None);
    while letter < name.len() {
        *tried += 1;
        (symbol, letter, retry) = match (pattern.get(symbol), retry) {
            (Some(Symbol::AnyText), _) => (symbol + 1, letter, Some((symbol + 1, letter))),
            (Some(&wanted), _) if [Symbol::AnyLetter, Symbol::Letter(name[letter])].contains(&wanted) => {
                (symbol + 1, letter + 1, retry)
            }
            (_, Some((after, from))) => (after, from + 1, Some((after, from + 1))),
            (_, None) => return false,
        };
    }
    pattern[symbol..].iter().all(|&symbol| symbol == Symbol::AnyText)
}

/// The one rectangle that stands for a region: the largest that holds `size`, after joining those of its
/// rectangles that share a whole side.
pub(super) fn fence(rects: &[DbuRect], size: [i64; 2]) -> DbuRect {
    let holds = |rect: &DbuRect| (0..2).all(|k| rect.size()[k] >= size[k]);
    let largest = joined(rects.to_vec()).into_iter().max_by_key(|rect| (holds(rect), rect.area()));
    largest.expect("a region has a rectangle")
}

/// Joins the rectangles that touch or overlap and together are a rectangle.
pub(super) fn joined(mut rects: Vec<DbuRect>) -> Vec<DbuRect> {
    for (along, across) in [(0, 1), (1, 0)] {
        let band = |rect: &DbuRect| (rect.low[across], rect.high[across]);
        rects.sort_by_key(|rect| (band(rect), rect.low[along]));
        rects.dedup_by(|next, kept| {
            let joins = band(next) == band(kept) && next.low[along] <= kept.high[along];
            if joins {
                kept.high[along] = kept.high[along].max(next.high[along]);
            }
            joins
        });
    }
    rects
}
