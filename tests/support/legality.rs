//! The rules of a legal floorplan, checked pair by pair with none of the library's code.

use pef::{Constraint, ConstraintKind, Floorplan, Module, Rect, Shape};

/// Left, bottom, right and top, with the halo.
pub fn extent(module: &Module) -> [f64; 4] {
    let placement = module.placement.expect("every module is placed");
    let halo = module.halo;
    let (ax, ay) = placement.orientation.apply(-halo.left, -halo.bottom);
    let (bx, by) = placement.orientation.apply(halo.right, halo.top);
    let [left, bottom, right, top] = edges(&placement.rect);
    [left + ax.min(bx), bottom + ay.min(by), right + ax.max(bx), top + ay.max(by)]
}

pub fn edges(rect: &Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.x + rect.width, rect.y + rect.height]
}

/// Rectangles that together are the module and its halo, each as left, bottom, right and top.
pub fn pieces(module: &Module) -> Vec<[f64; 4]> {
    let whole = extent(module);
    let Some(polygon) = &module.polygon else { return vec![whole] };
    let placement = module.placement.unwrap();
    let body = edges(&placement.rect);
    let turned = polygon.corners().iter().map(|&(x, y)| <[f64; 2]>::from(placement.orientation.apply(x, y)));
    let low = [0, 1].map(|k| turned.clone().map(|corner| corner[k]).fold(f64::MAX, f64::min));
    let corners = Vec::from_iter(turned.map(|corner| [0, 1].map(|k| corner[k] - low[k] + body[k])));
    let mut levels = Vec::from_iter(corners.iter().map(|corner| corner[1]));
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let mut found = Vec::new();
    for band in levels.windows(2) {
        let middle = (band[0] + band[1]) / 2.0;
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let mut walls =
            Vec::from_iter(sides.filter(|(a, b)| (a[1] < middle) != (b[1] < middle)).map(|(a, _)| a[0]));
        walls.sort_by(f64::total_cmp);
        found.extend(walls.chunks(2).map(|inside| [inside[0], band[0], inside[1], band[1]]));
    }
    found.iter().map(|part| std::array::from_fn(|side| part[side] + (whole[side] - body[side]))).collect()
}

/// The sides moved onto the sites: outward for `outward` 1, and inward for -1.
pub fn on_sites(plan: &Floorplan, sides: [f64; 4], outward: f64) -> [f64; 4] {
    let Some(site) = site_of(plan) else { return sides };
    let origin = edges(&plan.outline());
    std::array::from_fn(|side| {
        let axis = side % 2;
        let sign = if side < 2 { -outward } else { outward };
        let count = (sides[side] - origin[axis]) / site[axis];
        origin[axis] + sign * (sign * count - 1e-6).ceil() * site[axis]
    })
}

pub fn is_whole(count: f64) -> bool {
    (count - count.round()).abs() < 1e-9
}

/// The width and height in the option `site`.
pub fn site_of(plan: &Floorplan) -> Option<[f64; 2]> {
    let (width, height) = plan.option("site").unwrap().split_once('x')?;
    Some([width, height].map(|side| side.parse().unwrap()))
}

/// How a design is to be read. The default forgives nothing.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// The length by which doubles may miss the decimal numbers that they stand for.
    pub rounding: f64,
    /// The soft modules are a chip's clusters of cells, which take no room of their own.
    pub has_clusters: bool,
}

/// A soft module may have the share `excess` more than its area.
fn assert_shape(module: &Module, site: Option<[f64; 2]>, excess: f64) {
    let name = &module.name;
    let placement = module.placement.unwrap();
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
                "{name} changed area by the factor {}",
                w * h / area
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

/// A pad stays, but for one that floats on its stretches or follows the outline.
fn assert_pad(plan: &Floorplan, before: &Floorplan, index: usize) {
    let pad = &plan.modules()[index];
    let old = &before.modules()[index];
    let outline = plan.outline();
    let given = before.outline();
    let rounding = 1e-9 * given.width.max(given.height);
    let at = extent(pad);
    let holds_pad =
        |region: [f64; 4]| (0..2).all(|k| at[k] >= region[k] - rounding && at[k] <= region[k + 2] + rounding);
    if !old.stretches.is_empty() {
        assert!(pad.stretches.iter().map(edges).any(holds_pad), "{} left its stretches", pad.name);
    } else if plan.option("pads_follow") == Ok("true") && outline != given {
        let [old_x, old_y, ..] = extent(old);
        let x = given.x + (old_x - given.x) * outline.width / given.width;
        let y = given.y + (old_y - given.y) * outline.height / given.height;
        assert!(holds_pad([x, y, x, y]), "{} did not follow the outline", pad.name);
    } else {
        assert_eq!(pad, old, "a pad changed");
    }
}

/// A length binds the modules of its nets, and a group keeps all others out.
fn binds(plan: &Floorplan, constraint: &Constraint, index: usize) -> bool {
    let on_nets = constraint.nets.iter().flat_map(|&net| plan.net(net).unwrap().pins).map(|pin| &pin.module);
    constraint.kind == ConstraintKind::Group
        || on_nets.chain(&constraint.modules).any(|id| id.index() == index)
}

/// `before` is the design as it was handed to the run.
pub fn assert_legal_as(reading: Reading, plan: &Floorplan, before: &Floorplan) {
    let Reading { rounding, has_clusters } = reading;
    let site = site_of(plan);
    let outline = plan.outline();
    let meet = |a: [f64; 4], b: [f64; 4]| (0..2).all(|k| a[k + 2].min(b[k + 2]) - a[k].max(b[k]) > rounding);
    let is_cluster = |module: &Module| has_clusters && matches!(module.shape, Shape::Soft { .. });
    let solids = plan.modules().iter().enumerate().filter(|(_, module)| !is_cluster(module));
    let of_module = |(index, module)| pieces(module).into_iter().map(move |piece| (index, piece));
    let extents: Vec<(usize, [f64; 4])> = solids.flat_map(of_module).collect();
    for &(index, own) in &extents {
        let module = &plan.modules()[index];
        let name = &module.name;
        if module.shape == Shape::Pad {
            assert_pad(plan, before, index);
            continue;
        }
        if module.fixed {
            assert_eq!(module, &before.modules()[index], "a fixed module changed");
            continue;
        }
        let is_bound = plan.constraints().iter().any(|constraint| binds(plan, constraint, index));
        assert_shape(module, site, if is_bound { 2e-6 } else { 1e-9 });
        let rect = module.placement.unwrap().rect;
        assert!(
            site.is_none_or(
                |site| is_whole((rect.x - outline.x) / site[0]) && is_whole((rect.y - outline.y) / site[1])
            ),
            "{name} is off the sites"
        );
        for region in [outline].iter().chain(&module.fence).map(edges) {
            assert!(
                (0..2).all(|k| own[k] >= region[k] - rounding && own[k + 2] <= region[k + 2] + rounding),
                "{name} is outside {region:?}"
            );
        }
        assert!(
            !plan.blockages().iter().any(|blockage| meet(own, edges(blockage))),
            "{name} is on a blockage"
        );
        for &(other, theirs) in &extents {
            assert!(other == index || !meet(own, theirs), "{name} overlaps {}", plan.modules()[other].name);
        }
    }
    assert_eq!(plan.violations(), []);
}

/// The same, with no tolerance.
pub fn assert_legal(plan: &Floorplan, before: &Floorplan) {
    assert_legal_as(Reading::default(), plan, before);
}

/// Runs the whole flow, and checks the result.
pub fn run_legally(plan: &mut Floorplan) {
    let before = plan.clone();
    plan.run(&mut ()).unwrap();
    assert_legal(plan, &before);
}
