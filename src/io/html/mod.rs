//! The HTML report: one page that holds its style, its script and its data, and loads nothing.

mod buses;
mod data;
mod geometry;

use std::io::Write;
use std::path::Path;

use base64::{Engine, engine::general_purpose::STANDARD};
use flate2::{Compression, write::GzEncoder};

use super::{format::unpacked, subject::Subject};
use crate::model::Comparison;

/// The script's modules, each after those that it imports.
const MODULES: &[&str] = &[
    include_str!("page/numbers.js"),
    include_str!("page/elements.js"),
    include_str!("page/design.js"),
    include_str!("page/nets.js"),
    include_str!("page/load.js"),
    include_str!("page/connections.js"),
    include_str!("page/scene.js"),
    include_str!("page/pen.js"),
    include_str!("page/paint.js"),
    include_str!("page/canvas.js"),
    include_str!("page/navigation.js"),
    include_str!("page/links.js"),
    include_str!("page/search.js"),
    include_str!("page/overview.js"),
    include_str!("page/details.js"),
    include_str!("page/layers.js"),
    include_str!("page/trouble.js"),
    include_str!("page/tables.js"),
    include_str!("page/channels.js"),
    include_str!("page/candidates.js"),
    include_str!("page/run.js"),
    include_str!("page/main.js"),
];

/// The modules as one. So their imports must each be one line, and their top-level names must differ.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}

/// The data is gzipped JSON in Base64, in which no text of the user's can be taken for markup.
pub(crate) fn render(subject: &Subject, compared: Option<&Comparison>, path: &Path) -> String {
    let title = unpacked(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut packer = GzEncoder::new(Vec::new(), Compression::new(4));
    let written = packer.write_all(data::all(subject, compared, &title).to_string().as_bytes());
    let packed = written.and_then(|()| packer.finish()).expect("memory takes any bytes");
    include_str!("page/page.html")
        .replace("/* style */", include_str!("page/page.css"))
        .replace("/* script */", &script())
        .replace("<!-- data -->", &STANDARD.encode(packed))
}
