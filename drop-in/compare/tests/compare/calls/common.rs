//! The calls that both versions have.

#![allow(deprecated)]

use super::{base64, version};
use crate::cases::{Setup, Task};
use crate::streams::{Awkward, Hesitant, retry, sizes};
use base64::alphabet::{self, Alphabet, ParseAlphabetError};
use base64::display::Base64Display;
use base64::engine::general_purpose::{self, GeneralPurposeEstimate};
use base64::engine::{Config, DecodeEstimate, DecodeMetadata, DecodePaddingMode::*};
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use base64::read::DecoderReader;
use base64::write::{EncoderStringWriter, EncoderWriter, StrConsumer};
use base64::{DecodeError, DecodeSliceError, Engine, prelude::*};
use std::io::{ErrorKind, Read, Write};
use std::{cell::RefCell, error::Error};

/// All that a caller saw, in order: a description, and any bytes that came with it.
pub type Record = Vec<(String, Vec<u8>)>;

/// Fills an output, to show which bytes a call left alone.
const UNTOUCHED: u8 = 0xA5;

pub fn engine(setup: &Setup) -> GeneralPurpose {
    let config = GeneralPurposeConfig::default()
        .with_encode_padding(setup.writes_pads)
        .with_decode_allow_trailing_bits(setup.allows_trailing_bits)
        .with_decode_padding_mode([Indifferent, RequireCanonical, RequireNone][setup.padding_mode]);
    GeneralPurpose::new(&version::alphabet(&setup.symbols, setup.pad).unwrap(), config)
}

/// An engine as another crate would write it.
pub struct Wrapper(pub GeneralPurpose);

impl Engine for Wrapper {
    type Config = GeneralPurposeConfig;
    type DecodeEstimate = GeneralPurposeEstimate;

    fn internal_encode(&self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.internal_encode(input, output)
    }

    fn internal_decoded_len_estimate(&self, len: usize) -> Self::DecodeEstimate {
        self.0.internal_decoded_len_estimate(len)
    }

    fn internal_decode(
        &self,
        input: &[u8],
        output: &mut [u8],
        estimate: Self::DecodeEstimate,
    ) -> Result<DecodeMetadata, DecodeSliceError> {
        self.0.internal_decode(input, output, estimate)
    }

    fn config(&self) -> &Self::Config {
        self.0.config()
    }

    version::padding_method!();
}

pub fn run(engine: &impl Engine, task: &Task) -> Record {
    match *task {
        Task::Encode { bytes, room } => encode(engine, bytes, room),
        Task::Decode { text, room } => decode(engine, text, room),
        Task::Read { text, seed } => read(engine, text, seed),
        Task::Write { bytes, seed } => write(engine, bytes, seed),
    }
}

fn encode(engine: &impl Engine, bytes: &[u8], room: usize) -> Record {
    let (mut appended, mut slice) = (String::from("é"), vec![UNTOUCHED; room]);
    base64::encode_engine_string(bytes, &mut appended, engine);
    let result = base64::encode_engine_slice(bytes, &mut slice, engine);
    let mut symbols = vec![UNTOUCHED; bytes.len() * 2 + 4];
    let count = engine.internal_encode(bytes, &mut symbols);
    vec![
        ("encode".into(), base64::encode_engine(bytes, engine).into()),
        ("encode_string".into(), appended.into()),
        (format!("encode_slice {result:?}"), slice),
        (format!("internal_encode {count}"), symbols),
        ("display".into(), format!("{:>9.2}", Base64Display::new(bytes, engine)).into()),
    ]
}

fn decode(engine: &impl Engine, text: &[u8], room: usize) -> Record {
    let (mut appended, mut slice) = (vec![7], vec![UNTOUCHED; room]);
    let appending = base64::decode_engine_vec(text, &mut appended, engine);
    let into_slice = match base64::decode_engine_slice(text, &mut slice, engine) {
        Ok(len) => (format!("{len} bytes"), slice),
        Err(DecodeSliceError::DecodeError(error)) => fault(&error),
        Err(DecodeSliceError::OutputSliceTooSmall) => ("too small".into(), vec![]),
    };
    let mut ample =
        vec![0; engine.internal_decoded_len_estimate(text.len()).decoded_len_estimate()];
    let unchecked = engine.decode_slice_unchecked(text, &mut ample);
    let outcome = |result: Result<Vec<u8>, DecodeError>| {
        result.map_or_else(|error| fault(&error), |bytes| ("decoded".into(), bytes))
    };
    vec![
        outcome(base64::decode_engine(text, engine)),
        (format!("grew to {}", appended.len()), vec![]),
        outcome(appending.map(|()| appended)),
        into_slice,
        (format!("estimate {}", ample.len()), vec![]),
        outcome(unchecked.map(|len| ample[..len].into())),
    ]
}

/// What `decode_vec` leaves in a vector, and `decode_slice` in `room` bytes of `filler`, even if they fail.
pub fn leftovers(setup: &Setup, text: &[u8], room: usize, filler: u8) -> [Vec<u8>; 2] {
    let (engine, mut vector, mut slice) = (engine(setup), vec![7], vec![filler; room]);
    let _ = (engine.decode_vec(text, &mut vector), engine.decode_slice(text, &mut slice));
    [vector, slice]
}

fn fault(error: &DecodeError) -> (String, Vec<u8>) {
    let fields = match error {
        DecodeError::InvalidByte(offset, byte) => format!("InvalidByte {offset} {byte}"),
        DecodeError::InvalidLength(len) => format!("InvalidLength {len}"),
        DecodeError::InvalidPadding => "InvalidPadding".into(),
        _ => format!("InvalidLastSymbol {:?}", version::last_symbol(error)),
    };
    (fields, vec![])
}

/// Every read's result, up to the second fault or the end, and how far the inner reader then is.
fn read(engine: &impl Engine, text: &[u8], seed: u64) -> Record {
    let mut reader = DecoderReader::new(Awkward::new(text, seed), engine);
    let (mut record, mut size, mut faults) = (Record::new(), sizes(seed), 0);
    while faults < 2 {
        let mut room = vec![UNTOUCHED; (size() - 1).min(3000)];
        match reader.read(&mut room) {
            Ok(0) if !room.is_empty() => break,
            Ok(len) => record.push((format!("read {len}"), room)),
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                record.push(fault(error.get_ref().unwrap().downcast_ref().unwrap()));
                faults += 1;
            }
            Err(error) => record.push((error.kind().to_string(), vec![])),
        }
    }
    record.push((format!("{} left", reader.into_inner().inner.len()), vec![]));
    record
}

/// What each call took, and each piece that the delegate got.
fn write(engine: &impl Engine, bytes: &[u8], seed: u64) -> Record {
    struct Shared<'a>(&'a RefCell<Record>);

    impl Write for Shared<'_> {
        fn write(&mut self, text: &[u8]) -> std::io::Result<usize> {
            self.0.borrow_mut().push(("sent".into(), text.into()));
            Ok(text.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            self.0.borrow_mut().push(("flushed".into(), vec![]));
            Ok(())
        }
    }

    impl StrConsumer for Shared<'_> {
        fn consume(&mut self, text: &str) {
            self.0.borrow_mut().push(("consumed".into(), text.into()));
        }
    }

    let record = RefCell::new(Record::new());
    let feed = |writer: &mut dyn Write| {
        let (mut rest, mut size) = (bytes, sizes(seed));
        while !rest.is_empty() {
            let mut piece = rest.split_off(..size().min(rest.len())).unwrap();
            while !piece.is_empty() {
                let taken = retry(|| writer.write(piece));
                // After a short write the real crate spends a call on the rest, and takes nothing.
                if taken > 0 {
                    record.borrow_mut().push((format!("took {taken}"), vec![]));
                }
                piece = &piece[taken..];
            }
            if rest.len().is_multiple_of(7) {
                retry(|| writer.flush());
            }
        }
    };

    let mut writer = EncoderWriter::new(Awkward::new(Shared(&record), seed), engine);
    feed(&mut writer);
    writer.into_inner();

    feed(&mut EncoderWriter::new(Hesitant::new(Shared(&record)), engine));

    let mut writer = EncoderWriter::new(Hesitant::new(Shared(&record)), engine);
    feed(&mut writer);
    writer.finish().unwrap();

    feed(&mut EncoderStringWriter::from_consumer(&mut Shared(&record), engine));

    let mut writer = EncoderStringWriter::new(engine);
    writer.write_all(bytes).unwrap();
    record.borrow_mut().push((writer.into_inner(), vec![]));
    record.take()
}

/// The `task` on every engine and alphabet that has a name.
pub fn run_constants(task: &Task) -> Record {
    use alphabet::{BCRYPT, BIN_HEX, CRYPT, IMAP_MUTF7, STANDARD, URL_SAFE};
    const CUSTOM: Alphabet = match Alphabet::new(crate::cases::STANDARD) {
        Ok(alphabet) => alphabet,
        Err(_) => panic!(),
    };
    static ENGINE: GeneralPurpose = GeneralPurpose::new(&CUSTOM, GeneralPurposeConfig::new());
    // A reference to a constant lives for ever.
    let named: [&'static GeneralPurpose; _] =
        [&BASE64_STANDARD, &BASE64_STANDARD_NO_PAD, &BASE64_URL_SAFE, &BASE64_URL_SAFE_NO_PAD, &ENGINE];

    let mut record = version::run_constants(task);
    record.extend(named.iter().flat_map(|engine| run(*engine, task)));
    for alphabet in [STANDARD, URL_SAFE, CRYPT, BCRYPT, IMAP_MUTF7, BIN_HEX] {
        assert_eq!(Alphabet::try_from(alphabet.as_str()), Ok(alphabet.clone()));
        for config in [general_purpose::PAD, general_purpose::NO_PAD] {
            record.push((config.encode_padding().to_string(), alphabet.as_str().into()));
            record.extend(run(&GeneralPurpose::new(&alphabet, config), task));
        }
    }
    match *task {
        Task::Encode { bytes, .. } => record.push((base64::encode(bytes), vec![])),
        Task::Decode { text, .. } => record.push((format!("{:?}", base64::decode(text).ok()), vec![])),
        _ => {}
    }
    record
}

pub fn parse(symbols: &str, pad: u8) -> String {
    let parsed: Result<_, ParseAlphabetError> = version::alphabet(symbols, pad);
    format!("{:?}", parsed.as_ref().map(Alphabet::as_str))
}

/// A constant alphabet can be a pattern.
pub fn name_of(symbols: &str) -> &'static str {
    match Alphabet::new(symbols) {
        Ok(alphabet::STANDARD) => "standard",
        Ok(alphabet::BCRYPT) => "bcrypt",
        _ => "other",
    }
}

/// Each fault's `Display` and `Debug`.
pub fn messages() -> Vec<[String; 2]> {
    let both = |error: &dyn Error| [format!("{error}"), format!("{error:?}")];
    let mut messages = vec![
        both(&DecodeSliceError::OutputSliceTooSmall),
        both(&base64::EncodeSliceError::OutputSliceTooSmall),
        both(&ParseAlphabetError::InvalidLength),
        both(&ParseAlphabetError::DuplicatedByte(b'a')),
        both(&ParseAlphabetError::UnprintableByte(7)),
        both(&ParseAlphabetError::ReservedByte(b'=')),
    ];
    for text in ["Y2F0\n", "Y2F0Z", "aGl=", "aGk"] {
        let error = BASE64_STANDARD.decode(text).unwrap_err();
        messages.extend([both(&error), both(&DecodeSliceError::from(error))]);
    }
    messages
}

pub fn debug_of_values() -> String {
    let estimate = BASE64_STANDARD.internal_decoded_len_estimate(4);
    let metadata = BASE64_STANDARD.internal_decode(b"aGk=", &mut [0; 2], estimate);
    format!("{:?} {:?} {metadata:?}", alphabet::BIN_HEX, general_purpose::NO_PAD)
}

pub fn lengths(len: usize) -> [Option<usize>; 3] {
    let estimate = base64::decoded_len_estimate(len);
    [base64::encoded_len(len, true), base64::encoded_len(len, false), Some(estimate)]
}

/// Whether each error has a source.
pub fn sources() -> [bool; 5] {
    let errors: [&(dyn Error + Send + Sync); _] = [
        &DecodeError::InvalidPadding,
        &DecodeSliceError::from(DecodeError::InvalidPadding),
        &DecodeSliceError::OutputSliceTooSmall,
        &base64::EncodeSliceError::OutputSliceTooSmall,
        &ParseAlphabetError::InvalidLength,
    ];
    errors.map(|error| error.source().is_some())
}

/// Calls that are documented to panic.
pub fn misuses() -> [fn(); 5] {
    fn finished() -> EncoderWriter<'static, GeneralPurpose, Vec<u8>> {
        let mut writer = EncoderWriter::new(Vec::new(), &BASE64_STANDARD);
        writer.finish().unwrap();
        writer
    }
    [
        || drop(BASE64_STANDARD.decode_slice_unchecked("aGk=", &mut [0])),
        || drop(finished().write(&[])),
        || drop(finished().flush()),
        || drop(finished().finish()),
        || drop(finished().into_inner()),
    ]
}
