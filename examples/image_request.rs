//! A gateway's work: a chat request with an image as a data URL, and a reply with embeddings.
//!
//! It writes and reads both as JSON, and times that beside other ways to do the same:
//! `cargo run --release --features serde_json --example image_request [FILE.png]`.

use any64::{DataUrl, Standard, serde::Numbers};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{env, error::Error, fs, hint::black_box, time::Instant};

/// It is generic only so that each way can be timed. A program would have `Vec<Part>`.
#[derive(PartialEq, Serialize, Deserialize)]
struct Message<P> {
    role: String,
    content: Vec<P>,
}

/// With `tag` alone, serde would buffer each part to look for its `type`, and serde_json would
/// check each byte of the URL for that. `try_from` reads the fields directly.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", try_from = "PartFields")]
enum Part {
    Text { text: String },
    ImageUrl { image_url: Image<DataUrl> },
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Image<U> {
    url: U,
}

#[derive(Deserialize)]
struct PartFields {
    r#type: String,
    text: Option<String>,
    image_url: Option<Image<DataUrl>>,
}

impl TryFrom<PartFields> for Part {
    type Error = &'static str;

    fn try_from(fields: PartFields) -> Result<Self, Self::Error> {
        match (fields.r#type.as_str(), fields.text, fields.image_url) {
            ("text", Some(text), _) => Ok(Self::Text { text }),
            ("image_url", _, Some(image_url)) => Ok(Self::ImageUrl { image_url }),
            _ => Err("a part's type must be `text` or `image_url`, with a field of that name"),
        }
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Reply<E> {
    data: Vec<E>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Embedding {
    #[serde(with = "Numbers::<Standard>")]
    embedding: Vec<f32>,
}

const PROMPT: &str = "What is this?";

fn main() -> Result<(), Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(64);
    let image = match env::args_os().nth(1) {
        Some(path) => fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?,
        // Compressed images look much like this.
        None => (0..1 << 20).map(|_| random.u8(..)).collect(),
    };
    let vectors: Vec<Vec<f32>> =
        (0..64).map(|_| (0..1536).map(|_| random.f32() - 0.5).collect()).collect();
    if cfg!(debug_assertions) {
        println!("These times mean little without --release.\n");
    }

    heading(&format!("A request with an image of {} bytes", image.len()));
    let url = DataUrl::new("image/png", image.clone())?;
    let image_url = Image { url: url.clone() };
    let content = vec![Part::Text { text: PROMPT.into() }, Part::ImageUrl { image_url }];
    round_trip("DataUrl", &Message { role: "user".into(), content })?;
    round_trip("DataUrl, in an enum that serde buffers", &others::message(url))?;
    let url = others::Base64Url { media_type: "image/png".into(), bytes: image };
    round_trip("base64, in an enum that serde buffers", &others::message(url))?;

    println!();
    heading("A reply with 64 embeddings of 1,536 floats");
    round_trip("Numbers", &reply(&vectors, |embedding| Embedding { embedding }))?;
    round_trip("base64", &reply(&vectors, |embedding| others::Base64Floats { embedding }))?;
    round_trip("JSON numbers", &reply(&vectors, |embedding| others::PlainFloats { embedding }))
}

fn reply<E>(vectors: &[Vec<f32>], wrap: fn(Vec<f32>) -> E) -> Reply<E> {
    Reply { data: vectors.iter().cloned().map(wrap).collect() }
}

fn heading(title: &str) {
    println!("{title:46} {:>10} {:>10} {:>10}", "JSON bytes", "write, µs", "read, µs");
}

/// Checks that `value` reads back, and prints how long each direction takes.
fn round_trip<T>(name: &str, value: &T) -> Result<(), Box<dyn Error>>
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    // reqwest's `.json(&value)` makes this call.
    let body = serde_json::to_vec(value)?;
    // Parse a whole body: `from_reader` takes a byte at a time.
    assert!(serde_json::from_slice::<T>(&body)? == *value, "{name} does not read back");

    let write = median_microseconds(|| serde_json::to_vec(value));
    let read = median_microseconds(|| serde_json::from_slice::<T>(&body));
    println!("  {name:44} {:10} {write:10.0} {read:10.0}", body.len());
    Ok(())
}

fn median_microseconds<T>(work: impl Fn() -> T) -> f64 {
    let mut times = [(); 51].map(|()| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    });
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e6
}

/// The ways to compare with.
mod others {
    use super::{Image, Message, PROMPT};
    use base64::{Engine, engine};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
    use std::{borrow::Cow, sync::LazyLock};

    /// The fastest engine that `base64` has.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    static BASE64: LazyLock<engine::Simd> =
        LazyLock::new(|| engine::Simd::standard(engine::general_purpose::PAD));
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    static BASE64: LazyLock<engine::GeneralPurpose> =
        LazyLock::new(|| engine::general_purpose::STANDARD);

    #[derive(PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type", rename_all = "snake_case")]
    pub enum BufferedPart<U> {
        Text { text: String },
        ImageUrl { image_url: Image<U> },
    }

    pub fn message<U>(url: U) -> Message<BufferedPart<U>> {
        let text = BufferedPart::Text { text: PROMPT.into() };
        let image = BufferedPart::ImageUrl { image_url: Image { url } };
        Message { role: "user".into(), content: vec![text, image] }
    }

    /// A string that is copied only if it has escapes.
    #[derive(Deserialize)]
    struct Borrowed<'a>(#[serde(borrow)] Cow<'a, str>);

    #[derive(PartialEq)]
    pub struct Base64Url {
        pub media_type: String,
        pub bytes: Vec<u8>,
    }

    impl Serialize for Base64Url {
        fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            let mut url = format!("data:{};base64,", self.media_type);
            BASE64.encode_string(&self.bytes, &mut url);
            to.serialize_str(&url)
        }
    }

    impl<'de> Deserialize<'de> for Base64Url {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            let Borrowed(url) = Borrowed::deserialize(from)?;
            let parts = url.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,"));
            let (media_type, data) = parts.ok_or_else(|| Error::custom("not a base64 data URL"))?;
            let bytes = BASE64.decode(data).map_err(Error::custom)?;
            Ok(Self { media_type: media_type.into(), bytes })
        }
    }

    #[derive(PartialEq, Serialize, Deserialize)]
    pub struct Base64Floats {
        #[serde(serialize_with = "write_floats", deserialize_with = "read_floats")]
        pub embedding: Vec<f32>,
    }

    fn write_floats<S: Serializer>(floats: &[f32], to: S) -> Result<S::Ok, S::Error> {
        let bytes: Vec<u8> = floats.iter().flat_map(|float| float.to_le_bytes()).collect();
        to.serialize_str(&BASE64.encode(bytes))
    }

    fn read_floats<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<f32>, D::Error> {
        let Borrowed(text) = Borrowed::deserialize(from)?;
        match BASE64.decode(&*text).map_err(Error::custom)?.as_chunks() {
            (floats, []) => Ok(floats.iter().copied().map(f32::from_le_bytes).collect()),
            _ => Err(Error::custom("no whole number of floats")),
        }
    }

    #[derive(PartialEq, Serialize, Deserialize)]
    pub struct PlainFloats {
        pub embedding: Vec<f32>,
    }
}
