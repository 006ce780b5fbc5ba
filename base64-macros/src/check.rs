//! The rules for symbols and options, with each error on the token that breaks one.

use crate::parse::{Input, Setting};
use syn::{Error, Lit, LitStr, Result};

const KEYS: &str =
    "pad, bit_order, padding, trailing_bits, ignore, concatenated, wrap, line_ending, aliases";

pub struct Checked {
    pub symbols: [u8; 64],
    pub choices: Vec<Choice>,
}

pub enum Choice {
    Pad(char),
    Concatenated(bool),
    Wrap(usize),
    Aliases(LitStr),
    /// One of an option's words, such as `line_breaks` for `ignore`.
    Word {
        key: String,
        word: &'static str,
    },
}

pub fn check(input: &Input) -> Result<Checked> {
    let symbols = check_symbols(&input.symbols)?;
    let mut choices = Vec::new();
    for (index, setting) in input.settings.iter().enumerate() {
        let key = &setting.key;
        if input.declaration.is_none() {
            let message = "an `Alphabet` value has no options: declare a type with \
                           `alphabet!(struct Name = \"…\", key = value)`, or use the builders of `Codec`";
            return Err(Error::new(key.span(), message));
        }
        if input.settings[..index].iter().any(|seen| seen.key == *key) {
            return Err(Error::new(key.span(), format!("`{key}` is given twice")));
        }
        choices.push(check_setting(setting, &symbols)?);
    }
    // Aliases depend on the pad, wherever that is given, so they are checked and applied last.
    choices.sort_by_key(|choice| matches!(choice, Choice::Aliases(_)));
    if let Some(Choice::Aliases(pairs)) = choices.last() {
        let pad = choices.iter().find_map(|choice| match choice {
            Choice::Pad(pad) => Some(*pad),
            _ => None,
        });
        check_aliases(pairs, &symbols, pad.unwrap_or('='))?;
    }
    Ok(Checked { symbols, choices })
}

fn check_symbols(literal: &LitStr) -> Result<[u8; 64]> {
    let fail = |message: String| Error::new(literal.span(), message);
    let text = literal.value();
    if let Some((position, found)) = text.char_indices().find(|&(_, c)| !is_usable(c)) {
        return Err(fail(format!(
            "{found:?} at position {position} cannot be a symbol: symbols are ASCII, and not CR or LF"
        )));
    }
    let symbols: [u8; 64] = text.as_bytes().try_into().map_err(|_| {
        let count = text.len();
        fail(format!("an alphabet has 64 symbols, but this has {count}"))
    })?;
    for (second, symbol) in text.char_indices() {
        if let Some(first) = text[..second].find(symbol) {
            return Err(fail(format!(
                "{symbol:?} is at both position {first} and position {second}: the 64 symbols must differ"
            )));
        }
    }
    Ok(symbols)
}

fn is_usable(character: char) -> bool {
    character.is_ascii() && !matches!(character, '\r' | '\n')
}

fn check_setting(Setting { key, value }: &Setting, symbols: &[u8; 64]) -> Result<Choice> {
    let expected = |what: &str| Error::new(value.span(), format!("`{key}` must be {what}"));
    let key_name = key.to_string();
    let words: &[&'static str] = match (key_name.as_str(), value) {
        ("pad", _) => return check_pad(value, symbols),
        ("concatenated", Lit::Bool(flag)) => return Ok(Choice::Concatenated(flag.value)),
        ("concatenated", _) => return Err(expected("true or false")),
        ("wrap", Lit::Int(width)) => return Ok(Choice::Wrap(width.base10_parse()?)),
        ("wrap", _) => return Err(expected("a number of columns, or 0 for one line")),
        ("aliases", Lit::Str(pairs)) => {
            return Ok(Choice::Aliases(LitStr::new(&pairs.value(), pairs.span())));
        }
        ("aliases", _) => return Err(expected("a string of pairs, such as \"-+_/\"")),
        ("bit_order", _) => &["msb", "lsb"],
        ("padding", _) => &["required", "preferred", "tolerated", "forbidden", "loose"],
        ("trailing_bits", _) => &["reject", "ignore"],
        ("ignore", _) => &["nothing", "line_breaks", "whitespace", "garbage"],
        ("line_ending", _) => &["lf", "crlf"],
        _ => {
            let message = format!("unknown key `{key}`; the keys are {KEYS}");
            return Err(Error::new(key.span(), message));
        }
    };
    let given = match value {
        Lit::Str(text) => text.value().to_ascii_lowercase().replace('-', "_"),
        _ => String::new(),
    };
    match words.iter().find(|word| **word == given) {
        Some(word) => Ok(Choice::Word { key: key_name, word }),
        None => Err(expected(&format!("one of {}", words.join(", ")))),
    }
}

fn check_pad(value: &Lit, symbols: &[u8; 64]) -> Result<Choice> {
    let fail = |message: String| Error::new(value.span(), message);
    let pad = match value {
        Lit::Char(pad) => Some(pad.value()),
        Lit::Byte(pad) => Some(char::from(pad.value())),
        Lit::Str(pad) => pad.value().parse().ok(),
        _ => None,
    }
    .ok_or_else(|| fail("`pad` must be one character, such as '='".into()))?;
    if !is_usable(pad) {
        return Err(fail(format!("{pad:?} cannot be the pad: it must be ASCII, and not CR or LF")));
    }
    match symbols.iter().position(|&symbol| char::from(symbol) == pad) {
        Some(position) => {
            Err(fail(format!("{pad:?} cannot be the pad: it is the symbol at position {position}")))
        }
        None => Ok(Choice::Pad(pad)),
    }
}

fn check_aliases(pairs: &LitStr, symbols: &[u8; 64], pad: char) -> Result<()> {
    let is_symbol = |character: char| symbols.iter().any(|&symbol| char::from(symbol) == character);
    let characters: Vec<char> = pairs.value().chars().collect();
    for (index, &alias) in characters.iter().enumerate().step_by(2) {
        let message = if !is_usable(alias) {
            format!("{alias:?} cannot be an alias: it must be ASCII, and not CR or LF")
        } else if is_symbol(alias) {
            format!(
                "{alias:?} cannot be an alias: it is a symbol, and each pair has its alias first"
            )
        } else if alias == pad {
            format!("{alias:?} cannot be both an alias and the pad")
        } else if characters[..index].contains(&alias) {
            format!("the alias {alias:?} is given twice")
        } else {
            match characters.get(index + 1) {
                Some(&target) if is_symbol(target) => continue,
                Some(target) => {
                    format!("{alias:?} cannot be an alias of {target:?}, which is not a symbol")
                }
                None => format!(
                    "the alias {alias:?} lacks its symbol: aliases are pairs of a character and a symbol"
                ),
            }
        };
        return Err(Error::new(pairs.span(), message));
    }
    Ok(())
}
