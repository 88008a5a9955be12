//! The LEF reader.

use std::path::Path;
use std::sync::Arc;

use super::lef_master::master;
use super::lef_values::{length, size, skip_block};
use super::lexer::{Lexer, Source};
use super::library::{Library, Site};
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::Result;
use crate::io::text;

/// One-statement settings, of 5.8 and earlier, that placement has no use for.
const UNUSED_SETTINGS: &str = "VERSION DIVIDERCHAR NAMESCASESENSITIVE NOWIREEXTENSIONATPIN USEMINSPACING \
    CLEARANCEMEASURE MAXVIASTACK FIXEDMASK MINFEATURE DIELECTRIC UNIVERSALNOISEMARGIN EDGERATETHRESHOLD1 \
    EDGERATETHRESHOLD2 EDGERATESCALEFACTOR INPUTPINANTENNASIZE OUTPUTPINANTENNASIZE INOUTPINANTENNASIZE \
    ANTENNAINPUTGATEAREA ANTENNAINOUTDIFFAREA ANTENNAOUTPUTDIFFAREA ;";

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
            "LAYER" => layer(&mut lexer, library)?,
            "SITE" => site(&mut lexer, library)?,
            "MACRO" => {
                lexer.inside = "a MACRO";
                let name = lexer.name()?;
                let master = master(&mut lexer, name, bus, library)?;
                if **library.masters.entry(name.into()).or_insert_with(|| Arc::new(master.clone())) != master
                {
                    lexer.warn(
                        name,
                        format_args!("MACRO '{name}' is defined again, differently; the first holds"),
                    );
                }
            }
            "NONDEFAULTRULE" => skip_rule(&mut lexer)?,
            "VIA" | "VIARULE" | "ARRAY" => {
                let name = lexer.name()?;
                skip_block(&mut lexer, name)?;
            }
            "UNITS" | "PROPERTYDEFINITIONS" | "SPACING" | "IRDROP" | "NOISETABLE" | "CORRECTIONTABLE" => {
                let name = lexer.last;
                skip_block(&mut lexer, name)?;
            }
            "BEGINEXT" => lexer.skip_past("ENDEXT")?,
            "END" => {
                // Libraries joined with `cat` go on after this.
                lexer.expect("LIBRARY")?;
            }
            "DESIGN" => return Err(lexer.error("this is a DEF file, where a LEF file is needed")),
            word if UNUSED_SETTINGS.split(' ').any(|known| known == word) => lexer.finish_statement()?,
            _ => lexer.skip_unknown()?,
        }
    }
    Ok(lexer.warnings)
}

fn layer(lexer: &mut Lexer<'_>, library: &mut Library) -> Result<()> {
    lexer.inside = "a LAYER";
    let name = lexer.name()?;
    while !lexer.accept("END") {
        let keyword = lexer.keyword()?;
        if &*keyword == "TYPE" && lexer.accept("OVERLAP") {
            library.overlap_layers.push(name.into());
        } else if &*keyword == "DIRECTION" {
            let direction = lexer.keyword()?;
            if let Some(axis) = ["VERTICAL", "HORIZONTAL"].iter().position(|known| *known == &*direction)
                && library.routing_layers.iter().all(|layer| layer.0 != name)
            {
                library.routing_layers.push((name.into(), axis));
            }
        }
        lexer.finish_statement()?;
    }
    lexer.expect(name)
}

fn site(lexer: &mut Lexer<'_>, library: &mut Library) -> Result<()> {
    lexer.inside = "a SITE";
    let (name, mut extent, mut is_pad) = (lexer.name()?, None, false);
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

/// A rule holds `LAYER` and `VIA` blocks, which may have its own name.
fn skip_rule(lexer: &mut Lexer<'_>) -> Result<()> {
    let name = lexer.name()?;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "LAYER" | "VIA" => lexer.name().and_then(|inner| skip_block(lexer, inner))?,
            "SPACING" => skip_block(lexer, "SPACING")?,
            _ => lexer.finish_statement()?,
        }
    }
    lexer.expect(name)
}
