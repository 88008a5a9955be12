//! The experiments of the PeF paper (Li, Peng, Huang and Zhu), and the figures it prints for them.

use std::path::{Path, PathBuf};

pub struct Case {
    pub name: String,
    pub design: PathBuf,
    pub flags: String,
    pub wirelength: f64,
    /// On the authors' machine.
    pub seconds: Option<f64>,
}

pub struct Suite {
    pub name: &'static str,
    pub cases: Vec<Case>,
}

pub const GSRC_FLAGS: &str = "--whitespace 0.1 --aspect 1 --pads scale";
pub const AMI49_FLAGS: &str = "--whitespace 0.15 --aspect 1 --pads scale";

/// The wirelengths of PeF with soft blocks, and of DeFer with hard ones.
const GSRC: [(&str, f64, f64); 3] =
    [("n100", 194_273.0, 208_650.0), ("n200", 349_301.0, 372_546.0), ("n300", 468_235.0, 498_909.0)];
/// In outlines from 1:1 to 4:1.
const OUTLINES: [(&str, &str, [u32; 4]); 5] = [
    ("mcnc-hard", "ami33", [64_134, 65_094, 67_457, 69_615]),
    ("mcnc-hard", "ami49", [668_608, 674_155, 727_192, 761_057]),
    ("gsrc-soft", "n100", [281_655, 281_294, 288_535, 289_199]),
    ("gsrc-soft", "n200", [509_680, 510_658, 523_230, 539_112]),
    ("gsrc-soft", "n300", [576_158, 575_100, 602_310, 656_570]),
];
/// Wirelengths in millions, and seconds.
const HB_PLUS: [(&str, f64, f64); 7] = [
    ("ibm01", 3.00, 4.3),
    ("ibm02", 6.02, 4.3),
    ("ibm03", 8.17, 8.1),
    ("ibm06", 7.91, 7.1),
    ("ibm07", 14.07, 7.2),
    ("ibm11", 24.58, 9.3),
    ("ibm12", 48.96, 15.0),
];
const AMI49_X: [(&str, f64, f64); 5] = [
    ("ami49_10", 2.68, 4.8),
    ("ami49_20", 6.80, 5.4),
    ("ami49_40", 19.03, 13.2),
    ("ami49_100", 65.32, 94.2),
    ("ami49_200", 170.02, 301.2),
];

pub fn suites(folder: &Path) -> [Suite; 5] {
    let case = |name: &str, file: String, flags: &str, wirelength, seconds| Case {
        name: name.into(),
        design: folder.join(file),
        flags: flags.into(),
        wirelength,
        seconds,
    };
    let soft_flags = format!("{GSRC_FLAGS} --soften 3");
    let soft = GSRC
        .map(|(name, length, _)| case(name, format!("gsrc-soft/{name}.blocks"), &soft_flags, length, None));
    let hard = GSRC
        .map(|(name, _, length)| case(name, format!("gsrc-hard/{name}.blocks"), GSRC_FLAGS, length, None));
    let outlines = OUTLINES.iter().flat_map(|(kind, name, lengths)| {
        (1..).zip(lengths).map(move |(aspect, &length)| {
            let flags = format!("--whitespace 0.15 --aspect {aspect} --soften 3");
            case(name, format!("{kind}/{name}.blocks"), &flags, length.into(), None)
        })
    });
    let hb_plus = HB_PLUS.map(|(name, millions, seconds)| {
        case(name, format!("hb-plus/{name}_capo.aux"), "", millions * 1e6, Some(seconds))
    });
    let ami49_x = AMI49_X.map(|(name, millions, seconds)| {
        case(name, format!("ami49_x/{name}.blocks"), AMI49_FLAGS, millions * 1e6, Some(seconds))
    });
    [
        Suite { name: "GSRC soft", cases: soft.into() },
        Suite { name: "Outlines", cases: outlines.collect() },
        Suite { name: "HB+", cases: hb_plus.into() },
        Suite { name: "ami49_x", cases: ami49_x.into() },
        Suite { name: "GSRC hard", cases: hard.into() },
    ]
}
