//! The LEF reader.

use std::path::Path;
use std::sync::Arc;

use super::lexer::{Lexer, Source, pin_key};
use super::library::{Class, Library, Master, MasterPin, Site};
use crate::base::control::{LogLevel, Monitor};
use crate::base::error::Result;
use crate::io::text;
use crate::model::Orientations;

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
                let master = master(&mut lexer, name, bus)?;
                if **library.masters.entry(name.into()).or_insert_with(|| Arc::new(master.clone())) != master
                {
                    lexer.warn(
                        name,
                        format_args!("MACRO '{name}' is defined again, differently; the first holds"),
                    );
                }
            }
            "VIA" | "VIARULE" | "NONDEFAULTRULE" | "ARRAY" => {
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

fn skip_block(lexer: &mut Lexer<'_>, name: &str) -> Result<()> {
    loop {
        lexer.skip_past("END")?;
        if lexer.accept(name) {
            return Ok(());
        }
    }
}

fn length(lexer: &mut Lexer<'_>) -> Result<f64> {
    let value = lexer.number()?;
    if value >= 0.0 { Ok(value) } else { Err(lexer.expected("a length that is not negative")) }
}

fn size(lexer: &mut Lexer<'_>) -> Result<[f64; 2]> {
    let width = length(lexer)?;
    lexer.expect("BY")?;
    let height = length(lexer)?;
    lexer.expect(";")?;
    Ok([width, height])
}

fn point(lexer: &mut Lexer<'_>) -> Result<[f64; 2]> {
    let bracketed = lexer.accept("(");
    let point = [lexer.number()?, lexer.number()?];
    if bracketed {
        lexer.expect(")")?;
    }
    Ok(point)
}

fn layer(lexer: &mut Lexer<'_>, library: &mut Library) -> Result<()> {
    lexer.inside = "a LAYER";
    let name = lexer.name()?;
    while !lexer.accept("END") {
        if &*lexer.keyword()? == "DIRECTION" {
            let direction = lexer.keyword()?;
            if let Some(axis) = ["VERTICAL", "HORIZONTAL"].iter().position(|known| *known == &*direction) {
                library.layer_axes.entry(name.into()).or_insert(axis);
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

fn master(lexer: &mut Lexer<'_>, name: &str, bus: [char; 2]) -> Result<Master> {
    let (mut kind, mut extent, mut origin) = (None, None, [0.0; 2]);
    let (mut allowed, mut pins) = (Orientations::N, Vec::new());
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "CLASS" => kind = Some(class(lexer)?),
            "SIZE" => extent = Some(size(lexer)?),
            "SYMMETRY" => allowed = symmetry(lexer)?,
            "ORIGIN" => {
                origin = point(lexer)?;
                lexer.expect(";")?;
            }
            "PIN" => pins.push(pin(lexer, bus)?),
            "OBS" | "DENSITY" => {
                while !lexer.accept("END") {
                    lexer.skip_past(";")?;
                }
            }
            "TIMING" => skip_block(lexer, "TIMING")?,
            "MACRO" => return Err(lexer.error(format_args!("MACRO '{name}' has no END"))),
            _ => lexer.finish_statement()?,
        }
    }
    lexer.expect(name)?;
    let size = extent.ok_or_else(|| lexer.source.error(name, format_args!("MACRO '{name}' has no SIZE")))?;
    if kind.is_none() {
        lexer.warn(name, format_args!("MACRO '{name}' has no CLASS, so it is a standard cell"));
    }
    let class = kind.unwrap_or(Class::Cell);
    if class == Class::Cell {
        pins = Vec::new();
    }
    for pin in &mut pins {
        for point in pin.center.iter_mut().chain(pin.access.iter_mut().map(|(_, point)| point)) {
            *point = [point[0] + origin[0], point[1] + origin[1]];
        }
    }
    pins.sort_by(|a, b| a.key.cmp(&b.key));
    Ok(Master { class, size, symmetry: allowed, pins })
}

fn class(lexer: &mut Lexer<'_>) -> Result<Class> {
    let class = match &*lexer.keyword()? {
        "CORE" | "ENDCAP" => Class::Cell,
        "BLOCK" => Class::Block,
        "RING" => Class::Ring,
        "PAD" => Class::Pad,
        "COVER" => Class::Cover,
        _ => return Err(lexer.expected("CORE, ENDCAP, BLOCK, RING, PAD or COVER")),
    };
    // The subclass; a longer tail would be the next statement, after a lost semicolon.
    if !lexer.accept(";") {
        lexer.word()?;
        lexer.expect(";")?;
    }
    Ok(class)
}

/// All orientations that the listed symmetries give when combined.
fn symmetry(lexer: &mut Lexer<'_>) -> Result<Orientations> {
    let mut stated = [false; 3];
    while !lexer.accept(";") {
        let word = lexer.keyword()?;
        let index = ["X", "Y", "R90"].iter().position(|known| *known == &*word);
        stated[index.ok_or_else(|| lexer.expected("X, Y or R90"))?] = true;
    }
    Ok(Orientations::of_symmetries(stated))
}

fn pin(lexer: &mut Lexer<'_>, bus: [char; 2]) -> Result<MasterPin> {
    let name = lexer.identifier()?;
    let (mut is_supply, mut access, mut corners) = (false, None, Vec::new());
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "USE" => {
                is_supply = matches!(&*lexer.keyword()?, "POWER" | "GROUND");
                lexer.finish_statement()?;
            }
            "PORT" => port(lexer, &mut corners, &mut access)?,
            _ => lexer.finish_statement()?,
        }
    }
    if !lexer.identifier()?.eq_ignore_ascii_case(name) {
        return Err(lexer.expected(&format!("'{name}'")));
    }
    Ok(MasterPin { key: pin_key(name, bus), is_supply, center: middle(&corners), access })
}

/// Adds the corners of the port's shapes to `corners`.
fn port(
    lexer: &mut Lexer<'_>,
    corners: &mut Vec<[f64; 2]>,
    access: &mut Option<(String, [f64; 2])>,
) -> Result<()> {
    let mut layer = None;
    while !lexer.accept("END") {
        match &*lexer.keyword()? {
            "LAYER" => layer = Some(lexer.name()?),
            shape @ ("RECT" | "POLYGON" | "PATH" | "VIA") => {
                lexer.accept("ITERATE");
                if lexer.accept("MASK") {
                    lexer.word()?;
                }
                lexer.accept("ITERATE");
                let first = corners.len();
                corners.push(point(lexer)?);
                while shape != "VIA" && !lexer.accept(";") && !lexer.accept("DO") {
                    corners.push(point(lexer)?);
                }
                if access.is_none() && shape != "VIA" {
                    *access = layer.map(String::from).zip(middle(&corners[first..]));
                }
            }
            _ => {}
        }
        lexer.finish_statement()?;
    }
    Ok(())
}

fn middle(points: &[[f64; 2]]) -> Option<[f64; 2]> {
    let along = |axis: usize| {
        let values = || points.iter().map(|point| point[axis]);
        Some((values().reduce(f64::min)? + values().reduce(f64::max)?) / 2.0)
    };
    Some([along(0)?, along(1)?])
}
