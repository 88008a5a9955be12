//! Small designs, and the parts to build them from.

use pef::{Floorplan, LogLevel, Module, ModuleId, Monitor, Pin, Rect};

pub fn plan_of(width: f64, height: f64, modules: impl IntoIterator<Item = Module>) -> Floorplan {
    let mut plan = Floorplan::new(Rect::new(0.0, 0.0, width, height)).unwrap();
    for module in modules {
        plan.add_module(module).unwrap();
    }
    plan
}

pub fn connect(plan: &mut Floorplan, pairs: impl IntoIterator<Item = (u32, u32)>) {
    for (a, b) in pairs {
        plan.add_net("", 1.0, &[a, b].map(|module| Pin::at_center(ModuleId(module)))).unwrap();
    }
}

pub fn stated(mut plan: Floorplan, lines: &str) -> Floorplan {
    plan.add_constraints(lines).unwrap();
    plan
}

pub fn hard(count: usize, width: f64, height: f64) -> impl Iterator<Item = Module> {
    std::iter::repeat_n(Module::hard("", width, height), count)
}

/// A square mesh of modules of side `unit`, with a pad at each corner.
pub fn mesh(side: u32, unit: f64) -> Floorplan {
    let extent = 1.1 * unit * f64::from(side);
    let modules = (0..side * side).map(|_| Module::soft("", unit * unit, 0.5, 2.0));
    let pads =
        [(0.0, 0.0), (extent, 0.0), (0.0, extent), (extent, extent)].map(|(x, y)| Module::pad("", x, y));
    let (mut plan, count) = (plan_of(extent, extent, modules.chain(pads)), side * side);
    connect(&mut plan, (0..count).filter(|index| index % side > 0).map(|index| (index - 1, index)));
    connect(&mut plan, (side..count).map(|index| (index - side, index)));
    connect(&mut plan, [0, side - 1, count - side, count - 1].into_iter().zip(count..));
    plan
}

#[derive(Default)]
pub struct Warnings(pub Vec<String>);

impl Monitor for Warnings {
    fn log(&mut self, level: LogLevel, message: &str) {
        self.0.extend((level == LogLevel::Warning).then(|| message.to_owned()));
    }
}
