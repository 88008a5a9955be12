//! How much of a channel's width is taken along its length, and which stretches of a side are free.

/// Lengths that differ by less are equal. It covers the rounding of the solver's sizes.
pub(super) const EXACT: f64 = 1e-10;

/// From the low end to the high one.
pub(super) type Span = [f64; 2];

pub(super) fn common(a: Span, b: Span) -> Option<Span> {
    let [low, high] = [a[0].max(b[0]), a[1].min(b[1])];
    (low <= high + EXACT).then(|| if low <= high { [low, high] } else { [(low + high) / 2.0; 2] })
}

/// How far `to` is from `from`, and its part that is nearest.
pub(super) fn nearest(from: Span, to: Span) -> (f64, Span) {
    match common(from, to) {
        Some(both) => (0.0, both),
        None if to[0] > from[1] => (to[0] - from[1], [to[0]; 2]),
        None => (from[0] - to[1], [to[1]; 2]),
    }
}

/// A step function: each entry has the width that is taken from its position on.
#[derive(Clone, Default)]
pub(super) struct Load {
    steps: Vec<(f64, f64)>,
    peak: f64,
}

impl Load {
    pub fn peak(&self) -> f64 {
        self.peak
    }

    pub fn peak_in(&self, [from, to]: Span) -> f64 {
        let first = self.steps.partition_point(|step| step.0 <= from + EXACT).saturating_sub(1);
        self.steps[first..]
            .iter()
            .take_while(|step| step.0 < to - EXACT)
            .map(|step| step.1)
            .fold(0.0, f64::max)
    }

    /// The step that starts at a position, which is made if there is none.
    fn split(&mut self, at: f64) -> usize {
        let place = self.steps.partition_point(|step| step.0 < at - EXACT);
        if self.steps.get(place).is_none_or(|step| step.0 > at + EXACT) {
            self.steps.insert(place, (at, place.checked_sub(1).map_or(0.0, |before| self.steps[before].1)));
        }
        place
    }

    /// A negative width takes a route out again.
    pub fn add(&mut self, [from, to]: Span, width: f64) {
        let range = self.split(from)..self.split(to);
        self.steps[range].iter_mut().for_each(|step| step.1 += width);
        self.peak = self.steps.iter().map(|step| step.1).filter(|&load| load > EXACT).fold(0.0, f64::max);
    }
}

/// Spans that are apart, in rising order.
#[derive(Clone, Default)]
pub(super) struct Spans(Vec<Span>);

impl Spans {
    pub fn iter(&self) -> impl Iterator<Item = Span> + Clone {
        self.0.iter().copied()
    }

    pub fn holds(&self, [low, high]: Span) -> bool {
        self.iter().any(|span| span[0] <= low + EXACT && span[1] >= high - EXACT)
    }

    pub fn remove(&mut self, [low, high]: Span) {
        let rest = self.iter().flat_map(|span| [[span[0], span[1].min(low)], [span[0].max(high), span[1]]]);
        self.0 = rest.filter(|span| span[1] - span[0] > EXACT).collect();
    }

    pub fn insert(&mut self, new: Span) {
        self.0.insert(self.0.partition_point(|span| span[0] < new[0]), new);
        self.0.dedup_by(|next, kept| {
            let meets = next[0] <= kept[1] + 2.0 * EXACT;
            kept[1] = if meets { kept[1].max(next[1]) } else { kept[1] };
            meets
        });
    }
}
