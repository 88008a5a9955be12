//! Placements: `.pl`.

use super::draft::Draft;
use super::rows::{Place, Row, Source, writable};
use crate::base::error::Result;
use crate::io::output::put;
use crate::io::warnings::Warnings;
use crate::model::{Design, Module, ModuleId, Notation, Orientation, Placement, Rect, Shape};

/// Files round their sizes to about six digits.
const SIZE_TOLERANCE: f64 = 1e-5;

/// `name x y [DIMS = (w, h)] [: orientation] [/FIXED]`
struct Entry<'a> {
    place: Place<'a>,
    id: ModuleId,
    corner: (f64, f64),
    size: Option<(f64, f64)>,
    orientation: Option<Orientation>,
    fixed: bool,
}

impl<'a> Entry<'a> {
    fn parse(mut row: Row<'a>, design: &Design) -> Result<Self> {
        let (place, name) = (row.place, row.name());
        let Some(id) = design.find_module(name) else {
            return Err(place.error(format_args!("there is no block or terminal named '{name:.80}'")));
        };
        let corner = (row.number("x")?, row.number("y")?);
        let mut entry = Self { place, id, corner, size: None, orientation: None, fixed: false };
        while let Some(word) = row.word() {
            if word.eq_ignore_ascii_case("DIMS") && entry.size.is_none() {
                entry.size = Some((row.number("the width")?, row.number("the height")?));
                continue;
            }
            // Files have blanks on either side of a slash, or on neither.
            for mark in word.split('/').filter(|mark| !mark.is_empty()) {
                if ["FIXED", "FIXED_NI"].iter().any(|fixed| fixed.eq_ignore_ascii_case(mark)) {
                    entry.fixed = true;
                } else if let (None, Some(orientation)) = (entry.orientation, Orientation::from_name(mark)) {
                    entry.orientation = Some(Notation::Bookshelf.renamed(orientation));
                } else {
                    return Err(row.expected("DIMS, an orientation or /FIXED", Some(word)));
                }
            }
        }
        Ok(entry)
    }

    /// `DIMS` is the size as placed, even where the orientation says otherwise.
    fn placement(&self, module: &Module, warnings: &mut Warnings) -> Placement {
        let mut orientation = self.orientation.unwrap_or_default();
        let (width, height) = module.shape.default_size();
        let close = |a: f64, b: f64| (a - b).abs() <= SIZE_TOLERANCE * b;
        let fits = |(w, h): (f64, f64), orientation: Orientation| {
            let (w, h) = orientation.size(w, h);
            close(w, width) && close(h, height)
        };
        let turned = Orientation::ALL[orientation as usize ^ 1];
        let (width, height) = match (module.shape, self.size) {
            (Shape::Pad, _) | (_, None) => orientation.size(width, height),
            (Shape::Hard { .. }, Some(size)) if fits(size, orientation) => orientation.size(width, height),
            (Shape::Hard { .. }, Some(size)) if fits(size, turned) => {
                if self.orientation.is_some() {
                    let (name, [given, taken]) =
                        (&module.name, [orientation, turned].map(|o| Notation::Bookshelf.renamed(o).name()));
                    let cause = format_args!(
                        "the DIMS of '{name}' contradict its orientation {given}; it is read as {taken}"
                    );
                    warnings.add("DIMS", self.place, cause);
                }
                orientation = turned;
                turned.size(width, height)
            }
            (_, Some(size)) => size,
        };
        Placement { rect: Rect::new(self.corner.0, self.corner.1, width, height), orientation }
    }

    fn twice(&self, module: &Module) -> crate::base::error::Error {
        self.place.error(format_args!("'{}' is given a second, different position", module.name))
    }
}

impl Draft {
    /// The design's own `.pl` file, which also tells what is fixed.
    pub(super) fn read_positions(&mut self, source: &Source) -> Result<()> {
        source.each_row(|row| {
            let entry = Entry::parse(row, &self.design)?;
            let mut module = self.design.modules()[entry.id.index()].clone();
            let facts = &mut self.facts[entry.id.index()];
            let mut placement = entry.placement(&module, &mut self.warnings);
            if let Some((width, height)) = facts.node_size.filter(|_| module.is_pad()) {
                let (width, height) = placement.orientation.size(width, height);
                placement.rect.x += width / 2.0;
                placement.rect.y += height / 2.0;
            }
            if facts.positioned && module.placement != Some(placement) {
                if !module.is_pad() {
                    return Err(entry.twice(&module));
                }
                let (name, (x, y)) = (&module.name, entry.corner);
                let cause =
                    format_args!("pad '{name}' has more than one position; the last, ({x}, {y}), counts");
                self.warnings.add("position twice", row.place, cause);
            }
            facts.positioned = true;
            module.placement = Some(placement);
            module.fixed |= entry.fixed || facts.terminal;
            self.design.set_module(entry.id, module).map_err(|error| row.place.locate(error))
        })
    }
}

/// The design with the positions of a `.pl` file. Fixed modules stay, and a movable module that the
/// file leaves out has no position.
pub(super) fn read(source: &Source, design: &mut Design, warnings: &mut Warnings) -> Result<()> {
    let mut placements = vec![None; design.modules().len()];
    let outline = design.outline();
    source.each_row(|row| {
        let entry = Entry::parse(row, design)?;
        let module = &design.modules()[entry.id.index()];
        let placement = entry.placement(module, warnings);
        if let Some(Placement { rect, .. }) = module.placement.filter(|_| module.fixed) {
            let (name, (x, y)) = (&module.name, entry.corner);
            if (x - rect.x).hypot(y - rect.y) > SIZE_TOLERANCE * outline.width.max(outline.height) {
                let cause = format_args!("'{name}' is fixed at ({}, {}), and stays there", rect.x, rect.y);
                warnings.add("fixed", row.place, cause);
            }
            return Ok(());
        }
        placement
            .rect
            .validate(&format_args!("'{}'", module.name))
            .map_err(|error| row.place.locate(error))?;
        match placements[entry.id.index()].replace(placement) {
            Some(earlier) if earlier != placement => Err(entry.twice(module)),
            _ => Ok(()),
        }
    })?;
    for (index, placement) in placements.into_iter().enumerate() {
        let module = &design.modules()[index];
        if !module.fixed {
            design.set_module(ModuleId(index as u32), Module { placement, ..module.clone() })?;
        }
    }
    Ok(())
}

/// The modules that have a position, blocks before pads, with digits enough to read back exactly.
pub(super) fn render(design: &Design) -> Result<String> {
    let text = &mut String::from("UCLA pl 1.0\n\n");
    let of_kind = |pads: bool| design.modules().iter().filter(move |module| module.is_pad() == pads);
    for module in of_kind(false).chain(of_kind(true)) {
        let Some(Placement { rect: Rect { x, y, width, height }, orientation }) = module.placement else {
            continue;
        };
        let (name, orientation) = (writable(&module.name)?, Notation::Bookshelf.renamed(orientation).name());
        if module.is_pad() {
            put!(text, "{name} {x} {y} : {orientation}");
        } else {
            let mark = if module.fixed { " /FIXED" } else { "" };
            put!(text, "{name} {x} {y} DIMS = ({width}, {height}) : {orientation}{mark}");
        }
    }
    Ok(std::mem::take(text))
}
