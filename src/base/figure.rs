//! Numbers in messages.

/// Rounds to six digits.
pub(crate) fn shown(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// Rounds to twelve digits: a coordinate without the noise of its sums.
pub(crate) fn denoised(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
