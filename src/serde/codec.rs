//! Codecs in config files.

use super::value::{Parsed, Value, as_text};
use crate::error::{ConfigError, Problem};
use crate::options::fold_name_byte;
use crate::{Codec, Config};
use core::{fmt, str::FromStr};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde::ser::{Serialize, SerializeMap, Serializer};

/// The string that parses to `codec`, if there is one.
fn as_string(codec: &Codec) -> Option<&str> {
    let preset = Codec::presets().find(|&(_, preset)| preset == codec);
    let symbols = || (Codec::new(*codec.alphabet()) == *codec).then(|| codec.alphabet().as_str());
    preset.map(|(name, _)| name).or_else(symbols)
}

/// Defines the reading and the writing of a table from the list of its options.
macro_rules! table {
    (@value pad, $codec:ident) => { $codec.pad() };
    (@value $key:ident, $codec:ident) => { Some($codec.$key()) };
    ($($key:ident),+) => {
        const KEYS: &[&str] = &["alphabet", $(stringify!($key)),+];

        fn read_table<'de, M: MapAccess<'de>>(mut table: M) -> Result<Config, M::Error> {
            let (mut config, is_untyped) = (Config::default(), &mut false);
            while let Some(Key(key)) = table.next_key()? {
                let is_repeated = match key {
                    $(stringify!($key) => read_value(&mut table, &mut config.$key, is_untyped)?,)+
                    _ => read_value(&mut table, &mut config.alphabet, is_untyped)?,
                };
                if is_repeated {
                    return Err(de::Error::duplicate_field(key));
                }
            }
            Ok(config)
        }

        /// Writes the key `alphabet`, whose value parses to `base`. Then it writes each option in
        /// which `codec` differs from `base`.
        fn write_table<S: Serializer>(codec: &Codec, alphabet: &str, base: &Codec, serializer: S) -> Result<S::Ok, S::Error> {
            let len = 1 $(+ usize::from(codec.$key() != base.$key()))+;
            let mut table = serializer.serialize_map(Some(len))?;
            table.serialize_entry("alphabet", alphabet)?;
            $(if codec.$key() != base.$key() {
                // Only `pad` can be `None`, and then it is `None` in `base` too, so no key is lost.
                let value = table!(@value $key, codec);
                value.iter().try_for_each(|value| table.serialize_entry(stringify!($key), value))?;
            })+
            table.end()
        }
    };
}

table!(pad, bit_order, padding, trailing_bits, ignore, concatenated, wrap, line_ending, aliases);

/// Reads the next value into `slot`, and returns whether an earlier key had filled it already.
fn read_value<'de, 'a, T, M: MapAccess<'de>>(
    table: &mut M,
    slot: &mut Option<T>,
    is_untyped: &'a mut bool,
) -> Result<bool, M::Error>
where
    Value<'a, T>: DeserializeSeed<'de, Value = T>,
{
    Ok(slot.replace(table.next_value_seed(Value::<T>::new(is_untyped))?).is_some())
}

/// One of `KEYS`.
struct Key(&'static str);

impl FromStr for Key {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let is_named =
            |key: &&&str| key.bytes().map(fold_name_byte).eq(text.bytes().map(fold_name_byte));
        KEYS.iter().find(is_named).map(|key| Self(key)).ok_or_else(|| {
            ConfigError(Problem::UnknownWord { what: "key", given: text.into(), valid: KEYS })
        })
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Parsed("a key", str::parse))
    }
}

struct StringOrTable;

impl<'de> Visitor<'de> for StringOrTable {
    type Value = Config;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a preset's name, 64 symbols, or a table of base64 options")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Config, E> {
        let alphabet = Some(text.parse().map_err(E::custom)?);
        Ok(Config { alphabet, ..Config::default() })
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Config, E> {
        let text = as_text(bytes, &self)?;
        self.visit_str(text)
    }

    fn visit_map<M: MapAccess<'de>>(self, table: M) -> Result<Config, M::Error> {
        read_table(table)
    }
}

impl<'de> Deserialize<'de> for Config {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A binary format may be unable to say what comes next, and always holds a table.
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(StringOrTable)
        } else {
            deserializer.deserialize_map(StringOrTable)
        }
    }
}

impl<'de> Deserialize<'de> for Codec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Config::deserialize(deserializer)?.build().map_err(de::Error::custom)
    }
}

/// Always a table, since a TOML document cannot be one string. See [`compact`] for that form.
impl Serialize for Codec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(alphabet) = as_string(self) {
            return write_table(self, alphabet, self, serializer);
        }
        let base = Self::new(*self.alphabet());
        write_table(self, as_string(&base).unwrap_or_default(), &base, serializer)
    }
}

/// For `#[serde(with = "any64::serde::compact")]`: writes a [`Codec`] as one string where one says
/// it all, and as a table otherwise.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Settings {
///     #[serde(with = "any64::serde::compact")]
///     codec: any64::Codec,
/// }
///
/// let settings = Settings { codec: "pem".parse()? };
/// assert_eq!(toml::to_string(&settings)?, "codec = \"pem\"\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod compact {
    use super::{Codec, Deserialize, Deserializer, Serialize, Serializer, as_string};

    /// Writes `codec`.
    ///
    /// # Errors
    ///
    /// If `serializer` fails.
    pub fn serialize<S: Serializer>(codec: &Codec, serializer: S) -> Result<S::Ok, S::Error> {
        match as_string(codec) {
            Some(text) if serializer.is_human_readable() => serializer.serialize_str(text),
            _ => codec.serialize(serializer),
        }
    }

    /// Reads either form.
    ///
    /// # Errors
    ///
    /// If the input does not describe a codec.
    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Codec, D::Error> {
        Codec::deserialize(deserializer)
    }
}
