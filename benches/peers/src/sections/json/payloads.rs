//! `DataUrl` and `Numbers`, against `Json` on the same bytes and against the peers.

use crate::ours::NAME;
use any64::serde::{Json, Numbers};
use any64::{DataUrl, MaybeDataUrl, Standard};
use harness::Direction::{self, Decode, Encode};
use harness::{Contestant, Job, KIB, MIB, Race, Sheet, Target, fastest, size};
use rivals::payloads::{self, Floats, MEDIA_TYPE, as_floats, as_str, from_json, to_json};
use rivals::{JsonCall, json_field};
use serde::{Deserialize, Serialize};

pub fn run(sheet: &mut Sheet) {
    for (name, race) in [("DataUrl", urls as fn(JsonCall, usize) -> Race), ("Numbers", numbers)] {
        for call in [JsonCall::ToVec, JsonCall::FromSlice] {
            for len in [8, 100, 6 * KIB, 64 * KIB, MIB, 4 * MIB] {
                let label = format!("{} {}, {name}", call.name(), size(len));
                let Some(speeds) = sheet.measure(&label, &|| race(call, len)) else { continue };
                let target = Target::AtLeast(0.9).only_if(len >= 64 * KIB);
                sheet.compare(&label, &speeds[0], fastest(&speeds[2..]), Target::WIN);
                sheet.compare(&format!("{label} over Json"), &speeds[0], &speeds[1], target);
            }
        }
    }

    for len in [100, MIB] {
        let label = format!("from_slice {}, MaybeDataUrl over DataUrl", size(len));
        sheet.row(&label, Target::AtLeast(0.9), &|| {
            let ours = Contestant::returning(NAME, |json| match from_json(json) {
                MaybeDataUrl::Data(url) => url.into_bytes(),
                MaybeDataUrl::Other(_) => unreachable!("the race has only data URLs"),
            });
            let only_data =
                Contestant::returning("any64 DataUrl", |it| from_json::<DataUrl>(it).into_bytes());
            Race::new(jobs(Decode, len, url), ours, [only_data])
        });
    }

    // What JavaScript's `encodeURIComponent` makes of the data.
    let escaped: fn(&[u8]) -> String = |bytes| {
        let data = any64::encode(bytes).replace('+', "%2B").replace('/', "%2F");
        format!("data:{MEDIA_TYPE};base64,{}", data.replace('=', "%3D"))
    };
    for (form, write) in [("", url as fn(&[u8]) -> String), (" with percent escapes", escaped)] {
        for len in [8, 100, 64 * KIB, MIB] {
            sheet.row(&format!("parse {}, DataUrl{form}", size(len)), Target::WIN, &|| {
                let ours = Contestant::returning(NAME, |url| {
                    // SAFETY: a decoding race's texts are ASCII.
                    unsafe { as_str(url) }.parse::<DataUrl>().unwrap().into_bytes()
                });
                Race::new(Decode.jobs(&[len], &write), ours, [payloads::parsing_urls()])
            });
        }
    }
}

fn url(bytes: &[u8]) -> String {
    format!("data:{MEDIA_TYPE};base64,{}", any64::encode(bytes))
}

/// The job for an object whose one field is the string that `text` makes.
fn jobs(direction: Direction, len: usize, text: fn(&[u8]) -> String) -> Vec<Job> {
    direction.jobs(&[len], &|bytes| format!(r#"{{"body":"{}"}}"#, text(bytes)))
}

/// `Json` on the same bytes, and then `peers`.
fn rivals(call: JsonCall, len: usize, peers: Vec<Contestant>) -> impl Iterator<Item = Contestant> {
    let json = json_field!("any64 Json", call, "Json::<Standard>");
    [json.on(jobs(call.direction(), len, |bytes| any64::encode(bytes)))].into_iter().chain(peers)
}

fn urls(call: JsonCall, len: usize) -> Race {
    let direction = call.direction();
    let ours = match direction {
        Encode => Contestant::returning(NAME, |it| to_json(DataUrl::new(MEDIA_TYPE, it).unwrap())),
        Decode => Contestant::returning(NAME, |json| from_json::<DataUrl>(json).into_bytes()),
    };
    Race::new(jobs(direction, len, url), ours, rivals(call, len, payloads::urls(direction)))
}

fn numbers(call: JsonCall, len: usize) -> Race {
    #[derive(Serialize)]
    struct Sent<'a>(#[serde(with = "Numbers::<Standard>")] &'a [f32]);

    #[derive(Deserialize)]
    struct Received(#[serde(with = "Numbers::<Standard>")] Vec<f32>);

    let direction = call.direction();
    let ours = match direction {
        Encode => Contestant::returning(NAME, |bytes| to_json(Sent(as_floats(bytes)))),
        Decode => Contestant::returning(NAME, |json| Floats(from_json::<Received>(json).0)),
    };
    let jobs = jobs(direction, len, |bytes| any64::encode(bytes));
    Race::new(jobs, ours, rivals(call, len, payloads::floats(direction)))
}
