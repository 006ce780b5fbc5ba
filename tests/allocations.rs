//! Which calls allocate, and how often.

use any64::{Alphabet, Backend, Codec, Decoder, Encoder, Mime, Standard};
use std::alloc::{GlobalAlloc, Layout, System};
use std::{cell::Cell, hint::black_box, io::Write};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counts {
    plain: usize,
    zeroed: usize,
}

const NONE: Counts = Counts { plain: 0, zeroed: 0 };
const ONCE: Counts = Counts { plain: 1, zeroed: 0 };

thread_local!(static COUNTS: Cell<Counts> = const { Cell::new(NONE) });

struct Counting;

// SAFETY: every call goes on to `System`. The default `realloc` calls `alloc`, and so counts.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        COUNTS.set(Counts { plain: COUNTS.get().plain + 1, ..COUNTS.get() });
        // SAFETY: passed on from the caller.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        COUNTS.set(Counts { zeroed: COUNTS.get().zeroed + 1, ..COUNTS.get() });
        // SAFETY: passed on from the caller.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: passed on from the caller.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn counted<T>(call: impl FnOnce() -> T) -> Counts {
    COUNTS.set(NONE);
    black_box(call());
    COUNTS.get()
}

/// Runs `test` with a codec, some bytes and their text.
fn for_each_case(test: impl Fn(&Codec, &[u8], &str)) {
    for preset in [Codec::<Standard>::VALUE, Codec::<Mime>::VALUE] {
        for codec in Backend::available().map(|backend| preset.with_backend(backend)) {
            for len in [1, 2, 3, 100, 10_000] {
                let bytes = vec![0x5A; len];
                test(&codec, &bytes, &codec.encode(&bytes));
            }
        }
    }
}

#[test]
fn allocating_calls_allocate_once() {
    for_each_case(|codec, bytes, text| {
        assert_eq!(counted(|| codec.encode(bytes)), ONCE);
        assert_eq!(counted(|| codec.decode(text).unwrap()), ONCE);
        let (mut string, mut vector) = (String::new(), Vec::new());
        assert_eq!(counted(|| codec.encode_append(bytes, black_box(&mut string))), ONCE);
        assert_eq!(counted(|| codec.decode_append(text, black_box(&mut vector)).unwrap()), ONCE);
    });
}

#[test]
fn appending_uses_room_that_is_exactly_enough() {
    for_each_case(|codec, bytes, text| {
        let mut string = String::with_capacity(text.len());
        assert_eq!(counted(|| codec.encode_append(bytes, black_box(&mut string))), NONE);
        // Line endings are not counted beforehand, so wrapped text reserves for them too.
        let mut vector =
            Vec::with_capacity(if codec.wrap() > 0 { text.len() } else { bytes.len() });
        assert_eq!(counted(|| codec.decode_append(text, black_box(&mut vector)).unwrap()), NONE);
    });
}

#[test]
fn appending_pieces_uses_room_that_is_exactly_enough() {
    for_each_case(|codec, bytes, text| {
        let (mut encoder, mut string) = (Encoder::new(codec), String::with_capacity(text.len()));
        let (mut decoder, mut vector) = (Decoder::new(codec), Vec::with_capacity(bytes.len()));
        let counts = counted(|| {
            bytes.chunks(70).for_each(|piece| encoder.push_append(piece, &mut string));
            encoder.finish_append(&mut string);
            for piece in text.as_bytes().chunks(70) {
                decoder.push_append(piece, &mut vector).unwrap();
            }
        });
        assert_eq!((counts, &*string, &*vector), (NONE, text, bytes));
    });
}

#[test]
fn numbers_are_not_copied() {
    for count in [1, 1536, 400_000] {
        let numbers = vec![1.5f32; count];
        let text = Codec::<Standard>::encode_numbers(&numbers);
        assert_eq!(counted(|| Codec::<Standard>::decode_numbers::<f32>(&text).unwrap()), ONCE);
        if cfg!(target_endian = "little") {
            assert_eq!(counted(|| Codec::<Standard>::encode_numbers(&numbers)), ONCE);
        }
    }
}

#[test]
fn the_other_calls_never_allocate() {
    for_each_case(|codec, bytes, text| {
        let room = &mut vec![0; text.len()][..];
        let counts = counted(|| {
            codec.encode_slice(bytes, room).unwrap();
            codec.decode_slice(text.as_bytes(), room).unwrap();
            codec.encode_in_place(room, bytes.len()).unwrap();
            codec.decode_in_place(room).unwrap();
            codec.validate(text).unwrap();
            codec.decode_array::<3>("Y2*0").unwrap_err();
            write!(&mut *room, "{}", codec.display(bytes)).unwrap();

            let (mut encoder, mut decoder) = (Encoder::new(codec), Decoder::new(codec));
            assert_eq!(encoder.push(bytes, room).consumed, bytes.len());
            assert!(!encoder.finish(room).output_full);
            assert_eq!(decoder.push(text.as_bytes(), room).unwrap().written, bytes.len());
            decoder.finish().unwrap();
        });
        assert_eq!(counts, NONE);
    });
}

#[test]
fn building_a_codec_never_allocates() {
    let symbols = black_box("4QTRhE+Hiz0Nme6DsnuAFCP8WaojxdVOZpKL53r2=BIkqSUcbYJG91tvX7lywMgf");
    assert_eq!(counted(|| symbols.parse::<Alphabet>().unwrap()), NONE);
    assert_eq!(counted(|| symbols.parse::<Codec>().unwrap().with_wrap(76).with_pad('.')), NONE);
    assert_eq!(counted(|| black_box("URL_SAFE").parse::<Codec>().unwrap()), NONE);
    assert_eq!(counted(|| black_box("no-such-name").parse::<Codec>().unwrap_err()), NONE);
}

#[cfg(feature = "std")]
#[test]
fn adapters_allocate_only_as_a_stream_proves_long() {
    use any64::{DecodeReader, DecodeWriter, EncodeReader, EncodeWriter};
    use std::io::{Read, copy, repeat, sink};

    let codec = Codec::<Standard>::VALUE;
    let through_each = |len: u64| {
        let input = || repeat(b'A').take(len);
        [
            counted(|| copy(&mut EncodeReader::new(codec, input()), &mut sink()).unwrap()),
            counted(|| copy(&mut DecodeReader::new(codec, input()), &mut sink()).unwrap()),
            counted(|| copy(&mut input(), &mut EncodeWriter::new(codec, sink())).unwrap()),
            counted(|| copy(&mut input(), &mut DecodeWriter::new(codec, sink())).unwrap()),
        ]
    };
    assert_eq!(through_each(100), [NONE; 4]);
    let long = through_each(1 << 20);
    assert!(long.iter().all(|counts| (1..5).contains(&counts.plain)), "{long:?}");
    assert_eq!(through_each(4 << 20), long);
}
