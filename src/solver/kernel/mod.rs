//! The single-precision inner loops. Each is compiled for several instruction sets, chosen at run time.

pub(crate) mod dct;
pub(crate) mod density;
pub(crate) mod field;
pub(crate) mod poisson;
pub(crate) mod series;
#[cfg(test)]
mod tests;
pub(crate) mod wirelength;

/// A box as `[x, y, width, height]`, with (x, y) its centre; or the derivatives by those four.
pub(crate) type Node = [f32; 4];

/// Compiles a function for AVX-512, AVX2 and the baseline. What it calls must be `inline(always)`.
/// No version fuses or reorders arithmetic, so all give the same bits.
macro_rules! vectorized {
    ($function:item) => {
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512vl+avx512dq+avx512bw+avx2+bmi1",
            "x86_64+avx2+bmi1"
        ))]
        $function
    };
}
pub(crate) use vectorized;

/// The lesser of two numbers, without the care for NaN that makes `f32::min` three instructions.
#[inline(always)]
pub(crate) fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Equal bins over the outline, stored row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub bins: [usize; 2],
    pub bin_size: [f32; 2],
}

impl Grid {
    /// About `across` nearly square bins along the longer side. Counts are 2^k or 3 * 2^k, for the FFT.
    pub fn new(size: [f64; 2], across: usize) -> Self {
        let bins = size.map(|side| {
            let wanted = ((across as f64 * side / size[0].max(size[1])).round() as usize)
                .clamp(4, crate::base::limits::MAX_GRID_SIZE);
            let power = wanted.next_power_of_two();
            if power >= 8 && power / 4 * 3 >= wanted { power / 4 * 3 } else { power }
        });
        Self { bins, bin_size: [0, 1].map(|k| (size[k] / bins[k] as f64) as f32) }
    }

    pub fn len(&self) -> usize {
        self.bins[0] * self.bins[1]
    }

    /// A node as `[left, bottom, right, top]` in bins, and its density. A box under `least` bins would
    /// feel no force inside one bin, so it is widened at equal charge, and kept inside the grid.
    #[inline(always)]
    pub fn footprint(&self, node: &Node, least: f32) -> ([f32; 4], f32) {
        let (mut edges, mut density) = ([0.0; 4], 1.0);
        for k in 0..2 {
            let (count, scale) = (self.bins[k] as f32, 1.0 / self.bin_size[k]);
            let size = min(max(node[k + 2] * scale, least), count);
            edges[k] = max(min(node[k] * scale - size / 2.0, count - size), 0.0);
            edges[k + 2] = min(edges[k] + size, count);
            density *= node[k + 2] * scale / size;
        }
        (edges, density)
    }
}

/// The least side of a charge, in bins.
pub(crate) const LEAST_CHARGE_BINS: f32 = std::f32::consts::SQRT_2;

/// Running sums along rows of `columns` values; rows of `from` are `stride` apart.
/// Four values at a time, so that few additions wait for the one before.
#[inline(always)]
fn running_sums(from: &[f32], stride: usize, into: &mut [f32], columns: usize) {
    let advance = |total: &mut f32, [a, b, c, d]: [f32; 4]| {
        let sums = [*total + a, *total + (a + b), *total + (a + b + c), *total + ((a + b) + (c + d))];
        *total = sums[3];
        sums
    };
    for (from, into) in from.chunks_exact(stride).zip(into.chunks_exact_mut(columns)) {
        let ((quads, rest), mut total) = (into.as_chunks_mut::<4>(), 0.0);
        quads
            .iter_mut()
            .zip(from.as_chunks().0)
            .for_each(|(sums, values)| *sums = advance(&mut total, *values));
        for (sum, value) in rest.iter_mut().zip(&from[columns / 4 * 4..]) {
            total += value;
            *sum = total;
        }
    }
}

/// `std::array::from_fn` for floats, sure to be inlined into a vectorized function.
#[inline(always)]
pub(crate) fn each<const N: usize>(mut value: impl FnMut(usize) -> f32) -> [f32; N] {
    let mut values = [0.0; N];
    for (index, slot) in values.iter_mut().enumerate() {
        *slot = value(index);
    }
    values
}

/// Runs two kernels over `nodes` nodes, side by side if they are long enough to pay for it.
pub(crate) fn join<A: Send, B: Send>(
    nodes: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if nodes < 400 { (a(), b()) } else { rayon::join(a, b) }
}
