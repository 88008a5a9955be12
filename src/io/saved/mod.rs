//! A design with its options and its placement in one JSON file, to replay a run exactly.

mod read;
mod schema;

pub(crate) use read::read;
use serde::Serialize;
use serde_json::to_writer;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::options::{Options, options};
use crate::model::{Baseline, Candidate, Chip, Design, ModuleId, Notation};

/// All that is saved of a handle.
pub(crate) struct Contents<'a> {
    pub design: &'a Design,
    pub options: &'a Options,
    pub released: &'a [ModuleId],
    pub rough_moves: usize,
    pub baseline: Option<&'a Baseline>,
    pub candidates: &'a [Candidate],
    pub chip: Option<&'a Chip>,
}

/// Every option is written, so that a later change of a default does not change the replay.
pub(crate) fn render(contents: &Contents) -> Result<Vec<u8>> {
    let Contents { design, options: values, released, rough_moves, baseline, candidates, chip } = *contents;
    let values: serde_json::Map<_, _> =
        options().iter().map(|info| (info.name.into(), values.text(info.name).into())).collect();
    let mut document = Document(format!("{{\n\"format\": {}", schema::FORMAT).into_bytes());
    document.field("version", crate::base::VERSION)?;
    document.field("options", values)?;
    document.field("outline", schema::saved_rect(design.outline()))?;
    if let Some(site) = design.site() {
        document.field("site", site)?;
    }
    if design.notation != Notation::default() {
        document.field("notation", design.notation.name())?;
    }
    document.list("blockages", design.blockages().iter().copied().map(schema::saved_rect))?;
    document.list("modules", design.modules().iter().map(schema::Module::new))?;
    document.list("nets", design.nets().map(schema::Net::new))?;
    if !design.constraints().is_empty() {
        let numbers = 0..design.constraints().len();
        document.list("constraints", numbers.map(|number| schema::Constraint::new(design, number)))?;
    }
    if !design.routes().is_empty() {
        document.list("routes", design.routes().iter().map(schema::Route::new))?;
    }
    document.list("released", released.iter().map(|id| id.0))?;
    if rough_moves > 0 {
        document.field("rough_moves", rough_moves)?;
    }
    if let Some(baseline) = baseline {
        document.list("baseline", baseline.0.iter().map(schema::Former::new))?;
    }
    if candidates.len() > 1 {
        document.list("candidates", candidates.iter().map(schema::Candidate::new))?;
    }
    document.field("chip", chip)?;
    document.0.extend(b"\n}\n");
    Ok(document.0)
}

/// JSON with one module or net a line, which people and `diff` can read.
struct Document(Vec<u8>);

impl Document {
    fn value(&mut self, before: &str, value: impl Serialize) -> Result<()> {
        self.0.extend(before.as_bytes());
        to_writer(&mut self.0, &value)
            .map_err(|cause| Error::new(ErrorKind::Internal, format!("cannot save: {cause}")))
    }

    fn field(&mut self, name: &str, value: impl Serialize) -> Result<()> {
        self.value(&format!(",\n\"{name}\": "), value)
    }

    fn list(&mut self, name: &str, items: impl Iterator<Item = impl Serialize>) -> Result<()> {
        self.0.extend(format!(",\n\"{name}\": [").as_bytes());
        for (index, item) in items.enumerate() {
            self.value(if index == 0 { "\n  " } else { ",\n  " }, item)?;
        }
        self.0.push(b']');
        Ok(())
    }
}
