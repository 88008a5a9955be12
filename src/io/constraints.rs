//! Constraints as a person writes them, one to a line: `[prefer WEIGHT] KIND: NAMES`.

use std::collections::HashSet;

use super::pattern::{matches, symbols};
use crate::base::error::{Result, fail};
use crate::model::{Constraint, ConstraintKind, Design, ModuleId};

/// The letters that the patterns of one text may compare: about a second's worth.
const MAX_COMPARISONS: usize = 1_000_000_000;

struct Reader<'a> {
    /// The modules that a pattern can stand for.
    candidates: &'a [ModuleId],
    compared: usize,
}

/// The words before any comment. A word in double quotes may hold blanks.
fn words(text: &str) -> Result<Vec<&str>> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() && !rest.starts_with('#') {
        let split = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"'),
            None => rest.split_once(char::is_whitespace).or(Some((rest, ""))),
        };
        let Some((word, after)) = split else { fail!(Parse, "a quote is not closed") };
        words.push(word);
        rest = after.trim_start();
    }
    Ok(words)
}

impl Reader<'_> {
    /// A word is a module's name, or else a pattern of names or of a tag's values, whose modules come in the
    /// design's order.
    fn modules(&mut self, design: &Design, words: &[&str]) -> Result<Vec<ModuleId>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for word in words {
            if let Some(id) = design.find_module(word) {
                found.push(id);
                seen.insert(id);
                continue;
            }
            let is_key = |key: &String| design.modules().iter().any(|module| module.tags.contains_key(key));
            let tag = word.split_once('=').map(|(key, value)| (key.to_lowercase(), value));
            let tag = tag.filter(|(key, _)| is_key(key));
            let pattern = symbols(tag.as_ref().map_or(word, |(_, value)| value), '?');
            let mut matched = false;
            for &id in self.candidates {
                let module = &design.modules()[id.index()];
                let text = tag.as_ref().map_or(Some(&module.name), |(key, _)| module.tags.get(key));
                self.compared += 1;
                if text.is_some_and(|text| matches(&pattern, text, &mut self.compared)) {
                    matched = true;
                    found.extend(seen.insert(id).then_some(id));
                }
                if self.compared > MAX_COMPARISONS {
                    fail!(Limit, "the patterns need more than {MAX_COMPARISONS} comparisons");
                }
            }
            if !matched {
                fail!(Parse, "no module matches '{word:.200}'");
            }
        }
        Ok(found)
    }

    fn constraint(&mut self, design: &Design, line: &str) -> Result<Constraint> {
        let Some((head, names)) = line.split_once(':').filter(|(head, _)| !head.contains('#')) else {
            fail!(Parse, "a constraint is a kind, a colon and names, such as 'edge left: phy'")
        };
        let (weight, kind) = match words(head)?[..] {
            [word, weight, ref kind @ ..] if word.eq_ignore_ascii_case("prefer") => {
                let Ok(weight) = weight.parse() else {
                    fail!(
                        Parse,
                        "'prefer' needs a weight, in percent of the wirelength, and not '{weight:.80}'"
                    )
                };
                (Some(weight), kind.join(" "))
            }
            ref kind => (None, kind.join(" ")),
        };
        let (kind, names): (ConstraintKind, _) = (kind.parse()?, words(names)?);
        let sides = names.split(|word| *word == "|").map(|side| self.modules(design, side));
        let modules = match &sides.collect::<Result<Vec<_>>>()?[..] {
            [all] if all.is_empty() => fail!(Parse, "the constraint {kind} names no module"),
            [all] => all.clone(),
            [a, b] if kind.is_paired() && a.len() == b.len() => {
                a.iter().zip(b).flat_map(|(&a, &b)| [a, b]).collect()
            }
            [a, b] if kind.is_paired() => {
                fail!(Parse, "{} modules cannot mirror {}", a.len(), b.len())
            }
            _ => fail!(Parse, "only a mirror has a '|', and only one"),
        };
        Ok(Constraint { weight, ..Constraint::required(kind, modules) })
    }
}

/// What the constraints of a text are named after: the file's name, and for further texts of that name
/// `name(2)`, `name(3)` and so on.
fn label(source: &str, earlier: &[Constraint]) -> String {
    let file = source.rsplit('/').next().unwrap_or(source);
    let ordinal = |constraint: &Constraint| match constraint.name.rsplit_once(':')?.0.strip_prefix(file)? {
        "" => Some(1),
        rest => rest.strip_prefix('(')?.strip_suffix(')')?.parse::<u32>().ok(),
    };
    // Constraints keep their order, so the last has the highest ordinal.
    match earlier.iter().rev().find_map(ordinal) {
        Some(last) => format!("{file}({})", u64::from(last) + 1),
        None => file.into(),
    }
}

/// Hands each constraint of a text to `add`, named by the text's [`label`] and the line.
pub(crate) fn read(
    text: &str,
    source: &str,
    design: &mut Design,
    candidates: &[ModuleId],
    add: impl Fn(&mut Design, Constraint) -> Result<usize>,
) -> Result<()> {
    let (mut reader, text) = (Reader { candidates, compared: 0 }, text.replace("\r\n", "\n"));
    let label = label(source, design.constraints());
    for (line, number) in text.split(['\n', '\r']).map(str::trim).zip(1..) {
        if !line.is_empty() && !line.starts_with('#') {
            let name = format!("{label}:{number}");
            let added =
                reader.constraint(design, line).and_then(|constraint| add(design, constraint.named(name)));
            added.map_err(|error| error.in_file(|cause| format!("{source}:{number}: {cause}")))?;
        }
    }
    Ok(())
}
