//! The rules of a legal floorplan, checked pair by pair with none of the library's code, and with no
//! tolerance.

use pef::{Floorplan, Module, Rect, Shape};

/// Left, bottom, right and top, with the halo.
fn extent(module: &Module) -> [f64; 4] {
    let (placement, halo) = (module.placement.expect("every module is placed"), module.halo);
    let (ax, ay) = placement.orientation.apply(-halo.left, -halo.bottom);
    let (bx, by) = placement.orientation.apply(halo.right, halo.top);
    let [left, bottom, right, top] = edges(&placement.rect);
    [left + ax.min(bx), bottom + ay.min(by), right + ax.max(bx), top + ay.max(by)]
}

fn is_whole(count: f64) -> bool {
    (count - count.round()).abs() < 1e-9
}

fn edges(rect: &Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.x + rect.width, rect.y + rect.height]
}

/// A soft module may have the share `excess` more than its area.
fn assert_shape(module: &Module, site: Option<[f64; 2]>, excess: f64) {
    let (name, placement) = (&module.name, module.placement.unwrap());
    assert!(module.orientations.allows(placement.orientation), "{name} has a forbidden orientation");
    let Rect { width, height, .. } = placement.rect;
    let (w, h) = if placement.orientation.is_turned() { (height, width) } else { (width, height) };
    match module.shape {
        Shape::Hard { width, height } => {
            assert!((w, h) == (width, height), "{name} changed size")
        }
        Shape::Soft { area, min_aspect, max_aspect } => {
            assert!(
                w * h / area > 1.0 - 1e-9 && (site.is_some() || w * h / area < 1.0 + excess),
                "{name} changed area"
            );
            assert!(
                site.is_none_or(|site| is_whole(width / site[0]) && is_whole(height / site[1])),
                "{name} is no whole sites"
            );
            assert!(
                w / h > min_aspect * (1.0 - 1e-9) && w / h < max_aspect * (1.0 + 1e-9),
                "{name} left its aspect bounds"
            );
        }
        _ => panic!("{name} is a movable pad"),
    }
}

/// `before` is the design as it was handed to the run.
pub fn assert_legal(plan: &Floorplan, before: &Floorplan) {
    let site = plan
        .option("site")
        .unwrap()
        .split_once('x')
        .map(|(x, y)| [x, y].map(|side| side.parse::<f64>().unwrap()));
    let meet = |a: [f64; 4], b: [f64; 4]| (0..2).all(|k| a[k + 2].min(b[k + 2]) - a[k].max(b[k]) > 0.0);
    for (module, old) in plan.modules().iter().zip(before.modules()) {
        if module.fixed {
            assert_eq!(module, old, "a fixed module changed");
            continue;
        }
        let (name, own) = (&module.name, extent(module));
        let mut bound = plan.constraints().iter().flat_map(|constraint| &constraint.modules);
        assert_shape(
            module,
            site,
            if bound.any(|&id| plan.modules()[id.index()].name == *name) { 2e-6 } else { 1e-9 },
        );
        let (rect, outline) = (module.placement.unwrap().rect, plan.outline());
        assert!(
            site.is_none_or(
                |site| is_whole((rect.x - outline.x) / site[0]) && is_whole((rect.y - outline.y) / site[1])
            ),
            "{name} is off the sites"
        );
        for region in [plan.outline()].iter().chain(&module.fence).map(edges) {
            assert!(
                (0..2).all(|k| own[k] >= region[k] && own[k + 2] <= region[k + 2]),
                "{name} is outside {region:?}"
            );
        }
        assert!(
            !plan.blockages().iter().any(|blockage| meet(own, edges(blockage))),
            "{name} is on a blockage"
        );
        for other in plan.modules().iter().filter(|other| other.name != *name) {
            assert!(!meet(own, extent(other)), "{name} overlaps {}", other.name);
        }
    }
    assert_eq!(plan.violations(), []);
}

/// Runs the whole flow, and checks the result.
pub fn run_legally(plan: &mut Floorplan) {
    let before = plan.clone();
    plan.run(&mut ()).unwrap();
    assert_legal(plan, &before);
}
