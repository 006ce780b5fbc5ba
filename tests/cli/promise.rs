//! Status 0 means the right bytes. Files are built from known bytes in every envelope and layout, and
//! then damaged as real files are.

use crate::run::{Outcome, any64, savings};
use crc::{CRC_24_OPENPGP, Crc};
use fastrand::Rng;

/// What comes before the data and after it. `=SUM` stands for PGP's checksum.
const ENVELOPES: [(&str, &str); 12] = [
    ("", ""),
    ("\n", "\n"),
    ("data:image/png;base64,", ""),
    ("data:;base64,\n", ""),
    ("-----BEGIN X-----\n", "-----END X-----\n"),
    ("subject=CN = a\n\n-----BEGIN X-----\n", "-----END X-----\nDONE\n"),
    ("-----BEGIN X-----\nProc-Type: 4,ENCRYPTED\nDEK-Info: A,00\n\n", "-----END X-----\n"),
    ("-----BEGIN PGP MESSAGE-----\n\n", "-----END PGP MESSAGE-----\n"),
    ("-----BEGIN PGP MESSAGE-----\nVersion: 1\n\n", "=SUM\n-----END PGP MESSAGE-----\n"),
    (
        "-----BEGIN PGP SIGNED MESSAGE-----\n\n -----BEGIN X-----\n ZG9n\n -----END X-----\n\
         -----BEGIN PGP SIGNATURE-----\n\n",
        "=SUM\n-----END PGP SIGNATURE-----\n",
    ),
    ("---- BEGIN K ----\nComment: \"a\\\nb\"\n", "---- END K ----\n"),
    ("begin-base64 644 a\n", "====\n"),
];
const WIDTHS: [usize; 12] = [usize::MAX, 1, 2, 3, 4, 5, 7, 60, 64, 70, 75, 76];
const INDENTS: [&str; 9] = ["", "", "", " ", "  ", "   ", "    ", "      ", "\t"];
const LINE_ENDS: [&str; 7] = ["", "", "", "", " ", "  ", "\t"];

#[derive(Clone)]
struct File {
    bytes: Vec<u8>,
    before: String,
    lines: Vec<String>,
    after: String,
}

impl File {
    fn new(rng: &mut Rng, shortest: usize, widths: &[usize], is_padded: bool) -> Self {
        let longest =
            if rng.u8(..100) == 0 { 400_000 } else { [8, 100, 100, 5000][rng.usize(..4)] };
        let values = rng.choice([0..=255, 0..=255, 0..=255, b'a'..=b'z', 0..=0]).unwrap();
        let len = shortest + rng.usize(..longest);
        let bytes: Vec<u8> = (0..len).map(|_| rng.u8(values.clone())).collect();
        let data = any64::encode(&bytes);
        let data = if is_padded { &data } else { data.trim_end_matches('=') };
        let lines = data.as_bytes().chunks(*rng.choice(widths).unwrap());
        let lines = lines.map(|line| str::from_utf8(line).unwrap().to_owned()).collect();
        let (before, after) = rng.choice(ENVELOPES).unwrap();
        let sum = Crc::<u32>::new(&CRC_24_OPENPGP).checksum(&bytes).to_be_bytes();
        let after = after.replace("SUM", &any64::encode(&sum[1..]));
        Self { bytes, before: before.into(), lines, after }
    }

    fn is_armoured(&self) -> bool {
        self.before.to_lowercase().contains("begin")
    }

    fn text(&self, outer_indent: &str, indent: &str, line_end: &str) -> String {
        let lines = self.lines.iter().map(|line| format!("{indent}{line}{line_end}\n"));
        behind(outer_indent, &self.before)
            + &lines.collect::<String>()
            + &behind(outer_indent, &self.after)
    }
}

fn behind(prefix: &str, text: &str) -> String {
    text.split_inclusive('\n').map(|line| format!("{prefix}{line}")).collect()
}

/// Decodes `text` with any line ending and in any encoding.
fn decode_saved(rng: &mut Rng, flag: &str, text: &str) -> Outcome {
    let text = if rng.u8(..4) == 0 { text.trim_end_matches('\n') } else { text };
    let text = text.replace('\n', rng.choice(["\n", "\n", "\r\n", "\r"]).unwrap());
    any64(&[flag], rng.choice(savings(&text)).unwrap())
}

fn is_right(outcome: &Outcome, bytes: &[u8]) -> bool {
    outcome.status == Some(0) && outcome.stdout == bytes && outcome.stderr.is_empty()
}

#[test]
fn every_layout_decodes_to_its_bytes() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..400 {
        let is_padded = rng.bool();
        let file = File::new(rng, 1, &WIDTHS, is_padded);
        let (indent, line_end) = (rng.choice(INDENTS).unwrap(), rng.choice(LINE_ENDS).unwrap());
        let outer_indent = if rng.bool() { indent } else { "" };
        let text = file.text(outer_indent, indent, line_end);
        let ignoring = decode_saved(rng, "-di", &text);
        assert!(is_right(&ignoring, &file.bytes), "{text:.400}: {}", ignoring.stderr);

        let is_shared = file.lines.len() > 1 || (file.before == "\n" && outer_indent == indent);
        let has_stray_space = line_end.contains(' ') || (indent.contains(' ') && !is_shared);
        let is_ambiguous = has_stray_space && !file.lines.concat().len().is_multiple_of(4);
        let outcome = decode_saved(rng, "-d", &text);
        if is_ambiguous {
            outcome.fails(&["'+'", "--ignore whitespace"]);
        } else {
            assert!(is_right(&outcome, &file.bytes), "{text:.400}: {}", outcome.stderr);
        }
    }
}

/// Each gives the damaged text, or `None` if the damage cannot befall that file.
const DAMAGES: [fn(File, &mut Rng) -> Option<String>; 10] = [
    // A form turns each `+` into a space.
    |mut file, rng| {
        file.lines.iter().any(|line| line.contains('+')).then_some(())?;
        file.lines.iter_mut().for_each(|line| *line = line.replace('+', " "));
        Some(file.text("", rng.choice(INDENTS).unwrap(), ""))
    },
    // A mail or a source file quotes the second of two blocks.
    |file, rng| {
        let (text, prefix) = (file.text("", "", ""), rng.choice(["> ", "// ", "# ", "\u{A0}"])?);
        file.is_armoured()
            .then(|| "-----BEGIN X-----\n-----END X-----\n".to_owned() + &behind(prefix, &text))
    },
    // A URL, or data in the other alphabet, stands beside a block.
    |file, rng| {
        let data = file.lines.concat();
        let other = match rng.bool() {
            true => format!("url(data:;base64,{data})"),
            false if data.len() >= 60 && data.contains(['+', '/']) => {
                data.replace('+', "-").replace('/', "_")
            }
            false => return None,
        };
        Some(format!("-----BEGIN X-----\n-----END X-----\n{other}\n"))
    },
    // The empty line after the headers is lost.
    |file, _| file.before.contains(": ").then(|| file.text("", "", "").replace("\n\n", "\n")),
    // A mail program folds a header.
    |file, rng| {
        let folded = rng.choice([":\n", ": \n"]).unwrap();
        file.before.contains("Proc-Type").then(|| file.text("", "", "").replacen(": ", folded, 1))
    },
    // A stray character gets into the data.
    |mut file, rng| {
        let line = rng.usize(..file.lines.len().min(2));
        let line = &mut file.lines[line];
        let at = if rng.bool() { line.len() } else { rng.usize(..line.len()) };
        line.insert(at, rng.choice([':', ':', '*', '\\', '\x0B', '\u{A0}']).unwrap());
        Some(file.text("", "", ""))
    },
    // A symbol changes under a checksum, or the checksum joins the data.
    |mut file, rng| {
        file.after.contains("PGP").then_some(())?;
        file.after.starts_with('=').then_some(())?;
        if rng.bool() {
            file.lines.last_mut()?.push_str(file.after.drain(..6).as_str().trim_end());
        } else {
            file.lines[0].replace_range(..1, "z");
        }
        Some(file.text("", "", ""))
    },
    // psql prints it as a table.
    |file, _| {
        let data = file.lines.concat();
        let lines = Vec::from_iter(data.as_bytes().chunks(76).map(String::from_utf8_lossy));
        Some(format!(" {}\n\n", lines.join("+\n ")))
    },
    // A block is cut short.
    |file, rng| {
        let text = file.text("", "", "");
        let end = rng.usize(file.before.len()..text.len() - file.after.len());
        file.is_armoured().then(|| text[..end].to_owned())
    },
    // Quoted-printable escapes the pads.
    |mut file, _| {
        let last = file.lines.last_mut().filter(|line| line.ends_with('='))?;
        *last = last.replace('=', "=3D");
        Some(file.text("", "", ""))
    },
];

#[test]
fn a_damaged_file_gives_its_bytes_or_is_refused() {
    let rng = &mut Rng::with_seed(2);
    for (number, damage) in DAMAGES.into_iter().enumerate() {
        let (mut tried, mut refused) = (0, 0);
        while tried < 60 {
            let file = File::new(rng, 16, &[usize::MAX, 60, 64, 70, 76], true);
            let Some(text) = damage(file.clone(), rng) else { continue };
            let outcome = decode_saved(rng, "-d", &text);
            let is_refused = outcome.status == Some(1) && outcome.stderr.lines().count() == 1;
            assert!(is_refused || is_right(&outcome, &file.bytes), "damage {number}: {text:.400}");
            (tried, refused) = (tried + 1, refused + usize::from(is_refused));
        }
        assert!(refused >= 15, "damage {number} was refused only {refused} times");
    }
}
