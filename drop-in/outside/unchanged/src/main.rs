//! Relies on details of the real crates, as working programs do. It must pass with and without the patch.

use std::io::{self, Write};

/// What Python's allocator gives a PyO3 class, and `malloc` anything.
const MOST_ALIGNMENT: usize = 16;

macro_rules! check_alignment {
    ($($type:ty),+) => {$(
        assert!(align_of::<$type>() <= MOST_ALIGNMENT, "{} is aligned to more", stringify!($type));
    )+};
}

/// Takes nothing the first time.
#[derive(Default)]
struct Hesitant {
    is_ready: bool,
    text: Vec<u8>,
}

impl Write for Hesitant {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        if std::mem::replace(&mut self.is_ready, true) { self.text.write(text) } else { Ok(0) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

macro_rules! check {
    ($base64:ident) => {{
        use $base64::alphabet::{self, Alphabet};
        use $base64::engine::{GeneralPurpose, general_purpose::STANDARD};
        use $base64::write::{EncoderStringWriter, EncoderWriter};
        use $base64::{Engine, read::DecoderReader};

        for (text, name) in [
            ("aGk", "Invalid padding"),
            ("aG*=", "Invalid symbol"),
            ("aGl=", "Invalid last symbol"),
            ("Y2F0Z", "Invalid input length"),
        ] {
            assert!(STANDARD.decode(text).unwrap_err().to_string().starts_with(name));
        }

        assert!(matches!(Alphabet::new(alphabet::CRYPT.as_str()), Ok(alphabet::CRYPT)));

        for (bytes, text) in [("c", "Yw=="), ("cat", "Y2F0"), ("cats", "Y2F0cw==")] {
            let mut delegate = Hesitant::default();
            let mut writer = EncoderWriter::new(&mut delegate, &STANDARD);
            let mut rest = bytes.as_bytes();
            while !rest.is_empty() {
                rest = &rest[writer.write(rest).unwrap()..];
            }
            drop(writer);
            assert_eq!(delegate.text, text.as_bytes());
        }

        check_alignment!(
            Alphabet,
            GeneralPurpose,
            DecoderReader<GeneralPurpose, &[u8]>,
            EncoderWriter<GeneralPurpose, Vec<u8>>,
            EncoderStringWriter<GeneralPurpose, String>
        );
    }};
}

/// Each version has types of its own, or these would conflict.
trait Version {
    const MINOR: u8;
}

impl Version for base64_22::EncodeSliceError {
    const MINOR: u8 = 22;
}

impl Version for base64_23::EncodeSliceError {
    const MINOR: u8 = 23;
}

fn main() {
    check!(base64_22);
    check!(base64_23);
    assert_ne!(base64_22::EncodeSliceError::MINOR, base64_23::EncodeSliceError::MINOR);
    assert_eq!(format!("{:?}", base64_22::DecodeError::InvalidPadding), "InvalidPadding");
    assert_eq!(format!("{:?}", base64_23::DecodeError::InvalidPadding), "Invalid padding");

    assert_eq!(base64_simd::STANDARD.check(b"aGk").unwrap_err().to_string(), "Base64Error");
    check_alignment!(base64_simd::Base64);
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    check_alignment!(base64_23::engine::Simd);
}
