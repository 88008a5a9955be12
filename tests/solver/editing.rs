//! Edits as an interactive host makes them.

use pef::{ErrorKind, Floorplan, Format, Module, ModuleId, NetId, Orientation, Pin, Rect};

use crate::support::feasible;
use crate::support::fixtures::plan_of;
use crate::support::legality::{assert_legal, run_legally};

fn pins(modules: &[u32]) -> Vec<Pin> {
    modules.iter().map(|&module| Pin::at_center(ModuleId(module))).collect()
}

fn four() -> Floorplan {
    let mut plan = plan_of(20.0, 20.0, ["a", "b", "c", "d"].map(|name| Module::hard(name, 4.0, 4.0)));
    for (name, modules) in [("ab", &[0, 1][..]), ("bcd", &[1, 2, 3]), ("ad", &[0, 3])] {
        plan.add_net(name, 1.0, &pins(modules)).unwrap();
    }
    plan
}

fn nets(plan: &Floorplan) -> Vec<String> {
    let ends = |pins: &[Pin]| {
        pins.iter().map(|pin| plan.module(pin.module).unwrap().name.clone()).collect::<String>()
    };
    plan.nets().map(|net| format!("{}:{}", net.name, ends(net.pins))).collect()
}

#[test]
fn what_is_removed_takes_its_name_and_pins_along_and_later_ids_close_ranks() {
    let mut plan = four();
    plan.remove_modules(&[ModuleId(1), ModuleId(1)]).unwrap();
    assert_eq!(nets(&plan), ["ab:a", "bcd:cd", "ad:ad"]);
    assert_eq!((plan.find_module("d"), plan.find_module("b").is_err()), (Ok(ModuleId(2)), true));
    plan.set_pins(NetId(1), &pins(&[2, 1, 0])).unwrap();
    plan.remove_nets(&[NetId(0)]).unwrap();
    assert_eq!(nets(&plan), ["bcd:dca", "ad:ad"]);
    assert_eq!((plan.find_net("ad"), plan.add_net("ab", 1.0, &[])), (Ok(NetId(1)), Ok(NetId(2))));
    let blockages = [1.0, 2.0, 3.0].map(|side| Rect::new(0.0, 0.0, side, side));
    blockages.iter().for_each(|&rect| plan.add_blockage(rect).unwrap());
    plan.remove_blockages(&[2, 0]).unwrap();
    assert_eq!(plan.blockages(), [blockages[1]]);
    run_legally(&mut plan);
}

#[test]
fn an_edit_with_one_wrong_id_changes_nothing() {
    let mut plan = four();
    let results = [
        plan.remove_modules(&[ModuleId(0), ModuleId(4)]),
        plan.remove_nets(&[NetId(0), NetId(3)]),
        plan.remove_blockages(&[0]),
        plan.set_pins(NetId(0), &pins(&[2, 4])),
    ];
    assert!(results.iter().all(|result| result.as_ref().unwrap_err().kind() == ErrorKind::InvalidArgument));
    assert_eq!((plan.modules(), nets(&plan)), (four().modules(), nets(&four())));
}

#[test]
fn an_edit_after_the_global_run_keeps_the_refinement_even_through_a_file() {
    let (mut whole, folder) = (feasible::design(100, 0.2, 3), tempfile::tempdir().unwrap());
    let mut plan = whole.clone();
    whole.run(&mut ()).unwrap();
    plan.run_global(&mut ()).unwrap();
    let mut unchanged = plan.clone();
    unchanged
        .set_module(ModuleId(5), plan.modules()[5].clone())
        .and_then(|()| unchanged.legalize(&mut ()))
        .unwrap();
    assert_eq!(unchanged.modules(), whole.modules());

    plan.add_module(Module::hard("new", 1e-3 * plan.outline().width, 1e-3 * plan.outline().height)).unwrap();
    let (path, before, mut reread) = (folder.path().join("rough.json"), plan.clone(), Floorplan::default());
    plan.write(&path, Some(Format::Saved)).and_then(|()| reread.read_design(&path, &mut ())).unwrap();
    plan.legalize(&mut ()).and_then(|()| reread.legalize(&mut ())).unwrap();
    assert_legal(&plan, &before);
    assert_eq!(plan.modules(), reread.modules());
    assert!(plan.wirelength().unwrap() < 1.03 * whole.wirelength().unwrap());
}

#[test]
fn a_global_result_that_the_caller_has_replaced_is_legalized_in_place() {
    let mut plan = four();
    plan.run_global(&mut ()).unwrap();
    for (index, (x, y)) in [(0.0, 0.0), (16.0, 16.0), (0.0, 16.0), (16.0, 0.0)].into_iter().enumerate() {
        plan.set_module(ModuleId(index as u32), plan.modules()[index].clone().at(x, y, Orientation::N))
            .unwrap();
    }
    let before = plan.clone();
    plan.legalize(&mut ()).unwrap();
    assert_eq!(plan.modules(), before.modules());
}
