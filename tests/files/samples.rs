//! A scratch copy of the files in `data/`, to change and read.

use std::fs;
use std::path::{Path, PathBuf};

use pef::{Floorplan, LogLevel, Module, Monitor};

pub struct Samples {
    _scratch: tempfile::TempDir,
    pub folder: PathBuf,
}

#[derive(Default)]
pub struct Warnings(pub Vec<String>);

impl Monitor for Warnings {
    fn log(&mut self, level: LogLevel, message: &str) {
        if level == LogLevel::Warning {
            self.0.push(message.into());
        }
    }
}

impl Samples {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path().join("mes données");
        fs::create_dir(&folder).unwrap();
        for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/data")).unwrap() {
            let file = file.unwrap();
            fs::copy(file.path(), folder.join(file.file_name())).unwrap();
        }
        Self { _scratch: scratch, folder }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// The names of all files, in order.
    pub fn names(&self) -> Vec<String> {
        let files = fs::read_dir(&self.folder).unwrap();
        let mut names: Vec<_> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// Replaces the first `old` in a file.
    pub fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = self.text(name);
        assert!(text.contains(old), "{name} does not hold {old}");
        self.put(name, text.replacen(old, new, 1))
    }

    /// The design and its warnings.
    pub fn read_with(&self, name: &str, options: &[(&str, &str)]) -> pef::Result<(Floorplan, Vec<String>)> {
        let (mut plan, mut warnings) = (Floorplan::default(), Warnings::default());
        options.iter().try_for_each(|(name, value)| plan.set_option(name, value))?;
        plan.read_design(self.path(name), &mut warnings)?;
        Ok((plan, warnings.0.iter().map(|warning| self.without_folder(warning)).collect()))
    }

    pub fn read(&self, name: &str) -> Floorplan {
        self.read_with(name, &[]).unwrap().0
    }

    pub fn without_folder(&self, message: &str) -> String {
        message.replace(&format!("{}/", self.folder.display()), "")
    }
}

pub fn module<'a>(plan: &'a Floorplan, name: &str) -> &'a Module {
    plan.module(plan.find_module(name).unwrap()).unwrap()
}
