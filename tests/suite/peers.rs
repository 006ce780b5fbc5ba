//! Agreement with the `base64` and `data-encoding` crates, on what is valid too.

use crate::backends::pinned;
use crate::check::same;
use crate::effort::for_all;
use crate::generate::{random_bytes, recipes, specs};
use crate::model::Spec;
use any64::{BitOrder, Codec, Ignore, Padding, TrailingBits};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use fastrand::Rng;
use proptest::prelude::*;

fn agrees_with(
    narrow: fn(Spec) -> Option<Spec>,
    peer: impl Fn(&Spec, &[u8], &[u8]) -> (String, Option<Vec<u8>>),
) {
    let shared = specs().prop_filter_map("the peer lacks this", move |spec| {
        let padding =
            if spec.padding == Padding::Forbidden { spec.padding } else { Padding::Required };
        narrow(Spec { padding, wrap: 0, ignore: Ignore::Nothing, ..spec })
    });
    for_all(1000, (shared, recipes((0..400usize).boxed())), |(spec, recipe)| {
        let bytes = random_bytes(recipe.len, &mut Rng::with_seed(recipe.seed));
        let text = recipe.text(&spec);
        let (encoded, decoded) = peer(&spec, &bytes, &text);
        for codec in &pinned(&spec.codec()) {
            same(codec.encode(&bytes).as_bytes(), encoded.as_bytes(), "encode", codec);
            assert_eq!(codec.decode(&text).ok(), decoded, "{codec:?}");
        }
    });
}

#[test]
fn base64_agrees() {
    let narrow = |spec: Spec| {
        let spec = Spec {
            pad: Some(b'='),
            bit_order: BitOrder::Msb,
            concatenated: false,
            aliases: String::new(),
            ..spec
        };
        spec.symbols
            .bytes()
            .all(|symbol| matches!(symbol, b' '..=b'<' | b'>'..=b'~'))
            .then_some(spec)
    };
    agrees_with(narrow, |spec, bytes, text| {
        let pads = spec.padding == Padding::Required;
        let mode =
            if pads { DecodePaddingMode::RequireCanonical } else { DecodePaddingMode::RequireNone };
        let config = GeneralPurposeConfig::new()
            .with_encode_padding(pads)
            .with_decode_padding_mode(mode)
            .with_decode_allow_trailing_bits(spec.trailing_bits == TrailingBits::Ignore);
        let peer =
            GeneralPurpose::new(&base64::alphabet::Alphabet::new(&spec.symbols).unwrap(), config);
        (peer.encode(bytes), peer.decode(text).ok())
    });
}

#[test]
fn data_encoding_agrees() {
    agrees_with(
        |spec| Some(Spec { concatenated: true, ..spec }),
        |spec, bytes, text| {
            let mut peer = data_encoding::Specification::new();
            peer.symbols.clone_from(&spec.symbols);
            peer.padding = spec.pad.filter(|_| spec.padding == Padding::Required).map(char::from);
            for (alias, symbol) in spec.alias_pairs() {
                peer.translate.from.push(alias.into());
                peer.translate.to.push(symbol.into());
            }
            peer.check_trailing_bits = spec.trailing_bits == TrailingBits::Reject;
            if spec.bit_order == BitOrder::Lsb {
                peer.bit_order = data_encoding::BitOrder::LeastSignificantFirst;
            }
            let peer = peer.encoding().unwrap();
            (peer.encode(bytes), peer.decode(text).ok())
        },
    );
}

#[test]
fn the_presets_have_the_peers_tables() {
    use base64::alphabet::{BCRYPT, BIN_HEX, CRYPT, IMAP_MUTF7, STANDARD, URL_SAFE};

    let names = ["standard", "url-safe", "bcrypt", "crypt", "imap", "binhex"];
    for (name, peer) in names.iter().zip([STANDARD, URL_SAFE, BCRYPT, CRYPT, IMAP_MUTF7, BIN_HEX]) {
        assert_eq!(name.parse::<Codec>().unwrap().alphabet().as_str(), peer.as_str());
    }
    let bytes = random_bytes(500, &mut Rng::with_seed(11));
    // That crate ends the last line too.
    let text = Codec::<any64::Mime>::encode(&bytes) + "\r\n";
    assert_eq!(text, data_encoding::BASE64_MIME.encode(&bytes));
}
