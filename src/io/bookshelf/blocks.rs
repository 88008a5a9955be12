//! The modules: `.blocks`, `.nodes` and the two teaching formats, `.hardblocks` and `.block`.

use super::declared::Declared;
use super::draft::{Draft, Facts};
use super::polygon::Polygon;
use super::rows::{Place, Row, Source};
use crate::base::error::Result;
use crate::model::{Module, ModuleId, Orientations, Rect};

/// A line of the form `name [width height] [: symmetry] [terminal]`.
struct NodeLine {
    size: (f64, f64),
    orientations: Orientations,
    terminal: bool,
    /// A `terminal_NI`, which modules may cover.
    coverable: bool,
}

impl NodeLine {
    fn parse(row: &mut Row<'_>) -> Result<Self> {
        let sized = row.at_number();
        let size = if sized { (row.number("the width")?, row.number("the height")?) } else { (0.0, 0.0) };
        let before = read_symmetry(row);
        let coverable = row.accept("terminal_NI");
        let terminal = coverable || row.accept("terminal");
        let orientations = before & read_symmetry(row);
        if !(sized || terminal) {
            return Err(row.expected("a size, softrectangular, hardrectilinear or terminal", row.peek()));
        }
        Ok(Self { size, orientations, terminal, coverable })
    }

    fn is_pad(&self) -> bool {
        let (width, height) = self.size;
        self.terminal && width.min(height) >= 0.0 && (self.coverable || width.min(height) == 0.0)
    }

    fn module(&self, name: &str) -> Module {
        if self.is_pad() {
            return Module::pad(name, 0.0, 0.0);
        }
        Module { orientations: self.orientations, ..Module::hard(name, self.size.0, self.size.1) }
    }
}

/// `: X Y R90`, as in LEF. A block that states none may take all eight orientations.
fn read_symmetry(row: &mut Row<'_>) -> Orientations {
    let mut stated = [false; 3];
    while let Some(index) = ["X", "Y", "R90"].iter().position(|word| row.accept(word)) {
        stated[index] = true;
    }
    if stated == [false; 3] { Orientations::all() } else { Orientations::of_symmetries(stated) }
}

impl Draft {
    fn add(&mut self, place: Place<'_>, module: Module, facts: Facts) -> Result<()> {
        self.design.add_module(module).map_err(|error| place.locate(error))?;
        self.facts.push(facts);
        Ok(())
    }

    /// Adds a block that was declared at `place` and whose last line is `row`.
    fn add_block(&mut self, place: Place<'_>, module: Module, mut row: Row<'_>) -> Result<()> {
        let orientations = read_symmetry(&mut row);
        row.end()?;
        self.add(place, Module { orientations, ..module }, Facts::default())
    }

    pub(super) fn read_blocks(&mut self, source: &Source) -> Result<()> {
        let mut counts =
            ["NumSoftRectangularBlocks", "NumHardRectilinearBlocks", "NumTerminals", "NumBlocks"]
                .map(Declared::new);
        let mut open = None::<Polygon<'_>>;
        source.each_row(|mut row| {
            if let Some(polygon) = open.as_ref().filter(|_| !row.at_number()) {
                return Err(polygon.miscounted());
            }
            if open.is_none() {
                if Declared::accept(&mut counts, row)? {
                    return Ok(());
                }
                if row.heading("Outline") {
                    return self.read_outline(row);
                }
                let ([soft, hard, terminals, _], name) = (&mut counts, row.name());
                if row.accept("softrectangular") {
                    soft.found += 1;
                    return self.read_soft(name, row);
                }
                if !row.accept("hardrectilinear") {
                    let node = NodeLine::parse(&mut row)?;
                    if node.terminal { terminals } else { hard }.found += 1;
                    return self.read_plain(name, &node, row);
                }
                hard.found += 1;
                open = Some(Polygon::open(name, &mut row)?);
            }
            if let Some(polygon) = &mut open
                && polygon.read_corners(&mut row)?
            {
                let module = polygon.close(&mut self.warnings)?;
                self.add_block(polygon.place, module, row)?;
                open = None;
            }
            Ok(())
        })?;
        counts[3].found = counts[0].found + counts[1].found;
        Declared::compare(&counts, &mut self.warnings);
        open.map_or(Ok(()), |polygon| Err(polygon.miscounted()))
    }

    fn read_outline(&mut self, mut row: Row<'_>) -> Result<()> {
        let outline = Rect::new(0.0, 0.0, row.number("the width")?, row.number("the height")?);
        outline.validate(&"the outline").map_err(|error| row.place.locate(error))?;
        if self.outline.replace(outline).is_some_and(|earlier| earlier != outline) {
            return Err(row.place.error("this is a second, different outline"));
        }
        row.end()
    }

    fn read_soft(&mut self, name: &str, mut row: Row<'_>) -> Result<()> {
        let area = row.number("the area")?;
        let (min, max) = (row.number("the least aspect")?, row.number("the greatest aspect")?);
        if min > max {
            let cause = format_args!("'{name}' has the aspect bounds {min} to {max}, read as {max} to {min}");
            self.warnings.add("bounds", row.place, cause);
        }
        self.add_block(row.place, Module::soft(name, area, min.min(max), min.max(max)), row)
    }

    /// A terminal, or a block given by its size. In a `.block` file a terminal's position follows.
    fn read_plain(&mut self, name: &str, node: &NodeLine, mut row: Row<'_>) -> Result<()> {
        let mut module = node.module(name);
        let positioned = node.is_pad() && row.peek().is_some();
        if positioned {
            module = Module::pad(name, row.number("x")?, row.number("y")?);
        }
        row.end()?;
        if self
            .design
            .find_module(name)
            .is_some_and(|id| module.is_pad() && self.design.modules()[id.index()] == module)
        {
            let cause = format_args!("terminal '{name}' is declared again; it is one pad");
            self.warnings.add("terminal twice", row.place, cause);
            return Ok(());
        }
        self.add(row.place, module, Facts { terminal: node.terminal, positioned, node_size: None })
    }

    /// Adds the nodes that `.blocks` did not describe: where both do, it holds the true shape.
    pub(super) fn read_nodes(&mut self, source: &Source) -> Result<()> {
        let mut counts = ["NumNodes", "NumTerminals"].map(Declared::new);
        source.each_row(|mut row| {
            if Declared::accept(&mut counts, row)? {
                return Ok(());
            }
            let name = row.name();
            let node @ NodeLine { size, terminal, .. } = NodeLine::parse(&mut row)?;
            self.warnings.pass_over(row)?;
            counts[0].found += 1;
            counts[1].found += u64::from(terminal);
            let only_in_blocks = |id: &ModuleId| self.facts[id.index()].node_size.is_none();
            if let Some(id) = self.design.find_module(name).filter(only_in_blocks) {
                let facts = &mut self.facts[id.index()];
                facts.terminal |= terminal;
                facts.node_size = Some(size);
                return Ok(());
            }
            if node.is_pad() && size != (0.0, 0.0) {
                let cause =
                    format_args!("terminal '{name}' blocks no area, so it is read as a pad at its centre");
                self.warnings.add("sized pad", row.place, cause);
            }
            self.add(
                row.place,
                node.module(name),
                Facts { terminal, positioned: false, node_size: Some(size) },
            )
        })?;
        Declared::compare(&counts, &mut self.warnings);
        Ok(())
    }
}
