//! Numbers, counts and names as people read them.

/// A number with at most three decimals, unless it is too small for that.
pub(super) fn short(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.01 {
        format!("{value:.2e}")
    } else {
        ((value * 1e3).round() / 1e3 + 0.0).to_string()
    }
}

/// The whole hundredths of a percent in `share`. Rounding in its last digits does not cost it one.
pub(super) fn hundredths(share: f64) -> f64 {
    (share * 1e4 + 1e-6).floor()
}

/// A share that is never rounded up to all.
pub(super) fn percent(share: f64, complete: bool) -> String {
    format!("{}%", (hundredths(share) / 100.0).min(if complete { 100.0 } else { 99.99 }))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A name in quotes, with anything that a terminal would act on escaped.
pub(super) fn quoted(name: &str) -> String {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() };
    serde_json::Value::from(name).to_string().chars().map(escape).collect()
}
