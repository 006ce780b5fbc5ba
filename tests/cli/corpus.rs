//! Real files, from the folder that `ANY64_CORPUS` names.

use crate::run::any64;
use std::{env, fs, path::PathBuf};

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
