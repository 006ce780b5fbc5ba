//! How long things are, and how far a routine got.

/// How many bytes a routine read, and how many of those were symbols. The others were ignored bytes.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub read: usize,
    pub symbols: usize,
}

impl Tally {
    pub const NONE: Self = Self::plain(0);

    /// The effect of reading `symbols` with nothing between them.
    #[inline(always)]
    pub const fn plain(symbols: usize) -> Self {
        Self { read: symbols, symbols }
    }

    /// This, counted from before what was read `earlier`.
    #[inline(always)]
    pub const fn after(self, earlier: Self) -> Self {
        Self { read: earlier.read + self.read, symbols: earlier.symbols + self.symbols }
    }
}

/// The groups, the last of which may be short, in `len` items of `SIZE` to a group.
///
/// `len` is at most a slice's length, so the sum cannot overflow.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "`div_ceil` also works out a remainder")]
pub(crate) const fn groups_of<const SIZE: usize>(len: usize) -> usize {
    (len + (SIZE - 1)) / SIZE
}

/// The whole bytes in a slice of so many `symbols`.
#[inline(always)]
pub(crate) const fn bytes_in(symbols: usize) -> usize {
    symbols - groups_of::<4>(symbols)
}

/// The most bytes that `len` more characters can complete, wherever in a group they start.
#[inline(always)]
pub(crate) const fn most_bytes(len: usize) -> usize {
    len - len / 4
}

/// The most symbols whose whole bytes fit in a slice of length `room`. A group's first symbol
/// completes no byte, so even an empty slice takes one.
#[inline(always)]
pub(crate) const fn symbols_fitting(room: usize) -> usize {
    room + room / 3 + 1
}

/// As much of `src` as a `DecodeFn` can take with so much `room`, were it all symbols.
#[inline(always)]
pub(crate) const fn decodable(src: &[u8], room: usize) -> &[u8] {
    let len = if bytes_in(src.len()) <= room { src.len() } else { symbols_fitting(room) };
    match src.split_at_checked(len - (len % 4 == 1) as usize) {
        Some((head, _)) => head,
        None => &[],
    }
}

/// The symbols in the whole groups that make so many `bytes`.
#[inline(always)]
pub(crate) const fn symbols_of_groups(bytes: usize) -> usize {
    bytes / 3 * 4
}
