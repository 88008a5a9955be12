//! A sheet of connections: a list with a row for each, or a matrix of blocks against blocks.

use std::collections::BTreeMap;

use super::columns::{self, Columns, Field};
use super::sheet::{Cell, Cells, Sheet, is_total};
use super::{numbers, records::unguarded};
use crate::base::error::Result;
use crate::io::warnings::Warnings;
use crate::model::{Constraint, ConstraintKind, Design, Length, ModuleId, NetId, Pin};

const FROM: usize = 0;
const TO: usize = 1;
const NAME: usize = 2;
const WIRES: usize = 3;
const WEIGHT: usize = 4;
const MAX_LENGTH: usize = 5;

const FIELDS: [Field; 6] = [
    Field::plain(&["from", "a", "source", "src", "block_a", "block1", "block_1", "from_block"]),
    Field::plain(&[
        "to",
        "b",
        "target",
        "destination",
        "dest",
        "dst",
        "sink",
        "block_b",
        "block2",
        "block_2",
        "to_block",
    ]),
    Field::plain(&["name", "net", "bus", "net_name", "bus_name"]),
    Field::plain(&["wires", "width", "bits", "width_bits", "bus_width", "signals", "nets", "count"]),
    Field::plain(&["weight"]),
    Field { headings: &["max_length", "max", "max_len", "length_max", "max_distance"], dimension: 1 },
];

pub(super) const HEADER: &str = "has the columns 'from' and 'to', or the names of the blocks";

fn is_list(header: &Cells) -> bool {
    columns::has(header, &FIELDS[FROM]) && columns::has(header, &FIELDS[TO])
}

/// Most of its cells name modules, but not the first, which is above the names of the rows.
fn is_matrix(header: &Cells, design: &Design) -> bool {
    let is_module = |cell: &str| design.find_module(unguarded(cell)).is_some();
    let named = header[1..].iter().filter(|cell| is_module(cell)).count();
    !is_module(&header[0]) && 2 * named > header[1..].iter().filter(|cell| !cell.is_empty()).count()
}

pub(super) fn is_header(header: &Cells, design: &Design) -> bool {
    is_matrix(header, design) || is_list(header)
}

fn module(cell: Cell, design: &Design) -> Result<ModuleId> {
    let name = cell.text();
    design.find_module(name).ok_or_else(|| {
        let mut names = design.modules().iter().map(|module| &module.name);
        match names.find(|other| other.eq_ignore_ascii_case(name)) {
            _ if name.is_empty() => cell.error("it names no block"),
            Some(other) => {
                cell.error(format_args!("there is no block named '{name}', but one named '{other}'"))
            }
            None => cell.error(format_args!("there is no block or pad named '{name:.80}'")),
        }
    })
}

fn amount(cell: Cell) -> Result<Option<f64>> {
    match cell.number()? {
        Some(value) if value < 0.0 => Err(cell.error(format_args!("{value} is negative"))),
        value => Ok(value),
    }
}

fn wires(cell: Cell, warnings: &mut Warnings) -> Result<f64> {
    // Wires are whole, which tells what 1,024 and 1.024 mean.
    let readings =
        ['.', ','].map(|mark| numbers::read(cell.text(), mark).filter(|count| count.fract() == 0.0));
    if let [Some(count), None] | [None, Some(count)] = readings
        && count >= 0.0
    {
        return Ok(count);
    }
    Ok(amount(cell)?.unwrap_or_else(|| {
        warnings.add("wires", cell, "it is empty, and counts as one wire");
        1.0
    }))
}

/// Part of a wire counts as a whole one.
fn add_bus(design: &mut Design, name: &str, ends: [ModuleId; 2], wires: f64, weight: f64) -> Result<NetId> {
    let net = design.add_net(name, weight, &ends.map(Pin::at_center))?;
    design.set_net_wires(net, wires.ceil() as u32)?;
    Ok(net)
}

/// Each connection is a bus that weighs as much as its wires.
pub(super) fn add(sheet: Sheet, design: &mut Design, warnings: &mut Warnings) -> Result<()> {
    if is_matrix(sheet.header().cells, design) {
        add_matrix(sheet, design, warnings)
    } else {
        add_list(sheet, design, warnings)
    }
}

fn add_list(mut sheet: Sheet, design: &mut Design, warnings: &mut Warnings) -> Result<()> {
    let header = sheet.header();
    let columns = Columns::new(header, &FIELDS)?;
    for number in (0..header.cells.len()).filter(|&number| columns.field(number).is_none()) {
        warnings.add("column", header.cell(number), "passed over this column");
    }
    sheet.learn_marks(|number| matches!(columns.field(number), Some(WIRES | WEIGHT | MAX_LENGTH)))?;
    sheet.each_row(|row| {
        let [from, to] = [FROM, TO].map(|field| columns.cell(row, field).expect("a list has both ends"));
        if is_total(row.cell(0).text()) && [from, to].iter().any(|end| end.text().is_empty()) {
            warnings.add("total", row, "passed over this row as a total");
            return Ok(());
        }
        let ends = [module(from, design)?, module(to, design)?];
        if ends[0] == ends[1] {
            warnings.add("itself", row, "passed over a connection from a block to itself");
            return Ok(());
        }
        let wires = columns.cell(row, WIRES).map_or(Ok(1.0), |cell| wires(cell, warnings))?;
        let weight = wires * columns.cell(row, WEIGHT).map_or(Ok(None), amount)?.unwrap_or(1.0);
        let mut name = columns.cell(row, NAME).and_then(Cell::value).unwrap_or_default();
        if design.find_net(name).is_some() {
            warnings.add(
                "net twice",
                row,
                format_args!("an earlier net is named '{name}', so this one has no name"),
            );
            name = "";
        }
        let net = add_bus(design, name, ends, wires, weight).map_err(|error| row.locate(error))?;
        // Formulas fill the cells that do not apply with zeros.
        let Some(most) = columns.number(row, MAX_LENGTH)?.filter(|&most| most != 0.0) else { return Ok(()) };
        let limit = Constraint::on_nets(ConstraintKind::NetLength(Length(most)), [net]).named(row.label());
        design.add_constraint(limit).map(drop).map_err(|error| row.locate(error))
    })
}

/// A symmetric matrix states each connection twice. In any other, the two directions add up.
fn add_matrix(mut sheet: Sheet, design: &mut Design, warnings: &mut Warnings) -> Result<()> {
    let header = sheet.header();
    let mut is_column = vec![false; design.modules().len()];
    let mut targets: Vec<Option<ModuleId>> = vec![None];
    for cell in (1..header.cells.len()).map(|number| header.cell(number)) {
        let is_other =
            design.find_module(cell.text()).is_none() && (is_total(cell.text()) || cell.text().is_empty());
        let target = (!is_other).then(|| module(cell, design)).transpose()?;
        if target.is_some_and(|id| std::mem::replace(&mut is_column[id.index()], true)) {
            return Err(cell.error("an earlier column has the same block"));
        }
        targets.push(target);
    }
    // Empty columns may stand before the names of the rows.
    let first = targets.iter().position(Option::is_some).unwrap_or(1);
    sheet.learn_marks(|number| number >= first)?;
    let mut wires: BTreeMap<[ModuleId; 2], [f64; 2]> = BTreeMap::new();
    let mut is_row = vec![false; design.modules().len()];
    sheet.each_row(|row| {
        let name = row.cell(first - 1);
        if design.find_module(name.text()).is_none() && is_total(name.text()) {
            return Ok(());
        }
        let source = module(name, design)?;
        if std::mem::replace(&mut is_row[source.index()], true) {
            return Err(name.error("an earlier row has the same block"));
        }
        for (number, target) in targets.iter().enumerate().take(row.cells.len()) {
            let Some(target) = target.filter(|&target| target != source) else { continue };
            if let Some(count) = amount(row.cell(number))?.filter(|&count| count > 0.0) {
                let pair = wires.entry([source.min(target), source.max(target)]).or_default();
                pair[usize::from(source > target)] = count;
            }
        }
        Ok(())
    })?;
    let is_symmetric = wires.values().all(|[there, back]| there == back);
    let has_both_halves = wires.values().any(|&[there, back]| there > 0.0 && back > 0.0);
    if has_both_halves && !is_symmetric {
        warnings.add(
            "directed",
            sheet.header(),
            "the matrix is not symmetric, so its two directions are added",
        );
    }
    for (ends, [there, back]) in wires {
        let weight = if is_symmetric { there } else { there + back };
        add_bus(design, "", ends, weight, weight).map_err(|error| sheet.header().locate(error))?;
    }
    Ok(())
}
