//! Small designs to test on. A micron is 1000 units, the grid is 5, and rows are 1000 high.

use pef::{Error, Floorplan, Format, LogLevel, Monitor, Rect};
use tempfile::TempDir;

/// `RAM` is 20 x 10 with its pins on the left edge, and `CELL` is 1 x 1.
pub const LEF: &str = "\
VERSION 5.8 ;
MANUFACTURINGGRID 0.005 ;
LAYER flat TYPE ROUTING ; DIRECTION HORIZONTAL ; END flat
LAYER upright TYPE ROUTING ; DIRECTION VERTICAL ; END upright
SITE unit CLASS CORE ; SIZE 1 BY 1 ; END unit
MACRO CELL CLASS CORE ; SIZE 1 BY 1 ; END CELL
MACRO RAM
  CLASS BLOCK ; SIZE 20 BY 10 ; SYMMETRY X Y R90 ;
  PIN d[0] PORT LAYER flat ; RECT 0 1.98 0.2 2.08 ; END END d[0]
  PIN d[1] PORT LAYER flat ; RECT 0 2.58 0.2 2.68 ; END END d[1]
  PIN VDD USE POWER ; PORT LAYER flat ; RECT 0 9 20 9.1 ; END END VDD
END RAM
";

/// The LEF text of a macro without pins.
pub fn block(name: &str, width: f64, height: f64) -> String {
    format!("MACRO {name} CLASS BLOCK ; SIZE {width} BY {height} ; SYMMETRY X Y ; END {name}\n")
}

/// A DEF file with a core of `width` x `height` microns at the origin. `body` starts on line 7.
pub fn def(width: i64, height: i64, body: &str) -> String {
    let (right, top) = (1000 * width, 1000 * height);
    format!(
        "DESIGN test ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( {right} {top} ) ;\n\
         ROW first unit 0 0 N DO {width} BY 1 STEP 1000 0 ;\nROW last unit 0 {} FS DO {width} BY 1 STEP 1000 0 ;\n\
         TRACKS Y 100 DO {} STEP 200 LAYER flat ;\n{body}END DESIGN\n",
        top - 1000,
        5 * height
    )
}

/// The same with all its rows, and with tracks of both directions.
pub fn full_def(width: i64, height: i64, body: &str) -> String {
    let row = |y: i64| format!("ROW r{y} unit 0 {} N DO {width} BY 1 STEP 1000 0 ;\n", 1000 * y);
    let rows: String = (1..height - 1).map(row).collect();
    def(width, height, &format!("{rows}TRACKS X 100 DO {} STEP 200 LAYER upright ;\n{body}", 5 * width))
}

/// A section with one entry on each line.
pub fn section<T: AsRef<str>>(name: &str, entries: impl IntoIterator<Item = T>) -> String {
    let entries: Vec<String> = entries.into_iter().map(|entry| format!("- {} ;\n", entry.as_ref())).collect();
    format!("{name} {} ;\n{}END {name}\n", entries.len(), entries.concat())
}

/// A port on the net of its own name, at a point in microns.
pub fn port(name: &str, x: i64, y: i64) -> String {
    format!("{name} + NET {name} + FIXED ( {} {} ) N", 1000 * x, 1000 * y)
}

/// Macros `ram0`, `ram1` and so on in a chain, each with cells of its own.
pub fn chain(macros: usize, cells_each: usize) -> String {
    let cells = || (0..macros).flat_map(|m| (0..cells_each).map(move |c| (m, c)));
    let components =
        (0..macros).map(|m| format!("ram{m} RAM")).chain(cells().map(|(m, c)| format!("g{m}_{c} CELL")));
    let links = (1..macros).map(|m| format!("link{m} ( ram{} d[1] ) ( ram{m} d[0] )", m - 1));
    let local = cells().map(|(m, c)| match c {
        0 => format!("n{m}_0 ( g{m}_0 A ) ( ram{m} d[1] )"),
        _ => format!("n{m}_{c} ( g{m}_{c} A ) ( g{m}_{} Y )", c / 2),
    });
    section("COMPONENTS", components) + &section("NETS", links.chain(local))
}

#[derive(Default)]
pub struct Warnings(pub Vec<String>);

impl Monitor for Warnings {
    fn log(&mut self, level: LogLevel, message: &str) {
        self.0.extend((level == LogLevel::Warning).then(|| message.into()));
    }
}

impl Warnings {
    /// Whether one warning has all `parts`.
    pub fn mention(&self, parts: &[&str]) -> bool {
        self.0.iter().any(|warning| parts.iter().all(|part| warning.contains(part)))
    }
}

pub struct Chip {
    pub plan: Floorplan,
    pub warnings: Warnings,
    pub folder: TempDir,
}

impl Chip {
    /// Reads the bytes as `test.lef` and `test.def`.
    pub fn from_bytes(lef: &[u8], def: &[u8], options: &[(&str, &str)]) -> Result<Self, Error> {
        let (mut plan, mut warnings, folder) =
            (Floorplan::default(), Warnings::default(), TempDir::new().unwrap());
        options.iter().try_for_each(|(name, value)| plan.set_option(name, value))?;
        std::fs::write(folder.path().join("test.lef"), lef).unwrap();
        std::fs::write(folder.path().join("test.def"), def).unwrap();
        plan.read_lef(folder.path().join("test.lef"), &mut warnings)?;
        plan.read_design(folder.path().join("test.def"), &mut warnings)?;
        Ok(Self { plan, warnings, folder })
    }

    /// Reads a DEF with [`LEF`] and further masters.
    pub fn read(masters: &str, def: &str, options: &[(&str, &str)]) -> Self {
        Self::from_bytes(format!("{LEF}{masters}").as_bytes(), def.as_bytes(), options).unwrap()
    }

    /// Reads and runs. The result must be legal by pef's checker, and by a plain one.
    pub fn placed(masters: &str, def: &str, options: &[(&str, &str)]) -> Self {
        let mut chip = Self::read(masters, def, options);
        chip.plan.run(&mut chip.warnings).unwrap();
        chip.assert_legal();
        chip
    }

    pub fn assert_legal(&self) {
        assert_eq!(self.plan.violations(), []);
        let is_hard = |module: &&pef::Module| matches!(module.shape, pef::Shape::Hard { .. });
        let macros: Vec<_> = self.plan.modules().iter().filter(is_hard).collect();
        for module in macros.iter().filter(|module| !module.fixed) {
            let rect = module.placement.unwrap().rect;
            assert!(holds(self.plan.outline(), rect), "{} leaves the core", module.name);
            let others = macros
                .iter()
                .filter(|other| other.name != module.name)
                .map(|other| other.placement.unwrap().rect);
            for other in others.chain(self.plan.blockages().iter().copied()) {
                assert!(gap(rect, other) > -1e-6, "{} overlaps {other:?}", module.name);
            }
        }
    }

    pub fn module(&self, name: &str) -> pef::Module {
        self.plan.module(self.plan.find_module(name).unwrap()).unwrap().clone()
    }

    pub fn rect(&self, name: &str) -> Rect {
        self.module(name).placement.unwrap().rect
    }

    pub fn change(&mut self, name: &str, change: impl FnOnce(pef::Module) -> pef::Module) {
        self.plan.set_module(self.plan.find_module(name).unwrap(), change(self.module(name))).unwrap();
    }

    pub fn bytes(&self, format: Format) -> Result<Vec<u8>, Error> {
        let path = self.folder.path().join("output");
        self.plan.write(&path, Some(format)).map(|()| std::fs::read(path).unwrap())
    }

    pub fn text(&self, format: Format) -> String {
        String::from_utf8(self.bytes(format).unwrap()).unwrap()
    }
}

/// The distance along the axis that parts two boxes most; negative if they overlap.
pub fn gap(a: Rect, b: Rect) -> f64 {
    (a.x - b.right()).max(b.x - a.right()).max(a.y - b.top()).max(b.y - a.top())
}

/// The least distance from `inner` to an edge of `outer`; negative if it crosses one.
pub fn inset(outer: Rect, inner: Rect) -> f64 {
    (inner.x - outer.x)
        .min(inner.y - outer.y)
        .min(outer.right() - inner.right())
        .min(outer.top() - inner.top())
}

pub fn holds(outer: Rect, inner: Rect) -> bool {
    inset(outer, inner) > -1e-6
}

/// Microns as database units, which must be whole.
pub fn units(microns: f64) -> i64 {
    let whole = (microns * 1000.0).round();
    assert!((microns * 1000.0 - whole).abs() < 1e-6, "{microns} is not a whole number of units");
    whole as i64
}

#[track_caller]
pub fn assert_error(error: &Error, kind: pef::ErrorKind, parts: &[&str]) {
    assert!(error.kind() == kind && parts.iter().all(|part| error.message().contains(part)), "{error:?}");
}
