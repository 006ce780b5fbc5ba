//! A gateway's work: a chat request with images, and a reply with embeddings.
//!
//! It writes and reads both as JSON, and times that beside other ways to do the same:
//! `cargo run --release --features serde_json --example image_request [FILE.png]`.

use any64::{DataUrl, MaybeDataUrl, Standard, serde::Numbers};
use serde::de::{self, DeserializeOwned, SeqAccess, Visitor, value::SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;
use std::{env, error::Error, fmt, fs, hint::black_box, time::Instant};

#[derive(Serialize, Deserialize)]
struct Request {
    model: String,
    messages: Vec<Message>,
}

#[derive(Serialize, Deserialize)]
struct Message {
    role: String,
    content: Content,
}

/// To read an untagged enum serde buffers it, and serde_json then checks each byte of each image.
/// So only writing is derived.
#[derive(Serialize)]
#[serde(untagged)]
enum Content {
    Text(String),
    Parts(Vec<Part>),
}

impl<'de> Deserialize<'de> for Content {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ContentVisitor)
    }
}

struct ContentVisitor;

impl<'de> Visitor<'de> for ContentVisitor {
    type Value = Content;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list of parts")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Content, E> {
        Ok(Content::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, parts: A) -> Result<Content, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(parts)).map(Content::Parts)
    }
}

/// With `tag` alone, serde would buffer each part to look for its `type`. `try_from` reads the fields
/// directly.
#[derive(Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", try_from = "PartFields")]
enum Part {
    Text { text: String },
    ImageUrl { image_url: Image },
}

#[derive(Deserialize)]
struct PartFields {
    r#type: String,
    text: Option<String>,
    image_url: Option<Image>,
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

#[derive(Serialize, Deserialize)]
struct Image {
    url: MaybeDataUrl,
}

#[derive(Serialize, Deserialize)]
struct Reply {
    data: Vec<Embedding>,
}

#[derive(Serialize, Deserialize)]
struct Embedding {
    #[serde(with = "Numbers::<Standard>")]
    embedding: Vec<f32>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(64);
    let image = match env::args_os().nth(1) {
        Some(path) => fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?,
        // Compressed images look much like this.
        None => (0..1 << 20).map(|_| random.u8(..)).collect(),
    };
    if cfg!(debug_assertions) {
        println!("These times mean little without --release.\n");
    }

    // glibc maps new pages for each large buffer until it has freed a larger one, as a server soon has.
    drop(black_box(Vec::<u8>::with_capacity(16 << 20)));

    heading(&format!("A request with an image of {} bytes", image.len()));
    let request = serde_json::to_string(&json!({
        "model": "vision",
        "messages": [
            { "role": "system", "content": "Be brief." },
            { "role": "user", "content": [
                { "type": "text", "text": "How do these differ?" },
                { "type": "image_url", "image_url": { "url": DataUrl::new("image/png", image)? } },
                { "type": "image_url", "image_url": { "url": "https://example.com/a.png" } },
            ] },
        ],
    }))?;
    time::<Request>("MaybeDataUrl", &request, &request)?;
    time::<usual::Request<MaybeDataUrl>>("MaybeDataUrl, in the usual enums", &request, &request)?;
    time::<usual::Request<usual::Url>>("base64-simd, in the usual enums", &request, &request)?;

    heading("The same, with each `/` written as `\\/`");
    let escaped = request.replace('/', "\\/");
    time::<Request>("MaybeDataUrl", &escaped, &request)?;
    time::<usual::Request<usual::Url>>("base64-simd, in the usual enums", &escaped, &request)?;

    heading("A reply with 64 embeddings of 1,536 floats");
    let mut floats = || Vec::from_iter((0..1536).map(|_| random.f32() - 0.5));
    let data = (0..64).map(|_| usual::Floats { embedding: floats() }).collect();
    let plain = serde_json::to_string(&usual::Reply { data })?;
    let reply = serde_json::to_string(&serde_json::from_str::<Reply>(&plain)?)?;
    time::<Reply>("Numbers", &reply, &reply)?;
    time::<usual::Reply<usual::Base64Floats>>("base64-simd", &reply, &reply)?;
    time::<usual::Reply<usual::Floats>>("JSON numbers", &plain, &plain)
}

fn heading(title: &str) {
    println!("{title:46} {:>10} {:>10}", "write, µs", "read, µs");
}

/// Checks that `json`, read as a `T`, writes as `expected`, and prints how long each direction takes.
fn time<T>(name: &str, json: &str, expected: &str) -> Result<(), Box<dyn Error>>
where
    T: Serialize + DeserializeOwned,
{
    // Parse a whole body: `from_reader` takes a byte at a time.
    let read = || serde_json::from_slice::<T>(json.as_bytes());
    let value = read()?;
    // reqwest's `.json(&value)` makes this call.
    let write = || serde_json::to_vec(&value);

    let written: serde_json::Value = serde_json::from_slice(&write()?)?;
    assert!(written == expected.parse::<serde_json::Value>()?, "{name} writes other JSON");
    println!("  {name:44} {:10.0} {:10.0}", median_microseconds(write), median_microseconds(read));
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

/// The ways to compare with: enums as serde derives them, and base64-simd.
mod usual {
    use base64_simd::STANDARD;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
    use std::borrow::Cow;

    #[derive(Serialize, Deserialize)]
    pub struct Request<U> {
        model: String,
        messages: Vec<Message<U>>,
    }

    #[derive(Serialize, Deserialize)]
    struct Message<U> {
        role: String,
        content: Content<U>,
    }

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    enum Content<U> {
        Text(String),
        Parts(Vec<Part<U>>),
    }

    #[derive(Serialize, Deserialize)]
    #[serde(tag = "type", rename_all = "snake_case")]
    enum Part<U> {
        Text { text: String },
        ImageUrl { image_url: Image<U> },
    }

    #[derive(Serialize, Deserialize)]
    struct Image<U> {
        url: U,
    }

    /// A string that is copied only if it has escapes.
    #[derive(Deserialize)]
    struct Borrowed<'a>(#[serde(borrow)] Cow<'a, str>);

    pub enum Url {
        Data { media_type: String, bytes: Vec<u8> },
        Link(String),
    }

    impl Serialize for Url {
        fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            match self {
                Self::Data { media_type, bytes } => {
                    let mut url = format!("data:{media_type};base64,");
                    STANDARD.encode_append(bytes, &mut url);
                    to.serialize_str(&url)
                }
                Self::Link(url) => to.serialize_str(url),
            }
        }
    }

    impl<'de> Deserialize<'de> for Url {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            let Borrowed(url) = Borrowed::deserialize(from)?;
            let Some(rest) = url.strip_prefix("data:") else { return Ok(Self::Link(url.into())) };
            let (media_type, data) =
                rest.split_once(";base64,").ok_or_else(|| Error::custom("not base64"))?;
            let bytes = STANDARD.decode_to_vec(data).map_err(Error::custom)?;
            Ok(Self::Data { media_type: media_type.into(), bytes })
        }
    }

    #[derive(Serialize, Deserialize)]
    pub struct Reply<E> {
        pub data: Vec<E>,
    }

    #[derive(Serialize, Deserialize)]
    pub struct Floats {
        pub embedding: Vec<f32>,
    }

    #[derive(Serialize, Deserialize)]
    pub struct Base64Floats {
        #[serde(serialize_with = "write_floats", deserialize_with = "read_floats")]
        embedding: Vec<f32>,
    }

    fn write_floats<S: Serializer>(floats: &[f32], to: S) -> Result<S::Ok, S::Error> {
        let bytes: Vec<u8> = floats.iter().flat_map(|float| float.to_le_bytes()).collect();
        to.serialize_str(&STANDARD.encode_to_string(bytes))
    }

    fn read_floats<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<f32>, D::Error> {
        let Borrowed(text) = Borrowed::deserialize(from)?;
        match STANDARD.decode_to_vec(&*text).map_err(Error::custom)?.as_chunks() {
            (floats, []) => Ok(floats.iter().copied().map(f32::from_le_bytes).collect()),
            _ => Err(Error::custom("no whole number of floats")),
        }
    }
}
