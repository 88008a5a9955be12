//! Numbers as any country writes them.

/// Between groups of three digits, beside the mark that is not the decimal one.
const GROUP_MARKS: [char; 5] = [' ', '\'', '\u{a0}', '\u{202f}', '\u{2019}'];

/// The number that a cell is with this decimal `mark`, if it is one.
pub(super) fn read(cell: &str, mark: char) -> Option<f64> {
    if mark == '.'
        && let Ok(value) = cell.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    let (sign, digits) = match cell.strip_prefix(['-', '\u{2212}']) {
        Some(digits) => ("-", digits),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    let (digits, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let other_mark = if mark == '.' { ',' } else { '.' };
    let groups: Vec<&str> =
        whole.split(|letter| letter == other_mark || GROUP_MARKS.contains(&letter)).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let whole = groups.concat();
    let is_digits = whole.chars().chain(fraction.chars()).all(|letter| letter.is_ascii_digit());
    if !is_digits || (groups.len() > 1 && !is_grouped) {
        return None;
    }
    format!("{sign}{whole}.{fraction}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
}

/// What the cells of a sheet tell of its decimal mark.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    has_point: bool,
    has_comma: bool,
}

pub(super) enum Doubt {
    NoNumber,
    /// It is the one with a decimal point, and the other with a decimal comma.
    Either(f64, f64),
}

impl Marks {
    pub fn note(&mut self, cell: &str) {
        if cell.contains(['.', ',']) {
            let [with_point, with_comma] = ['.', ','].map(|mark| read(cell, mark).is_some());
            self.has_point |= with_point && !with_comma;
            self.has_comma |= with_comma && !with_point;
        }
    }

    /// Where commas part the cells, a point is a decimal one unless the sheet shows otherwise.
    pub fn number(self, cell: &str, separator: char) -> Result<f64, Doubt> {
        match (read(cell, '.'), read(cell, ',')) {
            (None, None) => Err(Doubt::NoNumber),
            (Some(value), None) | (None, Some(value)) => Ok(value),
            (Some(with_point), Some(with_comma)) => match (self.has_point, self.has_comma) {
                _ if with_point == with_comma => Ok(with_point),
                (true, false) => Ok(with_point),
                (false, true) => Ok(with_comma),
                (false, false) if separator == ',' && cell.contains('.') => Ok(with_point),
                _ => Err(Doubt::Either(with_point, with_comma)),
            },
        }
    }
}
