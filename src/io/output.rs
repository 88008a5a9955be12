//! The one place that writes files. A failure or a kill leaves the old files whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::is_packed;
use crate::base::error::{Error, ErrorKind, Result};

/// As many as the kernel follows.
const MAX_LINKS: usize = 40;

/// A complete copy beside its target. Dropping it before `commit` removes it.
struct Staged {
    copy: Option<PathBuf>,
    target: PathBuf,
}

impl Staged {
    fn commit(&mut self) -> io::Result<()> {
        if let Some(copy) = &self.copy {
            fs::rename(copy, &self.target)?;
        }
        self.copy = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(copy) = &self.copy {
            let _ = fs::remove_file(copy);
        }
    }
}

/// Replaces the files once all of them are written. A name that ends in `.gz` is packed.
pub(crate) fn write(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let failed = |path: &Path, cause: io::Error| {
        Error::new(ErrorKind::Io, format!("cannot write {}: {cause}", path.display()))
    };
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.push(stage(path, bytes).map_err(|cause| failed(path, cause))?);
    }
    staged.iter_mut().try_for_each(|file| file.commit().map_err(|cause| failed(&file.target, cause)))
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<Staged> {
    let packed = is_packed(path);
    let (old, target) = (fs::metadata(path).ok(), follow_links(path)?);
    if let Some(old) = &old {
        // Opening also refuses a folder or a read-only file, which a rename would replace.
        let mut file = OpenOptions::new().append(true).open(path)?;
        if !old.is_file() || is_open_stream(&target) {
            fill(&mut file, bytes, packed)?;
            return Ok(Staged { copy: None, target });
        }
    }
    let (copy, mut file) = create_beside(&target)?;
    let staged = Staged { copy: Some(copy), target };
    if let Some(old) = &old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    fill(&mut file, bytes, packed)?;
    if old.is_some() {
        // A network file system reports a full disk only now.
        file.sync_data()?;
    }
    Ok(staged)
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

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0u32;
    loop {
        let copy = target.with_file_name(format!(".pef-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&copy) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((copy, created?)),
        }
    }
}
