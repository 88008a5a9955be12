//! What the checks of all kinds of constraint share.

use std::cmp::Reverse;

use super::tolerance::slack;
use crate::model::{Line, ModuleId, Orientation, Placement, Rect, Rules};

/// How a constraint is broken.
pub(super) struct Breach {
    pub module: ModuleId,
    pub other: Option<ModuleId>,
    pub what: String,
    /// The modules, or pairs, that would have to change.
    pub count: usize,
    /// All that are at fault, `module` first.
    pub offenders: Vec<ModuleId>,
}

/// A module or a pair that breaks a constraint by itself.
pub(super) struct Miss {
    pub module: ModuleId,
    pub other: Option<ModuleId>,
    pub what: String,
}

impl Breach {
    /// The misses that a message spells out.
    const SHOWN: usize = 8;

    pub fn of(misses: impl IntoIterator<Item = Miss>) -> Option<Self> {
        let misses: Vec<Miss> = misses.into_iter().collect();
        let &Miss { module, other, .. } = misses.first()?;
        let mut whats: Vec<String> = misses.iter().take(Self::SHOWN).map(|miss| miss.what.clone()).collect();
        whats
            .extend((misses.len() > Self::SHOWN).then(|| format!("and {} more", misses.len() - Self::SHOWN)));
        let offenders = misses.iter().flat_map(|miss| [Some(miss.module), miss.other]).flatten().collect();
        Some(Self { module, other, what: whats.join("; "), count: misses.len(), offenders })
    }
}

/// A placed member.
pub(super) struct Member<'a> {
    pub id: ModuleId,
    pub name: &'a str,
    pub body: Rect,
    /// With its halo, in whole sites or database units if there are such.
    pub footprint: Rect,
    pub orientation: Orientation,
}

impl<'a> Member<'a> {
    pub fn new(rules: &Rules<'a>, id: ModuleId, at: &Placement) -> Self {
        let module = &rules.design.modules()[id.index()];
        let footprint = on_grid(rules, module.halo.around(at), false);
        Self { id, name: &module.name, body: at.rect, footprint, orientation: at.orientation }
    }

    /// The rectangles of its footprint.
    pub fn pieces(&self, rules: &Rules) -> Vec<Rect> {
        self.footprint.pieces(&rules.parts_on_sites(self.id, self.orientation))
    }

    /// `fault` follows its name.
    pub fn miss(&self, other: Option<&Member>, fault: std::fmt::Arguments) -> Miss {
        Miss { module: self.id, other: other.map(|other| other.id), what: format!("'{}' {fault}", self.name) }
    }
}

/// How nearly a constraint must be met, in the user's units.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub slack: f64,
    /// For edges that are to touch. A chip's halos can end between two steps of its grid.
    pub touch: f64,
    /// Of the sites, or else of the manufacturing grid, by axis. Zero if there is neither.
    pub step: [f64; 2],
}

impl Precision {
    pub fn of(rules: &Rules) -> Self {
        let slack = slack(rules);
        match (rules.sites, rules.chip) {
            (Some(sites), _) => Self { slack, touch: slack, step: sites.size },
            (None, Some(chip)) => {
                let grid = chip.grid.max(1);
                Self { slack, touch: slack + chip.microns(grid - 1), step: [chip.microns(grid); 2] }
            }
            (None, None) => Self { slack, touch: slack, step: [0.0; 2] },
        }
    }
}

pub(super) fn position(rect: &Rect, line: Line) -> f64 {
    [rect.x + line.fraction() * rect.width, rect.y + line.fraction() * rect.height][line.axis()]
}

/// A footprint grown to the grid, or with `inward` an outline cut to it.
pub(super) fn on_grid(rules: &Rules, rect: Rect, inward: bool) -> Rect {
    if let (Some(chip), None) = (rules.chip, rules.sites) {
        return chip.rect(&if inward { chip.within(&rect) } else { chip.covering(&rect) });
    }
    let Some(sites) = rules.sites else { return rect };
    // The checker forgives more than the sites do.
    let slack = if inward { -slack(rules) } else { slack(rules) };
    let [[x, right], [y, top]] =
        [(0, rect.x, rect.right()), (1, rect.y, rect.top())].map(|(k, low, high)| {
            let span = [low + slack, high - slack];
            (if inward { sites.within(k, span) } else { sites.covering(k, span) })
                .map(|at| sites.coordinate(k, at))
        });
    Rect::new(x, y, right - x, top - y)
}

/// The items in as few sets as there are lines among them. On a grid of `step`, a line has all of its items
/// within half a step of one of them, and no two a whole step apart.
pub(super) fn lines<T>(mut items: Vec<T>, at: impl Fn(&T) -> f64, step: f64, slack: f64) -> Vec<Vec<T>> {
    items.sort_by(|a, b| at(a).total_cmp(&at(b)));
    let mut lines: Vec<Vec<T>> = Vec::new();
    let [mut first, mut middle] = [f64::NEG_INFINITY; 2];
    for item in items {
        let position = at(&item);
        let is_near = |other: f64| position - other <= step / 2.0 + slack;
        if !is_near(middle) || position - first > slack.max(step - slack) {
            lines.push(Vec::new());
            first = position;
        }
        middle = if is_near(first) { position } else { middle };
        lines.last_mut().expect("the first item opens a line").push(item);
    }
    lines
}

/// The members in sets of one size.
pub(super) fn sizes<'a>(members: &'a [Member], slack: f64) -> Vec<Vec<&'a Member<'a>>> {
    let widths = lines(members.iter().collect(), |member| member.body.width, 0.0, slack);
    widths.into_iter().flat_map(|set| lines(set, |member| member.body.height, 0.0, slack)).collect()
}

/// The breach if there are several sets. Those outside the largest are at fault.
pub(super) fn split(mut sets: Vec<Vec<&Member>>, fault: &str) -> Option<Breach> {
    sets.iter_mut().for_each(|set| set.sort_by_key(|member| member.id));
    sets.sort_by_key(|set| (Reverse(set.len()), set[0].id));
    let main = sets.first()?[0];
    let miss = |set: &Vec<&Member>| set[0].miss(Some(main), format_args!("{fault} '{}'", main.name));
    let offenders = sets[1..].iter().flatten().map(|member| member.id).collect();
    Some(Breach { offenders, ..Breach::of(sets[1..].iter().map(miss))? })
}
