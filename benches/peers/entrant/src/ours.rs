//! any64's slice calls, as contestants.

use any64::{Codec, ConstAlphabet};
use harness::Contestant;
use harness::Direction::{self, Decode, Encode};

pub const NAME: &str = "any64";

/// With the codec in a type.
pub fn typed<A: ConstAlphabet + 'static>(direction: Direction) -> Contestant {
    match direction {
        Encode => Contestant::new(NAME, |src, dst| Codec::<A>::encode_slice(src, dst).unwrap()),
        Decode => Contestant::new(NAME, |src, dst| Codec::<A>::decode_slice(src, dst).unwrap()),
    }
}

/// With the codec in a value.
pub fn valued(direction: Direction, codec: &Codec) -> Contestant {
    let codec = codec.clone();
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| codec.encode_slice(src, dst).unwrap()),
        Decode => Contestant::new(NAME, move |src, dst| codec.decode_slice(src, dst).unwrap()),
    }
}

/// In constant time, with the codec in a value.
pub fn constant_time(direction: Direction, codec: &Codec) -> Contestant {
    let codec = codec.clone();
    match direction {
        Encode => Contestant::new(NAME, move |src, dst| {
            codec.constant_time().encode_slice(src, dst).unwrap()
        }),
        Decode => Contestant::new(NAME, move |src, dst| {
            codec.constant_time().decode_slice(src, dst).unwrap()
        }),
    }
}
