//! The likely causes of faults and warnings, each with its way out if a sure one is known.
//!
//! This file names nothing else. tests/cli/advice.rs includes it, and fails unless a test follows
//! every way out.

macro_rules! causes {
    ($($name:ident: $cause:literal $(=> $way_out:literal)?,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Cause {
            $($name,)+
        }

        impl Cause {
            #[cfg(test)]
            #[allow(dead_code)]
            pub const ALL: &[Self] = &[$(Self::$name),+];

            pub fn words(self) -> &'static str {
                match self {
                    $(Self::$name => concat!($cause $(, "; ", $way_out)?),)+
                }
            }
        }
    };
}

causes! {
    Unknown: "",

    // Another alphabet.
    UrlSafe: "the text may be in the URL-safe alphabet" => "try --alphabet url-safe",
    Standard: "the text may be in the standard alphabet" => "try --alphabet standard",
    BothAlphabets: "the text may mix the standard and URL-safe alphabets"
        => "try --alphabet either",
    UsualPad: "the text may have the usual pad" => "try --pad =",

    // Spaces and lines.
    LineBreak: "it is a line break" => "skip those with --ignore line-breaks",
    Whitespace: "it is whitespace" => "if it splits one text, skip it with --ignore whitespace",
    SpaceOrPlus: "a '+' may have become a space in a URL or form"
        => "restore it, or if the spaces mean nothing, skip them with --ignore whitespace",
    SkippedPlus: "a '+' may have become a space in a URL or form" => "if so, restore it",
    Values: "each line may be an unpadded value of its own" => "if so, use --per-line",
    BinaryValue: "the output has more lines than the input",

    // Something around the data, or an escape in it.
    Quoted: "the text looks quoted" => "remove the quotes, or skip them with -i",
    PythonBytes: "it looks like a Python bytes literal" => "remove the b and the quotes",
    Percent: "the text looks percent-encoded" => "undo that first",
    Backslash: "the text looks backslash-escaped" => "unescape it first",
    XmlReference: "it looks like an XML character reference" => "unescape it first",
    Colours: "it looks like a terminal's colour code" => "remove those first",
    Prefix: "the line starts with a scheme or an algorithm's name" => "remove it",
    ShellMark: "it may be a shell's end-of-output mark, copied with the text" => "remove it",
    Terminator: "it may be a C string's terminator" => "remove it",
    StrayMark: "it is a byte-order mark, as where files were joined" => "skip it with -i",
    NotAscii: "it is not ASCII, and may be pasted punctuation or binary data",
    MixedEncodings: "the input may be binary data, UTF-32 or a mix of encodings",
    Token: "it looks like the parts of a token such as a JWT"
        => "take one part, as with cut -d. -f2, and use --alphabet url-safe",
    SshKey: "it looks like an SSH public key" => "take its second field, as with cut -d' ' -f2",
    MailHeaders: "it looks like mail headers" => "remove them, up to the first empty line",
    MimeBoundary: "it looks like a MIME boundary" => "keep only the body of one part",
    OldUuencode: "it looks like uuencode's older format, which is not base64",
    PlainDataUrl: "it looks like a data: URL, but no \";base64,\" was found in it",
    InnerDataUrl: "it looks like a data: URL among other text" => "remove what surrounds it",
    SeveralUrls: "it looks like another data: URL" => "use --per-line",
    EncodedWord: "it looks like a mail header's encoded word" => "keep what is between ?B? and ?=",
    Name: "what stands before '=' may be a name, and not data",
    NoValue: "it may stand for a missing value",
    Numbers: "it looks like a list of numbers",
    AfterSkipping: "something was skipped before, and letters near it may not be data",
    OtherText: "the line seems to hold other text than base64",

    // The end of the data.
    OddPads: "the text has too many pads or too few" => "accept it with --padding loose",
    StrippedPads: "the text was cut short or lost its pads"
        => "if it is whole, use --padding preferred",
    ForbiddenPads: "these options forbid padding" => "accept it with --padding tolerated",
    Joined: "two encodings may have been joined" => "accept that with --concatenated true",
    MisplacedPad: "pads only complete a group of two or three symbols",
    CutShort: "the text was cut short, or has lost or gained a character",
    CarelessEncoder: "the text was cut short or came from a careless encoder"
        => "if it is whole, use --trailing-bits ignore",

    // Armour.
    LostLines: "part of the block is missing",
    JoinedBlocks: "parts of two blocks may have been joined",
    DamagedBlock: "the block may have been changed since it was written",
    Hexadecimal: "it may not be base64 at all, as in OpenVPN's static key",
    ArmourForm: "PEM armour has the form -----BEGIN LABEL----- or -----END LABEL-----"
        => "mend the line",
    ArmourOnOneLine: "the armour's line breaks may have been lost or escaped"
        => "put BEGIN and END on lines of their own",
    PastedArmour: "the armour holds a character that is not ASCII, such as a no-break space"
        => "retype its lines",
    ArmourIsData: "the text looks like armour, but '-' is data in this alphabet"
        => "remove the BEGIN and END lines",
    ArmourPerLine: "the text looks like armour" => "drop --per-line",
    DataOrComment: "it may be more data, or a comment"
        => "remove it, or decode it apart from the armour",
    FarArmour: "what came before was taken for data" => "if it is a comment, remove it",
    HeaderOrData: "it may continue the header, or be data"
        => "put an empty line after the headers",

    // `--strict`.
    NotWritten: "these options would not have written that" => "to accept it, drop --strict",
    OtherWidth: "the text has another width" => "give it with --wrap, or drop --strict",
    EndsInLf: "the text has other line endings" => "use --line-ending lf, or drop --strict",
    EndsInCrlf: "the text has other line endings" => "use --line-ending crlf, or drop --strict",
    WritesPads: "these options write pads" => "if the text is whole, use --padding forbidden",
    WritesNoPads: "these options write no pads" => "use --padding required",
    WritesZeroBits: "no encoder should write that"
        => "if the text is whole, drop --strict and use --trailing-bits ignore",
}
