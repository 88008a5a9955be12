//! Constraints as a person writes them, one to a line: `[prefer WEIGHT] KIND: NAMES`.

use std::collections::{BTreeSet, HashSet};

use super::pattern::{matches, symbols};
use super::properties::Property;
use crate::base::error::{Result, fail};
use crate::model::{Constraint, ConstraintKind, Design, Listing, ModuleId, Net, NetId};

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

/// A tag's value without what varies between those who type or export it: its case, and the `.0` of a whole
/// number.
fn plain_value(value: &str) -> String {
    let whole = value
        .split_once(['.', ','])
        .filter(|(whole, rest)| whole.parse::<i64>().is_ok() && matches!(*rest, "0" | "00"));
    whole.map_or(value, |(whole, _)| whole).to_lowercase()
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
            let tag = word.split_once('=').map(|(key, value)| (key.to_lowercase(), plain_value(value)));
            let tag = tag.filter(|(key, _)| is_key(key));
            let pattern = symbols(tag.as_ref().map_or(word, |(_, value)| value.as_str()), '?');
            let mut matched = false;
            for &id in self.candidates {
                let module = &design.modules()[id.index()];
                let value = tag.as_ref().map(|(key, _)| module.tags.get(key).map(|value| plain_value(value)));
                let text = value.as_ref().map_or(Some(&module.name), Option::as_ref);
                self.compared += 1;
                if text.is_some_and(|text| matches(&pattern, text, &mut self.compared)) {
                    matched = true;
                    found.extend(seen.insert(id).then_some(id));
                }
                self.check_work()?;
            }
            if !matched {
                fail!(Parse, "no module matches '{word:.200}'");
            }
        }
        Ok(found)
    }

    /// Returns the line's constraint, unless it gives its modules a property.
    fn line(&mut self, design: &mut Design, line: &str) -> Result<Option<Constraint>> {
        let Some((head, names)) = line.split_once(':').filter(|(head, _)| !head.contains('#')) else {
            fail!(Parse, "a constraint is a kind, a colon and names, such as 'edge left: phy'")
        };
        let Some(property) = Property::parse(head)? else {
            return self.constraint(design, head, names).map(Some);
        };
        let modules = self.modules(design, &words(names)?)?;
        if modules.is_empty() {
            fail!(Parse, "the line names no module");
        }
        for id in modules {
            design.set_module(id, property.applied(design.module(id)?.clone())?)?;
        }
        Ok(None)
    }

    fn constraint(&mut self, design: &Design, head: &str, names: &str) -> Result<Constraint> {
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
        let sides: Vec<&[&str]> = names.split(|word| *word == "|").collect();
        if sides.iter().any(|side| side.is_empty()) {
            fail!(Parse, "the constraint {kind} names no module");
        }
        if let (Listing::Nets, [words]) = (kind.listing(), &sides[..]) {
            return Ok(Constraint { weight, ..Constraint::on_nets(kind, self.nets(design, words)?) });
        }
        let sets = sides.iter().map(|side| self.modules(design, side)).collect::<Result<Vec<_>>>()?;
        let constraint = match (kind.listing(), &sets[..]) {
            (Listing::Nets, [a, b]) => Constraint::on_nets(kind, nets_between(design, [a, b])?),
            (Listing::Pairs, [a, b]) if a.len() == b.len() => {
                Constraint::required(kind, a.iter().zip(b).flat_map(|(&a, &b)| [a, b]))
            }
            (Listing::Pairs, [a, b]) => fail!(Parse, "{} modules cannot mirror {}", a.len(), b.len()),
            // Single modules are copies of one another.
            (Listing::EqualSets, [all]) => Constraint::on_sets(kind, all.chunks(1)),
            (Listing::TwoSets | Listing::EqualSets, _) | (_, [_]) => Constraint::on_sets(kind, &sets),
            (Listing::Pairs | Listing::Nets, _) => fail!(Parse, "the constraint {kind} has only one '|'"),
            _ => fail!(Parse, "only a mirror, a distance, a length and copies have a '|'"),
        };
        Ok(Constraint { weight, ..constraint })
    }

    /// A word is a net's name, or else a pattern of names.
    fn nets(&mut self, design: &Design, words: &[&str]) -> Result<BTreeSet<NetId>> {
        let mut found = BTreeSet::new();
        for word in words {
            let pattern = symbols(word, '?');
            let matching = design.nets().zip((0..).map(NetId)).filter(|(net, _)| {
                self.compared += 1;
                self.compared <= MAX_COMPARISONS
                    && !net.name.is_empty()
                    && matches(&pattern, net.name, &mut self.compared)
            });
            let ids =
                design.find_net(word).map_or_else(|| matching.map(|(_, id)| id).collect(), |id| vec![id]);
            self.check_work()?;
            if ids.is_empty() {
                fail!(Parse, "no net matches '{word:.200}'; the nets between two modules are 'a | b'");
            }
            found.extend(ids);
        }
        Ok(found)
    }

    fn check_work(&self) -> Result<()> {
        if self.compared > MAX_COMPARISONS {
            fail!(Limit, "the patterns need more than {MAX_COMPARISONS} comparisons");
        }
        Ok(())
    }
}

/// The nets that join a module of the first set to another of the second.
fn nets_between(design: &Design, sets: [&[ModuleId]; 2]) -> Result<Vec<NetId>> {
    let [first, second] = sets.map(|set| set.iter().collect::<HashSet<_>>());
    let joins = |net: &Net| {
        let mut starts = net.pins.iter().filter(|pin| first.contains(&pin.module));
        starts.any(|from| net.pins.iter().any(|to| to.module != from.module && second.contains(&to.module)))
    };
    let nets: Vec<NetId> =
        design.nets().zip((0..).map(NetId)).filter(|(net, _)| joins(net)).map(|(_, id)| id).collect();
    if nets.is_empty() {
        fail!(Parse, "no net joins the two sets of modules");
    }
    Ok(nets)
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

/// Hands each constraint of a text to `add`, named by the text's [`label`] and the line. A failure leaves
/// the lines before it in the design.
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
            let added = reader.line(design, line).and_then(|constraint| {
                constraint.map(|constraint| add(design, constraint.named(name))).transpose()
            });
            added.map_err(|error| error.in_file(|cause| format!("{source}:{number}: {cause}")))?;
        }
    }
    Ok(())
}
