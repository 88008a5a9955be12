//! Writes a whole design: an `.aux` file and the five that it lists.

use std::path::{Path, PathBuf};

use super::pl;
use super::rows::writable;
use crate::base::error::{Result, fail};
use crate::io::format::{is_packed, unpacked};
use crate::io::output::put;
use crate::model::{Design, Halo, Module, Orientation, Rect, Shape};

/// The paths and the contents of the files. They share the name of `path`, whatever its extension.
pub(crate) fn render_design(design: &Design, path: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let design = &with_blockages_as_blocks(design)?;
    if design.modules().iter().all(Module::is_pad) {
        fail!(InvalidArgument, "Bookshelf cannot hold a design with no blocks: save it as .json");
    }
    let sibling = |kind: &str| {
        unpacked(path).with_extension(format!("{kind}{}", if is_packed(path) { ".gz" } else { "" }))
    };
    let (nets, weights) = nets(design)?;
    let mut files = vec![
        (sibling("blocks"), blocks(design)?),
        (sibling("nets"), nets),
        (sibling("wts"), weights),
        (sibling("pl"), pl::render(design)?),
        (sibling("scl"), rows(design.outline())),
    ];
    let names: Vec<_> =
        files.iter().map(|(path, _)| path.file_name().unwrap_or_default().to_string_lossy()).collect();
    let aux = format!("RowBasedPlacement : {}\n", names.join(" "));
    files.push((sibling("aux"), aux));
    Ok(files.into_iter().map(|(path, text)| (path, text.into_bytes())).collect())
}

fn with_blockages_as_blocks(design: &Design) -> Result<std::borrow::Cow<'_, Design>> {
    let mut whole = std::borrow::Cow::Borrowed(design);
    for (index, rect) in design.blockages().iter().enumerate() {
        let name = unused(format!("blockage{index}"), |name| design.find_module(name).is_some());
        let block = Module::hard(name, rect.width, rect.height).at(rect.x, rect.y, Orientation::N);
        whole.to_mut().add_module(Module { fixed: true, ..block })?;
    }
    Ok(whole)
}

fn unused(mut name: String, taken: impl Fn(&str) -> bool) -> String {
    while taken(&name) {
        name.push('_');
    }
    name
}

fn blocks(design: &Design) -> Result<String> {
    if !design.constraints().is_empty() {
        fail!(
            InvalidArgument,
            "Bookshelf cannot hold {}: save the design as .json",
            design.describe_constraint(0)
        );
    }
    let (lines, [mut soft, mut hard, mut pads]) = (&mut String::new(), [0; 3]);
    for module in design.modules() {
        let name = writable(&module.name)?;
        if module.halo != Halo::default() || module.fence.is_some() {
            fail!(
                InvalidArgument,
                "Bookshelf cannot hold the halo or fence of '{name}': save the design as .json"
            );
        }
        match module.shape {
            Shape::Soft { area, min_aspect, max_aspect } => {
                soft += 1;
                put!(lines, "{name} softrectangular {area} {min_aspect} {max_aspect}");
            }
            Shape::Hard { width: w, height: h } => {
                hard += 1;
                let rectangle = [(0.0, 0.0), (0.0, h), (w, h), (w, 0.0)];
                let corners = module.polygon.as_ref().map_or(&rectangle[..], |polygon| polygon.corners());
                let points: String = corners.iter().map(|(x, y)| format!(" ({x}, {y})")).collect();
                put!(lines, "{name} hardrectilinear {}{points}", corners.len());
            }
            Shape::Pad => {
                pads += 1;
                put!(lines, "{name} terminal");
            }
        }
    }
    Ok(format!(
        "UCSC blocks 1.0\n\nNumSoftRectangularBlocks : {soft}\nNumHardRectilinearBlocks : {hard}\n\
         NumTerminals : {pads}\n\n{lines}"
    ))
}

/// The `.nets` and the `.wts` file.
fn nets(design: &Design) -> Result<(String, String)> {
    let mut nets =
        format!("UCLA nets 1.0\n\nNumNets : {}\nNumPins : {}\n\n", design.net_count(), design.pin_count());
    let mut weights = String::from("UCLA wts 1.0\n\n");
    for (index, net) in design.nets().enumerate() {
        let name = match net.name {
            // A weight finds its net by name.
            "" if net.weight != 1.0 => unused(format!("net{index}"), |name| design.find_net(name).is_some()),
            "" => String::new(),
            name => writable(name)?.into(),
        };
        put!(&mut nets, "NetDegree : {}{}{name}", net.pins.len(), if name.is_empty() { "" } else { " " });
        if net.weight != 1.0 {
            put!(&mut weights, "{name} {}", net.weight);
        }
        for pin in net.pins {
            let owner = &design.modules()[pin.module.index()].name;
            if pin.dx == 0.0 && pin.dy == 0.0 {
                put!(&mut nets, "{owner} B");
            } else {
                put!(&mut nets, "{owner} B : %{} %{}", percentage(pin.dx), percentage(pin.dy));
            }
        }
    }
    Ok((nets, weights))
}

/// Digits that read back as exactly `fraction`.
fn percentage(fraction: f64) -> String {
    let rounded = (fraction * 1e10).round() / 1e8;
    if rounded / 100.0 == fraction { rounded.to_string() } else { format!("{fraction}e2") }
}

/// One row of one site.
fn rows(Rect { x, y, width, height }: Rect) -> String {
    format!(
        "UCLA scl 1.0\n\nNumRows : 1\n\nCoreRow Horizontal\n Coordinate : {y}\n Height : {height}\n \
         Sitewidth : {width}\n Sitespacing : {width}\n Siteorient : N\n Sitesymmetry : Y\n \
         SubrowOrigin : {x} NumSites : 1\nEnd\n"
    )
}
