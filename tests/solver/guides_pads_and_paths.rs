//! Guides, floating pads and timing paths.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Rect};

use crate::support::fixtures::{connect, hard, plan_of};
use crate::support::legality::run_legally;

fn rect(plan: &Floorplan, index: usize) -> Rect {
    plan.modules()[index].placement.unwrap().rect
}

#[test]
fn a_guide_outweighs_the_wires_and_is_no_part_of_their_length() {
    let mut guided = Module::hard("", 10.0, 10.0);
    guided.guide = Some(Rect::new(70.0, 70.0, 25.0, 25.0));
    let mut plan = plan_of(100.0, 100.0, [guided, Module::pad("", 0.0, 0.0)]);
    connect(&mut plan, [(0, 1)]);
    run_legally(&mut plan);
    assert_eq!(
        (rect(&plan, 0), plan.statistic("wirelength")),
        (Rect::new(70.0, 70.0, 10.0, 10.0), Ok(150.0))
    );
}

#[test]
fn a_floating_pad_takes_the_best_point_of_its_stretches_and_pulls_from_there() {
    let mut pad = Module::pad("", 0.0, 0.0);
    pad.stretches = vec![Rect::new(0.0, 0.0, 0.0, 20.0), Rect::new(100.0, 40.0, 0.0, 60.0)];
    let mut plan = plan_of(100.0, 100.0, hard(1, 10.0, 10.0).chain([pad, Module::pad("", 70.0, 80.0)]));
    connect(&mut plan, [(0, 1), (0, 1), (0, 2)]);
    let (path, mut reread) =
        (tempfile::Builder::new().suffix(".json").tempfile().unwrap(), Floorplan::default());
    plan.write(path.path(), None).and_then(|()| reread.read_design(path.path(), &mut ())).unwrap();
    reread.run(&mut ()).unwrap();
    assert!(
        rect(&reread, 0).x == 90.0 && (reread.wirelength().unwrap() - 35.0).abs() < 1.0,
        "{:?}",
        reread.modules()
    );
    assert_eq!((rect(&reread, 1).x, rect(&reread, 1).y), (100.0, rect(&reread, 0).center().1));

    let mut block = plan.modules()[0].clone();
    block.stretches = plan.modules()[1].stretches.clone();
    assert_eq!(plan.set_module(ModuleId(0), block).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_timing_path_weighs_each_step_and_is_all_or_none() {
    let mut plan = plan_of(
        100.0,
        10.0,
        [Module::hard("a", 10.0, 10.0), Module::pad("l", 0.0, 5.0), Module::pad("r", 100.0, 5.0)],
    );
    connect(&mut plan, [(0, 1)]);
    assert_eq!(plan.add_timing_path(&["a", "r", "nobody"], 3.0).unwrap_err().kind(), ErrorKind::NotFound);
    plan.add_timing_path(&["a", "a", "r"], 3.0).unwrap();
    run_legally(&mut plan);
    assert_eq!((plan.nets().len(), rect(&plan, 0).x), (2, 90.0));
}
