//! How many intervals cover each part of a line, as a segment tree.

/// Per vertex: how many intervals span all of it, the length of it that is covered, and whether any of it is
/// not.
#[derive(Clone, Copy)]
struct Vertex {
    count: i32,
    covered: f64,
    has_gap: bool,
}

pub(super) struct Cover {
    /// The ends of all intervals, in rising order.
    levels: Vec<f64>,
    vertices: Vec<Vertex>,
}

impl Cover {
    /// `levels` has at least two different values.
    pub fn new(mut levels: Vec<f64>) -> Self {
        levels.sort_unstable_by(f64::total_cmp);
        levels.dedup();
        Self { vertices: vec![Vertex { count: 0, covered: 0.0, has_gap: true }; 4 * levels.len()], levels }
    }

    pub fn covered(&self) -> f64 {
        self.vertices[1].covered
    }

    /// Adds an interval with `change` 1, and takes it away with -1.
    pub fn add(&mut self, span: [f64; 2], change: i32) {
        self.add_under(1, [0, self.levels.len() - 1], span, change);
    }

    fn add_under(&mut self, vertex: usize, [first, last]: [usize; 2], [low, high]: [f64; 2], change: i32) {
        let (bottom, top, middle) = (self.levels[first], self.levels[last], (first + last) / 2);
        if high <= bottom || top <= low {
            return;
        } else if low <= bottom && top <= high {
            self.vertices[vertex].count += change;
        } else {
            self.add_under(2 * vertex, [first, middle], [low, high], change);
            self.add_under(2 * vertex + 1, [middle, last], [low, high], change);
        }
        let parts = if last - first > 1 { &self.vertices[2 * vertex..][..2] } else { &[] };
        (self.vertices[vertex].covered, self.vertices[vertex].has_gap) =
            match (self.vertices[vertex].count, parts) {
                (0, [a, b]) => (a.covered + b.covered, a.has_gap || b.has_gap),
                (0, _) => (0.0, true),
                _ => (top - bottom, false),
            };
    }

    /// The first point from `from` on, upward or else downward, at which the line is free or else covered.
    fn next(
        &self,
        vertex: usize,
        [first, last]: [usize; 2],
        from: f64,
        upward: bool,
        free: bool,
    ) -> Option<f64> {
        let (bottom, top, Vertex { covered, has_gap, .. }) =
            (self.levels[first], self.levels[last], self.vertices[vertex]);
        let (has_some, is_all) = if free { (has_gap, covered == 0.0) } else { (covered > 0.0, !has_gap) };
        if !has_some || if upward { top <= from } else { bottom >= from } {
            return None;
        } else if is_all {
            return Some(if upward { bottom.max(from) } else { top.min(from) });
        }
        let mut parts =
            [(2 * vertex, [first, (first + last) / 2]), (2 * vertex + 1, [(first + last) / 2, last])];
        parts.rotate_left(usize::from(!upward));
        parts.into_iter().find_map(|(part, ends)| self.next(part, ends, from, upward, free))
    }

    /// The free intervals that reach into `span`, at their full lengths.
    pub fn gaps(&self, span: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        let (all, mut from) = ([0, self.levels.len() - 1], span[0]);
        std::iter::from_fn(move || {
            let inside = self.next(1, all, from, true, true).filter(|&at| at < span[1])?;
            from = self.next(1, all, inside, true, false).unwrap_or(self.levels[all[1]]);
            Some([self.next(1, all, inside, false, false).unwrap_or(self.levels[0]), from])
        })
    }
}
