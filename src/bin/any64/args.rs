//! The flags.

use crate::gnu;
use any64::{Backend, BitOrder, Codec, Ignore, LineEnding, Padding, TrailingBits};
use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, Command, CommandFactory, Parser, ValueHint};
use clap_complete::Shell;
use std::ffi::{OsStr, OsString};
use std::{error::Error, fmt::Display, marker::PhantomData, path::PathBuf, str::FromStr};

const CODEC: &str = "Alphabet and rules";
const INFO: &str = "Information";

/// Encode or decode base64, in any alphabet, from FILE to standard output
#[derive(Debug, Parser)]
#[command(
    name = "any64",
    bin_name = "any64",
    version,
    args_override_self = true,
    disable_help_flag = true,
    disable_version_flag = true,
    after_help = "Decoding reads files as they are saved: with any line endings, blanks at the ends of \
                  lines,\nor a byte-order mark. It takes the data out of a data: URL, and out \
                  of PEM, PGP, SSH\nor uuencode -m armour, on which GNU base64 fails. It refuses what \
                  is damaged or\nambiguous. The exit status is 1 on failure.\n\n\
                  Encode a file:  any64 photo.jpg -o photo.txt\n\n\
                  Decode one:     any64 -d bundle.pem -o bundle.der\n\n\
                  Make a token:   any64 --alphabet url-safe-no-pad -w0 token.bin"
)]
pub struct Args {
    /// The input; standard input if missing or -
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// The same as FILE, as macOS spells it
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    #[arg(allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,

    /// Decode instead of encoding
    #[arg(short, long, visible_short_alias = 'D')]
    pub decode: bool,

    /// When decoding, skip all but symbols and pads, like --ignore garbage
    #[arg(short, long, overrides_with = "ignore")]
    pub ignore_garbage: bool,

    /// Write lines of COLS characters, or one line for 0 [default: the preset's, or 76]
    #[arg(short, long, visible_short_alias = 'b', visible_alias = "break", value_name = "COLS")]
    #[arg(allow_hyphen_values = true, value_parser = gnu::parse_width)]
    pub wrap: Option<usize>,

    /// Write to FILE, which is replaced only on success and may be the input
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// Treat each line as a value of its own, and write one line for each
    #[arg(long)]
    pub per_line: bool,

    /// When decoding, accept only what the same options would have written
    #[arg(long)]
    pub strict: bool,

    /// Run on this backend instead of the best one for the CPU
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = backends())]
    pub backend: Option<Backend>,

    /// Read the options below from a TOML or JSON file; flags override it
    #[arg(long, help_heading = CODEC, value_name = "FILE")]
    #[arg(allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,

    /// A preset's name, or 64 symbols [default: standard]
    #[arg(long, help_heading = CODEC, value_name = "NAME|SYMBOLS", allow_hyphen_values = true)]
    #[arg(value_parser = Words::<Codec>::new(Codec::presets().map(|(name, _)| name)))]
    #[arg(hide_possible_values = true)]
    pub alphabet: Option<Codec>,

    /// The same as --alphabet standard, as basenc spells it
    #[arg(long, help_heading = CODEC, overrides_with_all = ["alphabet", "base64url"])]
    pub base64: bool,

    /// The same as --alphabet url-safe, as basenc spells it
    #[arg(long, help_heading = CODEC, overrides_with = "alphabet")]
    pub base64url: bool,

    /// More characters to decode, each followed by its symbol, as in -+_/
    #[arg(long, help_heading = CODEC, value_name = "PAIRS", allow_hyphen_values = true)]
    pub aliases: Option<String>,

    /// The character that fills the last group [default: =]
    #[arg(long, help_heading = CODEC, value_name = "CHAR", allow_hyphen_values = true)]
    pub pad: Option<char>,

    /// Which end of each byte fills a symbol first
    #[arg(long, help_heading = CODEC, value_name = "ORDER", value_parser = words(BitOrder::ALL))]
    pub bit_order: Option<BitOrder>,

    /// Whether pads are written, and whether decoding demands them
    #[arg(long, help_heading = CODEC, value_name = "RULE", value_parser = words(Padding::ALL))]
    pub padding: Option<Padding>,

    /// What decoding does when the last symbol's unused bits are set
    #[arg(long, help_heading = CODEC, value_name = "RULE", value_parser = words(TrailingBits::ALL))]
    pub trailing_bits: Option<TrailingBits>,

    /// Which bytes decoding skips
    #[arg(long, help_heading = CODEC, value_name = "WHAT", value_parser = words(Ignore::ALL))]
    pub ignore: Option<Ignore>,

    /// Whether more base64 may follow a padded group; true if no value is given
    #[arg(long, help_heading = CODEC, value_name = "BOOL", ignore_case = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_parser = PossibleValuesParser::new(["true", "false"]).map(|word| word.eq_ignore_ascii_case("true")))]
    pub concatenated: Option<bool>,

    /// What encoding writes after each line
    #[arg(long, help_heading = CODEC, value_name = "ENDING", value_parser = words(LineEnding::ALL))]
    pub line_ending: Option<LineEnding>,

    /// Print the presets
    #[arg(long, help_heading = INFO)]
    pub list_alphabets: bool,

    /// Print a completion script
    #[arg(long, help_heading = INFO, value_name = "SHELL")]
    pub completions: Option<Shell>,

    /// Print the manual page, as roff
    #[arg(long, help_heading = INFO)]
    pub man: bool,

    /// Print this help
    #[arg(short, long, help_heading = INFO, action = ArgAction::Help)]
    help: (),

    /// Print the version and the backend in use
    #[arg(short = 'V', long, help_heading = INFO)]
    pub version: bool,
}

impl Args {
    pub fn read(words: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        Self::try_parse_from(gnu::spell_out(&Self::command(), words))
    }
}

fn backends() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(Backend::available().map(|backend| backend.name())).try_map(|name| {
        let found = Backend::available().find(|backend| backend.name().eq_ignore_ascii_case(&name));
        found.ok_or("this CPU does not run it")
    })
}

fn words<T: Display>(values: &[T]) -> Words<T> {
    Words::new(values.iter())
}

/// Leaves parsing to the library, and tells help and completions the usual words.
#[derive(Clone)]
struct Words<T>(Vec<String>, PhantomData<T>);

impl<T> Words<T> {
    fn new(words: impl Iterator<Item = impl Display>) -> Self {
        Self(words.map(|word| word.to_string()).collect(), PhantomData)
    }
}

impl<T> TypedValueParser for Words<T>
where
    T: FromStr<Err: Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    type Value = T;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        word: &OsStr,
    ) -> Result<T, clap::Error> {
        StringValueParser::new().try_map(|word| word.parse()).parse_ref(command, arg, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}
