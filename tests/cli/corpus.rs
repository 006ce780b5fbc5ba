//! Real files, from the folder that `ANY64_CORPUS` names and from the system.

use crate::run::{any64, run};
use std::{env, fs, path::PathBuf, process::Command};

#[test]
#[ignore = "needs ANY64_CORPUS"]
fn corpus_texts_match_their_images() {
    let folder = PathBuf::from(env::var_os("ANY64_CORPUS").expect("ANY64_CORPUS is not set"));
    for name in ["googlelogo.png", "mandril_color.jpg", "peppers_color.jpg"] {
        let image = folder.join("paper").join(name);
        let text = image.with_extension("base64");
        any64(&["-d", text.to_str().unwrap()], "").gives(fs::read(&image).unwrap());
        let one_line = fs::read_to_string(text).unwrap().replace(['\r', '\n'], "");
        any64(&["-w0", image.to_str().unwrap()], "").gives(one_line);
    }
}

/// GNU's program decodes the lines between each BEGIN and END.
#[test]
#[ignore = "needs Debian's ca-certificates"]
fn corpus_of_the_systems_certificates() {
    let bundle = fs::read_to_string("/etc/ssl/certs/ca-certificates.crt").unwrap();
    let data = bundle.split_inclusive('\n').filter(|line| !line.starts_with("-----"));
    let gnu = run(Command::new("base64").arg("-d"), data.collect::<String>().as_bytes());
    assert!(gnu.status == Some(0) && !gnu.stdout.is_empty());
    for flag in ["-d", "-di"] {
        any64(&[flag], &bundle).gives(&gnu.stdout);
    }
}
