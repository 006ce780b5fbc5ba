//! One routine, in each backend's version.

use super::backend::{Backend, IS_SCALAR, Slot};
use crate::kernel::arch::OFFERS;
use crate::kernel::contract::{Output, RoutineFn};

pub(super) struct Table<Routine>([Routine; Slot::COUNT]);

impl<Routine: Copy> Table<Routine> {
    pub const fn new(
        first_call: Routine,
        vectors: [Routine; OFFERS.len()],
        scalar: Routine,
    ) -> Self {
        let mut all = [scalar; _];
        all[0] = if IS_SCALAR { scalar } else { first_call };
        all.split_at_mut(1).1.split_at_mut(OFFERS.len()).0.copy_from_slice(&vectors);
        Self(all)
    }

    /// The version for the backend that is `pinned`, or else the automatic one. The CPU runs it.
    #[inline(always)]
    pub fn get(&self, pinned: Slot) -> Routine {
        // SAFETY: the index is below `COUNT`.
        unsafe { *(&raw const self.0 as *const Routine).add(pinned.index()) }
    }
}

/// Detects the automatic backend, and forwards a call to its version.
///
/// # Safety
/// The routine's own conditions hold, except that this checks the CPU itself.
#[cold]
#[inline(never)]
pub(super) unsafe fn first_call<Scheme, With, Outcome>(
    scheme: &Scheme,
    src: &[u8],
    dst: &mut Output,
    with: With,
    table: &Table<RoutineFn<Scheme, With, Outcome>>,
) -> Outcome {
    // SAFETY: passed on from the caller.
    unsafe { table.get(Backend::detect().0)(scheme, src, dst, with) }
}

/// A `&'static Table` of one `$field`, from the sets of routines of the vector and scalar backends.
///
/// It is a static so that its routines are compiled here, at this crate's level of optimisation, and
/// not in each dependent.
macro_rules! table {
    ($field:ident: $type:ty, $sets:expr) => {{
        static TABLE: $crate::kernel::dispatch::table::Table<$type> = {
            let (vectors, scalar) = $sets;
            let (mut column, mut index) = ([scalar.$field; _], 0);
            while index < vectors.len() {
                column[index] = vectors[index].$field;
                index += 1;
            }
            // SAFETY: this closure is called only as the unsafe routine that it stands for.
            let first_call: $type = |scheme, src, dst, with| unsafe {
                $crate::kernel::dispatch::table::first_call(scheme, src, dst, with, &TABLE)
            };
            $crate::kernel::dispatch::table::Table::new(first_call, column, scalar.$field)
        };
        &TABLE
    }};
}
pub(super) use table;
