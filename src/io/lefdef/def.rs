//! The DEF reader: the top-level statements, and the frame of each section.

use super::def_items::{self, orientation, points};
use super::def_wires::special_net;
use super::lexer::{Lexer, Source};
use super::records::{Def, Row, Tracks};
use crate::base::error::Result;
use crate::base::limits::{MAX_BLOCKAGES, MAX_COMPONENTS, MAX_MODULES, MAX_NETS, MAX_REGIONS};

/// Ten times the finest unit that the standard lists.
const MAX_UNITS: i64 = 200_000;
/// The sections, of 5.8 and earlier, that placement has no use for.
const UNUSED_SECTIONS: &str = "PROPERTYDEFINITIONS VIAS STYLES NONDEFAULTRULES PINPROPERTIES SLOTS \
    SCANCHAINS IOTIMINGS CONSTRAINTS ASSERTIONS TIMINGDISABLES PARTITIONS FLOORPLANCONSTRAINTS";
/// What the standard takes for a file without `UNITS`.
const DEFAULT_UNITS: i64 = 100;

type ItemReader<'a> = fn(&mut Lexer<'a>, &mut Def<'a>) -> Result<()>;

impl<'a> Def<'a> {
    pub fn parse(source: Source<'a>) -> Result<Self> {
        let mut def = Def { bus_characters: ['[', ']'], divider: '/', ..Def::default() };
        let lexer = &mut Lexer::new(source);
        loop {
            lexer.inside = "the design, before END DESIGN";
            match &*lexer.keyword()? {
                "UNITS" => def.units = units(lexer)?,
                "BUSBITCHARS" => def.bus_characters = lexer.bus_characters()?,
                "DIVIDERCHAR" => {
                    def.divider = lexer.name()?.trim_matches('"').chars().next().unwrap_or('/');
                    lexer.expect(";")?;
                }
                "DIEAREA" => {
                    def.die = Some((lexer.last, points(lexer)?));
                    lexer.expect(";")?;
                }
                "ROW" => def.rows.push(row(lexer)?),
                "TRACKS" => tracks(lexer, &mut def.tracks)?,
                "COMPONENTS" => def.section(lexer, "COMPONENTS", MAX_COMPONENTS, def_items::component)?,
                "PINS" => def.section(lexer, "PINS", MAX_MODULES, def_items::port)?,
                "BLOCKAGES" => def.section(lexer, "BLOCKAGES", MAX_BLOCKAGES, def_items::blockage)?,
                "REGIONS" => def.section(lexer, "REGIONS", MAX_REGIONS, def_items::region)?,
                "GROUPS" => def.section(lexer, "GROUPS", MAX_COMPONENTS, def_items::group)?,
                "NETS" => def.section(lexer, "NETS", MAX_NETS, def_items::net)?,
                "SPECIALNETS" => def.section(lexer, "SPECIALNETS", MAX_NETS, special_net)?,
                "FILLS" => {
                    if !lexer.is_at("0") {
                        lexer
                            .warn(lexer.last, "FILLS are left out, so fill again once the macros have moved");
                    }
                    skip_section(lexer)?
                }
                word if UNUSED_SECTIONS.split(' ').any(|known| known == word) => skip_section(lexer)?,
                "DEFAULTCAP" => lexer.skip_past("DEFAULTCAP")?,
                "HISTORY" => lexer.skip_free_text()?,
                "BEGINEXT" => lexer.skip_past("ENDEXT")?,
                "VERSION" | "DESIGN" | "TECHNOLOGY" | "NAMESCASESENSITIVE" | "GCELLGRID"
                | "COMPONENTMASKSHIFT" | ";" => lexer.finish_statement()?,
                "MACRO" | "LAYER" => {
                    return Err(lexer.error("this is a LEF file, where a DEF file is needed"));
                }
                "END" => break,
                _ => lexer.skip_unknown()?,
            }
        }
        lexer.expect("DESIGN")?;
        if def.units == 0 {
            def.units = DEFAULT_UNITS;
            lexer.warn(lexer.last, format_args!("the design has no UNITS, so a micron has {DEFAULT_UNITS}"));
        }
        if let Some(word) = lexer.peek() {
            lexer.warn(word, "passed over the text after END DESIGN");
        }
        def.warnings = std::mem::take(&mut lexer.warnings);
        Ok(def)
    }

    /// Reads `count ; - item ; ... END name`. `item` starts after the dash and takes the semicolon.
    fn section(
        &mut self,
        lexer: &mut Lexer<'a>,
        name: &'static str,
        limit: usize,
        item: ItemReader<'a>,
    ) -> Result<()> {
        lexer.inside = name;
        let (header, declared, mut found) = (lexer.last, lexer.integer()?, 0);
        lexer.expect(";")?;
        while !lexer.accept("END") {
            lexer.expect("-")?;
            found += 1;
            if found > limit {
                return Err(lexer
                    .source
                    .past_limit(lexer.last, format_args!("{name} has more than {limit} entries")));
            }
            item(lexer, self)?;
        }
        if declared != found as i64 {
            lexer.warn(header, format_args!("{name} declares {declared} entries and has {found}"));
        }
        lexer.expect(name)
    }
}

fn skip_section(lexer: &mut Lexer<'_>) -> Result<()> {
    let name = lexer.last;
    while !lexer.accept("END") {
        while lexer.word()? != ";" {
            if matches!(lexer.last, "-" | "(") {
                lexer.identifier()?;
            }
        }
    }
    lexer.expect(name)
}

fn units(lexer: &mut Lexer<'_>) -> Result<i64> {
    lexer.expect("DISTANCE")?;
    lexer.expect("MICRONS")?;
    let units = lexer.number()?;
    if units.fract() != 0.0 || !(1..=MAX_UNITS).contains(&(units as i64)) {
        return Err(lexer.expected(&format!("from 1 to {MAX_UNITS} units in a micron")));
    }
    lexer.expect(";")?;
    Ok(units as i64)
}

fn row<'a>(lexer: &mut Lexer<'a>) -> Result<Row<'a>> {
    lexer.name()?;
    let (site, origin) = (lexer.name()?, [lexer.integer()?, lexer.integer()?]);
    let mut row = Row { site, origin, orientation: orientation(lexer)?, counts: [1, 1], step: None };
    if lexer.accept("DO") {
        row.counts[0] = lexer.integer()?;
        lexer.expect("BY")?;
        row.counts[1] = lexer.integer()?;
        if lexer.accept("STEP") {
            row.step = Some([lexer.integer()?, lexer.integer()?]);
        }
    }
    if !lexer.accept("+") {
        lexer.expect(";")?;
    }
    lexer.finish_statement()?;
    Ok(row)
}

fn tracks<'a>(lexer: &mut Lexer<'a>, all: &mut Vec<Tracks<'a>>) -> Result<()> {
    let axis = match &*lexer.keyword()? {
        "X" => 0,
        "Y" => 1,
        _ => return Err(lexer.expected("X or Y")),
    };
    let start = lexer.integer()?;
    lexer.expect("DO")?;
    let count = lexer.integer()?;
    lexer.expect("STEP")?;
    let step = lexer.integer()?;
    if lexer.accept("MASK") {
        lexer.integer()?;
        lexer.accept("SAMEMASK");
    }
    if !lexer.accept("LAYER") {
        return lexer.expect(";");
    }
    while !lexer.accept(";") {
        let layer = lexer.name()?;
        if count > 1 && step > 0 {
            all.push(Tracks { axis, start, step, layer });
        }
    }
    Ok(())
}
