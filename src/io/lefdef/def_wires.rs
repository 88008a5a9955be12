//! The wires of a DEF file. They are only in a macro's way, so a flaw in one is no error.

use super::lexer::Lexer;
use super::records::{Def, Wire};
use crate::base::error::Result;
use crate::base::limits::{MAX_POLYGON_CORNERS, MAX_WIRES};
use crate::model::{DbuPoint, DbuRect, polygon_rects};

impl<'a> Def<'a> {
    pub(super) fn add_wire(&mut self, lexer: &mut Lexer<'a>, wire: Wire<'a>) {
        if self.wires.len() < MAX_WIRES {
            self.wires.push(wire);
            if self.wires.len() == MAX_WIRES {
                lexer.warn(lexer.last, format_args!("the wires after the first {MAX_WIRES} are left out"));
            }
        }
    }
}

/// An entry of `SPECIALNETS`.
pub(super) fn special_net<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let net = lexer.identifier()?;
    while lexer.accept("(") {
        lexer.identifier()?;
        let pin = lexer.identifier()?;
        let pins = def.special_pins.entry(net).or_default();
        if pins.last() != Some(&pin) {
            pins.push(pin);
        }
        lexer.skip_past(")")?;
    }
    while lexer.last != ";" {
        if lexer.last != "+" {
            lexer.word()?;
            continue;
        }
        match &*lexer.keyword()? {
            "ROUTED" | "FIXED" | "COVER" => paths(lexer, net, def)?,
            "SHIELD" => lexer.word().and_then(|_| paths(lexer, net, def))?,
            keyword @ ("RECT" | "POLYGON") => shape(lexer, keyword == "RECT", net, def)?,
            _ => {}
        }
    }
    Ok(())
}

/// The rest of `( x y [extension] )`, where `*` repeats a coordinate of the point before.
fn point(lexer: &mut Lexer<'_>, before: Option<DbuPoint>) -> Option<DbuPoint> {
    let mut coordinate = |axis: usize| match lexer.accept("*") {
        true => before.map(|before| before[axis]),
        false => lexer.accept_number().map(|value| value.round() as i64),
    };
    let point = [coordinate(0)?, coordinate(1)?];
    lexer.accept_number();
    lexer.accept(")").then_some(point)
}

fn is_at_clause(lexer: &Lexer<'_>) -> bool {
    matches!(lexer.peek(), Some("+" | ";"))
}

fn shape<'a>(lexer: &mut Lexer<'a>, is_rect: bool, net: &'a str, def: &mut Def<'a>) -> Result<()> {
    if is_at_clause(lexer) {
        return Ok(());
    }
    let layer = lexer.word()?;
    skip_styles(lexer)?;
    let mut corners = Vec::new();
    while corners.len() < if is_rect { 2 } else { MAX_POLYGON_CORNERS } && lexer.accept("(") {
        corners.extend(point(lexer, corners.last().copied()));
    }
    polygon_rects(&corners)
        .into_iter()
        .for_each(|rect| def.add_wire(lexer, Wire { net: Some(net), layer, rect }));
    Ok(())
}

/// Passes over the clauses that may stand between a path's width and its points.
fn skip_styles(lexer: &mut Lexer<'_>) -> Result<()> {
    while lexer.is_at("+") {
        let start = lexer.mark();
        lexer.word()?;
        if !["SHAPE", "STYLE", "MASK"].iter().any(|keyword| lexer.accept(keyword)) || is_at_clause(lexer) {
            lexer.rewind(start);
            break;
        }
        lexer.word()?;
    }
    Ok(())
}

/// Reads `layer [width] points [NEW ...]`, up to the next clause. Vias are left out, as they lie on wires.
pub(super) fn paths<'a>(lexer: &mut Lexer<'a>, net: &'a str, def: &mut Def<'a>) -> Result<()> {
    while !is_at_clause(lexer) {
        let layer = lexer.word()?;
        // A path of a signal net has no width of its own. The spacing that it gets later covers that.
        let half_width = lexer.accept_number().map_or(0, |width| (width / 2.0).ceil() as i64).max(1);
        skip_styles(lexer)?;
        let mut last = None;
        while !is_at_clause(lexer) && !lexer.accept("NEW") {
            match &*lexer.keyword()? {
                "VIRTUAL" if lexer.accept("(") => last = point(lexer, last),
                "(" => {
                    let Some(next) = point(lexer, last) else { continue };
                    if let Some(from) = last.replace(next).filter(|&from| from != next) {
                        let rect = DbuRect::between(from, next).grown(half_width);
                        def.add_wire(lexer, Wire { net: Some(net), layer, rect });
                    }
                }
                _ => {}
            }
        }
    }
    Ok(())
}
