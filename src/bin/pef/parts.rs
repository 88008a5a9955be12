//! `pef where`: the parts of the installation that this program belongs to.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Each part's name, and its path. That starts at the prefix, or at the library folder `lib`.
pub const PARTS: [(&str, &str); 8] = [
    ("prefix", ""),
    ("include", "include"),
    ("lib", "lib"),
    ("pkgconfig", "lib/pkgconfig"),
    ("cmake", "lib/cmake/pef"),
    ("tcl", "lib/tcltk"),
    ("orfs", "lib/tcltk/pef/flow_hook.tcl"),
    ("siliconcompiler", "lib/tcltk/pef/siliconcompiler_hook.tcl"),
];

/// Prints the path of one part, or a table of all that are there.
pub fn print(wanted: Option<&str>) -> Result<(), Box<dyn std::error::Error>> {
    let program = std::env::current_exe()?.canonicalize()?;
    let prefix = program.ancestors().nth(2).unwrap_or(Path::new("/"));
    let lib = library_folder(prefix).ok_or_else(|| {
        let advice = "use the pef of a wheel, of an archive or of `make install`";
        format!("{} is the command alone, with no libraries around it: {advice}", program.display())
    })?;
    let mut text = Vec::new();
    for (name, path) in PARTS.into_iter().filter(|&(name, _)| wanted.is_none_or(|wanted| wanted == name)) {
        let path = Path::new(path).strip_prefix("lib").map_or(prefix.join(path), |rest| lib.join(rest));
        match (path.exists(), wanted) {
            (true, None) => write!(text, "{name:16}")?,
            (true, Some(_)) => {}
            (false, None) => continue,
            (false, Some(_)) => return Err(format!("{} was not installed", path.display()).into()),
        }
        // `components` drops a trailing slash.
        text.extend(path.components().as_path().as_os_str().as_encoded_bytes());
        text.push(b'\n');
    }
    Ok(std::io::stdout().write_all(&text)?)
}

/// `make install` may have been given a `LIBDIR` such as `lib64` or `lib/x86_64-linux-gnu`.
fn library_folder(prefix: &Path) -> Option<PathBuf> {
    let within = prefix.join("lib").read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut folders = [prefix.join("lib"), prefix.join("lib64")].into_iter().chain(within);
    folders.find(|folder| folder.join("pkgconfig/pef.pc").exists())
}
