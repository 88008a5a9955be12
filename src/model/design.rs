//! A design: the outline and all that is in it. Everything stored here has been validated.

use std::collections::HashMap;

use super::geometry::{Placement, Rect, is_coordinate};
use super::module::{Module, ModuleId};
use super::net::{Net, NetId, Pin};
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_BLOCKAGES, MAX_MODULES, MAX_NAME_BYTES, MAX_NETS, MAX_PINS};

/// A pin may lie outside its module, by at most this many of the module's sizes.
const MAX_PIN_OFFSET: f64 = 1e6;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Design {
    outline: Rect,
    modules: Vec<Module>,
    module_ids: HashMap<String, ModuleId>,
    blockages: Vec<Rect>,
    /// Net `k` owns `pins[net_starts[k]..net_starts[k + 1]]`.
    net_starts: Vec<u32>,
    pins: Vec<Pin>,
    net_weights: Vec<f64>,
    net_names: Vec<Box<str>>,
    net_ids: HashMap<Box<str>, NetId>,
}

fn validate_name(name: &str) -> Result<()> {
    if name.len() > MAX_NAME_BYTES {
        fail!(Limit, "the name '{name:.40}...' has {} bytes; the limit is {MAX_NAME_BYTES}", name.len());
    }
    if name.contains('\0') {
        fail!(InvalidArgument, "the name {name:?} holds a NUL character");
    }
    Ok(())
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

impl Design {
    pub fn new(outline: Rect) -> Result<Self> {
        outline.validate(&"the outline")?;
        Ok(Self {
            outline,
            modules: Vec::new(),
            module_ids: HashMap::new(),
            blockages: Vec::new(),
            net_starts: vec![0],
            pins: Vec::new(),
            net_weights: Vec::new(),
            net_names: Vec::new(),
            net_ids: HashMap::new(),
        })
    }

    pub fn outline(&self) -> Rect {
        self.outline
    }

    pub fn set_outline(&mut self, outline: Rect) -> Result<()> {
        outline.validate(&"the outline")?;
        self.outline = outline;
        Ok(())
    }

    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    pub fn module(&self, id: ModuleId) -> Result<&Module> {
        let Some(module) = self.modules.get(id.index()) else {
            fail!(InvalidArgument, "there is no module {}: the design has {}", id.0, self.modules.len())
        };
        Ok(module)
    }

    pub fn find_module(&self, name: &str) -> Option<ModuleId> {
        self.module_ids.get(name).copied()
    }

    /// Validates a module that is to have the number `id`, and names it if it has no name.
    fn admit(&self, mut module: Module, id: ModuleId) -> Result<Module> {
        if module.name.is_empty() {
            module.name = format!("m{}", id.0);
            while self.find_module(&module.name).is_some_and(|other| other != id) {
                module.name.push('_');
            }
        }
        validate_name(&module.name)?;
        if self.find_module(&module.name).is_some_and(|other| other != id) {
            fail!(InvalidArgument, "there is already a module named '{}'", module.name);
        }
        module.validate()?;
        Ok(module)
    }

    pub fn add_module(&mut self, module: Module) -> Result<ModuleId> {
        if self.modules.len() >= MAX_MODULES {
            fail!(Limit, "the design has more than {MAX_MODULES} modules, which is the limit");
        }
        let id = ModuleId(self.modules.len() as u32);
        let module = self.admit(module, id)?;
        self.module_ids.insert(module.name.clone(), id);
        self.modules.push(module);
        Ok(id)
    }

    pub fn set_module(&mut self, id: ModuleId, module: Module) -> Result<()> {
        self.module(id)?;
        let module = self.admit(module, id)?;
        let slot = &mut self.modules[id.index()];
        if slot.name != module.name {
            self.module_ids.remove(&slot.name);
            self.module_ids.insert(module.name.clone(), id);
        }
        *slot = module;
        Ok(())
    }

    /// The placement of every module, if all have one.
    pub fn placements(&self) -> Result<Vec<Placement>> {
        self.modules.iter().map(Module::placed).collect()
    }

    /// Stores the result of a run: one valid placement per module.
    pub fn set_placements(&mut self, placements: &[Placement]) {
        for (module, &placement) in self.modules.iter_mut().zip(placements) {
            module.placement = Some(placement);
        }
    }

    pub fn blockages(&self) -> &[Rect] {
        &self.blockages
    }

    pub fn add_blockage(&mut self, rect: Rect) -> Result<()> {
        if self.blockages.len() >= MAX_BLOCKAGES {
            fail!(Limit, "the design has more than {MAX_BLOCKAGES} blockages, which is the limit");
        }
        rect.validate(&format_args!("blockage {}", self.blockages.len()))?;
        self.blockages.push(rect);
        Ok(())
    }

    pub fn net_count(&self) -> usize {
        self.net_weights.len()
    }

    pub fn pin_count(&self) -> usize {
        self.pins.len()
    }

    fn net_at(&self, index: usize) -> Net<'_> {
        let pins = &self.pins[self.net_starts[index] as usize..self.net_starts[index + 1] as usize];
        Net { name: &self.net_names[index], weight: self.net_weights[index], pins }
    }

    pub fn nets(&self) -> impl ExactSizeIterator<Item = Net<'_>> {
        (0..self.net_count()).map(|index| self.net_at(index))
    }

    pub fn net(&self, id: NetId) -> Result<Net<'_>> {
        if id.index() >= self.net_count() {
            fail!(InvalidArgument, "there is no net {}: the design has {}", id.0, self.net_count());
        }
        Ok(self.net_at(id.index()))
    }

    pub fn find_net(&self, name: &str) -> Option<NetId> {
        self.net_ids.get(name).copied()
    }

    pub fn add_net(&mut self, name: &str, weight: f64, pins: &[Pin]) -> Result<NetId> {
        let id = NetId(self.net_count() as u32);
        let label = || net_label(name, id.index());
        if id.index() >= MAX_NETS || pins.len() > MAX_PINS - self.pins.len() {
            fail!(Limit, "{} takes the design past the limit of {MAX_NETS} nets or {MAX_PINS} pins", label());
        }
        validate_name(name)?;
        validate_weight(&label, weight)?;
        if !name.is_empty() && self.net_ids.contains_key(name) {
            fail!(InvalidArgument, "there is already a net named '{name}'");
        }
        for &Pin { module, dx, dy } in pins {
            let Some(Module { name: owner, .. }) = self.modules.get(module.index()) else {
                let (net, id, count) = (label(), module.0, self.modules.len());
                fail!(InvalidArgument, "{net} has a pin on module {id}, but the design has {count}");
            };
            if !(dx.abs() <= MAX_PIN_OFFSET && dy.abs() <= MAX_PIN_OFFSET) {
                let (net, rule) = (label(), "it must be finite and at most 1e6");
                fail!(InvalidArgument, "{net} has the pin offset ({dx:?}, {dy:?}) on '{owner}': {rule}");
            }
        }
        if !name.is_empty() {
            self.net_ids.insert(name.into(), id);
        }
        self.pins.extend_from_slice(pins);
        self.net_starts.push(self.pins.len() as u32);
        self.net_weights.push(weight);
        self.net_names.push(name.into());
        Ok(id)
    }

    pub fn set_net_weight(&mut self, id: NetId, weight: f64) -> Result<()> {
        let name = self.net(id)?.name;
        validate_weight(&|| net_label(name, id.index()), weight)?;
        self.net_weights[id.index()] = weight;
        Ok(())
    }

    /// Runs `add`, which only adds modules and nets, and takes them out again if it fails.
    pub fn all_or_none<T>(&mut self, add: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (modules, nets, pins) = (self.modules.len(), self.net_count(), self.pins.len());
        add(self).inspect_err(|_| {
            for module in self.modules.drain(modules..) {
                self.module_ids.remove(&module.name);
            }
            for name in self.net_names.drain(nets..) {
                self.net_ids.remove(&name);
            }
            self.net_weights.truncate(nets);
            self.net_starts.truncate(nets + 1);
            self.pins.truncate(pins);
        })
    }

    /// The weighted half-perimeter wirelength, given one placement per module.
    pub fn wirelength(&self, placements: &[Placement]) -> f64 {
        let length = |net: Net<'_>| {
            let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
            for pin in net.pins {
                let (x, y) = pin.position(&placements[pin.module.index()]);
                (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
            }
            net.weight * (high[0] - low[0] + high[1] - low[1])
        };
        self.nets().filter(|net| net.pins.len() > 1).map(length).fold(0.0, |sum, length| sum + length)
    }
}
