//! The nets of a design, in flat arrays.

use std::collections::HashMap;

use super::geometry::is_coordinate;
use super::module::Module;
use super::net::{Net, NetId, Pin};
use super::removal::Renumbering;
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_BUS_WIRES, MAX_NETS, MAX_PINS};

/// A pin may lie outside its module, by at most this many of the module's sizes.
const MAX_PIN_OFFSET: f64 = 1e6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Netlist {
    /// Where each net's pins end, and the next one's start.
    ends: Vec<u32>,
    pins: Vec<Pin>,
    weights: Vec<f64>,
    wires: Vec<u32>,
    names: Vec<Box<str>>,
    ids: HashMap<Box<str>, NetId>,
}

fn validate_weight(net: &dyn Fn() -> String, weight: f64) -> Result<()> {
    if !(weight >= 0.0 && is_coordinate(weight)) {
        fail!(InvalidArgument, "{} has the weight {weight:?}: it must be from 0 to 1e30", net());
    }
    Ok(())
}

fn net_label(name: &str, index: usize) -> String {
    if name.is_empty() { format!("net {index}") } else { format!("net '{name}'") }
}

fn validate_pins(net: &dyn Fn() -> String, pins: &[Pin], others: usize, modules: &[Module]) -> Result<()> {
    if pins.len() > MAX_PINS - others {
        fail!(Limit, "{} takes the design past the limit of {MAX_PINS} pins", net());
    }
    for &Pin { module, dx, dy } in pins {
        let Some(Module { name: owner, .. }) = modules.get(module.index()) else {
            let (net, id, count) = (net(), module.0, modules.len());
            fail!(InvalidArgument, "{net} has a pin on module {id}, but the design has {count}");
        };
        if !(dx.abs() <= MAX_PIN_OFFSET && dy.abs() <= MAX_PIN_OFFSET) {
            let (net, rule) = (net(), "it must be finite and at most 1e6");
            fail!(InvalidArgument, "{net} has the pin offset ({dx:?}, {dy:?}) on '{owner}': {rule}");
        }
    }
    Ok(())
}

impl Netlist {
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    pub fn pin_count(&self) -> usize {
        self.pins.len()
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    pub fn at(&self, index: usize) -> Net<'_> {
        let pins = &self.pins[self.start(index)..self.ends[index] as usize];
        Net { name: &self.names[index], weight: self.weights[index], wires: self.wires[index], pins }
    }

    pub fn get(&self, id: NetId) -> Result<Net<'_>> {
        if id.index() >= self.len() {
            fail!(InvalidArgument, "there is no net {}: the design has {}", id.0, self.len());
        }
        Ok(self.at(id.index()))
    }

    pub fn find(&self, name: &str) -> Option<NetId> {
        self.ids.get(name).copied()
    }

    pub fn add(&mut self, name: &str, weight: f64, pins: &[Pin], modules: &[Module]) -> Result<NetId> {
        let id = NetId(self.len() as u32);
        let label = || net_label(name, id.index());
        if id.index() >= MAX_NETS {
            fail!(Limit, "{} takes the design past the limit of {MAX_NETS} nets", label());
        }
        validate_weight(&label, weight)?;
        if !name.is_empty() && self.ids.contains_key(name) {
            fail!(InvalidArgument, "there is already a net named '{name}'");
        }
        validate_pins(&label, pins, self.pins.len(), modules)?;
        if !name.is_empty() {
            self.ids.insert(name.into(), id);
        }
        self.pins.extend_from_slice(pins);
        self.ends.push(self.pins.len() as u32);
        self.weights.push(weight);
        self.wires.push(0);
        self.names.push(name.into());
        Ok(id)
    }

    pub fn set_weight(&mut self, id: NetId, weight: f64) -> Result<()> {
        let name = self.get(id)?.name;
        validate_weight(&|| net_label(name, id.index()), weight)?;
        self.weights[id.index()] = weight;
        Ok(())
    }

    pub fn set_wires(&mut self, id: NetId, wires: u32) -> Result<()> {
        let name = self.get(id)?.name;
        if wires > MAX_BUS_WIRES {
            fail!(Limit, "{} has {wires} wires; the limit is {MAX_BUS_WIRES}", net_label(name, id.index()));
        }
        self.wires[id.index()] = wires;
        Ok(())
    }

    pub fn set_pins(&mut self, id: NetId, pins: &[Pin], modules: &[Module]) -> Result<()> {
        let (Net { name, pins: old, .. }, start) = (self.get(id)?, self.start(id.index()));
        validate_pins(&|| net_label(name, id.index()), pins, self.pins.len() - old.len(), modules)?;
        let old = old.len();
        self.pins.splice(start..start + old, pins.iter().copied());
        self.ends[id.index()..].iter_mut().for_each(|end| *end = *end - old as u32 + pins.len() as u32);
        Ok(())
    }

    /// Keeps the pins that `keep` accepts, which gets each with its net's number and may change it.
    pub fn retain_pins(&mut self, mut keep: impl FnMut(u32, &mut Pin) -> bool) {
        let (mut next, mut kept) = (0, 0);
        for (end, net) in self.ends.iter_mut().zip(0..) {
            for at in std::mem::replace(&mut next, *end as usize)..next {
                self.pins[kept] = self.pins[at];
                kept += usize::from(keep(net, &mut self.pins[kept]));
            }
            *end = kept as u32;
        }
        self.pins.truncate(kept);
    }

    pub fn remove(&mut self, ids: &[NetId]) -> Result<Renumbering> {
        let numbers = Renumbering::new(self.len(), ids.iter().map(|id| id.index()), "net")?;
        self.retain_pins(|net, _| numbers.of(net).is_some());
        numbers.apply(&mut self.ends);
        numbers.apply(&mut self.weights);
        numbers.apply(&mut self.wires);
        numbers.apply(&mut self.names);
        self.ids.retain(|_, id| numbers.update(&mut id.0));
        Ok(numbers)
    }

    pub fn truncate(&mut self, count: usize) {
        for name in self.names.drain(count..) {
            self.ids.remove(&name);
        }
        self.pins.truncate(self.start(count));
        self.weights.truncate(count);
        self.wires.truncate(count);
        self.ends.truncate(count);
    }
}
