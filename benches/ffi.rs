//! What embedding costs: `cargo bench --bench ffi` prints median wall times of calls through the C interface.

mod timing;

use std::convert::Infallible;
use std::ptr::{null, null_mut};

use pef::ffi::*;

/// `count` modules, half hard and half soft, that fill about 75% of a square.
fn design(count: usize) -> *mut pef_floorplan {
    let module = |index: usize| {
        let (width, height) = (6.0 + (index % 5) as f64, 5.0 + (index * 3 % 7) as f64);
        pef_module {
            struct_size: size_of::<pef_module>() as u32,
            shape: [PEF_SHAPE_HARD, PEF_SHAPE_SOFT][index % 2],
            width,
            height,
            area: width * height,
            min_aspect: 0.5,
            max_aspect: 2.0,
            orientations: PEF_ORIENTATIONS_ALL,
            ..Default::default()
        }
    };
    let modules: Vec<pef_module> = (0..count).map(module).collect();
    let side = (modules.iter().map(|module| module.area).sum::<f64>() / 0.75).sqrt();
    let mut plan = null_mut();
    // SAFETY: the handle is alive, and each pointer is to as many items as its count says.
    unsafe {
        assert_eq!(pef_create(&pef_rect { x: 0.0, y: 0.0, width: side, height: side }, &mut plan), PEF_OK);
        assert_eq!(pef_add_modules(plan, modules.as_ptr(), count, null_mut()), PEF_OK);
    }
    plan
}

/// Nets of four pins each, scattered over the modules.
struct Nets {
    starts: Vec<usize>,
    pins: Vec<pef_pin>,
}

impl Nets {
    fn new(count: usize, modules: usize) -> Self {
        let scatter =
            |index: usize| ((index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % modules as u64;
        let pin = |index| pef_pin { module: scatter(index) as u32, dx: 0.25, dy: -0.5 };
        Self { starts: (0..=count).map(|net| 4 * net).collect(), pins: (0..4 * count).map(pin).collect() }
    }

    fn add_to(&self, plan: *mut pef_floorplan) {
        let (count, starts, pins) = (self.starts.len() - 1, self.starts.as_ptr(), self.pins.as_ptr());
        let status =
            // SAFETY: the handle is alive, and each pointer is to as many items as its count says.
            unsafe { pef_add_nets(plan, null(), null(), starts, count, pins, self.pins.len(), null_mut()) };
        assert_eq!(status, PEF_OK);
    }
}

fn report(what: &str, rounds: usize, round: impl Fn()) {
    let Ok(seconds) = timing::median_seconds(rounds, || {
        round();
        Ok::<(), Infallible>(())
    });
    println!("{what}: {:.2} ms (median of {rounds})", seconds * 1e3);
}

fn main() {
    let nets = Nets::new(250_000, 10_000);
    report("create, add 10,000 modules and 1,000,000 pins in bulk, destroy", 11, || {
        let plan = design(10_000);
        nets.add_to(plan);
        // SAFETY: the handle is alive, and each pointer is to as many items as its count says.
        unsafe { pef_destroy(plan) };
    });

    let nets = Nets::new(20, 10);
    report("create, floorplan 10 modules and 20 nets, get positions, destroy", 101, || {
        let (plan, mut positions) = (design(10), [pef_placement::default(); 10]);
        nets.add_to(plan);
        // SAFETY: the handle is alive, and each pointer is to as many items as its count says.
        unsafe {
            assert_eq!(pef_run_global(plan), PEF_OK);
            assert_eq!(pef_legalize(plan), PEF_OK);
            assert_eq!(pef_get_positions(plan, positions.as_mut_ptr(), positions.len()), PEF_OK);
            pef_destroy(plan);
        }
    });
}
