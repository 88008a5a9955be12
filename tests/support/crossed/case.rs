//! A planted design: how it is put together, described, run and verified.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use pef::{Floorplan, Halo, Module, Orientations, Shape};

use super::chip::{self, ChipFiles};
use super::grid::{CHIP_SITE, Grid, STRAP_PITCH};
use super::mix::{Kind, Mix, Outline};
use super::planter::Planter;
use super::rooms::{groups, rooms};
use crate::support::constraints::keeps_on;
use crate::support::legality::{Reading, assert_legal_as, is_whole};

/// A chip's standard cells take up to this share of its core.
const MOST_CELL_SHARE: f64 = 0.2;
/// More would only make the run longer.
const MOST_CELLS: f64 = 1000.0;

pub struct Case {
    pub mix: Mix,
    /// The design with its legal floorplan.
    pub planted: Floorplan,
    /// The design as the call gets it. Set further options here.
    pub given: Floorplan,
    /// What the planted floorplan has, which is no less than the mix asks for.
    pub whitespace: f64,
    chip_files: Option<ChipFiles>,
}

/// The blocks, blockages, pads and nets.
fn assemble(planter: &mut Planter) -> Floorplan {
    let mut plan = Floorplan::new(planter.floor.rect(planter.floor.outline)).unwrap();
    let mut blocks: Vec<_> = planter.blocks.iter().collect();
    blocks.sort_by_key(|block| block.id);
    for block in blocks {
        plan.add_module(block.module.clone()).unwrap();
    }
    for &blockage in &planter.blockages {
        plan.add_blockage(blockage).unwrap();
    }
    planter.add_pads(&mut plan);
    planter.add_nets(&mut plan);
    plan
}

impl Mix {
    pub fn plant(self) -> Case {
        let mut planter = Planter::new(&self);
        let floor = planter.floor;
        let area = floor.rect(floor.outline).area();
        let most_cells = if self.grid.is_chip() { MOST_CELL_SHARE * area / chip::CELL_AREA } else { 0.0 };
        let cells = (planter.dice.between(0.1, 1.0) * most_cells.min(MOST_CELLS)) as usize;
        let cell_share = cells as f64 * chip::CELL_AREA / area;

        let groups = groups(&self, &mut planter.dice);
        let rooms = rooms(&self, &groups, &floor, &mut planter.dice);
        planter.furnish(&rooms, 1.0 / (1.0 + self.whitespace) - cell_share);
        for &group in &groups {
            planter.discover(group);
            if planter.dice.chance(self.bound_twice) {
                planter.bind_again();
            }
        }

        let mut planted = assemble(&mut planter);
        let mut chip_files = None;
        if let Grid::Chip(grid) = self.grid {
            planted = chip_files.insert(ChipFiles::new(&planted, cells)).read(grid, &planted);
        }
        for group in groups.iter().filter(|group| group.kind == Kind::NetLength) {
            planter.limit_nets(&planted, group.members);
        }
        for constraint in planter.constraints {
            planted.add_constraint(constraint).unwrap();
        }
        self.set_options(&mut planted);
        let mut given = planted.clone();
        self.call.prepare(&mut given, self.blocks, &mut planter.dice);
        let whitespace = 1.0 / (planter.taken / floor.outline.area() + cell_share) - 1.0;
        Case { mix: self, planted, given, whitespace, chip_files }
    }

    fn set_options(&self, plan: &mut Floorplan) {
        if let Some([width, height]) = self.grid.site() {
            plan.set_option("site", &format!("{width}x{height}")).unwrap();
        }
        let pads_follow = self.outline == Outline::SmallestWithPadsFollowing;
        plan.set_option("smallest_outline", &(self.outline != Outline::Given).to_string()).unwrap();
        plan.set_option("pads_follow", &pads_follow.to_string()).unwrap();
    }
}

impl Case {
    /// Checks a floorplan of this design by the tests' own rules and by pef's.
    pub fn assert_solved_by(&self, plan: &Floorplan) {
        let outline = plan.outline();
        let is_decimal = matches!(self.mix.grid, Grid::DecimalSites(_) | Grid::Chip(_));
        let reading = Reading {
            rounding: if is_decimal { 1e-12 * outline.width.max(outline.height) } else { 0.0 },
            has_clusters: self.mix.grid.is_chip(),
        };
        assert_legal_as(reading, plan, &self.given);
        let given = self.given.outline();
        assert_eq!([outline.x, outline.y], [given.x, given.y], "the outline's corner moved");
        assert!(outline == given || self.mix.outline != Outline::Given, "the outline changed");
        let chip_rules = self.mix.grid.is_chip().then_some(chip::RULES);
        for constraint in plan.constraints().iter().filter(|constraint| constraint.weight.is_none()) {
            assert!(keeps_on(chip_rules, plan, constraint), "pef's checker passed the broken {constraint:?}");
        }
        let Grid::Chip(grid) = self.mix.grid else { return };
        for module in &plan.modules()[..self.mix.blocks] {
            let rect = module.placement.unwrap().rect;
            let is_on_row = is_whole((rect.y - outline.y) / CHIP_SITE[1]);
            let is_on_strap = is_whole((rect.x - outline.x) / STRAP_PITCH);
            assert!(is_on_row || !grid.has_rows(), "{} is off the rows", module.name);
            assert!(is_on_strap || !grid.has_straps(), "{} is off the straps", module.name);
        }
    }

    /// Makes the call, and verifies its result. A panic is a failure like any other.
    pub fn solve(&self) -> Result<(), String> {
        let mut plan = self.given.clone();
        let attempt = || self.mix.call.make(&mut plan).map(|()| self.assert_solved_by(&plan));
        match catch_unwind(AssertUnwindSafe(attempt)) {
            Ok(result) => result.map_err(|error| error.to_string()),
            Err(panic) => {
                let formatted = panic.downcast_ref::<String>().map(String::as_str);
                let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
                Err(format!("panic: {}", message.replace('\n', " ")))
            }
        }
    }

    /// Writes the given design to `path` with the ending `.json`, and a chip's planted LEF and DEF beside it.
    pub fn save(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        self.given.write(path.with_extension("json"), None)?;
        Ok(self.chip_files.iter().try_for_each(|files| files.write(path))?)
    }
}

/// The mix in one line, with what was really planted.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Mix { blocks, grid, nets, outline, call, .. } = self.mix;
        let percent = 100.0 * self.whitespace;
        write!(
            f,
            "{blocks} blocks, {percent:.0}% whitespace, {grid:?}, {call:?}, outline {outline:?}, nets {nets:?}"
        )?;
        let constraints = self.planted.constraints();
        let bound: BTreeSet<_> = constraints.iter().flat_map(|constraint| &constraint.modules).collect();
        let count = |has: fn(&Module) -> bool| {
            self.planted.modules()[..blocks].iter().filter(|each| has(each)).count()
        };
        let counts = [
            ("soft", count(|module| matches!(module.shape, Shape::Soft { .. }))),
            ("turnable", count(|module| module.orientations == Orientations::all())),
            ("with halo", count(|module| module.halo != Halo::default())),
            ("fenced", count(|module| module.fence.is_some())),
            ("polygons", count(|module| module.polygon.is_some())),
            ("fixed", count(|module| module.fixed)),
            ("blockages", self.mix.blockages),
            ("fixed pads", self.mix.fixed_pads),
            ("floating pads", self.mix.floating_pads),
            ("bound", bound.len()),
            ("preferences", constraints.iter().filter(|constraint| constraint.weight.is_some()).count()),
        ];
        for (what, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            write!(f, ", {count} {what}")?;
        }
        let first_word = |text: String| text.split(' ').next().unwrap_or_default().to_owned();
        let kinds: BTreeSet<String> =
            constraints.iter().map(|each| first_word(each.kind.to_string())).collect();
        write!(f, ", {} constraints [{}]", constraints.len(), Vec::from_iter(kinds).join(" "))
    }
}
