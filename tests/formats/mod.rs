//! The serde formats that the tests try.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::fmt::Debug;

/// `value` reads back from two text formats, a binary one that describes itself, and one that does not.
#[track_caller]
pub fn survives_all<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let json = serde_json::to_string(value).unwrap();
    assert_eq!(&serde_json::from_str::<T>(&json).unwrap(), value, "borrowed from {json}");
    assert_eq!(
        &serde_json::from_reader::<_, T>(json.as_bytes()).unwrap(),
        value,
        "read from {json}"
    );
    let tree = serde_json::to_value(value).unwrap();
    assert_eq!(&serde_json::from_value::<T>(tree).unwrap(), value, "owned from {json}");

    let toml = toml::to_string(value).unwrap();
    assert_eq!(&toml::from_str::<T>(&toml).unwrap(), value, "{toml}");

    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor).unwrap();
    assert_eq!(&ciborium::from_reader::<T, _>(&cbor[..]).unwrap(), value, "CBOR");

    let postcard = postcard::to_allocvec(value).unwrap();
    assert_eq!(&postcard::from_bytes::<T>(&postcard).unwrap(), value, "postcard");
}

/// Has serde buffer `inner`, which hides the format from it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Flattened<T> {
    #[serde(flatten)]
    pub inner: T,
}

/// `value` reads back, plain and flattened, from a format whose only strings are byte strings.
#[track_caller]
pub fn survives_bencode<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let stored = serde_bencode::to_bytes(&value).unwrap();
    assert_eq!(serde_bencode::from_bytes::<T>(&stored).unwrap(), value);
    assert_eq!(serde_bencode::from_bytes::<Flattened<T>>(&stored).unwrap().inner, value);
}
