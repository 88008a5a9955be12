//! Designs cut from their own outline come out legal through the six calls. Nothing here uses pef's checker.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use pef::ffi::*;
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Hard,
    /// Given a quarter turn from the way it fits, and free to turn back.
    Turnable,
    Haloed,
    Soft,
    Fixed,
}

/// One module's random choices; the numbers are from 0 to 1.
#[derive(Clone, Copy, Debug)]
struct Choices {
    kind: Kind,
    cut: f64,
    start: (f64, f64),
    neighbour: prop::sample::Index,
}

fn choices() -> impl Strategy<Value = Choices> {
    use Kind::*;
    let kind = prop::sample::select(&[Hard, Hard, Turnable, Haloed, Soft, Soft, Soft, Fixed][..]);
    (kind, 0.0..1.0, (0.0..1.0, 0.0..1.0), any::<prop::sample::Index>())
        .prop_map(|(kind, cut, start, neighbour)| Choices { kind, cut, start, neighbour })
}

/// Cuts the largest piece across its longer side until there is one piece for each module.
fn cut(outline: pef_rect, modules: &[Choices]) -> Vec<pef_rect> {
    let mut pieces = vec![outline];
    for choices in &modules[1..] {
        pieces.sort_by(|a, b| (a.width * a.height).total_cmp(&(b.width * b.height)));
        let (whole, share) = (pieces.pop().unwrap(), 0.2 + 0.6 * choices.cut);
        let (width, height) = (whole.width * share, whole.height * share);
        pieces.extend(if whole.width > whole.height {
            [
                pef_rect { width, ..whole },
                pef_rect { x: whole.x + width, width: whole.width - width, ..whole },
            ]
        } else {
            [
                pef_rect { height, ..whole },
                pef_rect { y: whole.y + height, height: whole.height - height, ..whole },
            ]
        });
    }
    pieces
}

/// A module that takes the share `fill` of its piece, and starts anywhere unless it is fixed.
fn module(choices: &Choices, piece: pef_rect, outline: pef_rect, fill: f64) -> pef_module {
    let (width, height) = (piece.width * fill.sqrt(), piece.height * fill.sqrt());
    let (x, y) = (outline.x + choices.start.0 * outline.width, outline.y + choices.start.1 * outline.height);
    let hard = pef_module {
        struct_size: size_of::<pef_module>() as u32,
        width,
        height,
        flags: PEF_MODULE_PLACED,
        placement: pef_placement { x, y, ..Default::default() },
        ..Default::default()
    };
    let (aspect, margin) = (width / height, width.min(height) / 10.0);
    match choices.kind {
        Kind::Hard => pef_module { orientations: PEF_ORIENTATIONS_MIRRORINGS, ..hard },
        Kind::Turnable => {
            pef_module { width: height, height: width, orientations: PEF_ORIENTATIONS_ALL, ..hard }
        }
        Kind::Haloed => pef_module {
            width: width - 2.0 * margin,
            height: height - 2.0 * margin,
            halo: pef_halo { left: margin, bottom: margin, right: margin, top: margin },
            ..hard
        },
        Kind::Soft => pef_module {
            shape: PEF_SHAPE_SOFT,
            area: width * height,
            min_aspect: aspect.min(0.5),
            max_aspect: aspect.max(2.0),
            ..hard
        },
        Kind::Fixed => pef_module {
            flags: PEF_MODULE_PLACED | PEF_MODULE_FIXED,
            placement: pef_placement { x: piece.x, y: piece.y, ..Default::default() },
            ..hard
        },
    }
}

fn floorplan(
    outline: pef_rect,
    modules: &[pef_module],
    choices: &[Choices],
    global_first: bool,
) -> Result<Vec<pef_placement>, String> {
    let (mut plan, mut positions) = (null_mut(), vec![pef_placement::default(); modules.len()]);
    // SAFETY: the handle is alive, and each pointer is to as many items as its count says.
    unsafe {
        assert_eq!(pef_create(&outline, &mut plan), PEF_OK);
        for module in modules {
            assert_eq!(pef_add_module(plan, module, null_mut()), PEF_OK);
        }
        for (index, choices) in choices.iter().enumerate() {
            let pins = [index, choices.neighbour.index(modules.len())].map(|module| pef_pin {
                module: module as u32,
                dx: choices.cut - 0.5,
                dy: 0.0,
            });
            assert_eq!(pef_add_net(plan, null(), 1.0, pins.as_ptr(), 2, null_mut()), PEF_OK);
        }
        let placed = (!global_first || pef_run_global(plan) == PEF_OK)
            && pef_legalize(plan) == PEF_OK
            && pef_get_positions(plan, positions.as_mut_ptr(), positions.len()) == PEF_OK;
        let message = CStr::from_ptr(pef_last_error(plan)).to_string_lossy().into_owned();
        pef_destroy(plan);
        if placed { Ok(positions) } else { Err(message) }
    }
}

fn assert_as_asked(module: &pef_module, at: &pef_placement, slack: f64) {
    assert!(module.orientations.max(1) >> at.orientation & 1 == 1, "{module:?} is turned to {at:?}");
    let (width, height) = if at.orientation % 2 == 1 { (at.height, at.width) } else { (at.width, at.height) };
    if module.shape == PEF_SHAPE_SOFT {
        let aspects = module.min_aspect * (1.0 - 1e-8)..module.max_aspect * (1.0 + 1e-8);
        assert!((width * height / module.area - 1.0).abs() < 1e-6, "{module:?} has another area: {at:?}");
        assert!(aspects.contains(&(width / height)), "{module:?} is too thin: {at:?}");
    } else {
        assert!(
            (width - module.width).abs().max((height - module.height).abs()) < slack,
            "{module:?} is {at:?}"
        );
    }
    if module.flags & PEF_MODULE_FIXED != 0 {
        assert_eq!((at.x, at.y), (module.placement.x, module.placement.y), "a fixed module moved");
    }
}

fn assert_legal(outline: pef_rect, modules: &[pef_module], positions: &[pef_placement]) {
    let slack = 1e-8 * outline.width.max(outline.height);
    let mut taken: Vec<[f64; 4]> = Vec::new();
    for (module, at) in modules.iter().zip(positions) {
        assert_as_asked(module, at, slack);
        let margin = module.halo.left - slack;
        let edges = [at.x - margin, at.y - margin, at.x + at.width + margin, at.y + at.height + margin];
        let [left, bottom, right, top] = edges;
        assert!(left >= outline.x && right <= outline.x + outline.width, "{at:?} leaves {outline:?}");
        assert!(bottom >= outline.y && top <= outline.y + outline.height, "{at:?} leaves {outline:?}");
        let hit = taken
            .iter()
            .find(|other| left < other[2] && other[0] < right && bottom < other[3] && other[1] < top);
        assert!(hit.is_none(), "{edges:?} overlaps {hit:?}");
        taken.push(edges);
    }
}

proptest! {
    #![proptest_config(super::seeded(64))]

    #[test]
    fn no_overlap_is_left(
        choices in prop::collection::vec(choices(), 1..40),
        fill in 0.5..0.85,
        aspect in 0.3..3.0,
        unit in prop::sample::select(&[1e-6, 1.0, 1e6][..]),
        (x, y) in (-2.0..2.0, -2.0..2.0),
        global_first: bool,
    ) {
        let outline = pef_rect { x: x * unit, y: y * unit, width: aspect * unit, height: unit };
        let pieces = cut(outline, &choices);
        let modules: Vec<_> = choices.iter().zip(pieces).map(|(each, piece)| module(each, piece, outline, fill)).collect();
        let positions = floorplan(outline, &modules, &choices, global_first).map_err(TestCaseError::fail)?;
        assert_legal(outline, &modules, &positions);
    }
}
