//! A process's first call detects the backend, by a path of its own for each routine.

#![cfg(all(feature = "std", any(unix, windows)))]

use any64::{Codec, Forgiving, Pem, Standard};
use std::{env, process::Command};

const CALLS: [fn(); 7] = [
    || assert_eq!(Codec::<Standard>::encode("catdog"), "Y2F0ZG9n"),
    || assert_eq!(Codec::<Pem>::encode("cat".repeat(17)), "Y2F0".repeat(16) + "\nY2F0"),
    || assert_eq!(Codec::<Standard>::decode("Y2F0ZG9n").unwrap(), b"catdog"),
    || assert_eq!(Codec::<Standard>::VALUE.decoded_len("Y2F0ZG9n"), Ok(6)),
    || {
        let text = "Y2F0".repeat(16) + "\nY2F0";
        assert_eq!(Codec::<Pem>::decode(text).unwrap(), "cat".repeat(17).as_bytes());
    },
    // This length passes no quick path.
    || assert_eq!(Codec::<Forgiving>::decode("Y2F0 ZG9n").unwrap(), b"catdog"),
    || assert_eq!(Codec::<Forgiving>::VALUE.decoded_len("Y2F0 ZG9n"), Ok(6)),
];

#[test]
fn each_call_can_be_the_first() {
    if let Ok(index) = env::var("ANY64_FIRST_CALL") {
        return CALLS[index.parse::<usize>().unwrap()]();
    }
    for index in 0..CALLS.len() {
        let mut again = Command::new(env::current_exe().unwrap());
        let output = again.env("ANY64_FIRST_CALL", index.to_string()).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && report.contains("1 passed"), "call {index}: {report}");
    }
}
