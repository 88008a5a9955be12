//! The LEF reader.

use std::path::Path;
use std::sync::Arc;

use super::lef_layer::layer;
use super::lef_master::master;
use super::lef_values::{length, size, skip_block};
use super::lexer::{Lexer, Source};
use super::library::{Library, Site};
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Error, ErrorKind, Result};
use crate::io::text;

/// One-statement settings, of 5.8 and earlier, that placement has no use for.
const UNUSED_SETTINGS: &str = "VERSION DIVIDERCHAR NAMESCASESENSITIVE NOWIREEXTENSIONATPIN USEMINSPACING \
    CLEARANCEMEASURE MAXVIASTACK MINFEATURE DIELECTRIC UNIVERSALNOISEMARGIN EDGERATETHRESHOLD1 \
    EDGERATETHRESHOLD2 EDGERATESCALEFACTOR INPUTPINANTENNASIZE OUTPUTPINANTENNASIZE INOUTPINANTENNASIZE \
    ANTENNAINPUTGATEAREA ANTENNAINOUTDIFFAREA ANTENNAOUTPUTDIFFAREA ;";
/// Finding the line of a flaw takes a pass over the text before it. All those passes may cover this many
/// bytes.
const MAX_FLAW_BYTES: usize = 2_000_000_000;
/// The words that start a definition at the top of a file.
const DEFINITIONS: [&str; 6] = ["LAYER", "VIA", "VIARULE", "NONDEFAULTRULE", "SITE", "MACRO"];

impl Library {
    /// Adds a LEF file, or changes nothing. Of two definitions of one name, the first holds.
    pub fn read(&mut self, path: &Path, monitor: &mut dyn Monitor) -> Result<()> {
        let text = text::read(path)?.text;
        let mut extended = self.clone();
        for warning in parse(Source { path, text: &text }, &mut extended)? {
            monitor.log(LogLevel::Warning, &warning);
        }
        *self = extended;
        Ok(())
    }
}

/// Adds the file's definitions to `library`, and returns the warnings.
fn parse(source: Source<'_>, library: &mut Library) -> Result<Vec<String>> {
    let mut lexer = Lexer::new(source);
    let mut bus = ['[', ']'];
    let mut flaw_bytes = 0;
    if lexer.peek().is_none() {
        return Err(lexer.error("the file is empty"));
    }
    while lexer.peek().is_some() {
        lexer.inside = "a statement";
        match &*lexer.keyword()? {
            "BUSBITCHARS" => bus = lexer.bus_characters()?,
            "MANUFACTURINGGRID" => {
                library.manufacturing_grid.get_or_insert(length(&mut lexer)?);
                lexer.expect(";")?;
            }
            "FIXEDMASK" => {
                library.has_fixed_masks = true;
                lexer.finish_statement()?;
            }
            kind if kind == "ARRAY" || DEFINITIONS.contains(&kind) => {
                let name = lexer.name()?;
                let start = lexer.mark();
                let Err(flaw) = definition(&mut lexer, kind, name, bus, library) else { continue };
                flaw_bytes += lexer.end();
                lexer.rewind(start);
                if flaw.kind() != ErrorKind::Parse
                    || flaw_bytes > MAX_FLAW_BYTES
                    || !skip_flawed(&mut lexer, kind, name)
                {
                    return Err(flaw);
                }
                leave_out(&mut lexer, kind, name, flaw, library);
            }
            "UNITS" => {
                let (name, start) = (lexer.last, lexer.mark());
                if [lexer.word()?, lexer.word()?].map(str::to_ascii_uppercase) == ["DATABASE", "MICRONS"] {
                    library.units = library.units.or(lexer
                        .word()?
                        .parse()
                        .ok()
                        .filter(|units| (1..=1_000_000).contains(units)));
                }
                lexer.rewind(start);
                skip_block(&mut lexer, name)?;
            }
            "PROPERTYDEFINITIONS" | "SPACING" | "IRDROP" | "NOISETABLE" | "CORRECTIONTABLE" => {
                let name = lexer.last;
                skip_block(&mut lexer, name)?;
            }
            "BEGINEXT" => lexer.skip_past("ENDEXT")?,
            "END" => {
                // Libraries joined with `cat` go on after this.
                if lexer.peek().is_some() {
                    lexer.expect("LIBRARY")?;
                }
            }
            "DESIGN" => return Err(lexer.error("this is a DEF file, where a LEF file is needed")),
            word if UNUSED_SETTINGS.split(' ').any(|known| known == word) => lexer.finish_statement()?,
            _ => lexer.skip_unknown()?,
        }
    }
    Ok(lexer.warnings)
}

/// Reads from after the name to after the end.
fn definition(
    lexer: &mut Lexer<'_>,
    kind: &str,
    name: &str,
    bus: [char; 2],
    library: &mut Library,
) -> Result<()> {
    match kind {
        "LAYER" => {
            lexer.inside = "a LAYER";
            let layer = layer(lexer, name)?;
            match library.layer_numbers.get(name) {
                // A macro's file may list the layers by their names alone.
                Some(&number) if library.layers[number].axis.is_none() && layer.axis.is_some() => {
                    library.layers[number] = layer
                }
                Some(_) => {}
                None => {
                    library.layer_numbers.insert(name.into(), library.layers.len());
                    library.layers.push(layer);
                }
            }
        }
        "SITE" => site(lexer, name, library)?,
        "MACRO" => {
            lexer.inside = "a MACRO";
            let master = master(lexer, name, bus, library)?;
            if **library.masters.entry(name.into()).or_insert_with(|| Arc::new(master.clone())) != master {
                lexer.warn(
                    name,
                    format_args!("MACRO '{name}' is defined again, differently; the first holds"),
                );
            }
        }
        "ARRAY" => skip_block(lexer, name)?,
        "NONDEFAULTRULE" => skip_rule(lexer, name)?,
        _ => skip_statements(lexer, name)?,
    }
    Ok(())
}

/// Passes over a definition up to its end, or to the next macro. Returns whether there is either.
fn skip_flawed(lexer: &mut Lexer<'_>, kind: &str, name: &str) -> bool {
    if ["LAYER", "SITE", "VIA", "VIARULE"].contains(&kind) {
        // These hold no other block, so the first `END` is theirs, whatever name it has.
        return lexer.skip_past("END").is_ok()
            && (is_at_definition(lexer) || lexer.word().is_ok() && lexer.peek().is_some());
    }
    while !lexer.is_at("MACRO") {
        match lexer.word() {
            Ok(word) if word.eq_ignore_ascii_case("END") && lexer.accept(name) => {
                // A pin may have the name of its macro.
                if lexer.peek().is_none() || is_at_definition(lexer) {
                    break;
                }
            }
            Ok(word) if word.eq_ignore_ascii_case("END") && lexer.accept("LIBRARY") => break,
            Ok(_) => {}
            Err(_) => return false,
        }
    }
    true
}

fn is_at_definition(lexer: &Lexer<'_>) -> bool {
    DEFINITIONS.iter().any(|kind| lexer.is_at(kind))
}

fn leave_out(lexer: &mut Lexer<'_>, kind: &str, name: &str, flaw: Error, library: &mut Library) {
    lexer.forgive(&flaw, format_args!("{kind} '{name}' is left out"));
    if kind == "MACRO" {
        library.flaws.entry(name.into()).or_insert(flaw);
    }
}

fn site(lexer: &mut Lexer<'_>, name: &str, library: &mut Library) -> Result<()> {
    lexer.inside = "a SITE";
    let mut extent = None;
    let mut is_pad = false;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "SIZE" => extent = Some(size(lexer)?),
            "CLASS" => is_pad = lexer.accept("PAD"),
            _ => {}
        }
        lexer.finish_statement()?;
    }
    lexer.expect(name)?;
    let size = extent.ok_or_else(|| lexer.source.error(name, format_args!("SITE '{name}' has no SIZE")))?;
    library.sites.entry(name.into()).or_insert(Site { size, is_pad });
    Ok(())
}

/// Passes over the name after an `END`, which a via or a rule may leave out.
fn close(lexer: &mut Lexer<'_>, name: &str) -> Result<()> {
    let is_bare = lexer.peek().is_none() || lexer.is_at("END") || is_at_definition(lexer);
    if is_bare && !lexer.is_at(name) { Ok(()) } else { lexer.expect(name) }
}

fn skip_statements(lexer: &mut Lexer<'_>, name: &str) -> Result<()> {
    lexer.skip_past("END")?;
    close(lexer, name)
}

/// A rule holds `LAYER` and `VIA` blocks, which may have its own name.
fn skip_rule(lexer: &mut Lexer<'_>, name: &str) -> Result<()> {
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "LAYER" | "VIA" => lexer.name().and_then(|inner| skip_statements(lexer, inner))?,
            "SPACING" => skip_block(lexer, "SPACING")?,
            _ => lexer.finish_statement()?,
        }
    }
    close(lexer, name)
}
