//! A netlist in DEF as blocks: one for each instance of its hierarchy that the user names.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::Path;

use crate::base::control::{LogLevel, Monitor};
use crate::base::error::{Result, fail};
use crate::base::options::Options;
use crate::chip::{Floor, MAX_NET_TERMINALS, ancestors, outline_polygon};
use crate::io::lefdef::{BlockageKind, Def, Library, Master, Source};
use crate::io::pattern::{matches, symbols};
use crate::io::text::{self, Text};
use crate::model::{
    Constraint, ConstraintKind, DbuRect, Design, Halo, Length, Module, ModuleId, Orientations,
};
use crate::model::{Pin, Rect};

/// The bounds on a block's width / height.
const ASPECTS: [f64; 2] = [1.0 / 3.0, 3.0];
/// The tag that says what a block stands for: an `instance`, a `macro`, or the `rest` of the cells.
pub(super) const ROLE: &str = "role";

/// The file that a plan's blocks came from.
#[derive(Debug)]
pub(crate) struct Netlist {
    pub(super) file: Text,
    pub(super) units: i64,
    /// By the name of each block: those of its components.
    pub(super) members: BTreeMap<String, Vec<Box<str>>>,
    /// By the name of each macro that is a block: the bytes of its placement.
    pub(super) clauses: BTreeMap<String, Range<usize>>,
    /// The bytes at which regions and groups can be put, unless it has such already.
    pub(super) gaps: Option<[usize; 2]>,
}

/// What is in one block.
#[derive(Default)]
struct Contents {
    components: Vec<usize>,
    cell_area: f64,
    /// The sizes of its macros, with their halos.
    macros: Vec<[f64; 2]>,
}

/// The smallest box, and of those the squarest, that holds macros on shelves.
fn shelved(macros: &mut [[f64; 2]]) -> [f64; 2] {
    macros.sort_by(|a, b| b[1].total_cmp(&a[1]));
    let hull = |per_shelf: usize| {
        let shelves =
            macros.chunks(per_shelf).map(|shelf| [shelf.iter().map(|size| size[0]).sum(), shelf[0][1]]);
        shelves.fold([0f64; 2], |all, shelf: [f64; 2]| [all[0].max(shelf[0]), all[1] + shelf[1]])
    };
    (1..=macros.len()).map(hull).min_by_key(|[width, height]| (width + height).to_bits()).unwrap_or_default()
}

struct Planner<'a> {
    def: &'a Def<'a>,
    source: Source<'a>,
    options: &'a Options,
    masters: Vec<&'a Master>,
    design: Design,
    /// The block of each component.
    owners: Vec<Option<ModuleId>>,
}

impl<'a> Planner<'a> {
    fn rect(&self, rect: &DbuRect) -> Rect {
        let [[x, y], [width, height]] =
            [rect.low, rect.size()].map(|pair| pair.map(|length| length as f64 / self.def.units as f64));
        Rect::new(x, y, width, height)
    }

    fn halo(&self) -> [f64; 2] {
        let across = self.options.value("halo");
        [across, self.options.auto("halo_y").unwrap_or(across)]
    }

    /// The instance that each component is to be in: the deepest that is named, or else that at the depth.
    fn paths(&self) -> Result<Vec<Option<&'a str>>> {
        let (def, wanted) = (self.def, self.options.text("blocks"));
        let depth: Option<usize> = wanted.parse().ok();
        let words: Vec<&str> = wanted.split_whitespace().filter(|_| depth.is_none()).collect();
        let patterns: Vec<_> = words.iter().map(|word| symbols(&word.replace('\\', ""), '?')).collect();
        let mut is_used = vec![false; words.len()];
        let mut known: HashMap<&str, bool> = HashMap::new();
        let mut is_named = |path: &'a str| {
            *known.entry(path).or_insert_with(|| {
                // A star does not reach into the instances below.
                let (plain, levels) =
                    (path.replace('\\', ""), |name: &str| ancestors(name, def.divider).count());
                let hits = (0..words.len()).filter(|&at| {
                    levels(words[at]) == levels(path) && matches(&patterns[at], &plain, &mut 0)
                });
                hits.map(|at| is_used[at] = true).count() > 0
            })
        };
        let mut paths = Vec::new();
        for (component, master) in def.components.iter().zip(&self.masters) {
            let all =
                ancestors(component.name, def.divider).chain(master.is_macro().then_some(component.name));
            paths.push(match depth {
                Some(depth) => all.take(depth).last(),
                None => all.filter(|path| is_named(path)).last(),
            });
        }
        if let Some(at) = is_used.iter().position(|is_used| !is_used) {
            fail!(NotFound, "no instance of {} matches '{:.200}'", self.source.path.display(), words[at]);
        }
        Ok(paths)
    }

    fn add_macro(&mut self, index: usize) -> Result<()> {
        let (component, master) = (&self.def.components[index], self.masters[index]);
        let [across, upward] = self.halo();
        let mut module = Module::hard(component.name, master.size[0], master.size[1]);
        module.polygon = outline_polygon(master, self.def).filter(|own| own.size() == master.size.into());
        module.halo = Halo { left: across, bottom: upward, right: across, top: upward };
        module.orientations = if self.options.value("quarter_turns") {
            master.symmetry
        } else {
            master.symmetry & Orientations::MIRRORINGS
        };
        module.tags.insert(ROLE.into(), "macro".into());
        if let Some((corner, orientation)) = component.location.filter(|_| component.fixed) {
            let Rect { x, y, .. } = self.rect(&DbuRect::at(corner, [0; 2]));
            module = Module { fixed: true, ..module.at(x, y, orientation) };
        }
        self.owners[index] = Some(self.design.add_module(module)?);
        Ok(())
    }

    fn add_block(&mut self, name: &str, role: &str, mut contents: Contents) -> Result<()> {
        let [width, height] = shelved(&mut contents.macros);
        let area = contents.cell_area / self.options.value::<f64>("block_utilization") + width * height;
        let mut module = Module::soft(name, area, ASPECTS[0], ASPECTS[1]);
        module.feedthrough = self.options.auto("feedthrough");
        module.tags.insert(ROLE.into(), role.into());
        let id = self.design.add_module(module)?;
        contents.components.iter().for_each(|&index| self.owners[index] = Some(id));
        if !contents.macros.is_empty() {
            let kind = ConstraintKind::LeastSize { width: Length(width), height: Length(height) };
            self.design
                .add_constraint(Constraint::required(kind, [id]).named(format!("macros of {name:.1000}")))?;
        }
        Ok(())
    }

    /// Cells in no named instance make one more block, so that room is left for them.
    fn add_blocks(&mut self) -> Result<()> {
        let mut blocks: BTreeMap<Option<&str>, Contents> = BTreeMap::new();
        let halo = self.halo();
        for (index, path) in self.paths()?.into_iter().enumerate() {
            let (component, master) = (&self.def.components[index], self.masters[index]);
            if master.is_macro() && (component.fixed || path.is_none_or(|path| path == component.name)) {
                self.add_macro(index)?;
            } else if master.is_macro() || (master.is_cell() && !component.fixed) {
                let contents = blocks.entry(path).or_default();
                contents.components.push(index);
                match master.is_macro() {
                    true => contents.macros.push([0, 1].map(|k| master.size[k] + 2.0 * halo[k])),
                    false => contents.cell_area += master.size[0] * master.size[1],
                }
            }
        }
        let rest = blocks.remove(&None);
        if blocks.is_empty() {
            let cause = "the names of its cells tell no hierarchy, so it has no blocks to plan";
            fail!(InvalidArgument, "{}: {cause}", self.source.path.display());
        }
        blocks.into_iter().try_for_each(|(path, contents)| {
            self.add_block(path.unwrap_or_default(), "instance", contents)
        })?;
        rest.map_or(Ok(()), |rest| self.add_block(&self.free_name("top_cells"), "rest", rest))
    }

    fn free_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.design.find_module(&name).is_some() {
            name.push('_');
        }
        name
    }

    /// All nets that join the same blocks are one bus. Each port is a pad with a net of its own.
    fn add_nets(&mut self, floor: &Floor) -> Result<()> {
        let def = self.def;
        let edges: Vec<Rect> = floor.edges.iter().map(|edge| self.rect(edge)).collect();
        let mut pads: HashMap<&str, Vec<ModuleId>> = HashMap::new();
        for port in def.ports.iter().filter(|port| !port.is_supply) {
            let Rect { x, y, .. } = self.rect(&DbuRect::at(port.position.unwrap_or(floor.core.low), [0; 2]));
            let stretches = if port.position.is_some() { Vec::new() } else { edges.clone() };
            let pad = self
                .design
                .add_module(Module { stretches, ..Module::pad(self.free_name(port.name), x, y) })?;
            pads.entry(port.net).or_default().push(pad);
        }
        let mut buses: BTreeMap<Vec<ModuleId>, (u32, f64)> = BTreeMap::new();
        for net in def.nets.iter().filter(|net| net.terminals.len() <= MAX_NET_TERMINALS) {
            let mut blocks: Vec<ModuleId> = def.terminals[net.terminals.clone()]
                .iter()
                .filter_map(|&(index, _)| self.owners[index as usize])
                .collect();
            blocks.sort_unstable();
            blocks.dedup();
            for pad in pads.remove(net.name).into_iter().flatten().filter(|_| !blocks.is_empty()) {
                self.design.add_net("", net.weight, &[blocks[0], pad].map(Pin::at_center))?;
            }
            if blocks.len() > 1 {
                let (wires, weight) = buses.entry(blocks).or_default();
                *wires += 1;
                *weight += net.weight;
            }
        }
        for (blocks, (wires, weight)) in buses {
            let net = self.design.add_net(
                "",
                weight,
                &blocks.into_iter().map(Pin::at_center).collect::<Vec<_>>(),
            )?;
            self.design.set_net_wires(net, wires)?;
        }
        Ok(())
    }
}

impl Netlist {
    pub fn has_regions(&self) -> bool {
        self.gaps.is_none()
    }

    /// The outline is the core, and blocks take whole sites and rows of it.
    pub fn read(
        path: &Path,
        library: &Library,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<(Design, Self)> {
        let file = text::read(path)?;
        let source = Source { path, text: &file.text };
        let def = &Def::parse(source)?;
        let floor = &Floor::new(def, library, source)?;
        let masters = def
            .components
            .iter()
            .map(|component| library.master_of(component, source))
            .collect::<Result<_>>()?;
        let design = Design::new(Rect::new(0.0, 0.0, 1.0, 1.0))?;
        let mut planner =
            Planner { def, source, options, masters, design, owners: vec![None; def.components.len()] };
        planner.design.set_outline(planner.rect(&floor.core))?;
        let site = planner.rect(&DbuRect::at([0; 2], [floor.site_width, floor.row_height])).size();
        planner.design.set_site(Some(site).filter(|[width, height]| width * height > 0.0))?;
        let hard = def
            .blockages
            .iter()
            .filter(|blockage| blockage.kind == BlockageKind::Hard && blockage.owner.is_none());
        for rect in
            hard.flat_map(|blockage| &blockage.rects).chain(&floor.notches).filter(|rect| !rect.is_empty())
        {
            planner.design.add_blockage(planner.rect(rect))?;
        }
        planner.add_blocks()?;
        planner.add_nets(floor)?;
        let regions: Vec<&str> = def.regions.iter().map(|region| region.name).collect();
        let ignored = source.warning(&regions, "regions are left out of a plan of blocks");
        def.warnings.iter().chain(&ignored).for_each(|warning| monitor.log(LogLevel::Warning, warning));

        let Planner { design, owners, .. } = planner;
        let mut members: BTreeMap<String, Vec<Box<str>>> = BTreeMap::new();
        let mut clauses = BTreeMap::new();
        for (component, owner) in def.components.iter().zip(owners) {
            match owner.map(|id| &design.modules()[id.index()].name) {
                Some(name) if name == component.name => {
                    clauses.insert(name.clone(), component.clause.clone());
                }
                Some(name) => members.entry(name.clone()).or_default().push(component.name.into()),
                None => {}
            }
        }
        let first = def
            .components
            .first()
            .and_then(|first| file.text[..source.offset(first.name)].rfind("COMPONENTS"));
        let gaps = first
            .zip(file.text.rfind("END DESIGN"))
            .filter(|_| regions.is_empty() && !file.text.contains("END GROUPS"));
        let units = def.units;
        Ok((design, Self { file, units, members, clauses, gaps: gaps.map(<[usize; 2]>::from) }))
    }
}
