//! The modules: `.blocks`, `.nodes` and the two teaching formats, `.hardblocks` and `.block`.

use super::Draft;
use super::rows::{Place, Row, Source};
use super::warnings::Declared;
use crate::error::Result;
use crate::model::{Module, ModuleId, Orientations, Rect};

/// What the files say of a module beyond what the design holds.
#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// It is fixed at the position that the `.pl` file gives.
    pub terminal: bool,
    pub positioned: bool,
    /// Its size in `.nodes`, which pin offsets given as lengths refer to.
    pub node_size: Option<(f64, f64)>,
}

impl Draft {
    fn add(&mut self, place: Place<'_>, mut module: Module, facts: Facts) -> Result<()> {
        if !module.is_pad() {
            module.orientations = Orientations::all();
        }
        self.design.add_module(module).map_err(|error| place.locate(error))?;
        self.facts.push(facts);
        Ok(())
    }

    pub(super) fn read_blocks(&mut self, source: &Source) -> Result<()> {
        let mut counts =
            ["NumSoftRectangularBlocks", "NumHardRectilinearBlocks", "NumBlocks", "NumTerminals"]
                .map(Declared::new);
        source.each_row(|mut row| {
            if Declared::accept(&mut counts, row)? {
                return Ok(());
            }
            if row.heading("Outline") {
                let outline = Rect::new(0.0, 0.0, row.number("the width")?, row.number("the height")?);
                outline.validate(&"the outline").map_err(|error| row.place.locate(error))?;
                self.outline = Some(outline);
                return row.end();
            }
            let ([soft, hard, blocks, terminals], name) = (&mut counts, row.name());
            if row.accept("terminal") {
                terminals.found += 1;
                return self.read_terminal(name, row);
            }
            blocks.found += 1;
            let module = if row.accept("softrectangular") {
                soft.found += 1;
                self.read_soft(name, &mut row)?
            } else if row.accept("hardrectilinear") {
                hard.found += 1;
                self.read_polygon(name, &mut row)?
            } else if row.parse(row.peek(), "").is_ok() {
                hard.found += 1;
                Module::hard(name, row.number("the width")?, row.number("the height")?)
            } else {
                let what =
                    format_args!("softrectangular, hardrectilinear, terminal or a size after '{name:.80}'");
                return Err(row.expected(what, row.peek()));
            };
            row.end()?;
            self.add(row.place, module, Facts::default())
        })?;
        Declared::compare(&counts, &mut self.warnings);
        Ok(())
    }

    fn read_terminal(&mut self, name: &str, mut row: Row<'_>) -> Result<()> {
        let positioned = row.peek().is_some();
        let (x, y) = if positioned { (row.number("x")?, row.number("y")?) } else { (0.0, 0.0) };
        row.end()?;
        if !positioned && self.design.find_module(name).is_some_and(|id| self.facts[id.index()].terminal) {
            let cause = format_args!("terminal '{name}' is declared again; it is one pad");
            self.warnings.add("terminal twice", row.place, cause);
            return Ok(());
        }
        self.add(row.place, Module::pad(name, x, y), Facts { terminal: true, positioned, node_size: None })
    }

    fn read_soft(&mut self, name: &str, row: &mut Row<'_>) -> Result<Module> {
        let area = row.number("the area")?;
        let (min, max) = (row.number("the least aspect")?, row.number("the greatest aspect")?);
        if min > max {
            let cause = format_args!("'{name}' has the aspect bounds {min} to {max}, read as {max} to {min}");
            self.warnings.add("bounds", row.place, cause);
        }
        Ok(Module::soft(name, area, min.min(max), min.max(max)))
    }

    fn read_polygon(&mut self, name: &str, row: &mut Row<'_>) -> Result<Module> {
        let declared = row.count("the number of corners")?;
        let mut corners = Vec::new();
        while row.peek().is_some() {
            corners.push([row.number("a corner's x")?, row.number("a corner's y")?]);
        }
        if corners.len() < 4 || corners.len() as u64 != declared {
            let listed = corners.len();
            let cause =
                format_args!("'{name}' declares {declared} corners and lists {listed}; it needs 4 or more");
            return Err(row.place.error(cause));
        }
        let bounds = [0, 1].map(|axis| {
            let values = corners.iter().map(|corner| corner[axis]);
            [values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]
        });
        let [width, height] = bounds.map(|[low, high]| high - low);
        let has_box_corners = bounds[0].iter().all(|&x| bounds[1].iter().all(|&y| corners.contains(&[x, y])));
        let on_box = |[x, y]: &[f64; 2]| bounds[0].contains(x) || bounds[1].contains(y);
        if !(has_box_corners && corners.iter().all(on_box)) {
            let cause = format_args!(
                "'{name}' is not a rectangle; it is placed by its bounding box, {width} x {height}"
            );
            self.warnings.add("polygon", row.place, cause);
        }
        Ok(Module::hard(name, width, height))
    }

    /// Adds the nodes that `.blocks` did not describe: where both do, it holds the true shape.
    pub(super) fn read_nodes(&mut self, source: &Source) -> Result<()> {
        let mut counts = ["NumNodes", "NumTerminals"].map(Declared::new);
        source.each_row(|mut row| {
            if Declared::accept(&mut counts, row)? {
                return Ok(());
            }
            let name = row.name();
            let sized = row.peek().is_some_and(|word| !word.to_ascii_lowercase().starts_with("terminal"));
            let size = if sized { (row.number("the width")?, row.number("the height")?) } else { (0.0, 0.0) };
            let overlappable = row.accept("terminal_NI");
            let terminal = overlappable || row.accept("terminal");
            row.end()?;
            counts[0].found += 1;
            counts[1].found += u64::from(terminal);
            let described = |id: &ModuleId| self.facts[id.index()].node_size.is_none();
            if let Some(id) = self.design.find_module(name).filter(described) {
                let facts = &mut self.facts[id.index()];
                facts.terminal |= terminal;
                facts.node_size = Some(size);
                return Ok(());
            }
            let is_point = terminal && size.0.min(size.1) >= 0.0 && (overlappable || size.0 * size.1 == 0.0);
            let module =
                if is_point { Module::pad(name, 0.0, 0.0) } else { Module::hard(name, size.0, size.1) };
            self.add(row.place, module, Facts { terminal, positioned: false, node_size: Some(size) })
        })?;
        Declared::compare(&counts, &mut self.warnings);
        Ok(())
    }
}
