//! How many designs with required constraints that can all hold come out legal.
//!
//! `cargo bench --bench constraints -- [COUNT] [FIRST_SEED]`

#[path = "../tests/legalization/constrained.rs"]
mod constrained;
#[path = "../tests/legalization/feasible.rs"]
#[expect(dead_code, reason = "only its dice and cuts are of use here")]
mod feasible;

use std::time::Instant;

fn main() {
    let numbers: Vec<u64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let (count, first) = (*numbers.first().unwrap_or(&1000), *numbers.get(1).unwrap_or(&0));
    let (mut failed, mut slowest, start) = (0, 0f64, Instant::now());
    for seed in first..first + count {
        let (mut plan, clock) = (constrained::sampled(seed), Instant::now());
        assert_eq!(plan.violations(), [], "seed {seed}: the planted floorplan");
        match plan.run(&mut ()) {
            Ok(()) => {
                assert!(plan.constraints().iter().all(|each| constrained::keeps(&plan, each)), "seed {seed}")
            }
            Err(error) => {
                failed += 1;
                println!("seed {seed}: {error}");
            }
        }
        slowest = slowest.max(clock.elapsed().as_secs_f64());
    }
    let mean = start.elapsed().as_secs_f64() / count as f64;
    println!(
        "{} of {count} legal, in {mean:.2} s on average; the slowest took {slowest:.1} s",
        count - failed
    );
    std::process::exit(i32::from(100 * failed > count));
}
