pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
macro_rules! t {
    ($n:literal, $d:expr) => {{
        static V: std::sync::OnceLock<Option<f64>> = std::sync::OnceLock::new();
        V.get_or_init(|| Some($crate::tune::tune($n, f64::NAN)).filter(|v| !v.is_nan())).unwrap_or($d as f64)
    }};
}
pub(crate) use t;
macro_rules! trace { ($($a:tt)+) => { if $crate::tune::t!("V", 0) > 0.0 { eprintln!($($a)+) } } }
pub(crate) use trace;
pub static UNIT: std::sync::Mutex<Option<(f64, std::time::Instant)>> = std::sync::Mutex::new(None);
pub fn show(name: &str, problem: &crate::problem::Problem, l: &[crate::problem::Spot]) {
    if t!("V", 0) > 0.0 {
        let (unit, t0) = UNIT.lock().unwrap().unwrap();
        eprintln!(
            "@ {name} {:.0} {:.5} {:.3}",
            problem.nets.wirelength(l) * unit,
            problem.overlap(l).abs(),
            t0.elapsed().as_secs_f64()
        );
    }
}
