//! Snapping against a search of all positions.

use super::in_context;
use crate::model::DbuRect;
use crate::solver::random::Random;
use crate::solver::snap::{Item, Lattice, snap};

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
        let along = |value: i64, across: i64| if axis == 0 { [value, across] } else { [across, value] };
        let mut spans = Vec::new();
        for _ in 0..4 {
            let (start, size) = (end + random.below(4) as i64, 3 + random.below(8) as i64);
            spans.push((start, size));
            end = start + size;
        }
        let item = |&(start, size): &(i64, i64)| Item {
            footprint: DbuRect::at(along(start, 0), along(size, 30)),
            inset: along(inset, 0),
            bounds: DbuRect::at([0; 2], along(end, 30)),
            lattices: [&tracks; 2],
            grid: &grid,
        };
        let (items, sizes): (Vec<Item>, Vec<i64>) = spans.iter().map(|span| (item(span), span.1)).unzip();
        let step = [6, 2].into_iter().find(|&step| fits(&sizes, 0, end, inset, step));
        let corners = in_context(|context| snap(&items, context.control));
        outcomes[step.map_or(0, |step| step as usize / 6 + 1)] += 1;
        assert_eq!(corners.is_some(), step.is_some(), "case {case}");
        let mut reached = 0;
        for (corner, size) in corners.into_iter().flatten().zip(sizes) {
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
        let (footprint, bounds) = (DbuRect::at(low, [5; 2]), DbuRect::at([0; 2], [100; 2]));
        let mut item = Item { footprint, inset: [0; 2], bounds, lattices: [&lattice; 2], grid: &lattice };
        item.avoid(&DbuRect::at(obstacle, [5; 2]));
        assert_eq!(in_context(|context| snap(&[item], context.control)), Some(vec![expected]));
    }
}
