//! Seeded counterparts of the fuzz targets.

use pef::{ErrorKind, Floorplan, Module, ModuleId, Orientation, Pin, Rect};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::round_trip::assert_writes_and_reads_back;
use crate::samples::Samples;

const DESIGNS: &[&str] = &["mixed.aux", "cells.aux", "course.block", "lab.hardblocks", "format1.json"];
const SPLINTERS: &[&str] = &[
    "",
    "0",
    "-",
    "1e30",
    "1e-300",
    "NaN",
    "é",
    "\0",
    "\n",
    "#",
    ":",
    "(",
    "%",
    "\"",
    "]",
    " terminal",
    "NetDegree:",
];

fn size() -> impl Strategy<Value = f64> {
    prop_oneof![0.1..100.0, (-25.0..25.0f64).prop_map(|power| 10f64.powf(power))]
}

fn any_module() -> impl Strategy<Value = Module> {
    let parts = (
        "[!-~é ]{0,6}",
        0..4,
        size(),
        size(),
        (-1e3..1e3, -1e3..1e3),
        select(&Orientation::ALL[..]),
        any::<bool>(),
    );
    parts.prop_map(|(name, kind, a, b, (x, y), orientation, fixed)| {
        let mut module = match kind {
            0 => return Module::pad(name, x, y),
            1 => return Module::hard(name, a, b),
            2 => Module::hard(name, a, b),
            _ => Module::soft(name, a, b.min(1.0), b.max(1.0)),
        };
        module.fixed = fixed;
        module.at(x, y, orientation)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_reads_as_a_sound_design(
        design in select(DESIGNS),
        damages in prop::collection::vec((any::<[Index; 2]>(), 0..6usize, select(SPLINTERS)), 1..3),
    ) {
        let samples = Samples::new();
        let mut files = samples.names();
        files.retain(|file| file.split('.').next() == design.split('.').next());
        for ([file, at], lost, splinter) in damages {
            let file = file.get(&files);
            let mut bytes = std::fs::read(samples.path(file)).unwrap();
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + lost), splinter.bytes());
            samples.put(file, bytes);
        }
        match samples.read_with(design, &[]) {
            Ok((plan, _)) => assert_writes_and_reads_back(&plan, &samples.folder),
            Err(error) => prop_assert_ne!(error.kind(), ErrorKind::Internal),
        }
    }

    #[test]
    fn any_design_reads_back_as_it_was_written(
        outline in (-1e3..1e3, -1e3..1e3, size(), size()),
        modules in prop::collection::vec(any_module(), 0..6),
        nets in prop::collection::vec(
            ("[!-~]{0,3}", size(), prop::collection::vec((any::<Index>(), -0.5..0.5, -0.5..0.5), 0..4)),
            0..5,
        ),
    ) {
        let mut plan = Floorplan::new(Rect::new(outline.0, outline.1, outline.2, outline.3)).unwrap();
        plan.add_module(Module::pad("first", 1.0, 2.0)).unwrap();
        // A name that is taken is refused, which does no harm here.
        for module in modules {
            let _ = plan.add_module(module);
        }
        for (name, weight, pins) in nets {
            let pin = |(at, dx, dy): (Index, _, _)| Pin::new(ModuleId(at.index(plan.modules().len()) as u32), dx, dy);
            let _ = plan.add_net(&name, weight, &pins.into_iter().map(pin).collect::<Vec<_>>());
        }
        assert_writes_and_reads_back(&plan, tempfile::tempdir().unwrap().path());
    }
}
