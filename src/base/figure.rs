//! Numbers in messages.

/// Rounds to six digits.
pub(crate) fn shown(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// Rounds to eight digits: enough to see a coordinate miss its grid.
pub(crate) fn precise(value: f64) -> f64 {
    format!("{value:.7e}").parse().unwrap_or(value)
}

/// Rounds to twelve digits: a coordinate without the noise of its sums.
pub(crate) fn denoised(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
