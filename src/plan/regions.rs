//! For a flat flow: each block as a region that holds its cells.

use super::hand_off::{TOP, corners};
use super::names::{Identifiers, escaped};
use super::netlist::{Netlist, ROLE};
use super::top::put_section;
use crate::base::error::Result;
use crate::io::output::put;
use crate::io::tcl::{openroad_orientation, tcl_word};
use crate::model::{DbuRect, Design, Module, Placement, Shape};

const PROCEDURES: &str = include_str!("../../bindings/tcl/openroad_regions.tcl");
/// A script has its own copy of the package's procedures.
const NAMESPACE: &str = "::pef_script";

/// What a module is in a flat flow.
enum Role {
    Region,
    /// One instance, which is placed.
    Macro,
}

/// The cells in no named instance stay free.
fn roles(design: &Design) -> impl Iterator<Item = (&Module, Role)> {
    design.modules().iter().filter_map(|module| {
        match (module.tags.get(ROLE).map(String::as_str), module.shape) {
            (Some("rest"), _) | (_, Shape::Pad) => None,
            (Some("instance"), _) | (_, Shape::Soft { .. }) => Some((module, Role::Region)),
            _ => Some((module, Role::Macro)),
        }
    })
}

fn whole(at: &Placement, units: i64) -> DbuRect {
    let nearest = |microns: f64| (microns * units as f64).round() as i64;
    DbuRect { low: [at.rect.x, at.rect.y].map(nearest), high: [at.rect.right(), at.rect.top()].map(nearest) }
}

/// The netlist with regions, or without one only the regions, whose cells are then those below the blocks'
/// names.
pub(crate) fn render_regions(design: &Design, netlist: Option<&Netlist>, units: i64) -> Result<Vec<u8>> {
    let units = netlist.map_or(units, |netlist| netlist.units);
    let mut identifiers = Identifiers::default();
    let (mut regions, mut groups, mut edits) = (Vec::new(), Vec::new(), Vec::new());
    for (module, role) in roles(design) {
        let at = module.placed()?;
        let rect = whole(&at, units);
        if let Role::Macro = role {
            let clause = netlist.and_then(|netlist| netlist.clauses.get(&module.name));
            let placed = format!(" + FIXED ( {} {} ) {} ", rect.low[0], rect.low[1], at.orientation.name());
            edits.extend(clause.map(|clause| (clause.clone(), placed)));
            continue;
        }
        let name = identifiers.like(&module.name);
        let members = match netlist.and_then(|netlist| netlist.members.get(&module.name)) {
            Some(members) => members.join("\n    "),
            None => escaped(&module.name, false)? + "/*",
        };
        regions.push(format!("{name} {} + TYPE FENCE", corners(&rect)));
        groups.push(format!("{name} {members} + REGION {name}"));
    }
    let [regions, groups] = [("REGIONS", regions), ("GROUPS", groups)].map(|(name, items)| {
        let mut section = String::new();
        put_section(&mut section, name, items);
        section
    });
    let Some(Netlist { file, gaps, .. }) = netlist else {
        let head = format!("VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN {TOP} ;\n");
        return Ok(format!("{head}UNITS DISTANCE MICRONS {units} ;\n{regions}{groups}END DESIGN\n").into());
    };
    let [first, last] = gaps.expect("a netlist that has regions is refused before");
    edits.extend([(first..first, regions), (last..last, groups)]);
    edits.sort_by_key(|(range, _)| range.start);
    let (mut text, mut done) = (String::new(), 0);
    for (range, new) in edits {
        text.extend([&file.text[done..range.start], &new]);
        done = range.end;
    }
    Ok(file.encoding.encode(text + &file.text[done..]))
}

/// Commands that make the same regions in OpenROAD.
pub(crate) fn render_script(design: &Design) -> Result<String> {
    let mut script =
        String::from("# A plan of blocks by pef. Source this in OpenROAD, with the netlist loaded.\n");
    put!(
        &mut script,
        "\n{}\n{NAMESPACE}::make_regions [ord::get_db_block] [list \\",
        PROCEDURES.replace("::pef::openroad", NAMESPACE)
    );
    let mut macros = String::new();
    for (module, role) in roles(design) {
        let Placement { rect, orientation } = module.placed()?;
        let (name, x, y) = (tcl_word(&module.name), rect.x, rect.y);
        match role {
            Role::Region => put!(&mut script, "    {name} {{{x} {y} {} {}}} \\", rect.right(), rect.top()),
            Role::Macro if module.fixed => {}
            Role::Macro => {
                put!(&mut macros, "    {name} {{{x} {y} {}}} \\", openroad_orientation(orientation))
            }
        }
    }
    put!(&mut script, "] [list \\\n{macros}]");
    Ok(script)
}
