//! The `pef` command, as a shell runs it.

mod faults;
mod placing;
mod planning;

use std::path::Path;
use std::process::Command;

/// A scratch folder that holds the example chip and the sample designs.
struct Shell(tempfile::TempDir);

struct Outcome {
    /// `None` after a signal.
    code: Option<i32>,
    out: String,
    errors: String,
}

impl Shell {
    fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        assert_eq!(shell.run(r#"cp "$ROOT"/examples/soc/* "$ROOT"/tests/files/data/* ."#).code, Some(0));
        shell
    }

    /// Runs a script with `pef` on its path.
    fn run(&self, script: &str) -> Outcome {
        let folder = Path::new(env!("CARGO_BIN_EXE_pef")).parent().unwrap();
        let output = Command::new("sh")
            .args(["-c", script])
            .env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()))
            .env("ROOT", env!("CARGO_MANIFEST_DIR"))
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code(), out, errors }
    }

    /// The standard output of a script that must succeed.
    fn succeed(&self, script: &str) -> String {
        let Outcome { code, out, errors } = self.run(&format!("set -e\n{script}"));
        assert_eq!(code, Some(0), "{script}\n{out}{errors}");
        out
    }

    fn fail(&self, script: &str, code: i32, message: &str) {
        let outcome = self.run(script);
        assert!(
            outcome.code == Some(code) && outcome.errors.contains(message),
            "{script}: {:?} {}",
            outcome.code,
            outcome.errors
        );
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }
}
