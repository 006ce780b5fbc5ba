//! Reaches both versions of `base64` only through other crates, and fails if either is the real one.

const GOOD: &str = "-----BEGIN PET-----\r\nY2F0cw==\r\n-----END PET-----\r\n";
const BAD: &str = "-----BEGIN PET-----\r\nY2F0c*==\r\n-----END PET-----\r\n";

/// The stand-ins differ from the real crates in the words after a fault's name, which `pem` passes on.
const STAND_IN_S_MESSAGE: &str = "Invalid symbol '*' at offset 5";

macro_rules! check {
    ($pem:ident) => {
        let pet = $pem::Pem::new("PET", *b"cats");
        assert_eq!($pem::encode(&pet), GOOD);
        assert_eq!($pem::parse(GOOD).unwrap(), pet);

        let message = $pem::parse(BAD).unwrap_err().to_string();
        if !message.ends_with(STAND_IN_S_MESSAGE) {
            return Err(format!("{} is not patched: it says {message}", stringify!($pem)));
        }
    };
}

fn main() -> Result<(), String> {
    check!(pem_3);
    check!(pem_4);
    Ok(())
}
