//! Seeded property tests through the C functions, and the header that declares them.

mod call_sequence;
mod header_is_current;
mod legal_by_construction;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` overrides the count, for a longer search.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_sequence_of_calls_keeps_the_promises(bytes in prop::collection::vec(any::<u8>(), 0..600)) {
        call_sequence::play(&bytes);
    }
}
