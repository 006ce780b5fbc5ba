//! Each stand-in without `std` or an allocator. If anything linked `std`, the panic handlers would clash.

#![no_std]
#![no_main]

macro_rules! check {
    ($base64:ident) => {{
        use $base64::prelude::*;

        let (mut text, mut bytes) = ([0; 4], [0; 2]);
        assert!(BASE64_URL_SAFE.encode_slice([0xFB, 0xFF], &mut text) == Ok(4) && text == *b"-_8=");
        assert!(BASE64_URL_SAFE.decode_slice(text, &mut bytes) == Ok(2) && bytes == [0xFB, 0xFF]);
    }};
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    check!(base64_22);
    check!(base64_23);
    assert!(base64_simd::URL_SAFE.decode_inplace(&mut { *b"-_8=" }).unwrap() == [0xFB, 0xFF]);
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
