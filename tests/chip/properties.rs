//! Seeded random designs and damaged files.

use pef::{ErrorKind, Format};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// What stands in a 30 x 20 slot of the core: its kind, its size in units, and its halo.
fn slot() -> impl Strategy<Value = (u8, i64, i64, [i64; 4])> {
    (0u8..8, 2000i64..26_000, 2000i64..16_000, prop::array::uniform4(0i64..1500))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_design_with_a_slot_for_each_macro_is_placed_written_and_read_back(
        slots in prop::collection::vec(slot(), 1..13),
        cells in 0usize..30,
    ) {
        let (mut masters, mut components, mut blockages) = (String::new(), Vec::new(), Vec::new());
        for (k, &(kind, width, height, [l, b, r, t])) in slots.iter().enumerate() {
            let (x, y) = (k as i64 % 3 * 30_000 + 1500, k as i64 / 3 * 20_000 + 1500);
            masters += &format!(
                "MACRO M{k} CLASS BLOCK ; SIZE {width}e-3 BY {height}e-3 ; SYMMETRY X Y ;\n\
                 PIN p PORT LAYER flat ; RECT 0 1 0.1 1.1 ; END END p END M{k}\n"
            );
            match kind {
                0 => blockages.push(format!("PLACEMENT RECT ( {x} {y} ) ( {} {} )", x + width, y + height)),
                1 => components.push(format!("m{k} M{k} + FIXED ( {x} {y} ) S")),
                _ => components.push(format!("m{k} M{k} + HALO {l} {b} {r} {t}")),
            }
        }
        components.extend((0..cells).map(|k| format!("g{k} CELL")));
        let name = |k: usize| components[k % components.len()].split(' ').next().unwrap();
        let nets = (0..components.len()).map(|k| format!("n{k} ( {} p ) ( {} p )", name(k), name(k * k + 1)));
        let body = section("COMPONENTS", &components) + &section("BLOCKAGES", blockages) + &section("NETS", nets);
        let chip = Chip::placed(&masters, &def(90, 20 * slots.len().div_ceil(3) as i64, &body), &[("effort", "low")]);

        let written = chip.text(Format::Def);
        let again = Chip::read(&masters, &written, &[]);
        for module in chip.plan.modules().iter().filter(|module| module.name.starts_with('m')) {
            prop_assert_eq!(again.module(&module.name).placement, module.placement);
        }
        prop_assert_eq!(again.text(Format::Def), written);
    }
}

const DAMAGE: &[&str] = &[
    "",
    ";",
    "END",
    "-",
    "+",
    "(",
    ")",
    "*",
    "\"",
    "#",
    "\\",
    "0",
    "-1",
    "2147483647",
    "-2147483647",
    "1e-9",
    "inf",
    "\u{e9}",
    "PIN",
    "MACRO",
    "FIXED",
    "RING",
    "PAD",
    "E",
];

fn damaged(text: &str, changes: &[(prop::sample::Index, &str)]) -> String {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    changes.iter().for_each(|(index, word)| *index.get_mut(&mut words) = word);
    words.join(" ")
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn damaged_files_give_a_legal_result_or_an_error(
        in_lef in any::<bool>(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(DAMAGE)), 1..3),
    ) {
        let body = section("REGIONS", ["r ( 0 0 ) ( 25000 25000 ) + TYPE FENCE"])
            + &section("COMPONENTS", ["a RAM + HALO 1 2 3 4 + REGION r", "b RAM + FIXED ( 30000 0 ) N", "g CELL"])
            + &section("PINS", [port("p", 50, 40)])
            + &section("BLOCKAGES", ["PLACEMENT RECT ( 0 40000 ) ( 5000 45000 )"])
            + &section("NETS", ["p ( PIN p ) ( a d[0] ) ( b d[1] ) ( g A ) + WEIGHT 2"]);
        let text = def(50, 50, &body);
        let (lef, text) = if in_lef { (damaged(LEF, &changes), text) } else { (LEF.into(), damaged(&text, &changes)) };
        let outcome = Chip::from_bytes(lef.as_bytes(), text.as_bytes(), &[("effort", "low")]).and_then(|mut chip| {
            chip.plan.run(&mut ())?;
            chip.assert_legal();
            chip.bytes(Format::Def)
        });
        prop_assert!(outcome.err().is_none_or(|error| error.kind() != ErrorKind::Internal));
    }
}
