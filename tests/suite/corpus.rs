//! Other people's files, which are kept outside this repository.

use crate::backends::pinned;
use crate::check::same;
use any64::{Codec, DecodeReader, Forgiving, Standard};
use std::{env, fs, io::Read, path::Path};

fn read(name: &str) -> Vec<u8> {
    let folder = env::var_os("ANY64_CORPUS").expect("ANY64_CORPUS names the corpus folder");
    let path = Path::new(&folder).join(name);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

#[test]
#[ignore = "needs ANY64_CORPUS"]
fn corpus_of_the_papers_images() {
    for image in ["googlelogo.png", "mandril_color.jpg", "peppers_color.jpg"] {
        let bytes = read(&format!("paper/{image}"));
        let text = read(&format!("paper/{}.base64", &image[..image.len() - 4]));
        let width = text.iter().position(|&byte| byte == b'\n').unwrap();
        for codec in &pinned(&Codec::<Standard>::VALUE.with_wrap(width)) {
            same(&codec.decode(&text).unwrap(), &bytes, image, codec);
            same(codec.encode(&bytes).as_bytes(), text.trim_ascii_end(), image, codec);

            let mut streamed = Vec::new();
            DecodeReader::new(codec, &text[..]).read_to_end(&mut streamed).unwrap();
            same(&streamed, &bytes, image, codec);
        }
    }
}

#[test]
#[ignore = "needs ANY64_CORPUS"]
fn corpus_of_the_web_platform_tests() {
    let vectors: Vec<(String, Option<Vec<u8>>)> =
        serde_json::from_slice(&read("wpt/base64.json")).unwrap();
    assert_eq!(vectors.len(), 80);
    for codec in &pinned(Codec::<Forgiving>::VALUE) {
        for (text, bytes) in &vectors {
            assert_eq!(&codec.decode(text).ok(), bytes, "{text:?} with {codec:?}");
        }
    }
}
