use super::samples::scattered;
use super::*;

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
fn equal_nets_and_repeated_pins_are_merged() {
    let mut nets = NetlistBuilder::new(3);
    for (weight, blocks) in
        [(1.0, &[0, 1][..]), (1.0, &[2, 2]), (4.0, &[1, 2]), (2.0, &[1, 0, 1]), (0.0, &[0, 2])]
    {
        nets.add(
            weight,
            Bounds::EMPTY,
            &mut blocks.iter().map(|&block| BlockPin { block, offset: [0.0; 2] }).collect(),
        );
    }
    let nets = nets.finish();
    assert_eq!((&nets.weights[..], nets.pin_count()), (&[3.0, 4.0][..], 4));
    assert_eq!([0, 1, 2].map(|block| nets.pull(block)), [3.0, 7.0, 4.0]);
}

#[test]
fn a_window_sees_the_same_change_of_wirelength_as_the_whole() {
    let (problem, layout) = scattered(400, 6);
    let tiles = Tile::cover(&problem, &layout, 60, &mut Random::new(1));
    assert!(
        tiles.iter().all(|tile| tile.members.len() <= 60)
            && tiles.iter().map(|tile| tile.members.len()).sum::<usize>() > 250
    );
    let (window, mut moved) = (tiles[0].window(&problem, &layout), layout.clone());
    tiles[0].members.iter().for_each(|&block| moved[block].center[0] += 0.1);
    let part: Layout = tiles[0].members.iter().map(|&block| moved[block]).collect();
    let change = window.problem.nets.wirelength(&part) - window.problem.nets.wirelength(&window.layout);
    assert!((problem.nets.wirelength(&moved) - problem.nets.wirelength(&layout) - change).abs() < 1e-9);
}

#[test]
fn spots_turn_offsets_as_orientations_do() {
    for orientation in crate::model::Orientation::ALL {
        let pose = Pose { center: [0.0; 2], size: [1.0; 2], orientation };
        assert_eq!(pose.turned([0.1, 0.4]), <[f32; 2]>::from(orientation.apply(0.1, 0.4)));
    }
}
