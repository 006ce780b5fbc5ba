//! Markdown tables.

pub const KIB: usize = 1 << 10;
pub const MIB: usize = 1 << 20;

/// `bytes` in the largest unit that divides it.
pub fn size(bytes: usize) -> String {
    match (bytes % MIB, bytes % KIB) {
        (0, _) => format!("{} MiB", bytes / MIB),
        (_, 0) => format!("{} KiB", bytes / KIB),
        _ => format!("{bytes} B"),
    }
}

pub struct Table(String);

impl Table {
    pub fn new<S: AsRef<str>>(headings: impl IntoIterator<Item = S>) -> Self {
        let mut table = Self(String::new());
        table.row(headings);
        let columns = table.0.matches('|').count() - 1;
        table.0 += &format!("|{}\n", "---|".repeat(columns));
        table
    }

    pub fn row<S: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = S>) {
        self.0 += &line(cells);
    }

    pub fn finish(self) -> String {
        self.0
    }
}

pub(crate) fn line<S: AsRef<str>>(cells: impl IntoIterator<Item = S>) -> String {
    cells.into_iter().map(|cell| format!("| {} ", cell.as_ref())).collect::<String>() + "|\n"
}
