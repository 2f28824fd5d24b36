//! The adapter to HiGHS: minimise over variables in `[0, 1]`, subject to rows with lower limits.
#![allow(unsafe_code)]

use super::Lists;
use crate::control::Control;
use highs_sys::*;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

pub(super) struct Program {
    pub costs: Vec<f64>,
    /// Which variables are binary. With none, this is a linear program and has duals.
    pub binary: Vec<bool>,
    pub rows: Lists,
    /// One for each entry of `rows`.
    pub coefficients: Vec<f64>,
    pub lower: Vec<f64>,
    /// A feasible solution to start from.
    pub start: Option<Vec<f64>>,
    /// The search may end when it is proved within this of the optimum.
    pub gap: f64,
    pub node_limit: Option<i32>,
}

pub(super) struct Outcome {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub optimal: bool,
    /// The dual bound of an integer program.
    pub bound: f64,
}

/// How long a stopped job waits for HiGHS, which does not poll for interrupts in every phase.
const PATIENCE: Duration = Duration::from_millis(100);

struct Handle(*mut c_void);

// MinGW frees a thread's C++ storage before it runs the destructors there, which then crash and
// leave a lock held that the process waits for at exit. So none is registered, and `Handle` ends
// HiGHS's scheduler, which is the one that matters.
#[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
std::arch::global_asm!(".globl __cxa_thread_atexit", "__cxa_thread_atexit:", "xor eax, eax", "ret");

impl Handle {
    fn configure(&self, gap: f64, node_limit: Option<i32>) -> Option<()> {
        let highs = self.0;
        // SAFETY: the handle is alive, and every name is a C string.
        unsafe {
            let flag = |name: &CStr| Highs_setBoolOptionValue(highs, name.as_ptr(), 0);
            flag(c"output_flag");
            flag(c"mip_heuristic_run_feasibility_jump");
            Highs_setIntOptionValue(highs, c"threads".as_ptr(), 1);
            // The default relative gap is not zero, and would call near-optimal answers optimal.
            if Highs_setDoubleOptionValue(highs, c"mip_rel_gap".as_ptr(), 0.0) != STATUS_OK {
                return None;
            }
            Highs_setDoubleOptionValue(highs, c"mip_abs_gap".as_ptr(), gap);
            if let Some(limit) = node_limit {
                Highs_setIntOptionValue(highs, c"mip_max_nodes".as_ptr(), limit);
            }
        }
        Some(())
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the pointer came from `Highs_create` and is released once.
        unsafe {
            Highs_destroy(self.0);
            Highs_resetGlobalScheduler(1);
        }
    }
}

unsafe extern "C" fn interrupt(
    _kind: c_int,
    _message: *const c_char,
    _output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the flag given to `Highs_setCallback`, and outlives the handle.
    if let Some((input, stop)) = unsafe { input.as_mut().zip(stop.cast::<AtomicBool>().as_ref()) } {
        input.user_interrupt = stop.load(Relaxed).into();
    }
}

impl Program {
    fn run(&self, stop: &AtomicBool) -> Option<Outcome> {
        let int = |n: usize| HighsInt::try_from(n).ok();
        let (columns, rows) = (self.costs.len(), self.rows.len());
        let starts: Vec<HighsInt> =
            self.rows.starts.iter().map(|&n| int(n)).collect::<Option<_>>()?;
        let items: Vec<HighsInt> = self.rows.items.iter().map(|&n| n as HighsInt).collect();
        let kinds: Vec<HighsInt> = self.binary.iter().map(|&binary| binary.into()).collect();
        let zeros = vec![0.0; columns];
        let ones = vec![1.0; columns];
        let upper = vec![f64::INFINITY; rows];
        let mut values = zeros.clone();
        let mut duals = vec![0.0; rows];
        let mut bound = f64::NEG_INFINITY;
        assert!(kinds.len() == columns && self.lower.len() == rows);
        assert!(self.coefficients.len() == items.len());
        assert!(self.start.as_ref().is_none_or(|start| start.len() == columns));

        // SAFETY: every array has the length that is passed with it (asserted above), and HiGHS
        // copies its inputs.
        unsafe {
            let handle = Handle(Highs_create());
            let highs = handle.0;
            handle.configure(self.gap, self.node_limit)?;
            let passed = Highs_passMip(
                highs,
                int(columns)?,
                int(rows)?,
                int(items.len())?,
                MATRIX_FORMAT_ROW_WISE,
                OBJECTIVE_SENSE_MINIMIZE,
                0.0,
                self.costs.as_ptr(),
                zeros.as_ptr(),
                ones.as_ptr(),
                self.lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                items.as_ptr(),
                self.coefficients.as_ptr(),
                if self.binary.contains(&true) { kinds.as_ptr() } else { null() },
            );
            if passed == STATUS_ERROR {
                return None;
            }
            if let Some(start) = &self.start {
                // When presolve improves a start, HiGHS 1.16.0 reports the better objective but
                // returns the values of the start.
                Highs_setStringOptionValue(highs, c"presolve".as_ptr(), c"off".as_ptr());
                Highs_setSolution(highs, start.as_ptr(), null(), null(), null());
            }
            Highs_setCallback(highs, Some(interrupt), std::ptr::from_ref(stop).cast_mut().cast());
            Highs_startCallback(highs, kHighsCallbackSimplexInterrupt);
            Highs_startCallback(highs, kHighsCallbackMipInterrupt);
            if Highs_run(highs) == STATUS_ERROR {
                return None;
            }
            Highs_getSolution(
                highs,
                values.as_mut_ptr(),
                null_mut(),
                null_mut(),
                duals.as_mut_ptr(),
            );
            Highs_getDoubleInfoValue(highs, c"mip_dual_bound".as_ptr(), &raw mut bound);
            let optimal = Highs_getModelStatus(highs) == MODEL_STATUS_OPTIMAL;
            Some(Outcome { values, duals, optimal, bound })
        }
    }

    /// Solves on a thread of its own, which a stopped job can leave to wind down by itself.
    pub fn solve(self, control: &Control) -> Option<Outcome> {
        let stop = Arc::new(AtomicBool::new(false));
        let (sender, receiver) = mpsc::channel();
        let flag = Arc::clone(&stop);
        let builder = std::thread::Builder::new().stack_size(32 << 20);
        let worker = builder.spawn(move || sender.send(self.run(&flag)).is_ok()).ok()?;
        let mut asked: Option<Instant> = None;
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Err(mpsc::RecvTimeoutError::Timeout) if control.stopped() => {
                    stop.store(true, Relaxed);
                    if asked.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                        return None;
                    }
                }
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                outcome => return worker.join().ok().and(outcome.ok().flatten()),
            }
        }
    }
}
