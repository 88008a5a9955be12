//! How the time of a run grows with ten times the obstacles, fences or equal modules. It fails above 14
//! times.

mod timing;

use pef::{Floorplan, Module, ModuleId, Orientation, Pin, Rect, Result};

const MOST: f64 = 14.0;

/// About `count` modules of side 7, each with a room of side 10 and nets to the next in its row and column.
fn grid(count: usize, change: impl Fn(&mut Floorplan, &mut Module, Rect) -> Result<()>) -> Result<Floorplan> {
    let across = (count as f64).sqrt().round() as usize;
    let mut plan = Floorplan::new(Rect::new(0.0, 0.0, 10.0 * across as f64, 10.0 * across as f64))?;
    for index in 0..across * across {
        let room = Rect::new(10.0 * (index % across) as f64, 10.0 * (index / across) as f64, 10.0, 10.0);
        let mut module = Module::hard("", 7.0, 7.0);
        change(&mut plan, &mut module, room)?;
        let own = plan.add_module(module)?;
        let before = [(index % across > 0).then(|| index - 1), index.checked_sub(across)];
        for other in before.into_iter().flatten() {
            plan.add_net("", 1.0, &[own, ModuleId(other as u32)].map(Pin::at_center))?;
        }
    }
    Ok(plan)
}

fn design(kind: &str, count: usize) -> Result<Floorplan> {
    match kind {
        "equal modules" => grid(count, |_, _, _| Ok(())),
        "fences" => grid(count, |_, module, room| {
            module.fence = Some(Rect::new(room.x - 4.0, room.y - 4.0, 18.0, 18.0));
            Ok(())
        }),
        "fixed modules" => grid(count, |_, module, room| {
            *module = module.clone().at(room.x, room.y, Orientation::N);
            module.fixed = ((room.x + room.y) / 10.0) % 2.0 == 0.0;
            Ok(())
        }),
        "blockages" => {
            grid(count, |plan, _, room| plan.add_blockage(Rect::new(room.x + 9.0, room.y + 9.0, 0.5, 0.5)))
        }
        // The modules stay the same, and the blockages overlap one another.
        _ => grid(100, |plan, _, room| {
            let shift = |index: usize| (index * 7919 % 1000) as f64 / 1000.0;
            (0..count / 10).try_for_each(|k| {
                plan.add_blockage(Rect::new(room.x + 8.0 + shift(k), room.y + 8.0 + shift(k * k), 1.0, 1.0))
            })
        }),
    }
}

fn main() -> Result<()> {
    let mut holds = true;
    println!("{:16} {:>8} {:>8} {:>6}", "seconds", "1,000", "10,000", "ratio");
    for kind in ["equal modules", "fences", "fixed modules", "blockages", "piled blockages"] {
        let time = |count| {
            design(kind, count).and_then(|plan| timing::median_seconds(3, || plan.clone().run(&mut ())))
        };
        let (few, many) = (time(1000)?, time(10_000)?);
        println!("{kind:16} {few:8.2} {many:8.2} {:6.1}", many / few);
        holds &= many <= MOST * few;
    }
    std::process::exit(i32::from(!holds))
}
