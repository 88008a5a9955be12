//! The checker finds what is wrong, and nothing else.

use crate::solver::random::Random;
use crate::{Floorplan, Halo, Module, Orientation, Orientations, Placement, Rect, Shape, ViolationKind};

fn plan_of(width: f64, height: f64, modules: impl IntoIterator<Item = Module>) -> Floorplan {
    let mut plan = Floorplan::new(Rect::new(0.0, 0.0, width, height)).unwrap();
    modules.into_iter().for_each(|module| _ = plan.add_module(module).unwrap());
    plan
}

fn kinds_of(plan: &Floorplan) -> Vec<ViolationKind> {
    plan.violations().iter().map(|violation| violation.kind).collect()
}

#[test]
fn every_overlap_is_listed_once() {
    let dice = &mut Random::new(1);
    let rects: Vec<Rect> = (0..3000)
        .map(|_| [300, 300, 8, 8].map(|most| (1 + dice.below(most)) as f64))
        .map(|[x, y, w, h]| Rect::new(x, y, w, h))
        .collect();
    let plan = plan_of(
        400.0,
        400.0,
        rects.iter().map(|r| Module::hard("", r.width, r.height).at(r.x, r.y, Orientation::N)),
    );
    let meet = |a: Rect, b: Rect| a.x < b.right() && b.x < a.right() && a.y < b.top() && b.y < a.top();
    let pairs = (0..3000).flat_map(|a| (a + 1..3000).map(move |b| (a, b)));
    let expected: Vec<(usize, usize)> = pairs.filter(|&(a, b)| meet(rects[a], rects[b])).collect();
    let found: Vec<(usize, usize)> =
        plan.violations().iter().map(|v| (v.module.index(), v.other.unwrap().index())).collect();
    assert!(found.len() > 1000 && found == expected);
}

#[test]
fn each_rule_is_checked() {
    type Edit = fn(&mut Module);
    let edits: [(Edit, ViolationKind); 7] = [
        (|module| module.placement = None, ViolationKind::Unplaced),
        (|module| module.halo = Halo { left: 1.1, ..Halo::default() }, ViolationKind::OutsideOutline),
        (|module| module.fence = Some(Rect::new(0.0, 0.0, 4.9, 9.0)), ViolationKind::OutsideFence),
        (|module| module.halo = Halo { top: 3.1, ..Halo::default() }, ViolationKind::OnBlockage),
        (|module| module.placement.as_mut().unwrap().rect.width = 3.9, ViolationKind::WrongShape),
        (
            |module| module.shape = Shape::Soft { area: 16.0, min_aspect: 1.1, max_aspect: 2.0 },
            ViolationKind::WrongShape,
        ),
        (
            |module| module.placement.as_mut().unwrap().orientation = Orientation::FN,
            ViolationKind::WrongOrientation,
        ),
    ];
    let kinds = |edit: Edit| {
        let mut module = Module::hard("ram", 4.0, 4.0).at(1.0, 1.0, Orientation::N);
        edit(&mut module);
        let mut plan = plan_of(10.0, 10.0, [module]);
        plan.add_blockage(Rect::new(0.0, 8.0, 10.0, 2.0)).unwrap();
        kinds_of(&plan)
    };
    assert_eq!(kinds(|_| ()), []);
    for (edit, kind) in edits {
        assert_eq!(kinds(edit), [kind]);
    }
}

#[test]
fn each_edge_is_held_to_a_billionth_of_the_outline() {
    for (by, expected) in [(0.0, 0), (0.5e-7, 0), (2e-7, 1)] {
        for (x, y) in [(-by, 0.0), (0.0, -by), (96.0 + by, 0.0), (0.0, 46.0 + by)] {
            let plan = plan_of(100.0, 50.0, [Module::hard("", 4.0, 4.0).at(x, y, Orientation::N)]);
            assert_eq!(kinds_of(&plan), vec![ViolationKind::OutsideOutline; expected], "{x} {y}");
        }
        for (x, y) in [(6.0 + by, 10.0), (10.0, 6.0 + by), (14.0 - by, 10.0), (10.0, 14.0 - by)] {
            let modules =
                [(10.0, 10.0), (x, y)].map(|(x, y)| Module::hard("", 4.0, 4.0).at(x, y, Orientation::N));
            assert_eq!(
                kinds_of(&plan_of(100.0, 50.0, modules)),
                vec![ViolationKind::Overlap; expected],
                "{x} {y}"
            );
        }
    }
}

#[test]
fn each_bound_on_a_shape_is_held() {
    let (soft, hard) = (Module::soft("", 16.0, 0.25, 1.0), Module::hard("", 2.0, 8.0));
    let (upright, turned) = (Orientation::N, Orientation::W);
    for (module, width, height, orientation, is_legal) in [
        (&soft, 2.0, 8.0, upright, true),
        (&soft, 8.0, 2.0, turned, true),
        (&soft, 4.0, 4.03, upright, true),
        (&soft, 4.0, 4.05, upright, false),
        (&soft, 3.9999, 4.0, upright, false),
        (&soft, 4.0001, 4.0, upright, false),
        (&soft, 2.0, 8.001, upright, false),
        (&hard, 8.0, 2.0, turned, true),
        (&hard, 2.0, 8.0, turned, false),
        (&hard, 2.0, 8.001, upright, false),
        (&hard, 2.001, 8.0, upright, false),
    ] {
        let placement = Some(Placement { rect: Rect::new(0.0, 0.0, width, height), orientation });
        let plan =
            plan_of(10.0, 10.0, [Module { placement, orientations: Orientations::all(), ..module.clone() }]);
        assert_eq!(
            kinds_of(&plan),
            vec![ViolationKind::WrongShape; usize::from(!is_legal)],
            "{width} x {height}"
        );
    }
}

#[test]
fn only_a_movable_module_is_at_fault() {
    let at = |name, x, fixed| Module { fixed, ..Module::hard(name, 4.0, 4.0).at(x, 0.0, Orientation::N) };
    let plan = plan_of(
        20.0,
        20.0,
        [at("a", -1.0, true), at("b", 2.0, true), at("c", 5.0, false), at("d", 8.5, true)],
    );
    let messages: Vec<String> = plan.violations().into_iter().map(|violation| violation.message).collect();
    assert_eq!(messages, ["'c' overlaps 'b' by 1 x 4", "'c' overlaps 'd' by 0.5 x 4"]);
}

#[test]
fn the_list_has_an_end() {
    let pile = std::iter::repeat_n(Module::hard("", 1.0, 1.0).at(0.0, 0.0, Orientation::N), 200);
    assert_eq!(plan_of(20.0, 20.0, pile).violations().len(), 10_000);
}

#[test]
fn only_a_soft_module_must_end_on_the_sites() {
    let rect = Rect::new(2.0, 2.0, 4.0, 4.5);
    for (module, faults) in [(Module::hard("", 4.0, 4.5), 0), (Module::soft("", 16.0, 0.5, 2.0), 1)] {
        let placement = Some(Placement { rect, orientation: Orientation::N });
        let mut plan = plan_of(10.0, 10.0, [Module { placement, ..module }]);
        plan.set_option("site", "1x1").unwrap();
        assert_eq!(kinds_of(&plan), vec![ViolationKind::OffGrid; faults]);
    }
}
