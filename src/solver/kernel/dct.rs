//! The discrete cosine transform of rows, two real rows per complex FFT.

use std::sync::Arc;

use multiversion::multiversion;
use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

pub(crate) struct Dct {
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    /// Cosine and sine of pi k / 2n.
    cos: Vec<f32>,
    sin: Vec<f32>,
}

/// Buffers for one thread's transforms.
#[derive(Clone)]
pub(crate) struct Workspace {
    signal: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Dct {
    /// For rows of an even `length`.
    pub fn new(length: usize) -> Self {
        let mut planner = FftPlanner::new();
        let angles = (0..length).map(|k| std::f64::consts::PI * k as f64 / (2 * length) as f64);
        let (sin, cos) = angles.map(|angle| (angle.sin() as f32, angle.cos() as f32)).unzip();
        let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
        Self { forward, inverse, cos, sin }
    }

    pub fn workspace(&self) -> Workspace {
        let scratch = self.forward.get_inplace_scratch_len().max(self.inverse.get_inplace_scratch_len());
        Workspace { signal: vec![Complex32::ZERO; self.cos.len()], scratch: vec![Complex32::ZERO; scratch] }
    }
}

/// `X[k] = sum of x[i] cos(pi k (i + 1/2) / n)`, on an even number of rows. With Z the FFT of the reordered
/// row, `X[k] = Re(exp(-i pi k / 2n) Z[k])`.
#[multiversion(targets = "simd")]
pub(crate) fn analyze(dct: &Dct, rows: &mut [f32], workspace: &mut Workspace) {
    let n = dct.cos.len();
    let (signal, cos, sin) = (&mut workspace.signal[..n], &dct.cos[..n], &dct.sin[..n]);
    for pair in rows.chunks_exact_mut(2 * n) {
        let (a, b) = pair.split_at_mut(n);
        // Even samples in order, then odd samples backwards.
        let (front, back) = signal.split_at_mut(n / 2);
        let samples = a.as_chunks::<2>().0.iter().zip(b.as_chunks::<2>().0);
        for ((even, odd), (a, b)) in front.iter_mut().zip(back.iter_mut().rev()).zip(samples) {
            (*even, *odd) = (Complex32::new(a[0], b[0]), Complex32::new(a[1], b[1]));
        }
        dct.forward.process_with_scratch(signal, &mut workspace.scratch);
        (a[0], b[0]) = (signal[0].re, signal[0].im);
        let spectrum = signal[1..].iter().zip(signal[1..].iter().rev());
        let (outputs, twiddles) = (a[1..].iter_mut().zip(&mut b[1..]), cos[1..].iter().zip(&sin[1..]));
        for (((a, b), (z, mirror)), (cos, sin)) in outputs.zip(spectrum).zip(twiddles) {
            *a = 0.5 * (cos * (z.re + mirror.re) + sin * (z.im - mirror.im));
            *b = 0.5 * (cos * (z.im + mirror.im) + sin * (mirror.re - z.re));
        }
    }
}

/// The inverse of `analyze`, times n: `Z[k] = exp(i pi k / 2n) (X[k] - i X[n - k])`.
#[multiversion(targets = "simd")]
pub(crate) fn synthesize(dct: &Dct, rows: &mut [f32], workspace: &mut Workspace) {
    let n = dct.cos.len();
    let (signal, cos, sin) = (&mut workspace.signal[..n], &dct.cos[..n], &dct.sin[..n]);
    for pair in rows.chunks_exact_mut(2 * n) {
        let (a, b) = pair.split_at_mut(n);
        signal[0] = Complex32::new(a[0], b[0]);
        let straight = a[1..].iter().zip(&b[1..]);
        let spectrum = straight.zip(a[1..].iter().rev().zip(b[1..].iter().rev()));
        let inputs = spectrum.zip(cos[1..].iter().zip(&sin[1..]));
        for (z, (((a, b), (a_mirror, b_mirror)), (cos, sin))) in signal[1..].iter_mut().zip(inputs) {
            let (re, im) = (a + b_mirror, b - a_mirror);
            *z = Complex32::new(cos * re - sin * im, sin * re + cos * im);
        }
        dct.inverse.process_with_scratch(signal, &mut workspace.scratch);
        let (front, back) = signal.split_at(n / 2);
        let samples = a.as_chunks_mut::<2>().0.iter_mut().zip(b.as_chunks_mut::<2>().0);
        for ((even, odd), (a, b)) in front.iter().zip(back.iter().rev()).zip(samples) {
            (*a, *b) = ([even.re, odd.re], [even.im, odd.im]);
        }
    }
}
