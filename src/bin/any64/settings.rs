//! From flags, over a config file, over the program's defaults, to a codec.

use crate::args::Args;
use crate::config_file;
use crate::failure::{Failure, name_of};
use crate::text::Mode;
use any64::{Codec, Config, ConstAlphabet, Ignore, Padding, Standard, UrlSafe};
use std::{fs::File, io::Read, path::Path};

const GNU_WIDTH: usize = 76;

pub fn read(args: &Args) -> Result<(Codec, Mode), Failure> {
    if args.per_line && args.wrap.is_some_and(|width| width > 0) {
        return Err(Failure::about("--per-line", "it keeps each value on one line; drop --wrap"));
    }
    let mut config = args.config.as_deref().map(load).transpose()?.unwrap_or_default();
    apply_flags(&mut config, args);
    let mode = Mode {
        strict: args.strict,
        per_line: args.per_line,
        has_chosen_ignore: config.ignore.is_some(),
        concatenated: config.concatenated,
        trailing_bits: config.trailing_bits,
    };
    apply_defaults(&mut config, args.decode && !args.strict);
    let codec = config.build().map_err(|error| Failure::about(&culprit(args), error))?;
    Ok((args.backend.map_or(codec.clone(), |backend| codec.with_backend(backend)), mode))
}

/// What can have made a codec impossible: only pads and aliases clash with an alphabet.
fn culprit(args: &Args) -> String {
    match (&args.aliases, args.pad, &args.config) {
        (Some(_), Some(_), _) => "--aliases or --pad".to_owned(),
        (Some(_), ..) => "--aliases".to_owned(),
        (None, None, Some(path)) => name_of(path),
        _ => "--pad".to_owned(),
    }
}

fn load(path: &Path) -> Result<Config, Failure> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(config_file::MAX_LEN as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::io(&name_of(path), &error))?;
    config_file::parse(&bytes).map_err(|message| Failure::about(&name_of(path), message))
}

fn apply_flags(config: &mut Config, args: &Args) {
    config.alphabet = (args.alphabet.clone())
        .or(args.base64.then(|| Standard::CODEC.clone()))
        .or(args.base64url.then(|| UrlSafe::CODEC.clone()))
        .or(config.alphabet.take());
    config.aliases = args.aliases.as_deref().map(Into::into).or(config.aliases.take());
    config.pad = args.pad.or(config.pad);
    config.bit_order = args.bit_order.or(config.bit_order);
    config.padding = args.padding.or(config.padding);
    config.trailing_bits = args.trailing_bits.or(config.trailing_bits);
    config.ignore =
        args.ignore_garbage.then_some(Ignore::Garbage).or(args.ignore).or(config.ignore);
    config.concatenated = args.concatenated.or(config.concatenated);
    config.wrap = args.wrap.or(config.wrap);
    config.line_ending = args.line_ending.or(config.line_ending);
}

/// Fills in GNU's behaviour wherever neither a key nor the preset has a say.
fn apply_defaults(config: &mut Config, is_lenient: bool) {
    let preset = config.alphabet.clone().unwrap_or_default();
    if !is_lenient {
        if preset.wrap() == 0 {
            config.wrap.get_or_insert(GNU_WIDTH);
        }
        return;
    }
    // An alphabet with `=` among its symbols forbids padding only until it is given a pad.
    if preset.padding() == Padding::Required || preset.pad().is_none() {
        config.padding.get_or_insert(Padding::Preferred);
    }
    if preset.ignore() == Ignore::Nothing {
        config.ignore.get_or_insert(Ignore::LineBreaks);
    }
    config.concatenated.get_or_insert(true);
}
