//! The rules of `CONTRIBUTING.md` that rustfmt and clippy do not hold the source to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MAX_WIDTH: usize = 110;

/// Each source file's module path and text.
fn sources(folder: &Path, module: &[String], found: &mut Vec<(Vec<String>, String)>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = if ["mod", "lib"].contains(&&*name) { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            sources(&path, &own, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push((own, std::fs::read_to_string(path).unwrap()));
        }
    }
}

fn all_sources() -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    sources(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    found
}

/// The paths that start with `crate` or `super`, with their braces spelled out.
fn paths(text: &str) -> Vec<Vec<&str>> {
    let (mut found, mut prefixes, mut path) = (Vec::new(), Vec::<Vec<&str>>::new(), Vec::new());
    for piece in text.split_inclusive(|c: char| !(c.is_alphanumeric() || c == '_')) {
        let word = piece.trim_end_matches(|c: char| !(c.is_alphanumeric() || c == '_'));
        if !word.is_empty() && (!path.is_empty() || piece == "crate:" || piece == "super:") {
            path.push(word);
        }
        match &piece[word.len()..] {
            ":" => {}
            "{" if word.is_empty() && !path.is_empty() => prefixes.push(path.clone()),
            end => {
                found.extend((!word.is_empty() && !path.is_empty()).then(|| path.clone()));
                if end == "}" {
                    prefixes.pop();
                }
                path = prefixes.last().cloned().unwrap_or_default();
            }
        }
    }
    found
}

#[test]
fn imports_run_one_way() {
    let sources = all_sources();
    let mut edges = BTreeSet::new();
    for (module, text) in sources.iter().filter(|(module, _)| module.first().is_some_and(|top| top != "bin"))
    {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        for path in paths(&code.filter(|line| !line.trim_start().starts_with("//")).collect::<String>()) {
            let mut target = module.clone();
            for word in path {
                match word {
                    "crate" => target.clear(),
                    "super" => _ = target.pop(),
                    _ => target.push(word.into()),
                }
            }
            while !sources.iter().any(|(known, _)| *known == target) {
                target.pop();
            }
            let common = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            // The C interface is a client of the public one, which `lib.rs` holds.
            let is_own_folder =
                common == target.len() && target != *module && !(target.is_empty() && module[0] == "ffi");
            assert!(!is_own_folder, "{module:?} imports from {target:?}, which declares it");
            if common < module.len().min(target.len()) {
                edges.insert([module, &target].map(|path| path[..=common].join("/")));
            }
        }
    }
    assert!(edges.contains(&["solver", "model"].map(String::from)) && edges.len() > 100);
    // What imports nothing that is left can go, until only circles remain.
    while let Some(leaf) =
        edges.iter().map(|[_, to]| to).find(|to| edges.iter().all(|[from, _]| from != *to)).cloned()
    {
        edges.retain(|[_, to]| *to != leaf);
    }
    assert!(edges.is_empty(), "these imports lead into a circle: {edges:#?}");
}

#[test]
fn no_line_is_wider_than_rustfmt_would_make_it() {
    for (module, text) in all_sources() {
        let wide = text.lines().find(|line| line.chars().count() > MAX_WIDTH);
        assert_eq!(wide, None, "in {module:?}");
    }
}
