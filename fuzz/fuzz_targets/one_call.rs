//! Every call that takes a whole input, on every backend and with outputs of several sizes.

#![no_main]

use any64_fuzz::{Case, check};

libfuzzer_sys::fuzz_target!(|case: Case| {
    check::encoding(&case.spec, &case.bytes);
    check::decoding(&case.spec, &case.text);
});
