//! The targets that compare a pinned backend with itself, or with `base64`'s scalar engine.

use crate::{ours, work};
use any64::{Backend, Bcrypt, BinHex, Codec, ConstAlphabet, Crypt, LineEnding, Standard, UrlSafe};
use harness::{DIRECTIONS, Direction, KIB, Race, Sheet, Target, size};

pub fn run(sheet: &mut Sheet) {
    for backend in Backend::available() {
        for direction in DIRECTIONS {
            let mut rows = Rows { sheet, backend, direction };
            rows.against_base64();
            rows.against_standard();
            rows.in_lines();
        }
    }
}

/// Each alphabet, and whether it is a few runs of consecutive characters.
fn alphabets() -> [(&'static str, Codec, bool); 5] {
    [
        ("UrlSafe", UrlSafe::CODEC.clone(), true),
        ("Bcrypt", Bcrypt::CODEC.clone(), true),
        ("Crypt", Crypt::CODEC.clone(), true),
        ("BinHex", BinHex::CODEC.clone(), false),
        ("shuffled", work::shuffled(), false),
    ]
}

struct Rows<'a> {
    sheet: &'a mut Sheet,
    backend: Backend,
    direction: Direction,
}

impl Rows<'_> {
    fn label(&self, name: &str, len: usize) -> String {
        format!("{}: {} {name} {}", self.backend, self.direction.name(), size(len))
    }

    fn against_base64(&mut self) {
        let Self { backend, direction, .. } = *self;
        let mut row = |name: &str, codec: &Codec, len: usize, target: f64| {
            let label = self.label(name, len) + " against base64";
            self.sheet.row(&label, Target::AtLeast(target).at_size(len), &|| {
                let rival = rivals::base64_scalar(direction, codec.alphabet().as_str());
                let ours = ours::valued(direction, &codec.with_backend(backend));
                Race::new(work::jobs(direction, codec, len), ours, [rival])
            });
        };
        for len in [3, 32, 256, 8 * KIB] {
            row("Standard", Standard::CODEC, len, 1.0);
        }
        row(
            "shuffled",
            &work::shuffled(),
            8 * KIB,
            if backend.name() == "avx2" { 4.0 } else { 1.0 },
        );
    }

    fn against_standard(&mut self) {
        for (name, codec, has_few_runs) in alphabets() {
            let (sizes, target): (&[usize], _) = match self.backend.name() {
                "avx512" => (&[KIB, 8 * KIB, 256 * KIB], Target::AtLeast(0.95)),
                "avx2" => (&[8 * KIB], Target::AtLeast(0.8).only_if(has_few_runs)),
                _ if self.backend == work::best() => (&[8 * KIB], Target::None),
                _ => return,
            };
            for &len in sizes {
                self.against_ours(name, &codec, len, ("our Standard", Standard::CODEC), target);
            }
        }
    }

    fn in_lines(&mut self) {
        let standard = ("Standard", Standard::CODEC.clone(), true);
        for (name, codec, _) in [standard].into_iter().chain(alphabets().into_iter().skip(1)) {
            for (width, ending) in [(76, LineEnding::Crlf), (64, LineEnding::Lf)] {
                let wrapped = codec.with_wrap(width).with_line_ending(ending);
                let name = format!("{name} in lines of {width},");
                self.against_ours(
                    &name,
                    &wrapped,
                    64 * KIB,
                    ("our one line", &codec),
                    Target::AtLeast(0.6),
                );
            }
        }
    }

    fn against_ours(
        &mut self,
        name: &str,
        codec: &Codec,
        len: usize,
        (other_name, other): (&str, &Codec),
        target: Target,
    ) {
        let Self { backend, direction, .. } = *self;
        let pinned = |codec: &Codec| ours::valued(direction, &codec.with_backend(backend));
        self.sheet.row(&self.label(name, len), target, &|| {
            let rival = pinned(other).named(other_name).on(work::jobs(direction, other, len));
            Race::new(work::jobs(direction, codec, len), pinned(codec), [rival])
        });
    }
}
