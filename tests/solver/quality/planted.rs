//! Crowded designs that are made from a known floorplan, with nets between neighbours in it. The result must
//! be about as short as that.

use pef::{Floorplan, Module, ModuleId, Orientation, Pin, Rect};

use crate::support::dice::Dice;
use crate::support::feasible::cut;
use crate::support::fixtures::plan_of;
use crate::support::legality::run_legally;

const SIDE: f64 = 1000.0;

fn placed(rect: Rect) -> Module {
    Module::hard("", rect.width, rect.height).at(rect.x, rect.y, Orientation::N)
}

fn mosaic(count: usize, dice: &mut Dice) -> Vec<Rect> {
    cut(Rect::new(0.0, 0.0, SIDE, SIDE), count, 16, dice)
}

/// The modules where they are planted, each with nets to some of its nearest, and pads beside the outermost.
fn wired(whitespace: f64, modules: Vec<Module>, dice: &mut Dice) -> Floorplan {
    let centers: Vec<(f64, f64)> =
        modules.iter().map(|module| module.placement.unwrap().rect.center()).collect();
    let side = SIDE * (1.0 + whitespace).sqrt();
    let mut plan = plan_of(side, side, modules);
    for (index, &(x, y)) in centers.iter().enumerate() {
        let mut near: Vec<usize> = (0..centers.len()).collect();
        near.sort_by_key(|&other| ((centers[other].0 - x).abs() + (centers[other].1 - y).abs()).to_bits());
        let mut others: Vec<ModuleId> = (0..5).map(|_| ModuleId(near[1 + dice.below(9)] as u32)).collect();
        if x.min(y) < 0.07 * SIDE || x.max(y) > 0.93 * SIDE {
            others.push(plan.add_module(Module::pad("", x, y)).unwrap());
        }
        for other in others {
            plan.add_net("", 1.0, &[ModuleId(index as u32), other].map(Pin::at_center)).unwrap();
        }
    }
    plan
}

fn assert_near_planted(make: impl Fn(&mut Dice) -> Floorplan) {
    for seed in 0..2 {
        let mut plan = make(&mut Dice::new(seed));
        let planted = plan.wirelength().unwrap();
        run_legally(&mut plan);
        let ratio = plan.wirelength().unwrap() / planted;
        assert!(
            ratio < 1.08,
            "seed {seed}: {ratio}, from {:?}",
            plan.statistic("global_wirelength").map(|length| length / planted)
        );
    }
}

#[test]
fn dense_hard_modules() {
    assert_near_planted(|dice| wired(0.07, mosaic(250, dice).into_iter().map(placed).collect(), dice));
}

#[test]
fn banks_of_equal_modules() {
    assert_near_planted(|dice| {
        let bank = |rect: Rect| {
            let (width, height) = (rect.width / 4.0, rect.height / 5.0);
            (0..20).map(move |at| {
                placed(Rect::new(
                    rect.x + f64::from(at % 4) * width,
                    rect.y + f64::from(at / 4) * height,
                    width,
                    height,
                ))
            })
        };
        wired(0.06, mosaic(6, dice).into_iter().flat_map(bank).collect(), dice)
    });
}

#[test]
fn equal_modules_in_an_outline_that_is_no_multiple_of_their_size() {
    assert_near_planted(|dice| {
        let slot =
            |at: i32| placed(Rect::new(f64::from(at % 25) * 40.0, f64::from(at / 25) * 40.0, 40.0, 40.0));
        wired(0.075, (0..620).map(slot).collect(), dice)
    });
}

#[test]
fn hard_and_soft_modules_with_little_whitespace() {
    assert_near_planted(|dice| {
        let module = |(index, rect): (usize, Rect)| {
            let (mut module, aspect) = (placed(rect), rect.width / rect.height);
            if index % 2 == 0 {
                module.shape = Module::soft("", rect.area(), aspect / 2.0, aspect * 2.0).shape;
            }
            module
        };
        wired(0.025, mosaic(80, dice).into_iter().enumerate().map(module).collect(), dice)
    });
}

#[test]
fn crowded_fences() {
    assert_near_planted(|dice| {
        let module = |(index, rect): (usize, Rect)| {
            let mut module = placed(rect);
            module.fence = (index % 3 == 0)
                .then(|| Rect::new(rect.x - 25.0, rect.y - 25.0, rect.width + 70.0, rect.height + 70.0));
            module
        };
        wired(0.09, mosaic(150, dice).into_iter().enumerate().map(module).collect(), dice)
    });
}

#[test]
fn many_small_obstacles() {
    assert_near_planted(|dice| {
        let rooms = mosaic(70, dice);
        let modules = rooms
            .iter()
            .map(|room| placed(Rect { width: 0.8 * room.width, height: 0.8 * room.height, ..*room }));
        let mut plan = wired(0.0, modules.collect(), dice);
        for (room, (dx, dy)) in
            rooms.iter().flat_map(|room| [(0.9, 0.3), (0.9, 0.9), (0.4, 0.9)].map(|at| (room, at)))
        {
            plan.add_blockage(Rect::new(room.x + dx * room.width, room.y + dy * room.height, 1.0, 1.0))
                .unwrap();
        }
        plan
    });
}

#[test]
fn a_few_heavy_nets_do_not_drown_the_others() {
    let dice = &mut Dice::new(3);
    let mut plan = wired(0.12, mosaic(120, dice).into_iter().map(placed).collect(), dice);
    let (planted, pins) = (plan.wirelength().unwrap(), plan.nets().nth(200).unwrap().pins.to_vec());
    let heavy = plan.add_net("", 1e9, &pins).unwrap();
    run_legally(&mut plan);
    let [a, b] = [0, 1].map(|end| plan.module(pins[end].module).unwrap().placement.unwrap().rect);
    let distance = (a.center().0 - b.center().0).abs() + (a.center().1 - b.center().1).abs();
    assert!(
        distance < 1.02 * (a.width + b.width).max(a.height + b.height) / 2.0,
        "the heavy net's ends abut"
    );
    plan.remove_nets(&[heavy]).unwrap();
    assert!(plan.wirelength().unwrap() < 1.08 * planted);
}
