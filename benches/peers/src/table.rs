//! Results as Markdown tables.

use crate::race::{Speeds, quantile};

pub fn size(bytes: usize) -> String {
    match bytes {
        ..1024 => format!("{bytes} B"),
        1024..0x10_0000 => format!("{} KiB", bytes >> 10),
        _ => format!("{} MiB", bytes >> 20),
    }
}

pub fn speed(speeds: &Speeds) -> String {
    format!("{:.1}", speeds.median())
}

pub struct Table(String);

impl Table {
    pub fn new<S: AsRef<str>>(headings: impl IntoIterator<Item = S>) -> Self {
        let mut table = Self(String::new());
        table.row(headings);
        let columns = table.0.matches('|').count() - 1;
        table.0 += &format!("|{}\n", "---|".repeat(columns));
        table
    }

    pub fn row<S: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = S>) {
        for cell in cells {
            self.0 += &format!("| {} ", cell.as_ref());
        }
        self.0 += "|\n";
    }

    /// A table for `compare`.
    pub fn of_ratios() -> Self {
        Self::new(["Work", "any64", "Rival", "GB/s", "Ratio", "Spread", "Target"])
    }

    /// Adds the first of `speeds` against the fastest of the others, and returns the ratio.
    pub fn compare(&mut self, work: &str, speeds: &[Speeds], target: Option<f64>) -> f64 {
        let (ours, rival) = (&speeds[0], fastest(&speeds[1..]));
        let ratios = ratios(speeds);
        let ratio = quantile(&ratios, 0.5);
        let spread = format!("{:.2}–{:.2}", quantile(&ratios, 0.25), quantile(&ratios, 0.75));
        self.row([
            work,
            &speed(ours),
            &rival.name,
            &speed(rival),
            &format!("{ratio:.2}"),
            &spread,
            &verdict(ratio, target),
        ]);
        ratio
    }

    /// Adds the geometric mean of some rows' `ratios`.
    pub fn mean(&mut self, work: &str, ratios: &[f64], target: f64) {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        self.row([work, "", "", "", &format!("{mean:.2}"), "", &verdict(mean, Some(target))]);
    }

    pub fn finish(self) -> String {
        self.0
    }
}

/// In each round, the first of `speeds` over the fastest of the others.
pub fn ratios(speeds: &[Speeds]) -> Vec<f64> {
    let rounds = speeds[0].rounds.iter().zip(&fastest(&speeds[1..]).rounds);
    rounds.map(|(ours, theirs)| ours / theirs).collect()
}

pub fn fastest(speeds: &[Speeds]) -> &Speeds {
    speeds.iter().max_by(|a, b| a.median().total_cmp(&b.median())).expect("a race has rivals")
}

fn verdict(ratio: f64, target: Option<f64>) -> String {
    match target {
        Some(target) if ratio < target => format!("{target:.2} **missed**"),
        Some(target) => format!("{target:.2}"),
        None => String::new(),
    }
}
