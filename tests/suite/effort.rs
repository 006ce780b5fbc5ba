//! How many cases run, so that emulators get through in seconds too.

use proptest::prelude::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::{env, sync::LazyLock};

static PERCENT: LazyLock<usize> = LazyLock::new(|| match env::var("ANY64_EFFORT") {
    Ok(percent) => percent.parse().expect("ANY64_EFFORT is a number of percent"),
    Err(_) if cfg!(any(any64_emulated, any64_model)) => 5,
    Err(_) => 100,
});

/// `usual` at full effort, and never zero.
pub fn scaled(usual: usize) -> usize {
    (usual * *PERCENT / 100).max(1)
}

/// All of `items` at full effort, or else a share of them that moves on with `round`.
pub fn thinned<I: Iterator>(items: I, round: usize) -> impl Iterator<Item = I::Item> {
    // An odd step still meets every remainder of the vectors' sizes.
    let step = (100 / *PERCENT).max(1) | 1;
    items.skip(round % step).step_by(step)
}

/// Runs `test` on the same generated values each time.
pub fn for_all<S: Strategy>(usual: usize, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases: scaled(usual) as u32,
        failure_persistence: None,
        max_shrink_iters: 64,
        rng_seed: RngSeed::Fixed(64),
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
