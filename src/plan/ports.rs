//! A pin for each wire of each bus, and the nets of the top level that join them.

use std::collections::BTreeMap;

use super::hand_off::{HandOff, Port, TopNet};
use super::meetings::{Meeting, meetings, piece};
use super::names::{Identifiers, escaped};
use super::tracks::{Demand, deal};
use crate::base::error::{Result, fail};
use crate::check::wired;
use crate::model::{DbuRect, LegEnd, Line, ModuleId, Stretch, Wired};

/// The wires of all routes together.
const MAX_WIRES: u64 = 2_000_000;
/// How far a pin reaches into its module, in pitches of its layer.
const PIN_DEPTH: i64 = 2;

/// Pins that are numbered together, on the first instance of a master.
struct Bank {
    module: Option<ModuleId>,
    name: String,
    net: String,
    /// Each with its wires.
    stretches: Vec<(Stretch, usize)>,
    ports: Vec<Port>,
}

fn order(stretch: &Stretch) -> (usize, usize, i64) {
    // Whole numbers in the order of the doubles.
    let bits = stretch.span[0].to_bits() as i64;
    (stretch.part, stretch.side as usize, if bits < 0 { i64::MIN - bits } else { bits })
}

struct Dealer<'a> {
    hand_off: &'a HandOff<'a>,
    wired: &'a Wired<'a>,
    banks: Vec<Bank>,
    /// By master, and for the top level.
    identifiers: BTreeMap<Option<ModuleId>, Identifiers>,
    /// For each route and each of its meetings: the bank, and its first pin there.
    places: Vec<Vec<(usize, usize)>>,
}

impl Dealer<'_> {
    fn bus_name(&self, route: usize) -> String {
        let design = self.wired.rules.design;
        let [from, to] = self.wired.ends(route).map(|id| &design.modules()[id.index()].name);
        match design.net(self.wired.routes[route].net) {
            Ok(net) if !net.name.is_empty() && net.pins.len() == 2 => net.name.into(),
            Ok(net) if !net.name.is_empty() => format!("{}_{to}", net.name),
            _ => format!("{from}_{to}"),
        }
    }

    /// The first instance of a module's master.
    fn original(&self, module: Option<ModuleId>) -> Option<ModuleId> {
        module.map(|id| self.hand_off.masters[self.hand_off.instances[&id].master].module)
    }

    fn on_original(&self, Meeting { module, stretch, .. }: &Meeting) -> Stretch {
        let placement = |id: ModuleId| &self.wired.placements[id.index()];
        module
            .zip(self.original(*module))
            .map_or(*stretch, |(own, first)| stretch.carried(placement(own), placement(first)))
    }

    /// One for some meetings with one module, which are in the order of their stretches.
    fn add_bank(&mut self, meetings: &[(usize, &Meeting)], wanted: &str, net: Option<String>) -> usize {
        let module = self.original(meetings[0].1.module);
        let name = self.identifiers.entry(module).or_default().like(wanted);
        let stretch = |(_, meeting): &(usize, &Meeting)| {
            (self.on_original(meeting), self.wired.routes[meeting.route].wires as usize)
        };
        let stretches = meetings.iter().map(stretch).collect();
        self.banks.push(Bank {
            module,
            net: net.unwrap_or(name.clone()),
            name,
            stretches,
            ports: Vec::new(),
        });
        self.banks.len() - 1
    }

    fn add_banks(&mut self, meetings: &[Vec<Meeting>]) {
        let mut ends: BTreeMap<LegEnd, Vec<(usize, &Meeting)>> = BTreeMap::new();
        for (route, meetings) in meetings.iter().enumerate() {
            let own = &self.wired.routes[route];
            for (end, at) in [0, meetings.len() - 1].into_iter().enumerate() {
                ends.entry((own.net, own.to, self.wired.ends(route)[end]))
                    .or_default()
                    .push((at, &meetings[at]));
            }
            for at in (1..meetings.len() - 1).step_by(2) {
                let name = self.bus_name(route);
                let entry = self.add_bank(&[(at, &meetings[at])], &format!("ft_{name}_in"), None);
                let net = Some(self.banks[entry].net.clone());
                let exit = self.add_bank(&[(at + 1, &meetings[at + 1])], &format!("ft_{name}_out"), net);
                self.places[route][at..at + 2].copy_from_slice(&[(entry, 0), (exit, 0)]);
            }
        }
        let groups = self.wired.rules.shared_ends();
        let groups: BTreeMap<LegEnd, usize> =
            (0..groups.len()).flat_map(|group| groups[group].iter().map(move |&end| (end, group))).collect();
        let mut shared: BTreeMap<(usize, Option<ModuleId>), usize> = BTreeMap::new();
        for (end, mut meetings) in ends {
            meetings.sort_by_key(|(_, meeting)| order(&self.on_original(meeting)));
            let first = meetings[0].1;
            let key = groups.get(&end).map(|&group| (group, self.original(first.module)));
            let name = first.module.map_or_else(
                || self.wired.rules.design.modules()[end.2.index()].name.clone(),
                |_| self.bus_name(first.route),
            );
            let bank = key
                .and_then(|key| shared.get(&key).copied())
                .unwrap_or_else(|| self.add_bank(&meetings, &name, None));
            shared.extend(key.map(|key| (key, bank)));
            let mut pin = 0;
            for (at, meeting) in meetings {
                self.places[meeting.route][at] = (bank, pin);
                pin += self.wired.routes[meeting.route].wires as usize;
            }
        }
    }

    /// Puts the pins of all banks on tracks, side by side.
    fn add_pins(&mut self) -> Result<()> {
        let HandOff { technology, die, instances, masters, .. } = self.hand_off;
        let mut sides: BTreeMap<_, Vec<(usize, usize)>> = BTreeMap::new();
        for (number, bank) in self.banks.iter().enumerate() {
            for (at, (stretch, _)) in bank.stretches.iter().enumerate() {
                sides
                    .entry((bank.module, stretch.part, stretch.side as usize))
                    .or_default()
                    .push((number, at));
            }
        }
        let mut shapes: BTreeMap<(usize, usize), Vec<(DbuRect, usize)>> = BTreeMap::new();
        for ((module, part, side), own) in sides {
            let instance = module.map(|id| &instances[&id]);
            let rect = instance.map_or(*die, |at| {
                masters[at.master].parts[part].placed(masters[at.master].size, at.corner, at.orientation)
            });
            let (across, along) = (side % 2, 1 - side % 2);
            let demand = |&(bank, at): &(usize, usize)| {
                let (stretch, wires) = self.banks[bank].stretches[at];
                Demand { span: stretch.span.map(|end| technology.nearest(end) - die.low[along]), wires }
            };
            let span = [rect.low[along], rect.high[along]].map(|end| end - die.low[along]);
            let Some(dealt) = deal(technology, along, span, &own.iter().map(demand).collect::<Vec<_>>())
            else {
                let name = module.map_or("the outline".into(), |id| {
                    format!("'{}'", self.wired.rules.design.modules()[id.index()].name)
                });
                fail!(
                    Infeasible,
                    "the {} side of {name} has too few tracks for its pins: name more pin_layers",
                    Line::SIDES[side].name()
                )
            };
            let shape = |(at, layer): (i64, usize)| {
                let own = &technology.layers[layer];
                let depth = (PIN_DEPTH * own.pitch).min(rect.size()[across] / 2);
                let mut shape = rect;
                shape.low[along] = die.low[along] + at - own.width / 2;
                shape.high[along] = shape.low[along] + own.width;
                if side < 2 {
                    shape.high[across] = rect.low[across] + depth
                } else {
                    shape.low[across] = rect.high[across] - depth
                }
                (
                    instance.map_or(shape, |at| {
                        shape.unplaced(masters[at.master].size, at.corner, at.orientation)
                    }),
                    layer,
                )
            };
            shapes.extend(
                own.into_iter()
                    .zip(dealt)
                    .map(|(place, slots)| (place, slots.into_iter().map(shape).collect())),
            );
        }
        for ((bank, _), shapes) in shapes {
            let Bank { name, net, ports, .. } = &mut self.banks[bank];
            for (shape, layer) in shapes {
                let bit = ports.len();
                ports.push(Port {
                    name: format!("{name}[{bit}]"),
                    net: format!("{net}[{bit}]"),
                    shape,
                    layer: Some(layer),
                });
            }
        }
        Ok(())
    }

    /// The pins of a meeting, in the order of their places on the top level.
    fn pins(&self, meeting: &Meeting, (bank, first): (usize, usize)) -> Vec<&Port> {
        let wires = self.wired.routes[meeting.route].wires as usize;
        let mut pins: Vec<&Port> = self.banks[bank].ports.iter().skip(first).take(wires).collect();
        if let Some(at) = meeting.module.map(|id| &self.hand_off.instances[&id]) {
            let size = self.hand_off.masters[at.master].size;
            let along = 1 - meeting.stretch.side.axis();
            let middle = |shape: DbuRect| shape.low[along] + shape.high[along];
            pins.sort_by_key(|pin| (middle(pin.shape.placed(size, at.corner, at.orientation)), pin.layer));
        }
        pins
    }

    fn nets(&self, meetings: &[Vec<Meeting>]) -> Vec<TopNet> {
        let mut identifiers = Identifiers::default();
        self.wired
            .rules
            .design
            .modules()
            .iter()
            .filter(|module| module.is_pad())
            .for_each(|pad| identifiers.reserve(&pad.name));
        let mut names: BTreeMap<_, (String, usize)> = BTreeMap::new();
        let mut nets = Vec::new();
        for (route, meetings) in meetings.iter().enumerate() {
            let own = &self.wired.routes[route];
            for (number, (ends, places)) in
                meetings.chunks_exact(2).zip(self.places[route].chunks_exact(2)).enumerate()
            {
                let wanted = || {
                    self.bus_name(route) + &if number == 0 { String::new() } else { format!("_ft{number}") }
                };
                let (name, bit) = names
                    .entry((own.net, own.to, number))
                    .or_insert_with(|| (identifiers.like(&wanted()), 0));
                let points = piece(&own.points, [&ends[0], &ends[1]]);
                for (from, to) in
                    self.pins(&ends[0], places[0]).into_iter().zip(self.pins(&ends[1], places[1]))
                {
                    let pins = vec![(ends[0].module, from.name.clone()), (ends[1].module, to.name.clone())];
                    nets.push(TopNet {
                        name: format!("{name}[{bit}]"),
                        pins,
                        points: points.clone(),
                        width: self.wired.width(route),
                    });
                    *bit += 1;
                }
            }
        }
        nets
    }
}

impl HandOff<'_> {
    pub fn with_ports(mut self) -> Result<Self> {
        let design = self.rules.design;
        let placements = design.placements()?;
        let mut has_bus = vec![false; placements.len()];
        if let Some(wired) = &wired(self.rules, &placements, design.routes()) {
            if design.routes().iter().map(|route| u64::from(route.wires)).sum::<u64>() > MAX_WIRES {
                fail!(Limit, "the routes have more than {MAX_WIRES} wires, which is the limit for pins");
            }
            (0..design.routes().len())
                .flat_map(|route| wired.ends(route))
                .for_each(|id| has_bus[id.index()] = true);
            let meetings = meetings(wired);
            let places = meetings.iter().map(|own| vec![(0, 0); own.len()]).collect();
            let mut dealer =
                Dealer { hand_off: &self, wired, banks: Vec::new(), identifiers: BTreeMap::new(), places };
            dealer.add_banks(&meetings);
            dealer.add_pins()?;
            let (nets, banks) = (dealer.nets(&meetings), dealer.banks);
            self.nets = nets;
            for Bank { module, ports, .. } in banks {
                module
                    .map_or(&mut self.ports, |id| &mut self.masters[self.instances[&id].master].ports)
                    .extend(ports);
            }
        }
        let on_top = self
            .nets
            .iter()
            .flat_map(|net| net.pins.iter().filter(|pin| pin.0.is_none()).map(|pin| (&pin.1, &net.name)));
        let nets: BTreeMap<&String, &String> = on_top.collect();
        self.ports
            .iter_mut()
            .for_each(|port| port.net = nets.get(&port.name).map_or(port.name.clone(), |&net| net.clone()));
        for (pad, _) in
            design.modules().iter().zip(has_bus).filter(|(module, has_bus)| module.is_pad() && !has_bus)
        {
            let (x, y) = design.outline().nearest(pad.placed()?.rect.center());
            let (name, point) = (escaped(&pad.name, true)?, [x, y].map(|at| self.technology.nearest(at)));
            self.ports.push(Port { net: name.clone(), name, shape: DbuRect::at(point, [0; 2]), layer: None });
        }
        Ok(self)
    }
}
