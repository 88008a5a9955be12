//! The one place that writes files. A failure or a kill leaves the old files whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::format::is_packed;
use crate::base::error::{Error, ErrorKind, Result};

/// As many as the kernel follows.
const MAX_LINKS: usize = 40;

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($text:expr, $($line:tt)+) => {{
        let _ = std::fmt::Write::write_fmt(&mut *$text, format_args!($($line)+));
        $text.push('\n');
    }};
}
pub(crate) use put;

fn failed(path: &Path, cause: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot write {}: {cause}", path.display()))
}

/// Whether it is a device, a pipe or an open stream.
pub(crate) fn is_stream(path: &Path) -> bool {
    follow_links(path).is_ok_and(|target| is_open_stream(&target))
        || fs::metadata(path).is_ok_and(|old| !old.is_file())
}

pub(crate) fn make_folder_of(path: &Path) -> Result<()> {
    fs::create_dir_all(path.with_file_name("")).map_err(|cause| failed(path, cause))
}

/// Fails if the file cannot be written, and leaves it as it is.
pub(crate) fn check(path: &Path) -> Result<()> {
    let names_folder = path.to_string_lossy().ends_with('/');
    let tried = match fs::metadata(path) {
        // To open and close a pipe would end it for its reader.
        Ok(old) if !old.is_dir() && is_stream(path) => Ok(()),
        Err(cause) if names_folder || cause.kind() != io::ErrorKind::NotFound => Err(cause),
        _ => stage(path, &[]).map(drop),
    };
    tried.map_err(|cause| failed(path, cause))
}

/// Replaces the files once all of them are written. A name that ends in `.gz` is packed.
pub(crate) fn write(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.extend(stage(path, bytes).map_err(|cause| failed(path, cause))?);
    }
    staged
        .into_iter()
        .try_for_each(|(copy, target)| copy.persist(&target).map_err(|cause| failed(&target, cause.error)))
}

/// A complete copy beside its target, and that target. A device or a stream is written at once.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<(TempPath, PathBuf)>> {
    let packed = is_packed(path);
    let (old, target) = (fs::metadata(path).ok(), follow_links(path)?);
    if let Some(old) = &old {
        // Opening also refuses a folder or a read-only file, which a rename would replace.
        let mut file = OpenOptions::new().append(true).open(path)?;
        if !old.is_file() || is_open_stream(&target) {
            return fill(&mut file, bytes, packed).map(|()| None);
        }
    }
    // `create_new` gives the permissions of any new file, where tempfile's own would be private.
    let copy = tempfile::Builder::new()
        .prefix(".pef-")
        .make_in(target.with_file_name("."), |name| File::create_new(name));
    let (mut file, copy) = copy?.into_parts();
    if let Some(old) = &old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    fill(&mut file, bytes, packed)?;
    if old.is_some() {
        // A network file system reports a full disk only now.
        file.sync_data()?;
    }
    Ok(Some((copy, target)))
}

fn fill(file: &mut File, bytes: &[u8], packed: bool) -> io::Result<()> {
    if !packed {
        return file.write_all(bytes);
    }
    let mut packer = flate2::write::GzEncoder::new(file, flate2::Compression::fast());
    packer.write_all(bytes)?;
    packer.try_finish()
}

/// Such as `/dev/stdout`. Whatever file is behind it belongs to whoever opened it.
fn is_open_stream(path: &Path) -> bool {
    path.starts_with("/proc") || path.starts_with("/dev/fd")
}

/// The file that a symbolic link stands for, whether or not it exists yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_open_stream(&path) => path = path.with_file_name(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
