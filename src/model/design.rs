//! A design: the outline and all that is in it. Everything stored here has been validated.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::geometry::{Placement, Rect};
use super::module::{Module, ModuleId};
use super::net::{Net, NetId, Pin};
use super::{constraint::Constraint, constraints::Constraints};
use super::{netlist::Netlist, notation::Notation, removal::Renumbering, route::Route};
use crate::base::error::{Result, fail};
use crate::base::limits::{MAX_BLOCKAGES, MAX_MODULES, MAX_NAME_BYTES, MAX_ROUTES};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Design {
    outline: Rect,
    /// The width and height of the sites that its files give, unless an option does.
    site: Option<[f64; 2]>,
    pub notation: Notation,
    modules: Vec<Module>,
    module_ids: HashMap<String, ModuleId>,
    blockages: Vec<Rect>,
    netlist: Netlist,
    constraints: Constraints,
    routes: Vec<Route>,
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

impl Design {
    pub fn new(outline: Rect) -> Result<Self> {
        outline.validate(&"the outline")?;
        Ok(Self {
            outline,
            site: None,
            notation: Notation::default(),
            modules: Vec::new(),
            module_ids: HashMap::new(),
            blockages: Vec::new(),
            netlist: Netlist::default(),
            constraints: Constraints::default(),
            routes: Vec::new(),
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

    pub fn site(&self) -> Option<[f64; 2]> {
        self.site
    }

    pub fn set_site(&mut self, site: Option<[f64; 2]>) -> Result<()> {
        site.iter()
            .try_for_each(|&[width, height]| Rect::new(0.0, 0.0, width, height).validate(&"the site"))?;
        self.site = site;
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

    /// Lets another name find a module, unless that name is taken.
    pub fn add_alias(&mut self, name: String, id: ModuleId) {
        self.module_ids.entry(name).or_insert(id);
    }

    /// The names of some modules for a message, cut short if they are many.
    pub fn list_names(&self, modules: impl IntoIterator<Item = usize>) -> String {
        const SHOWN: usize = 8;
        let mut modules = modules.into_iter();
        let mut names: Vec<String> =
            modules.by_ref().take(SHOWN).map(|index| format!("'{}'", self.modules[index].name)).collect();
        names.extend(Some(modules.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
        match names.split_last() {
            Some((last, first)) if !first.is_empty() => format!("{} and {last}", first.join(", ")),
            _ => names.concat(),
        }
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
        let was_block = self.modules.get(id.index()).is_some_and(|old| !old.is_pad());
        if module.is_pad() && was_block && self.is_bound(id) {
            fail!(InvalidArgument, "'{}' cannot become a pad while a constraint binds it", module.name);
        }
        module.move_onto_stretches();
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

    pub fn set_module(&mut self, id: ModuleId, mut module: Module) -> Result<()> {
        if self.module(id)?.polygon == module.polygon && !module.fits_polygon() {
            module.polygon = None;
        }
        let module = self.admit(module, id)?;
        let slot = &mut self.modules[id.index()];
        if slot.name != module.name {
            self.module_ids.remove(&slot.name);
            self.module_ids.insert(module.name.clone(), id);
        }
        *slot = module;
        Ok(())
    }

    /// Undoes changes of `set_module` that kept the names.
    pub fn restore_modules(&mut self, modules: Vec<Module>) {
        self.modules = modules;
    }

    /// The placement of every module, if all have one.
    pub fn placements(&self) -> Result<Vec<Placement>> {
        self.modules.iter().map(Module::placed).collect()
    }

    /// Stores the result of a run: one placement per module. One without a size stands for none.
    pub fn set_placements(&mut self, placements: &[Placement]) {
        for (module, &placement) in self.modules.iter_mut().zip(placements) {
            module.placement = Some(placement).filter(|at| at.rect.width > 0.0 || module.is_pad());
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

    pub fn remove_blockages(&mut self, indices: &[usize]) -> Result<()> {
        Renumbering::new(self.blockages.len(), indices.iter().copied(), "blockage")?
            .apply(&mut self.blockages);
        Ok(())
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints.all
    }

    /// Whether any constraint has the module.
    fn is_bound(&self, id: ModuleId) -> bool {
        self.constraints().iter().any(|constraint| constraint.modules.contains(&id))
    }

    pub fn add_constraint(&mut self, constraint: Constraint) -> Result<usize> {
        validate_name(&constraint.name)?;
        constraint.nets.iter().try_for_each(|&id| self.net(id).map(drop))?;
        self.constraints.add(constraint, &self.modules)
    }

    pub fn remove_constraints(&mut self, indices: &[usize]) -> Result<()> {
        self.constraints.remove(indices)
    }

    /// Whether a constraint is a preference that the last run gave up.
    pub fn is_given_up(&self, index: usize) -> bool {
        self.constraints.is_given_up[index]
    }

    pub fn set_given_up(&mut self, index: usize, is_given_up: bool) {
        self.constraints.is_given_up[index] = is_given_up;
    }

    /// `numbers` are in rising order.
    pub fn set_all_given_up(&mut self, numbers: &[usize]) {
        (0..self.constraints().len())
            .for_each(|at| self.set_given_up(at, numbers.binary_search(&at).is_ok()));
    }

    /// The modules of a constraint, or those on its nets. Some may come more than once.
    pub fn bound_by<'a>(&'a self, constraint: &'a Constraint) -> impl Iterator<Item = ModuleId> {
        let pins = constraint.nets.iter().flat_map(|id| self.netlist.at(id.index()).pins);
        constraint.modules.iter().copied().chain(pins.map(|pin| pin.module))
    }

    /// The box around the placed modules of a constraint and their halos.
    pub fn region(&self, constraint: &Constraint) -> Option<Rect> {
        self.bound_by(constraint).filter_map(|id| self.modules[id.index()].footprint()).reduce(Rect::union)
    }

    /// A net as a message names it.
    pub fn describe_net(&self, id: NetId) -> String {
        let Net { name, pins, wires, .. } = self.netlist.at(id.index());
        let what = if wires > 0 { "bus" } else { "net" };
        match name {
            "" => format!("the {what} of {}", self.list_names(pins.iter().map(|pin| pin.module.index()))),
            name => format!("the {what} '{name}'"),
        }
    }

    /// A constraint as a message names it.
    pub fn describe_constraint(&self, index: usize) -> String {
        let Constraint { name, kind, .. } = &self.constraints()[index];
        let mut seen = HashSet::new();
        let members = self.bound_by(&self.constraints()[index]).map(ModuleId::index);
        let members: Vec<usize> = members.filter(|&member| seen.insert(member)).collect();
        let label = if name.is_empty() { index.to_string() } else { format!("'{name}'") };
        format!("constraint {label} ({kind}: {})", self.list_names(members))
    }

    /// Gives the outline another size. Pads that follow keep their places in proportion to it.
    pub fn resize(&mut self, [width, height]: [f64; 2], pads_follow: bool) {
        let old = self.outline;
        let stretch = |rect: &mut Rect| {
            let [x, right] = [rect.x, rect.right()].map(|x| old.x + (x - old.x) / old.width * width);
            let [y, top] = [rect.y, rect.top()].map(|y| old.y + (y - old.y) / old.height * height);
            *rect = Rect::new(x, y, right - x, top - y);
        };
        for pad in self.modules.iter_mut().filter(|module| pads_follow && module.is_pad()) {
            pad.placement.iter_mut().map(|at| &mut at.rect).chain(&mut pad.stretches).for_each(stretch);
        }
        self.outline = Rect { width, height, ..old };
    }

    /// Their pins leave their nets, and they leave their constraints.
    pub fn remove_modules(&mut self, ids: &[ModuleId]) -> Result<Renumbering> {
        let numbers = Renumbering::new(self.modules.len(), ids.iter().map(|id| id.index()), "module")?;
        numbers.apply(&mut self.modules);
        self.module_ids.retain(|_, id| numbers.update(&mut id.0));
        self.netlist.retain_pins(|_, pin| numbers.update(&mut pin.module.0));
        self.constraints.renumber(&numbers);
        self.routes.retain_mut(|route| numbers.update(&mut route.to.0));
        self.drop_stray_routes();
        Ok(numbers)
    }

    pub fn net_count(&self) -> usize {
        self.netlist.len()
    }

    pub fn pin_count(&self) -> usize {
        self.netlist.pin_count()
    }

    pub fn nets(&self) -> impl ExactSizeIterator<Item = Net<'_>> {
        (0..self.net_count()).map(|index| self.netlist.at(index))
    }

    pub fn net(&self, id: NetId) -> Result<Net<'_>> {
        self.netlist.get(id)
    }

    pub fn find_net(&self, name: &str) -> Option<NetId> {
        self.netlist.find(name)
    }

    pub fn add_net(&mut self, name: &str, weight: f64, pins: &[Pin]) -> Result<NetId> {
        validate_name(name)?;
        self.netlist.add(name, weight, pins, &self.modules)
    }

    pub fn set_net_weight(&mut self, id: NetId, weight: f64) -> Result<()> {
        self.netlist.set_weight(id, weight)
    }

    pub fn set_pins(&mut self, id: NetId, pins: &[Pin]) -> Result<()> {
        self.netlist.set_pins(id, pins, &self.modules)?;
        self.routes.retain(|route| route.net != id);
        Ok(())
    }

    pub fn remove_nets(&mut self, ids: &[NetId]) -> Result<()> {
        let numbers = self.netlist.remove(ids)?;
        self.constraints.renumber_nets(&numbers);
        self.routes.retain_mut(|route| numbers.update(&mut route.net.0));
        Ok(())
    }

    pub fn set_net_wires(&mut self, id: NetId, wires: u32) -> Result<()> {
        self.netlist.set_wires(id, wires)?;
        self.routes.retain(|route| wires > 0 || route.net != id);
        Ok(())
    }

    /// Fails with the constraints of these numbers as the cause.
    pub fn refuse(&self, constraints: &BTreeSet<usize>, reason: &str) -> Result<()> {
        const SHOWN: usize = 4;
        let describe = |&number: &usize| self.describe_constraint(number);
        let mut all: Vec<String> = constraints.iter().take(SHOWN).map(describe).collect();
        all.extend((constraints.len() > SHOWN).then(|| format!("{} more", constraints.len() - SHOWN)));
        let together = if constraints.len() > 1 { " together" } else { "" };
        fail!(Infeasible, "{} cannot hold{together}: {reason}", all.join(" and "))
    }

    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    fn validate_route(&self, route: &Route) -> Result<()> {
        route.validate(self.net(route.net)?, &self.describe_net(route.net), &self.module(route.to)?.name)
    }

    pub fn set_routes(&mut self, routes: Vec<Route>) -> Result<()> {
        if routes.len() > MAX_ROUTES {
            fail!(Limit, "there are more than {MAX_ROUTES} routes, which is the limit");
        }
        routes.iter().try_for_each(|route| self.validate_route(route))?;
        self.routes = routes;
        Ok(())
    }

    pub fn add_route(&mut self, route: Route) -> Result<()> {
        if self.routes.len() == MAX_ROUTES {
            fail!(Limit, "there are more than {MAX_ROUTES} routes, which is the limit");
        }
        self.validate_route(&route)?;
        self.routes.push(route);
        Ok(())
    }

    /// Those that no longer join two modules of their buses.
    fn drop_stray_routes(&mut self) {
        let routes = std::mem::take(&mut self.routes);
        self.routes = routes.into_iter().filter(|route| self.validate_route(route).is_ok()).collect();
    }

    /// Runs `add`, which only adds modules, nets and constraints, and takes them out again if it fails.
    pub fn all_or_none<T>(&mut self, add: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (modules, nets, constraints) = (self.modules.len(), self.net_count(), self.constraints().len());
        add(self).inspect_err(|_| {
            for module in self.modules.drain(modules..) {
                self.module_ids.remove(&module.name);
            }
            self.netlist.truncate(nets);
            self.constraints.truncate(constraints);
        })
    }

    /// The weighted half-perimeter wirelength, given one placement per module.
    pub fn wirelength(&self, placements: &[Placement]) -> f64 {
        let length = |net: Net<'_>| net.weight * net.half_perimeter(|id| placements[id.index()]);
        self.nets().filter(|net| net.pins.len() > 1).map(length).fold(0.0, |sum, length| sum + length)
    }
}
