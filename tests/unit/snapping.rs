//! Snapping against a search of all positions.

use super::in_context;
use crate::solver::geometry::Bounds;
use crate::solver::random::Random;
use crate::solver::snap::{Differences, Extent, Item, Lattice, snap};

/// The new corners, unless the items jam.
fn snapped(items: &[Item], obstacles: &[Bounds]) -> Option<Vec<[f64; 2]>> {
    let items =
        in_context(|context| snap(items, obstacles, &Differences::default(), context.control)).ok()?;
    Some(items.into_iter().map(|item| item.map(|extent| extent.corner)).collect())
}

#[test]
fn a_lattice_rounds_as_a_scan_does() {
    let lattice = Lattice { period: 10, residues: vec![2, 3, 6] };
    let members: Vec<i64> = (-40..40i64).filter(|value| [2, 3, 6].contains(&value.rem_euclid(10))).collect();
    for value in -25..25 {
        assert_eq!(Some(&lattice.floor(value)), members.iter().rfind(|&&member| member <= value));
        assert_eq!(Some(&lattice.ceil(value)), members.iter().find(|&&member| member >= value));
        assert_eq!(
            Some(&lattice.nearest(value)),
            members.iter().min_by_key(|&&member| (member - value).abs())
        );
    }
    assert_eq!((lattice.gap(), Lattice::multiples(7).gap()), (6, 7));
}

fn square(low: [f64; 2], size: f64, room: f64, lattice: &Lattice) -> Item<'_> {
    low.map(|corner| Extent {
        corner,
        size,
        halo: [0.0; 2],
        limits: [0.0, room],
        lattices: Some([lattice; 2]),
    })
}

/// Whether boxes of these sizes fit in a line from `start` to `end`, with corners `inset` on the lattice.
fn fits(sizes: &[i64], start: i64, end: i64, inset: i64, step: i64) -> bool {
    let Some((size, rest)) = sizes.split_first() else { return true };
    (start..=end - size).any(|at| (at + inset) % step == 0 && fits(rest, at + size, end, inset, step))
}

#[test]
fn a_line_of_boxes_reaches_the_best_lattice_that_has_room() {
    let (random, tracks, grid) = (&mut Random::new(1), Lattice::multiples(6), Lattice::multiples(2));
    let mut outcomes = [0; 3];
    for case in 0..600 {
        let (axis, inset, mut end) = (case % 2, random.below(3) as i64, 0);
        let mut spans = Vec::new();
        for _ in 0..4 {
            let (start, size) = (end + random.below(4) as i64, 3 + random.below(8) as i64);
            spans.push((start, size));
            end = start + size;
        }
        let item = |&(start, size): &(i64, i64)| {
            let (mut item, lattices) = (square([0.0; 2], 30.0, 30.0, &tracks), Some([&tracks, &grid]));
            let [corner, size, inset, end] =
                [start + inset, size - inset, inset, end].map(|length| length as f64);
            item[axis] = Extent { corner, size, halo: [inset, 0.0], limits: [0.0, end], lattices };
            item
        };
        let (items, sizes): (Vec<Item>, Vec<i64>) = spans.iter().map(|span| (item(span), span.1)).unzip();
        let step = [6, 2].into_iter().find(|&step| fits(&sizes, 0, end, inset, step));
        let corners = snapped(&items, &[]);
        outcomes[step.map_or(0, |step| step as usize / 6 + 1)] += 1;
        assert_eq!(corners.is_some(), step.is_some(), "case {case}");
        let mut reached = 0;
        for (corner, size) in
            corners.into_iter().flatten().map(|corner| corner.map(|at| at as i64)).zip(sizes)
        {
            assert!(
                corner[axis] % step.unwrap() == 0 && corner[axis] - inset >= reached && corner[1 - axis] == 0
            );
            reached = corner[axis] - inset + size;
        }
        assert!(reached <= end);
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn a_box_takes_the_nearest_position_on_its_side_of_an_obstacle() {
    let lattice = Lattice::multiples(10);
    for (low, obstacle, expected) in [
        ([24, 46], [90, 90], [20, 50]),
        ([28, 46], [33, 44], [20, 50]),
        ([22, 46], [17, 44], [30, 50]),
        ([24, 48], [23, 53], [20, 40]),
        ([24, 42], [23, 37], [20, 50]),
    ] {
        let [low, obstacle, expected] = [low, obstacle, expected].map(|point| point.map(f64::from));
        let (item, obstacle) = (
            square(low, 5.0, 100.0, &lattice),
            Bounds { low: obstacle, high: obstacle.map(|low| low + 5.0) },
        );
        assert_eq!(snapped(&[item], &[obstacle]).unwrap(), [expected]);
    }
}

#[test]
fn a_far_edge_with_a_halo_holds_however_it_is_summed() {
    let random = &mut Random::new(1);
    for _ in 0..200 {
        let [corner, size, halo] = [(); 3].map(|()| random.between(1.0, 9.0) / 3.0);
        let extent =
            |corner, halo| Extent { corner, size, halo: [0.0, halo], limits: [0.0, 99.0], lattices: None };
        let items = [
            [extent(corner, halo), extent(0.0, 0.0)],
            [extent(corner + size + halo - 1e-12, 0.0), extent(0.0, 0.0)],
        ];
        let corners = snapped(&items, &[]).unwrap();
        let [first, next] = [corners[0][0], corners[1][0]];
        assert!(first + size + halo <= next && first + (size + halo) <= next);
    }
}
