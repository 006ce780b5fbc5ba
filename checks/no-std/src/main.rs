//! The three uses without `std` or an allocator. If anything linked `std`, the panic handlers would clash.

#![no_std]
#![no_main]

use any64::{Codec, UrlSafe, alphabet};

alphabet!(struct Mine = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_");

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let (mut text, mut bytes) = ([0; 4], [0; 2]);
    assert!(Codec::<Mine>::encode_slice(b"hi", &mut text) == Ok(4) && text == *b"q6A=");

    let codec: Codec = "bcrypt".parse().unwrap();
    assert!(codec.decode_array("YEi") == Ok(*b"hi"));

    assert!(Codec::<UrlSafe>::decode_slice(b"-_8=", &mut bytes) == Ok(2) && bytes == [0xFB, 0xFF]);
    0
}

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

/// The prebuilt `core` refers to this, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
