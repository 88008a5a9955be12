//! Reads a saved design one item at a time, so that limits hold as it grows and errors have a line.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, de};
use serde_json::value::RawValue;

use super::schema::{self, FORMAT};
use crate::base::VERSION;
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::limits::MAX_CANDIDATES;
use crate::base::options::Options;
use crate::io::text;
use crate::model::{Baseline, Candidate, Chip, Design, ModuleId};

pub(crate) struct Saved {
    pub design: Design,
    pub options: Options,
    pub released: Vec<ModuleId>,
    pub rough_moves: usize,
    pub baseline: Option<Baseline>,
    pub candidates: Vec<Candidate>,
    pub chip: Option<Chip>,
}

/// What every format has.
#[derive(Deserialize)]
#[serde(expecting = "a saved design")]
struct Header {
    format: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Sections<'a> {
    #[serde(rename = "format")]
    _format: u64,
    #[serde(rename = "version")]
    _version: Option<&'a RawValue>,
    #[serde(borrow)]
    options: Option<&'a RawValue>,
    outline: &'a RawValue,
    site: Option<&'a RawValue>,
    notation: Option<&'a RawValue>,
    blockages: Option<&'a RawValue>,
    modules: &'a RawValue,
    nets: &'a RawValue,
    constraints: Option<&'a RawValue>,
    routes: Option<&'a RawValue>,
    released: Option<&'a RawValue>,
    #[serde(default)]
    rough_moves: usize,
    baseline: Option<&'a RawValue>,
    candidates: Option<&'a RawValue>,
    chip: Option<&'a RawValue>,
}

pub(crate) fn read(path: &Path, monitor: &mut dyn Monitor) -> Result<Saved> {
    let text = text::read(path)?.into_plain();
    let file = File { path, text: &text };
    match file.parse::<Header>(&text)?.format {
        Some(FORMAT) => {}
        Some(other) => {
            fail!(Parse, "{} has format {other}; pef {VERSION} reads format {FORMAT}", path.display())
        }
        None => fail!(Parse, "{} is not a saved design: it has no \"format\"", path.display()),
    }
    let sections: Sections<'_> = file.parse(&text)?;
    let mut design = file.take(sections.outline, |outline| Design::new(schema::model_rect(outline)))?;
    sections.site.map(|site| file.take(site, |site| design.set_site(site))).transpose()?;
    design.notation =
        sections.notation.map(|name| file.take(name, schema::notation)).transpose()?.unwrap_or_default();
    file.each(sections.blockages, |rect| design.add_blockage(schema::model_rect(rect)))?;
    file.each(Some(sections.modules), |module: schema::Module<'_>| {
        design.add_module(module.into_model()?).map(drop)
    })?;
    file.each(Some(sections.nets), |net: schema::Net<'_>| net.add_to(&mut design))?;
    file.each(sections.constraints, |constraint: schema::Constraint| constraint.add_to(&mut design))?;
    let add_routes =
        |all: Vec<schema::Route>| design.set_routes(all.into_iter().map(|each| each.into_model()).collect());
    sections.routes.map(|routes| file.take(routes, add_routes)).transpose()?;
    let mut is_released = vec![false; design.modules().len()];
    file.each(sections.released, |id| design.module(ModuleId(id)).map(|_| is_released[id as usize] = true))?;
    let released = (0..).map(ModuleId).zip(is_released).filter_map(|(id, is)| is.then_some(id)).collect();
    let mut former = Vec::new();
    file.each(sections.baseline, |each: schema::Former<'_>| each.into_model().map(|at| former.push(at)))?;
    let mut candidates = Vec::new();
    file.each(sections.candidates, |each: schema::Candidate<'_>| {
        if candidates.len() == MAX_CANDIDATES {
            fail!(Limit, "there are more than {MAX_CANDIDATES} candidates, which is the limit");
        }
        each.into_model(&design).map(|candidate| candidates.push(candidate))
    })?;
    let chip = sections.chip.map(|chip| file.take(chip, |chip: Chip| chip.validate(&design).map(|()| chip)));
    let options =
        sections.options.map(|values| file.take(values, |values| read_options(values, path, monitor)));
    let options = options.transpose()?.unwrap_or_default();
    let chip = chip.transpose()?;
    chip.iter().for_each(|chip| chip.number_clusters(&mut design));
    Ok(Saved {
        options,
        chip,
        design,
        released,
        candidates,
        baseline: sections.baseline.map(|_| Baseline(former)),
        rough_moves: sections.rough_moves,
    })
}

/// An option that the file lacks is newer than the file, and keeps its default.
fn read_options(values: BTreeMap<String, String>, path: &Path, monitor: &mut dyn Monitor) -> Result<Options> {
    let mut options = Options::default();
    for (name, value) in values {
        if options.get(&name).is_ok() {
            options.set(&name, &value)?;
        } else {
            let note =
                format!("{}: this release has no option '{name:.80}', so it is left out", path.display());
            monitor.log(LogLevel::Warning, &note);
        }
    }
    Ok(options)
}

struct File<'a> {
    path: &'a Path,
    text: &'a str,
}

impl<'a> File<'a> {
    /// The line on which `part`, a slice of the text, starts.
    fn line(&self, part: &str) -> usize {
        let offset = part.as_ptr() as usize - self.text.as_ptr() as usize;
        1 + self.text[..offset].matches('\n').count()
    }

    fn malformed(&self, part: &str, cause: &serde_json::Error) -> Error {
        let message = cause.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        let line = self.line(part) + cause.line().saturating_sub(1);
        Error::new(ErrorKind::Parse, format!("{}:{line}: {message:.300}", self.path.display()))
    }

    fn parse<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T> {
        serde_json::from_str(part).map_err(|cause| self.malformed(part, &cause))
    }

    fn take<T: Deserialize<'a>, U>(
        &self,
        part: &'a RawValue,
        take: impl FnOnce(T) -> Result<U>,
    ) -> Result<U> {
        let locate = |cause: &str| format!("{}:{}: {cause}", self.path.display(), self.line(part.get()));
        take(self.parse(part.get())?).map_err(|error| error.in_file(locate))
    }

    fn each<T: Deserialize<'a>>(
        &self,
        list: Option<&'a RawValue>,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let Some(list) = list else { return Ok(()) };
        let mut refusal = None;
        let visit = Items(|item| self.take(item, &mut take).map_err(|error| refusal = Some(error)).is_ok());
        let read = serde_json::Deserializer::from_str(list.get()).deserialize_seq(visit);
        read.map_err(|cause| refusal.unwrap_or_else(|| self.malformed(list.get(), &cause)))
    }
}

/// Hands the items of a list to a function, until that returns false.
struct Items<F>(F);

impl<'a, F: FnMut(&'a RawValue) -> bool> Visitor<'a> for Items<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if !self.0(item) {
                return Err(de::Error::custom("an item was refused"));
            }
        }
        Ok(())
    }
}
