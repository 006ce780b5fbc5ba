//! One section's results: each row is raced if it is wanted, and printed as soon as it is known.

use crate::race::{Effort, Race};
use crate::speeds::{Speeds, fastest};
use crate::table::{Table, line};

const HEADINGS: [&str; 8] =
    ["Work", "GB/s", "ns", "Rival", "Its GB/s", "Its ns", "Ratio", "Spread"];

#[derive(Clone, Default)]
pub struct Options {
    /// If there are any, only rows whose label holds one of these are raced.
    pub only: Vec<String>,
    pub quick: bool,
}

/// The ratio that a row should reach. A run ends with a list of the misses, which no page shows.
#[derive(Clone, Copy)]
pub enum Target {
    None,
    AtLeast(f64),
}

impl Target {
    /// No call loses to any peer.
    pub const WIN: Self = Self::AtLeast(1.0);

    /// This target if `holds`, and otherwise none.
    pub fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::None }
    }

    /// This target for an input of `len` bytes. Under 8 a nanosecond decides, and half is enough.
    pub fn at_size(self, len: usize) -> Self {
        match self {
            Self::AtLeast(_) if len < 8 => Self::AtLeast(0.5),
            _ => self,
        }
    }
}

pub struct Sheet {
    name: String,
    options: Options,
    text: String,
    misses: Vec<String>,
}

impl Sheet {
    pub fn new(name: &str, options: &Options) -> Self {
        Self {
            name: name.into(),
            options: options.clone(),
            text: String::new(),
            misses: Vec::new(),
        }
    }

    pub fn wants(&self, label: &str) -> bool {
        let (label, only) = (label.to_lowercase(), &self.options.only);
        only.is_empty() || only.iter().any(|part| label.contains(&part.to_lowercase()))
    }

    /// Sets up and runs a race, unless `label` is not wanted.
    pub fn measure(&self, label: &str, race: &dyn Fn() -> Race) -> Option<Vec<Speeds>> {
        let effort = if self.options.quick { Effort::QUICK } else { Effort::FULL };
        self.wants(label).then(|| race().run(label, effort))
    }

    /// Measures a race, and adds its first contestant against the fastest of the others.
    pub fn row(&mut self, label: &str, target: Target, race: &dyn Fn() -> Race) {
        if let Some(speeds) = self.measure(label, race) {
            self.compare(label, &speeds[0], fastest(&speeds[1..]), target);
        }
    }

    /// Adds `ours` against `rival`, and returns the ratio.
    pub fn compare(&mut self, label: &str, ours: &Speeds, rival: &Speeds, target: Target) -> f64 {
        let [low, ratio, high] = ours.over(rival);
        self.add([
            label,
            &figure(ours.median()),
            &figure(ours.nanoseconds()),
            &rival.name,
            &figure(rival.median()),
            &figure(rival.nanoseconds()),
            &format!("{ratio:.2}"),
            &format!("{low:.2}–{high:.2}"),
        ]);
        self.judge(&format!("{label}, against {}", rival.name), ratio, target);
        ratio
    }

    /// Adds the geometric mean of some rows' `ratios`.
    pub fn mean(&mut self, label: &str, ratios: &[f64], target: Target) {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        self.add([label, "", "", "", "", "", &format!("{mean:.2}"), ""]);
        self.judge(label, mean, target);
    }

    /// Adds a call that has no rival, and should take less than `limit` nanoseconds.
    pub fn time(&mut self, label: &str, ours: &Speeds, limit: f64) {
        self.add([label, "", &figure(ours.nanoseconds()), "", "", "", "", ""]);
        self.judge(
            &format!("{label}, against {limit} ns"),
            limit / ours.nanoseconds(),
            Target::WIN,
        );
    }

    /// Adds a table of another shape. It comes after the last row.
    pub fn append(&mut self, table: Table) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        self.write(&format!("{gap}{}", table.finish()));
    }

    /// The tables, and a line for each row that fell short of its target.
    pub fn finish(self) -> (String, Vec<String>) {
        (self.text, self.misses)
    }

    fn judge(&mut self, work: &str, ratio: f64, target: Target) {
        if let Target::AtLeast(least) = target
            && ratio < least
        {
            self.misses.push(format!("{}: {work}: {ratio:.2}, for a target of {least}", self.name));
        }
    }

    fn add(&mut self, cells: [&str; HEADINGS.len()]) {
        if self.text.is_empty() {
            self.write(&Table::new(HEADINGS).finish());
        }
        self.write(&line(cells));
    }

    fn write(&mut self, text: &str) {
        if self.text.is_empty() {
            println!("\n## {}\n", self.name);
        }
        print!("{text}");
        self.text += text;
    }
}

fn figure(value: f64) -> String {
    let decimals = match value {
        ..1.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}
