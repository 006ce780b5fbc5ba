//! Tables of one routine in each backend's version.

use super::backend::IS_SCALAR;
use crate::kernel::arch::NAMES;
use crate::raw::{self, Entry, SLOTS};

/// Takes a type of routine apart, so that a table can be named by it.
pub(super) trait Signature {
    type Scheme;
    type With;
    type Outcome;
}

impl<Scheme, With, Outcome> Signature for Entry<Scheme, With, Outcome> {
    type Scheme = Scheme;
    type With = With;
    type Outcome = Outcome;
}

pub(super) type Table<F> =
    raw::Table<<F as Signature>::Scheme, <F as Signature>::With, <F as Signature>::Outcome>;

/// The vector backends' sets of routines, and the scalar backend's.
pub(super) type Sets<Routines> = ([Routines; NAMES.len()], Routines);

/// Each backend's version in its slot. `first_call` serves until a backend has been chosen.
pub(super) const fn by_slot<T: Copy>(first_call: T, (vectors, scalar): Sets<T>) -> [T; SLOTS] {
    let mut slots = [scalar; SLOTS];
    slots[0] = if IS_SCALAR { scalar } else { first_call };
    slots.split_at_mut(2).1.copy_from_slice(&vectors);
    slots
}

/// One `$field` of each of the `$sets`.
macro_rules! column {
    ($field:ident, $sets:expr) => {{
        let (vectors, scalar) = $sets;
        let (mut column, mut index) = ([scalar.$field; _], 0);
        while index < vectors.len() {
            column[index] = vectors[index].$field;
            index += 1;
        }
        (column, scalar.$field)
    }};
}
pub(super) use column;

/// A `&'static Table` of one `$field` of the `$sets`. Its first slot chooses a backend and calls that one's
/// version, so no call has to test whether a backend has been chosen.
///
/// It is a static so that its routines are compiled here, at this crate's level of optimisation, and
/// not in each dependent.
macro_rules! table {
    ($field:ident: $type:ty, $sets:expr) => {{
        use $crate::kernel::dispatch::table::{Signature, Table, by_slot, column};
        use $crate::raw::{Output, Routine, Scalar, entry};

        struct FirstCall;

        impl Routine for FirstCall {
            type Cpu = Scalar;
            type Scheme = <$type as Signature>::Scheme;
            type With = <$type as Signature>::With;
            type Outcome = <$type as Signature>::Outcome;

            #[inline(always)]
            fn run(
                _: Scalar,
                scheme: &Self::Scheme,
                src: &[u8],
                out: &mut Output,
                with: Self::With,
            ) -> Self::Outcome {
                TABLE.get($crate::Backend::detect().0).call(scheme, src, out, out.room(), with)
            }
        }

        static TABLE: Table<$type> =
            $crate::raw::Table::new(by_slot(entry::<FirstCall>(), column!($field, $sets)));
        &TABLE
    }};
}
pub(super) use table;
