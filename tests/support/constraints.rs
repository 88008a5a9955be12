//! A check of constraints that shares nothing with pef's.

use pef::{Axis, Constraint, ConstraintKind, Edges, Floorplan, Halo, Length, Line, Module};

use super::legality::{edges, extent, on_sites, site_of};
use super::planning;

/// Left, bottom, right and top.
type Sides = [f64; 4];

/// What a chip adds to the rules. Lengths are in microns.
#[derive(Clone, Copy)]
pub struct ChipRules {
    pub manufacturing_grid: f64,
    /// How much wider than its footprints an array's pitch may be, along x and y.
    pub channel: [f64; 2],
}

/// The placed modules of one constraint, and the precision that it holds to.
struct Members {
    bodies: Vec<Sides>,
    /// With halos, and grown to whole sites where those count.
    footprints: Vec<Sides>,
    site: Option<[f64; 2]>,
    rounding: f64,
    /// Half a step of the grid along x and y, or zero.
    half_step: [f64; 2],
}

fn size(sides: &Sides, axis: usize) -> f64 {
    sides[axis + 2] - sides[axis]
}

fn center(sides: &Sides, axis: usize) -> f64 {
    (sides[axis] + sides[axis + 2]) / 2.0
}

/// The largest value less the least.
fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

impl Members {
    fn have_one_size(&self, bodies: &[Sides]) -> bool {
        (0..2).all(|axis| spread(bodies.iter().map(|body| size(body, axis))) <= self.rounding)
    }

    fn agree(&self, axis: usize, values: impl Iterator<Item = f64> + Clone) -> bool {
        spread(values) <= self.rounding + self.half_step[axis]
    }

    fn touch(&self, wanted: Edges, outline: Sides, gap: f64) -> bool {
        let touches =
            |side: usize| self.footprints.iter().all(|own| (own[side] - outline[side]).abs() <= gap);
        Edges::all().iter().enumerate().all(|(side, edge)| !wanted.contains(edge) || touches(side))
    }

    fn are_one_piece(&self, gap: f64) -> bool {
        let joins = |a: &Sides, b: &Sides| {
            let [across, upward] = [0, 1].map(|k| a[k + 2].min(b[k + 2]) - a[k].max(b[k]));
            across.min(upward) >= -gap && across.max(upward) > gap
        };
        let mut apart = self.footprints.clone();
        let mut frontier = Vec::from_iter(apart.pop());
        while let Some(reached) = frontier.pop() {
            frontier.extend(apart.extract_if(.., |other| joins(&reached, other)));
        }
        apart.is_empty()
    }

    fn share(&self, line: Line) -> bool {
        let axis = usize::from(matches!(line, Line::Bottom | Line::Top | Line::CenterY));
        let position = |body: &Sides| match line {
            Line::Left | Line::Bottom => body[axis],
            Line::Right | Line::Top => body[axis + 2],
            _ => center(body, axis),
        };
        self.agree(axis, self.bodies.iter().map(position))
    }

    fn are_symmetric(&self, axis: Axis) -> bool {
        let across = usize::from(axis == Axis::Horizontal);
        let along = 1 - across;
        let is_level = |pair: &[Sides]| (pair[0][along] - pair[1][along]).abs() <= self.rounding;
        let middle = |pair: &[Sides]| (center(&pair[0], across) + center(&pair[1], across)) / 2.0;
        let pairs = self.bodies.chunks(2);
        pairs.clone().all(|pair| self.have_one_size(pair) && is_level(pair))
            && self.agree(across, pairs.map(middle))
    }

    /// The number of columns for `axis` 0, or of rows, if they are close together.
    fn array_lines(&self, axis: usize, channel: f64) -> Option<usize> {
        let mut lines: Vec<f64> = self.bodies.iter().map(|body| body[axis]).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup_by(|next, kept| *next - *kept <= self.rounding);
        let widest_halo = |side: usize| {
            let both = self.bodies.iter().zip(&self.footprints);
            both.map(|(body, footprint)| (body[side] - footprint[side]).abs()).fold(0.0, f64::max)
        };
        let body = size(&self.bodies[0], axis);
        let mut widest = widest_halo(axis) + body + widest_halo(axis + 2);
        if let Some(site) = self.site {
            widest = (widest / site[axis] - 1e-6).ceil() * site[axis];
        }
        let pitches = lines.windows(2).map(|pair| pair[1] - pair[0]);
        let is_close =
            |pitch: f64| pitch >= body - self.rounding && pitch <= widest + channel + self.rounding;
        // Only a chip widens some channels and not others.
        let is_even = channel > 0.0 || self.agree(axis, pitches.clone());
        (is_even && pitches.clone().all(is_close)).then_some(lines.len())
    }

    /// Row by row, from the lower left.
    fn are_in_order(&self) -> bool {
        let is_next = |pair: &[Sides]| {
            let rise = pair[1][1] - pair[0][1];
            rise > self.rounding || (rise >= -self.rounding && pair[1][0] > pair[0][0])
        };
        self.bodies.windows(2).all(is_next)
    }

    /// Each lies between the ends, or covers both.
    fn are_along(&self, axis: usize, [from, to]: [f64; 2]) -> bool {
        self.bodies.iter().all(|body| {
            let spare = [body[axis] - from, to - body[axis + 2]];
            spare.iter().all(|&each| each >= -self.rounding)
                || spare.iter().all(|&each| each <= self.rounding)
        })
    }

    fn are_array(&self, wanted_columns: usize, channel: [f64; 2]) -> bool {
        let count = self.bodies.len();
        let [Some(columns), Some(rows)] = [0, 1].map(|axis| self.array_lines(axis, channel[axis])) else {
            return false;
        };
        let has_columns = wanted_columns == 0 || columns == wanted_columns.min(count);
        self.have_one_size(&self.bodies) && has_columns && rows == count.div_ceil(columns)
    }
}

/// Whether the placement keeps a constraint. `chip` is `None` for a design that is no chip.
pub fn keeps_on(chip: Option<ChipRules>, plan: &Floorplan, constraint: &Constraint) -> bool {
    let modules: Vec<&Module> = constraint.modules.iter().map(|&id| plan.module(id).unwrap()).collect();
    let outline = plan.outline();
    let site = site_of(plan);
    let gridded = |sides, outward| on_sites(plan, sides, outward);
    let step = site.or(chip.map(|chip| [chip.manufacturing_grid; 2])).unwrap_or([0.0; 2]);
    let members = Members {
        bodies: modules.iter().map(|module| edges(&module.placement.unwrap().rect)).collect(),
        footprints: modules.iter().map(|module| gridded(extent(module), 1.0)).collect(),
        site,
        rounding: 1e-9 * outline.width.max(outline.height),
        half_step: step.map(|step| step / 2.0),
    };
    // A halo may end between two steps of the manufacturing grid.
    let chip_gap = chip.map(|chip| chip.manufacturing_grid - members.rounding);
    match constraint.kind {
        ConstraintKind::Edge(wanted) => {
            members.touch(wanted, gridded(edges(&outline), -1.0), chip_gap.unwrap_or(members.rounding))
        }
        ConstraintKind::Abut => {
            // Only modules with a halo may miss each other by rounding.
            let has_halos = modules.iter().any(|module| module.halo != Halo::default());
            members.are_one_piece(chip_gap.unwrap_or(if has_halos { 1e-3 * members.rounding } else { 0.0 }))
        }
        ConstraintKind::SameShape => members.have_one_size(&members.bodies),
        ConstraintKind::Align(line) => members.share(line),
        ConstraintKind::Mirror(axis) => members.are_symmetric(axis),
        ConstraintKind::Array { columns } => {
            members.are_array(columns as usize, chip.map_or([0.0; 2], |chip| chip.channel))
        }
        ConstraintKind::OrderedArray { columns } => {
            members.are_array(columns as usize, chip.map_or([0.0; 2], |chip| chip.channel))
                && members.are_in_order()
        }
        ConstraintKind::Stretch { edge, from, to } => {
            let wanted = Edges::from_bits(1 << edge as u32).unwrap();
            members.touch(wanted, gridded(edges(&outline), -1.0), chip_gap.unwrap_or(members.rounding))
                && members.are_along(1 - edge as usize % 2, [from, to].map(|Length(at)| at))
        }
        _ => {
            let rounding = chip_gap.unwrap_or(members.rounding);
            planning::keeps(plan, constraint, rounding, members.half_step, chip.is_some())
        }
    }
}

pub fn keeps(plan: &Floorplan, constraint: &Constraint) -> bool {
    keeps_on(None, plan, constraint)
}
