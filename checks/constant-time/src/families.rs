//! Sets of inputs that have the same public facts, and so must leave the same trace and stack.

use crate::calls::{Call, KEY, Mode, NAMES, codecs};
use any64::{Codec, Ignore};
use fastrand::Rng;
use std::fmt;

pub struct Family {
    pub mode: Mode,
    pub call: Call,
    /// An index into `codecs()`.
    pub codec: usize,
    pub room: usize,
    pub succeeds: bool,
    pub inputs: Vec<Vec<u8>>,
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, len) = (NAMES[self.codec], self.inputs[0].len());
        write!(f, "{:?} of {len} bytes into {} with {name}", self.call, self.room)
    }
}

/// Around each backend's groups and blocks, a line, and the stage. Longer inputs only repeat loops.
const LENGTHS: [usize; 14] = [1, 2, 3, 4, 11, 12, 16, 23, 24, KEY, 48, 50, 64, 400];

pub fn all() -> Vec<Family> {
    let mut families = Vec::new();
    for (index, codec) in codecs().iter().enumerate() {
        let mut maker = Maker { families: &mut families, index, codec, rng: Rng::with_seed(15) };
        // The others have no loop of their own, and scalar traces grow with the number of runs.
        let lengths: &[usize] = match NAMES[index] {
            "standard" | "pem" => &LENGTHS,
            "shuffled" => &[1, 14, KEY],
            _ => &[1, 14, KEY, 200],
        };
        for &len in lengths {
            maker.add_length(len);
        }
        if index < 2 {
            maker.add_every_byte();
        }
        if index == 0 {
            maker.add_every_ending();
        }
    }
    families
}

struct Maker<'a> {
    families: &'a mut Vec<Family>,
    index: usize,
    codec: &'a Codec,
    rng: Rng,
}

impl Maker<'_> {
    fn add(&mut self, mode: Mode, call: Call, room: usize, succeeds: bool, inputs: &[Vec<u8>]) {
        let (codec, inputs) = (self.index, inputs.to_vec());
        self.families.push(Family { mode, call, codec, room, succeeds, inputs });
    }

    fn add_length(&mut self, len: usize) {
        let mut secrets = vec![vec![0; len], vec![0xFF; len], vec![0; len], vec![0; len]];
        secrets[2..].iter_mut().for_each(|secret| self.rng.fill(secret));
        let plain: Vec<_> = secrets.iter().map(|secret| self.codec.encode(secret)).collect();
        let texts: Vec<_> = plain.iter().map(|text| self.disguised(text)).collect();
        let faulty = self.faulty(&texts[2], len);

        let mut both = |mode, call: Call, room, fits| {
            self.add(mode, call, room, fits, if call.encodes() { &secrets } else { &texts });
            if !call.encodes() && mode == Mode::ConstantTime && faulty.len() > 1 {
                self.add(mode, call, room, false, &faulty);
            }
        };
        both(Mode::ConstantTime, Call::EncodeSlice, texts[0].len(), true);
        both(Mode::ConstantTime, Call::DecodeSlice, len, true);
        if len == KEY {
            both(Mode::ConstantTime, Call::DecodeSlice, len - 1, false);
            both(Mode::ConstantTime, Call::Encode, 0, true);
            both(Mode::ConstantTime, Call::Decode, 0, true);
        }
        if len == 1 || len == KEY {
            both(Mode::ConstantTime, Call::DecodeArray, 0, len == KEY);
            // Only on valid input, where a leak is hardest to see.
            for call in Call::ALL {
                both(Mode::Ordinary, call, 99, call != Call::DecodeArray || len == KEY);
            }
        }
        if self.codec.concatenated() && len < KEY {
            let joined: Vec<_> = texts.iter().map(|text| text.repeat(3)).collect();
            self.add(Mode::ConstantTime, Call::DecodeSlice, 3 * len, true, &joined);
        }
    }

    /// A branch on one rare character would hide from a few random secrets. So every byte value
    /// meets the code for blocks and for single groups, beside inputs that lack it.
    fn add_every_byte(&mut self) {
        let bytes: Vec<u8> = (0..=255).collect();
        let characters = bytes.iter().filter(|&&byte| byte != b'=' && !self.ignores(byte));
        let (valid, faulty): (Vec<u8>, Vec<u8>) =
            characters.partition(|&&byte| self.codec.alphabet().contains(byte));
        let cut = |values: &[u8], len: usize| -> Vec<Vec<u8>> {
            let from = |start| values.iter().copied().cycle().skip(start).take(len).collect();
            (0..values.len()).step_by(len).map(from).collect()
        };
        for groups in [1, 8] {
            let (len, symbols) = (3 * groups, 4 * groups);
            self.add(Mode::ConstantTime, Call::EncodeSlice, symbols, true, &cut(&bytes, len));
            self.add(Mode::ConstantTime, Call::DecodeSlice, len, true, &cut(&valid, symbols));
            self.add(Mode::ConstantTime, Call::DecodeSlice, len, false, &cut(&faulty, symbols));
        }
    }

    /// The same for a short last group.
    fn add_every_ending(&mut self) {
        let bytes: Vec<u8> = (0..=255).collect();
        let secrets: Vec<_> = bytes.chunks(2).map(<[u8]>::to_vec).collect();
        let texts: Vec<_> = secrets.iter().map(|pair| self.codec.encode(pair).into()).collect();
        let is_bad = |&byte: &u8| byte != b'=' && !self.codec.alphabet().contains(byte);
        let bad: Vec<u8> = bytes.into_iter().filter(is_bad).collect();
        let faulty: Vec<_> = bad.windows(3).step_by(2).map(|bad| [bad, b"="].concat()).collect();
        self.add(Mode::ConstantTime, Call::EncodeSlice, 4, true, &secrets);
        self.add(Mode::ConstantTime, Call::DecodeSlice, 2, true, &texts);
        self.add(Mode::ConstantTime, Call::DecodeSlice, 2, false, &faulty);
    }

    fn ignores(&self, byte: u8) -> bool {
        self.codec.ignore() != Ignore::Nothing
            && self.codec.decode([b'A', byte, b'A', b'A', b'A']).is_ok()
    }

    /// `text` with aliases for some symbols, and any ignored bytes for its line endings.
    fn disguised(&mut self, text: &str) -> Vec<u8> {
        let ignored: Vec<u8> = (0..=255).filter(|&byte| self.ignores(byte)).collect();
        let disguise = |byte| {
            if ignored.contains(&byte) {
                return ignored[self.rng.usize(..ignored.len())];
            }
            let pair = self.codec.aliases().as_bytes().chunks(2).find(|pair| pair[1] == byte);
            pair.map_or(byte, |pair| pair[self.rng.usize(..2)])
        };
        text.bytes().map(disguise).collect()
    }

    /// `text`, which holds `len` bytes, with faults of different kinds in different places.
    fn faulty(&mut self, text: &[u8], len: usize) -> Vec<Vec<u8>> {
        let places: Vec<_> =
            (0..text.len()).filter(|&at| self.codec.alphabet().contains(text[at])).collect();
        let (first, last) = (places[0], places[places.len() - 1]);
        let mut faults = Vec::new();
        if self.codec.ignore() != Ignore::Garbage {
            faults.extend([(first, b'*'), (places[places.len() / 2], 0xC1), (last, 0)]);
        }
        if !len.is_multiple_of(3) {
            // Both have trailing bits, in either order.
            let symbols = self.codec.alphabet().as_str().as_bytes();
            faults.extend([(last, symbols[63]), (last, symbols[33])]);
        }
        let damaged =
            faults.into_iter().map(|(at, byte)| [&text[..at], &[byte], &text[at + 1..]].concat());
        damaged.filter(|text| self.codec.validate(text).is_err()).collect()
    }
}
