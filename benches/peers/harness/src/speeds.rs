//! What a race measured.

/// One contestant's time in each round.
#[derive(Clone)]
pub struct Speeds {
    pub name: String,
    /// Nanoseconds a call.
    pub(crate) rounds: Vec<f64>,
    /// The mean length of the race's texts.
    pub(crate) text_len: f64,
}

impl Speeds {
    /// The median time of a call.
    pub fn nanoseconds(&self) -> f64 {
        quantile(&self.rounds, 0.5)
    }

    /// The median speed, in GB/s of text.
    pub fn median(&self) -> f64 {
        self.text_len / self.nanoseconds()
    }

    /// The lower quartile, median and upper quartile of each round's speed over `rival`'s.
    pub(crate) fn over(&self, rival: &Self) -> [f64; 3] {
        let rounds = self.rounds.iter().zip(&rival.rounds);
        let ratios: Vec<f64> = rounds.map(|(ours, theirs)| theirs / ours).collect();
        [0.25, 0.5, 0.75].map(|share| quantile(&ratios, share))
    }
}

pub fn fastest(speeds: &[Speeds]) -> &Speeds {
    speeds.iter().max_by(|a, b| a.median().total_cmp(&b.median())).expect("a race has rivals")
}

fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}
