//! Push coders, readers and writers on every backend, with random cuts and failures.

#![no_main]

use any64_fuzz::{Case, pieces};

libfuzzer_sys::fuzz_target!(|case: Case| {
    let Case { spec, bytes, text, mut rng } = case;
    pieces::encoding(&spec, &bytes, &mut rng);
    pieces::decoding(&spec, &text, &mut rng);
});
