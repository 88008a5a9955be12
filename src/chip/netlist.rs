//! The clusters, ports and nets of a design that is being read.

use std::collections::{HashMap, HashSet};

use super::floor::{Floor, scaled};
use super::{hierarchy::common_path, import::Import};
use crate::base::error::Result;
use crate::io::lefdef::{RegionKind, pin_key};
use crate::model::{DbuRect, Module, ModuleId, Pin};
use crate::solver::cluster::{Cluster, Hypergraph, cluster};
use crate::solver::geometry::joined;

/// A net with more connections is a clock, a reset or a supply. It will be a tree of buffers that follows
/// the placement, so it is left out.
pub(crate) const MAX_NET_TERMINALS: usize = 1000;
const CLUSTER_ASPECT: f64 = 2.0;

/// Small clusters give nearly the wirelength of the cells themselves; the search coarsens them as it needs.
fn cluster_count(cells: usize, macros: usize) -> usize {
    (8000 + 30 * macros).min(cells.div_ceil(3)).clamp(1, 16_000)
}

/// The pad of each port; `None` for a supply.
#[derive(Default)]
struct Ports<'a> {
    by_name: HashMap<&'a str, Option<ModuleId>>,
    /// By net, those that no `NETS` statement lists. They join the first statement of the name that they
    /// give.
    unlisted: HashMap<&'a str, Vec<Option<ModuleId>>>,
}

impl<'a> Import<'a> {
    pub fn add_netlist(&mut self, floor: &Floor) -> Result<()> {
        self.add_clusters()?;
        let ports = self.add_ports(floor)?;
        let (mut between_clusters, mut unknown_pins) = (Hypergraph::default(), Vec::new());
        let (mut clusters, mut pins) = (Vec::new(), Vec::new());
        let (def, mut names, mut repeated) = (self.def, HashSet::new(), Vec::new());
        'nets: for net in def.nets.iter().filter(|net| net.terminals.len() <= MAX_NET_TERMINALS) {
            clusters.clear();
            pins.clear();
            for &(component, name) in &def.terminals[net.terminals.clone()] {
                let index = component as usize;
                if let Some(id) = self.modules[index].filter(|&id| self.chip.is_cluster(id)) {
                    clusters.push(id.0);
                    continue;
                }
                let master = self.masters[index];
                let pin = master.pin(&pin_key(name, def.bus_characters));
                match pin {
                    Some(pin) if pin.is_supply => continue 'nets,
                    None if !master.is_cell() => unknown_pins.push(name),
                    _ => {}
                }
                pins.extend(self.pin(index, name, pin.and_then(|pin| pin.center))?);
            }
            let is_first = names.insert(net.name);
            repeated.extend((!is_first).then_some(net.name));
            let named = net.ports.iter().filter_map(|name| ports.by_name.get(name));
            let unlisted = ports.unlisted.get(net.name).into_iter().flatten().filter(|_| is_first);
            let Some(ends) = named.chain(unlisted).copied().collect::<Option<Vec<ModuleId>>>() else {
                continue;
            };
            pins.extend(ends.into_iter().map(Pin::at_center));
            if pins.is_empty() {
                between_clusters.add(&mut clusters, net.weight);
                continue;
            }
            clusters.sort_unstable();
            clusters.dedup();
            pins.extend(clusters.iter().map(|&id| Pin::at_center(ModuleId(id))));
            if pins.len() > 1 {
                let name = if self.design.find_net(net.name).is_none() { net.name } else { "" };
                self.design
                    .add_net(name, net.weight, &pins)
                    .map_err(|error| self.located(net.name, &error))?;
            }
        }
        let mut merged: Vec<(&[u32], f64)> = between_clusters.nets().collect();
        merged.sort_unstable_by_key(|&(ids, _)| ids);
        for (ids, weight) in merged {
            let pins: Vec<Pin> = ids.iter().map(|&id| Pin::at_center(ModuleId(id))).collect();
            self.design.add_net("", weight, &pins)?;
        }
        self.warn(&unknown_pins, "pins that their masters lack are taken to be at the centre");
        self.warn(
            &repeated,
            "NETS statements repeat an earlier one's name, and each is read as a net of its own",
        );
        let mut is_wired = vec![false; self.design.modules().len()];
        self.design.nets().flat_map(|net| net.pins).for_each(|pin| is_wired[pin.module.index()] = true);
        let components = def.components.iter().zip(&self.modules).zip(&self.masters);
        let loose = components.filter(|((component, id), master)| {
            master.is_macro() && !component.fixed && id.is_some_and(|id| !is_wired[id.index()])
        });
        let loose: Vec<&str> = loose.map(|((component, _), _)| component.name).collect();
        self.warn(&loose, "no signal net reaches these macros, so their positions mean nothing");
        Ok(())
    }

    /// A name for a module that is not a macro, and so must give way to the macros' names.
    fn free_name(&self, wanted: &str) -> String {
        let numbered = (self.design.modules().len()..).map(|number| format!("{wanted:.1000}_{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| self.design.find_module(name).is_none()).expect("names are finitely many")
    }

    fn add_clusters(&mut self) -> Result<()> {
        let def = self.def;
        let (mut cells, mut nodes, mut families) = (Vec::new(), Vec::new(), HashMap::new());
        let mut node_ids = vec![None; def.components.len()];
        // By name, as tools write the same design in different orders.
        let mut components: Vec<_> = def.components.iter().enumerate().collect();
        components.sort_unstable_by_key(|(_, component)| component.name);
        for (index, component) in components {
            let master = self.masters[index];
            if !master.is_cell() || component.fixed {
                continue;
            }
            let parent = component.name.rsplit_once(def.divider).map_or("", |(parent, _)| parent);
            let count = families.len() as u32;
            let [width, height] = scaled(master.size, def).map(|side| self.chip.microns(side.max(1)));
            let part = self.regions[index].map_or(0, |region| region + 1);
            node_ids[index] = Some(nodes.len() as u32);
            nodes.push(Cluster {
                area: width * height,
                part,
                family: *families.entry(parent).or_insert(count),
            });
            cells.push(index);
        }
        let (mut nets, mut members) = (Hypergraph::default(), Vec::new());
        let mut signals: Vec<_> =
            def.nets.iter().filter(|net| net.terminals.len() <= MAX_NET_TERMINALS).collect();
        signals.sort_by_key(|net| net.name);
        for net in signals {
            members.clear();
            members.extend(
                def.terminals[net.terminals.clone()]
                    .iter()
                    .filter_map(|(owner, _)| node_ids[*owner as usize]),
            );
            nets.add(&mut members, net.weight);
        }
        let target =
            self.options.auto("clusters").unwrap_or(cluster_count(cells.len(), self.chip.macros.len()));
        let (owners, clusters) = cluster(nodes, nets, target);

        let first = self.design.modules().len() as u32;
        let mut names = vec![Vec::new(); clusters.len()];
        cells
            .iter()
            .zip(&owners)
            .for_each(|(&index, &owner)| names[owner as usize].push(def.components[index].name));
        for (number, (node, names)) in clusters.iter().zip(names).enumerate() {
            let name = self.free_name(&match common_path(names.into_iter(), def.divider) {
                "" => format!("cells{number}"),
                path => format!("{path}{}cells{number}", def.divider),
            });
            let area = node.area / self.chip.cell_density;
            let mut module = Module::soft(name, area, 1.0 / CLUSTER_ASPECT, CLUSTER_ASPECT);
            let region = node.part.checked_sub(1);
            self.bind(&mut module, region);
            // A cluster is a small square, so it gets one rectangle of its region.
            let rects = region
                .map(|region| &def.regions[region as usize])
                .filter(|region| region.kind != RegionKind::Guide);
            let largest =
                rects.and_then(|region| joined(region.rects.clone()).into_iter().max_by_key(DbuRect::area));
            let fence = largest.and_then(|rect| self.chip.rect(&rect).intersection(&self.design.outline()));
            module.fence = fence.filter(|fence| fence.width.min(fence.height) >= area.sqrt());
            self.design.add_module(module)?;
        }
        self.chip.clusters = clusters.len() as u32;
        self.chip.number_clusters(&mut self.design);
        for (index, owner) in cells.into_iter().zip(owners) {
            self.modules[index] = Some(ModuleId(first + owner));
        }
        Ok(())
    }

    /// A port without a position floats along the edge of the die.
    fn add_ports(&mut self, floor: &Floor) -> Result<Ports<'a>> {
        let (mut ports, edges): (_, Vec<_>) =
            (Ports::default(), floor.edges.iter().map(|edge| self.chip.rect(edge)).collect());
        let listed: HashSet<&str> = self.def.nets.iter().flat_map(|net| net.ports.iter().copied()).collect();
        for port in &self.def.ports {
            let [x, y] = port.position.unwrap_or(floor.core.low).map(|v| self.chip.microns(v));
            let stretches = if port.position.is_some() { Vec::new() } else { edges.clone() };
            let pad = (!port.is_supply)
                .then(|| Module { stretches, ..Module::pad(self.free_name(port.name), x, y) });
            let id = pad.map(|pad| self.add_module(port.name, pad)).transpose()?;
            self.chip.ports += u32::from(id.is_some());
            ports.by_name.insert(port.name, id);
            if !listed.contains(port.name) {
                ports.unlisted.entry(port.net).or_default().push(id);
            }
        }
        Ok(ports)
    }

    /// The pin of a component that is in no cluster. One that is not a macro gets a pad there.
    fn pin(&mut self, index: usize, name: &str, center: Option<[f64; 2]>) -> Result<Option<Pin>> {
        let (component, size) = (&self.def.components[index], self.masters[index].size);
        let [dx, dy] = [0, 1].map(|k| center.map_or(0.0, |center| center[k] - size[k] / 2.0));
        if let Some(id) = self.modules[index] {
            return Ok(Some(Pin::new(id, dx / size[0], dy / size[1])));
        }
        let (Some(area), Some((_, orientation))) = (self.placed_area(index), component.location) else {
            return Ok(None);
        };
        let ((x, y), (dx, dy)) = (self.chip.rect(&area).center(), orientation.apply(dx, dy));
        let pad =
            Module::pad(self.free_name(&format!("{:.500}/{name:.500}", component.name)), x + dx, y + dy);
        Ok(Some(Pin::at_center(self.add_module(name, pad)?)))
    }
}
