//! Uses the library and the patch at once. any64 then depends on serde_with, which depends on a stand-in.

use any64::{Standard, serde::Text};
use serde_json::value::Serializer;
use serde_with::As;

fn main() -> Result<(), serde_json::Error> {
    assert_eq!(As::<Text<Standard>>::serialize(&b"hi".to_vec(), Serializer)?, "aGk=");
    assert_eq!(As::<serde_with::base64::Base64>::serialize(b"hi", Serializer)?, "aGk=");
    assert_eq!(schemars::schema_for!(any64::DataUrl).as_value()["type"], "string");
    Ok(())
}
