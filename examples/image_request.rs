//! Builds a JSON request with an image in it, and parses it as a server would:
//! `cargo run --features serde_json --example image_request [FILE.png]`.

use any64::{Standard, serde::Json};
use serde::{Deserialize, Serialize};
use std::{env, error::Error, fs};

#[derive(Serialize, Deserialize)]
struct Request {
    prompt: String,
    image: Image,
}

#[derive(Serialize, Deserialize)]
struct Image {
    media_type: String,
    #[serde(with = "Json::<Standard>")]
    data: Vec<u8>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let data = match env::args_os().nth(1) {
        Some(path) => fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?,
        // A PNG of one grey pixel.
        None => any64::decode(
            "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==",
        )?,
    };
    let request = Request {
        prompt: "What is this?".into(),
        image: Image { media_type: "image/png".into(), data },
    };

    // reqwest's `.json(&request)` makes this call.
    let body = serde_json::to_vec(&request)?;
    println!("{} bytes of JSON: {:.100}...", body.len(), str::from_utf8(&body)?);

    // Parse a whole body: `from_reader` takes a byte at a time.
    let received: Request = serde_json::from_slice(&body)?;
    assert_eq!(received.image.data, request.image.data);
    println!("{} bytes of {}", received.image.data.len(), received.image.media_type);
    Ok(())
}
