//! On Windows a function must leave xmm6 to xmm15 as it found them. Every public call does, on every backend.

#![cfg(all(feature = "std", windows, target_arch = "x86_64"))]

mod calls;

use std::arch::asm;

/// Runs `work` with a pattern in each of those registers, and tells whether they all kept it.
fn keeps_registers(mut work: &mut dyn FnMut()) -> bool {
    extern "win64" fn enter(work: &mut &mut dyn FnMut()) {
        work();
    }

    let before: [u8; 160] = std::array::from_fn(|index| index as u8 + 1);
    let mut saved = before;
    // SAFETY: `enter` gets its argument and 32 bytes of stack, as its convention asks. That
    // convention also keeps r12, which points at 16 bytes for each of the ten registers.
    unsafe {
        asm!(
            ".irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
            r"movups xmm\n, [r12 + 16 * (\n - 6)]",
            ".endr",
            "sub rsp, 32",
            "call {enter}",
            "add rsp, 32",
            ".irp n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
            r"movups [r12 + 16 * (\n - 6)], xmm\n",
            ".endr",
            enter = sym enter,
            in("rcx") &raw mut work,
            in("r12") &raw mut saved,
            // To the compiler this covers every vector register, even the saved ones.
            clobber_abi("win64"),
        );
    }
    saved == before
}

#[test]
fn every_call_keeps_the_saved_vector_registers() {
    let mut room = vec![0; calls::ROOM];
    for (backend, cases) in calls::cases_by_backend() {
        for call in calls::CALLS {
            for case in cases.iter().filter(|case| call.takes(case)) {
                let mut is_right = false;
                let is_kept = keeps_registers(&mut || is_right = (call.is_right)(case, &mut room));
                assert_eq!(
                    (is_kept, is_right),
                    (true, true),
                    "{} on {backend}: {}",
                    call.name,
                    case.label
                );
            }
        }
    }
}
