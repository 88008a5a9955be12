//! Buses get pins and routes that have room, by a check of the tests' own.

use pef::{Edges, ErrorKind, Floorplan, Module, ModuleId, Orientation, Pin, Route, ViolationKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::buses::{add_bus, planted};
use crate::support::fixtures::{hard, plan_of, stated};
use crate::support::legality::edges;
use crate::support::routes::check_routes;

fn assert_routed(plan: &Floorplan) {
    assert_eq!((check_routes(plan), plan.violations()), (Ok(()), Vec::new()));
}

fn with_options(mut plan: Floorplan, options: &[(&str, &str)]) -> Floorplan {
    let usual = [("wires_per_micron", "1"), ("effort", "low")];
    usual.iter().chain(options).for_each(|(name, value)| plan.set_option(name, value).unwrap());
    plan
}

fn fixed(name: &str, [x, y, width, height]: [f64; 4]) -> Module {
    let mut module = Module::hard(name, width, height).at(x, y, Orientation::N);
    module.fixed = true;
    module
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_plan_that_can_be_routed_is(columns in 2..5u32, rows in 1..4u32, seed: u64, is_open: bool) {
        let mut plan = planted(columns, rows, 60, seed);
        assert_routed(&plan);
        plan.set_option("effort", "low").unwrap();
        plan.set_option("smallest_outline", &is_open.to_string()).unwrap();
        plan.run(&mut ()).unwrap();
        assert_routed(&plan);
    }

    #[test]
    fn the_checker_agrees_after_a_route_or_the_pitch_has_changed(seed: u64, by in -20.0..20.0, wires in 2.0..10.0) {
        for (change, seed) in (0..20).zip(seed / 2..) {
            let mut plan = planted(3, 3, 60, seed);
            let mut routes = plan.routes().to_vec();
            let points = &mut routes[0].points;
            match change % 4 {
                0 => points[..2].iter_mut().for_each(|point| point.0 += by),
                1 => points[1..3].iter_mut().for_each(|point| point.1 += by / 4.0),
                2 => points[2..4].iter_mut().for_each(|point| point.0 -= f64::abs(by)),
                _ => plan.set_option("wires_per_micron", &f64::to_string(&wires)).unwrap(),
            }
            plan.set_routes(routes).unwrap();
            prop_assert_eq!(check_routes(&plan).is_ok(), plan.violations().is_empty(), "{:?} {:?}", check_routes(&plan), plan.violations());
        }
    }
}

#[test]
fn routes_are_the_same_on_any_threads_and_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [one, two] = ["1", "2"].map(|threads| {
        let mut plan =
            with_options(planted(3, 2, 40, 7), &[("threads", threads), ("wires_per_micron", "10")]);
        plan.run(&mut ()).unwrap();
        plan
    });
    one.write(folder.path().join("saved.json"), None).unwrap();
    let mut saved = Floorplan::default();
    saved.read_design(folder.path().join("saved.json"), &mut ()).unwrap();
    for other in [two, saved] {
        assert_eq!((one.modules(), one.routes()), (other.modules(), other.routes()));
    }
}

#[test]
fn soft_blocks_on_fine_sites_make_room_for_routes() {
    for seed in 0..4 {
        let options = [("wires_per_micron", "10"), ("site", "0.25x0.5")];
        let mut plan = stated(with_options(planted(3, 3, 60, seed), &options), "spacing 3: *");
        plan.run(&mut ()).unwrap();
        assert_routed(&plan);
    }
}

#[test]
fn blocks_that_abut_connect_directly() {
    let mut plan = with_options(plan_of(20.0, 10.0, hard(2, 10.0, 10.0)), &[]);
    add_bus(&mut plan, [0, 1], 8);
    plan.run(&mut ()).unwrap();
    assert_routed(&plan);
    assert_eq!((plan.routes()[0].points.len(), plan.statistic("routed_wirelength")), (1, Ok(0.0)));
}

#[test]
fn a_soft_block_grows_by_what_passes_through_it() {
    let mut wall = Module::soft("wall", 100.0, 0.2, 5.0);
    wall.feedthrough = Some(1.0);
    let modules = [fixed("a", [0.0, 0.0, 10.0, 10.0]), fixed("b", [30.0, 0.0, 10.0, 10.0]), wall];
    let mut plan = stated(with_options(plan_of(40.0, 10.0, modules), &[]), "least_size 1 10: wall");
    add_bus(&mut plan, [0, 1], 4);
    plan.run(&mut ()).unwrap();
    assert_routed(&plan);
    let width = plan.modules()[2].placement.unwrap().rect.width;
    assert!((16.6..20.0).contains(&width), "{width}");
    assert!((plan.statistic("feedthrough_area").unwrap() - 4.0 * width).abs() < 1e-3);
}

#[test]
fn a_plan_that_cannot_be_routed_names_the_channel_or_the_side_and_its_buses() {
    let wall = fixed("wall", [15.0, 0.0, 10.0, 17.0]);
    let modules = [fixed("a", [0.0, 0.0, 10.0, 20.0]), fixed("b", [30.0, 0.0, 10.0, 20.0]), wall];
    let mut plan = with_options(plan_of(40.0, 20.0, modules), &[]);
    let bus = plan.add_net("data", 1.0, &[0, 1].map(|end| Pin::at_center(ModuleId(end)))).unwrap();
    plan.set_net_wires(bus, 4).unwrap();
    let error = plan.run(&mut ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoLegalResult);
    assert!(["'wall'", "the outline", "'data'"].iter().all(|part| error.message().contains(part)), "{error}");

    let mut narrow = plan.modules()[0].clone();
    narrow.pin_sides = Edges::TOP;
    plan.set_module(ModuleId(0), narrow).unwrap();
    plan.set_net_wires(bus, 11).unwrap();
    let error = plan.run(&mut ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Infeasible);
    assert!(["'a'", "(top)", "'data'"].iter().all(|part| error.message().contains(part)), "{error}");
}

#[test]
fn a_hard_block_keeps_its_given_pins() {
    let mut plan = with_options(plan_of(60.0, 60.0, hard(2, 20.0, 20.0)), &[]);
    let bus =
        plan.add_net("", 4.0, &[Pin::new(ModuleId(0), 0.25, 0.5), Pin::at_center(ModuleId(1))]).unwrap();
    plan.set_net_wires(bus, 4).unwrap();
    plan.run(&mut ()).unwrap();
    assert_routed(&plan);
    let [left, _, _, top] = edges(&plan.modules()[0].placement.unwrap().rect);
    for Route { points, .. } in plan.routes() {
        assert!((points[0].0 - left - 15.0).abs() < 2.0 && (points[0].1 - top).abs() < 1e-6, "{points:?}");
    }
}

#[test]
fn copies_have_their_pins_in_the_same_places() {
    let mut plan =
        stated(with_options(plan_of(70.0, 70.0, hard(3, 20.0, 20.0)), &[]), "copies shifted: m0 | m1");
    let buses = [0, 1].map(|copy| add_bus(&mut plan, [copy, 2], 6));
    plan.run(&mut ()).unwrap();
    assert_routed(&plan);
    let middle = |copy: usize| {
        let corner = plan.modules()[copy].placement.unwrap().rect;
        let own = plan.routes().iter().filter(|route| route.net == buses[copy]);
        own.fold([0.0; 2], |[x, y], route| {
            let (share, start) = (f64::from(route.wires) / 6.0, route.points[0]);
            [x + share * (start.0 - corner.x), y + share * (start.1 - corner.y)]
        })
    };
    assert!((0..2).all(|k| (middle(0)[k] - middle(1)[k]).abs() < 1e-6), "{:?} {:?}", middle(0), middle(1));
}

#[test]
fn a_bus_reaches_a_pad_and_several_blocks() {
    let modules = hard(3, 10.0, 10.0).chain([Module::pad("port", 0.0, 20.0)]);
    let mut plan = with_options(plan_of(40.0, 40.0, modules), &[]);
    let bus = plan.add_net("", 1.0, &[0, 1, 2, 3].map(|end| Pin::at_center(ModuleId(end)))).unwrap();
    plan.set_net_wires(bus, 3).unwrap();
    plan.run(&mut ()).unwrap();
    for to in (1..4).map(ModuleId) {
        assert_eq!(
            plan.routes().iter().filter(|route| route.to == to).map(|route| route.wires).sum::<u32>(),
            3
        );
    }
    let mut moved = plan.modules()[1].clone();
    moved.placement.iter_mut().for_each(|at| at.rect.x += 0.5);
    moved.placement.iter_mut().for_each(|at| at.rect.y += 0.5);
    plan.set_module(ModuleId(1), moved).unwrap();
    assert!(plan.violations().iter().any(|fault| fault.kind == ViolationKind::WrongPin));
    plan.run_incremental(&mut ()).unwrap();
    assert_eq!(plan.violations(), []);
}
