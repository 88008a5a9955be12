//! How many designs that are feasible by construction come out legal.
//!
//! `cargo bench --bench feasible -- [COUNT] [FIRST_SEED]`

#[path = "../tests/support/mod.rs"]
#[expect(dead_code, reason = "each benchmark uses a part")]
mod support;

use std::time::Instant;

use support::dice::Dice;
use support::feasible;

fn main() {
    let numbers: Vec<u64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let (count, first) = (*numbers.first().unwrap_or(&2000), *numbers.get(1).unwrap_or(&0));
    let (mut failed, mut fell_back, mut slowest) = (0, 0, 0f64);
    for seed in first..first + count {
        // 2 to 500 modules, evenly on a logarithmic scale. Half of the designs have the least whitespace.
        let mut dice = Dice::new(!seed);
        let modules = (2.0 * 250f64.powf(dice.between(0.0, 1.0))).round() as usize;
        let whitespace = if dice.chance(0.5) { 0.1 } else { dice.between(0.1, 0.5) };
        let mut plan = feasible::design(modules, whitespace, seed);
        let clock = Instant::now();
        let result = plan.run(&mut ());
        slowest = slowest.max(clock.elapsed().as_secs_f64());
        match result {
            Ok(()) => fell_back += u64::from(plan.statistic("fallbacks") != Ok(0.0)),
            Err(error) => {
                failed += 1;
                println!("seed {seed}: {error}");
            }
        }
    }
    println!(
        "{} of {count} legal, {fell_back} of them by a fallback; the slowest took {slowest:.1} s",
        count - failed
    );
    std::process::exit(i32::from(failed > 0));
}
