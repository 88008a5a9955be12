//! What must hold of every design that a reader accepts. The fuzz targets use this too.

use std::path::Path;

use pef::{ErrorKind, Floorplan, Format};

pub fn assert_same_design(a: &Floorplan, b: &Floorplan) {
    assert_eq!(a.outline(), b.outline());
    assert_eq!(a.blockages(), b.blockages());
    assert_eq!(a.modules(), b.modules());
    assert_eq!(a.constraints(), b.constraints());
    assert_eq!(a.nets().collect::<Vec<_>>(), b.nets().collect::<Vec<_>>());
}

fn read_back(path: &Path) -> Floorplan {
    let mut plan = Floorplan::default();
    plan.read_design(path, &mut ()).unwrap();
    plan
}

/// Each format is written or refused with a reason, and what is written reads back.
pub fn assert_writes_and_reads_back(plan: &Floorplan, folder: &Path) {
    let written = |name: &str, format| {
        let path = folder.join(name);
        // Replacing a file waits for the disk.
        let _ = std::fs::remove_file(&path);
        let refusal = plan.write(&path, Some(format)).err();
        assert_ne!(refusal.as_ref().map(pef::Error::kind), Some(ErrorKind::Internal), "{refusal:?}");
        refusal.is_none().then_some(path)
    };
    written("out.svg", Format::Svg).expect("every design can be drawn");
    written("out.html", Format::Html).expect("every design has a page");
    written("report.json", Format::Report).expect("every design has a report");
    written("out.csv", Format::Csv).expect("every design has a sheet");
    written("out.tcl", Format::OpenRoad);
    written("macros.json", Format::LibreLane);
    written("out.def", Format::Def);
    written("out.lef", Format::Lef);
    written("out.guide", Format::Guides);
    written("regions.def", Format::Regions);
    assert_same_design(
        plan,
        &read_back(&written("out.json", Format::Saved).expect("every design can be saved")),
    );
    if let Some(path) = written("result.pl", Format::Pl) {
        plan.clone().read_placement(path, &mut ()).unwrap();
    }
    if let Some(path) = written("out.aux", Format::Bookshelf) {
        let copy = read_back(&path);
        assert_eq!(copy.outline(), plan.outline());
        assert_eq!(copy.modules().len(), plan.modules().len() + plan.blockages().len());
        for (a, b) in copy.modules().iter().zip(plan.modules()) {
            assert_eq!((&a.name, a.shape, a.fixed), (&b.name, b.shape, b.fixed));
            assert_eq!(
                a.placement.map(|at| (at.rect.x, at.rect.y)),
                b.placement.map(|at| (at.rect.x, at.rect.y))
            );
        }
        assert!(
            copy.nets().map(|net| (net.weight, net.pins)).eq(plan.nets().map(|net| (net.weight, net.pins)))
        );
    }
}
