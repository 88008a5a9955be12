//! The hierarchy that the names of instances tell.

/// A longer path is cut at a level, so that a cluster's name stays within the limit on names.
const MAX_PATH_BYTES: usize = 1000;

/// Whether synthesis made the name up, so that it says nothing of where the cell belongs.
fn is_anonymous(name: &str) -> bool {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    name.trim_start_matches('\\').starts_with('$') || name.strip_prefix('_').is_some_and(is_number)
}

/// The path of the ancestor that is one level below the first `depth` bytes of a name. Netlists that were
/// flattened have dots in place of the divider, or escape it.
fn ancestor(name: &str, depth: usize, divider: char) -> Option<&str> {
    let separator = if name.contains(divider) { divider } else { '.' };
    let start = if depth == 0 { 0 } else { depth + name[depth..].find(separator)? + separator.len_utf8() };
    let path = name[..start + name[start..].find(separator)?].trim_end_matches('\\');
    (depth < path.len() && path.len() <= MAX_PATH_BYTES).then_some(path)
}

/// The paths of the instances that a name is in, from the top down.
pub(crate) fn ancestors(name: &str, divider: char) -> impl Iterator<Item = &str> {
    std::iter::successors(ancestor(name, 0, divider), move |path| ancestor(name, path.len(), divider))
}

/// The deepest instance that more than half of the cells are in, or nothing for the top level.
pub(super) fn common_path<'a>(cells: impl Iterator<Item = &'a str>, divider: char) -> &'a str {
    let mut names: Vec<&str> = cells.filter(|name| !is_anonymous(name)).collect();
    let count = names.len();
    let mut path = "";
    loop {
        let depth = path.len();
        names.sort_by_cached_key(|name| ancestor(name, depth, divider));
        let median = names.get(names.len() / 2).and_then(|name| ancestor(name, depth, divider));
        names.retain(|name| ancestor(name, depth, divider) == median);
        match median {
            Some(deeper) if 2 * names.len() > count => path = deeper,
            _ => return path,
        }
    }
}
