//! Geometry against plain searches.

use crate::solver::geometry::{Bounds, Pose, free_area, per_axis, touching_pairs};
use crate::solver::random::Random;

#[test]
fn touching_pairs_are_those_of_a_search_of_all_pairs() {
    let random = &mut Random::new(5);
    let random_box = |index: usize| {
        let (low, most) =
            (per_axis(|_| random.between(0.0, 1.0)), if index.is_multiple_of(50) { 0.6 } else { 0.05 });
        Bounds { low, high: low.map(|low| low + random.between(0.0, most)) }
    };
    let boxes: Vec<Bounds> = (0..1500).map(random_box).collect();
    let all = (0..1400u32).flat_map(|a| (a + 1..1500).map(move |b| [a, b]));
    let expected: Vec<[u32; 2]> =
        all.filter(|&[a, b]| (0..2).all(|k| boxes[a as usize].depth(&boxes[b as usize], k) >= 0.0)).collect();
    assert!(touching_pairs(&boxes, 1400) == expected);
}

#[test]
fn poses_turn_offsets_as_orientations_do() {
    for orientation in crate::model::Orientation::ALL {
        let pose = Pose { center: [0.0; 2], size: [1.0; 2], orientation };
        assert_eq!(pose.turned([0.1, 0.4]), <[f32; 2]>::from(orientation.apply(0.1, 0.4)));
    }
}

#[test]
fn the_free_area_is_a_count_of_free_cells() {
    let (random, region) = (&mut Random::new(2), Bounds { low: [3.0, 2.0], high: [37.0, 40.0] });
    for count in [0, 1, 2, 7, 60] {
        let random_box = |_| {
            let low = per_axis(|_| random.below(40) as f64);
            Bounds { low, high: low.map(|low| low + random.below(12) as f64) }
        };
        let boxes: Vec<Bounds> = (0..count).map(random_box).collect();
        let cells = (0..1600)
            .map(|cell| Bounds::around([cell % 40, cell / 40].map(|k| f64::from(k) + 0.5), [1.0; 2]));
        let free = cells.filter(|cell| region.holds(cell) && !boxes.iter().any(|other| other.overlaps(cell)));
        assert_eq!(free.count() as f64, free_area(&region, boxes.clone()));
    }
}

#[test]
fn the_pockets_are_the_free_rectangles_that_cannot_grow() {
    use crate::solver::geometry::pockets;
    let random = &mut Random::new(5);
    let rect = |[left, bottom, right, top]: [usize; 4]| Bounds {
        low: [left as f64, bottom as f64],
        high: [right as f64, top as f64],
    };
    for case in 0..200 {
        let mut any = || {
            let [x, y] = [0; 2].map(|_| random.below(8));
            rect([x, y, x + 1 + random.below(3), y + 1 + random.below(3)])
        };
        let (boxes, least): (Vec<Bounds>, _) =
            ((0..case % 9).map(|_| any()).collect(), [1 + case % 2, 1 + case % 3]);
        let all = (0..9usize.pow(4)).map(|code| [1, 9, 81, 729].map(|place| code / place % 9));
        let roomy = all.filter(|edges| (0..2).all(|k| edges[k + 2] >= edges[k] + least[k])).map(rect);
        let free: Vec<Bounds> =
            roomy.filter(|free| !boxes.iter().any(|other| other.overlaps(free))).collect();
        let expected = free.iter().filter(|&a| !free.iter().any(|b| b != a && b.holds(a)));
        let found = pockets(&rect([0, 0, 8, 8]), boxes.clone(), least.map(|side| side as f64)).unwrap();
        assert!(expected.clone().all(|pocket| found.contains(pocket)), "{case}");
        assert_eq!(found.len(), expected.count(), "{case}");
    }
}

#[test]
fn what_is_uncovered_is_all_the_free_area_once() {
    let (random, region) = (&mut Random::new(2), Bounds { low: [0.0; 2], high: [12.0; 2] });
    for count in 0..60 {
        let mut any = || {
            Bounds::around(
                [0; 2].map(|_| random.below(13) as f64),
                [0; 2].map(|_| 2.0 + 2.0 * random.below(3) as f64),
            )
        };
        let boxes: Vec<Bounds> = (0..count % 20).map(|_| any()).collect();
        let parts = crate::solver::geometry::uncovered(&region, boxes.clone());
        assert_eq!(parts.iter().map(Bounds::area).sum::<f64>(), free_area(&region, boxes.clone()));
        assert_eq!(free_area(&region, [boxes, parts].concat()), 0.0);
    }
}
