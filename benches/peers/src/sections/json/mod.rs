//! A field through serde_json: `Json` against `base64` and `Text`, and `Text` against `base64`.
//! Then data URLs and numbers.

mod payloads;

use crate::ours::NAME;
use any64::Standard;
use any64::serde::{Json, Text};
use harness::{KIB, MIB, Race, Sheet, Target, fastest, size};
use rivals::{JsonCall, json_field};

pub fn run(sheet: &mut Sheet) {
    for call in [JsonCall::ToVec, JsonCall::FromSlice, JsonCall::FromStr] {
        for len in [16, 32, 100, 900, 64 * KIB, MIB, 4 * MIB] {
            let label = |adapter: &str| format!("{} {}, {adapter}", call.name(), size(len));
            let Some(speeds) = sheet.measure(&label("Json"), &|| race(call, len)) else { continue };
            let (json, text, rival) = (&speeds[0], &speeds[1], fastest(&speeds[2..]));
            let least = if len < 64 * KIB { 1.0 } else { call.direction().pick(7.0, 3.0) };
            sheet.compare(&label("Json"), json, rival, Target::AtLeast(least));
            sheet.compare(&label("Json over Text"), json, text, Target::WIN);
            sheet.compare(&label("Text"), text, rival, Target::WIN);
        }
    }
    payloads::run(sheet);
}

fn race(call: JsonCall, len: usize) -> Race {
    let object = |bytes: &[u8]| format!(r#"{{"body":"{}"}}"#, any64::encode(bytes));
    let json = json_field!(NAME, call, "Json::<Standard>");
    let text = json_field!("any64 Text", call, "Text::<Standard>");
    Race::new(
        call.direction().jobs(&[len], &object),
        json,
        [text].into_iter().chain(rivals::json(call)),
    )
}
