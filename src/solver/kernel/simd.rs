//! The pieces of vector loops. A function marked `multiversion` is compiled for AVX-512, AVX2 and older
//! processors, and what it calls must be `inline(always)`. No version fuses or reorders arithmetic, so all
//! give the same bits.

/// Values in the widest vector register.
pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [f32; LANES];

/// A node in each lane: x, y, width and height.
pub(crate) type Batch = [Lanes; 4];

/// The first lane with the least value.
#[inline(always)]
pub(crate) fn least_lane(lanes: Lanes) -> usize {
    let eight: [f32; 8] = each(|l| min(lanes[l], lanes[l + 8]));
    let four: [f32; 4] = each(|l| min(eight[l], eight[l + 4]));
    let (least, mut hits) = (min(min(four[0], four[2]), min(four[1], four[3])), 0u32);
    for (l, &value) in lanes.iter().enumerate() {
        hits |= u32::from(value == least) << l;
    }
    hits.trailing_zeros() as usize % LANES
}

#[inline(always)]
pub(crate) fn clamp(value: f32, least: f32, most: f32) -> f32 {
    min(max(value, least), most)
}

/// `if`, with both sides computed, which vectorizes.
#[inline(always)]
pub(crate) fn pick(condition: bool, yes: f32, no: f32) -> f32 {
    if condition { yes } else { no }
}

/// Adds by halves, in an order that vectorizes.
#[inline(always)]
pub(crate) fn sum(lanes: Lanes) -> f32 {
    let eight: [f32; 8] = each(|l| lanes[l] + lanes[l + 8]);
    let four: [f32; 4] = each(|l| eight[l] + eight[l + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}

/// The lesser of two numbers, without the care for NaN that makes `f32::min` three instructions.
#[inline(always)]
pub(crate) fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Running sums along rows of `columns` values; rows of `from` are `stride` apart.
/// Four values at a time, so that few additions wait for the one before.
#[inline(always)]
pub(super) fn running_sums(from: &[f32], stride: usize, into: &mut [f32], columns: usize) {
    let advance = |total: &mut f32, [a, b, c, d]: [f32; 4]| {
        let sums = [*total + a, *total + (a + b), *total + (a + b + c), *total + ((a + b) + (c + d))];
        *total = sums[3];
        sums
    };
    for (from, into) in from.chunks_exact(stride).zip(into.chunks_exact_mut(columns)) {
        let ((quads, rest), mut total) = (into.as_chunks_mut::<4>(), 0.0);
        for (sums, values) in quads.iter_mut().zip(from.as_chunks().0) {
            *sums = advance(&mut total, *values);
        }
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

/// Runs two kernels over `nodes` nodes, side by side if that saves more than the few microseconds that it
/// takes to wake a thread.
pub(crate) fn join<A: Send, B: Send>(
    nodes: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if nodes < 400 { (a(), b()) } else { rayon::join(a, b) }
}
