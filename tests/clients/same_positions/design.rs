//! Builds the design of check.sh through the Rust interface.

use pef::{Floorplan, Halo, Module, ModuleId, Orientation, Orientations, Pin, Placement, Rect};

fn module(k: u32) -> Module {
    if k >= 24 {
        return Module::pad("", f64::from(k % 2 * 50) - 5.0, f64::from(k * 10 - 225));
    }
    if k % 3 != 0 {
        let mut soft = Module::soft("", f64::from(30 + 2 * k), 0.5, 3.0);
        soft.fence = (k == 1).then_some(Rect::new(-5.0, 30.0, 25.0, 25.0));
        return soft;
    }
    let mut hard = Module::hard("", f64::from(5 + k % 5), f64::from(4 + k % 7));
    hard.orientations = Orientations::all();
    hard.halo = Halo { left: 0.25, right: 0.5, ..Halo::default() };
    hard.fixed = k == 0;
    if hard.fixed { hard.at(0.0, 12.0, Orientation::W) } else { hard }
}

fn main() -> pef::Result<()> {
    let mut plan = Floorplan::new(Rect::new(-5.0, 10.0, 50.0, 45.0))?;
    plan.set_option("seed", "5")?;
    plan.add_blockage(Rect::new(39.0, 10.0, 6.0, 6.0))?;
    for k in 0..28 {
        plan.add_module(module(k))?;
    }
    for k in 0..40 {
        let [a, b, c] = [k, k * 7 + 3, k * k].map(|k| ModuleId(k % 28));
        let pins = [Pin::new(a, 0.25, -0.5), Pin::at_center(b), Pin::at_center(c)];
        plan.add_net("", f64::from(1 + k % 3), &pins)?;
    }
    plan.run(&mut ())?;
    for Placement { rect, orientation } in plan.modules().iter().filter_map(|module| module.placement) {
        println!("{} {} {} {} {}", rect.x, rect.y, rect.width, rect.height, orientation.name());
    }
    Ok(())
}
