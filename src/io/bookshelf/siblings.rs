//! Finds the files of a design: those an `.aux` lists, or those that share a name.

use std::path::{Path, PathBuf};

use super::rows::{Row, Source};
use crate::base::error::{Result, fail};
use crate::io::format::{extension, unpacked};
use crate::io::warnings::Warnings;

#[derive(Default)]
pub(super) struct Siblings {
    pub blocks: Option<PathBuf>,
    pub nodes: Option<PathBuf>,
    pub nets: Option<PathBuf>,
    pub pl: Option<PathBuf>,
    pub scl: Option<PathBuf>,
    pub wts: Option<PathBuf>,
}

/// The file, or its packed copy.
fn existing(path: PathBuf) -> Option<PathBuf> {
    let mut packed = path.clone().into_os_string();
    packed.push(".gz");
    [path, packed.into()].into_iter().find(|path| path.exists())
}

impl Siblings {
    pub fn find(path: &Path, warnings: &mut Warnings) -> Result<Self> {
        if extension(path) == "aux" { Self::listed(path, warnings) } else { Self::named(path) }
    }

    fn slot(&mut self, path: &Path) -> Option<&mut Option<PathBuf>> {
        match extension(path).as_str() {
            "blocks" | "hardblocks" | "block" => Some(&mut self.blocks),
            "nodes" => Some(&mut self.nodes),
            "nets" => Some(&mut self.nets),
            "pl" => Some(&mut self.pl),
            "scl" => Some(&mut self.scl),
            "wts" => Some(&mut self.wts),
            _ => None,
        }
    }

    fn named(path: &Path) -> Result<Self> {
        let stem = unpacked(path);
        let sibling = |kind: &str| {
            existing(stem.with_extension(kind)).or_else(|| existing(stem.with_extension(kind.to_uppercase())))
        };
        let [nets, pl, scl, wts] = ["nets", "pl", "scl", "wts"].map(sibling);
        if nets.is_none() && path.exists() {
            let nets = stem.with_extension("nets");
            fail!(Io, "cannot find {}, the nets of {}", nets.display(), path.display());
        }
        let mut files = Self { nets, pl, scl, wts, ..Self::default() };
        if let Some(slot) = files.slot(path) {
            *slot = Some(path.into());
        }
        Ok(files)
    }

    fn listed(path: &Path, warnings: &mut Warnings) -> Result<Self> {
        let (source, mut files) = (Source::read(path)?, Self::default());
        let own_stem = format!("{}.", unpacked(path).file_stem().unwrap_or_default().display());
        let mut folder = path.with_file_name("");
        source.each_row(|mut row| {
            if row.heading("CD") {
                row.accept_prefix(":");
                folder.push(
                    std::iter::from_fn(|| Some(row.name()).filter(|word| !word.is_empty()))
                        .collect::<Vec<_>>()
                        .join(" "),
                );
            }
            row.skip_label();
            while let Some(name) = next_file_name(&mut row, &own_stem) {
                let file = folder.join(&name);
                match files.slot(&file) {
                    Some(Some(_)) => {
                        return Err(row.place.error(format_args!("'{name}' is the second file of its kind")));
                    }
                    Some(slot) => *slot = existing(file.clone()).or(Some(file)),
                    None => warnings.add(
                        "unused",
                        row.place,
                        format_args!("'{name:.80}' is of a kind that is not read"),
                    ),
                }
            }
            Ok(())
        })?;
        if files.blocks.is_none() && files.nodes.is_none() {
            return Err(source.error("it lists no .blocks or .nodes file"));
        }
        Ok(files)
    }
}

/// A name may have spaces: it runs up to a word with an extension, past the `.aux` file's own stem.
fn next_file_name(row: &mut Row<'_>, own_stem: &str) -> Option<String> {
    if row.accept_prefix(own_stem) {
        return Some(format!("{own_stem}{}", row.name()));
    }
    let mut words = Vec::new();
    while words.last().is_none_or(|word: &&str| !word.contains('.')) {
        match row.name() {
            "" => break,
            word => words.push(word),
        }
    }
    (!words.is_empty()).then(|| words.join(" "))
}
