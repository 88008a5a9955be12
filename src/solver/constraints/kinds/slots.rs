//! The places in an array that its held members leave to the others.

use crate::solver::geometry::per_axis;

/// In pitches: held members that are this near to whole pitches apart are so.
const ON_LATTICE: f64 = 1e-3;

/// The held members of an array, each with its column and row counted from the lowest of them.
pub(super) struct Anchors {
    members: Vec<(usize, [usize; 2])>,
    /// The centre of column 0 and row 0.
    pub origin: [f64; 2],
}

impl Anchors {
    /// `None` unless several are held, at places of one array whose gaps may be wider by `channel`.
    pub fn new(held: &[usize], centers: &[[f64; 2]], pitch: [f64; 2], channel: [f64; 2]) -> Option<Self> {
        let origin = per_axis(|k| held.iter().map(|&at| centers[at][k]).fold(f64::MAX, f64::min));
        let line = |at: usize, k: usize| {
            let pitches = (centers[at][k] - origin[k]) / pitch[k];
            let whole = (pitches + ON_LATTICE).floor();
            (pitches - whole <= ON_LATTICE + whole * channel[k] / pitch[k]).then_some(whole as usize)
        };
        let members = held.iter().map(|&at| Some((at, [line(at, 0)?, line(at, 1)?])));
        let members: Vec<(usize, [usize; 2])> = members.collect::<Option<_>>()?;
        let mut places: Vec<[usize; 2]> = members.iter().map(|&(_, place)| place).collect();
        places.sort_unstable();
        places.dedup();
        (held.len() > 1 && places.len() == held.len()).then_some(Self { members, origin })
    }

    /// The columns and rows that can lie before the origin, in an array of `count` members.
    pub fn offsets(&self, columns: usize, count: usize) -> impl Iterator<Item = [usize; 2]> + use<> {
        let widest = self.members.iter().map(|&(_, [column, _])| column).max().unwrap_or(0);
        let slots =
            self.members.iter().map(|&(_, [column, row])| row.saturating_mul(columns).saturating_add(column));
        let spare = count.saturating_sub(slots.max().unwrap_or(0));
        (0..spare)
            .map(move |first| [first % columns, first / columns])
            .filter(move |offset| offset[0] + widest < columns)
    }

    /// All members row by row. Those that can move fill the free places in the order of their centres.
    pub fn order(&self, centers: &[[f64; 2]], columns: usize, offset: [usize; 2]) -> Vec<usize> {
        let mut slots = vec![None; centers.len()];
        let mut is_held = vec![false; centers.len()];
        for &(member, [column, row]) in &self.members {
            slots[(row + offset[1]) * columns + column + offset[0]] = Some(member);
            is_held[member] = true;
        }
        let mut movers: Vec<usize> = (0..centers.len()).filter(|&member| !is_held[member]).collect();
        movers.sort_by(|&a, &b| centers[b][1].total_cmp(&centers[a][1]));
        for row in slots.chunks_mut(columns) {
            let free: Vec<&mut Option<usize>> = row.iter_mut().filter(|slot| slot.is_none()).collect();
            let mut lowest = movers.split_off(movers.len() - free.len());
            lowest.sort_by(|&a, &b| centers[a][0].total_cmp(&centers[b][0]));
            free.into_iter().zip(lowest).for_each(|(slot, member)| *slot = Some(member));
        }
        slots.into_iter().flatten().collect()
    }
}
