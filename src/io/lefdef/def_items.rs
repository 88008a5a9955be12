//! The entries of DEF's sections. Each reader starts after the dash and takes the semicolon.

use super::def_wires::paths;
use super::lexer::{Keyword, Lexer};
use super::records::{Blockage, BlockageKind, Component, Def, Group, Net, Port, Region, RegionKind, Wire};
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_BLOCKAGES, MAX_PINS, MAX_POLYGON_CORNERS};
use crate::model::{DbuPoint, DbuRect, Orientation, polygon_rects};

pub(super) fn orientation(lexer: &mut Lexer<'_>) -> Result<Orientation> {
    Orientation::from_name(lexer.word()?).ok_or_else(|| lexer.expected("N, S, E, W, FN, FS, FE or FW"))
}

fn past_limit(lexer: &Lexer<'_>, limit: usize, what: &str) -> Error {
    lexer.source.past_limit(lexer.last, format_args!("there are more than {limit} {what}"))
}

/// `( x y )`, where `*` repeats a coordinate of the point before.
fn point(lexer: &mut Lexer<'_>, before: Option<DbuPoint>) -> Result<DbuPoint> {
    lexer.expect("(")?;
    let mut coordinate = |axis: usize| match before {
        Some(before) if lexer.accept("*") => Ok(before[axis]),
        _ => lexer.integer(),
    };
    let point = [coordinate(0)?, coordinate(1)?];
    lexer.expect(")")?;
    Ok(point)
}

/// Two points or more.
pub(super) fn points(lexer: &mut Lexer<'_>) -> Result<Vec<DbuPoint>> {
    let mut points = Vec::new();
    while points.len() < 2 || lexer.peek() == Some("(") {
        if points.len() == MAX_POLYGON_CORNERS {
            return Err(past_limit(lexer, MAX_POLYGON_CORNERS, "points in a row"));
        }
        points.push(point(lexer, points.last().copied())?);
    }
    Ok(points)
}

/// The keyword of the next `+` clause, or `None` after the semicolon.
fn clause(lexer: &mut Lexer<'_>) -> Result<Option<Keyword>> {
    match lexer.word()? {
        ";" => Ok(None),
        "+" => lexer.keyword().map(Some),
        _ => Err(lexer.expected("'+' or ';'")),
    }
}

/// Passes over what is left of a clause. A dash would start the next entry, after a lost semicolon.
fn skip_clause(lexer: &mut Lexer<'_>) -> Result<()> {
    while !matches!(lexer.peek(), Some("+" | ";")) {
        // With no name after it, it is the value of a property.
        if lexer.word()? == "-" && !matches!(lexer.peek(), Some("+" | ";")) {
            return Err(lexer.expected("';'"));
        }
    }
    Ok(())
}

fn region_name<'a>(lexer: &mut Lexer<'a>) -> Result<Option<&'a str>> {
    if !lexer.is_at("(") {
        return lexer.name().map(Some);
    }
    lexer.warn(lexer.last, "a REGION that is given by its corners binds nothing: name one of REGIONS");
    skip_clause(lexer).map(|()| None)
}

fn is_supply(lexer: &mut Lexer<'_>) -> Result<bool> {
    Ok(matches!(&*lexer.keyword()?, "POWER" | "GROUND"))
}

pub(super) fn component<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let (name, master) = (lexer.identifier()?, lexer.name()?);
    if def.component_ids.insert(name, def.components.len() as u32).is_some() {
        return Err(lexer.source.error(name, format_args!("there is already a component named '{name}'")));
    }
    let mut item = Component { name, master, ..Component::default() };
    // Versions before 5.4 list nets here.
    skip_clause(lexer)?;
    item.clause = lexer.end()..lexer.end();
    loop {
        let start = lexer.peek().map_or(0, |word| lexer.source.offset(word)).max(lexer.end());
        let Some(keyword) = clause(lexer)? else { break };
        if ["PLACED", "FIXED", "COVER", "UNPLACED"].contains(&&*keyword) && !item.clause.is_empty() {
            lexer.warn(lexer.last, format_args!("component '{name}' has two placements; the last holds"));
            (item.location, item.fixed, item.is_cover) = (None, false, false);
        }
        match &*keyword {
            "PLACED" | "FIXED" | "COVER" => {
                item.location = Some((point(lexer, None)?, orientation(lexer)?));
                item.fixed = &*keyword != "PLACED";
                item.is_cover = &*keyword == "COVER";
                item.clause = start..lexer.end();
            }
            "UNPLACED" => {
                skip_clause(lexer)?;
                item.clause = start..lexer.end();
            }
            "HALO" => {
                lexer.accept("SOFT");
                let start = lexer.end();
                for margin in &mut item.halo {
                    *margin = lexer.integer()? as i32;
                    if *margin < 0 {
                        lexer.warn(
                            lexer.last,
                            format_args!("the halo of '{name}' is negative, and counts as 0"),
                        );
                        *margin = 0;
                    }
                }
                item.halo_bytes = Some(start..lexer.end());
            }
            "ROUTEHALO" => {
                item.route_halo = lexer.accept_number().unwrap_or(0.0) as i32;
                skip_clause(lexer)?;
            }
            "REGION" => item.region = region_name(lexer)?,
            _ => skip_clause(lexer)?,
        }
    }
    def.components.push(item);
    Ok(())
}

/// One `PORT` of a pin.
#[derive(Default)]
struct PortPart<'a> {
    /// The layer and the corners of each. A via is its point, on no layer.
    shapes: Vec<(Option<&'a str>, Vec<DbuPoint>)>,
    location: Option<(DbuPoint, Orientation)>,
}

pub(super) fn port<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let name = lexer.identifier()?;
    let mut port = Port { name, net: name, is_supply: false, position: None };
    let mut parts = vec![PortPart::default()];
    while let Some(keyword) = clause(lexer)? {
        let part = parts.last_mut().expect("there is always one part");
        match &*keyword {
            "NET" => port.net = lexer.identifier()?,
            "USE" => port.is_supply = is_supply(lexer)?,
            "PORT" => parts.push(PortPart::default()),
            "LAYER" | "POLYGON" => {
                let layer = lexer.name()?;
                while lexer.accept("MASK") || lexer.accept("SPACING") || lexer.accept("DESIGNRULEWIDTH") {
                    lexer.number()?;
                }
                part.shapes.push((Some(layer), points(lexer)?));
            }
            "VIA" => {
                lexer.name()?;
                if lexer.accept("MASK") {
                    lexer.word()?;
                }
                part.shapes.push((None, vec![point(lexer, None)?]));
            }
            "PLACED" | "FIXED" | "COVER" => part.location = Some((point(lexer, None)?, orientation(lexer)?)),
            _ => skip_clause(lexer)?,
        }
    }
    let mut corners = Vec::new();
    for PortPart { shapes, location } in parts {
        let Some(([x, y], orientation)) = location else { continue };
        corners.extend(shapes.is_empty().then_some([x, y]));
        for (layer, offsets) in shapes {
            let turned = offsets.into_iter().map(|[dx, dy]| orientation.apply(dx, dy));
            let shape: Vec<DbuPoint> = turned.map(|(dx, dy)| [x + dx, y + dy]).collect();
            for (layer, rect) in layer.into_iter().cycle().zip(polygon_rects(&shape)) {
                def.add_wire(lexer, Wire { net: Some(port.net), layer, rect });
            }
            corners.extend(shape);
        }
    }
    port.position = DbuRect::around(corners).map(|rect| [0, 1].map(|k| (rect.low[k] + rect.high[k]) / 2));
    def.ports.push(port);
    Ok(())
}

pub(super) fn blockage<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let (kind, layer) = match &*lexer.keyword()? {
        "PLACEMENT" => (BlockageKind::Hard, None),
        "LAYER" => (BlockageKind::Routing, Some(lexer.name()?)),
        _ => return Err(lexer.expected("PLACEMENT or LAYER")),
    };
    let mut item = Blockage { kind, layer, owner: None, rects: Vec::new(), shapes: Vec::new() };
    loop {
        match &*lexer.keyword()? {
            ";" => break,
            "COMPONENT" => item.owner = Some(lexer.identifier()?),
            "RECT" | "POLYGON" => {
                let (start, corners) = (lexer.end(), points(lexer)?);
                item.rects.extend(polygon_rects(&corners));
                item.shapes.push((start..lexer.end(), corners));
            }
            "FILLS" | "SLOTS" if kind == BlockageKind::Routing => item.layer = None,
            _ if kind == BlockageKind::Routing => {}
            "+" | "PUSHDOWN" => {}
            "SOFT" => item.kind = BlockageKind::Soft,
            "PARTIAL" => item.kind = BlockageKind::Partial((lexer.number()? / 100.0).clamp(0.0, 1.0)),
            _ => return Err(lexer.expected("RECT, POLYGON, SOFT, PARTIAL, PUSHDOWN or COMPONENT")),
        }
        if def.blocked_rects + item.rects.len() > MAX_BLOCKAGES {
            return Err(past_limit(lexer, MAX_BLOCKAGES, "blocked rectangles"));
        }
    }
    if let Some(layer) = item.layer.filter(|_| item.owner.is_none()) {
        item.rects.iter().for_each(|&rect| def.add_wire(lexer, Wire { net: None, layer, rect }));
    }
    if kind != BlockageKind::Routing || item.owner.is_some() {
        def.blocked_rects += item.rects.len();
        def.blockages.push(item);
    }
    Ok(())
}

pub(super) fn region<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let (name, corners) = (lexer.name()?, points(lexer)?);
    let mut rects: Vec<DbuRect> =
        corners.chunks_exact(2).map(|pair| DbuRect::between(pair[0], pair[1])).collect();
    if corners.len() % 2 == 1 {
        return Err(
            lexer.error(format_args!("region '{name}' needs two opposite corners for each rectangle"))
        );
    }
    let mut kind = RegionKind::Inclusive;
    while let Some(keyword) = clause(lexer)? {
        if &*keyword != "TYPE" {
            skip_clause(lexer)?;
            continue;
        }
        kind = match &*lexer.keyword()? {
            "FENCE" => RegionKind::Fence,
            "GUIDE" => RegionKind::Guide,
            _ => return Err(lexer.expected("FENCE or GUIDE")),
        };
    }
    rects.retain(|rect| !rect.is_empty());
    if rects.is_empty() {
        lexer.warn(name, format_args!("region '{name}' has no area, and is left out"));
    } else {
        def.regions.push(Region { name, kind, rects });
    }
    Ok(())
}

pub(super) fn group<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    lexer.name()?;
    let (mut patterns, mut region) = (Vec::new(), None);
    while !matches!(lexer.peek(), Some("+" | ";")) {
        patterns.push(lexer.identifier()?);
    }
    while let Some(keyword) = clause(lexer)? {
        if &*keyword == "REGION" {
            region = region_name(lexer)?;
        } else {
            skip_clause(lexer)?;
        }
    }
    def.groups.extend(region.map(|region| Group { region, patterns }));
    Ok(())
}

pub(super) fn net<'a>(lexer: &mut Lexer<'a>, def: &mut Def<'a>) -> Result<()> {
    let (name, first, mut weight) = (lexer.identifier()?, def.terminals.len(), 1.0);
    let mut left_out = name.eq_ignore_ascii_case("MUSTJOIN");
    let (mut ports, mut wildcard) = (Vec::new(), None);
    while lexer.accept("(") {
        let (owner, pin) = (lexer.identifier()?, lexer.identifier()?);
        if lexer.accept("+") {
            lexer.expect("SYNTHESIZED")?;
        }
        lexer.expect(")")?;
        match def.component_ids.get(owner) {
            Some(&component) if owner != "PIN" => def.terminals.push((component, pin)),
            _ if owner.eq_ignore_ascii_case("PIN") => ports.push(pin),
            // The same pin of every component, which is mostly a supply.
            _ if owner == "*" => wildcard = Some(owner),
            _ => {
                let message = format_args!("net '{name}' connects '{owner}', which is not in COMPONENTS");
                return Err(lexer.source.error(owner, message));
            }
        }
        if def.terminals.len() > MAX_PINS {
            return Err(past_limit(lexer, MAX_PINS, "connections"));
        }
    }
    while let Some(keyword) = clause(lexer)? {
        match &*keyword {
            "USE" => left_out |= is_supply(lexer)?,
            "FIXED" | "COVER" => paths(lexer, name, def)?,
            keyword @ ("ROUTED" | "NONDEFAULTRULE") => {
                let nets = if keyword == "ROUTED" { &mut def.routed_nets } else { &mut def.wide_nets };
                nets.extend((nets.last() != Some(&name)).then_some(name));
                skip_clause(lexer)?;
            }
            "WEIGHT" => {
                weight = lexer.number()?;
                if weight < 0.0 {
                    lexer.warn(
                        lexer.last,
                        format_args!("the weight of '{name}' is negative, and counts as 1"),
                    );
                    weight = 1.0;
                }
            }
            _ => skip_clause(lexer)?,
        }
    }
    if let Some(word) = wildcard.filter(|_| !left_out) {
        lexer.warn(
            word,
            format_args!("net '{name}' connects a pin of every component, and is left out like a supply"),
        );
    }
    if left_out || wildcard.is_some() {
        def.terminals.truncate(first);
    } else {
        def.nets.push(Net { name, weight, ports, terminals: first..def.terminals.len() });
    }
    Ok(())
}
