//! Every call that takes a whole input, on every backend and with outputs of several sizes.

#![no_main]

use any64::Backend;
use any64_fuzz::{Case, check};

libfuzzer_sys::fuzz_target!(|case: Case| {
    check::encoding(&case.spec, &case.bytes);
    check::decoding(&case.spec, &case.text);
    for codec in Backend::available().map(|backend| case.spec.codec().with_backend(backend)) {
        assert_eq!(codec.constant_time().encode(&case.bytes), codec.encode(&case.bytes));
        assert_eq!(codec.constant_time().decode(&case.text).ok(), codec.decode(&case.text).ok());
    }
});
