//! The process under valgrind. It reads its inputs ready-made, since whatever it does is traced.

use crate::calls::{Call, Mode, codecs};
use crate::families::Family;
use any64::{Backend, Codec};
use std::io::{Read, stdin};
use std::sync::atomic::AtomicU8;

/// Starts the line that says how lackey prints a store to `MARKER`.
pub const ANNOUNCEMENT: &str = "marker:";

/// Stored to before and after each call.
static MARKER: AtomicU8 = AtomicU8::new(0);

const ROOM: usize = 1 << 13;

/// For each family, seven numbers and then its inputs.
pub fn script(families: &[Family]) -> Vec<u8> {
    let mut script = Vec::new();
    for Family { mode, call, codec, room, succeeds, inputs } in families {
        let (len, count) = (inputs[0].len(), inputs.len());
        assert!(inputs.iter().all(|input| input.len() == len));
        let numbers = [*mode as _, *call as _, *codec, *room, *succeeds as _, len, count];
        script.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        script.extend(inputs.concat());
    }
    script
}

pub fn run(backend: Backend) {
    let mut script = Vec::with_capacity(1 << 20);
    stdin().read_to_end(&mut script).unwrap();
    println!("{ANNOUNCEMENT} S {:08x},1", MARKER.as_ptr().addr());

    let codecs = codecs().map(|codec| codec.with_backend(backend));
    let (mut script, mut src, mut dst) = (&script[..], vec![0; ROOM], vec![0; ROOM]);
    while !script.is_empty() {
        let [mode, call, codec, room, succeeds, len, count] = [(); 7].map(|()| {
            usize::from_le_bytes(
                script.split_off(..size_of::<usize>()).unwrap().try_into().unwrap(),
            )
        });
        let (mode, call) = ([Mode::ConstantTime, Mode::Ordinary][mode], Call::ALL[call]);
        let (codec, src, dst) = (&codecs[codec], &mut src[..len], &mut dst[..room]);
        for index in 0..count {
            src.copy_from_slice(script.split_off(..len).unwrap());
            if index == 0 && call.allocates() {
                // The allocator takes another path for the first block of a size.
                call.make(mode, codec, src, dst);
            }
            assert_eq!(marked(call, mode, codec, src, dst), succeeds == 1, "{call:?} of {src:?}");
        }
    }
}

#[inline(never)]
fn marked(call: Call, mode: Mode, codec: &Codec, src: &[u8], dst: &mut [u8]) -> bool {
    // SAFETY: no other thread uses the marker.
    let mark = || unsafe { MARKER.as_ptr().write_volatile(0) };
    mark();
    let succeeded = call.make(mode, codec, src, dst);
    mark();
    succeeded
}
