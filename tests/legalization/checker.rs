//! The checker finds what is wrong, and nothing else.

use pef::{Halo, Module, Orientation, Rect, ViolationKind};

use crate::awkward_designs::plan_of;
use crate::feasible::Dice;

#[test]
fn every_overlap_is_listed_once() {
    let dice = &mut Dice::new(1);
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
            |module| module.shape = pef::Shape::Soft { area: 16.0, min_aspect: 1.1, max_aspect: 2.0 },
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
        plan.violations().iter().map(|violation| violation.kind).collect::<Vec<_>>()
    };
    assert_eq!(kinds(|_| ()), []);
    for (edit, kind) in edits {
        assert_eq!(kinds(edit), [kind]);
    }
}
