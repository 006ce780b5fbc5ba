//! The calls that are particular to 0.23.

use super::base64::alphabet::{Alphabet, ParseAlphabetError, Symbol};
use super::base64::engine::{self, Scalar, general_purpose::*};
use super::base64::{DecodeError, Engine};
use super::common::{Record, run};
use crate::cases::Task;

pub const HAS_CUSTOM_PADS: bool = true;

pub fn alphabet(symbols: &str, pad: u8) -> Result<Alphabet, ParseAlphabetError> {
    assert!(HAS_CUSTOM_PADS || pad == b'=');
    let alphabet = Alphabet::new_with_padding(symbols, Symbol::new(pad).unwrap())?;
    assert_eq!(String::from_iter(alphabet.symbols().map(|it| it.as_char())), symbols);
    assert_eq!(u8::from(alphabet.padding()), pad);
    Ok(alphabet)
}

pub fn last_symbol(error: &DecodeError) -> (usize, u8, u8) {
    let DecodeError::InvalidLastSymbol { offset, symbol, symbol_value } = *error else {
        unreachable!()
    };
    (offset, symbol, symbol_value)
}

pub fn run_constants(task: &Task) -> Record {
    let printable = (0..=255).filter_map(Symbol::new).map(|symbol| symbol.as_u8()).collect();
    let mut record = vec![(format!("{:?}", STANDARD.padding()), printable)];
    let named: [Scalar; _] = [
        STANDARD_PAD_INDIFFERENT,
        STANDARD_NO_PAD_INDIFFERENT,
        URL_SAFE_PAD_INDIFFERENT,
        URL_SAFE_NO_PAD_INDIFFERENT,
    ];
    record.extend(named.iter().flat_map(|engine| run(engine, task)));

    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    for config in [PAD, NO_PAD, PAD_INDIFFERENT, NO_PAD_INDIFFERENT] {
        let engines = [engine::Simd::standard(config), engine::simd::Simd::url_safe(config)];
        record.extend(engines.iter().flat_map(|engine| run(engine, task)));

        #[cfg(target_arch = "x86_64")]
        let engines = match [engine::Avx2::standard(config), engine::Avx2::url_safe(config)] {
            [Some(standard), Some(url_safe)] => {
                // SAFETY: the CPU has AVX2, or the checked calls would have given `None`.
                let unchecked = unsafe {
                    [engine::Avx2::standard_unchecked(PAD), engine::Avx2::url_safe_unchecked(config)]
                };
                [[standard, url_safe], unchecked].concat()
            }
            _ => Vec::new(),
        };
        #[cfg(target_arch = "aarch64")]
        let engines = [const { engine::Neon::standard(PAD) }, engine::Neon::url_safe(config)];
        record.extend(engines.iter().flat_map(|engine| run(engine, task)));
    }
    record
}

macro_rules! padding_method {
    () => {
        fn padding(&self) -> base64::alphabet::Symbol {
            self.0.padding()
        }
    };
}
pub(super) use padding_method;
