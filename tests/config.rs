//! Codecs in config files. The fixtures are files that users may have stored, and must stay valid.

#![cfg(not(any64_emulated))]

mod formats;

use any64::{
    Alphabet, BitOrder, Codec, Config, Ignore, LineEnding, Mime, Padding, TrailingBits, UrlSafe,
    UrlSafeNoPad,
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;

const SYMBOLS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Compact {
    #[serde(with = "any64::serde::compact")]
    codec: Codec,
}

fn with_every_key() -> Codec {
    (SYMBOLS.parse::<Codec>().unwrap().with_pad('.').unwrap())
        .with_bit_order(BitOrder::Lsb)
        .with_padding(Padding::Preferred)
        .with_trailing_bits(TrailingBits::Ignore)
        .with_ignore(Ignore::Garbage)
        .with_concatenated(true)
        .with_wrap(10)
        .with_line_ending(LineEnding::Crlf)
}

#[test]
fn stored_tables_read_and_write_unchanged() {
    let (toml, json) =
        (include_str!("fixtures/every_key.toml"), include_str!("fixtures/every_key.json"));
    let codec = with_every_key();
    assert_eq!(toml::from_str::<Codec>(toml).unwrap(), codec);
    assert_eq!(serde_json::from_str::<Codec>(json).unwrap(), codec);
    assert!(toml::to_string(&codec).unwrap().lines().eq(toml.lines()));
    assert!(serde_json::to_string_pretty(&codec).unwrap().lines().eq(json.lines()));
}

#[test]
fn a_larger_file_holds_strings_and_tables() {
    let codecs: BTreeMap<String, Codec> =
        toml::from_str(include_str!("fixtures/application.toml")).unwrap();
    assert_eq!(&codecs["by_name"], Codec::<UrlSafeNoPad>::VALUE);
    assert_eq!(&codecs["by_symbols"], Codec::<UrlSafe>::VALUE);
    assert_eq!(&codecs["inline"], Codec::<UrlSafeNoPad>::VALUE);
    assert_eq!(codecs["defaults"], Codec::default());
    let modified = Codec::<Mime>::VALUE.with_wrap(64).with_line_ending(LineEnding::Lf);
    assert_eq!(codecs["modified_preset"], modified);
}

#[test]
fn codecs_survive_every_format() {
    let awkward = [
        "4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMgf",
        "\0\t\x7F \"\\'@abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123",
    ];
    let presets = Codec::presets().map(|(_, preset)| preset.clone());
    let bases =
        presets.chain(awkward.map(|symbols| symbols.parse().unwrap())).chain([with_every_key()]);
    for base in bases {
        let mut codecs = vec![base.with_wrap(5), base.with_wrap(0), base.with_concatenated(false)];
        codecs.extend(Padding::ALL.iter().map(|&padding| base.with_padding(padding)));
        codecs.extend(Ignore::ALL.iter().map(|&ignore| base.with_ignore(ignore)));
        codecs.extend(BitOrder::ALL.iter().map(|&bit_order| base.with_bit_order(bit_order)));
        codecs.extend(['~', '\x01'].map(|pad| base.with_pad(pad).unwrap()));
        let symbol = &base.alphabet().as_str()[63..];
        let aliases = [String::new(), format!("~{symbol}\x01{symbol}")];
        codecs.extend(aliases.map(|pairs| base.with_aliases(&pairs).unwrap()));
        for codec in codecs {
            formats::survives_all(&codec);
            formats::survives_all(&Compact { codec });
        }
    }
}

#[test]
fn one_string_is_written_where_it_says_it_all() {
    let written = |codec| serde_json::to_value(Compact { codec }).unwrap()["codec"].take();
    assert_eq!(written("mime".parse().unwrap()), json!("mime"));
    assert_eq!(written(SYMBOLS.parse().unwrap()), json!(SYMBOLS));
    let wrapped = Codec::<UrlSafe>::VALUE.with_ignore(Ignore::Whitespace);
    assert_eq!(written(wrapped), json!({ "alphabet": "url-safe", "ignore": "whitespace" }));
}

#[test]
fn an_alphabet_is_its_symbols() {
    let alphabet: Alphabet = serde_json::from_value(json!(SYMBOLS)).unwrap();
    assert_eq!(serde_json::to_value(alphabet).unwrap(), json!(SYMBOLS));
}

#[test]
fn a_config_keeps_missing_keys_missing_until_it_is_built() {
    let mut config: Config = toml::from_str("pad = '-'\nwrap = 0").unwrap();
    assert_eq!((config.pad, config.wrap, config.padding), (Some('-'), Some(0), None));
    assert_eq!(config.build().unwrap().encode("x"), "eA--");
    config.alphabet = Some("url-safe".parse().unwrap());
    assert!(config.build().unwrap_err().to_string().contains("symbol at position 62"));
}

#[test]
fn mistakes_are_refused_with_what_is_valid() {
    let cases = [
        (
            "width = 76",
            "\"width\"; use one of: alphabet, pad, bit_order, padding, trailing_bits, ignore, concatenated, wrap, line_ending, aliases",
        ),
        ("alphabet = 'urlsafe'", "url-safe-no-pad"),
        ("padding = 'none'", "required, preferred, tolerated, forbidden"),
        ("padding = false", "a rule for padding"),
        ("aliases = '+-'", "'+' cannot be an alias"),
        ("aliases = ['-', '+']", "a string of pairs for `aliases`"),
        ("alphabet = 'either'\npad = '-'", "both an alias and the pad"),
        ("pad = '+'", "symbol at position 62"),
        ("pad = '=='", "a character"),
        ("concatenated = 'yes'", "true or false for `concatenated`"),
        ("concatenated = 2", "true or false for `concatenated`"),
        ("bit_order = 'lsb'\nbit-order = 'msb'", "duplicate field `bit_order`"),
    ];
    for (table, part) in cases {
        let from_toml = toml::from_str::<Codec>(table).unwrap_err().message().to_owned();
        let json = serde_json::to_string(&table.parse::<toml::Table>().unwrap()).unwrap();
        let from_json = serde_json::from_str::<Codec>(&json).unwrap_err().to_string();
        assert!(from_toml.contains(part) && from_json.contains(part), "{from_toml}\n{from_json}");
    }
    let error = serde_json::from_str::<Codec>("64").unwrap_err().to_string();
    assert!(error.contains("a preset's name, 64 symbols, or a table"), "{error}");
}

#[test]
fn a_bad_wrap_is_named_and_asked_to_be_a_whole_number() {
    for value in ["\"8\"", "8.0", "null", "-1", "true", "[8]", "18446744073709551616"] {
        let json = format!("{{\"wrap\": {value}}}");
        let tree: serde_json::Value = serde_json::from_str(&json).unwrap();
        let mut messages = vec![
            serde_json::from_str::<Codec>(&json).unwrap_err().to_string(),
            serde_json::from_value::<Codec>(tree).unwrap_err().to_string(),
        ];
        if value != "null" {
            let error = toml::from_str::<Codec>(&format!("wrap = {value}")).unwrap_err();
            messages.push(error.message().to_owned());
        }
        for message in messages {
            assert!(message.contains("a whole number for `wrap`"), "{message}");
        }
    }
}

#[test]
fn a_codec_reads_from_a_format_whose_strings_are_bytes() {
    let every_key = with_every_key().with_aliases("+-").unwrap();
    for codec in [Codec::<Mime>::VALUE.clone(), SYMBOLS.parse().unwrap(), every_key] {
        formats::survives_bencode(codec.clone());
        formats::survives_bencode(Compact { codec });
    }
    let error = serde_bencode::from_bytes::<Codec>(b"1:\xFF").unwrap_err().to_string();
    assert!(error.contains("a preset's name"), "{error}");
}

#[test]
fn aliases_are_written_only_where_the_alphabet_does_not_say_them() {
    let written = |codec: &Codec| serde_json::to_value(codec).unwrap();
    let either: Codec = "either".parse().unwrap();
    assert_eq!(written(&either), json!({ "alphabet": "either" }));
    let plain = either.with_aliases("").unwrap();
    assert_eq!(written(&plain), json!({ "alphabet": "standard", "padding": "preferred" }));
    assert_eq!(
        written(&either.with_padding(Padding::Loose)),
        json!({ "alphabet": "standard", "padding": "loose", "aliases": "-+_/" })
    );
}

#[test]
fn a_stored_binary_table_reads_and_writes_unchanged() {
    let stored = b"\x05\x08alphabet\x08standard\x03pad\x01.\x06ignore\x0Bline-breaks\
                   \x0Cconcatenated\x01\x04wrap\xC8\x01";
    let codec = Codec::default().with_pad('.').unwrap().with_concatenated(true).with_wrap(200);
    assert_eq!(postcard::from_bytes::<Codec>(stored).unwrap(), codec);
    assert_eq!(postcard::to_allocvec(&codec).unwrap(), stored);
}

#[test]
fn a_pad_and_an_alias_may_trade_places() {
    let codec: Codec = toml::from_str("alphabet = 'either'\npad = '-'\naliases = '=+'").unwrap();
    assert_eq!((codec.pad(), codec.aliases()), (Some('-'), "=+"));
    formats::survives_all(&codec);
}

#[test]
fn a_config_holds_the_most_aliases_and_finds_the_fault_in_any_more() {
    // Without a pad, every other character can be an alias.
    let base: Codec = SYMBOLS.replace('_', "=").parse().unwrap();
    let is_free = |&byte: &u8| !base.alphabet().contains(byte) && !b"\r\n".contains(&byte);
    let most: String = (0..128).filter(is_free).flat_map(|alias| [alias.into(), 'A']).collect();
    for more in ["", "!", "!A", "😀😀", &"é".repeat(500)] {
        let (mut config, pairs) = (Config::default(), format!("{most}{more}"));
        (config.alphabet, config.aliases) = (Some(base.clone()), Some(pairs.as_str().into()));
        assert_eq!(config.build(), base.with_aliases(&pairs));
        assert_eq!(config.build().is_ok(), more.is_empty());
    }
}
