//! The nets and their weights: `.nets` and `.wts`.

use super::declared::Declared;
use super::draft::Draft;
use super::rows::{Place, Row, Source};
use crate::base::error::Result;
use crate::base::limits::MAX_PINS;
use crate::model::Pin;

/// A `NetDegree` line.
#[derive(Clone, Copy)]
struct Heading<'a> {
    place: Place<'a>,
    degree: u64,
    name: &'a str,
}

impl Draft {
    pub(super) fn read_nets(&mut self, source: &Source) -> Result<()> {
        let mut counts = ["NumNets", "NumPins"].map(Declared::new);
        let (mut open, mut pins) = (None, Vec::new());
        source.each_row(|mut row| {
            if row.heading("NetDegree") {
                let next = Heading { place: row.place, degree: row.count("NetDegree")?, name: row.name() };
                row.end()?;
                if let Some(heading) = open.replace(next) {
                    self.add_net(heading, &pins)?;
                }
                pins.clear();
            } else if pins.len() >= MAX_PINS {
                return Err(row.place.past_limit(MAX_PINS, "pins"));
            } else if open.is_some() {
                pins.push(self.read_pin(row)?);
            } else if !Declared::accept(&mut counts, row)? {
                return Err(row.expected("'NetDegree :'", Some(row.clone().name())));
            }
            Ok(())
        })?;
        if let Some(heading @ Heading { place, degree, .. }) = open {
            if degree > pins.len() as u64 {
                let cause =
                    format_args!("the file is cut off after {} of this net's {degree} pins", pins.len());
                return Err(place.error(cause));
            }
            self.add_net(heading, &pins)?;
        }
        [counts[0].found, counts[1].found] = [self.design.net_count() as u64, self.design.pin_count() as u64];
        Declared::compare(&counts, &mut self.warnings);
        Ok(())
    }

    fn add_net(&mut self, Heading { place, degree, mut name }: Heading<'_>, pins: &[Pin]) -> Result<()> {
        if degree != pins.len() as u64 {
            let cause = format_args!("NetDegree is {degree}, but the net lists {} pins", pins.len());
            self.warnings.add("NetDegree", place, cause);
        }
        if !name.is_empty() && self.design.find_net(name).is_some() {
            let cause = format_args!("an earlier net is named '{name}' too; this one is left without a name");
            self.warnings.add("net twice", place, cause);
            name = "";
        }
        self.design.add_net(name, 1.0, pins).map(drop).map_err(|error| place.locate(error))
    }

    /// `name [direction] [: dx dy]`, with offsets from the centre as percentages or as lengths.
    fn read_pin(&mut self, mut row: Row<'_>) -> Result<Pin> {
        let name = row.name();
        let Some(id) = self.design.find_module(name) else {
            return Err(row.place.error(format_args!("there is no block or terminal named '{name:.80}'")));
        };
        let mut word = row.word();
        if word.is_some_and(|word| matches!(word, "B" | "I" | "O" | "b" | "i" | "o")) {
            word = row.word();
        }
        if word.is_none() {
            return Ok(Pin::at_center(id));
        }
        let mut offsets = [0.0; 2];
        for (axis, word) in [word, row.word()].into_iter().enumerate() {
            if let Some(percentage) = word.and_then(|word| word.strip_prefix('%')) {
                offsets[axis] = hundredth(percentage, row.parse(Some(percentage), "a pin offset")?);
                continue;
            }
            let length = row.parse(word, "a pin offset")?;
            let module = &self.design.modules()[id.index()];
            if !module.is_pad() {
                let size = self.facts[id.index()].node_size.filter(|size| size.0.min(size.1) > 0.0);
                offsets[axis] = length / <[f64; 2]>::from(size.unwrap_or(module.shape.default_size()))[axis];
            } else if length != 0.0 {
                let cause = format_args!("'{name}' is a pad, which is a point; its pin offset is left out");
                self.warnings.add("pad offset", row.place, cause);
            }
        }
        self.warnings.pass_over_pin_details(row)?;
        Ok(Pin::new(id, offsets[0], offsets[1]))
    }

    /// A `.wts` file may weigh nets, nodes or both. Only the nets' weights count here.
    pub(super) fn read_weights(&mut self, source: &Source) -> Result<()> {
        let (mut weighs_nodes, mut doubtful) = (false, None);
        source.each_row(|mut row| {
            let name = row.name();
            let weight = row.number("the weight")?;
            let is_node = self.design.find_module(name).is_some();
            match self.design.find_net(name) {
                Some(net) => {
                    row.end()?;
                    doubtful = doubtful.or(is_node.then_some((row.place, name)));
                    self.design.set_net_weight(net, weight).map_err(|error| row.place.locate(error))?;
                }
                None if is_node => weighs_nodes = true,
                None => {
                    let cause =
                        format_args!("there is no net or node named '{name:.80}'; its weight is left out");
                    self.warnings.add("weight", row.place, cause);
                }
            }
            Ok(())
        })?;
        match doubtful {
            Some((place, name)) if weighs_nodes => Err(place.error(format_args!(
                "'{name}' names both a net and a node, and the file weighs nodes too: rename one of the two"
            ))),
            _ => Ok(()),
        }
    }
}

/// `value / 100`. Not every fraction is the quotient of a float by 100, so the writer spells those as
/// `FRACTIONe2`, which reads back exactly.
fn hundredth(digits: &str, value: f64) -> f64 {
    let shifted = digits.strip_suffix("e2").and_then(|fraction| fraction.parse().ok());
    shifted.unwrap_or(value / 100.0)
}
