//! A planted floorplan as LEF and DEF: its blocks become macros and its pads ports, and it gets cells.

use std::path::Path;

use pef::{Floorplan, Halo, Module, ModuleId, Orientations, Rect, Shape};

use super::grid::{CHIP_SITE, ChipGrid, STRAP_PITCH};
use crate::support::constraints::ChipRules;

/// In square microns: a standard cell of ten sites, at the default `cell_density`.
pub const CELL_AREA: f64 = 10.0 * CHIP_SITE[0] * CHIP_SITE[1] / 0.7;
/// In microns: the default `row_cut` on either side, the default `strap_channel`, and a row for rounding.
const CHANNEL: f64 = 2.0 * 2.0 + 4.0 * CHIP_SITE[1];
pub const RULES: ChipRules = ChipRules { manufacturing_grid: 0.005, channel: [CHANNEL; 2] };
/// In database units.
const TRACK_PITCH: i64 = 280;

const TECHNOLOGY: &str = "\
VERSION 5.8 ;
MANUFACTURINGGRID 0.005 ;
LAYER lowest TYPE ROUTING ; DIRECTION VERTICAL ; END lowest
LAYER flat TYPE ROUTING ; DIRECTION HORIZONTAL ; END flat
LAYER upright TYPE ROUTING ; DIRECTION VERTICAL ; END upright
LAYER OVERLAP TYPE OVERLAP ; END OVERLAP
SITE unit CLASS CORE ; SIZE 0.19 BY 1.4 ; END unit
MACRO CELL CLASS CORE ; SIZE 1.9 BY 1.4 ; END CELL
";

pub struct ChipFiles {
    lef: String,
    def: String,
}

/// Microns as database units.
fn units(microns: f64) -> i64 {
    (1000.0 * microns).round() as i64
}

fn point(x: f64, y: f64) -> String {
    format!("( {} {} )", units(x), units(y))
}

fn section(name: &str, entries: impl Iterator<Item = String>) -> String {
    let entries: Vec<String> = entries.map(|entry| format!("- {entry} ;\n")).collect();
    format!("{name} {} ;\n{}END {name}\n", entries.len(), entries.concat())
}

/// Equal macros share a master, whose name tells its size, symmetry and outline.
struct Master {
    name: String,
    text: String,
}

fn master(module: &Module) -> Master {
    let Shape::Hard { width, height } = module.shape else { panic!("a chip's blocks are hard") };
    let symmetry = match module.orientations {
        Orientations::N => "",
        Orientations::MIRRORINGS => "SYMMETRY X Y ;",
        _ => "SYMMETRY X Y R90 ;",
    };
    let mut name = format!("RAM_{}x{}_{}", units(width), units(height), module.orientations.bits());
    let mut outline = String::new();
    if let Some(polygon) = &module.polygon {
        let coordinates = || polygon.corners().iter().flat_map(|&(x, y)| [x, y]);
        name.extend(coordinates().map(|at| format!("_{}", units(at))));
        let points: String = coordinates().map(|at| format!("{at:.3} ")).collect();
        outline = format!("OBS LAYER OVERLAP ; POLYGON {points}; END\n");
    }
    let text = format!(
        "MACRO {name} CLASS BLOCK ; SIZE {width:.3} BY {height:.3} ; {symmetry}\n  \
         PIN d PORT LAYER flat ; RECT 0 0.35 0.2 0.49 ; END END d\n{outline}END {name}\n"
    );
    Master { name, text }
}

fn component(module: &Module) -> String {
    let placement = module.placement.unwrap();
    let status = if module.fixed { "FIXED" } else { "PLACED" };
    let corner = point(placement.rect.x, placement.rect.y);
    let Halo { left, bottom, right, top } = module.halo;
    let halo = [left, bottom, right, top].map(|margin| units(margin).to_string()).join(" ");
    let orientation = placement.orientation.name();
    format!("{} {} + {status} {corner} {orientation} + HALO {halo}", module.name, master(module).name)
}

/// A port without a position floats.
fn port(pad: &Module) -> String {
    let Rect { x, y, .. } = pad.placement.unwrap().rect;
    let position =
        if pad.stretches.is_empty() { format!(" + FIXED {} N", point(x, y)) } else { String::new() };
    format!("{0} + NET {0}{position}", pad.name)
}

/// The die, the rows and the tracks. The die has the same margin on opposite sides of the core.
fn floor(core: Rect) -> String {
    let width = core.right() + core.x;
    let height = core.top() + core.y;
    let mut text = format!("DIEAREA ( 0 0 ) {} ;\n", point(width, height));
    let sites = (core.width / CHIP_SITE[0]).round();
    for row in 0..(core.height / CHIP_SITE[1]).round() as usize {
        let x = units(core.x);
        let y = units(core.y + row as f64 * CHIP_SITE[1]);
        let orientation = ["N", "FS"][row % 2];
        text += &format!("ROW row{row} unit {x} {y} {orientation} DO {sites} BY 1 STEP 190 0 ;\n");
    }
    for (axis, length, layer) in [("X", width, "lowest"), ("Y", height, "flat"), ("X", width, "upright")] {
        let count = units(length) / TRACK_PITCH;
        text += &format!("TRACKS {axis} 140 DO {count} STEP {TRACK_PITCH} LAYER {layer} ;\n");
    }
    text
}

/// The nets of `plan`, and for each macro a chain of cells. A design without nets stays so.
fn nets(plan: &Floorplan, macros: &[Module], cells: usize) -> String {
    let pin = |id: ModuleId| match &plan.modules()[id.index()] {
        pad if pad.shape == Shape::Pad => format!("( PIN {} )", pad.name),
        block => format!("( {} d )", block.name),
    };
    let given =
        plan.nets().map(|net| net.pins.iter().map(|each| pin(each.module)).collect::<Vec<_>>().join(" "));
    let chains = (0..if plan.nets().len() == 0 { 0 } else { cells }).map(|cell| {
        match cell.checked_sub(macros.len()) {
            Some(earlier) => format!("( cell{cell} A ) ( cell{earlier} Y )"),
            None => format!("( cell{cell} A ) ( {} d )", macros[cell].name),
        }
    });
    section("NETS", given.chain(chains).enumerate().map(|(index, pins)| format!("net{index} {pins}")))
}

impl ChipFiles {
    /// The blocks of `plan` must come before its pads.
    pub fn new(plan: &Floorplan, cells: usize) -> Self {
        let (macros, pads) =
            plan.modules().split_at(plan.modules().partition_point(|each| each.shape != Shape::Pad));
        let mut masters: Vec<String> = macros.iter().map(|module| master(module).text).collect();
        masters.sort();
        masters.dedup();
        let components =
            macros.iter().map(component).chain((0..cells).map(|cell| format!("cell{cell} CELL")));
        let blockage = |rect: &Rect| {
            format!("PLACEMENT RECT {} {}", point(rect.x, rect.y), point(rect.right(), rect.top()))
        };
        let def = [
            "DESIGN crossed ;\nUNITS DISTANCE MICRONS 1000 ;\n".into(),
            floor(plan.outline()),
            section("COMPONENTS", components),
            section("PINS", pads.iter().map(port)),
            section("BLOCKAGES", plan.blockages().iter().map(blockage)),
            nets(plan, macros, cells),
            "END DESIGN\n".into(),
        ];
        Self { lef: format!("{TECHNOLOGY}{}", masters.concat()), def: def.concat() }
    }

    /// Writes `path` with the endings `.lef` and `.def`.
    pub fn write(&self, path: &Path) -> std::io::Result<()> {
        std::fs::write(path.with_extension("lef"), &self.lef)?;
        std::fs::write(path.with_extension("def"), &self.def)
    }

    /// The design of the files, with the fences of `drawn`, which they were made from.
    pub fn read(&self, grid: ChipGrid, drawn: &Floorplan) -> Floorplan {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("chip");
        self.write(&path).unwrap();
        let mut plan = Floorplan::default();
        plan.set_option("quarter_turns", "true").unwrap();
        plan.set_option("align_rows", &grid.has_rows().to_string()).unwrap();
        if grid.has_straps() {
            plan.set_option("strap_pitch", &STRAP_PITCH.to_string()).unwrap();
        }
        plan.read_lef(path.with_extension("lef"), &mut ()).unwrap();
        plan.read_design(path.with_extension("def"), &mut ()).unwrap();
        for fenced in drawn.modules().iter().filter(|module| module.fence.is_some()) {
            let id = plan.find_module(&fenced.name).unwrap();
            let mut module = plan.module(id).unwrap().clone();
            module.fence = fenced.fence;
            plan.set_module(id, module).unwrap();
        }
        plan
    }
}
